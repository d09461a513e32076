//! Whole analyses of small sketches with known answers, and of random ones against plain methods.

use super::analysis::fix::Fix;
use super::analysis::general::{self, Method};
use super::model::edit::Item;
use super::model::{Constraint, Kind, PointId};
use super::solver::system::System;
use super::solver::translate::Translator;
use super::{Sketch, SketchAnalysis};
use crate::geometry::Point3;
use crate::support::Budget;

/// A sketch from `"a 0 0, b 40 0"` and `"distance a b = 40; horizontal a b"`. Operands that begin
/// with k are circles, and a dimension with no value takes the drawn one.
pub(super) fn sketch(points: &str, constraints: &str) -> Sketch {
    let mut sketch = Sketch::default();
    let mut circles = Vec::new();
    for words in points.split(',').map(|entry| entry.split_whitespace().collect::<Vec<_>>()) {
        if words[0].starts_with('k') {
            circles.push(words);
            continue;
        }
        sketch.axes = words.len() - 1;
        let at = [1, 2, 3].map(|at| words.get(at).map_or(0.0, |word| word.parse().unwrap()));
        sketch.points.add(super::model::Point { name: words[0].into(), at: at.into() });
    }
    let named = sketch.clone();
    let point = |name: &str| named.points.ids().find(|&id| named.name(id) == name).unwrap();
    for words in circles {
        let ends = words.get(3..5).map(|ends| [point(ends[0]), point(ends[1])]);
        sketch.add_circle(point(words[1]), words[2].parse().unwrap(), ends);
    }
    for entry in constraints.split(';').filter(|entry| !entry.trim().is_empty()) {
        let (operands, value) = entry.split_once('=').unwrap_or((entry, ""));
        let words: Vec<&str> = operands.split_whitespace().collect();
        let (circles, points): (Vec<&str>, Vec<&str>) =
            words[1..].iter().partition(|w| w.starts_with('k'));
        let points: Vec<PointId> = points.into_iter().map(point).collect();
        if words[0] == "body" {
            sketch.add_body(points);
            continue;
        }
        let circles: Vec<_> =
            circles.iter().map(|k| (k[1..].parse::<usize>().unwrap() - 1).into()).collect();
        let kind = Kind::ALL.into_iter().find(|kind| kind.name() == words[0]).unwrap();
        let constraint = Constraint::new(kind, &points).on(&circles);
        let value =
            value.trim().parse().unwrap_or_else(|_| Translator::new(&sketch).measure(&constraint));
        sketch.add_constraint(constraint.valued(value));
    }
    sketch
}

pub(super) fn analysed(sketch: &Sketch) -> SketchAnalysis {
    sketch.analyse(&Budget::default()).unwrap()
}

/// Points at random, with bars of the drawn lengths.
pub(super) fn framework(
    axes: usize,
    points: usize,
    bars: &[[usize; 2]],
    rng: &mut fastrand::Rng,
) -> Sketch {
    let mut sketch = Sketch { axes, ..Sketch::default() };
    for _ in 0..points {
        sketch.add_point(
            [0, 1, 2].map(|axis| if axis < axes { 100.0 * rng.f64() } else { 0.0 }).into(),
        );
    }
    for ends in bars.iter().map(|bar| bar.map(PointId::from)) {
        let length = (sketch.at(ends[0]) - sketch.at(ends[1])).norm();
        sketch.add_constraint(Constraint::new(Kind::Distance, &ends).valued(length));
    }
    sketch
}

pub(super) fn random_bars(points: usize, count: usize, rng: &mut fastrand::Rng) -> Vec<[usize; 2]> {
    let bar = |_| {
        let first = rng.usize(..points);
        [first, (first + rng.usize(1..points)) % points]
    };
    (0..count).map(bar).collect()
}

/// Freedom, redundancy and whether it is special. The suggested fixes must leave it sound.
#[track_caller]
fn counts(sketch: &Sketch) -> (usize, usize, bool) {
    let analysis = analysed(sketch);
    assert!(analysis.conflicts.is_empty(), "{:?}", analysis.findings());
    assert_fixable(&analysis);
    (analysis.freedom(), analysis.redundancy(), analysis.is_special())
}

