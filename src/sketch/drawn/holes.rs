//! Finds the hole that a callout is for, and attaches its depth, counterbore and countersink.

use super::attach::{Attacher, Extra};
use super::feature::{GeometricFeature, SAME_WAY};
use super::landmarks::gap;
use super::relations::Relation;
use super::shape::{Corner, FeatureId, Shape, less, sum};
use crate::drawing::{Depth, are_thread_radii};
use crate::geometry::{Bounds3, Point2, Profile, Surface, Turned, Vector3};
use crate::sketch::algebra::Row;

/// A stated size is that of a feature if it is within this share of it.
pub(super) const ROUGHLY: f64 = 0.04;
/// The angles, in degrees, to which drills are ground.
const DRILL_POINTS: std::ops::Range<f64> = 110.0..142.0;

/// One face of a hole, from its lower end along the axis to its upper.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    feature: FeatureId,
    ends: [&'a Corner; 2],
}

impl Shape {
    fn stretches(&self, feature: FeatureId, axis: Vector3) -> impl Iterator<Item = Stretch<'_>> {
        let stretch = move |face: &Bounds3| {
            let is_own = |corner: &&Corner| {
                corner.features.contains(&feature) && face.grown(self.tolerance).contains(corner.at)
            };
            let corners = || self.corners.iter().filter(is_own);
            let lower = |a: &&Corner, b: &&Corner| (a.at - b.at).dot(&axis).total_cmp(&0.0);
            Some(Stretch { feature, ends: [corners().min_by(lower)?, corners().max_by(lower)?] })
        };
        self.features[feature].faces.iter().filter_map(stretch)
    }

    /// The hollow faces on one axis that run on from one another: counterbore, countersink, point.
    fn stack<'a>(&'a self, first: Stretch<'a>, axis: Vector3) -> Vec<Stretch<'a>> {
        let origin = self.features[first.feature].origin;
        let is_coaxial = |id: &FeatureId| {
            let other = &self.features[*id];
            *id != first.feature
                && other.hollow
                && other.direction().is_some_and(|way| way.cross(&axis).norm() < SAME_WAY)
                && (other.origin - origin).cross(&axis).norm() <= self.tolerance
        };
        let mut others: Vec<Stretch> = self
            .features
            .ids()
            .filter(is_coaxial)
            .flat_map(|id| self.stretches(id, axis))
            .collect();
        let meet = |a: &Stretch, b: &Stretch| {
            [(a, b), (b, a)]
                .iter()
                .all(|(a, b)| (a.ends[0].at - b.ends[1].at).dot(&axis) <= self.tolerance)
        };
        let mut stack = vec![first];
        while let Some(next) =
            others.iter().position(|other| stack.iter().any(|own| meet(own, other)))
        {
            stack.push(others.swap_remove(next));
        }
        stack
    }

    /// The whole angle of a cone, in degrees.
    fn opening(feature: &GeometricFeature) -> Option<f64> {
        let Surface::Turned(Turned { profile: Profile::Straight { slope, .. }, .. }) =
            feature.surface
        else {
            return None;
        };
        (slope != 0.0).then(|| 2.0 * slope.abs().atan().to_degrees())
    }

    /// A hollow cone that ends in a point of its own, at a drill's angle.
    fn is_drill_point(&self, id: FeatureId) -> bool {
        let feature = &self.features[id];
        let Surface::Turned(cone) = feature.surface else { return false };
        let is_apex = |corner: &Corner| {
            corner.features.contains(&id) && cone.axis.unroll(corner.at).x <= self.tolerance
        };
        feature.hollow
            && Self::opening(feature).is_some_and(|angle| DRILL_POINTS.contains(&angle))
            && self.corners.iter().any(is_apex)
    }

    /// Nobody dimensions the point that a drill leaves.
    pub fn drill_point(&self, id: FeatureId) -> Vec<Relation> {
        let words = "the point at the bottom of a drilled hole has the drill's angle";
        let slopes = self.features[id].slopes().filter(|_| self.is_drill_point(id));
        slopes.map(|row| Relation { row, words: words.into() }).collect()
    }
}

