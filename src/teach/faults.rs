//! How a drawn view departs from the view that was due, in whole lines.

use serde::Serialize;

use crate::drawing::{Drawing, HiddenLines, Stroke, Style, View, joined};
use crate::geometry::Curve2;
use crate::repair::naming;
use crate::solid::{Picture, Solid};

/// A line that is not as it should be.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Fault {
    pub view: &'static str,
    /// In the coordinates of the sheet that it was drawn on.
    pub curve: Curve2,
    pub drawn: Option<Style>,
    pub due: Option<Style>,
    /// What the line stands for in the part, or for one too many the round face whose axis it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subject: Option<String>,
}

impl Fault {
    /// What is wrong, as a sentence.
    pub fn sentence(&self) -> String {
        let shape = if matches!(self.curve, Curve2::Line { .. }) { "line" } else { "curve" };
        let view = self.view;
        let subject =
            |lead: &str| self.subject.as_ref().map_or(String::new(), |it| format!("{lead} {it}"));
        match (self.drawn.map(Style::name), self.due.map(Style::name)) {
            (Some(drawn), Some(due)) => {
                format!("A {drawn} {shape} in the {view} view should be {due}{}.", subject(", for"))
            }
            (None, Some(due)) => {
                format!("The {view} view lacks a {due} {shape}{}.", subject(", for"))
            }
            (_, None) if self.subject.is_some() => {
                format!("A line in the {view} view should be a centre line{}.", subject(", for"))
            }
            (_, None) => format!("The {view} view has a {shape} too many."),
        }
    }

    /// Finds its subject in the part that a view was to show.
    pub(super) fn name_its_subject(&mut self, solid: &Solid, view: &View) {
        let name = if self.due.is_some() { naming::subject } else { naming::axis };
        self.subject = name(solid, &view.frame, &view.off_sheet(&self.curve));
    }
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
            subject: None,
        })
    };
    kinds.into_iter().flat_map(of_kind).collect()
}

/// The faults of every view of a drawing against another with the same views.
pub(super) fn between(drawn: &Drawing, due: &Drawing) -> Vec<Fault> {
    let pairs = drawn.views.iter().zip(&due.views);
    pairs.flat_map(|(view, model)| faults(view, &picture(model, due.tolerance))).collect()
}
