//! The lines that are left when outlines and dimensions are known: hatching, hidden lines, centre
//! lines, tangent edges and threads, and the symbols that are none of them.

use super::traces::Traces;
use crate::drawing::reading::curves::open_ends;
use crate::drawing::{Pattern, Role};
use crate::geometry::{Bounds2, BoxIndex, Curve2, Point2, Vector2, angle_of, fractions};

/// Lines of one hatching are no farther apart than this many millimetres.
const HATCH_SPACING: f64 = 9.0;
/// Programs hatch a coarse copy of a curved outline, which is up to this far from it.
const HATCH_SLACK: f64 = 0.4;
/// Hatching is at least this angle from level and upright.
const HATCH_SLANT: f64 = 0.17;
/// A hidden line up to this many millimetres may be drawn as one dash.
const ONE_DASH: f64 = 4.0;

/// Slanted lines that run from outline to outline beside others like them.
pub(super) fn set_hatching_aside(traces: &mut Traces) {
    traces.assign(hatching(traces), Role::Hatch);
}

fn hatching(traces: &Traces) -> Vec<usize> {
    let is_slanted = |id: usize| {
        let Some([from, to]) = traces[id].line().filter(|_| traces[id].role.is_none()) else {
            return false;
        };
        (to - from).amin() > HATCH_SLANT * (to - from).norm()
    };
    let is_stopped = |id: usize, end: Point2| {
        traces
            .near(end, HATCH_SLACK)
            .any(|other| other != id && traces[other].role != Some(Role::Dimension))
    };
    let is_corner = |end: Point2| {
        traces.near(end, traces.grid).any(|id| {
            traces[id].is_of_part()
                && open_ends(&traces[id].curve)
                    .iter()
                    .any(|(at, _)| (at - end).norm() <= traces.grid)
        })
    };
    let may_hatch = |id: usize| {
        let ends = traces[id].curve.ends();
        is_slanted(id)
            && ends.iter().all(|&end| is_stopped(id, end))
            && !ends.into_iter().all(is_corner)
    };
    let likely: &Vec<bool> = &traces.ids().map(may_hatch).collect();
    let fellows = |id: usize| {
        let curve = &traces[id].curve;
        let near = traces
            .near(curve.at(0.5), HATCH_SPACING)
            .filter(move |&other| likely[other] && traces[other].nib == traces[id].nib);
        near.filter(move |&other| {
            let its = &traces[other].curve;
            let shake = 0.01 + 2.0 * traces.grid / curve.length().min(its.length());
            curve.tangent(0.5).perp(&its.tangent(0.5)).abs() <= shake
                && curve.offset(its.at(0.5)).abs() > traces.touch()
        })
    };
    // Two lines side by side may be a drill's point in two holes. But hatching is at round angles,
    // and starts on an outline.
    let is_round = |id: usize| {
        let fifteens = angle_of(traces[id].curve.tangent(0.5)).to_degrees() / 15.0;
        (fifteens - fifteens.round()).abs() < 0.04 + 8.0 * traces.grid / traces[id].curve.length()
    };
    let is_on_outline =
        |end: &Point2| traces.near(*end, HATCH_SLACK).any(|id| traces[id].is_of_part());
    let is_hatching = |&id: &usize| {
        let is_plain = is_round(id)
            && traces[id].pattern == Pattern::Continuous
            && traces[id].curve.ends().iter().any(is_on_outline);
        let least = if is_plain { 1 } else { 3 };
        is_slanted(id)
            && (likely[id] || traces[id].pattern == Pattern::Continuous)
            && fellows(id).count() >= least + usize::from(!likely[id])
    };
    traces.ids().filter(is_hatching).collect()
}

/// Gives broken lines the roles of their patterns.
pub(super) fn assign_patterns(traces: &mut Traces) {
    traces.assign(
        traces.ids().filter(|&id| sticks_out(id, traces)).collect::<Vec<_>>(),
        Role::Centre,
    );
    for trace in &mut traces.all {
        trace.role = match (trace.role, trace.pattern) {
            (None | Some(Role::Visible), Pattern::Dashed) => Some(Role::Hidden),
            (None | Some(Role::Visible), Pattern::Chain) => Some(Role::Centre),
            (None, Pattern::Dotted) => Some(Role::Construction),
            (role, _) => role,
        };
    }
}

/// A short centre line has too few dashes to show its pattern, but it sticks out of the part. A
/// hidden line starts on another line, and ends on one or in the gap before one.
fn sticks_out(id: usize, traces: &Traces) -> bool {
    let is_dashed = |id: usize| traces[id].role.is_none() && traces[id].pattern == Pattern::Dashed;
    let curve = &traces[id].curve;
    if !is_dashed(id) || traces[id].line().is_none() {
        return false;
    }
    let others = |point: Point2, reach: f64| {
        traces
            .near(point, reach)
            .filter(move |&other| other != id && (traces[other].is_of_part() || is_dashed(other)))
    };
    let is_across = |other: &usize| {
        traces[*other].line().is_none()
            || traces[*other].curve.tangent(0.5).perp(&curve.tangent(0.5)).abs() > 0.02
    };
    let rests =
        |&(end, _): &(Point2, Vector2)| others(end, traces.touch()).any(|other| is_across(&other));
    let nears = |&(end, out): &(Point2, Vector2)| {
        let ahead = Curve2::Line { from: end, to: end + out * ONE_DASH / 2.0 };
        others(end, ONE_DASH / 2.0)
            .filter(is_across)
            .any(|other| !traces[other].curve.crossings(&ahead, traces.touch()).is_empty())
    };
    let ends = open_ends(curve);
    match traces.nibs[traces[id].nib].pattern {
        Pattern::Continuous => {
            !(ends.iter().any(rests) && ends.iter().all(|end| rests(end) || nears(end)))
        }
        // The file says that it is dashed, and a hidden thread does end in the open.
        _ => ends.iter().any(|&(end, _)| others(end, ONE_DASH).next().is_none()),
    }
}

