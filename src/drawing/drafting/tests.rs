//! The tools against lengths that can be worked out by hand.

use std::f64::consts::PI;

use super::*;

const TOLERANCE: f64 = 1e-6;

fn drawn(figure: Figure, points: &[[f64; 2]]) -> Vec<Curve2> {
    figure.through(&Vec::from_iter(points.iter().map(|&point| point.into()))).unwrap()
}

fn plate() -> Vec<Curve2> {
    drawn(Figure::Rectangle, &[[0.0, 0.0], [40.0, 20.0]])
}

fn after(curves: &[Curve2], alteration: &Alteration) -> Vec<Curve2> {
    let strokes = Vec::from_iter(curves.iter().map(|it| Stroke::new(it.clone(), Style::Solid)));
    alteration.applied_to(&strokes, Style::Solid).into_iter().map(|it| it.curve).collect()
}

#[track_caller]
fn assert_length(curves: &[Curve2], length: f64) {
    let sum: f64 = curves.iter().map(Curve2::length).sum();
    assert!((sum - length).abs() < 1e-6, "{sum} is not {length}: {curves:?}");
}

#[test]
fn typed_lengths_are_true_millimetres() {
    let typed = |text| typed_point(text, [1.0, 1.0].into(), [1.0, 9.0].into(), 2.0);
    assert_eq!(typed("10"), Some([1.0, 6.0].into()));
    assert_eq!(typed("-4, 6"), Some([-1.0, 4.0].into()));
    assert_eq!(typed("8<0"), Some([5.0, 1.0].into()));
    assert_eq!([typed("1e99"), typed("nan"), typed("1,")], [None; 3]);
}

#[test]
fn trimming_stops_at_the_nearest_crossings_and_opens_a_circle() {
    let curves = [plate(), drawn(Figure::Circle, &[[20.0, 0.0], [25.0, 0.0]])].concat();
    let trim = |place, at: [f64; 2]| {
        after(&curves, &Alteration::trim(&curves, place, at.into(), TOLERANCE))
    };
    assert_length(&trim(0, [21.0, 0.0]), 110.0 + 10.0 * PI);
    assert_length(&trim(0, [2.0, 0.0]), 105.0 + 10.0 * PI);
    assert_length(&trim(1, [40.0, 3.0]), 100.0 + 10.0 * PI);
    for side in [-5.0, 5.0] {
        let opened = trim(4, [20.0, side]);
        assert_length(&opened, 120.0 + 5.0 * PI);
        assert!((opened[4].at(0.5).y + side).abs() < TOLERANCE);
    }
}

#[test]
fn an_outline_is_offset_whole_to_either_side_until_nothing_is_left() {
    let mut curves = plate();
    curves[2] = drawn(Figure::Line, &[[0.0, 20.0], [40.0, 20.0]]).remove(0);
    let chain = chain_through(&curves, 2, TOLERANCE);
    let offset = |towards: [f64; 2], distance| {
        let offset = Alteration::offset(&curves, &chain, towards.into(), distance, TOLERANCE);
        offset.map(|it| after(&curves, &it).split_off(4))
    };
    assert_length(&offset([20.0, 3.0], None).unwrap(), 96.0);
    assert_length(&offset([43.0, 20.0], Some(5.0)).unwrap(), 160.0);
    assert_eq!(offset([20.0, 3.0], Some(11.0)), Err(Refusal::Distance));
}

#[test]
fn a_rounded_corner_stays_round_when_it_is_offset() {
    let corner = corner_at(&plate(), [40.0, 20.0].into(), 1.0).unwrap();
    let fillet = |radius| Alteration::fillet(&plate(), corner, radius, TOLERANCE);
    assert_eq!(fillet(21.0), Err(Refusal::Radius));
    let curves = after(&plate(), &fillet(8.0).unwrap());
    assert_length(&curves, 104.0 + 4.0 * PI);
    let chain = chain_through(&curves, 0, TOLERANCE);
    let inner = Alteration::offset(&curves, &chain, [20.0, 2.0].into(), None, TOLERANCE).unwrap();
    assert_length(&after(&curves, &inner)[5..], 92.0 + 3.0 * PI);
}

#[test]
fn a_fillet_touches_a_line_and_an_arc() {
    let line = drawn(Figure::Line, &[[-20.0, 0.0], [20.0, 0.0]]);
    let curves = [line, drawn(Figure::Arc, &[[0.0, 0.0], [20.0, 0.0], [-20.0, 0.0]])].concat();
    let corner = corner_at(&curves, [20.0, 0.0].into(), 1.0).unwrap();
    let rounded = after(&curves, &Alteration::fillet(&curves, corner, 5.0, TOLERANCE).unwrap());
    let center = rounded[2].as_conic().unwrap().0;
    assert!((center - Point2::new(200f64.sqrt(), 5.0)).norm() < TOLERANCE, "{center}");
    assert_eq!(chain_through(&rounded, 0, TOLERANCE).len(), 3);
    let sides = [(0, Point2::new(5.0, 0.0)), (2, Point2::new(5.0, 20.0))];
    assert_eq!(Alteration::fillet(&plate(), sides, 5.0, TOLERANCE), Err(Refusal::NoCorner));
}

#[test]
fn a_mirror_image_leaves_out_what_lies_on_the_axis() {
    let (all, axis) = ([0, 1, 2, 3], [[40.0, -7.0], [40.0, 1.0]].map(Point2::from));
    let doubled = after(&plate(), &Alteration::mirror(&plate(), &all, axis, TOLERANCE).unwrap());
    assert_length(&doubled, 220.0);
    assert_eq!(Bounds2::around(doubled.iter().map(Curve2::bounds)).max, Point2::new(80.0, 20.0));
    assert_eq!(Alteration::mirror(&doubled, &all, axis, TOLERANCE), Err(Refusal::Symmetric));
}
