//! Vertices, edges and faces on their true surfaces.
//!
//! Any number of faces may meet at an edge, so one complex holds the candidates of a whole
//! drawing, and each of its solids is a choice of faces.

use crate::geometry::{
    Bounds3, BoxIndex, Curve3, Frame, OFF_MIDDLE, Patch, Point2, Point3, Tolerance, Vector3,
    fractions, passes_right_of,
};
use crate::support::{Arena, id};

id! {
    /// A point where edges end.
    VertexId
}
id! {
    /// A stretch of curve with no vertex inside it.
    EdgeId
}
id! {
    /// A region of one patch with no edge across it.
    FaceId
}
id! {
    /// Faces on the same surface have the same one.
    SurfaceId
}

/// Curves that meet only at their ends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wireframe {
    pub vertices: Arena<VertexId, Point3>,
    pub edges: Arena<EdgeId, Edge>,
    pub tolerance: f64,
}

/// An edge turns by no more than about a quarter, and never ends where it starts.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub curve: Curve3,
    pub ends: [VertexId; 2],
    pub bounds: Bounds3,
}

/// An edge, walked one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct HalfEdge {
    pub edge: EdgeId,
    pub forward: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub surface: SurfaceId,
    pub patch: Patch,
    /// Seen from the side that the surface's normal points to, the face is on their left.
    pub loops: Vec<Vec<HalfEdge>>,
    pub bounds: Bounds3,
}

/// A face as one of its edges sees it. An edge that only touches a face has it on both sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Coedge {
    pub face: FaceId,
    pub side: HalfEdge,
}

/// How two faces come together at an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Join {
    /// They are parts of one surface.
    Seam,
    /// Two surfaces run into each other without a corner.
    Smooth,
    Sharp,
}

#[derive(Debug)]
pub(crate) struct Complex {
    pub wireframe: Wireframe,
    pub faces: Arena<FaceId, Face>,
    pub coedges: Arena<EdgeId, Vec<Coedge>>,
    index: BoxIndex<3>,
}

impl Edge {
    pub fn new(curve: Curve3, ends: [VertexId; 2]) -> Self {
        Self { bounds: curve.bounds(), curve, ends }
    }
}

impl HalfEdge {
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { forward: !self.forward, ..self }
    }
}

impl Wireframe {
    pub fn tail(&self, half: HalfEdge) -> VertexId {
        self.edges[half.edge].ends[usize::from(!half.forward)]
    }

    pub fn head(&self, half: HalfEdge) -> VertexId {
        self.tail(half.reversed())
    }

    /// The point a fraction of the way along a half-edge. The ends are its very vertices.
    pub fn at(&self, half: HalfEdge, t: f64) -> Point3 {
        match t {
            0.0 => self.vertices[self.tail(half)],
            1.0 => self.vertices[self.head(half)],
            _ => self.edges[half.edge].curve.at(if half.forward { t } else { 1.0 - t }),
        }
    }

    /// The unit direction of travel along a half-edge.
    pub fn tangent(&self, half: HalfEdge, t: f64) -> Vector3 {
        let curve = &self.edges[half.edge].curve;
        if half.forward { curve.tangent(t) } else { -curve.tangent(1.0 - t) }
    }

    /// Whether two half-edges that leave one vertex are one line or curve through it.
    pub fn runs_on(&self, a: HalfEdge, b: HalfEdge) -> bool {
        let is_same_curve = match (&self.edges[a.edge].curve, &self.edges[b.edge].curve) {
            (Curve3::Line { .. }, Curve3::Line { .. }) => {
                let [from, to] = [a, b].map(|half| self.at(half, 1.0));
                return Curve3::Line { from, to }.distance(self.at(a, 0.0)) <= self.tolerance;
            }
            (first @ Curve3::Conic { .. }, second @ Curve3::Conic { .. }) => {
                second.points(2).all(|point| first.whole().distance(point) <= self.tolerance)
            }
            (Curve3::Traced { trace: s, .. }, Curve3::Traced { trace: t, .. }) => s.on == t.on,
            _ => false,
        };
        is_same_curve
            && (self.tangent(a, 0.0) + self.tangent(b, 0.0)).norm() < Tolerance::DRAWN_SMOOTH
    }

