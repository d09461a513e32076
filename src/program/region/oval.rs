//! What makes two elliptic cylinders the same, however each was placed.

use super::point::{Map, Plane, PlaneKey, Point};
use crate::program::exact::affine::{Affine, Vector, add, cross, dot, scale, unit};
use crate::program::exact::real::Real;

/// The same elliptic cylinder, on diameters that depend only on its surface.
pub(super) fn standard_diameters(place: &Affine) -> Option<Affine> {
    let [x, y, rise] = &place.axes;
    let across = [1, 0].map(|axis| cross(&unit(axis), rise));
    let across =
        across.iter().find(|across| dot(across, across).sign().is_some_and(|s| s.is_gt()))?;
    let (a, b) = (dot(across, x), dot(across, y));
    let length = (&(&a * &a) + &(&b * &b)).sqrt()?;
    let (cos, sin) = (a.over(&length)?, b.over(&length)?);
    let mix = |p: &Real, q: &Real| -> Vector { add(&scale(x, p), &scale(y, q)) };
    Some(Affine { axes: [mix(&cos, &sin), mix(&-&sin, &cos), rise.clone()], ..place.clone() })
}

/// The four planes that touch an elliptic cylinder at the ends of its diameters, and so fix it.
pub(super) fn tangent_planes(place: &Affine) -> Option<Vec<PlaneKey>> {
    let map = Map::new(place);
    let at = |point: [i64; 3]| map.of(&Point::at(&point.map(Real::from)));
    let plane = |[x, y]: [i64; 2]| {
        Some(Plane::through([&at([x, y, 0]), &at([x, y, 1]), &at([x - y, y + x, 0])])?.key())
    };
    let mut keys =
        [[1, 0], [0, 1], [-1, 0], [0, -1]].map(plane).into_iter().collect::<Option<Vec<_>>>()?;
    keys.sort();
    Some(keys)
}
