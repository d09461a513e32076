//! Bounds on how far a region reaches along a direction.

use std::collections::BTreeMap;

use crate::program::exact::affine::{Affine, Vector, cross, dot, unit};
use crate::program::exact::proviso::Provisos;
use crate::program::exact::real::Real;
use crate::program::term::{Op, Shape, Term};

/// The least and greatest value of `direction · point`.
type Extent = [Real; 2];

/// The extents of one stock, remembered since its cutters mostly share their directions.
pub(super) struct Extents<'a> {
    stock: &'a Term,
    known: BTreeMap<Vector, Option<Extent>>,
}

impl<'a> Extents<'a> {
    pub fn of(stock: &'a Term) -> Self {
        Self { stock, known: BTreeMap::new() }
    }

    pub fn along(&mut self, direction: &Vector, provisos: &mut Provisos) -> Option<Extent> {
        /// Past this many shapes measured, comparing the regions is the quicker way.
        const MOST_WORK: usize = 20_000;
        if !self.known.contains_key(direction) && self.known.len() * self.stock.size() < MOST_WORK {
            self.known.insert(direction.clone(), extent(self.stock, direction, provisos));
        }
        self.known.get(direction)?.clone()
    }
}

/// A normal of the two end faces that an axis of a placed shape joins.
pub(super) fn end_normal(place: &Affine, axis: usize) -> Vector {
    let (u, v) = (&place.axes[(axis + 1) % 3], &place.axes[(axis + 2) % 3]);
    (0..3).find(|&i| u[i].is_zero() && v[i].is_zero()).map_or_else(|| cross(u, v), unit)
}

fn extent(term: &Term, direction: &Vector, provisos: &mut Provisos) -> Option<Extent> {
    match term.op() {
        Op::Shape(shape, place) => {
            let local = place.axes.each_ref().map(|axis| dot(axis, direction));
            let start = dot(&place.origin, direction);
            Some(unit_extent(shape, &local, provisos)?.map(|end| &end + &start))
        }
        Op::Difference | Op::Intersection => extent(term.parts().first()?, direction, provisos),
        Op::Union | Op::Hull => {
            let ends = term.parts().iter().map(|part| extent(part, direction, provisos));
            let ends = ends.collect::<Option<Vec<_>>>()?;
            range(ends.concat(), provisos)
        }
        _ => None,
    }
}

fn unit_extent(shape: &Shape, direction: &Vector, provisos: &mut Provisos) -> Option<Extent> {
    let heights = |points: &[Vector]| points.iter().map(|point| dot(point, direction)).collect();
    let span =
        |axis: usize, from: i64| vec![&direction[axis] * &from.into(), direction[axis].clone()];
    // The shape lies within the sum of these sets.
    let summands: Vec<Vec<Real>> = match shape {
        Shape::Cube => vec![span(0, 0), span(1, 0), span(2, 0)],
        Shape::Cylinder { top, .. } if !provisos.at_most(top, &Real::ONE) => return None,
        Shape::Cylinder { .. } | Shape::Oval => vec![span(0, -1), span(1, -1), span(2, 0)],
        Shape::Sphere { .. } => vec![span(0, -1), span(1, -1), span(2, -1)],
        Shape::Prism(rings) => vec![heights(&rings.concat()), span(2, 0)],
        Shape::Polyhedron(body) => vec![heights(&body.0)],
    };
    summands.into_iter().try_fold([Real::ZERO; 2], |[low, high], values| {
        let [least, greatest] = range(values, provisos)?;
        Some([&low + &least, &high + &greatest])
    })
}

fn range(mut values: Vec<Real>, provisos: &mut Provisos) -> Option<Extent> {
    values.sort();
    values.dedup();
    let by_value = |a: &&Real, b: &&Real| a.near().total_cmp(&b.near());
    let (low, high) = (values.iter().min_by(by_value)?, values.iter().max_by(by_value)?);
    let holds =
        values.iter().all(|value| provisos.at_most(low, value) && provisos.at_most(value, high));
    holds.then(|| [low.clone(), high.clone()])
}
