//! What can still move: the free motions, the dimensions that would stop them, and rigid parts.

use std::collections::HashSet;

use nalgebra::{DMatrix, DVector};

use crate::geometry::Tolerance;
use crate::sketch::algebra::{Row, dot, unit};
use crate::sketch::model::{Constraint, PointId, Sketch};
use crate::sketch::solver::equation::Position;
use crate::sketch::solver::natural;
use crate::sketch::solver::rank::Linearised;
use crate::sketch::solver::translate::Translator;
use crate::support::{Budget, Exhausted};

/// No more motions than this are worked out at once.
pub(super) const MOST_MOTIONS: usize = 100;
/// A speed below this share of the fastest is rounding error, or the slack of a special position.
const STILL: f64 = 1e-4;
/// A dimension is first taken only if it grips a motion this well; then the bar is lowered.
const GRIPS: [f64; 3] = [0.15, 0.01, STILL];

/// One way in which the shape can change.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Motion {
    /// A natural dimension, at its present value, that this motion changes and the others keep.
    pub stopped_by: Constraint,
    /// The speed of each unknown, the fastest at 1, with the largest rigid part held still.
    pub velocity: Vec<f64>,
    pub moving: Vec<PointId>,
}

/// Up to `count` independent motions, one for each dimension that is missing. Those are the first
/// that will do of the `candidates`.
pub(in crate::sketch) fn motions(
    sketch: &Sketch,
    local: &Linearised,
    count: usize,
    anchor: &[PointId],
    candidates: Vec<Constraint>,
    budget: &Budget,
) -> Result<Vec<Motion>, Exhausted> {
    let count = count.min(MOST_MOTIONS);
    if count == 0 {
        return Ok(Vec::new());
    }
    let whole = allowed_whole_motions(local);
    let free = free_basis(local, &whole, count);
    let (chosen, grips) = choose_dimensions(sketch, candidates, &free, &whole, budget)?;
    if chosen.is_empty() {
        return Ok(Vec::new());
    }
    let Ok(dual) = DMatrix::from_columns(&grips).transpose().pseudo_inverse(f64::EPSILON) else {
        return Ok(Vec::new());
    };
    let velocities = DMatrix::from_columns(&free) * dual;
    let motion = |(stopped_by, velocity): (Constraint, nalgebra::DVectorView<f64>)| {
        let velocity = held_still(sketch, velocity.into_owned(), &whole, anchor);
        let velocity: Vec<f64> = (&velocity / velocity.amax()).iter().copied().collect();
        let speeds = Position { unknowns: &velocity, axes: sketch.axes };
        let moving = sketch.points.ids().filter(|&p| speeds.point(p).norm() > STILL).collect();
        Motion { stopped_by, velocity, moving }
    };
    Ok(chosen.into_iter().zip(velocities.column_iter()).map(motion).collect())
}

/// An orthonormal basis of those motions of the whole that keep every constraint.
fn allowed_whole_motions(local: &Linearised) -> Vec<DVector<f64>> {
    let mut basis = Vec::new();
    for motion in &local.whole {
        extend(&mut basis, DVector::from_column_slice(motion), STILL);
    }
    let strain = |row: usize, at: usize| dot(&local.rows[row], basis[at].as_slice());
    let strains = DMatrix::from_fn(local.rows.len(), basis.len(), strain);
    let eigen = strains.tr_mul(&strains).symmetric_eigen();
    let unstrained = (0..basis.len()).filter(|&at| eigen.eigenvalues[at] < STILL.powi(3));
    let all = DMatrix::from_columns(&basis);
    unstrained.map(|at| &all * eigen.eigenvectors.column(at)).collect()
}

/// `count` orthonormal motions that change the shape.
fn free_basis(local: &Linearised, whole: &[DVector<f64>], count: usize) -> Vec<DVector<f64>> {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut basis = whole.to_vec();
    for _ in 0..2 * count + 4 {
        if basis.len() < whole.len() + count {
            let motion = DVector::from_vec(local.elimination.random_null_vector(&mut rng));
            extend(&mut basis, motion.normalize(), STILL);
        }
    }
    basis.split_off(whole.len())
}

/// Adds what is new in `vector` to an orthonormal basis, if that is longer than `floor`.
pub(in crate::sketch) fn extend(
    basis: &mut Vec<DVector<f64>>,
    mut vector: DVector<f64>,
    floor: f64,
) -> bool {
    for _ in 0..2 {
        for other in basis.iter() {
            vector.axpy(-other.dot(&vector), other, 1.0);
        }
    }
    vector.try_normalize(floor).map(|new| basis.push(new)).is_some()
}

