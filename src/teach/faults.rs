//! How a drawn view departs from the view that was due, in whole lines.

use serde::Serialize;

use crate::drawing::{Drawing, HiddenLines, Stroke, Style, View, joined};
use crate::geometry::Curve2;
use crate::solid::Picture;

/// A line that is not as it should be.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Fault {
    pub view: &'static str,
    /// In the coordinates of the sheet that it was drawn on.
    pub curve: Curve2,
    pub drawn: Option<Style>,
    pub due: Option<Style>,
}

impl Fault {
    /// What is wrong, as a sentence.
    pub fn sentence(&self) -> String {
        let shape = if matches!(self.curve, Curve2::Line { .. }) { "line" } else { "curve" };
        let view = self.view;
        match (self.drawn.map(word), self.due.map(word)) {
            (Some(drawn), Some(due)) => {
                format!("A {drawn} {shape} in the {view} view should be {due}.")
            }
            (None, Some(due)) => format!("The {view} view lacks a {due} {shape}."),
            (_, None) => format!("The {view} view has a {shape} too many."),
        }
    }
}

fn word(style: Style) -> &'static str {
    if style == Style::Solid { "solid" } else { "dashed" }
}

/// A view as the picture that another is held to.
pub(super) fn picture(view: &View, tolerance: f64) -> Picture {
    let (lines, section) = (view.strokes.clone(), view.section.clone());
    Picture { lines, smooth: Vec::new(), section, frame: view.frame, tolerance }
}

/// Pieces that are wrong in the same way along one line or circle count as one fault.
pub(super) fn faults(drawn: &View, due: &Picture) -> Vec<Fault> {
    let pieces = due.mismatches(drawn, HiddenLines::Dashed, due.tolerance);
    let mut kinds: Vec<_> = pieces.iter().map(|piece| (piece.drawn, piece.due)).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let of_kind = |kind: (Option<Style>, Option<Style>)| {
        let alike = pieces.iter().filter(|piece| (piece.drawn, piece.due) == kind);
        let strokes = alike.map(|piece| Stroke::new(piece.curve.clone(), Style::Solid));
        joined(strokes.collect(), due.tolerance).into_iter().map(move |stroke| Fault {
            view: drawn.name(),
            curve: drawn.on_sheet(&stroke.curve),
            drawn: kind.0,
            due: kind.1,
        })
    };
    kinds.into_iter().flat_map(of_kind).collect()
}

/// The faults of every view of a drawing against another with the same views.
pub(super) fn between(drawn: &Drawing, due: &Drawing) -> Vec<Fault> {
    let pairs = drawn.views.iter().zip(&due.views);
    pairs.flat_map(|(view, model)| faults(view, &picture(model, due.tolerance))).collect()
}
