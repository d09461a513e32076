//! Spoils the drawings of random parts, and looks for each part among the repairs.

use rayon::prelude::*;

use super::*;
use crate::drawing::{Stroke, Style};
use crate::geometry::{Curve2, Vector2};
use crate::interpret::Reason;
use crate::solid::random_part;

fn solved(drawing: &Drawing) -> Solutions {
    solve(drawing, &Options::default(), &Budget::default()).unwrap()
}

/// Leaves a line out, restyles one, or joins two corners by one.
fn spoil(drawing: &mut Drawing, random: &mut fastrand::Rng) {
    let strokes = &mut drawing.views[random.usize(..3)].strokes;
    let [first, second] = [0; 2].map(|_| random.usize(..strokes.len()));
    match random.u8(..3) {
        0 => _ = strokes.remove(first),
        1 => {
            strokes[first].style =
                if strokes[first].style == Style::Solid { Style::Dashed } else { Style::Solid }
        }
        _ => {
            let line = Curve2::Line {
                from: strokes[first].curve.at(0.0),
                to: strokes[second].curve.at(1.0),
            };
            strokes
                .push(Stroke::new(line, if random.bool() { Style::Solid } else { Style::Dashed }));
        }
    }
}

/// The place among the first three repairs of one that gives the part's own views back.
fn place_of_original(seed: u64) -> Option<usize> {
    let mut random = fastrand::Rng::with_seed(seed);
    let part = random_part(&mut random);
    let spoiled = std::iter::repeat_with(|| {
        let mut drawing = part.three_views();
        spoil(&mut drawing, &mut random);
        solved(&drawing)
    });
    let spoiled = spoiled.into_iter().find(|solutions| solutions.count() == 0)?;
    let repairs = diagnose(&spoiled, 3, &Budget::default()).unwrap();
    repairs.iter().position(|repair| part.first_mismatch(&repair.drawing).is_none())
}

#[test]
fn a_single_fault_is_repaired() {
    for seed in 0..6 {
        assert!(place_of_original(seed).is_some(), "seed {seed}");
    }
}

#[test]
#[ignore = "a measurement for docs/performance.md"]
fn of_200_single_faults_most_are_repaired_first() {
    let places: Vec<Option<usize>> = (1000..1200).into_par_iter().map(place_of_original).collect();
    let missed = (1000..).zip(&places).filter(|(_, place)| place.is_none()).map(|(seed, _)| seed);
    let first = places.iter().filter(|&&place| place == Some(0)).count();
    let listed = places.iter().flatten().count();
    println!("first {first}, in the first three {listed}, of {}", places.len());
    assert!(first >= 180 && listed >= 196, "missed: {:?}", Vec::from_iter(missed));
}

#[test]
fn there_is_no_limit_to_the_wrong_lines() {
    let sound = crate::drawing::fixtures::opened("cases/flat/dovetail-slide.dxf");
    let sound = sound.reading(&crate::Settings::default()).unwrap().drawing;
    let mut drawing = sound.clone();
    for view in &mut drawing.views {
        let (middle, step) = (view.bounds().center(), view.bounds().size() / 9.0);
        for shift in [-2.3, 0.4, 1.7] {
            let from = middle + Vector2::x() * step.x * shift;
            view.strokes.push(Stroke::new(Curve2::Line { from, to: from + step }, Style::Dashed));
        }
    }
    let repair = diagnose(&solved(&drawing), 1, &Budget::default()).unwrap().remove(0);
    assert!(repair.edits.len() >= 9 && repair.edits.iter().all(|it| it.action == Action::Remove));
    assert_eq!(repair.solid.first_mismatch(&sound), None);
}

#[test]
fn a_hole_that_two_views_leave_out_is_drawn_in_from_the_nearest_solid() {
    let sound = crate::drawing::fixtures::opened("cases/round/plate-with-hole.dxf");
    let sound = sound.reading(&crate::Settings::default()).unwrap().drawing;
    let mut drawing = sound.clone();
    drawing.views.iter_mut().for_each(|view| view.strokes.retain(|it| it.style == Style::Solid));
    let bytes = crate::drawing::Layout::of(&drawing).page.to_bytes("a.dxf".as_ref()).unwrap();
    let sheet = crate::Sheet::from_bytes("a.dxf", &bytes).unwrap();
    let settings =
        crate::Settings { hidden_lines: Some(crate::HiddenLines::Dashed), ..Default::default() };
    let budget = Budget::default();
    let (_, solutions) =
        crate::solve_sheet(&sheet, &settings, &Options::default(), &budget).unwrap();
    let repairs = diagnose(&solutions, 3, &budget).unwrap();
    let drilled =
        repairs.iter().find(|repair| repair.solid.first_mismatch(&sound).is_none()).unwrap();
    assert!(drilled.edits.len() == 4 && drilled.edits.iter().all(|it| it.action == Action::Add));
}

