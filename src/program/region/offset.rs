//! The strips and corner pieces that an offset adds to a figure or takes from it.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

use super::point::Point;
use crate::geometry::Vector2;
use crate::program::exact::affine::{Affine, Vector, add, corner_angle, cross, dot, scale, sub};
use crate::program::exact::real::Real;
use crate::program::run::degrees;
use crate::program::term::CornerStyle;

/// OpenSCAD offsets a figure on a grid of so many steps to the millimetre.
const GRID: f64 = 65536.0;

/// Polygons that cover all within `amount` of the rings, on their right if it is positive.
/// `None` where it is not certain how OpenSCAD goes round a corner.
pub(super) fn margins(
    rings: &[Vec<Point>],
    amount: &Real,
    join: CornerStyle,
) -> Option<Vec<Vec<Vector>>> {
    let mut seen = HashSet::new();
    // Where a figure touches itself, OpenSCAD may go round the pieces apart or as one.
    rings.iter().flatten().all(|corner| seen.insert(corner.key())).then_some(())?;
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
                let rim =
                    rim([from, to, &corners[next(next(index))]], [arm, next_arm], amount, join)?;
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
fn rim(
    corners: [&Vector; 3],
    [from, to]: [&Vector; 2],
    amount: &Real,
    join: CornerStyle,
) -> Option<Vec<Vector>> {
    let (square, sine, cosine) = (dot(from, from), cross(from, to)[2].clone(), dot(from, to));
    let between = match join {
        CornerStyle::Mitre => vec![scale(&add(from, to), &square.over(&(&square + &cosine))?)],
        CornerStyle::Chamfer => {
            let half_tangent = sine.over(&(&square + &cosine))?;
            let secant = plain(&(&(&half_tangent * &half_tangent) + &Real::ONE).sqrt()?);
            let quarter_tangent = half_tangent.over(&(&secant + &Real::ONE))?;
            let aside =
                |arm: &Vector| scale(&[-&arm[1], arm[0].clone(), Real::ZERO], &quarter_tangent);
            vec![add(from, &aside(from)), sub(to, &aside(to))]
        }
        CornerStyle::Round { facets, is_plain } => {
            let (step, count) = arc_steps(facets, amount.near(), corners, is_plain)?;
            let turned = |index: i64| Affine::turn(2, &(&step * &index.into())).of_vector(from);
            (1..count).map(turned).collect()
        }
    };
    Some([vec![from.clone()], between, vec![to.clone()]].concat())
}

/// The angle of each step round a corner, and how many there are. The count often falls on a half,
/// so it is computed in doubles and on the grid, just as OpenSCAD's offsetting library computes it.
fn arc_steps(
    facets: usize,
    amount: f64,
    corners: [&Vector; 3],
    is_plain: bool,
) -> Option<(Real, i64)> {
    const FEWEST_FACETS: usize = 5;
    let sag = amount.abs() * (1.0 - degrees::cos(180.0 / facets as f64));
    let per_radian = PI / (1.0 - (sag / amount.abs()).min(0.25)).acos() / TAU;
    let [a, b, c] =
        corners.map(|at| Vector2::new(at[0].near(), at[1].near()).map(|x| (x * GRID).trunc()));
    let sides = [b - a, c - b];
    let [before, after] = sides.map(|side| side * (1.0 / side.norm().max(1.0)));
    let steps = per_radian * before.perp(&after).atan2(before.dot(&after)).abs();
    // Each end of a slanted side may have been rounded a step further than is known here.
    let slanted = sides.iter().filter(|side| side.x != 0.0 && side.y != 0.0);
    let doubt = per_radian * slanted.map(|side| 2.0 / side.norm()).sum::<f64>();
    let [fewest, count, most] =
        [-doubt, 0.0, doubt].map(|error| ((steps + error).round() as i64).max(1));
    if fewest != most && !is_plain {
        return None;
    }
    let step = match facets {
        FEWEST_FACETS.. => corner_angle(1, facets),
        _ => &Real::atan2(&Real::from(7).sqrt()?, &3.into())? * &2.into(),
    };
    Some((if amount < 0.0 { -&step } else { step }, count))
}
