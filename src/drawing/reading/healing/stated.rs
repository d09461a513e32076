//! Makes the rounded coordinates of a plotted page exact, by what its dimensions state.

use std::collections::VecDeque;

use super::alignment::direction_of;
use super::clusters::Levels;
use crate::drawing::{DimensionKind, Sheet, Unit, View};
use crate::geometry::{Curve2, Point2, Tolerance, Vector2, heading};

/// No statement moves a coordinate by more than this many times the noise.
const FARTHEST: f64 = 3.0;
/// A coordinate is taken for a round one within this many times the noise.
const ROUNDED: f64 = 1.3;
/// The steps that designers work in, in millimetres, the coarsest first.
const METRIC_STEPS: [f64; 4] = [0.5, 0.25, 0.1, 0.05];
const INCH_STEPS: [f64; 4] = [25.4 / 16.0, 25.4 / 20.0, 25.4 / 100.0, 25.4 / 200.0];

/// The sizes that a sheet states, in millimetres.
pub struct StatedSizes {
    /// Each between two points of the sheet, in a direction.
    lengths: Vec<([Point2; 2], Vector2, f64)>,
    radii: Vec<f64>,
    /// The radii that callouts state, which are not tied to any one circle.
    called_out: Vec<f64>,
    steps: [f64; 4],
}

/// The second level is this much higher than the first.
type Distance = ([usize; 2], f64);

impl StatedSizes {
    /// `None` unless the sheet was plotted. One of its units is so many `millimetres`.
    pub fn of(sheet: &Sheet, millimetres: f64) -> Option<Self> {
        let steps = if sheet.unit == Some(Unit::Inch) { INCH_STEPS } else { METRIC_STEPS };
        let mut stated =
            Self { lengths: Vec::new(), radii: Vec::new(), called_out: Vec::new(), steps };
        for dimension in sheet.plotted.as_ref()?.exact.iter().map(|&at| &sheet.dimensions[at]) {
            let size = dimension.measured * millimetres;
            match dimension.kind {
                DimensionKind::Linear { points, angle, .. } => {
                    stated.lengths.push((points, heading(angle), size))
                }
                DimensionKind::Ordinate { origin, point, axis } => {
                    stated.lengths.push(([origin, point], Vector2::ith(axis, 1.0), size))
                }
                DimensionKind::Radius { .. } => stated.radii.push(size),
                DimensionKind::Diameter { .. } => stated.radii.push(size / 2.0),
                _ => {}
            }
        }
        Some(stated)
    }

    /// With the radii of some diameters that callouts state.
    #[must_use]
    pub fn with_diameters(mut self, diameters: impl Iterator<Item = f64>) -> Self {
        self.called_out.extend(diameters.map(|diameter| diameter / 2.0));
        self
    }

    /// Gives each radius a value that is stated, or else a round diameter.
    pub fn pin_radii(&self, radii: &mut Levels, noise: f64) {
        for level in &mut radii.0 {
            let halves = self.lengths.iter().map(|&(.., length)| length / 2.0);
            level.value = nearest(self.radii.iter().copied(), level.mean, ROUNDED * noise)
                .or_else(|| nearest(halves, level.mean, noise / 3.0))
                .or_else(|| nearest(self.called_out.iter().copied(), level.mean, ROUNDED * noise))
                .or_else(|| Some(self.round(2.0 * level.mean, noise)? / 2.0))
                .unwrap_or(level.mean);
        }
    }

    /// Works along one axis from the part's low end: across each stated distance, and where none
    /// leads on, by taking one more coordinate to be symmetric or round.
    pub fn pin_levels(
        &self,
        views: &[View],
        axis: usize,
        radii: &Levels,
        levels: &mut Levels,
        noise: f64,
    ) {
        let means: Vec<f64> = levels.0.iter().map(|level| level.mean).collect();
        let Some(last) = means.len().checked_sub(1) else { return };
        let kinds =
            [self.distances(views, axis, &means, noise), arc_distances(views, axis, radii, levels)];
        let mut values: Vec<Option<f64>> = vec![None; means.len()];
        let dimensioned = kinds.iter().flatten().map(|&([from, _], _)| from);
        for seed in [0, last].into_iter().chain(dimensioned).chain(0..last) {
            if values[seed].is_some() {
                continue;
            }
            let mean = means[seed];
            let ends = values[0].zip(values[last]).map(|(low, high)| low + high);
            let centred = ends.and_then(|ends| {
                let own = kinds[0]
                    .iter()
                    .filter(|([from, _], _)| *from == seed)
                    .map(|&(_, length)| length);
                nearest(
                    own.chain([0.0]).map(|length| (ends - length) / 2.0),
                    mean,
                    Tolerance(noise).mutual(),
                )
            });
            let mirrored = || {
                nearest(
                    values.iter().flatten().filter_map(|value| Some(ends? - value)),
                    mean,
                    noise,
                )
            };
            values[seed] =
                centred.or_else(mirrored).or_else(|| self.round(mean, noise)).or(Some(mean));
            spread(seed, &kinds, &means, &mut values, noise);
        }
        for (level, value) in levels.0.iter_mut().zip(values.into_iter().flatten()) {
            (level.value, level.rounding) = (value, (value - level.mean).abs());
            level.give = if value == level.mean { 1.0 } else { 0.0 };
        }
    }

