//! From where a place on a solid is best seen.

use super::sight::Eye;
use crate::geometry::{Point3, Vector3};
use crate::solid::{FaceId, Solid};

/// A place is judged by this many of its faces.
const MOST_SAMPLES: usize = 6;
/// Round z from the x axis and up from level, in radians, each with how much it disorients. None is
/// along a diagonal, where the edges of a regular part would hide each other.
const BEARINGS: [(f64, f64); 4] = [(-0.96, 0.0), (-2.18, 0.06), (0.96, 0.2), (2.18, 0.25)];
const ELEVATIONS: [(f64, f64); 4] = [(0.5, 0.0), (0.95, 0.01), (-0.5, 0.08), (-0.95, 0.1)];

/// A pictorial direction from which some faces are least buried in a solid, and not edge-on.
pub(crate) fn vantage(solid: &Solid, faces: &[FaceId]) -> Vector3 {
    let (complex, room) = (solid.complex(), solid.complex().bounds());
    let samples = faces.iter().step_by(faces.len() / MOST_SAMPLES + 1).map(|&face| {
        let point = complex.faces[face].inner_point(&complex.wireframe);
        (point, complex.faces[face].patch.surface.normal(point))
    });
    let samples: Vec<(Point3, Vector3)> = samples.collect();
    let trouble = |towards: Vector3| -> f64 {
        let eye = Eye { solid, towards, room };
        let of_sample = |&(point, normal): &(Point3, Vector3)| {
            let buried = eye.obstacles(point).reduce(f64::max).map(|far| far / room.size().norm());
            buried.map_or(0.0, |share| 0.3 + 3.0 * share)
                + 0.5 * (0.4 - normal.dot(&towards).abs()).max(0.0)
        };
        samples.iter().map(of_sample).sum::<f64>() / samples.len().max(1) as f64
    };
    let costed = ELEVATIONS.into_iter().flat_map(|(up, tilting)| {
        BEARINGS.map(|(round, turning)| {
            let towards = Vector3::new(round.cos() * up.cos(), round.sin() * up.cos(), up.sin());
            (trouble(towards) + tilting + turning, towards)
        })
    });
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(Vector3::z, |(_, towards)| towards)
}
