//! Makes untidy views exact: measures how shaky they are, closes gaps, and snaps coordinates.

mod alignment;
mod approximations;
mod clusters;
mod facets;
mod gaps;
mod incidences;
mod smoother;
pub(super) mod smoothing;
mod snapping;
pub(super) mod stated;
mod tangents;

use self::alignment::{direction_of, key_points};
use self::stated::StatedSizes;
use super::choices::{Arcs, Choices, Healing};
use super::curves::{Contacts, miss, open_ends};
use super::notes::{Note, rounded};
use crate::drawing::{Stroke, View};
use crate::geometry::{Curve2, Point2, Tolerance, Vector2, finest_tolerance};
use crate::support::counted;

/// No line is shaken sideways by more than this share of the part's size.
const SHAKE: f64 = 3e-3;
/// Misses below this share of the part's size come from rounding, not from a hand.
const ROUNDING: f64 = 3e-5;
/// A gap or an overshoot below this share is a slip, even if it is the only one.
const SLIP: f64 = 1.5e-3;
/// Wider ones, up to this share, are closed only when they are the drawing's habit: an edge that
/// fades into a round also ends in the open.
const HABIT: f64 = 0.02;
/// What is left of the noise where snapping has met every incidence.
const SETTLED: f64 = 0.05;
/// Where rounded curves meet at a slant, their crossing may be off by this share.
const COARSE: f64 = 1e-4;

/// A point that was rounded to a grid, or fitted to such points, is off by this share of a step.
const OFF_GRID: f64 = 0.75;

/// What is known of a drawing's errors before it is measured.
struct KnownErrors {
    /// The step of the file's last digit.
    precision: f64,
    /// How far off a fitted arc may be.
    fit_error: f64,
    /// A line that was joined from dashes may stop this short of its end.
    dash_gap: f64,
    /// The user's tolerance.
    asked: Option<f64>,
    healing: Healing,
    /// Of a plotted page, which has no errors but those of its grid.
    stated: Option<StatedSizes>,
}

/// How untidy a drawing is.
struct Untidiness {
    /// How far points are off sideways.
    noise: f64,
    /// How wide the gaps are that should be closed.
    reach: f64,
}

/// What is known of a sheet's errors, in millimetres.
pub(super) struct SheetErrors {
    /// The step of the file's last digit.
    pub precision: f64,
    /// Between the dashes that were joined.
    pub dash_gap: f64,
    /// The user's tolerance.
    pub asked: Option<f64>,
    pub stated: Option<StatedSizes>,
}

/// Lines the principal views up and heals them, and gives the tolerance that they then need.
pub(super) fn tidy(
    views: &mut [View],
    errors: SheetErrors,
    choices: Choices,
    notes: &mut Vec<Note>,
) -> f64 {
    let (SheetErrors { precision, dash_gap, asked, stated }, healing) = (errors, choices.healing);
    // The arcs of a plot have been traced already, so its polygons are meant.
    let arcs = if stated.is_some() { Arcs::Exact } else { choices.arcs };
    alignment::align(views);
    let smoothed = smoothing::smooth(views, precision, arcs);
    if let Some(note) = smoothed.note() {
        notes.push(note);
        // An arc reaches farther than its chords did.
        alignment::align(views);
    }
    let has_fits = smoothed.has_arcs() || approximations::has_fits(views);
    let least = (healing != Healing::Off).then(|| approximations::loosen(views));
    let coarse =
        coarse_tolerance(views, precision, has_fits).filter(|_| healing == Healing::Coarse);
    let asked = asked.or(coarse);
    let least = least.filter(|_| has_fits && asked.is_none() && healing != Healing::Fine);
    let known =
        KnownErrors { precision, fit_error: smoothed.error, dash_gap, asked, healing, stated };
    heal(views, &known, notes).max(least.unwrap_or(0.0))
}

/// Heals the principal views, and gives the tolerance that they then need.
fn heal(views: &mut [View], known: &KnownErrors, notes: &mut Vec<Note>) -> f64 {
    let size = View::largest_size(views);
    let finest = finest_tolerance(size);
    let is_exact = matches!(known.healing, Healing::Fine | Healing::Off) && known.stated.is_none();
    let given = known.asked.or(is_exact.then_some(0.0));
    let given = given
        .map(|length| length.min(HABIT * size))
        .map(|reach| Untidiness { noise: reach / 2.0, reach });
    let plotted = known.stated.as_ref().map(|_| OFF_GRID * known.precision);
    let given =
        given.or(plotted.map(|noise| Untidiness { noise, reach: Tolerance(noise).mutual() }));
    let is_measured = given.is_none();
    let Untidiness { mut noise, reach } = given.unwrap_or_else(|| measure(views, size, known));
    let limits = gaps::Limits {
        touch: finest.max(noise),
        reach,
        dash_gap: known.dash_gap,
        is_habit: reach >= HABIT * size,
    };
    notes.extend(close_gaps(views, &limits));
    if is_measured {
        noise = noise.max(disagreement(views, size, known));
    }
    let mut needed = 0.0;
    if noise > finest / 2.0 {
        notes.extend(snap(views, noise, finest, known.stated.as_ref()));
        // Where curves cross at a slant, rounding moves their crossing by several times itself.
        let margin = (Tolerance(noise).mutual()).max((8.0 * noise).min(ROUNDING * size));
        needed = match known.healing {
            _ if is_square(views) => 0.0,
            Healing::Snapped => SETTLED * noise,
            _ => margin,
        };
    }
    finest.max(known.asked.unwrap_or(needed))
}