impl Attacher<'_> {
    /// The hole or bar that a callout is for: of its size, and the nearest to a point of the view.
    pub fn hole_at(&self, point: Point2, is_pointed: bool) -> Option<FeatureId> {
        let (shape, hole) = (self.shape, &self.callout.hole);
        let is_about =
            |radius: f64, diameter: f64| (2.0 * radius / diameter - 1.0).abs() <= ROUGHLY;
        let fits = |feature: &GeometricFeature, radius: f64| match (hole.diameter, hole.thread) {
            (Some(diameter), _) if is_about(radius, diameter * self.millimetres) => true,
            (_, Some(screw)) => {
                is_about(radius, screw.major)
                    || radius < screw.major / 2.0 && are_thread_radii(radius, screw.major / 2.0)
            }
            (diameter, None) => diameter.is_none() && feature.hollow && is_pointed,
        };
        let rated = shape.features.entries().filter_map(|(id, feature)| {
            let (_, radius) = feature.radius().filter(|_| feature.surface.name() == "cylinder")?;
            let gaps = feature.faces.iter().map(|&face| gap(&self.window.extent(face), point));
            // An arrow may stop at the rim of a counterbore, which is at most so much wider.
            let beyond =
                (gaps.fold(f64::INFINITY, f64::min) - 1.5 * radius - shape.tolerance).max(0.0);
            let is_end_on =
                feature.direction()?.cross(&self.window.frame.towards).norm() < SAME_WAY;
            let off_axis = (self.window.frame.project(feature.origin) - point).norm();
            let is_meant = fits(feature, radius)
                && (feature.whole || hole.diameter.is_some())
                && (beyond == 0.0 || !is_pointed);
            let steps = |length: f64| (length / shape.tolerance) as u64;
            is_meant.then_some(((steps(beyond), !is_end_on, steps(off_axis), steps(radius)), id))
        });
        rated.min().map(|(_, id)| id)
    }

    /// The sizes that the callout gives besides a feature's own, and whether those are all of them.
    pub fn extras(&self, id: FeatureId) -> (Vec<Extra>, bool) {
        let (shape, hole, feature) = (self.shape, &self.callout.hole, &self.shape.features[id]);
        let (Some(axis), Some((_, radius))) = (feature.direction(), feature.radius()) else {
            return (Vec::new(), !self.callout.says_more);
        };
        let (mut extras, mut bores, mut sinks) = (Vec::new(), 0, 0);
        for own in shape.stretches(id, axis) {
            let stack = shape.stack(own, axis);
            let is_blind = stack.iter().any(|it| shape.is_drill_point(it.feature))
                || own.ends.iter().any(|end| self.is_floor(end, feature));
            match (hole.depth, self.callout.depth()) {
                (Some(Depth::Blind(stated)), _) => {
                    extras.extend(self.depth(own, &stack, axis, Some(stated)))
                }
                // The drill goes as far past a thread as the tap needs.
                (None, Some(_)) if is_blind => extras.extend(self.depth(own, &stack, axis, None)),
                _ => {}
            }
            let wider =
                stack.iter().filter_map(|it| Some((it, shape.features[it.feature].radius()?)));
            let wider = wider.filter(|(_, (_, other))| *other > radius + shape.tolerance);
            if let Some((stated, (bore, (column, radius)))) =
                hole.counterbore.zip(wider.min_by(|a, b| a.1.1.total_cmp(&b.1.1)))
            {
                extras.push(Extra {
                    stated: stated.diameter,
                    drawn: 2.0 * radius,
                    row: vec![(column, 2.0)],
                });
                let is_given = stated.depth.is_some() || stated.diameter.is_none();
                extras.extend(self.depth(*bore, &stack, axis, stated.depth).filter(|_| is_given));
                bores += 1;
            }
            let is_sink = |it: &&Stretch| {
                Shape::opening(&shape.features[it.feature]).is_some()
                    && !shape.is_drill_point(it.feature)
            };
            for (stated, cone) in hole
                .countersink
                .iter()
                .flat_map(|stated| stack.iter().filter(is_sink).map(move |it| (stated, it)))
            {
                let mouth = self.mouth(cone).map(|(row, drawn)| Extra {
                    stated: stated.diameter,
                    drawn,
                    row,
                });
                let slopes = shape.features[cone.feature].slopes().map(|row| Extra {
                    stated: None,
                    drawn: 0.0,
                    row,
                });
                extras.extend(mouth.into_iter().chain(slopes));
                sinks += 1;
            }
        }
        if let Some(Some(stated)) = self.callout.slot {
            extras.extend(self.slot_length(id, stated));
        }
        let has_size = |diameter: Option<Option<f64>>| diameter.flatten().is_some();
        let lacks_bore = has_size(hole.counterbore.map(|it| it.diameter)) && bores == 0;
        let lacks_sink = has_size(hole.countersink.map(|it| it.diameter)) && sinks == 0;
        (extras, !lacks_bore && !lacks_sink)
    }

    /// Whether a corner is on a flat face that lies wholly within a hole.
    fn is_floor(&self, corner: &Corner, hole: &GeometricFeature) -> bool {
        let within = hole.bounds().grown(self.shape.tolerance);
        let mut faces = corner
            .features
            .iter()
            .map(|&id| &self.shape.features[id])
            .filter(|it| it.is_plane())
            .flat_map(|it| &it.faces);
        faces.any(|face| within.contains(face.min) && within.contains(face.max))
    }

    /// To one end of a stretch: from its other, or from a mouth of its stack if that is nearer the
    /// mark.
    fn depth(
        &self,
        own: Stretch,
        stack: &[Stretch],
        axis: Vector3,
        stated: Option<f64>,
    ) -> Option<Extra> {
        let open = stack.iter().filter(|it| !self.shape.is_drill_point(it.feature));
        let spans =
            open.flat_map(|other| [[other.ends[0], own.ends[1]], [own.ends[0], other.ends[1]]]);
        let length = |[low, high]: [&Corner; 2]| (high.at - low.at).dot(&axis);
        let miss =
            |span| stated.map_or(0.0, |stated| (length(span) - stated * self.millimetres).abs());
        let [low, high] = spans.min_by(|&a, &b| miss(a).total_cmp(&miss(b)))?;
        let row = less(self.shape.travel(high, axis)?, self.shape.travel(low, axis)?);
        Some(Extra { stated, drawn: length([low, high]), row })
    }

    /// How the diameter at the wide end of a cone changes, and what it is.
    fn mouth(&self, stretch: &Stretch) -> Option<(Row<f64>, f64)> {
        let cone = &self.shape.features[stretch.feature];
        let Surface::Turned(Turned { axis, .. }) = cone.surface else { return None };
        let spoke = |corner: &Corner| corner.at - axis.at(axis.frame.height(corner.at));
        let rim =
            stretch.ends.into_iter().max_by(|a, b| spoke(a).norm().total_cmp(&spoke(b).norm()))?;
        let outwards = spoke(rim).try_normalize(0.0)?;
        let row = less(self.shape.travel(rim, outwards)?, cone.carry(rim.at, outwards));
        Some((sum([(2.0, row)]), 2.0 * spoke(rim).norm()))
    }

    /// From one end of a slot to the other, or from centre to centre if that is what is stated.
    fn slot_length(&self, id: FeatureId, stated: f64) -> Option<Extra> {
        let (features, own) = (&self.shape.features, &self.shape.features[id]);
        let (column, radius) = own.radius()?;
        let ends = features
            .entries()
            .filter(|&(other, it)| other != id && !it.whole && it.direction() == own.direction());
        let ends =
            ends.filter(|(_, it)| it.radius().is_some_and(|other| self.is_near(other.1, radius)));
        let spans = ends.flat_map(|(_, other)| [(other, 2.0), (other, 0.0)]);
        let length = |(other, radii): (&GeometricFeature, f64)| {
            (other.origin - own.origin).norm() + radii * radius
        };
        let (other, radii) = spans
            .into_iter()
            .find(|&span| (length(span) / (stated * self.millimetres) - 1.0).abs() <= ROUGHLY)?;
        let along = (other.origin - own.origin).try_normalize(0.0)?;
        let row = sum([
            (1.0, other.carry(other.origin, along)),
            (-1.0, own.carry(own.origin, along)),
            (radii, vec![(column, 1.0)]),
        ]);
        Some(Extra { stated: None, drawn: length((other, radii)), row })
    }
}