#[test]
fn a_line_out_of_place_is_moved_back() {
    let sheet =
        crate::Sheet::from_bytes("l.dxf", include_bytes!("../../samples/l-bracket.dxf")).unwrap();
    let sound = sheet.reading(&crate::Settings::default()).unwrap().drawing;
    assert!(diagnose(&solved(&sound), 3, &Budget::default()).unwrap().is_empty());

    let mut drawing = sound.clone();
    let top = drawing.views.iter_mut().find(|view| view.name() == "top").unwrap();
    let rim = top.bounds();
    let inner = top
        .strokes
        .iter_mut()
        .find(|stroke| rim.grown(-1.0).contains(stroke.curve.at(0.5)))
        .unwrap();
    inner.curve = inner.curve.mapped(&nalgebra::Matrix2::identity(), Vector2::new(1.5, 0.0));
    let repairs = diagnose(&solved(&drawing), 3, &Budget::default()).unwrap();
    assert_eq!(
        repairs[0].edits.iter().map(|edit| edit.action).collect::<Vec<_>>(),
        [Action::Remove, Action::Add]
    );
    assert!(repairs[0].solid.first_mismatch(&sound).is_none());
}

/// The first repair of a drawing from which the first such stroke of a view is left out.
fn first_repair(file: &str, view: &str, is_lost: impl Fn(&Stroke) -> bool) -> String {
    let sheet = crate::drawing::fixtures::opened(&format!("cases/{file}"));
    let sound = sheet.reading(&crate::Settings::default()).unwrap().drawing;
    let mut drawing = sound.clone();
    let strokes = &mut drawing.views.iter_mut().find(|it| it.name() == view).unwrap().strokes;
    strokes.remove(strokes.iter().position(is_lost).unwrap());
    let repair = diagnose(&solved(&drawing), 1, &Budget::default()).unwrap().remove(0);
    assert_eq!((repair.edits.len(), repair.solid.first_mismatch(&sound)), (1, None), "{file}");
    repair.edits[0].sentence(&drawing)
}

#[test]
fn a_curve_that_was_the_only_sign_of_its_surface_is_restored() {
    let is_arc = |stroke: &Stroke| matches!(stroke.curve, Curve2::Arc { .. });
    let is_slope = |stroke: &Stroke| !is_arc(stroke) && stroke.curve.bounds().size().min() > 1.0;
    assert!(first_repair("round/plate-with-hole.dxf", "top", is_arc).ends_with(" hole."));
    assert!(first_repair("round/filleted-angle.dxf", "front", is_arc).contains("for the R"));
    assert!(first_repair("round/hex-nut.dxf", "top", is_slope).ends_with("a sloping face."));
    assert!(first_repair("flat/v-block.dxf", "front", is_slope).ends_with("a sloping face."));
}

#[test]
fn a_missing_line_is_named_by_its_face() {
    let is_dashed = |stroke: &Stroke| stroke.style == Style::Dashed;
    let sentence = first_repair("flat/dovetail-slide.dxf", "right", is_dashed);
    assert!(sentence.ends_with("for the floor of a slot."), "{sentence}");
    // The two sides of a rib are opposite too, but they face away from each other.
    let is_under_the_rib = |stroke: &Stroke| stroke.curve.distance([30.0, 10.0].into()) < 1e-3;
    let sentence = first_repair("flat/ribbed-angle.dxf", "front", is_under_the_rib);
    assert!(sentence.ends_with("for a face of a step."), "{sentence}");
}

fn sheet_of(drawing: &Drawing) -> crate::Sheet {
    let bytes = Layout::of(drawing).page.to_bytes("a.dxf".as_ref()).unwrap();
    crate::Sheet::from_bytes("a.dxf", &bytes).unwrap()
}

fn diagnosed(sheet: &Sheet) -> (Reading, Solutions, Vec<Repair>) {
    let budget = Budget::default();
    let (reading, solutions) =
        crate::solve_sheet(sheet, &crate::Settings::default(), &Options::default(), &budget)
            .unwrap();
    let repairs = diagnose(&solutions, 1, &budget).unwrap();
    (reading, solutions, repairs)
}

#[test]
#[cfg(feature = "window")]
fn a_repair_leaves_the_rest_of_the_users_sheet_as_it_is() {
    let sound = crate::drawing::fixtures::drilled_block();
    let mut drawing = sound.clone();
    drawing.views[1].strokes.last_mut().unwrap().style = Style::Solid;
    drawing.views[2].strokes.pop();
    let mut page = Layout::of(&drawing).page;
    page.rectangle(page.bounds.grown(20.0), crate::Role::Frame);
    let original = String::from_utf8(page.to_bytes("a.dxf".as_ref()).unwrap())
        .unwrap()
        .replace("VISIBLE", "Mine");
    let sheet = Sheet::from_bytes("a.dxf", original.as_bytes()).unwrap();
    let (reading, _, repairs) = diagnosed(&sheet);
    for name in ["b.dxf", "b.svg"] {
        let made =
            repairs[0].made_in(&sheet, &reading, original.as_bytes(), name.as_ref()).unwrap();
        let repaired = Sheet::from_bytes(name, &made.bytes).unwrap();
        assert_eq!(
            (made.is_own_file, repaired.layers().contains(&"Mine")),
            (name == "b.dxf", name == "b.dxf")
        );
        let frame = repaired.marks.iter().filter(|mark| mark.role == crate::Role::Frame).count();
        assert_eq!((frame, repaired.texts.len()), (4, sheet.texts.len()));
        let read = repaired.reading(&crate::Settings::default()).unwrap().drawing;
        crate::drawing::fixtures::assert_same(&read, &sound, 1e-3);
    }
}

