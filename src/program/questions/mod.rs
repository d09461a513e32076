//! What else can be asked of a program, by the means of a proof.
//!
//! Is it the same `for_all` values of its parameters? Can we `shorten` it? What `influence` has a
//! parameter? Does it `fit` a drawing? What is the part after each of its `steps`?

mod boundary;
pub(super) mod fit;
mod for_all;
pub(super) mod influence;
pub(super) mod shorten;
#[cfg(feature = "window")]
mod steps;
