//! Marks an answer to an exercise, says where a near one is wrong, and gives hints.
//!
//! Views that may have several right answers are solved. Only a construction, which has just one,
//! is held to the key.

use super::board::{THIRD, TOLERANCE};
use super::exercise::Problem;
use super::faults::{self, Fault};
use super::marking::aligned;
use super::{Board, Exercise, ExerciseKind, SIDES, on_sheet};
use crate::drawing::area::encloses;
use crate::drawing::{Drawing, Linework, Stroke, Style, joined};
use crate::geometry::{Bounds2, Curve2, Point3};
use crate::interpret::{Options, solve};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// A construction off the squared paper may be out by this many millimetres, as a typed length is.
const DRAFTING_ERROR: f64 = 0.2;
/// An answer with this many faults is nearly right, however few lines the task asks for.
const FEW: usize = 3;

/// What an answer is worth.
#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    /// The solid of a right answer.
    pub solid: Option<Solid>,
    pub text: String,
    /// Where a nearly right answer is wrong.
    pub faults: Vec<Fault>,
}

/// A nudge, and what it points at on the sheet.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hint {
    pub text: String,
    pub area: Option<Bounds2>,
    pub curve: Option<Curve2>,
}

impl Judgement {
    fn right(solid: Solid, why: impl std::fmt::Display) -> Self {
        Self { solid: Some(solid), text: format!("Right. {why}"), faults: Vec::new() }
    }

    fn wrong(why: impl std::fmt::Display) -> Self {
        Self { solid: None, text: format!("Not yet. {why}"), faults: Vec::new() }
    }

    fn nearly(why: impl std::fmt::Display, faults: Vec<Fault>) -> Self {
        Self { solid: None, text: format!("Nearly. {why}"), faults }
    }

    pub fn is_right(&self) -> bool {
        self.solid.is_some()
    }
}

impl Fault {
    /// Whether another is wrong in the same way along this line, or a stretch of it.
    fn is_like(&self, other: &Self) -> bool {
        let covers = |a: &Curve2, b: &Curve2| {
            [0.0, 0.5, 1.0].iter().all(|&t| a.distance(b.at(t)) <= TOLERANCE)
        };
        (self.drawn, self.due) == (other.drawn, other.due) && covers(&self.curve, &other.curve)
    }
}

impl Exercise {
    /// Marks the lines of a whole sheet, the given ones among them.
    pub(crate) fn judge(&self, sheet: &[Stroke], budget: &Budget) -> Result<Judgement, Exhausted> {
        let (answer, found) = (self.board.read(sheet, TOLERANCE), self.departures(sheet));
        let (praise, blame) = match self.problem {
            Some(Problem::Line(ends)) => return Ok(self.judge_length(sheet, ends)),
            Some(Problem::Face(_)) => {
                ("That is the face's true shape.", "That is not its true shape.")
            }
            Some(Problem::Section(_)) => (
                "What the plane cuts is now hatched.",
                "That is not what the plane leaves in sight.",
            ),
            Some(Problem::Intersection(..)) => {
                ("That is where the prisms meet.", "The prisms do not meet like that.")
            }
            None => return self.judge_views(&answer, found, budget),
        };
        Ok(match found.is_empty() {
            true => Judgement::right(self.part.clone(), praise),
            false => self.if_near(found).unwrap_or_else(|| Judgement::wrong(blame)),
        })
    }

    fn judge_views(
        &self,
        answer: &Drawing,
        found: Vec<Fault>,
        budget: &Budget,
    ) -> Result<Judgement, Exhausted> {
        if let Some(breach) = self.breach(answer) {
            return Ok(breach);
        }
        let solutions = solve(answer, &Options::default(), budget)?;
        Ok(match solutions.solid(&1.into()) {
            Ok(solid) if found.is_empty() => {
                Judgement::right(solid, "This solid has your three views.")
            }
            Ok(solid) => Judgement::right(
                solid,
                "It is not the solid that the exercise was made from, but it fits just as well.",
            ),
            Err(_) => self
                .if_near(found)
                .unwrap_or_else(|| Judgement::wrong("No solid has these three views.")),
        })
    }

