//! Where two surfaces meet: in closed form where that is a line or a conic, else by tracing.

use std::f64::consts::TAU;

use super::tracing::trace;
use super::{
    Axis, Bounds3, Curve2, Curve3, Plane, Point2, Profile, Surface, Tolerance, Turned, Vector2,
    Vector3,
};

/// The curves along which two different surfaces cross or touch, at least as far as the box goes.
pub(crate) fn meet(a: &Surface, b: &Surface, bounds: &Bounds3, tolerance: f64) -> Vec<Curve3> {
    let (turned, other) = match (a, b) {
        (Surface::Plane(a), Surface::Plane(b)) => return Vec::from_iter(planes(a, b, bounds)),
        (Surface::Turned(turned), other) | (other, Surface::Turned(turned)) => (turned, other),
    };
    let pair = SurfacePair { turned, other, bounds, tolerance };
    (pair.about_one_axis())
        .or_else(|| pair.along_one_direction())
        .or_else(|| pair.along_meridians())
        .or_else(|| pair.in_ellipses())
        .unwrap_or_else(|| trace(turned, other, bounds, tolerance))
}

fn planes(a: &Plane, b: &Plane, bounds: &Bounds3) -> Option<Curve3> {
    let way = a.normal.cross(&b.normal);
    let origin = (b.normal * a.offset - a.normal * b.offset).cross(&way) / way.norm_squared();
    Curve3::across(bounds, origin.into(), way.try_normalize(Tolerance::ROUNDING)?)
}

/// Each method answers for one special position of the two surfaces, or gives `None`.
struct SurfacePair<'a> {
    turned: &'a Turned,
    other: &'a Surface,
    bounds: &'a Bounds3,
    tolerance: f64,
}

