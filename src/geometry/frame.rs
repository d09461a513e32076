//! Three directions at right angles: how a viewer, a plane or an axis lies in space.

use super::{Point2, Point3, Tolerance, Vector2, Vector3};

/// A right-handed set of unit vectors. As a view, `towards` points from the part to the viewer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub right: Vector3,
    pub up: Vector3,
    pub towards: Vector3,
}

impl Frame {
    /// The view from that direction with z upright, or with x to the right from above and below.
    pub fn facing(towards: Vector3) -> Self {
        let towards = towards.normalize();
        let level = Vector3::z()
            .cross(&towards)
            .try_normalize(Tolerance::ROUNDING)
            .unwrap_or_else(Vector3::x);
        let up = towards.cross(&level).normalize();
        Self { right: up.cross(&towards), up, towards }
    }

    pub fn project(&self, point: Point3) -> Point2 {
        self.flatten(point.coords).into()
    }

    pub fn flatten(&self, vector: Vector3) -> Vector2 {
        Vector2::new(vector.dot(&self.right), vector.dot(&self.up))
    }

    /// Greater is nearer to the viewer.
    pub fn height(&self, point: Point3) -> f64 {
        point.coords.dot(&self.towards)
    }

    /// The point at this height that projects onto `point`.
    pub fn lift(&self, point: Point2, height: f64) -> Point3 {
        (self.raise(point.coords) + self.towards * height).into()
    }

    pub fn raise(&self, vector: Vector2) -> Vector3 {
        self.right * vector.x + self.up * vector.y
    }
}
