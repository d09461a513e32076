//! Arrowheads that do, and that do not, mark a cutting plane.

use std::f64::consts::FRAC_PI_2;

use super::*;
use crate::drawing::{Dimension, DimensionKind, Mark, Plotted, Settings};

/// A plotted page with the letter C at each side of an arrow that stands on a stroke at y = 60.
/// Their tips stop `short` of it.
fn marked(role: Role, short: f64) -> Sheet {
    let mut sheet = Sheet::default();
    for (x, [from, to]) in [(-12.0, [-14.0, -1.0]), (32.0, [34.0, 21.0])] {
        let [tip, left, right] = [[x, 60.0 + short], [x - 0.5, 62.5], [x + 0.5, 62.5]];
        let head = [[tip, left], [tip, right], [left, right]];
        for [from, to] in head.into_iter().chain([[tip, [x, 67.0]], [[from, 60.0], [to, 60.0]]]) {
            let curve = Curve2::Line { from: from.into(), to: to.into() };
            sheet.marks.push(Mark { curve, pen: Default::default(), role });
        }
        for (text, y) in [("C", 66.0), ("5", 20.0)] {
            sheet.texts.push(Text {
                text: text.into(),
                at: Point2::new(x, y),
                height: 3.0,
                angle: 0.0,
            });
        }
    }
    let plotted = Plotted {
        page: 1,
        pages: 1,
        grid: 0.01,
        stated_scale: None,
        exact: Vec::new(),
        is_assembly: false,
        arrowheads: Vec::new(),
    };
    Sheet { plotted: Some(plotted), ..sheet }
}

/// The height at which each cutting line starts.
fn heights(sheet: &Sheet) -> Vec<f64> {
    let mut sorted = Sorted::new(sheet, &Settings::default());
    set_aside(sheet, &mut sorted);
    sorted.cutting_lines.iter().map(|line| line.path[0].y).collect()
}

#[test]
fn the_bases_of_arrowheads_mark_no_plane() {
    assert_eq!(heights(&marked(Role::Cut, 0.0)), [60.0]);
}

#[test]
fn an_arrow_may_stop_at_the_side_of_a_thick_stroke() {
    assert_eq!(heights(&marked(Role::Dimension, 0.4)), [60.0]);
}

#[test]
fn an_arrow_that_ends_a_dimension_marks_no_plane() {
    let mut sheet = marked(Role::Dimension, 0.0);
    assert_eq!(heights(&sheet), [60.0]);
    let (points, line_at) =
        ([[0.0, 60.0], [0.0, 55.0]].map(Point2::from), Point2::new(-12.0, 60.0));
    sheet.dimensions.push(Dimension {
        kind: DimensionKind::Linear { points, angle: FRAC_PI_2, line_at },
        measured: 5.0,
        factor: 1.0,
        text: None,
        text_at: line_at,
        handle: String::new(),
    });
    assert_eq!(heights(&sheet), [0.0; 0]);
}

#[test]
fn the_rounded_heads_of_a_long_dimension_are_opposed() {
    let head = |tip: [f64; 2], back: [f64; 2]| Arrow {
        tip: tip.into(),
        back: back.into(),
        marks: Vec::new(),
    };
    let near = head([0.0, 0.0], [2.5, 0.03]);
    let is_opposed_at = |y: f64| is_opposed(&near, &[head([80.0, y], [-2.5, 0.0])], 0.06);
    assert_eq!([0.0, 8.0].map(is_opposed_at), [true, false]);
}
