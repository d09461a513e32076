//! However a drawing is laid out, cluttered or shaken, it reads as the same drawing.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use fastrand::Rng;
use nalgebra::{Matrix2, Rotation2};

use super::*;
use crate::drawing::fixtures::{assert_same, drilled_block, redrawn};
use crate::drawing::{Drawing, HiddenLines};
use crate::drawing::{Hatch, Mark, Pen, Projection, Side, Source, Style, Text, ViewName};
use crate::geometry::{Curve2, Point2, Vector2, fractions};

const THIRD_ANGLE: [[f64; 2]; 3] = [[0.0, 0.0], [0.0, 60.0], [90.0, 0.0]];

fn mark(curve: Curve2, role: Role) -> Mark {
    Mark { curve, pen: Arc::new(Pen { layer: "0".into(), ..Pen::default() }), role }
}

fn sheet_of(drawing: &Drawing, corners: [[f64; 2]; 3]) -> Sheet {
    let marks = drawing.views.iter().zip(corners).flat_map(|(view, corner)| {
        view.strokes.iter().map(move |stroke| {
            let role = if stroke.style == Style::Solid { Role::Visible } else { Role::Hidden };
            mark(stroke.curve.mapped(&Matrix2::identity(), corner.into()), role)
        })
    });
    Sheet { marks: marks.collect(), ..Sheet::default() }
}

fn plain() -> Sheet {
    sheet_of(&drilled_block(), THIRD_ANGLE)
}

fn chain(points: impl IntoIterator<Item = impl Into<Point2>>, role: Role) -> Vec<Mark> {
    let points: Vec<Point2> = points.into_iter().map(Into::into).collect();
    points.windows(2).map(|link| mark(Curve2::Line { from: link[0], to: link[1] }, role)).collect()
}

fn draw<const N: usize>(sheet: &mut Sheet, points: [[f64; 2]; N]) {
    sheet.marks.extend(chain(points, Role::Visible));
}

fn write(sheet: &mut Sheet, text: &str, at: [f64; 2]) {
    sheet.texts.push(Text { text: text.into(), at: at.into(), height: 3.0, angle: 0.0 });
}

fn read(sheet: &Sheet) -> Reading {
    sheet.reading(&Settings::default()).unwrap()
}

fn sides(reading: &Reading) -> Vec<Side> {
    reading.views.iter().map(|view| view.side).collect()
}

#[track_caller]
fn assert_is_the_block(sheet: &Sheet, within: f64) -> Reading {
    let reading = read(sheet);
    assert_same(&reading.drawing, &drilled_block(), within);
    reading
}

#[test]
fn a_tidy_sheet_is_not_healed_and_has_one_reading_a_projection() {
    let (sheet, settings) = (plain(), Settings::default());
    let readings: Vec<Reading> = sheet.readings(&settings).unwrap().collect();
    assert_eq!(readings.len(), 2);
    assert_eq!(readings[0].drawing.tolerance, drilled_block().tolerance);
    assert_eq!(readings[0].healed, []);
    assert_eq!(readings[1].drawing.projection, Projection::First);
}

#[test]
fn layouts_are_named_by_where_the_top_view_is() {
    let first = sheet_of(&drilled_block(), [[0.0, 0.0], [7.0, -70.0], [-70.0, -9.0]]);
    assert_eq!(assert_is_the_block(&first, 1e-9).drawing.projection, Projection::First);
    let left = sheet_of(&drilled_block(), [[0.0, 0.0], [0.0, 60.0], [-70.0, 0.0]]);
    assert_eq!(sides(&read(&left)), [Side::Front, Side::Top, Side::Left]);
}

#[test]
fn a_side_view_beside_the_top_view_is_turned_upright_even_when_boxed() {
    let sheet = redrawn(plain(), |mut one| {
        if one.curve.at(0.5).x >= 90.0 {
            one.curve =
                one.curve.mapped(Rotation2::new(FRAC_PI_2).matrix(), Vector2::new(120.0, -30.0));
        }
        vec![one]
    });
    let reading = sheet.readings(&Settings::default()).unwrap().nth(1).unwrap();
    assert_same(&reading.drawing, &drilled_block(), 1e-9);
    let boxed = sheet.reading(&Settings { views: reading.views, ..Settings::default() }).unwrap();
    assert_same(&boxed.drawing, &drilled_block(), 1e-9);
}

#[test]
fn six_views_are_all_named() {
    let block = drilled_block();
    let mut sheet = plain();
    sheet.marks.extend(sheet_of(&block, [[160.0, 0.0], [0.0, -70.0], [-70.0, 0.0]]).marks);
    assert_eq!(sides(&read(&sheet)), Side::ALL);
}

