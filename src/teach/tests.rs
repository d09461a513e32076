//! Exercises against their own keys, marking against planted faults, and models against formulas.

use std::path::Path;

use super::*;
use crate::drawing::{Drawing, Layout, Page, Projection, Sheet, Side, Stroke, Style};
use crate::geometry::{Curve2, Polyhedron, Vector2};
use crate::interpret::{Options, solve};
use crate::solid::blocks::block;
use crate::solid::{Format, Solid};
use crate::support::Budget;

pub(super) fn exercise(kind: ExerciseKind, level: Level, seed: u64) -> Exercise {
    let projection = [Projection::Third, Projection::First][seed as usize % 2];
    Exercise::new(kind, level, seed, projection, &Budget::default()).unwrap()
}

pub(super) fn is_right(exercise: &Exercise, sheet: &[Stroke]) -> bool {
    exercise.judge(sheet, &Budget::default()).unwrap().is_right()
}

fn solid(body: &Polyhedron) -> Solid {
    Solid::from_triangles(&body.triangles()).unwrap()
}

fn l_block() -> Solid {
    solid(&block([0; 3], [4, 2, 3]).difference(&block([1, -1, 1], [5, 3, 4])))
}

#[test]
fn every_key_is_right_and_no_task_is_done_as_given() {
    for (kind, level) in ExerciseKind::READING.into_iter().flat_map(|k| Level::ALL.map(|l| (k, l)))
    {
        for seed in 0..2 {
            let task = exercise(kind, level, seed);
            let (given, case) = (on_sheet(&task.given), format!("{kind:?} {level:?} {seed}"));
            assert_eq!(task.hints(&given).len(), 3, "{case}");
            if kind == ExerciseKind::Match {
                let right = (0..4).filter(|&choice| task.judge_choice(choice).solid.is_some());
                assert_eq!(right.count(), 1, "{case}");
            } else {
                assert!(
                    is_right(&task, &on_sheet(&task.key)) && !is_right(&task, &given),
                    "{case}"
                );
            }
            let is_round = |stroke: &Stroke| matches!(stroke.curve, Curve2::Arc { .. });
            if task.open.is_none() {
                assert_eq!(
                    on_sheet(&task.key).iter().any(is_round),
                    level != Level::Easy,
                    "{case}"
                );
            }
        }
    }
}

#[test]
fn a_missing_view_takes_any_solid_but_a_second_solid_not_the_first() {
    let mut task = exercise(ExerciseKind::SecondSolid, Level::Easy, 3);
    let views = SIDES.map(|side| task.shown[0].project(side.frame()).lines);
    let first = on_sheet(&task.board.drawing(views, task.key.tolerance));
    assert!(!is_right(&task, &first));
    task.kind = ExerciseKind::MissingView;
    assert!(is_right(&task, &first));
}

#[test]
fn rubbing_out_the_given_lines_is_no_answer() {
    for kind in [ExerciseKind::MissingLines, ExerciseKind::MissingView, ExerciseKind::FindError] {
        let task = exercise(kind, Level::Easy, 0);
        let size = task.part.bounds().size().map(|x| (x / 10.0).round() as i32);
        let views =
            SIDES.map(|side| solid(&block([0; 3], size.into())).project(side.frame()).lines);
        assert!(!is_right(&task, &on_sheet(&task.board.drawing(views, task.key.tolerance))));
    }
}

fn handed_in(drawing: &Drawing, step: Vector2) -> Sheet {
    let mut page = Page::paper(Vector2::zeros());
    on_sheet(drawing).iter().for_each(|one| page.curve(one.curve.moved(step), one.style));
    page.fit_bounds();
    Sheet::from_bytes("a.dxf", &page.to_bytes(Path::new("a.dxf")).unwrap()).unwrap()
}

#[test]
fn the_left_view_may_stand_in_for_the_right() {
    let budget = Budget::default();
    let part = super::part(Level::Medium, 3, &budget).unwrap();
    let views =
        [Side::Front, Side::Top, Side::Left].map(|side| part.project(side.frame()).into_view());
    let drawing = Drawing { projection: Projection::First, ..Drawing::exact(views.into()) };
    let marker = Marker::new(&part.three_views(), None, &budget).unwrap();
    let dxf = Layout::of(&drawing).page.to_bytes(Path::new("a.dxf")).unwrap();
    let marks = marker.mark(&Sheet::from_bytes("a.dxf", &dxf).unwrap(), &budget).unwrap();
    assert_eq!(marks.score(), 100, "{:?}", marks.remarks());
}

