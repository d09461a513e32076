//! Moves views from the sheet into the part's own coordinates.

use nalgebra::{Matrix2, Similarity2};

use super::callouts;
use super::roles::Sorted;
use super::survey::Survey;
use super::views::oblique::Added;
use super::views::{Auxiliary, Naming, Seat, Tile, TileKind};
use crate::drawing::area::rectangle;
use crate::drawing::{Pattern, Placing, Projection, Role, Section, Stroke, View};
use crate::geometry::{Bounds2, Curve2, Frame, Point2, Tolerance, Vector2, angle_of};

/// The named views, upright, whole and at true size, but not yet in line with each other.
pub(super) fn principal_views(survey: &Survey, naming: &Naming, millimetres: f64) -> Vec<View> {
    let view = |seat: &Seat| {
        let (island, tile) = (&survey.found.islands[seat.island], &survey.found.tiles[seat.island]);
        let place =
            Similarity2::new(island.bounds.min.coords, seat.angle(), tile.zoom / millimetres);
        let is_partial = !tile.break_lines.is_empty() && is_short(seat, naming, survey);
        let marks =
            island.marks.iter().filter(|mark| !(is_partial && tile.break_lines.contains(mark)));
        let strokes = made_whole(strokes_of(survey, marks), tile);
        // Where a section is cut, and what a partial view covers, is known once they are in line.
        let section = (tile.kind == TileKind::Section).then(|| Section::full(0.0, Vec::new()));
        View {
            section,
            region: is_partial.then(Vec::new),
            ..lift(strokes, seat.side.frame(), place)
        }
    };
    naming.seats.iter().map(view).collect()
}

/// Whether another view shows more of the part along one of a view's axes.
fn is_short(seat: &Seat, naming: &Naming, survey: &Survey) -> bool {
    let sizes = |seat: &Seat| {
        let size = survey.found.tiles[seat.island].size();
        seat.axes().into_iter().zip([size.x, size.y])
    };
    let mut others = naming.seats.iter().flat_map(sizes);
    others.any(|(axis, whole)| sizes(seat).any(|(own, size)| own == axis && size < 0.9 * whole))
}

/// The outline within which a partial view shows the part: all of it but the band of its break
/// lines.
pub(super) fn region(survey: &Survey, seat: &Seat, view: &View) -> Vec<Point2> {
    let whole = survey.found.islands[seat.island].bounds;
    let mut shown = whole.grown(whole.size().max());
    for &mark in &survey.found.tiles[seat.island].break_lines {
        let line = survey.sorted.curves[mark].bounds();
        let axis = line.size().imin();
        if line.center()[axis] > whole.center()[axis] {
            shown.max[axis] = line.min[axis];
        } else {
            shown.min[axis] = line.max[axis];
        }
    }
    rectangle(shown).iter().map(|at| view.sheet_from_view.inverse_transform_point(at)).collect()
}

fn strokes_of<'a>(survey: &Survey, marks: impl Iterator<Item = &'a usize>) -> Vec<Stroke> {
    let Sorted { roles, curves, .. } = &survey.sorted;
    marks
        .filter_map(|&mark| Some(Stroke::new(curves[mark].clone(), roles[mark].style()?)))
        .collect()
}

/// With its other half, and with the lengths that its breaks leave out.
fn made_whole(mut strokes: Vec<Stroke>, tile: &Tile) -> Vec<Stroke> {
    if let Some((axis, place)) = tile.mirror {
        let flip = Matrix2::from_diagonal(&Vector2::ith(axis, -2.0).add_scalar(1.0));
        let mirrored = |it: &Stroke| {
            Stroke::new(it.curve.mapped(&flip, Vector2::ith(axis, 2.0 * place)), it.style)
        };
        strokes.extend(strokes.iter().map(mirrored).collect::<Vec<_>>());
    }
    let shift = |at: Point2| -> Vector2 {
        tile.breaks
            .iter()
            .filter(|it| at[it.axis] > it.at)
            .map(|it| Vector2::ith(it.axis, it.extra))
            .sum()
    };
    for Stroke { curve, .. } in strokes.iter_mut().filter(|_| !tile.breaks.is_empty()) {
        *curve = match *curve {
            Curve2::Line { from, to } => {
                Curve2::Line { from: from + shift(from), to: to + shift(to) }
            }
            _ => shifted(curve, shift(curve.at(0.5))),
        };
    }
    strokes
}

