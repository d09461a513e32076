//! Sheets that are drawn line by line, and what they must read as.

mod callouts;
mod sections;
mod sheets;
mod threads;
mod views;

use std::sync::Arc;

use nalgebra::Matrix2;

use super::Reading;
use crate::drawing::fixtures::{assert_same, drilled_block, redrawn};
use crate::drawing::{
    Dimension, DimensionKind, Drawing, Hatch, HiddenLines, Mark, Pen, Projection, Role, Settings,
    Sheet, Side, Style, Text, View,
};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};

const THIRD_ANGLE: [[f64; 2]; 3] = [[0.0, 0.0], [0.0, 60.0], [90.0, 0.0]];

fn mark(curve: Curve2, role: Role) -> Mark {
    Mark { curve, pen: Arc::new(Pen { layer: "0".into(), ..Pen::default() }), role }
}

fn sheet_of(drawing: &Drawing, corners: [[f64; 2]; 3]) -> Sheet {
    let marks = drawing.views.iter().zip(corners).flat_map(|(view, corner)| {
        view.strokes.iter().map(move |stroke| {
            let role = if stroke.style == Style::Solid { Role::Visible } else { Role::Hidden };
            mark(stroke.curve.mapped(&Matrix2::identity(), corner.into()), role)
        })
    });
    Sheet { marks: marks.collect(), ..Sheet::default() }
}

fn plain() -> Sheet {
    sheet_of(&drilled_block(), THIRD_ANGLE)
}

fn chain(points: impl IntoIterator<Item = impl Into<Point2>>, role: Role) -> Vec<Mark> {
    let points: Vec<Point2> = points.into_iter().map(Into::into).collect();
    points.windows(2).map(|link| mark(Curve2::Line { from: link[0], to: link[1] }, role)).collect()
}

fn draw<const N: usize>(sheet: &mut Sheet, points: [[f64; 2]; N]) {
    sheet.marks.extend(chain(points, Role::Visible));
}

fn write(sheet: &mut Sheet, text: &str, at: [f64; 2]) {
    sheet.texts.push(Text { text: text.into(), at: at.into(), height: 3.0, angle: 0.0 });
}

fn read(sheet: &Sheet) -> Reading {
    sheet.reading(&Settings::default()).unwrap()
}

fn sides(reading: &Reading) -> Vec<Side> {
    reading.views.iter().map(|view| view.side).collect()
}

#[track_caller]
fn assert_is_the_block(sheet: &Sheet, within: f64) -> Reading {
    let reading = read(sheet);
    assert_same(&reading.drawing, &drilled_block(), within);
    reading
}

fn rectangle(sheet: &mut Sheet, [left, low]: [f64; 2], [right, high]: [f64; 2]) {
    draw(sheet, [[left, low], [right, low], [right, high], [left, high], [left, low]]);
}

fn circle(sheet: &mut Sheet, center: [f64; 2], diameter: f64) {
    sheet.marks.push(mark(Curve2::circle(center.into(), diameter / 2.0), Role::Visible));
}

/// A level or upright dimension between two points.
fn dimension(sheet: &mut Sheet, points: [[f64; 2]; 2], text: &str, factor: f64) {
    let points = points.map(Point2::from);
    let angle = crate::geometry::angle_of(points[1] - points[0]);
    let kind = DimensionKind::Linear { points, angle, line_at: points[0] };
    let (text, text_at) = (Some(text.into()), Point2::new(-50.0, -50.0));
    sheet.dimensions.push(Dimension {
        kind,
        measured: kind.measure(),
        factor,
        text,
        text_at,
        handle: String::new(),
    });
}

/// A plate of 80 by 50 by 10 with no hidden lines: from the front at the origin, and from the top
/// at y = 40.
fn plate() -> Sheet {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 0.0], [80.0, 10.0]);
    rectangle(&mut sheet, [0.0, 40.0], [80.0, 90.0]);
    sheet
}

fn view(reading: &Reading, side: Side) -> &View {
    reading.drawing.views.iter().find(|view| view.side() == Some(side)).unwrap()
}

#[track_caller]
fn assert_says(reading: &Reading, words: &str) {
    assert!(reading.assumed.iter().any(|it| it.contains(words)), "{words}: {:#?}", reading.assumed);
}

#[track_caller]
fn assert_size(view: &View, size: [f64; 2]) {
    assert!((view.bounds().size() - Vector2::from(size)).norm() < 1e-6, "{:?}", view.bounds());
}
