//! However a drawing is laid out, cluttered or shaken, it reads as the same drawing.

use std::f64::consts::{FRAC_PI_2, TAU};

use fastrand::Rng;
use nalgebra::Rotation2;

use super::*;
use crate::drawing::{Source, ViewName};
use crate::geometry::fractions;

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
