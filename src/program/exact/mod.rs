//! The numbers that geometry is built from, in which 0.1 + 0.2 is 0.3.
//!
//! A `real` is exact and may have parameters in it, and `affine` makes vectors and maps of them. A
//! `proviso` is what a proof takes for granted about those parameters.

pub(super) mod affine;
pub(super) mod proviso;
pub(super) mod real;
