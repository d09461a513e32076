//! The equations of a sketch, and how to solve them (Levenberg and Marquardt).

use std::collections::BTreeSet;

use super::equation::{Equation, Position};
use super::translate::Translator;
use crate::geometry::finest_tolerance;
use crate::sketch::algebra::{Field, NormalEquations, Row, dot};
use crate::sketch::model::{ConstraintId, Sketch};
use crate::support::{Budget, Exhausted};

/// A residual below this share of the size is rounding error. The solver goes on down to it,
/// because a special position is approached only as the square root of the residual.
const CONVERGED: f64 = 1e-14;
/// A line shorter than this share of the size has collapsed, which would satisfy any angle.
const COLLAPSED: f64 = 1e-5;
/// The least damping that keeps the normal equations clear of their own rounding error.
pub(in crate::sketch) const LEAST_DAMPING: f64 = 1e-13;
const MOST_STEPS: usize = 200;
/// The multiplications that fresh starts may cost, counting one factorisation for each.
const RESTART_COST: usize = 300_000;
const MOST_RESTARTS: usize = 16;

/// Equations in the order in which they deserve to be kept: what holds by itself, then relations,
/// then dimensions, and last the dimensions that the drawn shape does not bear out.
#[derive(Clone)]
pub(in crate::sketch) struct System {
    pub equations: Vec<Equation>,
    pub axes: usize,
    pub size: f64,
    /// How far an equation may be off and still hold.
    pub tolerance: f64,
}

/// Where the solver came to rest.
pub(in crate::sketch) struct Attempt {
    pub unknowns: Vec<f64>,
    pub holds: bool,
    /// About how many multiplications it took.
    pub cost: usize,
}

impl System {
    pub fn new(sketch: &Sketch) -> Self {
        let translator = Translator::new(sketch);
        let size = sketch.size();
        let tolerance = sketch.tolerance.unwrap_or(0.0).max(finest_tolerance(size));
        let mut groups: Vec<Vec<Equation>> = Vec::new();
        for (id, constraint) in sketch.driving() {
            let owned = |equation| Equation { owner: Some(id), ..equation };
            groups.push(translator.constraint(constraint).into_iter().map(owned).collect());
        }
        groups.sort_by_cached_key(|group| {
            let off = group.iter().any(|e| e.residual(translator.drawn()).abs() > tolerance);
            (group.len() == 1, group.iter().all(|equation| !equation.relation), off)
        });
        let equations = translator.implicit().into_iter().chain(groups.into_iter().flatten());
        Self { equations: equations.collect(), axes: sketch.axes, size, tolerance }
    }

    /// The same system with only some of its equations.
    pub fn only(&self, keep: impl Fn(&Equation) -> bool) -> Self {
        Self { equations: self.equations.iter().filter(|e| keep(e)).cloned().collect(), ..*self }
    }

    /// The same system without some constraints.
    pub fn without(&self, dropped: &[ConstraintId]) -> Self {
        self.only(|equation| equation.owner.is_none_or(|owner| !dropped.contains(&owner)))
    }

