//! The surfaces of all tools, each once, so that a face is known by a number.

use std::collections::BTreeMap;

use crate::geometry::{Axis, Plane, Point3, Profile, Surface, Turned, Vector3, crossing};
use crate::solid::SurfaceId;
use crate::support::Arena;

/// Surfaces that miss each other's direction by less than this angle join smoothly.
const SMOOTH_JOIN: f64 = 0.03;
/// Short faces may lie in one plane though their normals differ by this angle.
const SAME_SLANT: f64 = 0.045;

#[derive(Clone, Debug)]
pub(super) struct Surfaces {
    pub all: Arena<SurfaceId, Surface>,
    pub tolerance: f64,
    /// Surfaces that may be one are on the same shelf, or on two that are side by side.
    shelves: BTreeMap<(bool, i64), Vec<SurfaceId>>,
}

impl Surfaces {
    pub fn new(tolerance: f64) -> Self {
        let nowhere = Surface::Plane(Plane { normal: Vector3::z(), offset: f64::MAX });
        Self { all: [nowhere].into_iter().collect(), tolerance, shelves: BTreeMap::new() }
    }

    /// Stands for what is no face: the cut of a section, or an end of a ray.
    pub fn none() -> SurfaceId {
        SurfaceId::from(0)
    }

    /// The number of a surface, which is that of an earlier one if it is of the same kind and
    /// passes the points that span the new face.
    pub fn add(&mut self, surface: Surface, span: &[Point3]) -> SurfaceId {
        let is_same = |known: &Surface| {
            let passes = || span.iter().all(|&point| known.distance(point).abs() <= self.tolerance);
            let is_like = || is_like(known, &surface, self.tolerance);
            // The quicker test comes first.
            match known {
                Surface::Plane(_) => passes() && is_like(),
                Surface::Turned(_) => is_like() && passes(),
            }
        };
        let (is_flat, shelf) = self.shelf(&surface);
        let near = self.shelves.range((is_flat, shelf - 1)..=(is_flat, shelf + 1));
        let known =
            near.filter_map(|(_, ids)| ids.iter().find(|&&id| is_same(&self.all[id]))).min();
        known.copied().unwrap_or_else(|| {
            let id = self.all.add(surface);
            self.shelves.entry((is_flat, shelf)).or_default().push(id);
            id
        })
    }

    /// Planes are shelved by their slant, and round surfaces by the place of their axis.
    fn shelf(&self, surface: &Surface) -> (bool, i64) {
        let askew = Vector3::new(0.27, 0.53, 0.8);
        let place = match surface {
            Surface::Plane(plane) => plane.normal.dot(&askew).abs() / SAME_SLANT,
            Surface::Turned(it) => it.axis.center.coords.dot(&askew.xy()) / (2.0 * self.tolerance),
        };
        (matches!(surface, Surface::Plane(_)), place.floor().clamp(-1e15, 1e15) as i64)
    }

    /// Whether a path from a point on one surface to a point on another can pass from the first
    /// to the second without a corner: somewhere near it they have one place and one normal.
    pub fn join_smoothly(&self, [(a, from), (b, to)]: [(SurfaceId, Point3); 2]) -> bool {
        let (a, b) = (&self.all[a], &self.all[b]);
        if matches!((a, b), (Surface::Plane(_), Surface::Plane(_))) {
            return false;
        }
        let at = |t: f64| from.lerp(&to, t);
        let sense = a.normal(at(0.5)).dot(&b.normal(at(0.5))).signum();
        let parting = |t: f64| a.normal(at(t)) - b.normal(at(t)) * sense;
        let lean = |t: f64| parting(t).dot(&(to - from));
        let [before, after] = [-0.2, 1.2].map(|t| (t, lean(t)));
        let t = match before.1 * after.1 < 0.0 {
            true => crossing(lean, before, after),
            false => 0.5,
        };
        parting(t).norm() <= SMOOTH_JOIN
            && (a.distance(at(t)) - b.distance(at(t)) * sense).abs() <= 2.0 * self.tolerance
    }
}

fn is_like(a: &Surface, b: &Surface, tolerance: f64) -> bool {
    match (a, b) {
        (Surface::Plane(a), Surface::Plane(b)) => a.normal.cross(&b.normal).norm() < SAME_SLANT,
        (Surface::Turned(a), Surface::Turned(b)) => {
            is_same_axis(&a.axis, &b.axis, tolerance) && is_like_profile(a, b, tolerance)
        }
        _ => false,
    }
}

pub(super) fn is_same_axis(a: &Axis, b: &Axis, tolerance: f64) -> bool {
    (a.center - b.center).norm_squared() <= 4.0 * tolerance * tolerance
        && a.direction().dot(&b.direction()) > 1.0 - 1e-8
}

fn is_like_profile(a: &Turned, b: &Turned, tolerance: f64) -> bool {
    match (a.profile, b.profile) {
        (Profile::Straight { slope: s, .. }, Profile::Straight { slope: t, .. }) => {
            (s == 0.0) == (t == 0.0) && (s.atan() - t.atan()).abs() < 0.05
        }
        (Profile::Round { center: c, .. }, Profile::Round { center: d, .. }) => {
            (c - d).norm() <= 2.0 * tolerance
        }
        _ => false,
    }
}
