//! How sure a fit of an arc must be.

use crate::drawing::reading::choices::Arcs;

/// Short lines that turn by more than this at a joint make a corner: a 12-gon just does not.
pub const FACET_TURN: f64 = 0.55;

/// A cubic Bézier curve strays 0.00027 radii from the quarter circle that it stands for.
pub const BEZIER_ERROR: f64 = 3.5e-4;

/// Over less than this angle, many curves come as close as that to a circle.
pub const TELLING_SWEEP: f64 = 1.4;

/// An ellipse has two more numbers to fit than a circle, so over less than this angle even an exact
/// fit may be chance.
pub const LEAST_ELLIPSE: f64 = 0.7;

/// How sure a fit must be.
#[derive(Clone, Copy)]
pub struct Smoother {
    pub arcs: Arcs,
    pub size: f64,
    /// Within this, a point is on a curve for all that the file's digits can tell.
    pub exact: f64,
    /// A program that writes arcs as arcs has a reason for each spline.
    pub has_arcs: bool,
}

impl Smoother {
    /// How far a CAD program's spline is from the curve that it stands for.
    pub fn spline_slack(&self) -> f64 {
        0.02f64.clamp(3e-4 * self.size, 2e-3 * self.size)
    }
}
