//! Drawings as shops make them: no hidden lines, few views, and depths in callouts.

mod near_misses;
mod pictures;
mod priors;
mod textbook;

use std::f64::consts::PI;
use std::sync::Arc;

use super::facets::faceted;
use super::{Carving, carve};
use crate::clarify::{Narrowing, clarify};
use crate::drawing::fixtures::{drilled_block, line};
use crate::drawing::{
    Answer, Depth, Drawing, Given, HiddenLines, HoleNote, Section, Settings, Sheet, Side, Source,
    Stroke, Style, View,
};
use crate::geometry::{Curve2, Point2};
use crate::interpret::{Caveat, Options, Solutions, best_effort, solve_sheet};
use crate::solid::{Solid, random_part};
use crate::support::{Budget, Exhausted};

fn path(corners: &[[f64; 2]]) -> Vec<Stroke> {
    corners.windows(2).map(|pair| line(pair[0], pair[1], Style::Solid)).collect()
}

fn rectangle([left, low]: [f64; 2], [right, high]: [f64; 2]) -> Vec<Stroke> {
    path(&[[left, low], [right, low], [right, high], [left, high], [left, low]])
}

fn circle(center: [f64; 2], radius: f64) -> Vec<Stroke> {
    vec![Stroke::new(Curve2::circle(center.into(), radius), Style::Solid)]
}

fn drawing<const N: usize>(views: [(Side, Vec<Vec<Stroke>>); N]) -> Drawing {
    let views = views.map(|(side, strokes)| View::new(side.frame(), strokes.concat()));
    Drawing { hidden_lines: HiddenLines::Omitted, ..Drawing::exact(views.into()) }
}

/// 60 by 40 by 10, with these lines on its top.
fn plate(mut lines: Vec<Vec<Stroke>>) -> Drawing {
    lines.push(rectangle([0.0, 0.0], [60.0, 40.0]));
    drawing([(Side::Top, lines), (Side::Front, vec![rectangle([0.0, 0.0], [60.0, 10.0])])])
}

const PLATE: f64 = 24_000.0;

fn carved(drawing: &Drawing, given: &[Given]) -> Carving {
    carve(drawing, given, &Budget::default(), None).unwrap().unwrap()
}

fn solved(drawing: &Drawing, given: &[Given]) -> Solutions {
    let carving = carved(drawing, given);
    assert!(carving.fits, "{:?}", carving.leftovers);
    Solutions::of_carving(&carving, drawing, &Options::default(), &Budget::default())
        .unwrap()
        .unwrap()
}

fn likeliest(drawing: &Drawing) -> Solid {
    solved(drawing, &[]).solid(&1.into()).unwrap()
}

#[track_caller]
fn assert_volume(solid: &Solid, volume: f64) {
    assert!((solid.volume() / volume - 1.0).abs() < 1e-5, "{} for {volume}", solid.volume());
}

fn note(center: [f64; 2], diameter: f64, depth: Depth) -> HoleNote {
    let (center, diameter, depth) = (center.into(), Some(diameter), Some(depth));
    HoleNote { center, diameter, depth, counterbore: None, countersink: None, thread: None }
}

#[test]
fn holes_and_windows_go_through_and_that_is_called_a_guess() {
    let lines = vec![circle([15.0, 20.0], 4.0), rectangle([30.0, 10.0], [50.0, 30.0])];
    let solutions = solved(&plate(lines), &[]);
    assert_volume(&solutions.solid(&1.into()).unwrap(), PLATE - 160.0 * PI - 4000.0);
    assert_eq!(solutions.count(), 4);
    assert!(solutions.caveats().contains(&Caveat::LikeliestOnly));
    let guessed = solutions.guessed(&1.into());
    assert_eq!(guessed.len(), 2);
    assert!(
        guessed.iter().all(|it| it.to_string().contains("right through") && !it.faces.is_empty())
    );
    assert_volume(&solutions.solid(&4.into()).unwrap(), PLATE - 80.0 * PI - 2000.0);
}

