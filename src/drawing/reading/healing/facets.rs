//! Tells a curve that was saved as short lines from a true polygon, and recovers it.

use super::smoother::{BEZIER_ERROR, FACET_TURN, LEAST_ELLIPSE, Smoother, TELLING_SWEEP};
use crate::drawing::reading::choices::Arcs;
use crate::drawing::reading::curves::fitting::{self, FittedArc};
use crate::drawing::reading::curves::miss;
use crate::geometry::{Curve2, Point2, Vector2};

/// Two lines of a chain that turn by less than this sine are one line that was split.
const NO_TURN: f64 = 1e-5;

/// A line this many times as long as its neighbours in a chain is a true straight line.
const STRAIGHT: f64 = 2.5;

impl Smoother {
    /// `None` if the lines are to stay as they are.
    pub fn of_facets(
        &self,
        pieces: &[Vec<Point2>],
        is_closed: bool,
        evidence: &[(Vector2, Vec<f64>)],
    ) -> Option<Vec<(Curve2, f64)>> {
        let runs = runs_of_facets(bends(pieces, is_closed), is_closed);
        let curves = |run: &Vec<Point2>| {
            let is_polygon = match self.arcs {
                Arcs::Near => false,
                Arcs::Exact => true,
                _ => self.is_polygon(run, evidence),
            };
            (run.len() > 3 && !is_polygon).then(|| self.of_run(run)).flatten()
        };
        let smooth: Vec<_> = runs.iter().map(curves).collect();
        let or_lines =
            |(smooth, run): (Option<Vec<_>>, &Vec<Point2>)| smooth.unwrap_or_else(|| lines(run));
        smooth
            .iter()
            .any(Option::is_some)
            .then(|| smooth.into_iter().zip(&runs).flat_map(or_lines).collect())
    }

    /// The corners of a true polygon are edges, which another view shows in line with them. With
    /// no view to ask, only many gentle turns make a curve.
    fn is_polygon(&self, run: &[Point2], evidence: &[(Vector2, Vec<f64>)]) -> bool {
        if evidence.is_empty() {
            return run.len() < 9 || turns(run).any(|turn| turn > FACET_TURN / 3.0);
        }
        let joints = &run[1..run.len().max(2) - 1];
        let reach = 0.02 * lengths(run).fold(f64::INFINITY, f64::min);
        evidence.iter().any(|(along, places)| {
            let is_shown =
                |at: &&Point2| miss(places, at.coords.dot(along)).abs() <= reach.max(self.exact);
            5 * joints.iter().filter(is_shown).count() > 3 * joints.len()
        })
    }

    fn of_run(&self, run: &[Point2]) -> Option<Vec<(Curve2, f64)>> {
        let whole = self.arc_of_facets(run).or_else(|| {
            let is_sure = |fit: &FittedArc| {
                run.len() > 7 && fit.sweep > LEAST_ELLIPSE && fit.error <= self.exact
            };
            fitting::ellipse(run, run).filter(is_sure)
        });
        whole.map(|fit| vec![(fit.curve, fit.error)]).or_else(|| self.arcs_of_facets(run)).or_else(
            || {
                let slack = 1.5 * sagitta(run) + self.spline_slack();
                (run.len() > 4).then(|| vec![(Curve2::Free { points: run.to_vec() }, slack)])
            },
        )
    }

    fn arc_of_facets(&self, run: &[Point2]) -> Option<FittedArc> {
        let is_on = |fit: &FittedArc| {
            let is_telling = fit.sweep >= TELLING_SWEEP || self.arcs == Arcs::Near;
            fit.error <= self.exact.max(if is_telling { BEZIER_ERROR * fit.radius } else { 0.0 })
        };
        // Where something cuts or hides the arc, its end lies on a chord and not on the circle.
        let trimmed = || {
            let inner = run.get(1..run.len() - 1).filter(|inner| inner.len() > 4)?;
            let error = fitting::circle(inner, inner).filter(|fit| fit.error <= self.exact)?.error;
            let fit =
                fitting::circle(inner, run).filter(|fit| fit.error <= 1.1 * sagitta(inner))?;
            Some(FittedArc { error, ..fit })
        };
        trimmed().or_else(|| fitting::circle(run, run).filter(is_on))
    }

