//! How a sectional view is cut.

use crate::drawing::{Step, View};
use crate::geometry::{Curve2, Point2, Point3, Vector2, Vector3};

/// Coordinates that are closer than this share of a view are taken to match.
pub const MATCH: f64 = 2e-3;

pub struct CuttingPlan {
    /// As in a `Section`.
    pub height: f64,
    pub steps: Vec<Step>,
    pub shows_only_cut: bool,
    /// Of an aligned section, where its cutting line bends.
    pub bend: Option<Elbow>,
    /// The strokes that only bound what is broken out.
    pub break_lines: Vec<usize>,
    /// What to call it, and why it is cut there.
    pub kind: &'static str,
    pub reason: &'static str,
}

/// The corner of an aligned section's cutting line, in the part.
pub struct Elbow {
    pub about: Point3,
    /// The directions of the straight leg towards the corner, and of the slanted one from it.
    pub along: Vector3,
    pub onwards: Vector3,
}

impl CuttingPlan {
    pub fn full(height: f64, reason: &'static str) -> Self {
        Self {
            height,
            steps: Vec::new(),
            shows_only_cut: false,
            bend: None,
            break_lines: Vec::new(),
            kind: "a full section",
            reason,
        }
    }

    /// The height of the plane that the hatching is on, or of the first of them.
    pub fn plane(&self) -> f64 {
        let broken_out = self.steps.first().filter(|_| !self.break_lines.is_empty());
        broken_out.and_then(|step| step.height).unwrap_or(self.height)
    }
}

/// Another view that sees a section's cutting plane edge on.
pub struct EdgeOnView<'a> {
    pub view: &'a View,
    /// The direction in it towards the section's viewer.
    pub up: Vector2,
    /// The axis of the section that it shares, and that axis' direction in it.
    pub axis: usize,
    pub along: Vector2,
}

impl<'a> EdgeOnView<'a> {
    pub fn new(section: &View, view: &'a View) -> Option<Self> {
        let shared = section.frame.towards.cross(&view.frame.towards).try_normalize(0.5)?;
        let axis = section.frame.flatten(shared).iamax();
        let along = view.frame.flatten(section.frame.raise(Vector2::ith(axis, 1.0)));
        Some(Self { view, up: view.frame.flatten(section.frame.towards), axis, along })
    }

    /// A point's place along the shared axis, and its height.
    pub fn place(&self, point: Point2) -> Point2 {
        Point2::new(point.coords.dot(&self.along), point.coords.dot(&self.up))
    }

    /// The direction in the part of a step between two [places](Self::place).
    pub fn raise(&self, step: Vector2) -> Vector3 {
        self.view.frame.raise(self.along * step.x + self.up * step.y)
    }

    /// The least and the greatest height of the part.
    pub fn heights(&self) -> [f64; 2] {
        let [a, b] = [self.view.bounds().min, self.view.bounds().max].map(|at| self.place(at).y);
        [a.min(b), a.max(b)]
    }

    /// The place of each arc's centre, and its radius.
    pub fn circles(&self) -> impl Iterator<Item = (Point2, f64)> {
        self.view.strokes.iter().filter_map(|stroke| match stroke.curve {
            Curve2::Arc { center, radius, sweep, .. } if sweep > 3.0 => {
                Some((self.place(center), radius))
            }
            _ => None,
        })
    }
}
