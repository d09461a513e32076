//! Whether a place where two parts differ is within a tolerance.
//!
//! It is if it lies between a face of one program and a face of the other that are that close.
//! So a skin that rounding leaves over a pocket counts for nothing, while a foil as thin that only
//! one program has is a difference.

use std::collections::BTreeMap;

use super::body::{Body, Face};
use super::cell::Cell;
use super::formula::{Atom, Formula};
use super::point::Point;
use crate::geometry::{Bounds3, BoxIndex, Point3, Vector3};
use crate::program::exact::real::Real;

/// So that faces exactly the tolerance apart are within it, whatever the doubles make of them.
const ROUNDING: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Thickness {
    Within,
    Beyond,
    Borderline,
}

pub(super) struct Gauge<'a> {
    bodies: &'a [Body],
    formulas: &'a [Formula; 2],
    tolerance: f64,
    faces: Vec<Owned<'a>>,
    index: BoxIndex<3>,
}

struct Owned<'a> {
    face: &'a Face,
    /// Which programs have it.
    owners: [bool; 2],
    /// How far off the faces may be that it stands for.
    drift: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(
        bodies: &'a [Body],
        formulas: &'a [Formula; 2],
        drifts: &BTreeMap<usize, f64>,
        tolerance: f64,
    ) -> Self {
        let atoms = formulas.each_ref().map(Formula::atoms);
        let mut faces = Vec::new();
        for (number, body) in bodies.iter().enumerate() {
            let owners =
                atoms.each_ref().map(|atoms| atoms.binary_search(&Atom::Body(number)).is_ok());
            let drift = drifts.get(&number).copied().unwrap_or(0.0);
            faces.extend(body.faces.iter().map(|face| Owned { face, owners, drift }));
        }
        let index = BoxIndex::new(faces.iter().map(|owned| owned.face.bounds));
        Self { bodies, formulas, tolerance: tolerance + ROUNDING, faces, index }
    }

    pub fn thickness(&self, cell: &Cell) -> Thickness {
        let corners: Vec<Point3> = cell.corners.iter().map(|corner| corner.near).collect();
        let middle = Point3::from(
            corners.iter().map(|at| at.coords).sum::<Vector3>() / corners.len() as f64,
        );
        let mut is_between = true;
        for &point in corners.iter().chain([&middle]) {
            let near = self.near(point);
            let drift = near.iter().map(|(_, owned)| owned.drift).fold(0.0, f64::max);
            let to = |side: usize| {
                let own = near.iter().filter(|(_, owned)| owned.owners[side]);
                own.map(|(distance, _)| *distance).fold(f64::INFINITY, f64::min)
            };
            let gap = to(0) + to(1);
            if gap - drift > self.tolerance {
                return Thickness::Beyond;
            }
            is_between &= gap + drift <= self.tolerance;
        }
        let is_thin = |(_, owned): &(f64, &Owned)| {
            let heights = corners.iter().map(|corner| owned.face.plane.height(corner));
            let spread =
                heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min);
            spread <= self.tolerance && !self.is_stacked(middle, owned.face.plane.normal)
        };
        let holds_a_ball = || {
            cell.walls.iter().all(|wall| wall.plane.height(&middle).abs() > self.tolerance / 2.0)
        };
        if is_between && self.near(middle).iter().any(is_thin) {
            Thickness::Within
        } else if holds_a_ball() && self.near(middle).iter().all(|(_, owned)| owned.drift == 0.0) {
            Thickness::Beyond
        } else {
            Thickness::Borderline
        }
    }

    /// The faces near a point, each with a distance that it is sure not to be nearer than.
    fn near(&self, point: Point3) -> Vec<(f64, &Owned<'a>)> {
        let reach = 2.0 * self.tolerance;
        let distance = |face: &Face| {
            let outside = (face.bounds.min - point).sup(&(point - face.bounds.max)).max();
            face.plane.height(&point).abs().max(outside)
        };
        let near = self.index.overlapping(Bounds3::of([point]).grown(reach)).into_iter();
        let near = near.map(|at| (distance(self.faces[at].face), &self.faces[at]));
        near.filter(|(distance, _)| *distance <= reach).collect()
    }

    /// Whether thin cells lie so on one another that the difference is thick after all.
    fn is_stacked(&self, point: Point3, normal: Vector3) -> bool {
        let span = normal * (self.tolerance + ROUNDING);
        [0.13, 0.51, 0.89].into_iter().any(|share| {
            self.differs(point + span * share) && self.differs(point - span * (1.0 - share))
        })
    }

    fn differs(&self, point: Point3) -> bool {
        let exact = |value: f64| Real::Rational(value.try_into().unwrap_or_default());
        let point = Point::at(&[point.x, point.y, point.z].map(exact));
        let holds = |atom| matches!(atom, Atom::Body(body) if self.bodies[body].contains(&point));
        self.formulas[0].holds(&holds) != self.formulas[1].holds(&holds)
    }
}
