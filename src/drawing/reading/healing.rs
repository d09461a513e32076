//! Makes untidy views exact: measures how shaky they are, closes gaps, and snaps coordinates.

use super::contacts::{Contacts, open_ends};
use super::placing::{direction_of, key_points, miss};
use super::{Hunch, Note, counted, gaps, rounded, snapping};
use crate::drawing::{Stroke, View};
use crate::geometry::{Curve2, Vector2, finest_tolerance};

/// No line is shaken sideways by more than this share of the part's size.
const SHAKE: f64 = 3e-3;
/// Misses below this share of the part's size come from rounding, not from a hand.
const ROUNDING: f64 = 3e-5;
/// A gap or an overshoot below this share is a slip, even if it is the only one.
const SLIP: f64 = 1.5e-3;
/// Wider ones, up to this share, are closed only when they are the drawing's habit: an edge that
/// fades into a round also ends in the open.
const HABIT: f64 = 0.02;

/// What is known of a drawing's errors before it is measured.
pub(super) struct Doubts {
    /// The step of the file's last digit.
    pub precision: f64,
    /// How far off a fitted arc may be.
    pub fit_error: f64,
    /// A line that was joined from dashes may stop this short of its end.
    pub dash_gap: f64,
    /// The user's tolerance.
    pub asked: Option<f64>,
    pub hunch: Hunch,
}

/// Heals the principal views, and gives the tolerance that they then need.
pub(super) fn heal(views: &mut [View], doubts: &Doubts, notes: &mut Vec<Note>) -> f64 {
    let size = views.iter().map(|view| view.bounds().size().max()).fold(0.0, f64::max);
    let finest = finest_tolerance(size);
    let (noise, reach) = match (doubts.asked, doubts.hunch) {
        (Some(asked), _) => (asked.min(0.1 * size) / 2.0, asked.min(0.1 * size)),
        (None, Hunch::Literal) => (0.0, 0.0),
        (None, _) => measure(views, size, doubts),
    };
    let noise = if noise > finest / 4.0 { noise } else { 0.0 };
    let mut closed = Vec::new();
    for view in views.iter_mut() {
        if noise > 0.0 || reach > 0.0 {
            gaps::merge_lines(view, finest.max(2.0 * noise));
        }
        closed.extend(gaps::close(view, finest.max(noise), reach, doubts.dash_gap));
    }
    if !closed.is_empty() {
        let text =
            format!("Closed a gap or trimmed an overshoot at {}.", counted(closed.len(), "end"));
        notes.push(Note { text, places: closed });
    }
    if noise > 0.0 {
        let (places, farthest) = snapping::snap(views, noise);
        let count = counted(places.len(), "point");
        let text =
            format!("Moved {count} by up to {} mm, so that the views agree.", rounded(farthest));
        notes.extend((farthest > finest).then_some(Note { text, places }));
    }
    let needed =
        if views.iter().flat_map(|view| &view.strokes).all(is_square) { 0.0 } else { 2.0 * noise };
    finest.max(doubts.asked.unwrap_or(needed))
}

/// Snapping makes level and upright lines exact. Slopes and curves stay as shaky as they were.
fn is_square(stroke: &Stroke) -> bool {
    matches!(stroke.curve, Curve2::Line { from, to } if from.x == to.x || from.y == to.y)
}

/// How far points are off sideways, and how wide the gaps are that should be closed.
fn measure(views: &[View], size: f64, doubts: &Doubts) -> (f64, f64) {
    let (finest, is_loose) = (finest_tolerance(size), doubts.hunch == Hunch::Untidy);
    let gaps: Vec<f64> =
        views.iter().flat_map(|view| end_gaps(view, finest, HABIT * size)).collect();
    let closable = gaps.iter().filter(|gap| gap.is_finite()).count();
    let is_habit = closable >= 4 && 3 * closable >= 2 * gaps.len();
    let reach = size * if is_habit || is_loose { HABIT } else { SLIP };
    let tiny = ROUNDING * size;
    let known = 2.0 * doubts.precision.max(doubts.fit_error);
    let skews = skews(views, size);
    let misses = misses(views, if is_loose { SHAKE * size } else { tiny.max(known) });
    // A true slope or a true step can be slight, but most lines of a drawing are not like that.
    let widespread = |errors: &[f64]| {
        let is_common = 4 * errors.iter().filter(|&&error| error > finest).count() >= errors.len();
        largest(errors, if is_common || is_loose { f64::INFINITY } else { known })
    };
    let is_slanted = !views.iter().flat_map(|view| &view.strokes).all(is_square);
    let rounding = if is_slanted { doubts.precision } else { 0.0 };
    let noise =
        [widespread(&skews), widespread(&misses), largest(&gaps, tiny.max(known)), rounding];
    let noise = largest(&noise, f64::INFINITY).max(if is_loose { tiny } else { 0.0 });
    (noise, if largest(&gaps, reach) > 0.0 { reach } else { 0.0 })
}

fn largest(errors: &[f64], limit: f64) -> f64 {
    errors.iter().copied().filter(|&error| error <= limit).fold(0.0, f64::max)
}

/// For each end that touches nothing, the way to the nearest curve: infinite beyond `reach`.
fn end_gaps(view: &View, touch: f64, reach: f64) -> Vec<f64> {
    let contacts = Contacts::new(view.strokes.iter().map(|stroke| &stroke.curve).enumerate());
    let mut gaps = Vec::new();
    for (index, stroke) in view.strokes.iter().enumerate().filter(|(_, one)| one.slack == 0.0) {
        for (end, _) in open_ends(&stroke.curve) {
            if contacts.is_free(end, index, touch) {
                let others = contacts.at(end, reach).filter(|&(other, _)| other != index);
                let ways =
                    others.map(|(other, curve)| curve.distance(end) - view.strokes[other].slack);
                gaps.extend(Some(ways.fold(f64::INFINITY, f64::min)).filter(|&gap| gap > touch));
            }
        }
    }
    gaps
}

/// How far from level or upright each line is that is nearly so.
fn skews(views: &[View], size: f64) -> Vec<f64> {
    let skew = |stroke: &Stroke| {
        let Curve2::Line { from, to } = stroke.curve else { return None };
        let (skew, length) = ((to - from).amin(), (to - from).amax());
        (skew <= SHAKE * size && skew <= 0.015 * length).then_some(skew)
    };
    views.iter().flat_map(|view| &view.strokes).filter_map(skew).collect()
}

/// How far each coordinate is from its like in each other view, if that is within `reach`.
fn misses(views: &[View], reach: f64) -> Vec<f64> {
    let places = |view: &View, along: Vector2| {
        let exact = view.strokes.iter().filter(|stroke| stroke.slack == 0.0);
        let points = exact.flat_map(|stroke| key_points(&stroke.curve));
        let mut places: Vec<f64> = points.map(|point| point.coords.dot(&along)).collect();
        places.sort_by(f64::total_cmp);
        places.dedup();
        places
    };
    let mut misses = Vec::new();
    for axis in 0..3 {
        let all: Vec<Vec<f64>> =
            views.iter().filter_map(|view| Some(places(view, direction_of(axis, view)?))).collect();
        for (own, other) in all.iter().zip(all.iter().cycle().skip(1)).filter(|_| all.len() > 1) {
            misses.extend(
                own.iter().map(|&place| miss(other, place).abs()).filter(|&miss| miss <= reach),
            );
        }
    }
    misses
}
