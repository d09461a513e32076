//! The curves that edges and outlines follow in space.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use super::curve2::{NEARLY_STRAIGHT, link_at, nearest_on_chain, nearest_on_link, place_in_sweep};
use super::{Bounds3, Curve2, Frame, Point2, Point3, Surface, Tolerance, Vector3, fractions, lerp};

/// A bounded curve, traced as `t` runs from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Curve3 {
    Line {
        from: Point3,
        to: Point3,
    },
    /// `center + major * cos(a) + minor * sin(a)` for `a` from `start` through a positive `sweep`.
    /// The two half-axes are at right angles.
    Conic {
        center: Point3,
        major: Vector3,
        minor: Vector3,
        start: f64,
        sweep: f64,
    },
    /// The stretch of a trace between two of its own places.
    Traced {
        trace: Arc<Trace>,
        from: f64,
        to: f64,
    },
}

/// A branch of the curve where two surfaces meet. The points only say which branch: each point
/// between them is found anew on both surfaces, so the curve is as exact as a line or a circle.
#[derive(Debug, PartialEq)]
pub(crate) struct Trace {
    pub on: [Surface; 2],
    pub points: Vec<Point3>,
}

impl Trace {
    fn at(&self, t: f64) -> Point3 {
        let (link, part) = link_at(self.points.len(), t);
        let mut point = self.points[link].lerp(&self.points[link + 1], part);
        for _ in 0..8 {
            let [(a, m), (b, n)] =
                self.on.each_ref().map(|on| (on.distance(point), on.normal(point)));
            let cos = m.dot(&n);
            let spread = 1.0 - cos * cos;
            // Where the surfaces touch, they do not say which way their common point lies.
            if spread < Tolerance::ROUNDING {
                return point - m * a;
            }
            point -= (m * (a - cos * b) + n * (b - cos * a)) / spread;
            // The method is quadratic, so a step that mends this much leaves nothing.
            if a.abs().max(b.abs()) < Tolerance::ANGLE {
                break;
            }
        }
        point
    }
}

impl Curve3 {
    pub fn traced(on: [Surface; 2], points: Vec<Point3>) -> Self {
        Self::Traced { trace: Arc::new(Trace { on, points }), from: 0.0, to: 1.0 }
    }

    /// The part of an endless line that is in a box.
    pub fn across(bounds: &Bounds3, origin: Point3, direction: Vector3) -> Option<Self> {
        let [from, to] = bounds.span(origin, direction)?.map(|t| origin + direction * t);
        (from != to).then_some(Self::Line { from, to })
    }

    pub fn is_straight(&self) -> bool {
        matches!(self, Self::Line { .. })
    }

    pub fn at(&self, t: f64) -> Point3 {
        match self {
            Self::Line { from, to } => from.lerp(to, t),
            Self::Conic { center, major, minor, start, sweep } => {
                let (sin, cos) = (start + sweep * t).sin_cos();
                center + major * cos + minor * sin
            }
            Self::Traced { trace, from, to } => trace.at(lerp(*from, *to, t)),
        }
    }

    pub fn ends(&self) -> [Point3; 2] {
        [self.at(0.0), self.at(1.0)]
    }

    /// The derivative of [`Self::at`].
    fn velocity(&self, t: f64) -> Vector3 {
        match self {
            Self::Line { from, to } => to - from,
            Self::Conic { major, minor, start, sweep, .. } => {
                let (sin, cos) = (start + sweep * t).sin_cos();
                (minor * cos - major * sin) * *sweep
            }
            Self::Traced { .. } => {
                let step = Tolerance::DIFFERENCE;
                let (before, after) = ((t - step).max(0.0), (t + step).min(1.0));
                (self.at(after) - self.at(before)) / (after - before)
            }
        }
    }

    pub fn tangent(&self, t: f64) -> Vector3 {
        self.velocity(t).try_normalize(0.0).unwrap_or_else(Vector3::x)
    }

