//! Limits on a long job, and its line back to whoever waits for it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Long enough to mesh and write any ordinary part.
const LEAST_GRACE: Duration = Duration::from_secs(2);

/// How much a job may spend. Clones share the cancel switch and the progress report.
#[derive(Clone, Debug)]
pub struct Budget {
    started: Instant,
    time: Option<Duration>,
    nodes: usize,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    stages: Mutex<Vec<(&'static str, Instant)>>,
}

/// Why a job stopped before it had an answer. This is never a "no".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Exhausted {
    /// [`Budget::cancel`] was called.
    #[error("cancelled")]
    Cancelled,
    /// The time ran out.
    #[error("not decided within {} s; --seconds raises the limit", .0.as_secs_f64())]
    Time(Duration),
    /// A decision diagram outgrew this many nodes.
    #[error("not decided within {0} diagram nodes; --nodes raises the limit")]
    Nodes(usize),
}

impl Default for Budget {
    /// No time limit, and [`Budget::DEFAULT_NODES`].
    fn default() -> Self {
        Self {
            started: Instant::now(),
            time: None,
            nodes: Self::DEFAULT_NODES,
            shared: Arc::default(),
        }
    }
}

impl Budget {
    /// The default limit on the nodes of a decision diagram.
    pub const DEFAULT_NODES: usize = 1 << 24;

    /// Limits the time, counted from now.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { started: Instant::now(), time: Some(time), ..self }
    }

    pub(crate) fn time(&self) -> Option<Duration> {
        self.time
    }

    /// For one attempt, which may take this long from now if so much is left.
    #[must_use]
    pub(crate) fn for_at_most(&self, time: Duration) -> Self {
        let left = self.time.map(|all| all.saturating_sub(self.started.elapsed()));
        self.clone().with_time(left.map_or(time, |left| left.min(time)))
    }

    /// For one attempt, which may take a share of the time if that is limited.
    #[must_use]
    pub(crate) fn share(&self, share: f64) -> Self {
        self.time.map_or_else(|| self.clone(), |all| self.for_at_most(all.mul_f64(share)))
    }

    /// Limits the nodes of a decision diagram.
    #[must_use]
    pub fn with_nodes(self, nodes: usize) -> Self {
        Self { nodes, ..self }
    }

    /// The same limits with a little more time, for writing out what a job has found, even one
    /// that ran out.
    #[must_use]
    pub(crate) fn with_grace(&self) -> Self {
        let grace = self.time.map_or(Duration::ZERO, |time| (time / 10).max(LEAST_GRACE));
        Self { started: self.started.checked_add(grace).unwrap_or(self.started), ..self.clone() }
    }

    /// Asks the job to stop soon. Call it on a clone, from any thread.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }

    /// What the job is doing now, in words for its user.
    pub fn stage(&self) -> Option<&'static str> {
        self.stages().last().map(|&(name, _)| name)
    }

    /// Every stage so far, with the moment it began.
    pub(crate) fn stages(&self) -> Vec<(&'static str, Instant)> {
        self.shared.stages.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn nodes(&self) -> usize {
        self.nodes
    }

    /// Reports that a stage begins, if there is budget left for it.
    pub(crate) fn begin(&self, stage: &'static str) -> Result<(), Exhausted> {
        let mut stages = self.shared.stages.lock().unwrap_or_else(PoisonError::into_inner);
        stages.push((stage, Instant::now()));
        self.check()
    }

    /// Cheap enough for the outer loop of any search.
    pub(crate) fn check(&self) -> Result<(), Exhausted> {
        if self.shared.cancelled.load(Ordering::Relaxed) {
            return Err(Exhausted::Cancelled);
        }
        match self.time {
            Some(time)
                if self.started.checked_add(time).is_some_and(|end| Instant::now() >= end) =>
            {
                Err(Exhausted::Time(time))
            }
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_cancels_the_job_and_sees_its_stage() {
        let budget = Budget::default();
        let watcher = budget.clone();
        assert_eq!(budget.begin("Counting"), Ok(()));
        assert_eq!(watcher.stage(), Some("Counting"));
        watcher.cancel();
        assert_eq!(budget.check(), Err(Exhausted::Cancelled));
    }

    #[test]
    fn grace_outlasts_the_time_but_not_a_cancel() {
        let spent = Budget::default().with_time(Duration::ZERO);
        assert_eq!(spent.with_grace().check(), Ok(()));
        spent.cancel();
        assert_eq!(spent.with_grace().check(), Err(Exhausted::Cancelled));
    }

    #[test]
    fn running_out_of_time_names_the_flag() {
        let why = Budget::default().with_time(Duration::ZERO).check().unwrap_err();
        assert!(why.to_string().contains("--seconds"));
    }
}
