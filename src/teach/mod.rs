//! Teaching: the steps of the method, exercises, marking, and sheets for a class.

mod board;
mod cuts;
mod exercise;
mod facets;
mod faults;
mod glass;
mod judge;
mod marked_sheet;
mod marking;
mod parts;
#[cfg(test)]
mod round_trips;
#[cfg(test)]
mod tests;
mod walk;
mod worksheet;

pub(crate) use board::{Board, SIDES, on_sheet};
pub use cuts::Cut;
pub use exercise::{Exercise, ExerciseKind};
pub use facets::Facets;
pub(crate) use faults::Fault;
pub(crate) use glass::GlassBox;
pub(crate) use judge::{Hint, Judgement};
pub(crate) use marking::csv;
pub use marking::{Marker, Marks};
pub use parts::Level;
pub(crate) use parts::{octahedron, part};
pub(crate) use walk::{Step, Walk, short};
pub(crate) use worksheet::{Worksheet, key_file, page_files};
