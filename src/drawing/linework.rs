//! The strokes of one view as a plane figure: where they meet, and what is drawn at a place.

use super::{Stroke, Style};
use crate::geometry::{
    Bounds2, BoxIndex, Curve2, OFF_MIDDLE, Point2, PointPool, Tolerance, fractions, passes_right_of,
};
use crate::support::{Budget, Exhausted, Sort};

/// Strokes that may overlap and cross, indexed by place.
#[derive(Clone, Debug)]
pub(crate) struct Linework {
    strokes: Vec<Stroke>,
    index: BoxIndex<2>,
    tolerance: f64,
}

impl Linework {
    pub fn new(mut strokes: Vec<Stroke>, tolerance: f64) -> Self {
        strokes.retain(|stroke| stroke.curve.bounds().size().norm() > tolerance);
        // Of strokes that lie on each other the first one shows: solid, then exact.
        strokes.sort_by(|a, b| b.style.cmp(&a.style).then(a.slack.total_cmp(&b.slack)));
        let index =
            BoxIndex::new(strokes.iter().map(|s| s.curve.bounds().grown(s.reach(tolerance))));
        Self { strokes, index, tolerance }
    }

    pub fn strokes(&self) -> &[Stroke] {
        &self.strokes
    }

    /// The places in [`Self::strokes`] of those whose boxes reach into this one.
    pub fn near(&self, bounds: Bounds2) -> Vec<usize> {
        self.index.overlapping(bounds)
    }

    /// Every point where a stroke ends, or crosses or touches another.
    pub fn nodes(&self) -> Vec<Point2> {
        self.nodes_within(&Budget::default()).unwrap_or_default()
    }

    pub fn nodes_within(&self, budget: &Budget) -> Result<Vec<Point2>, Exhausted> {
        let mut nodes: Vec<_> = self.strokes.iter().flat_map(|it| it.curve.ends()).collect();
        for (place, Stroke { curve, .. }) in self.strokes.iter().enumerate() {
            for other in self.near(curve.bounds()).into_iter().filter(|&other| other > place) {
                budget.check()?;
                nodes.extend(curve.crossings(&self.strokes[other].curve, self.tolerance));
            }
        }
        Ok(PointPool::distinct(nodes, self.tolerance))
    }

    /// The figure cut at these points, each stretch once, in the style that shows there.
    pub fn pieces(&self, points: &[Point2]) -> Vec<Stroke> {
        self.pieces_within(points, &Budget::default()).unwrap_or_default()
    }

    pub fn pieces_within(
        &self,
        points: &[Point2],
        budget: &Budget,
    ) -> Result<Vec<Stroke>, Exhausted> {
        let index = BoxIndex::new(points.iter().map(|&point| Bounds2::of([point])));
        let mut pieces = Vec::new();
        for (place, stroke) in self.strokes.iter().enumerate() {
            budget.check()?;
            let near = index.overlapping(stroke.curve.bounds().grown(stroke.reach(self.tolerance)));
            let parts = split(stroke, near.into_iter().map(|point| points[point]), self.tolerance);
            pieces.extend(
                parts
                    .into_iter()
                    .filter(|part| self.along(part).next().is_none_or(|first| first >= place)),
            );
        }
        Ok(pieces)
    }

    /// The strokes that run along a piece, the one that shows first. No stroke may end within it.
    pub fn along(&self, piece: &Stroke) -> impl Iterator<Item = usize> {
        let points = [OFF_MIDDLE, 0.15, 0.85].map(|t| piece.curve.at(t));
        let slack = piece.slack;
        let near = self.index.near(points[0], slack).into_iter();
        near.filter(move |&stroke| points.iter().all(|&point| self.reaches(stroke, point, slack)))
    }

    /// What shows along a piece.
    pub fn style_along(&self, piece: &Stroke) -> Option<Style> {
        self.along(piece).next().map(|stroke| self.strokes[stroke].style)
    }

    /// Whether a piece is so short that the slack of a stroke beside it could account for it.
    pub fn blurs(&self, piece: &Curve2) -> bool {
        let middle = piece.at(0.5);
        let half = (middle - piece.at(0.0)).norm();
        let is_blurring = |&stroke: &usize| {
            half <= 1.5 * self.strokes[stroke].slack && self.reaches(stroke, middle, half)
        };
        self.index.near(middle, 0.0).iter().any(is_blurring)
    }

