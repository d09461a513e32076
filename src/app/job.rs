//! Work off the window's thread, with progress and Cancel.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use egui::{Context, Id, Ui};

use super::widgets::spinner;
use crate::support::Budget;

/// Work on another thread. Dropping it cancels the work.
pub(super) struct Job<T> {
    result: Receiver<T>,
    budget: Budget,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(context: &Context, work: impl FnOnce(&Budget) -> T + Send + 'static) -> Self {
        let tally = tally(context);
        tally.started.fetch_add(1, Ordering::Relaxed);
        Self::spawn(context, Some(tally), work)
    }

    /// A job that waits on the user or on a file, and so may never end.
    pub fn wait(context: &Context, work: impl FnOnce(&Budget) -> T + Send + 'static) -> Self {
        Self::spawn(context, None, work)
    }

    fn spawn(
        context: &Context,
        tally: Option<Arc<Tally>>,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Self {
        let ((sender, result), budget, context) = (channel(), Budget::default(), context.clone());
        let own = budget.clone();
        std::thread::spawn(move || {
            _ = sender.send(work(&own));
            drop(tally);
            context.request_repaint();
        });
        Self { result, budget }
    }

    /// Takes the result of the job in a slot, if it has ended, and empties the slot. A job that has
    /// panicked leaves it empty too.
    pub fn finish(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_ref()?.result.try_recv();
        if !matches!(result, Err(TryRecvError::Empty)) {
            *slot = None;
        }
        result.ok()
    }

    pub fn is_cancelled(&self) -> bool {
        self.budget.check().is_err()
    }

    /// What it is doing, and a button that cancels it.
    pub fn show(&self, ui: &mut Ui) {
        // Cancel comes before the words, which change, so that it stays under the pointer.
        if ui.button("Cancel").clicked() {
            self.budget.cancel();
        }
        spinner(ui);
        ui.label(self.budget.stage().unwrap_or("Working"));
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

/// Each running job holds a reference to its window's tally, so that tests can wait for them all.
#[derive(Default)]
struct Tally {
    started: AtomicUsize,
}

fn tally(context: &Context) -> Arc<Tally> {
    context.data_mut(|data| data.get_temp_mut_or_default::<Arc<Tally>>(Id::NULL).clone())
}

/// How many jobs a window has had, unless one is still at work.
#[cfg(test)]
pub(super) fn count_if_all_ended(context: &Context) -> Option<usize> {
    let tally = tally(context);
    // The window has one share, and this call another.
    (Arc::strong_count(&tally) == 2).then(|| tally.started.load(Ordering::Relaxed))
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;
    use crate::app::testing::{settle, window};

    #[test]
    fn cancel_keeps_its_place_as_the_stages_go_by() {
        let job = Job::wait(&Context::default(), |_| ());
        let mut window = Harness::new_ui(|ui| _ = ui.horizontal(|ui| job.show(ui)));
        let places = ["Reading", "Finding the candidate faces"].map(|stage| {
            job.budget.begin(stage).unwrap();
            window.step();
            window.get_by_label(stage);
            window.get_by_label("Cancel").rect()
        });
        assert_eq!(places[0], places[1]);
    }

    #[test]
    fn a_window_has_not_settled_while_jobs_start_and_end_within_its_frames() {
        let mut window = window((None, 0), |ui, (job, finished)| {
            *finished += Job::finish(job).unwrap_or(0);
            if *finished < 20 {
                *job = Some(Job::start(ui.ctx(), |_| 1));
                while count_if_all_ended(ui.ctx()).is_none() {
                    std::thread::yield_now();
                }
            }
        });
        settle(&mut window);
        assert_eq!(window.state().1, 20);
    }
}