#[test]
fn like_holes_are_one_choice() {
    let holes = [10.0, 30.0, 50.0].map(|x| circle([x, 20.0], 3.0));
    let solutions = solved(&plate(holes.into()), &[]);
    assert_eq!(solutions.count(), 2);
    assert_eq!(solutions.guessed(&1.into())[0].places.len(), 3);
}

#[test]
fn a_countersink_has_its_hole_and_takes_a_typed_depth() {
    let drawing = plate(vec![circle([30.0, 20.0], 3.0), circle([30.0, 20.0], 6.0)]);
    let drilled = PLATE - 90.0 * PI;
    assert_volume(&likeliest(&drawing), drilled - 36.0 * PI);
    let typed = Given { at: [34.5, 20.0].into(), answer: Answer::Depth(4.0) };
    assert_volume(&solved(&drawing, &[typed]).solid(&1.into()).unwrap(), drilled - 108.0 * PI);
}

#[test]
fn a_callout_gives_the_depth_and_leaves_no_guess() {
    let mut drawing = plate(vec![circle([15.0, 20.0], 3.0)]);
    drawing.views[0].holes.push(note([15.0, 20.0], 6.0, Depth::Blind(5.0)));
    let solutions = solved(&drawing, &[]);
    let point = 3.0 / 59.0_f64.to_radians().tan();
    assert_volume(&solutions.solid(&1.into()).unwrap(), PLATE - 9.0 * PI * (5.0 + point / 3.0));
    assert_eq!((solutions.count(), solutions.guessed(&1.into())), (1.into(), Vec::new()));
}

#[test]
fn the_user_can_type_a_depth_or_pick_an_alternative() {
    let drawing = plate(vec![rectangle([30.0, 10.0], [50.0, 30.0])]);
    let guess = solved(&drawing, &[]).guessed(&1.into()).remove(0);
    let with = |answer| {
        solved(&drawing, &[Given { at: guess.places[0], answer }]).solid(&1.into()).unwrap()
    };
    assert_volume(&with(Answer::Depth(3.5)), PLATE - 400.0 * 3.5);
    assert_volume(&with(Answer::Alternative(guess.alternatives[1].clone())), PLATE - 400.0 * 5.0);
}

#[test]
fn a_chamfered_plate_with_a_hole_is_no_tray_with_a_pin() {
    let top = vec![
        rectangle([0.0, 0.0], [60.0, 40.0]),
        rectangle([1.0, 1.0], [59.0, 39.0]),
        circle([30.0, 20.0], 5.0),
        path(&[[0.0, 0.0], [1.0, 1.0]]),
        path(&[[60.0, 0.0], [59.0, 1.0]]),
        path(&[[60.0, 40.0], [59.0, 39.0]]),
        path(&[[0.0, 40.0], [1.0, 39.0]]),
    ];
    let outline = path(&[
        [0.0, 9.0],
        [0.0, 0.0],
        [60.0, 0.0],
        [60.0, 9.0],
        [59.0, 10.0],
        [1.0, 10.0],
        [0.0, 9.0],
        [60.0, 9.0],
    ]);
    let solid = likeliest(&drawing([(Side::Top, top), (Side::Front, vec![outline])]));
    assert_volume(&solid, PLATE - 250.0 * PI - (100.0 - 4.0 / 3.0));
    assert_eq!(solid.face_count(), 11);
}

#[test]
fn a_boss_is_as_high_as_the_side_view_says() {
    let top = vec![rectangle([0.0, 0.0], [60.0, 40.0]), circle([20.0, 20.0], 8.0)];
    let front = vec![rectangle([0.0, 0.0], [60.0, 10.0]), rectangle([12.0, 10.0], [28.0, 16.0])];
    let solutions = solved(&drawing([(Side::Top, top), (Side::Front, front)]), &[]);
    assert_volume(&solutions.solid(&1.into()).unwrap(), PLATE + 64.0 * PI * 6.0);
}

