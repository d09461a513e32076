//! Finds every solid that fits an orthographic drawing.
//!
//! A file is opened as a [`Sheet`], and [`solve_sheet`] gives its [`Solutions`]:
//!
//! ```
//! use trivue::{Budget, Format, Options, Settings, Sheet, Source, solve_sheet};
//!
//! let sheet = Sheet::open(&Source::Sheet("samples/octahedron.dxf".into()))?;
//! let (reading, solutions) =
//!     solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default())?;
//! assert_eq!(reading.views.len(), 3);
//! assert_eq!(solutions.count(), 13);
//!
//! // Solids are numbered from 1, likeliest first, and made on demand.
//! let octahedron = solutions.solid(&1.into())?;
//! assert_eq!(octahedron.face_count(), 8);
//! # let folder = tempfile::tempdir()?;
//! octahedron.export(&folder.path().join("octahedron.step"), Format::Step, None)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For the other questions:
//!
//! | To | Use |
//! |---|---|
//! | find what to add to a drawing that has several solids | [`clarify()`] |
//! | find the wrong lines of a drawing that has none | [`diagnose`] |
//! | get the features that build a solid | [`History::of`] |
//! | check the dimensions of a sketch | [`Sketch::analyse`] |
//! | prove two modelling programs equal | [`Program`] and [`Proof`] |
//! | make exercises and mark drawings | [`Exercise`] and [`Marker`] |
//!
//! Every long job takes a [`Budget`].

#[cfg(feature = "window")]
mod app;
mod clarify;
mod cli;
mod drawing;
mod geometry;
mod history;
mod interpret;
mod program;
mod repair;
mod sketch;
mod solid;
mod support;
mod teach;

pub use clarify::{
    AddedView, Ambiguity, AnswerError, Clarification, ClarifyError, CriticalSets, Element, Fact,
    Kinds, Narrowing, Question, Way, ambiguities, clarify, critical_sets,
};
pub use cli::run;
pub use drawing::{Drawing, HiddenLines, Projection, Side, Stroke, Style, View};
pub use drawing::{Note, Reading, Role, Settings, Sheet, Source, Unit, ViewBox, ViewName};
pub use geometry::{Curve2, Point2, Point3, Vector2, Vector3};
pub use history::{Feature, History, HistoryError, LeftFace, Parameter, Script};
pub use interpret::{
    Caveat, Count, Guess, Nearest, Options, Reason, SolidError, Solutions, SolveError, Statistics,
    Unexplained, solve, solve_sheet,
};
pub use program::{Program, ProgramError, Proof, ProofLevel, ProofVerdict};
pub use repair::{Action, Edit, Repair, diagnose};
pub use sketch::{DrawingAnalysis, Sketch, SketchAnalysis};
pub use solid::{Fineness, Format, Mesh, Solid};
pub use support::{Budget, Exhausted, FileError, Place};
pub use teach::{Cut, Exercise, ExerciseKind, Facets, Level, Marker, Marks};
