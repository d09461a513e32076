//! What a point of a view stands for: a flat face seen edge-on, an axis, or a corner.

use nalgebra::Similarity2;

use super::feature::SAME_WAY;
use super::shape::{Corner, FeatureId, Shape};
use crate::geometry::{Bounds2, Bounds3, Frame, Point2, Point3, Tolerance, Vector2, Vector3};
use crate::sketch::algebra::Row;
use crate::support::Sort;

/// A definition point may stand this share of the part's size away from its feature, along the
/// extension line. Centre lines overrun, and dimensions start from their ends.
const OVERRUN: f64 = 0.2;

/// A view of a [`Shape`], and its place on the sheet.
#[derive(Clone, Debug)]
pub(super) struct ViewOnSheet {
    pub name: &'static str,
    pub frame: Frame,
    pub sheet_from_view: Similarity2<f64>,
}

/// Something whose place across a line can be dimensioned.
#[derive(Clone, Debug)]
pub(super) struct Landmark {
    pub kind: LandmarkKind,
    pub at: Point3,
    pub features: Vec<FeatureId>,
    /// How far it moves across the line.
    pub row: Row<f64>,
}

/// In the order in which they are meant, where several lie on one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LandmarkKind {
    /// An axis seen end-on, or the centre of a sphere.
    Center,
    Face,
    Axis,
    Corner,
}

impl ViewOnSheet {
    pub fn extent(&self, bounds: Bounds3) -> Bounds2 {
        Bounds2::of(bounds.corners().map(|corner| self.frame.project(corner)))
    }

    pub fn on_sheet(&self, point: Point3) -> Point2 {
        self.sheet_from_view * self.frame.project(point)
    }
}

/// How far a point is outside a box.
pub(super) fn gap(bounds: &Bounds2, point: Point2) -> f64 {
    (point - point.sup(&bounds.min).inf(&bounds.max)).norm()
}

impl Shape {
    /// The landmarks of a view for a direction, among those whose place along it is `wanted`.
    pub fn landmarks(
        &self,
        window: &ViewOnSheet,
        direction: Vector2,
        wanted: impl Fn(f64) -> bool,
    ) -> Vec<Landmark> {
        let way = window.frame.raise(direction);
        let mut all = Vec::new();
        for (id, feature) in
            self.features.entries().filter(|(_, f)| wanted(f.origin.coords.dot(&way)))
        {
            let along = |way: Vector3| {
                feature.direction().is_none_or(|own| own.cross(&way).norm() < SAME_WAY)
            };
            let kind = match feature.is_plane() {
                true if along(way) => LandmarkKind::Face,
                false if feature.is_centred_across(way) && along(window.frame.towards) => {
                    LandmarkKind::Center
                }
                false if feature.is_centred_across(way) => LandmarkKind::Axis,
                _ => continue,
            };
            all.push(Landmark {
                kind,
                at: feature.origin,
                features: vec![id],
                row: feature.carry(feature.origin, way),
            });
        }
        for corner in self.corners.iter().filter(|corner| wanted(corner.at.coords.dot(&way))) {
            let landmark = |row| Landmark {
                kind: LandmarkKind::Corner,
                at: corner.at,
                features: corner.features.clone(),
                row,
            };
            all.extend(self.travel(corner, way).map(landmark));
        }
        all
    }

    /// The landmarks on the line through a point at right angles to a direction, nearest first,
    /// each with its distance from the point.
    pub fn in_line_with(
        &self,
        window: &ViewOnSheet,
        point: Point2,
        direction: Vector2,
    ) -> Vec<(f64, Landmark)> {
        let level = point.coords.dot(&direction);
        let mut landmarks =
            self.landmarks(window, direction, |place| (place - level).abs() <= self.tolerance);
        landmarks.extend(self.sharp_corner(window, point, direction));
        let distance = |landmark: &Landmark| match landmark.kind {
            LandmarkKind::Center | LandmarkKind::Corner => {
                (window.frame.project(landmark.at) - point).norm()
            }
            LandmarkKind::Face | LandmarkKind::Axis => {
                let faces = self.features[landmark.features[0]].faces.iter();
                faces.map(|&face| gap(&window.extent(face), point)).fold(f64::INFINITY, f64::min)
            }
        };
        let mut near: Vec<_> =
            landmarks.into_iter().map(|landmark| (distance(&landmark), landmark)).collect();
        near.sort_by_key(|(distance, landmark)| {
            ((distance / self.tolerance / 2.0) as u64, landmark.kind)
        });
        near
    }

    /// What an extension line that starts at a point touches there, likeliest first.
    pub fn anchors(
        &self,
        window: &ViewOnSheet,
        point: Point2,
        direction: Vector2,
    ) -> Vec<Landmark> {
        let mut near = self.in_line_with(window, point, direction);
        // A line starts at the end of a centre mark, where it may lie over some axis seen from the
        // side.
        let is_marked = |(distance, landmark): &(f64, Landmark)| {
            landmark.kind == LandmarkKind::Center && *distance <= OVERRUN * self.size()
        };
        if near.first().is_some_and(|(_, first)| first.kind == LandmarkKind::Axis)
            && let Some(center) = near.iter().position(is_marked)
        {
            near[..=center].rotate_right(1);
        }
        let reach = near
            .first()
            .map_or(0.0, |(nearest, _)| nearest + Tolerance(self.tolerance).mutual())
            .min(OVERRUN * self.size());
        near.into_iter()
            .filter(|(distance, _)| *distance <= reach)
            .map(|(_, landmark)| landmark)
            .collect()
    }

    /// Where two flat faces would meet but for a round or a chamfer.
    fn sharp_corner(
        &self,
        window: &ViewOnSheet,
        point: Point2,
        direction: Vector2,
    ) -> Option<Landmark> {
        let at = window.frame.lift(point, window.frame.height(self.bounds.center()));
        let through = self.features.entries().filter(|(_, feature)| {
            feature.is_plane()
                && feature.surface.normal(at).dot(&window.frame.towards).abs() < SAME_WAY
                && feature.surface.distance(at).abs() <= self.tolerance
        });
        let mut features: Vec<_> = through
            .map(|(id, feature)| (gap(&window.extent(feature.bounds()), point), id))
            .collect();
        features.sort_by_number(|it| it.0);
        features.retain(|&(gap, _)| gap <= OVERRUN * self.size());
        let corner =
            Corner { at, features: features.get(..2)?.iter().map(|&(_, id)| id).collect() };
        let row = self.travel(&corner, window.frame.raise(direction))?;
        Some(Landmark { kind: LandmarkKind::Corner, at, features: corner.features, row })
    }
}
