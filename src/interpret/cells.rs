//! The cell model (Masuda and Numao): the candidate faces part space into cells, a solid is a
//! choice of cells, and it has a face when exactly one of that face's two cells is chosen.

use crate::geometry::{ASKEW, Bounds3, Frame, OFF_MIDDLE, Point3, Vector3, angle_of};
use crate::solid::{Coedge, Complex, EdgeId, FaceId};
use crate::support::{Arena, Budget, Exhausted, Partition, Sort, id};

id! {
    /// A room between candidate faces.
    CellId
}

#[derive(Debug)]
pub(crate) struct Cells {
    /// For each face, the cell behind it and the cell that its surface's normal points into.
    pub beside: Arena<FaceId, [CellId; 2]>,
    /// The box round each cell. The first cell is the outside.
    pub bounds: Arena<CellId, Bounds3>,
}

impl Cells {
    pub fn outside() -> CellId {
        CellId::from(0)
    }

    pub fn of(complex: &Complex, budget: &Budget) -> Result<Self, Exhausted> {
        let mut sides = Partition::new(2 * complex.faces.len() + 1);
        let mut clusters = Partition::new(complex.faces.len());
        for edge in complex.wireframe.edges.ids() {
            budget.check()?;
            let coedges = round_edge(complex, edge);
            for (coedge, next) in coedges.iter().zip(coedges.iter().cycle().skip(1)) {
                sides.join(
                    side(coedge.face, coedge.side.forward),
                    side(next.face, !next.side.forward),
                );
                clusters.join(coedge.face, next.face);
            }
        }
        // Edges say nothing of what is inside what. A line through each cluster of faces does.
        let (room, way) = (complex.bounds(), Vector3::from(ASKEW));
        for cluster in clusters.sets() {
            budget.check()?;
            let origin = complex.faces[FaceId::from(cluster[0])].inner_point(&complex.wireframe);
            let mut before = OUTSIDE;
            for (t, face) in complex.hits(origin, way, &room) {
                let is_leaving = faces_along(complex, face, origin + way * t, way);
                sides.join(before, side(face, !is_leaving));
                before = side(face, is_leaving);
            }
            sides.join(before, OUTSIDE);
        }

        let sets = sides.sets();
        let mut beside = complex.faces.map(|_| [Self::outside(); 2]);
        let mut bounds = Arena::default();
        for set in sets {
            let members = set
                .iter()
                .filter(|&&side| side != OUTSIDE)
                .map(|side| (FaceId::from((side - 1) / 2), (side - 1) % 2));
            let cell = bounds
                .add(Bounds3::around(members.clone().map(|(face, _)| complex.faces[face].bounds)));
            members.for_each(|(face, side)| beside[face][side] = cell);
        }
        Ok(Self { beside, bounds })
    }

    /// The cell just behind a point, as a viewer sees it.
    pub fn behind(&self, complex: &Complex, point: Point3, view: &Frame) -> CellId {
        let way = -view.towards;
        let hits = complex.hits(point, way, &complex.bounds());
        hits.into_iter().find(|&(t, _)| t > complex.wireframe.tolerance).map_or(
            Self::outside(),
            |(t, face)| {
                self.beside[face][usize::from(!faces_along(complex, face, point + way * t, way))]
            },
        )
    }
}

const OUTSIDE: usize = 0;

/// The number of one side of a face: its front is where its surface's normal points.
fn side(face: FaceId, is_front: bool) -> usize {
    1 + 2 * usize::from(face) + usize::from(is_front)
}

fn faces_along(complex: &Complex, face: FaceId, point: Point3, way: Vector3) -> bool {
    complex.faces[face].patch.surface.normal(point).dot(&way) > 0.0
}

/// The faces at an edge, counter-clockwise about its direction. Going that way, a face that has
/// the edge forward is left through its front.
fn round_edge(complex: &Complex, edge: EdgeId) -> Vec<Coedge> {
    let coedges = &complex.coedges[edge];
    if coedges.len() <= 2 {
        return coedges.clone();
    }
    let (wireframe, curve) = (&complex.wireframe, &complex.wireframe.edges[edge].curve);
    let (point, across) = (curve.at(OFF_MIDDLE), Frame::facing(curve.tangent(OFF_MIDDLE)));
    let surface = |coedge: &Coedge| &complex.faces[coedge.face].patch.surface;
    // Faces that set off together are told apart a short way out: far enough for their bends to
    // beat rounding, and too near for them to undo a true corner.
    let tightest =
        coedges.iter().map(|coedge| surface(coedge).radius(point)).fold(f64::INFINITY, f64::min);
    let step = if tightest.is_finite() { (wireframe.tolerance * tightest).sqrt() } else { 1.0 };
    let angle = |coedge: &Coedge| {
        let (start, way) = (
            surface(coedge).foot(point),
            complex.faces[coedge.face].inwards(wireframe, coedge.side).1,
        );
        angle_of(across.flatten(surface(coedge).foot(start + way * step) - start))
    };
    let mut angled: Vec<(f64, Coedge)> =
        coedges.iter().map(|coedge| (angle(coedge), *coedge)).collect();
    angled.sort_by_number(|it| it.0);
    angled.into_iter().map(|(_, coedge)| coedge).collect()
}