#[test]
fn a_plate_with_a_round_end_is_not_turned() {
    let rim = |inset: f64| {
        let (left, right) = (inset, 40.0 - inset);
        let end = Curve2::Arc {
            center: [20.0, 40.0].into(),
            radius: 20.0 - inset,
            start: 0.0,
            sweep: PI,
        };
        let sides = path(&[[left, 40.0], [left, inset], [right, inset], [right, 40.0]]);
        [sides, vec![Stroke::new(end, Style::Solid)]].concat()
    };
    let mitres = [path(&[[0.0, 0.0], [1.0, 1.0]]), path(&[[40.0, 0.0], [39.0, 1.0]])];
    let top = vec![rim(0.0), rim(1.0), mitres.concat(), circle([20.0, 40.0], 10.0)];
    let chamfered = path(&[[0.0, 5.0], [1.0, 6.0], [39.0, 6.0], [40.0, 5.0]]);
    let front = vec![rectangle([0.0, 0.0], [40.0, 5.0]), chamfered];
    let mut drawing = drawing([(Side::Top, top), (Side::Front, front)]);
    drawing.views[1].centre_lines.push([Point2::new(20.0, -2.0), Point2::new(20.0, 8.0)]);
    let chamfer = 60.0 - 2.0 / 3.0 + PI * (20.0 - 1.0 / 3.0) / 2.0;
    assert_volume(&likeliest(&drawing), (1600.0 + 100.0 * PI) * 6.0 - chamfer);
}

#[test]
fn one_view_is_enough_with_a_thickness_or_a_centre_line() {
    let mut flat = drawing([(
        Side::Front,
        vec![rectangle([0.0, 0.0], [60.0, 40.0]), circle([15.0, 20.0], 4.0)],
    )]);
    assert!(carve(&flat, &[], &Budget::default(), None).unwrap().is_none());
    flat.notes.thickness = Some(3.0);
    assert_volume(&likeliest(&flat), (2400.0 - 16.0 * PI) * 3.0);

    let mut shaft = drawing([(
        Side::Front,
        vec![rectangle([0.0, 0.0], [30.0, 20.0]), rectangle([30.0, 5.0], [70.0, 15.0])],
    )]);
    shaft.views[0].centre_lines.push([Point2::new(-5.0, 10.0), Point2::new(75.0, 10.0)]);
    assert_volume(&likeliest(&shaft), PI * (100.0 * 30.0 + 25.0 * 40.0));
}

#[test]
fn a_section_through_one_hole_gives_the_depth_of_its_like() {
    let top = vec![
        rectangle([0.0, 0.0], [60.0, 40.0]),
        circle([20.0, 10.0], 3.0),
        circle([40.0, 30.0], 3.0),
    ];
    let cut = [
        [0.0, 0.0],
        [60.0, 0.0],
        [60.0, 10.0],
        [23.0, 10.0],
        [23.0, 3.0],
        [17.0, 3.0],
        [17.0, 10.0],
        [0.0, 10.0],
        [0.0, 0.0],
    ];
    let mut drawing = drawing([
        (Side::Top, top),
        (Side::Front, vec![path(&cut), path(&[[17.0, 10.0], [23.0, 10.0]])]),
    ]);
    drawing.views[1].section = Some(Section::full(-10.0, vec![cut.map(Point2::from).into()]));
    assert_volume(&likeliest(&drawing), PLATE - 2.0 * 9.0 * PI * 7.0);
}

#[test]
fn dashed_lines_count_though_others_are_left_out() {
    let mut drawing = plate(vec![circle([15.0, 20.0], 4.0)]);
    let hole = [[11.0, 10.0], [11.0, 4.0], [19.0, 4.0], [19.0, 10.0]];
    drawing.views[1].strokes.extend(hole.windows(2).map(|it| line(it[0], it[1], Style::Dashed)));
    assert_volume(&likeliest(&drawing), PLATE - 16.0 * PI * 6.0);
}

