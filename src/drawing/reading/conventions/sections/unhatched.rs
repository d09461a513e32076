//! Ribs and shafts, which a section leaves unhatched when it cuts them along their length.
//!
//! They are hatched here, and the lines that only set them off are dropped, so that the engines
//! get the section that the plane really makes.

use super::plan::{EdgeOnView, MATCH};
use super::regions::{self, Region};
use crate::drawing::area::{encloses, sides};
use crate::drawing::{Linework, Style, View, joined};
use crate::geometry::{Bounds2, Curve2, OFF_MIDDLE, Point2, Vector2};
use crate::support::Sort;

/// A rib is no thicker than this share of its own size.
const THICKEST_RIB: f64 = 0.6;
/// Its sloping edge, and its feet on two walls, are each at least this share of its size.
const LEAST_SIDE: f64 = 0.15;

/// A section that is cut at one height.
pub struct PlaneSection<'a> {
    pub view: &'a View,
    pub witnesses: Vec<EdgeOnView<'a>>,
    pub height: f64,
    pub hatched: &'a [Vec<Point2>],
}

impl PlaneSection<'_> {
    /// The regions that are cut though they are not hatched, each with the word for it.
    pub fn unhatched(&self) -> Vec<(Region, &'static str)> {
        let shafts = self.shafts();
        if shafts.is_empty() && self.witnesses.iter().all(|it| self.flanks(it).is_empty()) {
            return Vec::new();
        }
        let all = regions::all(self.view);
        let is_outside = |at: Point2| !all.iter().any(|it| encloses(&it.outlines, at));
        let word = |region: &Region| {
            let bounds = Bounds2::of(region.outlines.concat());
            let is_in = |shaft: &Bounds2| bounds.corners().all(|at| shaft.contains(at));
            match encloses(self.hatched, region.spot) || region.outlines.len() > 1 {
                true => None,
                false if shafts.iter().any(is_in) => Some("shaft"),
                false => {
                    (self.is_braced(region, &is_outside) && self.is_thin(bounds)).then_some("rib")
                }
            }
        };
        let words: Vec<_> = all.iter().map(word).collect();
        all.into_iter().zip(words).filter_map(|(region, word)| Some((region, word?))).collect()
    }

    fn reach(&self) -> f64 {
        MATCH * self.view.bounds().size().max()
    }

    /// The bands of the view that hold a round bar. It has no hatching in it, like a bore, but it
    /// sticks out of what is hatched.
    fn shafts(&self) -> Vec<Bounds2> {
        let (reach, cut) = (self.reach(), Bounds2::of(self.hatched.concat()));
        let shaft = |witness: &EdgeOnView, (center, radius): (Point2, f64)| {
            let (axis, mut band) = (witness.axis, self.view.bounds());
            (band.min[axis], band.max[axis]) = (center.x - radius, center.x + radius);
            let sticks_out = |side: f64| {
                let solid = self.view.strokes.iter().filter(|it| it.style == Style::Solid);
                solid.map(|it| it.curve.bounds()).any(|line| {
                    (line.min[axis] - side).abs().max((line.max[axis] - side).abs()) <= reach
                        && ((cut.min - line.min)[1 - axis]).max((line.max - cut.max)[1 - axis])
                            > radius / 2.0
                })
            };
            let is_bare = |outline: &Vec<Point2>| {
                let own = Bounds2::of(outline.iter().copied());
                own.max[axis] <= band.min[axis] + reach || own.min[axis] >= band.max[axis] - reach
            };
            let is_shaft = (center.y - self.height).abs() <= reach
                && sticks_out(band.min[axis])
                && sticks_out(band.max[axis])
                && self.hatched.iter().all(is_bare);
            is_shaft.then(|| band.grown(reach))
        };
        let all = self
            .witnesses
            .iter()
            .flat_map(|witness| witness.circles().map(move |it| (witness, it)));
        all.filter_map(|(witness, circle)| shaft(witness, circle)).collect()
    }

    /// The lines that run beside the cutting plane with a twin on its other side: how far off
    /// each is, and from where to where it runs. The nearest come first.
    fn flanks(&self, witness: &EdgeOnView) -> Vec<(f64, [f64; 2])> {
        let reach = self.reach();
        let level = witness.view.strokes.iter().filter_map(|stroke| {
            let Curve2::Line { from, to } = stroke.curve else { return None };
            let line = Bounds2::of([from, to].map(|end| witness.place(end)));
            (line.size().y <= reach).then(|| (line.min.y - self.height, [line.min.x, line.max.x]))
        });
        let level: Vec<_> = level.collect();
        let has_twin = |&&(off, _): &&(f64, _)| {
            off > reach && level.iter().any(|it| (it.0 + off).abs() <= reach)
        };
        let mut flanks: Vec<_> = level.iter().filter(has_twin).copied().collect();
        flanks.sort_by_number(|it| it.0);
        flanks
    }

    /// Whether another view shows a thin wall in the cutting plane where a region is. Two ribs with
    /// the plane between them look the same in the section, but they are thinner than their gap.
    fn is_thin(&self, region: Bounds2) -> bool {
        self.witnesses.iter().any(|witness| {
            let (low, high) = (region.min[witness.axis], region.max[witness.axis]);
            let mut offs = self.flanks(witness).into_iter().filter_map(|(off, [from, to])| {
                (to.min(high) - from.max(low) > 2.0 * LEAST_SIDE * (high - low)).then_some(off)
            });
            offs.next().is_some_and(|half| {
                let next = offs.find(|&off| off > half + self.reach());
                2.0 * half <= THICKEST_RIB * region.size().max()
                    && next.is_none_or(|next| next > 2.5 * half)
            })
        })
    }

    /// Whether a region fills a corner of the hatching, and slopes on the view's outline.
    fn is_braced(&self, region: &Region, is_outside: &impl Fn(Point2) -> bool) -> bool {
        let (mut feet, mut slope) = (Vector2::zeros(), 0.0);
        for [from, to] in sides(&region.outlines[0]).filter(|[from, to]| from != to) {
            let way = to - from;
            let next_door =
                from + way * OFF_MIDDLE + Vector2::new(way.y, -way.x).normalize() * self.reach();
            if encloses(self.hatched, next_door) {
                feet += way.abs();
            } else if way.amin() > 0.05 * way.amax() && is_outside(next_door) {
                slope += way.norm();
            }
        }
        feet.min().min(slope) >= LEAST_SIDE * Bounds2::of(region.outlines.concat()).size().max()
    }
}

/// Drops the lines that have hatching on both sides and one of some regions on either.
pub fn drop_lines_round(
    regions: &[Vec<Point2>],
    hatched: &[Vec<Point2>],
    view: &mut View,
    tolerance: f64,
) {
    let reach = MATCH * view.bounds().size().max();
    let drawn = Linework::new(std::mem::take(&mut view.strokes), tolerance);
    let mut pieces = drawn.pieces(&drawn.nodes());
    pieces.retain(|piece| {
        let (middle, way) = (piece.curve.at(OFF_MIDDLE), piece.curve.tangent(OFF_MIDDLE));
        let beside = [reach, -reach].map(|step| middle + Vector2::new(-way.y, way.x) * step);
        !(beside.iter().all(|&at| encloses(hatched, at))
            && beside.iter().any(|&at| encloses(regions, at)))
    });
    view.strokes = joined(pieces, tolerance);
}
