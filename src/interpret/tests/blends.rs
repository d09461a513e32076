//! Surfaces that no view shows plainly, and which of several round parts comes first.

use std::f64::consts::PI;

use nalgebra::{Matrix2, Rotation3};

use super::*;
use crate::drawing::Style::{Dashed, Solid as Full};
use crate::geometry::{Frame, Vector2, Vector3, angle_of};

/// A plate is this polygon, grown by `GROWN`. Its third corner is outlined in no view.
const CORE: [[f64; 2]; 5] = [[4.0, 4.0], [34.0, 4.0], [29.0, 16.0], [16.0, 24.0], [4.0, 24.0]];
const GROWN: f64 = 4.0;
const SIZE: [f64; 3] = [38.0, 28.0, 6.0];

fn corner(place: usize) -> Point2 {
    CORE[place % CORE.len()].into()
}

fn grown_by(radius: f64) -> Vec<Stroke> {
    let normal = |place: usize| {
        let way = (corner(place + 1) - corner(place)).normalize();
        Vector2::new(way.y, -way.x)
    };
    let side = |place: usize| {
        let [from, to] = [place, place + 1].map(|end| corner(end) + normal(place) * radius);
        let (start, sweep) = (angle_of(normal(place)), normal(place).angle(&normal(place + 1)));
        [Curve2::Line { from, to }, Curve2::Arc { center: corner(place + 1), radius, start, sweep }]
    };
    (0..CORE.len()).flat_map(side).map(|curve| Stroke::new(curve, Full)).collect()
}

/// By Steiner's formula, from the integrals over the height of the growth and of its square.
fn plate_volume(growth: f64, squared: f64) -> f64 {
    let sides = (0..CORE.len()).map(|place| (corner(place), corner(place + 1)));
    let area: f64 = sides.clone().map(|(a, b)| a.coords.perp(&b.coords) / 2.0).sum();
    area * SIZE[2] + sides.map(|(a, b)| (b - a).norm()).sum::<f64>() * growth + PI * squared
}

/// The front, top and right views with a chamfer of 1 round the top, and the volume.
fn chamfered_plate() -> ([Vec<Stroke>; 3], f64) {
    let side = |width: f64| {
        let top = [[0.0, 5.0], [1.0, 6.0], [width - 1.0, 6.0], [width, 5.0]];
        [rectangle(Full, [0.0, 0.0], [width, 5.0]), path(Full, &top)].concat()
    };
    let views = [side(SIZE[0]), [grown_by(GROWN), grown_by(GROWN - 1.0)].concat(), side(SIZE[1])];
    (views, plate_volume(5.0 * 4.0 + 3.5, 5.0 * 16.0 + (64.0 - 27.0) / 3.0))
}

fn assert_first_is(drawing: &Drawing, volume: f64) {
    let found = solved(drawing).solid(&1.into()).unwrap().volume();
    assert!(is_close(found, volume), "{found} for {volume}");
}

#[test]
fn a_chamfer_runs_on_where_it_has_no_outline() {
    let (views, volume) = chamfered_plate();
    assert_first_is(&drawing(views), volume);
}

#[test]
fn so_does_a_round() {
    let side = |width: f64| {
        let walls = path(Full, &[[0.0, 5.0], [0.0, 0.0], [width, 0.0], [width, 5.0]]);
        let left = arc(Full, [1.0, 5.0], 1.0, [90.0, 180.0]);
        let right = arc(Full, [width - 1.0, 5.0], 1.0, [0.0, 90.0]);
        [walls, left, right, path(Full, &[[1.0, 6.0], [width - 1.0, 6.0]])].concat()
    };
    let volume = plate_volume(23.0 + PI / 4.0, 89.0 + 1.5 * PI + 2.0 / 3.0);
    assert_first_is(&drawing([side(SIZE[0]), grown_by(GROWN), side(SIZE[1])]), volume);
}

