//! Whether a drawing shows every edge, as the exact method takes it to.

use crate::drawing::{Drawing, HiddenLines, Reading, Settings, View};
use crate::geometry::{Curve2, Tolerance};

/// Whether the exact method's premise holds of a reading: two views or more, whole, with a line
/// for every edge that a section does not cover. Beside two that show their hidden lines, any
/// other kind of view only adds rules.
pub(super) fn shows_every_edge(drawing: &Drawing) -> bool {
    let is_whole = |view: &View| {
        view.region.is_none()
            && !view.omits_hidden
            && view.section.as_ref().is_none_or(|it| it.steps.is_empty() && !it.shows_only_cut)
    };
    let plain = || drawing.views.iter().filter(|view| view.is_plain() && view.side().is_some());
    let is_paired =
        |a: &View| plain().any(|b| Tolerance::is_square(a.frame.towards, b.frame.towards));
    drawing.hidden_lines != HiddenLines::Omitted
        && drawing.views.len() > 1
        && (drawing.views.iter().all(is_whole) || (drawing.has_dashes() && plain().any(is_paired)))
}

/// A flat-faced part may well have no hidden edges, but one with holes nearly always has.
pub(super) fn seems_complete(drawing: &Drawing) -> bool {
    let mut strokes = drawing.views.iter().flat_map(|view| &view.strokes);
    shows_every_edge(drawing)
        && (drawing.has_dashes() || strokes.all(|it| matches!(it.curve, Curve2::Line { .. })))
}

/// Whether it has so few strokes that a search for slips costs less than other readings would.
pub(super) fn is_small(drawing: &Drawing) -> bool {
    const MOST_STROKES: usize = 300;
    drawing.views.iter().map(|view| view.strokes.len()).sum::<usize>() <= MOST_STROKES
}

/// Whether its lines meet as a program's do, and not only as nearly as a hand's or a plotter's.
pub(super) fn is_precise(drawing: &Drawing) -> bool {
    /// Of the largest view.
    const WIDEST_TOLERANCE: f64 = 1e-5;
    drawing.views.iter().any(|it| drawing.tolerance <= WIDEST_TOLERANCE * it.bounds().size().max())
}

/// Of two views one is a section. The exact method must then guess at edges, which is slow and
/// seldom worth a long wait.
pub(super) fn leans_on_a_section(drawing: &Drawing) -> bool {
    drawing.views.len() == 2 && drawing.views.iter().any(|view| view.section.is_some())
}

/// A sheet with no dashed line leaves its hidden lines out, unless the user says otherwise.
pub(super) fn for_carving(reading: &Reading, settings: &Settings) -> Reading {
    let mut reading = reading.clone();
    if settings.hidden_lines.is_none() && !reading.drawing.has_dashes() {
        reading.drawing.hidden_lines = HiddenLines::Omitted;
    }
    reading
}
