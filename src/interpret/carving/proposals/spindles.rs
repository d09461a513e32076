//! The axes that something may be turned or bored about.

use super::{Evidence, ascending, distinct, overlap};
use crate::geometry::figure::{Segment, left_of};
use crate::geometry::{Axis, Curve2, Point2, Vector2};
use crate::interpret::carving::layout::Layout;
use crate::interpret::carving::regions::Place;
use crate::interpret::carving::surfaces::is_same_axis;

/// A region with more lines than this is not searched for the two sides of a hole.
const MOST_FLANKS: usize = 40;

/// An axis, and the radii of the arcs that are drawn about it.
pub(super) struct Spindle {
    pub axis: Axis,
    pub radii: Vec<f64>,
    /// It has a centre line or a whole circle, so even one side of a profile speaks for it.
    pub is_sure: bool,
}

pub(super) fn spindles(evidence: &Evidence) -> Vec<Spindle> {
    let mut all: Vec<Spindle> = Vec::new();
    let mut add = |axis: Axis, radii: Vec<f64>, is_sure: bool| match all
        .iter_mut()
        .find(|known| is_same_axis(&known.axis, &axis, evidence.tolerance))
    {
        Some(known) => {
            (known.radii, known.is_sure) =
                ([&known.radii[..], &radii].concat(), known.is_sure || is_sure)
        }
        None => all.push(Spindle { axis, radii, is_sure }),
    };
    for layout in &evidence.layouts {
        for circles in
            layout.circles.iter().filter(|it| it.rings.iter().any(|ring| ring.drawn > 0.3))
        {
            let axis =
                Axis::through(layout.frame().lift(circles.center, 0.0), layout.frame().towards);
            let radii = circles.rings.iter().map(|ring| ring.radius).collect();
            add(axis, radii, circles.rings.iter().any(|ring| ring.is_whole()));
        }
    }
    for layout in &evidence.layouts {
        let drawn = layout.view.centre_lines.iter().map(|&[from, to]| (from, to - from, None));
        for (point, way, radius) in drawn.chain(hole_middles(layout, evidence.tolerance)) {
            let Some(mut way) = way.try_normalize(evidence.tolerance) else { continue };
            if way.amin() < 1e-3 {
                way = Vector2::ith(way.iamax(), 1.0);
            }
            for height in depths_of_axis(evidence, layout, point, way, radius) {
                add(
                    Axis::through(layout.frame().lift(point, height), layout.frame().raise(way)),
                    Vec::new(),
                    radius.is_none(),
                );
            }
        }
    }
    all
}

/// The lines midway between two sides of an empty region of a section, or of a slanted hidden
/// one, each with half the width.
fn hole_middles(layout: &Layout, tolerance: f64) -> Vec<(Point2, Vector2, Option<f64>)> {
    let mut middles = Vec::new();
    for region in &layout.regions {
        let is_void = layout
            .view
            .section
            .as_ref()
            .is_some_and(|it| region.place == Place::InSight && !it.is_hatched(region.spot));
        let lines = region.filled.segments.iter().filter(|it| it.bend.is_none());
        let lines = lines.filter(|it| is_void || (it.to - it.from).amin() > 4.0 * tolerance);
        let lines: Vec<&Segment> =
            lines.filter(|_| is_void || region.place == Place::Hidden).take(MOST_FLANKS).collect();
        for (place, a) in lines.iter().enumerate() {
            let way = a.tangent(a.from);
            let range =
                |line: &Segment| ascending([line.from, line.to].map(|end| end.coords.dot(&way)));
            for b in &lines[..place] {
                let [first, second] = [b.from, b.to].map(|end| way.perp(&(end - a.from)));
                let shortest = a.curve().length().min(b.curve().length());
                if (first - second).abs() <= 2.0 * tolerance
                    && first > 8.0 * tolerance
                    && overlap(range(a), range(b)) > 0.3 * shortest
                {
                    middles.push((a.from + left_of(way) * first / 2.0, way, Some(first / 2.0)));
                }
            }
        }
    }
    middles
}

/// How far behind a view an axis lies that it shows from the side: at the cut, at the middle of
/// what another view shows of the same width, or at the middle of the part.
fn depths_of_axis(
    evidence: &Evidence,
    layout: &Layout,
    point: Point2,
    way: Vector2,
    radius: Option<f64>,
) -> Vec<f64> {
    let (towards, tolerance) = (layout.frame().towards, evidence.tolerance);
    if let Some(section) = &layout.view.section {
        return vec![section.height_at(point).unwrap_or(section.height)];
    }
    let mut depths = Vec::new();
    for other in &evidence.layouts {
        let Some(deep) = other.showing(towards) else { continue };
        let is_parallel = |[from, to]: &&[Point2; 2]| (to - from).dot(&deep).abs() <= tolerance;
        let axes = other
            .view
            .centre_lines
            .iter()
            .filter(is_parallel)
            .filter(|_| other.showing(layout.frame().raise(way)).is_some() || way.amin() > 0.0);
        depths.extend(axes.map(|ends| ends[0].coords.dot(&deep)).take(8));
        let bent = other
            .drawn
            .strokes()
            .iter()
            .map(|it| &it.curve)
            .filter(|it| !matches!(it, Curve2::Line { .. }));
        for curve in bent.filter(|_| way.amin() > 0.0) {
            let (middle, half) = match curve.as_conic() {
                Some((center, [a, b], _)) => (center, a.dot(&deep).hypot(b.dot(&deep))),
                None => (curve.bounds().center(), curve.bounds().size().dot(&deep.abs()) / 2.0),
            };
            let is_as_wide =
                radius.is_some_and(|radius| (half - radius).abs() <= 0.02 * radius + tolerance);
            depths.extend(is_as_wide.then(|| middle.coords.dot(&deep)));
        }
    }
    // A line that runs through the centre of some circles is their axis, and stands for no other.
    let line = Axis::through(layout.frame().lift(point, 0.0), layout.frame().raise(way));
    let is_taken = evidence.end_views(&line).any(|end| {
        let mut centers = end.circles.iter().map(|it| end.frame().lift(it.center, 0.0));
        centers.any(|it| way.perp(&(layout.frame().project(it) - point)).abs() <= 2.0 * tolerance)
    });
    depths.extend(
        (!is_taken || radius.is_some()).then(|| evidence.stock.center().coords.dot(&towards)),
    );
    distinct(depths, tolerance)
}
