//! The solver against plain methods and known answers.

mod blends;
mod flat;
mod round;
mod sheets;
mod slips;
mod voxels;

use super::{Count, Options, Solutions, solve, solve_sheet};
use crate::drawing::{Drawing, Reading, Settings, Sheet, Side, Stroke, Style, View};
use crate::geometry::{Curve2, Point2};
use crate::solid::Solid;
use crate::support::Budget;

fn solved(drawing: &Drawing) -> Solutions {
    solve(drawing, &Options::default(), &Budget::default()).unwrap()
}

fn solved_sheet(sheet: &Sheet) -> (Reading, Solutions) {
    solve_sheet(sheet, &Settings::default(), &Options::default(), &Budget::default()).unwrap()
}

/// Each is checked against the drawing as it is made.
fn solids(solutions: &Solutions) -> Vec<Solid> {
    (1..=solutions.count().to_u64().unwrap())
        .map(|number| solutions.solid(&Count::from(number)).unwrap())
        .collect()
}

fn is_close(found: f64, expected: f64) -> bool {
    (found / expected - 1.0).abs() < 1e-6
}

/// Front, top and right, as far as they are given.
fn drawing<const N: usize>(views: [Vec<Stroke>; N]) -> Drawing {
    let sides = [Side::Front, Side::Top, Side::Right].into_iter();
    Drawing::exact(
        sides.zip(views).map(|(side, strokes)| View::new(side.frame(), strokes)).collect(),
    )
}

fn path(style: Style, corners: &[[f64; 2]]) -> Vec<Stroke> {
    let line = |pair: &[[f64; 2]]| Curve2::Line { from: pair[0].into(), to: pair[1].into() };
    corners.windows(2).map(|pair| Stroke::new(line(pair), style)).collect()
}

fn rectangle(style: Style, [left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Vec<Stroke> {
    path(style, &[[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]])
}

/// From and to in degrees, counter-clockwise.
fn arc(style: Style, center: [f64; 2], radius: f64, [from, to]: [f64; 2]) -> Vec<Stroke> {
    let (start, sweep) = (from.to_radians(), (to - from).to_radians());
    vec![Stroke::new(Curve2::Arc { center: Point2::from(center), radius, start, sweep }, style)]
}

fn circle(style: Style, center: [f64; 2], radius: f64) -> Vec<Stroke> {
    arc(style, center, radius, [0.0, 360.0])
}
