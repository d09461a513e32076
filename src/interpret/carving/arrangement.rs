//! Cuts the strokes of a view against each other, into the regions that they bound.

use super::figure::{Bend, Figure, Segment, left_of};
use super::regions::{Place, Region, Rim, TELLING_SWEEP};
use crate::drawing::{Linework, Stroke, joined};
use crate::geometry::{Bounds2, Curve2, Curve3, Frame, Point2, Vector2, Vector3};
use crate::interpret::candidates::{Walks, imprint};
use crate::solid::{EdgeId, HalfEdge, VertexId, Wireframe};
use crate::support::{Arena, Budget, Exhausted};
use std::f64::consts::TAU;

/// Two sides make a corner if they turn by more than this sine.
const CORNER: f64 = 0.3;

/// Cuts strokes against each other, within the stock's own outline.
pub(super) struct Arranger<'a> {
    pub room: Bounds2,
    pub gap: f64,
    pub tolerance: f64,
    pub budget: &'a Budget,
}

pub(super) struct Arrangement {
    wireframe: Wireframe,
    /// How far beyond the stock an outside region reaches.
    margin: f64,
    /// For each edge, whether a stroke runs along it, and whether the stock's outline does.
    sources: Vec<[bool; 2]>,
    /// The outer loop and the islands of each region.
    loops: Vec<Vec<Vec<HalfEdge>>>,
    /// How many edges meet at each vertex.
    degrees: Arena<VertexId, usize>,
    drawn: Linework,
}

impl Arranger<'_> {
    /// With `extends`, a line that fades out, as an edge does into a round, runs on to the next.
    pub fn arrange(&self, strokes: &[Stroke], extends: bool) -> Result<Arrangement, Exhausted> {
        let drawn = Linework::new(strokes.to_vec(), self.tolerance);
        let along =
            |stroke: &Stroke| Segment::along(&stroke.curve, self.tolerance.max(stroke.slack));
        let mut segments: Vec<Segment> = drawn.strokes().iter().flat_map(along).collect();
        segments.extend(self.closures(&drawn, extends));
        let strokes = segments.len();
        segments.extend(Figure::rectangle(self.room).segments);
        let curves: Vec<Curve3> = segments.iter().map(in_space).collect();
        let imprinted = imprint(&curves, &[], self.tolerance, self.budget)?;
        let (wireframe, chart) = (imprinted.wireframe, Frame::facing(Vector3::z()));
        let sources = imprinted.origins.iter().map(|origin| {
            [origin.curves[0] < strokes, origin.curves.iter().any(|&it| it >= strokes)]
        });
        let all: Vec<EdgeId> = wireframe.edges.ids().collect();
        let parting = Walks::new(&wireframe, chart, &all).parting_edges();
        let loops = Walks::new(&wireframe, chart, &parting).regions();
        let mut degrees = wireframe.vertices.map(|_| 0);
        wireframe.edges.iter().flat_map(|edge| edge.ends).for_each(|end| degrees[end] += 1);
        Ok(Arrangement {
            drawn,
            degrees,
            sources: sources.collect(),
            margin: self.gap.max(8.0 * self.tolerance),
            wireframe,
            loops,
        })
    }

    /// The wide regions that there are once large arcs are drawn right round. A section shows
    /// only part of a bore that another cut has opened.
    pub fn within_whole_circles(&self, mut strokes: Vec<Stroke>) -> Result<Vec<Region>, Exhausted> {
        let wide = 0.2 * self.room.size().min();
        let whole = |stroke: &Stroke| match stroke.curve {
            Curve2::Arc { center, radius, sweep, .. }
                if radius > wide && (TELLING_SWEEP / 2.0..0.95 * TAU).contains(&sweep) =>
            {
                Some(Stroke::new(Curve2::circle(center, radius), stroke.style))
            }
            _ => None,
        };
        let circles: Vec<Stroke> = strokes.iter().filter_map(whole).collect();
        if circles.is_empty() {
            return Ok(Vec::new());
        }
        strokes.extend(circles);
        let mut regions =
            self.arrange(&joined(strokes, self.tolerance), false)?.regions(Place::Inferred);
        regions.retain(|it| it.place == Place::Inferred && it.filled.bounds.size().min() > wide);
        Ok(regions)
    }

    /// Lines from the ends that touch nothing to the strokes that they should meet.
    fn closures(&self, drawn: &Linework, extends: bool) -> Vec<Segment> {
        let mut closures = Vec::new();
        for (place, Stroke { curve, .. }) in drawn.strokes().iter().enumerate() {
            let [from, to] = curve.ends();
            let ends = [(from, -curve.tangent(0.0)), (to, curve.tangent(1.0))];
            for (end, way) in ends.into_iter().filter(|_| (to - from).norm() > self.tolerance) {
                let ahead = || {
                    let beam = Curve2::Line { from: end, to: end + way * self.room.size().norm() };
                    let others = drawn.near(beam.bounds()).into_iter().filter(|&it| it != place);
                    let met = others
                        .flat_map(|it| drawn.strokes()[it].curve.crossings(&beam, self.tolerance));
                    met.min_by(|a, b| (a - end).norm().total_cmp(&(b - end).norm()))
                };
                let target = nearest_other(drawn, place, end, self.gap)
                    .or_else(|| extends.then(ahead).flatten());
                closures.extend(
                    target
                        .filter(|it| (it - end).norm() > self.tolerance)
                        .map(|it| Segment::line(end, it)),
                );
            }
        }
        closures
    }
}