#[track_caller]
fn conflicting(sketch: &Sketch) -> String {
    let analysis = analysed(sketch);
    assert_fixable(&analysis);
    analysis.conflicting().join(" ")
}

#[track_caller]
fn assert_fixable(analysis: &SketchAnalysis) {
    let after = analysed(&analysis.corrected());
    assert!(after.is_sound(), "{:?} left {:?}", analysis.fixes, after.findings());
}

const TRIANGLE: &str = "a 0 0, b 40 0, c 12 30";
const RECTANGLE: &str = "a 0 0, b 60 0, c 60 40, d 0 40";
const SQUARE_CORNERS: &str = "horizontal a b; vertical b c; horizontal c d; vertical d a;";
const BRACED: &str = "distance a b; distance b c; distance c d; distance d a; distance a c;";

#[test]
fn a_flat_triangle_is_special_and_not_redundant_however_it_is_drawn() {
    for points in [TRIANGLE, "a 0 0, b 100 0, c 40 0"] {
        let flat = sketch(points, "distance a b = 100; distance b c = 60; distance c a = 40");
        assert_eq!(counts(&flat), (0, 0, true));
        assert!(analysed(&flat).findings()[0].text.contains("a, b and c are in line"));
    }
}

#[test]
fn a_triangle_drawn_flat_opens_to_its_values() {
    let open = sketch(
        "a 0 0, b 100 0, c 40 0",
        "distance a b = 100; distance b c = 70; distance c a = 50",
    );
    assert_eq!(counts(&open), (0, 0, false));
}

#[test]
fn an_error_grows_as_the_triangle_flattens() {
    let gain = |height: f64| {
        let triangle = sketch(
            &format!("a 0 0, b 100 0, c 50 {height}"),
            "distance a b; distance b c; distance c a",
        );
        analysed(&triangle).sensitivities[0].gain.unwrap()
    };
    // The apex rises by 25 / height for each unit of a side, and moves 2/3 of that from the
    // centroid.
    assert!((gain(0.1) / (25.0 / 0.1 * 2.0 / 3.0) - 1.0).abs() < 0.01);
    assert!(gain(80.0) < 1.0);
}

#[test]
fn impossible_values_conflict_without_redundancy() {
    let sides = sketch(TRIANGLE, "distance a b = 50; distance b c = 10; distance c a = 10");
    assert_eq!(conflicting(&sides), "c1 c2 c3");
    assert!(analysed(&sides).findings()[0].text.contains("sides of 10 and 10 cannot span 50"));
    let loop_of_four =
        "distance a c; distance a b = 10; distance b c = 10; distance c d; distance d a";
    assert_eq!(conflicting(&sketch(RECTANGLE, loop_of_four)), "c1 c2 c3");
    let chain =
        "distance a b = 100; distance b c = 10; distance c d = 10; distance d a = 10; distance d e";
    assert_eq!(conflicting(&sketch(&format!("{RECTANGLE}, e 5 70"), chain)), "c1 c2 c3 c4");
    assert_eq!(
        conflicting(&sketch(TRIANGLE, "dy a c = 30; distance a c = 20; distance a b")),
        "c1 c2"
    );
}

#[test]
fn each_mistake_is_traced_to_its_own_smallest_sets() {
    let twice = format!("{SQUARE_CORNERS} dx a b; dy b c; dx d c = 62; dy a d = 41");
    assert_eq!(analysed(&sketch(RECTANGLE, &twice)).conflicts.len(), 2);
    assert_eq!(conflicting(&sketch(TRIANGLE, "dx a b; dx a b; dx a b = 42; dy a b")), "c1 c2 c3");
    let two_braced =
        format!("{BRACED} distance b d = 75; distance e a; distance e c; distance e d");
    assert_eq!(
        conflicting(&sketch(&format!("{RECTANGLE}, e 20 70"), &two_braced)),
        "c1 c2 c3 c4 c5 c6"
    );
}