    /// Any construction will do, so the one solid line that was added is measured wherever it is.
    fn judge_length(&self, sheet: &[Stroke], [a, b]: [Point3; 2]) -> Judgement {
        let given = Linework::new(on_sheet(&self.given), TOLERANCE);
        let own = sheet
            .iter()
            .filter(|it| it.style == Style::Solid && !given.covers(&|t| it.curve.at(t), 1));
        let lines = joined(own.cloned().collect(), TOLERANCE);
        let [Stroke { curve: line @ Curve2::Line { .. }, .. }] = &lines[..] else {
            return Judgement::wrong("Draw one solid line, and make all your others dashed.");
        };
        let (drawn, due) = (line.length(), (b - a).norm());
        let is_as_long = |length: f64| (length - drawn).abs() <= DRAFTING_ERROR;
        let mut views = SIDES.into_iter().take(THIRD);
        if is_as_long(due) {
            Judgement::right(self.part.clone(), format!("AB is {due:.1} mm long."))
        } else if let Some(side) = views.find(|it| is_as_long(it.frame().flatten(b - a).norm())) {
            Judgement::wrong(format!(
                "That is its length in the {} view, which shortens it.",
                side.name()
            ))
        } else {
            let is_met = |end: Point3| {
                line.ends().iter().any(|at| (at - self.image(THIRD, end)).norm() <= DRAFTING_ERROR)
            };
            let size = if drawn < due { "short" } else { "long" };
            let (right, wrong) = match (is_met(a), is_met(b)) {
                (false, false) => return Judgement::wrong(format!("{drawn:.1} mm is too {size}.")),
                (true, _) => ('A', 'B'),
                (false, true) => ('B', 'A'),
            };
            let why = format!(
                "{right} is right, but not {wrong}: take its depth from the top view again."
            );
            Judgement::nearly(why, Vec::new())
        }
    }

    /// How a sheet differs from the key. In a view that is constructed, dashed lines are no part of
    /// the answer, and the figure may stand anywhere.
    fn departures(&self, sheet: &[Stroke]) -> Vec<Fault> {
        let mut answer = self.board.read(sheet, TOLERANCE);
        if matches!(self.problem, None | Some(Problem::Intersection(..))) {
            return faults::between(&answer, &self.key);
        }
        answer.views[THIRD].strokes.retain(|stroke| stroke.style == Style::Solid);
        let due = faults::picture(&self.key.views[THIRD], DRAFTING_ERROR / 2.0);
        match self.problem {
            Some(Problem::Face(_)) => aligned(&answer.views[THIRD], &due).1,
            _ => self.without_hatching(faults::faults(&answer.views[THIRD], &due)),
        }
    }

    /// A student may hatch the cut by hand. One or two slanted lines across it are still faults.
    fn without_hatching(&self, faults: Vec<Fault>) -> Vec<Fault> {
        let cut = self.hatched();
        let is_hatching = |fault: &Fault| {
            let is_slanted =
                matches!(fault.curve, Curve2::Line { .. }) && fault.curve.tangent(0.5).amin() > 0.4;
            fault.due.is_none()
                && is_slanted
                && [0.1, 0.3, 0.5, 0.7, 0.9].iter().all(|&t| encloses(&cut, fault.curve.at(t)))
        };
        let (hatching, others): (Vec<_>, Vec<_>) = faults.into_iter().partition(is_hatching);
        if hatching.len() > 2 { others } else { [others, hatching].concat() }
    }

    /// The faults are told once few are left, and at least half of the task has been tried.
    fn if_near(&self, mut found: Vec<Fault>) -> Option<Judgement> {
        let task = self.departures(&on_sheet(&self.given));
        let untried =
            found.iter().filter(|fault| task.iter().any(|line| line.is_like(fault))).count();
        if found.is_empty() || found.len() > FEW.max(task.len() / 3) || 2 * untried > task.len() {
            return None;
        }
        for fault in found.iter_mut().filter(|_| self.problem.is_none()) {
            let view = self.key.views.iter().find(|view| view.name() == fault.view)?;
            fault.name_its_subject(&self.part, view);
        }
        let why = match (found.len(), found[0].sentence()) {
            (1, sentence) => sentence,
            (count, first) => format!("You are {count} lines from a right answer. {first}"),
        };
        Some(Judgement::nearly(why, found))
    }

