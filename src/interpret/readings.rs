//! Chooses between the readings of a sheet by whether they have a solid.

use super::{Options, Solutions, solve};
use crate::drawing::{Reading, Settings, Sheet};
use crate::support::{Budget, Exhausted, FileError};

/// Why a sheet was not solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// No views were found on it.
    #[error(transparent)]
    File(#[from] FileError),
    /// The budget ran out.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

/// The likeliest reading that has a solid, and its solids. If none has, the likeliest of all.
///
/// # Errors
/// If the sheet has no views, or the budget runs out before any solid is found.
pub fn solve_sheet(
    sheet: &Sheet,
    settings: &Settings,
    options: &Options,
    budget: &Budget,
) -> Result<(Reading, Solutions), SolveError> {
    let mut likeliest = None;
    budget.begin("Reading the sheet")?;
    for reading in sheet.readings(settings)? {
        let solutions = solve(&reading.drawing, options, budget)?;
        if solutions.count() != 0 {
            return Ok((reading, solutions));
        }
        likeliest.get_or_insert((reading, solutions));
    }
    Ok(likeliest.ok_or_else(|| FileError::new(&sheet.file, "has no views"))?)
}
