//! The cheapest way to satisfy clauses, where some literals cost something to make true.
//!
//! All are assumed false. Each core of assumptions that cannot hold raises the least cost, and is
//! replaced by literals that count how many more of its members are true (the OLL method).

use std::collections::BTreeMap;

use super::logic::{Assignment, Literal, Sat};
use crate::support::Exhausted;

pub(super) struct Soft {
    /// Clauses may be added at any time.
    pub sat: Sat,
    /// What each literal adds to the `least` cost if it is true.
    weights: BTreeMap<Literal, usize>,
    /// No solution costs less. `None` once there is none at any cost.
    least: Option<usize>,
}

impl Soft {
    pub fn new(sat: Sat, weights: impl IntoIterator<Item = (Literal, usize)>) -> Self {
        Self { sat, weights: weights.into_iter().collect(), least: Some(0) }
    }

    /// Whether it has been proved that no solution is left, at any cost.
    pub fn is_spent(&self) -> bool {
        self.least.is_none()
    }

    /// What the last solution cost, and the next will at least.
    pub fn least(&self) -> Option<usize> {
        self.least
    }

    /// A solution of the least cost, unless that is more than `most`.
    pub fn cheapest(&mut self, most: usize) -> Result<Option<Assignment>, Exhausted> {
        while let Some(least) = self.least.filter(|&least| least <= most) {
            let assumptions: Vec<Literal> = self.weights.keys().map(|&costly| !costly).collect();
            if let Some(found) = self.sat.solve(&assumptions)? {
                return Ok(Some(found));
            }
            let core: Vec<Literal> = self.sat.core().into_iter().map(|it| !it).collect();
            self.least = self.relax(&core).map(|paid| least + paid);
        }
        Ok(None)
    }

    /// Pays for one member of a core, and charges as much for each further one. `None` if it is empty.
    fn relax(&mut self, core: &[Literal]) -> Option<usize> {
        let paid = core.iter().filter_map(|literal| self.weights.get(literal)).copied().min()?;
        for literal in core {
            self.weights.entry(*literal).and_modify(|weight| *weight -= paid);
        }
        self.weights.retain(|_, weight| *weight > 0);
        self.sat.add(core);
        let further = count(&mut self.sat, core).into_iter().skip(1);
        self.weights.extend(further.map(|literal| (literal, paid)));
        Some(paid)
    }
}

/// Counts in unary: the `n`-th is true when more than `n` of the literals are (a totalizer).
fn count(sat: &mut Sat, literals: &[Literal]) -> Vec<Literal> {
    if literals.len() < 2 {
        return literals.to_vec();
    }
    let (left, right) = literals.split_at(literals.len() / 2);
    let (left, right) = (count(sat, left), count(sat, right));
    let sum: Vec<Literal> = literals.iter().map(|_| sat.fresh()).collect();
    for half in [&left, &right] {
        half.iter().zip(&sum).for_each(|(&part, &whole)| sat.add(&[!part, whole]));
    }
    for (i, &a) in left.iter().enumerate() {
        right.iter().enumerate().for_each(|(j, &b)| sat.add(&[!a, !b, sum[i + j + 1]]));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interpret::logic::{Clause, Var};
    use crate::support::Budget;

    const VARIABLES: usize = 7;

    #[test]
    fn solutions_come_in_the_order_of_their_cost_as_brute_force_finds_it() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..60 {
            let mut literal = || Var::from(random.usize(..VARIABLES)).is(random.u8(..4) > 0);
            let clauses: Vec<Clause> = (0..12).map(|_| vec![literal(), literal()]).collect();
            let weights = [0; VARIABLES].map(|_| random.usize(1..6));
            let cost = |values: &Assignment| -> usize {
                values.iter().zip(weights).map(|(&is, weight)| usize::from(is) * weight).sum()
            };
            let all = (0..1 << VARIABLES)
                .map(|bits| (0..VARIABLES).map(|bit| bits >> bit & 1 == 1).collect::<Assignment>());
            let holds = |values: &Assignment| {
                clauses.iter().all(|clause| clause.iter().any(|it| it.holds(values)))
            };
            let mut due: Vec<usize> = all.filter(holds).map(|values| cost(&values)).collect();
            due.sort_unstable();

            let mut sat = Sat::new(VARIABLES, &Budget::default());
            clauses.iter().for_each(|clause| sat.add(clause));
            let vars = || (0..VARIABLES).map(Var::from);
            let mut soft = Soft::new(sat, vars().map(|var| var.is(true)).zip(weights));
            let mut costs = Vec::new();
            while let Some(found) = soft.cheapest(usize::MAX).unwrap() {
                costs.push(cost(&found));
                soft.sat.add(&vars().map(|var| var.is(!found[var])).collect::<Clause>());
            }
            assert!(soft.is_spent());
            assert_eq!(costs, due);
        }
    }
}
