//! Within a tolerance, a body of the second program may be taken for one of the first. Most of a
//! comparison then cancels, where it would otherwise be spent on slivers.

use std::collections::{BTreeMap, BTreeSet};

use super::body::{Body, Shell};
use super::cell::sides;
use super::formula::Formula;
use crate::geometry::{Bounds3, BoxIndex, Point3};
use crate::program::term::Term;
use crate::program::term::likeness::{Likeness, warp};

#[derive(Default)]
pub(super) struct Twins {
    tolerance: f64,
    /// The bounds of the first program's bodies, once it has them all.
    first: Option<BoxIndex<3>>,
    unknowns: Vec<(Term, Formula)>,
    /// For each body that stands for another surface, how far from it that may lie.
    pub drifts: BTreeMap<usize, f64>,
    /// The same for all unknown regions.
    pub unknown_drift: f64,
}

impl Twins {
    pub fn within(tolerance: f64) -> Self {
        Self { tolerance, ..Self::default() }
    }

    pub fn begin_second(&mut self, bodies: &[Body]) {
        let bounds = bodies.iter().map(|body| body.bounds);
        let somewhere = |bounds: Bounds3| {
            if bounds.is_empty() { Bounds3::of([Point3::origin()]) } else { bounds }
        };
        self.first = (self.tolerance > 0.0).then(|| BoxIndex::new(bounds.map(somewhere)));
    }

    pub fn has_drifted(&self) -> bool {
        self.unknown_drift > 0.0 || !self.drifts.is_empty()
    }

    fn note_drift(&mut self, body: usize, drift: f64) {
        let most = self.drifts.entry(body).or_default();
        *most = most.max(drift);
    }

    pub fn note_unknown(&mut self, placed: Term, formula: &Formula) {
        if self.tolerance > 0.0 && self.first.is_none() {
            self.unknowns.push((placed, formula.clone()));
        }
    }

    pub fn of_unknown(&mut self, placed: &Term) -> Option<Formula> {
        self.first.as_ref()?;
        let own = Likeness::of(placed);
        let (drift, formula) = self.unknowns.iter().find_map(|(other, formula)| {
            Some((Likeness::of(other).drift(&own, self.tolerance)?, formula))
        })?;
        self.unknown_drift = self.unknown_drift.max(drift).max(f64::MIN_POSITIVE);
        Some(formula.clone())
    }

    /// The nearest of the first program's bodies that has the same faces, to the tolerance.
    pub fn of_shell(&mut self, shell: &Shell, bodies: &[Body]) -> Option<usize> {
        let corners: Vec<Point3> = shell.corners.iter().map(|corner| corner.near).collect();
        let bounds = Bounds3::of(shell.rings.iter().flatten().map(|&at| corners[at]));
        let near =
            self.first.as_ref().filter(|_| !bounds.is_empty())?.near(bounds.min, self.tolerance);
        let is_alike = |other: Bounds3| {
            (other.min - bounds.min).amax().max((other.max - bounds.max).amax()) <= self.tolerance
        };
        let (drift, twin) = near
            .into_iter()
            .filter(|&body| is_alike(bodies[body].bounds))
            .filter_map(|body| Some((self.drift(&corners, &shell.rings, &bodies[body])?, body)))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.note_drift(twin, drift);
        Some(twin)
    }

    /// How far the corners are from those of a body, if they pair off so that the edges do.
    fn drift(&self, corners: &[Point3], rings: &[Vec<usize>], body: &Body) -> Option<f64> {
        let index = BoxIndex::new(body.corners.iter().map(|corner| Bounds3::of([corner.near])));
        let nearest = |point: Point3| {
            let near = index.near(point, self.tolerance).into_iter();
            let near = near.map(|at| ((body.corners[at].near - point).norm(), at));
            near.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
                .filter(|near| near.0 <= self.tolerance)
        };
        let own: Vec<_> = corners.iter().map(|&corner| nearest(corner)).collect::<Option<_>>()?;
        let others: Vec<_> =
            body.corners.iter().map(|corner| nearest(corner.near)).collect::<Option<_>>()?;
        let drift = own.iter().map(|near| near.0).fold(0.0, f64::max);
        let own_faces = faces(rings.iter(), &own);
        (own_faces == faces(body.faces.iter().map(|face| &face.ring), &others)).then_some(drift)
    }

    /// The shell with any face that rounding has warped a little cut into triangles.
    pub fn flattened(&mut self, mut shell: Shell, body: usize) -> Shell {
        /// A face warped by less than this many millimetres is only as flat as doubles are.
        const NO_WARP: f64 = 1e-12;
        if self.tolerance == 0.0 {
            return shell;
        }
        let corners: Vec<Point3> = shell.corners.iter().map(|corner| corner.near).collect();
        for ring in std::mem::take(&mut shell.rings) {
            let warp = warp(&ring.iter().map(|&at| corners[at]).collect::<Vec<_>>());
            if warp > NO_WARP && warp <= self.tolerance {
                self.note_drift(body, warp);
                shell
                    .rings
                    .extend(ring[1..].windows(2).map(|pair| vec![ring[0], pair[0], pair[1]]));
            } else {
                shell.rings.push(ring);
            }
        }
        shell
    }
}

/// The faces as their edges, under the names of the corners' partners. Like faces cancel in pairs.
fn faces<'a>(
    rings: impl Iterator<Item = &'a Vec<usize>>,
    partners: &[(f64, usize)],
) -> BTreeSet<BTreeSet<[usize; 2]>> {
    let mut faces = BTreeSet::new();
    for ring in rings {
        let ends = sides(ring).map(|(&a, &b)| (partners[a].1, partners[b].1));
        let edges: BTreeSet<_> =
            ends.filter(|(a, b)| a != b).map(|(a, b)| [a.min(b), a.max(b)]).collect();
        if edges.len() > 2 && !faces.remove(&edges) {
            faces.insert(edges);
        }
    }
    faces
}
