//! A sheet that shows its hidden lines leaves nothing to be guessed, so what it does not bear out
//! is a slip. A search that is free to guess would cut a feature for each wrong line.

use super::search::Search;
use crate::drawing::{Drawing, HiddenLines, View};
use crate::support::Exhausted;

/// Guesses are kept only if they leave no more than this share of what was wrong without them.
const NEARLY_ALL_RIGHT: f64 = 0.2;
/// They are not pursued if their first round leaves more than this share.
const PROMISING: f64 = 0.6;

/// Whether two views or more show their hidden lines.
pub(super) fn shows_hidden_lines(drawing: &Drawing) -> bool {
    let plain = || drawing.views.iter().filter(|view| view.is_plain());
    drawing.hidden_lines == HiddenLines::Dashed
        && plain().count() > 1
        && plain().any(View::has_dashes)
}

impl Search<'_> {
    /// After a wary search, sees whether the lines that are left are fine detail and no slips.
    pub fn try_guessing(&mut self) -> Result<(), Exhausted> {
        if !self.is_wary || self.is_done() {
            return Ok(());
        }
        let (features, misfit) = (self.workpiece.features.clone(), self.workpiece.misfit());
        self.is_wary = false;
        let outcome =
            self.finish().and_then(|()| match self.workpiece.misfit() <= PROMISING * misfit {
                true => self.improve(),
                false => Ok(()),
            });
        if self.workpiece.misfit() > NEARLY_ALL_RIGHT * misfit {
            self.workpiece.recut(&features);
            self.is_wary = true;
        }
        outcome
    }
}
