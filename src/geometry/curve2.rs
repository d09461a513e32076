//! The curves that a drawing is made of.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix2;
use serde::{Deserialize, Serialize};

use super::roots::{least, roots};
use super::{Bounds2, Point2, Tolerance, Vector2, fractions};

/// A stretch of a conic that turns by this many radians is straight enough for a search to start
/// on.
pub(super) const NEARLY_STRAIGHT: f64 = 0.2;
/// A chain of points this many radians apart stands for its arc to within 0.005 % of the radius.
pub(crate) const FINE_STEP: f64 = 0.02;
/// Two renderings of one free curve wind about each other at less than this sine.
const LEAST_CROSSING: f64 = 0.1;

/// A bounded plane curve, traced as `t` runs from 0 to 1. Angles are in radians.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's formula names its fields")]
#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Curve2 {
    /// The straight way between two points.
    Line { from: Point2, to: Point2 },
    /// Counter-clockwise from the angle `start`, through a positive `sweep` of at most a turn.
    Arc { center: Point2, radius: f64, start: f64, sweep: f64 },
    /// `center + major * cos(a) + minor * sin(a)` for `a` from `start` through a positive `sweep`.
    /// The two half-axes are at right angles.
    Ellipse { center: Point2, major: Vector2, minor: Vector2, start: f64, sweep: f64 },
    /// A smooth curve of no known equation, such as a spline, through two or more close points.
    Free { points: Vec<Point2> },
}

impl Curve2 {
    /// A whole circle.
    pub fn circle(center: Point2, radius: f64) -> Self {
        Self::Arc { center, radius, start: 0.0, sweep: TAU }
    }

    /// `center + a * cos + b * sin` over the angles, as the simplest curve that it is: the image
    /// of an arc under any affine map.
    pub(crate) fn conic(center: Point2, [a, b]: [Vector2; 2], [start, sweep]: [f64; 2]) -> Self {
        let shift = f64::atan2(2.0 * a.dot(&b), a.norm_squared() - b.norm_squared()) / 2.0;
        let major = a * shift.cos() + b * shift.sin();
        let minor = b * shift.cos() - a * shift.sin();
        let (start, radius) = (start - shift, major.norm());
        if minor.norm() <= Tolerance::ANGLE * radius {
            let passes = |angle: f64| (angle - start).rem_euclid(TAU) <= sweep;
            let (first, last) = (start.cos(), (start + sweep).cos());
            let low = if passes(PI) { -1.0 } else { first.min(last) };
            let high = if passes(0.0) { 1.0 } else { first.max(last) };
            Self::Line { from: center + major * low, to: center + major * high }
        } else if radius - minor.norm() <= Tolerance::ANGLE * radius {
            let first = if major.perp(&minor) > 0.0 { start } else { -start - sweep };
            Self::Arc { center, radius, start: angle_of(major) + first, sweep }
        } else {
            Self::Ellipse { center, major, minor, start, sweep }
        }
    }

    /// The centre, half-axes, start and sweep of an arc or an ellipse.
    pub(crate) fn as_conic(&self) -> Option<(Point2, [Vector2; 2], [f64; 2])> {
        match *self {
            Self::Arc { center, radius, start, sweep } => {
                Some((center, [Vector2::x() * radius, Vector2::y() * radius], [start, sweep]))
            }
            Self::Ellipse { center, major, minor, start, sweep } => {
                Some((center, [major, minor], [start, sweep]))
            }
            Self::Line { .. } | Self::Free { .. } => None,
        }
    }

    /// The point at `t`.
    pub fn at(&self, t: f64) -> Point2 {
        match self {
            Self::Line { from, to } => from.lerp(to, t),
            Self::Arc { center, radius, start, sweep } => {
                center + heading(start + sweep * t) * *radius
            }
            Self::Ellipse { center, major, minor, start, sweep } => {
                let (sin, cos) = (start + sweep * t).sin_cos();
                center + major * cos + minor * sin
            }
            Self::Free { points } => {
                let (link, part) = link_at(points.len(), t);
                points[link].lerp(&points[link + 1], part)
            }
        }
    }

    pub(crate) fn ends(&self) -> [Point2; 2] {
        [self.at(0.0), self.at(1.0)]
    }