#[test]
fn a_stray_line_costs_only_itself_and_is_never_a_fit() {
    let stray = path(&[[35.0, 10.0], [45.0, 25.0]]);
    let drawing = plate(vec![circle([15.0, 20.0], 4.0), stray.clone()]);
    let carving = carved(&drawing, &[]);
    assert!(
        Solutions::of_carving(&carving, &drawing, &Options::default(), &Budget::default())
            .unwrap()
            .is_none()
    );
    let nearest = carving.nearest(&drawing, &Budget::default()).unwrap().unwrap();
    assert_volume(&nearest.solid, PLATE - 160.0 * PI);
    assert!((0.93..0.97).contains(&nearest.explained), "{}", nearest.explained);
    assert!(!nearest.leftovers.is_empty() && !nearest.is_faceted);
    assert!(
        nearest.leftovers.iter().all(|it| stray[0].curve.distance(it.stroke.curve.at(0.5)) < 1e-6)
    );
}

#[test]
fn facets_and_exact_faces_are_the_same_part() {
    let drawing = drilled_block();
    let carving = carved(&drawing, &[]);
    let facets = faceted(&carving.stock, &carving.features, &carving.surfaces, &Budget::default());
    let (facets, exact) = (facets.unwrap().unwrap(), likeliest(&drawing));
    assert_volume(&exact, (1800.0 - 96.0 - 64.0 * PI) * 40.0);
    assert!((facets.volume() / exact.volume() - 1.0).abs() < 1e-3);
    assert_eq!(facets.has_sound_mesh(&Budget::default()), Ok(true));
}

#[test]
fn whatever_is_called_a_fit_passes_the_projector() {
    let (mut random, mut fits) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..12 {
        let drawing = random_part(&mut random).three_views();
        let solutions = Solutions::of_carving(
            &carved(&drawing, &[]),
            &drawing,
            &Options::default(),
            &Budget::default(),
        );
        for solutions in solutions.unwrap().iter() {
            assert!(solutions.is_confirmed());
            fits += 1;
        }
    }
    assert!(fits >= 7, "{fits}");
}

#[test]
fn questions_and_added_views_settle_the_features() {
    let solutions = Arc::new(solved(
        &plate(vec![circle([15.0, 20.0], 4.0), rectangle([30.0, 10.0], [50.0, 30.0])]),
        &[],
    ));
    let settled = clarify(&solutions, &1.into(), &Budget::default()).unwrap();
    assert_eq!(settled.left, 1);
    assert!(!settled.views.is_empty());
    assert!(Narrowing::new(solutions).is_some_and(|it| it.question().is_some()));
}

fn motor_mount() -> Sheet {
    Sheet::open(&Source::Sheet("samples/motor-mount.dxf".into())).unwrap()
}

#[test]
fn the_sample_sheet_becomes_its_part() {
    let (_, solutions) =
        solve_sheet(&motor_mount(), &Settings::default(), &Options::default(), &Budget::default())
            .unwrap();
    let rounded =
        |width: f64, height: f64, radius: f64| width * height - (4.0 - PI) * radius * radius;
    let chamfers = 2.0 * 0.5 * (2.0 * (84.0 + 44.0) + 2.0 * PI * (8.0 - 1.0 / 3.0));
    let bolts = 4.0 * PI * (2.75 * 2.75 * 6.5 + 25.0 * 5.5);
    let tapped = 2.0 * PI * 2.1 * 2.1 * (12.0 + 2.1 / 59.0_f64.to_radians().tan() / 3.0);
    let section = rounded(100.0, 60.0, 8.0) - 144.0 * PI - rounded(22.0, 24.0, 3.0);
    assert_volume(&solutions.solid(&1.into()).unwrap(), 12.0 * section - chamfers - bolts - tapped);
    assert_eq!(solutions.guessed(&1.into()).len(), 2);
}

#[test]
fn a_cancelled_job_gives_no_solid() {
    let budget = Budget::default();
    budget.cancel();
    let outcome =
        best_effort(&motor_mount(), &Settings::default(), &Options::default(), &budget, None);
    assert_eq!(outcome.err(), Some(Exhausted::Cancelled.into()));
}
