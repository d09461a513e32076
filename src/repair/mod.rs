//! For a drawing with no solid: the fewest lines to add, remove or restyle so that one fits.
//!
//! Masuda and Numao find the solids for which one view is right, and read the surplus lines off
//! them. Here any strokes of any views may be wrong, and edges may come from just two views. The
//! nearest solid gives one more repair, however much is wrong.

mod edit;
pub(crate) mod naming;
mod search;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::time::Duration;

pub use self::edit::{Action, Edit};
use self::search::{Proposal, Search};
use crate::drawing::{Amended, Amendment, Drawing, Layout, MAX_MEGABYTES, Reading, Sheet};
use crate::interpret::{Options, Solutions, solve};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted, FileError, read_limited, write_atomically};

/// Edits after which a solid fits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// What to change.
    pub edits: Vec<Edit>,
    /// The drawing with those changes made.
    pub drawing: Drawing,
    /// A solid that fits that drawing: the simplest, or else the nearest to the faulty one.
    pub solid: Solid,
}

/// If time is limited, the search among the candidates gets at least this long.
const LEAST_SEARCH_TIME: Duration = Duration::from_secs(4);
/// For a drawing that was slow to solve, it gets this many times as long as that took.
const SEARCH_TIME_PER_SOLVE: f64 = 40.0;
/// It never takes more than this share of the time. The rest is for the nearest solid and the
/// checks.
const SEARCH_SHARE: f64 = 0.5;
/// Carving takes longer than the search, and seldom betters a repair of this many changes.
const FEW_CHANGES: usize = 3;

/// Up to `limit` repairs, likeliest first: the fewest edits, then the simplest solid. Each solid
/// has been checked against its repaired drawing. A drawing that has a solid needs none.
///
/// # Errors
/// If the job is cancelled, or the budget runs out before any repair is found.
pub fn diagnose(
    solutions: &Solutions,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Repair>, Exhausted> {
    if solutions.count() != 0 {
        return Ok(Vec::new());
    }
    let (drawing, options) = (solutions.drawing(), solutions.options);
    let share = search_budget(solutions, budget);
    let mut search = Search { drawing, limit, budget: &share, proposals: Vec::new() };
    // Where the rules were never written, the views show too little to give the candidates.
    let has_rules = !solutions.formula.sightlines.is_empty();
    let mut stopped = has_rules.then(|| search.in_rounds(options).err()).flatten();
    if search.fewest_changes() > FEW_CHANGES {
        // A faceted solid is of no use here: its repair would redraw every arc as lines.
        let offered = solutions.nearest(budget).and_then(|nearest| {
            nearest.filter(|it| !it.is_faceted).map_or(Ok(()), |it| search.offer(&it.solid, budget))
        });
        stopped = offered.err().or(stopped);
    }

    _ = budget.begin("Checking the repairs");
    let mut repairs = Vec::new();
    for proposal in search.likeliest_first() {
        if repairs.len() == limit {
            break;
        }
        match Repair::checked(proposal, drawing, options, budget) {
            Ok(repair) => repairs.extend(repair),
            Err(why) => stopped = Some(why),
        }
    }
    match stopped {
        Some(Exhausted::Cancelled) => Err(Exhausted::Cancelled),
        Some(limit) if repairs.is_empty() => Err(budget.check().err().unwrap_or(limit)),
        _ => Ok(repairs),
    }
}

/// The part of a budget that the search among the candidates may use.
fn search_budget(solutions: &Solutions, budget: &Budget) -> Budget {
    let time = LEAST_SEARCH_TIME.max(solutions.time().mul_f64(SEARCH_TIME_PER_SOLVE));
    match budget.time() {
        Some(_) => budget.share(SEARCH_SHARE).for_at_most(time),
        None => budget.clone(),
    }
}

impl Repair {
    /// Writes the user's own sheet with these edits made, as DXF, SVG or PDF. `reading` is the one
    /// that was diagnosed.
    ///
    /// A DXF from a DXF or a DWG file keeps its layers, blocks and dimensions wherever it can. Any
    /// other is drawn anew at true size, with its frame, lettering and other lines.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, sheet: &Sheet, reading: &Reading, file: &Path) -> Result<(), FileError> {
        let original = read_limited(&sheet.file, MAX_MEGABYTES).unwrap_or_default();
        write_atomically(file, &self.made_in(sheet, reading, &original, file)?.bytes)
    }

    /// The repaired sheet in the format of `file`. `original` is the bytes of the sheet's own file.
    /// A drawing that came as one file a view has no sheet to amend, so it is laid out afresh.
    pub(crate) fn made_in(
        &self,
        sheet: &Sheet,
        reading: &Reading,
        original: &[u8],
        file: &Path,
    ) -> Result<Amended, FileError> {
        if !sheet.panels.is_empty() {
            return Ok(Amended {
                bytes: Layout::of(&self.drawing).page.to_bytes(file)?,
                #[cfg(feature = "window")]
                is_own_file: false,
            });
        }
        let but = |action: Action| self.edits.iter().filter(move |edit| edit.action != action);
        let gone: Vec<_> =
            but(Action::Add).map(|edit| (edit.view, edit.stroke.curve.clone())).collect();
        let come: Vec<_> =
            but(Action::Remove).map(|edit| (edit.view, edit.stroke.clone())).collect();
        Amendment::new(sheet, reading, &gone, &come).written(sheet, reading, original, file)
    }

    /// `None` if no solid turns out to fit the drawing with the edits made.
    fn checked(
        Proposal { mut edits, solid, .. }: Proposal,
        drawing: &Drawing,
        options: Options,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let repaired = edit::edited(drawing, &edits);
        let options = Options { allow_tangent_contact: false, ..options };
        let solid = match solid {
            Some(solid) => solid.first_mismatch(&repaired).is_none().then_some(solid),
            None => solve(&repaired, &options, budget)?.solid(&1.into()).ok(),
        };
        Ok(solid.map(|solid| {
            edits.iter_mut().for_each(|edit| edit.name_its_subject(&solid, drawing));
            Self { edits, drawing: repaired, solid }
        }))
    }
}
