//! From a plotted page, which is only ink, to a sheet such as a CAD file would give.
//!
//! Paths become lines and arcs (`tracing`), and shapes become letters (`lettering`). Arrowheads
//! lead to dimensions (`arrows`, `gauges`, `leaders`), whose numbers agree on a scale (`size`).
//! What they measure is drawn with the part's nib (`outlines`), and the thinner lines are told by how
//! they lie against it (`thin`). All lengths here are millimetres on paper.

mod annotations;
mod arrows;
mod blots;
mod dashes;
mod exploded;
mod frame;
mod gauges;
mod grid;
mod ink;
mod joints;
mod leaders;
mod lettering;
mod ordinates;
mod outlines;
mod refusals;
mod size;
#[cfg(test)]
mod tests;
mod thin;
mod traces;
mod tracing;

use std::collections::BTreeMap;
use std::sync::Arc;

use self::annotations::Annotations;
use self::arrows::Arrow;
pub(super) use self::ink::{Fill, Letter, Nib, Path, Piece, Plot, outlines_of, pieces_of};
use self::lettering::Phrase;
use self::traces::{Trace, Traces};
use super::{Hatch, Mark, Pattern, Pen, Plotted, Role, Sheet};
use crate::geometry::{Bounds2, Vector2};

impl Plot {
    /// The sheet, in the unit of its dimensions at the paper's size. `page` is which of how many.
    pub(super) fn into_sheet(self, [page, pages]: [usize; 2]) -> Result<Sheet, &'static str> {
        let Self { paper, nibs, paths, fills, letters, tiled, .. } = self;
        let paths = ink::without_repeats(tracing::rejoined(paths));
        let grid = grid::step_of(&paths, &nibs);
        let mut traces = Traces::of(&paths, nibs, grid);
        let mut blots = blots::of(fills);
        let boxes = traces
            .all
            .iter()
            .map(|trace| trace.curve.bounds())
            .chain(blots.iter().map(Fill::bounds));
        if refusals::is_crowded(&Vec::from_iter(
            boxes.chain(letters.iter().map(|(letter, _)| Bounds2::of([letter.at]))),
        )) {
            return Err(refusals::CROWDED);
        }
        let arrows = arrows::find(&mut blots, &mut traces);
        let phrases = lettering::read(letters, &mut blots, &paths, &mut traces);
        let pointers = leaders::follow(&arrows, &phrases, &traces);
        let ordinates = ordinates::find(&phrases, &traces);
        let pairings = gauges::pairings(&arrows, &pointers, &ordinates, &phrases, &traces);
        let size = size::find(&pairings, &phrases, grid);
        let notes = Annotations {
            arrows: &arrows,
            phrases: &phrases,
            pointers: &pointers,
            ordinates: &ordinates,
            pairings: &pairings,
            size: &size,
        };

        notes.set_aside(&mut traces);
        frame::set_aside(paper, &mut traces);
        let measuring: Vec<&Arrow> =
            notes.measuring_arrows().into_iter().map(|at| &arrows[at]).collect();
        find_outlines(&measuring, &mut traces);
        let ((dimensions, exact), leaders) = (notes.dimensions(&traces), notes.leaders(&traces));
        let is_head =
            |arrow: &&Arrow| arrow.length > 0.0 && traces[arrow.shafts[0]].role != Some(Role::Cut);
        let arrowheads = arrows.iter().filter(is_head).map(|arrow| arrow.tip).collect();
        let mut traces = sort_the_rest(traces, &paths);
        joints::refit_arcs(&mut traces);

        let inked = blots.into_iter().map(|blot| blot.outlines);
        let inked = inked.chain(arrows.iter().filter_map(|arrow| Some(vec![arrow.outline()?])));
        let items = refusals::items(&phrases, &traces);
        let mut sheet = Sheet {
            warnings: Vec::from_iter((items > 1).then(|| {
                format!("The page has balloons for {items} items, so it may show an assembly; Trivue reads one part.")
            })),
            marks: marks_of(traces),
            texts: phrases.iter().map(Phrase::to_text).collect(),
            hatches: inked.map(|outlines| Hatch { outlines, filled: true }).chain(tiled).collect(),
            dimensions,
            leaders,
            unit: Some(size.unit),
            plotted: Some(Plotted {
                page,
                pages,
                grid: grid::with_arcs(grid),
                stated_scale: size.stated,
                exact,
                is_assembly: items > 1 && refusals::has_parts_list(&phrases),
                arrowheads,
            }),
            ..Sheet::default()
        };
        sheet.transform(size.unit.millimetres().recip(), Vector2::zeros());
        Ok(sheet)
    }
}

/// Tells the part's outlines by their layer, or else by their nib, or else by their shapes.
fn find_outlines(measuring: &[&Arrow], traces: &mut Traces) {
    if !traces.all.iter().any(|trace| trace.role == Some(Role::Visible)) {
        let by_nib = outlines::by_nib(measuring, traces);
        traces.assign(by_nib.unwrap_or_else(|| outlines::by_shape(traces)), Role::Visible);
    }
    // These layers say what a thin line is, but not whether it is in sight.
    let is_named = |id: &usize| {
        let layer = traces.nibs[traces[*id].nib].layer.to_lowercase();
        traces[*id].role.is_none() && (layer.contains("tangent") || layer.contains("thread"))
    };
    traces.assign(traces.ids().filter(is_named).collect::<Vec<_>>(), Role::Visible);
}

fn sort_the_rest(mut traces: Traces, paths: &[Path]) -> Traces {
    thin::set_hatching_aside(&mut traces);
    let mut traces = dashes::join(traces, paths);
    thin::assign_patterns(&mut traces);
    thin::set_centre_marks_aside(&mut traces);
    thin::assign_the_rest(&mut traces);
    traces
}

fn marks_of(traces: Traces) -> Vec<Mark> {
    let mut pens: BTreeMap<(usize, Pattern), Arc<Pen>> = BTreeMap::new();
    let Traces { all, nibs, .. } = traces;
    let mark = |Trace { curve, nib, pattern, role, .. }| {
        let pen =
            pens.entry((nib, pattern)).or_insert_with(|| Arc::new(pen_of(&nibs[nib], pattern)));
        Mark { curve, pen: Arc::clone(pen), role: role.unwrap_or(Role::Other) }
    };
    all.into_iter().map(mark).collect()
}

/// A nib that is on no layer is named by its looks, so that the user can give it a role as a layer.
fn pen_of(nib: &Nib, pattern: Pattern) -> Pen {
    let weight = f64::from(nib.microns) / 1e3;
    let colour = match nib.colour {
        [0, 0, 0] => String::new(),
        [red, green, blue] => format!(" #{red:02x}{green:02x}{blue:02x}"),
    };
    let broken = match pattern {
        Pattern::Continuous => "",
        Pattern::Dashed => " dashed",
        Pattern::Chain => " chain",
        Pattern::Dotted => " dotted",
    };
    let layer = if nib.layer.is_empty() {
        format!("pen {weight:.2}{colour}{broken}")
    } else {
        nib.layer.clone()
    };
    Pen { layer, linetype: String::new(), pattern, weight }
}
