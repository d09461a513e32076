//! What is a view and what is not, and views that are not drawn whole or at the sheet's scale.

use super::*;
use crate::geometry::fractions;

#[test]
fn the_projection_symbol_is_read_and_is_no_view() {
    for (ends, projection) in [([2.0, 4.0], Projection::First), ([4.0, 2.0], Projection::Third)] {
        let mut sheet = plate();
        let [left, right] = ends;
        draw(
            &mut sheet,
            [
                [150.0, -30.0 - left],
                [150.0, -30.0 + left],
                [158.0, -30.0 + right],
                [158.0, -30.0 - right],
                [150.0, -30.0 - left],
            ],
        );
        [4.0, 8.0].into_iter().for_each(|diameter| circle(&mut sheet, [165.0, -30.0], diameter));
        let settings = Settings::default();
        let readings: Vec<Reading> = sheet.readings(&settings).unwrap().take(2).collect();
        assert_eq!((readings[0].drawing.projection, readings[0].views.len()), (projection, 2));
        assert_eq!(readings[1].cost, 8);
        assert!(
            readings[0].layout_faults.is_empty()
                && readings[1].layout_faults[0].contains("though its projection symbol says")
        );
    }
}

#[test]
fn a_centre_mark_in_the_parts_pen_is_no_edge() {
    let mut sheet = plain();
    for [from, to] in [[-11.0, -3.0], [-1.5, 1.5], [3.0, 11.0]] {
        draw(&mut sheet, [[20.0 + from, 14.0], [20.0 + to, 14.0]]);
        draw(&mut sheet, [[20.0, 14.0 + from], [20.0, 14.0 + to]]);
    }
    assert_is_the_block(&sheet, 1e-9);
}

#[test]
fn a_detail_is_named_and_its_dimensions_do_not_set_the_scale() {
    let mut sheet = plain();
    dimension(&mut sheet, [[0.0, 0.0], [60.0, 0.0]], "<>", 1.0);
    rectangle(&mut sheet, [100.0, 60.0], [140.0, 100.0]);
    write(&mut sheet, "DETAIL D (4:1)", [102.0, 52.0]);
    dimension(&mut sheet, [[100.0, 60.0], [140.0, 60.0]], "<>", 0.25);
    dimension(&mut sheet, [[100.0, 60.0], [100.0, 100.0]], "<>", 0.25);
    circle(&mut sheet, [60.0, 0.0], 10.0);
    write(&mut sheet, "D", [66.0, -8.0]);
    assert_says(&assert_is_the_block(&sheet, 1e-9), "Detail D repeats part of the front view");
}

#[test]
fn a_view_may_have_a_scale_of_its_own() {
    let mut sheet = redrawn(plain(), |one| match one.curve.at(0.5).x >= 90.0 {
        true => vec![mark(
            one.curve.mapped(&(Matrix2::identity() * 2.0), [-90.0, -15.0].into()),
            one.role,
        )],
        false => vec![one],
    });
    dimension(&mut sheet, [[0.0, 0.0], [60.0, 0.0]], "<>", 1.0);
    dimension(&mut sheet, [[90.0, -15.0], [170.0, -15.0]], "<>", 0.5);
    assert_is_the_block(&sheet, 1e-9);
}

#[test]
fn one_view_is_enough_with_a_thickness_or_with_diameters() {
    let mut flat = Sheet::default();
    rectangle(&mut flat, [0.0, 0.0], [80.0, 30.0]);
    [15.0, 65.0].into_iter().for_each(|x| circle(&mut flat, [x, 15.0], 8.0));
    assert!(flat.reading(&Settings::default()).is_err());
    let mut turned = flat.clone();
    write(&mut flat, "4 THK", [0.0, -10.0]);
    let drawing = read(&flat).drawing;
    assert_eq!((drawing.views.len(), drawing.notes.thickness), (1, Some(4.0)));
    assert_size(&drawing.views[0], [80.0, 30.0]);
    let (options, budget) = (crate::Options::default(), crate::Budget::default());
    assert!(crate::interpret::solve(&drawing, &options, &budget).is_ok());
    dimension(&mut turned, [[0.0, 0.0], [0.0, 30.0]], "Ø30", 1.0);
    let [from, to] = read(&turned).drawing.views[0].centre_lines[0];
    assert!((from.y - 15.0).abs() < 1e-9 && (to.y - 15.0).abs() < 1e-9);
}

