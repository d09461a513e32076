//! Do two modelling programs build the same part?
//!
//! `scad` and `vectorscript` run a program to a `term`: Kikuchi's assertion. `proof` then tries
//! three levels in turn: the `axioms`, an exact comparison of each `region`, and the same within a
//! tolerance. `for_all`, `shorten`, `influence` and `join` ask further questions with those means.

mod affine;
mod axioms;
mod degrees;
mod for_all;
mod history;
mod influence;
mod join;
mod lexeme;
mod likeness;
mod limits;
mod motion;
mod notation;
mod number;
mod proof;
mod proviso;
mod reading;
mod real;
mod region;
mod report;
mod run;
mod scad;
mod shorten;
mod source;
mod store;
mod term;
#[cfg(test)]
mod tests;
mod vectorscript;
mod writing;

pub(crate) use influence::Influence;
pub(crate) use join::Fit;
pub(crate) use lexeme::{Class, lexemes};
pub use proof::{Proof, ProofLevel, ProofVerdict};
pub(crate) use reading::Line;
pub use reading::{Program, ProgramError};
pub(crate) use region::Surface;
pub(crate) use report::{Remark, Report};
pub(crate) use shorten::Shortening;
pub(crate) use source::{Language, Source};
