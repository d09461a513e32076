//! Attaches radii and diameters, with the counts, depths and counterbores that they call out.

use super::attach::{Attacher, Attachment, Extra};
use super::feature::Feature;
use super::relations::{Relation, Spoke};
use super::shape::{Corner, FeatureId, less, sum};
use crate::drawing::are_thread_radii;
use crate::geometry::{Point2, Profile, Surface, Turned, Vector2, Vector3, angle_of, heading};
use crate::sketch::algebra::Row;

impl Attacher<'_> {
    /// A radius (`times` 1) or a diameter (2): of a surface, of a round edge, or of a pitch circle.
    pub fn circle(&self, center: Point2, radius: f64, times: f64) -> Option<Attachment> {
        let (row, implied) = match self.surface_of_radius(center, radius) {
            Some(column) => (vec![(column, 1.0)], Vec::new()),
            None => self
                .rim(center, radius)
                .map(|row| (row, Vec::new()))
                .or_else(|| self.pitch_circle(center, radius))?,
        };
        Some(Attachment { rows: vec![sum([(times, row)])], implied, ..Attachment::default() })
    }

    /// A thread's size settles that of the plain face which the solid has in its place.
    pub fn thread(&self, [a, b]: [Point2; 2]) -> Option<Attachment> {
        let (frame, center) = (&self.window.frame, nalgebra::center(&a, &b));
        let mut features = self.shape.features.iter().filter(|it| it.whole && self.callout.thread);
        let column = features.find_map(|feature| {
            let ((column, radius), along) =
                (feature.radius()?, frame.flatten(feature.direction()?));
            let off = frame.project(feature.origin) - center;
            let is_on_axis = self.is_near((off - along * along.dot(&off)).norm(), 0.0);
            (is_on_axis && are_thread_radii(radius, (b - a).norm() / 2.0)).then_some(column)
        })?;
        Some(Attachment { rows: vec![vec![(column, 2.0)]], ..Attachment::default() })
    }

    pub fn is_near(&self, a: f64, b: f64) -> bool {
        (a - b).abs() <= self.shape.tolerance
    }

    fn surface_of_radius(&self, center: Point2, radius: f64) -> Option<usize> {
        let frame = &self.window.frame;
        self.shape.features.iter().find_map(|feature| {
            let (column, _) = feature.radius().filter(|&(_, own)| self.is_near(own, radius))?;
            let Surface::Turned(Turned { axis, profile }) = feature.surface else { return None };
            let at = axis.unroll(frame.lift(center, frame.height(feature.origin)));
            let off = match profile {
                Profile::Round { center, .. } => {
                    (at - Point2::new(center.x.abs(), center.y)).norm()
                }
                Profile::Straight { .. } if axis.is_parallel(frame.towards) => at.x,
                Profile::Straight { .. } => return None,
            };
            self.is_near(off, 0.0).then_some(column)
        })
    }

    /// The round features that are seen end-on at some distance from a point.
    fn centred_at(&self, center: Point2, distance: f64) -> impl Iterator<Item = FeatureId> {
        let frame = self.window.frame;
        self.shape.features.ids().filter(move |&id| {
            let feature = &self.shape.features[id];
            [frame.right, frame.up].into_iter().all(|way| feature.is_centred_across(way))
                && self.is_near((frame.project(feature.origin) - center).norm(), distance)
        })
    }

    /// The radius of an edge about an axis, such as the mouth of a countersink.
    fn rim(&self, center: Point2, radius: f64) -> Option<Row<f64>> {
        let hubs: Vec<FeatureId> = self.centred_at(center, 0.0).collect();
        let reach = |corner: &Corner| self.window.frame.project(corner.at) - center;
        self.shape
            .corners
            .iter()
            .filter(|corner| self.is_near(reach(corner).norm(), radius))
            .find_map(|corner| {
                let hub =
                    &self.shape.features[*corner.features.iter().find(|id| hubs.contains(id))?];
                let outwards = self.window.frame.raise(reach(corner).try_normalize(0.0)?);
                Some(less(self.shape.travel(corner, outwards)?, hub.carry(corner.at, outwards)))
            })
    }

    /// The circle through the centres of some holes, about a hub or else about their own middle.
    fn pitch_circle(&self, center: Point2, radius: f64) -> Option<(Row<f64>, Vec<Relation>)> {
        let (frame, features) = (&self.window.frame, &self.shape.features);
        let reach = |id: FeatureId| frame.project(features[id].origin) - center;
        let mut holes: Vec<FeatureId> = Vec::new();
        for id in self.centred_at(center, radius) {
            let known =
                holes.iter().any(|&other| self.is_near((reach(other) - reach(id)).norm(), 0.0));
            holes.extend((!known).then_some(id));
        }
        let balanced = self.is_near(holes.iter().map(|&id| reach(id)).sum::<Vector2>().norm(), 0.0);
        let hubs = self
            .centred_at(center, 0.0)
            .next()
            .map(|hub| vec![hub])
            .or(balanced.then(|| holes.clone()))?;
        let moves = |id: FeatureId, way: Vector2| {
            let carry = |id: FeatureId| features[id].carry(features[id].origin, frame.raise(way));
            sum(hubs
                .iter()
                .map(|&hub| (-1.0 / hubs.len() as f64, carry(hub)))
                .chain([(1.0, carry(id))]))
        };
        let bolt = |&feature: &FeatureId| {
            let angle = angle_of(reach(feature));
            let way = heading(angle);
            Spoke {
                feature,
                angle,
                outwards: moves(feature, way),
                round: moves(feature, Vector2::new(-way.y, way.x)),
            }
        };
        let bolts: Vec<Spoke> = holes.iter().map(bolt).collect();
        Some((bolts.first()?.outwards.clone(), self.shape.in_a_ring(&bolts)))
    }

    /// If the dimension is of one radius, spreads it to the features that its count stands for.
    pub fn call_out_size(&self, attachment: &mut Attachment) {
        let features = &self.shape.features;
        let Some(&[(column, times)]) = attachment.rows.first().map(Vec::as_slice) else { return };
        let Some((id, own)) =
            features.entries().find(|(_, f)| f.radius().is_some_and(|(at, _)| at == column))
        else {
            return;
        };
        let radius = own.radius().map_or(0.0, |(_, radius)| radius);
        let mut alike: Vec<_> = features
            .entries()
            .filter_map(|(id, other)| {
                let (column, _) =
                    other.radius().filter(|&(_, other)| self.is_near(other, radius))?;
                (other.whole == own.whole && (other.hollow == own.hollow || !own.whole))
                    .then_some((id, other, column))
            })
            .collect();
        let unlikeness = |(other_id, other, _): &(FeatureId, &Feature, usize)| {
            (
                *other_id != id,
                other.direction() != own.direction(),
                ((other.origin - own.origin).norm() / self.shape.tolerance) as u64,
            )
        };
        alike.sort_by_key(unlikeness);
        attachment.alike = Some(alike.iter().map(|(_, other, _)| other.faces.len()).sum());
        alike.truncate(
            self.callout.count.unwrap_or(if self.callout.typical { usize::MAX } else { 1 }).max(1),
        );
        attachment.rows = alike.iter().map(|&(_, _, column)| vec![(column, times)]).collect();
        attachment.extras = alike.iter().flat_map(|&(id, ..)| self.extras(id, radius)).collect();
        attachment.subject = Some(format!("the size of {}", self.shape.name(id)));
        attachment.repeats.clear();
    }

    fn extras(&self, hole: FeatureId, radius: f64) -> Vec<Extra> {
        let (features, own) = (&self.shape.features, &self.shape.features[hole]);
        let is_round_it = |other: &Feature| {
            let off = |axis: Vector3| (other.origin - own.origin).cross(&axis).norm();
            other.hollow
                && other
                    .direction()
                    .filter(|_| other.direction() == own.direction())
                    .is_some_and(|axis| self.is_near(off(axis), 0.0))
        };
        let wider = features.entries().filter(|(_, other)| is_round_it(other));
        let wider =
            wider.filter_map(|(id, other)| Some((id, other.radius().filter(|it| it.1 > radius)?)));
        let mut extras = Vec::from_iter(self.depth(hole, self.callout.depth()));
        let counterbore =
            self.callout.hole.counterbore.and_then(|it| Some((it.diameter?, it.depth)));
        if let Some(((stated, depth), (bore, (column, radius)))) =
            counterbore.zip(wider.min_by(|a, b| a.1.1.total_cmp(&b.1.1)))
        {
            extras.push(Extra { stated, drawn: 2.0 * radius, row: vec![(column, 2.0)] });
            extras.extend(self.depth(bore, depth));
        }
        extras
    }

    /// From one end of a hole to the other.
    fn depth(&self, hole: FeatureId, stated: Option<f64>) -> Option<Extra> {
        let axis = self.shape.features[hole].direction()?;
        let corners = || self.shape.corners.iter().filter(|corner| corner.features.contains(&hole));
        let lower =
            |a: &&Corner, b: &&Corner| a.at.coords.dot(&axis).total_cmp(&b.at.coords.dot(&axis));
        let (low, high) = (corners().min_by(lower)?, corners().max_by(lower)?);
        let row = less(self.shape.travel(high, axis)?, self.shape.travel(low, axis)?);
        Some(Extra { stated: stated?, drawn: (high.at - low.at).dot(&axis), row })
    }
}
