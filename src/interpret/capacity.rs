//! Room for a decision diagram. A manager's start-up time grows with its capacity, so the work is
//! tried in a small one first.

use oxidd::util::OutOfMemory;

use crate::support::{Budget, Exhausted};

const FIRST_CAPACITY: usize = 1 << 15;
const GROWTH: usize = 64;

/// Why a try stopped.
pub(crate) enum Stop {
    Full,
    Exhausted(Exhausted),
}

impl From<OutOfMemory> for Stop {
    fn from(_: OutOfMemory) -> Self {
        Self::Full
    }
}

/// Tries the work with ever more nodes, as far as the budget allows.
pub(crate) fn with_enough_nodes<T>(
    budget: &Budget,
    work: impl Fn(usize) -> Result<T, Stop>,
) -> Result<T, Exhausted> {
    let mut capacity = FIRST_CAPACITY;
    loop {
        capacity = capacity.min(budget.nodes());
        match work(capacity) {
            Ok(done) => return Ok(done),
            Err(Stop::Exhausted(why)) => return Err(why),
            Err(Stop::Full) if capacity == budget.nodes() => {
                return Err(Exhausted::Nodes(capacity));
            }
            Err(Stop::Full) => capacity = capacity.saturating_mul(GROWTH),
        }
    }
}

/// The entries of the cache of operations that suits a capacity.
pub(crate) fn cache_for(capacity: usize) -> usize {
    (capacity / 8).clamp(1 << 10, 1 << 20)
}
