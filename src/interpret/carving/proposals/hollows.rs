//! Hollows that only a section shows, since they open to a side that no view looks at. A housing
//! has walls of one thickness, so such a hollow follows the part's outline.

use super::{Evidence, distinct};
use crate::drawing::Section;
use crate::geometry::figure::{Figure, Segment};
use crate::geometry::{Bounds2, Point2, Vector2};
use crate::interpret::carving::feature::{Basis, Feature, Kind, Seen};
use crate::interpret::carving::layout::Layout;
use crate::interpret::carving::surfaces::Surfaces;
use crate::interpret::carving::tool::{Sweep, Tool, heights};

/// The walls of a housing are thinner than this share of the hollow between them.
const THICKEST_WALL: f64 = 0.25;
/// At this many places across a hollow, its floor is sought.
const SOUNDINGS: u8 = 16;

pub(super) fn proposals(evidence: &Evidence, surfaces: &mut Surfaces) -> Vec<Feature> {
    let mut features = Vec::new();
    for cut in &evidence.layouts {
        let Some(section) = &cut.view.section else { continue };
        for plan in evidence.layouts.iter().filter(|it| it.view.section.is_none()) {
            let towards = plan.frame().towards;
            let is_seen =
                evidence.layouts.iter().any(|it| it.frame().towards.dot(&towards) < -0.99);
            let Some(up) = cut.showing(towards).filter(|_| !is_seen) else { continue };
            let Some((wall, floors)) = sounded(section, up, evidence.tolerance) else { continue };
            let Some(outline) = outline(plan, evidence.tolerance) else { continue };
            let center = outline.bounds.center();
            for floor in floors {
                let range = [evidence.beyond(towards)[0], floor];
                let shifts = [Vector2::x(), -Vector2::x(), Vector2::y(), -Vector2::y()];
                let sweeps = shifts.map(|way| {
                    Sweep::of_figure(*plan.frame(), outline.moved(way * wall), range, surfaces)
                });
                let seen = Seen { view: plan.index, center, spot: center };
                let is_inner = floor < heights(&evidence.stock, towards)[1];
                let tools = vec![Tool::new(sweeps.into())];
                features.extend(
                    is_inner.then(|| Feature::new(Kind::Pocket, Basis::Drawn, tools, Some(seen))),
                );
            }
        }
    }
    features
}

/// The thickness of the walls at the end of a section that is against `up`, and the heights of the
/// floors between them.
fn sounded(section: &Section, up: Vector2, tolerance: f64) -> Option<(f64, Vec<f64>)> {
    let outlines = section.hatched.iter().filter(|it| !it.is_empty());
    let hatched = Figure::new(outlines.flat_map(|it| Figure::polygon(it).segments).collect());
    let (across, Bounds2 { min, max }) = (Vector2::new(up.y, -up.x), hatched.bounds);
    let [low, high] = super::ascending([min, max].map(|corner| corner.coords.dot(&up)));
    let mouth = Point2::from(up * (low + 0.1 * (high - low)));
    let [(a, _), (b, _), (c, _), (d, _)] = hatched.crossings(mouth, across)[..] else {
        return None;
    };
    let wall = (b - a).min(d - c);
    let floors = (1..SOUNDINGS).filter_map(|step| {
        let from = mouth + across * (b + (c - b) * f64::from(step) / f64::from(SOUNDINGS));
        Some(mouth.coords.dot(&up) + hatched.crossings(from, up).first()?.0)
    });
    let mut floors = distinct(floors.collect(), tolerance);
    floors.truncate(3);
    (wall < THICKEST_WALL * (c - b)).then_some((wall, floors))
}

/// A view's outline as one loop, unless that is a circle, which a bore would follow.
fn outline(layout: &Layout, tolerance: f64) -> Option<Figure> {
    let mut left: Vec<Segment> = layout.outline.clone();
    let mut chain = vec![left.pop()?];
    while let Some(&Segment { to: end, .. }) = chain.last() {
        let gap = |it: &Segment| (it.from - end).norm().min((it.to - end).norm());
        let Some(next) = left.iter().position(|it| gap(it) <= 2.0 * tolerance) else { break };
        let next = left.swap_remove(next);
        let is_backwards = (next.to - end).norm() < (next.from - end).norm();
        chain.push(Segment { from: end, ..if is_backwards { next.reversed() } else { next } });
    }
    let figure = Figure::closing(chain.clone(), &[chain[0].from]);
    (left.is_empty() && !chain.iter().all(|it| it.bend.is_some())).then_some(figure)
}
