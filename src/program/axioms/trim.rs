//! Shortens each straight cutter until it is flush with its stock.

use std::cmp::Ordering;
use std::sync::Arc;

use super::extent::{Extents, end_normal};
use crate::program::exact::affine::{Affine, Vector, add, dot, scale};
use crate::program::exact::proviso::Provisos;
use crate::program::exact::real::Real;
use crate::program::term::{Op, Term};
use crate::support::{Budget, Exhausted};

/// The difference with its cutters trimmed, if any of them can be.
pub(super) fn trim_cutters(term: &Term, budget: &Budget) -> Result<Option<Term>, Exhausted> {
    let (Op::Difference, [stock, cutters @ ..]) = (term.op(), term.parts()) else {
        return Ok(None);
    };
    let mut extents = Extents::of(stock);
    let mut parts = vec![stock.clone()];
    for cutter in cutters {
        budget.check()?;
        parts.push(trimmed(cutter, &mut extents).unwrap_or_else(|| cutter.clone()));
    }
    Ok((parts != term.parts()).then(|| term.rewritten(Op::Difference, parts)))
}

fn trimmed(cutter: &Term, extents: &mut Extents) -> Option<Term> {
    let Op::Shape(shape, place) = cutter.op() else { return None };
    let mut shorter = (**place).clone();
    for &axis in shape.straight_axes() {
        if let Some((shift, length)) = trim_axis(place, axis, extents) {
            (shorter.origin, shorter.axes[axis]) = (add(&shorter.origin, &shift), length);
        }
    }
    // Rounded numbers would lose the exactness that the checker asks for.
    let is_exact = !shorter.numbers().any(Real::is_rounded);
    is_exact.then(|| cutter.rewritten(Op::Shape(shape.clone(), Arc::new(shorter)), Vec::new()))
}

/// How far the cutter's origin moves, and what the axis becomes.
fn trim_axis(place: &Affine, axis: usize, extents: &mut Extents) -> Option<(Vector, Vector)> {
    // The checker works out the provisos for itself.
    let provisos = &mut Provisos::default();
    let normal = end_normal(place, axis);
    let rise = dot(&normal, &place.axes[axis]);
    let [x, y, z] = place.axes[axis].each_ref().map(|entry| entry.over(&rise));
    let per_height = [x?, y?, z?];
    if !dot(&normal, &per_height).is_one() || scale(&per_height, &rise) != place.axes[axis] {
        return None;
    }
    let [low, high] = extents.along(&normal, provisos)?;
    let start = dot(&normal, &place.origin);
    let [from, to] = [start.clone(), &start + &rise].map(|end| match end {
        _ if provisos.at_most(&end, &low) => low.clone(),
        _ if provisos.at_most(&high, &end) => high.clone(),
        _ => end,
    });
    let length = &to - &from;
    length
        .sign()
        .is_some_and(Ordering::is_ne)
        .then(|| (scale(&per_height, &(&from - &start)), scale(&per_height, &length)))
}
