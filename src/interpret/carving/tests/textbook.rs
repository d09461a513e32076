//! Drawings as a course has them: sections, tapers and slanted holes, and slips.

use std::f64::consts::PI;

use super::carve;
use crate::drawing::area::{band, rectangle};
use crate::drawing::fixtures::{drilled_block, line};
use crate::drawing::{
    Drawing, HiddenLines, Layout, Section, Settings, Sheet, Side, Step, Stroke, Style, View,
};
use crate::geometry::{Bounds2, Curve2};
use crate::interpret::{Options, solve_sheet};
use crate::support::Budget;

fn outline(corners: &[[f64; 2]], style: Style) -> Vec<Stroke> {
    let next = corners.iter().cycle().skip(1);
    corners.iter().zip(next).map(|(&from, &to)| line(from, to, style)).collect()
}

fn oblong(width: f64, height: f64) -> Vec<Stroke> {
    outline(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]], Style::Solid)
}

#[track_caller]
fn assert_carves(drawing: &Drawing, volume: f64) {
    let budget = Budget::default();
    let carving = carve(drawing, &[], &budget, None).unwrap().unwrap();
    let found = carving.nearest(drawing, &budget).unwrap().unwrap().solid.volume();
    assert!((found / volume - 1.0).abs() < 1e-4, "{found} for {volume}");
}

#[test]
fn a_hole_that_tapers_in_two_views_is_cut() {
    let taper = [[0.0, 15.0], [50.0, 10.0], [50.0, 30.0], [0.0, 25.0]];
    let view = |side: Side| {
        View::new(side.frame(), [oblong(50.0, 40.0), outline(&taper, Style::Dashed)].concat())
    };
    let drawing = Drawing::exact(vec![view(Side::Front), view(Side::Top)]);
    assert_carves(&drawing, 80_000.0 - 50.0 * 700.0 / 3.0);
}

#[test]
fn no_feature_is_cut_to_explain_a_slip() {
    let mut drawing = drilled_block();
    drawing.views[1].strokes.push(line([20.0, 0.0], [20.0, 40.0], Style::Dashed));
    drawing.views[1].strokes.push(line([35.0, 0.0], [35.0, 40.0], Style::Dashed));
    drawing.views[2].strokes.iter_mut().for_each(|stroke| stroke.style = Style::Solid);
    assert_carves(&drawing, 40.0 * (1800.0 - 96.0 - 64.0 * PI));
}

#[test]
fn the_ear_that_a_half_section_hides_is_like_the_one_that_it_shows() {
    let mut front = oblong(80.0, 30.0);
    front.extend([25.0, 55.0].map(|x| line([x, 0.0], [x, 30.0], Style::Solid)));
    let mut side = View::new(Side::Right.frame(), oblong(24.0, 30.0));
    side.strokes.push(line([18.0, 0.0], [18.0, 15.0], Style::Solid));
    let uncut = Step { region: band(side.bounds(), 1, [f64::NEG_INFINITY, 15.0]), height: None };
    let hatched = vec![rectangle(Bounds2::of([[0.0, 15.0].into(), [24.0, 30.0].into()]))];
    side.section = Some(Section { steps: vec![uncut], ..Section::full(40.0, hatched) });
    let views = vec![View::new(Side::Front.frame(), front), side];
    let drawing = Drawing { hidden_lines: HiddenLines::Omitted, ..Drawing::exact(views) };
    assert_carves(&drawing, 30.0 * (80.0 * 24.0 - 50.0 * 18.0));
}

#[test]
fn a_near_miss_on_a_sheet_without_hidden_lines_is_a_slip() {
    let front = outline(
        &[[0.0, 0.0], [60.0, 0.0], [60.0, 10.0], [20.0, 10.0], [20.0, 40.0], [0.0, 40.0]],
        Style::Solid,
    );
    let hole = Stroke::new(Curve2::circle([45.0, 15.0].into(), 5.0), Style::Solid);
    let top =
        [oblong(60.0, 30.0), vec![line([20.06, 0.0], [20.06, 30.0], Style::Solid), hole]].concat();
    let drawing = Drawing::exact(vec![
        View::new(Side::Front.frame(), front),
        View::new(Side::Top.frame(), top),
    ]);
    let sheet =
        Sheet::from_bytes("a.dxf", &Layout::of(&drawing).page.to_bytes("a.dxf".as_ref()).unwrap())
            .unwrap();
    let (reading, solutions) =
        solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default()).unwrap();
    let volume = solutions.solid(&1.into()).unwrap().volume();
    assert!(reading.is_forced && (volume / (36_000.0 - 250.0 * PI) - 1.0).abs() < 2e-3, "{volume}");
}
