//! Whether dimensions fix a shape: too few, too many, in conflict, or badly placed.
//!
//! Two ranks of the Jacobian tell a redundant dimension from an unlucky position: the one in
//! general position and the one where the sketch is solved. `analysis` runs the steps in order.

mod algebra;
mod analysis;
mod conflict;
mod drafting;
mod drawn;
mod edit;
mod equation;
mod figure;
mod files;
mod findings;
mod framework;
mod general;
mod kind;
mod lifting;
mod model;
mod motion;
mod natural;
mod rank;
mod report;
mod sensitivity;
mod system;
#[cfg(test)]
mod tests;
mod translate;
mod words;

pub use analysis::SketchAnalysis;
pub use drawn::DrawingAnalysis;
pub(crate) use drawn::shown;
pub use model::Sketch;
pub(crate) use report::Report;
pub(crate) use words::{capitalised, counted, listed, number};
#[cfg(feature = "window")]
pub(crate) use {
    drawn::Remark,
    edit::{Fix, Item},
    figure::{Figure, Projected},
    findings::{Finding, Topic},
    framework::{Factor, MOST_NESTED_POINTS, Node, Structure},
    general::Method,
    kind::{Kind, Quantity},
    model::{CircleId, Constraint, ConstraintId, PointId},
    sensitivity::{NEARLY_SPECIAL, Sensitivity, TRIAL_ERROR},
};
