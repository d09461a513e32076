//! Traces where two surfaces meet by turning a meridian of one through the other.
//!
//! Between the angles at which the number of crossings changes, the n-th crossing along the
//! meridian runs along one branch. That order is what keeps close branches apart.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{
    Bounds3, Curve3, Point3, Profile, Surface, Tolerance, Turned, fractions, heading, lerp,
};

/// Angles tried in each quarter turn. Loops that are smaller lie across a quarter's end when the
/// axes are at right angles, and the ends are always tried.
const TRIES: usize = 16;

/// A link is halved while its middle is further than this share of its length from the branch.
const STRAY: f64 = 0.01;

/// A link that is less than this share of its branch is not halved again.
const SHORTEST_LINK: f64 = 2e-3;

pub(super) fn trace(
    turned: &Turned,
    other: &Surface,
    bounds: &Bounds3,
    tolerance: f64,
) -> Vec<Curve3> {
    let (turned, other) = match other {
        Surface::Turned(second) if girth(second) < girth(turned) => {
            (second, Surface::Turned(*turned))
        }
        _ => (turned, *other),
    };
    let tracer = Tracer { turned, other, bounds, tolerance };
    let mut branches = Vec::new();
    for quarter in 0..4 {
        let start = f64::from(quarter) * FRAC_PI_2;
        for range in tracer.turning_angles(start, start + FRAC_PI_2).windows(2) {
            branches.extend(tracer.branches(range[0], range[1]));
        }
    }
    branches
}

/// The thinner surface is swept, since a loop takes up more of its turn.
fn girth(turned: &Turned) -> f64 {
    match turned.profile {
        Profile::Straight { radius, slope: 0.0 } => radius,
        Profile::Straight { .. } => f64::MAX,
        Profile::Round { .. } => f64::INFINITY,
    }
}

struct Tracer<'a> {
    turned: &'a Turned,
    other: Surface,
    bounds: &'a Bounds3,
    tolerance: f64,
}

impl Tracer<'_> {
    /// With no tolerance, two crossings stay two until they truly merge.
    fn crossings(&self, angle: f64, tolerance: f64) -> Vec<Point3> {
        let Some(meridian) = self.turned.meridian(heading(angle), self.bounds) else {
            return Vec::new();
        };
        let mut places = self.other.pierced_by(&meridian, tolerance).unwrap_or_default();
        if let Profile::Round { center, radius } = self.turned.profile
            && center.x >= radius
            && places.last() == Some(&1.0)
        {
            places.pop();
        }
        places.into_iter().map(|t| meridian.at(t)).collect()
    }

    fn count(&self, angle: f64) -> usize {
        self.crossings(angle, 0.0).len()
    }

    /// Both ends of a quarter, and the angles between at which branches begin or end.
    fn turning_angles(&self, from: f64, to: f64) -> Vec<f64> {
        let tries = fractions(TRIES)
            .map(|t| lerp(from, to, t.clamp(Tolerance::ANGLE, 1.0 - Tolerance::ANGLE)));
        let tries: Vec<(f64, usize)> = tries.map(|angle| (angle, self.count(angle))).collect();
        let mut angles = vec![from];
        for pair in tries.windows(2) {
            self.find_changes(pair[0], pair[1], &mut angles);
        }
        // Surfaces that touch at a quarter's end miss or overlap by rounding, and turn just there.
        let is_rounding = |angle: f64, end: f64| {
            let touching = |at| self.crossings(at, self.tolerance).len();
            let between = f64::midpoint(angle, end);
            (angle - end).abs() < 0.05
                && touching(between) == touching(end)
                && touching(between) != self.count(between)
        };
        angles.retain(|&angle| {
            angle == from || !(is_rounding(angle, from) || is_rounding(angle, to))
        });
        angles.push(to);
        angles
    }

    fn find_changes(&self, low: (f64, usize), high: (f64, usize), angles: &mut Vec<f64>) {
        let middle = f64::midpoint(low.0, high.0);
        // Surfaces that graze along a curve flicker for ever, and have no branches to find.
        if low.1 == high.1 || angles.len() > TRIES {
            return;
        }
        if high.0 - low.0 < Tolerance::CONVERGED {
            if angles.last().is_none_or(|last| middle - last > Tolerance::ROUNDING) {
                angles.push(middle);
            }
            return;
        }
        let middle = (middle, self.count(middle));
        self.find_changes(low, middle, angles);
        self.find_changes(middle, high, angles);
    }

    fn branches(&self, from: f64, to: f64) -> Vec<Curve3> {
        let count = self.count(lerp(from, to, 0.47));
        let traced =
            (0..count).filter_map(|rank| Branch { tracer: self, from, to, count, rank }.points());
        let long = traced.filter(|points| {
            Bounds3::of(points.iter().copied()).size().norm() > Tolerance(self.tolerance).mutual()
        });
        long.map(|points| Curve3::traced([Surface::Turned(*self.turned), self.other], points))
            .collect()
    }
}

/// The `rank`-th of `count` crossings between two angles.
struct Branch<'a> {
    tracer: &'a Tracer<'a>,
    from: f64,
    to: f64,
    count: usize,
    rank: usize,
}

impl Branch<'_> {
    /// A branch leaves a turning point as the root of the angle, which this easing undoes.
    fn at(&self, t: f64) -> Option<(f64, Point3)> {
        let angle = lerp(self.from, self.to, (1.0 - (PI * t).cos()) / 2.0);
        let crossings = self.tracer.crossings(angle, 0.0);
        (crossings.len() == self.count).then(|| (t, crossings[self.rank]))
    }

    /// At an end two crossings may have merged, so it is found as the one nearest to its neighbour.
    fn end(&self, t: f64, inside: [f64; 2]) -> Option<(f64, Point3)> {
        let (_, near) = inside.into_iter().find_map(|t| self.at(t))?;
        let crossings = self.tracer.crossings(lerp(self.from, self.to, t), self.tracer.tolerance);
        let nearest =
            crossings.into_iter().min_by(|a, b| (a - near).norm().total_cmp(&(b - near).norm()));
        Some((t, nearest.unwrap_or(near)))
    }

    fn points(&self) -> Option<Vec<Point3>> {
        let (first, last) = (self.end(0.0, [0.02, 0.15])?, self.end(1.0, [0.98, 0.85])?);
        let inner = fractions(8).filter(|&t| 0.0 < t && t < 1.0).filter_map(|t| self.at(t));
        let mut points = vec![first.1];
        let mut previous = first;
        for next in inner.chain([last]) {
            self.fill(previous, next, &mut points);
            previous = next;
        }
        Some(points)
    }

    /// Adds the points after `from`, up to and including `to`.
    fn fill(&self, from: (f64, Point3), to: (f64, Point3), points: &mut Vec<Point3>) {
        let link = Curve3::Line { from: from.1, to: to.1 };
        let middle =
            (to.0 - from.0 > SHORTEST_LINK).then(|| self.at(f64::midpoint(from.0, to.0))).flatten();
        match middle.filter(|middle| link.distance(middle.1) > STRAY * (to.1 - from.1).norm()) {
            Some(middle) => {
                self.fill(from, middle, points);
                self.fill(middle, to, points);
            }
            None => points.push(to.1),
        }
    }
}
