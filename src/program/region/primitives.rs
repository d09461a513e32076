//! The shells of the unit shapes.

use super::body::Shell;
use super::cell::{CUBE_FACES, sides};
use super::point::{Map, Point};
use crate::program::exact::affine::{Affine, Vector, corner_angle};
use crate::program::exact::real::Real;

pub(super) fn cube() -> Shell {
    let corner = |bits: i64| Point::at(&[0, 1, 2].map(|axis| (bits >> axis & 1).into()));
    Shell { corners: (0..8).map(corner).collect(), rings: CUBE_FACES.map(Vec::from).into() }
}

pub(super) fn cylinder(facets: usize, top: &Real) -> Shell {
    stack(&[circle(facets)], &[level(&Real::ONE, Real::ZERO), level(top, Real::ONE)])
}

/// The rings stand at the middles of equal steps of latitude, so the poles are flat.
pub(super) fn sphere(facets: usize) -> Shell {
    let count = facets.div_ceil(2);
    let ring = |index| {
        let from_pole = corner_angle(2 * index + 1, 4 * count);
        level(&from_pole.sin(), from_pole.cos())
    };
    stack(&[circle(facets)], &(0..count).map(ring).collect::<Vec<_>>())
}

pub(super) fn prism(rings: &[Vec<Vector>]) -> Shell {
    let rings: Vec<Vec<Point>> =
        rings.iter().map(|ring| ring.iter().map(Point::at).collect()).collect();
    stack(&rings, &[Affine::identity(), level(&Real::ONE, Real::ONE)])
}

pub(super) fn polyhedron(corners: &[Vector], faces: &[Vec<usize>]) -> Shell {
    Shell { corners: corners.iter().map(Point::at).collect(), rings: faces.to_vec() }
}

fn circle(facets: usize) -> Vec<Point> {
    let corner = |angle: Real| Point::at(&[angle.cos(), angle.sin(), Real::ZERO]);
    (0..facets).map(|index| corner(corner_angle(index, facets))).collect()
}

fn level(radius: &Real, height: Real) -> Affine {
    Affine::onto_box([Real::ZERO, Real::ZERO, height], &[radius.clone(), radius.clone(), Real::ONE])
}

/// A copy of the rings at each level, each joined to the next, with lids on the first and last.
/// The lids come first, and then the walls `[a, b, b above, a above]`, level by level.
pub(super) fn stack(rings: &[Vec<Point>], levels: &[Affine]) -> Shell {
    let mut shell = Shell::default();
    for level in levels.iter().map(Map::new) {
        shell.corners.extend(rings.iter().flatten().map(|corner| level.of(corner)));
    }
    let per_level = shell.corners.len() / levels.len();
    let mut numbers = 0..;
    let lids: Vec<Vec<usize>> =
        rings.iter().map(|ring| numbers.by_ref().take(ring.len()).collect()).collect();
    for start in [0, (levels.len() - 1) * per_level] {
        shell.rings.extend(lids.iter().map(|lid| lid.iter().map(|at| at + start).collect()));
    }
    for start in (0..levels.len() - 1).map(|level| level * per_level) {
        let wall =
            |(a, b)| [a + start, b + start, b + start + per_level, a + start + per_level].into();
        shell.rings.extend(lids.iter().flat_map(|lid| sides(lid)).map(wall));
    }
    shell
}
