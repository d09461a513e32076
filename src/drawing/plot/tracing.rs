//! From a path to the lines, arcs and ellipses that were plotted as it.

use super::ink::{Path, Piece};
use crate::drawing::reading::curves::fitting::{self, FittedArc};
use crate::drawing::reading::curves::median;
use crate::geometry::{Bounds2, Curve2, Point2};

/// Links that turn by more than this at a joint make a corner: those of a 13-gon do.
const CORNER: f64 = 0.47;
/// A link this many times as long as the two beside it is a straight line, and no chord.
const STRAIGHT: f64 = 2.5;
/// A cubic Bézier curve strays this many radii from a third of a circle.
const BEZIER_ERROR: f64 = 1.6e-3;
/// Over less than this angle, a piece of any smooth curve passes for an arc.
const TELLING_SWEEP: f64 = 0.5;

/// Of one arc in a row of several.
const MOST_CHORDS: usize = 720;

/// A curve, and the plotted points that it was fitted to.
pub(super) type Traced = (Curve2, Vec<Point2>);

/// Fits curves to points that were rounded to a grid.
#[derive(Clone, Copy)]
pub(super) struct Tracer {
    pub grid: f64,
    /// The path is made of dashes, so some links span gaps and their lengths tell nothing.
    pub is_dashed: bool,
}

/// Some programs lift the pen after every chord of a curve. Joins such links up again.
pub(super) fn rejoined(paths: Vec<Path>) -> Vec<Path> {
    let mut joined: Vec<Path> = Vec::new();
    let mut was_link = false;
    for path in paths {
        let link = match &path.pieces[..] {
            [Piece::Lines(points)] => <[Point2; 2]>::try_from(&points[..]).ok(),
            _ => None,
        };
        let last = joined.last_mut().filter(|last| was_link && last.nib == path.nib);
        was_link = link.is_some();
        if let (Some([from, to]), Some([Piece::Lines(points)])) =
            (link, last.map(|last| &mut last.pieces[..]))
            && let [.., before, end] = points[..]
            && (from - end).norm() < 1e-3
            && (to - from).angle(&(end - before)) < 2.0 * CORNER
        {
            points.push(to);
        } else {
            joined.push(path);
        }
    }
    joined
}

impl Tracer {
    pub fn trace(self, path: &Path) -> Vec<Traced> {
        let is_bezier = |piece: &Piece| matches!(piece, Piece::Bezier(_));
        let stretches =
            path.pieces.chunk_by(|a, b| is_bezier(a) && is_bezier(b) && self.runs_on(a, b));
        let traced = stretches.flat_map(|pieces| match pieces {
            [Piece::Lines(points)] => self.of_points(points),
            _ => self.of_beziers(pieces),
        });
        // A path of curves is closed with a line as long as its rounding.
        traced.filter(|(curve, _)| path.pieces.len() == 1 || curve.length() > self.grid).collect()
    }

    pub fn of_points(self, points: &[Point2]) -> Vec<Traced> {
        if let Some(line) = self.line(points) {
            return vec![line];
        }
        let mut all: Vec<Traced> = Vec::new();
        for next in self.runs(points).into_iter().flat_map(|run| self.of_run(run)) {
            let is_line = |traced: &&Traced| matches!(traced.0, Curve2::Line { .. });
            let both = all.last().filter(is_line).zip(Some(&next).filter(is_line));
            let ends = both.map(|(last, next)| [last.1[0], next.1[0], next.1[next.1.len() - 1]]);
            let longer = ends.and_then(|ends| self.line(&ends));
            all.truncate(all.len() - usize::from(longer.is_some()));
            all.push(longer.unwrap_or(next));
        }
        all
    }

    /// Cuts at corners, and before and after each straight line.
    fn runs(self, points: &[Point2]) -> Vec<&[Point2]> {
        let links: Vec<_> = points.windows(2).map(|link| link[1] - link[0]).collect();
        let is_straight = |at: usize| {
            let sides = [links.get(at.wrapping_sub(2)..at), links.get(at + 1..at + 3)];
            let mut chords =
                sides.into_iter().flatten().map(|two| two[0].norm().max(two[1].norm()));
            !self.is_dashed && chords.any(|chord| links[at].norm() > STRAIGHT * (chord + self.grid))
        };
        let is_smooth = |&before: &usize, &after: &usize| {
            let (a, b) = (links[before], links[after]);
            let shake = 1.5 * self.grid * (a.norm().recip() + b.norm().recip());
            let limit = CORNER * if self.is_dashed { 1.6 } else { 1.0 };
            a.angle(&b) <= limit + shake && !is_straight(before) && !is_straight(after)
        };
        let places: Vec<usize> = (0..links.len()).collect();
        places.chunk_by(is_smooth).map(|run| &points[run[0]..=run[run.len() - 1] + 1]).collect()
    }

    fn of_run(self, run: &[Point2]) -> Vec<Traced> {
        let whole = self.line(run).or_else(|| Some((self.arc(run)?.curve, run.to_vec())));
        let whole = whole.or_else(|| self.ellipse(run, self.grid));
        whole.map(|one| vec![one]).or_else(|| self.arcs(run)).unwrap_or_else(|| match run.len() {
            ..5 => run.windows(2).filter_map(|link| self.line(link)).collect(),
            _ => vec![(Curve2::Free { points: run.to_vec() }, Vec::new())],
        })
    }