/// The thin lines through the centre of a circle, or of half of one.
pub(super) fn set_centre_marks_aside(traces: &mut Traces) {
    let arcs = traces.all.iter().filter(|trace| {
        trace.is_of_part()
            && trace.circle().is_some_and(|(_, radius)| trace.curve.length() > 3.0 * radius)
    });
    let centers: Vec<Point2> = arcs.filter_map(|trace| Some(trace.circle()?.0)).collect();
    let index = BoxIndex::new(centers.iter().map(|&center| Bounds2::of([center])));
    let is_mark = |&id: &usize| {
        let (trace, touch) = (&traces[id], traces.touch());
        let mut near = index.overlapping(trace.curve.bounds().grown(touch)).into_iter();
        trace.role.is_none()
            && trace.line().is_some()
            && near.any(|at| trace.curve.distance(centers[at]) <= touch)
    };
    traces.assign(traces.ids().filter(is_mark).collect::<Vec<_>>(), Role::Centre);
}

/// Of the thin lines, those that are held at both ends by the part are its tangent edges and
/// threads. Whatever ends in the open is a symbol.
pub(super) fn assign_the_rest(traces: &mut Traces) {
    let has_dashes: Vec<bool> = (0..traces.nibs.len())
        .map(|nib| {
            traces.nibs[nib].pattern == Pattern::Continuous
                && traces
                    .all
                    .iter()
                    .any(|trace| trace.nib == nib && trace.role == Some(Role::Hidden))
        })
        .collect();
    let repeats_part = |&id: &usize| {
        fractions(4).all(|t| {
            traces
                .near(traces[id].curve.at(t), 1.5 * traces.grid)
                .any(|other| traces[other].role == Some(Role::Visible))
        })
    };
    let mut held = held_by_part(traces);
    held.retain(|id| !repeats_part(id));
    for id in held {
        let trace = &traces[id];
        let is_dash =
            has_dashes[trace.nib]
                && trace.curve.length() <= ONE_DASH
                && trace.curve.ends().iter().any(|&end| {
                    traces.at(end).any(|other| traces[other].role == Some(Role::Hidden))
                });
        traces.all[id].role = Some(if is_dash { Role::Hidden } else { Role::Visible });
    }
    for trace in &mut traces.all {
        trace.role.get_or_insert(Role::Other);
    }
}

fn held_by_part(traces: &Traces) -> Vec<usize> {
    let open: Vec<usize> = traces.ids().filter(|&id| traces[id].role.is_none()).collect();
    let mut is_held = vec![false; traces.all.len()];
    open.iter().for_each(|&id| is_held[id] = true);
    let holders = |id: usize, end: Point2| {
        traces.at(end).filter(move |&other| other != id && !runs_back(other, id, end, traces))
    };
    let ends = |id: usize| open_ends(&traces[id].curve).into_iter().map(|(end, _)| end);
    // Drops the lines with a loose end, then those that hung on them, and so on.
    let mut due = open.clone();
    while let Some(id) = due.pop() {
        let is_loose = |end: Point2| {
            !holders(id, end).any(|other| is_held[other] || traces[other].is_of_part())
        };
        if is_held[id] && !is_about_a_hole(id, traces) && ends(id).any(is_loose) {
            is_held[id] = false;
            due.extend(
                traces
                    .within(traces[id].curve.bounds().grown(traces.touch()))
                    .into_iter()
                    .filter(|&other| is_held[other]),
            );
        }
    }
    // A tolerance frame holds itself, so what is left must also reach the part.
    let reaches = |&id: &usize| {
        is_about_a_hole(id, traces)
            || ends(id).any(|end| holders(id, end).any(|other| traces[other].is_of_part()))
    };
    let mut held: Vec<usize> = open.into_iter().filter(|&id| is_held[id]).filter(reaches).collect();
    held.iter().for_each(|&id| is_held[id] = false);
    let mut done = 0;
    while let Some(&id) = held.get(done) {
        for other in ends(id).flat_map(|end| holders(id, end)) {
            held.extend(std::mem::take(&mut is_held[other]).then_some(other));
        }
        done += 1;
    }
    held
}

/// Whether a thin line ends where another does, and lies along that one. Two dimensions from one
/// edge each draw their extension line.
fn runs_back(id: usize, along: usize, end: Point2, traces: &Traces) -> bool {
    let (Some([near, far]), Some([_, other_far])) =
        (traces[id].line_from(end), traces[along].line_from(end))
    else {
        return false;
    };
    let is_on = |point, line: usize| traces[line].curve.distance(point) <= traces.touch();
    !traces[id].is_of_part()
        && (near - end).norm() <= traces.touch()
        && (is_on(far, along) || is_on(other_far, id))
}

/// Whether it is most of a circle close round an arc of the part or close within it.
fn is_about_a_hole(id: usize, traces: &Traces) -> bool {
    let Some((center, radius)) =
        traces[id].circle().filter(|(_, radius)| traces[id].curve.length() > 4.0 * radius)
    else {
        return false;
    };
    let near = traces
        .near(traces[id].curve.at(0.5), 0.35 * radius)
        .filter(|&other| traces[other].is_of_part());
    near.filter_map(|other| traces[other].circle())
        .any(|(other, _)| (other - center).norm() <= traces.touch())
}
