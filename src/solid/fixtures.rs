//! Solids for tests.

use super::Solid;
use super::blocks::{block, touches_itself};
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
                tool = tool.beyond(normal, normal.dot(&corner));
            }
            part = part.difference(&tool);
        }
        let solid =
            Solid::from_triangles(&part.triangles()).ok().filter(|_| part.pieces().len() == 1);
        if let Some(solid) = solid.filter(|solid| !touches_itself(solid)) {
            return solid;
        }
    }
}