/// The most natural dimensions that are independent on the free motions, and how each responds.
fn choose_dimensions(
    sketch: &Sketch,
    dimensions: Vec<Constraint>,
    free: &[DVector<f64>],
    whole: &[DVector<f64>],
    budget: &Budget,
) -> Result<(Vec<Constraint>, Vec<DVector<f64>>), Exhausted> {
    let translator = Translator::new(sketch);
    let response = |row: &Row<f64>, motions: &[DVector<f64>]| {
        DVector::from_iterator(motions.len(), motions.iter().map(|m| dot(row, m.as_slice())))
    };
    let mut candidates = Vec::new();
    for dimension in dimensions {
        let dimension = natural::measured(&translator, dimension);
        if let [equation] = &translator.constraint(&dimension)[..] {
            let row = unit(equation.gradient(translator.drawn()));
            // A dimension that merely pins the whole in place says nothing of the shape.
            if response(&row, whole).norm() < STILL {
                candidates.push((dimension, response(&row, free)));
            }
        }
    }
    let best = candidates.iter().map(|(_, grip)| grip.norm()).fold(STILL, f64::max);
    let (mut chosen, mut grips, mut span) = (Vec::new(), Vec::new(), Vec::new());
    for floor in GRIPS {
        for (dimension, grip) in &candidates {
            budget.check()?;
            if span.len() < free.len() && extend(&mut span, grip.clone(), floor * best) {
                chosen.push(dimension.clone());
                grips.push(grip.clone());
            }
        }
    }
    Ok((chosen, grips))
}

/// Takes away the motion of the whole that best stops the `anchor` points.
fn held_still(
    sketch: &Sketch,
    velocity: DVector<f64>,
    whole: &[DVector<f64>],
    anchor: &[PointId],
) -> DVector<f64> {
    if whole.is_empty() || anchor.is_empty() {
        return velocity;
    }
    let coordinates = |&point| (0..sketch.axes).map(move |axis| sketch.coordinate(point, axis));
    let held: Vec<usize> = anchor.iter().flat_map(coordinates).collect();
    let whole = DMatrix::from_columns(whole);
    match whole
        .select_rows(&held)
        .svd(true, true)
        .solve(&velocity.select_rows(&held), Tolerance::ROUNDING)
    {
        Ok(amounts) => velocity - whole * amounts,
        Err(_) => velocity,
    }
}

/// The largest sets of points that keep their distances in every motion, largest first.
pub(in crate::sketch) fn rigid_parts(
    sketch: &Sketch,
    local: &Linearised,
    budget: &Budget,
) -> Result<Vec<Vec<PointId>>, Exhausted> {
    let velocity = local.elimination.random_null_vector(&mut fastrand::Rng::with_seed(0));
    let speeds = Position { unknowns: &velocity, axes: sketch.axes };
    // Two moves of the whole are exact to rounding, so a far tighter bar than `STILL` is safe.
    let slack = STILL * STILL * velocity.iter().fold(0.0, |most, v| v.abs().max(most));
    let keeps = |a: PointId, b: PointId| {
        let (arm, drift) = (sketch.at(b) - sketch.at(a), speeds.arm([a, b]));
        arm.try_normalize(0.0).map_or(drift.norm(), |along| along.dot(&drift).abs()) <= slack
    };
    let in_bodies = sketch.bodies.iter().filter_map(|body| body.points.first_chunk().copied());
    let mut parts: Vec<Vec<PointId>> = Vec::new();
    let mut parts_of: Vec<HashSet<usize>> = vec![HashSet::new(); sketch.points.len()];
    for [a, b] in in_bodies.chain(sketch.segments()) {
        budget.check()?;
        if parts_of[usize::from(a)].is_disjoint(&parts_of[usize::from(b)]) && keeps(a, b) {
            let part = grow(sketch, [a, b], keeps);
            for &point in &part {
                parts_of[usize::from(point)].insert(parts.len());
            }
            parts.push(part);
        }
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    Ok(parts)
}

/// A point that keeps its distances to a few points of a part, old and new, belongs to it.
fn grow(
    sketch: &Sketch,
    seed: [PointId; 2],
    keeps: impl Fn(PointId, PointId) -> bool,
) -> Vec<PointId> {
    let mut part = seed.to_vec();
    for point in sketch.points.ids().filter(|point| !seed.contains(point)) {
        if part.iter().take(4).chain(part.iter().rev().take(4)).all(|&other| keeps(other, point)) {
            part.push(point);
        }
    }
    part.sort_unstable();
    part
}
