//! The curves along which turned surfaces meet others, as far as the views leave room for them.

use rayon::prelude::*;

use super::overlays::Overlays;
use crate::geometry::{Bounds3, Curve3, Point3, Surface, Tolerance, fractions, meet, seams};
use crate::support::{Budget, Exhausted};

/// The seams of the turned surfaces and the curves where they meet others. With a seam or a
/// smooth join comes a surface that has its normals.
pub(super) fn curved_meetings(
    surfaces: &[Surface],
    overlays: &Overlays,
    budget: &Budget,
) -> Result<Vec<(Curve3, Option<Surface>)>, Exhausted> {
    let (room, tolerance) = (overlays.room(), overlays.tolerance);
    let reaches: Vec<Bounds3> =
        surfaces.iter().map(|surface| surface.bounds_within(&room).grown(tolerance)).collect();
    let with_earlier = |&(place, turned)| {
        let surface = Surface::Turned(turned);
        let seams = seams(&turned, &room, tolerance).into_iter();
        let mut found: Vec<_> = seams.map(|seam| (seam, Some(surface))).collect();
        for other in (0..place).filter(|&other: &usize| reaches[other].overlaps(&reaches[place])) {
            budget.check()?;
            for curve in meet(&surface, &surfaces[other], &room, tolerance) {
                let is_smooth = is_smooth([&surface, &surfaces[other]], &curve, tolerance);
                // Sharp straight edges are drawn, and so have been found from the views already.
                if is_smooth || (!curve.is_straight() && is_drawn_in_part(overlays, &curve)) {
                    found.push((curve, is_smooth.then_some(surface)));
                }
            }
        }
        Ok(found)
    };
    let turned = surfaces.iter().enumerate().filter_map(|(place, surface)| match *surface {
        Surface::Turned(turned) => Some((place, turned)),
        Surface::Plane(_) => None,
    });
    let turned = Vec::from_iter(turned);
    let mut found = turned.par_iter().map(with_earlier).collect::<Result<Vec<_>, _>>()?.concat();
    // Of curves that run together the first is kept, and it should be the simplest.
    found.sort_by_key(|(curve, _)| (matches!(curve, Curve3::Traced { .. }), !curve.is_straight()));
    Ok(found)
}

fn is_smooth([a, b]: [&Surface; 2], curve: &Curve3, tolerance: f64) -> bool {
    [0.3, 0.6].iter().map(|&t| curve.at(t)).all(|point| {
        let slack =
            a.angular_tolerance(point, tolerance).max(b.angular_tolerance(point, tolerance));
        a.normal(point).cross(&b.normal(point)).norm() <= slack
    })
}

/// Most meetings are drawn nowhere, and cutting them against each other would take most of the time.
fn is_drawn_in_part(overlays: &Overlays, curve: &Curve3) -> bool {
    let stations: Vec<_> = fractions(curve.steps()).map(|t| (t, curve.at(t))).collect();
    stations.windows(2).any(|pair| is_drawn_between(overlays, curve, pair[0], pair[1]))
}

/// Halves a nearly straight stretch for as long as enough views have a line within its reach.
fn is_drawn_between(
    overlays: &Overlays,
    curve: &Curve3,
    from: (f64, Point3),
    to: (f64, Point3),
) -> bool {
    let t = f64::midpoint(from.0, to.0);
    let middle = (t, curve.at(t));
    let reach = 1.1 * (from.1 - middle.1).norm().max((to.1 - middle.1).norm());
    if !is_near_lines(overlays, middle.1, reach) {
        false
    } else if 2.0 * reach <= Tolerance(overlays.tolerance).crossing()
        || to.0 - from.0 < Tolerance::ROUNDING
    {
        [from, middle, to].iter().all(|&(_, point)| is_near_lines(overlays, point, 0.0))
    } else {
        is_drawn_between(overlays, curve, from, middle)
            || is_drawn_between(overlays, curve, middle, to)
    }
}

/// In every complete overlay, and in at least two.
fn is_near_lines(overlays: &Overlays, point: Point3, reach: f64) -> bool {
    let mut near = 0;
    for overlay in &overlays.all {
        if overlay.work.comes_within(overlay.frame.project(point), reach) {
            near += 1;
        } else if overlay.is_complete {
            return false;
        }
    }
    near >= 2
}
