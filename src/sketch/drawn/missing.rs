//! The dimensions that a draughtsman would add, most natural first, and the names of features.

use super::AXES;
use super::feature::{GeometricFeature, SAME_WAY};
use super::landmarks::{Landmark, LandmarkKind, ViewOnSheet};
use super::shape::{Corner, FeatureId, Shape, less};
use crate::drawing::DimensionKind;
use crate::geometry::{Point2, Point3, Surface, Tolerance, Vector3, angle_of};
use crate::sketch::algebra::Row;
use crate::support::{listed, number};

/// A dimension that could be added.
pub(super) struct Suggestion {
    pub row: Row<f64>,
    /// What is wrong without it.
    pub lack: String,
    /// How it would stand on the sheet, if a view shows it at its true size.
    pub drawn: Option<DimensionKind>,
}

impl Shape {
    /// Together these fix every parameter.
    pub fn candidates(&self, windows: &[ViewOnSheet]) -> Vec<Suggestion> {
        let mut places: Vec<_> =
            (0..self.axes).flat_map(|axis| self.places(axis, windows)).collect();
        places.sort_by_key(|&(rank, _)| rank);
        let (overall, others): (Vec<_>, Vec<_>) =
            places.into_iter().partition(|&(rank, _)| rank == 0);
        let sizes = self.features.ids().filter_map(|id| self.size_of(id, windows));
        let rims = self.corners.iter().filter_map(|corner| self.rim_of(corner, windows));
        let plain =
            |ranked: Vec<(u8, Suggestion)>| ranked.into_iter().map(|(_, candidate)| candidate);
        plain(overall).chain(sizes).chain(rims).chain(plain(others)).collect()
    }

    fn size_of(&self, id: FeatureId, windows: &[ViewOnSheet]) -> Option<Suggestion> {
        let feature = &self.features[id];
        let (column, radius) = feature.radius()?;
        let corner = self.corners.iter().filter(|corner| corner.features.contains(&id));
        let spokes = corner.map(|corner| (corner.at, feature.surface.normal(corner.at) * radius));
        let across = |window: &ViewOnSheet, spoke: Vector3| {
            let end_on = feature
                .direction()
                .is_some_and(|axis| axis.cross(&window.frame.towards).norm() < SAME_WAY);
            end_on == (feature.surface.name() == "cylinder")
                && spoke.dot(&window.frame.towards).abs() <= self.tolerance
        };
        let mut shown = spokes.flat_map(|(at, spoke)| {
            windows.iter().filter(move |w| across(w, spoke)).map(move |w| (w, at, spoke))
        });
        let drawn = shown.next().map(|(window, at, spoke)| {
            circle(window, at - spoke, at, feature.whole && feature.surface.name() != "torus")
        });
        Some(Suggestion {
            row: vec![(column, 1.0)],
            lack: format!("Nothing gives the size of {}", self.name(id)),
            drawn,
        })
    }

    /// The diameter of a circular edge of a cone.
    fn rim_of(&self, corner: &Corner, windows: &[ViewOnSheet]) -> Option<Suggestion> {
        let id = *corner.features.iter().find(|&&id| self.features[id].surface.name() == "cone")?;
        let Surface::Turned(cone) = self.features[id].surface else { return None };
        let is_round = |&other: &FeatureId| {
            self.features[other].direction().is_none_or(|way| cone.axis.is_parallel(way))
        };
        if !corner.features.iter().all(is_round) {
            return None;
        }
        let center = cone.axis.at(cone.axis.frame.height(corner.at));
        let outwards = (corner.at - center).try_normalize(self.tolerance)?;
        let row = less(self.travel(corner, outwards)?, self.features[id].carry(center, outwards));
        let lack = format!(
            "Nothing gives the Ø{} edge of {}",
            number(2.0 * (corner.at - center).norm()),
            self.name(id)
        );
        let window = windows.iter().find(|window| cone.axis.is_parallel(window.frame.towards));
        Some(Suggestion {
            row,
            lack,
            drawn: window.map(|window| circle(window, center, corner.at, true)),
        })
    }

    /// The distance of every landmark from a datum along one axis, each with its rank.
    fn places(&self, axis: usize, windows: &[ViewOnSheet]) -> Vec<(u8, Suggestion)> {
        let way = Vector3::ith(axis, 1.0);
        let showing: Vec<&ViewOnSheet> =
            windows.iter().filter(|w| w.frame.towards.dot(&way).abs() < SAME_WAY).collect();
        let Some(first) = showing.first() else { return Vec::new() };
        let mut landmarks = self.landmarks(first, first.frame.flatten(way), |_| true);
        let rank = |landmark: &Landmark| match landmark.kind {
            LandmarkKind::Face => 1,
            LandmarkKind::Center | LandmarkKind::Axis
                if self.features[landmark.features[0]].whole =>
            {
                2
            }
            LandmarkKind::Center | LandmarkKind::Axis => 3,
            LandmarkKind::Corner => 4,
        };
        // The datum is the lowest face, or else the axis of the largest round feature.
        let order = |landmark: &Landmark| match landmark.kind {
            LandmarkKind::Face | LandmarkKind::Corner => landmark.at[axis],
            LandmarkKind::Center | LandmarkKind::Axis => {
                -self.features[landmark.features[0]].bounds().size()[axis]
            }
        };
        landmarks.sort_by(|a, b| rank(a).cmp(&rank(b)).then(order(a).total_cmp(&order(b))));
        let Some((datum, others)) = landmarks.split_first() else { return Vec::new() };
        let candidate = |landmark: &Landmark| {
            let overall = self
                .overall(way, [datum.at, landmark.at])
                .filter(|_| landmark.kind == LandmarkKind::Face);
            let length = number((landmark.at - datum.at)[axis].abs());
            let lack = match &overall {
                Some(overall) => format!("Nothing gives {overall}, which is drawn {length}"),
                None => format!(
                    "Nothing locates {} in {}: it is drawn {length} from {}",
                    self.landmark_name(landmark),
                    AXES[axis],
                    self.landmark_name(datum)
                ),
            };
            let own = self.features[landmark.features[0]]
                .direction()
                .filter(|_| landmark.kind != LandmarkKind::Face);
            let end_on = showing
                .iter()
                .find(|w| own.is_some_and(|own| own.cross(&w.frame.towards).norm() < SAME_WAY));
            let drawn = self.between(end_on.unwrap_or(first), datum, landmark, way);
            let candidate = Suggestion {
                row: less(landmark.row.clone(), datum.row.clone()),
                lack,
                drawn: Some(drawn),
            };
            (if overall.is_some() { 0 } else { rank(landmark) }, candidate)
        };
        others.iter().map(candidate).collect()
    }

