//! Where the text of a dimension goes when nobody has placed it.

use crate::drawing::DimensionKind;
use crate::geometry::{Bounds2, Point2, Tolerance, Vector2, heading};

/// A dimension line stands off by the first share of the sketch's size and the second of its own
/// length, so that a longer one clears those within it.
const STAND_OFF: [f64; 2] = [0.045, 0.085];

/// Where the text of a dimension goes if nobody has placed it: clear of the shape in `bounds`.
pub(super) fn text_place(kind: DimensionKind, bounds: &Bounds2, size: f64) -> Point2 {
    let beside = |[a, b]: [Point2; 2],
                  along: Vector2,
                  clear_of: &mut dyn Iterator<Item = Point2>| {
        let (middle, left) = (nalgebra::center(&a, &b), Vector2::new(-along.y, along.x));
        let outwards =
            if (middle - bounds.center()).dot(&left) < -1e-6 * size { -left } else { left };
        let clearance = clear_of.map(|point| (point - middle).dot(&outwards)).fold(0.0, f64::max);
        middle
            + outwards
                * (clearance + STAND_OFF[0] * size + STAND_OFF[1] * (b - a).dot(&along).abs())
    };
    let leader =
        |center: Point2, point: Point2| point + way(point - center) * 1.5 * STAND_OFF[0] * size;
    match kind {
        DimensionKind::Linear { points, angle, .. }
            if heading(angle).amin() < Tolerance::ROUNDING =>
        {
            beside(points, heading(angle), &mut bounds.corners())
        }
        DimensionKind::Linear { points, angle, .. } => {
            beside(points, heading(angle), &mut points.into_iter())
        }
        DimensionKind::Aligned { points: [a, b], .. } => {
            beside([a, b], way(b - a), &mut std::iter::empty())
        }
        DimensionKind::Angle { lines, .. } => {
            let [u, v] = lines.map(|[from, to]| to - from);
            let between = (way(u) + way(v))
                .try_normalize(1e-6)
                .unwrap_or_else(|| Vector2::new(-way(u).y, way(u).x));
            vertex(lines) + between * 0.45 * u.norm().min(v.norm())
        }
        DimensionKind::Diameter { points: [a, b] } => leader(b, a),
        DimensionKind::Radius { center, point } => leader(center, point),
        DimensionKind::Ordinate { point, .. } => point,
    }
}

pub(super) fn way(vector: Vector2) -> Vector2 {
    vector.try_normalize(0.0).unwrap_or_else(Vector2::x)
}

/// Where two lines meet, or the start of the second if that is too far off to draw.
pub(super) fn vertex([[a, b], [c, d]]: [[Point2; 2]; 2]) -> Point2 {
    let along = (c - a).perp(&(d - c)) / (b - a).perp(&(d - c));
    if along.abs() < 10.0 { a + (b - a) * along } else { c }
}
