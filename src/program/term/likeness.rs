//! Terms in doubles, to tell whether two of them are built alike from shapes that lie close.
//!
//! That proves a program equal to its own rounded export without building either, and even where
//! some of its shapes are unknown.

use std::collections::VecDeque;
use std::mem::discriminant;

use nalgebra::{Matrix3, Matrix4};

use super::{CornerStyle, Op, Shape, Term};
use crate::geometry::{Bounds3, Point3, Vector3};
use crate::program::exact::affine::{Affine, Vector};
use crate::program::exact::real::Real;

/// Millimetres, or parts in one, below which only the doubles differ.
const NOISE: f64 = 1e-12;

/// A term with its maps pushed through the Booleans and hulls, and its unions flat.
pub(in crate::program) struct Likeness<'a> {
    op: &'a Op,
    map: Matrix4<f64>,
    parts: Vec<Self>,
    /// Before the map. `None` if it may reach anywhere.
    bounds: Option<Bounds3>,
}

impl<'a> Likeness<'a> {
    pub fn of(term: &'a Term) -> Self {
        Self::placed(term, Matrix4::identity())
    }

    fn placed(term: &'a Term, map: Matrix4<f64>) -> Self {
        let identity = Matrix4::identity();
        let parts = |map| term.parts().iter().map(move |part| Self::placed(part, map));
        match term.op() {
            Op::Transform(inner) => Self::placed(&term.parts()[0], map * near_map(inner)),
            Op::Shape(_, place) => Self::new(term.op(), map * near_map(place), Vec::new()),
            Op::Empty | Op::Union => Self::union(parts(map)),
            Op::Hull => Self::new(term.op(), identity, vec![Self::union(parts(map))]),
            Op::Difference | Op::Intersection => {
                Self::new(term.op(), identity, parts(map).collect())
            }
            op => Self::new(op, map, parts(identity).collect()),
        }
    }

    fn union(parts: impl Iterator<Item = Self>) -> Self {
        let spread =
            parts.flat_map(|part| if *part.op == Op::Union { part.parts } else { vec![part] });
        match <[Self; 1]>::try_from(spread.collect::<Vec<_>>()) {
            Ok([only]) => only,
            Err(parts) => Self::new(&Op::Union, Matrix4::identity(), parts),
        }
    }

    fn new(op: &'a Op, map: Matrix4<f64>, parts: Vec<Self>) -> Self {
        Self { bounds: bounds(op, &parts), op, map, parts }
    }

    fn outer_bounds(&self) -> Option<Bounds3> {
        let corners =
            self.bounds.map(|bounds| bounds.corners().filter(move |_| !bounds.is_empty()))?;
        Some(Bounds3::of(corners.map(|corner| self.map.transform_point(&corner))))
    }

    /// The place of a box with whole coordinates that holds it.
    pub fn enclosing_box(&self) -> Option<Affine> {
        const FARTHEST: f64 = 1e6;
        let bounds = self.outer_bounds()?;
        let (low, high) = (bounds.min.map(f64::floor), bounds.max.map(f64::ceil));
        let whole = |vector: Vector3| [0, 1, 2].map(|axis| Real::from(vector[axis] as i64));
        let is_sound =
            low.coords.amax().max(high.coords.amax()) < FARTHEST && (high - low).min() > 0.0;
        is_sound.then(|| Affine::onto_box(whole(low.coords), &whole(high - low)))
    }

    /// How far any face of one may lie from its like in the other, if that is within a tolerance.
    pub fn drift(&self, other: &Self, tolerance: f64) -> Option<f64> {
        self.shift(other, tolerance).map(|shift| shift.norm())
    }

    /// The same along each axis.
    fn shift(&self, other: &Self, tolerance: f64) -> Option<Vector3> {
        let change = self.map - other.map;
        let by_map = match self.bounds {
            _ if change.amax() < NOISE => Vector3::zeros(),
            Some(bounds) if bounds.is_empty() => Vector3::zeros(),
            bounds => largest(bounds?.corners().map(|at| (change * at.to_homogeneous()).xyz())),
        };
        if by_map.norm() > tolerance {
            return None;
        }
        let stretch: Matrix3<f64> = other.map.fixed_view::<3, 3>(0, 0).abs();
        let shift = by_map + stretch * self.own_shift(other, tolerance)?;
        (shift.norm() <= tolerance).then_some(shift)
    }

