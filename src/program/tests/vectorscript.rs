//! VectorScript's meaning, mostly against the same part in OpenSCAD.

use super::*;
use crate::program::{ProofLevel, ProofVerdict};

const BOX: &str = "BeginXtrd(0, 3); Rect(0, 2, 1, 0); EndXtrd;";

#[test]
fn a_turned_box_is_proved_by_the_papers_axioms() {
    let upright = "BEGIN NameClass('a'); BeginXtrd(0 mm, 50 mm); PenPad(2); Rect(0 mm, 40 mm, 30 mm, 0 mm); EndXtrd; END.";
    let turned = |heights, angle| {
        format!(
            "BEGIN BeginXtrd({heights}); Rect(-30, 0, 0, 50); EndXtrd; Rotate 3 D(# {angle}°0\", #0, #0); Move 3 D(30 mm, 0, 0); END."
        )
    };
    let report = same(upright, &turned("-40, 0", 90)).report();
    assert_eq!(report.level, ProofLevel::Axioms);
    assert_eq!(report.passed_over, ["NameClass", "PenPad"]);
    for rule in ["tp0", "tp1, tp2", "tp3", "tp4", "p1, p2", "p7, p8", "p3 to p6"] {
        assert!(report.steps.iter().any(|step| step.rule == rule), "{rule}");
    }
    let below = expect(upright, &turned("0, 40", 270), ProofVerdict::Congruent);
    assert_eq!(below.report().motion.unwrap().shift, [0.0, 0.0, -50.0]);
}

#[test]
fn objects_are_moved_copied_combined_and_deleted() {
    let cases = [
        ("$ h := HDuplicate(LNewObj, 5, 0);", "for (x = [0, 5]) translate([x, 0, 0]) $"),
        ("$ $ DelObject(LNewObj);", "$"),
        (
            "$ DSelectAll; $ Move3D(0, 9, 0); Duplicate(4, 0); DeleteObjs;",
            "$ translate([0, 9, 0]) $",
        ),
        (
            "BeginGroup; $ $ Move3D(1, 0, 0); EndGroup; Move3DObj(LNewObj, 0, 0, 4);",
            "translate([0, 0, 4]) cube([2, 2, 3]);",
        ),
        (
            "$ a := LNewObj; $ Move3D(0, 1, 1); s := IntersectSolid(a, LNewObj, c); Move3DObj(c, 0, -1, -1);",
            "cube([1, 1, 2]);",
        ),
        (
            "$ a := LNewObj; $ Move3D(1, 0, 0); IF AddSolid(a, LNewObj, c) = 0 THEN DelObj(c); $",
            "$",
        ),
        ("$ Set3DRot(LNewObj, #0, #0, #180, 1, 0, 0);", "translate([1, -2, 0]) $"),
        ("$ Rotate3D(#10, #20, #0.5r);", "rotate([10, 0, 0]) rotate([0, 20, 0]) rotate(90 / PI) $"),
        (
            "FOR i := 1 TO 1 DO BEGIN $ END; FOR i := 500 DOWNTO 1 DO Move3D(0.002, 0, 0);",
            "translate([1, 0, 0]) $",
        ),
        (
            "Relative; ClosePoly; BeginXtrd(3, 0); BeginPoly; AddPoint(0, 0); AddPoint(1, 0); AddPoint(0, 2); AddPoint(-1, 0); EndPoly; EndXtrd;",
            "$",
        ),
        (
            "BeginXtrd(0, 3); RectangleN(0, 0, Cos(Deg2Rad(20)), Sin(Pi / 9), 1, 2); EndXtrd;",
            "rotate(20) $",
        ),
    ];
    for (script, model) in cases {
        same(&script.replace('$', BOX), &model.replace('$', "cube([1, 2, 3]);"));
    }
}

#[test]
fn procedures_functions_arrays_and_loops_run_as_in_pascal() {
    let script = "
        PROCEDURE Main;
        CONST unit = 1cm;
        VAR sizes : ARRAY[1..3] OF REAL; i : INTEGER;
          FUNCTION Factorial(n : INTEGER) : LONGINT;
          BEGIN IF n <= 1 THEN Factorial := 1 ELSE Factorial := n * Factorial(n - 1) END;
          PROCEDURE Double(VAR x : REAL); BEGIN x := 2 * x; END;
        BEGIN
          WHILE i < 3 DO BEGIN i := i + 1; sizes[i] := Factorial(i + 1); END;
          REPEAT double(sizes[1]) UNTIL (sizes[1] > 5) AND NOT (i = 0);
          CASE 17 MOD 5 OF 0, 1: i := 0; 2..4: i := 17 DIV 5; OTHERWISE i := 9; END;
          BeginXtrd(0, sizes[i]); Rect(0, 0, sizes[1], sizes[2] * UNIT); EndXtrd;
        END;
        Run(Main);";
    same(script, "cube([8, 60, 24]);");
}

#[test]
fn doubtful_turns_are_warned_of() {
    let warnings = |moves: &str| proof(&format!("{BOX} {moves}"), BOX).report().warnings.len();
    assert_eq!(warnings("Rotate3D(#0, #0, #30); Move3D(1, 0, 0);"), 0);
    assert_eq!(warnings("Move3D(1, 0, 0); Rotate3D(#0, #0, #30);"), 1);
    assert_eq!(warnings("Rotate3D(#5, #0, #30);"), 1);
}

#[test]
fn an_unknown_call_or_an_open_polygon_is_not_guessed_at() {
    let report = expect(&format!("{BOX}\nSetOrigin(1, 1);"), BOX, ProofVerdict::Undecided).report();
    assert!(report.summary.contains("setorigin") && report.responsible[0].line.line == 2);
    same(&format!("{BOX} SetOrigin(1, 1);"), &format!("{BOX} {{ again }} setorigin( 1mm, 1 );"));
    expect("BeginXtrd(0, 3); Poly(0, 0, 1, 0, 1, 2, 0, 2); EndXtrd;", BOX, ProofVerdict::Undecided);
}

#[test]
fn the_index_of_an_assignment_is_worked_out_once() {
    let script = "PROCEDURE Main; VAR n : INTEGER; a : ARRAY[1..3] OF REAL;
        FUNCTION Next : INTEGER; BEGIN n := n + 1; Next := n; END;
        BEGIN a[Next] := 5; BeginXtrd(0, n); Rect(0, 0, 1, 1); EndXtrd; END; Run(Main);";
    same(script, "cube(1);");
}
