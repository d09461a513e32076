//! Joins the strokes of one line, and moves ends that stop short or overshoot along their curves.

use std::f64::consts::TAU;

use crate::drawing::reading::curves::{Contacts, open_ends};
use crate::drawing::{Stroke, Style, View};
use crate::geometry::{Curve2, Point2, Vector2, angle_of};
use crate::support::Partition;

/// Curves that meet at less than this sine run on from each other, and do not cross.
const GRAZING: f64 = 0.1;

/// Makes one line of the lines of a style that overlap or touch within `reach` sideways. Their
/// inner ends would otherwise be snapped like corners.
pub fn merge_lines(view: &mut View, reach: f64) {
    let strokes = &view.strokes;
    let lines = strokes.iter().map(|stroke| &stroke.curve).enumerate();
    let lines = lines.filter(|(_, curve)| matches!(curve, Curve2::Line { .. }));
    let contacts = Contacts::new(lines.clone());
    let mut same = Partition::new(strokes.len());
    for (index, line) in lines {
        for (other, next) in line.ends().into_iter().flat_map(|end| contacts.at(end, reach)) {
            let whole = span(&[line, next]);
            let is_along =
                |one: &Curve2| one.ends().iter().all(|&end| whole.distance(end) <= reach);
            let is_parallel = line.tangent(0.5).perp(&next.tangent(0.5)).abs() < GRAZING;
            if strokes[other].style == strokes[index].style
                && is_parallel
                && is_along(line)
                && is_along(next)
            {
                same.join(index, other);
            }
        }
    }
    let merged = |set: Vec<usize>| {
        let lines: Vec<&Curve2> = set.iter().map(|&index| &strokes[index].curve).collect();
        let whole = span(&lines);
        // Each of many slight turns may pass for straight, though together they do not.
        let is_straight =
            lines.iter().flat_map(|line| line.ends()).all(|end| whole.distance(end) <= reach);
        match set.len() > 1 && is_straight {
            true => vec![Stroke::new(whole, strokes[set[0]].style)],
            false => set.iter().map(|&index| strokes[index].clone()).collect(),
        }
    };
    view.strokes = same.sets().into_iter().flat_map(merged).collect();
}

/// The line between the outermost ends of nearly collinear lines.
fn span(lines: &[&Curve2]) -> Curve2 {
    let (along, first) = (lines[0].tangent(0.5), lines[0].at(0.0));
    let ends = || lines.iter().flat_map(|line| line.ends());
    let order = |a: &Point2, b: &Point2| (a - b).dot(&along).total_cmp(&0.0);
    Curve2::Line {
        from: ends().min_by(order).unwrap_or(first),
        to: ends().max_by(order).unwrap_or(first),
    }
}

/// Which ends to move, and how far.
pub struct Limits {
    /// An end this close to another curve meets it.
    pub touch: f64,
    pub reach: f64,
    /// A dashed line may grow by this much too.
    pub dash_gap: f64,
    /// So many ends are off that one which lies along another curve has likely overshot.
    pub is_habit: bool,
}

/// Moves each end that meets nothing to the nearest meeting, and tells where on the sheet.
pub fn close(view: &mut View, limits: &Limits) -> Vec<Point2> {
    if limits.reach == 0.0 && limits.dash_gap == 0.0 {
        return Vec::new();
    }
    merge_lines(view, 2.0 * limits.touch);
    let before = view.strokes.clone();
    let contacts = Contacts::new(before.iter().map(|stroke| &stroke.curve).enumerate());
    let mut places = Vec::new();
    for (index, stroke) in before.iter().enumerate().filter(|(_, one)| one.slack == 0.0) {
        let growth = if stroke.style == Style::Dashed { 1.1 * limits.dash_gap } else { 0.0 };
        for (side, end) in open_ends(&stroke.curve).into_iter().enumerate() {
            let near = contacts.at(end.0, 1.5 * limits.reach.max(growth));
            let near: Vec<&Stroke> =
                near.filter(|&(at, _)| at != index).map(|(at, _)| &before[at]).collect();
            if let Some(meeting) = better_end(&stroke.curve, end, &near, growth, limits) {
                move_end(&mut view.strokes[index].curve, side, meeting);
                places.push(view.sheet_from_view * meeting);
            }
        }
    }
    places
}

