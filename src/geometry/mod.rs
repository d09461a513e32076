//! Curves, surfaces and where they meet.
//!
//! Lengths are millimetres and angles are radians. Whatever asks "is this on that?" takes the one
//! `tolerance` of the drawing at hand: the distance below which two points are the same point.
//! [`Tolerance`] holds all that is derived from it.

mod booleans;
mod bounds;
mod curve2;
mod curve3;
pub(crate) mod figure;
mod frame;
mod meet;
mod meridians;
mod patch;
mod piercing;
mod pool;
mod roots;
mod surface;
mod tolerance;
mod tracing;

pub(crate) use booleans::{Polyhedron, trimmed};
pub(crate) use bounds::{Bounds2, Bounds3, BoxIndex};
pub use curve2::Curve2;
pub(crate) use curve2::{FINE_STEP, angle_of, heading, passes_right_of};
pub(crate) use curve3::Curve3;
pub(crate) use frame::Frame;
pub(crate) use meet::meet;
pub(crate) use patch::{Patch, QUARTERS, outlines, seams};
pub(crate) use pool::PointPool;
pub(crate) use roots::{crossing, roots};
pub(crate) use surface::{Axis, Plane, Profile, Surface, Turned};
pub(crate) use tolerance::{Tolerance, finest_tolerance};

/// A point of a sheet or a view.
pub type Point2 = nalgebra::Point2<f64>;
/// A point in space: x to the right in the front view, y away from its viewer, z up.
pub type Point3 = nalgebra::Point3<f64>;
/// A direction or a move in a plane.
pub type Vector2 = nalgebra::Vector2<f64>;
/// A direction or a move in space.
pub type Vector3 = nalgebra::Vector3<f64>;

/// The value a fraction `t` of the way from `from` to `to`.
pub(crate) fn lerp(from: f64, to: f64, t: f64) -> f64 {
    from + (to - from) * t
}

/// `count + 1` even steps from 0 to 1.
pub(crate) fn fractions(count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=count).map(move |step| step as f64 / count as f64)
}

/// Where along a curve to take the one point that speaks for it. Drawings are symmetric, so the
/// very middle is where other lines tend to cross.
pub(crate) const OFF_MIDDLE: f64 = 0.463_647_609;

/// A unit direction that no drawn line or face is likely to run along, for casting rays.
pub(crate) const ASKEW: [f64; 3] = [0.291_372, 0.573_917, 0.765_324_529_024_779];
