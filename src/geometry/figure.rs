//! Closed plane figures of lines and arcs, and where a line passes through them.

use std::f64::consts::{FRAC_PI_2, TAU};

use smallvec::SmallVec;

use super::{Bounds2, Curve2, Point2, Tolerance, Vector2, angle_of, fractions};

/// Places along an arc are shares of its sweep, so even one whose ends coincide must have some.
const LEAST_SWEEP: f64 = 1e-12;

/// The points that an odd number of closed chains of segments enclose.
#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub segments: Vec<Segment>,
    pub bounds: Bounds2,
}

/// A line, or an arc of less than a whole turn. Neighbours share their very end points, which
/// keeps the count of crossings even where an arc only comes within the tolerance of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub from: Point2,
    pub to: Point2,
    pub bend: Option<Bend>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bend {
    pub center: Point2,
    pub radius: f64,
    pub is_left: bool,
}

/// Distances along a line, ascending, each with the index of the segment that is crossed there.
pub(crate) type Crossings = SmallVec<[(f64, usize); 8]>;

impl Figure {
    pub fn new(segments: Vec<Segment>) -> Self {
        let bounds = Bounds2::around(segments.iter().map(|segment| segment.curve().bounds()));
        Self { segments, bounds }
    }

    pub fn polygon(corners: &[Point2]) -> Self {
        Self::closing(Vec::new(), corners)
    }

    pub fn rectangle(Bounds2 { min, max }: Bounds2) -> Self {
        Self::polygon(&[min, Point2::new(max.x, min.y), max, Point2::new(min.x, max.y)])
    }

    pub fn disc(center: Point2, radius: f64) -> Self {
        let mut quarters = Segment::along(&Curve2::circle(center, radius), 0.0);
        quarters[3].to = quarters[0].from;
        Self::new(quarters)
    }

    /// A chain, closed by lines from its end through some corners to its start.
    pub fn closing(mut chain: Vec<Segment>, corners: &[Point2]) -> Self {
        let start = chain.first().map_or(corners[0], |first| first.from);
        let mut at = chain.last().map_or(start, |last| last.to);
        for &next in corners.iter().chain([&start]) {
            chain.extend((next != at).then(|| Segment::line(at, next)));
            at = next;
        }
        Self::new(chain)
    }

    #[must_use]
    pub fn moved(&self, shift: Vector2) -> Self {
        Self::new(self.segments.iter().map(|it| it.mapped(|point| point + shift)).collect())
    }

    /// The outer one first.
    pub fn loops(&self) -> impl Iterator<Item = &[Segment]> {
        self.segments.chunk_by(|a, b| a.to == b.from)
    }

    pub fn perimeter(&self) -> f64 {
        self.segments.iter().map(|segment| segment.curve().length()).sum()
    }

    /// The centre and radius, if this is a disc.
    pub fn as_disc(&self, tolerance: f64) -> Option<(Point2, f64)> {
        let first = self.segments.first()?.bend?;
        let is_alike =
            |segment: &Segment| segment.bend.is_some_and(|it| it.is_on(&first, tolerance));
        self.segments.iter().all(is_alike).then_some((first.center, first.radius))
    }

    pub fn contains(&self, point: Point2) -> bool {
        self.bounds.contains(point) && {
            let crossings = self.crossings(point, Vector2::new(0.6, 0.8));
            crossings.iter().filter(|&&(distance, _)| distance > 0.0).count() % 2 == 1
        }
    }

    /// Where an endless line with a unit direction enters and leaves.
    pub fn crossings(&self, origin: Point2, way: Vector2) -> Crossings {
        let mut found = Crossings::new();
        for (index, segment) in self.segments.iter().enumerate() {
            let (from, to) = (segment.from - origin, segment.to - origin);
            let (before, after) = (way.perp(&from), way.perp(&to));
            let changes_sides = (before > 0.0) != (after > 0.0);
            let Some(bend) = &segment.bend else {
                if changes_sides {
                    found.push((from.lerp(&to, before / (before - after)).dot(&way), index));
                }
                continue;
            };
            let center = bend.center - origin;
            let squared = bend.radius.powi(2) - way.perp(&center).powi(2);
            if squared <= 0.0 && !changes_sides {
                continue;
            }
            let (middle, half) = (center.dot(&way), squared.max(0.0).sqrt());
            let sense = if bend.is_left { -1.0 } else { 1.0 };
            let bulge = |distance: f64| sense * (to - from).perp(&(way * distance - from));
            let (near, far) = (middle - half, middle + half);
            if changes_sides {
                found.push((if bulge(near) > bulge(far) { near } else { far }, index));
            } else if bulge(middle) > 0.0 {
                found.extend([(near, index), (far, index)]);
            }
        }
        found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        found
    }

