//! A view taken apart: the closed regions that its lines bound, its outline and its circles.

use std::f64::consts::{PI, TAU};

use super::figure::{Bend, Figure, Segment};
use super::tool::shadow;
use crate::drawing::{Linework, Stroke, Style, View, joined};
use crate::geometry::{Bounds2, Bounds3, Curve2, Curve3, Frame, Point2, PointPool, Vector3};
use crate::interpret::candidates::{Walks, imprint};
use crate::solid::{EdgeId, HalfEdge, Wireframe};
use crate::support::{Budget, Exhausted};

/// An end that misses a line by less than this share of the part's size is meant to meet it.
const GAP: f64 = 4e-3;
/// An arc of more than this angle may be what shows of a whole circle.
const TELLING_SWEEP: f64 = 0.45 * PI;

pub(super) struct Layout<'a> {
    pub index: usize,
    pub view: &'a View,
    /// The strokes, joined into whole lines and arcs.
    pub drawn: Linework,
    pub regions: Vec<Region>,
    /// The lines in sight, cut wherever they meet.
    pub edges: Vec<Segment>,
    /// Those of them that have nothing on one side.
    pub outline: Vec<Segment>,
    pub circles: Vec<Circles>,
}

pub(super) struct Region {
    /// With its islands filled.
    pub filled: Figure,
    /// Without them, if it has any.
    pub pierced: Option<Figure>,
    /// A point well inside it, and how wide it is there.
    pub spot: Point2,
    pub width: f64,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// Between the view's outline and the stock's.
    Outside,
    /// Only lines in sight bound it.
    InSight,
    Hidden,
}

/// The arcs about one centre.
pub(super) struct Circles {
    pub center: Point2,
    /// Ascending.
    pub rings: Vec<Ring>,
}

#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub radius: f64,
    /// The angle over which it is drawn at all, and in sight.
    pub drawn: f64,
    pub in_sight: f64,
}

impl Ring {
    pub fn is_whole(&self) -> bool {
        self.in_sight > 0.95 * TAU
    }
}

impl<'a> Layout<'a> {
    pub fn new(
        index: usize,
        view: &'a View,
        stock: &Bounds3,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let drawn = Linework::new(joined(view.strokes.clone(), tolerance), tolerance);
        let circles = circles(&drawn, tolerance);
        let mut layout = Self {
            index,
            view,
            drawn,
            regions: Vec::new(),
            edges: Vec::new(),
            outline: Vec::new(),
            circles,
        };
        let mesher = Mesher {
            room: shadow(stock, &view.frame),
            gap: GAP * stock.size().max(),
            tolerance,
            budget,
        };
        let all = layout.drawn.strokes().to_vec();
        let (solid, dashed): (Vec<Stroke>, Vec<Stroke>) =
            all.iter().cloned().partition(|it| it.style == Style::Solid);

        let in_sight = mesher.arrange(&solid, false)?;
        (layout.edges, layout.outline) = (in_sight.edges(), in_sight.outline());
        layout.add(in_sight.regions(Place::InSight), tolerance);
        layout.add(mesher.arrange(&solid, true)?.regions(Place::InSight), tolerance);
        layout.add(layout.discs(), tolerance);
        for strokes in [&dashed, &all].into_iter().filter(|_| !dashed.is_empty()) {
            let regions = mesher.arrange(strokes, false)?.regions(Place::Hidden);
            layout.add(
                regions.into_iter().filter(|it| it.place != Place::Outside).collect(),
                tolerance,
            );
        }
        Ok(layout)
    }

    pub fn frame(&self) -> &Frame {
        &self.view.frame
    }

    /// The direction in this view of one in space, if the view shows it at its full length.
    pub fn showing(&self, way: Vector3) -> Option<crate::geometry::Vector2> {
        (self.frame().towards.dot(&way).abs() < 1e-6).then(|| self.frame().flatten(way))
    }

    /// Whether a smaller region in sight lies within one, were its islands filled.
    pub fn has_lines_within(&self, region: &Region) -> bool {
        let (room, size) = (region.filled.bounds, region.filled.bounds.size().norm());
        let is_within = |other: &Region| {
            other.place == Place::InSight
                && other.filled.bounds.size().norm() < 0.999 * size
                && other
                    .filled
                    .bounds
                    .corners()
                    .all(|corner| room.grown(1e-3 * size).contains(corner))
                && region.filled.contains(other.spot)
        };
        region.pierced.is_some() || self.regions.iter().any(is_within)
    }

    /// Adds the regions that are new and no slivers.
    fn add(&mut self, regions: Vec<Region>, tolerance: f64) {
        let key = |region: &Region| {
            let Bounds2 { min, max } = region.filled.bounds;
            let rim =
                region.filled.perimeter() + region.pierced.as_ref().map_or(0.0, Figure::perimeter);
            nalgebra::Point::from([min.x + 0.37 * max.y, min.y + 0.61 * max.x, rim / 4.0])
        };
        let mut known = PointPool::<3>::new(2.0 * tolerance);
        self.regions.iter().for_each(|region| _ = known.insert(key(region)));
        let is_new =
            |region: &Region| region.width > 4.0 * tolerance && known.find(key(region)).is_none();
        self.regions.extend(regions.into_iter().filter(is_new));
    }

