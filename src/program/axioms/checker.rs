//! Replays a derivation, accepting each step only if it is an instance of the rule that it names.
//!
//! It shares with the search only the terms, exact arithmetic and the bounds in `extent`.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use super::extent::{Extents, end_normal};
use super::{Rule, Step};
use crate::program::exact::affine::{
    Affine, ORIGIN, Vector, add, corner_angle, cross, dot, sub, unit,
};
use crate::program::exact::proviso::{Provisos, Relation};
use crate::program::exact::real::Real;
use crate::program::term::{Op, Shape, Term};

/// The form that the steps reach, or the index of the first that does not hold.
pub(in crate::program) fn replay(
    assertion: &Term,
    steps: &[Step],
    provisos: &mut Provisos,
) -> Result<Term, usize> {
    let mut whole = assertion.clone();
    for (index, step) in steps.iter().enumerate() {
        let part = descend(&mut whole, &step.path).ok_or(index)?;
        if *part != step.before || !follows(&step.rule, part, &step.after, provisos) {
            return Err(index);
        }
        *part = step.after.clone();
    }
    Ok(whole)
}

/// Goes only through operations that depend on nothing but the regions of their parts.
fn descend<'a>(whole: &'a mut Term, path: &[usize]) -> Option<&'a mut Term> {
    path.iter().try_fold(whole, |term, &index| match term.op() {
        Op::Unknown { .. } | Op::Picture { .. } => None,
        _ => term.parts_mut().get_mut(index),
    })
}

fn follows(rule: &Rule, before: &Term, after: &Term, provisos: &mut Provisos) -> bool {
    let same = |ignored: &[Op]| operands(before, ignored) == operands(after, ignored);
    match rule {
        Rule::Patch | Rule::Cancel => {
            balance(before).is_some_and(|sum| balance(after) == Some(sum))
        }
        Rule::Gather => {
            matches!(before.op(), Op::Picture { shown, .. } if !shown.contains(&false))
                && *after == Term::union(before.parts().to_vec())
        }
        Rule::Compose | Rule::Distribute | Rule::Place => is_mapped(rule, before, after),
        Rule::Symmetry(map) => match (before.op(), after.op()) {
            (Op::Shape(shape, old), Op::Shape(same, new)) => {
                shape == same && is_symmetry(shape, map) && old.after(map) == **new
            }
            _ => false,
        },
        Rule::Outline => walls(before, false).is_some_and(|old| {
            [false, true].into_iter().any(|from_top| walls(after, from_top).as_ref() == Some(&old))
        }),
        Rule::Union => same(&[Op::Union, Op::Empty]),
        Rule::Intersection => {
            same(&[Op::Intersection])
                || (after.is_empty() && operands(before, &[Op::Intersection]).contains(after))
        }
        Rule::Difference => stock_and_cutters(before) == stock_and_cutters(after),
        Rule::Hull => {
            [before, after].iter().all(|term| matches!(term.op(), Op::Hull | Op::Empty))
                && same(&[Op::Hull, Op::Union, Op::Empty])
        }
        Rule::Reorder => {
            let counted = |term| count(Term::parts(term).iter().map(|part| (part, 1)));
            matches!(before.op(), Op::Minkowski { .. })
                && before.op() == after.op()
                && counted(before) == counted(after)
        }
        Rule::Trim => is_trimmed(before, after, provisos),
    }
}

fn count<T: Ord>(items: impl Iterator<Item = (T, i64)>) -> BTreeMap<T, i64> {
    let mut counts = BTreeMap::new();
    items.for_each(|(item, times)| *counts.entry(item).or_insert(0) += times);
    counts.retain(|_, times| *times != 0);
    counts
}

/// How many times more each region of a picture was displayed than erased.
fn balance(term: &Term) -> Option<BTreeMap<&Term, i64>> {
    let Op::Picture { shown, .. } = term.op() else { return None };
    let signs = shown.iter().map(|&shown| if shown { 1 } else { -1 });
    (shown.len() == term.parts().len()).then(|| count(term.parts().iter().zip(signs)))
}

/// What is left when every bracket of these kinds is opened.
fn operands<'a>(term: &'a Term, opened: &[Op]) -> BTreeSet<&'a Term> {
    let (mut found, mut waiting) = (Vec::new(), vec![term]);
    while let Some(term) = waiting.pop() {
        if opened.contains(term.op()) { waiting.extend(term.parts()) } else { found.push(term) }
    }
    found.into_iter().collect()
}

/// Any term as a union less a union, with nothing on both sides.
fn stock_and_cutters(term: &Term) -> [BTreeSet<&Term>; 2] {
    let united = |term| operands(term, &[Op::Union, Op::Empty]);
    let (mut stock, mut cutters) = (united(term), BTreeSet::new());
    while let (1, Some(only)) = (stock.len(), stock.first())
        && let (Op::Difference, [first, rest @ ..]) = (only.op(), only.parts())
    {
        cutters.extend(rest.iter().flat_map(united));
        stock = &united(first) - &cutters;
    }
    if stock.is_empty() { Default::default() } else { [stock, cutters] }
}

