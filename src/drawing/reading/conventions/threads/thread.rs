//! A thread that a drawing shows.

use crate::drawing::Stroke;
use crate::geometry::Axis;

/// A coarse thread's root is this share of its crest, give or take `SPREAD` for other sizes.
const ROOT: f64 = 0.83;
const SPREAD: f64 = 0.14;

/// Whether two radii could be the crest and the root of one thread.
pub(crate) fn are_thread_radii(a: f64, b: f64) -> bool {
    unlikeness(a, b) <= SPREAD
}

pub fn unlikeness(a: f64, b: f64) -> f64 {
    (a.min(b) / a.max(b) - ROOT).abs()
}

pub struct Thread {
    /// The view that it was found in.
    pub view: usize,
    /// Its circle in that view. With none, that view shows it from the side and tells no more
    /// than where its axis is in that view.
    pub arcs: Vec<Stroke>,
    pub axis: Axis,
    pub radius: f64,
    /// The radius of the face that is left when the thread is not drawn.
    pub plain: f64,
}

impl Thread {
    pub fn sentence(&self) -> String {
        let [thread, plain] = [self.radius, self.plain].map(|it| (it * 2e2).round() / 1e2);
        let face = if plain < thread { "hole" } else { "bar" };
        let lines = if self.arcs.is_empty() { "A pair of lines" } else { "A circle" };
        format!("{lines} of Ø{thread} is taken as a thread, and its {face} as plain at Ø{plain}.")
    }
}
