//! Makes one curve of each chain of short lines or spline pieces: an arc or an ellipse if it is
//! one, and otherwise a free curve that knows how far it may be off.

use super::contacts::{Chain, Contacts, chains, open_ends};
use super::fitting::{self, Fit};
use super::placing::{direction_of, key_points, miss};
use super::{Hunch, Note, counted};
use crate::drawing::{Stroke, View};
use crate::geometry::{Curve2, Point2, Vector2};

/// Short lines that turn by more than this at a joint make a corner: a 12-gon just does not.
const FACET_TURN: f64 = 0.55;
/// The same for the last and first chords of two pieces of spline.
const SPLINE_TURN: f64 = 0.06;
/// A line this many times as long as its neighbours in a chain is a true straight line.
const STRAIGHT: f64 = 2.5;
/// Points are exactly on a curve within this share of the part's size.
const EXACT: f64 = 1e-6;
/// A cubic Bézier curve strays 0.00027 radii from the quarter circle that it stands for.
const BEZIER_ERROR: f64 = 3.5e-4;
/// Over less than this angle, many curves come as close as that to a circle.
const TELLING_SWEEP: f64 = 1.4;

/// How sure a fit must be.
#[derive(Clone, Copy)]
pub(super) struct Smoother {
    hunch: Hunch,
    size: f64,
    /// Within this, a point is on a curve for all that the file's digits can tell.
    exact: f64,
    /// A program that writes arcs as arcs has a reason for each spline.
    has_arcs: bool,
}

/// What became of some strokes.
#[derive(Default)]
pub(super) struct Smoothed {
    /// Where arcs were recovered, on the sheet.
    arcs: Vec<Point2>,
    /// How far off the worst of them may be.
    pub error: f64,
}

/// Smooths every view. `precision` is the step of the file's last digit.
pub(super) fn smooth(views: &mut [View], precision: f64, hunch: Hunch) -> Smoothed {
    let size = views.iter().map(|view| view.bounds().size().max()).fold(0.0, f64::max);
    let mut strokes = views.iter().flat_map(|view| &view.strokes);
    let has_arcs = strokes.any(|stroke| stroke.curve.as_conic().is_some());
    let smoother = Smoother { hunch, size, exact: precision.max(EXACT * size), has_arcs };
    let all_chains: Vec<Vec<Chain>> = views.iter_mut().map(|view| smoother.chains(view)).collect();
    let corners: Vec<Vec<Point2>> = views.iter().zip(&all_chains).map(corners).collect();
    let mut smoothed = Smoothed::default();
    for (index, chains) in all_chains.iter().enumerate() {
        let evidence = evidence(index, views, &corners);
        smoother.replace(&mut views[index], chains, &evidence, &mut smoothed);
    }
    smoothed
}

impl Smoothed {
    pub fn note(&self) -> Option<Note> {
        let text = format!("Made {} of splines or short lines.", counted(self.arcs.len(), "arc"));
        (!self.arcs.is_empty()).then(|| Note { text, places: self.arcs.clone() })
    }
}

/// The key points of a view, but for the joints inside its chains.
fn corners((view, chains): (&View, &Vec<Chain>)) -> Vec<Point2> {
    let mut is_chained = vec![false; view.strokes.len()];
    let mut corners = Vec::new();
    for chain in chains {
        chain.links.iter().for_each(|&(link, _)| is_chained[link] = true);
        let points = chain.pieces(|link| &view.strokes[link].curve).concat();
        corners.extend([points[0], points[points.len() - 1]]);
    }
    let alone = view.strokes.iter().zip(is_chained).filter(|(_, is_chained)| !is_chained);
    corners.extend(alone.flat_map(|(stroke, _)| key_points(&stroke.curve)));
    corners
}

/// For each other view, a direction that it shares with this one and its corners' places along it.
fn evidence(own: usize, views: &[View], corners: &[Vec<Point2>]) -> Vec<(Vector2, Vec<f64>)> {
    let others = (0..views.len()).filter(|&other| other != own && views[other].side().is_some());
    let others = others.filter(|_| views[own].side().is_some());
    let shared = |(other, axis): (usize, usize)| {
        let (here, there) = (direction_of(axis, &views[own])?, direction_of(axis, &views[other])?);
        let mut places: Vec<f64> = corners[other].iter().map(|at| at.coords.dot(&there)).collect();
        places.sort_by(f64::total_cmp);
        Some((here, places))
    };
    others.flat_map(|other| (0..3).map(move |axis| (other, axis))).filter_map(shared).collect()
}

