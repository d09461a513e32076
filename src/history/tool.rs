//! One body that a step adds or cuts: a figure, extruded or revolved.

use std::f64::consts::TAU;

use nalgebra::Affine3;

use crate::geometry::figure::{Figure, Segment, left_of};
use crate::geometry::{
    Bounds2, Bounds3, Frame, OFF_MIDDLE, Point2, Point3, Vector2, Vector3, angle_of, heading, lerp,
};

/// A tool's face is sampled at no more places than this along each way.
const MOST_SAMPLES: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Op {
    Add,
    Cut,
}

/// Coordinates in which a sweep is a figure times a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Chart {
    /// A mirror image has a left-handed one.
    pub frame: Frame,
    pub origin: Point3,
    /// A figure's x is then the distance from the axis, its y the height, and its range is of
    /// angles. Else the figure is seen along the frame, and its range is of heights.
    pub is_turned: bool,
}

/// A chamfer or a fillet right round one end of an extrusion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rim<T = f64> {
    pub size: T,
    pub is_round: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Tool {
    pub op: Op,
    pub chart: Chart,
    /// One loop, counter-clockwise.
    pub figure: Figure,
    pub range: [f64; 2],
    pub rims: [Option<Rim>; 2],
    pub bounds: Bounds3,
}

impl Op {
    /// Whether there is material where it has been done.
    pub fn fills(self) -> bool {
        self == Self::Add
    }
}

impl Chart {
    pub fn along(direction: Vector3) -> Self {
        Self { frame: Frame::facing(direction), origin: Point3::origin(), is_turned: false }
    }

    /// A point's place in the figure's plane, and in the range.
    pub fn split(&self, point: Point3) -> (Point2, f64) {
        let way = point - self.origin;
        let (flat, height) = (self.frame.flatten(way), way.dot(&self.frame.towards));
        match self.is_turned {
            true => (Point2::new(flat.norm(), height), angle_of(flat)),
            false => (flat.into(), height),
        }
    }

    pub fn join(&self, flat: Point2, along: f64) -> Point3 {
        let (across, height) = match self.is_turned {
            true => (heading(along) * flat.x, flat.y),
            false => (flat.coords, along),
        };
        self.origin + self.frame.raise(across) + self.frame.towards * height
    }

    /// A place as it counts in a range: an angle is taken from the range's start.
    pub fn counted_from(&self, start: f64, along: f64) -> f64 {
        if self.is_turned { start + (along - start).rem_euclid(TAU) } else { along }
    }

    /// A box round all that a box of the figure's plane sweeps.
    pub fn swept(&self, flat: Bounds2, range: [f64; 2]) -> Bounds3 {
        let (flat, range) = match self.is_turned {
            true => (Bounds2::of([Point2::origin()]).grown(flat.max.x), [flat.min.y, flat.max.y]),
            false => (flat, range),
        };
        let straight = Self { is_turned: false, ..*self };
        Bounds3::of(flat.corners().flat_map(|at| range.map(|end| straight.join(at, end))))
    }
}

impl Rim {
    /// How far in from the walls it lies, at a depth under the end.
    pub fn inset(self, depth: f64) -> f64 {
        let rise = (self.size - depth).clamp(0.0, self.size);
        if self.is_round { self.size - (self.size.powi(2) - rise.powi(2)).sqrt() } else { rise }
    }
}

impl Tool {
    pub fn new(op: Op, chart: Chart, figure: Figure, range: [f64; 2]) -> Self {
        Self {
            op,
            chart,
            bounds: chart.swept(figure.bounds, range),
            figure,
            range,
            rims: [None; 2],
        }
    }

    #[must_use]
    pub fn over(&self, range: [f64; 2]) -> Self {
        Self { range, bounds: self.chart.swept(self.figure.bounds, range), ..self.clone() }
    }

