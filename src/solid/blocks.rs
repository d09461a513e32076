//! Blocks on a grid of 10 mm, from which parts for exercises and tests are cut.

use super::Solid;
use crate::geometry::{Point3, Polyhedron};

/// A box between two corners of the grid.
pub(crate) fn block(low: [i32; 3], high: [i32; 3]) -> Polyhedron {
    let [low, high] =
        [low, high].map(|corner| corner.map(|step| f64::from(10 * step))).map(Point3::from);
    Polyhedron::cuboid(low, high)
}

/// Whether a third face comes to any edge. The mesh need not have a corner where it does.
pub(crate) fn touches_itself(solid: &Solid) -> bool {
    let wireframe = &solid.complex.wireframe;
    let mut stations = solid
        .edges()
        .flat_map(|(_, curve, _)| (0..24).map(|step| curve.at((f64::from(step) + 0.437) / 24.0)));
    stations.any(|point| {
        let flush = solid
            .faces()
            .filter(|(_, face)| face.patch.surface.distance(point).abs() <= wireframe.tolerance);
        flush
            .filter(|(_, face)| {
                face.has_on_rim(wireframe, point) || face.contains(wireframe, point)
            })
            .count()
            > 2
    }) || solid.has_edge_contact()
}
