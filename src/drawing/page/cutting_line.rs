//! The line that shows on one view where another is cut, and the arrows that say how it is seen.

use super::{LETTERING, Page};
use crate::drawing::{Placing, Role, View};
use crate::geometry::{Bounds2, Frame, Point2, Vector2};

/// Places along a cutting line that are closer than this share of its length are one.
const SAME_PLACE: f64 = 1e-6;

/// Of an arrow or a cutting-plane mark, on paper.
pub(super) const MARK_LENGTH: f64 = 8.0;

/// The ends and corners of a section's cutting line in a view that is square to it, with the
/// viewer on its right hand. It ends on a box round that view.
pub(super) fn path(
    view: &View,
    turned_leg: Option<&View>,
    host: &Frame,
    around: Bounds2,
) -> Vec<Point2> {
    let Some(section) = &view.section else { return Vec::new() };
    let up = host.flatten(view.frame.towards);
    let along = Vector2::new(-up.y, up.x);
    let own = view.frame.flatten(host.raise(along));
    let [low, high] = around.span(Point2::from(up * section.height), along).unwrap_or_else(|| {
        let middle = around.center().coords.dot(&along);
        [-0.5, 0.5].map(|half| middle + half * around.size().dot(&along.abs()))
    });

    let corners = section.steps.iter().flat_map(|step| &step.region).map(|at| at.coords.dot(&own));
    let mut stops: Vec<f64> =
        corners.filter(|at| (low..high).contains(at)).chain([low, high]).collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup_by(|a, b| *a - *b < SAME_PLACE * (high - low));
    let middle = view.bounds().center();
    let legs = stops.windows(2).filter_map(|span| {
        let spot = middle + own * (span[0].midpoint(span[1]) - middle.coords.dot(&own));
        let height = section.height_at(spot)?;
        Some([span[0], span[1]].map(|at| Point2::from(along * at + up * height)))
    });
    let mut path: Vec<Point2> = legs.flatten().collect();
    path.dedup();
    let (Some(&first), Some(&last)) = (path.first(), path.last()) else { return path };

    let out = |from: Point2, way: Vector2| {
        from + way * around.span(from, way).map_or(0.0, |[_, far]| far)
    };
    if let Some((leg, Placing::Turned { about, .. })) = turned_leg.map(|it| (it, it.placing)) {
        let (corner, normal) = (host.project(about), host.flatten(leg.frame.towards));
        let onwards = Vector2::new(-normal.y, normal.x);
        return match (middle - view.frame.project(about)).dot(&own) < 0.0 {
            true => vec![first, corner, out(corner, onwards)],
            false => vec![out(corner, -onwards), corner, last],
        };
    }
    // Where the view is not cut, the line has turned towards the viewer and left the part.
    let is_inside = |end: Point2| around.grown(-SAME_PLACE * (high - low)).contains(end);
    let [before, after] = [first, last].map(|end| is_inside(end).then(|| out(end, up)));
    before.into_iter().chain(path).chain(after).collect()
}

/// A thick stroke at each end, with an arrow and a letter, and one round each corner.
pub(super) fn draw(page: &mut Page, path: &[Point2], letter: &str) {
    let ([first, second, ..], [.., before, last]) = (path, path) else { return };
    let mark = MARK_LENGTH * page.grain;
    for (&end, outwards, hand) in [(first, first - second, -1.0), (last, last - before, 1.0)] {
        let outwards = outwards.normalize();
        page.line(end, end + outwards * mark, Role::Cut);
        point_at(
            page,
            end + outwards * 0.7 * mark,
            Vector2::new(outwards.y, -outwards.x) * hand,
            letter,
        );
    }
    for three in path.windows(3) {
        for arm in [three[0] - three[1], three[2] - three[1]] {
            page.line(
                three[1],
                three[1] + arm.cap_magnitude((mark / 2.0).min(arm.norm() / 2.0)),
                Role::Cut,
            );
        }
    }
}

/// A lettered arrow that comes to a point from the side that `viewer` leads to.
pub(super) fn point_at(page: &mut Page, tip: Point2, viewer: Vector2, letter: &str) {
    let step = viewer.normalize() * page.grain;
    page.arrow(tip + step * MARK_LENGTH, tip, Role::Text);
    page.label(letter, tip + step * (MARK_LENGTH + LETTERING), LETTERING, Role::Text);
}