#[test]
fn a_line_may_not_collapse_to_satisfy_an_angle() {
    let corner = sketch(RECTANGLE, "horizontal a b; vertical b c; angle a b b c = 80");
    assert_eq!(conflicting(&corner), "c1 c2 c3");
    assert_eq!(conflicting(&sketch(RECTANGLE, "parallel a b d c; perpendicular a b d c")), "c1 c2");
    let angles = "angle a b a c = 60; angle b c b a = 60; angle c a c b = 70";
    assert_eq!(conflicting(&sketch(TRIANGLE, angles)), "c1 c2 c3");
}

#[test]
fn relations_are_kept_in_general_position() {
    let equal = format!("{SQUARE_CORNERS} equal a b b c; equal b c c d; equal c d d a");
    assert_eq!(counts(&sketch(RECTANGLE, &equal)), (1, 2, false));
    let parallelogram = "parallel a b d c; parallel a d b c; equal a b d c";
    assert_eq!(counts(&sketch("a 0 0, b 50 3, c 66 40, d 9 35", parallelogram)), (3, 1, false));
    let in_line = "on-line c a b; distance a c; distance c b; distance a b";
    assert_eq!(counts(&sketch("a 0 0, b 100 0, c 40 0", in_line)), (0, 1, false));
}

#[test]
fn a_zero_distance_is_a_coincidence() {
    let joined = sketch("a 0 0, b 40 0, c 41 1", "distance a b; distance b c = 0");
    assert_eq!(counts(&joined), (0, 0, false));
}

#[test]
fn a_slot_with_tangent_ends_is_regular() {
    let points = "p 0 0, q 50 0, a 0 10, b 0 -10, c 50 -10, d 50 10, k1 p 10 a b, k2 q 10 c d";
    let tangents = "tangent a d k1; tangent a d k2; tangent b c k1; tangent b c k2; equal k1 k2;";
    assert_eq!(counts(&sketch(points, tangents)), (2, 0, false));
    let sized = sketch(points, &format!("{tangents} radius k1 = 12; distance p q = 64"));
    assert_eq!(counts(&sized), (0, 0, false));
    let solved = analysed(&sized).solved;
    assert!(((solved.at(2.into()) - solved.at(3.into())).norm() - 24.0).abs() < 1e-6);
}

#[test]
fn circles_touch_share_centres_and_mirror() {
    let pair = "p 0 0, q 31 0, k1 p 10, k2 q 20";
    assert_eq!(counts(&sketch(pair, "tangent k1 k2; radius k1; diameter k2")), (0, 0, false));
    assert_eq!(
        conflicting(&sketch(pair, "tangent k1 k2; radius k1; diameter k2; distance p q")),
        "c1 c2 c3 c4"
    );
    assert_eq!(counts(&sketch(pair, "concentric k1 k2; radius k1")), (1, 0, false));
    let kite = "a 0 0, b 0 50, c -20 30, d 21 31";
    assert_eq!(counts(&sketch(kite, "symmetric c d a b; equal a c a d")), (3, 1, false));
}

#[test]
fn bodies_are_rigid_even_with_points_in_line_and_a_hinge_is_no_fault() {
    assert_eq!(counts(&sketch("a 0 0, b 10 0, c 30 0", "body a b c")), (0, 0, false));
    let hinge = "a 0 0 0, b 0 0 30, c 20 0 5, d 3 20 9, e 20 0 25";
    assert_eq!(counts(&sketch(hinge, "body a b c e; body a b d")), (1, 0, false));
    let parallel_bars = "body a b c; body d e f; distance a d; distance b e; distance c f";
    let points = "a 0 0, b 30 0, c 12 20, d 0 50, e 30 44, f 12 75";
    assert_eq!(counts(&sketch(points, parallel_bars)), (0, 0, true));
}

#[test]
fn relations_in_space_take_the_right_number_of_freedoms() {
    let points = "a 0 0 0, b 40 1 2, c 3 30 9, d 50 33 7";
    let taken = |constraint| 6 - counts(&sketch(points, constraint)).0;
    let kinds = [
        "parallel a b c d",
        "perpendicular a b a c",
        "on-line c a d",
        "line-distance c a b",
        "midpoint c a d",
    ];
    assert_eq!(kinds.map(taken), [2, 1, 2, 1, 3]);
}

