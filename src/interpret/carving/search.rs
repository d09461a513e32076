//! Chooses the features that explain most of a drawing with the least said.
//!
//! The search cuts the feature that puts most right, again and again, as a machinist would. Its
//! effort is counted in probes, not seconds, so the same drawing always gives the same part.

use std::sync::Arc;

use rayon::prelude::*;

use super::feature::{Basis, Feature, Kind};
use super::plans::{FINISH, GLANCING, OUTLINES, PLANS, Pass, from_view};
use super::proposals::{Evidence, Pool};
use super::tool::shadow;
use super::trials::{Effect, Faults, Trial};
use super::workpiece::{Checkpoint, Workpiece};
use crate::geometry::Bounds3;
use crate::support::{Budget, Exhausted, Sort};

/// A cut may set this share of the material loose, as a scrap that a later cut will take.
const LOOSE: f64 = 0.03;
/// After this many probes, the search keeps what it has.
pub(super) const EFFORT: usize = 14_000_000;
/// To fit one proposal to the faces takes about as long as this many.
const PROPOSAL: usize = 100;
/// A plan that has taken half as much again goes on with only this many proposals.
const LAST_TRIES: usize = 200;
/// A glance takes this many.
const GLANCE: usize = 2_000_000;

pub(super) struct Search<'a> {
    pub evidence: &'a Evidence<'a>,
    pub workpiece: Workpiece<'a>,
    pub pool: Pool,
    pub budget: Budget,
    pub effort: usize,
    /// Past this effort, the pass in hand does not go through the proposals again.
    pub allowance: usize,
    /// The share of the material that even the views' outlines and plain holes leave loose.
    pub loose: f64,
    /// The features, other than broken edges, that proposals were last fitted to.
    pub proposed_for: Option<Vec<Arc<Feature>>>,
    /// Lines may be slips, so a feature must explain much, and none is guessed.
    pub is_wary: bool,
}

