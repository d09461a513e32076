//! Boolean variables, and a SAT solver that keeps to a budget.

use std::ops::Not;

use batsat::{SolverInterface, lbool};

use crate::support::{Arena, Budget, Exhausted, id};

id! {
    /// A Boolean variable.
    Var
}

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub var: Var,
    pub value: bool,
}

/// At least one of these is true.
pub(crate) type Clause = Vec<Literal>;

/// A value for every variable.
pub(crate) type Assignment = Arena<Var, bool>;

impl Var {
    pub fn is(self, value: bool) -> Literal {
        Literal { var: self, value }
    }
}

impl Literal {
    pub fn holds(self, assignment: &Assignment) -> bool {
        assignment[self.var] == self.value
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.var.is(!self.value)
    }
}

pub(crate) struct Sat {
    solver: batsat::Solver<Watch>,
    budget: Budget,
}

/// Stops the solver when the budget runs out.
struct Watch(Budget);

impl batsat::Callbacks for Watch {
    fn stop(&self) -> bool {
        self.0.check().is_err()
    }
}

impl Sat {
    pub fn new(variables: usize, budget: &Budget) -> Self {
        let mut sat = Self {
            solver: batsat::Solver::new(batsat::SolverOpts::default(), Watch(budget.clone())),
            budget: budget.clone(),
        };
        (0..variables).for_each(|_| _ = sat.fresh());
        sat
    }

    /// A new variable, as the literal that says that it is true.
    pub fn fresh(&mut self) -> Literal {
        Var::from(self.solver.new_var_default().idx() as usize).is(true)
    }

    pub fn add(&mut self, clause: &[Literal]) {
        self.solver.add_clause_reuse(&mut clause.iter().map(|&literal| native(literal)).collect());
    }

    /// Whether a literal is already known to hold, without any search.
    pub fn knows(&self, literal: Literal) -> bool {
        self.solver.value_lvl_0(native(literal)) == lbool::TRUE
    }

    /// Values that satisfy the clauses and the assumptions, if there are any.
    pub fn solve(&mut self, assumptions: &[Literal]) -> Result<Option<Assignment>, Exhausted> {
        let assumptions: Vec<batsat::Lit> =
            assumptions.iter().map(|&literal| native(literal)).collect();
        loop {
            self.budget.check()?;
            let answer = self.solver.solve_limited(&assumptions);
            if answer != lbool::UNDEF {
                let values = self.solver.get_model().iter().map(|&value| value == lbool::TRUE);
                return Ok((answer == lbool::TRUE).then(|| values.collect()));
            }
        }
    }

    /// After a "no": assumptions that cannot hold together.
    pub fn core(&self) -> Vec<Literal> {
        self.solver
            .unsat_core()
            .iter()
            .map(|lit| Var::from(lit.var().idx() as usize).is(!lit.sign()))
            .collect()
    }
}

fn native(literal: Literal) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(usize::from(literal.var) as u32), literal.value)
}
