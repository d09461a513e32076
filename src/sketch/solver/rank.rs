//! What the Jacobian at one position says: its rank, its dependencies and the freedom left.

use std::collections::BTreeMap;

use super::system::System;
use crate::geometry::Vector3;
use crate::sketch::algebra::{Elimination, Field, Row, dot, unit};
use crate::sketch::model::{ConstraintId, Sketch};
use crate::support::{Budget, Exhausted};

/// A pivot this small is zero at a position that was chosen at random.
pub(in crate::sketch) fn general_pivot(unknowns: usize) -> f64 {
    special_pivot(unknowns).min(1e-8)
}

/// A pivot this small is zero at a solved position. Values good to ten digits place a special
/// position only to five. In a large framework, narrow angles that are each harmless
/// multiply up, so the bar sinks with its size, to a little above rounding error.
pub(in crate::sketch) fn special_pivot(unknowns: usize) -> f64 {
    (2e-5 / (1.0 + (unknowns as f64 / 100.0).powi(3))).max(1e-11)
}

/// The counts that a rank gives.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::sketch) struct Ranks {
    pub rank: usize,
    /// Ways in which the shape can change, not counting motions of the whole.
    pub freedom: usize,
    /// One for each equation that follows from earlier ones.
    pub dependencies: Vec<Dependency>,
}

/// Constraints of which any one equation follows from the others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dependency {
    /// Ascending.
    pub members: Vec<ConstraintId>,
    /// The member that is best given up.
    pub last: ConstraintId,
}

impl Dependency {
    /// From the owners of a circuit's equations, in the system's order. A circuit within bodies
    /// and arcs, such as that of a hinge, is nobody's fault and gives none.
    pub(in crate::sketch) fn among(
        owners: impl Iterator<Item = Option<ConstraintId>>,
    ) -> Option<Self> {
        let mut members: Vec<ConstraintId> = owners.flatten().collect();
        let last = *members.last()?;
        members.sort_unstable();
        members.dedup();
        Some(Self { members, last })
    }
}

impl Ranks {
    /// Reads the ranks off a Jacobian. `whole` spans the motions of the whole.
    pub fn of<F: Field>(
        rows: &[Row<F>],
        owners: &[Option<ConstraintId>],
        whole: &[Vec<F>],
        negligible: f64,
        budget: &Budget,
    ) -> Result<(Self, Elimination<F>), Exhausted> {
        let unknowns = whole.first().map_or(0, Vec::len);
        let rank_of = |rows| Ok(Elimination::new(rows, whole.len(), negligible, budget)?.rank());
        let by_unknown = (0..unknowns).map(|at| whole.iter().map(|m| m[at]).enumerate().collect());
        let by_row = rows.iter().map(|row| whole.iter().map(|m| dot(row, m)).enumerate().collect());
        let allowed = rank_of(by_unknown.collect())?.saturating_sub(rank_of(by_row.collect())?);

        let elimination = Elimination::new(rows.to_vec(), unknowns, negligible, budget)?;
        let owned =
            |circuit: Row<F>| Dependency::among(circuit.iter().map(|&(row, _)| owners[row]));
        let dependencies = elimination.circuits(budget)?.into_iter().filter_map(owned).collect();
        let freedom = elimination.nullity().saturating_sub(allowed);
        Ok((Self { rank: elimination.rank(), freedom, dependencies }, elimination))
    }

    /// The constraints that follow whole from those before them, ascending.
    pub fn spare(&self, system: &System) -> Vec<ConstraintId> {
        let mut needed: BTreeMap<ConstraintId, usize> = BTreeMap::new();
        for owner in system.equations.iter().filter_map(|equation| equation.owner) {
            *needed.entry(owner).or_default() += 1;
        }
        for dependency in &self.dependencies {
            needed.entry(dependency.last).and_modify(|count| *count = count.saturating_sub(1));
        }
        needed.into_iter().filter(|&(_, count)| count == 0).map(|(id, _)| id).collect()
    }
}

/// A sketch to first order, in floating point.
pub(in crate::sketch) struct Linearised {
    pub ranks: Ranks,
    /// The Jacobian, with rows of length 1.
    pub rows: Vec<Row<f64>>,
    pub elimination: Elimination<f64>,
    /// The moves and turns of the whole, whether or not the constraints allow them.
    pub whole: Vec<Vec<f64>>,
}

impl Linearised {
    /// At the position where `sketch` stands.
    pub fn new(
        sketch: &Sketch,
        system: &System,
        negligible: f64,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let unknowns = sketch.unknowns();
        let rows: Vec<_> = system.jacobian(&unknowns).into_iter().map(unit).collect();
        let owners: Vec<_> = system.equations.iter().map(|equation| equation.owner).collect();
        let sum: Vector3 = sketch.points.iter().map(|point| point.at.coords).sum();
        let (middle, size) = (sum / sketch.points.len().max(1) as f64, sketch.size());
        let centred = |(at, x): (usize, &f64)| (x - middle[at % sketch.axes]) / size;
        let whole =
            whole_motions(sketch, &unknowns.iter().enumerate().map(centred).collect::<Vec<_>>());
        let (ranks, elimination) = Ranks::of(&rows, &owners, &whole, negligible, budget)?;
        Ok(Self { ranks, rows, elimination, whole })
    }
}

/// A move along each axis and a turn in each coordinate plane, at a position.
pub(in crate::sketch) fn whole_motions<F: Field>(sketch: &Sketch, unknowns: &[F]) -> Vec<Vec<F>> {
    let mut motions = Vec::new();
    for first in 0..sketch.axes {
        for second in first..sketch.axes {
            let mut motion = vec![F::ZERO; unknowns.len()];
            for point in sketch.points.ids() {
                let [i, j] = [first, second].map(|axis| sketch.coordinate(point, axis));
                (motion[i], motion[j]) =
                    if i == j { (F::ONE, F::ONE) } else { (-unknowns[j], unknowns[i]) };
            }
            motions.push(motion);
        }
    }
    motions
}