impl Smoother {
    /// Lines that run on from lines and splines from splines, and each lone spline.
    fn chains(&self, view: &mut View) -> Vec<Chain> {
        self.drop_doubles(view);
        let strokes = &view.strokes;
        let open = strokes.iter().enumerate().filter(|(_, one)| one.curve.as_conic().is_none());
        let contacts = Contacts::new(open.clone().map(|(index, stroke)| (index, &stroke.curve)));
        let mut joins: Vec<(f64, [usize; 2])> = Vec::new();
        for (index, stroke) in open.clone() {
            let limit = if is_line(stroke) { FACET_TURN } else { SPLINE_TURN };
            let is_alike =
                |other: &Stroke| (other.style, is_line(other)) == (stroke.style, is_line(stroke));
            for (side, (end, out)) in open_ends(&stroke.curve).into_iter().enumerate() {
                let near = contacts.at(end, self.exact);
                for (other, curve) in near.filter(|&(at, _)| at > index && is_alike(&strokes[at])) {
                    let starts = open_ends(curve).into_iter().enumerate();
                    let starts =
                        starts.filter(|(_, (start, _))| (start - end).norm() <= self.exact);
                    let turns = starts.map(|(at, (_, back))| {
                        (out.angle(&-back), [2 * index + side, 2 * other + at])
                    });
                    joins.extend(turns.filter(|&(turn, _)| turn <= limit));
                }
            }
        }
        joins.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut all = chains(strokes.len(), joins.into_iter().map(|(_, ends)| ends));
        let chained: std::collections::BTreeSet<usize> =
            all.iter().flat_map(|chain| &chain.links).map(|&(link, _)| link).collect();
        let lone = open.filter(|&(index, stroke)| !is_line(stroke) && !chained.contains(&index));
        all.extend(lone.map(|(index, _)| Chain { links: vec![(index, false)], is_closed: false }));
        all
    }

    /// Two copies of a short line would each lead a chain its own way.
    fn drop_doubles(&self, view: &mut View) {
        let mut seen = std::collections::BTreeSet::new();
        view.strokes.retain(|stroke| {
            let cell =
                |t: f64| stroke.curve.at(t).coords.map(|x| (x / self.exact).round() as i64).into();
            let mut ends: [[i64; 2]; 2] = [cell(0.0), cell(1.0)];
            ends.sort_unstable();
            !is_line(stroke) || seen.insert((stroke.style, ends))
        });
    }

    fn replace(
        &self,
        view: &mut View,
        chains: &[Chain],
        evidence: &[(Vector2, Vec<f64>)],
        smoothed: &mut Smoothed,
    ) {
        let mut slots: Vec<Vec<Stroke>> =
            view.strokes.iter().map(|one| vec![one.clone()]).collect();
        for chain in chains {
            let first = &view.strokes[chain.links[0].0];
            let pieces = chain.pieces(|link| &view.strokes[link].curve);
            let curves = match is_line(first) {
                true => self.of_facets(&pieces, chain.is_closed, evidence),
                false => Some(self.of_splines(&pieces)),
            };
            let Some(curves) = curves else { continue };
            chain.links.iter().for_each(|&(link, _)| slots[link].clear());
            for (curve, slack) in curves {
                if curve.as_conic().is_some() {
                    smoothed.arcs.push(view.sheet_from_view * curve.at(0.5));
                    smoothed.error = smoothed.error.max(slack);
                }
                let slack = if matches!(curve, Curve2::Arc { .. }) || slack <= self.exact {
                    0.0
                } else {
                    slack
                };
                slots[chain.links[0].0].push(Stroke { curve, style: first.style, slack });
            }
        }
        view.strokes = slots.concat();
    }

    /// How far a CAD program's spline is from the curve that it stands for.
    fn spline_slack(&self) -> f64 {
        0.02f64.clamp(3e-4 * self.size, 2e-3 * self.size)
    }

