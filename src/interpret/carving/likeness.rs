//! A designer makes like features alike, so what one view shows of one holds for the rest.

use super::feature::{Basis, Feature, Kind, Seen};
use super::layout::Layout;
use super::proposals::WIDEST;
use super::regions::Place;
use super::search::Search;
use crate::geometry::Point2;
use crate::support::Exhausted;
use std::sync::Arc;

/// No more corners of the outlines than this are tried as the ends of a chamfer.
const MOST_CORNERS: usize = 12;

impl Search<'_> {
    /// Where a view shows several holes or pockets alike, and other views show more of one of
    /// them, the rest are made like that one.
    pub fn make_like_features_alike(&mut self) -> Result<(), Exhausted> {
        for layout in &self.evidence.layouts {
            for centers in like_places(layout, self.evidence.tolerance) {
                self.budget.check()?;
                let stacks: Vec<Vec<Arc<Feature>>> =
                    centers.iter().map(|&it| self.stack_at(layout, it)).collect();
                if stacks.iter().all(|stack| self.are_alike(stack, &stacks[0])) {
                    continue;
                }
                let worths: Vec<f64> = stacks.iter().map(|stack| self.worth(stack)).collect();
                let best =
                    (0..stacks.len()).max_by(|&a, &b| worths[a].total_cmp(&worths[b])).unwrap_or(0);
                for (stack, &center) in stacks.iter().zip(&centers) {
                    if !self.are_alike(stack, &stacks[best])
                        && stack.iter().all(|it| it.basis != Basis::Stated)
                    {
                        let copies = self.copies(&stacks[best], center - centers[best], layout);
                        let before = self.workpiece.checkpoint();
                        if !self.exchange(stack, &copies, &before) {
                            self.workpiece.roll_back(&before);
                        }
                    }
                }
            }
        }
        self.workpiece.commit();
        Ok(())
    }

    /// A chamfer that only a view's outline shows runs all round its face, if no view denies it.
    pub fn break_edges_all_round(&mut self) -> Result<(), Exhausted> {
        let is_slight = |it: &Feature| {
            it.bounds
                .size()
                .iter()
                .filter(|&&length| length < WIDEST * self.evidence.size())
                .count()
                >= 2
        };
        let corners: Vec<_> = self
            .workpiece
            .features
            .iter()
            .filter(|it| it.kind == Kind::Outline && is_slight(it))
            .cloned()
            .collect();
        for corner in corners.iter().take(MOST_CORNERS) {
            let before = self.workpiece.checkpoint();
            if self.exchange(std::slice::from_ref(corner), &[], &before) {
                continue;
            }
            let mut breaks = self.equals(corner, &before)?;
            breaks.retain(|it| it.breaks_an_edge());
            let longest = breaks.into_iter().rev().max_by_key(|it| it.tools.len());
            if !longest.is_some_and(|it| self.exchange(&[], &[it], &before)) {
                self.workpiece.roll_back(&before);
            }
        }
        Ok(())
    }

    fn stack_at(&self, layout: &Layout, center: Point2) -> Vec<Arc<Feature>> {
        let is_here = |feature: &&Arc<Feature>| {
            feature.seen.is_some_and(|seen| {
                let frame = self.evidence.layouts[seen.view].frame();
                let own = layout.frame().project(frame.lift(seen.center, 0.0));
                frame.towards.dot(&layout.frame().towards).abs() > 0.999
                    && (own - center).norm() <= 4.0 * self.evidence.tolerance
            })
        };
        self.workpiece.features.iter().filter(is_here).cloned().collect()
    }

    fn are_alike(&self, a: &[Arc<Feature>], b: &[Arc<Feature>]) -> bool {
        a.len() == b.len() && a.iter().all(|one| b.iter().any(|other| self.is_like(one, other)))
    }

    /// Whether one feature is another, moved across the view that shows them.
    pub fn is_like(&self, a: &Feature, b: &Feature) -> bool {
        let Some((own, other)) = a.seen.zip(b.seen).filter(|(a, b)| a.view == b.view) else {
            return false;
        };
        let shift = self.evidence.layouts[own.view].frame().raise(other.center - own.center);
        let gaps = [b.bounds.min - a.bounds.min - shift, b.bounds.max - a.bounds.max - shift];
        std::mem::discriminant(&a.kind) == std::mem::discriminant(&b.kind)
            && a.tools.len() == b.tools.len()
            && gaps.iter().all(|gap| gap.amax() <= 4.0 * self.evidence.tolerance)
    }

    /// The length of line that some features explain.
    fn worth(&mut self, features: &[Arc<Feature>]) -> f64 {
        let before = self.workpiece.checkpoint();
        features.iter().for_each(|feature| _ = self.workpiece.restore(feature));
        let worth = self.workpiece.misfit() - before.misfit;
        self.workpiece.roll_back(&before);
        worth
    }

    pub fn copies(
        &mut self,
        features: &[Arc<Feature>],
        shift: crate::geometry::Vector2,
        layout: &Layout,
    ) -> Vec<Arc<Feature>> {
        let shift = layout.frame().raise(shift);
        let copy = |feature: &Arc<Feature>| {
            let seen = feature.seen.map(|Seen { view, center, spot }| {
                let shift = self.evidence.layouts[view].frame().flatten(shift);
                Seen { view, center: center + shift, spot: spot + shift }
            });
            Arc::new(feature.moved(shift, seen, &mut self.workpiece.surfaces))
        };
        features.iter().map(copy).collect()
    }
}

/// The middles of a view's regions, in sets of those that have the same regions about them.
fn like_places(layout: &Layout, tolerance: f64) -> Vec<Vec<Point2>> {
    let mut centers = crate::geometry::PointPool::new(4.0 * tolerance);
    let mut shapes: Vec<Vec<[f64; 3]>> = Vec::new();
    for figure in layout.regions.iter().filter(|it| it.place == Place::InSight).map(|it| &it.filled)
    {
        let (place, size) = (centers.insert(figure.bounds.center()), figure.bounds.size());
        shapes.resize(centers.points().len(), Vec::new());
        shapes[place].push([size.x, size.y, figure.perimeter() / 4.0]);
    }
    let is_same =
        |a: &[f64; 3], b: &[f64; 3]| (0..3).all(|k| (a[k] - b[k]).abs() <= 4.0 * tolerance);
    let covers = |a: &[[f64; 3]], b: &[[f64; 3]]| {
        a.iter().all(|one| b.iter().any(|other| is_same(one, other)))
    };
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (place, own) in shapes.iter().enumerate() {
        match sets
            .iter_mut()
            .find(|set| covers(&shapes[set[0]], own) && covers(own, &shapes[set[0]]))
        {
            Some(set) => set.push(place),
            None => sets.push(vec![place]),
        }
    }
    sets.retain(|set| set.len() > 1);
    sets.iter().map(|set| set.iter().map(|&place| centers.points()[place]).collect()).collect()
}
