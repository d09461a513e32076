//! How far a small error in each dimension moves the shape (Akaho, section 3.1).

#[cfg(feature = "window")]
use crate::geometry::fractions;
use crate::sketch::algebra::{Field, NormalEquations, Row, dot};
use crate::sketch::model::{ConstraintId, Quantity, Sketch};
use crate::sketch::solver::equation::Position;
use crate::sketch::solver::system::{LEAST_DAMPING, System};
use crate::support::{Budget, Exhausted, Sort};

/// A shape that magnifies an error this many times is nearly in a special position. For a
/// triangle, that is a corner within about a degree of flat.
pub(crate) const NEARLY_SPECIAL: f64 = 20.0;
/// The error, in millimetres or degrees, whose effect is reported.
pub(crate) const TRIAL_ERROR: f64 = 0.01;
/// Beyond this many dimensions, only the [`WORST`] are worked out.
const MOST_DIMENSIONS: usize = 500;
const WORST: usize = 12;
/// The multiplications that solving again may cost, counting one factorisation for each dimension.
const RESOLVING_COST: usize = 500_000;
/// The solver's damping hides how far a gain goes beyond this.
pub(in crate::sketch) const LARGEST_GAIN: f64 = 1e5;

/// The effect of an error in one dimension.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sensitivity {
    pub dimension: ConstraintId,
    /// The largest move of a point over the size of the error, an angle's being taken at the span
    /// of the sketch. None at a special position, where the ratio has no bound.
    pub gain: Option<f64>,
    /// The largest move of a point, in millimetres, for an error of [`TRIAL_ERROR`]. None if the
    /// sketch cannot hold with that error either way.
    pub moves: Option<f64>,
}

/// The sensitivities of a solved sketch, worst first. The `singular` dimensions have no
/// derivative, so the sketch is solved again with their values off.
pub(in crate::sketch) fn of(
    sketch: &Sketch,
    system: &System,
    singular: &[ConstraintId],
    budget: &Budget,
) -> Result<Vec<Sensitivity>, Exhausted> {
    let unknowns = sketch.unknowns();
    let rows = system.jacobian(&unknowns);
    let mut normal = NormalEquations::new(&rows, unknowns.len(), budget)?;
    normal.factor(&rows, 10.0 * LEAST_DAMPING);
    let owners = system.equations.iter().enumerate().filter(|(_, equation)| !equation.relation);
    let mut dimensions: Vec<_> = owners.filter_map(|(row, e)| Some((row, e.owner?))).collect();
    dimensions.retain(|(_, id)| !singular.contains(id));
    if dimensions.len() > MOST_DIMENSIONS {
        keep_worst(&mut dimensions, &rows, &normal, unknowns.len());
    }
    let mut all = Vec::new();
    let affordable = (RESOLVING_COST / normal.cost().max(1)).min(WORST);
    for &dimension in singular.iter().filter(|&&id| is_dimension(sketch, id)).take(affordable) {
        let both =
            [TRIAL_ERROR, -TRIAL_ERROR].map(|error| response(sketch, dimension, error, budget));
        let moves = both.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
        all.push(Sensitivity { dimension, gain: None, moves: moves.reduce(f64::max) });
    }
    for (row, dimension) in dimensions {
        budget.check()?;
        let mut push = vec![0.0; unknowns.len()];
        rows[row].iter().for_each(|&(at, slope)| push[at] = slope * system.equations[row].scale);
        let per_unit = largest_move(sketch, &normal.solve(&push));
        let constraint = &sketch.constraints[dimension];
        let (gain, per_unit) = match constraint.kind.quantity() {
            Some(Quantity::Degrees) => (per_unit / system.size, per_unit.to_radians()),
            Some(Quantity::Ratio) => {
                let divisor = sketch.at(constraint.points[2]) - sketch.at(constraint.points[3]);
                (per_unit, per_unit * divisor.norm())
            }
            _ => (per_unit, per_unit),
        };
        all.push(Sensitivity { dimension, gain: Some(gain), moves: Some(per_unit * TRIAL_ERROR) });
    }
    let gain = |one: &Sensitivity| one.gain.unwrap_or(f64::INFINITY);
    all.sort_by_number_descending(gain);
    Ok(all)
}

fn is_dimension(sketch: &Sketch, id: ConstraintId) -> bool {
    sketch.constraints[id].kind.quantity().is_some()
}

/// Ranks the dimensions by how they answer a few random loads, which costs one solve a load.
fn keep_worst(
    dimensions: &mut Vec<(usize, ConstraintId)>,
    rows: &[Row<f64>],
    normal: &NormalEquations,
    unknowns: usize,
) {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut scores = vec![0.0; rows.len()];
    for _ in 0..4 {
        let load: Vec<f64> = (0..unknowns).map(|_| f64::random(&mut rng)).collect();
        let answer = normal.solve(&load);
        scores.iter_mut().zip(rows).for_each(|(score, row)| *score += dot(row, &answer).powi(2));
    }
    dimensions.sort_by_number_descending(|it| scores[it.0]);
    dimensions.truncate(WORST);
}

/// The largest move of a point of a solved sketch when one value is off by `error`, if it holds.
fn response(
    sketch: &Sketch,
    dimension: ConstraintId,
    error: f64,
    budget: &Budget,
) -> Result<Option<f64>, Exhausted> {
    let mut off = sketch.clone();
    off.constraints[dimension].value += error;
    off.tolerance = None;
    let (system, start) = (System::new(&off), sketch.unknowns());
    // Exactly at a special position the way out has no slope, so the start is a hair off it.
    let mut rng = fastrand::Rng::with_seed(0);
    let nudged: Vec<f64> = start.iter().map(|x| x + 0.01 * error * f64::random(&mut rng)).collect();
    let attempt = system.descend(&nudged, usize::MAX, budget)?;
    let change: Vec<f64> =
        attempt.unknowns.iter().zip(&start).map(|(new, old)| new - old).collect();
    Ok(attempt.holds.then(|| largest_move(sketch, &change)))
}

impl Sketch {
    /// The largest move of a point against the change in one value of a solved sketch: a run of
    /// samples for each way, as far as the sketch holds.
    #[cfg(feature = "window")]
    pub(crate) fn responses(
        &self,
        dimension: ConstraintId,
        budget: &Budget,
    ) -> Result<Vec<Vec<[f64; 2]>>, Exhausted> {
        let reach = match self.constraints[dimension].kind.quantity() {
            Some(Quantity::Degrees) => 5.0,
            Some(Quantity::Ratio) => 0.05,
            _ => 0.03 * self.size(),
        };
        let run = |way: f64| {
            let mut run = vec![[0.0; 2]];
            // Squares crowd the samples about zero, where a special position shows.
            for error in fractions(16).skip(1).map(|step| way * reach * step * step) {
                let Some(moves) = response(self, dimension, error, budget)? else { break };
                run.push([error, moves]);
            }
            Ok(run)
        };
        [-1.0, 1.0].into_iter().map(run).collect()
    }
}

fn largest_move(sketch: &Sketch, change: &[f64]) -> f64 {
    let moves = Position { unknowns: change, axes: sketch.axes };
    let points = sketch.points.ids().map(|point| moves.point(point).norm());
    points.chain(sketch.circles.ids().map(|id| change[sketch.radius(id)].abs())).fold(0.0, f64::max)
}