    pub fn touches(&self, point: Point2) -> bool {
        self.comes_within(point, 0.0)
    }

    pub fn comes_within(&self, point: Point2, distance: f64) -> bool {
        self.index.any_near(point, distance, |it| self.reaches(it, point, distance))
    }

    /// Whether every point of a path is on some stroke. Each of its `steps` is nearly straight.
    pub fn covers(&self, path: &impl Fn(f64) -> Point2, steps: usize) -> bool {
        if !self.touches(path(OFF_MIDDLE)) {
            return false;
        }
        let mut stations = fractions(steps).map(|t| Station { t, on: self.through(path(t)) });
        let Some(mut previous) = stations.next() else { return false };
        stations.all(|next| {
            let is_bridged = self.bridges(path, &previous, &next);
            previous = next;
            is_bridged
        })
    }

    /// Where a path passes from one stroke to another, halving shows whether there is a gap.
    fn bridges(&self, path: &impl Fn(f64) -> Point2, from: &Station, to: &Station) -> bool {
        if from.on.is_empty() || to.on.is_empty() {
            return false;
        }
        let t = f64::midpoint(from.t, to.t);
        if from.on.iter().any(|stroke| to.on.contains(stroke))
            || (path(t) - path(to.t)).norm() <= self.tolerance
        {
            return true;
        }
        let middle = Station { t, on: self.through(path(t)) };
        self.bridges(path, from, &middle) && self.bridges(path, &middle, to)
    }

    /// The places in [`Self::strokes`] of those that pass a point.
    pub fn through(&self, point: Point2) -> Vec<usize> {
        let mut near = self.index.near(point, 0.0);
        near.retain(|&stroke| self.reaches(stroke, point, 0.0));
        near
    }

    fn reaches(&self, stroke: usize, point: Point2, slack: f64) -> bool {
        let stroke = &self.strokes[stroke];
        stroke.curve.distance(point) <= stroke.reach(self.tolerance) + slack
    }
}

/// A place on a path, and the strokes that pass there.
struct Station {
    t: f64,
    on: Vec<usize>,
}

/// Cuts a stroke at those of the points that are on it. What is too short to place is left out.
fn split(stroke: &Stroke, points: impl Iterator<Item = Point2>, tolerance: f64) -> Vec<Stroke> {
    let (curve, reach) = (&stroke.curve, stroke.reach(tolerance));
    let places = points.map(|point| (curve.nearest(point), point));
    let on_curve = places.filter(|&(t, point)| (curve.at(t) - point).norm() <= reach);
    let mut places: Vec<f64> = on_curve.map(|(t, _)| t).chain([0.0, 1.0]).collect();
    places.sort_by(f64::total_cmp);
    let parts =
        places.windows(2).filter(|pair| pair[0] < pair[1]).map(|pair| curve.part(pair[0], pair[1]));
    let long = parts.filter(|part: &Curve2| (part.at(0.5) - part.at(0.0)).norm() > 1.5 * reach);
    long.map(|curve| Stroke { curve, style: stroke.style, slack: stroke.slack }).collect()
}

/// Joins strokes of one style that overlap or touch along one line or one circle.
pub(crate) fn joined(strokes: Vec<Stroke>, tolerance: f64) -> Vec<Stroke> {
    let work = Linework::new(strokes, tolerance);
    let mut groups = crate::support::Partition::new(work.strokes.len());
    for (place, stroke) in work.strokes.iter().enumerate() {
        for other in work.near(stroke.curve.bounds()).into_iter().filter(|&other| other > place) {
            let next = &work.strokes[other];
            if next.style == stroke.style && continues(&stroke.curve, &next.curve, tolerance) {
                groups.join(place, other);
            }
        }
    }
    let whole = |group: Vec<usize>| {
        let members: Vec<&Stroke> = group.iter().map(|&place| &work.strokes[place]).collect();
        let slack = members.iter().map(|member| member.slack).fold(0.0, f64::max);
        let curve = union(&members, tolerance);
        // A very short line at a corner is in line with both its neighbours.
        let is_bent = matches!(curve, Curve2::Line { .. })
            && members
                .iter()
                .flat_map(|it| it.curve.ends())
                .any(|end| curve.distance(end) > Tolerance(tolerance).constructed());
        match is_bent {
            true => members.into_iter().cloned().collect(),
            false => vec![Stroke { curve, style: members[0].style, slack }],
        }
    };
    groups.sets().into_iter().flat_map(whole).collect()
}

