//! Lines the principal views up with each other.

use nalgebra::Translation2;

use crate::drawing::View;
use crate::drawing::reading::curves::miss;
use crate::geometry::{Curve2, Point2, Vector2, finest_tolerance};

/// Coordinates of two views that are closer than this share of the part are taken to match, when
/// the views differ in size and must be lined up by their insides.
const MATCH: f64 = 1e-3;

/// Shifts the views so that the part's box starts at the origin in all of them. A section or a
/// partial view may show less than the whole part, so the other views go first.
pub fn align(views: &mut [View]) {
    let size = View::largest_size(views);
    let mut views: Vec<&mut View> =
        views.iter_mut().filter(|view| !view.strokes.is_empty()).collect();
    for axis in 0..3 {
        let extent = |view: &View| {
            direction_of(axis, view).map(|along| view.bounds().size().dot(&along).abs())
        };
        let order = |view: &View| may_be_short(view).then(|| extent(view).map(|extent| -extent));
        views.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
        let (mut reference, mut placed) = (None::<Vec<f64>>, Vec::new());
        for view in &mut views {
            let Some(along) = direction_of(axis, view) else { continue };
            let mut own = coordinates(view, along);
            let shift = match &reference {
                Some(reference) if may_be_short(view) => {
                    let in_line =
                        placed.iter().filter_map(|other| shift_in_line(view, along, other));
                    shift_within(&own, reference, in_line, size)
                }
                Some(reference) => shift_onto(&own, reference, size),
                None => -own[0],
            };
            move_view(view, along * shift);
            own.iter_mut().for_each(|coordinate| *coordinate += shift);
            reference.get_or_insert(own);
            placed.push((view.sheet_from_view * Point2::origin(), view.sheet_from_view * along));
        }
    }
}

fn may_be_short(view: &View) -> bool {
    view.section.is_some() || view.region.is_some()
}

/// The shift that leaves a view in line on the sheet with another, of which the sheet shows the
/// origin and a unit of the same axis.
fn shift_in_line(view: &View, along: Vector2, &(origin, unit): &(Point2, Vector2)) -> Option<f64> {
    let is_alike = (view.sheet_from_view * along - unit).norm() <= MATCH * unit.norm();
    is_alike.then(|| -view.sheet_from_view.inverse_transform_point(&origin).coords.dot(&along))
}

/// For a view that is shorter than the part, or longer: as it stands on the sheet, unless more
/// coordinates match when it starts at another of the part's.
fn shift_within(
    own: &[f64],
    reference: &[f64],
    in_line: impl Iterator<Item = f64>,
    size: f64,
) -> f64 {
    let (low, high) = (reference[0] - own[0], reference[reference.len() - 1] - own[own.len() - 1]);
    if (high - low).abs() <= 10.0 * MATCH * size {
        return shift_onto(own, reference, size);
    }
    let mut starts = reference.to_vec();
    starts.dedup_by(|a, b| *a - *b <= MATCH * size);
    let shifts = in_line.chain(starts.into_iter().map(|start| start - own[0])).chain([high]);
    let misses = |shift: f64| {
        own.iter().filter(|&&x| miss(reference, x + shift).abs() > MATCH * size).count()
    };
    let within = low.min(high) - MATCH * size..=low.max(high) + MATCH * size;
    shifts.filter(|shift| within.contains(shift)).min_by_key(|&shift| misses(shift)).unwrap_or(low)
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