#[test]
fn a_line_that_sticks_out_does_not_cost_its_view() {
    let mut sheet = plain();
    draw(&mut sheet, [[100.0, 30.0], [100.0, 36.0]]);
    let mut drawing = read(&sheet).drawing;
    drawing.views[2].strokes.pop();
    assert_same(&drawing, &drilled_block(), 1e-9);
}

#[test]
fn frames_tables_pictures_and_exploded_dimensions_are_set_aside() {
    let mut sheet = plain();
    for margin in [0.0, 6.0] {
        let ([left, low], [right, high]) =
            ([-30.0 - margin, -60.0 - margin], [170.0 + margin, 130.0 + margin]);
        draw(&mut sheet, [[left, low], [right, low], [right, high], [left, high], [left, low]]);
    }
    draw(&mut sheet, [[60.0, -60.0], [60.0, -30.0], [170.0, -30.0]]);
    draw(&mut sheet, [[95.0, 70.0], [120.0, 62.0], [140.0, 80.0], [110.0, 110.0], [95.0, 70.0]]);
    draw(&mut sheet, [[0.0, -8.0], [60.0, -8.0]]);
    for (x, back) in [(0.0, 3.0), (60.0, 57.0)] {
        draw(&mut sheet, [[x, 0.0], [x, -10.0]]);
        let head = [[x, -8.0], [back, -8.5], [back, -7.5]].map(Point2::from);
        sheet.hatches.push(Hatch { outlines: vec![head.into()], filled: true });
    }
    let roles = assert_is_the_block(&sheet, 1e-9).roles;
    let count = |role| roles.iter().filter(|&&one| one == role).count();
    assert_eq!([Role::Frame, Role::Other, Role::Dimension].map(count), [10, 4, 3]);
}

#[test]
fn separate_dashes_are_hidden_lines_and_long_and_short_ones_are_centre_lines() {
    let mut sheet = redrawn(plain(), |one| {
        let dash = |at: u8| one.curve.part(f64::from(at) / 8.0, (f64::from(at) + 0.7) / 8.0);
        let dashes = (0..8).map(|at| mark(dash(at), Role::Visible));
        if one.role == Role::Hidden { dashes.collect() } else { vec![one] }
    });
    for (from, to) in [(56.0, 68.0), (69.5, 71.0), (72.5, 84.5), (86.0, 87.5), (89.0, 104.0)] {
        draw(&mut sheet, [[20.0, from], [20.0, to]]);
    }
    assert_eq!(assert_is_the_block(&sheet, 1e-9).roles.last(), Some(&Role::Centre));
}

#[test]
fn facets_are_a_circle_unless_another_view_shows_their_edges() {
    let mut sheet = redrawn(plain(), |one| match one.curve {
        Curve2::Arc { .. } => chain(fractions(12).map(|t| one.curve.at(t + 0.01)), one.role),
        _ => vec![one],
    });
    assert_is_the_block(&sheet, 1e-9);
    for turn in fractions(12) {
        let x = 20.0 + 8.0 * (TAU * (turn + 0.01)).cos();
        sheet.marks.extend(chain([[x, 60.0], [x, 100.0]], Role::Hidden));
    }
    let front = &read(&sheet).drawing.views[0];
    assert!(front.strokes.iter().all(|stroke| matches!(stroke.curve, Curve2::Line { .. })));
}

#[test]
fn moving_scaling_splitting_doubling_reordering_and_shaking_keep_the_drawing() {
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let shake = [0.0, 0.002, 0.02][seed as usize % 3];
        let (scale, shift) =
            (10f64.powf(4.0 * random.f64() - 2.0), Vector2::new(1e4, -3e3) * random.f64());
        let mut sheet = redrawn(plain(), |one| {
            let spans: &[[f64; 2]] = [
                &[[0.0, 1.0]][..],
                &[[0.0, 1.0]; 2],
                &[[0.0, 0.6], [0.4, 1.0]],
                &[[0.0, 0.3], [0.3, 1.0]],
            ][random.usize(..4)];
            let mut jolt = || Vector2::new(random.f64() - 0.5, random.f64() - 0.5) * 2.0 * shake;
            let mut shaken = |curve: Curve2| match curve {
                Curve2::Line { from, to } => Curve2::Line { from: from + jolt(), to: to + jolt() },
                _ => curve.mapped(&Matrix2::identity(), jolt()),
            };
            let parts = spans.iter().map(|&[from, to]| shaken(one.curve.part(from, to)));
            parts
                .map(|part| mark(part.mapped(&(Matrix2::identity() * scale), shift), one.role))
                .collect()
        });
        random.shuffle(&mut sheet.marks);
        let settings = Settings { scale: Some(scale), ..Settings::default() };
        let drawing = sheet.reading(&settings).unwrap().drawing;
        assert_same(&drawing, &drilled_block(), 1e-6 + 3.0 * shake);
        assert!(drawing.tolerance <= 1e-4 + 6.0 * shake, "seed {seed}: {}", drawing.tolerance);
    }
}

