//! One spelling for a shape, out of the many that its symmetries allow.
//!
//! Doubles only choose among spellings that are all exactly right.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::Rule;
use crate::program::exact::affine::{Affine, ORIGIN, Vector, add, corner_angle, sub, unit};
use crate::program::exact::real::Real;
use crate::program::term::{Op, Shape, Term};
use crate::support::Sort;

/// How far a vector goes along a direction that is nearly x, and that no model is square to.
fn lead(vector: &Vector) -> f64 {
    vector[0].near() + 7.312_9e-4 * vector[1].near() + 4.197_3e-7 * vector[2].near()
}

/// Turns a shape onto itself so that its axes lead as far as they can.
pub(super) fn face_forward(term: &Term) -> Option<(Rule, Term)> {
    let Op::Shape(shape, place) = term.op() else { return None };
    let leads = place.axes.each_ref().map(lead);
    let symmetry = match shape {
        Shape::Cube => cube_symmetry(leads)?,
        Shape::Cylinder { facets, top } => {
            round_symmetry(leads, *facets, top.is_one().then_some(1))?
        }
        Shape::Sphere { facets } => round_symmetry(leads, *facets, Some(0))?,
        Shape::Oval => round_symmetry(leads, 4, Some(1))?,
        Shape::Prism(_) | Shape::Polyhedron(_) => return None,
    };
    let turned = Op::Shape(shape.clone(), Arc::new(place.after(&symmetry)));
    Some((Rule::Symmetry(Box::new(symmetry)), term.rewritten(turned, Vec::new())))
}

fn cube_symmetry(leads: [f64; 3]) -> Option<Affine> {
    let mut order = [0, 1, 2];
    order.sort_by_number_descending(|&it| leads[it].abs());
    if order == [0, 1, 2] && leads.iter().all(|&lead| lead >= 0.0) {
        return None;
    }
    let reversed = leads.map(|lead| lead < 0.0);
    let axes =
        order.map(|axis| if reversed[axis] { sub(&ORIGIN, &unit(axis)) } else { unit(axis) });
    Some(Affine { axes, origin: reversed.map(|reversed| i64::from(reversed).into()) })
}

/// `upside_down` is where z = 0 goes when the shape is turned over, if it can be.
fn round_symmetry([x, y, z]: [f64; 3], facets: usize, upside_down: Option<i64>) -> Option<Affine> {
    let corner = (y.atan2(x) / TAU * facets as f64).round().rem_euclid(facets as f64);
    let (sin, cos) = (corner / facets as f64 * TAU).sin_cos();
    let (mirrors, upside_down) = (y * cos < x * sin, upside_down.filter(|_| z < 0.0));
    if corner == 0.0 && !mirrors && upside_down.is_none() {
        return None;
    }
    let mut symmetry = Affine::turn(2, &corner_angle(corner as usize, facets));
    if mirrors {
        symmetry.axes[1] = sub(&ORIGIN, &symmetry.axes[1]);
    }
    if let Some(height) = upside_down {
        (symmetry.axes[2][2], symmetry.origin[2]) = ((-1).into(), height.into());
    }
    Some(symmetry)
}

/// Spells a prism from its leading end and corner, and as a box if it is one.
pub(super) fn tidy_outline(term: &Term) -> Option<(Rule, Term)> {
    let Op::Shape(Shape::Prism(rings), place) = term.op() else { return None };
    if term.has_rounded_number() {
        return None;
    }
    let (mut rings, mut place) = ((**rings).clone(), (**place).clone());
    if lead(&place.axes[2]) < 0.0 {
        place.origin = add(&place.origin, &place.axes[2]);
        place.axes[2] = sub(&ORIGIN, &place.axes[2]);
    }
    use_world_coordinates(&mut rings, &mut place);
    rings.iter_mut().for_each(|ring| start_at_last_corner(ring));
    rings.sort();
    let shape = match rings.as_slice() {
        [ring] if ring.len() == 4 && add(&ring[0], &ring[2]) == add(&ring[1], &ring[3]) => {
            let axes = [sub(&ring[1], &ring[0]), sub(&ring[3], &ring[0]), unit(2)];
            place = place.after(&Affine { axes, origin: ring[0].clone() });
            Shape::Cube
        }
        _ => Shape::Prism(Arc::new(rings)),
    };
    Some((Rule::Outline, term.rewritten(Op::Shape(shape, Arc::new(place)), Vec::new())))
}

/// If the outline is square to an axis, writes its corners in the other two coordinates.
fn use_world_coordinates(rings: &mut [Vec<Vector>], place: &mut Affine) {
    let is_normal = |&axis: &usize| place.axes[0][axis].is_zero() && place.axes[1][axis].is_zero();
    let Some(normal) = (0..3).find(is_normal) else { return };
    let (u, v) = ((normal + 1) % 3, (normal + 2) % 3);
    for corner in rings.iter_mut().flatten() {
        let world = place.of_point(corner);
        *corner = [world[u].clone(), world[v].clone(), Real::ZERO];
    }
    (place.axes[0], place.axes[1]) = (unit(u), unit(v));
    (place.origin[u], place.origin[v]) = (Real::ZERO, Real::ZERO);
}

fn start_at_last_corner(ring: &mut [Vector]) {
    let last = (0..ring.len()).max_by_key(|&index| &ring[index]).unwrap_or(0);
    ring.rotate_left(last);
    if ring.get(1) < ring.last() {
        ring[1..].reverse();
    }
}
