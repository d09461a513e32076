//! Histories of known parts: their features, their sizes and their scripts.

use std::f64::consts::PI;
use std::path::Path;

use super::*;
use crate::drawing::{Settings, Source};
use crate::geometry::{Axis, Bounds3, Plane, Polyhedron, Surface, Turned, Vector3};
use crate::interpret::{Options, solve_sheet};
use crate::program::Program;
use crate::solid::blocks::block;
use crate::solid::{TrueSurfaces, random_part};

fn open(file: &str) -> Sheet {
    Sheet::open(&Source::Sheet(Path::new(env!("CARGO_MANIFEST_DIR")).join(file))).unwrap()
}

fn of_sheet(sheet: &Sheet) -> (Solid, History) {
    let budget = Budget::default();
    let (reading, solutions) =
        solve_sheet(sheet, &Settings::default(), &Options::default(), &budget).unwrap();
    let solid = solutions.solid(&1.into()).unwrap();
    let history = History::as_drawn(&solid, sheet, &reading, &budget).unwrap();
    (solid, history)
}

fn of_sample(name: &str) -> (Solid, History) {
    of_sheet(&open(&format!("samples/{name}.dxf")))
}

fn summaries(history: &History) -> Vec<&str> {
    history.features().iter().map(Feature::summary).collect()
}

/// By the OpenSCAD interpreter, which shares nothing with the search or its check.
fn volume_of(history: &History) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let (file, budget) = (folder.path().join("part.scad"), Budget::default());
    history.export(&file, Script::OpenScad).unwrap();
    let apart = folder.path().join("apart.scad");
    write_atomically(&apart, b"translate([-100, 0, 0]) cube(1);").unwrap();
    let [part, apart] = [file, apart].map(|file| Program::open(&file, &budget).unwrap());
    part.compare(&apart, &budget).volumes().unwrap()[0]
}

fn changed(history: &History, name: &str, value: f64) -> History {
    let mut changed = history.clone();
    changed.parameters.iter_mut().find(|it| it.name == name).unwrap().value = value;
    changed
}

#[track_caller]
fn assert_near(found: f64, due: f64, share: f64) {
    assert!((found / due - 1.0).abs() <= share, "{found} is not {due}");
}

#[test]
fn the_script_of_a_random_part_builds_its_volume() {
    let mut random = fastrand::Rng::with_seed(18);
    let mut found = 0;
    for _ in 0..8 {
        let solid = random_part(&mut random);
        // A pocket whose floor slopes both ways is no extrusion, and may have none.
        let Ok(history) = History::of(&solid, &Budget::default()) else { continue };
        found += 1;
        assert_near(volume_of(&history), solid.volume(), 1e-5);
        assert!(history.features().len() <= 8, "{:?}", summaries(&history));
    }
    assert!(found >= 6, "{found}");
}

#[test]
fn holes_are_told_by_kind_and_listed() {
    let (_, history) = of_sample("counterbored-block");
    assert_eq!(
        summaries(&history),
        [
            "Base 80 × 40, extruded 25",
            "Hole Ø9, through, counterbore Ø16 × 8",
            "Hole Ø8, through, countersink Ø16 × 90°",
            "Hole Ø10, 14 deep",
        ]
    );
    let table = history.hole_table();
    assert_eq!(table.lines().nth(1), Some("1,hole1,18,20,25,top,9,through,,16,8,,,,,,"));
    assert!(table.lines().all(|row| row.split(',').count() == 17), "{table}");
}

#[test]
fn like_holes_are_one_pattern_with_one_diameter() {
    let (solid, history) = of_sample("bolt-flange");
    assert_eq!(
        summaries(&history),
        ["Base Ø100 × 28, revolved", "Hole Ø30, through", "6 holes Ø9, through"]
    );
    let lost = 6.0 * PI * (36.0 - 4.5 * 4.5) * 10.0;
    assert_near(volume_of(&changed(&history, "hole2_diameter", 12.0)), solid.volume() - lost, 1e-3);
}

