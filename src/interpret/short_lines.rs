//! Tells which short lines are hidden, on a sheet whose dashes are separate strokes. A line too
//! short for two dashes looks solid either way, so only the rules can say.

use super::Solutions;
use super::logic::{Literal, Sat};
use super::rules::Rule;
use crate::drawing::{Linework, Reading, Stroke, Style};
use crate::geometry::{Curve2, OFF_MIDDLE};
use crate::support::{Budget, Exhausted};

/// Those of a reading's short lines that must be hidden for its rules to hold, with none to spare.
/// There are none if that would not help.
pub(super) fn hidden(
    reading: &Reading,
    solutions: &Solutions,
    budget: &Budget,
) -> Result<Vec<Curve2>, Exhausted> {
    if reading.short_lines.is_empty() {
        return Ok(Vec::new());
    }
    let Solutions { drawing, model, formula, .. } = solutions;
    let strokes = reading.short_lines.iter().map(|curve| Stroke::new(curve.clone(), Style::Solid));
    let short = Linework::new(strokes.collect(), drawing.tolerance / reading.millimetres);
    let mut sat = Sat::new(model.variables.len(), budget);
    let is_hidden: Vec<Literal> = short.strokes().iter().map(|_| sat.fresh()).collect();
    for (rule, clauses) in &formula.equations {
        let mut excuses = Vec::new();
        if let Rule::InSight(id) = *rule {
            let piece = &formula.sightlines[id];
            let place = drawing.views[piece.view].sheet_from_view * piece.curve.at(OFF_MIDDLE);
            excuses.extend(short.through(place).into_iter().map(|line| is_hidden[line]));
        }
        clauses.iter().for_each(|clause| sat.add(&[&clause[..], &excuses].concat()));
    }
    if sat.solve(&[])?.is_none() {
        return Ok(Vec::new());
    }
    let mut hidden = Vec::new();
    for (line, &is_hidden) in short.strokes().iter().zip(&is_hidden) {
        match sat.solve(&[!is_hidden])? {
            Some(_) => sat.add(&[!is_hidden]),
            None => hidden.push(line.curve.clone()),
        }
    }
    Ok(hidden)
}
