//! The combinatorial methods against counts from the literature and against plain determinants.

use std::collections::BTreeSet;

use nalgebra::DMatrix;

use super::*;
use crate::sketch::analysis::general::{self, Method};
use crate::sketch::tests::{analysed, framework, random_bars, sketch};

type Graph = Vec<[usize; 2]>;

fn is_laman(points: usize, graph: &Graph) -> bool {
    let mut game = PebbleGame::new(points, 2, 3);
    graph.len() == 2 * points - 3
        && graph.iter().enumerate().all(|(at, &ends)| game.add(at, ends).is_ok())
}

/// The least relabelling of a graph among those that keep its vertices in order of degree.
fn canonical(points: usize, graph: &Graph) -> Graph {
    let degree = |vertex: usize| graph.iter().flatten().filter(|&&end| end == vertex).count();
    let mut orders: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..points {
        let longer = |order: &Vec<usize>| {
            let left: Vec<usize> = (0..points).filter(|vertex| !order.contains(vertex)).collect();
            let least = left.iter().map(|&vertex| degree(vertex)).min();
            left.into_iter()
                .filter(|&v| Some(degree(v)) == least)
                .map(|v| [&order[..], &[v]].concat())
                .collect::<Vec<_>>()
        };
        orders = orders.iter().flat_map(longer).collect();
    }
    let relabelled = orders.iter().map(|order| {
        let edges =
            graph.iter().map(|edge| edge.map(|end| order.iter().position(|&v| v == end).unwrap()));
        edges.map(|[a, b]| [a.min(b), a.max(b)]).collect::<BTreeSet<_>>().into_iter().collect()
    });
    relabelled.min().unwrap()
}

/// Every Laman graph on one more point: a new point on two bars, or on three with any bar gone.
fn next_laman_graphs(points: usize, graphs: &BTreeSet<Graph>) -> BTreeSet<Graph> {
    let mut next = BTreeSet::new();
    for (graph, chosen) in
        graphs.iter().flat_map(|graph| (0..1u32 << points).map(move |set| (graph, set)))
    {
        let new: Graph =
            (0..points).filter(|end| chosen >> end & 1 == 1).map(|end| [end, points]).collect();
        for gone in 0..=graph.len() {
            let old = graph.iter().enumerate().filter(|&(at, _)| at != gone).map(|(_, &edge)| edge);
            let candidate: Graph = old.chain(new.iter().copied()).collect();
            if is_laman(points + 1, &candidate) {
                next.insert(canonical(points + 1, &candidate));
            }
        }
    }
    next
}

fn structure_of(sketch: &Sketch) -> Structure {
    structure(sketch, &Budget::default()).unwrap().unwrap()
}

fn condition_value(sketch: &Sketch) -> f64 {
    let factors = structure_of(sketch).factors;
    factors
        .iter()
        .map(|f| f.polynomial.as_ref().unwrap().term_values(sketch).sum::<f64>())
        .product()
}

/// The determinant of the rigidity matrix, with the first points and the bars among them pinned.
fn determinant(sketch: &Sketch, pinned: &[usize]) -> f64 {
    let bars: Vec<Bar> = bars(sketch).unwrap().1;
    let rows: Vec<&Bar> =
        bars.iter().filter(|bar| !bar.iter().all(|&end| pinned.contains(&end.into()))).collect();
    let free: Vec<PointId> =
        sketch.points.ids().filter(|&point| !pinned.contains(&point.into())).collect();
    let entry = |row: usize, column: usize| {
        let (&[a, b], point) = (rows[row], free[column / sketch.axes]);
        (sketch.at(a) - sketch.at(b))[column % sketch.axes]
            * (f64::from(point == a) - f64::from(point == b))
    };
    DMatrix::from_fn(rows.len(), rows.len(), entry).determinant()
}

#[track_caller]
fn assert_same_size(first: f64, second: f64) {
    assert!(((first / second).abs() - 1.0).abs() < 1e-6, "{first} is not {second}");
}

#[test]
fn every_small_laman_graph_has_its_determinant_as_its_pure_condition() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut graphs = BTreeSet::from([vec![[0, 1]]]);
    let mut counts = Vec::new();
    for points in 3..=7 {
        graphs = next_laman_graphs(points - 1, &graphs);
        let mut stepwise = 0;
        for graph in &graphs {
            let sketch = framework(2, points, graph, &mut rng);
            assert_same_size(condition_value(&sketch), determinant(&sketch, &graph[0]));
            stepwise += usize::from(structure_of(&sketch).stepwise == Some(true));
        }
        counts.push((graphs.len(), stepwise));
    }
    assert_eq!(counts, [(1, 1), (1, 1), (3, 3), (13, 11), (70, 61)]);
}

fn random_laman(points: usize, rng: &mut fastrand::Rng) -> Graph {
    let mut game = PebbleGame::new(points, 2, 3);
    random_bars(points, 30 * points, rng)
        .into_iter()
        .filter(|&ends| game.add(0, ends).is_ok())
        .collect()
}

