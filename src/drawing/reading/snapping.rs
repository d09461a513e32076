//! Gives nearly equal coordinates one value across all views, and nearly equal radii one radius.

use super::contacts::open_ends;
use super::gaps::move_end;
use super::placing::{direction_of, key_points, move_view};
use crate::drawing::View;
use crate::geometry::{Curve2, Point2, Vector2};

/// A level line or a centre tells a coordinate this many times better than an end does.
const SURE: f64 = 20.0;

/// Runs of nearly equal numbers, each with the one value that stands for it.
struct Levels(Vec<Level>);

struct Level {
    low: f64,
    high: f64,
    value: f64,
}

/// Snaps views whose points are off by up to `noise`. Tells which points of the sheet moved, and
/// how far the farthest went.
pub(super) fn snap(views: &mut [View], noise: f64) -> (Vec<Point2>, f64) {
    start_at_origin(views, noise);
    let curves = views.iter().flat_map(|view| &view.strokes).map(|stroke| &stroke.curve);
    let radii = curves.filter_map(|curve| match *curve {
        Curve2::Arc { radius, sweep, .. } => Some((radius, sweep)),
        _ => None,
    });
    let radii = Levels::new(radii.collect(), noise);
    let mut axes = [0, 1, 2].map(|axis| Levels::new(samples(views, axis, noise), noise));
    views.iter().for_each(|view| pin_arcs(view, &radii, &mut axes));
    let (mut moved, mut farthest) = (Vec::new(), 0.0);
    for view in views.iter_mut() {
        let directions = [0, 1, 2].map(|axis| direction_of(axis, view));
        let snapped = |point: Point2| snapped(point, &directions, &axes);
        for stroke in view.strokes.iter_mut().filter(|stroke| stroke.slack == 0.0) {
            let before = stroke.curve.ends();
            snap_curve(&mut stroke.curve, &radii, snapped);
            for (old, new) in before.into_iter().zip(stroke.curve.ends()) {
                farthest = (new - old).norm().max(farthest);
                moved.extend(
                    ((new - old).norm() > 1e-3 * noise).then(|| view.sheet_from_view * new),
                );
            }
        }
        view.strokes.retain(|stroke| stroke.curve.length() > noise);
    }
    (moved, farthest)
}

/// The views were lined up by their outermost points, which are the ones that strayed most.
fn start_at_origin(views: &mut [View], noise: f64) {
    for axis in 0..3 {
        let lowest = |view: &View| {
            let mut samples = samples(std::slice::from_ref(view), axis, noise);
            samples.retain(|&(place, _)| place.abs() <= 4.0 * noise);
            (!samples.is_empty()).then(|| mean(&samples))
        };
        for view in views.iter_mut() {
            if let (Some(along), Some(lowest)) = (direction_of(axis, view), lowest(view)) {
                move_view(view, along * -lowest);
            }
        }
    }
}

/// Every coordinate along an axis of the part, with its weight.
fn samples(views: &[View], axis: usize, noise: f64) -> Vec<(f64, f64)> {
    let mut samples = Vec::new();
    for (view, along) in views.iter().filter_map(|view| Some((view, direction_of(axis, view)?))) {
        for curve in view.strokes.iter().filter(|one| one.slack == 0.0).map(|one| &one.curve) {
            let is_level = curve.bounds().size().dot(&along).abs() <= 2.0 * noise;
            let ends =
                key_points(curve).into_iter().map(|at| (at, if is_level { SURE } else { 1.0 }));
            let center = curve.as_conic().map(|(center, ..)| (center, SURE));
            samples.extend(ends.chain(center).map(|(at, weight)| (at.coords.dot(&along), weight)));
        }
    }
    samples
}

/// Where an arc runs level, its centre and radius decide the coordinate, so that tangents touch.
fn pin_arcs(view: &View, radii: &Levels, axes: &mut [Levels; 3]) {
    for stroke in &view.strokes {
        let Curve2::Arc { center, radius, .. } = stroke.curve else { continue };
        for (axis, levels) in axes.iter_mut().enumerate() {
            let Some(along) = direction_of(axis, view) else { continue };
            let middle = center.coords.dot(&along);
            for sign in [-1.0, 1.0] {
                let pinned = levels.snapped(middle) + sign * radii.snapped(radius);
                if let Some(level) = levels.holding(middle + sign * radius) {
                    levels.0[level].value = pinned;
                }
            }
        }
    }
}

fn snapped(point: Point2, directions: &[Option<Vector2>; 3], axes: &[Levels; 3]) -> Point2 {
    let shown = directions.iter().zip(axes).filter_map(|(along, levels)| Some(((*along)?, levels)));
    shown
        .map(|(along, levels)| along * levels.snapped(point.coords.dot(&along)))
        .sum::<Vector2>()
        .into()
}

fn snap_curve(curve: &mut Curve2, radii: &Levels, snapped: impl Fn(Point2) -> Point2) {
    let ends = open_ends(curve);
    match curve {
        Curve2::Arc { center, radius, .. } => {
            (*center, *radius) = (snapped(*center), radii.snapped(*radius))
        }
        Curve2::Ellipse { center, .. } => *center = snapped(*center),
        _ => {}
    }
    for (side, (end, _)) in ends.into_iter().enumerate() {
        move_end(curve, side, snapped(end));
    }
}

impl Levels {
    fn new(mut samples: Vec<(f64, f64)>, noise: f64) -> Self {
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut open: Vec<&[(f64, f64)]> =
            samples.chunk_by(|a, b| b.0 - a.0 <= 2.0 * noise).collect();
        let mut levels = Vec::new();
        while let Some(run) = open.pop() {
            let (low, high) = (run[0].0, run[run.len() - 1].0);
            if high - low <= 5.0 * noise {
                levels.push(Level { low, high, value: tidied(mean(run), noise) });
            } else {
                // Close values chain into a run that is wider than any error.
                let cut = run.partition_point(|sample| sample.0 < widest_step(run, low, high));
                open.extend([&run[..cut], &run[cut..]]);
            }
        }
        levels.reverse();
        Self(levels)
    }

    fn holding(&self, number: f64) -> Option<usize> {
        let margin = 1e-12 * (1.0 + number.abs());
        let at = self.0.partition_point(|level| level.high + margin < number);
        self.0.get(at).filter(|level| level.low - margin <= number).map(|_| at)
    }

    fn snapped(&self, number: f64) -> f64 {
        self.holding(number).map_or(number, |level| self.0[level].value)
    }
}

/// The top of the widest step that reaches into the middle half of a run.
fn widest_step(run: &[(f64, f64)], low: f64, high: f64) -> f64 {
    let quarter = (high - low) / 4.0;
    let steps = run.windows(2).map(|pair| (pair[0].0, pair[1].0));
    let inner = steps.filter(|&(from, to)| to > low + quarter && from < high - quarter);
    inner.max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0))).map_or(high, |(_, to)| to)
}

fn mean(samples: &[(f64, f64)]) -> f64 {
    let total: f64 = samples.iter().map(|(_, weight)| weight).sum();
    samples.iter().map(|(place, weight)| place * weight).sum::<f64>() / total
}

/// A round number that is within the noise is far likelier meant than met by chance.
fn tidied(value: f64, noise: f64) -> f64 {
    let step = 10f64.powf((20.0 * noise).log10().ceil()) / 2.0;
    let round = (value / step).round() * step;
    if (round - value).abs() <= noise { round } else { value }
}
