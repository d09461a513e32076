//! Finds the chamfers and fillets of a figure, and the sharp corners that they replace.

use std::f64::consts::FRAC_PI_2;

use super::ruler::LEEWAY;
use crate::geometry::figure::{Figure, Segment};
use crate::geometry::{Curve2, Point2};
use crate::history::tool::Rim;

/// A bevel is a chamfer if it is no more than this share of the figure, or of the part.
pub(super) const WIDEST_CHAMFER: f64 = 0.3;

/// A corner as it was before it was chamfered or rounded.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub at: Point2,
    /// The chamfer or the fillet, if it has one.
    pub broken: Option<Rim>,
    /// Radians by which the side that follows turns left.
    pub bend: f64,
}

/// The coordinate that is constant along a straight side.
pub(super) fn constant_along(segment: &Segment, slack: f64) -> Option<usize> {
    let way = segment.to - segment.from;
    (segment.bend.is_none() && way.amin() <= slack).then(|| way.iamin())
}

/// Radians by which a side turns left.
pub(super) fn bend_of(segment: &Segment) -> f64 {
    match (segment.curve(), segment.bend) {
        (Curve2::Arc { sweep, .. }, Some(bend)) if bend.is_left => sweep,
        (Curve2::Arc { sweep, .. }, Some(_)) => -sweep,
        _ => 0.0,
    }
}

/// The square corner that a side cuts off between its neighbours, if it is a chamfer or a fillet.
fn corner_cut_by([before, side, after]: [&Segment; 3], slack: f64) -> Option<(Point2, Rim)> {
    let (first, second) = (constant_along(before, slack)?, constant_along(after, slack)?);
    let mut corner = side.to;
    corner[first] = side.from[first];
    let legs = (side.to - side.from).abs();
    let is_tangent = side.bend.is_none_or(|bend| {
        (bend.center - (side.from + (side.to - corner))).norm() <= slack
            && (bend_of(side).abs() - FRAC_PI_2).abs() < 0.5
    });
    let rim = Rim { size: legs.x.midpoint(legs.y), is_round: side.bend.is_some() };
    (first != second && (legs.x - legs.y).abs() <= slack && is_tangent).then_some((corner, rim))
}

fn neighbours(segments: &[Segment], index: usize) -> [&Segment; 3] {
    [segments.len() - 1, 0, 1].map(|step| &segments[(index + step) % segments.len()])
}

/// If a figure is only what a chamfer or a fillet takes from a corner, that corner and its size.
pub(super) fn as_bevel(figure: &Figure, slack: f64) -> Option<(Point2, Rim)> {
    let segments = Some(&figure.segments).filter(|it| it.len() == 3)?;
    (0..3).find_map(|index| corner_cut_by(neighbours(segments, index), slack))
}

/// A figure's corners, with those that are chamfered or rounded made sharp again.
pub(super) fn vertices(figure: &Figure, slack: f64) -> Vec<Vertex> {
    let segments = &figure.segments;
    let cut = |index: usize| {
        let [before, side, after] = neighbours(segments, index);
        let (corner, rim) = corner_cut_by([before, side, after], slack)?;
        let has_room = |it: &Segment| (it.to - it.from).norm() > 2.0 * LEEWAY * rim.size;
        let is_ahead = (corner - side.from).dot(&(before.to - before.from)) > 0.0
            && (side.to - corner).dot(&(after.to - after.from)) > 0.0;
        let is_small = rim.is_round || rim.size <= WIDEST_CHAMFER * figure.bounds.size().min();
        (has_room(before) && has_room(after) && is_ahead && is_small).then_some((corner, rim))
    };
    let vertex = |index: usize| match cut(index) {
        Some((at, rim)) => Some(Vertex { at, broken: Some(rim), bend: 0.0 }),
        None if cut(index + segments.len() - 1).is_some() => None,
        None => {
            Some(Vertex { at: segments[index].from, broken: None, bend: bend_of(&segments[index]) })
        }
    };
    (0..segments.len()).filter_map(vertex).collect()
}