#[test]
fn the_three_methods_agree_on_random_frameworks() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(5), Budget::default());
    for round in 0..300 {
        let (axes, points) = (2 + round % 2, rng.usize(4..10));
        let bars = random_bars(points, rng.usize(..axes * points + 2), &mut rng);
        let sketch = framework(axes, points, &bars, &mut rng);
        let system = System::new(&sketch);
        let (best, method) = general::ranks(&sketch, &system, &system, &budget).unwrap();
        assert_eq!(method, if axes == 2 { Method::PebbleGame } else { Method::Modular });
        assert_eq!(general::modular(&sketch, &system, &budget).unwrap().as_ref(), Some(&best));
        assert_eq!(general::numerical(&sketch, &system, &system, &budget).unwrap(), best);
        assert_eq!(counts(&sketch), (best.freedom, best.dependencies.len(), false));
    }
}

#[test]
fn random_relations_match_singular_values_and_can_be_fixed() {
    let mut rng = fastrand::Rng::with_seed(6);
    let kinds = [
        Kind::Distance,
        Kind::Dx,
        Kind::Dy,
        Kind::Angle,
        Kind::LineDistance,
        Kind::Ratio,
        Kind::Direction,
    ];
    for _ in 0..200 {
        let mut sketch = framework(2, 6, &[], &mut rng);
        for _ in 0..rng.usize(..13) {
            let kind = kinds[rng.usize(..kinds.len())];
            let mut points: Vec<PointId> = sketch.points.ids().collect();
            rng.shuffle(&mut points);
            let constraint = Constraint::new(kind, &points[..kind.operands()[0].0]);
            let value = Translator::new(&sketch).measure(&constraint);
            sketch.add_constraint(constraint.valued(value));
        }
        let rows = System::new(&sketch).jacobian(&sketch.unknowns());
        let mut dense = nalgebra::DMatrix::zeros(rows.len() + 1, 12);
        rows.iter()
            .enumerate()
            .for_each(|(at, row)| row.iter().for_each(|&(c, v)| dense[(at, c)] = v));
        assert_eq!(counts(&sketch).1, rows.len() - dense.rank(1e-9));
    }
}

#[test]
fn a_roughly_drawn_framework_is_solved_and_not_called_a_conflict() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..100 {
        let bars = random_bars(9, 17, &mut rng);
        let exact = framework(2, 9, &bars, &mut rng);
        let rough: Vec<f64> = exact.unknowns().iter().map(|x| x + 10.0 * rng.f64()).collect();
        assert_eq!(analysed(&exact.placed(&rough)).conflicting(), [""; 0]);
    }
}

#[test]
fn a_hinged_flap_is_found_and_drags_on_its_arc() {
    let flap = sketch(
        &format!("{RECTANGLE}, e 90 40"),
        &format!("{BRACED} distance c e; fixed a; horizontal a b"),
    );
    let analysis = analysed(&flap);
    let [c, e] = [2, 4].map(PointId::from);
    assert_eq!((analysis.rigid_parts[0].len(), &analysis.motions[0].moving[..]), (4, &[e][..]));
    assert!(matches!(analysis.fixes[..], [Fix::Add(_)]));
    let mut dragged = flap.clone();
    for _ in 0..10 {
        dragged = dragged
            .dragged(&[(e, Point3::new(60.0, 75.0, 0.0))], &Budget::default())
            .unwrap()
            .unwrap();
    }
    assert!((dragged.at(e) - Point3::new(60.0, 70.0, 0.0)).norm() < 0.1, "{}", dragged.at(e));
    assert_eq!(flap.without(&[Item::Point(c)]).constraints.len(), 4);
}

