//! The syntax tree of a VectorScript program.

use super::names::{is_maker, is_passed_over};
use crate::program::run::Removable;
use crate::program::run::number::{Arithmetic, Comparison, Number};
use crate::program::source::Site;

/// A procedure, a function, or the whole script.
#[derive(Debug, Default)]
pub(super) struct Routine {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub is_function: bool,
    pub constants: Vec<(String, Expr, Site)>,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub(super) struct Variable {
    pub name: String,
    pub kind: Type,
    /// A `VAR` parameter.
    pub is_reference: bool,
}

/// Of a variable, or of the elements of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Integer,
    Real,
    Boolean,
    Handle,
    Text,
}

#[derive(Debug)]
pub(super) struct Statement {
    pub action: Action,
    pub site: Site,
}

#[derive(Debug)]
pub(super) enum Action {
    Assign(Designator, Expr),
    Call(Call),
    If(Expr, Vec<Statement>, Vec<Statement>),
    For {
        counter: Designator,
        from: Expr,
        to: Expr,
        step: i64,
        body: Vec<Statement>,
    },
    While(Expr, Vec<Statement>),
    Repeat(Vec<Statement>, Expr),
    /// The last body is `OTHERWISE`.
    Case(Expr, Vec<Arm>, Vec<Statement>),
}

/// Labels, each a value or a range, and their statements.
pub(super) type Arm = (Vec<(Expr, Option<Expr>)>, Vec<Statement>);

/// A variable, or an element of one.
#[derive(Debug)]
pub(super) struct Designator {
    pub name: String,
    pub indices: Vec<Expr>,
}

#[derive(Debug)]
pub(super) struct Call {
    pub name: String,
    pub spelling: String,
    pub arguments: Vec<Expr>,
}

#[derive(Debug)]
pub(super) enum Expr {
    Number(Number),
    Boolean(bool),
    Text(String),
    Nil,
    /// A variable, or a function without arguments.
    Designator(Designator, String),
    Call(Call),
    /// Marked with `#`.
    Angle(Box<Expr>),
    Bracketed(Box<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    /// With whether it stops at the first operand that settles it.
    Or(bool),
    And(bool),
    Compare(Comparison),
    Arithmetic(Arithmetic),
    Quotient,
}

impl Routine {
    pub fn list_removable(&self, into: &mut Vec<Vec<Removable>>) {
        list_removable(&self.body, into);
        self.routines.iter().for_each(|routine| routine.list_removable(into));
    }
}

/// Calls that bear on the part, and the assignments of handles between them.
fn list_removable(body: &[Statement], into: &mut Vec<Vec<Removable>>) {
    let mut stretch = Vec::new();
    for Statement { action, site } in body {
        match action {
            Action::Call(call) if is_passed_over(&call.name) || call.name == "run" => {}
            Action::Call(_) => stretch.push(Removable { text: *site, statement: *site }),
            Action::Assign(
                _,
                Expr::Designator(Designator { name, .. }, _) | Expr::Call(Call { name, .. }),
            ) if name == "lnewobj" || is_maker(name) => {
                stretch.push(Removable { text: *site, statement: *site });
            }
            Action::For { body, .. } | Action::While(_, body) | Action::Repeat(body, _)
                if body.len() > 1 =>
            {
                list_removable(body, into);
            }
            _ => {}
        }
    }
    into.push(stretch);
}
