//! Sections with no cutting line, whose hatching alone tells how they are cut.

use super::plan::{CuttingPlan, EdgeOnView, MATCH};
use crate::drawing::area::{band, beyond, convex_hull, sides};
use crate::drawing::reading::curves::{Contacts, miss};
use crate::drawing::{Step, Style, View};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, fractions};

pub fn plan(section: &View, views: &[View], hatched: &[Vec<Point2>]) -> CuttingPlan {
    let witnesses: Vec<EdgeOnView> =
        views.iter().filter_map(|view| EdgeOnView::new(section, view)).collect();
    let reach = MATCH * section.bounds().size().max();
    let [low, high] =
        witnesses.first().map_or_else(|| heights_if_turned(section), EdgeOnView::heights);
    let middle = (low + high) / 2.0;
    let mut plan = match through_holes(&witnesses, hatched, middle, reach) {
        Some(height) if (height - middle).abs() > reach => {
            CuttingPlan::full(height, "through the holes that it shows: no mark says where")
        }
        _ => CuttingPlan::full(middle, "the middle: no mark says where"),
    };
    let break_lines = break_lines(section, &witnesses, hatched, reach);
    if !break_lines.is_empty() {
        let is_broken = |at: &Point2| {
            break_lines.iter().any(|&line| section.strokes[line].curve.distance(*at) <= reach)
        };
        let walls = hatched.iter().flat_map(|outline| sides(outline));
        let walls = walls.filter(|[from, to]| !is_broken(&nalgebra::center(from, to)));
        let regions = match end_broken_off(section, &break_lines, hatched, reach) {
            Some(end) => vec![end],
            None => {
                [convex_hull(walls.flatten())].into_iter().chain(hatched.iter().cloned()).collect()
            }
        };
        plan.steps =
            regions.into_iter().map(|region| Step { region, height: Some(plan.height) }).collect();
        // Elsewhere the plane is clear of the part.
        (plan.height, plan.kind, plan.break_lines) =
            (high + (high - low), "a broken-out section", break_lines);
    } else if let Some(region) = uncut_half(section, hatched, reach) {
        (plan.steps, plan.kind) = (vec![Step { region, height: None }], "a half section");
    }
    plan
}

/// All to one side of a break line that runs right across the view.
fn end_broken_off(
    section: &View,
    break_lines: &[usize],
    hatched: &[Vec<Point2>],
    reach: f64,
) -> Option<Vec<Point2>> {
    let &[only] = break_lines else { return None };
    let (line, whole) = (&section.strokes[only].curve, section.bounds());
    let (own, cut, axis) =
        (line.bounds(), Bounds2::of(hatched.concat()), line.bounds().size().imin());
    let way = Vector2::ith(axis, (cut.center() - own.center())[axis].signum());
    let runs_on = |end: Point2| {
        let onwards = Vector2::ith(1 - axis, (end - own.center())[1 - axis].signum());
        let beam = Curve2::Line {
            from: end + onwards * 4.0 * reach,
            to: end + onwards * whole.size().max(),
        };
        section.strokes.iter().any(|it| !it.curve.crossings(&beam, reach).is_empty())
    };
    (!line.ends().into_iter().any(runs_on)).then(|| beyond(&line.polyline(0.05), whole, way))
}

/// With no other view, the part is as deep as it is wide across its longest centre line.
fn heights_if_turned(section: &View) -> [f64; 2] {
    let (size, middle) = (section.bounds().size(), section.bounds().center());
    let central = section.centre_lines.iter().map(|&[from, to]| Curve2::Line { from, to });
    let axis = central
        .filter(|line| line.distance(middle) <= 0.02 * size.min())
        .max_by(|a, b| a.length().total_cmp(&b.length()));
    let depth = axis.map_or(size.min(), |axis| size[axis.tangent(0.5).iamin()])
        * section.frame.towards.sum();
    [depth.min(0.0), depth.max(0.0)]
}

/// The height of the most circles whose two sides are both walls of the hatching.
fn through_holes(
    witnesses: &[EdgeOnView],
    hatched: &[Vec<Point2>],
    middle: f64,
    reach: f64,
) -> Option<f64> {
    let mut heights = Vec::new();
    for witness in witnesses {
        let edges = hatched.iter().flat_map(|outline| sides(outline));
        let walls =
            edges.filter(|[from, to]| (to - from)[witness.axis].abs() <= 0.01 * (to - from).norm());
        let mut walls: Vec<f64> = walls.map(|[from, _]| from[witness.axis]).collect();
        walls.sort_by(f64::total_cmp);
        let is_cut = |&(center, radius): &(Point2, f64)| {
            [-radius, radius].iter().all(|side| miss(&walls, center.x + side).abs() <= reach)
        };
        heights.extend(witness.circles().filter(is_cut).map(|(center, _)| center.y));
    }
    heights.sort_by(f64::total_cmp);
    let runs = heights.chunk_by(|a, b| b - a <= reach);
    let off = |run: &[f64]| (run[0] - middle).abs();
    runs.min_by(|a, b| b.len().cmp(&a.len()).then(off(a).total_cmp(&off(b)))).map(|run| run[0])
}

