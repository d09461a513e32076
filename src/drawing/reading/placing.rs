//! Moves views from the sheet into the part's own coordinates.

use std::f64::consts::FRAC_PI_2;

use nalgebra::{Similarity2, Translation2};

use super::Survey;
use super::layout::Naming;
use super::sorting::Sorted;
use crate::drawing::{DimensionKind, HiddenLines, Role, Stroke, Style, View};
use crate::geometry::{Bounds2, Curve2, Frame, Point2, Vector2, finest_tolerance, heading};

/// Coordinates of two views that are closer than this share of the part are taken to match, when
/// the views differ in size and must be lined up by their insides.
const MATCH: f64 = 1e-3;

/// The named views, upright and at true size, but not yet in line with each other.
pub(super) fn principal_views(
    survey: &Survey,
    naming: &Naming,
    millimetres: f64,
    hidden_lines: HiddenLines,
) -> Vec<View> {
    let view = |seat: &super::layout::Seat| {
        let island = &survey.found.islands[seat.island];
        let place = Similarity2::new(island.bounds.min.coords, seat.angle(), 1.0 / millimetres);
        lift(survey, &island.marks, seat.side.frame(), place, hidden_lines)
    };
    naming.seats.iter().map(view).collect()
}

/// The view whose strokes are these marks.
pub(super) fn lift(
    survey: &Survey,
    marks: &[usize],
    frame: Frame,
    sheet_from_view: Similarity2<f64>,
    hidden_lines: HiddenLines,
) -> View {
    // Rounding keeps a quarter turn exact, and shifting first keeps far coordinates precise.
    let turn = sheet_from_view.isometry.rotation.inverse().to_rotation_matrix().into_inner();
    let linear = turn.map(f64::round) / sheet_from_view.scaling();
    let shift = -sheet_from_view.isometry.translation.vector;
    let stroke = |&mark: &usize| {
        let style = match (survey.sorted.roles[mark].style()?, hidden_lines) {
            (Style::Dashed, HiddenLines::Omitted) => return None,
            (_, HiddenLines::Solid) => Style::Solid,
            (style, _) => style,
        };
        let curve = shifted(&survey.sorted.curves[mark], shift).mapped(&linear, Vector2::zeros());
        Some(Stroke::new(curve, style))
    };
    let mut strokes: Vec<Stroke> = marks.iter().filter_map(stroke).collect();
    strokes.dedup();
    View { sheet_from_view, ..View::new(frame, strokes) }
}

/// The centre lines that cross a view, in its coordinates. A length that is dimensioned as a
/// diameter has one too, through the whole view.
pub(super) fn centre_lines(survey: &Survey, view: &View) -> Vec<[Point2; 2]> {
    let in_view = |point: Point2| view.sheet_from_view.inverse_transform_point(&point);
    let (Sorted { curves, roles, .. }, bounds) = (&survey.sorted, view.bounds());
    let drawn = curves.iter().zip(roles).filter_map(|(curve, role)| match (curve, role) {
        (&Curve2::Line { from, to }, Role::Centre) => Some([from, to].map(in_view)),
        _ => None,
    });
    let implied = survey.sheet.dimensions.iter().filter_map(|dimension| {
        let DimensionKind::Linear { points: [a, b], angle, .. } = dimension.kind else {
            return None;
        };
        dimension.text.as_ref().filter(|text| text.contains(['Ø', '⌀', '∅']))?;
        let (middle, way) = (nalgebra::center(&a, &b), heading(angle + FRAC_PI_2));
        let ends = [-1.0, 1.0].map(|sign| {
            in_view(middle + way * sign * view.sheet_from_view.scaling() * bounds.size().norm())
        });
        bounds.grown(0.01 * bounds.size().max()).contains(in_view(middle)).then_some(ends)
    });
    drawn.filter(|&ends| Bounds2::of(ends).overlaps(&bounds)).chain(implied).collect()
}

/// Shifts the views so that the part's box starts at the origin in all of them.
pub(super) fn align(views: &mut [View]) {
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
pub(super) fn direction_of(axis: usize, view: &View) -> Option<Vector2> {
    let along = Vector2::new(view.frame.right[axis], view.frame.up[axis]).map(f64::round);
    (along != Vector2::zeros()).then_some(along)
}

/// The points of a curve that another view should have a point in line with.
pub(super) fn key_points(curve: &Curve2) -> Vec<Point2> {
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

/// The way from `x` to the nearest of some ascending values.
pub(super) fn miss(values: &[f64], x: f64) -> f64 {
    let after = values.partition_point(|&value| value < x);
    let near = values[after.saturating_sub(1)..].iter().take(2).map(|value| value - x);
    near.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(f64::INFINITY)
}

/// Shifts a view's coordinates, while it stays where it is on the sheet.
pub(super) fn move_view(view: &mut View, shift: Vector2) {
    for stroke in &mut view.strokes {
        stroke.curve = shifted(&stroke.curve, shift);
    }
    view.sheet_from_view *= Translation2::from(-shift);
}

fn shifted(curve: &Curve2, shift: Vector2) -> Curve2 {
    curve.mapped(&nalgebra::Matrix2::identity(), shift)
}
