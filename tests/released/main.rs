//! What earlier releases promised, and every later one must keep.
//!
//! The library's part is checked by the compiler: if this test no longer builds, so may somebody's
//! program. The command line's part is checked by running it. Add what a release makes public, and
//! change or remove nothing that is here.

#![allow(clippy::type_complexity, reason = "signatures are written out in full")]

#[macro_use]
mod declare;

// The library as first released, and what it has gained since.
mod additions;
mod drawings;
mod questions;
mod solids;
mod teaching;

// The command line.
mod flags;
mod reports;