    /// A hole or a boss is often crossed by other lines, or partly hidden.
    fn discs(&self) -> Vec<Region> {
        let rings = self
            .circles
            .iter()
            .flat_map(|circles| circles.rings.iter().map(|ring| (circles.center, ring)));
        let disc = |(center, ring): (Point2, &Ring)| Region {
            filled: Figure::disc(center, ring.radius),
            pierced: None,
            spot: center + crate::geometry::heading(1.0) * 0.95 * ring.radius,
            width: 2.0 * ring.radius,
            place: if ring.in_sight > PI { Place::InSight } else { Place::Hidden },
        };
        rings.filter(|(_, ring)| ring.drawn > TELLING_SWEEP).map(disc).collect()
    }
}

/// The box round a view's strokes, without those that stray from the rest.
pub(super) fn extent(view: &View, tolerance: f64) -> Bounds2 {
    let (all, drawn) = (view.bounds(), Linework::new(view.strokes.clone(), tolerance));
    let gap = GAP * all.size().max();
    let is_held = |&(place, stroke): &(usize, &Stroke)| {
        let [from, to] = stroke.curve.ends();
        (to - from).norm() <= gap
            || [from, to].iter().all(|&end| nearest_other(&drawn, place, end, gap).is_some())
    };
    let held = Bounds2::around(
        drawn.strokes().iter().enumerate().filter(is_held).map(|(_, it)| it.curve.bounds()),
    );
    if (0..2).all(|axis| held.size()[axis] > 0.5 * all.size()[axis]) { held } else { all }
}

/// The nearest point of any stroke but one, within a reach.
fn nearest_other(drawn: &Linework, own: usize, point: Point2, reach: f64) -> Option<Point2> {
    let others = drawn.near(Bounds2::of([point]).grown(reach)).into_iter().filter(|&it| it != own);
    let feet =
        others.map(|it| &drawn.strokes()[it].curve).map(|curve| curve.at(curve.nearest(point)));
    feet.filter(|foot| (foot - point).norm() <= reach)
        .min_by(|a, b| (a - point).norm().total_cmp(&(b - point).norm()))
}

fn circles(drawn: &Linework, tolerance: f64) -> Vec<Circles> {
    let mut arcs: Vec<_> = drawn
        .strokes()
        .iter()
        .filter_map(|stroke| match stroke.curve {
            Curve2::Arc { center, radius, sweep, .. } => {
                Some((center, radius, sweep, stroke.style))
            }
            _ => None,
        })
        .collect();
    arcs.sort_by(|a, b| b.2.total_cmp(&a.2));
    let (mut centers, mut all) = (PointPool::new(2.0 * tolerance), Vec::<Circles>::new());
    for (center, radius, sweep, style) in arcs {
        let place = centers.insert(center);
        if place == all.len() {
            all.push(Circles { center, rings: Vec::new() });
        }
        let rings = &mut all[place].rings;
        let known = rings.iter().position(|ring| (ring.radius - radius).abs() <= 2.0 * tolerance);
        rings.extend(known.is_none().then_some(Ring { radius, drawn: 0.0, in_sight: 0.0 }));
        let last = rings.len() - 1;
        let ring = &mut rings[known.unwrap_or(last)];
        ring.drawn += sweep;
        ring.in_sight += if style == Style::Solid { sweep } else { 0.0 };
    }
    all.iter_mut().for_each(|circles| circles.rings.sort_by(|a, b| a.radius.total_cmp(&b.radius)));
    all
}

/// Cuts strokes against each other, within the stock's own outline.
struct Mesher<'a> {
    room: Bounds2,
    gap: f64,
    tolerance: f64,
    budget: &'a Budget,
}

struct Arrangement {
    wireframe: Wireframe,
    /// For each edge, whether a stroke runs along it, and whether the stock's outline does.
    sources: Vec<[bool; 2]>,
    /// The outer loop and the islands of each region.
    loops: Vec<Vec<Vec<HalfEdge>>>,
}

impl Mesher<'_> {
    /// With `extends`, a line that fades out, as an edge does into a round, runs on to the next.
    fn arrange(&self, strokes: &[Stroke], extends: bool) -> Result<Arrangement, Exhausted> {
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
        Ok(Arrangement { sources: sources.collect(), wireframe, loops })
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

    fn edges(&self) -> Vec<Segment> {
        let drawn = self.wireframe.edges.ids().filter(|&edge| self.is_drawn(edge));
        drawn.map(|edge| self.segment(HalfEdge { edge, forward: true })).collect()
    }

    fn outline(&self) -> Vec<Segment> {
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
        let mut chain: Vec<Segment> = walk.iter().map(|&half| self.segment(half)).collect();
        chain.dedup_by(|next, kept| {
            let whole = Segment::line(kept.from, next.to);
            let runs_on = kept.bend.or(next.bend).is_none()
                && whole.curve().distance(kept.to) <= self.wireframe.tolerance / 4.0;
            *kept = if runs_on { whole } else { *kept };
            runs_on
        });
        chain
    }

    fn regions(&self, place: Place) -> Vec<Region> {
        let region = |loops: &Vec<Vec<HalfEdge>>| {
            let filled = Figure::new(self.chain(&loops[0]));
            let pierced = (loops.len() > 1)
                .then(|| Figure::new(loops.iter().flat_map(|it| self.chain(it)).collect()));
            let (spot, width) = pierced.as_ref().unwrap_or(&filled).widest_spot()?;
            Some(Region {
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
