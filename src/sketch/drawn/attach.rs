//! Turns a dimension on the sheet into equations on the surfaces that it measures.

use super::callout::Callout;
use super::feature::{Feature, Parameter};
use super::landmarks::{Kind, Landmark, Window};
use super::relations::{Relation, Spoke};
use super::shape::{Corner, FeatureId, SAME_WAY, Shape, less, sum};
use crate::drawing::DimensionKind;
use crate::geometry::{Point2, Profile, Surface, Turned, Vector2, Vector3, angle_of, heading};
use crate::sketch::algebra::Row;

/// What one dimension says about the surfaces.
#[derive(Default)]
pub(super) struct Attachment {
    /// How its value changes, in millimetres; an angle is taken at the size of the part. One row
    /// for each feature that it is called out for.
    pub rows: Vec<Row<f64>>,
    /// The further sizes that its text gives, for each of those features.
    pub extras: Vec<Extra>,
    /// What it also settles by convention.
    pub implied: Vec<Relation>,
    /// The other places that a count may stand for, likeliest first.
    pub repeats: Vec<Row<f64>>,
    /// What it measures, such as "the depth".
    pub subject: Option<String>,
    /// How many features of the size that it is called out for the part has.
    pub alike: Option<usize>,
    /// Whether the row holds only near the drawn shape.
    pub curved: bool,
}

/// A hole's depth, or the diameter or the depth of its counterbore.
pub(super) struct Extra {
    /// In the dimension's unit.
    pub stated: f64,
    /// In millimetres.
    pub drawn: f64,
    pub row: Row<f64>,
}

/// One dimension in the coordinates of its view.
pub(super) struct Attacher<'a> {
    pub shape: &'a Shape,
    pub window: &'a Window,
    pub callout: &'a Callout,
}

