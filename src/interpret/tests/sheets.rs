//! Known parts, drawn less tidily, keep their solids.

use fastrand::Rng;
use nalgebra::Matrix2;

use super::solved_sheet;
use crate::drawing::fixtures::{opened, redrawn};
use crate::drawing::{Mark, Role, Sheet};
use crate::geometry::{Curve2, Vector2};
use crate::solid::Fineness;

fn case(name: &str) -> Sheet {
    opened(&format!("cases/{name}.dxf"))
}

/// Of the simplest solid, which must have a closed mesh.
fn volume(sheet: &Sheet) -> Option<f64> {
    let solid = solved_sheet(sheet).1.solid(&1.into()).ok()?;
    solid.mesh(Fineness::SCREEN).is_closed().then(|| solid.volume())
}

#[track_caller]
fn assert_keeps_its_solid(name: &str, sheet: &Sheet, within: f64) {
    let (found, due) = (volume(sheet), volume(&case(name)).unwrap());
    assert!(found.is_some_and(|found| (found / due - 1.0).abs() < within), "{name}: {found:?}");
}

#[test]
fn a_hidden_line_may_be_one_dash_long_and_a_sheet_may_have_few_dashes() {
    for name in ["flat/hip-roof", "flat/block-05", "flat/block-10", "round/keyed-shaft"] {
        let sheet = redrawn(case(name), |mark| {
            if mark.role != Role::Hidden {
                return vec![mark];
            }
            let count = ((mark.curve.length() + 1.5) / 4.5).round().max(1.0);
            let step = 1.0 / (count - 1.0 / 3.0);
            let dash = |at: f64| mark.curve.part(at * step, (at + 2.0 / 3.0) * step);
            let curves = (0..count as u32).map(|at| dash(at.into()));
            curves.map(|curve| Mark { curve, role: Role::Visible, ..mark.clone() }).collect()
        });
        assert_keeps_its_solid(name, &sheet, 1e-6);
    }
}

#[test]
fn short_edges_in_a_row_are_no_dashes_when_a_line_is_missing() {
    let sheet = redrawn(case("flat/v-block"), |mark| {
        let is_slot_wall = (mark.curve.at(0.5).coords - Vector2::new(68.0, 64.5)).norm() < 1e-6;
        if is_slot_wall { Vec::new() } else { vec![mark] }
    });
    let (reading, solutions) = solved_sheet(&sheet);
    assert!(solutions.count() == 0);
    assert_eq!(reading.healed, []);
}

#[test]
fn a_wrong_line_is_not_forced_into_a_solid_that_fails_its_check() {
    let sheet = redrawn(case("round/machined-07"), |mark| {
        let is_spoiled = (mark.curve.at(0.5).coords - Vector2::new(47.75, 82.5)).norm() < 1e-6;
        vec![if is_spoiled { Mark { role: Role::Visible, ..mark } } else { mark }]
    });
    assert!(solved_sheet(&sheet).1.count() == 0);
}

#[test]
fn shaken_slopes_tangents_and_fillets_still_meet() {
    for name in ["flat/block-01", "flat/hip-roof", "round/link", "round/filleted-boss"] {
        for seed in 0..4 {
            let mut random = Rng::with_seed(seed);
            let mut jolt = || Vector2::new(random.f64() - 0.5, random.f64() - 0.5) * 0.04;
            let sheet = redrawn(case(name), |mark| {
                let curve = match mark.curve {
                    Curve2::Line { from, to } => {
                        Curve2::Line { from: from + jolt(), to: to + jolt() }
                    }
                    ref curve => curve.mapped(&Matrix2::identity(), jolt()),
                };
                vec![Mark { curve, ..mark }]
            });
            assert_keeps_its_solid(name, &sheet, 5e-3);
        }
    }
}
