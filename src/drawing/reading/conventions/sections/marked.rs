//! Sections that a cutting line on another view describes: full, offset, half and aligned ones.

use super::plan::{CuttingPlan, EdgeOnView, Elbow, MATCH};
use crate::drawing::area::band;
use crate::drawing::{Step, View};
use crate::geometry::{Point2, Vector2};

/// A stretch of a cutting line that is square to the line of sight.
struct Leg {
    /// Along the axis that the section shares with its parent.
    span: [f64; 2],
    height: f64,
}

/// `path` is the cutting line on the sheet. `None` if the section is not seen square to it.
pub fn plan(section: &View, parent: &View, path: &[Point2]) -> Option<CuttingPlan> {
    let witness = EdgeOnView::new(section, parent)?;
    let place = |at: &Point2| witness.place(parent.sheet_from_view.inverse_transform_point(at));
    let path: Vec<Point2> = path.iter().map(place).collect();
    let legs = legs(&path, &witness);
    let (first, [low, high]) = (legs.first()?, witness.heights());
    if first.height <= low || first.height >= high {
        return None;
    }
    let mut plan = CuttingPlan::full(first.height, "where it is marked");
    let step = |span, height| Step { region: band(section.bounds(), witness.axis, span), height };
    plan.steps = legs[1..].iter().map(|leg| step(leg.span, Some(leg.height))).collect();
    let spans = || legs.iter().flat_map(|leg| leg.span);
    let covered =
        [spans().fold(f64::INFINITY, f64::min), spans().fold(f64::NEG_INFINITY, f64::max)];
    let last = path[path.len() - 1] - path[path.len() - 2];
    if covered.iter().all(|end| end.is_infinite()) {
        plan.kind = if legs.len() > 1 { "an offset section" } else { plan.kind };
        plan.shows_only_cut = hides_what_is_behind(section, &witness, first.height);
    } else if last.x.abs() <= 0.02 * last.y.abs() {
        let rest = if covered[0].is_finite() {
            [f64::NEG_INFINITY, covered[0]]
        } else {
            [covered[1], f64::INFINITY]
        };
        plan.steps.push(step(rest, None));
        plan.kind = "a half section";
    } else {
        let (leg, sense) = (&legs[legs.len() - 1], last.x.signum());
        let corner = Vector2::new(leg.span[usize::from(sense > 0.0)], leg.height);
        let [about, along, onwards] =
            [corner, Vector2::x() * sense, last.normalize()].map(|it| witness.raise(it));
        (plan.bend, plan.kind) =
            (Some(Elbow { about: about.into(), along, onwards }), "an aligned section");
    }
    Some(plan)
}

/// The legs at the line's ends run on without end.
fn legs(path: &[Point2], witness: &EdgeOnView) -> Vec<Leg> {
    let reach = MATCH * witness.view.bounds().size().max();
    // A line that is meant to run through a hole's centre may have been placed by eye.
    let snapped = |value: f64, axis: usize| {
        let centers = witness.circles().map(|(center, _)| center[axis]);
        let near = centers.filter(|center| (center - value).abs() <= reach);
        near.min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs())).unwrap_or(value)
    };
    let leg = |(at, link): (usize, &[Point2])| {
        let way = link[1] - link[0];
        let from = if at == 0 { -way.x * f64::INFINITY } else { snapped(link[0].x, 0) };
        let to = if at + 2 == path.len() { way.x * f64::INFINITY } else { snapped(link[1].x, 0) };
        (way.y.abs() < 0.02 * way.x.abs())
            .then(|| Leg { span: [from.min(to), from.max(to)], height: snapped(link[0].y, 1) })
    };
    path.windows(2).enumerate().filter_map(leg).collect()
}

/// Whether the part reaches farther behind the cut than the section shows.
fn hides_what_is_behind(section: &View, witness: &EdgeOnView, height: f64) -> bool {
    let reach = 5.0 * MATCH * witness.view.bounds().size().max();
    let shown = section.bounds().grown(reach);
    let points = witness.view.strokes.iter().flat_map(|stroke| stroke.curve.polyline(0.2));
    let mut behind = points.map(|at| witness.place(at)).filter(|at| at.y < height - reach);
    behind.any(|at| at.x < shown.min[witness.axis] || at.x > shown.max[witness.axis])
}
