//! Drawings with known verdicts, and random parts that are dimensioned by the check's own advice.

mod board;
mod notes;

use std::f64::consts::{FRAC_PI_2, PI};

use self::board::{Board, point};
use super::landmarks::ViewOnSheet;
use super::shape::Shape;
use crate::drawing::{Dimension, DimensionKind, Role, Sheet};
use crate::geometry::{Curve2, Point2, heading};
use crate::support::Budget;

const SOUND: (usize, usize, bool) = (0, 0, false);

fn angle_profile() -> Board {
    let outline = Board::default().lines(&[0, 0, 60, 0, 60, 10, 12, 10, 12, 45, 0, 45, 0, 0]);
    outline.dx([0, 45, 12, 45]).dx([0, 0, 60, 0]).dy([60, 0, 60, 10]).dy([0, 0, 0, 45])
}

/// A plate of 80 by 50 by 10 with through holes, and its overall sizes.
fn plate(holes: &[[i32; 3]]) -> Board {
    let views =
        Board::default().frame([0, 0, 80, 10]).frame([0, 100, 80, 150]).frame([100, 0, 150, 10]);
    let drill = |board: Board, &[x, y, r]: &[i32; 3]| {
        let sides = [x - r, x + r, 100 + y - r, 100 + y + r];
        sides.into_iter().fold(board.circle([x, 100 + y, r]), |board, at| {
            board.path(Role::Hidden, &[at, 0, at, 10])
        })
    };
    holes.iter().fold(views, drill).dx([0, 0, 80, 0]).dy([0, 0, 0, 10]).dy([0, 100, 0, 150])
}

#[test]
fn a_chain_is_spare_wrong_or_a_reference() {
    let chain = || angle_profile().dx([12, 10, 60, 10]);
    assert_eq!(angle_profile().counts(), SOUND);
    assert_eq!(chain().counts(), (0, 1, false));
    assert_eq!(chain().saying("(<>)").counts(), SOUND);
    assert_eq!(chain().saying("50").counts(), (0, 1, true));
    assert_eq!(
        ["48.1/47.9", "4.8 cm"].map(|text| chain().saying(text).counts()),
        [(0, 1, false); 2]
    );
    chain().saying("50").assert_says("12 + 50 is not 60");
    angle_profile().saying("46").assert_says("46 in the profile is not to scale: it is drawn 45");
    angle_profile()
        .dx([20, 30, 33, 30])
        .assert_says("13 in the profile, at (0, 0) on the sheet, attaches to nothing");
}

#[test]
fn dimensions_that_read_the_same_are_told_apart() {
    let square = || Board::default().frame([0, 0, 40, 40]).dx([0, 0, 40, 0]);
    let upright = square().dy([0, 0, 0, 40]).dy([0, 0, 0, 40]).saying("50");
    upright.assert_says("40 (vertical) in the profile and 50 in the profile");
    let mut twice = square().dx([0, 40, 40, 40]);
    twice.0.dimensions[1].text_at = point(20, 45);
    twice.assert_says("40 (at 0, 0) in the profile and 40 (at 20, 45) in the profile");
    twice.assert_says("Remove 40 (at 20, 45) in the profile");
}

#[test]
fn a_hole_needs_its_size_and_two_places_in_any_view() {
    let sized = || plate(&[[22, 17, 8]]).diameter([22, 117, 8]).dx([0, 100, 22, 117]);
    assert_eq!(sized().counts(), (1, 0, false));
    sized().assert_says("Nothing locates the Ø16 hole at (x 22, y 17) in y");
    let located = || sized().dx([100, 0, 117, -3]);
    assert_eq!(located().counts(), SOUND);
    located().dx([100, 0, 150, 0]).assert_says("The depth is given twice");
    assert_eq!(located().dx([14, 10, 30, 10]).saying("Ø15").counts(), (0, 1, true));
    assert_eq!(sized().dy([22, 125, 0, 150]).counts(), SOUND);
}