/// For slopes and curves whose numbers were rounded or fitted, a tolerance with room to spare.
fn coarse_tolerance(views: &[View], precision: f64, has_fits: bool) -> Option<f64> {
    let size = View::largest_size(views);
    let is_inexact = has_fits || (precision > 0.0 && !is_square(views));
    is_inexact.then(|| (COARSE * size).max(4.0 * precision))
}

fn close_gaps(views: &mut [View], limits: &gaps::Limits) -> Option<Note> {
    let places: Vec<Point2> = views.iter_mut().flat_map(|view| gaps::close(view, limits)).collect();
    if places.is_empty() {
        return None;
    }
    // An overshoot may have been the edge of a view's box.
    alignment::align(views);
    let text = format!("Closed a gap or trimmed an overshoot at {}.", counted(places.len(), "end"));
    Some(Note { text, places })
}

fn snap(views: &mut [View], noise: f64, finest: f64, stated: Option<&StatedSizes>) -> Option<Note> {
    views.iter_mut().for_each(|view| gaps::merge_lines(view, Tolerance(noise).mutual()));
    let (places, farthest) = snapping::snap(views, noise, stated);
    views.iter_mut().for_each(|view| tangents::make_exact(view, clusters::WIDEST * noise));
    let (count, length) = (counted(places.len(), "point"), rounded(farthest));
    let text = format!("Moved {count} by up to {length} mm, so that the views agree.");
    (farthest > finest).then_some(Note { text, places })
}

/// Snapping makes level and upright lines exact. Slopes and curves stay as shaky as they were.
fn is_square(views: &[View]) -> bool {
    let mut curves = views.iter().flat_map(|view| &view.strokes).map(|stroke| &stroke.curve);
    curves.all(|curve| matches!(curve, Curve2::Line { from, to } if (to - from).amin() <= 1e-12 * (to - from).amax()))
}

/// What each view tells by itself.
fn measure(views: &[View], size: f64, known: &KnownErrors) -> Untidiness {
    let finest = finest_tolerance(size);
    let gaps: Vec<f64> =
        views.iter().flat_map(|view| end_gaps(view, finest, HABIT * size)).collect();
    let wide = gaps.iter().filter(|&&gap| gap > ROUNDING * size && gap.is_finite()).count();
    let open = gaps.iter().filter(|gap| gap.is_infinite()).count();
    let is_habit = wide >= 4 && wide >= 2 * open;
    let reach = size * if is_habit || known.healing == Healing::Forced { HABIT } else { SLIP };
    let rounding = if is_square(views) { 0.0 } else { known.precision };
    let cracks = if is_habit { 0.0 } else { largest(&gaps, known.certain().max(ROUNDING * size)) };
    let noise = known.widespread(&skews(views, size), finest).max(rounding).max(cracks);
    let is_due = is_habit || noise > ROUNDING * size || largest(&gaps, reach) > noise;
    Untidiness { noise, reach: if is_due { reach } else { 0.0 } }
}

/// How far the views are from agreeing on the coordinates that they share.
fn disagreement(views: &[View], size: f64, known: &KnownErrors) -> f64 {
    let reach = size * if known.healing == Healing::Forced { SHAKE } else { ROUNDING };
    known.widespread(&misses(views, reach.max(known.certain())), finest_tolerance(size))
}

impl KnownErrors {
    /// Errors up to this need no other proof.
    fn certain(&self) -> f64 {
        2.0 * self.precision.max(self.fit_error)
    }

    /// The largest of some errors, if they are errors. A true slope or a true step can be slight,
    /// but most lines of a drawing are not like that.
    fn widespread(&self, errors: &[f64], finest: f64) -> f64 {
        let count = errors.iter().filter(|&&error| error > finest).count();
        let is_shaky = (count >= 4 && 3 * count >= errors.len()) || self.healing == Healing::Forced;
        largest(errors, if is_shaky { f64::INFINITY } else { self.certain() })
    }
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
