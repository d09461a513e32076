//! For a drawing with no solid: the lines that nothing explains.

use std::fmt;

use super::logic::{Literal, Sat};
use super::model::Model;
use super::rules::{Formula, SightlineId};
use crate::drawing::{Drawing, Linework, Stroke, Style, joined};
use crate::geometry::Curve2;
use crate::support::{Budget, Exhausted};

/// A line that stands in the way of every solid.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unexplained {
    /// The index of its view in [`Drawing::views`].
    pub view: usize,
    /// The line, in that view's coordinates.
    pub stroke: Stroke,
    /// What is wrong with it.
    pub reason: Reason,
}

/// Why a line is unexplained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reason {
    /// The other views have nothing that goes with it.
    Unmatched,
    /// It is a curve that no plane, cylinder, cone, sphere or torus in the drawing accounts for.
    NoSurface,
    /// It matches across the views, but its edges close no face.
    NoFace,
    /// Each of these lines has a reading, but no solid has them all.
    Conflict,
    /// The nearest solid has no edge there.
    LeftOver,
    /// The nearest solid has an edge there, but it is in sight and drawn dashed, or the other way round.
    WrongStyle,
    /// It is not drawn, but the nearest solid has an edge there.
    Missing,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Unmatched => "nothing in the other views goes with it",
            Self::NoSurface => "no plane, cylinder, cone, sphere or torus explains this curve",
            Self::NoFace => "it closes no face",
            Self::LeftOver => "the nearest solid does not account for it",
            Self::WrongStyle => "the nearest solid has it in the other style",
            Self::Missing => "it is not drawn, but the nearest solid has an edge there",
            Self::Conflict => "it cannot hold together with the rest of the drawing",
        })
    }
}

/// One fault leaves many lines without a face, so only the earliest kind of failure is told.
pub(super) fn unexplained(
    model: &Model,
    drawing: &Drawing,
    formula: &Formula,
    budget: &Budget,
) -> Result<Vec<Unexplained>, Exhausted> {
    let unmatched = unmatched(model, drawing);
    if !unmatched.is_empty() {
        return Ok(unmatched);
    }
    let is_bare = |id: &SightlineId| formula.sightlines[*id].events.is_empty();
    let bare: Vec<SightlineId> = formula.sightlines.ids().filter(is_bare).collect();
    let (ids, reason) = if bare.is_empty() {
        (conflict(model, formula, budget)?, Reason::Conflict)
    } else {
        (bare, Reason::NoFace)
    };
    let in_view = |view: usize| {
        let lines = ids.iter().map(|&id| &formula.sightlines[id]).filter(|line| line.view == view);
        let strokes = lines.filter_map(|line| Some(Stroke::new(line.curve.clone(), line.style?)));
        joined(strokes.collect(), drawing.tolerance).into_iter().map(move |stroke| Unexplained {
            view,
            stroke,
            reason,
        })
    };
    Ok((0..drawing.views.len()).flat_map(in_view).collect())
}

/// The drawn lines that no curve agreed on by all principal views falls on.
fn unmatched(model: &Model, drawing: &Drawing) -> Vec<Unexplained> {
    let tolerance = drawing.tolerance;
    let mut found = Vec::new();
    for (index, view) in drawing
        .views
        .iter()
        .enumerate()
        .filter(|(_, view)| view.side().is_some() && view.is_plain())
    {
        let images = model.agreed.iter().filter_map(|curve| curve.seen(&view.frame, tolerance));
        let images = Linework::new(
            images.map(|(curve, slack)| Stroke { curve, style: Style::Solid, slack }).collect(),
            tolerance,
        );
        let ends: Vec<_> = images.strokes().iter().flat_map(|image| image.curve.ends()).collect();
        let drawn = Linework::new(joined(view.strokes.clone(), tolerance), tolerance);
        let mut pieces = drawn.pieces(&ends);
        pieces.retain(|piece| images.style_along(piece).is_none() && !drawn.blurs(&piece.curve));
        found.extend(joined(pieces, tolerance).into_iter().map(|stroke| {
            let reason = if matches!(stroke.curve, Curve2::Line { .. }) {
                Reason::Unmatched
            } else {
                Reason::NoSurface
            };
            Unexplained { view: index, stroke, reason }
        }));
    }
    found
}

/// Drawn pieces whose rules cannot all hold, none of which can be left out.
fn conflict(
    model: &Model,
    formula: &Formula,
    budget: &Budget,
) -> Result<Vec<SightlineId>, Exhausted> {
    let mut sat = Sat::new(model.variables.len(), budget);
    let switches = formula.sightlines.map(|line| line.style.map(|_| sat.fresh()));
    for (rule, clauses) in &formula.equations {
        let off = rule.sightline().and_then(|id| switches[id]).map(|switch| !switch);
        clauses.iter().for_each(|clause| sat.add(&[clause, off.as_slice()].concat()));
    }
    let (mut needed, mut untried): (Vec<Literal>, Vec<Literal>) =
        (Vec::new(), switches.iter().flatten().copied().collect());
    while let Some(switch) = untried.pop() {
        if sat.solve(&[&needed[..], &untried].concat())?.is_some() {
            needed.push(switch);
        } else {
            let core = sat.core();
            untried.retain(|other| core.contains(other));
        }
    }
    Ok(switches
        .entries()
        .filter(|(_, switch)| switch.is_some_and(|s| needed.contains(&s)))
        .map(|(id, _)| id)
        .collect())
}
