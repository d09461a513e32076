//! A document that is being solved, and what there is to show of it so far.

use std::sync::mpsc::{Receiver, channel};

use egui::{Context, Ui};

use super::document::Document;
use super::solved::Outcome;
use crate::app::job::Job;
use crate::interpret::Pick;

#[derive(Default)]
pub(super) struct Solving {
    job: Option<Job<Outcome>>,
    so_far: Option<Receiver<Outcome>>,
}

impl Solving {
    pub fn start(context: &Context, document: Document, pick: Option<Pick>) -> Self {
        let ((sender, so_far), window) = (channel(), context.clone());
        let tell = move |outcome| {
            _ = sender.send(outcome);
            window.request_repaint();
        };
        let job =
            Job::start(context, move |budget| Outcome::of(&document, pick.as_ref(), budget, &tell));
        Self { job: Some(job), so_far: Some(so_far) }
    }

    pub fn is_on(&self) -> bool {
        self.job.is_some()
    }

    /// An outcome to replace the one that is `shown`, if there is one. A finished result stays
    /// until the next is complete, so that nothing moves under the pointer while the user makes
    /// corrections.
    pub fn news(&mut self, shown: Option<&Outcome>) -> Option<Outcome> {
        let latest = self.so_far.as_ref().and_then(|so_far| so_far.try_iter().last());
        let finished = Job::finish(&mut self.job);
        if finished.is_some() {
            self.so_far = None;
        }
        finished.or(latest.filter(|_| shown.is_none_or(|shown| shown.solved.is_err())))
    }

    /// What it is doing, and a button that cancels it.
    pub fn show(&self, ui: &mut Ui) {
        if let Some(job) = &self.job {
            job.show(ui);
        }
    }
}
