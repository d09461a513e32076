//! The problems of descriptive geometry against arithmetic, and what near answers are told.

use super::exercise::Problem;
use super::tests::{exercise, is_right};
use super::*;
use crate::drawing::area::sides;
use crate::drawing::{Projection, Stroke, Style};
use crate::geometry::{Curve2, Point2, Vector2};
use crate::support::Budget;

fn verdict(task: &Exercise, sheet: &[Stroke]) -> Judgement {
    task.judge(sheet, &Budget::default()).unwrap()
}

fn with_line(task: &Exercise, from: Point2, to: Point2) -> Vec<Stroke> {
    [on_sheet(&task.given), vec![Stroke::new(Curve2::Line { from, to }, Style::Solid)]].concat()
}

#[test]
fn every_problem_is_solved_by_its_key_and_its_lesson_in_either_angle() {
    for (kind, level) in ExerciseKind::GEOMETRY.into_iter().flat_map(|k| Level::ALL.map(|l| (k, l)))
    {
        let mut task = exercise(kind, level, 1);
        for projection in [Projection::First, Projection::Third] {
            task.lay_out(projection);
            let (given, case) =
                (on_sheet(&task.given), format!("{kind:?} {level:?} {projection:?}"));
            let worked = [given.clone(), task.lesson().pop().unwrap().answer].concat();
            assert!(is_right(&task, &on_sheet(&task.key)) && is_right(&task, &worked), "{case}");
            assert!(verdict(&task, &given).text.starts_with("Not yet"), "{case}");
            assert_eq!(task.hints(&given).len(), 3, "{case}");
            let size = task.board.bounds().size();
            assert!(size.x <= 150.0 && size.y <= 135.0, "{case} would not fit its page: {size}");
        }
    }
}

#[test]
fn a_true_length_counts_wherever_it_is_drawn_and_a_shortened_one_is_named() {
    let task = exercise(ExerciseKind::TrueLength, Level::Medium, 2);
    let Some(Problem::Line([a, b])) = task.problem else { panic!("there is no line") };
    let from = Point2::new(-70.0, 3.0);
    let level = |length: f64| verdict(&task, &with_line(&task, from, from + Vector2::x() * length));
    assert!(level((b - a).norm()).is_right());
    assert!(level((b - a).norm() + 1.0).text.ends_with("too long."));
    assert!(level((b - a).xz().norm()).text.contains("in the front view"));
    let slipped = with_line(&task, task.image(2, a), task.image(2, b + crate::Vector3::y() * 5.0));
    assert!(verdict(&task, &slipped).text.starts_with("Nearly. A is right"));
}

#[test]
fn a_true_shape_has_the_faces_own_edges_and_corners_where_the_guides_cross() {
    let task = exercise(ExerciseKind::TrueShape, Level::Medium, 1);
    let Some(Problem::Face(edges)) = &task.problem else { panic!("there is no face") };
    let (view, guides) = (&task.key.views[2], task.aids().guides);
    for ([a, b], stroke) in edges.iter().zip(&view.strokes) {
        assert!(((b - a).norm() - stroke.curve.length()).abs() < 1e-9);
        let corner = view.on_sheet(&stroke.curve).at(0.0);
        assert_eq!(guides.iter().filter(|guide| guide.distance(corner) < 1e-6).count(), 2);
    }
    let mut sheet = on_sheet(&task.key);
    let own = sheet.len() - edges.len()..;
    sheet[own].iter_mut().for_each(|it| it.curve = it.curve.moved(Vector2::new(1.3, 0.4)));
    assert!(is_right(&task, &sheet));
    sheet.pop();
    assert_eq!(verdict(&task, &sheet).text, "Nearly. The auxiliary view lacks a solid line.");
}