#[test]
fn like_flat_parts_in_a_row_are_no_views() {
    let mut sheet = Sheet::default();
    for x in [0.0, 30.0, 60.0] {
        rectangle(&mut sheet, [x, 0.0], [x + 20.0, 70.0]);
        circle(&mut sheet, [x + 10.0, 12.0], 6.0);
    }
    assert!(sheet.reading(&Settings::default()).is_err());
}

#[test]
fn a_second_part_is_offered() {
    let mut sheet = plain();
    rectangle(&mut sheet, [300.0, 200.0], [325.0, 208.0]);
    rectangle(&mut sheet, [300.0, 220.0], [325.0, 237.0]);
    let first = assert_is_the_block(&sheet, 1e-9);
    assert_says(&first, "another part, which --part 2 reads");
    let part = |part| sheet.reading(&Settings { part: Some(part), ..Settings::default() });
    let second = part(2).unwrap();
    assert_says(&second, "--part 1");
    assert!(first.parts == 2 && second.views.iter().all(|view| view.min.x >= 300.0));
    assert!(part(3).unwrap_err().to_string().contains("has no part 3: its last is 2"));
}

#[test]
fn projectors_on_the_parts_layer_are_set_aside() {
    let mut sheet = plain();
    [0.0, 44.0, 60.0].into_iter().for_each(|x| draw(&mut sheet, [[x, -5.0], [x, 108.0]]));
    [0.0, 30.0].into_iter().for_each(|y| draw(&mut sheet, [[-5.0, y], [137.0, y]]));
    assert_is_the_block(&sheet, 1e-9);
}

#[test]
fn half_of_a_symmetric_view_is_mirrored() {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 0.0], [80.0, 10.0]);
    draw(&mut sheet, [[0.0, 65.0], [0.0, 90.0], [80.0, 90.0], [80.0, 65.0]]);
    circle(&mut sheet, [20.0, 80.0], 6.0);
    sheet.marks.extend(chain([[-4.0, 65.0], [84.0, 65.0]], Role::Centre));
    let reading = read(&sheet);
    assert_size(view(&reading, Side::Top), [80.0, 50.0]);
    assert_eq!(
        view(&reading, Side::Top).strokes.iter().filter(|it| it.curve.as_conic().is_some()).count(),
        2
    );
}

/// A freehand line between two heights.
fn freehand(x: f64, [low, high]: [f64; 2]) -> Mark {
    let point = |t: f64| Point2::new(x + (t * std::f64::consts::TAU).sin(), low + t * (high - low));
    mark(Curve2::Free { points: fractions(24).map(point).collect() }, Role::Visible)
}

#[test]
fn a_view_that_ends_in_a_break_line_is_partial() {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 0.0], [80.0, 10.0]);
    draw(&mut sheet, [[50.0, 40.0], [80.0, 40.0], [80.0, 90.0], [50.0, 90.0]]);
    sheet.marks.push(freehand(50.0, [40.0, 90.0]));
    let reading = read(&sheet);
    let top = view(&reading, Side::Top);
    assert!((top.bounds().min.x - 51.0).abs() < 1e-6 && top.region.is_some(), "{:?}", top.bounds());
    assert_eq!(top.strokes.len(), 3);
}

#[test]
fn a_broken_view_is_as_long_as_its_dimension() {
    let mut sheet = Sheet::default();
    draw(&mut sheet, [[40.0, 0.0], [0.0, 0.0], [0.0, 20.0], [40.0, 20.0]]);
    draw(&mut sheet, [[45.0, 0.0], [80.0, 0.0], [80.0, 20.0], [45.0, 20.0]]);
    sheet.marks.extend([40.0, 45.0].map(|x| freehand(x, [0.0, 20.0])));
    circle(&mut sheet, [70.0, 10.0], 6.0);
    rectangle(&mut sheet, [100.0, 0.0], [108.0, 20.0]);
    dimension(&mut sheet, [[0.0, 0.0], [80.0, 0.0]], "300", 1.0);
    let reading = read(&sheet);
    let front = view(&reading, Side::Front);
    assert_size(front, [300.0, 20.0]);
    let centers: Vec<f64> =
        front.strokes.iter().filter_map(|it| Some(it.curve.as_conic()?.0.x)).collect();
    assert_eq!((front.strokes.len(), centers), (5, vec![290.0]));
}

