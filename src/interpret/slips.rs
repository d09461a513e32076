//! The nearest solid of a drawing that shows every edge, but has some wrong lines.
//!
//! Its right lines still give the part's faces as candidates, and the [soft rules](super::relaxed)
//! find the solid among them that needs the fewest lines changed.

use std::time::Duration;

use rayon::prelude::*;

use super::{Lack, Nearest, Options, Reason, Relaxed, Unexplained};
use crate::drawing::{Drawing, Linework, Reading, Stroke, Style, joined};
use crate::geometry::Curve2;
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// The search may take this many times what the exact method did, within these limits.
const PATIENCE: (u32, [Duration; 2]) = (20, [Duration::from_secs(2), Duration::from_secs(4)]);
/// Tests are built to run slowly, and what they find must not rest on the clock.
const SLOWNESS: u32 = if cfg!(test) { 30 } else { 1 };
/// No solid is sought that needs more lines changed than this.
const MOST_SLIPS: usize = 40;
/// A solid that needs no more than this is hardly a chance likeness.
const PLAUSIBLE_SLIPS: usize = 8;
/// Nobody draws, or misses, a line shorter than this share of the part.
const SPECK: f64 = 2e-3;
/// More candidates seldom better a solid that needs no more than this.
const FEW_SLIPS: usize = 2;
/// Fewer lines than this, left over or missing, are no sign of a face that was not found.
const SIGNS_OF_A_FACE: usize = 2;
/// With many slips, the soft rules drop features too readily. So a carving is taken unless it has
/// more than this many times the doubt.
const CARVING_ALLOWANCE: f64 = 1.2;

/// A solid beside a drawing.
#[derive(Debug)]
pub(super) struct Match {
    pub nearest: Nearest,
    /// The whole lines that are missing, surplus or in the wrong style.
    pub slips: Vec<Unexplained>,
    /// Those of them that are drawn where the solid has no edge.
    surplus: Vec<Stroke>,
    /// How many of those are only out of place, and so are missing close by.
    moved: usize,
    /// Half are too short to be seen, so they come from the drawing's errors and not from a hand.
    is_specked: bool,
}

impl Match {
    pub fn new(solid: Solid, drawing: &Drawing, budget: &Budget) -> Result<Self, Exhausted> {
        let (mut leftovers, mut surplus, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        let (tolerance, mut moved) = (drawing.tolerance, 0);
        for (index, view) in drawing.views.iter().enumerate() {
            let mismatches = solid.picture_within(view, budget)?.mismatches(
                view,
                drawing.hidden_lines,
                tolerance,
            );
            let lines = |kind: [bool; 2], reason| -> Vec<Unexplained> {
                let alike =
                    mismatches.iter().filter(|it| [it.drawn.is_some(), it.due.is_some()] == kind);
                let pieces = alike
                    .filter_map(|it| Some(Stroke::new(it.curve.clone(), it.drawn.or(it.due)?)));
                let whole = joined(pieces.collect(), tolerance).into_iter();
                whole.map(|stroke| Unexplained { view: index, stroke, reason }).collect()
            };
            let idle = lines([true, false], Reason::LeftOver);
            let due = lines([false, true], Reason::Missing);
            let is_moved = |it: &&Unexplained| {
                due.iter().any(|due| view.is_out_of_place(&it.stroke, &due.stroke))
            };
            moved += idle.iter().filter(is_moved).count().min(due.len());
            missing.extend(due);
            surplus.extend(idle.iter().map(|it| it.stroke.clone()));
            leftovers.extend(idle.into_iter().chain(lines([true, true], Reason::WrongStyle)));
        }
        let drawn = drawing.views.iter().flat_map(|view| joined(view.strokes.clone(), tolerance));
        let all: f64 = drawn.map(|stroke| stroke.curve.length()).sum();
        let wrong: f64 = leftovers.iter().map(|it| it.stroke.curve.length()).sum();
        let (explained, slips) =
            ((1.0 - wrong / all).max(0.0), [&leftovers[..], &missing].concat());
        let is_speck = |it: &&Unexplained| it.stroke.curve.length() < SPECK * solid.size().max();
        let is_specked = 2 * slips.iter().filter(is_speck).count() >= slips.len();
        let nearest =
            Nearest { solid, explained, guessed: Vec::new(), leftovers, is_faceted: false };
        Ok(Self { nearest, slips, surplus, moved, is_specked })
    }

    /// Whether its slips are few, and of the kinds that a hand makes. A curve that is left over is
    /// more likely the sign of a face that was not found.
    pub fn is_plain(&self) -> bool {
        (1..=PLAUSIBLE_SLIPS).contains(&self.changes())
            && !self.is_specked
            && self.surplus.iter().all(|it| matches!(it.curve, Curve2::Line { .. }))
    }

    pub fn has_few_slips(&self) -> bool {
        self.changes() <= FEW_SLIPS
    }

    /// Whether it is likelier than a solid that was carved.
    pub fn beats(&self, carved: &Nearest, drawing: &Drawing, budget: &Budget) -> bool {
        let rival = Self::new(carved.solid.clone(), drawing, &budget.for_at_most(PATIENCE.1[1]));
        match rival.ok().filter(|_| !carved.is_faceted) {
            Some(rival) => CARVING_ALLOWANCE * (self.doubt() as f64) < rival.doubt() as f64,
            None => self.changes() <= PLAUSIBLE_SLIPS || self.nearest.explained > carved.explained,
        }
    }

    /// Whether another reading of the sheet than its own has just the same slips.
    pub fn is_unmoved_by(&self, own: &Reading, other: &Reading) -> bool {
        let [own_lines, other_lines] = [own, other].map(|reading| {
            let strokes = reading.drawing.views.iter().flat_map(|view| {
                view.strokes.iter().map(|it| Stroke::new(view.on_sheet(&it.curve), it.style))
            });
            Linework::new(strokes.collect(), reading.drawing.tolerance / reading.millimetres)
        });
        self.slips.iter().all(|Unexplained { view, stroke, .. }| {
            let slip = Stroke::new(own.drawing.views[*view].on_sheet(&stroke.curve), stroke.style);
            own_lines.style_along(&slip) == other_lines.style_along(&slip)
        })
    }

    /// A line that is out of place counts once.
    fn changes(&self) -> usize {
        self.slips.len() - self.moved
    }

    /// A line is drawn for no reason less often than it is forgotten, so it counts twice.
    fn doubt(&self) -> usize {
        self.changes() + self.left_over()
    }

    /// Whether a drawing with no dashed line could be meant for it: nothing of it is hidden, and
    /// too little is left over to be a pocket whose hidden lines are left out.
    pub fn needs_no_dashes(&self) -> bool {
        let is_hidden =
            |it: &Unexplained| it.reason == Reason::WrongStyle || it.stroke.style == Style::Dashed;
        self.is_plain() && !self.slips.iter().any(is_hidden) && self.left_over() < SIGNS_OF_A_FACE
    }

    fn left_over(&self) -> usize {
        self.surplus.len() - self.moved
    }

    /// Under what a better solid may be found. A face that was not found leaves its lines over, or
    /// else they are taken for those of a square feature, whose outline is then missing.
    fn leads(&self) -> &'static [Lack] {
        let missing = self.slips.iter().filter(|it| it.reason == Reason::Missing).count();
        match (self.left_over(), missing - self.moved) {
            _ if self.has_few_slips() => &[],
            (PLAUSIBLE_SLIPS.., _) => &[],
            (SIGNS_OF_A_FACE.., _) => {
                &[Lack::Anywhere, Lack::Lines(0), Lack::Lines(1), Lack::Lines(2)]
            }
            (_, SIGNS_OF_A_FACE..) => &[Lack::Anywhere],
            _ => &[],
        }
    }

