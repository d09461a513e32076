//! The rules applied one at a time: how many solids each leaves, and some that it removes.

use std::time::Duration;

use dashu_int::UBig;

use super::cells::CellId;
use super::logic::{Assignment, Clause, Literal, Sat};
use super::reduce::Reducer;
use super::rules::{Formula, Rule};
use super::{Count, Solutions, compile};
use crate::geometry::{Curve2, Curve3};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// The first rules alone can leave far more than a diagram holds, so each count has small limits.
const STAGE_TIME: Duration = Duration::from_secs(2);
const STAGE_NODES: usize = 1 << 21;
/// As many ghosts of one rule as anyone looks at.
const MOST_GHOSTS: usize = 6;

/// A rule, over all the places that it applies to. They are applied in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Law {
    Closed,
    Uncrossed,
    Explained,
    InSight,
    Hidden,
    Blank,
    OnePiece,
}

/// What one more rule does.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub law: Law,
    /// How many solids obey it and those before it, unless they are too many to count.
    pub left: Option<Count>,
    pub ghosts: Vec<Ghost>,
}

/// A solid that obeys the earlier rules and breaks this one.
#[derive(Clone, Debug)]
pub(crate) struct Ghost {
    pub solid: Solid,
    /// The edges at which it does.
    pub edges: Vec<Curve3>,
    /// The piece of a view at which it does, with the view's index.
    pub line: Option<(usize, Curve2)>,
}

impl Law {
    const ALL: [Self; 7] = [
        Self::Closed,
        Self::Uncrossed,
        Self::Explained,
        Self::InSight,
        Self::Hidden,
        Self::Blank,
        Self::OnePiece,
    ];

    /// `None` for what only defines the variables.
    fn of(rule: Rule) -> Option<Self> {
        match rule {
            Rule::Cells | Rule::Runs => None,
            Rule::Closed(_) => Some(Self::Closed),
            Rule::Uncrossed(_) => Some(Self::Uncrossed),
            Rule::Explained(_) | Rule::Features => Some(Self::Explained),
            Rule::InSight(_) => Some(Self::InSight),
            Rule::Hidden(_) => Some(Self::Hidden),
            Rule::Blank(_) | Rule::Hatched(_) => Some(Self::Blank),
            Rule::OnePiece => Some(Self::OnePiece),
        }
    }
}

impl Solutions {
    /// How many ways there are to fill some of the cells.
    pub(crate) fn fillings(&self) -> Count {
        Count((UBig::ONE << self.inner_cells().count()) - UBig::ONE)
    }

    /// Each cell as a solid of its own.
    pub(crate) fn cells(&self) -> impl Iterator<Item = Solid> {
        self.inner_cells().map(|cell| {
            let var = self.model.cell(cell).var;
            self.model.solid(&self.model.variables.ids().map(|other| other == var).collect())
        })
    }

    /// Applies the rules one after another.
    pub(crate) fn stages(&self, budget: &Budget) -> Result<Vec<Stage>, Exhausted> {
        budget.begin("Applying the rules one by one")?;
        let allowance = || budget.clone().with_time(STAGE_TIME).with_nodes(STAGE_NODES);
        let stage = |law| {
            let left = self.count_up_to(law, &allowance()).ok();
            let mut ghosts = Vec::new();
            // Running out of the allowance only shortens the list.
            _ = self.find_ghosts(law, &mut ghosts, &allowance());
            budget.check().map(|()| Stage { law, left, ghosts })
        };
        Law::ALL.into_iter().map(stage).collect()
    }

    fn inner_cells(&self) -> impl Iterator<Item = CellId> {
        self.model.cells.bounds.ids().skip(1)
    }

    /// The rules that pass a test, and that some cell is filled.
    fn formula_of(&self, is_kept: impl Fn(Option<Law>) -> bool) -> Formula {
        let kept = self.formula.equations.iter().filter(|(rule, _)| is_kept(Law::of(*rule)));
        let mut formula = Formula { equations: kept.cloned().collect(), ..Formula::default() };
        let filled: Clause = self.inner_cells().map(|cell| self.model.cell(cell)).collect();
        formula.add(Rule::Cells, vec![filled]);
        formula
    }

