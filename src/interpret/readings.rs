//! Chooses between the readings of a sheet by whether they have a solid.

use super::{Options, Solutions, short_lines, solve};
use crate::drawing::{Projection, Reading, Role, Settings, Sheet, Side};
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
    let (reading, solutions) = best_reading(sheet, settings, options, budget)?;
    let hidden = match solutions.count() == 0 {
        true => short_lines::hidden(&reading, &solutions, budget)?,
        false => Vec::new(),
    };
    if hidden.is_empty() {
        return Ok((reading, solutions));
    }
    let mut settings = settings.clone();
    hidden.iter().for_each(|curve| settings.set_line_role(curve, Role::Hidden));
    let (mut amended, found) = best_reading(sheet, &settings, options, budget)?;
    let excuse =
        "Some lines too short for two dashes are taken as hidden: no solid has them in sight.";
    amended.assumed.push(excuse.into());
    Ok(if found.count() == 0 { (reading, solutions) } else { (amended, found) })
}

fn best_reading(
    sheet: &Sheet,
    settings: &Settings,
    options: &Options,
    budget: &Budget,
) -> Result<(Reading, Solutions), SolveError> {
    let (mut likeliest, mut withheld) = (None, None::<(Reading, Solutions)>);
    budget.begin("Reading the sheet")?;
    for reading in sheet.readings(settings)? {
        // A withheld solid still shows that the views were named rightly.
        if withheld.as_ref().is_some_and(|(first, _)| naming(first) != naming(&reading)) {
            continue;
        }
        let solutions = match solve(&reading.drawing, options, budget) {
            Err(_) if withheld.is_some() => break,
            outcome => outcome?,
        };
        match solutions.count() != 0 {
            true if is_sure(&reading, &solutions) => return Ok((reading, solutions)),
            true if reading.is_forced => continue,
            true => withheld.get_or_insert((reading, solutions)),
            false => likeliest.get_or_insert((reading, solutions)),
        };
    }
    Ok(withheld.or(likeliest).ok_or_else(|| FileError::new(&sheet.file, "has no views"))?)
}

fn naming(reading: &Reading) -> (Projection, Vec<Side>) {
    (reading.drawing.projection, reading.views.iter().map(|view| view.side).collect())
}

/// Where healing moved points, the rules may hold of a solid that then fails its check.
fn is_sure(reading: &Reading, solutions: &Solutions) -> bool {
    reading.healed.is_empty() || solutions.solid(&1.into()).is_ok()
}