    fn own_shift(&self, other: &Self, tolerance: f64) -> Option<Vector3> {
        if let (Op::Shape(own, _), Op::Shape(others, _)) = (self.op, other.op) {
            let stretch = self.map.fixed_view::<3, 3>(0, 0).norm();
            return shape_shift(own, others, tolerance / stretch);
        }
        if self.parts.len() != other.parts.len() || discriminant(self.op) != discriminant(other.op)
        {
            return None;
        }
        let inner = self.shift_of_parts(other, tolerance)?;
        let (is_still, in_plan) =
            (inner.amax() < NOISE, |length: f64| Vector3::new(length, length, 0.0));
        // A sliver that a cut leaves is nothing in itself, but a hull or a shadow would take it in.
        let is_uncut = || self.parts.iter().all(Self::is_uncut);
        let radius =
            || self.bounds.map(|bounds| largest(bounds.corners().map(|at| at.coords)).xy().norm());
        let gap = |a: &Real, b: &Real| (a.near() - b.near()).abs();
        match (self.op, other.op) {
            (own, others) if own == others && (is_still || own.is_boolean()) => Some(inner),
            (Op::Hull, _) => is_uncut().then_some(inner),
            (Op::Projection { cut: false }, Op::Projection { cut: false }) => {
                is_uncut().then(|| in_plan(inner.xy().amax()))
            }
            (
                Op::Revolve { start, angle, steps },
                Op::Revolve { start: from, angle: by, steps: count },
            ) if (start, steps) == (from, count) => Some(
                in_plan(inner.x + radius()? * gap(angle, by).to_radians()) + Vector3::z() * inner.y,
            ),
            (Op::Sweep(own), Op::Sweep(others)) if own.slices == others.slices => {
                let growth = own.scale.iter().map(Real::near).fold(1.0, f64::max);
                let scaling =
                    gap(&own.scale[0], &others.scale[0]).max(gap(&own.scale[1], &others.scale[1]));
                let turning = gap(&own.twist, &others.twist).to_radians();
                Some(in_plan(growth * inner.xy().norm() + radius()? * (scaling + turning)))
            }
            _ => None,
        }
    }

    /// The parts of a union or an intersection pair off in any order, and so do cutters.
    fn shift_of_parts(&self, other: &Self, tolerance: f64) -> Option<Vector3> {
        /// Parts further out of order than this are left to the comparison of regions.
        const MOST_TRIED: usize = 32;
        let in_order = match self.op {
            Op::Union | Op::Intersection => 0,
            Op::Difference => 1,
            _ => self.parts.len(),
        };
        let (mut waiting, mut most) = (VecDeque::from_iter(&other.parts), Vector3::zeros());
        for (number, part) in self.parts.iter().enumerate() {
            let tried = waiting.iter().take(if number < in_order { 1 } else { MOST_TRIED });
            let (at, shift) = tried
                .enumerate()
                .find_map(|(at, like)| Some((at, part.shift(like, tolerance)?)))?;
            waiting.remove(at);
            most = most.sup(&shift);
        }
        Some(most)
    }

    fn is_uncut(&self) -> bool {
        !matches!(self.op, Op::Difference | Op::Intersection)
            && self.parts.iter().all(Self::is_uncut)
    }
}

fn near(vector: &Vector) -> Vector3 {
    Vector3::from_fn(|axis, _| vector[axis].near())
}

fn near_map(map: &Affine) -> Matrix4<f64> {
    let axes = Matrix3::from_columns(&map.axes.each_ref().map(near));
    axes.to_homogeneous().append_translation(&near(&map.origin))
}

fn largest(vectors: impl Iterator<Item = Vector3>) -> Vector3 {
    vectors.fold(Vector3::zeros(), |most, vector| most.sup(&vector.abs()))
}

