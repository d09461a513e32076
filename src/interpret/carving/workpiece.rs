//! The stock with some features cut, as the probes see it.

use std::sync::Arc;

use rayon::prelude::*;

use super::feature::Feature;
use super::probes::Probes;
use super::rays::{Hit, Hits, Ray, common, is_inside};
use super::surfaces::Surfaces;
use super::tool::{Tool, shadow};
use crate::geometry::{Bounds2, Bounds3};

pub(super) const WHOLE_RAY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A depth is borne out if views from the side have this share of the lines that it explains.
const WITNESS: f64 = 0.04;

pub(super) struct Workpiece<'a> {
    pub probes: &'a Probes,
    pub surfaces: Surfaces,
    pub stock: Tool,
    pub features: Vec<Arc<Feature>>,
    /// For each probe, all the material along it, and for each pair how far it is from its claim.
    starts: Vec<Hits>,
    hits: Vec<Hits>,
    misfits: Vec<f64>,
    misfit: f64,
    /// What each probe met before it was last changed, oldest first.
    journal: Vec<(usize, Hits)>,
}

/// A state to come back to.
pub(super) struct Checkpoint {
    features: Vec<Arc<Feature>>,
    journal: usize,
    pub misfit: f64,
}

/// The pairs that are wrong, by view, each with the box round its two probes.
pub(super) struct Faults(Vec<Vec<(usize, Bounds2)>>);

/// The lengths of line that a cut would put right, and wrong.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effect {
    pub gain: f64,
    pub loss: f64,
    /// The part of the gain that is in views which see the feature from the side.
    pub witnessed: f64,
    /// How many probes it took to tell.
    pub work: usize,
}

/// Room to try a cut in, which is kept from one try to the next.
pub(super) struct Trial {
    /// For each probe: 0 if untried, 1 if unchanged, and else 2 more than its place in `changed`.
    slots: Vec<u32>,
    tried: Vec<usize>,
    changed: Vec<Hits>,
}

impl<'a> Workpiece<'a> {
    pub fn new(probes: &'a Probes, stock: Tool, surfaces: Surfaces, depths: &[f64]) -> Self {
        let start = |probe: &super::probes::Probe| {
            let whole = stock.hits(&probe.ray, WHOLE_RAY);
            let Some(cut) = probe.cut else { return whole };
            let behind = [cut, cut + depths[probe.view]];
            common(&whole, &behind.map(|distance| Hit { distance, surface: Surfaces::none() }))
        };
        let starts: Vec<Hits> = probes.rays.iter().map(start).collect();
        let misfit = |pair: &super::probes::Pair| {
            probes.misfit(pair, pair.probes.map(|it| &starts[it][..]), &surfaces)
        };
        let misfits: Vec<f64> = probes.pairs.iter().map(misfit).collect();
        let (hits, misfit) = (starts.clone(), misfits.iter().sum());
        Self {
            probes,
            surfaces,
            stock,
            features: Vec::new(),
            starts,
            hits,
            misfits,
            misfit,
            journal: Vec::new(),
        }
    }

    /// The length of line that is wrong.
    pub fn misfit(&self) -> f64 {
        self.misfit
    }

    pub fn misfit_at(&self, pair: usize) -> f64 {
        self.misfits[pair]
    }

    pub fn hits_of(&self, probe: usize) -> &[Hit] {
        &self.hits[probe]
    }

    pub fn tolerance(&self) -> f64 {
        self.surfaces.tolerance
    }

    /// The material along any ray, with all edges still sharp.
    pub fn along(&self, ray: &Ray) -> Hits {
        let body = self.features.iter().filter(|it| !it.breaks_an_edge());
        self.carved(ray, self.stock.hits(ray, WHOLE_RAY), body)
    }

