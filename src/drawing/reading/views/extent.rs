//! Views that draw less than the whole part: half of a symmetric one, or up to a break line.

use super::islands::Island;
use crate::drawing::Role;
use crate::drawing::reading::roles::Sorted;
use crate::geometry::{Bounds2, Curve2, Point2};

/// A line is on a side of a view within this share of the view's size.
const ON_SIDE: f64 = 2e-3;

/// The axis of the sheet across which a half view is mirrored, and the place on it. Its outline
/// is open on that side, where it ends on a centre line.
pub fn mirror_of(
    island: &Island,
    sorted: &Sorted,
    centre_lines: &[Bounds2],
) -> Option<(usize, f64)> {
    let (bounds, reach) = (island.bounds, ON_SIDE * island.bounds.size().max());
    let mut sides = (0..2).flat_map(|axis| [(axis, bounds.min[axis]), (axis, bounds.max[axis])]);
    sides.find(|&(axis, place)| {
        let is_on = |line: &Bounds2| {
            (line.min[axis] - place).abs().max((line.max[axis] - place).abs()) <= reach
        };
        let length = |line: Bounds2| line.common(&bounds.grown(reach)).size()[1 - axis].max(0.0);
        let marked: f64 = centre_lines.iter().copied().filter(is_on).map(length).sum();
        let curves = || island.marks.iter().map(|&mark| &sorted.curves[mark]);
        let ends = || {
            curves().flat_map(|curve| {
                curve.ends().into_iter().filter(move |_| curve.ends()[0] != curve.ends()[1])
            })
        };
        let on_side: Vec<f64> = ends()
            .filter(|end| (end[axis] - place).abs() <= reach)
            .map(|end| end[1 - axis])
            .collect();
        let spread =
            on_side.iter().flat_map(|a| on_side.first().map(|b| (a - b).abs())).fold(0.0, f64::max);
        marked > 0.8 * bounds.size()[1 - axis]
            && spread > 0.1 * bounds.size()[1 - axis]
            && !curves().any(|curve| is_on(&curve.bounds()))
    })
}

pub fn centre_lines(sorted: &Sorted) -> Vec<Bounds2> {
    sorted
        .with_role(|role| role == Role::Centre)
        .into_iter()
        .map(|mark| sorted.curves[mark].bounds())
        .collect()
}

/// The freehand lines that close an island off at one end.
pub fn break_lines(island: &Island, curves: &[Curve2]) -> Vec<usize> {
    let (whole, reach) = (island.bounds, ON_SIDE * island.bounds.size().max());
    let is_break = |&mark: &usize| {
        let own = curves[mark].bounds();
        let closes = |axis: usize| {
            let is_at_end = own.min[axis] <= whole.min[axis] + reach
                || own.max[axis] >= whole.max[axis] - reach;
            is_at_end
                && own.size()[axis] < 0.5 * own.size()[1 - axis]
                && own.size()[1 - axis] > 0.3 * whole.size()[1 - axis]
        };
        matches!(&curves[mark], Curve2::Free { points } if is_wavy(points)) && (0..2).any(closes)
    };
    island.marks.iter().copied().filter(is_break).collect()
}

/// Whether a curve bends both ways.
fn is_wavy(points: &[Point2]) -> bool {
    let turns =
        || points.windows(3).map(|three| (three[1] - three[0]).perp(&(three[2] - three[1])));
    turns().any(|turn| turn > 0.0) && turns().any(|turn| turn < 0.0)
}