#[test]
fn holes_that_could_end_at_the_height_of_a_chamfer_go_through() {
    let ([mut front, mut top, mut right], volume) = chamfered_plate();
    for (x, y) in [(8.0, 8.0), (8.0, 16.0), (16.0, 8.0), (16.0, 16.0)] {
        top.extend(circle(Full, [x, y], 1.5));
        for dx in [-1.5, 1.5] {
            front.extend(path(Dashed, &[[x + dx, 0.0], [x + dx, 6.0]]));
            right.extend(path(Dashed, &[[y + dx, 0.0], [y + dx, 6.0]]));
        }
    }
    let drawing = drawing([front, top, right]);
    assert_eq!(solved(&drawing).count(), 7);
    assert_first_is(&drawing, volume - 4.0 * PI * 1.5 * 1.5 * 6.0);
}

#[test]
fn a_fillet_may_be_drawn_as_a_spline() {
    let fillet = arc(Full, [15.0, 5.0], 5.0, [0.0, 90.0]).remove(0).curve;
    let spline =
        Stroke { slack: 0.01, ..Stroke::new(Curve2::Free { points: fillet.polyline(0.04) }, Full) };
    let rest = path(Full, &[[15.0, 10.0], [0.0, 10.0], [0.0, 0.0], [20.0, 0.0], [20.0, 5.0]]);
    let views = [
        [rest, vec![spline]].concat(),
        rectangle(Full, [0.0, 0.0], [20.0, 8.0]),
        rectangle(Full, [0.0, 0.0], [8.0, 10.0]),
    ];
    assert_first_is(&drawing(views), 8.0 * (175.0 + 25.0 * PI / 4.0));
}

/// The faces of a step whose fillet ends `tilt` before level, and whose floor leaves it at a `kink`.
fn faces_of_step(tilt: f64, kink: f64) -> usize {
    let radius = 5.0;
    let fillet = arc(Full, [15.0, 15.0], radius, [180.0, 270.0 - tilt.to_degrees()]);
    let start = fillet[0].curve.at(1.0);
    let end = [30.0, start.y - (30.0 - start.x) * (tilt + kink).tan()];
    let rest =
        [start.into(), end, [30.0, 0.0], [0.0, 0.0], [0.0, 20.0], [10.0, 20.0], [10.0, 15.0]];
    let views = [
        [fillet, path(Full, &rest)].concat(),
        [rectangle(Full, [0.0, 0.0], [30.0, 8.0]), path(Full, &[[10.0, 0.0], [10.0, 8.0]])]
            .concat(),
        [rectangle(Full, [0.0, 0.0], [8.0, 20.0]), path(Full, &[[0.0, end[1]], [8.0, end[1]]])]
            .concat(),
    ];
    let solutions = solved(&Drawing { tolerance: 1e-4, ..drawing(views) });
    solutions.solid(&1.into()).unwrap().face_count()
}

#[test]
fn a_fillet_that_ends_just_before_its_outline_has_none() {
    assert_eq!(faces_of_step(1e-3, 0.0), 9);
}

#[test]
fn a_slight_kink_needs_no_line() {
    assert_eq!(faces_of_step(0.2, 0.008), 9);
}

#[test]
fn a_pointed_pin_may_lean() {
    let side = [
        rectangle(Full, [0.0, 0.0], [6.0, 10.0]),
        path(Full, &[[0.0, 10.0], [3.0, 14.0], [6.0, 10.0]]),
    ];
    let upright = drawing([side.concat(), circle(Full, [3.0, 3.0], 3.0), side.concat()]);
    let pin = solved(&upright).solid(&1.into()).unwrap();
    let lean = Rotation3::from_axis_angle(&Vector3::y_axis(), 0.4);
    let views = [Side::Front, Side::Top, Side::Right].map(|side| {
        let Frame { right, up, towards } = side.frame();
        let frame = Frame { right: lean * right, up: lean * up, towards: lean * towards };
        let view = pin.project(frame).into_view();
        let shift = -view.bounds().min.coords;
        let moved =
            |it: Stroke| Stroke { curve: it.curve.mapped(&Matrix2::identity(), shift), ..it };
        view.strokes.into_iter().map(moved).collect()
    });
    assert_first_is(&drawing(views), 102.0 * PI);
}
