//! The circle or ellipse that a row of points lies on.

use std::f64::consts::TAU;

use nalgebra::{Matrix2, SMatrix, SVector};

use crate::geometry::{Bounds2, Curve2, Point2, Tolerance, Vector2};

/// Below this sweep, any smooth curve is as good as a circle, and the centre is ill defined.
const LEAST_SWEEP: f64 = 0.1;

/// An arc from the first of some points to the last.
pub struct FittedArc {
    pub curve: Curve2,
    /// How far the farthest of the points is from it.
    pub error: f64,
    pub sweep: f64,
    /// The radius, or the longer half-axis.
    pub radius: f64,
}

/// The arc through `points` of the circle that best fits `anchors`.
pub fn circle(anchors: &[Point2], points: &[Point2]) -> Option<FittedArc> {
    let (middle, scale, scaled) = normalised(anchors);
    let [a, b, c] = least_squares(scaled.map(|p| ([p.x, p.y, 1.0], p.norm_squared())))?.into();
    let center = Vector2::new(a, b) / 2.0;
    let radius = (c + center.norm_squared()).sqrt() * scale;
    arc_through(middle + center * scale, [Vector2::x() * radius, Vector2::y() * radius], points)
}

/// The same for an ellipse.
pub fn ellipse(anchors: &[Point2], points: &[Point2]) -> Option<FittedArc> {
    // The middle of an arc's points is inside its ellipse, so the constant term cannot vanish.
    let (middle, scale, scaled) = normalised(anchors);
    let rows = scaled.map(|p| ([p.x * p.x, p.x * p.y, p.y * p.y, p.x, p.y], 1.0));
    let [a, b, c, d, e] = least_squares(rows)?.into();
    let form = Matrix2::new(a, b / 2.0, b / 2.0, c);
    let center = form.try_inverse()? * Vector2::new(d, e) / -2.0;
    let level = 1.0 + center.dot(&(form * center));
    let axes = (form.try_inverse()? * level).cholesky()?.l() * scale;
    arc_through(middle + center * scale, [axes.column(0).into(), axes.column(1).into()], points)
}

/// About their centroid and at unit size, which keeps the equations well conditioned.
fn normalised(points: &[Point2]) -> (Point2, f64, impl Iterator<Item = Vector2>) {
    let middle =
        Point2::from(points.iter().map(|p| p.coords).sum::<Vector2>() / points.len() as f64);
    let scale = Bounds2::of(points.iter().copied()).size().max();
    (middle, scale, points.iter().map(move |point| (point - middle) / scale))
}

fn least_squares<const N: usize>(
    rows: impl Iterator<Item = ([f64; N], f64)>,
) -> Option<SVector<f64, N>> {
    let (mut normal, mut right) = (SMatrix::<f64, N, N>::zeros(), SVector::<f64, N>::zeros());
    for (row, value) in rows {
        let row = SVector::from(row);
        normal += row * row.transpose();
        right += row * value;
    }
    Some(normal.cholesky()?.solve(&right))
}

/// `None` unless the points go round the conic one way.
fn arc_through(center: Point2, axes: [Vector2; 2], points: &[Point2]) -> Option<FittedArc> {
    let to_circle = Matrix2::from_columns(&axes).try_inverse()?;
    let spokes: Vec<Vector2> = points.iter().map(|point| to_circle * (point - center)).collect();
    let turns =
        || spokes.windows(2).map(|pair| pair[0].perp(&pair[1]).atan2(pair[0].dot(&pair[1])));
    let (turn, travel): (f64, f64) = (turns().sum(), turns().map(f64::abs).sum());
    let first = if turn > 0.0 { spokes.first()? } else { spokes.last()? };
    let sweep = if turn.abs() > TAU - Tolerance::WHOLE_TURN { TAU } else { turn.abs() };
    let curve = Curve2::conic(center, axes, [first.y.atan2(first.x), sweep]);
    let radius = curve.as_conic()?.1[0].norm();
    let error = points.iter().map(|&point| curve.offset(point).abs()).fold(0.0, f64::max);
    let is_sound = radius.is_finite() && sweep >= LEAST_SWEEP && travel <= 1.001 * turn.abs();
    is_sound.then_some(FittedArc { curve, error, sweep, radius })
}
