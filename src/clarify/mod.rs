//! What must be added to an ambiguous drawing so that only the picked solid fits (TOVIN, 4.2).
//!
//! [`ambiguity`] lists the places at which the solids differ, and [`narrowing`] helps the user to
//! pick one solid. [`critical`] finds the fewest edges and faces that set it apart, and [`wording`]
//! tells them without coordinates. [`viewpoints`] lists the views that could show them, [`proof`]
//! finds the fewest of those that leave no rival, and [`sheet`] draws the result.

mod ambiguity;
#[cfg(test)]
#[cfg(feature = "window")]
mod ambiguity_tests;
mod critical;
mod element;
mod families;
mod feature;
mod narrowing;
mod paths;
mod proof;
mod sheet;
mod sight;
#[cfg(test)]
mod tests;
#[cfg(feature = "window")]
mod vantage;
mod viewpoints;
mod wording;

pub use ambiguity::{Ambiguity, Way, ambiguities};
pub use critical::{CriticalSets, critical_sets};

pub use element::{Element, Fact, Kinds};
pub use narrowing::{AnswerError, Narrowing, Question};
pub(crate) use sheet::{comparison_page, comparisons, save_settled};

pub use viewpoints::AddedView;
pub(crate) use wording::{Distinction, distinctions};
#[cfg(feature = "window")]
pub(crate) use {element::ElementId, sheet::Comparison, vantage::vantage};

use crate::drawing::Drawing;
use crate::interpret::{Assignment, Caveat, Count, Diagram, SolidError, Solutions, solve};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};
use proof::Prover;
use viewpoints::Viewpoint;

/// What sets a picked solid apart, and the views that show it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clarification {
    /// The smallest sets of edges and faces that are true of it alone.
    pub critical: CriticalSets,
    /// The fewest views to add. Sections are among them only where plain views cannot do it.
    pub views: Vec<AddedView>,
    /// Where `views` have no critical set in sight: the fewest sections that do as well, if any.
    pub sections: Vec<AddedView>,
    /// How many solids fit once `views` are added: 1, unless no views that were tried settle it.
    /// Where the sheet cannot bound the list, only the solids that were considered are counted.
    pub left: Count,
}

/// Why a drawing was not clarified.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ClarifyError {
    /// The picked solid is not to be had.
    #[error(transparent)]
    Solid(#[from] SolidError),
    /// The budget ran out, now or before all solids were found.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

/// One solid among its rivals.
struct Picked<'a> {
    solutions: &'a Solutions,
    diagram: &'a Diagram,
    assignment: Assignment,
    solid: Solid,
}

/// Finds what to add to a drawing so that only the solid of this number fits.
///
/// # Errors
/// If there is no such solid, or the budget runs out.
pub fn clarify(
    solutions: &Solutions,
    number: &Count,
    budget: &Budget,
) -> Result<Clarification, ClarifyError> {
    let picked = Picked::new(solutions, number)?;
    let critical = CriticalSets::of(&picked, Kinds::Both, budget)?;
    let lacks_a_view = solutions.caveats().contains(&Caveat::TwoViews);
    if solutions.count() == 1 && !lacks_a_view {
        let (views, sections) = (Vec::new(), Vec::new());
        return Ok(Clarification { critical, views, sections, left: 1.into() });
    }
    budget.begin("Looking for the view to add")?;
    let plain = viewpoints::directions(&picked, &critical, budget)?;
    let cuts = viewpoints::sections(&picked);
    let mut prover = Prover::new(&picked, budget);
    let settling = match prover.fewest(&plain)? {
        None => prover.fewest(&[&plain[..], &cuts].concat())?,
        found => found,
    };
    let is_proved = settling.is_some() && solutions.caveats().is_empty();
    let mut chosen = settling.map_or_else(|| prover.helpful(&[&plain[..], &cuts].concat()), Ok)?;

    // Two views may have solids that were never found. Only a view along the third axis rules
    // those out.
    if lacks_a_view && !chosen.iter().any(|one| one.is_along_undrawn_axis(&picked)) {
        let third = plain.iter().filter(|one| one.is_along_undrawn_axis(&picked)).take(1);
        chosen = third.cloned().chain(chosen).collect();
    }

    let is_buried = chosen.iter().all(|one| one.cut.is_none() && one.in_sight.is_none());
    budget.begin("Looking for a section")?;
    let sections = if is_buried { prover.fewest(&cuts)?.unwrap_or_default() } else { Vec::new() };
    let draw = |viewpoints: &[Viewpoint]| viewpoints.iter().map(|one| one.draw(&picked)).collect();
    let (views, sections): (Vec<_>, _) = (draw(&chosen), draw(&sections));
    // Where the first list could be incomplete, a new view can bring new candidates with it.
    let left = match (is_proved, solutions.is_carved()) {
        (true, _) => 1.into(),
        (_, true) => prover.count_left(&chosen)?,
        (_, false) => count_anew(solutions, &views, budget)?,
    };
    Ok(Clarification { critical, views, sections, left })
}

impl Drawing {
    /// The drawing with more views.
    #[must_use]
    pub fn with_added(&self, added: &[AddedView]) -> Self {
        let mut drawing = self.clone();
        drawing.views.extend(added.iter().map(|added| added.view.clone()));
        drawing
    }
}

fn count_anew(
    solutions: &Solutions,
    views: &[AddedView],
    budget: &Budget,
) -> Result<Count, Exhausted> {
    if solutions.is_carved() {
        return solutions
            .count_with(views.iter().map(|added| added.view.clone()).collect(), budget);
    }
    let anew = solve(&solutions.drawing.with_added(views), &solutions.options, budget)?;
    anew.stopped().map_or_else(|| Ok(anew.count()), Err)
}

impl<'a> Picked<'a> {
    fn new(solutions: &'a Solutions, number: &Count) -> Result<Self, ClarifyError> {
        // Nothing can be proved against rivals that were never found.
        if let Some(limit) = solutions.stopped() {
            return Err(limit.into());
        }
        let missing =
            || SolidError::NoSuchNumber { number: number.clone(), count: solutions.count() };
        let (diagram, assignment) =
            solutions.diagram().zip(solutions.assignment(number)).ok_or_else(missing)?;
        Ok(Self { solutions, diagram, assignment, solid: solutions.solid(number)? })
    }
}
