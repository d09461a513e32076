//! A view taken apart: the closed regions that its lines bound, its outline and its circles.

use std::f64::consts::{PI, TAU};

use super::arrangement::{Arranger, nearest_other};
use super::figure::{Bend, Figure, Segment};
use super::regions::{Place, Region, Rim, TELLING_SWEEP};
use super::tool::shadow;
use crate::drawing::{Linework, Stroke, Style, View, joined};
use crate::geometry::{Bounds2, Bounds3, Curve2, Frame, Point2, PointPool, Vector2, Vector3};
use crate::support::{Budget, Exhausted, Sort};

/// An end that misses a line by less than this share of the part's size is meant to meet it.
const GAP: f64 = 4e-3;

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
    /// It rounds the view's outline off, so it is no hole.
    pub is_a_round: bool,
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
        let arranger = Arranger {
            room: shadow(stock, &view.frame),
            gap: GAP * stock.size().max(),
            tolerance,
            budget,
        };
        let all = layout.drawn.strokes().to_vec();
        let (solid, dashed): (Vec<Stroke>, Vec<Stroke>) =
            all.iter().cloned().partition(|it| it.style == Style::Solid);

        let in_sight = arranger.arrange(&solid, false)?;
        (layout.edges, layout.outline) = (in_sight.edges(), in_sight.outline());
        layout.add(in_sight.regions(Place::InSight), tolerance);
        layout.find_rounds(tolerance);
        layout.add(layout.discs(), tolerance);
        layout.add(arranger.arrange(&solid, true)?.regions(Place::Inferred), tolerance);
        for whole in halves_made_whole(view, &solid, arranger.room, tolerance) {
            layout.add(arranger.arrange(&whole, false)?.regions(Place::Inferred), tolerance);
            layout.add(arranger.within_whole_circles(whole)?, tolerance);
        }
        if view.section.is_some() {
            layout.add(arranger.within_whole_circles(solid)?, tolerance);
        }
        for strokes in [&dashed, &all].into_iter().filter(|_| !dashed.is_empty()) {
            let regions = arranger.arrange(strokes, false)?.regions(Place::Hidden);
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
    pub fn showing(&self, way: Vector3) -> Option<Vector2> {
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

    fn find_rounds(&mut self, tolerance: f64) {
        for Circles { center, rings } in &mut self.circles {
            let holds = |it: &Region| it.place == Place::InSight && it.filled.contains(*center);
            let is_inside = || self.regions.iter().any(holds) || self.drawn.touches(*center);
            for ring in rings {
                let own = Bend { center: *center, radius: ring.radius, is_left: true };
                let is_on =
                    |it: &Segment| it.bend.is_some_and(|it| it.is_on(&own, 2.0 * tolerance));
                ring.is_a_round = self.outline.iter().any(is_on) && is_inside();
            }
        }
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
            rim: Rim::Free,
            place: if ring.in_sight > 1.1 * PI { Place::InSight } else { Place::Hidden },
        };
        let telling = rings.filter(|(_, ring)| ring.drawn > TELLING_SWEEP && !ring.is_a_round);
        telling.map(disc).collect()
    }
}

/// Each half of a half section, with its mirror image: the part is the same on both sides.
fn halves_made_whole(
    view: &View,
    strokes: &[Stroke],
    room: Bounds2,
    tolerance: f64,
) -> Vec<Vec<Stroke>> {
    let (middle, steps) = (room.center(), view.section.iter().flat_map(|it| &it.steps));
    let uncut: Vec<Bounds2> = steps
        .filter(|it| it.height.is_none())
        .map(|it| Bounds2::of(it.region.iter().copied()))
        .collect();
    let is_halved = |axis: &usize| {
        uncut
            .iter()
            .flat_map(|it| [it.min, it.max])
            .any(|it| (it - middle)[*axis].abs() <= GAP * room.size()[*axis])
    };
    let whole = |(axis, side): (usize, f64)| {
        let mut mirror = nalgebra::Matrix2::identity();
        mirror[(axis, axis)] = -1.0;
        let way = Vector2::ith(1 - axis, room.size().norm());
        let fold = Curve2::Line { from: middle - way, to: middle + way };
        let cuts: Vec<Point2> =
            strokes.iter().flat_map(|it| it.curve.crossings(&fold, tolerance)).collect();
        let mut half = Linework::new(strokes.to_vec(), tolerance).pieces(&cuts);
        half.retain(|it| (it.curve.at(0.5) - middle)[axis] * side > 2.0 * tolerance);
        let image = |it: &Stroke| {
            Stroke::new(it.curve.mapped(&mirror, Vector2::ith(axis, 2.0 * middle[axis])), it.style)
        };
        joined(half.iter().map(image).chain(half.clone()).collect(), tolerance)
    };
    (0..2).filter(is_halved).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]).map(whole).collect()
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

fn circles(drawn: &Linework, tolerance: f64) -> Vec<Circles> {
    let mut arcs: Vec<_> = drawn
        .strokes()
        .iter()
        .filter_map(|stroke| match stroke.curve {
            Curve2::Arc { center, radius, sweep, .. } => Some((center, radius, sweep, stroke)),
            _ => None,
        })
        .collect();
    arcs.sort_by_number_descending(|it| it.2);
    let (mut centers, mut all) = (PointPool::new(2.0 * tolerance), Vec::<Circles>::new());
    let mut counted: Vec<Vec<&Stroke>> = Vec::new();
    for (center, radius, sweep, stroke) in arcs {
        let place = centers.insert(center);
        if place == all.len() {
            all.push(Circles { center, rings: Vec::new() });
            counted.push(Vec::new());
        }
        let rings = &mut all[place].rings;
        let known = rings.iter().position(|ring| (ring.radius - radius).abs() <= 2.0 * tolerance);
        rings.extend(known.is_none().then_some(Ring {
            radius,
            drawn: 0.0,
            in_sight: 0.0,
            is_a_round: false,
        }));
        let last = rings.len() - 1;
        let ring = &mut rings[known.unwrap_or(last)];
        let is_doubled = counted[place].iter().any(|it| {
            it.style == stroke.style && it.curve.distance(stroke.curve.at(0.5)) <= 2.0 * tolerance
        });
        if known.is_none() || !is_doubled {
            ring.drawn += sweep;
            ring.in_sight += if stroke.style == Style::Solid { sweep } else { 0.0 };
            counted[place].push(stroke);
        }
    }
    all.iter_mut().for_each(|circles| circles.rings.sort_by_number(|it| it.radius));
    all
}