impl Search<'_> {
    /// The intersection of the views' outlines, which holds the part.
    pub fn rough_out(&mut self) -> Result<(), Exhausted> {
        self.pool.add_drawn(self.evidence, &mut self.workpiece.surfaces, &self.budget)?;
        let is_whole = |feature: &Feature| {
            feature.seen.is_some_and(|it| {
                let view = &self.evidence.drawing.views[it.view];
                let own = shadow(&feature.bounds.common(&self.evidence.stock), &view.frame);
                let mut corners = own.corners().map(|corner| corner.lerp(&own.center(), 0.1));
                let is_uncut = view
                    .section
                    .as_ref()
                    .is_none_or(|cut| corners.all(|at| cut.height_at(at).is_none()));
                is_uncut && view.region.is_none()
            })
        };
        let outlines =
            self.pool.features.iter().filter(|it| {
                it.kind == Kind::Outline && it.basis == Basis::Through && is_whole(it)
            });
        for outline in outlines.cloned().collect::<Vec<_>>() {
            self.workpiece.cut(outline);
        }
        self.loose = self.workpiece.loose_share();
        self.descend(&self.pool.features.clone(), &OUTLINES)
    }

    /// Cuts the features that are plain to see, and no more: enough to tell a misread drawing.
    pub fn glance(&mut self) -> Result<(), Exhausted> {
        self.allowance = GLANCE;
        self.descend(&self.pool.features.clone(), &GLANCING)
    }

    /// Cuts features from the rough part under each plan, until one leaves nothing wrong, and
    /// keeps the best outcome. `progress` is called with each better one.
    pub fn follow_plans(&mut self, progress: &dyn Fn(&Self)) -> Result<(), Exhausted> {
        let rough = self.workpiece.features.clone();
        let mut best = (self.score(), rough.clone());
        for plan in self.plans() {
            self.workpiece.recut(&rough);
            let outcome = self.cut_under(&plan).and_then(|()| self.finish());
            if self.score() < best.0 {
                best = (self.score(), self.workpiece.features.clone());
                progress(self);
            } else {
                self.workpiece.recut(&best.1);
            }
            outcome?;
            if self.is_done() || self.effort > EFFORT / 2 {
                break;
            }
        }
        Ok(())
    }

    fn plans(&self) -> Vec<Vec<Pass>> {
        let (first, views) = (PLANS[0].to_vec(), 0..self.evidence.layouts.len());
        match self.is_wary {
            true => [first].into_iter().chain(views.map(from_view)).collect(),
            false => PLANS.map(<[Pass]>::to_vec).into(),
        }
    }

    pub fn finish(&mut self) -> Result<(), Exhausted> {
        self.cut_under(&FINISH)?;
        self.prune()?;
        self.workpiece.commit();
        self.propose_anew()
    }

    fn cut_under(&mut self, passes: &[Pass]) -> Result<(), Exhausted> {
        let credence = self.credence();
        for (place, pass) in
            passes.iter().map(|pass| pass.no_less_likely_than(credence)).enumerate()
        {
            let pass = &pass;
            if self.is_overspent() {
                self.descend(&self.largest_proposals(), pass)?;
                continue;
            }
            self.propose_anew()?;
            self.allowance = self.effort + EFFORT / 8;
            let is_settled = |it: &Feature| {
                passes[..place].last().is_some_and(|earlier| pass.adds_nothing(earlier, it))
            };
            self.descend_from(&self.pool.features.clone(), pass, is_settled)?;
            // New faces have new edges to break, and new places to drill.
            while self.effort < self.allowance && self.propose_for_new_faces()? {
                let fitted = self.pool.fitted().to_vec();
                self.descend(&fitted, pass)?;
            }
        }
        Ok(())
    }

    /// The widest in their views.
    fn largest_proposals(&self) -> Vec<Arc<Feature>> {
        let area = |feature: &Feature| self.evidence.extent(feature).product();
        let body = self.pool.features.iter().filter(|it| !it.breaks_an_edge());
        let mut all: Vec<_> = body.map(|it| (area(it), it.clone())).collect();
        all.sort_by_number_descending(|it| it.0);
        all.into_iter().take(LAST_TRIES).map(|(_, feature)| feature).collect()
    }

    pub fn propose_anew(&mut self) -> Result<(), Exhausted> {
        self.propose_for_new_faces().map(drop)
    }

    /// Adds the proposals that the present faces give rise to, and says whether those are new.
    fn propose_for_new_faces(&mut self) -> Result<bool, Exhausted> {
        let body: Vec<_> =
            self.workpiece.features.iter().filter(|it| !it.breaks_an_edge()).cloned().collect();
        let is_same = |old: &Vec<Arc<Feature>>| {
            old.len() == body.len() && old.iter().zip(&body).all(|(a, b)| a.is(b))
        };
        if self.proposed_for.as_ref().is_some_and(is_same) {
            return Ok(false);
        }
        self.proposed_for = Some(body);
        self.pool.fit_anew(self.evidence, &mut self.workpiece, &self.budget)?;
        self.effort += PROPOSAL * self.pool.fitted().len();
        Ok(true)
    }

    pub fn was_quick(&self) -> bool {
        self.effort < EFFORT / 2
    }

    pub fn is_overspent(&self) -> bool {
        self.effort > 3 * EFFORT / 2
    }

    pub fn is_spent(&self) -> bool {
        self.effort > EFFORT
    }

    /// The effect of each of some features. One that cannot gain `least` beyond its cost, or loses
    /// more than `bearable` of what it gains, is not followed up.
    pub fn effects(
        &mut self,
        features: &[Arc<Feature>],
        least: f64,
        bearable: f64,
    ) -> Result<Vec<Effect>, Exhausted> {
        let (workpiece, faults, price) =
            (&self.workpiece, Faults::of(&self.workpiece), self.price());
        let effects =
            features.par_iter().with_min_len(8).map_init(Trial::default, |trial, feature| {
                self.budget.check()?;
                Ok(trial.effect(
                    workpiece,
                    feature,
                    &faults,
                    least + price * feature.cost(),
                    bearable,
                ))
            });
        let effects: Vec<Effect> = effects.collect::<Result<_, Exhausted>>()?;
        self.effort += effects.iter().map(|effect| effect.work + 1).sum::<usize>();
        Ok(effects)
    }

    /// Cuts the best of some features for as long as any does good.
    pub fn descend(&mut self, features: &[Arc<Feature>], pass: &Pass) -> Result<(), Exhausted> {
        self.descend_from(features, pass, |_| false)
    }

    /// Those that are settled are tried only once something near them has been cut.
    fn descend_from(
        &mut self,
        features: &[Arc<Feature>],
        pass: &Pass,
        is_settled: impl Fn(&Feature) -> bool,
    ) -> Result<(), Exhausted> {
        let (price, caution, pass) =
            (self.price(), pass.caution, pass.no_less_likely_than(self.credence()));
        let worth = |search: &Self, feature: &Arc<Feature>, effect: &Effect| {
            let judged = effect.judge(feature);
            if !pass.allows(&judged) {
                return 0.0;
            }
            pass.urgency(feature, effect.gain - caution * effect.loss - search.fee(&judged))
        };
        let mut trial = Trial::default();
        let features: &[_] = &Vec::from_iter(features.iter().filter(|it| pass.allows(it)).cloned());
        let mut open: Vec<_> = features.iter().filter(|it| !is_settled(it)).cloned().collect();
        loop {
            let effects = self.effects(&open, 0.0, 1.0 / caution)?;
            let mut queue: Vec<(f64, &Arc<Feature>)> = open
                .iter()
                .zip(&effects)
                .map(|(it, effect)| (worth(self, it, effect), it))
                .collect();
            queue.retain(|&(worth, feature)| worth > 0.0 && !self.workpiece.has(feature));
            queue.reverse();
            queue.sort_by_number(|it| it.0);
            let (mut faults, mut cut) = (Faults::of(&self.workpiece), Vec::new());
            let mut has_drilled = false;
            // A cut seldom makes another better, so the best is only tried anew against the second.
            while let Some((_, feature)) = queue.pop() {
                self.budget.check()?;
                let effect = trial.effect(
                    &self.workpiece,
                    feature,
                    &faults,
                    price * feature.cost(),
                    1.0 / caution,
                );
                let now = worth(self, feature, &effect);
                self.effort += effect.work;
                if now <= 0.0 {
                    continue;
                } else if queue.last().is_some_and(|next| next.0 > now) {
                    queue.insert(queue.partition_point(|it| it.0 <= now), (now, feature));
                    continue;
                }
                let is_plain = feature.is_a_plain_hole();
                if std::mem::replace(&mut has_drilled, is_plain) && !is_plain {
                    self.excuse_what_is_loose();
                }
                let before = self.workpiece.checkpoint();
                self.effort += self.workpiece.cut(effect.judge(feature));
                // Cuts that graze can differ from their trial by a sliver, and must not go round in circles.
                if self.workpiece.misfit() + price * feature.cost() >= before.misfit
                    || (!is_plain && self.is_parted_by(feature))
                {
                    self.workpiece.roll_back(&before);
                    continue;
                }
                faults = Faults::of(&self.workpiece);
                cut.push(feature.bounds);
            }
            if has_drilled {
                self.excuse_what_is_loose();
            }
            if cut.is_empty() || self.effort > self.allowance {
                return Ok(());
            }
            open = self.near(features, &cut);
        }
    }

    /// Plain holes set nothing loose, but probes lose track of the thin wall of a tube.
    fn excuse_what_is_loose(&mut self) {
        self.loose = self.loose.max(self.workpiece.loose_share());
    }

    /// Whether a feature that has just been cut has set some of the part loose.
    pub fn is_parted_by(&self, feature: &Feature) -> bool {
        !feature.breaks_an_edge() && self.workpiece.loose_share() > self.loose + LOOSE
    }

    /// Those of some features that a view shows in line with any of some boxes.
    pub fn near(&self, features: &[Arc<Feature>], boxes: &[Bounds3]) -> Vec<Arc<Feature>> {
        let is_in_line = |a: &Bounds3, b: &Bounds3| {
            let common = a.grown(4.0 * self.evidence.tolerance).common(b).size();
            common.iter().filter(|&&length| length >= 0.0).count() >= 2
        };
        features
            .iter()
            .filter(|it| boxes.iter().any(|bounds| is_in_line(&it.bounds, bounds)))
            .cloned()
            .collect()
    }

    /// Takes back the features that others have made needless, the least likely first.
    pub fn prune(&mut self) -> Result<(), Exhausted> {
        let mut features = self.workpiece.features.clone();
        features.sort_by(|a, b| {
            (b.kind == Kind::Outline)
                .cmp(&(a.kind == Kind::Outline))
                .then(b.cost().total_cmp(&a.cost()))
        });
        for feature in features {
            self.attempt(|search| {
                search.effort += search.workpiece.restore(&feature);
                search.budget.check()
            })?;
            if feature.basis == Basis::Implied {
                self.drop_if_idle(&feature);
            }
        }
        Ok(())
    }

    /// A feature that is welcome for its own sake must still cut something.
    fn drop_if_idle(&mut self, feature: &Arc<Feature>) {
        let before = self.workpiece.checkpoint();
        self.workpiece.restore(feature);
        if !self.workpiece.changed_since(&before).is_empty() {
            self.workpiece.roll_back(&before);
        }
    }

    /// The proposals that reach into what has changed, but for one.
    pub fn rivals(&self, since: &Checkpoint, barred: &Arc<Feature>) -> Vec<Arc<Feature>> {
        let changed = self.workpiece.changed_since(since);
        let rivals = self.pool.features.iter().filter(|it| {
            !it.is(barred) && it.bounds.overlaps(&changed.grown(self.evidence.tolerance))
        });
        rivals.cloned().collect()
    }
}
