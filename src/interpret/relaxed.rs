//! The rules of a drawing made soft: each stroke may be disregarded, at its own weight, so there
//! are always solids that fit best. Repair is built on this.

use rayon::prelude::*;

use super::logic::{Assignment, Clause, Literal, Sat};
use super::model::Model;
use super::reduce::separation;
use super::rules::Formula;
use super::sightlines::{Sightline, Viewer};
use super::soft::Soft;
use super::{Lack, Options, Unexplained};
use crate::drawing::{Drawing, Linework, Stroke, Style, View, joined};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// What it costs to disregard a stroke, or a place where none is drawn.
const SLIP_WEIGHT: usize = 3;
/// The same for a solid line across half its view, which few draw by mistake.
const MAIN_LINE_WEIGHT: usize = 4;
/// A disregarded stroke can be wrong in many ways. This many are tried for each set of them.
const SOLIDS_PER_SET: usize = 4;
/// No more sets of strokes than this are tried at a time.
const MOST_SETS: usize = 24;
/// Of the solids that disregard equally little, about this many are looked at.
const MOST_TIES: usize = 8;

pub(crate) struct Relaxed {
    model: Model,
    soft: Soft,
    is_one_piece: bool,
    /// Each lifts the rules of one stroke.
    switches: Vec<Literal>,
}

impl Relaxed {
    /// `None` if there is no sign of that lack, given the slips against some solid.
    pub fn new(
        drawing: &Drawing,
        lack: Lack,
        slips: &[Unexplained],
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let Some(overlays) = lack.overlays(drawing, slips) else { return Ok(None) };
        let model = Model::build(&overlays, budget)?;
        let mut sat = Sat::new(model.variables.len(), budget);
        Formula::of_any_solid(&model, options).clauses().for_each(|clause| sat.add(clause));
        sat.add(&model.cells.bounds.ids().map(|cell| model.cell(cell)).collect::<Clause>());

        let seen = drawing.views.par_iter().enumerate().map(|(index, view)| {
            let viewers = Viewer::all(&model, view, index, budget)?.into_iter();
            let lines = viewers.map(|viewer| viewer.sightlines(drawing.may_omit(view), budget));
            Ok(lines.collect::<Result<Vec<_>, Exhausted>>()?.concat())
        });
        let seen = seen.collect::<Result<Vec<_>, Exhausted>>()?;
        let mut weights = Vec::new();
        for (view, lines) in drawing.views.iter().zip(seen) {
            let may_omit = drawing.may_omit(view);
            for style in [Some(Style::Solid), Some(Style::Dashed), None] {
                let alike: Vec<&Sightline> =
                    lines.iter().filter(|line| line.style == style).collect();
                for stroke in strokes(&alike, drawing.tolerance) {
                    let switch = sat.fresh();
                    weights.push((switch, weight(&stroke, view)));
                    let rules = stroke
                        .into_iter()
                        .flat_map(|line| line.rules(drawing.hidden_lines, may_omit));
                    rules
                        .flat_map(|(_, clauses)| clauses)
                        .for_each(|clause| sat.add(&[&clause[..], &[switch]].concat()));
                }
            }
        }
        let switches = weights.iter().map(|&(switch, _)| switch).collect();
        let soft = Soft::new(sat, weights);
        Ok(Some(Self { model, soft, is_one_piece: !options.allow_pieces, switches }))
    }

    /// Whether all its solids have been given.
    pub fn is_spent(&self) -> bool {
        self.soft.is_spent()
    }

    /// The next solids, best first, that disregard no more than the weight of `size` main lines.
    /// None disregards all that an earlier one did and more.
    pub fn solids(&mut self, size: usize) -> Result<Vec<Solid>, Exhausted> {
        let mut solids = Vec::new();
        for _ in 0..MOST_SETS {
            let cheapest = |soft: &mut Soft| soft.cheapest(size * MAIN_LINE_WEIGHT);
            let Some(first) = self.in_one_piece(cheapest)? else { break };
            solids.extend(self.solids_like(first)?);
        }
        Ok(solids)
    }

    /// A few of the solids that disregard least, unless that is more than `size` main lines.
    pub fn best(&mut self, size: usize) -> Result<Vec<Solid>, Exhausted> {
        let (mut solids, mut most) = (Vec::new(), size * MAIN_LINE_WEIGHT);
        while solids.len() < MOST_TIES
            && let Some(first) = self.in_one_piece(|soft| soft.cheapest(most))?
        {
            most = self.soft.least().unwrap_or(most);
            solids.extend(self.solids_like(first)?);
        }
        Ok(solids)
    }

    /// A few solids that disregard what one does. None that disregards all that is given again.
    fn solids_like(&mut self, first: Assignment) -> Result<Vec<Solid>, Exhausted> {
        let set: Vec<Literal> =
            self.switches.iter().map(|switch| switch.var.is(switch.holds(&first))).collect();
        let solids = self.solids_with(&set, first)?;
        let lifted = set.iter().filter(|switch| switch.value);
        self.soft.sat.add(&lifted.map(|&switch| !switch).collect::<Clause>());
        Ok(solids)
    }

    /// One solid that has the switches set so, and a few others.
    fn solids_with(&mut self, set: &[Literal], first: Assignment) -> Result<Vec<Solid>, Exhausted> {
        let (mut solids, mut last) = (vec![self.model.solid(&first)], first);
        let is_another = self.soft.sat.fresh();
        let assumptions = [set, &[is_another]].concat();
        while solids.len() < SOLIDS_PER_SET {
            let cells = self.model.cells.bounds.ids().map(|cell| self.model.cell(cell).var);
            let differs = cells.map(|cell| cell.is(!last[cell]));
            self.soft.sat.add(&differs.chain([!is_another]).collect::<Clause>());
            let Some(next) = self.in_one_piece(|soft| soft.sat.solve(&assumptions))? else { break };
            solids.push(self.model.solid(&next));
            last = next;
        }
        Ok(solids)
    }

    /// Repeats a search until what it finds is not in pieces, unless it may be.
    fn in_one_piece(
        &mut self,
        search: impl Fn(&mut Soft) -> Result<Option<Assignment>, Exhausted>,
    ) -> Result<Option<Assignment>, Exhausted> {
        while let Some(found) = search(&mut self.soft)? {
            match separation(&self.model, &found).filter(|_| self.is_one_piece) {
                Some(clause) => self.soft.sat.add(&clause),
                None => return Ok(Some(found)),
            }
        }
        Ok(None)
    }
}

fn weight(stroke: &[&Sightline], view: &View) -> usize {
    let solid = stroke.iter().filter(|piece| piece.style == Some(Style::Solid));
    let length: f64 = solid.map(|piece| piece.curve.length()).sum();
    if 2.0 * length >= view.bounds().size().max() { MAIN_LINE_WEIGHT } else { SLIP_WEIGHT }
}

/// Pieces grouped by the whole line or arc that they make up.
fn strokes<'a>(lines: &[&'a Sightline], tolerance: f64) -> Vec<Vec<&'a Sightline>> {
    let piece = |line: &&Sightline| Stroke::new(line.curve.clone(), Style::Solid);
    let whole = Linework::new(joined(lines.iter().map(piece).collect(), tolerance), tolerance);
    let mut groups = vec![Vec::new(); whole.strokes().len()];
    for line in lines {
        match whole.along(&piece(line)).next() {
            Some(stroke) => groups[stroke].push(*line),
            None => groups.push(vec![*line]),
        }
    }
    groups
}
