//! What a line stands for, in a machinist's words.

use crate::geometry::{
    Bounds2, Curve2, Frame, OFF_MIDDLE, Plane, Point3, Profile, Surface, Tolerance, Turned, Vector3,
};
use crate::solid::{Coedge, FaceId, HalfEdge, Join, Solid, WholeFace, grazes};

/// The round face, all round, whose axis a view shows under a line.
pub(crate) fn axis(solid: &Solid, frame: &Frame, line: &Curve2) -> Option<String> {
    let reach = Tolerance(solid.complex().wireframe.tolerance).constructed();
    solid.boundary().faces.iter().find_map(|face| {
        let (Surface::Turned(turned), Curve2::Line { .. }) = (face.surface, line) else {
            return None;
        };
        let [from, to] = [0.0, 1.0].map(|height| frame.project(turned.axis.at(height)));
        let is_under = (to - from).norm() > 0.5
            && line.ends().iter().all(|&end| Curve2::Line { from, to }.offset(end).abs() <= reach)
            && Bounds2::of(face.bounds.corners().map(|at| frame.project(at)))
                .contains(line.at(0.5));
        let named = FaceInSolid { solid, face };
        (is_under && named.is_all_round()).then(|| named.round_name(turned))
    })
}

/// The nearest face that a view sees edge-on under a line. A corner between two slopes has none.
pub(crate) fn subject(solid: &Solid, frame: &Frame, line: &Curve2) -> Option<String> {
    let faces = solid.boundary().faces.iter().map(|face| FaceInSolid { solid, face });
    let under = faces.filter_map(|face| Some((face.height_under(line, frame)?, face)));
    let (_, named) = under.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(match named.face.surface {
        Surface::Plane(plane) => named.flat_name(plane),
        Surface::Turned(turned) if matches!(line, Curve2::Line { .. }) => {
            format!("the side of {}", named.round_name(turned))
        }
        Surface::Turned(turned) => named.round_name(turned),
    })
}

/// A face that is to be named, in its solid.
struct FaceInSolid<'a> {
    solid: &'a Solid,
    face: &'a WholeFace,
}

/// A face that rises from another's outer rim.
struct Wall {
    foot: Point3,
    /// From its foot, across the other face.
    way: Vector3,
    is_round: bool,
}

impl FaceInSolid<'_> {
    fn sides(&self) -> impl Iterator<Item = (FaceId, HalfEdge)> {
        let faces = &self.solid.complex().faces;
        self.face.pieces.iter().flat_map(|&id| faces[id].sides().map(move |&side| (id, side)))
    }

    fn height_under(&self, line: &Curve2, frame: &Frame) -> Option<f64> {
        let wireframe = &self.solid.complex().wireframe;
        let curves = self.sides().map(|(_, side)| &wireframe.edges[side.edge].curve);
        let along = curves.filter(|curve| {
            let is_under = |(image, slack): (Curve2, f64)| {
                image.distance(line.at(OFF_MIDDLE))
                    <= Tolerance(wireframe.tolerance).constructed() + slack
            };
            curve.seen(frame, wireframe.tolerance).is_some_and(is_under)
                && grazes(&self.face.surface, curve, frame, wireframe.tolerance)
        });
        along.map(|curve| frame.height(curve.at(0.5))).reduce(f64::max)
    }

    fn is_all_round(&self) -> bool {
        let faces = &self.solid.complex().faces;
        let mut quarters: Vec<[bool; 2]> = self
            .face
            .pieces
            .iter()
            .map(|&id| faces[id].patch.around.map(|x| x > 0.0).into())
            .collect();
        quarters.sort_unstable();
        quarters.dedup();
        quarters.len() == 4
    }

    fn round_name(&self, turned: Turned) -> String {
        let (is_hollow, short) = (!self.face.is_outward, |x: f64| (x * 1e3).round() / 1e3);
        let (Profile::Straight { radius, .. } | Profile::Round { radius, .. }) = turned.profile;
        match (self.face.surface.name(), self.is_all_round(), is_hollow) {
            ("cylinder", true, true) => format!("the Ø{} hole", short(2.0 * radius)),
            ("cylinder", true, false) => format!("the Ø{} cylinder", short(2.0 * radius)),
            ("cone", ..) => "a cone".into(),
            ("sphere", ..) => format!("the R{} sphere", short(radius)),
            (_, _, true) => format!("the R{} fillet", short(radius)),
            (_, _, false) => format!("the R{} round", short(radius)),
        }
    }

    fn flat_name(&self, plane: Plane) -> String {
        let normal = plane.normal * if self.face.is_outward { 1.0 } else { -1.0 };
        let walls = self.walls(normal);
        let faces = |a: &Wall, b: &Wall| {
            Tolerance::is_parallel(a.way, b.way)
                && a.way.dot(&b.way) < 0.0
                && (b.foot - a.foot).dot(&a.way) > 0.0
        };
        let opposed = walls.iter().filter(|a| walls.iter().any(|b| faces(a, b))).count();
        let is_closed = opposed == walls.len()
            && walls.iter().any(|wall| !Tolerance::is_parallel(wall.way, walls[0].way));
        let is_round = walls.iter().all(|wall| wall.is_round);
        match (self.is_open(normal), opposed > 0) {
            _ if !Tolerance::is_principal(normal) => "a sloping face",
            (false, _) => "an inner wall",
            (true, true) if is_round => "the bottom of a hole",
            (true, true) if is_closed => "the floor of a pocket",
            (true, true) => "the floor of a slot",
            (true, false) if walls.is_empty() => "an outer face",
            (true, false) => "a face of a step",
        }
        .into()
    }

    fn walls(&self, normal: Vector3) -> Vec<Wall> {
        let (complex, wireframe) = (self.solid.complex(), &self.solid.complex().wireframe);
        let rim = self.sides().filter(|(id, side)| {
            self.solid.join(side.edge) == Some(Join::Sharp)
                && complex.faces[*id].loops[0].contains(side)
        });
        let wall = |(id, side): (FaceId, HalfEdge)| {
            let Coedge { face, side: other } =
                self.solid.coedges(side.edge).find(|coedge| coedge.face != id)?;
            let (face, (foot, way)) =
                (&complex.faces[face], complex.faces[id].inwards(wireframe, side));
            let rises = face.inwards(wireframe, other).1.dot(&normal) > 0.0;
            rises.then_some(Wall {
                foot,
                way,
                is_round: matches!(face.patch.surface, Surface::Turned(_)),
            })
        };
        rim.filter_map(wall).collect()
    }

    /// Whether no more of the part stands in front of it.
    fn is_open(&self, normal: Vector3) -> bool {
        let complex = self.solid.complex();
        let from = complex.faces[self.face.pieces[0]].inner_point(&complex.wireframe);
        let mut hits = complex.hits(from, normal, &complex.bounds()).into_iter();
        !hits.any(|(t, face)| {
            t > Tolerance(complex.wireframe.tolerance).constructed() && self.solid.has_face(face)
        })
    }
}
