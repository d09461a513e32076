//! A sketch as equations: writing them, solving them, and their rank at one position.
//!
//! `translate` turns each constraint into an `equation`, `system` solves them together, and `rank`
//! reads freedoms and dependencies off the Jacobian. `natural` lists the dimensions that could be
//! added, `measuring` gives them their drawn values, and `drag` follows the pointer.

mod drag;
pub(super) mod equation;
mod measuring;
pub(super) mod natural;
#[cfg(any(test, feature = "window"))]
mod picked;
pub(super) mod rank;
pub(super) mod system;
pub(super) mod translate;
