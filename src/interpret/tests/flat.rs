//! Parts with flat faces.

use super::*;
use crate::drawing::HiddenLines;
use crate::drawing::Style::{Dashed, Solid as Full};
use crate::geometry::{Frame, Vector3};
use crate::interpret::{Caveat, Reason, SolidError};
use crate::solid::{Fineness, random_part};
use crate::support::Exhausted;

fn octahedron() -> Drawing {
    let rim = path(
        Full,
        &[[0.0, 20.0], [20.0, 0.0], [40.0, 20.0], [20.0, 40.0], [0.0, 20.0], [40.0, 20.0]],
    );
    let view = [rim, path(Full, &[[20.0, 0.0], [20.0, 40.0]])].concat();
    drawing([view.clone(), view.clone(), view])
}

/// A plate of square pockets, each shallow or deep, with both kinds in every row and column.
fn pockets(count: u8) -> Drawing {
    let width = f64::from(count) * 20.0 + 10.0;
    let starts = || (0..count).map(|place| f64::from(place) * 20.0 + 10.0);
    let beside = starts()
        .flat_map(|x| [5.0, 10.0].map(|floor| rectangle(Dashed, [x, floor], [x + 10.0, 15.0])));
    let side: Vec<Stroke> =
        beside.flatten().chain(rectangle(Full, [0.0, 0.0], [width, 15.0])).collect();
    let above = starts()
        .flat_map(|x| starts().flat_map(move |y| rectangle(Full, [x, y], [x + 10.0, y + 10.0])));
    drawing([
        side.clone(),
        above.chain(rectangle(Full, [0.0, 0.0], [width, width])).collect(),
        side,
    ])
}

fn is_among(solutions: &Solutions, part: &Solid) -> bool {
    solids(solutions)
        .iter()
        .any(|solid| is_close(solid.volume(), part.volume()) && is_close(solid.area(), part.area()))
}

#[test]
fn the_octahedron_has_tovins_13_solids_and_35_with_both_flags() {
    let strict = solids(&solved(&octahedron()));
    assert_eq!(strict.len(), 13);
    assert!(is_close(strict[0].volume(), 32_000.0 / 3.0), "the whole octahedron is the simplest");
    let loose = Options { allow_edge_contact: true, allow_pieces: true, ..Options::default() };
    assert_eq!(solids(&solve(&octahedron(), &loose, &Budget::default()).unwrap()).len(), 35);
}

#[test]
fn solids_are_numbered_by_their_edges() {
    let solutions = solved(&octahedron());
    let edges = |number: u64| {
        let assignment = solutions.assignment(&number.into()).unwrap();
        assignment
            .entries()
            .filter(|(_, value)| **value)
            .map(|(var, _)| solutions.model.weight(var))
            .sum()
    };
    let edges: Vec<i64> = (1..=13).map(edges).collect();
    let twelve = 12 * crate::interpret::model::EDGE_WEIGHT;
    assert!(edges.is_sorted() && edges[0] == twelve && edges[12] > twelve, "{edges:?}");
}

#[test]
fn a_random_part_is_among_the_solids_of_its_own_views() {
    for seed in 0..60 {
        let part = random_part(&mut fastrand::Rng::with_seed(seed));
        let solutions = solved(&part.three_views());
        assert!(is_among(&solutions, &part), "seed {seed}");
        let solid = solutions.solid(&1.into()).unwrap();
        let mesh = solid.mesh(Fineness::default());
        assert!(mesh.is_closed() && is_close(mesh.volume(), solid.volume()), "seed {seed}");
    }
}

#[test]
fn added_views_and_sections_keep_the_part_that_they_show() {
    for seed in 100..120 {
        let mut random = fastrand::Rng::with_seed(seed);
        let part = random_part(&mut random);
        let mut drawing = part.three_views();
        let from = Vector3::new(f64::from(random.i32(-1..=1)), 1.0, f64::from(random.i32(-1..=1)));
        drawing.views.push(part.project(Frame::facing(from)).into_view());
        drawing.views.push(
            part.project_section(Side::Left.frame(), -f64::from(random.i32(1..=3) * 5)).into_view(),
        );
        assert!(is_among(&solved(&drawing), &part), "seed {seed}");
    }
}

#[test]
fn an_added_view_removes_the_solids_that_look_otherwise() {
    let mut drawing = octahedron();
    let all = solids(&solved(&drawing));
    let added = all[3].project(Frame::facing(Vector3::new(1.0, 1.0, 0.0))).into_view();
    drawing.views.push(added);
    let alike = all.iter().filter(|solid| solid.first_mismatch(&drawing).is_none()).count();
    assert!((1..13).contains(&alike));
    assert_eq!(solved(&drawing).count(), alike as u64);
}

#[test]
fn billions_of_solids_are_counted_and_fetched_by_number() {
    assert_eq!(solved(&pockets(3)).count(), 102);
    let solutions = solved(&pockets(6));
    assert_eq!(solutions.count(), 46_959_933_962);
    for number in [1, 2, 31_415_926_535, 46_959_933_962].map(Count::from) {
        assert_eq!(solutions.number_of(&solutions.solid(&number).unwrap()), Some(number));
    }
    for number in [0, 46_959_933_963].map(Count::from) {
        assert!(matches!(solutions.solid(&number), Err(SolidError::NoSuchNumber { .. })));
    }
}

