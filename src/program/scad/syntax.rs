//! The syntax tree of an OpenSCAD file.

use std::collections::BTreeMap;

use crate::program::run::Removable;
use crate::program::run::number::{Arithmetic, Comparison, Number};
use crate::program::source::Site;

/// A scope's text. Its assignments all run before its statements.
#[derive(Debug, Default)]
pub(super) struct Block {
    /// Each name once: the last value given, in the place of the first.
    pub assignments: Vec<(Binding, Site)>,
    pub modules: BTreeMap<String, Module>,
    pub functions: BTreeMap<String, Function>,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub(super) struct Module {
    pub parameters: Vec<Parameter>,
    pub body: Block,
}

#[derive(Debug)]
pub(super) struct Function {
    pub parameters: Vec<Parameter>,
    pub body: Expr,
}

pub(super) type Parameter = (String, Option<Expr>);

/// An argument or an assignment. A positional argument has an empty name.
#[derive(Debug)]
pub(super) struct Binding {
    pub name: String,
    pub value: Expr,
}

/// A module's instantiation, which `if` and `for` are too.
#[derive(Debug)]
pub(super) struct Statement {
    pub name: String,
    pub arguments: Vec<Binding>,
    pub children: Block,
    pub otherwise: Option<Block>,
    /// Marked `%`, so no part of the solid.
    pub is_background: bool,
    /// Marked `!`, so all of it.
    pub is_root: bool,
    /// The name and the arguments.
    pub head: Site,
    pub whole: Site,
}

#[derive(Debug)]
pub(super) enum Expr {
    Undefined,
    Boolean(bool),
    Number(Number),
    Text(String),
    Variable(String),
    List(Vec<Expr>),
    Range(Box<Expr>, Option<Box<Expr>>, Box<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Choice(Box<[Expr; 3]>),
    Index(Box<Expr>, Box<Expr>),
    Member(Box<Expr>, String),
    Call(Box<Expr>, Vec<Binding>),
    Function(Box<Function>),
    Let(Vec<Binding>, Box<Expr>),
    Assert(Vec<Binding>, Box<Expr>),
    // The rest stand only in lists, where they give any number of items.
    For(Vec<Binding>, Box<Expr>),
    Loop { start: Vec<Binding>, condition: Box<Expr>, next: Vec<Binding>, body: Box<Expr> },
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Each(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    And,
    Compare(Comparison),
    Arithmetic(Arithmetic),
}

impl Block {
    pub fn has_root(&self) -> bool {
        let marks = |statement: &Statement| {
            statement.is_root
                || statement.otherwise.iter().chain([&statement.children]).any(Self::has_root)
        };
        self.statements.iter().any(marks)
            || self.modules.values().any(|module| module.body.has_root())
    }

    /// Whole statements, and the heads of maps applied one to another.
    pub fn list_removable(&self, into: &mut Vec<Vec<Removable>>) {
        for statement in &self.statements {
            if !matches!(statement.name.as_str(), "if" | "echo" | "assert" | "children") {
                into.push(vec![Removable { text: statement.whole, statement: statement.head }]);
            }
            statement.list_removable_within(into);
        }
        self.modules.values().for_each(|module| module.body.list_removable(into));
    }
}

impl Statement {
    fn is_map(&self) -> bool {
        matches!(self.name.as_str(), "translate" | "rotate" | "scale" | "mirror" | "multmatrix")
    }

    /// Its child, if that follows without braces.
    fn bare_child(&self) -> Option<&Self> {
        self.children.statements.first().filter(|child| child.whole.end == self.whole.end)
    }

    fn list_removable_within(&self, into: &mut Vec<Vec<Removable>>) {
        let chain: Vec<&Self> =
            std::iter::successors(Some(self), |outer| outer.bare_child()).collect();
        for maps in chain.split(|link| !link.is_map()) {
            into.push(
                maps.iter().map(|map| Removable { text: map.head, statement: map.head }).collect(),
            );
        }
        chain[chain.len() - 1].children.list_removable(into);
    }
}
