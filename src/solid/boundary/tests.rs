//! Whole faces and whole edges, against counting and arithmetic.

use std::f64::consts::PI;

use super::*;
use crate::solid::random_part;

#[test]
fn a_drilled_plate_has_two_circles_and_one_cylinder() {
    let sheet = crate::drawing::fixtures::opened("cases/round/plate-with-hole.dxf");
    let solved =
        crate::solve_sheet(&sheet, &Default::default(), &Default::default(), &Default::default());
    let plate = solved.unwrap().1.solid(&1.into()).unwrap();
    let boundary = plate.boundary();
    assert_eq!((boundary.faces.len(), boundary.edges.len()), (6 + 1, 12 + 2));

    let hole = boundary.faces.iter().find(|face| face.surface.name() == "cylinder").unwrap();
    let size = hole.bounds.size();
    assert!(!hole.is_outward && (hole.area / (PI * size.x * size.z) - 1.0).abs() < 1e-6);
    assert_eq!(boundary.face_with(hole.pieces[2]).unwrap().pieces, hole.pieces);
}

#[test]
fn every_whole_edge_is_walked_once_each_way() {
    for seed in 0..8 {
        let part = random_part(&mut fastrand::Rng::with_seed(seed));
        let shells = Shells::of(&part).unwrap();
        let mut walked: Vec<_> = shells.loops.iter().flatten().flatten().copied().collect();
        walked.sort_unstable();
        let both_ways = part.boundary().edges.ids().flat_map(|edge| [(edge, false), (edge, true)]);
        assert_eq!(walked, Vec::from_iter(both_ways), "seed {seed}");
        assert_eq!(shells.bodies.len(), 1, "seed {seed}");
    }
}
