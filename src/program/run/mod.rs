//! What is recorded while a program runs, in either language, and the limits that it runs under.

pub(super) mod degrees;
pub(super) mod number;

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::exact::affine::Affine;
use super::exact::proviso::{Provisos, Relation};
use super::exact::real::Real;
use super::limits;
use super::source::{Site, Stop};
use super::term::Term;
use crate::support::Budget;

/// What to put in place of a parameter's own value.
pub(super) type Overrides = BTreeMap<String, Real>;

/// A statement that changed the part.
#[derive(Clone, Debug)]
pub(super) struct Moment {
    pub site: Site,
    /// The axiom that gives its meaning.
    pub axiom: &'static str,
    /// The object that it leaves to work on: the paper's `curobj`.
    pub object: Term,
    /// How many shapes (OpenSCAD) or entries of the picture (VectorScript) there are after it.
    #[cfg_attr(not(feature = "window"), expect(dead_code, reason = "only the window reads it"))]
    pub extent: usize,
}

/// A number that the program names at its top.
#[derive(Clone, Debug)]
pub(super) struct Parameter {
    pub name: String,
    pub value: Real,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    pub budget: Budget,
    overrides: Overrides,
    /// Some parameter is left open, so that every decision has to be noted.
    pub has_symbols: bool,
    /// The statement under way.
    pub site: Site,
    steps: usize,
    frames: usize,
    calls: usize,
    pub shapes: usize,
    /// The calls of the program's own modules and procedures that are under way.
    pub callers: Vec<Site>,
    /// For each shape, the innermost of those when it was made.
    pub made_for: Vec<Vec<Site>>,
    terms: usize,
    pub moments: Vec<Moment>,
    pub parameters: Vec<Parameter>,
    pub provisos: Provisos,
    /// The statements that went one way or another because of a parameter.
    pub branches: BTreeSet<Site>,
    /// A decision rested on a number that had lost track of its parameters.
    pub lost_track: bool,
    pub warnings: BTreeSet<(Site, String)>,
    /// Calls that have no bearing on the part, by name, with the first place of each.
    pub passed_over: BTreeMap<String, Site>,
    pub executed: BTreeSet<Site>,
    /// Runs of neighbouring statements, any stretch of which could be cut out of the text.
    pub removable: Vec<Vec<Removable>>,
    /// It names a file whose text is not among its sources: a missing one, or a font.
    pub reads_unseen_files: bool,
    /// The part is a flat figure.
    pub is_flat: bool,
}

/// Text that could be cut out, and the statement whose running shows that it is in use.
#[derive(Clone, Copy, Debug)]
pub(super) struct Removable {
    pub text: Site,
    pub statement: Site,
}

impl Run {
    pub fn new(overrides: &Overrides, budget: &Budget) -> Self {
        let has_symbols = overrides.values().any(Real::has_parameter);
        Self {
            overrides: overrides.clone(),
            has_symbols,
            budget: budget.clone(),
            ..Self::default()
        }
    }

    /// Counts work against the limit and the budget.
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        const BETWEEN_CHECKS: usize = 256;
        let before = self.steps;
        self.steps += steps;
        if self.steps > limits::STEPS {
            return Err(self.site.too_many("steps", limits::STEPS));
        }
        if before / BETWEEN_CHECKS != self.steps / BETWEEN_CHECKS {
            self.budget.check()?;
        }
        Ok(())
    }

    /// Begins an expression or statement, which may be a call. [`Run::leave`] ends it.
    pub fn enter(&mut self, is_call: bool) -> Result<(), Stop> {
        self.frames += 1;
        self.calls += usize::from(is_call);
        if self.calls > limits::RECURSION || self.frames > limits::FRAMES {
            return Err(self.site.too_many("calls within one another", limits::RECURSION));
        }
        self.spend(usize::from(is_call))
    }

    pub fn leave(&mut self, is_call: bool) {
        self.frames -= 1;
        self.calls -= usize::from(is_call);
    }

    pub fn warn(&mut self, message: impl Into<String>) {
        const MOST_WARNINGS: usize = 200;
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.insert((self.site, message.into()));
        }
    }

    pub fn pass_over(&mut self, name: &str) {
        self.passed_over.entry(name.into()).or_insert(self.site);
    }

    pub fn unsupported(&self, what: impl Into<String>) -> Stop {
        Stop::Unsupported(self.site, what.into())
    }

    /// Notes that the run goes on as it does only while this holds.
    pub fn branch(&mut self, quantity: &Real, relation: Relation) {
        self.watch_rounding(Some(quantity));
        if quantity.has_parameter() {
            self.provisos.add(quantity, relation, true);
            self.branches.insert(self.site);
        }
    }

    pub fn watch_rounding(&mut self, quantity: Option<&Real>) {
        self.lost_track |= quantity.is_some_and(Real::is_rounded);
    }

    /// The sign of a size. That a positive one stays positive is taken for granted.
    pub fn sign(&mut self, size: &Real) -> Ordering {
        self.watch_rounding(Some(size));
        let sign = size.sign().unwrap_or(Ordering::Equal);
        match sign {
            Ordering::Greater => self.provisos.add(size, Relation::Positive, false),
            Ordering::Equal => self.branch(size, Relation::Zero),
            Ordering::Less => self.branch(&-size, Relation::Positive),
        }
        sign
    }

    /// Whether a map keeps volume from vanishing.
    pub fn is_invertible(&mut self, map: &Affine) -> bool {
        let determinant = map.determinant();
        let is_invertible = determinant.sign().is_some_and(Ordering::is_ne);
        if is_invertible {
            self.provisos.add(&determinant, Relation::NotZero, false);
        } else {
            self.branch(&determinant, Relation::Zero);
        }
        is_invertible
    }

    /// Marks a new shape as the present statement's.
    pub fn made(&mut self, shape: Term) -> Result<Term, Stop> {
        const MOST_CALLERS: usize = 4;
        self.shapes += 1;
        self.made_for.push(self.callers.iter().rev().take(MOST_CALLERS).copied().collect());
        self.admit(shape.from(Some(self.site), Some(self.shapes - 1)))
    }

    /// Marks an operation as the present statement's.
    pub fn applied(&mut self, operation: Term) -> Result<Term, Stop> {
        // The union of the whole program is no statement's.
        self.admit(operation.from(Some(self.site).filter(|site| site.line > 0), None))
    }

    fn admit(&mut self, term: Term) -> Result<Term, Stop> {
        self.terms += 1;
        if term.size().max(self.terms) > limits::TERM_SIZE {
            return Err(self.site.too_many("shapes and operations", limits::TERM_SIZE));
        }
        if term.depth() > limits::TERM_DEPTH {
            return Err(self.site.too_many("operations within one another", limits::TERM_DEPTH));
        }
        self.budget.check()?;
        Ok(term)
    }

    pub fn record(&mut self, axiom: &'static str, object: &Term, extent: usize) {
        self.moments.push(Moment { site: self.site, axiom, object: object.clone(), extent });
    }
}
