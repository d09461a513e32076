//! What an exercise's sheet has besides its views, in the window and on paper alike.

use super::auxiliary::Auxiliary;
use super::board::{FRONT, GAP, THIRD, TOP};
use super::exercise::Problem;
use super::{Board, Exercise, SIDES};
use crate::drawing::Projection;
use crate::geometry::{Curve2, Point2, Point3, PointPool, Vector2};

/// In sheet coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) struct Aids {
    /// Thin lines to construct with.
    pub guides: Vec<Curve2>,
    /// Chain lines: fold lines and cutting planes.
    pub planes: Vec<Curve2>,
    /// The line that the task speaks of.
    pub subject: Vec<Curve2>,
    /// From tail to tip.
    pub arrows: Vec<[Point2; 2]>,
    /// Each about its middle.
    pub labels: Vec<(String, Point2)>,
    /// The name of each view, about its middle.
    pub captions: Vec<(String, Point2)>,
}

impl Exercise {
    pub(crate) fn aids(&self) -> Aids {
        let captions = (0..SIDES.len()).map(|view| self.caption(view)).collect();
        let mut aids = Aids { captions, ..Aids::default() };
        if let Some(auxiliary) = self.board.auxiliary {
            let depths = (0..=(self.board.size.y / Board::GRID) as i32).map(f64::from);
            aids.guides.extend(depths.map(|it| self.board.depth_line(auxiliary, it * Board::GRID)));
            aids.guides.extend(self.projectors(auxiliary));
            aids.planes.extend(self.board.fold_lines(auxiliary));
        }
        match self.problem {
            Some(Problem::Line(ends)) => {
                (0..THIRD).for_each(|view| self.show_line(&mut aids, ends, view))
            }
            Some(Problem::Section(x)) => self.show_cutting_plane(&mut aids, x),
            _ => {}
        }
        aids
    }

    /// Where a view shows a point of the part, on the sheet.
    pub(super) fn image(&self, view: usize, point: Point3) -> Point2 {
        self.key.views[view].frame.project(point) + self.board.shift(view)
    }

    /// The ends of the line or the corners of the face that the exercise is about.
    pub(super) fn corners(&self) -> Vec<Point3> {
        let ends = match &self.problem {
            Some(Problem::Line(ends)) => ends.to_vec(),
            Some(Problem::Face(edges) | Problem::Intersection(edges, _)) => edges.concat(),
            Some(Problem::Section(_)) | None => Vec::new(),
        };
        PointPool::distinct(ends, self.key.tolerance)
    }

    pub(super) fn projectors(&self, auxiliary: Auxiliary) -> Vec<Curve2> {
        let in_front = self.corners().into_iter().map(|at| Point3::new(at.x, 0.0, at.z));
        let starts = PointPool::distinct(in_front.collect::<Vec<_>>(), self.key.tolerance);
        starts.into_iter().map(|start| self.board.projector(auxiliary, start)).collect()
    }

    fn caption(&self, view: usize) -> (String, Point2) {
        let (place, is_third) =
            (self.board.place(view), self.board.projection == Projection::Third);
        let name = match self.problem {
            Some(Problem::Section(_)) if view == THIRD => "section A-A",
            _ => self.key.views[view].name(),
        };
        // Between the front and the top view there may be a fold line or a cutting plane's arrow.
        let upper = if is_third { TOP } else { FRONT };
        let is_above = self.problem.is_some() && view == upper
            || self.board.auxiliary.is_some() && view == THIRD && is_third;
        let level = if is_above { place.max.y + 0.3 * GAP } else { place.min.y - 0.3 * GAP };
        let across = match self.problem {
            Some(Problem::Section(x)) if view == FRONT => place.center().x.max(x + 0.6 * GAP),
            // The letter A may be over the middle.
            Some(Problem::Line(_)) if view != THIRD => place.min.x + Board::GRID,
            _ => place.center().x,
        };
        (name.into(), Point2::new(across, level))
    }

    pub(super) fn show_line(&self, aids: &mut Aids, ends: [Point3; 2], view: usize) {
        let [from, to] = ends.map(|end| self.image(view, end));
        let way = (to - from).normalize() * if view == FRONT { 2.2 } else { 3.5 };
        // In the front view the line is the outline, so its letters stand off to the outside.
        let aside = if view == FRONT { Vector2::new(-way.y, way.x) } else { Vector2::zeros() };
        let [a, b] = [from + aside - way, to + aside + way];
        aids.subject.push(Curve2::Line { from, to });
        aids.labels.extend([("A".into(), a), ("B".into(), b)]);
    }

    fn show_cutting_plane(&self, aids: &mut Aids, x: f64) {
        let (beyond, arrow) = (1.2 * Board::GRID, Vector2::x() * 1.6 * Board::GRID);
        let [from, to] = [-beyond, self.board.size.z + beyond].map(|z| Point2::new(x, z));
        aids.planes.push(Curve2::Line { from, to });
        for end in [from, to] {
            aids.arrows.push([end, end - arrow]);
            aids.labels.push(("A".into(), end - arrow * 1.35));
        }
    }
}

/// The lines that an auxiliary view is constructed with, on the sheet.
impl Board {
    /// The depth at which both fold lines lie: that of the plane which the front view is drawn on.
    pub(super) fn fold_depth(&self) -> f64 {
        if self.projection == Projection::Third { -GAP / 2.0 } else { self.size.y + GAP / 2.0 }
    }

    /// The line across the auxiliary view at a depth.
    fn depth_line(&self, auxiliary: Auxiliary, depth: f64) -> Curve2 {
        let ([from, to], shift) = (auxiliary.span, self.shift(THIRD));
        let [from, to] =
            [from - Self::GRID, to + Self::GRID].map(|s| auxiliary.at(s, depth) + shift);
        Curve2::Line { from, to }
    }

    /// The fold line between the front and the top view, and the one before the auxiliary view.
    fn fold_lines(&self, auxiliary: Auxiliary) -> [Curve2; 2] {
        let (depth, shift) = (self.fold_depth(), self.shift(TOP));
        let [from, to] =
            [-Self::GRID, self.size.x + Self::GRID].map(|x| Point2::new(x, depth) + shift);
        [Curve2::Line { from, to }, self.depth_line(auxiliary, depth)]
    }

    /// From a point's place in the front view right across the auxiliary view.
    fn projector(&self, auxiliary: Auxiliary, point: Point3) -> Curve2 {
        let is_third = self.projection == Projection::Third;
        let far = if is_third { self.size.y + Self::GRID } else { -Self::GRID };
        let to = auxiliary.frame().project(Point3::new(point.x, far, point.z)) + self.shift(THIRD);
        Curve2::Line { from: point.xz(), to }
    }
}
