//! The glass box: a part's views on panes round it, which swing open into the sheet.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Rotation3;

use super::SIDES;
use crate::drawing::{Projection, Side, Stroke, Style};
use crate::geometry::{Bounds3, Point2, Point3, PointPool};
use crate::solid::Solid;

/// From the part to the glass, as a share of the part's size.
const CLEARANCE: f64 = 0.35;
/// Between the points of a drawn arc, in radians.
const ARC_STEP: f64 = 0.1;

/// A part's three views, and the box that they are seen on.
#[derive(Clone, Debug)]
pub(crate) struct GlassBox {
    views: [Vec<Stroke>; 3],
    corners: Vec<Point3>,
    room: Bounds3,
}

/// One pane, in space.
pub(crate) struct Pane {
    pub side: Side,
    pub corners: [Point3; 4],
    pub lines: Vec<(Vec<Point3>, Style)>,
    /// From the part's corners to the pane, while it is shut.
    pub projectors: Vec<[Point3; 2]>,
}

impl GlassBox {
    pub fn round(part: &Solid) -> Self {
        let bounds = part.bounds();
        let mut corners = PointPool::new(part.complex().wireframe.tolerance);
        let straight = part.edges().filter(|(_, curve, _)| curve.is_straight());
        for end in straight.flat_map(|(_, curve, _)| curve.ends()) {
            corners.insert(end);
        }
        Self {
            views: SIDES.map(|side| part.project(side.frame()).lines),
            corners: corners.points().to_vec(),
            room: bounds.grown(CLEARANCE * bounds.size().max()),
        }
    }

    /// The box round the part and the panes.
    pub fn reach(&self, projection: Projection, opening: f64) -> Bounds3 {
        let panes = self.panes(projection, opening).into_iter();
        Bounds3::of(panes.flat_map(|pane| pane.corners))
    }

    /// The panes, from shut at an `opening` of 0 to flat at 1. In third angle each stands between
    /// the part and its viewer, and in first angle beyond the part.
    pub fn panes(&self, projection: Projection, opening: f64) -> Vec<Pane> {
        let sign = if projection == Projection::Third { 0.5 } else { -0.5 };
        let out = |side: Side| side.towards().component_mul(&self.room.size()) * sign;
        let pane = |(side, strokes): (Side, &Vec<Stroke>)| {
            let (frame, middle) = (side.frame(), self.room.center() + out(side));
            let hinge = middle + out(Side::Front);
            let axis = side.towards().cross(&Side::Front.towards());
            let swing = Rotation3::new(axis * opening * FRAC_PI_2);
            let place = |at: Point2| hinge + swing * (frame.lift(at, frame.height(middle)) - hinge);
            let [min, max] = [self.room.min, self.room.max].map(|corner| frame.project(corner));
            let line = |stroke: &Stroke| {
                (stroke.curve.polyline(ARC_STEP).into_iter().map(place).collect(), stroke.style)
            };
            let is_shut = opening == 0.0 || side == Side::Front;
            let corners = self.corners.iter().filter(|_| is_shut && opening < 1.0);
            Pane {
                side,
                corners: [min, [max.x, min.y].into(), max, [min.x, max.y].into()].map(place),
                lines: strokes.iter().map(line).collect(),
                projectors: corners.map(|&at| [at, place(frame.project(at))]).collect(),
            }
        };
        SIDES.into_iter().zip(&self.views).map(pane).collect()
    }
}
