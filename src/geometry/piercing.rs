//! Where a curve in space crosses or touches a surface, or another curve.

use super::curve2::ellipse_offset;
use super::roots::roots;
use super::{Curve3, Plane, Point3, Profile, Surface, Turned, Vector3};

impl Surface {
    /// Where a curve crosses or touches the surface, or `None` if it lies in it.
    pub fn pierced_by(&self, curve: &Curve3, tolerance: f64) -> Option<Vec<f64>> {
        let steps = match self {
            Self::Plane(plane) => return plane.pierced_by(curve, tolerance),
            Self::Turned(Turned { profile: Profile::Straight { .. }, .. }) => 4,
            Self::Turned(_) => 16,
        };
        roots(|t| self.distance(curve.at(t)), curve.steps().max(steps), tolerance)
    }

    pub fn contains(&self, curve: &Curve3, tolerance: f64) -> bool {
        let places: &[f64] =
            if curve.is_straight() { &[0.0, 1.0, 0.5] } else { &[0.0, 1.0, 0.5, 0.2, 0.8] };
        places.iter().all(|&t| self.distance(curve.at(t)).abs() <= tolerance)
    }
}

impl Plane {
    /// Where a curve crosses or touches the plane, or `None` if it lies in it.
    pub fn pierced_by(&self, curve: &Curve3, tolerance: f64) -> Option<Vec<f64>> {
        let Curve3::Line { from, to } = *curve else {
            return roots(|t| self.distance(curve.at(t)), curve.steps(), tolerance);
        };
        let (a, b) = (self.distance(from), self.distance(to));
        let reaches = a.min(b) <= tolerance && a.max(b) >= -tolerance;
        let place = reaches.then(|| (a / (a - b)).clamp(0.0, 1.0));
        (a.abs().max(b.abs()) > tolerance).then(|| place.into_iter().collect())
    }
}

impl Curve3 {
    /// The points where two curves cross or touch. Curves that run together have none there.
    pub fn crossings(&self, other: &Self, tolerance: f64) -> Vec<Point3> {
        let places = match (self, other) {
            (Self::Line { from: a, to: b }, Self::Line { from: c, to: d }) => {
                let across = (b - a).cross(&(d - c));
                let skew = across.norm() > tolerance * (b - a).norm().max((d - c).norm());
                let place = (c - a).cross(&(d - c)).dot(&across) / across.norm_squared();
                if skew { vec![place.clamp(0.0, 1.0)] } else { Vec::new() }
            }
            (_, Self::Line { .. }) | (Self::Traced { .. }, Self::Conic { .. }) => {
                return other.crossings(self, tolerance);
            }
            (_, Self::Conic { center, major, minor, .. }) => {
                let offset = |t| {
                    let along =
                        |axis: &Vector3| (self.at(t) - center).dot(axis) / axis.norm_squared();
                    ellipse_offset([along(major), along(minor)], [major.norm(), minor.norm()])
                };
                let through =
                    Plane::through(*center, major.cross(minor)).pierced_by(self, tolerance);
                through
                    .or_else(|| roots(offset, self.steps().max(8), tolerance))
                    .unwrap_or_default()
            }
            (_, Self::Traced { trace, .. }) => {
                trace.on.iter().find_map(|on| on.pierced_by(self, tolerance)).unwrap_or_default()
            }
        };
        let points = places.into_iter().map(|t| self.at(t));
        points.filter(|&point| other.distance(point) <= tolerance).collect()
    }
}