fn shape_shift(own: &Shape, other: &Shape, flatness: f64) -> Option<Vector3> {
    let between = |a: &[Vector], b: &[Vector]| {
        (a.len() == b.len()).then(|| largest(a.iter().zip(b).map(|(a, b)| near(a) - near(b))))
    };
    match (own, other) {
        _ if own == other => Some(Vector3::zeros()),
        (Shape::Cylinder { facets, top }, Shape::Cylinder { facets: count, top: other })
            if facets == count =>
        {
            Some(Vector3::new(1.0, 1.0, 0.0) * (top.near() - other.near()).abs())
        }
        (Shape::Prism(own), Shape::Prism(others)) if own.len() == others.len() => {
            let shifts: Option<Vec<_>> =
                own.iter().zip(others.iter()).map(|(a, b)| between(a, b)).collect();
            Some(largest(shifts?.into_iter()))
        }
        // How a warped face is cut into triangles can turn on the last digit.
        (Shape::Polyhedron(own), Shape::Polyhedron(others)) if own.1 == others.1 => {
            let corners = |face: &Vec<usize>| {
                face.iter().map(|&at| near(&own.0[at]).into()).collect::<Vec<_>>()
            };
            let is_flat =
                own.1.iter().all(|face| face.len() < 4 || warp(&corners(face)) <= flatness);
            between(&own.0, &others.0).filter(|_| is_flat)
        }
        _ => None,
    }
}

/// How far apart the two planes are that a ring lies between.
pub(in crate::program) fn warp(ring: &[Point3]) -> f64 {
    let Some((first, rest)) = ring.split_first().filter(|_| ring.len() > 3) else { return 0.0 };
    let area: Vector3 =
        rest.windows(2).map(|pair| (pair[0] - first).cross(&(pair[1] - first))).sum();
    let normal = area.try_normalize(0.0).unwrap_or_default();
    let heights = rest.iter().map(|corner| (corner - first).dot(&normal));
    heights.clone().fold(0.0, f64::max) - heights.fold(0.0, f64::min)
}

fn bounds(op: &Op, parts: &[Likeness]) -> Option<Bounds3> {
    let from_to = |low: [f64; 3], high: [f64; 3]| Bounds3::of([low.into(), high.into()]);
    let all = || parts.iter().map(Likeness::outer_bounds).collect::<Option<Vec<_>>>();
    let inner = || all().map(Bounds3::around);
    let flat = |bounds: Bounds3| {
        from_to([bounds.min.x, bounds.min.y, 0.0], [bounds.max.x, bounds.max.y, 1.0])
    };
    let radius = |bounds: Bounds3| largest(bounds.corners().map(|at| at.coords)).xy().norm();
    Some(match op {
        Op::Shape(Shape::Cube, _) => from_to([0.0; 3], [1.0; 3]),
        Op::Shape(Shape::Sphere { .. }, _) => from_to([-1.0; 3], [1.0; 3]),
        Op::Shape(Shape::Cylinder { .. } | Shape::Oval, _) => from_to([-1.0, -1.0, 0.0], [1.0; 3]),
        Op::Shape(Shape::Prism(rings), _) => {
            flat(Bounds3::of(rings.iter().flatten().map(|at| near(at).into())))
        }
        Op::Shape(Shape::Polyhedron(body), _) => {
            Bounds3::of(body.0.iter().map(|at| near(at).into()))
        }
        Op::Unknown { within, .. } => {
            Bounds3::of(within.as_ref()?.map(|at| at.map(|x| x as f64).into()))
        }
        Op::Difference => parts.first()?.outer_bounds()?,
        Op::Intersection => parts.iter().find_map(Likeness::outer_bounds)?,
        _ if inner()?.is_empty() => inner()?,
        Op::Union | Op::Hull => inner()?,
        Op::Projection { .. } => flat(inner()?),
        Op::Offset(amount, CornerStyle::Round { .. }) => flat(inner()?.grown(amount.near().abs())),
        Op::Offset(amount, _) if amount.near() < 0.0 => inner()?,
        Op::Revolve { .. } => {
            let (figure, radius) = (inner()?, radius(inner()?));
            from_to([-radius, -radius, figure.min.y], [radius, radius, figure.max.y])
        }
        Op::Sweep(sweep) => {
            let radius = radius(inner()?) * sweep.scale.iter().map(Real::near).fold(1.0, f64::max);
            from_to([-radius, -radius, 0.0], [radius, radius, 1.0])
        }
        Op::Minkowski { flat: is_flat } => {
            let kept = all()?.into_iter().filter(|bounds| !bounds.is_empty());
            let sum =
                kept.reduce(|a, b| Bounds3::of([a.min + b.min.coords, a.max + b.max.coords]))?;
            if *is_flat { flat(sum) } else { sum }
        }
        _ => return None,
    })
}
