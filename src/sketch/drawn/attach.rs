//! Turns a dimension on the sheet into equations on the surfaces that it measures.

use super::feature::SAME_WAY;
use super::landmarks::{Landmark, LandmarkKind, ViewOnSheet};
use super::relations::Relation;
use super::shape::{FeatureId, Shape, less, sum};
use crate::drawing::{Callout, DimensionKind};
use crate::geometry::{Point2, Profile, Surface, Tolerance, Turned, Vector2, heading};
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
    /// The places that it may stand for besides, likeliest first, each with all that it would
    /// settle there. They only fill in where nothing else speaks.
    pub repeats: Vec<Vec<Row<f64>>>,
    /// The radii of the features of its size that it has no count for.
    pub uncounted: Vec<Row<f64>>,
    /// How many places it is surely for.
    pub places: usize,
    /// It stands for all its repeats, whatever it counts.
    pub is_for_all: bool,
    /// Its drawn size in millimetres, where that is not what the dimension measures.
    pub drawn: Option<f64>,
    /// Its text gives a size for which the part has no feature.
    pub says_more: bool,
    /// What it measures, such as "the depth".
    pub subject: Option<String>,
    /// How many features of the size that it is called out for the part has.
    pub alike: Option<usize>,
    /// Whether the row holds only near the drawn shape.
    pub curved: bool,
}

/// A further size, such as a hole's depth or the diameter of its counterbore.
pub(super) struct Extra {
    /// In the dimension's unit. None where a standard gives it, as for "M4 countersink".
    pub stated: Option<f64>,
    /// In millimetres.
    pub drawn: f64,
    pub row: Row<f64>,
}

/// One dimension in the coordinates of its view.
pub(super) struct Attacher<'a> {
    pub shape: &'a Shape,
    pub window: &'a ViewOnSheet,
    /// The axes across which a centre line halves the part.
    pub mirrors: &'a [usize],
    pub callout: &'a Callout,
    /// How many equal lengths it spans.
    pub steps: usize,
    /// The millimetres in one of the unit that it is written in.
    pub millimetres: f64,
}

