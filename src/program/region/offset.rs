//! The strips and corner pieces that an offset adds to a figure or takes from it.

use std::cmp::Ordering;
use std::f64::consts::{PI, TAU};

use super::point::Point;
use crate::program::affine::{Affine, Vector, add, corner_angle, cross, dot, scale, sub};
use crate::program::real::Real;
use crate::program::term::Join;

/// Polygons that cover all within `amount` of the rings, on their right if it is positive.
pub(super) fn margins(rings: &[Vec<Point>], amount: &Real, join: Join) -> Option<Vec<Vec<Vector>>> {
    let mut margins = Vec::new();
    for ring in rings {
        let corners: Vec<Vector> = ring.iter().map(Point::position).collect();
        let next = |index: usize| (index + 1) % corners.len();
        let arms =
            (0..corners.len()).map(|index| arm(&corners[index], &corners[next(index)], amount));
        let arms = arms.collect::<Option<Vec<_>>>()?;
        for (index, arm) in arms.iter().enumerate() {
            let (from, to, next_arm) = (&corners[index], &corners[next(index)], &arms[next(index)]);
            margins.push(vec![from.clone(), to.clone(), add(to, arm), add(from, arm)]);
            // The strips part where the outline turns away from them.
            if (&cross(arm, next_arm)[2] * amount).sign() == Some(Ordering::Greater) {
                let rim = rim(arm, next_arm, amount, join)?;
                let rim = rim.iter().map(|arm| add(to, arm));
                margins.push(std::iter::once(to.clone()).chain(rim).collect());
            }
        }
    }
    Some(margins)
}

/// From a side to its offset.
fn arm(from: &Vector, to: &Vector, amount: &Real) -> Option<Vector> {
    let along = sub(to, from);
    let length = plain(&dot(&along, &along).sqrt()?);
    Some(scale(&[along[1].clone(), -&along[0], Real::ZERO], &plain(amount).over(&length)?))
}

/// An outline has no use for symbols, which would only make it slow.
fn plain(number: &Real) -> Real {
    if number.as_rational().is_some() { number.clone() } else { Real::rounded(number.precise()) }
}

/// The way round a corner from one arm to the next.
fn rim(from: &Vector, to: &Vector, amount: &Real, join: Join) -> Option<Vec<Vector>> {
    let (square, sine, cosine) = (dot(from, from), cross(from, to)[2].clone(), dot(from, to));
    let between = match join {
        Join::Mitre => vec![scale(&add(from, to), &square.over(&(&square + &cosine))?)],
        Join::Chamfer => {
            let half_tangent = sine.over(&(&square + &cosine))?;
            let secant = plain(&(&(&half_tangent * &half_tangent) + &Real::ONE).sqrt()?);
            let quarter_tangent = half_tangent.over(&(&secant + &Real::ONE))?;
            let aside =
                |arm: &Vector| scale(&[-&arm[1], arm[0].clone(), Real::ZERO], &quarter_tangent);
            vec![add(from, &aside(from)), sub(to, &aside(to))]
        }
        Join::Round { facets } => {
            let (step, count) = arc_steps(facets, amount.near(), sine.near().atan2(cosine.near()))?;
            let turned = |index: i64| Affine::turn(2, &(&step * &index.into())).of_vector(from);
            (1..count).map(turned).collect()
        }
    };
    Some([vec![from.clone()], between, vec![to.clone()]].concat())
}

/// The angle of each step round a corner, and how many there are. The count often falls on a half,
/// so it is computed in doubles just as OpenSCAD's offsetting library computes it.
fn arc_steps(facets: usize, amount: f64, radians: f64) -> Option<(Real, i64)> {
    const FEWEST_FACETS: usize = 5;
    let sag = (amount.abs() * (1.0 - (PI / facets as f64).cos())).min(amount.abs() / 4.0);
    let per_turn = PI / (1.0 - sag / amount.abs()).acos();
    let count = (per_turn / TAU * radians.abs() + 0.5) as i64;
    let step = match facets {
        FEWEST_FACETS.. => corner_angle(1, facets),
        _ => &Real::atan2(&Real::from(7).sqrt()?, &3.into())? * &2.into(),
    };
    Some((if amount < 0.0 { -&step } else { step }, count))
}