    /// Arcs that run into each other, with at most single lines between them.
    fn arcs_of_facets(&self, run: &[Point2]) -> Option<Vec<(Curve2, f64)>> {
        let (mut curves, mut rest, mut was_line) = (Vec::new(), run, false);
        while rest.len() > 1 {
            let fit = |count: usize| {
                fitting::circle(&rest[..count], &rest[..count])
                    .filter(|fit| fit.error <= self.exact)
            };
            let counts: Vec<usize> = (5..=rest.len()).collect();
            let is_short = |count: usize| turns(&rest[..count]).sum::<f64>() < 0.2;
            let count =
                4 + counts.partition_point(|&count| is_short(count) || fit(count).is_some());
            match (count > 4).then(|| fit(count)).flatten().filter(|fit| fit.sweep > 0.5) {
                Some(fit) => {
                    curves.push((fit.curve, fit.error));
                    (rest, was_line) = (&rest[count - 1..], false);
                }
                None if was_line => return None,
                None => {
                    curves.extend(lines(&rest[..2]));
                    (rest, was_line) = (&rest[1..], true);
                }
            }
        }
        Some(curves)
    }
}

fn lines(points: &[Point2]) -> Vec<(Curve2, f64)> {
    points.windows(2).map(|link| (Curve2::Line { from: link[0], to: link[1] }, 0.0)).collect()
}

fn lengths(points: &[Point2]) -> impl Iterator<Item = f64> {
    points.windows(2).map(|link| (link[1] - link[0]).norm())
}

fn turns(points: &[Point2]) -> impl Iterator<Item = f64> {
    points.windows(3).map(|three| (three[1] - three[0]).angle(&(three[2] - three[1])))
}

/// The farthest that a chord is from a smooth curve through the points.
fn sagitta(points: &[Point2]) -> f64 {
    let longer = lengths(points).zip(lengths(points).skip(1)).map(|(a, b)| a.max(b));
    longer.zip(turns(points)).map(|(length, turn)| length * turn / 8.0).fold(0.0, f64::max)
}

/// The ends of a chain of lines and the joints where it turns. A closed one ends where it starts.
fn bends(pieces: &[Vec<Point2>], is_closed: bool) -> Vec<Point2> {
    let is_straight = |a: &Vec<Point2>, b: &Vec<Point2>| {
        (a[1] - a[0]).normalize().perp(&(b[1] - b[0]).normalize()).abs() < NO_TURN
    };
    let mut points: Vec<Point2> = pieces.chunk_by(is_straight).map(|line| line[0][0]).collect();
    let last = &pieces[pieces.len() - 1];
    if is_closed && is_straight(last, &pieces[0]) && points.len() > 1 {
        points.remove(0);
    }
    points.push(if is_closed { points[0] } else { last[1] });
    points
}

/// Cuts a chain before and after each true straight line.
fn runs_of_facets(mut points: Vec<Point2>, is_closed: bool) -> Vec<Vec<Point2>> {
    if is_closed {
        // Starts where the facets change most in length, which is where one curve meets another.
        let all: Vec<f64> = lengths(&points).collect();
        let change = |at: usize| (all[at] / all[(at + all.len() - 1) % all.len()]).ln().abs();
        let start = (0..all.len()).max_by(|&a, &b| change(a).total_cmp(&change(b))).unwrap_or(0);
        points.pop();
        points.rotate_left(start);
        points.push(points[0]);
    }
    let all: Vec<f64> = lengths(&points).collect();
    // The first and last facets may be cut short, so they are no measure for their neighbours.
    let inner = |at: usize| all.get(at).copied().filter(|_| at > 0 && at + 1 < all.len());
    let is_long = |at: usize| {
        [inner(at.wrapping_sub(1)), inner(at + 1)]
            .into_iter()
            .flatten()
            .any(|next| all[at] > STRAIGHT * next)
    };
    let links: Vec<usize> = (0..all.len()).collect();
    let runs = links.chunk_by(|&a, &b| !is_long(a) && !is_long(b));
    runs.map(|run| points[run[0]..=run[run.len() - 1] + 1].to_vec()).collect()
}