    fn carved<'f>(
        &self,
        ray: &Ray,
        start: Hits,
        features: impl IntoIterator<Item = &'f Arc<Feature>>,
    ) -> Hits {
        features.into_iter().fold(start, |hits, feature| {
            let within = hits.first().zip(hits.last()).map(|(a, b)| [a.distance, b.distance]);
            within
                .and_then(|within| feature.cut(ray, &hits, within, self.tolerance()))
                .unwrap_or(hits)
        })
    }

    /// Cuts a feature, and tells how many probes that took.
    pub fn cut(&mut self, feature: Arc<Feature>) -> usize {
        let only = [feature.clone()];
        self.features.push(feature.clone());
        self.recast(&feature.bounds, |this, probe| {
            this.carved(&this.probes.rays[probe].ray, this.hits[probe].clone(), &only)
        })
    }

    /// Takes a feature back, and tells how many probes that took.
    pub fn restore(&mut self, feature: &Arc<Feature>) -> usize {
        self.features.retain(|other| !other.is(feature));
        let only = [feature.clone()];
        self.recast(&feature.bounds, |this, probe| {
            let (ray, start) = (&this.probes.rays[probe].ray, &this.starts[probe]);
            match this.carved(ray, start.clone(), &only) == *start {
                true => this.hits[probe].clone(),
                false => this.carved(ray, start.clone(), &this.features),
            }
        })
    }

    /// Whether the edges that a feature breaks are there to be broken.
    pub fn can_take(&self, feature: &Feature) -> bool {
        feature.air.iter().all(|ray| !is_inside(&self.along(ray), 0.0))
    }

    /// Takes back the chamfers and fillets whose edges have gone.
    pub fn drop_grooves(&mut self) -> usize {
        let grooves: Vec<_> =
            self.features.iter().filter(|it| !self.can_take(it)).cloned().collect();
        grooves.iter().map(|groove| self.restore(groove)).sum()
    }

    pub fn has(&self, feature: &Arc<Feature>) -> bool {
        self.features.iter().any(|other| other.is(feature))
    }

    fn recast(&mut self, bounds: &Bounds3, cast: impl Fn(&Self, usize) -> Hits + Sync) -> usize {
        let probes: Vec<usize> = self.probes.through(&bounds.grown(self.tolerance())).collect();
        let changed = probes.par_iter().with_min_len(2048).filter_map(|&probe| {
            Some((probe, cast(self, probe))).filter(|(_, hits)| *hits != self.hits[probe])
        });
        let (changed, first): (Vec<(usize, Hits)>, usize) = (changed.collect(), self.journal.len());
        for (probe, hits) in changed {
            self.journal.push((probe, std::mem::replace(&mut self.hits[probe], hits)));
        }
        self.judge(self.journal[first..].iter().map(|entry| entry.0).collect());
        probes.len()
    }

    fn judge(&mut self, probes: Vec<usize>) {
        for &place in probes.iter().flat_map(|&probe| &self.probes.rays[probe].pairs) {
            let pair = &self.probes.pairs[place];
            let misfit =
                self.probes.misfit(pair, pair.probes.map(|it| &self.hits[it][..]), &self.surfaces);
            self.misfit += misfit - std::mem::replace(&mut self.misfits[place], misfit);
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            features: self.features.clone(),
            journal: self.journal.len(),
            misfit: self.misfit,
        }
    }

    pub fn roll_back(&mut self, to: &Checkpoint) {
        let mut touched = Vec::new();
        for (probe, hits) in self.journal.drain(to.journal..).rev() {
            self.hits[probe] = hits;
            touched.push(probe);
        }
        self.judge(touched);
        self.features.clone_from(&to.features);
        self.misfit = to.misfit;
    }

    /// Starts again from the stock, with these features.
    pub fn recut(&mut self, features: &[Arc<Feature>]) {
        self.features = features.to_vec();
        let everywhere = self.stock.bounds;
        self.recast(&everywhere, |this, probe| {
            this.carved(&this.probes.rays[probe].ray, this.starts[probe].clone(), features)
        });
        self.commit();
    }

    /// Gives up every checkpoint.
    pub fn commit(&mut self) {
        self.journal.clear();
    }

    /// A box round the material that has come or gone since a checkpoint, as far as probes tell.
    pub fn changed_since(&self, since: &Checkpoint) -> Bounds3 {
        let mut is_met = std::collections::HashSet::new();
        let oldest =
            self.journal[since.journal..].iter().filter(|(probe, _)| is_met.insert(*probe));
        let points = oldest.flat_map(|(probe, old)| {
            let new = &self.hits[*probe];
            let lacks = |hits: &Hits, hit: &Hit| {
                hits.iter().all(|it| (it.distance - hit.distance).abs() > 4.0 * self.tolerance())
            };
            let gone = old.iter().filter(move |hit| lacks(new, hit));
            let come = new.iter().filter(move |hit| lacks(old, hit));
            gone.chain(come).map(|hit| self.probes.rays[*probe].ray.at(hit.distance))
        });
        Bounds3::of(points)
    }

    pub fn faults(&self) -> Faults {
        let mut faults = vec![Vec::new(); self.probes.views.len()];
        for (place, _) in self.misfits.iter().enumerate().filter(|(_, misfit)| **misfit > 0.0) {
            let probes = self.probes.pairs[place].probes.map(|probe| &self.probes.rays[probe]);
            faults[probes[0].view].push((place, Bounds2::of(probes.map(|probe| probe.at))));
        }
        Faults(faults)
    }

    /// The faults that a cut within a box could mend.
    pub fn faults_at<'f>(
        &self,
        faults: &'f Faults,
        bounds: &Bounds3,
    ) -> impl Iterator<Item = usize> + Clone + use<'f, 'a> {
        let bounds = *bounds;
        faults.0.iter().zip(&self.probes.views).flat_map(move |(faults, grid)| {
            let shadow = shadow(&bounds, &grid.frame);
            faults.iter().filter(move |fault| fault.1.overlaps(&shadow)).map(|fault| fault.0)
        })
    }

    pub fn trial(&self) -> Trial {
        Trial { slots: vec![0; self.hits.len()], tried: Vec::new(), changed: Vec::new() }
    }

    /// What cutting a feature would do. The loss is only summed while it is below `bearable` of
    /// the gain, and neither if the gain cannot reach `least`.
    pub fn effect(
        &self,
        feature: &Feature,
        faults: &Faults,
        least: f64,
        bearable: f64,
        trial: &mut Trial,
    ) -> Effect {
        trial.clear();
        let mut effect = Effect::default();
        let near = self.faults_at(faults, &feature.bounds);
        let mut hope: f64 = near.clone().map(|pair| self.misfits[pair]).sum();
        for pair in near {
            if effect.gain + hope < least {
                break;
            }
            hope -= self.misfits[pair];
            let gain = self.misfits[pair] - self.misfit_if_cut(pair, feature, trial);
            effect.gain += gain;
            effect.witnessed += if self.sees_from_the_side(pair, feature) { gain } else { 0.0 };
        }
        if effect.gain >= least && !self.can_take(feature) {
            effect.gain = 0.0;
        } else if effect.gain >= least {
            let limit = bearable * (effect.gain - least);
            for probe in self.probes.through(&feature.bounds) {
                if effect.loss > limit {
                    break;
                }
                effect.loss += self.loss_at(probe, feature, trial);
            }
        }
        Effect { work: trial.tried.len(), ..effect }
    }

    fn sees_from_the_side(&self, pair: usize, feature: &Feature) -> bool {
        let way = self.probes.rays[self.probes.pairs[pair].probes[0]].ray.way;
        feature
            .seen
            .is_none_or(|seen| self.probes.views[seen.view].frame.towards.dot(&way).abs() < 0.5)
    }

    /// A pair with both probes changed is counted at its first.
    fn loss_at(&self, probe: usize, feature: &Feature, trial: &mut Trial) -> f64 {
        if self.try_probe(probe, feature, trial).is_none() {
            return 0.0;
        }
        let sound = self.probes.rays[probe].pairs.iter().filter(|&&pair| self.misfits[pair] == 0.0);
        let loss = |&pair: &usize| {
            let first = self.probes.pairs[pair].probes[0];
            let is_counted = first != probe && self.try_probe(first, feature, trial).is_some();
            if is_counted { 0.0 } else { self.misfit_if_cut(pair, feature, trial) }
        };
        sound.map(loss).sum()
    }

    fn misfit_if_cut(&self, place: usize, feature: &Feature, trial: &mut Trial) -> f64 {
        let pair = &self.probes.pairs[place];
        let slots = pair.probes.map(|probe| self.try_probe(probe, feature, trial));
        if slots == [None, None] {
            return self.misfits[place];
        }
        let hits = [0, 1].map(|end| {
            &slots[end].map_or(&self.hits[pair.probes[end]], |slot| &trial.changed[slot])[..]
        });
        self.probes.misfit(pair, hits, &self.surfaces)
    }

    /// Where the trial has a probe's material after the cut, if that changes anything it cares for.
    fn try_probe(&self, place: usize, feature: &Feature, trial: &mut Trial) -> Option<usize> {
        if trial.slots[place] == 0 {
            let (probe, hits) = (&self.probes.rays[place], &self.hits[place]);
            let last = if probe.looks_deep { hits.last() } else { hits.first() };
            let within = hits.first().zip(last).map(|(a, b)| [a.distance, b.distance]);
            let left =
                within.and_then(|within| feature.cut(&probe.ray, hits, within, self.tolerance()));
            // A tool that only takes what another of the feature has uncovered was passed over.
            let left = left.and_then(|left| match probe.looks_deep || feature.tools.len() == 1 {
                true => Some(left),
                false => feature.cut(&probe.ray, hits, WHOLE_RAY, self.tolerance()),
            });
            trial.slots[place] = left.as_ref().map_or(1, |_| trial.changed.len() as u32 + 2);
            trial.changed.extend(left);
            trial.tried.push(place);
        }
        (trial.slots[place] as usize).checked_sub(2)
    }
}

impl Effect {
    /// The feature, with the basis that this effect bears out.
    pub fn judge(&self, feature: &Arc<Feature>) -> Arc<Feature> {
        match self.witnessed >= WITNESS * self.gain
            || self.gain <= 0.0
            || feature.fallback == feature.basis
        {
            true => feature.clone(),
            false => Arc::new(Feature { basis: feature.fallback, ..Feature::clone(feature) }),
        }
    }
}

impl Trial {
    fn clear(&mut self) {
        self.tried.drain(..).for_each(|probe| self.slots[probe] = 0);
        self.changed.clear();
    }
}
