//! Attaches what is said in words, on a leader or loose, to the features of that size.
//!
//! A note that points at nothing could be for any of them. So it only fills in where dimensions are
//! silent, and never makes one redundant.

use super::attach::{Attacher, Attachment};
use super::feature::{GeometricFeature, SAME_WAY};
use super::holes::ROUGHLY;
use super::landmarks::gap;
use super::relations::Relation;
use super::shape::{Corner, FeatureId, less};
use crate::drawing::PartNotes;
use crate::geometry::{Point2, Profile, Surface, Tolerance, Turned, Vector3};
use crate::sketch::algebra::Row;
use crate::support::Sort;

/// An arrow may miss what it points at by this share of the part's size.
const AIM: f64 = 0.02;

impl Attacher<'_> {
    /// None if the part has nothing of which the text could speak. `point` is in the view: where
    /// its leader points, or else where it is written.
    pub fn note(&self, text: &str, point: Point2, is_pointed: bool) -> Option<Attachment> {
        let (callout, mut general) = (self.callout, PartNotes::default());
        general.read(text, self.millimetres);
        let stated = callout.value.map(|(value, _)| value * self.millimetres);
        let is_hole =
            callout.round || callout.hole.shapes_the_part() || callout.hole.thread.is_some();
        let is_general = general.thickness.is_some()
            || !general.fillets.is_empty()
            || !general.chamfers.is_empty();
        let own = if callout.chamfer && is_pointed && !is_hole {
            self.chamfer(stated?, point)
        } else if is_general && !is_hole {
            return self.general(&general);
        } else if callout.slot.is_some() || callout.radius && !is_hole {
            let times = if callout.radius { 1.0 } else { 2.0 };
            let round = self.round_at(stated? / times, point, is_pointed)?;
            Some(self.called_out(round, times))
        } else if is_hole || is_pointed && callout.hole.is_detailed() {
            let mut hole = self.called_out(self.hole_at(point, is_pointed)?, 2.0);
            // "M6" or "M6 clearance" may stand beside the diameter of its drill.
            if callout.hole.diameter.is_none() {
                let rows = std::mem::take(&mut hole.rows);
                hole.implied.extend(relations(
                    rows,
                    "a hole that is named for its screw has the standard size",
                ));
            }
            Some(hole)
        } else {
            return self.slope(text, callout.value?.0, point);
        }?;
        Some(if is_pointed { own } else { own.softened() })
    }

    fn is_about(&self, drawn: f64, stated: f64) -> bool {
        (drawn - stated).abs() <= (ROUGHLY * stated).max(self.shape.tolerance)
    }

    fn distance(&self, feature: &GeometricFeature, point: Point2) -> f64 {
        feature
            .faces
            .iter()
            .map(|&face| gap(&self.window.extent(face), point))
            .fold(f64::INFINITY, f64::min)
    }

    /// The features that pass a test, nearest to a point first.
    fn nearest(
        &self,
        point: Point2,
        suits: impl Fn(FeatureId, &GeometricFeature) -> bool,
    ) -> Vec<(f64, FeatureId)> {
        let suited = self.shape.features.entries().filter(|&(id, feature)| suits(id, feature));
        let mut all: Vec<_> =
            suited.map(|(id, feature)| (self.distance(feature, point), id)).collect();
        all.sort_by_number(|it| it.0);
        all
    }

    fn round_at(&self, radius: f64, point: Point2, is_pointed: bool) -> Option<FeatureId> {
        let all = self
            .nearest(point, |_, it| it.radius().is_some_and(|own| self.is_about(own.1, radius)));
        // The arrow of a slot may be on its side, far from both ends.
        let is_near = |distance: f64| {
            !is_pointed
                || self.callout.slot.is_some()
                || distance <= AIM * self.shape.size() + radius
        };
        all.first().filter(|(distance, _)| is_near(*distance)).map(|&(_, id)| id)
    }

    /// How one leg of a bevel changes, if it has one of this length.
    fn leg(&self, id: FeatureId, length: f64) -> Option<(Row<f64>, f64)> {
        let (shape, feature) = (self.shape, &self.shape.features[id]);
        let direction = feature.direction().filter(|_| feature.slopes().next().is_some())?;
        let ways: Vec<Vector3> = match feature.surface.name() {
            "cone" => vec![direction],
            "plane" => (0..3)
                .filter(|&axis| direction[axis].abs() > SAME_WAY)
                .map(|axis| Vector3::ith(axis, 1.0))
                .collect(),
            _ => return None,
        };
        ways.into_iter().find_map(|way| {
            let corners = || shape.corners.iter().filter(|corner| corner.features.contains(&id));
            let lower = |a: &&Corner, b: &&Corner| (a.at - b.at).dot(&way).total_cmp(&0.0);
            let (low, high) = (corners().min_by(lower)?, corners().max_by(lower)?);
            let drawn =
                Some((high.at - low.at).dot(&way)).filter(|&drawn| self.is_about(drawn, length))?;
            Some((less(shape.travel(high, way)?, shape.travel(low, way)?), drawn))
        })
    }

    fn bevel(&self, id: FeatureId, length: f64) -> Option<Vec<Row<f64>>> {
        Some(
            [self.leg(id, length)?.0].into_iter().chain(self.shape.features[id].slopes()).collect(),
        )
    }

    /// The chamfer at a point, with those that carry it on round corners.
    fn chamfer(&self, length: f64, point: Point2) -> Option<Attachment> {
        let shape = self.shape;
        let all = self.nearest(point, |id, _| self.leg(id, length).is_some());
        let &(_, first) =
            all.first().filter(|(distance, _)| *distance <= AIM * shape.size() + length)?;
        let (mut run, mut others) =
            (vec![first], Vec::from_iter(all[1..].iter().map(|&(_, id)| id)));
        let meet = |a: &FeatureId, b: &FeatureId| {
            shape.corners.iter().any(|it| it.features.contains(a) && it.features.contains(b))
        };
        while let Some(next) =
            others.iter().position(|other| run.iter().any(|own| meet(own, other)))
        {
            run.push(others.remove(next));
        }
        let words = format!("a chamfer note gives the angle of {}", shape.name(first));
        let rest = run.iter().filter_map(|&id| self.bevel(id, length)).flatten();
        let (row, drawn) = self.leg(first, length)?;
        Some(Attachment {
            rows: vec![row],
            implied: relations(rest, &words).collect(),
            repeats: others.into_iter().filter_map(|id| self.bevel(id, length)).collect(),
            places: 1,
            drawn: Some(drawn),
            ..Attachment::default()
        })
    }

    /// A thickness, and the fillets and chamfers that have no dimension of their own.
    fn general(&self, notes: &PartNotes) -> Option<Attachment> {
        let (shape, features) = (self.shape, &self.shape.features);
        let mut places: Vec<Vec<Row<f64>>> = Vec::new();
        for (id, feature) in features.entries() {
            places.extend(notes.chamfers.iter().filter_map(|&length| self.bevel(id, length)));
            let is_named = |&(_, own): &(usize, f64)| {
                notes.fillets.iter().any(|&radius| self.is_about(own, radius))
            };
            let is_fillet = !feature.whole || feature.surface.name() == "torus";
            places.extend(
                feature
                    .radius()
                    .filter(|it| is_fillet && is_named(it))
                    .map(|(column, _)| vec![vec![(column, 1.0)]]),
            );
            places.extend(
                notes.thickness.into_iter().flat_map(|thickness| self.walls(id, thickness)),
            );
        }
        // A profile has no thickness, and a note on all fillets holds where there are none.
        let is_met = !places.is_empty() || shape.axes == 2 || notes.thickness.is_none();
        is_met.then(|| Attachment { repeats: places, is_for_all: true, ..Attachment::default() })
    }

    /// The distances from a flat face to the earlier ones that lie behind it by a thickness.
    fn walls(&self, id: FeatureId, thickness: f64) -> Vec<Vec<Row<f64>>> {
        let (features, own) = (&self.shape.features, &self.shape.features[id]);
        let Some(normal) = own.direction().filter(|_| own.is_plane() && self.shape.axes == 3)
        else {
            return Vec::new();
        };
        let is_behind = |other: &&GeometricFeature| {
            let apart = normal * other.surface.distance(own.origin).abs();
            other.is_plane()
                && other.direction().is_some_and(|way| way.cross(&normal).norm() < SAME_WAY)
                && (apart.norm() - thickness).abs() <= Tolerance(self.shape.tolerance).mutual()
                && own.bounds().grown(thickness + self.shape.tolerance).overlaps(&other.bounds())
        };
        let mut behind: Vec<&GeometricFeature> =
            features.iter().take(id.into()).filter(is_behind).collect();
        // In a flat plate, two edges that are as far apart by chance are no wall.
        let across = self.shape.bounds.size().map(|side| self.is_near(side, thickness));
        behind.retain(|_| !across.iter().any(|&is| is) || across[normal.iamax()]);
        behind
            .iter()
            .map(|other| vec![less(own.carry(own.origin, normal), other.carry(own.origin, normal))])
            .collect()
    }

    /// An angle that is only lettering, as on a plotted page: the nearest slope that has it.
    fn slope(&self, text: &str, degrees: f64, point: Point2) -> Option<Attachment> {
        /// Lettered angles are rounded to this many degrees at most.
        const ROUNDING: f64 = 0.3;
        text.contains('°').then_some(())?;
        if degrees == 90.0 && self.shape.features.iter().all(|it| it.surface.name() != "cone") {
            return Some(Attachment::default());
        }
        let has_it = |_, feature: &GeometricFeature| {
            let (lean, is_cone) = match feature.surface {
                Surface::Plane(plane) => {
                    (self.window.frame.flatten(plane.normal).amin().asin(), false)
                }
                Surface::Turned(Turned { profile: Profile::Straight { slope, .. }, .. }) => {
                    (slope.abs().atan(), true)
                }
                Surface::Turned(_) => return false,
            };
            let lean = lean.to_degrees();
            let mut angles = [lean, 90.0 - lean, 90.0 + lean, 180.0 - lean]
                .into_iter()
                .chain(is_cone.then_some(2.0 * lean));
            lean > ROUNDING && angles.any(|angle| (angle - degrees).abs() <= ROUNDING)
        };
        let slopes = self
            .nearest(point, has_it)
            .into_iter()
            .map(|(_, id)| self.shape.features[id].slopes().collect());
        let repeats: Vec<Vec<Row<f64>>> = slopes.collect();
        (!repeats.is_empty()).then(|| Attachment { repeats, ..Attachment::default() })
    }
}

impl Attachment {
    /// The same, with nothing left that could be redundant.
    fn softened(mut self) -> Self {
        let own = std::mem::take(&mut self.rows)
            .into_iter()
            .chain(std::mem::take(&mut self.extras).into_iter().map(|extra| extra.row));
        self.implied.extend(relations(
            own,
            "a note that points at nothing is for the features of its size",
        ));
        self
    }
}

fn relations(
    rows: impl IntoIterator<Item = Row<f64>>,
    words: &str,
) -> impl Iterator<Item = Relation> {
    rows.into_iter().map(|row| Relation { row, words: words.into() })
}