    fn rank(&self) -> (usize, usize) {
        (self.doubt(), self.nearest.solid.face_count())
    }
}

/// The best that is found in time. Ever more is let be missing from the views until a solid comes
/// near, and then its slips say what else may be. The exact method has failed after `spent`.
pub(super) fn fewest(
    drawing: &Drawing,
    options: &Options,
    spent: Duration,
    budget: &Budget,
) -> Result<Option<Match>, Exhausted> {
    let (times, [least, most]) = PATIENCE;
    let search = Search {
        drawing,
        // Whether the part needs this shows only once it is among the candidates.
        options: Options { allow_tangent_contact: true, ..*options },
        budget: budget.for_at_most((spent * times).clamp(least, most) * SLOWNESS),
    };
    let mut best = None::<Match>;
    for lacks in [&[0, 1, 2].map(Lack::Lines)[..], &[Lack::Anywhere], &[Lack::Everywhere]] {
        if best.as_ref().is_none_or(|it| it.left_over() >= PLAUSIBLE_SLIPS) {
            let most = best.as_ref().map_or(MOST_SLIPS, |it| it.slips.len());
            best = best.into_iter().chain(search.best(lacks, &[], most)?).min_by_key(Match::rank);
        }
    }
    while let Some(last) = &best {
        match search.best(last.leads(), &last.slips, last.slips.len())? {
            Some(next) if next.doubt() < last.doubt() => best = Some(next),
            _ => break,
        }
    }
    Ok(best)
}

struct Search<'a> {
    drawing: &'a Drawing,
    options: Options,
    budget: Budget,
}

impl Search<'_> {
    /// Of the solids that need no more than `most` lines changed.
    fn best(
        &self,
        lacks: &[Lack],
        hints: &[Unexplained],
        most: usize,
    ) -> Result<Option<Match>, Exhausted> {
        let found: Vec<_> = lacks.par_iter().map(|&lack| self.under(lack, hints, most)).collect();
        match self.budget.check() {
            Err(Exhausted::Cancelled) => Err(Exhausted::Cancelled),
            _ => Ok(found.into_iter().flatten().flatten().min_by_key(Match::rank)),
        }
    }

    fn under(
        &self,
        lack: Lack,
        hints: &[Unexplained],
        most: usize,
    ) -> Result<Vec<Match>, Exhausted> {
        let Self { drawing, options, budget } = self;
        let Some(mut rules) = Relaxed::new(drawing, lack, hints, options, budget)? else {
            return Ok(Vec::new());
        };
        rules.best(most)?.into_iter().map(|solid| Match::new(solid, drawing, budget)).collect()
    }
}
