//! The second stage of a search. Where cutting has ended with lines left over, it takes features
//! back or risks a bad one, cuts on from there, and keeps the outcome if it is better.

use std::sync::Arc;

use super::feature::Feature;
use super::plans::REFILL;
use super::search::{EFFORT, Search};
use super::trials::{Effect, Faults};
use crate::support::{Exhausted, Sort};

/// At most this many times, features are taken back and risks are taken.
const ROUNDS: usize = 3;
/// Of the cuts that do more harm than good, the most promising are tried in each round.
const MOST_RISKS: usize = 12;

impl Search<'_> {
    /// Mends what is left wrong, for as long as that does any good.
    pub fn improve(&mut self) -> Result<(), Exhausted> {
        for _ in 0..ROUNDS {
            let before = self.score();
            if self.is_done() || self.is_spent() {
                break;
            }
            self.propose_anew()?;
            self.reconsider()?;
            self.take_risks()?;
            if self.score() > before - self.price() {
                break;
            }
            self.finish()?;
        }
        Ok(())
    }

    /// Cuts some features, the likelier kinds first.
    fn refill(&mut self, features: &[Arc<Feature>]) -> Result<(), Exhausted> {
        self.allowance = self.effort + EFFORT / 16;
        REFILL.iter().try_for_each(|pass| self.descend(features, pass))
    }

    /// Takes back each feature that is in doubt or has a wrong line by it, and fills its place with others.
    fn reconsider(&mut self) -> Result<(), Exhausted> {
        let faults = Faults::of(&self.workpiece);
        let blame = |feature: &Arc<Feature>| {
            let near = faults
                .at(&feature.bounds.grown(4.0 * self.evidence.tolerance), &self.workpiece)
                .into_iter();
            let size = feature.bounds.common(&self.evidence.stock).size().norm();
            let wrong: f64 = near.map(|pair| self.workpiece.misfit_at(pair)).sum();
            ((wrong + self.evidence.doubt(feature)) / size, feature.clone())
        };
        let mut suspects: Vec<(f64, Arc<Feature>)> =
            self.workpiece.features.iter().map(blame).filter(|it| it.0 > 0.0).collect();
        suspects.sort_by_number_descending(|it| it.0);
        let allowance = self.effort + EFFORT / 8;
        for (_, feature) in suspects {
            if self.effort < allowance && !self.is_spent() && self.workpiece.has(&feature) {
                self.attempt(|search| {
                    let before = search.workpiece.checkpoint();
                    search.effort +=
                        search.workpiece.restore(&feature) + search.workpiece.drop_grooves();
                    search.refill(&search.rivals(&before, &feature))
                })?;
            }
        }
        Ok(())
    }

    /// Cuts a feature that puts some lines right and more wrong, in case others then mend those.
    fn take_risks(&mut self) -> Result<(), Exhausted> {
        if self.is_done() || self.is_spent() {
            return Ok(());
        }
        let all = self.pool.features.clone();
        let effects = self.effects(&all, self.price(), 3.0)?;
        let promise = |effect: &Effect| effect.gain * effect.gain / (effect.gain + effect.loss);
        let bearable = all.iter().zip(&effects).filter(|(it, effect)| {
            let spare = effect.gain - self.price() * (1.0 + it.cost());
            spare > 0.0
                && effect.loss <= 3.0 * spare
                && effect.judge(it).basis <= self.credence()
                && !self.workpiece.has(it)
        });
        let mut risks: Vec<(&Arc<Feature>, &Effect)> = bearable.collect();
        risks.sort_by_number_descending(|it| promise(it.1));
        risks.dedup_by(|a, b| {
            a.1.gain == b.1.gain && a.1.loss == b.1.loss && a.0.bounds.overlaps(&b.0.bounds)
        });
        let (allowance, mut failures) = (self.effort + EFFORT / 8, 0);
        for (feature, effect) in risks {
            if self.effort > allowance || failures == MOST_RISKS || self.is_done() {
                break;
            }
            let is_better = self.attempt(|search| {
                search.effort += search.workpiece.cut(effect.judge(feature));
                if search.is_parted_by(feature) {
                    search.workpiece.restore(feature);
                    return Ok(());
                }
                search.refill(&search.near(&all, &[feature.bounds]))
            })?;
            failures += usize::from(!is_better);
        }
        self.prune()
    }
}
