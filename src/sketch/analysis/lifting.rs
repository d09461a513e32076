//! Whether a plane picture is the projection of a polyhedron (Akaho, section 2.3).
//!
//! The unknowns are a height for each corner and a plane for each face. Each corner lies on the
//! planes of its faces, which is linear, and the picture lifts if some solution keeps faces apart.

use crate::geometry::{Vector2, Vector3};
use crate::sketch::algebra::{Elimination, Field, Row, unit};
use crate::sketch::model::Sketch;
use crate::sketch::solver::rank::{general_pivot, special_pivot};
use crate::support::{Budget, Exhausted};

/// Planes that differ by less than this, in a solution of size 1, are the same plane.
const SAME_PLANE: f64 = 1e-4;

/// How a picture of a polyhedron can be lifted into space.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lifting {
    /// Whether it would lift with its corners anywhere.
    pub in_general: bool,
    /// The dimension of the space of liftings. A flat one has 3.
    pub freedom: usize,
    /// The faces that are forced into one plane, in groups. It lifts if there are none.
    pub flat: Vec<Vec<usize>>,
    /// A height for each point, with the first face level, if it lifts.
    pub heights: Option<Vec<f64>>,
}

impl Lifting {
    /// The picture with its corners at their heights, if it lifts.
    #[cfg(feature = "window")]
    pub fn lifted(&self, picture: &Sketch) -> Option<Sketch> {
        let mut solid = Sketch { axes: 3, ..picture.clone() };
        for (point, &height) in picture.points.ids().zip(self.heights.as_ref()?) {
            solid.points[point].at.z = height;
        }
        Some(solid)
    }
}

/// None if the sketch is no such picture.
pub(in crate::sketch) fn of(
    sketch: &Sketch,
    budget: &Budget,
) -> Result<Option<Lifting>, Exhausted> {
    if sketch.faces.is_empty() || sketch.axes != 2 {
        return Ok(None);
    }
    let (origin, size) = (sketch.at(sketch.faces[0].points[0]), sketch.size());
    let drawn: Vec<Vector2> = sketch.points.iter().map(|p| (p.at - origin).xy() / size).collect();
    let mut rng = fastrand::Rng::with_seed(0);
    let anywhere: Vec<_> =
        drawn.iter().map(|_| Vector2::from_fn(|_, _| f64::random(&mut rng))).collect();
    let (_, general) = planes(sketch, &anywhere, general_pivot(drawn.len()), budget)?;
    let (freedom, planes) = planes(sketch, &drawn, special_pivot(drawn.len()), budget)?;
    let flat = flat_groups(&planes);
    let heights = flat.is_empty().then(|| heights(sketch, &drawn, &planes));
    Ok(Some(Lifting { in_general: flat_groups(&general).is_empty(), freedom, flat, heights }))
}

/// The dimension of the solutions, and the planes z = ax + by + c of a general one.
fn planes(
    sketch: &Sketch,
    at: &[Vector2],
    negligible: f64,
    budget: &Budget,
) -> Result<(usize, Vec<Vector3>), Exhausted> {
    let first_height = 3 * sketch.faces.len();
    let mut unused = vec![true; at.len()];
    let mut rows: Vec<Row<f64>> = Vec::new();
    for (face, corners) in sketch.faces.iter().enumerate() {
        for corner in corners.points.iter().map(|&corner| usize::from(corner)) {
            let plane = (3 * face..).zip([at[corner].x, at[corner].y, 1.0]);
            rows.push(unit(plane.chain([(first_height + corner, -1.0)]).collect()));
            unused[corner] = false;
        }
    }
    let solved = Elimination::new(rows, first_height + at.len(), negligible, budget)?;
    let solution = solved.random_null_vector(&mut fastrand::Rng::with_seed(1));
    let planes = solution[..first_height].chunks(3).map(Vector3::from_column_slice).collect();
    Ok((solved.nullity() - unused.iter().filter(|&&unused| unused).count(), planes))
}

fn flat_groups(planes: &[Vector3]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (face, plane) in planes.iter().enumerate() {
        match groups.iter_mut().find(|group| (planes[group[0]] - plane).norm() < SAME_PLANE) {
            Some(group) => group.push(face),
            None => groups.push(vec![face]),
        }
    }
    groups.retain(|group| group.len() > 1);
    groups
}

/// Heights above the first face, scaled so that the solid is in proportion to its picture.
fn heights(sketch: &Sketch, at: &[Vector2], planes: &[Vector3]) -> Vec<f64> {
    let mut heights = vec![0.0; at.len()];
    for (face, plane) in sketch.faces.iter().zip(planes) {
        for corner in face.points.iter().map(|&corner| usize::from(corner)) {
            heights[corner] = (plane - planes[0]).dot(&at[corner].push(1.0));
        }
    }
    let peak = heights.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
    let scale = peak.filter(|&peak| peak != 0.0).map_or(0.0, |peak| sketch.size() / 3.0 / peak);
    heights.iter().map(|height| height * scale).collect()
}
