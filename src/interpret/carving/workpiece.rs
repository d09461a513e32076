//! The stock with some features cut, as the probes see it.

use std::sync::Arc;

use rayon::prelude::*;

use super::feature::Feature;
use super::probes::{Grid, Pair, Probe, Probes};
use super::rays::{Hit, Hits, Ray, common, is_inside};
use super::surfaces::Surfaces;
use super::tool::{Tool, shadow};
use crate::geometry::{Bounds3, Frame};
use crate::solid::SurfaceId;

pub(super) const WHOLE_RAY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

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

impl<'a> Workpiece<'a> {
    pub fn new(probes: &'a Probes, stock: Tool, surfaces: Surfaces, depths: &[f64]) -> Self {
        let start = |probe: &Probe| {
            let whole = stock.hits(&probe.ray, WHOLE_RAY);
            let Some(cut) = probe.cut else { return whole };
            let behind = [cut, cut + depths[probe.view]];
            common(&whole, &behind.map(|distance| Hit { distance, surface: Surfaces::none() }))
        };
        let starts: Vec<Hits> = probes.rays.iter().map(start).collect();
        let misfit =
            |pair: &Pair| probes.misfit(pair, pair.probes.map(|it| &starts[it][..]), &surfaces);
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

    /// The material along any ray.
    pub fn finished_along(&self, ray: &Ray) -> Hits {
        self.carved(ray, self.stock.hits(ray, WHOLE_RAY), &self.features)
    }

    pub fn first_face(&self, ray: &Ray) -> Option<SurfaceId> {
        self.finished_along(ray).first().map(|hit| hit.surface)
    }

    fn carved<'f>(
        &self,
        ray: &Ray,
        start: Hits,
        features: impl IntoIterator<Item = &'f Arc<Feature>>,
    ) -> Hits {
        let is_in_the_way = |it: &&Arc<Feature>| {
            it.bounds.grown(self.tolerance()).span(ray.origin, ray.way).is_some()
        };
        features.into_iter().filter(is_in_the_way).fold(start, |hits, feature| {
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
        let in_line = |grid: &Grid| self.in_line_with(&feature.bounds, &grid.frame);
        let in_line: Vec<_> = self.probes.views.iter().map(in_line).collect();
        self.recast(&feature.bounds, |this, probe| {
            let (Probe { ray, view, .. }, start) = (&this.probes.rays[probe], &this.starts[probe]);
            match this.carved(ray, start.clone(), &only) == *start {
                true => this.hits[probe].clone(),
                false => this.carved(ray, start.clone(), &in_line[*view]),
            }
        })
    }

    /// The features that a line of sight through a box may meet.
    fn in_line_with(&self, bounds: &Bounds3, frame: &Frame) -> Vec<Arc<Feature>> {
        let own = shadow(&bounds.grown(4.0 * self.tolerance()), frame);
        self.features
            .iter()
            .filter(|it| shadow(&it.bounds, frame).overlaps(&own))
            .cloned()
            .collect()
    }

    /// The probes that a cut would take material from, in sight or not.
    pub fn probes_cut_by(&self, feature: &Feature) -> impl Iterator<Item = usize> {
        self.probes.through(&feature.bounds).filter(move |&probe| {
            let ray = &self.probes.rays[probe].ray;
            feature.cut(ray, &self.hits[probe], WHOLE_RAY, self.tolerance()).is_some()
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

    /// The features that have been taken back since a checkpoint, and those that have been cut.
    pub fn exchanged_since<'s>(&'s self, since: &'s Checkpoint) -> [Vec<&'s Arc<Feature>>; 2] {
        // Those that stay keep their order, and new ones come after them.
        let mut own = self.features.iter().peekable();
        let is_gone = |old: &&Arc<Feature>| own.next_if(|it| Arc::ptr_eq(it, old)).is_none();
        [since.features.iter().filter(is_gone).collect(), own.collect()]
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
}