    /// Marks the choice of one of the solids that are shown.
    pub(crate) fn judge_choice(&self, choice: usize) -> Judgement {
        let letter = Self::letter(choice);
        match self.shown.get(choice).map(|solid| (solid, solid.first_mismatch(&self.given))) {
            Some((solid, None)) => {
                Judgement::right(solid.clone(), format!("Solid {letter} has these three views."))
            }
            Some((_, Some((view, _)))) => {
                Judgement::wrong(format!("Solid {letter} has another {} view.", SIDES[view].name()))
            }
            None => Judgement::wrong("Pick one of the solids."),
        }
    }

    /// How an answer goes against the terms of the task, whether or not it has a solid.
    fn breach(&self, answer: &Drawing) -> Option<Judgement> {
        let changes = faults::between(answer, &self.given);
        if changes.is_empty() {
            return Some(Judgement::wrong("The views are still as they were given."));
        }
        let open = self.open.map(|view| SIDES[view].name());
        let is_allowed = |change: &&Fault| match self.kind {
            ExerciseKind::MissingLines => change.drawn > change.due,
            ExerciseKind::FindError => true,
            _ => Some(change.view) == open,
        };
        let faults = Vec::from_iter(changes.iter().filter(|change| !is_allowed(change)).cloned());
        if let Some(change) = faults.first() {
            let why = format!("The {} view must keep the lines that were given.", change.view);
            return Some(Judgement { faults, ..Judgement::wrong(why) });
        }
        Some(Judgement::wrong(match (self.kind, self.shown.first()) {
            (ExerciseKind::FindError, _) if changes.len() > 1 => {
                format!("Only one line is wrong, and you have changed {}.", changes.len())
            }
            (ExerciseKind::SecondSolid, Some(first)) if first.first_mismatch(answer).is_none() => {
                "That is the view of the solid shown. Find another.".into()
            }
            _ => return None,
        }))
    }

    /// Hints for a sheet as it stands, each more telling than the last. They lead to the key.
    pub(crate) fn hints(&self, sheet: &[Stroke]) -> Vec<Hint> {
        if self.kind == ExerciseKind::Match {
            return self.choice_hints();
        }
        let found = self.departures(sheet);
        let first = found.iter().max_by_key(|fault| (fault.drawn.is_some(), fault.due));
        let Some(fault) = first else {
            return vec![Hint {
                text: "Nothing is amiss. Check your answer.".into(),
                ..Hint::default()
            }];
        };
        let view = self.key.views.iter().position(|view| view.name() == fault.view).unwrap_or(0);
        let lines =
            if found.len() == 1 { "1 line".into() } else { format!("{} lines", found.len()) };
        let advice = match (fault.drawn, fault.due) {
            _ if self.board.auxiliary.is_some() => {
                "Each point is as far from this fold line as it is from the other in the top view."
            }
            (None, _) if self.kind == ExerciseKind::Section => {
                "Does the plane leave the material here, or is an edge in sight beyond it?"
            }
            (None, Some(Style::Dashed)) => "Is there an edge here that the part itself hides?",
            (None, _) => "Follow the corners of the other views to here. Where is their edge?",
            (_, None) => "Can you find each line here in both of the other views?",
            _ => "Is each edge here in sight, or behind the part?",
        };
        let area = Some(fault.curve.bounds().grown(1.5 * Board::GRID));
        vec![
            Hint {
                text: format!(
                    "You are {lines} from a right answer. Look at the {} view.",
                    fault.view
                ),
                area: Some(self.board.place(view).grown(Board::GRID / 2.0)),
                curve: None,
            },
            Hint { text: advice.into(), area, curve: None },
            Hint { text: fault.sentence(), area: None, curve: Some(fault.curve.clone()) },
        ]
    }

    /// Rules the wrong solids out, one by one.
    fn choice_hints(&self) -> Vec<Hint> {
        let hint = |(choice, solid): (usize, &Solid)| {
            let (view, mismatch) = solid.first_mismatch(&self.given)?;
            let (view, letter) = (&self.given.views[view], Self::letter(choice));
            let text = format!("It is not {letter}: its {} view differs at the mark.", view.name());
            Some(Hint { text, area: None, curve: Some(view.on_sheet(&mismatch.curve)) })
        };
        self.shown.iter().enumerate().filter_map(hint).collect()
    }
}