/// An auxiliary view, which is unfolded from its parent as the projection prescribes. It is
/// seldom drawn whole, so it speaks only for the band that it covers.
pub(super) fn auxiliary_view(
    survey: &Survey,
    own: &Auxiliary,
    naming: &Naming,
    views: &[View],
) -> Option<View> {
    let parent = &views[naming.seats.iter().position(|seat| seat.island == own.parent)?];
    let in_part =
        |way: Vector2| parent.frame.raise(parent.sheet_from_view.isometry.rotation.inverse() * way);
    let (along, sign) = (
        Vector2::new(own.away.y, -own.away.x),
        if naming.projection == Projection::Third { 1.0 } else { -1.0 },
    );
    let frame = Frame {
        right: in_part(along),
        up: -parent.frame.towards * sign,
        towards: in_part(own.away) * sign,
    };
    let strokes = strokes_of(survey, survey.found.islands[own.island].marks.iter());
    let corners =
        views.iter().flat_map(|view| view.bounds().corners().map(|at| view.frame.lift(at, 0.0)));
    let lowest = corners.map(|at| at.coords.dot(&frame.up)).fold(f64::INFINITY, f64::min);
    let (angle, scale) = (angle_of(along), parent.sheet_from_view.scaling());
    let level =
        lift(strokes.clone(), frame, Similarity2::new(Vector2::zeros(), angle, 1.0)).bounds().min.y;
    let origin = along * parent.sheet_from_view.isometry.translation.vector.dot(&along)
        + own.away * (level - lowest * scale);
    let view = lift(strokes, frame, Similarity2::new(origin, angle, scale));
    let across = || {
        parent
            .strokes
            .iter()
            .flat_map(|it| it.curve.polyline(0.05))
            .map(|at| frame.project(parent.frame.lift(at, 0.0)))
    };
    let is_whole = view.bounds().size().x > 0.98 * Bounds2::of(across()).size().x;
    Some(View {
        region: (!is_whole).then(|| rectangle(view.bounds())),
        omits_hidden: true,
        placing: Placing::Auxiliary,
        ..view
    })
}

/// The view of some strokes of the sheet.
fn lift(mut strokes: Vec<Stroke>, frame: Frame, sheet_from_view: Similarity2<f64>) -> View {
    // Rounding keeps a quarter turn exact, and shifting first keeps far coordinates precise.
    let turn = sheet_from_view.isometry.rotation.inverse().to_rotation_matrix().into_inner();
    let turn = if turn.amin() < Tolerance::ROUNDING { turn.map(f64::round) } else { turn };
    let (linear, shift) =
        (turn / sheet_from_view.scaling(), -sheet_from_view.isometry.translation.vector);
    for Stroke { curve, .. } in &mut strokes {
        *curve = shifted(curve, shift).mapped(&linear, Vector2::zeros());
    }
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
    let implied =
        callouts::axes_of_diameters(survey.sheet).into_iter().filter_map(|(middle, across)| {
            let (middle, way) = (
                in_view(middle),
                view.sheet_from_view.inverse_transform_vector(&Vector2::new(-across.y, across.x)),
            );
            let around = bounds.grown(0.05 * bounds.size().max());
            let ends = around.span(middle, way)?.map(|far| middle + way * far);
            around.contains(middle).then_some(ends)
        });
    let drawn = drawn.chain(survey.found.axis.map(|ends| ends.map(in_view)));
    drawn
        .filter(|&ends| Bounds2::of(ends).overlaps(&bounds))
        .chain(implied)
        .map(|ends| centred(ends, bounds))
        .collect()
}

/// Centre lines are not healed with the part's, so one that nearly halves a view is made to.
fn centred(mut ends: [Point2; 2], view: Bounds2) -> [Point2; 2] {
    const NEARLY: f64 = 0.005;
    let across = (ends[1] - ends[0]).iamin();
    let middle = view.center()[across];
    if ends.iter().all(|end| (end[across] - middle).abs() <= NEARLY * view.size()[across]) {
        ends.iter_mut().for_each(|end| end[across] = middle);
    }
    ends
}

/// The lines in sight of the largest pictorial views.
pub(super) fn pictures(Survey { sheet, found, sorted, .. }: &Survey) -> Vec<Vec<Curve2>> {
    const MOST: usize = 2;
    let is_pictorial =
        |&at: &usize| found.tiles[at].kind == TileKind::Pictorial && !found.is_used(at);
    let lines = |at: usize| {
        let marks = found.islands[at]
            .marks
            .iter()
            .filter(|&&it| sheet.marks[it].pen.pattern == Pattern::Continuous);
        marks.map(|&mark| sorted.curves[mark].clone()).collect()
    };
    (0..found.islands.len()).filter(is_pictorial).take(MOST).map(lines).collect()
}

fn shifted(curve: &Curve2, shift: Vector2) -> Curve2 {
    curve.mapped(&Matrix2::identity(), shift)
}

/// A view that its caption gives the direction of.
pub(super) fn added_view(survey: &Survey, added: &Added, millimetres: f64) -> View {
    let place = Similarity2::new(added.origin.coords, 0.0, 1.0 / millimetres);
    lift(strokes_of(survey, added.island.marks.iter()), Frame::facing(added.caption.towards), place)
}
