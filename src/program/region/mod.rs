//! The second and third levels of proof: comparing regions of space themselves.
//!
//! Space is cut along the faces of the shapes until, in each convex cell, both programs say the
//! same thing or plainly do not. Every test of a point against a plane is made in integers. With
//! rational coordinates it is exact; with irrational ones it is good to [`TOLERANCE`].
//!
//! This is a geometry kernel of its own because a verdict is a proof. The kernel in `solid` and
//! the booleans in `geometry` both work in doubles, and both merge what lies within a tolerance,
//! so neither could tell a film of 1e-12 mm from none.

mod body;
mod boundary;
mod cell;
mod compare;
mod congruence;
mod formula;
mod gauge;
mod hull;
mod measures;
mod offset;
mod oval;
mod partition;
mod point;
mod primitives;
mod scene;
mod surface;
mod sweep;
mod twins;

pub(super) use boundary::Boundary;
pub(super) use compare::{Finding, Witness, compare, is_same_region};
pub(super) use congruence::{Congruence, congruence};
pub(super) use measures::outline;
pub(super) use measures::{extent, facing_pairs, has_contact, is_void};
pub(super) use point::{PlaneKey, TOLERANCE};
pub(crate) use surface::SurfaceMesh;

use super::limits;
use crate::support::Exhausted;

/// Why regions could not be compared.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Trouble {
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    #[error("the shapes have more than the limit of {} faces", limits::FACES)]
    TooManyFaces,
    #[error("a shape reaches beyond the limit of {:e} mm", limits::REACH)]
    TooFar,
    #[error("a feature is about as thin as the tolerance of {TOLERANCE:e} mm")]
    TooFine,
}
