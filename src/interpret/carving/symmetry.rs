//! A part whose views are symmetric is so itself, even on the side that no view shows.

use std::sync::Arc;

use super::feature::{Basis, Feature};
use super::search::Search;
use crate::drawing::Style;
use crate::geometry::{Bounds3, OFF_MIDDLE, Vector3};
use crate::support::Exhausted;

/// A view is symmetric if this share of its lines, by length, have their mirror image.
const MIRRORED: f64 = 0.97;

impl Search<'_> {
    /// Cuts the mirror image of each feature, where the views have proposed it and do not deny it.
    pub fn make_symmetric(&mut self) -> Result<(), Exhausted> {
        let axes: Vec<usize> = (0..3).filter(|&axis| self.looks_symmetric(axis)).collect();
        for axis in axes {
            for feature in self.workpiece.features.clone() {
                self.budget.check()?;
                let Some(twin) = self.twin(&feature, axis) else { continue };
                let before = self.workpiece.checkpoint();
                let is_welcome = self.exchange(&[], std::slice::from_ref(&twin), &before)
                    && !self.workpiece.changed_since(&before).is_empty()
                    && !self.is_parted_by(&twin);
                if !is_welcome {
                    self.workpiece.roll_back(&before);
                }
            }
        }
        self.workpiece.commit();
        Ok(())
    }

    /// Whether some uncut view shows an axis, and each that does is symmetric across it.
    fn looks_symmetric(&self, axis: usize) -> bool {
        let (evidence, way) = (self.evidence, Vector3::ith(axis, 1.0));
        let uncut = evidence.layouts.iter().filter(|it| it.view.section.is_none());
        let mut shares = uncut
            .filter_map(|layout| {
                let (way, middle) =
                    (layout.showing(way)?, layout.frame().project(evidence.stock.center()));
                let solid = layout.drawn.strokes().iter().filter(|it| it.style == Style::Solid);
                let [mirrored, all] = solid.fold([0.0; 2], |[mirrored, all], stroke| {
                    let (at, length) = (stroke.curve.at(OFF_MIDDLE), stroke.curve.length());
                    let image = at - way * 2.0 * (at - middle).dot(&way);
                    [
                        mirrored
                            + length
                                * f64::from(layout.drawn.comes_within(image, evidence.tolerance)),
                        all + length,
                    ]
                });
                Some(mirrored / all)
            })
            .peekable();
        shares.peek().is_some() && shares.all(|share| share >= MIRRORED)
    }

    /// The proposal that is a feature's mirror image, unless that is cut already.
    fn twin(&self, feature: &Feature, axis: usize) -> Option<Arc<Feature>> {
        let (stock, seen) = (&self.evidence.stock, feature.seen?);
        let own = feature.bounds.common(stock);
        let image = Bounds3::of([own.min, own.max].map(|mut corner| {
            corner[axis] = 2.0 * stock.center()[axis] - corner[axis];
            corner
        }));
        let is_image = |other: &&Arc<Feature>| {
            let bounds = other.bounds.common(stock);
            (bounds.min - image.min).amax().max((bounds.max - image.max).amax())
                <= 4.0 * self.evidence.tolerance
                && std::mem::discriminant(&other.kind) == std::mem::discriminant(&feature.kind)
                && other.seen.is_some_and(|it| it.view == seen.view)
                && other.tools[0].islands() == feature.tools[0].islands()
        };
        // A mirror along the line of sight would put a feature where no view has a line for it.
        let is_across = self.evidence.layouts[seen.view].showing(Vector3::ith(axis, 1.0)).is_some();
        let is_due = is_across
            && feature.basis != Basis::Stated
            && !self.workpiece.features.iter().any(|it| is_image(&it));
        let twin = self.pool.features.iter().filter(|_| is_due).find(is_image)?;
        Some(Arc::new(Feature { basis: feature.basis, ..Feature::clone(twin) }))
    }
}