    /// The unit direction of travel at `t`.
    pub(crate) fn tangent(&self, t: f64) -> Vector2 {
        let step = if matches!(self, Self::Line { .. }) { 0.5 } else { Tolerance::DIFFERENCE };
        (self.at(t + step) - self.at(t - step)).try_normalize(0.0).unwrap_or_else(Vector2::x)
    }

    pub(crate) fn length(&self) -> f64 {
        match self {
            Self::Line { from, to } => (to - from).norm(),
            Self::Arc { radius, sweep, .. } => radius * sweep,
            _ => self.polyline(FINE_STEP).windows(2).map(|link| (link[1] - link[0]).norm()).sum(),
        }
    }

    /// Points along the curve, at most `step` radians apart on an arc or an ellipse.
    pub(crate) fn polyline(&self, step: f64) -> Vec<Point2> {
        match self {
            Self::Free { points } => points.clone(),
            _ => fractions(self.steps(step)).map(|t| self.at(t)).collect(),
        }
    }

    /// How many links a [`Self::polyline`] has.
    pub(crate) fn steps(&self, step: f64) -> usize {
        match self {
            Self::Line { .. } => 1,
            Self::Arc { sweep, .. } | Self::Ellipse { sweep, .. } => (sweep / step) as usize + 1,
            Self::Free { points } => points.len() - 1,
        }
    }

    pub(crate) fn bounds(&self) -> Bounds2 {
        match self {
            Self::Free { points } => Bounds2::of(points.iter().copied()),
            _ => Bounds2::of(self.ends().into_iter().chain(self.extremes())),
        }
    }

    /// Where an arc or an ellipse runs level or upright.
    pub(crate) fn extremes(&self) -> Vec<Point2> {
        let Some((_, [a, b], [start, sweep])) = self.as_conic() else { return Vec::new() };
        let angles = (0..2).flat_map(|k| [0.0, PI].map(|half| b[k].atan2(a[k]) + half));
        let places = angles.map(|angle| (angle - start).rem_euclid(TAU) / sweep);
        places.filter(|&t| t <= 1.0).map(|t| self.at(t)).collect()
    }

