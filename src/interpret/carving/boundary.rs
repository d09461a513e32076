//! The exact faces and edges of a stock with features cut from it.
//!
//! Edges are the stretches of the surfaces' meetings at which both surfaces bound material, and
//! faces are the regions between them that do. One complex holds the faces of several variants of
//! the part, so that they can be told apart as any solids of one drawing are.

use std::sync::Arc;

use rayon::prelude::*;

use super::bodies::Bodies;
use super::feature::Feature;
use super::slivers;
use super::surfaces::Surfaces;
use super::tool::Tool;
use crate::geometry::Point3;
use crate::interpret::candidates::{Walks, edged_patches, imprint};
use crate::solid::{Complex, EdgeId, Face, FaceId, Solid, Wireframe};
use crate::support::{Arena, Budget, Exhausted};

/// For each face of a complex that a solid has, whether its surface's normal points out of it.
pub(super) type Facing = Arena<FaceId, Option<bool>>;

/// The faces of some variants of a part.
#[derive(Clone, Debug)]
pub(super) struct Faces {
    pub complex: Arc<Complex>,
    /// For each variant, which of them it has, if they close.
    pub facings: Vec<Option<Facing>>,
    /// The first variant, which has been checked.
    pub first: Solid,
}

/// A face with no point this many tolerances from its rim is a sliver.
const SLIVER: f64 = 2.0;

/// One way to seek the faces. Where surfaces pass within a few tolerances of each other, whether
/// the faces close depends on which near misses are taken as meetings.
#[derive(Clone, Copy)]
struct Attempt {
    /// Films of material, and cracks, are ignored up to this multiple of the tolerance.
    slack: f64,
    /// Corners are one within this multiple.
    weld: f64,
    /// Every meeting of two surfaces is an edge, so that none is missed for being short. That makes
    /// many more faces to ask about.
    is_thorough: bool,
}

const ATTEMPTS: [Attempt; 6] = [
    Attempt { slack: 1.0, weld: 1.0, is_thorough: false },
    Attempt { slack: 0.25, weld: 0.25, is_thorough: false },
    Attempt { slack: 4.0, weld: 4.0, is_thorough: false },
    Attempt { slack: 1.0, weld: 2.0, is_thorough: true },
    Attempt { slack: 0.5, weld: 1.5, is_thorough: true },
    Attempt { slack: 2.0, weld: 2.0, is_thorough: true },
];
/// With more surfaces than this, a thorough attempt is slow and seldom closes.
const MOST_SURFACES: usize = 90;

/// The faces of each variant, or `None` if those of the first do not close. Any other variant
/// whose faces do not is `None` itself.
pub(super) fn boundary(
    stock: &Tool,
    variants: &[Vec<Arc<Feature>>],
    surfaces: &Surfaces,
    budget: &Budget,
) -> Result<Option<Faces>, Exhausted> {
    for attempt in ATTEMPTS {
        let bodies = Bodies::new(stock, variants, surfaces, attempt.slack * surfaces.tolerance);
        if attempt.is_thorough && bodies.used_surfaces().len() > MOST_SURFACES {
            break;
        }
        let (complex, facings) = faces_of(&bodies, attempt, budget)?;
        let first = facings[0].clone().map(|facing| Solid::new(complex.clone(), facing));
        if let Some(solid) = first
            && solid.volume() > 0.0
            // Where so much is welded, such a contact is likelier made than found.
            && !(attempt.is_thorough && solid.has_edge_contact())
            && solid.has_sound_mesh(budget)?
        {
            return Ok(Some(Faces { complex, facings, first: solid }));
        }
    }
    Ok(None)
}

fn faces_of(
    bodies: &Bodies,
    attempt: Attempt,
    budget: &Budget,
) -> Result<(Arc<Complex>, Vec<Option<Facing>>), Exhausted> {
    let surfaces = bodies.surfaces;
    let curves = bodies.edges(attempt.is_thorough, budget)?;
    let wireframe = imprint(&curves, &[], attempt.weld * surfaces.tolerance, budget)?.wireframe;
    let edges: Vec<EdgeId> = wireframe.edges.ids().collect();
    let patches = edged_patches(bodies.used_surfaces(), &wireframe, &edges, budget)?;
    let found = patches.into_par_iter().map(|mut patch| {
        budget.check()?;
        patch.edges = Walks::new(&wireframe, patch.patch.chart, &patch.edges).parting_edges();
        Ok(patch.faces(&wireframe).map(|face| Candidate::new(face, bodies, &wireframe)).collect())
    });
    let found: Vec<Vec<Candidate>> = found.collect::<Result<_, Exhausted>>()?;
    let candidates: Vec<Candidate> = found.into_iter().flatten().collect();
    let faces: Vec<&Face> = candidates.iter().map(|it| &it.face).collect();
    let slivers: Vec<usize> = (0..faces.len()).filter(|&it| candidates[it].is_sliver).collect();
    let closed = |variant: usize| {
        let facings = candidates.iter().map(|it| it.facings[variant]).collect();
        slivers::closed(&faces, facings, &slivers, &wireframe)
    };
    let facings: Vec<_> = (0..bodies.variants).map(closed).collect();
    let is_had = |face: &usize| facings.iter().flatten().any(|all| all[*face].is_some());
    let had: Vec<usize> = (0..faces.len()).filter(is_had).collect();
    let complex = Complex::new(wireframe, had.iter().map(|&face| faces[face].clone()).collect());
    let of_had = |all: &Vec<Option<bool>>| had.iter().map(|&face| all[face]).collect();
    Ok((Arc::new(complex), facings.iter().map(|all| all.as_ref().map(of_had)).collect()))
}

/// A region of a surface, and for each variant whether the tools make it a face.
struct Candidate {
    face: Face,
    facings: Vec<Option<bool>>,
    is_sliver: bool,
}

impl Candidate {
    fn new(face: Face, bodies: &Bodies, wireframe: &Wireframe) -> Self {
        let (clearance, point) = heart(&face, wireframe);
        let is_sliver = clearance < SLIVER * wireframe.tolerance.max(bodies.surfaces.tolerance);
        Self { facings: bodies.facings(face.surface, point), face, is_sliver }
    }
}

/// Of a few points inside a face, the one farthest from its rim, after how far that is. By a smooth
/// join, the next surface is too close to tell from its own.
fn heart(face: &Face, wireframe: &Wireframe) -> (f64, Point3) {
    let surface = &face.patch.surface;
    let from_sides = face.sides().take(4).flat_map(|&side| {
        let (point, way) = face.inwards(wireframe, side);
        let length = face.bounds.size().norm().min(surface.radius(point));
        [0.7, 0.2, 0.03].map(|share| surface.foot(point + way * share * length))
    });
    let inside = from_sides.filter(|&point| face.contains(wireframe, point));
    let clearance = |point: Point3| {
        let gaps = face.sides().map(|side| wireframe.edges[side.edge].curve.distance(point));
        (gaps.fold(f64::INFINITY, f64::min), point)
    };
    let first = face.inner_point(wireframe);
    inside.chain([first]).map(clearance).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, first))
}
