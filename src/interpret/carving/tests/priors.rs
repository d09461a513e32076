//! What is believed where the views leave it open, and what is not.

use super::*;

#[test]
fn a_hole_whose_line_is_doubled_is_still_cut() {
    let mut drawing = plate(vec![circle([15.0, 20.0], 4.0), circle([15.0, 20.0], 4.15)]);
    drawing.tolerance = 0.05;
    let hole = (PLATE - likeliest(&drawing).volume()) / (10.0 * PI);
    assert!((15.99..17.23).contains(&hole), "{hole}");
}

#[test]
fn marks_on_the_edge_of_a_plate_are_no_slits_through_it() {
    let mut drawing = plate(Vec::new());
    for x in [20.0, 21.0] {
        drawing.views[1].strokes.extend(path(&[[x, 0.0], [x, 10.0]]));
    }
    for z in [3.0, 7.0] {
        drawing.views[1].strokes.extend(path(&[[20.0, z], [21.0, z]]));
    }
    let nearest = carved(&drawing, &[]).nearest(&drawing, &Budget::default()).unwrap().unwrap();
    assert!(PLATE - nearest.solid.volume() < 25.0, "{}", nearest.solid.volume());
}

#[test]
fn a_thin_tube_keeps_its_bore() {
    let end = vec![circle([10.0, 10.0], 10.0), circle([10.0, 10.0], 9.0)];
    let tube =
        drawing([(Side::Front, vec![rectangle([0.0, 0.0], [300.0, 20.0])]), (Side::Right, end)]);
    assert_volume(&likeliest(&tube), 19.0 * PI * 300.0);
    let end = vec![circle([1.5, 1.5], 1.5), circle([1.5, 1.5], 1.1)];
    let tiny =
        drawing([(Side::Front, vec![rectangle([0.0, 0.0], [2.0, 3.0])]), (Side::Right, end)]);
    assert_volume(&likeliest(&tiny), 1.04 * PI * 2.0);
}

#[test]
fn a_hollow_that_only_a_section_shows_follows_the_outline() {
    let cut = [
        [0.0, 0.0],
        [3.0, 0.0],
        [3.0, 8.0],
        [57.0, 8.0],
        [57.0, 0.0],
        [60.0, 0.0],
        [60.0, 10.0],
        [0.0, 10.0],
        [0.0, 0.0],
    ];
    let mut drawing = plate(Vec::new());
    drawing.views[1].strokes.extend(path(&cut[1..5]));
    drawing.views[1].section = Some(Section::full(-20.0, vec![cut.map(Point2::from).into()]));
    assert_volume(&likeliest(&drawing), PLATE - 54.0 * 34.0 * 8.0);
}

#[test]
fn the_inside_of_a_tray_leaves_a_floor_of_its_gauge() {
    let lines = vec![rectangle([2.0, 2.0], [58.0, 38.0]), circle([30.0, 20.0], 4.0)];
    let mut drawing = plate(lines);
    drawing.notes.thickness = Some(2.0);
    assert_volume(&likeliest(&drawing), PLATE - 56.0 * 36.0 * 8.0 - 32.0 * PI);
}

#[test]
fn a_very_short_line_does_not_join_a_cone_to_its_bore() {
    let half = |hand: f64| {
        let corners = [[1.0, 0.0], [1.0, 20.0], [1.0, 20.015], [6.0, 40.0]];
        let corners = corners.map(|[radius, z]| [10.0 + hand * radius, z]);
        Vec::from_iter(corners.windows(2).map(|it| line(it[0], it[1], Style::Dashed)))
    };
    let step = vec![line([9.0, 20.015], [11.0, 20.015], Style::Dashed)];
    let front = vec![rectangle([0.0, 0.0], [20.0, 40.0]), half(1.0), half(-1.0), step];
    let top = [10.0, 6.0, 1.0].map(|radius| circle([10.0, 10.0], radius));
    let drawing =
        Drawing { tolerance: 0.01, ..drawing([(Side::Front, front), (Side::Top, top.into())]) };
    assert_volume(&likeliest(&drawing), PI * (4000.0 - 20.015 - 19.985 * 43.0 / 3.0));
}

#[test]
fn a_hole_in_a_slope_is_drilled_square_to_it() {
    let side = path(&[[0.0, 0.0], [6.0, 0.0], [46.0, 30.0], [40.0, 30.0], [0.0, 0.0]]);
    let hole = |x: f64| Curve2::Ellipse {
        center: [x, 15.0].into(),
        major: [0.0, 4.0].into(),
        minor: [-3.2, 0.0].into(),
        start: 0.0,
        sweep: 2.0 * PI,
    };
    let plan = |hole: Curve2, edge: f64| {
        let lines = [rectangle([0.0, 0.0], [46.0, 30.0]), path(&[[edge, 0.0], [edge, 30.0]])];
        vec![lines.concat(), vec![Stroke::new(hole, Style::Solid)]]
    };
    let mut drawing = drawing([(Side::Front, vec![side]), (Side::Top, plan(hole(20.0), 40.0))]);
    // The far rim, seen through the hole.
    let reach = (2.16_f64 / 6.4).acos();
    let far = hole(22.16).part(0.25 - reach / (2.0 * PI), 0.25 + reach / (2.0 * PI));
    drawing.views[1].strokes.push(Stroke::new(far, Style::Solid));
    assert_volume(&likeliest(&drawing), 180.0 * 30.0 - 16.0 * PI * 3.6);
}

#[test]
fn a_spigot_that_only_a_section_shows_is_round_and_that_is_called_a_guess() {
    let top = vec![rectangle([0.0, 0.0], [60.0, 40.0]), circle([30.0, 20.0], 4.0)];
    let half = |hand: f64| {
        let corners = [
            [4.0, 0.0],
            [12.0, 0.0],
            [12.0, 4.0],
            [30.0, 4.0],
            [30.0, 14.0],
            [4.0, 14.0],
            [4.0, 0.0],
        ];
        corners.map(|[x, z]| [30.0 + hand * x, z])
    };
    let front = vec![path(&half(1.0)), path(&half(-1.0)), rectangle([26.0, 0.0], [34.0, 14.0])];
    let mut drawing = drawing([(Side::Top, top), (Side::Front, front)]);
    let hatched = [1.0, -1.0].map(|hand| half(hand).map(Point2::from).into());
    drawing.views[1].section = Some(Section::full(-20.0, hatched.into()));
    assert_volume(&likeliest(&drawing), PLATE + PI * (144.0 * 4.0 - 16.0 * 14.0));
    let guesses = solved(&drawing, &[]).guessed(&1.into());
    assert!(guesses.iter().any(|guess| guess.to_string().contains("round")), "{guesses:?}");
}