impl Attacher<'_> {
    /// None if it measures nothing of the part.
    pub fn attach(&self, kind: DimensionKind) -> Option<Attachment> {
        if let DimensionKind::Diameter { points: [point, _] } = kind
            && (self.callout.value.is_some() || self.callout.thread || self.is_on_mouth(kind))
            && self.callout.hole.is_detailed()
            && let Some(hole) = self.hole_at(point, true)
        {
            // Its arrow may be on any of the hole's circles.
            return Some(self.called_out(hole, 2.0));
        }
        let attachment = match kind {
            DimensionKind::Linear { points, angle, .. } => {
                self.row_of_lengths(points, heading(angle)).or_else(|| self.thread(points))
            }
            DimensionKind::Aligned { points: [a, b], .. } => {
                self.row_of_lengths([a, b], (b - a).try_normalize(0.0)?)
            }
            DimensionKind::Ordinate { origin, point, axis } => {
                self.length([origin, point], Vector2::ith(axis, 1.0), true)
            }
            DimensionKind::Angle { lines, arc_at } => self.angle(lines, arc_at),
            DimensionKind::Diameter { points: [a, b] } => {
                let circle = self.circle(nalgebra::center(&a, &b), (b - a).norm() / 2.0, 2.0);
                circle.or_else(|| self.thread([a, b]))
            }
            DimensionKind::Radius { center, point } => {
                self.circle(center, (point - center).norm(), 1.0)
            }
        }?;
        let is_of = |id: &FeatureId, column| {
            self.shape.features[*id].radius().is_some_and(|own| own.0 == column)
        };
        if let [row] = &attachment.rows[..]
            && let [(column, times)] = row[..]
            && let Some(round) = self.shape.features.ids().find(|id| is_of(id, column))
        {
            let sized = self.called_out(round, times);
            return Some(Attachment {
                implied: [attachment.implied, sized.implied].into_iter().flatten().collect(),
                drawn: None,
                ..sized
            });
        }
        Some(Attachment { places: 1, says_more: self.callout.says_more, ..attachment })
    }

    /// Whether it measures the counterbore or the countersink that its text goes on to give.
    fn is_on_mouth(&self, kind: DimensionKind) -> bool {
        let hole = &self.callout.hole;
        let mouths = [
            hole.counterbore.and_then(|it| it.diameter),
            hole.countersink.and_then(|it| it.diameter),
        ];
        mouths
            .into_iter()
            .flatten()
            .any(|mouth| self.is_near(mouth * self.millimetres, kind.measure()))
    }

    fn is_repeated(&self) -> bool {
        self.callout.typical || self.callout.count.is_some_and(|count| count > 1)
    }

    fn row_of_lengths(&self, [from, to]: [Point2; 2], direction: Vector2) -> Option<Attachment> {
        let stop = |step: usize| from + (to - from) * step as f64 / self.steps as f64;
        let mut all = self.length([from, stop(1)], direction, false)?;
        for step in 1..self.steps {
            let next = self.length([stop(step), stop(step + 1)], direction, false)?;
            all.rows.extend(next.rows);
            all.implied.extend(next.implied);
        }
        Some(all)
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
        for (end, point) in ends.iter_mut().zip(points).filter(|(end, _)| end.is_empty()) {
            end.extend(
                self.far_anchor(point, direction).or_else(|| self.centre_line(point, direction)),
            );
        }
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
        let foot = if from.kind == LandmarkKind::Face { to.at } else { from.at };
        let way = window.frame.raise(direction);
        let moves = |end: &Landmark| match end.kind {
            LandmarkKind::Face => shape.features[end.features[0]].carry(foot, way),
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

    /// An extension line may run right through its view, or on from another, and then where it
    /// starts says nothing. It is of the nearest thing on its line.
    fn far_anchor(&self, point: Point2, direction: Vector2) -> Option<Landmark> {
        let in_line = self.shape.in_line_with(self.window, point, direction).into_iter();
        let near = in_line.filter(|(distance, _)| *distance <= self.shape.size());
        near.map(|(_, landmark)| landmark)
            .min_by_key(|landmark| landmark.kind == LandmarkKind::Corner)
    }

    /// A centre line that halves the part stays midway between its ends.
    fn centre_line(&self, point: Point2, direction: Vector2) -> Option<Landmark> {
        let (frame, middle) = (&self.window.frame, self.shape.bounds.center());
        let way = frame.raise(direction);
        let axis = *self.mirrors.iter().find(|&&axis| way[axis].abs() > 1.0 - SAME_WAY)?;
        let at = frame.lift(point, frame.height(middle));
        let row = sum([(way[axis], self.shape.middle(axis)?)]);
        let landmark = Landmark { kind: LandmarkKind::Axis, at, features: Vec::new(), row };
        self.is_near(at[axis], middle[axis]).then_some(landmark)
    }

    /// One extension line serves all that it starts from.
    fn sharing_a_line(&self, anchors: &[Landmark]) -> Vec<Relation> {
        let others = anchors.iter().skip(1).filter(|other| {
            other.kind != LandmarkKind::Face || anchors[0].kind != LandmarkKind::Face
        });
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
        let relations = |id: FeatureId| {
            let words = format!("a chamfer note gives the angle of {}", shape.name(id));
            shape.features[id].slopes().map(move |row| Relation { row, words: words.clone() })
        };
        chamfers.flat_map(relations).collect()
    }

    /// Other pairs of the same kinds that are as far apart, nearest first.
    fn same_lengths(
        &self,
        ends: [&Landmark; 2],
        direction: Vector2,
        length: f64,
    ) -> Vec<Vec<Row<f64>>> {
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
        pairs.into_iter().map(|(_, row)| vec![row]).collect()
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
                .filter(|l| matches!(l.kind, LandmarkKind::Center | LandmarkKind::Corner))
        };
        let first = points_near(from).next()?;
        let second = points_near(to).find(|other| {
            (place(other) - place(&first)).abs() > Tolerance(self.shape.tolerance).clear()
        })?;
        let apart = place(&second) - place(&first);
        Some(
            less(second.row, first.row)
                .into_iter()
                .map(|(column, value)| (column, value / apart))
                .collect(),
        )
    }

    /// The slopes of faces that lean as much as one of two lines does, either way.
    fn same_slopes(&self, lines: [[Point2; 2]; 2]) -> Vec<Vec<Row<f64>>> {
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
        alike.flat_map(|feature| feature.slopes()).map(|row| vec![row]).collect()
    }
}
