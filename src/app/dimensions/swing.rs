//! The playing of a sketch's free motions. It always comes to an end, so that the window can rest.

use std::f64::consts::TAU;

use egui::Context;

/// The seconds that a motion takes to swing there and back.
const PERIOD: f64 = 2.4;
const FRAMES_A_SECOND: f32 = 30.0;
/// Play shows no more motions than this. The others are played from their findings.
const MOST_PLAYED: usize = 6;

#[derive(Default)]
pub(super) struct Swing {
    /// The motion that the panel points at.
    focus: Option<usize>,
    /// When that, or else all in turn, began to play.
    since: Option<f64>,
    /// The motion to show in this frame, and how far along it, from -1 to 1.
    pub pose: Option<(usize, f64)>,
}

impl Swing {
    pub fn is_playing(&self) -> bool {
        self.since.is_some() && self.focus.is_none()
    }

    /// Plays all motions in turn, or stops that.
    pub fn toggle(&mut self, context: &Context) {
        self.since = (!self.is_playing()).then(|| context.input(|input| input.time));
    }

    /// A motion in focus swings once, and then stays at its furthest.
    pub fn update(&mut self, context: &Context, focus: Option<usize>, motions: usize) {
        let now = context.input(|input| input.time);
        if std::mem::replace(&mut self.focus, focus) != focus {
            self.since = focus.map(|_| now);
        }
        let rounds = if focus.is_some() { 1.25 } else { motions.min(MOST_PLAYED) as f64 };
        self.since = self.since.filter(|since| now - since < rounds * PERIOD);
        self.pose = focus.map(|motion| (motion, 1.0));
        if let Some(round) = self.since.map(|since| (now - since) / PERIOD) {
            self.pose = Some((focus.unwrap_or(round as usize), (TAU * round).sin()));
            context.request_repaint_after_secs(1.0 / FRAMES_A_SECOND);
        }
    }
}
