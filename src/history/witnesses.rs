//! Points that are known to be in the solid or out of it. A history must get every one right.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::target::{Target, TargetFace};
use super::tool::{Tool, builds};
use crate::geometry::{OFF_MIDDLE, Point3, Surface, Tolerance};

/// Pairs that are shared out among the faces by area, beside those along their edges.
const SCATTERED: f64 = 1200.0;
/// A tool's faces are sampled this many times along the part's longest side.
const SAMPLES_ACROSS: f64 = 32.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Witness {
    pub point: Point3,
    pub is_inside: bool,
}

#[derive(Clone)]
pub(super) struct Witnesses {
    /// First come the pairs, each just inside and just outside a face.
    pub all: Vec<Witness>,
    /// The face of each pair.
    pub faces: Vec<usize>,
}

impl Witnesses {
    /// Another seed gives other points.
    pub fn on_faces(target: &Target, seed: u64) -> Self {
        let pairs_of = |(index, face): (usize, &TargetFace)| -> Vec<(usize, [Witness; 2])> {
            let mut random = fastrand::Rng::with_seed(seed << 32 | index as u64);
            let mut points = by_edges(target, index, &mut random);
            points.extend(scattered(target, face, &mut random));
            let pair = |point: Point3| {
                let step = face.normal(point) * target.tolerance();
                let pair = [(point - step, true), (point + step, false)];
                let is_sound = pair.iter().all(|&(at, is_in)| target.holds(at) == Some(is_in));
                is_sound
                    .then(|| (index, pair.map(|(point, is_inside)| Witness { point, is_inside })))
            };
            points.into_iter().map(|point| face.surface.foot(point)).filter_map(pair).collect()
        };
        let pairs: Vec<_> = target.faces.par_iter().enumerate().flat_map_iter(pairs_of).collect();
        Self {
            all: pairs.iter().flat_map(|pair| pair.1).collect(),
            faces: pairs.iter().map(|pair| pair.0).collect(),
        }
    }

    /// The face that a witness lies by, and its partner across that.
    pub fn pair_of(&self, index: usize) -> Option<(usize, usize)> {
        self.faces.get(index / 2).map(|&face| (face, index ^ 1))
    }

    /// Those that some steps get wrong.
    pub fn against(&self, tools: &[Tool]) -> impl Iterator<Item = Witness> {
        self.all.iter().copied().filter(|it| builds(tools, it.point) != it.is_inside)
    }

    /// How often a round or slanting face is carried on by a further tool. Modellers are apt to
    /// fail there, unless the two agree to the last digits.
    pub fn splices(&self, tools: &[Tool], target: &Target) -> usize {
        let is_square = |face: &TargetFace| matches!(face.surface, Surface::Plane(it) if Tolerance::is_principal(it.normal));
        let mut made = self.faces_made(tools).concat();
        made.retain(|&face| !is_square(&target.faces[face]));
        made.len() - made.iter().collect::<BTreeSet<_>>().len()
    }

    /// For each tool, the faces that it makes: it is the last to part one of their pairs.
    pub fn faces_made(&self, tools: &[Tool]) -> Vec<Vec<usize>> {
        let mut made = vec![Vec::new(); tools.len()];
        for (pair, &face) in self.all.chunks(2).zip(&self.faces) {
            let reaches = |tool: &Tool| pair.iter().any(|it| tool.contains(it.point));
            if let Some(last) = tools.iter().rposition(reaches)
                && made[last].last() != Some(&face)
            {
                made[last].push(face);
            }
        }
        made
    }
}

impl Target<'_> {
    pub fn witness(&self, point: Point3) -> Option<Witness> {
        self.holds(point).map(|is_inside| Witness { point, is_inside })
    }

    /// Points on both sides of a tool's faces.
    pub fn skin_of(&self, tool: &Tool) -> Vec<Point3> {
        tool.skin(self.tolerance(), self.bounds.size().max() / SAMPLES_ACROSS)
    }

    /// Where some steps do not build the solid. Any such place is bounded by faces of the solid
    /// or of the tools, so it is both sides of all those that are tried.
    pub fn counterexamples(&self, tools: &[Tool], fresh: &Witnesses) -> Vec<Witness> {
        let by_tool = |tool: &Tool| {
            let reach = tool.bounds.grown(2.0 * self.tolerance());
            let near: Vec<Tool> =
                tools.iter().filter(|it| it.bounds.overlaps(&reach)).cloned().collect();
            let witnesses = self.skin_of(tool).into_iter().filter_map(|point| self.witness(point));
            witnesses.filter(|it| builds(&near, it.point) != it.is_inside).collect::<Vec<_>>()
        };
        let mut found: Vec<Witness> = tools.par_iter().flat_map_iter(by_tool).collect();
        found.extend(fresh.against(tools));
        found
    }
}

/// A point by each corner of a face, and one by each edge.
fn by_edges(target: &Target, index: usize, random: &mut fastrand::Rng) -> Vec<Point3> {
    let (complex, step) = (target.solid.complex(), 2.0 * target.tolerance());
    let (face, wireframe) = (&target.faces[index], &complex.wireframe);
    let sides = face
        .pieces
        .iter()
        .flat_map(|&piece| complex.faces[piece].sides().map(move |side| (piece, side)));
    let mut points = Vec::new();
    for (piece, &side) in sides.filter(|(_, side)| target.across(side.edge, index).is_some()) {
        let length = wireframe.edges[side.edge].bounds.size().norm();
        for t in [(2.0 * step / length).min(OFF_MIDDLE), 0.2 + 0.6 * random.f64()] {
            let point = wireframe.at(side, t);
            let normal = complex.faces[piece].patch.surface.normal(point);
            points.push(point + normal.cross(&wireframe.tangent(side, t)) * step);
        }
    }
    points
}

/// Points spread evenly over a face.
fn scattered(target: &Target, face: &TargetFace, random: &mut fastrand::Rng) -> Vec<Point3> {
    let area = |[a, b, c]: &[Point3; 3]| (b - a).cross(&(c - a)).norm() / 2.0;
    let whole: f64 = face.triangles.iter().map(area).sum();
    let density = 6.0 / whole + SCATTERED / target.solid.area();
    let (mut points, mut due) = (Vec::new(), random.f64());
    for triangle @ [a, b, c] in &face.triangles {
        due += area(triangle) * density;
        while due >= 1.0 {
            due -= 1.0;
            points.push(a.lerp(&b.lerp(c, random.f64()), random.f64().sqrt()));
        }
    }
    points
}
