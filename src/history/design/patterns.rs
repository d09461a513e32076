//! Like tools as one: moved, turned round an axis, or mirrored.

use std::f64::consts::TAU;

use nalgebra::{Affine3, Isometry3, Translation3, Unit, UnitQuaternion};

use super::feature::{Places, Row, mirror};
use super::ruler::{AXES, Ruler};
use super::size::Size;
use super::steps::Step;
use crate::geometry::{Bounds3, Frame, Point3, Tolerance, Vector3, angle_of, heading};

/// So many like features in a row are given by their pitch, and so many round an axis are a ring.
const FEWEST_IN_A_PATTERN: usize = 3;

/// A ring that starts this many radians short of zero is not taken to start a whole step later.
const NEAR_ZERO: f64 = 1e-3;

/// The copies of one step.
#[derive(Clone, Default)]
pub(super) struct Pattern {
    /// The places of all its steps, the first first.
    pub members: Vec<usize>,
    /// From the first to each copy that is only moved, itself among them.
    pub shifts: Vec<Vector3>,
    /// A point on the axis that the copies are turned about instead, and their number.
    pub ring: Option<(Point3, usize)>,
    /// The axes across which all those are mirrored, in the part's middle.
    pub mirrors: Vec<usize>,
}

fn mean(points: impl ExactSizeIterator<Item = Point3>) -> Point3 {
    let count = points.len() as f64;
    (points.map(|point| point.coords).sum::<Vector3>() / count).into()
}

/// Looks for the copies of the first of some steps among them all.
pub(super) struct Matcher<'a> {
    pub steps: &'a [Step],
    pub free: &'a [usize],
    pub bounds: Bounds3,
    pub slack: f64,
}

impl Matcher<'_> {
    /// The pattern that takes in most.
    pub fn pattern(&self) -> Pattern {
        let first = self.free[0];
        let alone =
            Pattern { members: vec![first], shifts: vec![Vector3::zeros()], ..Pattern::default() };
        let mut moved = Pattern::default();
        for &other in self.free {
            let shift = self.centre(other) - self.centre(first);
            if self.is_image(first, other, &nalgebra::convert(Translation3::from(shift)))
                && self.steps[first].is_drilled_like(&self.steps[other])
            {
                moved.members.push(other);
                moved.shifts.push(shift);
            }
        }
        let ways = match self.steps[first].tool.is_round() {
            true => vec![self.mirrored(moved)],
            false => [self.mirrored(alone), self.mirrored(moved)]
                .into_iter()
                .chain(self.ring())
                .collect(),
        };
        ways.into_iter().rev().max_by_key(|it| it.members.len()).unwrap_or_default()
    }

    fn centre(&self, step: usize) -> Point3 {
        mean(self.steps[step].landmarks.iter().map(|it| it.0))
    }

    fn is_image(&self, from: usize, to: usize, map: &Affine3<f64>) -> bool {
        let (from, to) = (&self.steps[from], &self.steps[to]);
        let has = |&(point, radius): &(Point3, f64)| {
            let image = map * point;
            to.landmarks
                .iter()
                .any(|it| (it.0 - image).norm() + (it.1 - radius).abs() <= self.slack)
        };
        from.kind == to.kind
            && from.landmarks.len() == to.landmarks.len()
            && from.landmarks.iter().all(has)
    }

    fn image(&self, from: usize, map: &Affine3<f64>) -> Option<usize> {
        self.free.iter().copied().find(|&to| self.is_image(from, to, map))
    }

    fn mirrored(&self, mut pattern: Pattern) -> Pattern {
        for axis in 0..3 {
            let map = mirror(axis, self.bounds.center()[axis]);
            let image = |&member: &usize| {
                self.image(member, &map).filter(|it| !pattern.members.contains(it))
            };
            if let Some(images) = pattern.members.iter().map(image).collect::<Option<Vec<_>>>() {
                pattern.members.extend(images);
                pattern.mirrors.push(axis);
            }
        }
        pattern
    }

    fn ring(&self) -> Option<Pattern> {
        let (first, own) = (self.free[0], &self.steps[self.free[0]]);
        let is_alike = |&it: &usize| {
            let tool = &self.steps[it].tool;
            (tool.chart, tool.range) == (own.tool.chart, own.tool.range)
                && (tool.figure.perimeter() - own.tool.figure.perimeter()).abs() <= 4.0 * self.slack
        };
        let like: Vec<usize> = self.free.iter().copied().filter(is_alike).collect();
        let (centre, count) = (mean(like.iter().map(|&it| self.centre(it))), like.len());
        let image = |step: usize| {
            let axis = Unit::new_normalize(own.tool.chart.frame.towards);
            let turn = UnitQuaternion::from_axis_angle(&axis, TAU * step as f64 / count as f64);
            self.image(first, &nalgebra::convert(Isometry3::rotation_wrt_point(turn, centre)))
        };
        let members = (0..count).map(image).collect::<Option<Vec<_>>>()?;
        (count >= FEWEST_IN_A_PATTERN && !own.tool.chart.is_turned).then(|| Pattern {
            members,
            ring: Some((centre, count)),
            ..Pattern::default()
        })
    }
}

