//! For a drawing with no solid: the fewest lines to add, remove or restyle so that one fits.
//!
//! Masuda and Numao find the solids for which one view is right, and read the surplus lines off
//! them. Here any few strokes of any views may be wrong, and edges may come from just two views.

mod edit;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use self::edit::{Action, Edit};
use crate::drawing::Drawing;
use crate::interpret::{MOST_SWITCHES, Options, Relaxed, Solutions, solve};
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

/// Edits that are yet to be checked.
struct Proposal {
    edits: Vec<Edit>,
    /// A line that is moved counts once.
    changes: usize,
    faces: usize,
    length: f64,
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
    let (drawing, options) =
        (solutions.drawing(), Options { allow_kisses: false, ..solutions.options });
    let relax = |may_lack: &(dyn Fn(usize) -> bool + Sync)| {
        Relaxed::new(drawing, may_lack, &options, budget)
    };
    // Letting one view at a time lack lines keeps the candidates few.
    let lacking_one = (0..3)
        .into_par_iter()
        .map(|view| search(relax(&|other| other == view)?, drawing, limit, budget));
    let mut proposals: Vec<Proposal> =
        lacking_one.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    if proposals.iter().all(|proposal| proposal.changes > 1) {
        proposals.extend(search(relax(&|_| true)?, drawing, limit, budget)?);
    }
    proposals.sort_by(|a, b| {
        (a.changes, a.faces).cmp(&(b.changes, b.faces)).then(a.length.total_cmp(&b.length))
    });

    budget.begin("Checking the repairs")?;
    let mut repairs: Vec<Repair> = Vec::new();
    for Proposal { edits, .. } in proposals {
        let is_known = |known: &Repair| {
            let has = |edit: &Edit| {
                known.edits.iter().any(|other| other.is_like(edit, drawing.tolerance))
            };
            known.edits.len() == edits.len() && edits.iter().all(has)
        };
        if repairs.len() < limit && !repairs.iter().any(is_known) {
            let repaired = edit::edited(drawing, &edits);
            let solid = solve(&repaired, &options, budget)?.solid(&1.into());
            repairs.extend(solid.ok().map(|solid| Repair { edits, drawing: repaired, solid }));
        }
    }
    Ok(repairs)
}

/// With ever more strokes disregarded, until there are enough or it is one more than was needed.
fn search(
    mut relaxed: Relaxed,
    drawing: &Drawing,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Proposal>, Exhausted> {
    budget.begin("Looking for the wrong lines")?;
    let mut proposals = Vec::new();
    for size in 1..=MOST_SWITCHES {
        let had_some = !proposals.is_empty();
        proposals
            .extend(relaxed.solids(size)?.iter().filter_map(|solid| Proposal::new(solid, drawing)));
        if had_some || (size > 1 && proposals.len() >= limit) {
            break;
        }
    }
    Ok(proposals)
}

impl Proposal {
    fn new(solid: &Solid, drawing: &Drawing) -> Option<Self> {
        let edits = Edit::all_for(solid, drawing);
        let moves = edits
            .iter()
            .filter(|edit| edits.iter().any(|other| edit.moves_to(other, drawing)))
            .count();
        let length = edits.iter().map(|edit| edit.stroke.curve.length()).sum();
        (!edits.is_empty()).then(|| Self {
            changes: edits.len() - moves,
            faces: solid.face_count(),
            length,
            edits,
        })
    }
}