fn better_end(
    own: &Curve2,
    (end, out): (Point2, Vector2),
    near: &[&Stroke],
    growth: f64,
    limits: &Limits,
) -> Option<Point2> {
    let touches = |other: &&&Stroke| other.curve.distance(end) <= limits.touch + other.slack;
    let runs_along = |Stroke { curve, .. }: &&Stroke| {
        curve.tangent(curve.nearest(end)).perp(&out).abs() < GRAZING
            && curve.ends().iter().all(|other| (other - end).norm() > limits.touch)
    };
    if near.iter().filter(touches).any(|other| !(limits.is_habit && runs_along(other))) {
        return None;
    }
    let far = limits.reach.max(growth);
    let step = |meeting: &Point2| (meeting - end).dot(&out);
    let allowed = -limits.reach.min(0.4 * own.length())..=far;
    // A dash never overshoots, so it grows if it can.
    let cost = |at: &Point2| {
        if growth > 0.0 && step(at) < -limits.touch { far - step(at) } else { step(at).abs() }
    };
    let all = near.iter().flat_map(|other| meetings(own, end, &other.curve, far, limits.touch));
    let all = all.filter(|at| (at - end).norm() <= far && allowed.contains(&step(at)));
    all.min_by(|a, b| cost(a).total_cmp(&cost(b))).filter(|at| step(at).abs() > limits.touch)
}

/// Where a curve, carried on past an end, meets another that may stop short itself.
fn meetings(own: &Curve2, end: Point2, other: &Curve2, reach: f64, touch: f64) -> Vec<Point2> {
    let (own, longer) = (lengthened(own, reach), lengthened(other, reach));
    let direction = |curve: &Curve2, at: Point2| -> Vector2 { curve.tangent(curve.nearest(at)) };
    let is_steep = |at: Point2| direction(&own, at).perp(&direction(&longer, at)).abs() > GRAZING;
    let mut all = own.crossings(&longer, 1e-3 * touch);
    all.retain(|&at| is_steep(at));
    // Curves that run on from each other meet at the other's end.
    let near_ends =
        other.ends().into_iter().filter(|&at| !is_steep(at) && own.distance(at) <= 2.0 * touch);
    all.extend(
        near_ends
            .filter(|&at| other.distance(end) > 0.99 * (at - end).norm())
            .map(|at| own.at(own.nearest(at))),
    );
    // A line that is tangent to an arc meets it where they touch.
    if let (Curve2::Line { .. }, Curve2::Arc { center, .. })
    | (Curve2::Arc { center, .. }, Curve2::Line { .. }) = (&own, &longer)
    {
        let line = if matches!(own, Curve2::Line { .. }) { &own } else { &longer };
        let foot = line.at(line.nearest(*center));
        if own.distance(foot).max(longer.distance(foot)) <= 2.0 * touch {
            return vec![foot];
        }
    }
    all
}

fn lengthened(curve: &Curve2, by: f64) -> Curve2 {
    let share = by / curve.length();
    match curve.as_conic() {
        Some((_, _, [_, sweep])) => {
            let share = share.min((TAU / sweep - 1.0) / 2.0);
            curve.part(-share, 1.0 + share)
        }
        None if matches!(curve, Curve2::Line { .. }) => curve.part(-share, 1.0 + share),
        None => curve.clone(),
    }
}

/// Makes the first (0) or last (1) end of a curve the point of it that is nearest to `point`.
pub fn move_end(curve: &mut Curve2, side: usize, point: Point2) {
    let turn_to = |angle: f64, start: &mut f64, sweep: &mut f64| {
        let old = *start + *sweep * side as f64;
        let turn = (angle - old + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0;
        let longer = *sweep + if side == 0 { -turn } else { turn };
        if longer > 0.0 {
            (*start, *sweep) = (if side == 0 { *start + turn } else { *start }, longer.min(TAU));
        }
    };
    match curve {
        Curve2::Line { from, to } => *[from, to][side] = point,
        Curve2::Arc { center, start, sweep, .. } => {
            turn_to(angle_of(point - *center), start, sweep)
        }
        Curve2::Ellipse { center, major, minor, start, sweep } => {
            let along = |axis: &Vector2| (point - *center).dot(axis) / axis.norm_squared();
            turn_to(along(minor).atan2(along(major)), start, sweep);
        }
        Curve2::Free { points } => {
            let last = points.len() - 1;
            points[side * last] = point;
        }
    }
}