    /// A linear dimension between points that lie on two landmarks.
    fn between(
        &self,
        window: &ViewOnSheet,
        from: &Landmark,
        to: &Landmark,
        way: Vector3,
    ) -> DimensionKind {
        let on = |landmark: &Landmark, near: Point3| {
            let corners = self.corners.iter().filter(|c| {
                landmark.kind == LandmarkKind::Face && c.features.contains(&landmark.features[0])
            });
            let distance = |at: &Point3| window.frame.flatten(at - near).norm();
            corners
                .map(|corner| corner.at)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or(landmark.at)
        };
        let end = on(to, self.bounds.max);
        let points: [Point2; 2] = [on(from, end), end].map(|at| window.on_sheet(at));
        let angle = angle_of(window.sheet_from_view * window.frame.flatten(way));
        DimensionKind::Linear { points, angle, line_at: points[1] }
    }

    /// "the width", "the depth" or "the height", if two points are at its ends.
    pub fn overall(&self, way: Vector3, ends: [Point3; 2]) -> Option<String> {
        let axis = Some(way.iamax()).filter(|&axis| way[axis].abs() > 1.0 - SAME_WAY * SAME_WAY)?;
        let spans = (ends[1] - ends[0])[axis].abs()
            >= self.bounds.size()[axis] - Tolerance(self.tolerance).mutual();
        let names =
            if self.axes == 2 { ["width", "height", ""] } else { ["width", "depth", "height"] };
        spans.then(|| format!("the {}", names[axis]))
    }

    /// "the Ø16 hole at x 22, y 17".
    pub fn name(&self, id: FeatureId) -> String {
        let feature = &self.features[id];
        let along = feature
            .direction()
            .filter(|way| way.amax() > 1.0 - SAME_WAY * SAME_WAY)
            .map(|way| way.iamax());
        let flat = if self.axes == 2 { "edge" } else { "face" };
        match (feature.is_plane(), along) {
            (true, Some(axis)) => {
                format!("the {flat} at {}", self.place(feature.origin, |other| other == axis))
            }
            (true, None) => {
                format!("the sloping {flat} at {}", self.place(feature.origin, |_| true))
            }
            (false, _) => format!(
                "the {} at {}",
                self.noun(feature),
                self.place(feature.origin, |axis| Some(axis) != along
                    || feature.surface.name() != "cylinder")
            ),
        }
    }

    fn noun(&self, feature: &GeometricFeature) -> String {
        let Some((_, radius)) = feature.radius() else { return "cone".into() };
        let (diameter, radius) = (number(2.0 * radius), number(radius));
        match (feature.surface.name(), feature.whole, feature.hollow) {
            ("sphere", ..) => format!("R{radius} sphere"),
            ("cylinder", true, _) if self.axes == 2 => format!("Ø{diameter} circle"),
            ("cylinder", true, true) => format!("Ø{diameter} hole"),
            ("cylinder", true, false) => format!("Ø{diameter} cylinder"),
            _ => format!("R{radius} round"),
        }
    }

    pub fn names(&self, features: &[FeatureId]) -> String {
        listed(features.iter().map(|&id| self.name(id)))
    }

    pub fn landmark_name(&self, landmark: &Landmark) -> String {
        match landmark.kind {
            LandmarkKind::Corner => format!("the corner at {}", self.place(landmark.at, |_| true)),
            _ => self.name(landmark.features[0]),
        }
    }

    /// Some coordinates of a point, from the low corner of the part.
    fn place(&self, point: Point3, wanted: impl Fn(usize) -> bool) -> String {
        let coordinate = |axis: usize| {
            format!(
                "{} {}",
                AXES[axis],
                number(((point - self.bounds.min)[axis] * 1e3).round() / 1e3)
            )
        };
        format!(
            "({})",
            (0..self.axes)
                .filter(|&axis| wanted(axis))
                .map(coordinate)
                .collect::<Vec<_>>()
                .join(", ")
        )
    }
}

fn circle(window: &ViewOnSheet, center: Point3, on: Point3, whole: bool) -> DimensionKind {
    let [center, point] = [center, on].map(|at| window.on_sheet(at));
    match whole {
        true => DimensionKind::Diameter { points: [center - (point - center), point] },
        false => DimensionKind::Radius { center, point },
    }
}
