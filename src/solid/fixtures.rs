//! Solids for tests.

use manifold_rust::linalg::Vec3;

use super::Solid;
use super::carving::{block, touches_itself, triangles};
use crate::geometry::Vector3;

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
