//! Surfaces that lie within a given distance of each other.

use super::ProofVerdict::{Different, Equivalent, Undecided};
use super::*;

/// The verdict, which must not depend on which program is first.
#[track_caller]
fn within(tolerance: f64, first: &str, second: &str) -> ProofVerdict {
    let [first, second] = [first, second].map(program);
    let proof = first.compare_within(&second, tolerance, &Budget::default());
    assert_eq!(
        second.compare_within(&first, tolerance, &Budget::default()).verdict(),
        proof.verdict()
    );
    proof.verdict()
}

#[test]
fn a_face_may_move_as_far_as_the_tolerance_and_no_further() {
    let halves = "cube([10, 10, 5]); translate([0, 0, 5]) cube([10, 10, 5]);";
    for first in ["cube(10);", halves] {
        assert_eq!(within(0.001, first, "cube([10, 10, 10.001]);"), Equivalent);
        assert_eq!(within(0.001, first, "cube(9.9992);"), Equivalent);
        assert_eq!(within(0.001, first, "cube([10, 10, 10.0011]);"), Different);
    }
    let (coarse, fine) = ("cylinder(h = 2, r = 5, $fn = 40);", "cylinder(h = 2, r = 5, $fn = 64);");
    assert_eq!(within(0.02, coarse, fine), Equivalent);
    assert_eq!(within(0.01, coarse, fine), Different);
}

#[test]
fn the_report_says_when_the_tolerance_was_needed() {
    let report = |second| {
        program("cube(1);").compare_within(&program(second), 0.01, &Budget::default()).report()
    };
    assert_eq!(
        (report("cube(1.001);").exact, report("cube(1.001);").tolerance),
        (false, Some(0.01))
    );
    assert_eq!(
        (report("cube([1, 1, 1]);").exact, report("cube([1, 1, 1]);").tolerance),
        (true, None)
    );
}

#[test]
fn a_skin_over_a_pocket_is_nothing_but_a_foil_or_a_pinhole_is_something() {
    let pocket =
        |depth| format!("difference() {{ cube(4); translate([1, 1, 2]) cube([1, 1, {depth}]); }}");
    assert_eq!(within(0.001, &pocket(1.9996), &pocket(5.0)), Equivalent);
    assert_eq!(within(0.001, "cube(4);", "cube(4); cube([9, 4, 0.0001]);"), Different);
    let pierced = "difference() { cube(4); translate([2, 2, 0]) cube([0.0001, 0.0001, 4]); }";
    assert_eq!(within(0.001, "cube(4);", pierced), Different);
}

#[test]
fn thin_layers_do_not_hide_a_thick_difference() {
    let layers = "for (z = [0:19]) translate([0, 0, z / 10]) cube([4, 4, 0.1]);";
    let drilled = format!("difference() {{ {layers} translate([1, 1, 0]) cube(2); }}");
    assert_ne!(within(0.3, layers, &drilled), Equivalent);
}

#[test]
fn a_sliver_that_a_hull_takes_in_is_a_difference() {
    let hull = |gap| {
        format!(
            "hull() {{ cube(1); translate([9, 0, 0]) difference() {{ cube(1); translate([{gap}, 0, 0]) cube(1); }} }}"
        )
    };
    assert_eq!(within(0.001, &hull(0.0), &hull(0.0001)), Different);
}

#[test]
fn an_unknown_region_may_move_by_the_tolerance_only_if_its_reach_is_known() {
    let turned = |angle, what| format!("rotate({angle}) linear_extrude(1) {what};");
    let (text, drawing) = ("text(\"ab\")", "import(\"absent.dxf\")");
    assert_eq!(within(0.001, &turned(30.0, text), &turned(30.00001, text)), Equivalent);
    let in_halves = |angle| turned(angle, text) + "cube([1, 1, 2]); cube([2, 1, 2]);";
    assert_eq!(
        within(0.001, &(turned(30.0, text) + "cube([2, 1, 2]);"), &in_halves(30.00001)),
        Equivalent
    );
    assert_eq!(within(0.001, &turned(30.0, text), &turned(30.1, text)), Undecided);
    assert_eq!(within(0.001, &turned(30.0, drawing), &turned(30.00001, drawing)), Undecided);
}
