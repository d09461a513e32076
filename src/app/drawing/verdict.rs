//! The one sentence that says where things stand.

use super::solved::{Outcome, Solved};

impl Outcome {
    pub fn has_fit(&self) -> bool {
        self.solved.as_ref().is_ok_and(|solved| solved.solutions.count() != 0)
    }

    pub fn headline_text(&self) -> String {
        let verdict = self.solved.as_ref().map_or_else(Clone::clone, verdict);
        match &self.nearest {
            Some(part) => {
                format!(
                    "{verdict} The nearest accounts for {} of the lines.",
                    part.share_explained()
                )
            }
            None => verdict,
        }
    }
}

fn verdict(solved: &Solved) -> String {
    let count = solved.solutions.count();
    let least = if solved.solutions.may_lack_some() { "At least " } else { "" };
    match (count.to_u64(), &solved.picked) {
        (Some(0), _) if solved.solutions.stopped().is_some() => "No fit was found in time.".into(),
        (Some(0), _) if !least.is_empty() => "No solid was found to fit.".into(),
        (Some(0), _) => "No solid fits these views.".into(),
        (Some(1), _) if least.is_empty() => "One solid fits these views.".into(),
        (Some(1), _) => "One solid was found, and others may fit too.".into(),
        _ => format!("{least}{} solids fit these views. {}", count.grouped(), choice(solved)),
    }
}

/// How far the user has come in choosing among several.
fn choice(solved: &Solved) -> String {
    match (&solved.picked, solved.left().map(|left| left.count())) {
        (Some(picked), _) => format!("You picked solid {}.", picked.grouped()),
        (None, None) => "Pick yours.".into(),
        (None, Some(left)) if left == 1 => {
            format!("Your answers leave solid {}.", solved.shown().grouped())
        }
        (None, Some(left)) => format!("Your answers leave {} of them.", left.grouped()),
    }
}
