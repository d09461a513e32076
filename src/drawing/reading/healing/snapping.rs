//! Gives nearly equal coordinates one value across all views, and nearly equal radii one radius.

use super::alignment::{direction_of, move_view};
use super::clusters::{Levels, WIDEST, WIDEST_ON_GRID, mean};
use super::gaps::move_end;
use super::incidences;
use super::stated::StatedSizes;
use crate::drawing::View;
use crate::drawing::reading::curves::open_ends;
use crate::geometry::{Curve2, Point2, Tolerance, Vector2};

/// A level line, a centre or an arc's extreme fixes a coordinate this many times better than an
/// end.
const SURE: f64 = 20.0;

/// Snaps views whose points are off by up to `noise`. Tells which points of the sheet moved, and
/// how far the farthest went.
pub fn snap(views: &mut [View], noise: f64, stated: Option<&StatedSizes>) -> (Vec<Point2>, f64) {
    start_at_origin(views, noise);
    let curves = views.iter().flat_map(|view| &view.strokes).map(|stroke| &stroke.curve);
    let radii = curves.filter_map(|curve| match *curve {
        Curve2::Arc { radius, sweep, .. } => Some((radius, sweep)),
        _ => None,
    });
    let widest = if stated.is_some() { WIDEST_ON_GRID } else { WIDEST };
    let mut radii = Levels::new(radii.collect(), noise, widest);
    let mut axes = [0, 1, 2].map(|axis| Levels::new(samples(views, axis, noise), noise, widest));
    if let Some(stated) = stated {
        stated.pin_radii(&mut radii, noise);
        (0..3).for_each(|axis| stated.pin_levels(views, axis, &radii, &mut axes[axis], noise));
    }
    incidences::settle(views, &radii, &mut axes, noise);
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
            samples.retain(|&(place, _)| place.abs() <= Tolerance(noise).constructed());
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
            let is_level = curve.bounds().size().dot(&along).abs() <= Tolerance(noise).mutual();
            let ends = curve.ends().map(|at| (at, if is_level { SURE } else { 1.0 }));
            let center = curve.as_conic().map(|(center, ..)| center);
            let sure = curve.extremes().into_iter().chain(center).map(|at| (at, SURE));
            samples.extend(sure.chain(ends).map(|(at, weight)| (at.coords.dot(&along), weight)));
        }
    }
    samples
}

/// Where an arc runs level, its centre and radius decide the coordinate, so that tangents touch.
/// Unlike an incidence, this holds even where the incidences could not all be met.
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
