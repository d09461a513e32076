//! Do two modelling programs build the same part?
//!
//! The `execution` of a program hands its `source` to `scad` or to `vectorscript`. They keep their
//! record in a `run`, and give a `term` in `exact` numbers: Kikuchi's assertion. `proof` then tries
//! three levels in turn: the `axioms`, an exact comparison of each `region`, and the same within a
//! tolerance. `questions` asks further things with those means.

mod axioms;
mod exact;
mod execution;
mod limits;
mod proof;
mod questions;
mod region;
mod run;
mod scad;
mod source;
mod term;
#[cfg(test)]
mod tests;
mod vectorscript;

pub(crate) use execution::Citation;

pub use execution::{Program, ProgramError};
pub(crate) use proof::report::Report;
pub use proof::{Proof, ProofLevel, ProofVerdict};
pub(crate) use questions::fit::Fit;
pub(crate) use questions::influence::Influence;
pub(crate) use questions::shorten::Shortening;
#[cfg(feature = "window")]
pub(crate) use {
    execution::lexemes,
    proof::report::Remark,
    region::SurfaceMesh,
    source::lexeme::Class,
    source::{Language, SourceFile},
};