    /// Whether loops go round a point an odd number of times in a chart. Curved edges are
    /// followed as closely as the point's nearness to them demands.
    pub fn encloses<'a>(
        &self,
        sides: impl Iterator<Item = &'a HalfEdge>,
        chart: &Frame,
        point: Point2,
    ) -> bool {
        let mut is_inside = false;
        for &side in sides {
            let place = |t| (t, chart.project(self.at(side, t)));
            let Edge { curve, bounds, .. } = &self.edges[side.edge];
            // From outside its box, a curve passes a point as its chord does.
            let is_clear = |way: Vector3, at: f64| {
                let reach =
                    way.abs().dot(&bounds.size()) / 2.0 + Tolerance(self.tolerance).mutual();
                (way.dot(&bounds.center().coords) - at).abs() > reach
            };
            let is_as_its_chord = curve.is_straight()
                || is_clear(chart.right, point.x)
                || is_clear(chart.up, point.y);
            is_inside ^= match curve {
                _ if is_as_its_chord => passes_right_of(place(0.0).1, place(1.0).1, point),
                Curve3::Conic { .. } => self.bend_passes(&place, place(0.0), place(1.0), point),
                _ => (fractions(4).zip(fractions(4).skip(1))).fold(false, |odd, (a, b)| {
                    odd ^ self.bend_passes(&place, place(a), place(b), point)
                }),
            };
        }
        is_inside
    }

    fn bend_passes(
        &self,
        place: &impl Fn(f64) -> (f64, Point2),
        from: (f64, Point2),
        to: (f64, Point2),
        point: Point2,
    ) -> bool {
        let chord = (to.1 - from.1).norm();
        let is_far = (nalgebra::center(&from.1, &to.1) - point).norm() > chord;
        if is_far || chord < self.tolerance || to.0 - from.0 < Tolerance::ROUNDING {
            return passes_right_of(from.1, to.1, point);
        }
        let middle = place(f64::midpoint(from.0, to.0));
        self.bend_passes(place, from, middle, point) ^ self.bend_passes(place, middle, to, point)
    }
}

impl Face {
    pub fn new(
        surface: SurfaceId,
        patch: Patch,
        loops: Vec<Vec<HalfEdge>>,
        wireframe: &Wireframe,
    ) -> Self {
        // No patch bulges past its rim along x, y or z, since its seams are its outlines.
        let bounds =
            Bounds3::around(loops.iter().flatten().map(|side| wireframe.edges[side.edge].bounds));
        Self { surface, patch, loops, bounds }
    }

    pub fn sides(&self) -> impl Iterator<Item = &HalfEdge> {
        self.loops.iter().flatten()
    }

    /// Whether a point of the face's surface is in the face. On its rim the answer is either.
    pub fn contains(&self, wireframe: &Wireframe, point: Point3) -> bool {
        let chart = &self.patch.chart;
        self.bounds.grown(wireframe.tolerance).contains(point)
            && self.patch.covers(point, wireframe.tolerance)
            && wireframe.encloses(self.sides(), chart, chart.project(point))
    }

    pub fn has_on_rim(&self, wireframe: &Wireframe, point: Point3) -> bool {
        self.sides().map(|side| &wireframe.edges[side.edge]).any(|edge| {
            edge.bounds.grown(wireframe.tolerance).contains(point)
                && edge.curve.distance(point) <= wireframe.tolerance
        })
    }

    /// A point on one of the face's sides, and the direction from there into the face.
    pub fn inwards(&self, wireframe: &Wireframe, side: HalfEdge) -> (Point3, Vector3) {
        let curve = &wireframe.edges[side.edge].curve;
        let (point, tangent) = (curve.at(OFF_MIDDLE), curve.tangent(OFF_MIDDLE));
        let left = self.patch.surface.normal(point).cross(&tangent).normalize();
        (point, if side.forward { left } else { -left })
    }

    /// A point well inside the face.
    pub fn inner_point(&self, wireframe: &Wireframe) -> Point3 {
        let extent = |side: &&HalfEdge| wireframe.edges[side.edge].bounds.size().norm();
        let Some(longest) = self.sides().max_by(|a, b| extent(a).total_cmp(&extent(b))) else {
            return self.bounds.center();
        };
        let (start, way) = self.inwards(wireframe, *longest);
        let step = |length: f64| self.patch.surface.foot(start + way * length);
        let mut length = extent(&longest) * OFF_MIDDLE;
        while length > wireframe.tolerance
            && !(self.contains(wireframe, step(length))
                && self.contains(wireframe, step(length * 0.61)))
        {
            length *= OFF_MIDDLE;
        }
        step(length * 0.61)
    }

    /// The stretches of a curve on the face's surface that are inside the face and off its rim.
    pub fn clip(&self, wireframe: &Wireframe, curve: &Curve3) -> Vec<Curve3> {
        let boxes = curve.boxes(wireframe.tolerance);
        let reaches = |bounds: &Bounds3| boxes.iter().any(|it| it.overlaps(bounds));
        if !reaches(&self.bounds) {
            return Vec::new();
        }
        let near = self
            .sides()
            .map(|side| &wireframe.edges[side.edge])
            .filter(|edge| reaches(&edge.bounds));
        let meetings = near.flat_map(|edge| {
            let ends = edge.ends.map(|end| wireframe.vertices[end]).into_iter();
            let touching = ends.filter(|&end| curve.distance(end) <= wireframe.tolerance);
            touching.chain(curve.crossings(&edge.curve, wireframe.tolerance))
        });
        self.inner_parts(wireframe, curve, meetings.map(|point| curve.nearest(point)).collect())
    }