#[test]
fn a_section_is_not_the_outside_view_and_hatches_what_the_plane_cuts() {
    let task = exercise(ExerciseKind::Section, Level::Easy, 2);
    assert!(!is_right(
        &task,
        &on_sheet(
            &task.board.drawing(
                SIDES.map(|side| task.part.project(side.frame()).lines),
                task.key.tolerance,
            )
        )
    ));
    let key = on_sheet(&task.key);
    let rim =
        Vec::from_iter(task.hatched().iter().flat_map(|ring| sides(ring).collect::<Vec<_>>()));
    let is_drawn =
        |[a, b]: &[Point2; 2]| key.iter().any(|it| it.curve.distance(a.lerp(b, 0.4)) < 1e-6);
    assert!(rim.len() >= 4 && rim.iter().all(is_drawn));

    let lines =
        crate::drawing::Hatch { outlines: task.hatched(), filled: false }.lines(3.0).into_iter();
    let lines = lines.filter(|[from, to]| (to - from).norm() > 2.0);
    let by_hand = Vec::from_iter(
        lines.map(|[from, to]| Stroke::new(Curve2::Line { from, to }, Style::Solid)),
    );
    assert!(is_right(&task, &[&key[..], &by_hand].concat()));
    assert!(!is_right(&task, &[&key[..], &by_hand[..1]].concat()));
}

#[test]
fn the_wrong_line_is_not_mended_by_erasing_it_when_it_only_has_the_wrong_style() {
    let task = exercise(ExerciseKind::FindError, Level::Medium, 1);
    let planted = faults::between(&task.given, &task.key).remove(0);
    assert_eq!((planted.drawn, planted.due), (Some(Style::Solid), Some(Style::Dashed)));
    let mut sheet = on_sheet(&task.given);
    sheet.retain(|stroke| (stroke.curve.at(0.5) - planted.curve.at(0.5)).norm() > 1e-6);
    assert_eq!(sheet.len() + 1, on_sheet(&task.given).len());
    let erased = verdict(&task, &sheet);
    assert!(
        erased.text.starts_with("Nearly. The front view lacks a dashed line"),
        "{}",
        erased.text
    );
    assert!(erased.faults[0].curve.distance(planted.curve.at(0.5)) < 1e-6);
}

#[test]
fn no_given_line_lies_hidden_under_a_planted_one() {
    for seed in 0..8 {
        let given = on_sheet(&exercise(ExerciseKind::FindError, Level::Easy, seed).given);
        for stroke in &given {
            let points = [0.37, 0.41].map(|t| stroke.curve.at(t));
            let carries = |it: &&Stroke| points.iter().all(|&at| it.curve.distance(at) < 1e-6);
            assert_eq!(given.iter().filter(carries).count(), 1, "seed {seed}");
        }
    }
}

#[test]
fn an_answer_that_is_far_off_is_not_given_the_key() {
    let task = exercise(ExerciseKind::MissingLines, Level::Easy, 0);
    let stray = verdict(&task, &with_line(&task, Point2::new(1.0, 1.0), Point2::new(3.0, 4.0)));
    assert_eq!(
        (stray.text.as_str(), stray.faults.len()),
        ("Not yet. No solid has these three views.", 0)
    );
}

#[test]
fn points_are_lost_until_the_first_right_answer_and_none_are_won_by_looking() {
    let points = |moves: &[Move]| {
        let mut record = Record::default();
        moves.iter().for_each(|&it| record.note(it));
        record.points()
    };
    assert_eq!(points(&[Move::Wrong, Move::Hint]), 0);
    assert_eq!(points(&[Move::Wrong, Move::Hint, Move::Right, Move::Wrong, Move::Reveal]), 7);
    assert_eq!(points(&[Move::Reveal, Move::Right]), 0);
}

#[test]
fn a_worksheet_has_isometric_paper_and_the_symbol_of_its_angle() {
    let (kinds, title) = (vec![ExerciseKind::MissingView], String::new());
    let (level, projection) = (Level::Easy, Projection::First);
    let sheet = Worksheet { title, kinds, level, count: 1, seed: 1, projection };
    let page = sheet.page(&sheet.exercise(0, &Budget::default()).unwrap(), 0, false);
    let read =
        crate::Sheet::from_bytes("a.dxf", &page.to_bytes("a.dxf".as_ref()).unwrap()).unwrap();
    let curves = || read.marks.iter().map(|mark| &mark.curve);
    let slopes =
        |rise: f64| curves().filter(|it| (it.tangent(0.5).product() - rise).abs() < 1e-6).count();
    assert!(slopes(3f64.sqrt() / 4.0) > 25 && slopes(-(3f64.sqrt()) / 4.0) > 25);
    assert_eq!(curves().filter(|it| it.as_conic().is_some_and(|it| it.0.y < 20.0)).count(), 2);
}