#[test]
fn a_thicker_part_is_still_drilled_through() {
    let (solid, history) = of_sample("pillow-block");
    let section = (solid.volume() + 2.0 * PI * 25.0 * 12.0) / 30.0;
    assert_near(
        volume_of(&changed(&history, "width", 40.0)),
        solid.volume() + 10.0 * section,
        1e-3,
    );
}

#[test]
fn the_check_refuses_a_history_that_is_slightly_wrong() {
    let (solid, history) = of_sample("counterbored-block");
    let target = Target::new(&solid, target::slacks(&solid)[0], &Budget::default()).unwrap();
    let witnesses = Witnesses::on_faces(&target, 7);
    let passes =
        |history: &History| target.counterexamples(&history.tools().0, &witnesses).is_empty();
    assert!(passes(&history));
    for Parameter { name, value, .. } in history.parameters() {
        for factor in [0.998, 1.002] {
            assert!(!passes(&changed(&history, name, value * factor)), "{name} × {factor}");
        }
    }
    let mut lacking = history.clone();
    lacking.features.pop();
    assert!(!passes(&lacking));
}

#[test]
#[cfg(feature = "window")]
fn every_face_is_made_by_some_feature_and_the_replay_ends_in_the_solid() {
    let (solid, history) = of_sample("clevis");
    for (piece, _) in solid.faces() {
        assert!(history.features().iter().any(|feature| feature.faces.contains(&piece)));
    }
    let stages = history.replay(&Budget::default()).unwrap();
    let volumes: Vec<f64> = stages.iter().map(|stage| stage.mesh.volume()).collect();
    assert!(volumes.len() > 1 && volumes.is_sorted_by(|a, b| a > b), "{volumes:?}");
    assert_near(volumes[volumes.len() - 1], solid.volume(), 5e-3);
}

#[test]
#[cfg(feature = "window")]
fn a_chamfer_right_round_is_part_of_its_extrusion() {
    let boxes = [([0.0; 3], [40.0, 30.0, 9.0]), ([1.0, 1.0, 0.0], [39.0, 29.0, 10.0])];
    let corners = boxes.map(|(min, max)| Bounds3 { min: min.into(), max: max.into() }.corners());
    let part = Polyhedron::hull(&Vec::from_iter(corners.into_iter().flatten()));
    let solid = Solid::from_triangles(&part.triangles()).unwrap();
    let history = History::of(&solid, &Budget::default()).unwrap();
    assert_eq!(summaries(&history), ["Base 40 × 30, extruded 10, edges chamfered 1 × 45°"]);
    assert_near(volume_of(&history), solid.volume(), 1e-6);
    assert_near(history.replay(&Budget::default()).unwrap()[0].mesh.volume(), solid.volume(), 1e-6);
}

#[test]
fn the_sheets_dimensions_are_the_parameters_and_their_text_stays_text() {
    let mut sheet = open("samples/sketches/bracket.dxf");
    for dimension in &mut sheet.dimensions {
        dimension.text = Some("<>\n*/ cube(999); \"\"\"\rimport os\u{202e}".into());
    }
    let (solid, history) = of_sheet(&sheet);
    let stated = history.parameters().iter().filter(|it| it.stated.is_some());
    let stated: Vec<_> = stated.map(|it| (it.name.as_str(), it.value)).collect();
    // The height is dimensioned twice, and the upright's thickness not at all.
    assert_eq!(stated, [("length", 60.0), ("width", 40.0), ("height", 45.0), ("base_z", 10.0)]);
    for (script, comment) in [(Script::Build123d, "#"), (Script::OpenScad, "//")] {
        let text = history.script(script);
        assert!(text.contains("cube(999)") && !text.contains(['\r', '\u{202e}']), "{text}");
        let mut code = text.lines().filter_map(|line| line.split(comment).next());
        assert!(code.all(|code| !code.contains("999") && !code.contains("import os")), "{text}");
    }
    assert_near(volume_of(&history), solid.volume(), 1e-3);
}

