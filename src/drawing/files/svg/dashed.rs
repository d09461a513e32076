//! A dashed line that was saved as one path with a subpath for each dash.

use super::path;
use crate::drawing::Pattern;
use crate::drawing::linework::through_dashes;
use crate::geometry::{Curve2, Point2, Vector2};

/// Between the points that are taken along a curved dash, in radians.
const STEP: f64 = 0.05;
/// No dash is longer than this many gaps.
const LONGEST_DASH: f64 = 30.0;
/// A dash turns into its gap by less than this angle.
const TURN: f64 = 0.6;

/// The whole line and its pattern, if each subpath runs on from the last across a like gap.
pub(super) fn whole_line(subpaths: &[Vec<Curve2>]) -> Option<(Curve2, Pattern)> {
    let dashes: Vec<Vec<Point2>> = subpaths.iter().map(|dash| path::points(dash, STEP)).collect();
    if dashes.len() < 2 || dashes.iter().any(|dash| dash.len() < 2) {
        return None;
    }
    let gap = |pair: &[Vec<Point2>]| pair[1][0] - pair[0][pair[0].len() - 1];
    let width = gap(&dashes).norm();
    let runs_on = |pair: &[Vec<Point2>]| {
        let (before, after) = (&pair[0][pair[0].len() - 2..], &pair[1][..2]);
        let is_in_line = |link: Vector2| link.angle(&gap(pair)) < TURN;
        (gap(pair).norm() / width - 1.0).abs() < 0.1
            && [before, after].iter().all(|link| is_in_line(link[1] - link[0]))
    };
    let lengths: Vec<f64> =
        subpaths.iter().map(|dash| dash.iter().map(Curve2::length).sum()).collect();
    let is_dash = |&length: &f64| length <= 1.05 * lengths[0].min(LONGEST_DASH * width);
    if !(dashes.windows(2).all(runs_on) && lengths.iter().all(is_dash) && width <= lengths[0]) {
        return None;
    }
    // The last dash may be cut to any length.
    let is_chain = lengths[..lengths.len() - 1].iter().any(|&length| length < 0.55 * lengths[0]);
    let curve = through_dashes(dashes.concat());
    Some((curve, if is_chain { Pattern::Chain } else { Pattern::Dashed }))
}