#[test]
fn a_mirrored_view_is_called_that_and_has_the_part_for_its_nearest_solid() {
    let mut drawing = crate::drawing::fixtures::drilled_block();
    let part = solved(&drawing).solid(&1.into()).unwrap();
    drawing.views[1].mirror(0);
    let (reading, solutions, _) = diagnosed(&sheet_of(&drawing));
    assert!(reading.layout_faults[0].starts_with("The top view is mirrored left to right"));
    let nearest = solutions.nearest(&Budget::default()).unwrap().unwrap();
    assert!(solutions.count() == 0 && (nearest.solid.volume() - part.volume()).abs() < 1e-6);
}

#[test]
fn a_side_view_on_the_wrong_side_is_called_that() {
    let mut drawing = crate::drawing::fixtures::drilled_block();
    let part = (0..).map(|seed| random_part(&mut fastrand::Rng::with_seed(seed))).find(|part| {
        drawing = part.three_views();
        drawing.views[2].strokes = part.project(crate::Side::Left.frame()).lines;
        drawing.views[2].transform(&nalgebra::Matrix2::identity(), Vector2::x() * part.size().y);
        Edit::all_for(part, &drawing, &Budget::default()).unwrap().len() > 5
            && diagnosed(&sheet_of(&drawing)).1.count() == 0
    });
    let (reading, solutions, _) = diagnosed(&sheet_of(&drawing));
    assert!(
        reading.layout_faults[0].starts_with("The left view is on the wrong side"),
        "{:?}",
        reading.layout_faults
    );
    let nearest = solutions.nearest(&Budget::default()).unwrap().unwrap();
    assert!((nearest.solid.volume() - part.unwrap().volume()).abs() < 1e-6);
}

#[test]
fn a_dashed_axis_should_be_a_centre_line() {
    let mut drawing = crate::drawing::fixtures::drilled_block();
    drawing.views[1].strokes.push(crate::drawing::fixtures::line(
        [20.0, 0.0],
        [20.0, 40.0],
        Style::Dashed,
    ));
    let repair = diagnose(&solved(&drawing), 1, &Budget::default()).unwrap().remove(0);
    assert!(
        repair.edits[0]
            .sentence(&drawing)
            .ends_with("centre line: it is the axis of the Ø16 hole.")
    );
}

#[test]
fn no_right_line_of_an_offset_section_is_called_wrong() {
    let mut drawing = crate::drawing::fixtures::drilled_block();
    let part = solved(&drawing).solid(&1.into()).unwrap();
    let top = &mut drawing.views[1];
    let region = crate::drawing::area::band(top.bounds(), 0, [36.0, f64::INFINITY]);
    let steps = vec![crate::drawing::Step { region, height: Some(24.0) }];
    top.section =
        Some(crate::drawing::Section { steps, ..crate::drawing::Section::full(14.0, Vec::new()) });
    *top = part.picture_for(top).into_view();
    drawing.views[2].strokes.pop();
    let edits = diagnosed(&sheet_of(&drawing)).2.remove(0).edits;
    assert_eq!(Vec::from_iter(edits.iter().map(|it| (it.action, it.view))), [(Action::Add, 2)]);
}

#[test]
fn a_round_part_with_slips_in_every_view_is_still_the_nearest_solid() {
    let sheet = crate::drawing::fixtures::opened("cases/round/pillow-block.dxf");
    let mut drawing = sheet.reading(&crate::Settings::default()).unwrap().drawing;
    let volume = solved(&drawing).solid(&1.into()).unwrap().volume();
    for view in &mut drawing.views {
        view.strokes.remove(view.strokes.iter().position(|it| it.style == Style::Dashed).unwrap());
        view.strokes[0].style = Style::Dashed;
    }
    let solutions = solved(&drawing);
    let nearest = solutions.nearest(&Budget::default()).unwrap().unwrap();
    assert!((nearest.solid.volume() / volume - 1.0).abs() < 1e-6 && nearest.leftovers.len() == 3);
    let reasons: Vec<Reason> = solutions.unexplained().iter().map(|it| it.reason).collect();
    assert!(reasons.contains(&Reason::Missing) && reasons.contains(&Reason::WrongStyle));
    assert!(reasons.iter().all(|it| matches!(it, Reason::Missing | Reason::WrongStyle)));
}
