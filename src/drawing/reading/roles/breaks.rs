//! Broken views: a long part is drawn with its middle left out, and a dimension gives its length.

use super::sorted::{Break, Sorted};
use crate::drawing::reading::curves::median;
use crate::drawing::reading::units;
use crate::drawing::{Dimension, DimensionKind, Role, Sheet};
use crate::geometry::{Bounds2, Curve2, Tolerance, heading};
use crate::support::Sort;

/// A dimension across a break says at least this many times what is drawn.
const SHORTENED: f64 = 1.1;
/// The gap is at most this share of that dimension.
const WIDEST: f64 = 0.25;
/// Of dimensions that are tried.
const MAX_TRIES: usize = 8;

/// Two lines that are one, but for a gap between them.
struct Bridge {
    marks: [usize; 2],
    /// Along the axis.
    gap: [f64; 2],
    across: f64,
}

/// Joins the lines across each break and sets its own lines aside.
pub(super) fn mend(sheet: &Sheet, sorted: &mut Sorted) {
    for (axis, span, extra) in sheet.dimensions.iter().filter_map(shortened).take(MAX_TRIES) {
        let is_known =
            |known: &Break| known.axis == axis && span[0] < known.at && known.at < span[1];
        let bridges = bridges(axis, span, sorted);
        if bridges.len() < 2 || sorted.breaks.iter().any(is_known) {
            continue;
        }
        let corners = bridges.iter().flat_map(|bridge| {
            bridge.gap.map(|along| {
                if axis == 0 { [along, bridge.across] } else { [bridge.across, along] }.into()
            })
        });
        let gap = Bounds2::of(corners);
        let room = gap.grown(gap.size()[axis]);
        let mut own = sorted.of_part();
        own.retain(|&mark| sorted.curves[mark].bounds().corners().all(|at| room.contains(at)));
        // A gap that has only straight lines square across it lies between two faces.
        let ends_there = |&mark: &usize| {
            sorted.curves[mark].bounds().size()[axis] > Tolerance::DRAWN_TOUCH * gap.size()[axis]
        };
        if !own.is_empty() && !own.iter().any(ends_there) {
            continue;
        }
        sorted.assign(own, Role::Cut);
        for Bridge { marks: [first, second], .. } in bridges {
            let whole = Bounds2::around([first, second].map(|mark| sorted.curves[mark].bounds()));
            (sorted.curves[first], sorted.stands_for[second]) =
                (Curve2::Line { from: whole.min, to: whole.max }, Some(first));
        }
        sorted.breaks.push(Break { gap, axis, at: gap.center()[axis], extra });
        sorted
            .assumed
            .push("A view is broken, so it is lengthened to what its dimension says.".into());
    }
}

/// The axis and the span of a dimension that says more than is drawn, and how much more.
fn shortened(dimension: &Dimension) -> Option<(usize, [f64; 2], f64)> {
    let DimensionKind::Linear { points: [a, b], angle, .. } = dimension.kind else { return None };
    let (axis, stated) = (heading(angle).iamax(), units::stated(dimension)?.0 / dimension.factor);
    let is_shortened = stated > SHORTENED * dimension.measured && stated < 1e3 * dimension.measured;
    (is_shortened && heading(angle).amin() < Tolerance::DRAWN_PARALLEL)
        .then(|| (axis, [a[axis].min(b[axis]), a[axis].max(b[axis])], stated - dimension.measured))
}

/// The gaps at the commonest place within a span, if no line of the part runs through that place.
fn bridges(axis: usize, [from, to]: [f64; 2], sorted: &Sorted) -> Vec<Bridge> {
    let (reach, widest) = (Tolerance::DRAWN_TOUCH * (to - from), WIDEST * (to - from));
    let boxes: Vec<(usize, Bounds2)> =
        sorted.of_part().into_iter().map(|mark| (mark, sorted.curves[mark].bounds())).collect();
    let mut lines: Vec<_> = boxes
        .iter()
        .filter(|(_, it)| it.size()[1 - axis] <= reach / 10.0 && it.size()[axis] > 10.0 * reach)
        .collect();
    lines.sort_by_number(|it| it.1.min[1 - axis]);
    let mut all = Vec::new();
    for row in lines.chunk_by_mut(|a, b| b.1.min[1 - axis] - a.1.min[1 - axis] <= reach / 10.0) {
        row.sort_by_number(|it| it.1.min[axis]);
        let pairs = row.windows(2).map(|pair| Bridge {
            marks: [pair[0].0, pair[1].0],
            gap: [pair[0].1.max[axis], pair[1].1.min[axis]],
            across: pair[0].1.min[1 - axis],
        });
        all.extend(pairs.filter(|Bridge { gap: [start, end], .. }| {
            from < *start && *end < to && (reach..widest).contains(&(end - start))
        }));
    }
    let Some(middle) = median(all.iter().map(|bridge| bridge.gap[0].midpoint(bridge.gap[1])))
    else {
        return all;
    };
    all.retain(|Bridge { gap: [start, end], .. }| {
        (start.midpoint(*end) - middle).abs() <= end - start
    });
    let [low, high] = [all.first(), all.last()].map(|bridge| bridge.map_or(0.0, |it| it.across));
    let runs_through = |(_, line): &&(usize, Bounds2)| {
        line.min[axis] < middle
            && middle < line.max[axis]
            && (low..=high).contains(&line.min[1 - axis])
    };
    if lines.iter().any(runs_through) { Vec::new() } else { all }
}
