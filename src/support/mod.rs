//! What every engine shares: budgets, errors about files, safe writing, typed indices,
//! disjoint sets, sorting and the words of a sentence.

mod budget;
mod error;
mod files;
mod ids;
mod partition;
mod sort;
mod words;

pub use budget::{Budget, Exhausted};
pub use error::{FileError, Place};
pub(crate) use files::{
    has_ending, keep, protect_inputs, read_limited, spreadsheet_text, write_atomically,
};
pub(crate) use ids::{Arena, id};
pub(crate) use partition::Partition;
pub(crate) use sort::Sort;
pub(crate) use words::{MOST_LISTED, capitalised, counted, listed, number};
