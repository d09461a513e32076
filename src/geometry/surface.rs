//! Planes, and the surfaces that a line or a circle sweeps about an axis.

use std::f64::consts::PI;

use super::{Bounds2, Bounds3, Curve2, Frame, Point2, Point3, Tolerance, Vector2, Vector3};

/// An unbounded surface with a signed distance, which grows along its normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Surface {
    Plane(Plane),
    Turned(Turned),
}

/// The points `p` with `normal . p = offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub normal: Vector3,
    pub offset: f64,
}

/// A cylinder, cone, sphere or torus. Its normal points out of the tube or the ball.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Turned {
    pub axis: Axis,
    pub profile: Profile,
}

/// The line along `frame.towards` that `frame` projects onto `center`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axis {
    pub frame: Frame,
    pub center: Point2,
}

/// A curve in the half plane where x is the distance from an axis and y the height along it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Profile {
    /// The distance from the axis is `radius + slope * height`: a cylinder or a cone.
    Straight { radius: f64, slope: f64 },
    /// A sphere if the centre is on the axis, else a torus. For a barrel it is beyond the axis.
    Round { center: Point2, radius: f64 },
}

impl Surface {
    pub fn distance(&self, point: Point3) -> f64 {
        match self {
            Self::Plane(plane) => plane.distance(point),
            Self::Turned(Turned { axis, profile }) => profile.distance(axis.unroll(point)),
        }
    }

    /// The unit normal at the nearest point of the surface.
    pub fn normal(&self, point: Point3) -> Vector3 {
        match self {
            Self::Plane(plane) => plane.normal,
            Self::Turned(Turned { axis, profile }) => {
                axis.roll(profile.normal(axis.unroll(point)), axis.outwards(point))
            }
        }
    }

    #[must_use]
    pub fn moved(&self, shift: Vector3) -> Self {
        let Turned { axis, profile } = match *self {
            Self::Plane(plane) => {
                return Self::Plane(Plane {
                    offset: plane.offset + plane.normal.dot(&shift),
                    ..plane
                });
            }
            Self::Turned(turned) => turned,
        };
        let rise = shift.dot(&axis.direction());
        let profile = match profile {
            Profile::Straight { radius, slope } => {
                Profile::Straight { radius: radius - slope * rise, slope }
            }
            Profile::Round { center, radius } => {
                Profile::Round { center: center + Vector2::y() * rise, radius }
            }
        };
        Self::Turned(Turned {
            axis: Axis { center: axis.center + axis.frame.flatten(shift), ..axis },
            profile,
        })
    }

    /// The nearest point of the surface.
    pub fn foot(&self, point: Point3) -> Point3 {
        point - self.normal(point) * self.distance(point)
    }

    /// The radius of the tightest bend near a point.
    pub fn radius(&self, point: Point3) -> f64 {
        let Self::Turned(Turned { axis, profile }) = self else { return f64::INFINITY };
        let at = axis.unroll(point);
        match *profile {
            Profile::Round { center, radius } if center.x == 0.0 => radius,
            Profile::Round { radius, .. } => radius.min(at.x / profile.normal(at).x.abs()),
            Profile::Straight { .. } => at.x / profile.normal(at).x,
        }
    }

    /// The angle by which the normal near a point is in doubt.
    pub fn angular_tolerance(&self, point: Point3, tolerance: f64) -> f64 {
        let angle = Tolerance(tolerance).angle_at(self.radius(point));
        if matches!(self, Self::Plane(_)) { angle } else { angle.max(Tolerance::SLIGHT_KINK) }
    }

    /// `"plane"`, `"cylinder"`, `"cone"`, `"sphere"` or `"torus"`.
    pub fn name(&self) -> &'static str {
        let Self::Turned(turned) = self else { return "plane" };
        match turned.profile {
            Profile::Straight { slope: 0.0, .. } => "cylinder",
            Profile::Straight { .. } => "cone",
            Profile::Round { center, .. } if center.x == 0.0 => "sphere",
            Profile::Round { .. } => "torus",
        }
    }
}

impl Plane {
    pub fn through(point: Point3, normal: Vector3) -> Self {
        let normal = normal.normalize();
        Self { normal, offset: normal.dot(&point.coords) }
    }

    pub fn distance(&self, point: Point3) -> f64 {
        self.normal.dot(&point.coords) - self.offset
    }

