//! A stated depth counts from a face of the finished part, and not from one that was cut away
//! after the hole was made. Both explain the same lines, so the search cannot tell them apart.

use std::sync::Arc;

use super::feature::{Basis, Feature};
use super::search::Search;
use crate::support::Exhausted;

impl Search<'_> {
    /// Cuts each stated feature anew from the face that it now starts in, if no view denies that.
    pub fn measure_depths_anew(&mut self) -> Result<(), Exhausted> {
        let mut stated = self.workpiece.features.clone();
        stated.retain(|it| it.basis == Basis::Stated);
        if !stated.is_empty() {
            self.propose_anew()?;
        }
        stated.retain(|it| !self.pool.offers(it, self.evidence));
        for old in stated {
            self.budget.check()?;
            for new in self.successors(&old) {
                let before = self.workpiece.checkpoint();
                if self.exchange(std::slice::from_ref(&old), &[new], &before) {
                    break;
                }
                self.workpiece.roll_back(&before);
            }
        }
        self.workpiece.commit();
        Ok(())
    }

    /// The present proposals of the statement that a feature came from.
    fn successors(&self, old: &Feature) -> Vec<Arc<Feature>> {
        let is_its_own = |new: &&Arc<Feature>| {
            new.basis == old.basis && new.kind == old.kind && new.seen == old.seen
        };
        self.pool.fitted().iter().filter(is_its_own).cloned().collect()
    }
}
