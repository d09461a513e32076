//! Marks an answer to an exercise by solving it, never by likeness to the key, and gives hints.

use super::exercise::TOLERANCE;
use super::faults::{self, Fault};
use super::{Exercise, ExerciseKind, SIDES};
use crate::drawing::{Drawing, Stroke, Style};
use crate::geometry::{Bounds2, Curve2};
use crate::interpret::{Options, solve};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// What an answer is worth.
#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    /// The solid of a right answer.
    pub solid: Option<Solid>,
    pub text: String,
}

/// A nudge, and what it points at on the sheet.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hint {
    pub text: String,
    pub area: Option<Bounds2>,
    pub curve: Option<Curve2>,
}

impl Judgement {
    fn wrong(why: impl std::fmt::Display) -> Self {
        Self { solid: None, text: format!("Not yet. {why}") }
    }
}

impl Exercise {
    /// Marks the lines of a whole sheet, the given ones among them.
    pub(crate) fn judge(&self, sheet: &[Stroke], budget: &Budget) -> Result<Judgement, Exhausted> {
        let answer = self.board.read(sheet, TOLERANCE);
        if let Some(why) = self.breach(&answer) {
            return Ok(Judgement::wrong(why));
        }
        let solutions = solve(&answer, &Options::default(), budget)?;
        let Ok(solid) = solutions.solid(&1.into()) else {
            return Ok(Judgement::wrong("No solid has these three views."));
        };
        let text = if faults::between(&answer, &self.key).is_empty() {
            "Right. This solid has your three views."
        } else {
            "Right. It is not the solid that the exercise was made from, but it fits just as well."
        };
        Ok(Judgement { solid: Some(solid), text: text.into() })
    }

    /// Marks the choice of one of the solids that are shown.
    pub(crate) fn judge_choice(&self, choice: usize) -> Judgement {
        let letter = Self::letter(choice);
        match self.shown.get(choice).map(|solid| (solid, solid.misfit(&self.given))) {
            Some((solid, None)) => Judgement {
                solid: Some(solid.clone()),
                text: format!("Right. Solid {letter} has these three views."),
            },
            Some((_, Some((view, _)))) => {
                Judgement::wrong(format!("Solid {letter} has another {} view.", SIDES[view].name()))
            }
            None => Judgement::wrong("Pick one of the solids."),
        }
    }

    /// Which of the solids that are shown is the right one.
    pub(crate) fn right_choice(&self) -> Option<usize> {
        self.shown.iter().position(|solid| solid.misfit(&self.given).is_none())
    }

    /// How an answer goes against the terms of the task, whether or not it has a solid.
    fn breach(&self, answer: &Drawing) -> Option<String> {
        let changes = faults::between(answer, &self.given);
        if changes.is_empty() {
            return Some("The views are still as they were given.".into());
        }
        let open = self.open.map(|view| SIDES[view].name());
        let is_allowed = |change: &&Fault| match self.kind {
            ExerciseKind::MissingLines => change.drawn > change.due,
            ExerciseKind::FindError => true,
            _ => Some(change.view) == open,
        };
        if let Some(change) = changes.iter().find(|change| !is_allowed(change)) {
            return Some(format!("The {} view must keep the lines that were given.", change.view));
        }
        match (self.kind, self.shown.first()) {
            (ExerciseKind::FindError, _) if changes.len() > 1 => {
                Some(format!("Only one line is wrong, and you have changed {}.", changes.len()))
            }
            (ExerciseKind::SecondSolid, Some(first)) if first.misfit(answer).is_none() => {
                Some("That is the view of the solid shown. Find another.".into())
            }
            _ => None,
        }
    }

    /// Hints for a sheet as it stands, each more telling than the last. They lead to the key.
    pub(crate) fn hints(&self, sheet: &[Stroke]) -> Vec<Hint> {
        if self.kind == ExerciseKind::Match {
            return self.choice_hints();
        }
        let found = faults::between(&self.board.read(sheet, TOLERANCE), &self.key);
        let first = found.iter().max_by_key(|fault| (fault.drawn.is_some(), fault.due));
        let Some(fault) = first else {
            return vec![Hint {
                text: "Nothing is amiss. Check your answer.".into(),
                ..Hint::default()
            }];
        };
        let view = SIDES.iter().position(|side| side.name() == fault.view).unwrap_or(0);
        let lines =
            if found.len() == 1 { "1 line".into() } else { format!("{} lines", found.len()) };
        let advice = match (fault.drawn, fault.due) {
            (None, Some(Style::Dashed)) => "Is there an edge here that the part itself hides?",
            (None, _) => "Follow the corners of the other views to here. Where is their edge?",
            (_, None) => "Can you find each line here in both of the other views?",
            _ => "Is each edge here in sight, or behind the part?",
        };
        let area = Some(fault.curve.bounds().grown(1.5 * super::Board::GRID));
        vec![
            Hint {
                text: format!(
                    "You are {lines} from a right answer. Look at the {} view.",
                    fault.view
                ),
                area: Some(self.board.place(view).grown(super::Board::GRID / 2.0)),
                curve: None,
            },
            Hint { text: advice.into(), area, curve: None },
            Hint { text: fault.sentence(), area: None, curve: Some(fault.curve.clone()) },
        ]
    }

    /// Rules the wrong solids out, one by one.
    fn choice_hints(&self) -> Vec<Hint> {
        let hint = |(choice, solid): (usize, &Solid)| {
            let (view, mismatch) = solid.misfit(&self.given)?;
            let (view, letter) = (&self.given.views[view], Self::letter(choice));
            let text = format!("It is not {letter}: its {} view differs at the mark.", view.name());
            Some(Hint { text, area: None, curve: Some(view.on_sheet(&mismatch.curve)) })
        };
        self.shown.iter().enumerate().filter_map(hint).collect()
    }
}
