//! Looks for a turn and a move that take one region onto another.
//!
//! Such a motion takes corners to corners. So three corners of the first are tried against every
//! like triangle of the second, in doubles, and a motion that fits them all is then proved.

use nalgebra::{Matrix3, Rotation3};

use super::Trouble;
use super::boundary::Boundary;
use super::compare::is_same_region;
use super::point::{Point, TOLERANCE};
use crate::geometry::{Bounds3, BoxIndex, Point3, Vector3};
use crate::program::axioms::Derivation;
use crate::program::exact::affine::{Affine, ORIGIN, cross, dot, sub};
use crate::program::exact::real::Real;
use crate::program::term::{Op, Shape, Term};
use crate::support::{Budget, Sort};

/// How far doubles may be off, relative to the size. Too much only costs a proof that fails.
const SLACK: f64 = 1e-9;
/// How far the volume of an oval's polygon may be off, with room to spare.
const OVAL_SLACK: f64 = 2e-3;

pub(in crate::program) enum Congruence {
    Motion(Box<Affine>),
    None,
    /// No motion was found, but the search was among likenesses of the parts.
    Unsettled,
}

/// `only` is the volume that is only in each, as they stand.
pub(in crate::program) fn congruence(
    terms: [&Term; 2],
    only: [f64; 2],
    budget: &Budget,
) -> Result<Congruence, Trouble> {
    /// Volumes of slivers are not to be trusted below this many cubic millimetres.
    const NO_VOLUME: f64 = 1e-6;
    let ovals = terms.map(oval_places);
    let slack = if ovals.iter().all(Vec::is_empty) { SLACK.sqrt() } else { 10.0 * OVAL_SLACK };
    if (only[0] - only[1]).abs() > slack * (only[0] + only[1]) + NO_VOLUME {
        return Ok(Congruence::None);
    }
    let [first, second] = [Boundary::of(terms[0], budget)?, Boundary::of(terms[1], budget)?];
    let mut proves = |motion: &Affine| -> Result<bool, Trouble> {
        if !is_rigid(motion) {
            return Ok(false);
        }
        let moved = Derivation::of(&terms[0].clone().mapped(motion.clone()), budget)?.form;
        is_same_region([&moved, terms[1]], budget)
    };
    if let Some(motion) = by_corners(&first.corners, &second.corners, budget, &mut proves)? {
        return Ok(Congruence::Motion(Box::new(motion)));
    }
    if first.is_true && second.is_true {
        return Ok(Congruence::None);
    }
    for motion in by_placement(terms) {
        if proves(&motion)? {
            return Ok(Congruence::Motion(Box::new(motion)));
        }
    }
    Ok(if spreads_differ([&first, &second]) { Congruence::None } else { Congruence::Unsettled })
}

fn oval_places(term: &Term) -> Vec<&Term> {
    term.walk().filter(|term| matches!(term.op(), Op::Shape(Shape::Oval, _))).collect()
}

fn is_rigid(motion: &Affine) -> bool {
    let is_zero = |error: Real| match error.as_rational() {
        Some(error) => error.is_zero(),
        None => error.precise().to_f64().value().abs() < TOLERANCE * TOLERANCE.sqrt(),
    };
    let product = |i: usize, j: usize| dot(&motion.axes[i], &motion.axes[j]);
    (0..3).all(|i| (0..=i).all(|j| is_zero(&product(i, j) - &i64::from(i == j).into())))
        && motion.determinant().near() > 0.0
}

/// Corners as seen from their mean.
struct Cloud {
    arms: Vec<Vector3>,
}

impl Cloud {
    fn of(corners: &[Point]) -> Self {
        let mean = corners.iter().map(|at| at.near.coords).sum::<Vector3>() / corners.len() as f64;
        Self { arms: corners.iter().map(|at| at.near.coords - mean).collect() }
    }

    fn most(&self, measure: impl Fn(Vector3) -> f64) -> usize {
        let by_measure =
            |a: &usize, b: &usize| measure(self.arms[*a]).total_cmp(&measure(self.arms[*b]));
        (0..self.arms.len()).max_by(by_measure).unwrap_or(0)
    }

    /// Three corners that are far apart.
    fn wide_triangle(&self) -> [usize; 3] {
        let a = self.most(|arm| arm.norm());
        let b = self.most(|arm| (arm - self.arms[a]).norm());
        [a, b, self.most(|arm| (arm - self.arms[a]).cross(&(self.arms[b] - self.arms[a])).norm())]
    }

    fn frame(&self, triangle: [usize; 3]) -> Rotation3<f64> {
        let [a, b, c] = triangle.map(|corner| self.arms[corner]);
        Rotation3::face_towards(&(b - a), &(c - a))
    }
}