impl SurfacePair<'_> {
    /// Surfaces about one axis meet in the circles where their profiles do.
    fn about_one_axis(&self) -> Option<Vec<Curve3>> {
        let axis = match (self.turned.as_sphere(), self.other) {
            (None, _) => self.turned.axis,
            (Some((center, _)), Surface::Plane(plane)) => Axis::through(center, plane.normal),
            (Some((center, _)), Surface::Turned(other)) => match other.as_sphere() {
                Some((second, _)) if (second - center).norm() > self.tolerance => {
                    Axis::through(center, second - center)
                }
                _ => other.axis,
            },
        };
        let first = self.profile_about(&Surface::Turned(*self.turned), &axis)?;
        let second = self.profile_about(self.other, &axis)?;
        let points = first.zip(second).map(|(a, b)| a.crossings(&b, self.tolerance));
        let mut points = points.unwrap_or_default();
        points.dedup_by(|a, b| (*a - *b).norm() <= self.tolerance);
        let off_axis = points.into_iter().filter(|point| point.x > self.tolerance);
        Some(off_axis.map(|point| axis.circle(point)).collect())
    }

    /// `None` unless the surface turns about the axis, and `Some(None)` if it misses the box.
    fn profile_about(&self, surface: &Surface, axis: &Axis) -> Option<Option<Curve2>> {
        let window = axis.window(self.bounds);
        let is_on_axis = |point| axis.reach(point).norm() <= self.tolerance;
        match surface {
            Surface::Plane(plane) => axis.is_parallel(plane.normal).then(|| {
                let height = plane.offset * plane.normal.dot(&axis.direction());
                let [from, to] = [0.0, window.max.x].map(|x| Point2::new(x, height));
                Some(Curve2::Line { from, to })
            }),
            Surface::Turned(turned) => match turned.as_sphere() {
                Some((center, radius)) => is_on_axis(center).then(|| {
                    let center = Point2::new(0.0, axis.frame.height(center));
                    Profile::Round { center, radius }.curve(&window)
                }),
                None => (axis.is_parallel(turned.axis.direction())
                    && is_on_axis(turned.axis.at(0.0)))
                .then(|| turned.profile.curve(&window)),
            },
        }
    }

    /// A cylinder meets a plane or a cylinder that is parallel to it in straight lines.
    fn along_one_direction(&self) -> Option<Vec<Curve3>> {
        let Axis { frame, center } = self.turned.axis;
        let radius = self.turned.as_cylinder()?;
        let end_on = match self.other {
            Surface::Plane(plane) if Tolerance::is_square(plane.normal, frame.towards) => {
                let foot = frame.project(
                    self.other.foot(self.turned.axis.at(frame.height(self.bounds.center()))),
                );
                let way = frame.flatten(plane.normal.cross(&frame.towards)) * 2.0 * radius;
                Curve2::Line { from: foot - way, to: foot + way }
            }
            Surface::Turned(other) if other.axis.is_parallel(frame.towards) => {
                Curve2::circle(frame.project(other.axis.at(0.0)), other.as_cylinder()?)
            }
            _ => return None,
        };
        let points = Curve2::circle(center, radius).crossings(&end_on, self.tolerance);
        let line = |point| Curve3::across(self.bounds, frame.lift(point, 0.0), frame.towards);
        Some(points.into_iter().filter_map(line).collect())
    }

    /// Whole meridians lie in a plane through the axis or through a cone's apex, and in a surface
    /// that carries on smoothly from one, as a pipe does from its bend.
    fn along_meridians(&self) -> Option<Vec<Curve3>> {
        let shared = |turned: &Turned, other: &Surface| -> Vec<Curve3> {
            let lying_in = |ways: [Vector2; 2]| -> Vec<Curve3> {
                let meridians = ways.iter().filter_map(|&way| turned.meridian(way, self.bounds));
                meridians.filter(|meridian| other.contains(meridian, self.tolerance)).collect()
            };
            let mut pairs = meridians_towards(turned, other).into_iter().map(lying_in);
            pairs.find(|meridians| !meridians.is_empty()).unwrap_or_default()
        };
        let mut found = shared(self.turned, self.other);
        if let (true, Surface::Turned(other)) = (found.is_empty(), self.other) {
            found = shared(other, &Surface::Turned(*self.turned));
        }
        (!found.is_empty()).then_some(found)
    }

    /// A plane cuts an ellipse from a cylinder, and from a cone if it is flat enough. Two equal
    /// cylinders whose axes cross meet in the two planes that halve their angle.
    fn in_ellipses(&self) -> Option<Vec<Curve3>> {
        let other = match self.other {
            Surface::Plane(plane) => return Some(vec![ellipse(self.turned, plane)?]),
            Surface::Turned(other) => other,
        };
        let (a, b) = (self.turned.axis, other.axis);
        let across = a.direction().cross(&b.direction());
        let apart = b.at(0.0) - a.at(0.0);
        let is_equal = (self.turned.as_cylinder()? - other.as_cylinder()?).abs() <= self.tolerance;
        if !is_equal || apart.dot(&across.normalize()).abs() > self.tolerance {
            return None;
        }
        let crossing = a.at(apart.cross(&b.direction()).dot(&across) / across.norm_squared());
        let normals = [a.direction() + b.direction(), a.direction() - b.direction()];
        normals
            .iter()
            .map(|&normal| ellipse(self.turned, &Plane::through(crossing, normal)))
            .collect()
    }
}

/// The directions from an axis in which a meridian might lie wholly in another surface.
///
/// Those in which the two would touch come first: rounding may part one such into a close pair.
fn meridians_towards(turned: &Turned, other: &Surface) -> Vec<[Vector2; 2]> {
    let axis = turned.axis;
    let (way, lean) = match (other, turned.profile) {
        (Surface::Plane(plane), Profile::Straight { slope, .. }) if slope != 0.0 => {
            let way = axis.frame.flatten(plane.normal);
            (way, -plane.normal.dot(&axis.direction()) / (slope * way.norm()))
        }
        (Surface::Plane(plane), _) => (axis.frame.flatten(plane.normal), 0.0),
        (Surface::Turned(other), _) if axis.is_parallel(other.axis.direction()) => {
            (axis.reach(other.axis.at(0.0)), 1.0)
        }
        (Surface::Turned(other), _) => (axis.frame.flatten(other.axis.direction()), 0.0),
    };
    let Some(way) = way.try_normalize(Tolerance::ROUNDING) else { return Vec::new() };
    if lean.abs() > 1.0 - Tolerance::ANGLE {
        return vec![[way, -way]];
    }
    let aside = Vector2::new(-way.y, way.x) * (1.0 - lean * lean).sqrt();
    let crossing = [way * lean + aside, way * lean - aside];
    if lean == 0.0 { vec![crossing] } else { vec![[way, -way], crossing] }
}

