//! From views to all the solids that fit them.
//!
//! The steps are [`candidates`], [`cells`], [`rules`], [`reduce`], [`compile`] and [`ranking`].

mod candidates;
pub(crate) mod capacity;
mod carving;
mod caveat;
mod cells;
mod compile;
mod count;
mod diagram;
mod exchange;
mod lack;
mod logic;
mod mirrors;
mod model;
mod nearest;
#[cfg(feature = "window")]
mod pick;
mod premise;
mod preview;
mod ranking;
mod readings;
mod reduce;
mod relaxed;
mod rules;
mod short_lines;
mod sightlines;
mod slips;
mod soft;
mod solutions;
#[cfg(feature = "window")]
pub(crate) mod stages;
#[cfg(test)]
mod tests;
mod unexplained;

use std::time::Instant;

use serde::{Deserialize, Serialize};

pub use caveat::Caveat;
pub use count::Count;
pub(crate) use lack::Lack;
pub use nearest::{Guess, Nearest};
#[cfg(feature = "window")]
pub(crate) use pick::Pick;
pub(crate) use readings::best_effort;
pub use readings::{SolveError, solve_sheet};
pub(crate) use relaxed::Relaxed;
pub use solutions::{SolidError, Solutions, Statistics};
pub use unexplained::{Reason, Unexplained};

use crate::drawing::Drawing;
use crate::support::{Budget, Exhausted};
use candidates::Overlays;
pub(crate) use cells::CellId;
pub(crate) use diagram::{Diagram, Layer, Term};
pub(crate) use logic::{Assignment, Clause, Literal, Sat};
pub(crate) use model::Model;
pub(crate) use ranking::Ranking;
use reduce::Reducer;
pub(crate) use rules::Formula;

/// What counts as a solid. By default it is one piece, with exactly two faces at each edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// A solid may touch itself along an edge.
    pub allow_edge_contact: bool,
    /// A solid may be in several pieces.
    pub allow_pieces: bool,
    /// Two surfaces may lie back to back along a line. Set only when nothing fits otherwise.
    #[serde(skip)]
    pub(crate) allow_tangent_contact: bool,
}

/// Finds every solid that fits a drawing.
///
/// # Errors
/// If the job is cancelled, or the budget runs out before any solid is found. If it runs out
/// later, the result holds the solids found so far and says that it [`stopped`](Solutions::stopped).
pub fn solve(
    drawing: &Drawing,
    options: &Options,
    budget: &Budget,
) -> Result<Solutions, Exhausted> {
    let started = Instant::now();
    let model = Model::build(&Overlays::of(drawing), budget)?;
    let mut options = *options;
    let (formula, diagram, stopped) = loop {
        budget.begin("Writing the rules")?;
        let mut formula = Formula::of(&model, drawing, &options, budget)?;
        let (diagram, stopped) = all_solids(&model, &mut formula, &options, budget)?;
        let can_touch = |edge| rules::tangent_contact(&model.complex, edge).is_some();
        if diagram.is_some()
            || options.allow_tangent_contact
            || !model.complex.wireframe.edges.ids().any(can_touch)
        {
            break (formula, diagram, stopped);
        }
        options.allow_tangent_contact = true;
    };
    let ranking = diagram.map(|diagram| rank(diagram, &model, drawing));
    let unexplained = if ranking.is_some() {
        Vec::new()
    } else {
        unexplained::unexplained(&model, drawing, &formula, budget)?
    };
    let time = started.elapsed();
    Ok(Solutions {
        formula,
        ranking,
        unexplained,
        stopped,
        time,
        ..Solutions::none(drawing, &options, model)
    })
}

/// The diagram of all solids, or of those found before the limit that comes with it.
fn all_solids(
    model: &Model,
    formula: &mut Formula,
    options: &Options,
    budget: &Budget,
) -> Result<(Option<Diagram>, Option<Exhausted>), Exhausted> {
    budget.begin("Settling what is forced")?;
    let mut reducer = Reducer::new(model, formula, !options.allow_pieces, budget);
    let all = reducer.reduce(formula).and_then(|aliases| {
        budget.begin("Counting the solids")?;
        // With nothing drawn, the rules allow only empty space, and that is no solid.
        let aliases = aliases.filter(|_| !model.complex.faces.is_empty());
        aliases.map(|aliases| compile::compile(model, formula, &aliases, budget)).transpose()
    });
    match all {
        Ok(diagram) => Ok((diagram, None)),
        Err(Exhausted::Cancelled) => Err(Exhausted::Cancelled),
        Err(limit) => Ok((Some(Diagram::of(&reducer.witnesses).ok_or(limit)?), Some(limit))),
    }
}

/// Of equally simple solids the fuller comes first, unless holes are to be taken to go through.
pub(crate) fn rank(diagram: Diagram, model: &Model, drawing: &Drawing) -> Ranking {
    let may_omit = drawing.views.iter().any(|view| drawing.may_omit(view));
    Ranking::new(diagram, |var| model.weight(var), !may_omit)
}
