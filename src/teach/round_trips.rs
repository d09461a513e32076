//! Random parts are drawn with each kind of section and an auxiliary view, and read back.

use super::{Cut, Facets, SIDES};
use crate::drawing::{Drawing, Layout, Placing, Projection, Reading, Settings, Sheet, Side, View};
use crate::geometry::{Point3, Polyhedron, Tolerance, Vector3};
use crate::interpret::{Options, solve_sheet};
use crate::solid::blocks::block;
use crate::solid::{Solid, random_part};
use crate::support::Budget;

const SEEDS: usize = 4;

fn corners(part: &Solid) -> Vec<[Point3; 3]> {
    let mesh = part.mesh(crate::Fineness::degrees(10.0));
    mesh.triangles
        .iter()
        .map(|triangle| triangle.map(|corner| mesh.positions[corner as usize]))
        .collect()
}

fn sheet_of(drawing: &Drawing) -> Sheet {
    Sheet::from_bytes("part.dxf", &Layout::of(drawing).page.to_bytes("part.dxf".as_ref()).unwrap())
        .unwrap()
}

/// The part fits the sheet as that is read, and the solid that is found fits the views that were
/// drawn.
#[track_caller]
fn round_trip(part: &Solid, drawing: &Drawing, case: &str) -> Reading {
    let (settings, budget) = (Settings::default(), Budget::default());
    let (reading, solutions) =
        solve_sheet(&sheet_of(drawing), &settings, &Options::default(), &budget).unwrap();
    let case = format!("{case}: {:#?}", reading.assumed);
    assert_eq!(reading.drawing.views.len(), drawing.views.len(), "{case}");
    assert_eq!(part.first_mismatch(&reading.drawing), None, "{case}");
    assert_eq!(solutions.solid(&1.into()).expect(&case).first_mismatch(drawing), None, "{case}");
    reading
}

/// Nothing on a sheet says where a removed section lies along its cutting line, if it is shorter.
fn is_as_large(view: &View, part: &Solid) -> bool {
    (view.bounds().size().x - view.frame.flatten(part.size()).x.abs()).abs() < 1e-6
}

/// Draws seeded parts with a section, by turns in each projection, and says what each is read as.
fn with_section(side: Side, cut: &Cut, words: &str) {
    let cases = (0..).filter_map(|seed| {
        let part = random_part(&mut fastrand::Rng::with_seed(seed));
        let mut drawing =
            Facets::of(&corners(&part)).unwrap().with_section(side, cut.clone()).views(&SIDES);
        drawing.projection = [Projection::Third, Projection::First][seed as usize % 2];
        let is_cut =
            drawing.views.iter().flat_map(|view| &view.section).all(|it| !it.hatched.is_empty());
        // A slope that only the section could show, and that it hides, is in no view.
        let is_square = part
            .boundary()
            .faces
            .iter()
            .all(|it| Tolerance::is_principal(it.surface.normal(Point3::origin())));
        let is_as_wide = drawing
            .views
            .get(3)
            .is_none_or(|it| it.placing != Placing::Own || is_as_large(it, &part));
        (is_cut && drawing.has_dashes() && is_square && is_as_wide).then_some((seed, part, drawing))
    });
    for (seed, part, drawing) in cases.take(SEEDS) {
        let reading = round_trip(&part, &drawing, &format!("{side:?}, seed {seed}"));
        assert!(
            reading.assumed.iter().any(|it| it.contains(words)),
            "seed {seed}: {:#?}",
            reading.assumed
        );
    }
}

#[test]
fn a_full_section() {
    SIDES
        .into_iter()
        .for_each(|side| with_section(side, &Cut::Full { at: Some(13.0) }, "a full section"));
}

#[test]
fn a_half_section() {
    SIDES
        .into_iter()
        .for_each(|side| with_section(side, &Cut::Half { at: Some(13.0) }, "a half section"));
}

#[test]
fn an_offset_section() {
    let cut = Cut::Offset { at: 6.0, steps: vec![(14.0, 24.0)] };
    SIDES.into_iter().for_each(|side| with_section(side, &cut, "an offset section"));
}

#[test]
fn an_aligned_section() {
    for (side, degrees) in [(Side::Front, 30.0), (Side::Top, -40.0), (Side::Right, 25.0)] {
        with_section(side, &Cut::Aligned { degrees }, "an aligned section");
    }
}

#[test]
fn a_broken_out_section() {
    with_section(Side::Front, &Cut::BrokenOut { at: None, to: 16.0 }, "a broken-out section");
}

#[test]
fn a_removed_section() {
    SIDES
        .into_iter()
        .for_each(|side| with_section(side, &Cut::Removed { at: Some(13.0) }, "A-A is hatched"));
}

#[test]
fn an_auxiliary_view_is_square_to_the_largest_slope() {
    let cases = (0..).filter_map(|seed| {
        let part = random_part(&mut fastrand::Rng::with_seed(seed));
        let model = Facets::of(&corners(&part)).unwrap();
        let (side, degrees) =
            SIDES.into_iter().find_map(|side| Some((side, model.slope(side)?)))?;
        Some((seed, part, model.with_auxiliary(side, degrees).views(&SIDES)))
    });
    for (seed, part, mut drawing) in cases.take(2 * SEEDS) {
        drawing.projection = [Projection::Third, Projection::First][seed as usize % 2];
        let read = round_trip(&part, &drawing, &format!("seed {seed}")).drawing.views.remove(3);
        assert_eq!(read.placing, Placing::Auxiliary);
        assert!((read.frame.towards - drawing.views[3].frame.towards).norm() < 1e-9, "seed {seed}");
    }
}

#[test]
fn the_turned_leg_of_an_aligned_section_gives_the_depth_of_the_hole_that_it_cuts() {
    let hole = |x: f64, y: f64, floor: f64| {
        Polyhedron::cylinder(30.0, [4.0; 2], 48).translate(Vector3::new(x, y, floor))
    };
    let plate = block([0; 3], [8, 8, 2])
        .difference(&hole(10.0, 40.0, 5.0))
        .difference(&hole(64.0, 22.0, 12.0));
    let cut = Cut::Aligned { degrees: 0.75_f64.atan().to_degrees() };
    let model = Facets::of(&plate.triangles()).unwrap().with_section(Side::Front, cut);
    let sheet = sheet_of(&model.views(&[Side::Front, Side::Top]));
    let (_, solutions) =
        solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default()).unwrap();
    let drilled = 128_000.0 - solutions.solid(&1.into()).unwrap().volume();
    assert!((drilled / (16.0 * std::f64::consts::PI * 23.0) - 1.0).abs() < 1e-3, "{drilled}");
}
