//! The meridians and the circles that lie on a turned surface, and the box that they give it.

use std::f64::consts::TAU;

use super::{Axis, Bounds3, Curve3, Point2, Surface, Turned, Vector2};

impl Axis {
    /// The circle that a point of the profile's half plane sweeps.
    pub fn circle(&self, point: Point2) -> Curve3 {
        let (major, minor) = (self.frame.right * point.x, self.frame.up * point.x);
        Curve3::Conic { center: self.at(point.y), major, minor, start: 0.0, sweep: TAU }
    }
}

impl Turned {
    /// The profile, turned to face `outwards`.
    pub fn meridian(&self, outwards: Vector2, bounds: &Bounds3) -> Option<Curve3> {
        let place = |point: Point2| self.axis.at(0.0) + self.axis.roll(point.coords, outwards);
        let profile = self.profile.curve(&self.axis.window(bounds))?;
        Some(match profile.as_conic() {
            Some((center, axes, [start, sweep])) => {
                let [major, minor] = axes.map(|half| self.axis.roll(half, outwards));
                Curve3::Conic { center: place(center), major, minor, start, sweep }
            }
            None => Curve3::Line { from: place(profile.at(0.0)), to: place(profile.at(1.0)) },
        })
    }

    /// A box round all of the surface that is in `bounds`.
    pub fn bounds_within(&self, bounds: &Bounds3) -> Bounds3 {
        let profile = self.profile.curve(&self.axis.window(bounds));
        let corners = profile.into_iter().flat_map(|curve| curve.bounds().corners());
        Bounds3::around(corners.map(|corner| self.axis.circle(corner).bounds())).common(bounds)
    }
}

impl Surface {
    /// A box round all of the surface that is in `bounds`.
    pub fn bounds_within(&self, bounds: &Bounds3) -> Bounds3 {
        match self {
            Self::Plane(plane) => plane.bounds_within(bounds),
            Self::Turned(turned) => turned.bounds_within(bounds),
        }
    }
}
