//! The border of a sheet, and the title block and tables that are ruled off from it.

use super::traces::Traces;
use crate::drawing::{Pattern, Role};
use crate::geometry::{Bounds2, Point2};

/// A border runs within this share of the paper's size of its edge,
const MARGIN: f64 = 0.14;
/// and along this share of it.
const SIDE: f64 = 0.7;

/// Sets aside the border, and each rule that hangs from it or from another such rule.
pub(super) fn set_aside(paper: Bounds2, traces: &mut Traces) {
    let sides = |axis: usize, edge: Point2| -> Vec<usize> {
        let is_side = |&id: &usize| {
            let bounds = traces[id].curve.bounds();
            is_rule(id, traces)
                && bounds.size()[1 - axis] >= SIDE * paper.size()[1 - axis]
                && (bounds.min[axis] - edge[axis]).abs() <= MARGIN * paper.size()[axis]
        };
        traces.ids().filter(is_side).collect()
    };
    let border =
        [sides(0, paper.min), sides(0, paper.max), sides(1, paper.min), sides(1, paper.max)];
    if border.iter().any(Vec::is_empty) {
        return;
    }
    // On a page that is cut to its drawing, a part's own outline runs along the edges.
    let mut rules = border.concat();
    let inside = Bounds2::around(rules.iter().map(|&id| traces[id].curve.bounds()));
    let is_outside =
        |id: usize| !inside.grown(MARGIN * inside.size().min()).contains(traces[id].curve.at(0.5));
    if 4 * traces.ids().filter(|&id| is_outside(id)).count() > traces.all.len() {
        return;
    }
    let mut is_frame = vec![false; traces.all.len()];
    rules.iter().for_each(|&id| is_frame[id] = true);
    let mut done = 0;
    while let Some(&rule) = rules.get(done) {
        let curve = &traces[rule].curve;
        for id in traces.within(curve.bounds().grown(traces.touch())) {
            let hangs =
                || traces[id].curve.ends().iter().any(|&end| curve.distance(end) <= traces.touch());
            if !is_frame[id] && is_rule(id, traces) && hangs() && !is_of_a_view(id, traces) {
                is_frame[id] = true;
                rules.push(id);
            }
        }
        done += 1;
    }
    traces.assign(rules, Role::Frame);
}

fn is_rule(id: usize, traces: &Traces) -> bool {
    let trace = &traces[id];
    let is_square = trace.line().is_some_and(|[from, to]| (to - from).amin() <= traces.touch());
    is_square
        && trace.pattern == Pattern::Continuous
        && matches!(trace.role, None | Some(Role::Frame))
}

/// A view may stray onto the frame, but no rule runs into a curve.
fn is_of_a_view(id: usize, traces: &Traces) -> bool {
    let is_curve = |other: usize| {
        traces[other].nib == traces[id].nib
            && traces[other].role.is_none()
            && traces[other].line().is_none()
    };
    traces[id].curve.ends().iter().any(|&end| traces.near(end, traces.grid).any(is_curve))
}
