//! Shortening, parameters, histories and drawings, mostly on the samples.

use super::*;
use crate::drawing::{Drawing, Side, Stroke, Style, View};
use crate::geometry::{Curve2, Point2};
use crate::interpret::{Options, solve};
use crate::program::ProofVerdict::{Congruent, Different, Equivalent, Undecided};
use crate::support::Sort;

fn sample(name: &str) -> Program {
    Program::open(
        format!("{}/samples/programs/{name}", env!("CARGO_MANIFEST_DIR")),
        &Budget::default(),
    )
    .unwrap()
}

fn for_all(first: &str, second: &str, names: &[&str]) -> Proof {
    program(first).compare_for_all(&program(second), names, &Budget::default()).unwrap()
}

#[test]
fn the_samples_have_their_verdicts() {
    let cases = [
        ("bracket.scad", "bracket-tidied.scad", Equivalent),
        ("bracket.scad", "bracket-slipped.scad", Different),
        ("step-block.vs", "step-block.scad", Equivalent),
        ("lever.scad", "lever-posed.scad", Congruent),
    ];
    for (first, second, verdict) in cases {
        assert_eq!(
            sample(first).compare(&sample(second), &Budget::default()).verdict(),
            verdict,
            "{second}"
        );
    }
}

#[test]
fn dead_and_cancelling_statements_are_removed() {
    let shorter = sample("step-block.vs").shortened(&Budget::default()).unwrap();
    assert_eq!(
        shorter.removed.iter().map(|line| line.line).collect::<Vec<_>>(),
        [15, 16, 17, 18, 25, 26]
    );
    assert_eq!(shorter.proof.verdict(), Equivalent);

    let text = "extra = false;\ndifference() {\n  cube(5);\n  translate([9, 0, 0]) cube(1);\n  \
                rotate(20) rotate(-20) cube(2);\n}\ntranslate([3, 3, 3]) cube(1); // inside\nif (extra) { sphere(9); }\n";
    let expected = "extra = false;\ndifference() {\n  cube(5);\n  cube(2);\n}\n// inside\nif (extra) { sphere(9); }\n";
    assert_eq!(program(text).shortened(&Budget::default()).unwrap().text, expected);
}

#[test]
fn a_parameter_reaches_its_statements_and_faces() {
    let influence = sample("step-block.scad").influence("length", &Budget::default()).unwrap();
    assert_eq!(influence.statements.iter().map(|line| line.line).collect::<Vec<_>>(), [5, 6]);
    let mut faces: Vec<_> =
        influence.faces.iter().map(|face| (face.centre[0], face.area, face.normal)).collect();
    faces.sort_by_number(|it| it.0);
    assert_eq!(faces, [34.0, 50.0, 50.0].map(|x| (x, 120.0, [1.0, 0.0, 0.0])));

    let counted = program("n = 3;\ncube(1);\nfor (i = [1:n]) translate([0, 0, i]) cube(1);");
    let influence = counted.influence("n", &Budget::default()).unwrap();
    assert_eq!((influence.statements[0].line, influence.faces.len()), (3, 1));
}

#[test]
fn equivalence_is_proved_for_all_values() {
    let proof = for_all(
        "w = 9; t = 2; a = 10; rotate(a + 5) difference() { cube([w, w, t]); translate([2, 2, -1]) cylinder(h = t + 2, $fn = 6); }",
        "w = 4; t = 1; a = 0; rotate(a) rotate(5) linear_extrude(t) difference() { square(w); translate([2, 2]) circle($fn = 6); }",
        &["w", "t", "a"],
    );
    assert_eq!(proof.verdict(), Equivalent, "{proof}");
    assert_eq!(proof.report().provisos, ["t > 0", "w > 0"]);
}

#[test]
fn a_coincidence_of_values_is_not_taken_for_a_law() {
    let plate = |cutter| {
        format!(
            "t = 2; difference() {{ cube([9, 9, t]); translate([2, 2, -1]) cube([1, 1, {cutter}]); }}"
        )
    };
    let cases = [
        ("t = 2; cube(t * t);".into(), "t = 2; cube(t + t);".into()),
        ("t = 2; cube(t); if (t > 70) sphere(t);".into(), "t = 2; cube(t);".into()),
        ("t = 2; cube(max(t, 1));".into(), "t = 2; cube(t);".into()),
        (plate("t + 2"), plate("10")),
    ];
    for (first, second) in cases {
        same(&first, &second);
        let proof = for_all(&first, &second, &["t"]);
        assert_eq!(proof.verdict(), Different, "{proof}");
        assert_ne!(proof.report().values["t"], 2.0);
    }
    let rare = for_all("t = 2; cube(t * t == 50 ? 1 : t);", "t = 2; cube(t);", &["t"]);
    assert_eq!(rare.verdict(), Undecided, "{rare}");
}

#[test]
#[cfg(feature = "window")]
fn a_history_shows_the_part_growing() {
    let volumes = |program: Program| -> Vec<f64> {
        let volume = |step| {
            let surface = program.surface(Some(step), &Budget::default()).unwrap();
            let cones = surface
                .triangles()
                .map(|t| surface.corners(t))
                .map(|[a, b, c]| a.coords.cross(&b.coords).dot(&c.coords));
            (cones.sum::<f64>() / 6.0).round()
        };
        (1..=program.history_length()).map(volume).collect()
    };
    assert_eq!(volumes(sample("step-block.scad")), [18000.0, 16080.0, 23640.0]);
    let recorded = volumes(sample("step-block.vs"));
    assert_eq!(
        (&recorded[..3], recorded.last()),
        (&[18000.0, 18800.0, 18000.0][..], Some(&23640.0))
    );
}

#[test]
fn a_part_fits_its_own_views_and_not_anothers() {
    let budget = Budget::default();
    let (block, other) =
        (sample("step-block.vs"), program("cube([50, 30, 12]); cube([18, 30, 26]);"));
    let solid = sample("step-block.scad").solid(&budget).unwrap();
    let solutions = solve(&solid.three_views(), &Options::default(), &budget).unwrap();
    assert_eq!(solutions.count(), 1);
    for (program, fits) in [(block, true), (other, false)] {
        assert_eq!(program.fit_to_drawing(&solutions, &budget).unwrap().fits, Some(fits));
        assert_eq!(program.fit_to_solid(&solid, &budget).unwrap().fits, Some(fits));
    }
}

#[test]
fn facets_are_taken_as_round_beside_a_drawing() {
    let stroke = |curve| Stroke::new(curve, Style::Solid);
    let corners =
        [(0.0, 0.0), (10.0, 0.0), (10.0, 8.0), (0.0, 8.0)].map(|(x, y)| Point2::new(x, y));
    let outline = || {
        (0..4)
            .map(|at| stroke(Curve2::Line { from: corners[at], to: corners[(at + 1) % 4] }))
            .collect()
    };
    let circle = vec![stroke(Curve2::circle(Point2::new(5.0, 5.0), 5.0))];
    let views = [(Side::Front, outline()), (Side::Top, circle), (Side::Right, outline())];
    let drawing =
        Drawing::exact(views.map(|(side, strokes)| View::new(side.frame(), strokes)).into());
    let solutions = solve(&drawing, &Options::default(), &Budget::default()).unwrap();
    let fits = |text| program(text).fit_to_drawing(&solutions, &Budget::default()).unwrap().fits;
    let parts = [
        "cylinder(h = 8, r = 5);",
        "cylinder(h = 8, r = 5.02);",
        "cylinder(h = 8, r = 5, $fn = 8);",
    ];
    assert_eq!(parts.map(fits), [true, false, false].map(Some));
}
