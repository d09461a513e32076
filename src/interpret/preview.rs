//! Rough solids, shown while a sheet is still being solved.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::Nearest;
use super::carving::{Carving, carve};
use super::premise::for_carving;
use crate::drawing::{Reading, Settings};
use crate::support::{Budget, Exhausted};

/// A watcher is shown a rough solid if there is no answer after this long.
const PATIENCE: Duration = Duration::from_millis(200);

/// Is told of ever better solids while a sheet is being solved.
pub(crate) type Watcher<'a> = &'a (dyn Fn(&Reading, Nearest) + Sync);

/// Does some work, and if that is slow shows a watcher what carving a reading gives meanwhile.
pub(super) fn with_preview<T>(
    reading: &Reading,
    settings: &Settings,
    watcher: Option<Watcher>,
    work: impl FnOnce() -> T,
) -> T {
    let Some(watcher) = watcher else { return work() };
    let (budget, (done, is_done)) = (Budget::default(), channel::<()>());
    std::thread::scope(|scope| {
        let (reading, own) = (for_carving(reading, settings), budget.clone());
        scope.spawn(move || {
            if is_done.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout)
                && let Ok(Some(carving)) = carved(&reading, settings, &own, Some(watcher))
            {
                show(&carving, &reading, &own, watcher);
            }
        });
        let outcome = work();
        drop(done);
        budget.cancel();
        outcome
    })
}

pub(super) fn carved(
    reading: &Reading,
    settings: &Settings,
    budget: &Budget,
    watcher: Option<Watcher>,
) -> Result<Option<Carving>, Exhausted> {
    let progress =
        watcher.map(|watcher| move |carving: Carving| show(&carving, reading, budget, watcher));
    carve(&reading.drawing, &settings.given, budget, progress.as_ref().map(|it| it as _))
}

fn show(carving: &Carving, reading: &Reading, budget: &Budget, watcher: Watcher) {
    if let Ok(Some(nearest)) = carving.nearest(&reading.drawing, budget) {
        watcher(reading, nearest);
    }
}