    /// Between the farthest points, since a circle that is seen edge on runs back over itself.
    fn line(self, points: &[Point2]) -> Option<Traced> {
        let axis = Bounds2::of(points.iter().copied()).size().imax();
        let order = |a: &&Point2, b: &&Point2| a[axis].total_cmp(&b[axis]);
        let (low, high) = (*points.iter().min_by(order)?, *points.iter().max_by(order)?);
        let is_rising = points[0][axis] <= points[points.len() - 1][axis];
        let (from, to) = if is_rising { (low, high) } else { (high, low) };
        let line = Curve2::Line { from, to };
        // Rounding leaves a level line level, and shakes a slanted one by up to a step.
        let is_on = |&point: &Point2| line.distance(point) <= 1.1 * self.grid;
        points.iter().all(is_on).then(|| (line, vec![from, to]))
    }

    /// The corners of a polygon lie on a circle too, but a plotter's chords are short or even.
    fn arc(self, points: &[Point2]) -> Option<FittedArc> {
        let fit = fitting::circle(points, points).filter(|fit| fit.error <= self.grid)?;
        let chords = || points.windows(2).map(|link| (link[1] - link[0]).norm());
        let longest = chords().fold(0.0, f64::max);
        let is_close = longest * longest / (8.0 * fit.radius) <= 2.0 * self.grid;
        let is_even = longest <= 1.2 * median(chords())? + 2.0 * self.grid;
        let is_arc = match points.len() {
            ..=3 => is_close && longest <= chords().fold(f64::INFINITY, f64::min) + 2.0 * self.grid,
            _ => is_close || is_even || self.is_dashed,
        };
        is_arc.then_some(fit)
    }

    fn ellipse(self, points: &[Point2], error: f64) -> Option<Traced> {
        let fit = (points.len() > 7).then(|| fitting::ellipse(points, points))??;
        (fit.error <= error && fit.sweep > 1.2).then(|| (fit.curve, Vec::new()))
    }

    /// Arcs that run into each other, with at most single lines between them.
    fn arcs(self, run: &[Point2]) -> Option<Vec<Traced>> {
        let (mut all, mut rest, mut was_line) = (Vec::new(), run, false);
        while rest.len() > 1 {
            let counts: Vec<usize> = (4..=rest.len().min(MOST_CHORDS)).collect();
            let fits = |&count: &usize| {
                self.line(&rest[..count]).is_some() || self.arc(&rest[..count]).is_some()
            };
            let points = &rest[..rest.len().min(3 + counts.partition_point(fits))];
            let arc = (points.len() > 4).then(|| self.arc(points)).flatten();
            match arc.filter(|fit| fit.sweep > TELLING_SWEEP) {
                Some(fit) => {
                    all.push((fit.curve, points.to_vec()));
                    (rest, was_line) = (&rest[points.len() - 1..], false);
                }
                None if was_line => return None,
                None => {
                    all.extend(self.line(&rest[..2]));
                    (rest, was_line) = (&rest[1..], true);
                }
            }
        }
        Some(all)
    }

    fn runs_on(self, before: &Piece, after: &Piece) -> bool {
        let (before, after) = (before.points(), after.points());
        let last = before[before.len() - 1] - before[before.len() - 2];
        last.angle(&(after[1] - after[0])) <= CORNER
    }

    fn of_beziers(self, pieces: &[Piece]) -> Vec<Traced> {
        let each: Vec<Vec<Point2>> = pieces.iter().map(Piece::points).collect();
        let mut points = each.concat();
        points.dedup_by(|a, b| (*a - *b).norm() < 1e-9);
        let size = Bounds2::of(points.iter().copied()).size().max();
        let whole = self.line(&points).or_else(|| self.arc_of_beziers(&each));
        let whole = whole.or_else(|| self.ellipse(&points, self.grid + BEZIER_ERROR * size / 4.0));
        let arcs = || {
            let (mut all, mut rest) = (Vec::new(), &each[..]);
            while !rest.is_empty() {
                let arcs = (1..=rest.len().min(8))
                    .map_while(|count| Some((count, self.arc_of_beziers(&rest[..count])?)));
                let (count, arc) = arcs.last()?;
                all.push(arc);
                rest = &rest[count..];
            }
            // Many short arcs in a row are a spline.
            let is_telling = |(curve, _): &Traced| {
                curve.as_conic().is_some_and(|(.., [_, sweep])| sweep > TELLING_SWEEP)
            };
            (all.len() < 3 || all.iter().all(is_telling)).then_some(all)
        };
        let free = || vec![(Curve2::Free { points: points.clone() }, Vec::new())];
        whole.map(|one| vec![one]).or_else(arcs).unwrap_or_else(free)
    }

    /// The ends and the middle of a Bézier curve lie on the very arc that it stands for.
    fn arc_of_beziers(self, each: &[Vec<Point2>]) -> Option<Traced> {
        let marks = |all: &Vec<Point2>| [0, all.len() / 2, all.len() - 1].map(|at| all[at]);
        let (anchors, mut points): (Vec<Point2>, _) =
            (each.iter().flat_map(marks).collect(), each.concat());
        let last = points.len() - 1;
        if (points[last] - points[0]).norm() <= self.grid {
            points[last] = points[0];
        }
        let fit = fitting::circle(&anchors, &points)?;
        let stray = BEZIER_ERROR * (fit.sweep / each.len() as f64 / 2.0).powi(6).min(4.0);
        (fit.error <= self.grid + stray * fit.radius).then_some((fit.curve, anchors))
    }
}
