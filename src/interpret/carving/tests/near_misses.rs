//! The faces of parts whose cuts miss each other by about the tolerance, as those of a plot do.

use std::sync::Arc;

use super::super::boundary::boundary;
use super::super::feature::{Basis, Feature, Kind};
use super::super::rays::less;
use super::super::surfaces::Surfaces;
use super::super::tool::{Sweep, Tool, line_of_sight};
use super::super::workpiece::WHOLE_RAY;
use crate::geometry::figure::Figure;
use crate::geometry::{Bounds2, Frame, Point2, Vector3};
use crate::solid::{Fineness, Solid};
use crate::support::Budget;

const TOLERANCE: f64 = 0.05;
const SIDE: f64 = 20.0;

/// A hole or a notch in a cube about the origin. Its sizes are near multiples of 2.5.
fn random_cut(random: &mut fastrand::Rng, surfaces: &mut Surfaces) -> Arc<Feature> {
    let (frame, is_round) = (Frame::facing(Vector3::ith(random.usize(..3), 1.0)), random.bool());
    let mut near = |steps: std::ops::RangeInclusive<i32>| {
        2.5 * f64::from(random.i32(steps)) + 3.0 * TOLERANCE * (random.f64() - 0.5)
    };
    let corner = Point2::new(near(-3..=3), near(-3..=3));
    let figure = match is_round {
        true => Figure::disc(corner, near(1..=2)),
        false => Figure::rectangle(Bounds2::of([corner, Point2::new(near(4..=5), near(4..=5))])),
    };
    let sweep = Sweep::of_figure(frame, figure, [near(-2..=2), SIDE], surfaces);
    Arc::new(Feature::new(Kind::Pocket, Basis::Drawn, vec![sweep.into()], None))
}

/// By scattered rays, which know nothing of faces.
fn volume_of(stock: &Tool, features: &[Arc<Feature>], random: &mut fastrand::Rng) -> f64 {
    const ROWS: u32 = 80;
    let step = SIDE / f64::from(ROWS);
    let material = |cell: u32| -> f64 {
        let spot =
            [cell / ROWS, cell % ROWS].map(|k| (f64::from(k) + random.f64()) * step - SIDE / 2.0);
        let ray = line_of_sight(&Frame::facing(Vector3::z()), spot.into());
        let cuts = features.iter().map(|it| it.tools[0].hits(&ray, WHOLE_RAY));
        let left = cuts.fold(stock.hits(&ray, WHOLE_RAY), |left, cut| less(&left, &cut, 0.0));
        left.chunks(2).map(|ends| ends[1].distance - ends[0].distance).sum()
    };
    (0..ROWS * ROWS).map(material).sum::<f64>() * step * step
}

/// A cube with four cuts, if its faces close, and the volume that it should have.
fn random_part(seed: u64) -> Option<(Solid, f64)> {
    let (mut random, mut surfaces) = (fastrand::Rng::with_seed(seed), Surfaces::new(TOLERANCE));
    let ends = [-SIDE / 2.0, SIDE / 2.0];
    let plan = Figure::rectangle(Bounds2::of(ends.map(|end| Point2::new(end, end))));
    let stock = Sweep::of_figure(Frame::facing(Vector3::z()), plan, ends, &mut surfaces).into();
    let cuts = [Vec::from_iter((0..4).map(|_| random_cut(&mut random, &mut surfaces)))];
    let faces = boundary(&stock, &cuts, &surfaces, &Budget::default()).unwrap()?;
    Some((faces.first, volume_of(&stock, &cuts[0], &mut random)))
}

#[test]
fn cuts_that_nearly_meet_leave_faces_that_close_round_the_right_volume() {
    let parts = Vec::from_iter((0..80).filter_map(random_part));
    // Most of the rest touch themselves along an edge.
    assert!(parts.len() >= 55, "{}", parts.len());
    for (solid, due) in parts {
        assert!((solid.volume() / due - 1.0).abs() < 0.01, "{} is not {due}", solid.volume());
    }
}

#[test]
fn a_part_with_gaps_is_kept_though_its_first_mesh_is_open_or_of_another_volume() {
    let first_mesh = |seed| {
        let (solid, _) = random_part(seed).unwrap();
        let mesh = solid.mesh_within(Fineness::degrees(3.0), &Budget::default()).unwrap();
        (mesh.is_closed(), (mesh.volume() / solid.volume() - 1.0).abs() < 1e-3)
    };
    assert_eq!([128, 9].map(first_mesh), [(false, true), (true, false)]);
}