    fn count_up_to(&self, last: Law, budget: &Budget) -> Result<Count, Exhausted> {
        let mut formula = self.formula_of(|law| law <= Some(last));
        let aliases = Reducer::new(&self.model, &formula, false, budget).reduce(&mut formula)?;
        let Some(aliases) = aliases else { return Ok(Count::default()) };
        Ok(Count(compile::compile(&self.model, &formula, &aliases, budget)?.count()))
    }

    fn find_ghosts(
        &self,
        law: Law,
        ghosts: &mut Vec<Ghost>,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut sat = Sat::new(self.model.variables.len(), budget);
        self.formula_of(|other| other < Some(law)).clauses().for_each(|clause| sat.add(clause));
        let real = self.assignment(&1.into());
        let cells = self.inner_cells().map(|cell| self.model.cell(cell).var);
        let wishes: Vec<Literal> =
            cells.map(|var| var.is(real.as_ref().is_none_or(|real| real[var]))).collect();
        let equations = self.formula.equations.iter().filter(|(r, _)| Law::of(*r) == Some(law));
        for (rule, clauses) in equations {
            // Rule 1 also defines the edges' variables. Only a third face at an edge breaks it.
            let is_telling = |clause: &&Clause| law != Law::Closed || self.bars_faces(clause);
            for clause in clauses.iter().filter(is_telling) {
                let Some(found) = breach(&mut sat, clause, wishes.clone())? else { continue };
                let differs = wishes.iter().map(|wish| wish.var.is(!found[wish.var]));
                sat.add(&differs.collect::<Clause>());
                ghosts.push(self.ghost(*rule, &found));
                if ghosts.len() == MOST_GHOSTS {
                    return Ok(());
                }
                break;
            }
        }
        Ok(())
    }

    /// Whether a clause does nothing but forbid some faces together.
    fn bars_faces(&self, clause: &Clause) -> bool {
        use super::model::Proposition::Face;
        clause.iter().all(|one| !one.value && matches!(self.model.variables[one.var], Face(_)))
    }

    fn ghost(&self, rule: Rule, assignment: &Assignment) -> Ghost {
        let solid = self.model.solid(assignment);
        let line = rule.sightline().map(|id| &self.formula.sightlines[id]);
        let edges: Vec<_> = match rule {
            Rule::Closed(edge) | Rule::Uncrossed(edge) => vec![edge],
            _ => line.iter().flat_map(|line| &line.events).filter_map(|at| at.edge).collect(),
        };
        let is_lacking = matches!(rule, Rule::Explained(_));
        let edges = edges.into_iter().filter(|&edge| is_lacking || solid.join(edge).is_some());
        Ghost {
            edges: edges
                .map(|edge| self.model.complex.wireframe.edges[edge].curve.clone())
                .collect(),
            line: line.map(|line| (line.view, line.curve.clone())),
            solid,
        }
    }
}

/// A solid that breaks a clause and grants most of the wishes, so that little else is odd about it.
fn breach(
    sat: &mut Sat,
    clause: &Clause,
    mut wishes: Vec<Literal>,
) -> Result<Option<Assignment>, Exhausted> {
    let broken: Vec<Literal> = clause.iter().map(|&literal| !literal).collect();
    let Some(any) = sat.solve(&broken)? else { return Ok(None) };
    loop {
        if let Some(found) = sat.solve(&[&broken[..], &wishes].concat())? {
            return Ok(Some(found));
        }
        let core = sat.core();
        let is_in_the_way =
            |wish: &Literal| !wish.holds(&any) && core.iter().any(|one| one.var == wish.var);
        let Some(place) = wishes.iter().position(is_in_the_way) else { return Ok(Some(any)) };
        wishes.remove(place);
    }
}