fn continues(a: &Curve2, b: &Curve2, tolerance: f64) -> bool {
    let (long, short) = match (a, b) {
        (Curve2::Line { .. }, Curve2::Line { .. }) => {
            if a.length() >= b.length() {
                (a, b)
            } else {
                (b, a)
            }
        }
        (Curve2::Arc { center: c, radius: r, .. }, Curve2::Arc { center: d, radius: s, .. })
            if (c - d).norm() + (r - s).abs() <= tolerance =>
        {
            (a, b)
        }
        _ => return false,
    };
    let touches = |a: &Curve2, b: &Curve2| a.ends().iter().any(|&end| b.distance(end) <= tolerance);
    short.ends().iter().all(|&end| long.offset(end).abs() <= tolerance)
        && (touches(short, long) || touches(long, short))
}

/// The one curve that connected stretches of a line or a circle make up.
fn union(members: &[&Stroke], tolerance: f64) -> Curve2 {
    use std::f64::consts::TAU;
    match members[0].curve {
        _ if members.len() == 1 => members[0].curve.clone(),
        Curve2::Arc { center, radius, .. } => {
            let spans = members.iter().filter_map(|member| Some(member.curve.as_conic()?.2));
            let spans: Vec<[f64; 2]> = spans.collect();
            let slip = tolerance / radius;
            let is_inside = |angle: f64, [start, sweep]: [f64; 2]| {
                (angle - start - slip).rem_euclid(TAU) < sweep
            };
            let Some(&[start, _]) =
                spans.iter().find(|a| !spans.iter().any(|&b| is_inside(a[0], b)))
            else {
                return Curve2::circle(center, radius);
            };
            let ends = spans
                .iter()
                .map(|[from, sweep]| (from - start + slip).rem_euclid(TAU) - slip + sweep);
            Curve2::Arc { center, radius, start, sweep: ends.fold(0.0, f64::max).min(TAU) }
        }
        ref first => {
            let way = first.tangent(0.5);
            let mut ends: Vec<Point2> =
                members.iter().flat_map(|member| member.curve.ends()).collect();
            ends.sort_by_number(|it| it.coords.dot(&way));
            Curve2::Line { from: ends[0], to: ends[ends.len() - 1] }
        }
    }
}

impl Stroke {
    /// How far from the stroke the image of its edge may be. The stroke can be off by the
    /// tolerance, and so can the vertices that the edge was drawn between.
    pub(crate) fn reach(&self, tolerance: f64) -> f64 {
        Tolerance(tolerance).mutual() + self.slack
    }
}

impl super::Section {
    /// Whether a point of the view is in the cut material.
    pub(crate) fn is_hatched(&self, point: Point2) -> bool {
        self.hatched.iter().filter(|ring| encloses(ring, point)).count() % 2 == 1
    }

    /// The height at which a point of the view is cut, unless it is not.
    pub(crate) fn height_at(&self, point: Point2) -> Option<f64> {
        let step = self.steps.iter().find(|step| encloses(&step.region, point));
        step.map_or(Some(self.height), |step| step.height)
    }
}

impl super::View {
    /// Whether the view would show the part at a point, if it were there.
    pub(crate) fn shows(&self, point: Point2) -> bool {
        self.region.as_ref().is_none_or(|region| encloses(region, point))
    }
}

fn encloses(ring: &[Point2], point: Point2) -> bool {
    let links = ring.iter().zip(ring.iter().cycle().skip(1));
    links.filter(|&(&a, &b)| passes_right_of(a, b, point)).count() % 2 == 1
}

/// The one curve that a row of dashes stands for, given their points in order.
pub(super) fn through_dashes(points: Vec<Point2>) -> Curve2 {
    /// The dashes of a straight line stray from it by less than this share of its length.
    const STRAIGHT: f64 = 2e-3;
    let chord = Curve2::Line { from: points[0], to: points[points.len() - 1] };
    let is_straight =
        points.iter().all(|&point| chord.distance(point) <= STRAIGHT * chord.length());
    if is_straight { chord } else { Curve2::Free { points } }
}