    /// Into how many even steps to cut the curve so that each is nearly straight.
    pub fn steps(&self) -> usize {
        match self {
            Self::Line { .. } => 1,
            Self::Conic { sweep, .. } => ((sweep / NEARLY_STRAIGHT) as usize).max(4),
            Self::Traced { trace, from, to } => {
                (((to - from) * trace.points.len() as f64) as usize).max(4)
            }
        }
    }

    pub fn points(&self, steps: usize) -> impl Iterator<Item = Point3> {
        fractions(steps).map(|t| self.at(t))
    }

    /// The box round the curve: exact for a line or a conic, and a little loose for a trace.
    pub fn bounds(&self) -> Bounds3 {
        match self {
            Self::Line { from, to } => Bounds3::of([*from, *to]),
            Self::Conic { major, minor, .. } => {
                let angles =
                    (0..3).flat_map(|k| [0.0, PI].map(|half| minor[k].atan2(major[k]) + half));
                Bounds3::of(self.places_of(angles).chain([0.0, 1.0]).map(|t| self.at(t)))
            }
            Self::Traced { .. } => {
                let (points, stray) = self.chain(self.steps());
                Bounds3::of(points).grown(2.0 * stray)
            }
        }
    }

    /// Boxes that hold all that is within `reach` of the curve. For a trace they are quicker to
    /// find than [`Self::bounds`], and hold less besides.
    pub fn boxes(&self, reach: f64) -> Vec<Bounds3> {
        /// A trace strays from a link by far less than this share of it.
        const STRAY: f64 = 0.25;
        let Self::Traced { trace, from, to } = self else {
            return vec![self.bounds().grown(reach)];
        };
        let [first, last] = [from, to].map(|&t| link_at(trace.points.len(), t).0);
        let round = |link: &[Point3]| {
            Bounds3::of([link[0], link[1]]).grown(STRAY * (link[1] - link[0]).norm() + reach)
        };
        trace.points[first..=last + 1].windows(2).map(round).collect()
    }

    /// Points along the curve, and how far it strays from the links between them.
    fn chain(&self, steps: usize) -> (Vec<Point3>, f64) {
        let fine: Vec<Point3> = self.points(2 * steps).collect();
        let strays =
            fine.windows(3).step_by(2).map(|p| Self::Line { from: p[0], to: p[2] }.distance(p[1]));
        let stray = strays.fold(0.0, f64::max);
        (fine.into_iter().step_by(2).collect(), stray)
    }

    /// The places of those angles that a conic passes.
    fn places_of(&self, angles: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        let range =
            if let Self::Conic { start, sweep, .. } = *self { Some((start, sweep)) } else { None };
        let places = angles
            .filter_map(move |a| range.map(|(start, sweep)| (a - start).rem_euclid(TAU) / sweep));
        places.filter(|&t| t <= 1.0)
    }

    /// Where a conic passes the ends of its axes.
    pub fn quarter_places(&self) -> impl Iterator<Item = f64> {
        self.places_of((0..4).map(|quarter| f64::from(quarter) * FRAC_PI_2))
    }

    /// The stretch between two places, `a < b`.
    #[must_use]
    pub fn part(&self, a: f64, b: f64) -> Self {
        let mut part = self.clone();
        match &mut part {
            Self::Line { from, to } => (*from, *to) = (self.at(a), self.at(b)),
            Self::Conic { start, sweep, .. } => {
                (*start, *sweep) = (*start + *sweep * a, *sweep * (b - a))
            }
            Self::Traced { from, to, .. } => {
                (*from, *to) = (lerp(*from, *to, a), lerp(*from, *to, b))
            }
        }
        part
    }

    /// The ellipse that a conic is a stretch of. Any other curve is its own whole.
    #[must_use]
    pub fn whole(&self) -> Self {
        let mut whole = self.clone();
        if let Self::Conic { sweep, .. } = &mut whole {
            *sweep = TAU;
        }
        whole
    }

