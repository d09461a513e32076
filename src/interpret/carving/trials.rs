//! What a cut would do to a workpiece's misfit, found without making it.

use std::sync::Arc;

use super::feature::{Basis, Feature};
use super::rays::Hits;
use super::tool::shadow;
use super::workpiece::{WHOLE_RAY, Workpiece};
use crate::geometry::{Bounds2, Bounds3};
use crate::support::Sort;

/// A depth is borne out if views from the side have this share of the lines that it explains.
const WITNESS: f64 = 0.04;
/// Of many faults, this many tell first whether a cut is worth trying on all.
const SAMPLE: usize = 48;
/// A cut that changes fewer probes than this only grazes the workpiece.
const LEAST_CHANGE: usize = 4;
/// A cut that explains a line shorter than this share of its own size does so by chance.
const LEAST_GAIN: f64 = 0.04;

/// The pairs that are wrong, by view and from the bottom up, each with the box round its two
/// probes. With them is the height of the tallest box.
pub(super) struct Faults(Vec<(Vec<(usize, Bounds2)>, f64)>);

/// The lengths of line that a cut would put right, and wrong.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effect {
    pub gain: f64,
    pub loss: f64,
    /// The part of the gain that is in views which see the feature from the side.
    pub witnessed: f64,
    /// The part that is edges where the views have no line.
    pub erased: f64,
    /// How many probes it took to tell.
    pub work: usize,
}

/// Tries cuts on a workpiece. Its room is kept from one to the next.
#[derive(Default)]
pub(super) struct Trial {
    /// For each probe: 0 if untried, 1 if unchanged, and else 2 more than its place in `changed`.
    slots: Vec<u32>,
    tried: Vec<usize>,
    changed: Vec<Hits>,
}

impl Faults {
    pub fn of(workpiece: &Workpiece) -> Self {
        let probes = workpiece.probes;
        let mut faults = vec![Vec::new(); probes.views.len()];
        for place in (0..probes.pairs.len()).filter(|&place| workpiece.misfit_at(place) > 0.0) {
            let [a, b] = probes.pairs[place].probes.map(|probe| &probes.rays[probe]);
            faults[a.view].push((place, Bounds2::of([a.at, b.at])));
        }
        let sorted = |mut all: Vec<(usize, Bounds2)>| {
            all.sort_by_number(|it| it.1.min.y);
            let tallest = all.iter().map(|it| it.1.size().y).fold(0.0, f64::max);
            (all, tallest)
        };
        Self(faults.into_iter().map(sorted).collect())
    }

    /// Those that a cut within a box could mend.
    pub fn at(&self, bounds: &Bounds3, workpiece: &Workpiece) -> Vec<usize> {
        let mut near = Vec::new();
        for ((faults, tallest), grid) in self.0.iter().zip(&workpiece.probes.views) {
            let Bounds2 { min, max } = shadow(bounds, &grid.frame);
            let from = faults.partition_point(|it| it.1.min.y < min.y - tallest);
            let faults = &faults[from..faults.partition_point(|it| it.1.min.y <= max.y).max(from)];
            let overlaps =
                |it: &Bounds2| it.min.x <= max.x && min.x <= it.max.x && min.y <= it.max.y;
            near.extend(faults.iter().filter(|fault| overlaps(&fault.1)).map(|fault| fault.0));
        }
        near
    }
}

impl Effect {
    /// The feature, with the basis that this effect bears out.
    pub fn judge(&self, feature: &Arc<Feature>) -> Arc<Feature> {
        let basis = self.basis_of(feature);
        if basis == feature.basis {
            feature.clone()
        } else {
            Arc::new(Feature { basis, ..Feature::clone(feature) })
        }
    }

    fn basis_of(&self, feature: &Feature) -> Basis {
        if self.witnessed >= WITNESS * self.gain || self.gain <= 0.0 {
            feature.basis
        } else {
            feature.fallback
        }
    }
}

impl Trial {
    /// What cutting a feature would do. One that cannot gain `least`, or that loses more than
    /// `bearable` of what it gains beyond that, is not followed up and loses without end.
    pub fn effect(
        &mut self,
        workpiece: &Workpiece,
        feature: &Feature,
        faults: &Faults,
        least: f64,
        bearable: f64,
    ) -> Effect {
        self.slots.resize(workpiece.probes.rays.len(), 0);
        self.tried.drain(..).for_each(|probe| self.slots[probe] = 0);
        self.changed.clear();
        let near = faults.at(&feature.bounds, workpiece);
        let effect = self.follow(workpiece, feature, &near, least, bearable);
        let hopeless = Effect { loss: f64::INFINITY, ..Effect::default() };
        Effect { work: self.tried.len() + near.len() / 8, ..effect.unwrap_or(hopeless) }
    }

