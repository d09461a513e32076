//! Splines and Bézier curves, as close points.

use nalgebra::Vector3;

use crate::geometry::{Bounds2, Curve2, Point2, Vector2, fractions, lerp};

/// How far a chord may lie from its spline, as a share of the spline's size.
const CHORD_ERROR: f64 = 2e-5;
const MAX_STEPS_A_SPAN: usize = 128;
/// AutoCAD's own limit.
const MAX_DEGREE: usize = 25;

/// A rational B-spline.
pub(super) struct Spline {
    degree: usize,
    knots: Vec<f64>,
    /// In homogeneous coordinates.
    controls: Vec<Vector3<f64>>,
}

impl Spline {
    /// `None` unless the counts agree, the knots rise and the weights are positive.
    pub fn new(degree: usize, knots: Vec<f64>, points: &[Point2], weights: &[f64]) -> Option<Self> {
        let weight = |index: usize| weights.get(index).copied().unwrap_or(1.0);
        let controls = points.iter().enumerate().map(|(i, p)| p.to_homogeneous() * weight(i));
        let is_sound = (1..=MAX_DEGREE).contains(&degree)
            && points.len() > degree
            && knots.len() == points.len() + degree + 1
            && knots.is_sorted()
            && weights.iter().all(|&weight| weight > 0.0);
        is_sound.then(|| Self { degree, knots, controls: controls.collect() })
    }

    pub fn bezier(points: &[Point2]) -> Self {
        let knots = [0.0, 1.0].into_iter().flat_map(|knot| vec![knot; points.len()]).collect();
        let controls = points.iter().map(|point| point.to_homogeneous()).collect();
        Self { degree: points.len() - 1, knots, controls }
    }

    /// The cubic through the points, spaced by chord length, as one Bézier curve a link. It is
    /// periodic if it ends where it starts, and otherwise natural.
    pub fn through(points: &[Point2]) -> Vec<Self> {
        let mut points = points.to_vec();
        points.dedup();
        let links: Vec<Vector2> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let is_closed = points.len() > 3 && points.first() == points.last();
        let tangents = if is_closed { periodic_tangents(&links) } else { natural_tangents(&links) };
        let bezier = |(index, link): (usize, &Vector2)| {
            let handle = |at: usize| tangents[at] * link.norm() / 3.0;
            let (from, to) = (points[index], points[index + 1]);
            Self::bezier(&[from, from + handle(index), to - handle(index + 1), to])
        };
        links.iter().enumerate().map(bezier).collect()
    }

    /// One curve for each stretch between the knots at which the spline may have a corner.
    pub fn curves(&self) -> impl Iterator<Item = Curve2> {
        let hull = self.controls.iter().map(|control| Point2::from(control.xy() / control.z));
        let error = CHORD_ERROR * Bounds2::of(hull).size().max();
        let spans = self.degree..self.controls.len();
        let mut spans = spans.filter(|&span| self.knots[span] < self.knots[span + 1]);
        std::iter::from_fn(move || {
            let mut points = Vec::new();
            for span in spans.by_ref() {
                let steps = fractions(self.steps(span, error)).skip(points.len().min(1));
                points.extend(steps.map(|t| self.at(span, t)));
                if self.knots[span + 1] == self.knots[span + self.degree] {
                    break;
                }
            }
            (!points.is_empty()).then(|| straight_or_free(points, error))
        })
    }

    /// A chord's error falls with the square of its length.
    fn steps(&self, span: usize, error: f64) -> usize {
        let points: Vec<Point2> = fractions(4).map(|t| self.at(span, t)).collect();
        let sags = points.windows(3).map(|p| (nalgebra::center(&p[0], &p[2]) - p[1]).norm());
        let steps = 2.0 * (sags.fold(0.0, f64::max) / error).sqrt();
        (steps.ceil() as usize).clamp(2, MAX_STEPS_A_SPAN).next_multiple_of(2)
    }

    /// De Boor's algorithm, a fraction `t` of the way through a span.
    fn at(&self, span: usize, t: f64) -> Point2 {
        let knot = lerp(self.knots[span], self.knots[span + 1], t);
        let first = span - self.degree;
        let mut row = self.controls[first..=span].to_vec();
        for round in 1..=self.degree {
            for index in (round..=self.degree).rev() {
                let (low, high) = (self.knots[first + index], self.knots[span + 1 + index - round]);
                row[index] = row[index - 1].lerp(&row[index], (knot - low) / (high - low));
            }
        }
        (row[self.degree].xy() / row[self.degree].z).into()
    }
}

fn straight_or_free(points: Vec<Point2>, error: f64) -> Curve2 {
    let chord = Curve2::Line { from: points[0], to: points[points.len() - 1] };
    let is_straight = points.iter().all(|&point| chord.distance(point) <= error);
    if is_straight { chord } else { Curve2::Free { points } }
}

/// The pull of an end fades fourfold at each point, so a long run-up on both sides hides it.
fn periodic_tangents(links: &[Vector2]) -> Vec<Vector2> {
    const RUN_UP: usize = 32;
    let round = links.iter().cycle().skip(links.len() - RUN_UP % links.len());
    let unrolled: Vec<Vector2> = round.take(links.len() + 2 * RUN_UP).copied().collect();
    natural_tangents(&unrolled)[RUN_UP..=RUN_UP + links.len()].to_vec()
}

/// Solves the tridiagonal system that makes curvature continuous, and zero at both ends.
fn natural_tangents(links: &[Vector2]) -> Vec<Vector2> {
    let terms = |link: Option<&Vector2>| {
        link.map_or((0.0, Vector2::zeros()), |l| (1.0 / l.norm(), l * 3.0 / l.norm_squared()))
    };
    let mut rows: Vec<(f64, Vector2)> = Vec::new();
    for index in 0..=links.len() {
        let (before, pull_before) = terms(index.checked_sub(1).and_then(|at| links.get(at)));
        let (after, pull_after) = terms(links.get(index));
        let (upper, known) = rows.last().copied().unwrap_or_default();
        let pivot = 2.0 * (before + after) - before * upper;
        rows.push((after / pivot, (pull_before + pull_after - known * before) / pivot));
    }
    for index in (0..links.len()).rev() {
        rows[index].1 = rows[index].1 - rows[index + 1].1 * rows[index].0;
    }
    rows.into_iter().map(|(_, tangent)| tangent).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::heading;

    #[test]
    fn a_rational_quadratic_is_a_quarter_circle() {
        let points = [Point2::new(5.0, 0.0), Point2::new(5.0, 5.0), Point2::new(0.0, 5.0)];
        let knots = vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0];
        let spline = Spline::new(2, knots, &points, &[1.0, 0.5f64.sqrt(), 1.0]).unwrap();
        let points: Vec<Point2> = spline.curves().flat_map(|curve| curve.polyline(1.0)).collect();
        assert!(points.len() > 20);
        assert!(points.iter().all(|point| (point.coords.norm() - 5.0).abs() < 1e-12));
    }

    #[test]
    fn a_spline_through_points_of_a_circle_stays_near_it() {
        let points: Vec<Point2> = fractions(12).map(|t| heading(3.0 * t).into()).collect();
        let middle = Spline::through(&points)[6].at(3, 0.5);
        assert!((middle.coords.norm() - 1.0).abs() < 1e-4);
    }
}
