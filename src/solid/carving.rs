//! Parts carved from a block on a grid of 10 mm.

use manifold_rust::linalg::Vec3;
use manifold_rust::manifold::Manifold;

use super::Solid;
use crate::geometry::Point3;

/// A box between two corners of the grid.
pub(crate) fn block(low: [i32; 3], high: [i32; 3]) -> Manifold {
    let [low, high] = [low, high]
        .map(|corner| corner.map(|step| f64::from(10 * step)))
        .map(|[x, y, z]| Vec3::new(x, y, z));
    Manifold::cube(high - low, false).translate(low)
}

pub(crate) fn triangles(part: &Manifold) -> Vec<[Point3; 3]> {
    let mesh = part.get_mesh_gl64(-1);
    let corner = |index| {
        Point3::from_slice(&mesh.vert_properties[index as usize * mesh.num_prop as usize..][..3])
    };
    mesh.tri_verts.chunks(3).map(|corners| [0, 1, 2].map(|k| corner(corners[k]))).collect()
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
    }) || solid.edges().any(|(edge, ..)| solid.coedges(edge).count() > 2)
}