fn in_space(segment: &Segment) -> Curve3 {
    let lift = |point: Point2| point.coords.push(0.0).into();
    match segment.curve() {
        Curve2::Arc { center, radius, start, sweep } => Curve3::Conic {
            center: lift(center),
            major: Vector3::x() * radius,
            minor: Vector3::y() * radius,
            start,
            sweep,
        },
        _ => Curve3::Line { from: lift(segment.from), to: lift(segment.to) },
    }
}

impl Arrangement {
    fn segment(&self, half: HalfEdge) -> Segment {
        let [from, to] = [0.0, 1.0].map(|t| self.wireframe.at(half, t).xy());
        let bend = match self.wireframe.edges[half.edge].curve {
            Curve3::Conic { center, major, .. } => {
                Some(Bend { center: center.xy(), radius: major.x, is_left: half.forward })
            }
            _ => None,
        };
        Segment { from, to, bend }
    }

    fn is_drawn(&self, edge: EdgeId) -> bool {
        self.sources[usize::from(edge)][0]
    }

    fn is_outside(&self, loops: &[Vec<HalfEdge>]) -> bool {
        loops[0].iter().any(|half| !self.is_drawn(half.edge))
    }

    pub fn edges(&self) -> Vec<Segment> {
        let drawn = self.wireframe.edges.ids().filter(|&edge| self.is_drawn(edge));
        drawn.map(|edge| self.segment(HalfEdge { edge, forward: true })).collect()
    }

    pub fn outline(&self) -> Vec<Segment> {
        let shores = self
            .loops
            .iter()
            .filter(|loops| self.is_outside(loops))
            .flatten()
            .flatten()
            .map(|half| half.edge);
        let flush = self.wireframe.edges.ids().filter(|&edge| self.sources[usize::from(edge)][1]);
        let drawn = shores.chain(flush).filter(|&edge| self.is_drawn(edge));
        drawn.map(|edge| self.segment(HalfEdge { edge, forward: true })).collect()
    }

    /// A loop, with the edges that run straight on made one.
    fn chain(&self, walk: &[HalfEdge]) -> Vec<Segment> {
        // The stock's own outline is passed on the outside, so that no film of it is left standing.
        let outwards = |half: HalfEdge| {
            let Segment { from, to, .. } = self.segment(half);
            let way = -left_of(to - from);
            let axis = way.iamax();
            Vector2::ith(
                axis,
                if self.is_drawn(half.edge) { 0.0 } else { self.margin.copysign(way[axis]) },
            )
        };
        let corner = |a: HalfEdge, b: HalfEdge| {
            let (before, after, point) = (outwards(a), outwards(b), self.segment(a).to);
            match (self.is_drawn(a.edge) || self.is_drawn(b.edge), before == after) {
                (false, false) => [point + before + after; 2],
                _ => [point + before, point + after],
            }
        };
        let mut chain = Vec::new();
        for (place, &half) in walk.iter().enumerate() {
            let [before, after] = [walk.len() - 1, 1].map(|step| walk[(place + step) % walk.len()]);
            let ([_, from], [to, next]) = (corner(before, half), corner(half, after));
            chain.push(Segment { from, to, ..self.segment(half) });
            chain.extend((to != next).then(|| Segment::line(to, next)));
        }
        chain.dedup_by(|next, kept| {
            let whole = Segment::line(kept.from, next.to);
            let runs_on = kept.bend.or(next.bend).is_none()
                && whole.curve().distance(kept.to) <= self.wireframe.tolerance / 4.0;
            *kept = if runs_on { whole } else { *kept };
            runs_on
        });
        chain
    }

    fn rim(&self, walk: &[HalfEdge], figure: &Figure) -> Rim {
        let mut ends = walk.iter().flat_map(|half| self.wireframe.edges[half.edge].ends);
        let reach = 4.0 * self.wireframe.tolerance;
        let runs_on =
            |side: Segment| self.drawn.comes_within(side.beyond(4.0 * reach).to, reach / 2.0);
        let is_overrun = |&(&before, &after): &(&Segment, &Segment)| {
            before.tangent(before.to).perp(&after.tangent(after.from)) > CORNER
                && (runs_on(before) || runs_on(after.reversed()))
        };
        let corners = figure.segments.iter().zip(figure.segments.iter().cycle().skip(1));
        if corners.filter(is_overrun).count() > 1 {
            Rim::Hemmed
        } else if ends.any(|end| self.degrees[end] > 2) {
            Rim::Joined
        } else {
            Rim::Free
        }
    }

    pub fn regions(&self, place: Place) -> Vec<Region> {
        let region = |loops: &Vec<Vec<HalfEdge>>| {
            let filled = Figure::new(self.chain(&loops[0]));
            let pierced = (loops.len() > 1)
                .then(|| Figure::new(loops.iter().flat_map(|it| self.chain(it)).collect()));
            let (spot, width) = pierced.as_ref().unwrap_or(&filled).widest_spot()?;
            Some(Region {
                rim: self.rim(&loops[0], &filled),
                filled,
                pierced,
                spot,
                width,
                place: if self.is_outside(loops) { Place::Outside } else { place },
            })
        };
        self.loops.iter().filter_map(region).collect()
    }
}

/// The nearest point of any stroke but one, within a reach.
pub(super) fn nearest_other(
    drawn: &Linework,
    own: usize,
    point: Point2,
    reach: f64,
) -> Option<Point2> {
    let others = drawn.near(Bounds2::of([point]).grown(reach)).into_iter().filter(|&it| it != own);
    let feet =
        others.map(|it| &drawn.strokes()[it].curve).map(|curve| curve.at(curve.nearest(point)));
    feet.filter(|foot| (foot - point).norm() <= reach)
        .min_by(|a, b| (a - point).norm().total_cmp(&(b - point).norm()))
}
