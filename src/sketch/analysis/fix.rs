//! The changes that an analysis suggests: making them, and saying them.

use crate::sketch::model::edit::Item;
use crate::sketch::model::{Constraint, ConstraintId, Sketch};

/// One change that the analysis suggests.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fix {
    Add(Constraint),
    Drop(ConstraintId),
    MakeReference(ConstraintId),
    Set(ConstraintId, f64),
}

impl Fix {
    /// A spare dimension is still worth reading; a spare relation is not.
    pub(super) fn giving_up(sketch: &Sketch, id: ConstraintId) -> Self {
        match sketch.constraints[id].kind.quantity() {
            Some(_) => Self::MakeReference(id),
            None => Self::Drop(id),
        }
    }

    #[cfg(feature = "window")]
    pub(in crate::sketch) fn gives_up(&self, constraint: ConstraintId) -> bool {
        matches!(*self, Self::Drop(id) | Self::MakeReference(id) if id == constraint)
    }
}

impl Sketch {
    /// The sketch with some fixes made. It is not solved again.
    pub(crate) fn fixed(&self, fixes: &[Fix]) -> Self {
        let (mut sketch, mut dropped) = (self.clone(), Vec::new());
        for fix in fixes {
            match fix {
                Fix::Add(constraint) => {
                    sketch.keep_lines();
                    sketch.add_constraint(constraint.clone());
                }
                Fix::Drop(id) => dropped.push(Item::Constraint(*id)),
                Fix::MakeReference(id) => sketch.constraints[*id].reference = true,
                Fix::Set(id, value) => sketch.constraints[*id].value = *value,
            }
        }
        sketch.measure_references();
        sketch.without(&dropped)
    }

    /// A fix as an order.
    pub(crate) fn advise(&self, fix: &Fix) -> String {
        let named = |id: &ConstraintId| self.cite(&self.constraints[*id]);
        match fix {
            Fix::Add(constraint) => format!("Add {}", self.describe(constraint)),
            Fix::Drop(id) => format!("Remove {}", named(id)),
            Fix::MakeReference(id) => format!("Make {} a reference", named(id)),
            Fix::Set(id, value) => {
                format!("Change {} to {}, as drawn", named(id), self.constraints[*id].shown(*value))
            }
        }
    }
}
