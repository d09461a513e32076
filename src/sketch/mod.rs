//! Whether dimensions fix a shape: too few, too many, in conflict, or badly placed.
//!
//! Two ranks of the Jacobian tell a redundant dimension from an unlucky position: the one in
//! general position and the one where the sketch is solved.
//!
//! `files` reads a sketch into the `model`, and `drafting` draws one by hand. The `solver` makes
//! equations of it, with the sparse `algebra`. `framework` has the theory of bars and joints.
//! `analysis` runs the steps in order, and `report` says what they found. `drawn` asks the same of
//! a dimensioned drawing, and `figure` lays out dimensions for the eye.

mod algebra;
mod analysis;
#[cfg(feature = "window")]
mod drafting;
mod drawn;
#[cfg(feature = "window")]
mod figure;
mod files;
mod framework;
mod model;
mod placement;
mod report;
mod solver;
#[cfg(test)]
mod tests;

pub use analysis::SketchAnalysis;
pub use drawn::DrawingAnalysis;
pub use model::Sketch;
pub(crate) use report::Report;
#[cfg(feature = "window")]
pub(crate) use {
    analysis::fix::Fix,
    analysis::general::Method,
    analysis::sensitivity::{NEARLY_SPECIAL, Sensitivity, TRIAL_ERROR},
    drawn::Remark,
    figure::{DimensionGraphics, Projected},
    framework::{Factor, MOST_NESTED_POINTS, Node, Structure},
    model::edit::Item,
    model::{CircleId, Constraint, ConstraintId, Kind, PointId, Quantity},
    report::findings::{Finding, Topic},
};