    /// Each curve with its slack.
    fn of_splines(&self, pieces: &[Vec<Point2>]) -> Vec<(Curve2, f64)> {
        let mut points: Vec<Point2> = pieces[0][..1].to_vec();
        points.extend(pieces.iter().flat_map(|piece| &piece[1..]));
        let whole = self.conic_of_spline(pieces, &points).map(|fit| vec![fit]);
        let each = || {
            let fit =
                |piece: &Vec<Point2>| self.conic_of_spline(std::slice::from_ref(piece), piece);
            pieces.iter().map(fit).collect::<Option<Vec<Fit>>>()
        };
        match whole.or_else(each) {
            Some(fits) => fits.into_iter().map(|fit| (fit.curve, fit.error)).collect(),
            None => vec![(Curve2::Free { points }, self.spline_slack())],
        }
    }

    fn conic_of_spline(&self, pieces: &[Vec<Point2>], points: &[Point2]) -> Option<Fit> {
        // The ends and the middle of a Bézier curve lie on the very arc that it stands for.
        let marks = |piece: &Vec<Point2>| [0, piece.len() / 2, piece.len() - 1].map(|at| piece[at]);
        let anchors: Vec<Point2> = pieces.iter().flat_map(marks).collect();
        let is_exact = |fit: &Fit| fit.error <= self.exact && fit.sweep > 0.3;
        let is_close = |fit: &Fit| {
            let is_likely = match self.hunch {
                Hunch::Curves => true,
                Hunch::Literal => false,
                _ => fit.sweep >= TELLING_SWEEP || (!self.has_arcs && fit.sweep > 0.3),
            };
            is_likely
                && fit.error
                    <= (BEZIER_ERROR * fit.radius).min(2.0 * self.spline_slack()) + self.exact
        };
        let is_unproven =
            |_: &Fit| pieces.len() == 1 && self.has_arcs && self.hunch != Hunch::Curves;
        let closed = points.first() == points.last() && pieces.len() == 1;
        let ellipse = || fitting::ellipse(points, points);
        (fitting::circle(points, points).filter(is_exact))
            .or_else(|| fitting::circle(&anchors, points).filter(|fit| !closed && is_close(fit)))
            .or_else(|| fitting::circle(points, points).filter(is_close))
            .or_else(|| ellipse().filter(|fit| is_exact(fit) && fit.sweep > 0.7))
            .or_else(|| {
                fitting::ellipse(&anchors, points).filter(|fit| pieces.len() > 1 && is_close(fit))
            })
            .or_else(|| {
                ellipse()
                    .filter(|fit| is_close(fit) && fit.sweep >= TELLING_SWEEP && !is_unproven(fit))
            })
    }

    /// `None` if the lines are to stay as they are.
    fn of_facets(
        &self,
        pieces: &[Vec<Point2>],
        is_closed: bool,
        evidence: &[(Vector2, Vec<f64>)],
    ) -> Option<Vec<(Curve2, f64)>> {
        let runs = runs_of_facets(bends(pieces, is_closed), is_closed);
        let curves = |run: &Vec<Point2>| {
            let is_polygon = match self.hunch {
                Hunch::Curves => false,
                Hunch::Literal => true,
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
            let is_sure = |fit: &Fit| run.len() > 7 && fit.sweep > 0.7 && fit.error <= self.exact;
            fitting::ellipse(run, run).filter(is_sure)
        });
        whole.map(|fit| vec![(fit.curve, fit.error)]).or_else(|| self.arcs_of_facets(run)).or_else(
            || {
                let slack = 1.5 * sagitta(run) + self.spline_slack();
                (run.len() > 4).then(|| vec![(Curve2::Free { points: run.to_vec() }, slack)])
            },
        )
    }

    fn arc_of_facets(&self, run: &[Point2]) -> Option<Fit> {
        let is_on = |fit: &Fit| {
            let is_telling = fit.sweep >= TELLING_SWEEP || self.hunch == Hunch::Curves;
            fit.error <= self.exact.max(if is_telling { BEZIER_ERROR * fit.radius } else { 0.0 })
        };
        // Where something cuts or hides the arc, its end lies on a chord and not on the circle.
        let trimmed = || {
            let inner = run.get(1..run.len() - 1).filter(|inner| inner.len() > 4)?;
            let error = fitting::circle(inner, inner).filter(|fit| fit.error <= self.exact)?.error;
            let fit =
                fitting::circle(inner, run).filter(|fit| fit.error <= 1.1 * sagitta(inner))?;
            Some(Fit { error, ..fit })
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

fn is_line(stroke: &Stroke) -> bool {
    matches!(stroke.curve, Curve2::Line { .. })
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
        (a[1] - a[0]).normalize().perp(&(b[1] - b[0]).normalize()).abs() < 1e-5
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
