//! The curves of a page, with the roles that they have been given so far.

use super::ink::{Nib, Path};
use super::tracing::Tracer;
use crate::drawing::sheet::names;
use crate::drawing::{Pattern, Role};
use crate::geometry::{Bounds2, BoxIndex, Curve2, Point2};

/// Annotations meet what they point at to within this many millimetres, and two steps of the grid.
const TOUCH: f64 = 0.05;

/// One curve of a path.
pub(super) struct Trace {
    pub curve: Curve2,
    /// The points that an arc was fitted to.
    pub points: Vec<Point2>,
    pub path: usize,
    pub nib: usize,
    /// The nib's own, unless it was joined from dashes.
    pub pattern: Pattern,
    pub role: Option<Role>,
}

/// In the order of painting.
pub(super) struct Traces {
    pub all: Vec<Trace>,
    pub nibs: Vec<Nib>,
    /// The step of the page's coordinates.
    pub grid: f64,
    index: BoxIndex<2>,
}

impl Traces {
    /// With the roles that the names of their layers give.
    pub fn of(paths: &[Path], nibs: Vec<Nib>, grid: f64) -> Self {
        let roles: Vec<Option<Role>> =
            nibs.iter().map(|nib| names::role_of_layer(&nib.layer)).collect();
        let mut all = Vec::new();
        for (place, path) in paths.iter().enumerate() {
            let traced = Tracer { grid, is_dashed: false }.trace(path).into_iter();
            all.extend(traced.filter(|(curve, _)| curve.length() > 0.0).map(|(curve, points)| {
                Trace {
                    curve,
                    points,
                    path: place,
                    nib: path.nib,
                    pattern: nibs[path.nib].pattern,
                    role: roles[path.nib],
                }
            }));
        }
        Self::indexed(all, nibs, grid)
    }

    pub fn indexed(all: Vec<Trace>, nibs: Vec<Nib>, grid: f64) -> Self {
        Self { index: BoxIndex::new(all.iter().map(|trace| trace.curve.bounds())), all, nibs, grid }
    }

    /// The distance within which two curves touch.
    pub fn touch(&self) -> f64 {
        TOUCH + 2.0 * self.grid
    }

    pub fn are_as_wide(&self, a: usize, b: usize) -> bool {
        self.nibs[self[a].nib].microns == self.nibs[self[b].nib].microns
    }

    pub fn ids(&self) -> std::ops::Range<usize> {
        0..self.all.len()
    }

    /// The traces of one path.
    pub fn of_path(&self, path: usize) -> std::ops::Range<usize> {
        let first = |path: usize| self.all.partition_point(|trace| trace.path < path);
        first(path)..first(path + 1)
    }

    pub fn within(&self, bounds: Bounds2) -> Vec<usize> {
        self.index.overlapping(bounds)
    }

    pub fn near(&self, point: Point2, reach: f64) -> impl Iterator<Item = usize> {
        let near = self.index.near(point, reach).into_iter();
        near.filter(move |&id| self[id].curve.distance(point) <= reach)
    }

    pub fn at(&self, point: Point2) -> impl Iterator<Item = usize> {
        self.near(point, self.touch())
    }

    /// The lines that end at a point, each with its other end.
    pub fn lines_from(&self, point: Point2) -> impl Iterator<Item = (usize, Point2)> {
        self.at(point).filter_map(move |id| {
            let [near, far] = self[id].line_from(point)?;
            ((near - point).norm() <= self.touch()).then_some((id, far))
        })
    }

    /// Gives a role to those that have none, or only the vague one of a layer of notes.
    pub fn assign(&mut self, ids: impl IntoIterator<Item = usize>, role: Role) {
        for id in ids {
            if matches!(self.all[id].role, None | Some(Role::Text)) {
                self.all[id].role = Some(role);
            }
        }
    }
}

impl std::ops::Index<usize> for Traces {
    type Output = Trace;

    fn index(&self, id: usize) -> &Trace {
        &self.all[id]
    }
}

impl Trace {
    pub fn line(&self) -> Option<[Point2; 2]> {
        matches!(self.curve, Curve2::Line { .. }).then(|| self.curve.ends())
    }

    /// The ends of a line, the nearer to a point first.
    pub fn line_from(&self, point: Point2) -> Option<[Point2; 2]> {
        let [a, b] = self.line()?;
        Some(if (a - point).norm() <= (b - point).norm() { [a, b] } else { [b, a] })
    }

    /// The centre and the radius of an arc.
    pub fn circle(&self) -> Option<(Point2, f64)> {
        match self.curve {
            Curve2::Arc { center, radius, .. } => Some((center, radius)),
            _ => None,
        }
    }

    /// Whether it is known to be a line of the part.
    pub fn is_of_part(&self) -> bool {
        self.role.and_then(Role::style).is_some()
    }
}
