//! What a search makes as small as it can: the length of line that is wrong, and a fee for each feature.

use super::feature::{Basis, Feature};
use super::search::Search;
use super::workpiece::Checkpoint;
use crate::support::Exhausted;

/// A feature of cost 1 must explain a line of this share of the part's size.
const PRICE: f64 = 2e-4;
/// A share of that price which is only rounding.
const NEGLIGIBLE: f64 = 1e-3;
/// The price in a wary search, which takes no feature on less than this basis.
const WARY: (f64, Basis) = (0.03, Basis::Possible);

impl Search<'_> {
    pub fn price(&self) -> f64 {
        self.evidence.size() * if self.is_wary { WARY.0 } else { PRICE }
    }

    /// The least likely basis that a feature may have.
    pub fn credence(&self) -> Basis {
        if self.is_wary { WARY.1 } else { Basis::Unlikely }
    }

    pub fn score(&self) -> f64 {
        self.workpiece.misfit() + self.workpiece.features.iter().map(|it| self.fee(it)).sum::<f64>()
    }

    /// The length of line that a feature must explain to be worth having.
    pub fn fee(&self, feature: &Feature) -> f64 {
        self.price() * feature.cost() + self.evidence.doubt(feature)
    }

    pub fn is_done(&self) -> bool {
        self.workpiece.misfit() < NEGLIGIBLE * PRICE * self.evidence.size() && self.doubt() == 0.0
    }

    fn doubt(&self) -> f64 {
        self.workpiece.features.iter().map(|it| self.evidence.doubt(it)).sum()
    }

    /// The length of line that is wrong or in doubt, as a share of all that is drawn.
    pub fn wrong_share(&self) -> f64 {
        (self.workpiece.misfit().max(0.0) + self.doubt()) / self.workpiece.drawn()
    }

    /// Makes a change, and keeps it if the score is then better.
    pub fn attempt(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Exhausted>,
    ) -> Result<bool, Exhausted> {
        let before = self.workpiece.checkpoint();
        let outcome = change(self);
        self.effort += self.workpiece.drop_grooves();
        let is_better = outcome.is_ok() && self.gain_since(&before) > NEGLIGIBLE * self.price();
        if !is_better {
            self.workpiece.roll_back(&before);
        }
        outcome.map(|()| is_better)
    }

    /// By how much the score has become better, less the handicaps of the features that are new.
    fn gain_since(&self, before: &Checkpoint) -> f64 {
        let [gone, come] = self.workpiece.exchanged_since(before);
        let [saved, spent] =
            [&gone, &come].map(|features| features.iter().map(|it| self.fee(it)).sum::<f64>());
        let new = come.iter().filter(|it| !gone.iter().any(|old| old.is(it)));
        let handicap: f64 = new.map(|it| self.evidence.handicap(it)).sum();
        before.misfit - self.workpiece.misfit() + saved - spent - handicap
    }
}
