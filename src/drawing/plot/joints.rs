//! A few rounded points fix a short arc badly. What it joins fixes it well: it shares the centre
//! of a wider arc, or it is tangent to the lines that it runs into.

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix3, Vector3};

use super::traces::{Trace, Traces};
use crate::geometry::{BoxIndex, Curve2, Point2, Vector2, angle_of};
use crate::support::Sort;

/// A refitted arc passes within this many steps of the grid of every point.
const REFIT: f64 = 1.3;
/// A tangent counts for this many points.
const TANGENT_WEIGHT: f64 = 400.0;

/// A line that an arc runs into: where, and the unit normal that points to the arc's centre.
struct Tangent {
    at: Point2,
    inward: Vector2,
}

/// Refits the arcs of the part.
pub(super) fn refit_arcs(traces: &mut Traces) {
    let mut arcs: Vec<usize> = traces
        .ids()
        .filter(|&id| traces[id].is_of_part() && traces[id].circle().is_some())
        .collect();
    arcs.sort_by_number_descending(|&it| sweep_of(&traces[it]));
    let wide = arcs.partition_point(|&id| sweep_of(&traces[id]) > 0.9 * PI);
    let centers = arcs[..wide].iter().filter_map(|&id| traces[id].circle());
    let centers = BoxIndex::new(centers.map(|(center, _)| crate::geometry::Bounds2::of([center])));
    for (rank, &id) in arcs.iter().enumerate() {
        let (arc, grid) = (&traces[id], traces.grid);
        let Some((center, _)) = arc.circle() else { continue };
        let doubt = grid * (1.0 + 16.0 / sweep_of(arc).powi(2));
        let wider = centers.near(center, doubt).into_iter().filter(|&other| other < rank);
        let mut wider = wider.filter_map(|other| traces[arcs[other]].circle());
        let shared = wider.find_map(|(center, _)| about(arc, center, None, grid));
        if let Some(curve) = shared.or_else(|| between_tangents(arc, traces)) {
            traces.all[id].curve = curve;
        }
    }
}

fn sweep_of(arc: &Trace) -> f64 {
    arc.curve.as_conic().map_or(0.0, |(.., [_, sweep])| sweep)
}

/// The arc with the same ends about another centre, if that fits its points.
fn about(arc: &Trace, center: Point2, radius: Option<f64>, grid: f64) -> Option<Curve2> {
    let radii = || arc.points.iter().map(|point| (point - center).norm());
    let radius = radius.unwrap_or(radii().sum::<f64>() / arc.points.len() as f64);
    let [start, end] = arc.curve.ends().map(|end| angle_of(end - center));
    let sweep = if sweep_of(arc) < TAU { (end - start).rem_euclid(TAU) } else { TAU };
    let fits = radii().all(|one| (one - radius).abs() <= REFIT * grid);
    (fits && (sweep - sweep_of(arc)).abs() < 1.0).then_some(Curve2::Arc {
        center,
        radius,
        start,
        sweep,
    })
}

/// Gauss and Newton's method, on the centre and the radius.
fn between_tangents(arc: &Trace, traces: &Traces) -> Option<Curve2> {
    let (mut center, mut radius) = arc.circle().filter(|_| sweep_of(arc) < TAU)?;
    let ends = [*arc.points.first()?, *arc.points.last()?];
    let tangents: Vec<Tangent> =
        ends.into_iter().filter_map(|end| tangent_at(end, arc, traces)).collect();
    if tangents.is_empty() {
        return None;
    }
    for _ in 0..4 {
        let (mut normal, mut right) = (Matrix3::zeros(), Vector3::zeros());
        let mut add = |by_center: Vector2, by_radius: f64, miss: f64, weight: f64| {
            let slope = by_center.push(by_radius);
            normal += slope * slope.transpose() * weight;
            right -= slope * miss * weight;
        };
        for point in &arc.points {
            add((center - point).normalize(), -1.0, (center - point).norm() - radius, 1.0);
        }
        for Tangent { at, inward } in &tangents {
            let along = Vector2::new(-inward.y, inward.x);
            add(*inward, -1.0, (center - at).dot(inward) - radius, TANGENT_WEIGHT);
            add(along, 0.0, (center - at).dot(&along), 1.0);
        }
        let step = normal.cholesky()?.solve(&right);
        (center, radius) = (center + step.xy(), radius + step.z);
    }
    about(arc, center, Some(radius), traces.grid)
}

fn tangent_at(end: Point2, arc: &Trace, traces: &Traces) -> Option<Tangent> {
    let (center, radius) = arc.circle()?;
    let slant = (0.03 + 4.0 * traces.grid / (radius * sweep_of(arc).min(1.0).powi(2))).min(0.4);
    let lines = traces.near(end, 1.5 * traces.grid).filter(|&id| traces[id].is_of_part());
    let tangents = lines.filter_map(|id| {
        let line = &traces[id].curve;
        let [from, to] = traces[id].line().filter(|_| line.length() > 10.0 * traces.grid)?;
        let along = (to - from).normalize();
        let inward = Vector2::new(-along.y, along.x) * along.perp(&(center - end)).signum();
        let at = end - inward * (end - from).dot(&inward);
        (along.dot(&(center - end)).abs() <= slant * radius)
            .then_some((line.length(), Tangent { at, inward }))
    });
    tangents.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, tangent)| tangent)
}