    fn follow(
        &mut self,
        workpiece: &Workpiece,
        feature: &Feature,
        near: &[usize],
        least: f64,
        bearable: f64,
    ) -> Option<Effect> {
        let all: f64 = near.iter().map(|&pair| workpiece.misfit_at(pair)).sum();
        if all < least {
            return None;
        }
        let effect = if near.len() <= 3 * SAMPLE {
            let effect = self.gain(workpiece, feature, near.iter());
            Effect {
                loss: self.loss(workpiece, feature, bearable * (effect.gain - least))?,
                ..effect
            }
        } else {
            // Most large cuts do harm at once, which is quicker to see than all the good they do.
            let stride = near.len() / SAMPLE;
            let sampled =
                self.gain(workpiece, feature, near.iter().step_by(stride)).gain * stride as f64;
            let hope = (3.0 * sampled + all / SAMPLE as f64).min(all);
            if sampled <= 0.0 && least > 0.0 && !feature.breaks_an_edge() {
                return None;
            }
            let loss = self.loss(workpiece, feature, bearable * (hope - least))?;
            Effect { loss, ..self.gain(workpiece, feature, near.iter()) }
        };
        let is_felt = match feature.basis {
            Basis::Implied => workpiece.probes_cut_by(feature).nth(LEAST_CHANGE - 1).is_some(),
            _ if feature.basis <= Basis::Through || feature.breaks_an_edge() => true,
            _ => {
                effect.gain
                    >= LEAST_GAIN * feature.bounds.common(&workpiece.stock.bounds).size().norm()
            }
        };
        let is_sound = || {
            // To clear away what other cuts have left says nothing of a depth that is guessed.
            let basis = effect.basis_of(feature);
            let lines = effect.witnessed + if basis < Basis::Level { effect.erased } else { 0.0 };
            let borne_out = if lines >= 2.0 * WITNESS * effect.gain { lines } else { 0.0 };
            workpiece.can_take(feature) && workpiece.is_plausible(feature, basis, borne_out)
        };
        (is_felt && effect.loss <= bearable * (effect.gain - least) && is_sound()).then_some(effect)
    }

    fn gain<'a>(
        &mut self,
        workpiece: &Workpiece,
        feature: &Feature,
        faults: impl Iterator<Item = &'a usize>,
    ) -> Effect {
        let probes = workpiece.probes;
        let along = feature.seen.map(|seen| probes.views[seen.view].frame.towards);
        faults.fold(Effect::default(), |mut effect, &pair| {
            let gain = workpiece.misfit_at(pair) - self.misfit(workpiece, feature, pair);
            let way = probes.rays[probes.pairs[pair].probes[0]].ray.way;
            let is_from_the_side = along.is_none_or(|along| along.dot(&way).abs() < 0.5);
            effect.gain += gain;
            effect.witnessed += if is_from_the_side { gain } else { 0.0 };
            effect.erased += if probes.pairs[pair].stroke.is_none() { gain } else { 0.0 };
            effect
        })
    }

    /// `None` past the limit.
    fn loss(&mut self, workpiece: &Workpiece, feature: &Feature, limit: f64) -> Option<f64> {
        let (probes, mut loss) = (workpiece.probes, 0.0);
        for probe in probes.through(&feature.bounds) {
            if loss > limit {
                return None;
            } else if self.changes(workpiece, feature, probe).is_none() {
                continue;
            }
            for &pair in
                probes.rays[probe].pairs.iter().filter(|&&pair| workpiece.misfit_at(pair) == 0.0)
            {
                // A pair with both probes changed is counted at its first.
                let first = probes.pairs[pair].probes[0];
                if first == probe || self.changes(workpiece, feature, first).is_none() {
                    loss += self.misfit(workpiece, feature, pair);
                }
            }
        }
        (loss <= limit).then_some(loss)
    }

    fn misfit(&mut self, workpiece: &Workpiece, feature: &Feature, place: usize) -> f64 {
        let pair = &workpiece.probes.pairs[place];
        let slots = pair.probes.map(|probe| self.changes(workpiece, feature, probe));
        if slots == [None, None] {
            return workpiece.misfit_at(place);
        }
        let hits = [0, 1].map(|end| {
            slots[end].map_or(workpiece.hits_of(pair.probes[end]), |slot| &self.changed[slot][..])
        });
        workpiece.probes.misfit(pair, hits, &workpiece.surfaces)
    }

    /// Where `changed` has a probe's material after the cut, if that alters anything it cares for.
    fn changes(&mut self, workpiece: &Workpiece, feature: &Feature, place: usize) -> Option<usize> {
        if self.slots[place] == 0 {
            let (probe, hits) = (&workpiece.probes.rays[place], workpiece.hits_of(place));
            let last = if probe.looks_deep { hits.last() } else { hits.first() };
            let cut = |within| feature.cut(&probe.ray, hits, within, workpiece.tolerance());
            let left = hits.first().zip(last).and_then(|(a, b)| cut([a.distance, b.distance]));
            // A tool that only takes what another of the feature has uncovered was passed over.
            let is_whole = probe.looks_deep || feature.tools.len() == 1;
            let left = left.and_then(|left| if is_whole { Some(left) } else { cut(WHOLE_RAY) });
            let left = left.filter(|left| probe.looks_deep || left.first() != hits.first());
            self.slots[place] = left.as_ref().map_or(1, |_| self.changed.len() as u32 + 2);
            self.changed.extend(left);
            self.tried.push(place);
        }
        (self.slots[place] as usize).checked_sub(2)
    }
}
