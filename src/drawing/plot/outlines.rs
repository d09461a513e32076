//! Which lines are the part's outlines, where no layer says so.

use std::collections::BTreeSet;

use super::annotations::extensions;
use super::arrows::Arrow;
use super::traces::Traces;
use crate::drawing::Pattern;
use crate::drawing::reading::curves::open_ends;
use crate::geometry::Point2;

/// A nib that is this many times as wide as another is a heavier one. ISO widths go up by 1.4.
const HEAVIER: f64 = 1.15;
/// An extension line stops within this many millimetres of the part.
const FOOT_REACH: f64 = 2.5;
/// Without dimensions, the outlines are the heaviest lines that are this share of all.
const LEAST_SHARE: f64 = 0.12;

/// A leader or an ordinate has no more lines than this, and each hangs on the one before.
const LOOSE_ROUNDS: usize = 3;

/// `None` if one nib draws notes and part alike.
pub(super) fn by_nib(measuring: &[&Arrow], traces: &Traces) -> Option<Vec<usize>> {
    let are_outlines = nibs_of_outlines(measuring, traces)?;
    Some(traces.ids().filter(|&id| is_open(id, traces) && are_outlines[traces[id].nib]).collect())
}

/// An outline runs on at both ends, while dashes, marks and leaders end in the open. Slanted lines
/// with no corner may be hatching, and are left for later.
pub(super) fn by_shape(traces: &Traces) -> Vec<usize> {
    let ends = |id: usize| open_ends(&traces[id].curve).into_iter().map(|(end, _)| end);
    let mut is_kept: Vec<bool> = traces.ids().map(|id| is_open(id, traces)).collect();
    for _ in 0..LOOSE_ROUNDS {
        let is_held = |id: usize| {
            ends(id).all(|end| traces.at(end).any(|other| other != id && is_kept[other]))
        };
        is_kept = traces.ids().map(|id| is_kept[id] && is_held(id)).collect();
    }
    let is_corner = |id: usize, end: Point2| {
        traces.at(end).any(|other| {
            other != id
                && is_kept[other]
                && ends(other).any(|its| (its - end).norm() <= traces.touch())
        })
    };
    let may_hatch = |id: usize| {
        traces[id].line().is_some_and(|[from, to]| {
            (to - from).amin() > traces.touch() && !(is_corner(id, from) && is_corner(id, to))
        })
    };
    traces.ids().filter(|&id| is_kept[id] && !may_hatch(id)).collect()
}

/// For each nib, whether it draws outlines.
fn nibs_of_outlines(measuring: &[&Arrow], traces: &Traces) -> Option<Vec<bool>> {
    let width = |nib: usize| f64::from(traces.nibs[nib].microns);
    let of_notes: BTreeSet<usize> = measuring.iter().map(|arrow| arrow.nib(traces)).collect();
    let votes =
        if measuring.is_empty() { by_length(traces) } else { by_dimensions(measuring, traces) };
    let most = votes.iter().copied().fold(0.0, f64::max);
    let least =
        if measuring.is_empty() { LEAST_SHARE * votes.iter().sum::<f64>() } else { most / 4.0 };
    let likely = (0..votes.len()).filter(|&nib| votes[nib] > least);
    let best = likely
        .max_by(|&a, &b| width(a).total_cmp(&width(b)).then(votes[a].total_cmp(&votes[b])))?;
    let thinnest = match of_notes.iter().map(|&nib| width(nib)).reduce(f64::min) {
        Some(of_notes) => of_notes,
        None => (0..votes.len())
            .filter(|&nib| votes[nib] > 0.0)
            .map(width)
            .fold(f64::INFINITY, f64::min),
    };
    let is_alike =
        |nib: usize| width(nib) * HEAVIER > width(best) && width(nib) < width(best) * HEAVIER;
    if width(best) > HEAVIER * thinnest {
        Some((0..votes.len()).map(is_alike).collect())
    } else if of_notes.is_empty() || of_notes.contains(&best) {
        None
    } else {
        // Only a colour or a layer tells the part from its notes.
        Some(
            (0..votes.len())
                .map(|nib| {
                    nib == best || (is_alike(nib) && votes[nib] > least && !of_notes.contains(&nib))
                })
                .collect(),
        )
    }
}

fn is_open(id: usize, traces: &Traces) -> bool {
    traces[id].role.is_none() && traces[id].pattern == Pattern::Continuous
}

/// How many dimensions each nib's lines are measured by.
fn by_dimensions(measuring: &[&Arrow], traces: &Traces) -> Vec<f64> {
    let mut votes = vec![0.0; traces.nibs.len()];
    for arrow in measuring {
        let foot = extensions(arrow, traces).next().map_or(arrow.tip, |(_, foot)| foot);
        let near = traces.near(foot, FOOT_REACH).filter(|&id| is_open(id, traces));
        let nibs: BTreeSet<usize> = near.map(|id| traces[id].nib).collect();
        nibs.into_iter().for_each(|nib| votes[nib] += 1.0);
    }
    votes
}

fn by_length(traces: &Traces) -> Vec<f64> {
    let mut lengths = vec![0.0; traces.nibs.len()];
    for id in traces.ids().filter(|&id| is_open(id, traces)) {
        lengths[traces[id].nib] += traces[id].curve.length();
    }
    lengths
}