#[test]
fn larger_frameworks_in_the_plane_and_in_space_match_their_determinants() {
    let mut rng = fastrand::Rng::with_seed(9);
    for round in 0..80 {
        let points = 8 + round % 10;
        let graph = random_laman(points, &mut rng);
        let sketch = framework(2, points, &graph, &mut rng);
        assert_same_size(condition_value(&sketch), determinant(&sketch, &graph[0]));
    }
    let all = (0..6).flat_map(|a| (0..a).map(move |b| [b, a]));
    let octahedron = framework(3, 6, &all.filter(|[b, a]| a - b != 3).collect::<Graph>(), &mut rng);
    assert_same_size(condition_value(&octahedron), determinant(&octahedron, &[0, 1, 2]));
}

#[test]
fn the_prism_and_k33_have_their_known_meanings() {
    let meanings = |graph: &[[usize; 2]]| {
        let sketch = framework(2, 6, graph, &mut fastrand::Rng::with_seed(10));
        structure_of(&sketch).factors.iter().map(|f| sketch.meaning(f)).collect::<BTreeSet<_>>()
    };
    let prism = meanings(&[[0, 3], [0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [1, 4], [2, 5]]);
    let known = [
        "a, b and c are in line",
        "d, e and f are in line",
        "the bars ad, be and cf meet in a point or are parallel",
    ];
    assert_eq!(prism, known.map(String::from).into());
    let k33: Graph = (0..9).map(|at| [at / 3, 3 + at % 3]).collect();
    assert_eq!(meanings(&k33), ["a, b, c, d, e and f lie on one conic".to_owned()].into());
}

#[test]
fn tays_count_and_the_condition_of_bodies_match_the_matrix() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(11), Budget::default());
    let mut isostatic = 0;
    for round in 0..120 {
        let (axes, count) = [(2, 6), (3, 12)][round % 2];
        let between = random_bars(3, count, &mut rng);
        let ends = |(at, bodies): (usize, &[usize; 2])| bodies.map(|body| body * count + at);
        let graph: Graph = between.iter().enumerate().map(ends).collect();
        let mut sketch = framework(axes, 3 * count, &graph, &mut rng);
        (0..3).for_each(|body| {
            sketch.add_body((body * count..(body + 1) * count).map(PointId::from).collect())
        });
        let system = System::new(&sketch);
        let (counted, method) = general::ranks(&sketch, &system, &system, &budget).unwrap();
        assert_eq!(method, Method::PebbleGame);
        assert_eq!(general::modular(&sketch, &system, &budget).unwrap().as_ref(), Some(&counted));
        if counted.freedom == 0 {
            isostatic += 1;
            let entry = |row: usize, column: usize| {
                let [a, b] = graph[row].map(|end| sketch.at(end.into()).coords);
                let line = [(a - b).as_slice(), b.cross(&a).as_slice()].concat();
                let part = if axes == 2 { [0, 1, 5][column % 3] } else { column % 6 };
                let body = 1 + column / (count / 2);
                line[part]
                    * (f64::from(between[row][0] == body) - f64::from(between[row][1] == body))
            };
            assert_same_size(
                condition_value(&sketch),
                DMatrix::from_fn(count, count, entry).determinant(),
            );
        }
    }
    assert!(isostatic > 50);
}

#[test]
fn the_hierarchy_follows_its_definition() {
    let mut rng = fastrand::Rng::with_seed(12);
    for _ in 0..30 {
        let graph = random_laman(7, &mut rng);
        let within = |set: u32| {
            (0..graph.len()).filter(|&at| graph[at].iter().all(|end| set >> end & 1 == 1)).collect()
        };
        let parts: Vec<(u32, BTreeSet<usize>)> = (0..128).map(|set| (set, within(set))).collect();
        let rigid = |(set, bars): &&(u32, BTreeSet<usize>)| {
            bars.len() >= 3 && bars.len() + 3 == 2 * set.count_ones() as usize
        };
        let nodes = structure_of(&framework(2, 7, &graph, &mut rng)).hierarchy.unwrap();
        let mut k: Vec<BTreeSet<usize>> = Vec::new();
        for node in &nodes {
            let below = node.below.iter().flat_map(|&below| k[below].clone());
            k.push(below.chain(node.bars.iter().map(|&bar| bar.into())).collect());
            for &bar in &node.bars {
                let holding = parts
                    .iter()
                    .filter(rigid)
                    .map(|(_, bars)| bars.clone())
                    .filter(|bars| bars.contains(&bar.into()));
                assert_eq!(holding.reduce(|a, b| &a & &b).as_ref(), k.last());
            }
        }
    }
}

#[test]
fn an_angle_replaces_exactly_the_bars_that_theorem_4_2_names() {
    use crate::sketch::model::edit::Item;
    let mut rng = fastrand::Rng::with_seed(13);
    for _ in 0..15 {
        let graph = random_laman(7, &mut rng);
        let mut sketch = framework(2, 7, &graph, &mut rng);
        let replaceable = sketch.replaceable_by_angle([0.into(), 1.into()]).unwrap();
        let arms = [0, 1].map(|bar| Item::Line(graph[bar].map(PointId::from)));
        sketch.add_constraint(
            sketch.constraint_on(crate::sketch::model::Kind::Angle, &arms).unwrap(),
        );
        for bar in (2..graph.len()).map(ConstraintId::from) {
            let after = analysed(&sketch.without(&[Item::Constraint(bar)]));
            assert_eq!(after.is_sound(), replaceable.contains(&bar));
        }
    }
    assert_eq!(
        sketch("a 0 0, b 9 0, c 0 9", "distance a b; distance a c")
            .replaceable_by_angle([0.into(), 1.into()]),
        None
    );
}
