//! Groups nearly equal numbers, and gives each group one value.

use crate::geometry::Tolerance;
use crate::support::Sort;

/// No level is wider than this many times the noise, so snapping moves nothing farther.
pub const WIDEST: f64 = 5.0;

/// The same on a plotted page, whose errors have a known bound.
pub const WIDEST_ON_GRID: f64 = 3.0;

/// Runs of nearly equal numbers in ascending order, each with the one value that stands for it.
pub struct Levels(pub Vec<Level>);

pub struct Level {
    low: f64,
    high: f64,
    /// Of its numbers.
    pub mean: f64,
    pub value: f64,
    /// How readily the value moves to suit others: not at all if it is plainly a round number.
    pub give: f64,
    /// How far the value was moved to make it round.
    pub rounding: f64,
}

impl Levels {
    /// Of numbers with weights, each off by up to `noise`. No level is wider than `widest` times
    /// that.
    pub fn new(mut samples: Vec<(f64, f64)>, noise: f64, widest: f64) -> Self {
        samples.sort_by_number(|it| it.0);
        let mut open: Vec<&[(f64, f64)]> =
            samples.chunk_by(|a, b| b.0 - a.0 <= Tolerance(noise).mutual()).collect();
        let mut levels = Vec::new();
        while let Some(run) = open.pop() {
            let (low, high) = (run[0].0, run[run.len() - 1].0);
            if high - low <= widest * noise {
                levels.push(Level::of(run, noise));
            } else {
                // Close values chain into a run that is wider than any error.
                let cut = run.partition_point(|sample| sample.0 < widest_step(run, low, high));
                open.extend([&run[..cut], &run[cut..]]);
            }
        }
        levels.reverse();
        Self(levels)
    }

    pub fn holding(&self, number: f64) -> Option<usize> {
        let margin = 1e-12 * (1.0 + number.abs());
        let at = self.0.partition_point(|level| level.high + margin < number);
        self.0.get(at).filter(|level| level.low - margin <= number).map(|_| at)
    }

    pub fn snapped(&self, number: f64) -> f64 {
        self.holding(number).map_or(number, |level| self.0[level].value)
    }
}

impl Level {
    /// A round number that is within the noise is far likelier meant than met by chance.
    fn of(run: &[(f64, f64)], noise: f64) -> Self {
        let (mean, step) = (mean(run), 10f64.powf((20.0 * noise).log10().ceil()) / 2.0);
        let round = (mean / step).round() * step;
        let miss = (round - mean).abs();
        let value = if miss <= noise { round } else { mean };
        Self {
            low: run[0].0,
            high: run[run.len() - 1].0,
            mean,
            value,
            rounding: (value - mean).abs(),
            give: if miss <= noise / 2.0 { 0.0 } else { weight(run).recip() },
        }
    }
}

/// The top of the widest step that reaches into the middle half of a run.
fn widest_step(run: &[(f64, f64)], low: f64, high: f64) -> f64 {
    let quarter = (high - low) / 4.0;
    let steps = run.windows(2).map(|pair| (pair[0].0, pair[1].0));
    let inner = steps.filter(|&(from, to)| to > low + quarter && from < high - quarter);
    inner.max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0))).map_or(high, |(_, to)| to)
}

pub fn mean(samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|(place, weight)| place * weight).sum::<f64>() / weight(samples)
}

fn weight(samples: &[(f64, f64)]) -> f64 {
    samples.iter().map(|(_, weight)| weight).sum()
}
