//! The first level of proof: rewriting a program's assertion to a normal form, step by step.
//!
//! `normal`, `symmetry` and `trim` search for the steps. `checker` replays them and trusts none of
//! the three.

mod checker;
mod extent;
mod normal;
mod symmetry;
mod trim;

pub(super) use checker::replay;
pub(super) use normal::Derivation;

use super::exact::affine::Affine;
use super::term::Term;

/// One rewriting of a part of the assertion.
#[derive(Clone, Debug)]
pub(super) struct Step {
    pub rule: Rule,
    /// Which part to take at each level, from the whole assertion down.
    pub path: Vec<usize>,
    pub before: Term,
    pub after: Term,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Rule {
    Patch,
    Cancel,
    Gather,
    Compose,
    Distribute,
    Place,
    /// With the map that sends the unit shape onto itself.
    Symmetry(Box<Affine>),
    Outline,
    Union,
    Intersection,
    Difference,
    Hull,
    Reorder,
    Trim,
}

impl Rule {
    /// The rule's name, and what it says. The paper's are p1 to p8; t, s and b extend them.
    pub fn wording(&self) -> (&'static str, &'static str) {
        match self {
            Self::Patch => ("p1, p2", "Displaying and erasing a region are patches on the picture"),
            Self::Cancel => ("p7, p8", "A patch and its erasure cancel, wherever they stand"),
            Self::Gather => ("p3 to p6", "Patches on the empty picture add up to their union"),
            Self::Compose => ("t1", "Two maps in a row are their product"),
            Self::Distribute => ("t2", "A map of a Boolean or a hull maps each of its parts"),
            Self::Place => ("t3", "A map of a shape moves its corners"),
            Self::Symmetry(_) => ("s1", "A shape is the same from any of its like corners"),
            Self::Outline => ("s2", "A prism depends only on its outline and its rise"),
            Self::Union => ("b1", "A union ignores order, grouping, repeats and empty parts"),
            Self::Intersection => ("b2", "An intersection ignores order, grouping and repeats"),
            Self::Difference => {
                ("b3", "Cuts are made in any order; what is cut away whole is gone")
            }
            Self::Hull => ("b4", "A hull ignores order, grouping, repeats and inner hulls"),
            Self::Reorder => ("b5", "A Minkowski sum ignores order"),
            Self::Trim => ("b6", "A cutter's length beyond the stock does not matter"),
        }
    }
}
