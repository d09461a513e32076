//! The one thickness of a part that is bent from sheet.

use std::f64::consts::PI;

use super::Evidence;
use crate::interpret::carving::layout::{Circles, Layout};

/// A sheet is thinner than this share of the bent part's least size.
const THICKEST: f64 = 0.25;
/// A bend turns by an angle in this range.
const BENDS: std::ops::Range<f64> = 0.2 * PI..0.8 * PI;

impl Evidence<'_> {
    /// By a note, or by the bends that the views show edge on, if those agree.
    pub(super) fn gauge(&self) -> Option<f64> {
        let bends = self.layouts.iter().flat_map(|layout| {
            layout.circles.iter().filter_map(move |circles| self.thickness_of_bend(layout, circles))
        });
        let mut all = self.drawing.notes.thickness.into_iter().chain(bends);
        let first = all.next().filter(|&it| it < THICKEST * self.stock.size().min())?;
        all.all(|other| (other - first).abs() <= 2.0 * self.tolerance).then_some(first)
    }

    /// A bend is two arcs about one centre, both on the view's outline.
    fn thickness_of_bend(&self, layout: &Layout, circles: &Circles) -> Option<f64> {
        let [inner, outer] = circles.rings[..] else { return None };
        let is_outline = |radius: f64| {
            let mut bends = layout.outline.iter().filter_map(|it| it.bend);
            bends.any(|it| {
                (it.center - circles.center).norm() + (it.radius - radius).abs()
                    <= 2.0 * self.tolerance
            })
        };
        let is_a_bend = [inner, outer]
            .iter()
            .all(|ring| BENDS.contains(&ring.drawn) && is_outline(ring.radius));
        is_a_bend.then_some(outer.radius - inner.radius)
    }
}
