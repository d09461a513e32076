//! Each verdict, at each level, with its evidence.

use std::f64::consts::PI;
use std::time::Duration;

use super::*;
use crate::program::ProofLevel::{Axioms, Exact, Tolerance};
use crate::program::ProofVerdict::{Congruent, Different, Undecided};

#[test]
fn the_first_level_that_can_decide_does() {
    let cases = [
        ("rotate(77) cube([3, 2, 1]);", "rotate(60) rotate(10) rotate(7) cube([3, 2, 1]);", Axioms),
        ("cube([1, 2, 3]);", "translate([1, 0, 0]) rotate(90) cube([2, 1, 3]);", Axioms),
        (
            "cylinder(h = 2, $fn = 6);",
            "translate([0, 0, 2]) rotate([180, 0, 60]) cylinder(h = 2, $fn = 6);",
            Axioms,
        ),
        ("sphere(2, $fn = 8);", "mirror([1, 1, 0]) mirror([0, 0, 1]) sphere(2, $fn = 8);", Axioms),
        (
            "cube([2, 3, 1]);",
            "linear_extrude(1) polygon([[2, 3], [2, 0], [0, 0], [0, 3]]);",
            Axioms,
        ),
        (
            "rotate([20, 35, 0]) difference() { cube(4); translate([1, 1, -1]) cube([1, 1, 9]); }",
            "rotate([20, 35, 0]) linear_extrude(4) difference() { square(4); translate([1, 1]) square(1); }",
            Axioms,
        ),
        (
            "cube([1, 1, 1]);",
            "for (i = [0:2]) translate([i / 3, 0, 0]) cube([1 / 3, 1, 1]);",
            Exact,
        ),
        (
            "rotate(17) cube([2, 1, 1]);",
            "rotate(17) for (x = [0, 1]) translate([x, 0, 0]) cube(1);",
            Tolerance,
        ),
        (
            "rotate(45) cube([sqrt(2), sqrt(2), 2], true);",
            "cylinder(h = 2, r = 1, center = true, $fn = 4);",
            Exact,
        ),
    ];
    for (first, second, level) in cases {
        let proof = same(first, second);
        assert_eq!((proof.level(), proof.is_exact()), (level, level != Tolerance), "{second}");
    }
}

#[test]
fn no_difference_is_too_slight() {
    let proof = expect("cube(1);", "cube([1, 1, 1 + 1e-40]);", Different);
    assert_near(proof.volumes().unwrap()[1], 1e-40, 1e-9);
    assert!(
        proof
            .report()
            .witness
            .unwrap()
            .sentence
            .contains("1.0000000000000000000000000000000000000000")
    );
    expect("rotate(17) cube([3, 2, 1]);", "rotate(17 + 1e-15) cube([3, 2, 1]);", Congruent);
    expect("sphere(9);", "sphere(9.000000000000000001);", Different);
    expect(
        "cube(100);",
        "difference() { cube(100); translate([50, 50, 50]) cube(1e-9); }",
        Different,
    );
}

#[test]
fn a_cutter_that_stops_short_is_not_trimmed_into_one_that_goes_through() {
    let drilled = |depth| {
        format!("difference() {{ cube(5); translate([2, 2, -1]) cylinder(h = {depth}, $fn = 4); }}")
    };
    assert_near(
        expect(&drilled(5.999), &drilled(7.0), Different).volumes().unwrap()[0],
        0.002,
        1e-9,
    );
    assert_eq!(same(&drilled(6.0), &drilled(7.0)).level(), Axioms);
}

#[test]
fn a_difference_names_a_point_and_only_the_statements_behind_it() {
    let model =
        |x| format!("cube([9, 9, 1]);\ncylinder(h = 4);\ntranslate([{x}, 4, 1])\n  cube(2);");
    let report = expect(&model(4), &model(5), Different).report();
    assert_eq!((report.only_first, report.only_second), (Some(4.0), Some(4.0)));
    let lines: Vec<_> =
        report.responsible.iter().map(|remark| (remark.side(), remark.line.line)).collect();
    assert_eq!(lines, [(0, 3), (0, 4), (1, 3), (1, 4)]);
    let witness = report.witness.unwrap();
    let from = if witness.inside == "first" { 4.0 } else { 6.0 };
    assert!(witness.point[0] > from && witness.point[0] < from + 1.0, "{witness:?}");
}

#[test]
fn congruence_gives_the_motion_and_excludes_mirrors() {
    let screw = "{ cube([6, 1, 1]); cube([1, 4, 1]); cube([1, 1, 3]); }";
    let moved =
        expect(screw, &format!("translate([5, 0, 2]) rotate(-25, [0, 1, 0]) {screw}"), Congruent);
    assert!(
        moved.to_string().contains("turned -25° about y and then moved by (5, 0, 2)"),
        "{moved}"
    );
    expect(screw, &format!("mirror([0, 1, 0]) {screw}"), Different);
    expect("cube([2, 3, 4]);", "translate([9, 0, 0]) cube([2, 6, 2]);", Different);
    expect("cube([2, 3, 4]);", "translate([9, 0, 0]) cube([2, 3, 4.000000000001]);", Different);
    // A part with a plane of symmetry is its own mirror image, turned.
    let ell = "{ cube([6, 1, 1]); cube([1, 4, 1]); }";
    expect(ell, &format!("mirror([1, 0, 0]) {ell}"), Congruent);
}