    /// A box round all of the plane that is in `bounds`.
    pub fn bounds_within(&self, bounds: &Bounds3) -> Bounds3 {
        let (mut within, axis) = (*bounds, self.normal.iamax());
        if self.normal[axis].abs() == 1.0 {
            within.min[axis] = self.offset * self.normal[axis];
            within.max[axis] = within.min[axis];
        }
        within.common(bounds)
    }
}

impl Axis {
    /// Of the two senses along a line the same one is always taken, so that axes compare.
    pub fn through(point: Point3, direction: Vector3) -> Self {
        let leading =
            direction.iter().find(|x| x.abs() > Tolerance::ROUNDING).map_or(1.0, |x| x.signum());
        let frame = Frame::facing(direction * leading);
        Self { frame, center: frame.project(point) }
    }

    pub fn direction(&self) -> Vector3 {
        self.frame.towards
    }

    pub fn at(&self, height: f64) -> Point3 {
        self.frame.lift(self.center, height)
    }

    /// The way from the axis to a point, as seen along the axis.
    pub fn reach(&self, point: Point3) -> Vector2 {
        self.frame.project(point) - self.center
    }

    pub fn outwards(&self, point: Point3) -> Vector2 {
        self.reach(point).try_normalize(Tolerance::ROUNDING).unwrap_or_else(Vector2::zeros)
    }

    /// A point's distance from the axis and height along it.
    pub fn unroll(&self, point: Point3) -> Point2 {
        Point2::new(self.reach(point).norm(), self.frame.height(point))
    }

    /// A vector of the profile's half plane, when that is turned to face `outwards`.
    pub fn roll(&self, vector: Vector2, outwards: Vector2) -> Vector3 {
        self.frame.raise(outwards * vector.x) + self.frame.towards * vector.y
    }

    pub fn is_parallel(&self, direction: Vector3) -> bool {
        Tolerance::is_parallel(self.direction(), direction)
    }

    /// The part of the half plane that a box can reach.
    pub fn window(&self, bounds: &Bounds3) -> Bounds2 {
        let mut window = Bounds2::of(bounds.corners().map(|corner| self.unroll(corner)));
        window.min.x = 0.0;
        window
    }
}

impl Profile {
    pub fn distance(&self, point: Point2) -> f64 {
        match *self {
            Self::Straight { radius, slope } => {
                (point.x - radius - slope * point.y) / (1.0 + slope * slope).sqrt()
            }
            Self::Round { center, radius } => (point - center).norm() - radius,
        }
    }

    pub fn normal(&self, point: Point2) -> Vector2 {
        match *self {
            Self::Straight { slope, .. } => Vector2::new(1.0, -slope).normalize(),
            Self::Round { center, .. } => {
                (point - center).try_normalize(0.0).unwrap_or_else(Vector2::x)
            }
        }
    }

    /// The profile as a curve: a straight one cut to the window, a round one cut at the axis.
    pub fn curve(&self, window: &Bounds2) -> Option<Curve2> {
        match *self {
            Self::Straight { radius, slope } => {
                let (origin, way) = (Point2::new(radius, 0.0), Vector2::new(slope, 1.0));
                let [from, to] = window.span(origin, way)?.map(|t| origin + way * t);
                Some(Curve2::Line { from, to })
            }
            Self::Round { center, radius } => {
                let half = if center.x >= radius { PI } else { (-center.x / radius).acos() };
                (half > 0.0).then_some(Curve2::Arc {
                    center,
                    radius,
                    start: -half,
                    sweep: 2.0 * half,
                })
            }
        }
    }
}

impl Turned {
    pub fn cylinder(axis: Axis, radius: f64) -> Self {
        Self { axis, profile: Profile::Straight { radius, slope: 0.0 } }
    }

    /// Every axis of a sphere is as good as another, and z is the one that is used.
    pub fn sphere(center: Point3, radius: f64) -> Self {
        let profile = Profile::Round { center: Point2::new(0.0, center.z), radius };
        Self { axis: Axis::through(center, Vector3::z()), profile }
    }

    /// The radius, if this is a cylinder.
    pub fn as_cylinder(&self) -> Option<f64> {
        match self.profile {
            Profile::Straight { radius, slope: 0.0 } => Some(radius),
            _ => None,
        }
    }

    /// The centre and radius, if this is a sphere.
    pub fn as_sphere(&self) -> Option<(Point3, f64)> {
        match self.profile {
            Profile::Round { center, radius } if center.x == 0.0 => {
                Some((self.axis.at(center.y), radius))
            }
            _ => None,
        }
    }
}
