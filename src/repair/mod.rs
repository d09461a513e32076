//! For a drawing with no solid: the fewest lines to add, remove or restyle so that one fits.
//!
//! Masuda and Numao find the solids for which one view is right, and read the surplus lines off
//! them. Here any few strokes of any views may be wrong, and edges may come from just two views.

mod edit;
mod naming;
mod search;
#[cfg(test)]
mod tests;

pub use self::edit::{Action, Edit};
use self::search::{Proposal, Search};
use crate::drawing::Drawing;
use crate::interpret::{Lack, Options, Solutions, solve};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// Edits after which a solid fits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// What to change.
    pub edits: Vec<Edit>,
    /// The drawing with those changes made.
    pub drawing: Drawing,
    /// The simplest solid of that drawing.
    pub solid: Solid,
}

/// Up to `limit` repairs, likeliest first: the fewest edits, then the simplest solid. Each has been
/// checked by solving the repaired drawing. A drawing that has a solid needs none.
///
/// # Errors
/// If the budget runs out.
pub fn diagnose(
    solutions: &Solutions,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Repair>, Exhausted> {
    if solutions.count() != 0 {
        return Ok(Vec::new());
    }
    let (drawing, options) = (solutions.drawing(), solutions.options);
    let mut search = Search { drawing, limit, budget, proposals: Vec::new() };
    // Letting one view at a time lack lines keeps the candidates few.
    let [lines, curves] = [Lack::Lines, Lack::Curves].map(|lack| [0, 1, 2].map(lack));
    for (lacks, allow_tangent_contact) in
        [(&lines[..], false), (&curves, false), (&[Lack::Anywhere], true)]
    {
        if search.fewest_changes() > 1 {
            search.run(lacks, &Options { allow_tangent_contact, ..options })?;
        }
    }
    let mut proposals = search.proposals;
    proposals.sort_by(|a, b| {
        (a.changes, a.faces).cmp(&(b.changes, b.faces)).then(a.length.total_cmp(&b.length))
    });

    budget.begin("Checking the repairs")?;
    let mut repairs: Vec<Repair> = Vec::new();
    for Proposal { mut edits, .. } in proposals {
        if repairs.len() < limit {
            let repaired = edit::edited(drawing, &edits);
            let options = Options { allow_tangent_contact: false, ..options };
            if let Ok(solid) = solve(&repaired, &options, budget)?.solid(&1.into()) {
                edits
                    .iter_mut()
                    .for_each(|edit| edit.subject = naming::subject(&solid, drawing, edit));
                repairs.push(Repair { edits, drawing: repaired, solid });
            }
        }
    }
    Ok(repairs)
}
