//! Sparse linear algebra: elimination that reveals rank, and least squares.

mod elimination;
mod field;
mod normal;
mod span;

pub(super) use elimination::{Elimination, Row, dot, tidy, unit};
pub(super) use field::{Field, Modular};
pub(super) use normal::NormalEquations;
pub(super) use span::Span;
