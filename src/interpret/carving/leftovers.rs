//! The lines of the views that a workpiece does not account for.

use super::probes::Claim;
use super::workpiece::Workpiece;
use crate::drawing::{Stroke, joined};
use crate::geometry::Curve2;
use crate::interpret::{Reason, Unexplained};
use crate::support::Sort;

impl Workpiece<'_> {
    /// The share, by length, of the drawn lines that it explains.
    pub fn explained(&self) -> f64 {
        let drawn = self.probes.pairs.iter().enumerate().filter(|(_, pair)| pair.stroke.is_some());
        let (wrong, all) = drawn.fold((0.0, 0.0), |(wrong, all), (place, pair)| {
            (wrong + if self.misfit_at(place) > 0.0 { pair.weight } else { 0.0 }, all + pair.weight)
        });
        if all > 0.0 { 1.0 - wrong / all } else { 0.0 }
    }

    /// The length of all the drawn lines that its probes cross.
    pub fn drawn(&self) -> f64 {
        let drawn = self.probes.pairs.iter().filter(|pair| pair.stroke.is_some());
        drawn.map(|pair| pair.weight).sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// Whether it has an edge where a view has no line, or material where a section has no hatching.
    pub fn shows_more(&self) -> bool {
        let mut undrawn =
            self.probes.pairs.iter().enumerate().filter(|(_, pair)| pair.stroke.is_none());
        undrawn.any(|(place, _)| self.misfit_at(place) > 0.0)
    }

    /// The stretches of the drawn lines that it does not explain.
    pub fn leftovers(&self) -> Vec<Unexplained> {
        let mut found = Vec::new();
        for (view, grid) in self.probes.views.iter().enumerate() {
            let mut verdicts: Vec<Vec<(f64, bool)>> = vec![Vec::new(); grid.drawn.strokes().len()];
            for (place, pair) in self.probes.pairs.iter().enumerate() {
                let [a, b] = pair.probes.map(|probe| &self.probes.rays[probe]);
                let Some(stroke) = pair
                    .stroke
                    .filter(|_| a.view == view && !matches!(pair.claim, Claim::Hatched(_)))
                else {
                    continue;
                };
                let t = grid.drawn.strokes()[stroke].curve.nearest(nalgebra::center(&a.at, &b.at));
                verdicts[stroke].push((t, self.misfit_at(place) > 0.0));
            }
            let strokes = grid
                .drawn
                .strokes()
                .iter()
                .zip(verdicts)
                .flat_map(|(stroke, verdicts)| wrong_parts(stroke, verdicts));
            found.extend(joined(strokes.collect(), self.tolerance()).into_iter().map(|stroke| {
                let reason = if matches!(stroke.curve, Curve2::Free { .. }) {
                    Reason::NoSurface
                } else {
                    Reason::LeftOver
                };
                Unexplained { view, stroke, reason }
            }));
        }
        found
    }
}

/// Each verdict holds half way to its neighbours.
fn wrong_parts(stroke: &Stroke, mut verdicts: Vec<(f64, bool)>) -> Vec<Stroke> {
    verdicts.sort_by_number(|it| it.0);
    let runs: Vec<&[(f64, bool)]> = verdicts.chunk_by(|a, b| a.1 == b.1).collect();
    let between =
        runs.windows(2).map(|pair| f64::midpoint(pair[0][pair[0].len() - 1].0, pair[1][0].0));
    let ends: Vec<f64> = [0.0].into_iter().chain(between).chain([1.0]).collect();
    let wrong =
        runs.iter().zip(ends.windows(2)).filter(|(run, ends)| run[0].1 && ends[0] < ends[1]);
    wrong.map(|(_, ends)| Stroke::new(stroke.curve.part(ends[0], ends[1]), stroke.style)).collect()
}