#[test]
fn marking_finds_the_planted_fault_wherever_the_views_stand() {
    let budget = Budget::default();
    for seed in 0..6 {
        let task = exercise(ExerciseKind::FindError, Level::Medium, seed);
        let marker = Marker::new(&task.key, None, &budget).unwrap();
        let step = Vector2::new(313.7, -52.1) * seed as f64;
        assert_eq!(marker.mark(&handed_in(&task.key, step), &budget).unwrap().score(), 100);
        let marks = marker.mark(&handed_in(&task.given, step), &budget).unwrap();
        let planted = &faults::between(&task.given, &task.key)[0];
        assert_eq!(
            Vec::from_iter(
                marks.faults.iter().map(|it| Fault { subject: None, ..it.clone() }.sentence())
            ),
            [planted.sentence()]
        );
        assert!(marks.faults[0].curve.distance(planted.curve.at(0.5) + step) < 1e-3);
        assert!((80..100).contains(&marks.score()));
    }
}

#[test]
fn a_line_that_overshoots_the_rim_is_one_fault() {
    let (task, budget) = (exercise(ExerciseKind::MissingView, Level::Easy, 0), Budget::default());
    let mut drawn = task.key.clone();
    let stray = Curve2::Line { from: [-6.0, 0.0].into(), to: [0.0, 0.0].into() };
    drawn.views[2].strokes.push(Stroke::new(stray, Style::Solid));
    let marker = Marker::new(&task.key, None, &budget).unwrap();
    let marks = marker.mark(&handed_in(&drawn, Vector2::zeros()), &budget).unwrap();
    assert_eq!(marks.counts(), [0, 1, 0]);
    let table = class::csv(&[(Path::new("=cmd.dxf"), Ok(&marks))]).unwrap();
    assert!(String::from_utf8(table).unwrap().contains("\n'=cmd.dxf,"));
}

#[test]
fn a_drawing_at_another_scale_is_marked_by_its_lines_and_told_so() {
    let (task, budget) = (exercise(ExerciseKind::MissingView, Level::Easy, 0), Budget::default());
    let mut sheet = handed_in(&task.key, Vector2::zeros());
    let half = nalgebra::Matrix2::identity() / 2.0;
    sheet.marks.iter_mut().for_each(|mark| mark.curve = mark.curve.mapped(&half, Vector2::zeros()));
    let marks = Marker::new(&task.key, None, &budget).unwrap().mark(&sheet, &budget).unwrap();
    assert_eq!((marks.counts(), marks.score()), ([0; 3], 99));
    assert!(marks.remarks()[0].starts_with("It is drawn 0.5 times"));
}

#[test]
fn an_open_view_may_show_another_solid() {
    let (task, budget) = (exercise(ExerciseKind::SecondSolid, Level::Easy, 2), Budget::default());
    let marker = Marker::new(&task.shown[0].three_views(), None, &budget).unwrap();
    let sheet = handed_in(&task.key, Vector2::zeros());
    assert!(!marker.mark(&sheet, &budget).unwrap().is_right());
    assert!(marker.with_open(&[Side::Right]).mark(&sheet, &budget).unwrap().is_right());
}

#[test]
fn a_faceted_rod_is_a_circle_and_two_rectangles() {
    let rod =
        |facets| Facets::of(&Polyhedron::cylinder(30.0, [10.0; 2], facets).triangles()).unwrap();
    let lines =
        |it: Facets| it.views(&SIDES).views.iter().map(|v| v.strokes.len()).collect::<Vec<_>>();
    assert_eq!(lines(rod(48)), [4, 1, 4]);
    assert_eq!(lines(rod(50)), [4, 1, 4]);
    assert_eq!(lines(rod(6))[1], 6);
    assert_eq!(lines(rod(48).with_crease(0.0))[1], 48);
}

