//! The straight lines in space that every view has a line or a corner for.

use super::overlay::Overlay;
use super::overlays::Overlays;
use crate::geometry::{Curve2, Curve3, Point2, Point3, Tolerance, Vector3, lerp};
use crate::support::{Budget, Exhausted};

/// Two views leave the slope of an edge open if it lies across both lines of sight. Each such
/// edge multiplies the solids, so they are tried only while there are at most this many.
const MOST_UNSEEN_SLOPES: usize = 24;

/// The longest stretches that could be edges.
pub(super) fn straight_lines(
    overlays: &Overlays,
    budget: &Budget,
) -> Result<Vec<Curve3>, Exhausted> {
    let (room, tolerance) = (overlays.room(), overlays.tolerance);
    let mut lines = Vec::new();
    for overlay in &overlays.all {
        budget.check()?;
        let Overlay { frame, nodes, .. } = overlay;
        let behind_nodes = nodes
            .points()
            .iter()
            .filter_map(|&node| Curve3::across(&room, frame.lift(node, 0.0), frame.towards));
        lines.extend(behind_nodes.flat_map(|line| drawn_parts(overlays, &line)));
    }
    // With three whole views, each line comes from its best pair, and one along an axis from a node.
    let is_settled = overlays.all.iter().filter(|overlay| overlay.is_complete).count() == 3;
    for (a, b, shared) in overlays.pairs().filter(|(_, _, shared)| shared.sum() > 0.0) {
        let [firsts, seconds] = [a, b].map(|overlay| spanning(overlay, shared, tolerance));
        for first in &firsts {
            budget.check()?;
            let lifted = seconds.iter().filter_map(|second| lift(first, second, shared, tolerance));
            let wanted = lifted.filter(|[from, to]| {
                let (way, along) = (to - from, (to - from).dot(&shared));
                !is_settled
                    || (along >= way.amax() - tolerance && way.cross(&shared).norm() > tolerance)
            });
            lines.extend(
                wanted.flat_map(|[from, to]| drawn_parts(overlays, &Curve3::Line { from, to })),
            );
        }
    }
    Ok(lines)
}

/// The edges whose slope two views do not show, and whether those are all. Of too many, only those
/// are tried that both views show as whole lines, as they do the slope of a rib.
pub(super) fn unseen_slopes(overlays: &Overlays) -> (Vec<Curve3>, bool) {
    let (Some((a, b, shared)), 2) = (overlays.pairs().next(), overlays.drawn().count()) else {
        return (Vec::new(), true);
    };
    let between = |is_whole: bool| {
        let sides = [a, b].map(|view| crosswise(view, shared, is_whole, overlays.tolerance));
        slopes_between(sides, shared, overlays.tolerance)
    };
    between(false).map_or_else(|| (between(true).unwrap_or_default(), false), |all| (all, true))
}

/// `None` if there are too many to try.
fn slopes_between(
    [firsts, seconds]: [Vec<[Point3; 2]>; 2],
    shared: Vector3,
    tolerance: f64,
) -> Option<Vec<Curve3>> {
    let mut slopes = Vec::new();
    for [p, q] in firsts {
        let level = p.coords.dot(&shared);
        for [r, s] in
            seconds.iter().filter(|[r, _]| (r.coords.dot(&shared) - level).abs() <= tolerance)
        {
            let combine = |first: Point3, second: &Point3| first + second.coords - shared * level;
            let crossed = [[r, s], [s, r]]
                .map(|[r, s]| Curve3::Line { from: combine(p, r), to: combine(q, s) });
            slopes.extend(crossed);
        }
        if slopes.len() > MOST_UNSEEN_SLOPES {
            return None;
        }
    }
    Some(slopes)
}

