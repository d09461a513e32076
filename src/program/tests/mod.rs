//! Whole programs in, verdicts out.

mod aims;
mod checker;
mod differential;
mod faults;
mod files;
mod generator;
mod openscad;
mod properties;
mod tolerance;
mod vectorscript;
mod verdicts;

use super::{Program, Proof, ProofVerdict};
use crate::support::Budget;

/// VectorScript if it has an extrusion of that language's, and else OpenSCAD.
fn name_for(text: &str) -> &'static str {
    if text.contains("Xtrd") { "part.vs" } else { "part.scad" }
}

fn program(text: &str) -> Program {
    Program::from_text(name_for(text), text, &Budget::default())
        .unwrap_or_else(|why| panic!("{why}"))
}

fn proof(first: &str, second: &str) -> Proof {
    program(first).compare(&program(second), &Budget::default())
}

#[track_caller]
fn expect(first: &str, second: &str, verdict: ProofVerdict) -> Proof {
    let proof = proof(first, second);
    assert_eq!(proof.verdict(), verdict, "\n{first}\n{second}\n{proof}");
    proof
}

#[track_caller]
fn same(first: &str, second: &str) -> Proof {
    expect(first, second, ProofVerdict::Equivalent)
}

fn volume(text: &str) -> f64 {
    program(text).boundary(&Budget::default()).unwrap().volume
}

#[track_caller]
fn assert_near(value: f64, expected: f64, share: f64) {
    assert!((value - expected).abs() <= share * expected.abs(), "{value} is not {expected}");
}
