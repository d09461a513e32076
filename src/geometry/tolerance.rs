//! The tolerances that the engines share, each with its reason.
//!
//! A drawing has one length, below which two points are the same point. Functions pass it as
//! `tolerance: f64`, and wrap it in a [`Tolerance`] where errors add up. The constants have no
//! unit, and only keep rounding out. A threshold that serves one method alone, such as how far
//! apart two views may stand, is a named constant beside that method.

use super::Vector3;

/// The distance below which two points are the same point, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerance(pub f64);

impl Tolerance {
    /// The sine below which directions are parallel, and the cosine below which they are square.
    /// Across a whole part, that leaves them within its [`finest_tolerance`].
    pub const ANGLE: f64 = 1e-7;

    /// The angle below which two drawn curves are meant to run on from each other. A fitted spline
    /// may leave its true direction by a degree or two, and few corners are that slight.
    pub const DRAWN_SMOOTH: f64 = 0.05;

    /// The share of their size by which two figures differ when they are one figure, written twice.
    pub const REWRITTEN: f64 = 1e-6;

    /// An arc that comes within this angle of a whole turn is one, whose angles were rounded.
    pub const WHOLE_TURN: f64 = 1e-4;

    /// The sine below which two lines that a program wrote in one direction still read as parallel,
    /// after their file has rounded them.
    pub const DRAWN_PARALLEL: f64 = 1e-3;

    /// The same for short or shaky strokes, such as an arrow's shaft or a thread's line: a degree.
    pub const ROUGHLY_PARALLEL: f64 = 0.02;

    /// The share of a line's length, or of a figure's size, within which two points of a sheet are
    /// one. It serves before the drawing has a tolerance, and is about the width of a pen.
    pub const DRAWN_TOUCH: f64 = 1e-3;

    /// CAD programs take a round face to run smoothly into another at less than about half a
    /// degree, and draw no line there.
    pub const SLIGHT_KINK: f64 = 0.01;

    /// What rounding may leave of a number that should be zero, as a share of the numbers that it
    /// came from. A vector this short has no direction, and halving a range stops here.
    pub const ROUNDING: f64 = 1e-9;

    /// An iteration has converged when its steps along a curve are this small. That is well below
    /// [`Self::ROUNDING`], so that two searches for one place agree on it.
    pub const CONVERGED: f64 = 1e-11;

    /// The share of a curve over which its direction is measured: near the cube root of the
    /// machine's precision, where a central difference is best.
    pub const DIFFERENCE: f64 = 1e-5;

    /// How far apart two things may be when each is within the tolerance of the same place.
    pub fn mutual(self) -> f64 {
        2.0 * self.0
    }

    /// The same for two things that were each constructed from two others, such as a midline.
    pub fn constructed(self) -> f64 {
        4.0 * self.0
    }

    /// A length that no sum of errors reaches: a safe margin, or the least size of a feature.
    pub fn clear(self) -> f64 {
        10.0 * self.0
    }

    /// Curves that cross stay within the tolerance of each other for less than this, unless they
    /// cross at under about six degrees.
    pub fn crossing(self) -> f64 {
        20.0 * self.0
    }

    /// The angle by which the normal of a surface of this radius is in doubt. One that is off by
    /// the tolerance and should touch another can cross it at this angle, and at no more. At a
    /// cone's tip that would be any angle, so it is kept below six degrees.
    pub fn angle_at(self, radius: f64) -> f64 {
        Self::sound_angle((self.0 / radius).sqrt())
    }

    /// The far smaller angle by which that normal turns between points that stand for one place.
    pub fn angle_along(self, radius: f64) -> f64 {
        Self::sound_angle(self.constructed() / radius)
    }

    fn sound_angle(angle: f64) -> f64 {
        angle.clamp(10.0 * Self::ANGLE, 0.1)
    }

    /// Whether two unit vectors run along one line, either way.
    pub fn is_parallel(a: Vector3, b: Vector3) -> bool {
        a.cross(&b).norm() < Self::ANGLE
    }

    /// Whether two unit vectors are at right angles.
    pub fn is_square(a: Vector3, b: Vector3) -> bool {
        a.dot(&b).abs() < Self::ANGLE
    }

    /// Whether a unit vector runs along x, y or z.
    pub fn is_principal(direction: Vector3) -> bool {
        Self::is_parallel(direction, Vector3::ith(direction.iamax(), 1.0))
    }
}

/// The tightest tolerance that is safe for a part of this size. Points of tangency are found to
/// about 1e-8 of the size, and true lines of a gear can be 1e-5 of it apart.
pub(crate) fn finest_tolerance(size: f64) -> f64 {
    2e-7 * size
}
