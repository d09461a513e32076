//! The part's surface, when it is finished and after each step of its history.

use crate::program::execution::{Citation, Program, ProgramError};
use crate::program::region::SurfaceMesh;
use crate::program::term::{Op, Term};
use crate::support::Budget;

impl Program {
    /// How many steps its history has: one for each statement that changed the part.
    pub(crate) fn history_length(&self) -> usize {
        self.0.run.moments.len()
    }

    /// The statement of a step, counted from 1.
    pub(crate) fn history_line(&self, step: usize) -> Option<Citation> {
        Some(self.line(self.0.run.moments.get(step.checked_sub(1)?)?.site))
    }

    /// The part after so many steps, or finished. What cannot be modelled is left out.
    pub(crate) fn surface(
        &self,
        steps: Option<usize>,
        budget: &Budget,
    ) -> Result<SurfaceMesh, ProgramError> {
        let moment = steps.and_then(|steps| self.0.run.moments.get(steps.checked_sub(1)?));
        let whole = &self.0.assertion;
        let term = match (moment, whole.op()) {
            (None, _) => whole.clone(),
            (Some(moment), Op::Picture { shown, patches }) => {
                let so_far =
                    Op::Picture { shown: shown[..moment.extent].into(), patches: *patches };
                Term::new(so_far, whole.parts()[..moment.extent].into())
            }
            (Some(moment), _) => {
                with_first_shapes(whole, moment.extent).unwrap_or_else(Term::empty)
            }
        };
        Ok(self.boundary_of(&term, budget)?.surface())
    }
}

/// The term as if the later shapes had not been written yet.
fn with_first_shapes(term: &Term, count: usize) -> Option<Term> {
    match term.serial() {
        Some(serial) => (serial < count).then(|| term.clone()),
        None if term.parts().is_empty() => Some(term.clone()),
        None => {
            let parts: Vec<Term> =
                term.parts().iter().map_while(|part| with_first_shapes(part, count)).collect();
            (!parts.is_empty()).then(|| term.rewritten(term.op().clone(), parts))
        }
    }
}
