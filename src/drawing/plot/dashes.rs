//! Broken lines that were plotted dash by dash. A plotter paints the dashes of one line in a row,
//! which tells them apart even where several broken lines lie on top of each other.

use super::ink::Path;
use super::traces::{Trace, Traces};
use super::tracing::Tracer;
use crate::drawing::{Pattern, Role};
use crate::geometry::{Point2, Vector2};

/// Of the gaps in a broken line, in millimetres on paper.
const GAPS: std::ops::Range<f64> = 0.15..4.5;
/// No dash is longer than this many gaps.
const LONGEST_DASH: f64 = 40.0;
/// A dash turns into its gap by less than this angle.
const TURN: f64 = 0.7;

struct Dash {
    path: usize,
    nib: usize,
    points: Vec<Point2>,
    length: f64,
}

/// Makes one line of each row of dashes that is in no pen of the part's outlines.
pub(super) fn join(traces: Traces, paths: &[Path]) -> Traces {
    let dashes: Vec<Dash> =
        (0..paths.len()).filter_map(|path| Dash::of(path, paths, &traces)).collect();
    let tracer = Tracer { grid: traces.grid, is_dashed: true };
    let mut is_joined = vec![false; paths.len()];
    let mut joined = Vec::new();
    for row in rows(&dashes, traces.grid) {
        let Dash { path, nib, .. } = row[0];
        let (role, pattern) = (traces[traces.of_path(path).start].role, pattern_of(row));
        let points: Vec<Point2> = row.iter().flat_map(|dash| &dash.points).copied().collect();
        let traced = tracer.of_points(&points).into_iter();
        joined.extend(traced.map(|(curve, points)| Trace {
            curve,
            points,
            path,
            nib,
            pattern,
            role,
        }));
        row.iter().for_each(|dash| is_joined[dash.path] = true);
    }
    let Traces { mut all, nibs, grid, .. } = traces;
    all.retain(|trace| !is_joined[trace.path]);
    all.extend(joined);
    all.sort_by_key(|trace| trace.path);
    Traces::indexed(all, nibs, grid)
}

fn rows(dashes: &[Dash], grid: f64) -> Vec<&[Dash]> {
    let (mut rows, mut rest) = (Vec::new(), dashes);
    while let [first, second, ..] = rest {
        let usual = first.gap_to(second, grid);
        let is_usual =
            |gap: f64| usual.is_some_and(|usual| (gap - usual).abs() <= 0.3 * usual + 2.0 * grid);
        let gaps = rest.windows(2).map_while(|pair| pair[0].gap_to(&pair[1], grid));
        let (row, after) = rest.split_at(1 + gaps.take_while(|&gap| is_usual(gap)).count());
        rows.extend((row.len() > 1).then_some(row));
        rest = after;
    }
    rows
}

/// A chain line has short dashes between long ones. The first and last may be cut to any length.
fn pattern_of(row: &[Dash]) -> Pattern {
    let is_dip = |three: &[Dash]| {
        let [before, length, after] = [0, 1, 2].map(|at| three[at].length);
        length < 0.6 * before.max(after) && length < 1.1 * before.min(after)
    };
    let dips = row.windows(3).filter(|three| is_dip(three)).count();
    if dips > 0 && 4 * dips + 2 >= row.len() { Pattern::Chain } else { Pattern::Dashed }
}

impl Dash {
    fn of(path: usize, paths: &[Path], traces: &Traces) -> Option<Self> {
        let first = &traces[traces.of_path(path).next()?];
        let may_be_broken =
            matches!(first.role, None | Some(Role::Hidden | Role::Centre | Role::Cut));
        (may_be_broken && first.pattern == Pattern::Continuous).then(|| {
            let points = paths[path].points();
            let length = points.windows(2).map(|link| (link[1] - link[0]).norm()).sum();
            Self { path, nib: first.nib, points, length }
        })
    }

    /// The width of the gap, if the other runs on from this one across it.
    fn gap_to(&self, next: &Self, grid: f64) -> Option<f64> {
        let (end, start) = (self.points[self.points.len() - 1], next.points[0]);
        let gap = start - end;
        let (before, after) = (end - self.points[self.points.len() - 2], next.points[1] - start);
        let turn = |a: Vector2, b: Vector2| a.perp(&b).atan2(a.dot(&b));
        let shake = |link: Vector2| 1.5 * grid * (link.norm().recip() + gap.norm().recip());
        let (into, out_of) = (turn(before, gap), turn(gap, after));
        // Along a line or an even curve, the turn into a gap is much like the turn out of it.
        let is_even = (into - out_of).abs()
            <= 0.02 + 0.6 * into.abs().max(out_of.abs()) + shake(before) + shake(after);
        let runs_on =
            is_even && into.abs() <= TURN + shake(before) && out_of.abs() <= TURN + shake(after);
        let are_dashes = self.length.max(next.length) <= LONGEST_DASH * gap.norm();
        let is_next = (self.nib, self.path + 1) == (next.nib, next.path);
        (is_next && GAPS.contains(&gap.norm()) && are_dashes && runs_on).then(|| gap.norm())
    }
}
