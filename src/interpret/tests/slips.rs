//! Round parts that are still the nearest solid of their drawings after some slips.

use crate::drawing::{Drawing, Layout, Stroke, Style, fixtures};
use crate::geometry::Curve2;
use crate::{Budget, Options, Settings, Sheet, solve_sheet};

/// Spoils the drawing of a part, draws that on a sheet, and solves the sheet.
fn assert_is_nearest(part: &str, spoil: impl Fn(&mut Drawing)) {
    let (settings, budget) = (Settings::default(), Budget::default());
    let solved =
        |sheet: &Sheet| solve_sheet(sheet, &settings, &Options::default(), &budget).unwrap();
    let (mut reading, sound) = solved(&fixtures::opened(&format!("cases/round/{part}.dxf")));
    spoil(&mut reading.drawing);
    let bytes = Layout::of(&reading.drawing).page.to_bytes("a.dxf".as_ref()).unwrap();
    let (_, faulty) = solved(&Sheet::from_bytes("a.dxf", &bytes).unwrap());
    assert_eq!(faulty.count(), 0);
    let nearest = &faulty.nearest(&budget).unwrap().unwrap().solid;
    let share = nearest.volume() / sound.solid(&1.into()).unwrap().volume();
    assert!((share - 1.0).abs() < 1e-4, "{share} of the volume");
}

fn leave_out(strokes: &mut Vec<Stroke>, is_lost: impl Fn(&Stroke) -> bool) {
    strokes.remove(strokes.iter().position(is_lost).unwrap());
}

fn is_line(stroke: &Stroke) -> bool {
    matches!(stroke.curve, Curve2::Line { .. })
}

#[test]
fn a_lost_circle_is_found_though_the_other_views_lack_lines_too() {
    assert_is_nearest("pillow-block", |drawing| {
        let left = |it: &Stroke| it.curve.bounds().max.x < 25.0;
        drawing.views[1].strokes.retain(|it| is_line(it) || !left(it));
        leave_out(&mut drawing.views[2].strokes, |it| {
            it.style == Style::Dashed && it.curve.bounds().size().y < 1e-3
        });
    });
}

#[test]
fn a_part_with_no_thickness_along_a_line_is_found() {
    assert_is_nearest("machined-12", |drawing| {
        leave_out(&mut drawing.views[0].strokes, |it| {
            it.style == Style::Dashed && it.curve.bounds().size().y > 60.0
        });
    });
}

#[test]
fn a_part_with_no_hidden_edge_may_have_slips() {
    assert_is_nearest("sliced-cone", |drawing| {
        let stray = fixtures::line([10.0, 0.0], [10.0, 12.0], Style::Solid);
        drawing.views[0].strokes.push(stray);
    });
}

#[test]
fn a_view_that_gaps_part_in_two_is_still_one_view() {
    assert_is_nearest("ball-knob", |drawing| {
        let is_stem = |it: &&mut Stroke| is_line(it) && it.curve.bounds().size().y > 10.0;
        for stem in drawing.views[0].strokes.iter_mut().filter(is_stem) {
            let bounds = stem.curve.bounds();
            stem.curve = Curve2::Line { from: bounds.min, to: bounds.min + 0.7 * bounds.size() };
        }
    });
}
