//! The boundary of the part that a program builds, which several questions start from.

use crate::program::axioms::Derivation;
use crate::program::execution::{Program, ProgramError};
use crate::program::region::Boundary;
use crate::program::term::Term;
use crate::support::Budget;

impl Program {
    pub(in crate::program) fn boundary(&self, budget: &Budget) -> Result<Boundary, ProgramError> {
        self.modelled(self.boundary_of(&self.0.assertion, budget)?)
    }

    pub(in crate::program) fn modelled(
        &self,
        boundary: Boundary,
    ) -> Result<Boundary, ProgramError> {
        boundary.unknown.as_ref().map(|term| self.not_modelled(term)).map_or(Ok(boundary), Err)
    }

    pub(super) fn boundary_of(
        &self,
        term: &Term,
        budget: &Budget,
    ) -> Result<Boundary, ProgramError> {
        budget.begin("Building the part")?;
        Boundary::of(&Derivation::of(term, budget)?.form, budget)
            .map_err(|trouble| self.trouble(trouble))
    }
}
