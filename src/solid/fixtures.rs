//! Solids for tests.

use manifold_rust::linalg::Vec3;
use manifold_rust::manifold::Manifold;

use super::Solid;
use crate::geometry::{Point3, Vector3};

/// A box with a few boxes and wedges cut from it on a grid of 10 mm, so that its lines often
/// coincide. It is in one piece, with two faces at each edge.
pub(crate) fn random_part(random: &mut fastrand::Rng) -> Solid {
    loop {
        let size = [0; 3].map(|_| random.i32(3..=6));
        let mut part = block([0; 3], size);
        for _ in 0..random.usize(2..=4) {
            let low = size.map(|extent| random.i32(-1..extent));
            let mut tool = block(low, low.map(|start| start + random.i32(2..=4)));
            if random.u8(..3) == 0 {
                let normal = Vector3::from([0; 3].map(|_| f64::from(random.i32(-1..=1))));
                let corner = Vector3::from(low.map(|start| f64::from(10 * (start + 1))));
                let Some(normal) = normal.try_normalize(0.0) else { continue };
                tool = tool
                    .trim_by_plane(Vec3::new(normal.x, normal.y, normal.z), normal.dot(&corner));
            }
            part = part.difference(&tool);
        }
        let solid =
            Solid::from_triangles(&triangles(&part)).ok().filter(|_| part.decompose().len() == 1);
        if let Some(solid) = solid.filter(|solid| !touches_itself(solid)) {
            return solid;
        }
    }
}

/// A box between two corners of the grid.
fn block(low: [i32; 3], high: [i32; 3]) -> Manifold {
    let [low, high] = [low, high]
        .map(|corner| corner.map(|step| f64::from(10 * step)))
        .map(|[x, y, z]| Vec3::new(x, y, z));
    Manifold::cube(high - low, false).translate(low)
}

fn triangles(part: &Manifold) -> Vec<[Point3; 3]> {
    let mesh = part.get_mesh_gl64(-1);
    let corner = |index| {
        Point3::from_slice(&mesh.vert_properties[index as usize * mesh.num_prop as usize..][..3])
    };
    mesh.tri_verts.chunks(3).map(|corners| [0, 1, 2].map(|k| corner(corners[k]))).collect()
}

/// Whether a third face comes to any edge. The mesh need not have a corner where it does.
fn touches_itself(solid: &Solid) -> bool {
    let wire = &solid.scaffold.wire;
    let mut stations = solid
        .edges()
        .flat_map(|(_, curve, _)| (0..24).map(|step| curve.at((f64::from(step) + 0.437) / 24.0)));
    stations.any(|point| {
        let flush = solid
            .faces()
            .filter(|(_, face)| face.patch.surface.distance(point).abs() <= wire.tolerance);
        flush.filter(|(_, face)| face.has_on_rim(wire, point) || face.contains(wire, point)).count()
            > 2
    }) || solid.edges().any(|(edge, ..)| solid.wings(edge).count() > 2)
}
