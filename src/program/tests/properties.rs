//! Random programs, against their rewritten selves and against counting voxels.

use fastrand::Rng;

use super::*;
use crate::solid::Solid;

const GRID: i32 = 6;

#[derive(Clone)]
enum Model {
    Box([i32; 3], [i32; 3]),
    /// A line of OpenSCAD that takes children, and those.
    Group(String, Vec<Model>),
    Round(String),
}

impl Model {
    fn random(random: &mut Rng, depth: u32, is_boxy: bool) -> Self {
        if depth == 0 && !is_boxy && random.bool() {
            let (facets, radius) = (random.u8(3..9), random.u8(1..4));
            let shape = ["sphere(", "cylinder(h = 4, r = ", "cylinder(h = 3, r1 = 1, r2 = "]
                [random.usize(..3)];
            return Self::Round(format!("translate([2, 3, 1]) {shape}{radius}, $fn = {facets});"));
        }
        if depth == 0 {
            let from = [0; 3].map(|_| random.i32(0..GRID - 2));
            return Self::Box(from, from.map(|from| random.i32(2..=GRID - from)));
        }
        let head = match random.u8(..if is_boxy { 5 } else { 8 }) {
            0 | 1 => "union()".into(),
            2 | 3 => "difference()".into(),
            4 => "intersection()".into(),
            5 => "hull()".into(),
            _ => format!("rotate([{}, 0, {}])", random.i32(-3..3) * 30, random.i32(-40..40)),
        };
        let parts = (0..random.usize(2..4))
            .map(|_| (random.u32(..depth), random.u64(..)))
            .collect::<Vec<_>>();
        Self::Group(
            head,
            parts
                .iter()
                .map(|&(depth, seed)| Self::random(&mut Rng::with_seed(seed), depth, is_boxy))
                .collect(),
        )
    }

    fn holds(&self, voxel: [i32; 3]) -> bool {
        match self {
            Self::Box(from, size) => {
                (0..3).all(|i| (from[i]..from[i] + size[i]).contains(&voxel[i]))
            }
            Self::Group(head, parts) => {
                match (head.as_str(), parts.iter().filter(|part| part.holds(voxel)).count()) {
                    ("union()", count) => count > 0,
                    ("intersection()", count) => count == parts.len(),
                    (_, count) => count == 1 && parts[0].holds(voxel),
                }
            }
            Self::Round(_) => unreachable!("only boxes are counted"),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Box(from, size) => format!("translate({from:?}) cube({size:?});"),
            Self::Group(head, parts) => {
                format!("{head} {{ {} }}", parts.iter().map(Self::text).collect::<String>())
            }
            Self::Round(text) => text.clone(),
        }
    }

    /// The same region in other words, some of which the axioms do not know.
    fn rewritten(&self, random: &mut Rng) -> String {
        let text = match self {
            Self::Box([x, y, z], [a, b, c]) if random.bool() => format!(
                "translate([{x}, {y}, {z}]) {{ cube([0.7, {b}, {c}]); translate([0.7, 0]) cube([{a} - 0.7, {b}, {c}]); }}"
            ),
            Self::Group(head, parts) => {
                let mut parts: Vec<String> =
                    parts.iter().map(|part| part.rewritten(random)).collect();
                random.shuffle(&mut parts[usize::from(head == "difference()")..]);
                match (head.as_str(), parts.as_slice()) {
                    ("intersection()", [a, b]) => {
                        format!("difference() {{ {a} difference() {{ {a} {b} }} }}")
                    }
                    ("difference()", [a, b, c]) => {
                        format!("difference() {{ difference() {{ {a} {b} }} {c} }}")
                    }
                    _ => format!("{head} {{ {} }}", parts.concat()),
                }
            }
            _ => self.text(),
        };
        match random.u8(..5) {
            0 => format!("rotate(-23) rotate(60) rotate(-37) {text}"),
            1 => format!("mirror([1, 2, 0]) scale(1 / 3) mirror([1, 2, 0]) scale(3) {text}"),
            _ => text,
        }
    }

    fn change_a_box(&mut self, random: &mut Rng) {
        match self {
            Self::Box(from, size) => {
                let axis = random.usize(..3);
                (from[axis], size[axis]) = (from[axis] + random.i32(0..2), size[axis] - 1);
            }
            Self::Group(_, parts) => {
                let part = random.usize(..parts.len());
                parts[part].change_a_box(random);
            }
            Self::Round(_) => {}
        }
    }
}

#[test]
fn a_random_program_is_equivalent_to_its_rewritten_self() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let model = Model::random(random, 3, seed % 3 == 0);
        same(&model.text(), &model.rewritten(random));
    }
}

/// The voxels are a micron wide, and every other model stands at an odd angle.
#[test]
fn a_small_change_is_caught_exactly_when_it_alters_the_region() {
    let voxels =
        || (0..GRID.pow(3)).map(|index| [1, GRID, GRID * GRID].map(|stride| index / stride % GRID));
    let mut caught = 0;
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let model = Model::random(random, 3, true);
        let mut changed = model.clone();
        changed.change_a_box(random);
        let only = |a: &Model, b: &Model| {
            voxels().filter(|&voxel| a.holds(voxel) && !b.holds(voxel)).count() as f64
        };
        let expected = [only(&model, &changed), only(&changed, &model)];
        let place = if seed % 2 == 0 {
            "scale(0.001)"
        } else {
            "translate([90, 0, 0]) rotate([11, 0, 29]) scale(0.001)"
        };
        let proof = proof(
            &format!("{place} {}", model.text()),
            &format!("{place} {}", changed.rewritten(random)),
        );
        assert_eq!(
            proof.verdict() == ProofVerdict::Equivalent,
            expected == [0.0; 2],
            "seed {seed}"
        );
        proof
            .volumes()
            .unwrap()
            .iter()
            .zip(expected)
            .for_each(|(only, voxels)| assert_near(*only, voxels * 1e-9, 1e-9));
        caught += usize::from(expected != [0.0; 2]);
    }
    assert!((30..110).contains(&caught), "{caught}");
}

#[test]
fn a_moved_part_is_congruent_and_its_surface_is_closed() {
    for seed in 0..24 {
        let text = Model::random(&mut Rng::with_seed(seed), 2, false).text();
        let boundary = program(&text).boundary(&Budget::default()).unwrap();
        if boundary.volume > 0.0 {
            expect(
                &text,
                &format!("translate([1, 20, 0]) rotate([0, 50, 10]) {text}"),
                ProofVerdict::Congruent,
            );
            let surface = boundary.surface();
            let triangles: Vec<_> =
                surface.triangles().map(|triangle| surface.corners(triangle)).collect();
            assert_near(Solid::from_triangles(&triangles).unwrap().volume(), boundary.volume, 1e-6);
        }
    }
}
