//! What a statement makes: a term, and whether it is flat or solid.

use crate::program::term::Term;

/// What a statement makes.
#[derive(Clone)]
pub(super) struct Part {
    pub term: Term,
    pub space: Dimensionality,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dimensionality {
    /// Nothing was made, not even a shape of no size.
    Empty,
    Flat,
    Solid,
    /// It comes from a module that we do not have. Booleans and maps take it as solid.
    Unsure,
}

impl Part {
    pub fn empty() -> Self {
        Self::nothing(Dimensionality::Empty)
    }

    pub fn nothing(space: Dimensionality) -> Self {
        Self { term: Term::empty(), space }
    }
}