    /// Like [`Self::clip`], given the places at which the curve meets the rim.
    pub fn inner_parts(
        &self,
        wireframe: &Wireframe,
        curve: &Curve3,
        places: Vec<f64>,
    ) -> Vec<Curve3> {
        let mut parts = curve.split(places, wireframe.tolerance);
        parts.retain(|part| {
            let point = part.at(OFF_MIDDLE);
            self.contains(wireframe, point) && !self.has_on_rim(wireframe, point)
        });
        parts
    }
}

impl Complex {
    pub fn new(wireframe: Wireframe, faces: Arena<FaceId, Face>) -> Self {
        let mut coedges = wireframe.edges.map(|_| Vec::new());
        for (id, face) in faces.entries() {
            face.sides().for_each(|&side| coedges[side.edge].push(Coedge { face: id, side }));
        }
        let index = BoxIndex::new(faces.iter().map(|face| face.bounds.grown(wireframe.tolerance)));
        Self { wireframe, faces, coedges, index }
    }

    pub fn bounds(&self) -> Bounds3 {
        Bounds3::around(self.faces.iter().map(|face| face.bounds))
    }

    /// The faces whose boxes come within the tolerance of this one.
    pub fn faces_near(&self, bounds: Bounds3) -> impl Iterator<Item = FaceId> + use<> {
        self.index.overlapping(bounds).into_iter().map(FaceId::from)
    }

    pub fn join(&self, a: Coedge, b: Coedge) -> Join {
        let (first, second) = (&self.faces[a.face], &self.faces[b.face]);
        if first.surface == second.surface {
            return Join::Seam;
        }
        let (point, way) = first.inwards(&self.wireframe, a.side);
        let bend = (way + second.inwards(&self.wireframe, b.side).1).norm();
        let slack =
            |face: &Face| face.patch.surface.angular_tolerance(point, self.wireframe.tolerance);
        if bend <= slack(first).max(slack(second)) { Join::Smooth } else { Join::Sharp }
    }

    /// Whether four faces at an edge are two surfaces that lie back to back there, as a hole does
    /// that just reaches a wall. That leaves no thickness, but no corner either.
    pub fn is_tangent_contact(&self, coedges: &[Coedge]) -> bool {
        let partners = |a: &Coedge| {
            coedges.iter().filter(|&b| a != b && self.join(*a, *b) != Join::Sharp).count()
        };
        coedges.len() == 4 && coedges.iter().all(|coedge| partners(coedge) == 2)
    }

    /// Whether a face runs along the line of sight all along one of its edges. Such an edge is
    /// drawn even where it is no corner, as the outline.
    pub fn grazes(&self, coedge: Coedge, view: &Frame) -> bool {
        let curve = &self.wireframe.edges[coedge.side.edge].curve;
        grazes(&self.faces[coedge.face].patch.surface, curve, view, self.wireframe.tolerance)
    }

    /// Where an endless line passes through the surface of each face near it, as distances along
    /// its unit direction. Whether that is within the face is the caller's next question.
    pub fn surface_hits(
        &self,
        origin: Point3,
        direction: Vector3,
        within: &Bounds3,
    ) -> Vec<(FaceId, Vec<f64>)> {
        let tolerance = self.wireframe.tolerance;
        let Some(line) = Curve3::across(within, origin, direction) else { return Vec::new() };
        let hits = self.faces_near(line.bounds()).filter_map(|id| {
            let face = &self.faces[id];
            let near = Curve3::across(
                &face.bounds.grown(Tolerance(tolerance).clear()),
                origin,
                direction,
            )?;
            let places = face.patch.surface.pierced_by(&near, tolerance)?;
            Some((id, places.into_iter().map(|t| (near.at(t) - origin).dot(&direction)).collect()))
        });
        hits.collect()
    }

    /// The faces that an endless line passes through, in order along it.
    pub fn hits(&self, origin: Point3, direction: Vector3, within: &Bounds3) -> Vec<(f64, FaceId)> {
        let all = self.surface_hits(origin, direction, within).into_iter();
        let mut hits: Vec<_> =
            all.flat_map(|(face, places)| places.into_iter().map(move |t| (t, face))).collect();
        hits.retain(|&(t, face)| {
            self.faces[face].contains(&self.wireframe, origin + direction * t)
        });
        hits.sort_by(|a, b| a.0.total_cmp(&b.0));
        hits
    }
}

/// Whether a surface runs along the line of sight all along a curve on it. A smooth join that is
/// only near the outline does not, however slight the angle: the face may end before its outline.
pub(crate) fn grazes(
    surface: &crate::geometry::Surface,
    curve: &Curve3,
    view: &Frame,
    tolerance: f64,
) -> bool {
    [0.1, OFF_MIDDLE, 0.9].into_iter().map(|t| curve.at(t)).all(|point| {
        let slack = Tolerance(tolerance).angle_along(surface.radius(point));
        surface.normal(point).dot(&view.towards).abs() <= slack
    })
}
