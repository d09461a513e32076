//! Runs OpenSCAD's statements: modules, their children, loops and conditions.

use std::rc::Rc;

use super::Machine;
use crate::program::scad::operators::whole;
use crate::program::scad::part::{Dimensionality, Part};
use crate::program::scad::syntax::{Block, Module, Statement};
use crate::program::scad::value::{Arguments, Children, Scope, Value};
use crate::program::source::Stop;
use crate::program::term::{Op, Term};

impl<'a> Machine<'a> {
    pub fn run_main(mut self) -> Result<Term, Stop> {
        let scope = self.open_file(0)?;
        let parts = self.parts_of(&self.files[0].block.statements, &scope)?;
        let whole = self.group(parts)?;
        let whole = self.root.take().unwrap_or(whole);
        self.run.is_flat = whole.space == Dimensionality::Flat;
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
        let is_marked = statement.is_background || statement.is_root;
        let has_marks = is_marked && !self.hands_on_one_child(statement, scope)?;
        let is_background = has_marks && statement.is_background;
        if is_background && !self.has_root {
            return Ok(None);
        }
        self.run.spend(1)?;
        let outer = std::mem::replace(&mut self.run.site, statement.head);
        self.run.executed.insert(statement.head);
        let is_root = has_marks && statement.is_root && self.root.is_none();
        if is_root {
            self.root = Some(Part::empty());
        }
        let part = self.scoped(false, |machine| machine.instantiate(statement, scope))?;
        if is_root {
            self.root = part.clone();
        }
        self.run.site = outer;
        Ok(part.filter(|_| !is_background))
    }

    /// Such a statement makes no node of its own, so a `%` or a `!` before it is lost.
    fn hands_on_one_child(
        &mut self,
        statement: &'a Statement,
        scope: &Rc<Scope<'a>>,
    ) -> Result<bool, Stop> {
        Ok(match (statement.name.as_str(), statement.arguments.first()) {
            ("child", _) => true,
            ("children", Some(index)) => self.evaluate(&index.value, scope)?.number().is_some(),
            _ => false,
        })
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
        if !statement.arguments.is_empty() {
            self.for_each(&statement.arguments, scope, &mut |machine, scope| {
                machine.block(&statement.children, scope).map(|made| parts.extend(made))
            })?;
        }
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
            self.modules.push(name);
            let part = self
                .scoped(true, |machine| machine.user_module(module, &home, arguments, children));
            self.modules.pop();
            return part.map(Some);
        }
        let inner = Rc::new(Scope::within(scope));
        for (own, value) in
            arguments.0.iter().filter(|(own, _)| own.starts_with('$') || name == "assign")
        {
            self.assign(&inner, own, value.clone());
        }
        let shapes_nothing =
            matches!(name.as_str(), "color" | "echo" | "assert" | "assign" | "render");
        let arguments = if shapes_nothing { arguments } else { arguments.known()? };
        match name.as_str() {
            "children" => self.children(arguments.0.first().map(|(_, index)| index), scope),
            "child" => match arguments.0.first().map_or(Value::from(0), |(_, index)| index.clone())
            {
                index @ Value::Number(_) => self.children(Some(&index), scope),
                _ => Err(self.malformed("index")),
            },
            "echo" | "assert" => {
                if name == "assert" {
                    self.assert(arguments)?;
                }
                let parts = self.block(children, &inner)?;
                let has_background = children.statements.iter().any(|child| child.is_background);
                (has_background || !parts.is_empty()).then(|| self.group(parts)).transpose()
            }
            _ if let Some(shape) = self.shape(name, &arguments, scope)? => {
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
        self.assign(&scope, "$parent_modules", self.modules.len().into());
        self.run.callers.push(self.run.site);
        let parts =
            self.block(&module.body, &Rc::new(Scope { children: Some(children), ..scope }))?;
        self.run.callers.pop();
        self.group(parts)
    }

    fn children(
        &mut self,
        index: Option<&Value<'a>>,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Option<Part>, Stop> {
        let Some(children) = scope.outwards().find_map(|scope| scope.children.clone()) else {
            return Ok(None);
        };
        let all = &children.block.statements;
        let indices = match index {
            Some(indices @ (Value::Number(_) | Value::List(..) | Value::Range(_))) => {
                indices.iterated(self.run)?
            }
            Some(_) => {
                self.run.warn("this is no index of a child, so none is taken");
                return Ok(None);
            }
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
        if index.and_then(Value::number).is_some() {
            Ok(parts.pop())
        } else {
            self.group(parts).map(Some)
        }
    }
}
