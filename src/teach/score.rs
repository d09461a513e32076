//! How a student has done on one exercise, and what that is worth.

use serde::{Deserialize, Serialize};

/// The course of one exercise, up to its first right answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Record {
    wrong_answers: u32,
    hints: u32,
    was_shown: bool,
    pub is_solved: bool,
}

/// What a student can do that counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Right,
    Wrong,
    Hint,
    /// Has an answer shown.
    Reveal,
}

impl Record {
    pub const FULL_POINTS: u32 = 10;

    /// Nothing counts after the first right answer, so going back to an exercise risks nothing.
    pub fn note(&mut self, what: Move) {
        match what {
            _ if self.is_solved => {}
            Move::Right => self.is_solved = true,
            Move::Wrong => self.wrong_answers = self.wrong_answers.saturating_add(1),
            Move::Hint => self.hints = self.hints.saturating_add(1),
            Move::Reveal => self.was_shown = true,
        }
    }

    /// What a right answer earns by now. One that is the student's own always earns something.
    pub fn worth(&self) -> u32 {
        let lost = self.wrong_answers.saturating_mul(2).saturating_add(self.hints);
        if self.was_shown { 0 } else { Self::FULL_POINTS.saturating_sub(lost).max(1) }
    }

    pub fn points(&self) -> u32 {
        if self.is_solved { self.worth() } else { 0 }
    }
}