    /// Its image under a map that keeps lengths.
    #[must_use]
    pub fn mapped(&self, map: &Affine3<f64>) -> Self {
        let Frame { right, up, towards } = self.chart.frame;
        let frame = Frame { right: map * right, up: map * up, towards: map * towards };
        let chart = Chart { frame, origin: map * self.chart.origin, ..self.chart };
        Self { chart, bounds: chart.swept(self.figure.bounds, self.range), ..self.clone() }
    }

    /// Whether it is revolved right round.
    pub fn is_round(&self) -> bool {
        self.chart.is_turned && self.range[1] - self.range[0] >= TAU
    }

    pub fn contains(&self, point: Point3) -> bool {
        if !self.bounds.contains(point) {
            return false;
        }
        let (flat, along) = self.chart.split(point);
        let along = self.chart.counted_from(self.range[0], along);
        let inset = self.inset(along);
        (self.range[0]..=self.range[1]).contains(&along)
            && self.figure.contains(flat)
            && (inset == 0.0 || self.clearance(flat) >= inset)
    }

    /// How far its rims take the walls in at a height.
    pub fn inset(&self, height: f64) -> f64 {
        let depths = [height - self.range[0], self.range[1] - height];
        (0..2).filter_map(|end| Some(self.rims[end]?.inset(depths[end]))).fold(0.0, f64::max)
    }

    /// How far the walls can be taken in before they reach a point. They meet in mitres.
    fn clearance(&self, point: Point2) -> f64 {
        /// Two walls are equally near to a point by their corner, but for rounding.
        const AS_NEAR: f64 = 1.0 + 1e-6;
        let curves: Vec<_> = self.figure.segments.iter().map(Segment::curve).collect();
        let nearest = curves.iter().map(|it| it.distance(point)).fold(f64::INFINITY, f64::min);
        let sharing = curves.iter().filter(|curve| curve.distance(point) <= nearest * AS_NEAR);
        sharing.map(|curve| curve.offset(point).abs()).fold(0.0, f64::max)
    }

    /// Points just inside and just outside each of its faces, about `spacing` apart, and by all
    /// their edges and corners.
    pub fn skin(&self, gap: f64, spacing: f64) -> Vec<Point3> {
        let radius = if self.chart.is_turned { self.figure.bounds.max.x } else { 1.0 };
        let [from, to] = self.range;
        let places = |length: f64| {
            let (count, end) =
                ((length / spacing).clamp(2.0, MOST_SAMPLES).ceil(), 3.0 * gap / length);
            let inner = (0..count as usize).map(move |step| (step as f64 + OFF_MIDDLE) / count);
            inner.chain([end.min(0.4), 1.0 - end.min(0.4)])
        };
        let alongs: Vec<f64> = places((to - from) * radius).map(|t| lerp(from, to, t)).collect();
        let mut points = Vec::new();
        for segment in &self.figure.segments {
            let curve = segment.curve();
            for at in places(curve.length()).map(|t| curve.at(t)) {
                let inwards = left_of(segment.tangent(at));
                for (&along, side) in alongs.iter().flat_map(|it| [(it, gap), (it, -gap)]) {
                    let flat = at + inwards * (self.inset(along) + side);
                    points.push(self.chart.join(flat, along));
                }
            }
        }
        if !self.is_round() {
            let Bounds2 { min, max } = self.figure.bounds;
            let size: Vector2 = max - min;
            let grid = places(size.x).flat_map(|x| places(size.y).map(move |y| Vector2::new(x, y)));
            let inside = grid.map(|share| min + size.component_mul(&share));
            for flat in inside.filter(|&flat| self.figure.contains(flat)) {
                let step = if self.chart.is_turned { gap / flat.x.max(gap) } else { gap };
                let ends = [from - step, from + step, to - step, to + step];
                points.extend(ends.map(|along| self.chart.join(flat, along)));
            }
        }
        points
    }
}

/// Whether some steps leave material at a point. The last that reaches it decides.
pub(super) fn builds(tools: &[Tool], point: Point3) -> bool {
    tools.iter().rev().find(|tool| tool.contains(point)).is_some_and(|tool| tool.op.fills())
}