fn by_corners(
    first: &[Point],
    second: &[Point],
    budget: &Budget,
    proves: &mut impl FnMut(&Affine) -> Result<bool, Trouble>,
) -> Result<Option<Affine>, Trouble> {
    if first.len() != second.len() || first.is_empty() {
        return Ok(None);
    }
    let (from, to) = (Cloud::of(first), Cloud::of(second));
    let slack =
        SLACK * first.iter().chain(second).map(|at| at.near.coords.norm()).fold(0.0, f64::max);
    let index = BoxIndex::new(to.arms.iter().map(|&arm| Bounds3::of([arm.into()])));
    let triangle = from.wide_triangle();
    // The images that one corner of the triangle can have, given those of the corners before it.
    let images = |chosen: &[usize]| -> Vec<usize> {
        let arm = from.arms[triangle[chosen.len()]];
        let fits = |image: &Vector3| {
            let keeps_distance = |(&old, &new): (&usize, &usize)| {
                ((arm - from.arms[old]).norm() - (image - to.arms[new]).norm()).abs() <= slack
            };
            (arm.norm() - image.norm()).abs() <= slack
                && triangle.iter().zip(chosen).all(keeps_distance)
        };
        (0..second.len()).filter(|&image| fits(&to.arms[image])).collect()
    };
    let mut turns = Vec::new();
    for a in images(&[]) {
        budget.check()?;
        for (b, c) in
            images(&[a]).into_iter().flat_map(|b| images(&[a, b]).into_iter().map(move |c| (b, c)))
        {
            let turn = to.frame([a, b, c]) * from.frame(triangle).inverse();
            if from
                .arms
                .iter()
                .all(|arm| !index.near(Point3::from(turn * arm), 100.0 * slack).is_empty())
            {
                turns.push((-turn.matrix().trace(), [a, b, c]));
            }
        }
    }
    // A symmetric part has several motions, of which the least turn is the one to tell.
    turns.sort_by_number(|it| it.0);
    let back = frame(triangle.map(|corner| &first[corner])).inverse().ok_or(Trouble::TooFine)?;
    for (_, image) in turns {
        let motion = frame(image.map(|corner| &second[corner])).after(&back);
        if proves(&motion)? {
            return Ok(Some(motion));
        }
    }
    Ok(None)
}

fn frame(triangle: [&Point; 3]) -> Affine {
    let [a, b, c] = triangle.map(Point::position);
    let (x, y) = (sub(&b, &a), sub(&c, &a));
    Affine { axes: [x.clone(), y.clone(), cross(&x, &y)], origin: a }
}

/// For parts without true corners: motions that take a shape of the first onto one of the second.
fn by_placement(terms: [&Term; 2]) -> Vec<Affine> {
    const MOST_SHAPES: usize = 12;
    let [first, second] = terms.map(|term| {
        let shapes = term.walk().filter_map(|term| match term.op() {
            Op::Shape(shape, place) => Some((shape, place)),
            _ => None,
        });
        shapes.take(MOST_SHAPES).collect::<Vec<_>>()
    });
    let mut motions = Vec::new();
    for (shape, place) in first.iter().take(2) {
        let Some(back) = place.inverse() else { continue };
        for (_, image) in second.iter().filter(|(other, _)| other == shape) {
            motions.extend(symmetries(shape).iter().map(|map| image.after(map).after(&back)));
        }
    }
    motions
}

/// The maps that swap and reverse the axes of a box or an oval about its middle.
fn symmetries(shape: &Shape) -> Vec<Affine> {
    let half = Real::ratio(1, 2);
    let (middle, orders): (_, &[[usize; 3]]) = match shape {
        Shape::Cube => (
            [half.clone(), half.clone(), half],
            &[[0, 1, 2], [1, 0, 2], [0, 2, 1], [2, 1, 0], [1, 2, 0], [2, 0, 1]],
        ),
        Shape::Oval => ([Real::ZERO, Real::ZERO, half], &[[0, 1, 2], [1, 0, 2]]),
        _ => return vec![Affine::identity()],
    };
    let map = |order: [usize; 3], signs: i64| {
        let flips =
            Affine::onto_box(ORIGIN, &[0, 1, 2].map(|axis| (1 - 2 * (signs >> axis & 1)).into()));
        Affine { axes: order.map(|axis| flips.axes[axis].clone()), origin: ORIGIN }.about(&middle)
    };
    orders
        .iter()
        .flat_map(|&order| (0..8).map(move |signs| (order, signs)))
        .map(|(o, s)| map(o, s))
        .collect()
}

/// Whether the principal second moments are further apart than polygons for ovals could explain.
fn spreads_differ(boundaries: [&Boundary; 2]) -> bool {
    let [first, second] = boundaries.map(|boundary| {
        let surface = boundary.surface();
        let (mut moment, mut spread) = (Vector3::zeros(), Matrix3::zeros());
        for [a, b, c] in
            surface.triangles().map(|t| surface.corners(t).map(|at| at - surface.positions[0]))
        {
            let (volume, sum) = (a.cross(&b).dot(&c) / 6.0, a + b + c);
            moment += volume * sum / 4.0;
            spread += volume / 20.0
                * [a, b, c, sum].iter().map(|v| v * v.transpose()).sum::<Matrix3<f64>>();
        }
        let about_centre =
            spread - moment * moment.transpose() / boundary.volume.max(f64::MIN_POSITIVE);
        let mut principal: [f64; 3] = about_centre.symmetric_eigenvalues().into();
        principal.sort_by(f64::total_cmp);
        principal
    });
    first.iter().zip(second).any(|(a, b)| (a - b).abs() > OVAL_SLACK * (a + b))
}
