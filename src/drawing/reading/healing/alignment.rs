//! Lines the principal views up with each other.

use nalgebra::Translation2;

use crate::drawing::View;
use crate::drawing::reading::curves::miss;
use crate::geometry::{Curve2, Point2, Vector2, finest_tolerance};

/// Coordinates of two views that are closer than this share of the part are taken to match, when
/// the views differ in size and must be lined up by their insides.
const MATCH: f64 = 1e-3;

/// Shifts the views so that the part's box starts at the origin in all of them.
pub fn align(views: &mut [View]) {
    let size = views.iter().map(|view| view.bounds().size().max()).fold(0.0, f64::max);
    for axis in 0..3 {
        let mut reference: Option<Vec<f64>> = None;
        for view in views.iter_mut().filter(|view| !view.strokes.is_empty()) {
            let Some(along) = direction_of(axis, view) else { continue };
            let mut own = coordinates(view, along);
            let shift = match &reference {
                Some(reference) => shift_onto(&own, reference, size),
                None => -own[0],
            };
            move_view(view, along * shift);
            own.iter_mut().for_each(|coordinate| *coordinate += shift);
            reference.get_or_insert(own);
        }
    }
}

/// The direction in a principal view in which an axis of the part runs, if it shows.
pub fn direction_of(axis: usize, view: &View) -> Option<Vector2> {
    let along = Vector2::new(view.frame.right[axis], view.frame.up[axis]).map(f64::round);
    (along != Vector2::zeros()).then_some(along)
}

/// The points of a curve that another view should have a point in line with.
pub fn key_points(curve: &Curve2) -> Vec<Point2> {
    let mut points = curve.extremes();
    points.extend(curve.ends());
    points
}

/// Of every key point and of both ends of the view, in ascending order.
fn coordinates(view: &View, along: Vector2) -> Vec<f64> {
    let points = view.strokes.iter().flat_map(|stroke| key_points(&stroke.curve));
    let mut all: Vec<f64> =
        points.chain(view.bounds().corners()).map(|point| point.coords.dot(&along)).collect();
    all.sort_by(f64::total_cmp);
    all
}

/// Lines up the low ends, the high ends or the middles, whichever makes most coordinates match.
fn shift_onto(own: &[f64], reference: &[f64], size: f64) -> f64 {
    let low = reference[0] - own[0];
    let high = reference[reference.len() - 1] - own[own.len() - 1];
    if (low - high).abs() <= finest_tolerance(size) {
        return low;
    }
    let misfit = |shift: f64| -> f64 {
        own.iter().map(|&x| miss(reference, x + shift).abs().min(MATCH * size)).sum()
    };
    let shifts = [low, high, (low + high) / 2.0].map(|shift| {
        let mut misses: Vec<f64> = own.iter().map(|&x| miss(reference, x + shift)).collect();
        misses.retain(|miss| miss.abs() < 10.0 * MATCH * size);
        misses.sort_by(f64::total_cmp);
        [shift, shift + misses.get(misses.len() / 2).unwrap_or(&0.0)]
    });
    shifts.into_iter().flatten().min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap_or(low)
}

/// Shifts a view's coordinates, while it stays where it is on the sheet.
pub fn move_view(view: &mut View, shift: Vector2) {
    for stroke in &mut view.strokes {
        stroke.curve = stroke.curve.mapped(&nalgebra::Matrix2::identity(), shift);
    }
    view.sheet_from_view *= Translation2::from(-shift);
}