    /// A step that is not well above the noise would be met by chance.
    fn round(&self, number: f64, noise: f64) -> Option<f64> {
        let steps = self.steps.into_iter().filter(|&step| step > 3.0 * noise);
        let mut rounded = steps.map(|step| (number / step).round() * step);
        rounded.find(|round| (round - number).abs() <= ROUNDED * noise)
    }

    fn distances(&self, views: &[View], axis: usize, means: &[f64], noise: f64) -> Vec<Distance> {
        let mut distances = Vec::new();
        for (view, along) in views.iter().filter_map(|view| Some((view, direction_of(axis, view)?)))
        {
            let around = view.bounds().grown(0.25 * view.bounds().size().max());
            let level = |point: Point2| {
                let point = Some(view.sheet_from_view.inverse_transform_point(&point))
                    .filter(|&at| around.contains(at))?;
                let mean =
                    nearest(means.iter().copied(), point.coords.dot(&along), FARTHEST * noise)?;
                means.iter().position(|&other| other == mean)
            };
            let way = (view.sheet_from_view * along).normalize();
            for &(points, _, length) in self
                .lengths
                .iter()
                .filter(|(_, its, _)| its.perp(&way).abs() < Tolerance::DRAWN_PARALLEL)
            {
                if let [Some(a), Some(b)] = points.map(level) {
                    distances.push(([a.min(b), a.max(b)], length));
                }
            }
        }
        distances
    }
}

/// From the centre of each arc to where it runs square to the axis.
fn arc_distances(views: &[View], axis: usize, radii: &Levels, levels: &Levels) -> Vec<Distance> {
    let mut distances = Vec::new();
    for (view, along) in views.iter().filter_map(|view| Some((view, direction_of(axis, view)?))) {
        for stroke in &view.strokes {
            let Curve2::Arc { center, radius, .. } = stroke.curve else { continue };
            let middle = center.coords.dot(&along);
            for [low, high] in [[middle - radius, middle], [middle, middle + radius]] {
                let pair = levels.holding(low).zip(levels.holding(high));
                distances.extend(pair.map(|pair| (pair.into(), radii.snapped(radius))));
            }
        }
    }
    distances
}

/// Carries a value across the distances, by the first kind wherever that leads.
fn spread(
    seed: usize,
    kinds: &[Vec<Distance>; 2],
    means: &[f64],
    values: &mut [Option<f64>],
    noise: f64,
) {
    let mut due: VecDeque<(usize, f64)> =
        values[seed].take().map(|value| (seed, value)).into_iter().collect();
    while let Some((level, value)) = due.pop_front() {
        if values[level].is_some() || (value - means[level]).abs() > FARTHEST * noise {
            continue;
        }
        values[level] = Some(value);
        let onward = |&([low, high], length): &Distance| {
            (level == low)
                .then_some((high, value + length))
                .or((level == high).then_some((low, value - length)))
        };
        kinds[0].iter().filter_map(onward).for_each(|next| due.push_front(next));
        due.extend(kinds[1].iter().filter_map(onward));
    }
}

fn nearest(all: impl Iterator<Item = f64>, number: f64, reach: f64) -> Option<f64> {
    let off = |other: &f64| (other - number).abs();
    all.filter(|other| off(other) <= reach).min_by(|a, b| off(a).total_cmp(&off(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diameter_that_a_callout_states_outranks_a_rounder_one() {
        let pinned = |diameters: &[f64]| {
            let none = StatedSizes {
                lengths: Vec::new(),
                radii: Vec::new(),
                called_out: Vec::new(),
                steps: METRIC_STEPS,
            };
            let mut radii = Levels::new(vec![(2.11, 1.0)], 0.05, 3.0);
            none.with_diameters(diameters.iter().copied()).pin_radii(&mut radii, 0.05);
            2.0 * radii.0[0].value
        };
        assert_eq!([pinned(&[]), pinned(&[9.0, 4.2])], [4.25, 4.2]);
    }
}