#[test]
fn general_position_does_not_collapse_a_line_to_be_rid_of_a_dependency() {
    let sketch = Sketch::from_json(
        r#"{"points": {"a": [20, 0], "b": [40, 10], "c": [10, 30], "d": [0, 30], "e": [30, 10], "f": [40, 30]},
        "constraints": [
            {"kind": "on-line", "points": ["c", "f", "d"]},
            {"kind": "line-distance", "points": ["e", "d", "f"], "value": 20},
            {"kind": "dy", "points": ["c", "e"], "value": -20},
            {"kind": "dy", "points": ["e", "a"], "value": -10},
            {"kind": "equal", "points": ["e", "d", "d", "a"]},
            {"kind": "horizontal", "points": ["c", "d"]}]}"#,
    );
    assert_eq!(counts(&sketch.unwrap()), (5, 1, false));
}

/// The same sketch with its points and constraints in another order, renamed, moved and scaled.
fn disguised(sketch: &Sketch, rng: &mut fastrand::Rng) -> Sketch {
    let mut file: serde_json::Value = serde_json::from_str(&sketch.to_json()).unwrap();
    let mut points: Vec<_> = file["points"].as_object().unwrap().clone().into_iter().collect();
    rng.shuffle(&mut points);
    file["points"] = points.into_iter().collect();
    rng.shuffle(file["constraints"].as_array_mut().unwrap());
    let mut other = Sketch::from_json(&file.to_string()).unwrap();
    let scale = 10_f64.powf(6.0 * rng.f64() - 3.0);
    let shift = crate::geometry::Vector3::new(900.0 * rng.f64(), -900.0 * rng.f64(), 0.0);
    for id in other.points.ids() {
        other.points[id].at = (other.at(id) + shift) * scale;
        other.points[id].name = format!("p{}", rng.u64(..));
    }
    other.circles.ids().for_each(|id| other.circles[id].radius *= scale);
    for id in other.constraints.ids() {
        if !matches!(other.constraints[id].kind, Kind::Angle | Kind::Direction | Kind::Ratio) {
            other.constraints[id].value *= scale;
        }
    }
    other
}

#[test]
fn no_verdict_depends_on_order_naming_position_or_scale() {
    let legs = "horizontal a b; horizontal d c; equal a d b c; distance a b; distance d c; line-distance d a b";
    let cases = [
        ("a 0 0, b 40 0, c 38 20, d 2 20", legs, (0, 0, false)),
        ("a 0 0, b 40 0, c 39.9 20, d 0.1 20", legs, (0, 0, false)),
        ("a 0 0, b 40 0, c 42 20, d 2 20", legs, (1, 1, false)),
        ("a 0 0, b 40 0, c 40 20, d 0 20", legs, (0, 0, true)),
        (
            "a 0 0, b 30 10, c 36 30, d 6 20",
            "equal a b d c; equal a d b c; parallel a b d c; distance a b",
            (2, 1, false),
        ),
        ("a 0 0, b 100 0, c 60 0", "distance a b; distance b c; distance a c", (0, 0, true)),
        (
            "a 0 0, b 9 0, c 0 9, d 9 -7, k1 a 9 b c",
            "tangent b d k1; radius k1; distance b d",
            (1, 0, false),
        ),
    ];
    let mut rng = fastrand::Rng::with_seed(16);
    for (points, constraints, due) in cases {
        for _ in 0..40 {
            let analysis = analysed(&disguised(&sketch(points, constraints), &mut rng));
            assert_eq!(
                (analysis.freedom(), analysis.redundancy(), analysis.is_special()),
                due,
                "{points}"
            );
        }
    }
}

#[test]
fn a_partly_redundant_constraint_is_told_once_and_exchanged_for_the_part_that_is_needed() {
    let mirrored = sketch(
        "a 0 0, b 0 10, p -4 5, q 4 5, m 0 5",
        "distance a b; distance p q; midpoint m a b; midpoint m p q; symmetric p q a b",
    );
    assert_eq!(counts(&mirrored), (0, 1, false));
    let fixes = analysed(&mirrored).fixes;
    assert!(
        matches!(&fixes[..], [Fix::Drop(_), Fix::Add(part)] if part.kind == Kind::Perpendicular),
        "{fixes:?}"
    );
    let twice = analysed(&sketch("a 0 0, b 0 0", "coincident a b; coincident b a"));
    assert_eq!((twice.redundancy(), twice.findings().len()), (2, 1));
}
