//! Polynomials in brackets, the determinants of points or of lines.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, Vector6};

use super::Bar;
use crate::sketch::model::{PointId, Sketch};

/// A determinant that does not depend on the coordinate system.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Bracket {
    /// Of three points in the plane or four in space, each with a last coordinate of 1.
    Points(Vec<PointId>),
    /// Of the Plücker coordinates of six lines in space.
    Lines(Vec<Bar>),
}

/// A sum of whole multiples of products of brackets.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polynomial(BTreeMap<Vec<Bracket>, i64>);

impl Polynomial {
    pub(super) fn constant(value: i64) -> Self {
        Self(BTreeMap::from([(Vec::new(), value)]))
    }

    /// The bracket of some points, which is zero if one comes twice.
    pub(super) fn of_points(points: &[PointId]) -> Self {
        let mut sorted = points.to_vec();
        sorted.sort_unstable();
        if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            return Self::default();
        }
        Self(BTreeMap::from([(vec![Bracket::Points(sorted)], sign_of_order(points))]))
    }

    /// The bracket of three lines in the plane, written in points, or of six in space.
    pub(super) fn of_lines(lines: &[Bar]) -> Self {
        let &[[a, b], [c, d], [e, f]] = lines else {
            return Self(BTreeMap::from([(vec![Bracket::Lines(lines.to_vec())], 1)]));
        };
        let mut meet = Self::of_points(&[a, b, e]).times(&Self::of_points(&[c, d, f]));
        meet.add(&Self::of_points(&[a, b, f]).times(&Self::of_points(&[c, d, e])), -1);
        meet
    }

    /// Each product with its coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (i64, &[Bracket])> {
        self.0.iter().map(|(product, &coefficient)| (coefficient, &product[..]))
    }

    pub(super) fn add(&mut self, other: &Self, times: i64) {
        for (coefficient, product) in other.terms() {
            self.add_term(product.to_vec(), coefficient * times);
        }
    }

    fn add_term(&mut self, product: Vec<Bracket>, coefficient: i64) {
        let sum = self.0.remove(&product).unwrap_or(0) + coefficient;
        if sum != 0 {
            self.0.insert(product, sum);
        }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut result = Self::default();
        for (a, first) in self.terms() {
            for (b, second) in other.terms() {
                let mut product = [first, second].concat();
                product.sort_unstable();
                result.add_term(product, a * b);
            }
        }
        result
    }

    /// Splits off the brackets that every term has. Up to sign, the product of the parts is this.
    pub(super) fn split(mut self) -> Vec<Self> {
        let mut parts = Vec::new();
        for bracket in self.0.keys().next().cloned().unwrap_or_default() {
            if self.0.keys().all(|product| product.contains(&bracket)) {
                let divided = self.0.into_iter().map(|(mut product, coefficient)| {
                    product.iter().position(|b| *b == bracket).map(|at| product.remove(at));
                    (product, coefficient)
                });
                self = Self(divided.collect());
                parts.push(Self(BTreeMap::from([(vec![bracket], 1)])));
            }
        }
        let sign = self.0.values().next().map_or(1, |first| first.signum());
        self.0.values_mut().for_each(|coefficient| *coefficient *= sign);
        parts.extend(Some(self).filter(|rest| *rest != Self::constant(1)));
        parts
    }

    /// The value of each term where the sketch stands.
    pub(super) fn term_values<'a>(&'a self, sketch: &'a Sketch) -> impl Iterator<Item = f64> + 'a {
        self.terms().map(|(coefficient, product)| {
            coefficient as f64
                * product.iter().map(|b| b.rows(sketch).determinant()).product::<f64>()
        })
    }

    /// How far it is from vanishing where the sketch stands, from 0 to 1, at any scale.
    pub(super) fn margin(&self, sketch: &Sketch) -> f64 {
        if let [(_, [bracket])] = self.terms().take(2).collect::<Vec<_>>()[..] {
            return bracket.margin(sketch);
        }
        let (sum, scale) =
            self.term_values(sketch).fold((0.0, 0.0), |(s, t), v| (s + v, t + v.abs()));
        if scale > 0.0 { f64::abs(sum) / scale } else { 0.0 }
    }
}

impl Bracket {
    /// A matrix with this determinant, taken about the bracket's own first point.
    fn rows(&self, sketch: &Sketch) -> DMatrix<f64> {
        match self {
            Self::Points(points) => DMatrix::from_fn(sketch.axes, sketch.axes, |row, axis| {
                (sketch.at(points[row + 1]) - sketch.at(points[0]))[axis]
            }),
            Self::Lines(lines) => DMatrix::from_fn(6, 6, |row, column| {
                let [a, b] = lines[row].map(|end| sketch.at(end) - sketch.at(lines[0][0]));
                Vector6::from_iterator((a - b).iter().chain(&b.cross(&a)).copied())[column]
            }),
        }
    }

    fn margin(&self, sketch: &Sketch) -> f64 {
        let mut rows = self.rows(sketch);
        if matches!(self, Self::Lines(_)) {
            rows.columns_mut(3, 3).unscale_mut(sketch.size());
        }
        let values = rows.singular_values();
        if values.max() > 0.0 { values.min() / values.max() } else { 0.0 }
    }
}

/// 1 if an even number of swaps sorts the items, else -1.
pub(super) fn sign_of_order<T: Ord>(items: &[T]) -> i64 {
    let earlier_and_greater = |at: usize| items[..at].iter().filter(|&x| *x > items[at]).count();
    if (0..items.len()).map(earlier_and_greater).sum::<usize>() % 2 == 0 { 1 } else { -1 }
}