#[test]
fn past_the_budget_the_solids_found_so_far_are_kept() {
    let solutions =
        solve(&pockets(5), &Options::default(), &Budget::default().with_nodes(200)).unwrap();
    assert_eq!(solutions.stopped(), Some(Exhausted::Nodes(200)));
    let found = solids(&solutions);
    assert!(found.len() > 1);
    assert_eq!(solutions.number_of(&found[1]), Some(2.into()));
}

#[test]
#[cfg(feature = "window")]
fn a_pick_is_found_again_after_the_drawing_changes_elsewhere() {
    let before = solved(&pockets(3));
    let picked = before.solid(&77.into()).unwrap();
    let mut drilled = pockets(3);
    drilled.views[1].strokes.extend(circle(Full, [5.0, 5.0], 2.0));
    [0, 2].into_iter().for_each(|view| {
        drilled.views[view].strokes.extend(rectangle(Dashed, [3.0, 0.0], [7.0, 15.0]))
    });
    let after = solved(&drilled);
    let again = after.solid(&after.recall(&before.pick(&77.into()).unwrap()).unwrap()).unwrap();
    assert!(is_close(picked.volume() - again.volume(), 60.0 * std::f64::consts::PI));
    assert_eq!(solved(&octahedron()).recall(&before.pick(&77.into()).unwrap()), None);
}

#[test]
fn two_squares_are_a_cube_or_one_of_four_wedges() {
    let square = rectangle(Full, [0.0, 0.0], [10.0, 10.0]);
    let solutions = solved(&drawing([square.clone(), square]));
    let volumes: Vec<f64> = solids(&solutions).iter().map(|solid| solid.volume().round()).collect();
    assert_eq!(volumes, [1000.0, 500.0, 500.0, 500.0, 500.0]);
    assert_eq!(solutions.caveats(), [Caveat::TwoViews]);
}

#[test]
fn without_hidden_lines_a_hole_goes_through() {
    let side = rectangle(Full, [0.0, 0.0], [30.0, 10.0]);
    let top =
        [rectangle(Full, [0.0, 0.0], [30.0, 30.0]), rectangle(Full, [10.0, 10.0], [20.0, 15.0])]
            .concat();
    let mut plate = drawing([side.clone(), top, side]);
    assert_eq!(solved(&plate).count(), 0);
    plate.hidden_lines = HiddenLines::Omitted;
    assert!(is_close(solids(&solved(&plate))[0].volume(), 8500.0));
}

#[test]
fn a_stray_line_is_named() {
    let mut drawing = pockets(2);
    let stray = path(Full, &[[2.0, 2.0], [7.0, 3.0]]);
    drawing.views[0].strokes.extend(stray.clone());
    let solutions = solved(&drawing);
    let [line] = solutions.unexplained() else { panic!("{:?}", solutions.unexplained()) };
    assert_eq!((line.view, line.reason, &line.stroke), (0, Reason::NoFace, &stray[0]));
}

#[test]
fn a_line_of_the_wrong_style_is_in_the_conflict() {
    let mut drawing = pockets(2);
    drawing.views[0].strokes.extend(path(Full, &[[10.0, 5.0], [20.0, 5.0]]));
    let solutions = solved(&drawing);
    assert!(solutions.unexplained().iter().all(|line| line.reason == Reason::Conflict));
    let is_floor = |line: &&crate::Unexplained| {
        line.view == 0 && line.stroke.curve.distance([15.0, 5.0].into()) < 1e-9
    };
    assert_eq!(solutions.unexplained().iter().filter(is_floor).count(), 1);
}

#[test]
fn the_exported_rules_have_one_model_for_each_solid() {
    use crate::interpret::logic::{Sat, Var};
    let solutions = solved(&octahedron());
    let (dimacs, opb) = (solutions.dimacs(), solutions.opb());
    let literal = |number: i64| Var::from(number.unsigned_abs() as usize - 1).is(number > 0);
    let numbers = |line: &str| {
        line.split_whitespace().filter_map(|word| word.parse().ok()).collect::<Vec<i64>>()
    };
    let header = numbers(dimacs.lines().find(|line| line.starts_with("p cnf")).unwrap());
    let mut sat = Sat::new(header[0] as usize, &Budget::default());
    let clauses: Vec<Vec<i64>> =
        dimacs.lines().filter(|line| !line.starts_with(['c', 'p'])).map(numbers).collect();
    assert_eq!(clauses.len() as i64, header[1]);
    clauses.iter().for_each(|clause| {
        sat.add(&clause[..clause.len() - 1].iter().map(|&n| literal(n)).collect::<Vec<_>>())
    });
    let mut models = 0;
    while let Some(model) = sat.solve(&[]).unwrap() {
        for constraint in opb.lines().filter(|line| !line.starts_with('*')) {
            let terms = numbers(&constraint.replace('x', ""));
            let sum: i64 = terms
                .chunks_exact(2)
                .map(|term| term[0] * i64::from(literal(term[1]).holds(&model)))
                .sum();
            assert!(sum >= terms[terms.len() - 1], "{constraint}");
        }
        sat.add(&model.entries().map(|(var, &value)| var.is(!value)).collect::<Vec<_>>());
        models += 1;
    }
    assert_eq!(models, 13);
}
