//! Outlines turned about an axis, or twisted and scaled as they rise, facet for facet as OpenSCAD
//! 2021.01 does it.

use super::body::Shell;
use super::point::Point;
use super::primitives::stack;
use crate::program::exact::affine::{Affine, ORIGIN, unit};
use crate::program::exact::real::Real;
use crate::program::term::Sweep;

pub(super) fn revolve(rings: &[Vec<Point>], start: i64, angle: &Real, steps: usize) -> Shell {
    let stand_up = Affine { axes: [unit(0), unit(2), ORIGIN], origin: ORIGIN };
    let level = |step: usize| {
        let turned = &(angle * &Real::ratio(step as i64, steps as u64)) + &start.into();
        Affine::turn(2, &turned).after(&stand_up)
    };
    let mut shell = stack(rings, &(0..=steps).map(level).collect::<Vec<_>>());
    if *angle == 360.into() {
        shell.rings.drain(..2 * rings.len());
    }
    shell
}

/// The rings have the figure on their left.
pub(super) fn sweep(rings: &[Vec<Point>], Sweep { twist, scale, slices }: &Sweep) -> Shell {
    let level = |slice: usize| {
        let height = Real::ratio(slice as i64, *slices as u64);
        let [x, y] = scale.each_ref().map(|end| &(&(end - &Real::ONE) * &height) + &Real::ONE);
        let turn = Affine::turn(2, &-&(twist * &height));
        Affine::onto_box([Real::ZERO, Real::ZERO, height], &[x, y, Real::ONE]).after(&turn)
    };
    let mut shell = stack(rings, &(0..=*slices).map(level).collect::<Vec<_>>());
    let walls = shell.rings.split_off(2 * rings.len());
    let in_hole: Vec<bool> =
        rings.iter().flat_map(|ring| vec![is_hole(ring); ring.len()]).collect();
    for (index, wall) in walls.iter().enumerate() {
        let &[a, b, c, d] = wall.as_slice() else { continue };
        let is_last = index + in_hole.len() >= walls.len();
        let is_pinched = is_last && scale.iter().any(Real::is_zero);
        let on_tie = in_hole[index % in_hole.len()] == (twist.near() <= 0.0);
        let from_a = is_shorter(&shell.corners, [a, c], [b, d]).unwrap_or(on_tie) != is_pinched;
        let halves = if from_a { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] };
        shell.rings.extend(halves.map(Vec::from));
    }
    shell
}

/// Whether the first diagonal of a warped wall is the shorter in plan, unless they are as long.
fn is_shorter(corners: &[Point], first: [usize; 2], second: [usize; 2]) -> Option<bool> {
    /// OpenSCAD's own margin for a tie, relative to the mean length.
    const TIE: f64 = 1e-5;
    let [a, b] =
        [first, second].map(|[from, to]| (corners[to].near - corners[from].near).xy().norm());
    ((a - b).abs() > TIE * (a + b) / 2.0).then_some(a < b)
}

fn is_hole(ring: &[Point]) -> bool {
    let turns = super::cell::sides(ring).map(|(a, b)| a.near.xy().coords.perp(&b.near.xy().coords));
    turns.sum::<f64>() < 0.0
}
