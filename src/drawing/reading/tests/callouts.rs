//! Callouts reach the holes that they are for.

use super::*;
use crate::drawing::{Depth, Leader, Unit};

/// Six like holes, of which the four in the corners mirror each other, and a larger one.
fn drilled_plate() -> Sheet {
    let mut sheet = plate();
    for x in [10.0, 40.0, 70.0] {
        [50.0, 80.0].into_iter().for_each(|y| circle(&mut sheet, [x, y], 5.0));
    }
    [6.6, 11.0].into_iter().for_each(|diameter| circle(&mut sheet, [25.0, 65.0], diameter));
    sheet
}

fn point(sheet: &mut Sheet, tip: [f64; 2], end: [f64; 2], text: Option<&str>) {
    sheet.leaders.push(Leader { path: vec![tip.into(), end.into()], text: text.map(String::from) });
}

/// The x of each noted hole, with its depth.
fn depths(sheet: &Sheet) -> Vec<(i32, Option<Depth>)> {
    let reading = read(sheet);
    let holes = view(&reading, Side::Top).holes.iter();
    let mut all: Vec<_> = holes.map(|hole| (hole.center.x.round() as i32, hole.depth)).collect();
    all.sort_by_key(|hole| hole.0);
    all
}

#[test]
fn a_count_takes_the_holes_that_mirror_its_own_and_no_count_takes_the_rest() {
    let mut sheet = drilled_plate();
    point(&mut sheet, [42.5, 80.0], [60.0, 110.0], Some("Ø5 THRU"));
    point(&mut sheet, [72.5, 80.0], [100.0, 100.0], Some("4X Ø5 ↧6"));
    let (blind, through) = (Some(Depth::Blind(6.0)), Some(Depth::Through));
    assert_eq!(
        depths(&sheet),
        [(10, blind), (10, blind), (40, through), (40, through), (70, blind), (70, blind)]
    );
}

#[test]
fn a_note_in_pieces_is_found_by_its_leader_by_plain_lines_or_by_its_size() {
    for how in 0..3 {
        let mut sheet = drilled_plate();
        for (text, at) in
            [("6.6", [100.0, 70.0]), ("THRU ALL", [110.0, 70.0]), ("Ø11 4", [103.0, 65.5])]
        {
            write(&mut sheet, text, at);
        }
        match how {
            0 => point(&mut sheet, [30.5, 65.0], [99.0, 70.0], None),
            1 => sheet
                .marks
                .extend(chain([[30.5, 65.0], [92.0, 69.0], [99.0, 69.0]], Role::Dimension)),
            _ => {}
        }
        let reading = read(&sheet);
        let holes: Vec<String> =
            view(&reading, Side::Top).holes.iter().map(ToString::to_string).collect();
        assert_eq!(holes, ["hole Ø6.6, through, counterbore Ø11, 4 deep"], "{how}");
    }
}

#[test]
fn a_callout_in_inches_is_known_by_the_size_of_its_circle() {
    let mut sheet = drilled_plate();
    point(&mut sheet, [28.3, 65.0], [99.0, 70.0], Some("Ø.26 ↧.25"));
    assert_eq!(depths(&sheet), [(25, Some(Depth::Blind(6.35)))]);
}

#[test]
fn a_callout_that_suits_no_hole_is_named_and_not_used() {
    let mut sheet = drilled_plate();
    point(&mut sheet, [80.0, 5.0], [99.0, 20.0], Some("Ø3 ↧9"));
    assert_eq!(depths(&sheet), []);
    assert_says(&read(&sheet), "\"Ø3 ↧9\" is not used");
}

#[test]
fn a_hole_that_a_view_has_no_lines_for_shows_that_hidden_lines_are_left_out() {
    assert_eq!(read(&drilled_plate()).drawing.hidden_lines, HiddenLines::Omitted);
    let in_top_only = redrawn(plain(), |one| {
        Vec::from_iter((one.role != Role::Hidden || one.curve.at(0.5).x < 90.0).then_some(one))
    });
    let drawing = read(&in_top_only).drawing;
    assert_eq!(drawing.hidden_lines, HiddenLines::Dashed);
    assert_eq!([1, 2].map(|at| drawing.views[at].omits_hidden), [false, true]);
    let omitted = Settings { hidden_lines: Some(HiddenLines::Omitted), ..Settings::default() };
    assert_same(&plain().reading(&omitted).unwrap().drawing, &drilled_block(), 1e-9);
}

#[test]
fn conflicting_sizes_are_pointed_out() {
    let mut sheet = Sheet { unit: Some(Unit::Inch), ..plate() };
    dimension(&mut sheet, [[0.0, 0.0], [80.0, 0.0]], "82", 1.0);
    let reading = read(&sheet);
    assert_eq!(reading.other_unit, Some(Unit::Millimetre));
    assert_says(&reading, "says 82 where 80 is drawn");
    let mut sheet = Sheet { unit: Some(Unit::Centimetre), ..plate() };
    dimension(&mut sheet, [[0.0, 0.0], [80.0, 0.0]], "<>", 10.0);
    assert_eq!(read(&sheet).millimetres, 10.0);
}

#[test]
fn a_second_callout_on_a_hole_is_for_its_counterbore_whatever_its_thread_is_called() {
    for text in ["Ø11 ↧4", "PG7 ↧4"] {
        let mut sheet = drilled_plate();
        point(&mut sheet, [28.3, 65.0], [99.0, 70.0], Some("Ø6.6 THRU"));
        point(&mut sheet, [25.0, 70.5], [20.0, 110.0], Some(text));
        let reading = read(&sheet);
        let holes = Vec::from_iter(view(&reading, Side::Top).holes.iter().map(ToString::to_string));
        assert_eq!(holes, ["hole Ø6.6, through, counterbore Ø11, 4 deep"], "{text}");
    }
}

#[test]
fn one_symmetric_view_with_shoulders_and_a_thread_is_a_turned_part() {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 3.0], [20.0, 11.0]);
    rectangle(&mut sheet, [20.0, 0.0], [26.0, 14.0]);
    assert!(sheet.reading(&Settings::default()).is_err());
    point(&mut sheet, [5.0, 3.0], [-10.0, -10.0], Some("M8"));
    let reading = read(&sheet);
    assert_says(&reading, "taken to be turned");
    assert!(reading.drawing.views[0].centre_lines[0].iter().all(|end| end.y == 7.0));
}