    /// The stretch between two places, `from < to`.
    #[must_use]
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let mut part = self.clone();
        match &mut part {
            Self::Line { from: a, to: b } => (*a, *b) = (self.at(from), self.at(to)),
            Self::Arc { start, sweep, .. } | Self::Ellipse { start, sweep, .. } => {
                (*start, *sweep) = (*start + *sweep * from, *sweep * (to - from));
            }
            Self::Free { points } => {
                let between = points_between(points, from, to);
                *points = [self.at(from)].into_iter().chain(between).chain([self.at(to)]).collect();
            }
        }
        part
    }

    /// The image under `point -> linear * point + shift`.
    #[must_use]
    pub(crate) fn mapped(&self, linear: &Matrix2<f64>, shift: Vector2) -> Self {
        let map = |point: &Point2| linear * point + shift;
        match (self, self.as_conic()) {
            (_, Some((center, axes, angles))) => {
                Self::conic(map(&center), axes.map(|axis| linear * axis), angles)
            }
            (Self::Free { points }, _) => Self::Free { points: points.iter().map(map).collect() },
            _ => Self::Line { from: map(&self.at(0.0)), to: map(&self.at(1.0)) },
        }
    }

    /// The same curve, moved by a step.
    #[must_use]
    pub(crate) fn moved(&self, step: Vector2) -> Self {
        match *self {
            Self::Arc { center, radius, start, sweep } => {
                Self::Arc { center: center + step, radius, start, sweep }
            }
            _ => self.mapped(&Matrix2::identity(), step),
        }
    }

    /// The `t` of the curve's point that is nearest to `point`.
    pub(crate) fn nearest(&self, point: Point2) -> f64 {
        let gap = |t: f64| (self.at(t) - point).norm_squared();
        match self {
            Self::Line { from, to } => nearest_on_link(*from, *to, point),
            Self::Arc { center, start, sweep, .. } => {
                place_in_sweep(angle_of(point - center), *start, *sweep)
            }
            Self::Ellipse { .. } => {
                let steps = self.steps(NEARLY_STRAIGHT).max(2);
                let step = 1.0 / steps as f64;
                // Both sides of a thin ellipse pass close by, so every dip is followed down.
                let dips = fractions(steps).filter(|&t| {
                    (t == 0.0 || gap(t) <= gap(t - step)) && (t == 1.0 || gap(t) <= gap(t + step))
                });
                let bottoms = dips.map(|t| least(gap, (t - step).max(0.0), (t + step).min(1.0)));
                bottoms.min_by(|&s, &t| gap(s).total_cmp(&gap(t))).unwrap_or(0.0)
            }
            Self::Free { points } => nearest_on_chain(points, point),
        }
    }

    pub(crate) fn distance(&self, point: Point2) -> f64 {
        (self.at(self.nearest(point)) - point).norm()
    }

    /// The points where the two curves cross or touch. Curves that run together have none there.
    pub(crate) fn crossings(&self, other: &Self, tolerance: f64) -> Vec<Point2> {
        let places = match (self, other) {
            (Self::Free { .. }, Self::Free { points }) => {
                let links = points.windows(2).map(|link| Self::Line { from: link[0], to: link[1] });
                let reach = self.bounds().grown(tolerance);
                let near = links.filter(|link| link.bounds().overlaps(&reach));
                return near.flat_map(|link| self.steep_crossings(&link, tolerance)).collect();
            }
            (_, Self::Free { .. })
            | (Self::Line { .. }, Self::Arc { .. } | Self::Ellipse { .. }) => {
                return other.crossings(self, tolerance);
            }
            (Self::Line { from, to }, _) => {
                let (a, b) = (other.offset(*from), other.offset(*to));
                let reaches = a.min(b) <= tolerance && a.max(b) >= -tolerance;
                let along = a.abs().max(b.abs()) <= tolerance;
                (reaches && !along).then(|| vec![(a / (a - b)).clamp(0.0, 1.0)])
            }
            _ => roots(|t| other.offset(self.at(t)), self.steps(NEARLY_STRAIGHT).max(4), tolerance),
        };
        let points = places.into_iter().flatten().map(|t| self.at(t));
        points.filter(|&point| other.distance(point) <= tolerance).collect()
    }

    /// The crossings with one link of a free curve, without those where the two only run together.
    fn steep_crossings(&self, link: &Self, tolerance: f64) -> Vec<Point2> {
        let mut points = self.crossings(link, tolerance);
        points.retain(|&at| {
            self.tangent(self.nearest(at)).perp(&link.tangent(0.5)).abs() > LEAST_CROSSING
        });
        points
    }

    /// The signed distance from the whole line, circle or ellipse; for an ellipse, to first order.
    pub(crate) fn offset(&self, point: Point2) -> f64 {
        match self {
            Self::Line { from, to } => (to - from).normalize().perp(&(point - from)),
            Self::Arc { center, radius, .. } => (point - center).norm() - radius,
            Self::Ellipse { center, major, minor, .. } => {
                let along = |axis: &Vector2| (point - center).dot(axis) / axis.norm_squared();
                ellipse_offset([along(major), along(minor)], [major.norm(), minor.norm()])
            }
            Self::Free { .. } => self.distance(point),
        }
    }
}

impl std::fmt::Display for Curve2 {
    /// In words, to a thousandth: `line from (0, 5) to (12.5, 5)`.
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let short = |x: f64| (x * 1e3).round() / 1e3 + 0.0;
        let point = |point: Point2| format!("({}, {})", short(point.x), short(point.y));
        let [from, to] = self.ends().map(point);
        match *self {
            Self::Arc { center, radius, .. } if from == to => {
                write!(f, "circle of radius {} about {}", short(radius), point(center))
            }
            Self::Ellipse { center, .. } if from == to => {
                write!(f, "ellipse about {}", point(center))
            }
            Self::Line { .. } => write!(f, "line from {from} to {to}"),
            Self::Arc { .. } => write!(f, "arc from {from} to {to}"),
            Self::Ellipse { .. } | Self::Free { .. } => write!(f, "curve from {from} to {to}"),
        }
    }
}