#[test]
fn a_count_spreads_a_size_and_holes_in_line_share_a_place() {
    let holes = [[10, 10, 3], [70, 10, 3], [10, 38, 3], [70, 38, 3]];
    let placed = || {
        plate(&holes)
            .dx([0, 100, 10, 110])
            .dx([10, 110, 70, 110])
            .dy([0, 100, 10, 110])
            .dy([10, 110, 10, 138])
    };
    assert_eq!(placed().diameter([10, 110, 3]).counts(), (3, 0, false));
    let called_out = || placed().diameter([10, 110, 3]).saying("4X <>");
    assert_eq!(called_out().counts(), SOUND);
    assert_eq!(called_out().diameter([70, 138, 3]).counts(), (0, 1, false));
    assert_eq!(called_out().dy([80, 100, 70, 110]).counts(), SOUND);
    called_out().saying("6X <>").assert_says("calls for 6, but the part has 4");
    let row =
        plate(&[[10, 20, 3], [30, 20, 3], [50, 20, 3]]).diameter([10, 120, 3]).saying("3X <>");
    let row = row.dx([0, 100, 10, 120]).dy([0, 100, 10, 120]).dx([10, 120, 30, 120]);
    assert_eq!((row.counts(), row.saying("2X <>").counts()), ((1, 0, false), SOUND));
}

#[test]
fn values_that_are_not_to_scale_must_leave_a_shape() {
    let outline = Board::default().lines(&[0, 0, 60, 0, 60, 10, 12, 10, 12, 45, 0, 45, 0, 0]);
    let upright =
        outline.dx([0, 0, 60, 0]).dy([60, 0, 60, 10]).dy([0, 0, 0, 45]).dx([0, 45, 12, 45]);
    assert!(upright.clone().saying("55").check().is_sound());
    upright.saying("65").assert_says("65 in the profile cannot hold: that leaves no room for");

    let triangle = Board::default().lines(&[0, 0, 40, 0, 0, 30, 0, 0]);
    let sides = triangle.dx([0, 0, 40, 0]).aligned([40, 0, 0, 30]);
    assert!(sides.clone().saying("51").check().is_sound());
    assert!(sides.saying("30").check().is_partial());
}

#[test]
fn like_holes_in_a_flat_shape_are_not_its_views() {
    let sized = Board::default().frame([0, 0, 80, 50]).dx([0, 0, 80, 0]).dy([0, 0, 0, 50]);
    let round = sized.clone().circle([20, 20, 4]).circle([60, 20, 4]);
    assert_eq!(round.diameter([20, 20, 4]).saying("2X <>").counts(), (3, 0, false));
    assert_eq!(sized.frame([10, 10, 20, 20]).frame([40, 10, 50, 20]).counts(), (6, 0, false));
}

#[test]
fn ordinates_and_centre_lines_locate() {
    let ordinate =
        |x, y, axis| DimensionKind::Ordinate { origin: point(0, 100), point: point(x, y), axis };
    let hole = || {
        plate(&[[40, 17, 8]])
            .diameter([40, 117, 8])
            .with(ordinate(0, 100, 1))
            .with(ordinate(40, 117, 1))
    };
    assert_eq!(hole().with(ordinate(40, 117, 0)).counts(), SOUND);
    assert_eq!(hole().path(Role::Centre, &[40, 105, 40, 129]).counts(), (1, 0, false));
    assert_eq!(hole().path(Role::Centre, &[40, 95, 40, 155]).counts(), SOUND);
}

#[test]
fn a_length_may_start_at_a_centre_line_or_span_equal_steps() {
    let sized = |holes: &[[i32; 3]]| {
        let first = holes[0][0];
        let count = format!("{}X <>", holes.len());
        plate(holes).diameter([first, 120, 4]).saying(&count).dy([0, 100, first, 120])
    };
    let pair = sized(&[[15, 20, 4], [65, 20, 4]]).path(Role::Centre, &[40, 95, 40, 155]);
    assert_eq!(pair.counts(), (1, 0, false));
    let located = pair.dx([40, 155, 65, 120]);
    assert_eq!(located.counts(), SOUND);
    assert_eq!(located.dx([40, 155, 80, 150]).saying("45").counts(), (0, 1, true));
    let row = sized(&[[10, 20, 4], [25, 20, 4], [40, 20, 4], [55, 20, 4]]).dx([0, 100, 10, 120]);
    assert_eq!(row.clone().dx([10, 120, 55, 120]).counts(), (2, 0, false));
    assert_eq!(row.dx([10, 120, 55, 120]).saying("3X 15 (=<>)").counts(), SOUND);
}

