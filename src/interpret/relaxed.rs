//! The rules of a drawing with a switch on each stroke: the solids that fit if a few strokes are
//! disregarded. Repair is built on this.

use super::Options;
use super::candidates::Overlays;
use super::logic::{Assignment, Clause, Literal, Sat};
use super::model::Model;
use super::reduce::separation;
use super::rules::Formula;
use super::sightlines::{Sightline, Viewer};
use crate::drawing::{Drawing, Linework, Stroke, Style, joined};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// The most strokes that are disregarded at once.
pub(crate) const MOST_SWITCHES: usize = 4;
/// A disregarded stroke can be wrong in many ways. This many are tried for each set of them.
const SOLIDS_PER_SET: usize = 4;
/// Past this many sets of one size, the rest are not tried.
const MOST_SETS: usize = 24;

/// What the views may lack. The directions that are drawn are counted from 0.
#[derive(Clone, Copy)]
pub(crate) enum Lack {
    /// In one direction, the lines of edges that the other two vouch for.
    Lines(usize),
    /// In one direction, the circles and slopes that only it would have shown.
    Curves(usize),
    /// Lines in any direction.
    Anywhere,
}

pub(crate) struct Relaxed {
    model: Model,
    sat: Sat,
    is_one_piece: bool,
    switches: Vec<Literal>,
    /// The `n`-th is true when more than `n` switches are on.
    more_than: Vec<Literal>,
}

impl Relaxed {
    /// `None` if there is no sign of that lack.
    pub fn new(
        drawing: &Drawing,
        lack: Lack,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let mut overlays = Overlays::of(drawing);
        match lack {
            Lack::Lines(direction) => overlays.excuse(direction),
            Lack::Anywhere => (0..3).for_each(|direction| overlays.excuse(direction)),
            Lack::Curves(direction) if overlays.restore(direction) => {}
            Lack::Curves(_) => return Ok(None),
        }
        let model = Model::build(&overlays, budget)?;
        let mut sat = Sat::new(model.variables.len(), budget);
        Formula::of_any_solid(&model, options).clauses().for_each(|clause| sat.add(clause));
        sat.add(&model.cells.bounds.ids().map(|cell| model.cell(cell)).collect::<Clause>());

        let mut switches = Vec::new();
        for (index, view) in drawing.views.iter().enumerate() {
            let may_omit = drawing.may_omit(view);
            let lines = Viewer::new(&model, view, index, budget)?.sightlines(may_omit, budget)?;
            for style in [Some(Style::Solid), Some(Style::Dashed), None] {
                let alike: Vec<&Sightline> =
                    lines.iter().filter(|line| line.style == style).collect();
                for stroke in strokes(&alike, drawing.tolerance) {
                    let switch = sat.fresh();
                    let rules = stroke
                        .into_iter()
                        .flat_map(|line| line.rules(drawing.hidden_lines, may_omit));
                    rules
                        .flat_map(|(_, clauses)| clauses)
                        .for_each(|clause| sat.add(&[&clause[..], &[switch]].concat()));
                    switches.push(switch);
                }
            }
        }
        let more_than = count(&mut sat, &switches);
        Ok(Some(Self { model, sat, is_one_piece: !options.allow_pieces, switches, more_than }))
    }

    /// Solids that fit all but `size` strokes, where no fewer of those strokes would do.
    /// Call it with each size in turn, from 1.
    pub fn solids(&mut self, size: usize) -> Result<Vec<Solid>, Exhausted> {
        let mut solids = Vec::new();
        for _ in 0..MOST_SETS {
            let Some(first) = self.solve(&[!self.more_than[size]])? else { break };
            let set: Vec<Literal> =
                self.switches.iter().map(|switch| switch.var.is(switch.holds(&first))).collect();
            let (mut found, others) = (Some(first), self.sat.fresh());
            for _ in 0..SOLIDS_PER_SET {
                let Some(assignment) = found else { break };
                solids.push(self.model.solid(&assignment));
                let cells = self.model.cells.bounds.ids().map(|cell| self.model.cell(cell).var);
                self.sat.add(
                    &cells
                        .map(|cell| cell.is(!assignment[cell]))
                        .chain([!others])
                        .collect::<Clause>(),
                );
                found = self.solve(&[&set[..], &[others]].concat())?;
            }
            self.sat.add(
                &set.iter()
                    .filter(|switch| switch.value)
                    .map(|&switch| !switch)
                    .collect::<Clause>(),
            );
        }
        Ok(solids)
    }

    fn solve(&mut self, assumptions: &[Literal]) -> Result<Option<Assignment>, Exhausted> {
        while let Some(found) = self.sat.solve(assumptions)? {
            match separation(&self.model, &found).filter(|_| self.is_one_piece) {
                Some(clause) => self.sat.add(&clause),
                None => return Ok(Some(found)),
            }
        }
        Ok(None)
    }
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

/// Counts the true literals in unary, as far as [`MOST_SWITCHES`] (Sinz's sequential counter).
fn count(sat: &mut Sat, literals: &[Literal]) -> Vec<Literal> {
    let mut before: Vec<Literal> = (0..=MOST_SWITCHES).map(|_| sat.fresh()).collect();
    for &literal in literals {
        let after: Vec<Literal> = before.iter().map(|_| sat.fresh()).collect();
        sat.add(&[!literal, after[0]]);
        for (place, &reached) in after.iter().enumerate() {
            sat.add(&[!before[place], reached]);
            if let Some(&next) = after.get(place + 1) {
                sat.add(&[!literal, !before[place], next]);
            }
        }
        before = after;
    }
    before
}