#[test]
fn ovals_are_true_ellipses() {
    let disc = "BeginXtrd(0, 2); Oval(-5, 5, 5, -5); EndXtrd;";
    same(disc, &format!("{disc} Rotate3D(#0, #0, #23);"));
    same(
        disc,
        "BeginXtrd(0, 1); Oval(-5, 5, 5, -5); EndXtrd; BeginXtrd(1, 2); Oval(5, 5, -5, -5); EndXtrd;",
    );
    same(
        &format!("{disc} BeginXtrd(0, 2); Rect(-5, 5, 5, -5); EndXtrd;"),
        "translate([-5, -5, 0]) cube([10, 10, 2]);",
    );
    let faceted = expect(disc, "cylinder(h = 2, r = 5, $fn = 12);", Different);
    assert_near(faceted.volumes().unwrap()[0], 50.0 * (PI - 3.0), 1e-4);
    expect(disc, &format!("{disc} Rotate3D(#40, #0, #0); Move3D(1, 2, 3);"), Congruent);
}

#[test]
fn what_is_not_modelled_must_be_used_identically() {
    let label = |text| format!("\nlinear_extrude(1) text(\"{text}\");");
    same(&format!("cube(2);{}", label("a")), &format!("{}cube([2, 2, 1]); cube(2);", label("a")));
    let report =
        expect(&format!("cube(2);{}", label("a")), &format!("cube(2);{}", label("b")), Undecided)
            .report();
    assert_eq!((report.responsible[0].line.line, report.only_first), (2, None));
    // The text might cover the place where the cubes differ.
    let plate = |width| format!("cube([{width}, 2, 1]);{}", label("a"));
    expect(&plate(2), &plate(3), Undecided);
    expect(&plate(2), &plate(300), Different);
    expect("text(\"o\", $fn = 4);", "text(\"o\", $fn = 40);", Undecided);
    same("cube(rands(1, 2, 3, 7));", "cube( rands(1, 2, 3, 7) ); // seeded");
    let random = "size = rands(1, 2, 3);\ncube(size);";
    assert!(expect(random, random, Undecided).to_string().contains("random number"));
    let other = "color(rands(0, 1, 3)) cube($vpd);";
    assert!(expect(other, other, Undecided).to_string().contains("$vpd"));
    expect("square(1);", "cube(1);", Undecided);
    expect("scale([1, 1, 5]) gear();", "linear_extrude(5) gear();", Undecided);
}

#[test]
fn what_openscad_does_by_accident_is_undecided() {
    let touching = "translate([9, 0, 0]) intersection() { cube(1); translate([1, 0, 0]) cube(1); }";
    same(&format!("cube(2); {touching}"), "cube(2);");
    expect(&format!("hull() {{ cube(2); {touching} }}"), "cube(2);", Undecided);
    same(
        "hull() intersection() { cube(2); translate([1, 0, 0]) cube(2); }",
        "translate([1, 0, 0]) cube([1, 2, 2]);",
    );
    expect("circle(0); cube(2);", "cube(2);", Undecided);
    let hexagon = "offset(r = 1, $fn = 9) rotate(10) circle(5, $fn = 6);";
    expect(hexagon, "rotate(10) offset(r = 1, $fn = 9) circle(5, $fn = 6);", Undecided);
}

#[test]
fn two_programs_that_make_nothing_prove_nothing() {
    expect("width = 1;", "width = 2; module part() cube(width);", Undecided);
    expect("width = 1;", "cube(1);", Different);
}

#[test]
fn vectorscript_that_is_not_read_is_undecided() {
    for text in [
        "PROCEDURE P; LABEL 9; BEGIN GOTO 9; 9: END; Run(P);",
        "PROCEDURE P; FORWARD; PROCEDURE P; BEGIN END; Run(P);",
        "PROCEDURE P(PROCEDURE Q); BEGIN END; Run(P);",
        "corner.x := 1;",
        "{$IF ver > 12} x := 1; {$ENDIF}",
    ] {
        expect(
            &format!("{text} BeginXtrd(0, 1); Rect(0, 0, 1, 1); EndXtrd;"),
            "cube(1);",
            Undecided,
        );
    }
}

#[test]
fn running_out_of_time_is_undecided_and_names_the_flag() {
    let proof = program("cube(1);")
        .compare(&program("cube(2);"), &Budget::default().with_time(Duration::ZERO));
    assert_eq!(proof.verdict(), Undecided);
    assert!(proof.to_string().contains("--seconds"));
}

#[test]
fn markdown_keeps_the_users_text_as_text() {
    let markdown = proof("color(\"`|<b>\") text(\"`|<b>\");", "square(1);").to_markdown();
    assert!(markdown.contains("`` text(\"`\\|<b>\") ``"), "{markdown}");
}