#[test]
fn an_extension_line_is_of_the_circle_in_line_and_not_of_a_hole_that_it_lies_over() {
    let crossed = plate(&[[30, 20, 3]])
        .circle([30, 5, 2])
        .path(Role::Hidden, &[28, 100, 28, 112, 32, 112, 32, 100])
        .path(Role::Hidden, &[100, 3, 112, 3, 112, 7, 100, 7]);
    assert_eq!(crossed.dx([0, 100, 30, 111]).dx([0, 0, 30, 1]).check().redundancy(), 0);
}

#[test]
fn a_thread_sizes_its_hole() {
    let hole = plate(&[[30, 20, 4]]).dx([0, 100, 30, 120]).dy([0, 100, 30, 120]);
    let tapped = [25, 35, 115, 125]
        .into_iter()
        .fold(hole.arc([30, 120, 5], 1.7, 1.5 * PI), |it, x| it.path(Role::Hidden, &[x, 0, x, 10]));
    assert_eq!(tapped.counts(), (1, 0, false));
    assert_eq!(tapped.clone().diameter([30, 120, 5]).saying("M<>").counts(), SOUND);
    assert_eq!(tapped.dx([25, 0, 35, 0]).saying("M10").counts(), SOUND);
}

#[test]
fn a_slope_takes_any_two_of_its_legs_its_angle_and_its_length() {
    let front = Board::default().lines(&[0, 0, 70, 0, 70, 10, 30, 40, 0, 40, 0, 0]);
    let others = front
        .frame([0, 100, 70, 125])
        .lines(&[30, 100, 30, 125])
        .frame([100, 0, 125, 40])
        .lines(&[100, 10, 125, 10]);
    let wedge = others.dx([0, 0, 70, 0]).dy([0, 0, 0, 40]).dx([100, 0, 125, 0]);
    assert_eq!(wedge.counts(), (2, 0, false));
    let flat = wedge.dx([0, 125, 30, 125]);
    let angled = || flat.clone().angle([70, 10, 70, 0, 30, 40]);
    assert_eq!([angled().counts(), flat.clone().aligned([30, 40, 70, 10]).counts()], [SOUND; 2]);
    let all = || flat.clone().dy([125, 0, 125, 10]).angle([70, 10, 70, 0, 30, 40]);
    assert_eq!([all().counts(), all().saying("126.9°").counts()], [(0, 1, false); 2]);
    assert_eq!(all().saying("130°").counts(), (0, 1, true));
    // Both are off scale in the same sense: a leg of 31 makes the angle 127.78 degrees.
    let both = flat
        .clone()
        .dy([125, 10, 125, 40])
        .saying("31")
        .angle([70, 10, 70, 0, 30, 40])
        .saying("127.78");
    assert_eq!(both.counts(), (0, 1, false));
}

#[test]
fn rounds_are_tangent_and_chamfers_have_a_note() {
    let slot = Board::default()
        .lines(&[10, 0, 50, 0])
        .lines(&[10, 20, 50, 20])
        .arc([10, 10, 10], FRAC_PI_2, PI)
        .arc([50, 10, 10], -FRAC_PI_2, PI);
    assert_eq!(slot.counts(), (2, 0, false));
    assert_eq!(
        slot.clone().dx([0, 10, 60, 10]).radius([50, 10, 10]).saying("2X <>").counts(),
        SOUND
    );
    let sized = slot.radius([50, 10, 10]).dx([10, 10, 50, 10]);
    assert_eq!(
        [sized.counts(), sized.clone().dx([0, 10, 60, 10]).counts()],
        [SOUND, (0, 1, false)]
    );
    assert_eq!(sized.dy([10, 0, 10, 20]).counts(), (0, 1, false));
    let cut = Board::default()
        .lines(&[0, 0, 60, 0, 60, 25, 55, 30, 5, 30, 0, 25, 0, 0])
        .dx([0, 0, 60, 0])
        .dy([0, 0, 0, 30]);
    assert_eq!(cut.clone().dx([55, 30, 60, 25]).saying("2X 5 x 45°").counts(), SOUND);
    let each = cut.dx([55, 30, 60, 25]).dy([55, 30, 60, 25]).dx([0, 25, 5, 30]).dy([0, 25, 5, 30]);
    assert_eq!(each.counts(), SOUND);
}

