//! The cell model (Masuda and Numao): the candidate faces part space into cells, a solid is a
//! choice of cells, and it has a face when exactly one of that face's two cells is chosen.

use crate::geometry::{ASKEW, Bounds3, Frame, OFF_MIDDLE, Point3, Vector3, angle_of};
use crate::solid::{EdgeId, FaceId, Scaffold, Wing};
use crate::support::{Arena, Budget, Exhausted, Partition, id};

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

    pub fn of(scaffold: &Scaffold, budget: &Budget) -> Result<Self, Exhausted> {
        let mut sides = Partition::new(2 * scaffold.faces.len() + 1);
        let mut clusters = Partition::new(scaffold.faces.len());
        for edge in scaffold.wire.edges.ids() {
            let wings = round_edge(scaffold, edge);
            for (wing, next) in wings.iter().zip(wings.iter().cycle().skip(1)) {
                sides.join(side(wing.face, wing.side.forward), side(next.face, !next.side.forward));
                clusters.join(wing.face, next.face);
            }
        }
        // Edges say nothing of what is inside what. A line through each cluster of faces does.
        let (room, way) = (scaffold.bounds(), Vector3::from(ASKEW));
        for cluster in clusters.sets() {
            budget.check()?;
            let origin = scaffold.faces[FaceId::from(cluster[0])].inner_point(&scaffold.wire);
            let mut before = OUTSIDE;
            for (t, face) in scaffold.hits(origin, way, &room) {
                let is_leaving = faces_along(scaffold, face, origin + way * t, way);
                sides.join(before, side(face, !is_leaving));
                before = side(face, is_leaving);
            }
            sides.join(before, OUTSIDE);
        }

        let sets = sides.sets();
        let mut beside = scaffold.faces.map(|_| [Self::outside(); 2]);
        let mut bounds = Arena::default();
        for set in sets {
            let members = set
                .iter()
                .filter(|&&side| side != OUTSIDE)
                .map(|side| (FaceId::from((side - 1) / 2), (side - 1) % 2));
            let cell = bounds
                .add(Bounds3::around(members.clone().map(|(face, _)| scaffold.faces[face].bounds)));
            members.for_each(|(face, side)| beside[face][side] = cell);
        }
        Ok(Self { beside, bounds })
    }

    /// The cell just behind a point, as a viewer sees it.
    pub fn behind(&self, scaffold: &Scaffold, point: Point3, view: &Frame) -> CellId {
        let way = -view.towards;
        let hits = scaffold.hits(point, way, &scaffold.bounds());
        hits.into_iter().find(|&(t, _)| t > scaffold.wire.tolerance).map_or(
            Self::outside(),
            |(t, face)| {
                self.beside[face][usize::from(!faces_along(scaffold, face, point + way * t, way))]
            },
        )
    }
}

const OUTSIDE: usize = 0;

/// The number of one side of a face: its front is where its surface's normal points.
fn side(face: FaceId, is_front: bool) -> usize {
    1 + 2 * usize::from(face) + usize::from(is_front)
}

fn faces_along(scaffold: &Scaffold, face: FaceId, point: Point3, way: Vector3) -> bool {
    scaffold.faces[face].patch.surface.normal(point).dot(&way) > 0.0
}

/// The faces at an edge, counter-clockwise about its direction. Going that way, a face that has
/// the edge forward is left through its front.
fn round_edge(scaffold: &Scaffold, edge: EdgeId) -> Vec<Wing> {
    let wings = &scaffold.wings[edge];
    if wings.len() <= 2 {
        return wings.clone();
    }
    let (wire, curve) = (&scaffold.wire, &scaffold.wire.edges[edge].curve);
    let (point, across) = (curve.at(OFF_MIDDLE), Frame::facing(curve.tangent(OFF_MIDDLE)));
    let surface = |wing: &Wing| &scaffold.faces[wing.face].patch.surface;
    // Faces that set off together are told apart a short way out: far enough for their bends to
    // beat rounding, and too near for them to undo a true corner.
    let tightest =
        wings.iter().map(|wing| surface(wing).radius(point)).fold(f64::INFINITY, f64::min);
    let step = if tightest.is_finite() { (wire.tolerance * tightest).sqrt() } else { 1.0 };
    let angle = |wing: &Wing| {
        let (start, way) =
            (surface(wing).foot(point), scaffold.faces[wing.face].inwards(wire, wing.side).1);
        angle_of(across.flatten(surface(wing).foot(start + way * step) - start))
    };
    let mut angled: Vec<(f64, Wing)> = wings.iter().map(|wing| (angle(wing), *wing)).collect();
    angled.sort_by(|a, b| a.0.total_cmp(&b.0));
    angled.into_iter().map(|(_, wing)| wing).collect()
}
