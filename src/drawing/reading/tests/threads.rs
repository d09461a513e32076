//! The lines of threads are no edges.

use std::f64::consts::TAU;

use super::*;

fn three_quarters(center: [f64; 2], radius: f64) -> Mark {
    mark(
        Curve2::Arc { center: center.into(), radius, start: 1.7, sweep: 0.75 * TAU },
        Role::Visible,
    )
}

#[test]
fn a_tapped_hole_is_plain_unless_the_user_says_that_its_arc_is_an_edge() {
    let mut sheet = plain();
    let arc = three_quarters([20.0, 14.0], 9.5);
    sheet.marks.push(arc.clone());
    sheet
        .marks
        .extend(chain([[10.5, 60.0], [10.5, 85.0], [29.5, 85.0], [29.5, 60.0]], Role::Hidden));
    sheet
        .marks
        .extend(chain([[90.0, 4.5], [115.0, 4.5], [115.0, 23.5], [90.0, 23.5]], Role::Hidden));
    let reading = assert_is_the_block(&sheet, 1e-9);
    assert_eq!(reading.roles.iter().filter(|&&role| role == Role::Other).count(), 7);
    assert!(
        reading.assumed.concat().contains("Ø19 is taken as a thread, and its hole as plain at Ø16")
    );
    let mut settings = Settings::default();
    settings.set_line_role(&arc.curve, Role::Visible);
    assert!(!sheet.reading(&settings).unwrap().roles.contains(&Role::Other));
}

#[test]
fn a_threaded_stud_gets_back_the_circle_of_its_chamfer() {
    let mut stud = Sheet::default();
    for y in [0.0, 40.0] {
        let (low, high) = (y + 2.0, y + 18.0);
        draw(&mut stud, [[38.0, y], [0.0, y], [0.0, y + 20.0], [38.0, y + 20.0], [38.0, y]]);
        draw(&mut stud, [[38.0, y], [40.0, low], [40.0, high], [38.0, y + 20.0]]);
    }
    stud.marks.push(mark(Curve2::circle([70.0, 10.0].into(), 10.0), Role::Visible));
    let mut threaded = stud.clone();
    stud.marks.push(mark(Curve2::circle([70.0, 10.0].into(), 8.0), Role::Visible));
    threaded.marks.push(three_quarters([70.0, 10.0], 8.5));
    for y in [0.0, 40.0] {
        draw(&mut threaded, [[15.0, y], [15.0, y + 20.0]]);
        [1.5, 18.5]
            .into_iter()
            .for_each(|up| draw(&mut threaded, [[15.0, y + up], [39.5, y + up]]));
    }
    assert_same(&read(&threaded).drawing, &read(&stud).drawing, 1e-9);
}

#[test]
fn a_dashed_circle_is_a_thread_only_if_its_lines_run_beside_the_holes() {
    let with_outer_lines = |top: f64| {
        let mut sheet = plate();
        circle(&mut sheet, [30.0, 60.0], 8.5);
        sheet.marks.push(mark(Curve2::circle([30.0, 60.0].into(), 5.0), Role::Hidden));
        for side in [-1.0, 1.0] {
            let ([outer, inner], low) = ([5.0, 4.25].map(|it| 30.0 + side * it), top % 10.0);
            sheet.marks.extend(chain([[outer, 0.0], [outer, top]], Role::Hidden));
            sheet.marks.extend(chain([[inner, low], [inner, 10.0]], Role::Hidden));
        }
        read(&sheet).drawing.views.iter().map(|view| view.strokes.len()).collect::<Vec<_>>()
    };
    assert_eq!(with_outer_lines(10.0), [6, 5]);
    assert_eq!(with_outer_lines(4.0), [8, 6]);
}

#[test]
fn thin_lines_beside_a_bar_are_a_thread_with_no_end_view() {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 0.0], [40.0, 10.0]);
    dimension(&mut sheet, [[0.0, 0.0], [0.0, 10.0]], "Ø<>", 1.0);
    let with_pen = |weight: f64| {
        move |one: Mark| Mark { pen: Arc::new(Pen { weight, ..Pen::default() }), ..one }
    };
    sheet.marks = sheet.marks.into_iter().map(with_pen(0.5)).collect();
    for y in [0.8, 9.2] {
        sheet
            .marks
            .extend(chain([[15.0, y], [40.0, y]], Role::Visible).into_iter().map(with_pen(0.25)));
    }
    sheet
        .marks
        .extend(chain([[15.0, 0.0], [15.0, 10.0]], Role::Visible).into_iter().map(with_pen(0.5)));
    let reading = read(&sheet);
    assert_says(&reading, "its bar as plain at Ø10");
    assert_eq!(reading.drawing.views[0].strokes.len(), 4);
}

#[test]
fn a_tapped_hole_is_known_by_the_line_that_ends_it_and_loses_its_run_outs() {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 0.0], [20.0, 50.0]);
    dimension(&mut sheet, [[0.0, 0.0], [20.0, 0.0]], "Ø<>", 1.0);
    dimension(&mut sheet, [[6.0, 50.0], [14.0, 50.0]], "M8", 1.0);
    let hole = [[13.4, 50.0], [13.4, 30.0], [6.6, 30.0], [6.6, 50.0]];
    draw(&mut sheet, hole);
    draw(&mut sheet, [[6.6, 35.0], [6.0, 36.0], [14.0, 36.0], [13.4, 35.0]]);
    let outline = [[0.0, 50.0], [0.0, 0.0], [20.0, 0.0], [20.0, 50.0]].into_iter().chain(hole);
    sheet
        .hatches
        .push(Hatch { outlines: vec![outline.map(Point2::from).collect()], filled: false });
    let reading = read(&sheet);
    assert_says(&reading, "its hole as plain at Ø6.8");
    assert_eq!(reading.drawing.views[0].strokes.len(), 7);
}

#[test]
fn a_thread_that_is_drawn_turn_by_turn_is_a_plain_bar() {
    let mut sheet = Sheet::default();
    draw(&mut sheet, [[20.0, 20.0], [80.0, 20.0], [80.0, 0.0], [21.0, 0.0]]);
    draw(&mut sheet, [[0.0, 20.0], [0.0, 1.0], [1.0, 0.0]]);
    for x in (0..10).map(|turn| 2.0 * f64::from(turn)) {
        draw(
            &mut sheet,
            [[x, 20.0], [x + 1.0, 19.0], [x + 2.0, 20.0], [x + 3.0, 0.0], [x + 2.0, 1.0]],
        );
        draw(&mut sheet, [[x + 1.0, 19.0], [x + 2.0, 1.0], [x + 1.0, 0.0]]);
    }
    circle(&mut sheet, [120.0, 10.0], 20.0);
    let reading = read(&sheet);
    assert_says(&reading, "turn by turn, and is taken as plain at Ø20");
    let front = view(&reading, Side::Front);
    assert_size(front, [80.0, 20.0]);
    assert!(front.strokes.iter().all(|it| it.curve.bounds().size().min() < 1e-6));
}
