//! Teaching: exercises, marking, and sheets for a class.
//!
//! `parts` carves a random part, `generate` and `problems` make an `exercise` of it, and `board`
//! lays that out. In the window, `judge` marks an answer and `lessons` works one through; on paper,
//! `worksheet` prints it. `marking` and `class` mark drawings that were made elsewhere. `facets`
//! draws a model from an STL or OBJ file.

mod aids;
mod auxiliary;
mod board;
mod class;
mod cuts;
mod exercise;
mod facets;
mod faults;
mod generate;
#[cfg(feature = "window")]
mod glass;
#[cfg(feature = "window")]
mod judge;
#[cfg(feature = "window")]
mod lessons;
mod marked_sheet;
mod marking;
mod parts;
#[cfg(test)]
#[cfg(feature = "window")]
mod problem_tests;
mod problems;
#[cfg(test)]
mod round_trips;
#[cfg(feature = "window")]
mod score;
#[cfg(test)]
#[cfg(feature = "window")]
mod tests;
#[cfg(feature = "window")]
mod walk;
mod worksheet;

pub(crate) use aids::Aids;
pub(crate) use board::{Board, SIDES, on_sheet};
pub(crate) use class::{Reference, Submission};
pub use cuts::Cut;
pub use exercise::{Exercise, ExerciseKind};
pub use facets::Facets;
pub(crate) use faults::Fault;

pub use marking::{Marker, Marks};
pub use parts::Level;
pub(crate) use worksheet::{Worksheet, key_file};
#[cfg(feature = "window")]
pub(crate) use {
    glass::GlassBox,
    judge::{Hint, Judgement},
    lessons::LessonStep,
    parts::{octahedron, part},
    score::{Move, Record},
    walk::{MethodStep, Walkthrough, short_count},
    worksheet::page_files,
};