impl Pattern {
    /// Where the copies go, given the first's origin. `round` is the frame of a shape that turning
    /// about its own z does not change.
    pub fn places(
        &self,
        origin: [Size; 3],
        round: Option<Frame>,
        name: &str,
        ruler: &mut Ruler,
    ) -> Places {
        if let Some((_, count)) = self.ring {
            return Places::Ring { centre: origin, count, diameter: None, start: 0.0 };
        }
        let first = Point3::from(origin.each_ref().map(|it| ruler.value(it)));
        let mut points: Vec<Point3> = self.shifts.iter().map(|shift| first + shift).collect();
        points.sort_by_key(|point| {
            <[i64; 3]>::from(point.map(|it| (it / ruler.slack).round() as i64))
        });
        let rows = [0, 1, 2].map(|axis| {
            let mut places: Vec<f64> = points.iter().map(|point| point[axis]).collect();
            places.sort_by(f64::total_cmp);
            places.dedup_by(|a, b| (*a - *b).abs() <= ruler.slack);
            places
        });
        let is_grid = rows.iter().map(Vec::len).product::<usize>() == points.len();
        let is_plain = rows.iter().all(|row| ruler.is_plain(row[row.len() - 1] - row[0]));
        let ring = round.filter(|_| !(is_grid && is_plain));
        if let Some(ring) =
            ring.and_then(|frame| on_a_circle(&points, &origin, &frame, name, ruler))
        {
            return ring;
        }
        let size = |axis: usize, place: f64, ruler: &mut Ruler| {
            let is_level_with_first = (place - first[axis]).abs() <= ruler.slack;
            if is_level_with_first { origin[axis].clone() } else { ruler.centre(axis, place) }
        };
        if !is_grid {
            let sized = |at: &Point3| [0, 1, 2].map(|axis| size(axis, at[axis], ruler));
            return Places::List(points.iter().map(sized).collect());
        }
        Places::Grid([0, 1, 2].map(|axis| {
            let sizes = rows[axis].iter().map(|&place| size(axis, place, ruler)).collect();
            in_a_row(&rows[axis], sizes, &format!("{name}_pitch_{}", AXES[axis]), ruler)
        }))
    }
}

/// Ascending places with their sizes, as a row. If it is even, its pitch gets the `name`.
fn in_a_row(places: &[f64], sizes: Vec<Size>, name: &str, ruler: &mut Ruler) -> Row {
    let count = places.len();
    let step = (places[count - 1] - places[0]) / (count - 1) as f64;
    let is_on_step =
        |(k, at): (usize, &f64)| (at - places[0] - step * k as f64).abs() <= ruler.slack / 2.0;
    let is_even = places.iter().enumerate().all(is_on_step);
    let first_gap = || sizes[1].clone() - sizes[0].clone();
    let is_stated = count > 1 && ruler.name_if_stated(&first_gap(), name);
    if count < FEWEST_IN_A_PATTERN || !is_even {
        return Row::At(sizes);
    }
    let pitch = if is_stated { first_gap() } else { ruler.parameter(name, step) };
    Row::Even { first: sizes[0].clone(), pitch, count }
}

/// Points that are spread evenly round a circle in a frame's plane.
fn on_a_circle(
    points: &[Point3],
    first: &[Size; 3],
    frame: &Frame,
    name: &str,
    ruler: &mut Ruler,
) -> Option<Places> {
    let (centre, count) = (mean(points.iter().copied()), points.len());
    let (radius, step) = ((points[0] - centre).norm(), TAU / count as f64);
    let start =
        (angle_of(frame.flatten(points[0] - centre)) + NEAR_ZERO).rem_euclid(step) - NEAR_ZERO;
    let is_there = |place: usize| {
        let due = centre + frame.raise(heading(start + step * place as f64) * radius);
        points.iter().any(|point| (point - due).norm() <= ruler.slack / 2.0)
    };
    if count < FEWEST_IN_A_PATTERN || !(0..count).all(is_there) {
        return None;
    }
    let along = |axis: usize| frame.towards[axis].abs() > 1.0 - Tolerance::ROUNDING;
    Some(Places::Ring {
        centre: [0, 1, 2].map(|axis| {
            if along(axis) { first[axis].clone() } else { ruler.centre(axis, centre[axis]) }
        }),
        count,
        diameter: Some(ruler.diameter("circle", 2.0 * radius, &format!("{name}_circle_diameter"))),
        start: ruler.angle(start, radius),
    })
}
