//! Vertices, and the edges between them on their true curves.

use crate::geometry::{
    Bounds3, Curve3, Frame, Point2, Point3, Tolerance, Vector3, fractions, passes_right_of,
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