impl Attacher<'_> {
    /// None if it measures nothing of the part.
    pub fn attach(&self, kind: DimensionKind) -> Option<Attachment> {
        let mut attachment = match kind {
            DimensionKind::Linear { points, angle, .. } => {
                self.length(points, heading(angle), false)
            }
            DimensionKind::Aligned { points: [a, b], .. } => {
                self.length([a, b], (b - a).try_normalize(0.0)?, false)
            }
            DimensionKind::Ordinate { origin, point, axis } => {
                self.length([origin, point], Vector2::ith(axis, 1.0), true)
            }
            DimensionKind::Angle { lines, arc_at } => self.angle(lines, arc_at),
            DimensionKind::Diameter { points: [a, b] } => {
                self.circle(nalgebra::center(&a, &b), (b - a).norm() / 2.0, 2.0)
            }
            DimensionKind::Radius { center, point } => {
                self.circle(center, (point - center).norm(), 1.0)
            }
        }?;
        self.call_out_size(&mut attachment);
        Some(attachment)
    }

    fn is_repeated(&self) -> bool {
        self.callout.typical || self.callout.count.is_some_and(|count| count > 1)
    }

    /// The first point of an ordinate is a datum, which may be anywhere on its line.
    fn length(
        &self,
        points: [Point2; 2],
        direction: Vector2,
        from_datum: bool,
    ) -> Option<Attachment> {
        let (shape, window) = (self.shape, self.window);
        let direction = direction * (points[1] - points[0]).dot(&direction).signum();
        let mut ends = points.map(|point| shape.anchors(window, point, direction));
        if from_datum && ends[0].is_empty() {
            ends[0].extend(
                shape
                    .in_line_with(window, points[0], direction)
                    .into_iter()
                    .take(1)
                    .map(|(_, l)| l),
            );
        }
        let (from, to) = (ends[0].first()?, ends[1].first()?);
        // A distance from a slope is taken square to it, wherever on it the dimension starts.
        let foot = if from.kind == Kind::Face { to.at } else { from.at };
        let way = window.frame.raise(direction);
        let moves = |end: &Landmark| match end.kind {
            Kind::Face => shape.features[end.features[0]].carry(foot, way),
            _ => end.row.clone(),
        };
        let length = (points[1] - points[0]).dot(&direction);
        let row = less(moves(to), moves(from));
        let mut implied: Vec<Relation> =
            ends.iter().flat_map(|end| self.sharing_a_line(end)).collect();
        implied.extend(self.chamfer_angle(&ends, length));
        Some(Attachment {
            curved: direction.amin() > SAME_WAY,
            subject: shape.overall(way, [from.at, to.at]),
            repeats: if self.is_repeated() {
                self.same_lengths([from, to], direction, length)
            } else {
                Vec::new()
            },
            // The zero of a set of ordinates only marks their datum.
            rows: Some(row).filter(|row| !row.is_empty()).into_iter().collect(),
            implied,
            ..Attachment::default()
        })
    }

    /// One extension line serves all that it starts from.
    fn sharing_a_line(&self, anchors: &[Landmark]) -> Vec<Relation> {
        let others = anchors
            .iter()
            .skip(1)
            .filter(|other| other.kind != Kind::Face || anchors[0].kind != Kind::Face);
        let relation = |other: &Landmark| {
            let names = [&anchors[0], other].map(|landmark| self.shape.landmark_name(landmark));
            Relation {
                row: less(other.row.clone(), anchors[0].row.clone()),
                words: format!("{} share an extension line", names.join(" and ")),
            }
        };
        others.map(relation).collect()
    }

    /// "2 x 45°" gives the slope of the face at one end of the dimension, and of those like it.
    fn chamfer_angle(&self, ends: &[Vec<Landmark>; 2], length: f64) -> Vec<Relation> {
        let shape = self.shape;
        let spans = |id: &FeatureId| {
            shape.features[*id]
                .faces
                .iter()
                .any(|face| face.size().iter().any(|side| (side - length).abs() <= shape.tolerance))
        };
        let touched: Vec<FeatureId> =
            ends.iter().flatten().flat_map(|end| end.features.clone()).collect();
        let chamfers = shape.features.ids().filter(|id| {
            self.callout.chamfer && (touched.contains(id) || self.is_repeated() && spans(id))
        });
        let slopes = chamfers.flat_map(|id| {
            shape.features[id]
                .parameters
                .iter()
                .map(move |&(column, parameter)| (id, column, parameter))
        });
        let slopes = slopes
            .filter(|(_, _, parameter)| matches!(parameter, Parameter::Turn(_) | Parameter::Taper));
        slopes
            .map(|(id, column, _)| Relation {
                row: vec![(column, 1.0)],
                words: format!("a chamfer note gives the angle of {}", shape.name(id)),
            })
            .collect()
    }

    /// Other pairs of the same kinds that are as far apart, nearest first.
    fn same_lengths(&self, ends: [&Landmark; 2], direction: Vector2, length: f64) -> Vec<Row<f64>> {
        let mut pairs = Vec::new();
        for direction in [direction, Vector2::new(-direction.y, direction.x)] {
            let way = self.window.frame.raise(direction);
            let all = self.shape.landmarks(self.window, direction, |_| true);
            let like = |end: &Landmark| {
                all.iter().filter(|other| other.kind == end.kind).collect::<Vec<_>>()
            };
            let (firsts, seconds) = (like(ends[0]), like(ends[1]));
            for (first, second) in
                firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)))
            {
                if ((second.at - first.at).dot(&way).abs() - length).abs() <= self.shape.tolerance {
                    pairs.push((
                        (second.at - first.at).norm(),
                        less(second.row.clone(), first.row.clone()),
                    ));
                }
            }
        }
        let span = (ends[1].at - ends[0].at).norm();
        pairs.sort_by_key(|(apart, _)| ((apart - span).abs() / self.shape.tolerance) as u64);
        pairs.into_iter().map(|(_, row)| row).collect()
    }

    fn angle(&self, lines: [[Point2; 2]; 2], arc_at: Point2) -> Option<Attachment> {
        let arm = |[from, to]: [Point2; 2], [a, b]: [Point2; 2]| {
            (to - from) * ((b - a).perp(&(to - from)) * (b - a).perp(&(arc_at - a))).signum()
        };
        let sense =
            arm(lines[0], lines[1]).perp(&arm(lines[1], lines[0])).signum() * self.shape.size();
        let row = sum([(sense, self.turning(lines[1])?), (-sense, self.turning(lines[0])?)]);
        let repeats = if self.is_repeated() { self.same_slopes(lines) } else { Vec::new() };
        // A right angle between square faces is so already, and is often dimensioned all the same.
        let rows = Some(row).filter(|row| !row.is_empty()).into_iter().collect();
        Some(Attachment { rows, repeats, curved: true, ..Attachment::default() })
    }

    /// How fast a line of the view turns, in radians, by two of the points that it runs through.
    fn turning(&self, [from, to]: [Point2; 2]) -> Option<Row<f64>> {
        let along = (to - from).try_normalize(0.0)?;
        if along.amin() < SAME_WAY {
            return Some(Vec::new());
        }
        let place = |landmark: &Landmark| self.window.frame.project(landmark.at).coords.dot(&along);
        let points_near = |point| {
            let near = self.shape.in_line_with(self.window, point, Vector2::new(-along.y, along.x));
            near.into_iter()
                .map(|(_, landmark)| landmark)
                .filter(|l| matches!(l.kind, Kind::Center | Kind::Corner))
        };
        let first = points_near(from).next()?;
        let second = points_near(to)
            .find(|other| (place(other) - place(&first)).abs() > 10.0 * self.shape.tolerance)?;
        let apart = place(&second) - place(&first);
        Some(
            less(second.row, first.row)
                .into_iter()
                .map(|(column, value)| (column, value / apart))
                .collect(),
        )
    }

    /// The slopes of faces that lean as much as one of two lines does, either way.
    fn same_slopes(&self, lines: [[Point2; 2]; 2]) -> Vec<Row<f64>> {
        let leans = lines.map(|[from, to]| (to - from).normalize().amin());
        let alike = self.shape.features.iter().filter(|feature| {
            let lean = match feature.surface {
                Surface::Plane(plane) => self.window.frame.flatten(plane.normal).amin(),
                Surface::Turned(Turned { profile: Profile::Straight { slope, .. }, .. }) => {
                    Vector2::new(1.0, slope).normalize().amin()
                }
                Surface::Turned(_) => return false,
            };
            leans.iter().any(|other| (other - lean).abs() < SAME_WAY)
        });
        let slopes = alike
            .flat_map(|feature| &feature.parameters)
            .filter(|(_, p)| matches!(p, Parameter::Turn(_) | Parameter::Taper));
        slopes.map(|&(column, _)| vec![(column, 1.0)]).collect()
    }

    /// A radius (`times` 1) or a diameter (2): of a surface, of a round edge, or of a pitch circle.
    fn circle(&self, center: Point2, radius: f64, times: f64) -> Option<Attachment> {
        let (row, implied) = match self.surface_of_radius(center, radius) {
            Some(column) => (vec![(column, 1.0)], Vec::new()),
            None => self
                .rim(center, radius)
                .map(|row| (row, Vec::new()))
                .or_else(|| self.pitch_circle(center, radius))?,
        };
        Some(Attachment { rows: vec![sum([(times, row)])], implied, ..Attachment::default() })
    }

    fn is_near(&self, a: f64, b: f64) -> bool {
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
    fn call_out_size(&self, attachment: &mut Attachment) {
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
        let mut extras = Vec::from_iter(self.depth(hole, self.callout.depth));
        if let Some(((stated, depth), (bore, (column, radius)))) =
            self.callout.counterbore.zip(wider.min_by(|a, b| a.1.1.total_cmp(&b.1.1)))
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
