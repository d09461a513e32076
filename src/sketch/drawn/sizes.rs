//! Attaches radii and diameters, with the counts and pitch circles that they call out.

use super::attach::{Attacher, Attachment, Extra};
use super::holes::ROUGHLY;
use super::relations::{Relation, Spoke};
use super::shape::{Corner, FeatureId, less, sum};
use crate::drawing::are_thread_radii;
use crate::geometry::{Point2, Profile, Surface, Turned, Vector2, angle_of, heading};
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

    /// The radius (`times` 1) or the diameter (2) of a feature, and of those that a count stands
    /// for.
    pub fn called_out(&self, id: FeatureId, times: f64) -> Attachment {
        let (features, callout) = (&self.shape.features, self.callout);
        let wanted = callout.count.unwrap_or(if callout.typical { usize::MAX } else { 1 }).max(1);
        let (alike, twins) = self.like(id);
        // Where more features are just like it than it counts, it is not known which are meant.
        let places = if callout.typical || alike.len() <= wanted {
            alike.len()
        } else if twins <= wanted {
            twins
        } else {
            1
        };
        let (sure, others) = alike.split_at(places.min(wanted));
        let size = |id: &FeatureId| features[*id].radius().map(|(column, _)| vec![(column, times)]);
        let settled = |id: &FeatureId| {
            size(id)
                .into_iter()
                .chain(self.extras(*id).0.into_iter().map(|extra| extra.row))
                .collect()
        };
        let mut attachment = Attachment {
            rows: sure.iter().filter_map(size).collect(),
            extras: sure.iter().flat_map(|&id| self.extras(id).0).collect(),
            repeats: others.iter().filter(|_| wanted > 1).map(settled).collect(),
            uncounted: others
                .iter()
                .filter_map(|&id| Some(vec![(features[id].radius()?.0, 1.0)]))
                .collect(),
            places: sure.len(),
            drawn: features[id].radius().map(|(_, radius)| times.abs() * radius),
            says_more: !self.extras(id).1,
            subject: Some(format!("the size of {}", self.shape.name(id))),
            alike: Some(alike.iter().map(|&other| features[other].faces.len()).sum()),
            ..Attachment::default()
        };
        if let Some(stated) = callout.pitch {
            match self.pitch_of(id, &alike, stated) {
                Some((extra, implied)) => {
                    attachment.extras.push(extra);
                    attachment.implied = implied;
                }
                None => attachment.says_more = true,
            }
        }
        attachment
    }

    /// The features of one's size, the likest first, and how many also have its direction and
    /// length.
    fn like(&self, id: FeatureId) -> (Vec<FeatureId>, usize) {
        let (features, own) = (&self.shape.features, &self.shape.features[id]);
        let is_alike = |other: &FeatureId| {
            let other = &features[*other];
            let radii = own.radius().zip(other.radius());
            radii.is_some_and(|(own, other)| self.is_near(own.1, other.1))
                && other.whole == own.whole
                && (other.hollow == own.hollow || !own.whole)
        };
        let is_twin = |other: &FeatureId| {
            let other = &features[*other];
            other.direction() == own.direction()
                && self.is_near((other.bounds().size() - own.bounds().size()).amax(), 0.0)
        };
        let mut alike: Vec<FeatureId> = features.ids().filter(is_alike).collect();
        let apart = |other: FeatureId| {
            ((features[other].origin - own.origin).norm() / self.shape.tolerance) as u64
        };
        alike.sort_by_key(|other| (*other != id, !is_twin(other), apart(*other)));
        let twins = alike.iter().filter(|other| is_twin(other)).count();
        (alike, twins)
    }

    /// The circle that a hole stands on: about another round feature, or else about its fellows'
    /// middle.
    fn pitch_of(
        &self,
        hole: FeatureId,
        fellows: &[FeatureId],
        stated: f64,
    ) -> Option<(Extra, Vec<Relation>)> {
        let place = |id: FeatureId| self.window.frame.project(self.shape.features[id].origin);
        let middle =
            fellows.iter().map(|&id| place(id).coords).sum::<Vector2>() / fellows.len() as f64;
        let centers =
            self.shape.features.ids().filter(|&id| !self.shape.features[id].is_plane()).map(place);
        let miss = |center: &Point2| {
            (2.0 * (place(hole) - center).norm() - stated * self.millimetres).abs()
        };
        let center = centers.chain([middle.into()]).min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
        let radius = (place(hole) - center).norm();
        let (row, implied) = self
            .pitch_circle(center, radius)
            .filter(|_| miss(&center) <= ROUGHLY * 2.0 * radius)?;
        Some((Extra { stated: Some(stated), drawn: 2.0 * radius, row: sum([(2.0, row)]) }, implied))
    }
}