/// The half of a view that is not hatched, if an axis or an edge parts it from the other.
fn uncut_half(section: &View, hatched: &[Vec<Point2>], reach: f64) -> Option<Vec<Point2>> {
    let (whole, cut) = (section.bounds(), Bounds2::of(hatched.concat()));
    let drawn = section
        .strokes
        .iter()
        .filter(|stroke| stroke.style == Style::Solid)
        .map(|stroke| stroke.curve.bounds());
    let lines: Vec<Bounds2> =
        drawn.chain(section.centre_lines.iter().map(|&ends| Bounds2::of(ends))).collect();
    (0..2).find_map(|axis| {
        let middle = whole.center()[axis];
        let on_axis = lines.iter().filter(|line| {
            (line.min[axis] - middle).abs().max((line.max[axis] - middle).abs()) <= reach
        });
        let is_parted =
            on_axis.map(|line| line.size()[1 - axis]).sum::<f64>() > 0.5 * whole.size()[1 - axis];
        let span = match (cut.min[axis] >= middle - reach, cut.max[axis] <= middle + reach) {
            (true, _) => [f64::NEG_INFINITY, middle],
            (_, true) => [middle, f64::INFINITY],
            _ => return None,
        };
        is_parted.then(|| band(whole, axis, span))
    })
}

/// The freehand or zigzag strokes that bound the hatching within the view, and that no other view
/// has a trace of.
fn break_lines(
    section: &View,
    witnesses: &[EdgeOnView],
    hatched: &[Vec<Point2>],
    reach: f64,
) -> Vec<usize> {
    let edges: Vec<Curve2> = hatched
        .iter()
        .flat_map(|outline| sides(outline))
        .map(|[from, to]| Curve2::Line { from, to })
        .collect();
    let edges = Contacts::new(edges.iter().enumerate());
    let traces: Vec<(usize, Vec<f64>)> = (witnesses.iter())
        .map(|witness| {
            let points =
                witness.view.strokes.iter().flat_map(|stroke| {
                    [stroke.curve.extremes(), stroke.curve.ends().into()].concat()
                });
            let mut places: Vec<f64> = points.map(|at| witness.place(at).x).collect();
            places.sort_by(f64::total_cmp);
            (witness.axis, places)
        })
        .collect();
    let is_traceless =
        |end: &Point2| traces.iter().any(|(axis, places)| miss(places, end[*axis]).abs() > reach);
    let is_freehand = |curve: &Curve2| matches!(curve, Curve2::Free { points } if points.len() > 3);
    let is_break = |&at: &usize| {
        let curve = &section.strokes[at].curve;
        let is_zigzag = matches!(curve, Curve2::Line { from, to } if (to - from).amin() > reach / 4.0)
            && curve.ends().iter().any(is_traceless);
        let bounds_hatching = |t: f64| edges.at(curve.at(t), reach).next().is_some();
        // A freehand line runs on over the hollows that are opened.
        match is_freehand(curve) {
            true => fractions(16).filter(|&t| bounds_hatching(t)).count() > 3,
            false => is_zigzag && bounds_hatching(0.3) && bounds_hatching(0.7),
        }
    };
    let mut lines: Vec<usize> = (0..section.strokes.len()).filter(is_break).collect();
    // Beside a freehand line, a slope is one of the part's own.
    if lines.iter().any(|&at| is_freehand(&section.strokes[at].curve)) {
        lines.retain(|&at| is_freehand(&section.strokes[at].curve));
    }
    let curves = || lines.iter().map(|&at| &section.strokes[at].curve);
    let (around, cut, whole) = (
        Bounds2::around(curves().map(Curve2::bounds)),
        Bounds2::of(hatched.concat()),
        section.bounds(),
    );
    // A cavity lies within the hatching, but a break is where the hatching stops short.
    let stops_it = |axis: usize| {
        (around.min[axis] <= cut.min[axis] + reach
            && cut.min[axis] > whole.min[axis] + 10.0 * reach)
            || (around.max[axis] >= cut.max[axis] - reach
                && cut.max[axis] < whole.max[axis] - 10.0 * reach)
    };
    let is_irregular = lines.len() >= 4 || curves().any(is_freehand);
    if is_irregular && (0..2).any(stops_it) { lines } else { Vec::new() }
}
