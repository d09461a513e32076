//! Makes one curve of each chain of short lines or spline pieces: an arc or an ellipse if it is
//! one, and otherwise a free curve that knows how far it may be off.

use super::alignment::{direction_of, key_points};
use super::smoother::{BEZIER_ERROR, FACET_TURN, LEAST_ELLIPSE, Smoother, TELLING_SWEEP};
use crate::drawing::reading::choices::Arcs;
use crate::drawing::reading::curves::fitting::{self, FittedArc};
use crate::drawing::reading::curves::{Chain, Contacts, chains, open_ends};
use crate::drawing::reading::notes::Note;
use crate::drawing::{Stroke, View};
use crate::geometry::{Curve2, Point2, Vector2};
use crate::support::{Sort, counted};

/// The same for the last and first chords of two pieces of spline.
const SPLINE_TURN: f64 = 0.06;
/// Points are exactly on a curve within this share of the part's size.
const EXACT: f64 = 1e-6;

/// What became of some strokes.
#[derive(Default)]
pub struct Smoothed {
    /// Where arcs were recovered, on the sheet.
    arcs: Vec<Point2>,
    /// How far off the worst of them may be.
    pub error: f64,
}

/// Smooths every view. `precision` is the step of the file's last digit.
pub fn smooth(views: &mut [View], precision: f64, arcs: Arcs) -> Smoothed {
    let size = View::largest_size(views);
    let mut strokes = views.iter().flat_map(|view| &view.strokes);
    let has_arcs = strokes.any(|stroke| stroke.curve.as_conic().is_some());
    let smoother = Smoother { arcs, size, exact: precision.max(EXACT * size), has_arcs };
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
    pub fn has_arcs(&self) -> bool {
        !self.arcs.is_empty()
    }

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
        joins.sort_by_number(|it| it.0);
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
                let slack = if curve.as_conic().is_some() { 0.0 } else { slack };
                slots[chain.links[0].0].push(Stroke { curve, style: first.style, slack });
            }
        }
        view.strokes = slots.concat();
    }

    /// Each curve with its slack.
    fn of_splines(&self, pieces: &[Vec<Point2>]) -> Vec<(Curve2, f64)> {
        let mut points: Vec<Point2> = pieces[0][..1].to_vec();
        points.extend(pieces.iter().flat_map(|piece| &piece[1..]));
        let whole = self.conic_of_spline(pieces, &points).map(|fit| vec![fit]);
        let each = || {
            let fit =
                |piece: &Vec<Point2>| self.conic_of_spline(std::slice::from_ref(piece), piece);
            pieces.iter().map(fit).collect::<Option<Vec<FittedArc>>>()
        };
        match whole.or_else(each) {
            Some(fits) => fits.into_iter().map(|fit| (fit.curve, fit.error)).collect(),
            None => vec![(Curve2::Free { points }, self.spline_slack())],
        }
    }

    fn conic_of_spline(&self, pieces: &[Vec<Point2>], points: &[Point2]) -> Option<FittedArc> {
        // The ends and the middle of a Bézier curve lie on the very arc that it stands for.
        let marks = |piece: &Vec<Point2>| [0, piece.len() / 2, piece.len() - 1].map(|at| piece[at]);
        let anchors: Vec<Point2> = pieces.iter().flat_map(marks).collect();
        let is_exact = |fit: &FittedArc| fit.error <= self.exact && fit.sweep > 0.3;
        let is_close = |fit: &FittedArc| {
            let is_likely = match self.arcs {
                Arcs::Near => true,
                Arcs::Exact => false,
                _ => fit.sweep >= TELLING_SWEEP || (!self.has_arcs && fit.sweep > 0.3),
            };
            is_likely
                && fit.error
                    <= (BEZIER_ERROR * fit.radius).min(2.0 * self.spline_slack()) + self.exact
        };
        let is_unproven =
            |_: &FittedArc| pieces.len() == 1 && self.has_arcs && self.arcs != Arcs::Near;
        let closed = points.first() == points.last() && pieces.len() == 1;
        let ellipse = || fitting::ellipse(points, points);
        (fitting::circle(points, points).filter(is_exact))
            .or_else(|| fitting::circle(&anchors, points).filter(|fit| !closed && is_close(fit)))
            .or_else(|| fitting::circle(points, points).filter(is_close))
            .or_else(|| ellipse().filter(|fit| is_exact(fit) && fit.sweep > LEAST_ELLIPSE))
            .or_else(|| {
                fitting::ellipse(&anchors, points).filter(|fit| pieces.len() > 1 && is_close(fit))
            })
            .or_else(|| {
                ellipse()
                    .filter(|fit| is_close(fit) && fit.sweep >= TELLING_SWEEP && !is_unproven(fit))
            })
    }
}

fn is_line(stroke: &Stroke) -> bool {
    matches!(stroke.curve, Curve2::Line { .. })
}
