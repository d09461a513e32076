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
mod glass;
mod judge;
mod lessons;
mod marked_sheet;
mod marking;
mod parts;
#[cfg(test)]
mod problem_tests;
mod problems;
#[cfg(test)]
mod round_trips;
mod score;
#[cfg(test)]
mod tests;
mod walk;
mod worksheet;

pub(crate) use aids::Aids;
pub(crate) use board::{Board, SIDES, on_sheet};
pub(crate) use class::{Reference, Submission};
pub use cuts::Cut;
pub use exercise::{Exercise, ExerciseKind};
pub use facets::Facets;
pub(crate) use faults::Fault;
pub(crate) use glass::GlassBox;
pub(crate) use judge::{Hint, Judgement};
pub(crate) use lessons::LessonStep;
pub use marking::{Marker, Marks};
pub use parts::Level;
pub(crate) use parts::{octahedron, part};
pub(crate) use score::{Move, Record};
pub(crate) use walk::{Step, Walkthrough, short_count};
pub(crate) use worksheet::{Worksheet, key_file, page_files};