/// Each two nodes on a line that is square to the shared direction, or just its ends, at height 0.
fn crosswise(
    overlay: &Overlay,
    shared: Vector3,
    is_whole: bool,
    tolerance: f64,
) -> Vec<[Point3; 2]> {
    let way = overlay.frame.flatten(shared);
    let square = overlay.lines().filter(|[from, to]| (to - from).dot(&way).abs() <= tolerance);
    if is_whole {
        return square.map(|ends| ends.map(|end| overlay.frame.lift(end, 0.0))).collect();
    }
    let pairs = square.flat_map(|[from, to]| {
        let on_line = overlay
            .nodes
            .points()
            .iter()
            .filter(|&&node| Curve2::Line { from, to }.distance(node) <= tolerance);
        let nodes: Vec<Point3> =
            on_line.take(MOST_UNSEEN_SLOPES).map(|&node| overlay.frame.lift(node, 0.0)).collect();
        (0..nodes.len())
            .flat_map(|i| (0..i).map(move |j| (i, j)))
            .map(|(i, j)| [nodes[i], nodes[j]])
            .collect::<Vec<_>>()
    });
    pairs.collect()
}

/// The lines that advance along the shared direction, at height 0 and running that way.
fn spanning(overlay: &Overlay, shared: Vector3, tolerance: f64) -> Vec<[Point3; 2]> {
    let lines = overlay.lines().map(|ends| ends.map(|end| overlay.frame.lift(end, 0.0)));
    let forward = lines.map(|[a, b]| if (b - a).dot(&shared) < 0.0 { [b, a] } else { [a, b] });
    forward.filter(|[a, b]| (b - a).dot(&shared) > tolerance).collect()
}

/// The line that is seen as both of these, as far as they overlap.
fn lift(
    first: &[Point3; 2],
    second: &[Point3; 2],
    shared: Vector3,
    tolerance: f64,
) -> Option<[Point3; 2]> {
    let range = |line: &[Point3; 2]| line.map(|end| end.coords.dot(&shared));
    let ([a, b], [c, d]) = (range(first), range(second));
    let at = |level: f64| {
        first[0].lerp(&first[1], (level - a) / (b - a))
            + second[0].lerp(&second[1], (level - c) / (d - c)).coords
            - shared * level
    };
    (b.min(d) - a.max(c) > tolerance).then(|| [at(a.max(c)), at(b.min(d))])
}

/// The stretches of a line that all complete overlays have.
fn drawn_parts(overlays: &Overlays, line: &Curve3) -> Vec<Curve3> {
    let tolerance = overlays.tolerance;
    let mut parts = vec![line.clone()];
    for overlay in overlays.all.iter().filter(|overlay| overlay.is_complete) {
        let stretches = parts.iter().flat_map(|part| match overlay.end_on(part, tolerance) {
            Some(is_node) => Vec::from_iter(is_node.then(|| part.clone())),
            None => {
                let image = part.ends().map(|end| overlay.frame.project(end));
                overlaps(overlay, image, tolerance)
                    .into_iter()
                    .map(|[from, to]| part.part(from, to))
                    .collect()
            }
        });
        parts = stretches.collect();
    }
    parts
}

/// The ranges of a line along which the overlay has one too.
fn overlaps(overlay: &Overlay, [from, to]: [Point2; 2], tolerance: f64) -> Vec<[f64; 2]> {
    let image = Curve2::Line { from, to };
    let near = overlay
        .work
        .near(image.bounds())
        .into_iter()
        .map(|place| &overlay.work.strokes()[place].curve);
    let ranges = near.filter(|curve| matches!(curve, Curve2::Line { .. })).filter_map(|drawn| {
        let [a, b] = drawn.ends().map(|end| image.nearest(end));
        let (low, high) = (a.min(b), a.max(b));
        let is_on = |t: f64| drawn.offset(image.at(lerp(low, high, t))).abs() <= tolerance;
        ((high - low) * image.length() > Tolerance(tolerance).mutual() && is_on(0.0) && is_on(1.0))
            .then_some([low, high])
    });
    ranges.collect()
}
