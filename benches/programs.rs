//! Times proofs beside a mesh symmetric difference by Manifold, on the same generated pairs.
//!
//! `cargo bench --bench programs` prints a table, and fails if a verdict is wrong or if Manifold is
//! quicker on a pair that the axioms prove. Neither side is charged for reading the programs, which
//! both would have to do; that time has a column of its own.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use manifold_rust::linalg::Vec3;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::OpType;
use trivue::{Budget, Program, ProofLevel, ProofVerdict};

/// A model that can be written as OpenSCAD and built as a mesh.
#[derive(Clone)]
enum Model {
    Cube([f64; 3]),
    Cylinder { height: f64, radius: f64, facets: i32 },
    Moved([f64; 3], Box<Model>),
    Turned([f64; 3], Box<Model>),
    Union(Vec<Model>),
    Difference(Vec<Model>),
}

impl Model {
    fn moved(self, by: [f64; 3]) -> Self {
        Self::Moved(by, Box::new(self))
    }

    fn turned(self, by: [f64; 3]) -> Self {
        Self::Turned(by, Box::new(self))
    }

    fn text(&self) -> String {
        let all = |parts: &[Self]| parts.iter().map(Self::text).collect::<String>();
        match self {
            Self::Cube(size) => format!("cube({size:?});"),
            Self::Cylinder { height, radius, facets } => {
                format!("cylinder(h = {height}, r = {radius}, $fn = {facets});")
            }
            Self::Moved(by, part) => format!("translate({by:?}) {}", part.text()),
            Self::Turned(by, part) => format!("rotate({by:?}) {}", part.text()),
            Self::Union(parts) => format!("union() {{ {} }}", all(parts)),
            Self::Difference(parts) => format!("difference() {{ {} }}", all(parts)),
        }
    }

    fn mesh(&self) -> Manifold {
        let union = |parts: &[Self]| {
            Manifold::batch_boolean(&parts.iter().map(Self::mesh).collect::<Vec<_>>(), OpType::Add)
        };
        match *self {
            Self::Cube([x, y, z]) => Manifold::cube(Vec3::new(x, y, z), false),
            Self::Cylinder { height, radius, facets } => {
                Manifold::cylinder(height, radius, radius, facets)
            }
            Self::Moved([x, y, z], ref part) => part.mesh().translate(Vec3::new(x, y, z)),
            Self::Turned([x, y, z], ref part) => part.mesh().rotate(x, y, z),
            Self::Union(ref parts) => union(parts),
            Self::Difference(ref parts) => parts[0].mesh().difference(&union(&parts[1..])),
        }
    }
}

/// A plate with `side` × `side` holes, drilled from `below` under it, the last `slip` out of place.
fn perforated(side: u32, below: f64, slip: f64) -> Model {
    let mut parts = vec![Model::Cube([f64::from(10 * side + 10), f64::from(10 * side + 10), 3.0])];
    for index in 0..side * side {
        let [x, y] = [index / side, index % side].map(|step| f64::from(10 * step + 10));
        let hole = Model::Cylinder { height: 3.0 + 2.0 * below, radius: 3.0, facets: 24 };
        parts.push(hole.moved([if index == 0 { x + slip } else { x }, y, -below]));
    }
    Model::Difference(parts)
}

/// A hub with spokes, each turned in `stages` equal turns.
fn wheel(stages: u32) -> Model {
    let spoke = |index: u32| {
        let turn = [0.0, 0.0, f64::from(index * 10) / f64::from(stages)];
        (0..stages).fold(Model::Cube([30.0, 1.0, 2.0]), |spoke, _| spoke.turned(turn))
    };
    Model::Union(
        (0..36)
            .map(spoke)
            .chain([Model::Cylinder { height: 4.0, radius: 9.0, facets: 48 }])
            .collect(),
    )
}

fn pairs() -> Vec<(&'static str, Model, Model, ProofVerdict)> {
    use ProofVerdict::{Congruent, Different, Equivalent};
    let block = || Model::Cube([30.0, 40.0, 50.0]);
    let turned = Model::Cube([30.0, 50.0, 40.0]).turned([90.0, 0.0, 0.0]).moved([0.0, 40.0, 0.0]);
    let pocket = || Model::Cube([6.0, 6.0, 60.0]).moved([5.0, 5.0, -1.0]);
    let about_z = |model: Model, angle| model.turned([0.0, 0.0, angle]);
    let whole = about_z(Model::Difference(vec![block(), pocket()]), 17.0);
    let piecewise =
        Model::Difference(vec![about_z(about_z(block(), 7.0), 10.0), about_z(pocket(), 17.0)]);
    let halves = [0.0, 15.0].map(|x| Model::Cube([15.0, 40.0, 50.0]).moved([x, 0.0, 0.0]));
    vec![
        ("a box, turned", block(), turned, Equivalent),
        ("an odd angle, distributed", whole.clone(), piecewise, Equivalent),
        ("36 spokes", wheel(1), wheel(2), Equivalent),
        ("4 holes", perforated(2, 1.0, 0.0), perforated(2, 5.0, 0.0), Equivalent),
        ("144 holes", perforated(12, 1.0, 0.0), perforated(12, 0.0, 0.0), Equivalent),
        ("a box in halves", block(), Model::Union(halves.into()), Equivalent),
        ("a pocketed box, moved", whole.clone(), whole.moved([3.0, 0.0, 0.0]), Congruent),
        (
            "144 holes, one a micron off",
            perforated(12, 1.0, 0.0),
            perforated(12, 1.0, 0.001),
            Different,
        ),
    ]
}

/// The result, and the median milliseconds of as many runs as fit in half a second, or of three.
fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let (started, mut times) = (Instant::now(), Vec::new());
    loop {
        let start = Instant::now();
        let result = black_box(work());
        times.push(start.elapsed());
        if times.len() >= 3 && started.elapsed() > Duration::from_millis(500) {
            times.sort();
            return (result, times[times.len() / 2].as_secs_f64() * 1e3);
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| pair | verdict | level | reading, ms | proof, ms | Manifold, ms | Manifold's difference, mm³ |"
    );
    println!("|---|---|---|--:|--:|--:|--:|");
    let mut faults = Vec::new();
    for (name, first, second, expected) in pairs() {
        let texts = [first.text(), second.text()];
        let read = |text: &String| Program::from_text("pair.scad", text, &Budget::default());
        let ([one, other], reading) = timed(|| texts.each_ref().map(read));
        let (one, other) = (one?, other?);
        let (proof, proving) = timed(|| one.compare(&other, &Budget::default()));
        let (volume, meshing) = timed(|| {
            let (first, second) = (first.mesh(), second.mesh());
            first.difference(&second).volume() + second.difference(&first).volume()
        });
        let (verdict, level) = (proof.verdict(), proof.level());
        println!(
            "| {name} | {verdict:?} | {level:?} | {reading:.3} | {proving:.3} | {meshing:.3} | {volume:.1e} |"
        );
        if verdict != expected || (level == ProofLevel::Axioms && proving > meshing) {
            faults.push(name);
        }
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(format!("wrong or slower on: {}", faults.join("; ")).into())
    }
}
