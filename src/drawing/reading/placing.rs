//! Moves views from the sheet into the part's own coordinates.

use nalgebra::Similarity2;

use super::callouts;
use super::roles::Sorted;
use super::survey::Survey;
use super::views::oblique::Added;
use super::views::{Kind, Naming, Seat};
use crate::drawing::{Role, Section, Stroke, View};
use crate::geometry::{Bounds2, Curve2, Frame, Point2, Vector2};

/// The named views, upright and at true size, but not yet in line with each other.
pub(super) fn principal_views(survey: &Survey, naming: &Naming, millimetres: f64) -> Vec<View> {
    let view = |seat: &Seat| {
        let (island, tile) = (&survey.found.islands[seat.island], &survey.found.tiles[seat.island]);
        let place =
            Similarity2::new(island.bounds.min.coords, seat.angle(), tile.zoom / millimetres);
        // Where a section is cut is known only once the views are in line.
        let section = (tile.kind == Kind::Section).then(|| Section::full(0.0, Vec::new()));
        View { section, ..lift(survey, &island.marks, seat.side.frame(), place) }
    };
    naming.seats.iter().map(view).collect()
}

/// The view whose strokes are these marks.
pub(super) fn lift(
    survey: &Survey,
    marks: &[usize],
    frame: Frame,
    sheet_from_view: Similarity2<f64>,
) -> View {
    // Rounding keeps a quarter turn exact, and shifting first keeps far coordinates precise.
    let turn = sheet_from_view.isometry.rotation.inverse().to_rotation_matrix().into_inner();
    let linear = turn.map(f64::round) / sheet_from_view.scaling();
    let shift = -sheet_from_view.isometry.translation.vector;
    let stroke = |&mark: &usize| {
        let style = survey.sorted.roles[mark].style()?;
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
    let implied =
        callouts::axes_of_diameters(survey.sheet).into_iter().filter_map(|(middle, across)| {
            let way = Vector2::new(-across.y, across.x);
            let ends = [-1.0, 1.0].map(|sign| {
                in_view(middle + way * sign * view.sheet_from_view.scaling() * bounds.size().norm())
            });
            bounds.grown(0.05 * bounds.size().max()).contains(in_view(middle)).then_some(ends)
        });
    drawn.filter(|&ends| Bounds2::of(ends).overlaps(&bounds)).chain(implied).collect()
}

fn shifted(curve: &Curve2, shift: Vector2) -> Curve2 {
    curve.mapped(&nalgebra::Matrix2::identity(), shift)
}

/// A view that its caption gives the direction of.
pub(super) fn added_view(survey: &Survey, added: &Added, millimetres: f64) -> View {
    let place = Similarity2::new(added.origin.coords, 0.0, 1.0 / millimetres);
    lift(survey, &added.island.marks, Frame::facing(added.caption.towards), place)
}
