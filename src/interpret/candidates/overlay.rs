//! All the views along one direction, laid over each other.

use crate::drawing::{Linework, Stroke, Style, joined};
use crate::geometry::{Bounds2, Curve2, Curve3, Frame, Point2, PointPool};

/// The lines of all views along one of x, y and z, whatever their style.
#[derive(Debug)]
pub(crate) struct Overlay {
    pub frame: Frame,
    pub work: Linework,
    pub nodes: PointPool<2>,
    /// Every edge is on a line here. Not so in a section, or where hidden lines are left out.
    pub is_complete: bool,
    /// The lines that are really drawn, where `work` also holds guesses.
    drawn: Option<Linework>,
}

impl Overlay {
    pub(super) fn new(
        frame: Frame,
        strokes: Vec<Stroke>,
        is_complete: bool,
        tolerance: f64,
    ) -> Self {
        let work = Linework::new(joined(strokes, tolerance), tolerance);
        let mut nodes = PointPool::new(tolerance);
        work.nodes().into_iter().for_each(|node| _ = nodes.insert(node));
        Self { frame, work, nodes, is_complete, drawn: None }
    }

    /// Beside just one other view, a section must vouch for the edges that its hatching covers.
    /// They can only be level with, or straight above, something that it shows.
    pub(super) fn with_grid(self, tolerance: f64) -> Self {
        let Bounds2 { min, max } = Bounds2::of(self.nodes.points().iter().copied());
        let grid = self.nodes.points().iter().flat_map(|node| {
            let level = [Point2::new(min.x, node.y), Point2::new(max.x, node.y)];
            [level, [Point2::new(node.x, min.y), Point2::new(node.x, max.y)]]
        });
        let grid = grid.map(|[from, to]| Curve2::Line { from, to }).collect();
        self.with(grid, tolerance)
    }

    /// The strokes that are no guesses.
    pub fn drawn(&self) -> &[Stroke] {
        self.drawn.as_ref().unwrap_or(&self.work).strokes()
    }

    pub(super) fn with(self, guesses: Vec<Curve2>, tolerance: f64) -> Self {
        let guesses = guesses.into_iter().map(|curve| Stroke::new(curve, Style::Solid));
        let strokes = self.work.strokes().iter().cloned().chain(guesses).collect();
        let drawn = self.drawn.or(Some(self.work));
        Self { drawn, ..Self::new(self.frame, strokes, self.is_complete, tolerance) }
    }

    pub fn curves(&self) -> impl Iterator<Item = &Curve2> {
        self.work.strokes().iter().map(|stroke| &stroke.curve)
    }

    pub fn free_curves(&self) -> impl Iterator<Item = &Curve2> {
        self.curves().filter(|curve| matches!(curve, Curve2::Free { .. }))
    }

    /// The ends of each straight line.
    pub fn lines(&self) -> impl Iterator<Item = [Point2; 2]> {
        self.curves().filter(|curve| matches!(curve, Curve2::Line { .. })).map(Curve2::ends)
    }

    pub fn covers(&self, curve: &Curve3) -> bool {
        covers(&self.work, &self.frame, curve)
    }

    /// Whether a curve needs any of the lines that are guesses.
    pub fn only_guesses_at(&self, curve: &Curve3) -> bool {
        self.drawn.as_ref().is_some_and(|drawn| !covers(drawn, &self.frame, curve))
    }

    /// For a line that runs along the direction of view, whether it is seen at a node.
    pub fn end_on(&self, curve: &Curve3, tolerance: f64) -> Option<bool> {
        let [from, to] = curve.ends().map(|end| self.frame.project(end));
        (curve.is_straight() && (to - from).norm() <= tolerance)
            .then(|| self.nodes.find(from).is_some())
    }
}

pub(crate) fn covers(work: &Linework, frame: &Frame, curve: &Curve3) -> bool {
    work.covers(&|t| frame.project(curve.at(t)), curve.steps())
}

/// Whether a line is neither level nor upright.
pub(super) fn is_slanted([from, to]: [Point2; 2], tolerance: f64) -> bool {
    (to - from).amin() > tolerance
}