#[test]
fn an_exported_part_is_drawn_and_solved_back() {
    let (folder, budget) = (tempfile::tempdir().unwrap(), Budget::default());
    let part = exercise(ExerciseKind::MissingView, Level::Hard, 1).part;
    for format in [Format::Stl, Format::Obj] {
        let file = folder.path().join(format.extension());
        part.export(&file, format, None).unwrap();
        let page = Layout::of(&Facets::open(&file).unwrap().views(&SIDES)).page;
        let sheet =
            Sheet::from_bytes("a.dxf", &page.to_bytes(Path::new("a.dxf")).unwrap()).unwrap();
        let marker = Marker::new(&part.three_views(), None, &budget).unwrap();
        assert_eq!(marker.mark(&sheet, &budget).unwrap().remarks(), [""; 0]);
    }
}

#[test]
fn text_models_are_read_and_their_faults_placed() {
    let read = |text: &str| crate::solid::import::triangles(Path::new("m"), text.as_bytes());
    let stl = "solid a\nfacet\nouter loop\nVERTEX 0 0 0\nvertex 1 0 0\nvertex 0 1e1 0\nendloop";
    assert_eq!(read(stl).unwrap()[0][2].y, 10.0);
    let obj = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1/1/1 2//1 -2 -1 # a square\n";
    assert_eq!(read(obj).unwrap().len(), 2);
    for bad in ["v 0 0 0\nf 1 1 2", "v 0 0 0\nv 1 nan 0", "\nf 0 0 0", "solid\nvertex 1 2"] {
        assert_eq!(read(bad).unwrap_err().place, Some(crate::Place::Line(2)), "{bad}");
    }
    assert!(Facets::of(&read(obj).unwrap()).unwrap_err().contains("not closed"));
}

#[test]
fn the_rules_narrow_every_filling_down_to_the_solids() {
    let budget = Budget::default();
    let ball = octahedron().unwrap();
    let solutions = solve(&ball.three_views(), &Options::default(), &budget).unwrap();
    let walk = Walkthrough::of(&solutions, &budget).unwrap();
    let counts: Vec<_> = walk.steps().into_iter().filter_map(|step| walk.left(step)).collect();
    assert!(*counts[0] == 255 && *counts[7] == 13 && counts.len() == 9, "{counts:?}");
    for (stage, pair) in walk.stages.iter().zip(counts.windows(2)) {
        assert_eq!(stage.ghosts.is_empty(), pair[0] == pair[1], "{:?}", stage.law);
    }
    let cells: f64 = walk.cells.iter().map(Solid::volume).sum();
    assert!((cells - ball.volume()).abs() < 1e-6);
}

#[test]
fn the_box_opens_flat_with_the_views_where_each_angle_puts_them() {
    let glass = GlassBox::round(&l_block());
    for (projection, sign) in [(Projection::Third, 1.0), (Projection::First, -1.0)] {
        let panes = glass.panes(projection, 1.0);
        let corners: Vec<_> = panes.iter().flat_map(|pane| pane.corners).collect();
        assert!(corners.iter().all(|corner| (corner.y - corners[0].y).abs() < 1e-9));
        let from_front = |pane: usize| (panes[pane].corners[0] - corners[0]) * sign;
        assert!(from_front(1).z > 1.0 && from_front(2).x > 1.0);
    }
}

#[test]
fn marking_names_a_missing_line_and_a_mirrored_view() {
    let (key, budget) = (l_block().three_views(), Budget::default());
    let marker = Marker::new(&key, None, &budget).unwrap();
    let remarks = |drawing: &Drawing| {
        let bytes = Layout::of(drawing).page.to_bytes(Path::new("a.dxf")).unwrap();
        marker.mark(&Sheet::from_bytes("a.dxf", &bytes).unwrap(), &budget).unwrap().remarks()
    };
    let mut mirrored = key.clone();
    mirrored.views[1].mirror(0);
    assert!(remarks(&mirrored).contains(&"The top view is mirrored left to right.".into()));
    let (mut lacking, rim) = (key.clone(), key.views[1].bounds().grown(-1.0));
    lacking.views[1].strokes.retain(|it| !rim.contains(it.curve.at(0.5)));
    assert!(
        remarks(&lacking)[0].starts_with("The top view lacks a solid line, for a face of a step")
    );
}
