//! The state of a running OpenSCAD program: lexical scopes, and the stack of `$` variables.
//!
//! Each file here adds methods to the one [`Machine`]. Those of `statement`, `expression` and
//! `call` call one another, as the language nests. The others are the built-in modules.

mod call;
mod expression;
mod extrusions;
mod imports;
mod measured;
mod operations;
mod shapes;
mod statement;
mod text;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use super::loader::File;
use super::part::Part;
use super::syntax::{Binding, Block, Parameter};
use super::value::{Arguments, Scope, Value};
use crate::program::exact::real::Real;
use crate::program::run::Run;
use crate::program::run::number::Number;
use crate::program::source::Stop;
use crate::program::source::store::Store;
use imports::Imported;

pub(super) struct Machine<'a> {
    pub run: &'a mut Run,
    pub files: &'a [File],
    pub store: &'a Store,
    imported: BTreeMap<PathBuf, Rc<Imported>>,
    /// The names of the program's own modules that are under way, innermost last.
    pub modules: Vec<&'a str>,
    /// Innermost last.
    pub specials: Vec<(&'a str, Value<'a>)>,
    /// Scopes of libraries that have no `$` variables, and so are the same at every call.
    libraries: BTreeMap<usize, Rc<Scope<'a>>>,
    special_uses: usize,
    /// Scopes that function values hold, which may hold those values in turn.
    pub captured: Vec<Rc<Scope<'a>>>,
    /// What the first `!` marked.
    pub root: Option<Part>,
    /// Some statement is marked `!`, so even the background has to be run.
    pub has_root: bool,
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        for scope in self.captured.iter().flat_map(Scope::outwards) {
            scope.variables.take();
        }
    }
}

impl<'a> Machine<'a> {
    pub fn new(files: &'a [File], store: &'a Store, run: &'a mut Run) -> Self {
        let numbers = [("$fn", 0), ("$fa", 12), ("$fs", 2), ("$t", 0)];
        let mut specials: Vec<_> = numbers.map(|(name, value)| (name, Value::from(value))).into();
        specials.push(("$preview", Value::Boolean(false)));
        let (libraries, captured) = Default::default();
        let has_root = files.iter().any(|file| file.block.has_root());
        Self {
            run,
            files,
            store,
            imported: BTreeMap::new(),
            modules: Vec::new(),
            specials,
            libraries,
            special_uses: 0,
            captured,
            root: None,
            has_root,
        }
    }

    pub fn assign(&mut self, scope: &Scope<'a>, name: &'a str, value: Value<'a>) {
        if name.starts_with('$') && name != "$children" {
            self.special_uses += 1;
            self.specials.push((name, value));
        } else {
            scope.variables.borrow_mut().push((name, value));
        }
    }

    pub fn variable(&mut self, scope: &Rc<Scope<'a>>, name: &str) -> Option<Value<'a>> {
        if name.starts_with('$') && name != "$children" {
            self.special_uses += 1;
            return self
                .specials
                .iter()
                .rfind(|(own, _)| *own == name)
                .map(|(_, value)| value.clone());
        }
        let own = scope.outwards().find_map(|scope| scope.own(name));
        own.or_else(|| (name == "PI").then(|| Number::from(Real::pi()).into()))
    }

    /// Does some work, and then forgets the `$` variables that it set.
    pub fn scoped<T>(
        &mut self,
        is_call: bool,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let height = self.specials.len();
        self.run.enter(is_call)?;
        let outcome = work(self);
        self.run.leave(is_call);
        self.specials.truncate(height);
        outcome
    }

    /// Makes the scope of a block and runs its assignments.
    pub fn open(&mut self, block: &'a Block, scope: Scope<'a>) -> Result<Rc<Scope<'a>>, Stop> {
        let (scope, site) = (Rc::new(Scope { block: Some(block), ..scope }), self.run.site);
        for (binding, site) in &block.assignments {
            self.run.site = *site;
            let value = match self.evaluate_to_keep(&binding.value, &scope)? {
                Value::Number(own) if scope.file == Some(0) => {
                    self.run.parameter(&binding.name, own).into()
                }
                value => value,
            };
            self.assign(&scope, &binding.name, value);
        }
        self.run.site = site;
        Ok(scope)
    }

    pub fn open_file(&mut self, file: usize) -> Result<Rc<Scope<'a>>, Stop> {
        if let Some(scope) = self.libraries.get(&file) {
            return Ok(scope.clone());
        }
        let uses_before = self.special_uses;
        let scope =
            self.open(&self.files[file].block, Scope { file: Some(file), ..Scope::default() })?;
        if self.special_uses == uses_before {
            self.libraries.insert(file, scope.clone());
        }
        Ok(scope)
    }

    /// The next state of a C-style loop. It hangs from `outer`, so that no chain of scopes grows.
    pub fn advance(
        &mut self,
        state: &Rc<Scope<'a>>,
        next: &'a [Binding],
        outer: &Rc<Scope<'a>>,
    ) -> Result<Rc<Scope<'a>>, Stop> {
        let changed = self.bind_in_turn(next, state)?;
        let mut variables = state.variables.borrow().clone();
        variables.retain(|(name, _)| changed.own(name).is_none());
        variables.extend_from_slice(&changed.variables.borrow());
        Ok(Rc::new(Scope { variables: variables.into(), ..Scope::within(outer) }))
    }

    /// A module or function, with the scope where it was defined: around here or in a library.
    pub fn definition<T>(
        &mut self,
        scope: &Rc<Scope<'a>>,
        find: impl Fn(&'a Block) -> Option<&'a T>,
    ) -> Result<Option<(&'a T, Rc<Scope<'a>>)>, Stop> {
        let files = self.files;
        for scope in scope.outwards() {
            if let Some(found) = scope.block.and_then(&find) {
                return Ok(Some((found, scope.clone())));
            }
            for &library in scope.file.iter().flat_map(|&file| files[file].uses.iter().rev()) {
                if let Some(found) = find(&files[library].block) {
                    return Ok(Some((found, self.open_file(library)?)));
                }
            }
        }
        Ok(None)
    }

    /// The scope of a call. Defaults see the definition's surroundings, not the other parameters.
    pub fn bind(
        &mut self,
        parameters: &'a [Parameter],
        arguments: Arguments<'a>,
        home: &Rc<Scope<'a>>,
    ) -> Result<Scope<'a>, Stop> {
        let Arguments(mut given) =
            arguments.named(parameters.iter().map(|(name, _)| name.as_str()));
        for (name, default) in parameters {
            if given.iter().all(|(own, _)| own != name) {
                let value = default
                    .as_ref()
                    .map(|default| self.evaluate_to_keep(default, home))
                    .transpose()?;
                given.push((name, value.unwrap_or_default()));
            }
        }
        let scope = Scope::within(home);
        given.into_iter().for_each(|(name, value)| self.assign(&scope, name, value));
        Ok(scope)
    }
}
