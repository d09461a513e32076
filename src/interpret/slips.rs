//! The nearest solid of a drawing that shows every edge, but has some wrong lines.
//!
//! Its right lines still give the part's faces as candidates, and the [soft rules](super::relaxed)
//! find the solid among them that needs the fewest lines changed.

use std::time::Duration;

use rayon::prelude::*;

use super::relaxed::{Lack, Relaxed};
use super::{Nearest, Reason, Solutions, Unexplained};
use crate::drawing::{Drawing, Stroke, joined};
use crate::geometry::Curve2;
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// The search may take this many times what the exact method did, within these limits.
const PATIENCE: (u32, [Duration; 2]) = (20, [Duration::from_secs(2), Duration::from_secs(4)]);
/// No solid is sought that needs more lines changed than this.
const MOST_SLIPS: usize = 40;
/// A solid that needs no more than this is hardly a chance likeness.
const PLAUSIBLE_SLIPS: usize = 8;
/// Nobody draws, or misses, a line shorter than this share of the part.
const SPECK: f64 = 2e-3;
/// More candidates seldom better a solid that needs no more than this.
const FEW_SLIPS: usize = 2;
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
    /// Some are too short to be seen, so they come from the drawing's errors and not from a hand.
    has_specks: bool,
}

impl Match {
    pub fn new(solid: Solid, drawing: &Drawing, budget: &Budget) -> Result<Self, Exhausted> {
        let (mut leftovers, mut surplus, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        let tolerance = drawing.tolerance;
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
            missing.extend(lines([false, true], Reason::Missing));
            surplus.extend(idle.iter().map(|it| it.stroke.clone()));
            leftovers.extend(idle.into_iter().chain(lines([true, true], Reason::WrongStyle)));
        }
        let drawn = drawing.views.iter().flat_map(|view| joined(view.strokes.clone(), tolerance));
        let all: f64 = drawn.map(|stroke| stroke.curve.length()).sum();
        let wrong: f64 = leftovers.iter().map(|it| it.stroke.curve.length()).sum();
        let (explained, slips) =
            ((1.0 - wrong / all).max(0.0), [&leftovers[..], &missing].concat());
        let has_specks =
            slips.iter().any(|it| it.stroke.curve.length() < SPECK * solid.size().max());
        let nearest =
            Nearest { solid, explained, guessed: Vec::new(), leftovers, is_faceted: false };
        Ok(Self { nearest, slips, surplus, has_specks })
    }

    /// Whether its slips are few, and of the kinds that a hand makes. A curve that is left over is
    /// more likely the sign of a face that was not found.
    pub fn is_plain(&self) -> bool {
        (1..=PLAUSIBLE_SLIPS).contains(&self.slips.len())
            && !self.has_specks
            && self.surplus.iter().all(|it| matches!(it.curve, Curve2::Line { .. }))
    }

    pub fn has_few_slips(&self) -> bool {
        self.slips.len() <= FEW_SLIPS
    }

    /// Whether it is likelier than a solid that was carved.
    pub fn beats(&self, carved: &Nearest, drawing: &Drawing, budget: &Budget) -> bool {
        let rival = Self::new(carved.solid.clone(), drawing, &budget.for_at_most(PATIENCE.1[1]));
        match rival.ok().filter(|_| !carved.is_faceted) {
            Some(rival) => CARVING_ALLOWANCE * (self.doubt() as f64) < rival.doubt() as f64,
            None => {
                self.slips.len() <= PLAUSIBLE_SLIPS || self.nearest.explained > carved.explained
            }
        }
    }

    /// A line is drawn for no reason less often than it is forgotten, so it counts twice.
    fn doubt(&self) -> usize {
        self.slips.len() + self.surplus.len()
    }

    /// A curve that is missing leaves its lines in the other views over, or else they are taken for
    /// those of a square feature, whose outline is then missing.
    fn signs_of_a_lost_curve(&self) -> usize {
        self.surplus.len() + self.slips.iter().filter(|it| it.reason == Reason::Missing).count() / 2
    }

    fn rank(&self) -> (usize, usize) {
        (self.doubt(), self.nearest.solid.face_count())
    }
}

/// The best that is found in time, as ever more is let be missing from the views. `None` unless
/// they show the part from three directions, and the exact method has found no solid.
pub(super) fn fewest(none: &Solutions, budget: &Budget) -> Result<Option<Match>, Exhausted> {
    if none.count() != 0
        || none.formula.sightlines.is_empty()
        || !none.has_three_directions(|_| true)
    {
        return Ok(None);
    }
    let [lines, curves] = [Lack::Lines, Lack::Curves].map(|lack| [0, 1, 2].map(lack));
    let (times, [least, most]) = PATIENCE;
    let (budget, mut best) =
        (budget.for_at_most((none.time * times).clamp(least, most)), None::<Match>);

    let rounds = [(&lines[..], 0), (&[Lack::Anywhere], 0), (&curves, 2), (&[Lack::Anything], 3)];
    for (lacks, least_signs) in rounds {
        if best
            .as_ref()
            .is_some_and(|it| it.has_few_slips() || it.signs_of_a_lost_curve() < least_signs)
        {
            break;
        }
        let most = best.as_ref().map_or(MOST_SLIPS, |it| it.slips.len());
        let found: Vec<_> =
            lacks.par_iter().map(|&lack| under(lack, most, none, &budget)).collect();
        if budget.check() == Err(Exhausted::Cancelled) {
            return Err(Exhausted::Cancelled);
        }
        best =
            best.into_iter().chain(found.into_iter().flatten().flatten()).min_by_key(Match::rank);
    }
    Ok(best)
}

fn under(
    lack: Lack,
    most: usize,
    none: &Solutions,
    budget: &Budget,
) -> Result<Option<Match>, Exhausted> {
    let Some(mut rules) = Relaxed::new(&none.drawing, lack, &none.options, budget)? else {
        return Ok(None);
    };
    let matches =
        rules.best(most)?.into_iter().map(|solid| Match::new(solid, &none.drawing, budget));
    let matches: Vec<Match> = matches.collect::<Result<_, _>>()?;
    Ok(matches.into_iter().min_by_key(Match::rank))
}