fn ellipse(turned: &Turned, plane: &Plane) -> Option<Curve3> {
    let (axis, Profile::Straight { radius, slope }) = (turned.axis, turned.profile) else {
        return None;
    };
    let steepest = axis.frame.flatten(plane.normal).try_normalize(Tolerance::ROUNDING)?;
    let end = |outwards: Vector2| {
        let origin = axis.at(0.0) + axis.frame.raise(outwards * radius);
        let way: Vector3 = axis.roll(Vector2::new(slope, 1.0), outwards);
        let height = -plane.distance(origin) / plane.normal.dot(&way);
        (height.abs() * Tolerance::ROUNDING < 1.0 && radius + slope * height > 0.0)
            .then(|| origin + way * height)
    };
    let (first, second) = (end(steepest)?, end(-steepest)?);
    let center = nalgebra::center(&first, &second);
    let middle = axis.unroll(center);
    let width = ((radius + slope * middle.y).powi(2) - middle.x.powi(2)).sqrt();
    let minor = axis.frame.raise(Vector2::new(-steepest.y, steepest.x)) * width;
    (width > 0.0).then_some(Curve3::Conic {
        center,
        major: first - center,
        minor,
        start: 0.0,
        sweep: TAU,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point3;

    const TOLERANCE: f64 = 1e-5;

    fn room() -> Bounds3 {
        Bounds3::of([Point3::origin()]).grown(30.0)
    }

    fn random_surface(random: &mut fastrand::Rng) -> Surface {
        let point = Point3::from([0; 3].map(|_| f64::from(random.i32(-3..=3))));
        let axis = Axis::through(point, Vector3::ith(random.usize(..3), 1.0));
        let radius = f64::from(random.i32(2..=6));
        let profile = match random.u8(..5) {
            0 => {
                let normal =
                    Vector3::new(f64::from(random.i32(-1..=1)), f64::from(random.i32(0..=2)), 1.0);
                return Surface::Plane(Plane::through(point, normal));
            }
            1 => return Surface::Turned(Turned::sphere(point, radius)),
            2 => Profile::Straight { radius, slope: 0.0 },
            3 => Profile::Straight { radius, slope: 0.5 },
            _ => Profile::Round { center: Point2::new(radius + 1.0, 0.0), radius: 2.0 },
        };
        Surface::Turned(Turned { axis, profile })
    }

    #[test]
    fn every_curve_lies_on_both_surfaces() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut curves = 0;
        for _ in 0..300 {
            let (a, b) = (random_surface(&mut random), random_surface(&mut random));
            for curve in meet(&a, &b, &room(), TOLERANCE) {
                curves += 1;
                for point in curve.points(13) {
                    let off = a.distance(point).abs().max(b.distance(point).abs());
                    assert!(off < 1e-3, "{off} off at {point} between {a:?} and {b:?}");
                }
            }
        }
        assert!(curves > 300);
    }

    #[test]
    fn a_drill_leaves_two_closed_loops_in_a_pin() {
        let along = |direction, radius| {
            Surface::Turned(Turned::cylinder(Axis::through(Point3::origin(), direction), radius))
        };
        let curves =
            meet(&along(Vector3::x(), 10.0), &along(Vector3::y(), 3.0), &room(), TOLERANCE);
        let ends: Vec<Point3> = curves.iter().flat_map(Curve3::ends).collect();
        assert_eq!(curves.len(), 8);
        for end in &ends {
            assert_eq!(ends.iter().filter(|&other| (other - end).norm() < TOLERANCE).count(), 2);
        }
    }
}
