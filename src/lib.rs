//! Finds every solid that fits an orthographic drawing.

// Some of the engine's helpers serve the window alone.
#![cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]

#[cfg(feature = "window")]
mod app;
mod cli;
mod drawing;
mod geometry;
mod interpret;
mod program;
mod repair;
mod sketch;
mod solid;
mod support;
mod teach;

pub use cli::run;
pub use drawing::{Drawing, HiddenLines, Projection, Side, Stroke, Style, View};
pub use drawing::{Note, Reading, Role, Settings, Sheet, Source, Unit, ViewBox, ViewName};
pub use geometry::{Curve2, Point2, Point3, Vector2, Vector3};
pub use interpret::{
    Caveat, Count, Options, Reason, SolidError, Solutions, SolveError, Statistics, Unexplained,
    solve, solve_sheet,
};
pub use program::{Program, ProgramError, Proof, ProofLevel, ProofVerdict};
pub use repair::{Action, Edit, Repair, diagnose};
pub use sketch::{DrawingAnalysis, Sketch, SketchAnalysis};
pub use solid::{Fineness, Format, Mesh, Solid};
pub use support::{Budget, Exhausted, FileError, Place};
pub use teach::{Exercise, ExerciseKind, Facets, Level, Marker, Marks};
