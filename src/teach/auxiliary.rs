//! An auxiliary view that is projected from the front view.

use crate::drawing::Side;
use crate::geometry::{Frame, Point2, Point3, Vector2, Vector3};

/// The view square to a face that the front view shows edge on.
///
/// Its coordinates are `along * s + away * y`: `s` runs along the face as it does in the front
/// view, and the depth `y` is what the top view shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Auxiliary {
    /// Towards its viewer, in the front view.
    pub away: Vector2,
    /// The least and the greatest `s` of what it shows.
    pub span: [f64; 2],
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

    pub fn at(&self, s: f64, depth: f64) -> Point2 {
        (self.along() * s + self.away * depth).into()
    }

    /// The corners of the view of a part that is this `deep`.
    pub fn room(&self, deep: f64) -> [Point2; 4] {
        let [from, to] = self.span;
        [self.at(from, 0.0), self.at(to, 0.0), self.at(to, deep), self.at(from, deep)]
    }
}