#[test]
fn gaps_and_overshoots_close_without_a_looser_tolerance() {
    let mut random = Rng::with_seed(3);
    let sheet = redrawn(plain(), |one| {
        let mut slip = || (random.f64() - 0.5) / one.curve.length();
        let is_line = matches!(one.curve, Curve2::Line { .. });
        vec![if is_line { mark(one.curve.part(slip(), 1.0 + slip()), one.role) } else { one }]
    });
    let reading = assert_is_the_block(&sheet, 1e-6);
    assert!(reading.drawing.tolerance < 1e-4 && !reading.healed[0].places.is_empty());
}

#[test]
fn separate_hatching_lines_make_a_section_at_the_lettered_mark() {
    let mut sheet = redrawn(plain(), |one| {
        vec![if one.curve.at(0.5).y > 50.0 { mark(one.curve, Role::Visible) } else { one }]
    });
    for step in 0..8 {
        let y = 61.0 + 3.5 * f64::from(step);
        draw(&mut sheet, [[0.0, y], [12.0, y + 12.0]]);
    }
    draw(&mut sheet, [[-14.0, 14.0], [-6.0, 14.0]]);
    write(&mut sheet, "A", [-14.0, 17.0]);
    let section = read(&sheet).drawing.views[1].section.clone().unwrap();
    let hatched = crate::geometry::Bounds2::of(section.hatched.concat());
    assert!((section.height - 14.0).abs() < 1e-9);
    assert!((hatched.size() - Vector2::new(12.0, 40.0)).norm() < 1e-2, "{hatched:?}");
}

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
fn corrections_outrank_the_file_and_survive_saving() {
    let mut sheet = plain();
    draw(&mut sheet, [[0.0, 0.0], [60.0, 18.0]]);
    sheet.marks.extend(
        chain([[0.0, 0.0], [0.0, 200.0]], Role::Visible)
            .into_iter()
            .map(|one| Mark { pen: Arc::new(Pen { layer: "L9".into(), ..Pen::default() }), ..one }),
    );
    let mut settings = Settings { views: read(&plain()).views, ..Settings::default() };
    settings.layers.insert("L9".into(), Role::Construction);
    settings.set_line_role(
        &Curve2::Line { from: [60.0, 18.0].into(), to: Point2::origin() },
        Role::Other,
    );
    let saved: Settings = serde_json::from_str(&serde_json::to_string(&settings).unwrap()).unwrap();
    assert_same(&sheet.reading(&saved).unwrap().drawing, &drilled_block(), 1e-9);
}

#[test]
fn with_no_dashes_hidden_lines_may_be_solid_or_left_out() {
    let sheet = redrawn(plain(), |one| vec![mark(one.curve, Role::Visible)]);
    let settings = Settings { projection: Some(Projection::Third), ..Settings::default() };
    let ways: Vec<_> =
        sheet.readings(&settings).unwrap().map(|one| one.drawing.hidden_lines).collect();
    assert_eq!(ways, [HiddenLines::Dashed, HiddenLines::Solid, HiddenLines::Omitted]);
}

#[test]
fn one_file_a_view_may_have_frames_and_either_side() {
    let folder = tempfile::tempdir().unwrap();
    let names = [ViewName::Of(Side::Front), ViewName::Of(Side::Top), ViewName::EitherSide];
    let save = |(name, view): (ViewName, View)| {
        let mut page = crate::drawing::Page::paper(Vector2::new(200.0, 150.0));
        view.strokes.into_iter().for_each(|stroke| page.curve(stroke.curve, stroke.style));
        page.rectangle(
            crate::geometry::Bounds2 { min: [-50.0, -40.0].into(), max: [150.0, 99.0].into() },
            Role::Visible,
        );
        let file = folder.path().join(format!("{}.dxf", name.name()));
        page.save(&file).unwrap();
        (name, file)
    };
    let source = Source::Views(names.into_iter().zip(drilled_block().views).map(save).collect());
    assert_eq!(
        serde_json::from_str::<Source>(&serde_json::to_string(&source).unwrap()).unwrap(),
        source
    );
    let sheet = Sheet::open(&source).unwrap();
    assert_is_the_block(&sheet, 1e-9);
    let second = sheet.readings(&Settings::default()).unwrap().nth(1).unwrap();
    assert_eq!(sides(&second), [Side::Front, Side::Top, Side::Left]);
}
