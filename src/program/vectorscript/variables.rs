//! VectorScript's values, the variables that hold them, and the routines under way that own those.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::document::ObjectId;
use super::names::is_maker;
use super::syntax::{Call, Designator, Expr, Routine, Type};
use crate::program::run::Run;
use crate::program::run::number::Number;
use crate::program::source::Stop;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(Number),
    Boolean(bool),
    Text(String),
    Handle(Option<ObjectId>),
}

/// A variable's elements by their indices. A plain variable has one, with no indices.
struct Storage {
    /// `None` for one that was never declared, which takes any value.
    kind: Option<Type>,
    elements: RefCell<BTreeMap<Vec<i64>, Value>>,
}

/// A variable, or the element of one that a `VAR` parameter stands for.
#[derive(Clone)]
pub(super) struct Slot {
    storage: Rc<Storage>,
    pub indices: Vec<i64>,
}

/// One call of a routine that is under way, with its variables.
pub(super) struct Activation<'a> {
    pub routine: &'a Routine,
    /// The activation of the routine that this one is declared in.
    pub outer: Option<&'a Activation<'a>>,
    pub slots: RefCell<BTreeMap<String, Slot>>,
}

impl Slot {
    pub fn new(kind: Option<Type>) -> Self {
        Self {
            storage: Rc::new(Storage { kind, elements: RefCell::default() }),
            indices: Vec::new(),
        }
    }

    /// Whether it stands for all the elements of an array.
    pub fn is_whole_array(&self) -> bool {
        self.indices.is_empty() && self.storage.elements.borrow().keys().any(|at| !at.is_empty())
    }

    pub fn get(&self) -> Value {
        self.storage.elements.borrow().get(&self.indices).cloned().unwrap_or(
            match self.storage.kind {
                Some(Type::Boolean) => Value::Boolean(false),
                Some(Type::Handle) => Value::Handle(None),
                Some(Type::Text) => Value::Text(String::new()),
                _ => Value::Number(0.into()),
            },
        )
    }

    pub fn set(&self, value: Value, run: &mut Run) -> Result<(), Stop> {
        match (self.storage.kind, &value) {
            (Some(Type::Integer), Value::Number(number)) if run.settle(number).fract() != 0.0 => {
                return Err(run.unsupported("a fraction put into an integer"));
            }
            (None, _)
            | (Some(Type::Integer | Type::Real), Value::Number(_))
            | (Some(Type::Boolean), Value::Boolean(_))
            | (Some(Type::Handle), Value::Handle(_))
            | (Some(Type::Text), Value::Text(_)) => {
                self.storage.elements.borrow_mut().insert(self.indices.clone(), value)
            }
            _ => return Err(run.site.error("the value is not of the variable's type")),
        };
        Ok(())
    }
}

impl<'a> Activation<'a> {
    pub fn outwards(&self) -> impl Iterator<Item = &Activation<'a>> {
        std::iter::successors(Some(self), |activation| activation.outer)
    }

    /// Whether evaluating it may run one of the script's routines, or make an object.
    pub fn may_act(&self, expr: &Expr) -> bool {
        let acts = |name: &str| {
            is_maker(name)
                || self.outwards().any(|activation| {
                    activation.routine.routines.iter().any(|own| own.name == name)
                })
        };
        match expr {
            Expr::Call(Call { name, arguments: inner, .. })
            | Expr::Designator(Designator { name, indices: inner }, _) => {
                acts(name) || inner.iter().any(|expr| self.may_act(expr))
            }
            Expr::Angle(inner)
            | Expr::Bracketed(inner)
            | Expr::Not(inner)
            | Expr::Negate(inner) => self.may_act(inner),
            Expr::Binary(_, left, right) => self.may_act(left) || self.may_act(right),
            _ => false,
        }
    }

    pub fn declare(&self, name: &str, slot: Slot) {
        self.slots.borrow_mut().insert(name.into(), slot);
    }
}
