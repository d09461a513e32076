//! Work off the window's thread, with progress and Cancel.

use std::sync::mpsc::{Receiver, TryRecvError, channel};

use egui::{Context, Ui};

use crate::support::Budget;

/// Work on another thread. Dropping it cancels the work.
pub(super) struct Job<T> {
    result: Receiver<T>,
    budget: Budget,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(context: &Context, work: impl FnOnce(&Budget) -> T + Send + 'static) -> Self {
        let ((sender, result), budget, context) = (channel(), Budget::default(), context.clone());
        let own = budget.clone();
        std::thread::spawn(move || {
            _ = sender.send(work(&own));
            context.request_repaint();
        });
        Self { result, budget }
    }

    /// The result of the job in a slot, once. The slot is then empty, as it is if the job died.
    pub fn finish(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_ref()?.result.try_recv();
        if !matches!(result, Err(TryRecvError::Empty)) {
            *slot = None;
        }
        result.ok()
    }

    /// What it is doing, and a button that cancels it.
    pub fn show(&self, ui: &mut Ui) {
        ui.spinner();
        ui.label(self.budget.stage().unwrap_or("Working"));
        if ui.button("Cancel").clicked() {
            self.budget.cancel();
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}
