//! Lays off the sheet's dimensions, and the part's overall sizes, before any feature is measured.

use super::{LEEWAY, Ruler};
use crate::history::design::size::Size;
use crate::history::design::stated::Length;

const OVERALL: [&str; 3] = ["length", "width", "height"];

impl Ruler<'_> {
    /// Gives an axis its far end and the sheet's dimensions.
    pub(super) fn lay_off(&mut self, axis: usize, corners: &[f64], centres: &[f64]) {
        let ends = [self.bounds.min[axis], self.bounds.max[axis]];
        let reach = self.stated.tolerance.max(self.slack);
        let place = |end: f64| {
            let is_inner = |it: &&f64| ends.iter().all(|end| (*it - end).abs() > self.slack);
            let places = ends.iter().chain(corners.iter().chain(centres).filter(is_inner)).copied();
            places
                .min_by(|a, b| (a - end).abs().total_cmp(&(b - end).abs()))
                .filter(|it| (it - end).abs() <= reach)
        };
        let attached = |it: &Length| {
            Some(Length { ends: [place(it.ends[0])?, place(it.ends[1])?], ..it.clone() })
        };
        let own = self.stated.lengths.iter().filter(|length| length.axis == axis);
        let mut lengths: Vec<Length> =
            own.filter_map(attached).filter(|it| it.ends[0] < it.ends[1]).collect();
        lengths.sort_by_key(|length| length.ends != ends);
        self.chain(axis, &mut lengths);
        self.scales[axis].end_zone = end_zone(corners, ends);
        if self.known(axis, ends[1]).is_none() {
            let extent = ends[1] - ends[0];
            let is_crowded =
                corners.iter().any(|it| (self.slack..LEEWAY * extent).contains(&(ends[1] - it)));
            let size = if is_crowded && self.scales[axis].end_zone.is_none() {
                self.plain(extent)
            } else {
                self.overall.push(self.parameters.len());
                self.parameter(OVERALL[axis], extent)
            };
            self.fix(axis, self.plain(ends[0]) + size);
        }
        self.chain(axis, &mut lengths);
        while let Some(Length { ends: [low, high], .. }) = lengths.first().cloned() {
            let start = match (low + high - ends[0] - ends[1]).abs() <= self.slack {
                true => {
                    let (length, middle) = (lengths.remove(0), self.middle(axis));
                    let half = self.stated_parameter(&length) * 0.5;
                    self.fix(axis, middle.clone() + half.clone());
                    middle - half
                }
                false => self.anchored(axis, low),
            };
            self.fix(axis, start);
            self.chain(axis, &mut lengths);
        }
    }

    /// Lays off each dimension that starts at a known place. One between two such is spare.
    fn chain(&mut self, axis: usize, lengths: &mut Vec<Length>) {
        let is_tied =
            |ruler: &Self, it: &Length| it.ends.iter().any(|&end| ruler.known(axis, end).is_some());
        while let Some(place) = lengths.iter().position(|it| is_tied(self, it)) {
            let length = lengths.remove(place);
            let far = match length.ends.map(|end| self.known(axis, end)) {
                [Some(low), None] => low + self.stated_parameter(&length),
                [None, Some(high)] => high - self.stated_parameter(&length),
                _ => continue,
            };
            self.fix(axis, far);
        }
    }

    fn stated_parameter(&mut self, Length { axis, ends, text }: &Length) -> Size {
        let is_overall = *ends == [self.bounds.min[*axis], self.bounds.max[*axis]];
        self.unnamed.extend((!is_overall).then_some(self.parameters.len()));
        let size = self.parameter(if is_overall { OVERALL[*axis] } else { "" }, ends[1] - ends[0]);
        if let Some(parameter) = self.parameters.last_mut() {
            parameter.stated = Some(text.clone());
        }
        size
    }
}

/// How far in from the ends the widest gap between corners is, with both halves laid over each
/// other. A change of the overall size is taken up there, if that gap has room for it.
fn end_zone(corners: &[f64], [low, high]: [f64; 2]) -> Option<f64> {
    let half = (high - low) / 2.0;
    let mut folded: Vec<f64> =
        corners.iter().map(|at| (at - low).min(high - at).max(0.0)).collect();
    folded.extend([0.0, half]);
    folded.sort_by(f64::total_cmp);
    let widest = folded.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    (widest[1] - widest[0] > LEEWAY * half).then(|| widest[0].midpoint(widest[1]))
}
