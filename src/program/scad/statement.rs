//! Runs OpenSCAD's statements: modules, their children, loops and conditions.

use std::rc::Rc;

use super::operators::whole;
use super::scope::{Children, Machine, Scope};
use super::syntax::{Block, Module, Statement};
use super::value::{Arguments, Value};
use crate::program::source::Stop;
use crate::program::term::{Op, Term};

/// What a statement makes.
#[derive(Clone)]
pub(super) struct Part {
    pub term: Term,
    pub space: Space,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Space {
    /// Nothing was made.
    Empty,
    Flat,
    Solid,
    /// It comes from a module that we do not have. Booleans and maps take it as solid.
    Unsure,
}

impl Part {
    pub fn empty() -> Self {
        Self { term: Term::empty(), space: Space::Empty }
    }
}

impl<'a> Machine<'a> {
    pub fn run_main(mut self) -> Result<Term, Stop> {
        let scope = self.open_file(0)?;
        let parts = self.parts_of(&self.files[0].block.statements, &scope)?;
        let whole = self.group(parts)?;
        let whole = self.root.take().unwrap_or(whole);
        self.run.is_flat = whole.space == Space::Flat;
        Ok(whole.term)
    }

    fn parts_of(
        &mut self,
        statements: &'a [Statement],
        scope: &Rc<Scope<'a>>,
    ) -> Result<Vec<Part>, Stop> {
        statements
            .iter()
            .filter_map(|statement| self.execute(statement, scope).transpose())
            .collect()
    }

    fn block(&mut self, block: &'a Block, scope: &Rc<Scope<'a>>) -> Result<Vec<Part>, Stop> {
        self.scoped(false, |machine| {
            let scope = machine.open(block, Scope::within(scope))?;
            machine.parts_of(&block.statements, &scope)
        })
    }

    /// `None` is not an empty part: a difference or an intersection does not count it at all.
    fn execute(
        &mut self,
        statement: &'a Statement,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Option<Part>, Stop> {
        if statement.is_background && !self.has_root {
            return Ok(None);
        }
        let outer = std::mem::replace(&mut self.run.site, statement.head);
        self.run.executed.insert(statement.head);
        let is_root = statement.is_root && self.root.is_none();
        if is_root {
            self.root = Some(Part::empty());
        }
        let part = self.scoped(false, |machine| machine.instantiate(statement, scope))?;
        if is_root {
            self.root = part.clone();
        }
        self.run.site = outer;
        Ok(part.filter(|_| !statement.is_background))
    }

    fn instantiate(
        &mut self,
        statement: &'a Statement,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Option<Part>, Stop> {
        let Statement { name, arguments, children, .. } = statement;
        let parts = match name.as_str() {
            "if" => {
                let [condition] = arguments.as_slice() else {
                    return Err(statement.head.error("`if` takes one condition"));
                };
                let holds = self.holds(&condition.value, scope)?;
                let branch = if holds { Some(children) } else { statement.otherwise.as_ref() };
                let Some(branch) = branch else { return Ok(None) };
                self.block(branch, scope)?
            }
            "for" | "intersection_for" => return self.repeat(statement, scope).map(Some),
            "let" => {
                let scope = self.bind_in_turn(arguments, scope)?;
                self.block(children, &scope)?
            }
            _ => return self.call_module(statement, scope),
        };
        self.group(parts).map(Some)
    }

    fn repeat(&mut self, statement: &'a Statement, scope: &Rc<Scope<'a>>) -> Result<Part, Stop> {
        let mut parts = Vec::new();
        self.for_each(&statement.arguments, scope, &mut |machine, scope| {
            machine.block(&statement.children, scope).map(|made| parts.extend(made))
        })?;
        if statement.name == "for" {
            self.group(parts)
        } else {
            self.combine(Op::Intersection, parts)
        }
    }

    fn call_module(
        &mut self,
        statement: &'a Statement,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Option<Part>, Stop> {
        let Statement { name, children, .. } = statement;
        let arguments = self.arguments(&statement.arguments, scope)?;
        if let Some((module, home)) = self.definition(scope, |block| block.modules.get(name))? {
            // The assignments among the children run first, so the module's `$` variables win.
            let children =
                Children { block: children, scope: self.open(children, Scope::within(scope))? };
            return self
                .scoped(true, |machine| machine.user_module(module, &home, arguments, children))
                .map(Some);
        }
        let inner = Rc::new(Scope::within(scope));
        for (own, value) in
            arguments.0.iter().filter(|(own, _)| own.starts_with('$') || name == "assign")
        {
            self.assign(&inner, own, value.clone());
        }
        match name.as_str() {
            "children" => self.children(&arguments.named(["index"]), scope),
            "echo" | "assert" => {
                if name == "assert" {
                    self.assert(arguments)?;
                }
                let parts = self.block(children, &inner)?;
                let has_background = children.statements.iter().any(|child| child.is_background);
                (has_background || !parts.is_empty()).then(|| self.group(parts)).transpose()
            }
            _ if let Some(shape) = self.shape(name, &arguments)? => {
                if !children.statements.is_empty() {
                    self.run.warn(format!(
                        "`{name}` takes no children, so they are ignored; is a `;` missing?"
                    ));
                }
                Ok(Some(shape))
            }
            _ => {
                // The operation sees its children's `$` variables, unless it is given its own.
                let inner = self.open(children, Scope::within(&inner))?;
                self.specials
                    .extend(arguments.0.iter().filter(|(own, _)| own.starts_with('$')).cloned());
                let parts = self.parts_of(&children.statements, &inner)?;
                self.operation(statement, arguments, parts).map(Some)
            }
        }
    }

    fn user_module(
        &mut self,
        module: &'a Module,
        home: &Rc<Scope<'a>>,
        arguments: Arguments<'a>,
        children: Children<'a>,
    ) -> Result<Part, Stop> {
        let scope = self.bind(&module.parameters, arguments, home)?;
        self.assign(&scope, "$children", children.block.statements.len().into());
        self.run.callers.push(self.run.site);
        let parts =
            self.block(&module.body, &Rc::new(Scope { children: Some(children), ..scope }))?;
        self.run.callers.pop();
        self.group(parts)
    }

    fn children(
        &mut self,
        arguments: &Arguments<'a>,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Option<Part>, Stop> {
        let Some(children) = scope.outwards().find_map(|scope| scope.children.clone()) else {
            return Ok(None);
        };
        let all = &children.block.statements;
        let indices = match arguments.get("index") {
            Some(indices) => indices.iterated(self.run)?,
            None => (0..all.len()).map(Value::from).collect(),
        };
        let mut parts = Vec::new();
        for index in indices.iter() {
            match whole(self.run, index).and_then(|index| all.get(index)) {
                Some(child) => parts.extend(self.execute(child, &children.scope)?),
                None => self.run.warn("there is no such child"),
            }
        }
        // One child is handed on as it is, and several as a group.
        if arguments.number("index").is_some() {
            Ok(parts.pop())
        } else {
            self.group(parts).map(Some)
        }
    }
}