    /// The middle of the widest of a few level chords, and the lesser of its width and the
    /// figure's height there.
    pub fn widest_spot(&self) -> Option<(Point2, f64)> {
        let spots = [0.47, 0.23, 0.79, 0.06, 0.95].into_iter().flat_map(|share| {
            let origin = self.bounds.min.lerp(&self.bounds.max, share);
            let crossings = self.crossings(origin, Vector2::x());
            let middles = crossings.chunks_exact(2).map(|pair| (pair[0].0 + pair[1].0) / 2.0);
            middles.map(|middle| origin + Vector2::x() * middle).collect::<Vec<_>>()
        });
        let room = |spot: Point2| {
            let gaps = self.segments.iter().map(|segment| segment.curve().distance(spot));
            (spot, 2.0 * gaps.fold(f64::INFINITY, f64::min))
        };
        spots.map(room).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

impl Bend {
    pub fn is_on(&self, other: &Self, tolerance: f64) -> bool {
        (self.center - other.center).norm() + (self.radius - other.radius).abs() <= tolerance
    }
}

impl Segment {
    pub fn line(from: Point2, to: Point2) -> Self {
        Self { from, to, bend: None }
    }

    /// A curve as segments. An arc is cut where it runs level or upright, and any other bent
    /// curve is followed by arcs to within the tolerance.
    pub fn along(curve: &Curve2, tolerance: f64) -> Vec<Self> {
        match *curve {
            Curve2::Line { from, to } => vec![Self::line(from, to)],
            Curve2::Arc { center, radius, start, sweep } => {
                let margin = (tolerance / radius).max(Tolerance::ROUNDING);
                let quarters =
                    (-4..12).map(|quarter| f64::from(quarter) * FRAC_PI_2 - start.rem_euclid(TAU));
                let inner = quarters.filter(|&turn| margin < turn && turn < sweep - margin);
                let places = [0.0].into_iter().chain(inner.map(|turn| turn / sweep)).chain([1.0]);
                let points: Vec<Point2> = places.map(|t| curve.at(t)).collect();
                let bend = Some(Bend { center, radius, is_left: true });
                points.windows(2).map(|pair| Self { from: pair[0], to: pair[1], bend }).collect()
            }
            _ => {
                let mut segments = Vec::new();
                follow(&curve.polyline(0.05), tolerance, &mut segments);
                segments
            }
        }
    }

    pub fn curve(&self) -> Curve2 {
        let Some(Bend { center, radius, is_left }) = self.bend else {
            return Curve2::Line { from: self.from, to: self.to };
        };
        let ends = if is_left { [self.from, self.to] } else { [self.to, self.from] };
        let [start, end] = ends.map(|end| angle_of(end - center));
        Curve2::Arc { center, radius, start, sweep: (end - start).rem_euclid(TAU).max(LEAST_SWEEP) }
    }

    #[must_use]
    pub fn reversed(self) -> Self {
        let bend = self.bend.map(|bend| Bend { is_left: !bend.is_left, ..bend });
        Self { from: self.to, to: self.from, bend }
    }

    /// Its line or circle, carried on past its end.
    #[must_use]
    pub fn beyond(self, length: f64) -> Self {
        let to = match self.bend {
            None => self.to + self.tangent(self.to) * length,
            Some(Bend { center, radius, is_left }) => {
                let turn = (length / radius).min(FRAC_PI_2) * if is_left { 1.0 } else { -1.0 };
                center + nalgebra::Rotation2::new(turn) * (self.to - center)
            }
        };
        Self { from: self.to, to, ..self }
    }

    /// The image under a map that keeps lengths, mirrored or not.
    #[must_use]
    pub fn mapped(&self, map: impl Fn(Point2) -> Point2) -> Self {
        let [origin, x, y] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|point| map(point.into()));
        let is_mirrored = (x - origin).perp(&(y - origin)) < 0.0;
        let bend = self.bend.map(|Bend { center, radius, is_left }| Bend {
            center: map(center),
            radius,
            is_left: is_left != is_mirrored,
        });
        Self { from: map(self.from), to: map(self.to), bend }
    }

    /// The unit direction of travel at one of its points.
    pub fn tangent(&self, point: Point2) -> Vector2 {
        let way = match self.bend {
            None => self.to - self.from,
            Some(Bend { center, is_left, .. }) => {
                left_of(point - center) * if is_left { 1.0 } else { -1.0 }
            }
        };
        way.try_normalize(0.0).unwrap_or_else(Vector2::x)
    }

    /// Its points from the start, without the end, at most `step` radians apart.
    pub fn polyline(&self, step: f64) -> Vec<Point2> {
        let curve = self.curve();
        let steps = curve.steps(step);
        let is_backwards = self.bend.is_some_and(|bend| !bend.is_left);
        let inner = fractions(steps).skip(1).take(steps - 1);
        let inner = inner.map(|t| curve.at(if is_backwards { 1.0 - t } else { t }));
        [self.from].into_iter().chain(inner).collect()
    }

    /// The arc through three points, unless they are in line.
    fn through(from: Point2, middle: Point2, to: Point2) -> Option<Self> {
        let (a, b) = (middle - from, to - from);
        let turn = a.perp(&b);
        let center =
            from + (left_of(a) * b.norm_squared() - left_of(b) * a.norm_squared()) / (2.0 * turn);
        let bend = Bend { center, radius: (center - from).norm(), is_left: turn > 0.0 };
        let is_shallow = a.dot(&(to - middle)) > 0.5 * a.norm() * (to - middle).norm();
        (bend.radius.is_finite() && is_shallow).then_some(Self { from, to, bend: Some(bend) })
    }
}

/// A vector turned a quarter counter-clockwise.
pub(crate) fn left_of(way: Vector2) -> Vector2 {
    Vector2::new(-way.y, way.x)
}

/// Halves a row of points until one line or arc passes all those of each part.
fn follow(points: &[Point2], tolerance: f64, segments: &mut Vec<Segment>) {
    let (middle, last) = (points.len() / 2, points.len() - 1);
    let tries = [
        Some(Segment::line(points[0], points[last])),
        Segment::through(points[0], points[middle], points[last]),
    ];
    let passes_all = |segment: &Segment| {
        let curve = segment.curve();
        last == 1 || points.iter().all(|&point| curve.distance(point) <= tolerance)
    };
    match tries.into_iter().flatten().find(passes_all) {
        Some(segment) => segments.extend((segment.from != segment.to).then_some(segment)),
        None => {
            follow(&points[..=middle], tolerance, segments);
            follow(&points[middle..], tolerance, segments);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::heading;

    #[test]
    fn every_line_leaves_a_ring_as_often_as_it_enters_and_where_the_circles_are() {
        let center = Point2::new(3.0, -2.0);
        let circles = [5.0, 2.0].map(|radius| Figure::disc(center, radius).segments);
        let ring = Figure::new(circles.concat());
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            // Whole numbers and eighths of a turn make lines run through the ends of the arcs.
            let origin = Point2::from([0; 2].map(|_| f64::from(random.i32(-8..=8))));
            let way = heading(f64::from(random.i32(0..8)) * TAU / 8.0);
            let crossings = ring.crossings(origin, way);
            assert_eq!(crossings.len() % 2, 0);
            for (distance, _) in crossings {
                let radius = (origin + way * distance - center).norm();
                assert!((radius - 5.0).abs().min((radius - 2.0).abs()) < 1e-6, "{radius}");
            }
        }
        assert!(ring.contains(center + Vector2::x() * 3.0) && !ring.contains(center));
    }

    #[test]
    fn an_ellipse_is_followed_by_a_few_arcs() {
        let (major, minor) = (Vector2::x() * 20.0, Vector2::y() * 10.0);
        let ellipse =
            Curve2::Ellipse { center: Point2::origin(), major, minor, start: 0.0, sweep: TAU };
        let arcs = Segment::along(&ellipse, 0.01);
        assert!(arcs.len() < 40, "{}", arcs.len());
        assert!(arcs.iter().all(|arc| ellipse.distance(arc.curve().at(0.3)) < 0.02));
    }
}