    pub fn position<'a>(&self, unknowns: &'a [f64]) -> Position<'a> {
        Position { unknowns, axes: self.axes }
    }

    pub fn residuals(&self, unknowns: &[f64]) -> Vec<f64> {
        self.equations.iter().map(|equation| equation.residual(self.position(unknowns))).collect()
    }

    pub fn jacobian(&self, unknowns: &[f64]) -> Vec<Row<f64>> {
        self.equations.iter().map(|equation| equation.gradient(self.position(unknowns))).collect()
    }

    /// The constraints that are off at a position.
    pub fn unmet(&self, unknowns: &[f64]) -> BTreeSet<ConstraintId> {
        let off = |e: &&Equation| e.residual(self.position(unknowns)).abs() > self.tolerance;
        self.equations.iter().filter(off).filter_map(|equation| equation.owner).collect()
    }

    pub fn holds(&self, unknowns: &[f64]) -> bool {
        let at = self.position(unknowns);
        self.equations.iter().all(|equation| {
            equation.residual(at).abs() <= self.tolerance
                && equation.directed_arms().all(|arm| at.arm(arm).norm() > COLLAPSED * self.size)
        })
    }

    /// A solution near `start`, which is kept as it is if it holds already. Failing that, the
    /// solver starts afresh from ever farther off, as often as the size of the system allows.
    pub fn solve(&self, start: &[f64], budget: &Budget) -> Result<Attempt, Exhausted> {
        if self.holds(start) {
            return Ok(Attempt { unknowns: start.to_vec(), holds: true, cost: 0 });
        }
        let mut normal = NormalEquations::new(&self.jacobian(start), start.len(), budget)?;
        let mut first = self.descend_with(&mut normal, start, MOST_STEPS, budget)?;
        let mut rng = fastrand::Rng::with_seed(0);
        for restart in 0..(RESTART_COST / normal.cost().max(1)).min(MOST_RESTARTS) {
            if first.holds {
                break;
            }
            let reach = self.size * (0.01 * 2f64.powi(restart as i32)).min(0.5);
            let shaken: Vec<f64> =
                start.iter().map(|x| x + reach * f64::random(&mut rng)).collect();
            let again = self.descend_with(&mut normal, &shaken, MOST_STEPS, budget)?;
            let cost = first.cost + again.cost;
            first = Attempt { cost, ..if again.holds { again } else { first } };
        }
        Ok(first)
    }

    /// Goes downhill from `start` by the shortest steps, at most `steps` of them.
    pub fn descend(
        &self,
        start: &[f64],
        steps: usize,
        budget: &Budget,
    ) -> Result<Attempt, Exhausted> {
        let mut normal = NormalEquations::new(&self.jacobian(start), start.len(), budget)?;
        self.descend_with(&mut normal, start, steps.min(MOST_STEPS), budget)
    }

    /// The position nearest to `wanted` that keeps the equations to first order about `from`.
    pub fn along_tangent(
        &self,
        from: &[f64],
        wanted: &[f64],
        budget: &Budget,
    ) -> Result<Vec<f64>, Exhausted> {
        /// Enough to pass over dependent rows, and too little to leave a slope behind.
        const DAMPING: f64 = 1e-10;
        let jacobian = self.jacobian(from);
        let change: Vec<f64> = wanted.iter().zip(from).map(|(new, old)| new - old).collect();
        let residuals: Vec<f64> = jacobian.iter().map(|row| dot(row, &change)).collect();
        let mut normal = NormalEquations::new(&jacobian, from.len(), budget)?;
        Ok(step(&mut normal, &jacobian, &residuals, wanted, DAMPING))
    }

    fn descend_with(
        &self,
        normal: &mut NormalEquations,
        start: &[f64],
        steps: usize,
        budget: &Budget,
    ) -> Result<Attempt, Exhausted> {
        let squared = |residuals: &[f64]| residuals.iter().map(|r| r * r).sum::<f64>();
        let mut unknowns = start.to_vec();
        let mut residuals = self.residuals(&unknowns);
        let mut jacobian = self.jacobian(&unknowns);
        let mut damping = (squared(&residuals).sqrt() / self.size).clamp(LEAST_DAMPING, 1.0) / 10.0;
        let (mut idle, mut cost) = (0, 0);
        for _ in 0..steps {
            if idle >= 5 || residuals.iter().all(|r| r.abs() <= CONVERGED * self.size) {
                break;
            }
            budget.check()?;
            cost += normal.cost() + 50 * jacobian.len();
            let trial = step(normal, &jacobian, &residuals, &unknowns, damping.max(LEAST_DAMPING));
            let trial_residuals = self.residuals(&trial);
            let left = squared(&trial_residuals) / squared(&residuals);
            if left < 1.0 {
                (unknowns, residuals) = (trial, trial_residuals);
                jacobian = self.jacobian(&unknowns);
                damping /= if left < 0.1 { 30.0 } else { 5.0 };
                idle = if left > 0.999 { idle + 1 } else { 0 };
            } else {
                damping = 10.0 * damping.max(LEAST_DAMPING);
                idle += usize::from(damping > 1.0 || left < 1.0 + 1e-6);
            }
        }
        Ok(Attempt { holds: self.holds(&unknowns), unknowns, cost })
    }
}

fn step(
    normal: &mut NormalEquations,
    jacobian: &[Row<f64>],
    residuals: &[f64],
    from: &[f64],
    damping: f64,
) -> Vec<f64> {
    let mut downhill = vec![0.0; from.len()];
    for (row, residual) in jacobian.iter().zip(residuals) {
        row.iter().for_each(|&(at, slope)| downhill[at] -= slope * residual);
    }
    normal.factor(jacobian, damping);
    normal.solve(&downhill).iter().zip(from).map(|(change, old)| old + change).collect()
}
