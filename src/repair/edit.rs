//! One change to one line, and a drawing with such changes made.

use serde::Serialize;

use super::naming;
use crate::drawing::{Drawing, Linework, Stroke, Style, joined};
use crate::geometry::{Curve2, Tolerance};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// What to do to a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Action {
    /// Draw it.
    Add,
    /// Rub it out.
    Remove,
    /// Make it solid if it is dashed, or dashed if it is solid.
    Restyle,
}

/// A change to one straight line, arc or curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edit {
    /// What to do.
    pub action: Action,
    /// The index of its view in [`Drawing::views`].
    pub view: usize,
    /// In that view's coordinates, and in the style that it should have, or has if it is to go.
    pub stroke: Stroke,
    /// What the line stands for in the repaired part, such as "the floor of a slot". For one that
    /// is to go, the round face whose axis it is.
    pub(super) subject: Option<String>,
}

impl Edit {
    /// What would make a drawing that of a solid.
    pub(super) fn all_for(
        solid: &Solid,
        drawing: &Drawing,
        budget: &Budget,
    ) -> Result<Vec<Self>, Exhausted> {
        let mut edits = Vec::new();
        for (index, view) in drawing.views.iter().enumerate() {
            let mismatches = solid.picture_within(view, budget)?.mismatches(
                view,
                drawing.hidden_lines,
                drawing.tolerance,
            );
            for action in [Action::Remove, Action::Restyle, Action::Add] {
                let pieces = mismatches.iter().filter_map(|it| {
                    let (needed, style) = match (it.drawn, it.due) {
                        (None, due) => (Action::Add, due?),
                        (Some(drawn), None) => (Action::Remove, drawn),
                        (Some(_), Some(due)) => (Action::Restyle, due),
                    };
                    (needed == action).then(|| Stroke::new(it.curve.clone(), style))
                });
                let strokes = joined(pieces.collect(), drawing.tolerance);
                edits.extend(strokes.into_iter().map(|stroke| Self {
                    action,
                    view: index,
                    stroke,
                    subject: None,
                }));
            }
        }
        Ok(edits)
    }

    /// Whether the two do the same, whichever way their lines run.
    pub(super) fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        let lies_on = |a: &Curve2, b: &Curve2| {
            [0.0, 0.5, 1.0]
                .iter()
                .all(|&t| b.distance(a.at(t)) <= Tolerance(tolerance).constructed())
        };
        (self.action, self.view, self.stroke.style)
            == (other.action, other.view, other.stroke.style)
            && lies_on(&self.stroke.curve, &other.stroke.curve)
            && lies_on(&other.stroke.curve, &self.stroke.curve)
    }

    /// Whether this removal and that addition are one line that is slightly out of place.
    pub(super) fn moves_to(&self, other: &Self, drawing: &Drawing) -> bool {
        (self.action, other.action, self.view) == (Action::Remove, Action::Add, other.view)
            && drawing.views[self.view].is_out_of_place(&self.stroke, &other.stroke)
    }

    pub(super) fn name_its_subject(&mut self, solid: &Solid, drawing: &Drawing) {
        let name = if self.action == Action::Remove { naming::axis } else { naming::subject };
        self.subject = name(solid, &drawing.views[self.view].frame, &self.stroke.curve);
    }

    /// What is wrong, in plain words, with places in sheet coordinates.
    pub fn sentence(&self, drawing: &Drawing) -> String {
        let view = &drawing.views[self.view];
        let (name, curve) = (view.name(), view.on_sheet(&self.stroke.curve));
        let subject = self.subject.as_deref().unwrap_or("an edge");
        let style = self.stroke.style.name();
        let sight = if self.stroke.style == Style::Solid { "in sight" } else { "hidden" };
        match self.action {
            Action::Add => format!("The {name} view lacks a {style} {curve}, for {subject}."),
            Action::Remove if self.subject.is_some() => format!(
                "In the {name} view, the {curve} should be a centre line: it is the axis of {subject}."
            ),
            Action::Remove => {
                format!("In the {name} view, the part has no edge under the {curve}.")
            }
            Action::Restyle => format!(
                "In the {name} view, the {curve} should be {style}: it is {subject}, which is {sight}."
            ),
        }
    }
}

/// The drawing with the edits made.
pub(super) fn edited(drawing: &Drawing, edits: &[Edit]) -> Drawing {
    let (mut edited, tolerance) = (drawing.clone(), drawing.tolerance);
    for (index, view) in edited.views.iter_mut().enumerate() {
        let own = || edits.iter().filter(move |edit| edit.view == index);
        let changed = Linework::new(own().map(|edit| edit.stroke.clone()).collect(), tolerance);
        let strokes = view.strokes.iter().chain(changed.strokes());
        let ends: Vec<_> = strokes.flat_map(|stroke| stroke.curve.ends()).collect();
        let (touched, mut kept): (Vec<Stroke>, Vec<Stroke>) = view
            .strokes
            .drain(..)
            .partition(|stroke| !changed.near(stroke.curve.bounds()).is_empty());
        let pieces = Linework::new(touched, tolerance).pieces(&ends);
        kept.extend(joined(
            pieces.into_iter().filter(|piece| changed.style_along(piece).is_none()).collect(),
            tolerance,
        ));
        kept.extend(
            own().filter(|edit| edit.action != Action::Remove).map(|edit| edit.stroke.clone()),
        );
        view.strokes = kept;
    }
    edited
}
