//! An auxiliary view that is projected from the front view, and its fold lines.

use super::Board;
use super::board::{GAP, THIRD, distance_to};
use crate::drawing::{Projection, Side};
use crate::geometry::{Curve2, Frame, Point2, Point3, Vector2, Vector3, fractions};

/// The view square to a face that the front view shows edge on.
///
/// Its coordinates are `along * s + away * y`: `s` runs along the face as it does in the front
/// view, and the depth `y` is what the top view shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Auxiliary {
    /// Towards its viewer, in the front view.
    away: Vector2,
    /// The least and the greatest `s` of what it shows.
    span: [f64; 2],
}

impl Auxiliary {
    /// The view of some points from a direction that is square to y.
    pub fn of(points: &[Point3], towards: Vector3) -> Self {
        let bare = Self { away: towards.xz().normalize(), span: [0.0; 2] };
        let places = points.iter().map(|point| point.xz().coords.dot(&bare.along()));
        let span = [f64::min, f64::max].map(|pick| places.clone().reduce(pick).unwrap_or(0.0));
        Self { span, ..bare }
    }

    fn along(&self) -> Vector2 {
        Vector2::new(self.away.y, -self.away.x)
    }

    pub fn frame(&self) -> Frame {
        let (front, along) = (Side::Front.frame(), self.along());
        let [right, up] =
            [0, 1].map(|axis| front.raise(along) * along[axis] + Vector3::y() * self.away[axis]);
        Frame { right, up, towards: front.raise(self.away) }
    }

    fn at(&self, s: f64, depth: f64) -> Point2 {
        (self.along() * s + self.away * depth).into()
    }

    pub fn room(&self, board: &Board) -> [Point2; 4] {
        let ([from, to], deep) = (self.span, board.size.y);
        [self.at(from, 0.0), self.at(to, 0.0), self.at(to, deep), self.at(from, deep)]
    }

    /// Along its projectors until it and its fold line are clear of the other views. In first
    /// angle that is away from its viewer.
    pub fn shift(&self, board: &Board) -> Vector2 {
        /// Points of the rim that are tried, on each side.
        const STATIONS: usize = 8;
        let sign = if board.projection == Projection::Third { 1.0 } else { -1.0 };
        let (room, others) = (self.room(board), [board.room(0), board.room(1)]);
        let rim = (0..4).flat_map(|side| {
            fractions(STATIONS).map(move |t| room[side].lerp(&room[(side + 1) % 4], t))
        });
        let is_clear = |shift: &Vector2| {
            rim.clone().all(|at| others.iter().all(|&it| distance_to(it, at + shift) >= 0.7 * GAP))
        };
        // From a place where its near edge is in the front view.
        let start = board.size.xz().dot(&self.away) / 2.0 - board.size.y / 2.0;
        let tries = (0..).map(|step| self.away * (start + sign * Board::GRID * f64::from(step)));
        tries.into_iter().find(is_clear).unwrap_or_default()
    }

    /// The depth at which both fold lines lie: that of the plane which the front view is drawn on.
    pub fn fold_depth(board: &Board) -> f64 {
        if board.projection == Projection::Third { -GAP / 2.0 } else { board.size.y + GAP / 2.0 }
    }

    /// The line across this view at a depth, on the sheet.
    pub fn at_depth(&self, board: &Board, depth: f64) -> Curve2 {
        let ([from, to], shift) = (self.span, board.shift(THIRD));
        let [from, to] = [from - Board::GRID, to + Board::GRID].map(|s| self.at(s, depth) + shift);
        Curve2::Line { from, to }
    }

    /// The fold line between the front and the top view, and that before this view.
    pub fn fold_lines(&self, board: &Board) -> [Curve2; 2] {
        let (depth, shift) = (Self::fold_depth(board), board.shift(1));
        let [from, to] =
            [-Board::GRID, board.size.x + Board::GRID].map(|x| Point2::new(x, depth) + shift);
        [Curve2::Line { from, to }, self.at_depth(board, depth)]
    }

    /// From a point's place in the front view right across this view.
    pub fn projector(&self, board: &Board, point: Point3) -> Curve2 {
        let is_third = board.projection == Projection::Third;
        let far = if is_third { board.size.y + Board::GRID } else { -Board::GRID };
        let to = self.frame().project(Point3::new(point.x, far, point.z)) + board.shift(THIRD);
        Curve2::Line { from: point.xz(), to }
    }
}