/// The unit vector at an angle from the x axis.
pub(crate) fn heading(angle: f64) -> Vector2 {
    Vector2::new(angle.cos(), angle.sin())
}

pub(crate) fn angle_of(vector: Vector2) -> f64 {
    vector.y.atan2(vector.x)
}

/// Whether a link crosses the level ray that leaves a point to the right.
pub(crate) fn passes_right_of(a: Point2, b: Point2, point: Point2) -> bool {
    (a.y > point.y) != (b.y > point.y) && ((b - a).perp(&(point - a)) > 0.0) == (b.y > a.y)
}

/// The fraction of a sweep at which an angle lies, or the nearer end if it lies outside.
pub(super) fn place_in_sweep(angle: f64, start: f64, sweep: f64) -> f64 {
    let from_middle = (angle - start - sweep / 2.0 + PI).rem_euclid(TAU) - PI;
    (0.5 + from_middle / sweep).clamp(0.0, 1.0)
}

/// The distance from an ellipse, to first order, of a point given in multiples of the half-axes.
pub(super) fn ellipse_offset([x, y]: [f64; 2], [major, minor]: [f64; 2]) -> f64 {
    let scale = x.hypot(y);
    if scale == 0.0 { -minor } else { (scale - 1.0) * scale / (x / major).hypot(y / minor) }
}

/// Which link of a chain of points holds `t`, and how far along that link it is.
pub(super) fn link_at(points: usize, t: f64) -> (usize, f64) {
    let place = t * (points - 1) as f64;
    let link = (place as usize).min(points - 2);
    (link, place - link as f64)
}

/// The points of a chain that lie clearly between two places.
pub(super) fn points_between<P: Copy>(points: &[P], from: f64, to: f64) -> Vec<P> {
    let margin = 0.01 / points.len() as f64;
    let placed = fractions(points.len() - 1).zip(points);
    placed.filter(|&(t, _)| from + margin < t && t < to - margin).map(|(_, &point)| point).collect()
}

pub(super) fn nearest_on_link<const D: usize>(
    from: nalgebra::Point<f64, D>,
    to: nalgebra::Point<f64, D>,
    point: nalgebra::Point<f64, D>,
) -> f64 {
    let link = to - from;
    ((point - from).dot(&link) / link.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

pub(super) fn nearest_on_chain<const D: usize>(
    points: &[nalgebra::Point<f64, D>],
    point: nalgebra::Point<f64, D>,
) -> f64 {
    let feet = points.windows(2).enumerate().map(|(index, link)| {
        let part = nearest_on_link(link[0], link[1], point);
        (index as f64 + part, (link[0].lerp(&link[1], part) - point).norm_squared())
    });
    feet.min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0.0, |(place, _)| place / (points.len() - 1) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(x0: f64, y0: f64, x1: f64, y1: f64) -> Curve2 {
        Curve2::Line { from: Point2::new(x0, y0), to: Point2::new(x1, y1) }
    }

    #[test]
    fn a_line_crosses_a_circle_twice_and_touches_it_once() {
        let circle = Curve2::circle(Point2::new(1.0, 2.0), 5.0);
        assert_eq!(circle.crossings(&line(-9.0, 5.0, 9.0, 5.0), 1e-6).len(), 2);
        let touch = line(-9.0, 7.0, 9.0, 7.0).crossings(&circle, 1e-6);
        assert_eq!(touch.len(), 1);
        assert!((touch[0] - Point2::new(1.0, 7.0)).norm() < 1e-6);
    }

    #[test]
    fn an_affine_image_passes_through_the_images_of_the_points() {
        let mut random = fastrand::Rng::with_seed(1);
        let arc =
            Curve2::Arc { center: Point2::new(3.0, 1.0), radius: 2.0, start: 0.4, sweep: 4.0 };
        for _ in 0..200 {
            let linear = Matrix2::from_fn(|_, _| f64::from(random.i32(-2..=2)));
            let image = arc.mapped(&linear, Vector2::x());
            for t in fractions(7) {
                let point = linear * arc.at(t) + Vector2::x();
                assert!(image.distance(point) < 1e-6, "{linear} {image:?}");
                assert!(image.bounds().grown(1e-9).contains(point));
            }
        }
    }
}
