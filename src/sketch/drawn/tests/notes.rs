//! Sizes that are given in words.

use super::*;

fn four_holes() -> Board {
    let holes = plate(&[[10, 10, 3], [70, 10, 3], [10, 38, 3], [70, 38, 3]]);
    holes.dx([0, 100, 10, 110]).dx([10, 110, 70, 110]).dy([0, 100, 10, 110]).dy([10, 110, 10, 138])
}

/// The plate with one located hole, whose front and right views have these dashed lines about its
/// axis.
fn drilled(radii: &[i32], half_section: &[[f64; 2]]) -> Board {
    let top = radii.iter().fold(plate(&[]), |board, &radius| board.circle([30, 120, radius]));
    let lines = [30.0, 120.0].into_iter().flat_map(|axis| {
        half_section.windows(2).flat_map(move |ends| {
            let at = |[r, z]: [f64; 2], side: f64| Point2::new(axis + side * r, z);
            let is_step = ends[0][1] == ends[1][1];
            let rim = (ends[1][0] > 0.0 && ends[1][1] > 0.0)
                .then(|| [at(ends[1], -1.0), at(ends[1], 1.0)]);
            let sides = [-1.0, 1.0].map(|side| [at(ends[0], side), at(ends[1], side)]);
            sides.into_iter().filter(move |_| !is_step).chain(rim)
        })
    });
    let board =
        lines.fold(top, |board, [from, to]| board.curve(Curve2::Line { from, to }, Role::Hidden));
    board.dx([0, 100, 30, 120]).dy([0, 100, 30, 120])
}

#[test]
fn a_leader_gives_the_size_of_the_holes_that_it_counts() {
    let led = |text| four_holes().note(text, [90, 155], Some([73.0, 138.0]));
    assert_eq!(led("4X Ø6 THRU").counts(), SOUND);
    assert_eq!(led("Ø6 THRU ALL").check().freedom(), 3);
    led("Ø6 THRU ALL").assert_says("A count on Ø6 THRU ALL in the top view would cover it");
    assert_eq!(led("4X Ø6").diameter([10, 110, 3]).counts(), (0, 1, false));
    assert_eq!(led("4X M6 clearance").diameter([10, 110, 3]).counts(), SOUND);
}

#[test]
fn what_is_not_read_makes_the_verdict_partial_and_nothing_missing() {
    for sheet in [
        four_holes().note("4X Ø9", [90, 155], Some([73.0, 138.0])),
        four_holes().note("see table 2", [90, 155], Some([73.0, 138.0])),
        four_holes().note("drill to suit pin", [90, 155], Some([73.0, 138.0])),
        four_holes().note("6.35", [30, 155], None),
        four_holes().dx([33, 120, 47, 120]),
    ] {
        let analysis = sheet.check();
        assert!(analysis.is_partial() && !analysis.headline().contains("missing"), "{analysis}");
    }
    assert!(!four_holes().note("Ra 1.6", [90, 155], Some([80.0, 140.0])).check().is_partial());
}

#[test]
fn loose_notes_fill_in_and_make_nothing_redundant() {
    let block =
        || Board::default().frame([0, 0, 80, 10]).frame([0, 100, 80, 150]).frame([100, 0, 150, 10]);
    let sized = || block().dx([0, 0, 80, 0]).dy([0, 100, 0, 150]).note("10 THK", [20, 120], None);
    assert_eq!([sized().counts(), sized().dy([0, 0, 0, 10]).counts()], [SOUND; 2]);
    let cut = Board::default()
        .lines(&[0, 0, 60, 0, 60, 25, 55, 30, 5, 30, 0, 25, 0, 0])
        .dx([0, 0, 60, 0])
        .dy([0, 0, 0, 30]);
    assert_eq!(cut.clone().note("ALL CHAMFERS C5", [0, -90], None).counts(), SOUND);
    assert_eq!(cut.clone().note("C5", [70, 40], Some([57.5, 27.5])).check().freedom(), 1);
    assert_eq!(
        cut.clone().note("5 x 45° BOTH SIDES", [70, 40], Some([57.5, 27.5])).counts(),
        SOUND
    );
    assert_eq!(cut.dx([55, 30, 60, 25]).saying("5 x 45° BOTH ENDS").counts(), SOUND);
}

#[test]
fn a_callout_sizes_the_whole_hole_from_any_of_its_circles() {
    let bored = drilled(&[3, 6], &[[6.0, 10.0], [6.0, 6.0], [3.0, 6.0], [3.0, 0.0]]);
    let sunk = drilled(&[3, 6], &[[6.0, 10.0], [3.0, 7.0], [3.0, 0.0]]);
    for radius in [3, 6] {
        let on =
            |board: &Board, text| board.clone().diameter([30, 120, radius]).saying(text).check();
        for analysis in [on(&bored, "Ø6 THRU ⌴ Ø12 ↧4"), on(&sunk, "Ø6 THRU ⌵ Ø12 X 90°")]
        {
            assert!(analysis.remarks.is_empty(), "{analysis}");
        }
        assert_eq!(on(&bored, "Ø6 THRU ⌴ Ø12").freedom(), 1);
        assert!(on(&bored, "Ø6 THRU ⌵ Ø12 X 90°").is_partial());
    }
}

#[test]
fn a_drill_point_needs_no_dimension() {
    let tip = 4.0 - 3.0 / 59_f64.to_radians().tan();
    let blind = drilled(&[3], &[[3.0, 10.0], [3.0, 4.0], [0.0, tip]]).diameter([30, 120, 3]);
    assert_eq!([blind.check().freedom(), blind.saying("<> ↧6").check().freedom()], [1, 0]);
}

#[test]
fn slots_and_pitch_circles_are_read_from_their_callouts() {
    let slot = Board::default()
        .lines(&[10, 0, 50, 0])
        .lines(&[10, 20, 50, 20])
        .arc([10, 10, 10], FRAC_PI_2, PI)
        .arc([50, 10, 10], -FRAC_PI_2, PI);
    assert_eq!(slot.clone().note("SLOT 20 X 60", [40, 30], Some([30.0, 20.0])).counts(), SOUND);
    assert_eq!(
        slot.dx([0, 10, 60, 10]).dy([10, 0, 10, 20]).radius([50, 10, 10]).saying("2X R").counts(),
        SOUND
    );
    let holes = [[25, 0, 3], [0, 25, 3], [-25, 0, 3], [0, -25, 3]];
    let flange = holes
        .into_iter()
        .fold(Board::default().circle([0, 0, 40]), Board::circle)
        .diameter([0, 0, 40]);
    assert_eq!(flange.diameter([25, 0, 3]).saying("4X <> EQ SP ON Ø50 PCD").counts(), SOUND);
}