fn is_mapped(rule: &Rule, before: &Term, after: &Term) -> bool {
    let (Op::Transform(map), [inner]) = (before.op(), before.parts()) else { return false };
    match (rule, inner.op(), after.op()) {
        (Rule::Compose, ..) if after == inner && map.is_identity() => true,
        (Rule::Compose, Op::Transform(first), Op::Transform(product)) => {
            map.after(first) == **product && inner.parts() == after.parts()
        }
        (Rule::Place, Op::Shape(shape, old), Op::Shape(same, new)) => {
            shape == same && map.after(old) == **new
        }
        (
            Rule::Distribute,
            Op::Empty | Op::Union | Op::Intersection | Op::Difference | Op::Hull,
            _,
        ) => {
            let is_image = |(old, new): (&Term, &Term)| {
                new.op() == before.op() && new.parts() == std::slice::from_ref(old)
            };
            inner.op() == after.op()
                && inner.parts().len() == after.parts().len()
                && inner.parts().iter().zip(after.parts()).all(is_image)
        }
        _ => false,
    }
}

fn is_symmetry(shape: &Shape, map: &Affine) -> bool {
    let (facets, upside_down) = match shape {
        Shape::Cube => {
            let corners = (0..8).map(|bits| [0, 1, 2].map(|axis| Real::from(bits >> axis & 1)));
            let images: BTreeSet<Vector> = corners.clone().map(|c| map.of_point(&c)).collect();
            return images == corners.collect();
        }
        Shape::Cylinder { facets, top } => (*facets, top.is_one().then(|| unit(2))),
        Shape::Sphere { facets } => (*facets, Some(ORIGIN)),
        Shape::Oval => (4, Some(unit(2))),
        Shape::Prism(_) | Shape::Polyhedron(_) => return false,
    };
    let [x, y, z] = &map.axes;
    let corner = (x[1].near().atan2(x[0].near()) / TAU * facets as f64).round();
    let turn = Affine::turn(2, &corner_angle(corner.rem_euclid(facets as f64) as usize, facets));
    let is_upright = *z == unit(2) && map.origin == ORIGIN;
    let is_turned_over = add(z, &unit(2)) == ORIGIN && upside_down.as_ref() == Some(&map.origin);
    *x == turn.axes[0]
        && (*y == turn.axes[1] || add(y, &turn.axes[1]) == ORIGIN)
        && (is_upright || is_turned_over)
}

/// The sides of one end of a prism or box, and the way to its other end.
fn walls(term: &Term, from_top: bool) -> Option<(BTreeMap<[Vector; 2], i64>, Vector)> {
    let Op::Shape(shape, place) = term.op() else { return None };
    let square = [vec![ORIGIN, unit(0), add(&unit(0), &unit(1)), unit(1)]];
    let rings = match shape {
        Shape::Prism(rings) if rings.iter().flatten().all(|corner| corner[2].is_zero()) => {
            &rings[..]
        }
        Shape::Cube => &square,
        _ => return None,
    };
    let rise = &place.axes[2];
    let (lift, rise) =
        if from_top { (rise.clone(), sub(&ORIGIN, rise)) } else { (ORIGIN, rise.clone()) };
    let sides = rings.iter().flat_map(|ring| {
        let world: Vec<Vector> = ring.iter().map(|at| add(&place.of_point(at), &lift)).collect();
        (0..world.len()).map(move |index| {
            let mut side = [world[index].clone(), world[(index + 1) % world.len()].clone()];
            side.sort();
            (side, 1)
        })
    });
    Some((count(sides), rise))
}

fn is_trimmed(before: &Term, after: &Term, provisos: &mut Provisos) -> bool {
    let ([stock, old @ ..], [same, new @ ..]) = (before.parts(), after.parts()) else {
        return false;
    };
    let mut extents = Extents::of(stock);
    let cuts_alike = |(old, new): (&Term, &Term)| match (old.op(), new.op()) {
        _ if old == new => true,
        (Op::Shape(shape, old), Op::Shape(same, new)) if shape == same => (0..3).all(|axis| {
            let may_move = shape.straight_axes().contains(&axis);
            has_like_ends(old, new, axis, may_move.then_some(&mut extents), provisos)
        }),
        _ => false,
    };
    [before.op(), after.op()] == [&Op::Difference; 2]
        && stock == same
        && old.len() == new.len()
        && old.iter().zip(new).all(cuts_alike)
}

/// The axis keeps its direction, and each end stays put or is beyond the stock before and after.
fn has_like_ends(
    old: &Affine,
    new: &Affine,
    axis: usize,
    stock: Option<&mut Extents>,
    provisos: &mut Provisos,
) -> bool {
    let normal = end_normal(old, axis);
    let [old_ends, new_ends] = [old, new].map(|place| {
        let start = dot(&normal, &place.origin);
        [&start + &dot(&normal, &place.axes[axis]), start]
    });
    if old.axes[axis] != new.axes[axis] && cross(&old.axes[axis], &new.axes[axis]) != ORIGIN {
        return false;
    }
    if old_ends == new_ends {
        return true;
    }
    let Some([low, high]) = stock.and_then(|stock| stock.along(&normal, provisos)) else {
        return false;
    };
    let length = &new_ends[0] - &new_ends[1];
    provisos.add(&length, Relation::NotZero, false);
    length.sign().is_some_and(|sign| sign.is_ne())
        && old_ends.iter().zip(&new_ends).all(|(old, new)| {
            old == new
                || (*new == low && provisos.at_most(old, &low))
                || (*new == high && provisos.at_most(&high, old))
        })
}