#[test]
fn an_auxiliary_view_is_placed_by_the_slope_that_it_is_square_to() {
    let mut sheet = plain();
    let (start, along, away) =
        (Point2::new(44.0, 30.0), Vector2::new(0.8, -0.6), Vector2::new(0.6, 0.8));
    let corners = [[0.0, 55.0], [20.0, 55.0], [20.0, 95.0], [0.0, 95.0], [0.0, 55.0]];
    sheet.marks.extend(chain(corners.map(|[x, y]| start + along * x + away * y), Role::Visible));
    let drawing = read(&sheet).drawing;
    let slanted = &drawing.views[3];
    assert!((slanted.frame.towards - crate::geometry::Vector3::new(0.6, 0.0, 0.8)).norm() < 1e-9);
    for corner in [[44.0, 0.0, 30.0], [60.0, 40.0, 18.0]] {
        let at = slanted.frame.project(corner.into());
        assert!(
            slanted.strokes.iter().any(|it| (it.curve.at(0.0) - at).norm() < 1e-6),
            "{corner:?}"
        );
    }
}

#[test]
fn each_stroke_knows_its_marks_and_how_far_it_was_moved() {
    let mut sheet = plate();
    sheet.marks[0].curve = Curve2::Line { from: [0.0, 0.0].into(), to: [80.0, 0.04].into() };
    let reading = sheet.reading(&Settings { tolerance: Some(0.1), ..Settings::default() }).unwrap();
    let origins = reading.origins(&sheet).concat();
    assert!(origins.iter().all(|origin| origin.marks.len() == 1 && origin.error < 0.05));
    assert!(origins.iter().any(|origin| origin.marks == [0] && origin.error > 0.005));
}

#[test]
fn small_like_shapes_beside_large_figures_are_no_views() {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 0.0], [20.0, 100.0]);
    rectangle(&mut sheet, [60.0, 40.0], [190.0, 95.0]);
    rectangle(&mut sheet, [0.0, -30.0], [3.0, -26.0]);
    rectangle(&mut sheet, [5.0, -30.0], [7.0, -26.0]);
    assert!(sheet.reading(&Settings::default()).is_err());
}

#[test]
fn a_detail_that_shows_more_is_drawn_into_its_view_at_that_views_scale() {
    let with_detail = |corners: &[[f64; 2]]| {
        let mut sheet = plain();
        sheet.marks.push(mark(Curve2::circle(Point2::new(60.0, 0.0), 8.0), Role::Construction));
        write(&mut sheet, "B", [68.0, -9.0]);
        sheet.marks.extend(chain(
            corners.iter().map(|[x, y]| [200.0 + 5.0 * x, 100.0 + 5.0 * y]),
            Role::Visible,
        ));
        write(&mut sheet, "DETAIL B (5:1)", [165.0, 90.0]);
        sheet
    };
    let repeated = assert_is_the_block(&with_detail(&[[-8.0, 0.0], [0.0, 0.0], [0.0, 8.0]]), 1e-9);
    assert_says(&repeated, "Detail B repeats part of the front view");

    let chamfered = with_detail(&[[-8.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, 8.0]]);
    let reading = read(&chamfered);
    let is_drawn = |at: [f64; 2]| {
        view(&reading, Side::Front).strokes.iter().any(|it| it.curve.distance(at.into()) < 1e-6)
    };
    assert_eq!([[59.5, 0.5], [60.0, 0.0], [58.0, 0.0]].map(is_drawn), [true, false, true]);
    let settings = Settings::default();
    let mut readings = chamfered.readings(&settings).unwrap();
    assert_same(&readings.find(|it| it.cost == 6).unwrap().drawing, &drilled_block(), 1e-9);
}