#[test]
fn facets_give_the_history_of_the_surfaces_that_they_stand_for() {
    let drill = Polyhedron::cylinder(30.0, [6.0; 2], 96).translate(Vector3::new(25.0, 20.0, 0.0));
    let facets = block([1; 3], [4, 3, 2]).difference(&drill).triangles();
    let bore = Turned::cylinder(Axis::through(Point3::new(25.0, 20.0, 0.0), Vector3::z()), 6.0);
    let top = Plane::through(Point3::new(0.0, 0.0, 20.0), Vector3::z());
    let surfaces = TrueSurfaces {
        surfaces: vec![Surface::Turned(bore), Surface::Plane(top)],
        tolerance: 1e-4,
    };
    let solid = Solid::from_facets(&facets, 0.2).unwrap().standing_for(surfaces, &facets);
    let history = History::of(&solid, &Budget::default()).unwrap();
    assert_eq!(summaries(&history), ["Base 30 × 20, extruded 10", "Hole Ø12, through"]);
}

#[test]
fn a_dent_that_no_sweep_makes_is_named_and_no_history_is_given() {
    let spike = Polyhedron::cylinder(10.0, [0.0, 8.0], 5)
        .rotate(9.0, 5.0, 0.0)
        .translate(Vector3::new(15.0, 15.0, 13.0));
    let solid =
        Solid::from_triangles(&block([0; 3], [3, 3, 2]).difference(&spike).triangles()).unwrap();
    let why =
        History::of(&solid, &Budget::default()).map(|it| it.script(Script::OpenScad)).unwrap_err();
    let is_in_the_dent =
        |face: &LeftFace| (face.center - Point3::new(15.0, 15.0, 17.0)).norm() < 8.0;
    assert!(why.faces_left().iter().any(is_in_the_dent), "{why}");
    assert!(why.to_string().contains("the plane at ("), "{why}");
}

/// As from a page that was plotted to 0.1 mm.
fn of_rough(part: &Polyhedron) -> History {
    let (triangles, rough) =
        (part.triangles(), TrueSurfaces { surfaces: Vec::new(), tolerance: 0.1 });
    let solid = Solid::from_triangles(&triangles).unwrap().standing_for(rough, &triangles);
    History::of(&solid, &Budget::default()).unwrap()
}

#[test]
fn a_small_chamfer_of_a_rough_solid_is_made() {
    let outline = [[0.0, 0.0], [30.0, 0.0], [30.0, 19.5], [29.5, 20.0], [0.0, 20.0]];
    let history = of_rough(&Polyhedron::extrusion(&[outline.map(Into::into).into()], 10.0, 1));
    assert_near(volume_of(&history), 6000.0 - 1.25, 1e-6);
    assert_eq!(history.caveat(), None);
}

#[test]
fn a_history_that_overlooks_a_small_dent_says_so() {
    let spike = Polyhedron::cylinder(1.0, [0.0, 4.0], 5)
        .rotate(4.0, 3.0, 0.0)
        .translate(Vector3::new(15.0, 15.0, 19.65));
    let history = of_rough(&block([0; 3], [3, 3, 2]).difference(&spike));
    assert_eq!(history.features().len(), 1);
    for script in [Script::Build123d, Script::OpenScad] {
        assert!(history.script(script).contains("The check allowed 0.6 mm"));
    }
}

#[test]
fn a_cancelled_search_says_so() {
    let budget = Budget::default();
    budget.cancel();
    let why = History::of(&random_part(&mut fastrand::Rng::with_seed(1)), &budget).unwrap_err();
    assert!(matches!(why, HistoryError::Exhausted(Exhausted::Cancelled)));
}