    /// The stretches into which these places cut the curve, leaving out those of no length.
    pub fn split(&self, mut places: Vec<f64>, tolerance: f64) -> Vec<Self> {
        places.extend([0.0, 1.0]);
        places.sort_by(f64::total_cmp);
        let parts = places.windows(2).map(|pair| self.part(pair[0], pair[1]));
        parts.filter(|part| (part.at(0.5) - part.at(0.0)).norm() > tolerance / 2.0).collect()
    }

    /// The place nearest to a point that is close to the curve. For one far off it is a fair guess.
    pub fn nearest(&self, point: Point3) -> f64 {
        let mut t = match self {
            Self::Line { from, to } => return nearest_on_link(*from, *to, point),
            Self::Conic { center, major, minor, start, sweep } => {
                let [x, y] =
                    [major, minor].map(|axis| (point - center).dot(axis) / axis.norm_squared());
                place_in_sweep(y.atan2(x), *start, *sweep)
            }
            Self::Traced { trace, from, to } => {
                ((nearest_on_chain(&trace.points, point) - from) / (to - from)).clamp(0.0, 1.0)
            }
        };
        for _ in 0..4 {
            let velocity = self.velocity(t);
            let step = (point - self.at(t)).dot(&velocity) / velocity.norm_squared();
            if !step.is_normal() || step.abs() < Tolerance::CONVERGED {
                break;
            }
            t = (t + step).clamp(0.0, 1.0);
        }
        t
    }

    pub fn distance(&self, point: Point3) -> f64 {
        (self.at(self.nearest(point)) - point).norm()
    }

    /// The curve in a view, and how far the true image may stray from that. `None` for a point.
    pub fn seen(&self, frame: &Frame, tolerance: f64) -> Option<(Curve2, f64)> {
        let (image, stray) = match self {
            Self::Line { from, to } => {
                (Curve2::Line { from: frame.project(*from), to: frame.project(*to) }, 0.0)
            }
            Self::Conic { center, major, minor, start, sweep } => {
                let axes = [frame.flatten(*major), frame.flatten(*minor)];
                (Curve2::conic(frame.project(*center), axes, [*start, *sweep]), 0.0)
            }
            Self::Traced { trace, .. } => {
                let (points, stray) = self.chain(4 * self.steps());
                let points: Vec<Point2> = points.into_iter().map(|p| frame.project(p)).collect();
                match trace.on.iter().find_map(|on| on_edge_of(on, frame, &points)) {
                    Some(image) => (image, 0.0),
                    None => (Curve2::Free { points }, 2.0 * stray),
                }
            }
        };
        (image.bounds().size().norm() > tolerance).then_some((image, stray))
    }
}

/// The line or arc that the points cover, if they are of a surface that the view sees edge-on.
fn on_edge_of(surface: &Surface, frame: &Frame, points: &[Point2]) -> Option<Curve2> {
    let range = |value: &dyn Fn(&Point2) -> f64| {
        let values = points.iter().map(value);
        values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
    };
    let middle = points[points.len() / 2];
    match surface {
        Surface::Plane(plane) if Tolerance::is_square(plane.normal, frame.towards) => {
            let way = frame.flatten(plane.normal.cross(&frame.towards));
            let [from, to] = range(&|p| (p - middle).dot(&way)).map(|t| middle + way * t);
            Some(Curve2::Line { from, to })
        }
        Surface::Turned(turned) if turned.axis.is_parallel(frame.towards) => {
            let (radius, center) = (turned.as_cylinder()?, frame.project(turned.axis.at(0.0)));
            let spoke = middle - center;
            let [low, high] = range(&|p| spoke.perp(&(p - center)).atan2(spoke.dot(&(p - center))));
            Some(Curve2::Arc {
                center,
                radius,
                start: super::angle_of(spoke) + low,
                sweep: high - low,
            })
        }
        _ => None,
    }
}