#[test]
fn a_rounded_corner_of_a_solid_needs_only_its_radius() {
    let top = Board::default().lines(&[50, 140, 0, 140, 0, 100, 60, 100, 60, 130]).arc(
        [50, 130, 10],
        0.0,
        FRAC_PI_2,
    );
    let part = top
        .frame([0, 0, 60, 10])
        .frame([100, 0, 140, 10])
        .dx([0, 0, 60, 0])
        .dy([0, 0, 0, 10])
        .dx([100, 0, 140, 0]);
    assert_eq!([part.counts(), part.radius([50, 130, 10]).counts()], [(1, 0, false), SOUND]);
}

#[test]
fn a_turned_part_and_a_bolt_circle_are_about_their_axis() {
    let side = |board: Board, x: i32| {
        board.frame([x, 0, x + 60, 10]).lines(&[x + 10, 10, x + 20, 30, x + 40, 30, x + 50, 10])
    };
    let shaft = side(side(Board::default(), 0), 100)
        .circle([30, 130, 30])
        .circle([30, 130, 20])
        .circle([30, 130, 10]);
    assert_eq!(shaft.counts(), (5, 0, false));
    let sized =
        shaft.dx([0, 0, 60, 0]).dy([0, 0, 0, 10]).dy([0, 0, 20, 30]).diameter([30, 130, 20]);
    assert_eq!(
        [
            sized.clone().dx([20, 30, 40, 30]).counts(),
            sized.angle([10, 10, 20, 30, 50, 10]).counts()
        ],
        [SOUND; 2]
    );
    let holes = [[25, 0, 3], [0, 25, 3], [-25, 0, 3], [0, -25, 3]];
    let flange = holes
        .into_iter()
        .fold(Board::default().circle([0, 0, 40]).circle([0, 0, 10]), Board::circle);
    let flange =
        flange.diameter([0, 0, 40]).diameter([0, 0, 10]).diameter([25, 0, 3]).saying("4X <>");
    assert_eq!(flange.diameter([0, 0, 25]).counts(), SOUND);
}

#[test]
fn a_nut_needs_only_its_width_across_flats() {
    let corner = |at: i32| Point2::from(heading(f64::from(at) * PI / 3.0) * 20.0);
    let side = |board: Board, at| {
        board.curve(Curve2::Line { from: corner(at), to: corner(at + 1) }, Role::Visible)
    };
    let nut = (0..6).fold(Board::default().circle([0, 0, 8]), side).diameter([0, 0, 8]);
    let flats = DimensionKind::Linear {
        points: [corner(1), corner(5)],
        angle: FRAC_PI_2,
        line_at: corner(0),
    };
    assert_eq!([nut.counts(), nut.with(flats).counts()], [(1, 0, false), SOUND]);
}

#[test]
fn random_parts_are_fixed_by_the_advice_and_by_nothing_less() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(14), Budget::default());
    for round in 0..25 {
        let solid = crate::solid::random_part(&mut rng);
        let window = |(at, view): (usize, &crate::drawing::View)| {
            let place = nalgebra::Vector2::new(200.0 * at as f64, 0.0);
            ViewOnSheet {
                name: "view",
                frame: view.frame,
                sheet_from_view: nalgebra::Similarity2::new(place, 0.0, 1.0),
            }
        };
        let windows: Vec<ViewOnSheet> =
            solid.three_views().views.iter().enumerate().map(window).collect();
        let shape = Shape::of_solid(&solid);
        let check = |dimensions: &[Dimension]| {
            let sheet = Sheet { dimensions: dimensions.into(), ..Sheet::default() };
            sheet.check_on(&shape, &windows, &[], &budget).unwrap()
        };
        let (bare, mut dimensions) = (check(&[]), Vec::new());
        bare.remarks.iter().for_each(|remark| remark.apply(&mut dimensions));
        assert_eq!(dimensions.len(), bare.freedom(), "part {round}: {bare}");
        // Where corners of different slopes overlap in a view, a dimension cannot tell them apart.
        if shape.parameters == shape.features.len() {
            assert_eq!(bare.freedom(), shape.features.len() - 3);
            assert!(check(&dimensions).is_sound(), "part {round}: {}", check(&dimensions));
            dimensions.swap_remove(rng.usize(..dimensions.len()));
            dimensions.push(dimensions[0].clone());
            assert_eq!((check(&dimensions).freedom(), check(&dimensions).redundancy()), (1, 1));
        }
    }
}
