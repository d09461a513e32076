//! The features that the views hint at. Most are wrong, and the search tells which.

mod edges;
mod gauge;
mod holes;
mod hollows;
mod pairs;
mod prisms;
mod slopes;
mod spindles;
mod turning;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

pub(super) use self::edges::WIDEST;
use super::feature::{Feature, Kind, Seen, Site, Wall};
use super::figure::{Figure, Segment, left_of};
use super::layout::Layout;
use super::rays::Ray;
use super::regions::{Place, Region, Rim};
use super::surfaces::Surfaces;
use super::tool::{heights, line_of_sight};
use super::workpiece::Workpiece;
use crate::drawing::Drawing;
use crate::geometry::{Axis, Bounds3, Curve2, OFF_MIDDLE, Point2, Vector3, lerp};
use crate::support::{Budget, Exhausted, Sort};

/// No wall is thinner than both this share of the part's width and this many millimetres. Two lines that
/// close are the edges of a chamfer or a fillet.
const THINNEST_WALL: (f64, f64) = (0.018, 0.7);
/// How many times its width a cut may be deep if no other view bears it out: a window that other
/// lines meet, a step that they hem in, a blind hole, and any other pocket.
const SLENDER_WINDOW: f64 = 8.0;
const SLENDER_STEP: f64 = 1.0;
const SLENDER_HOLE: f64 = 4.0;
const SLENDER_POCKET: f64 = 2.5;
/// Nor does a step leave a wall of under 0.7 mm that is this many times as high as it is thick.
const SLENDER_WALL: f64 = 2.0;

/// All that proposals are made from.
pub(super) struct Evidence<'a> {
    pub drawing: &'a Drawing,
    pub layouts: Vec<Layout<'a>>,
    pub stock: Bounds3,
    pub tolerance: f64,
    pub given: Vec<GivenDepth>,
}

/// A depth that the user has typed, for what a view shows at a point.
#[derive(Clone, Copy, Debug)]
pub(super) struct GivenDepth {
    pub view: usize,
    pub spot: Point2,
    pub depth: f64,
}

/// Proposals, none of them twice.
#[derive(Default)]
pub(super) struct Pool {
    pub features: Vec<Arc<Feature>>,
    /// How many of them the views alone give. Those come first.
    drawn: usize,
    /// The place of each, by its fingerprint.
    known: HashMap<u64, usize>,
}

/// A line that a view draws square to some direction: a flat face, or a rim, seen edge on.
#[derive(Clone, Copy)]
struct Ledge {
    height: f64,
    /// The direction in which it runs, and from where to where.
    across: Vector3,
    range: [f64; 2],
}

impl Pool {
    /// Those that the views alone give.
    pub fn add_drawn(
        &mut self,
        evidence: &Evidence,
        surfaces: &mut Surfaces,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut found = turning::proposals(evidence, surfaces, budget)?;
        found.extend(prisms::proposals(evidence, surfaces, budget)?);
        found.extend(slopes::proposals(evidence, surfaces, budget)?);
        found.extend(hollows::proposals(evidence, surfaces));
        found.extend(pairs::proposals(evidence, surfaces, budget)?);
        self.add(found, evidence);
        self.drawn = self.features.len();
        Ok(())
    }

    /// Replaces those that start from a face or an edge with ones for the workpiece as it is.
    pub fn fit_anew(
        &mut self,
        evidence: &Evidence,
        workpiece: &mut Workpiece,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut found = holes::proposals(evidence, workpiece);
        found.extend(edges::proposals(evidence, workpiece, budget)?);
        self.features.truncate(self.drawn);
        self.known.retain(|_, place| *place < self.drawn);
        self.add(found, evidence);
        Ok(())
    }

    /// Whether one of them is the same as a feature.
    pub fn offers(&self, feature: &Feature, evidence: &Evidence) -> bool {
        self.known.contains_key(&feature.fingerprint(evidence.tolerance))
    }

    pub fn fitted(&self) -> &[Arc<Feature>] {
        &self.features[self.drawn..]
    }

    /// Of features that are the same, the one with the best reason is kept.
    fn add(&mut self, mut found: Vec<Feature>, evidence: &Evidence) {
        found.retain(|feature| {
            feature.bounds.common(&evidence.stock).size().min() > evidence.tolerance
        });
        found.sort_by_number(|it| it.cost());
        for feature in found.into_iter().filter(|it| !holes::is_overruled(evidence, it)) {
            if let Entry::Vacant(entry) = self.known.entry(feature.fingerprint(evidence.tolerance))
            {
                entry.insert(self.features.len());
                self.features.push(Arc::new(feature));
            }
        }
    }
}

impl Evidence<'_> {
    pub fn size(&self) -> f64 {
        self.stock.size().max()
    }

    /// Heights just below and above the stock.
    fn beyond(&self, towards: Vector3) -> [f64; 2] {
        let ([low, high], margin) = (heights(&self.stock, towards), 0.05 * self.size());
        [low - margin, high + margin]
    }

    /// Whether some view would show any floor that is square to a direction, hidden or not.
    fn shows_all_floors(&self, towards: Vector3) -> bool {
        self.layouts
            .iter()
            .any(|it| it.showing(towards).is_some() && !self.drawing.may_omit(it.view))
    }

    /// The lines of all views that run square to a direction.
    fn ledges(&self, towards: Vector3) -> Vec<Ledge> {
        let mut ledges = Vec::new();
        for layout in self.layouts.iter().filter(|it| it.showing(towards).is_some()) {
            let across = towards.cross(&layout.frame().towards);
            for stroke in layout.drawn.strokes() {
                let Curve2::Line { from, to } = stroke.curve else { continue };
                let [from, to] = [from, to].map(|end| layout.frame().lift(end, 0.0).coords);
                if (to - from).dot(&towards).abs() <= self.tolerance {
                    let range = ascending([from, to].map(|end| end.dot(&across)));
                    ledges.push(Ledge { height: (from + to).dot(&towards) / 2.0, across, range });
                }
            }
        }
        ledges
    }

    fn thinnest_wall(&self) -> f64 {
        let size = self.stock.size();
        (THINNEST_WALL.0 * (size.sum() - size.min() - size.max())).min(THINNEST_WALL.1)
    }

    /// A long strip between two close lines is a chamfer or a fillet, and no slit.
    fn is_a_strip(&self, region: &Region) -> bool {
        region.place != Place::Outside
            && region.width < 0.7 * self.thinnest_wall()
            && region.filled.perimeter() > 8.0 * region.width
    }

    /// A pocket in a region, of which `width` is that of its figure, with what is asked of its site.
    fn sited(&self, pocket: Feature, layout: &Layout, region: &Region, width: f64) -> Feature {
        let frame = layout.frame();
        let [low, high] = heights(&pocket.bounds.common(&self.stock), frame.towards);
        let thinnest = match region.rim {
            Rim::Hemmed => {
                self.thinnest_wall().max(THINNEST_WALL.1.min((high - low) / SLENDER_WALL))
            }
            Rim::Free | Rim::Joined => self.thinnest_wall(),
        };
        let mut sides: Vec<&Segment> = region.filled.segments.iter().collect();
        sides.sort_by_number_descending(|it| (it.to - it.from).norm());
        let wall = |side: &&Segment| {
            let middle = side.curve().at(OFF_MIDDLE);
            let ray = |depth: f64| {
                let within = middle - left_of(side.tangent(middle)) * depth;
                Ray { origin: frame.lift(within, lerp(low, high, 0.8)), way: frame.towards }
            };
            let rays = [3.0 * self.tolerance, thinnest].map(ray);
            Wall { length: (side.to - side.from).norm(), rays }
        };
        let is_blind = high - low < self.stock.size().dot(&frame.towards.abs()) - self.tolerance;
        let slenderness = match (is_blind, region.rim, pocket.kind) {
            (false, Rim::Free, _) | (false, _, Kind::Hole(_)) => f64::INFINITY,
            (false, ..) => SLENDER_WINDOW,
            (true, _, Kind::Hole(_)) => SLENDER_HOLE,
            (true, Rim::Hemmed, _) => SLENDER_STEP,
            (true, ..) => SLENDER_POCKET,
        };
        let site = Site {
            plumb: line_of_sight(frame, region.spot),
            deepest: slenderness * width,
            is_blind,
            is_level: is_blind,
            walls: sides.iter().take(6).map(wall).collect(),
        };
        Feature { site: Some(site), ..pocket }
    }

    /// The views that look along an axis.
    pub fn end_views(&self, axis: &Axis) -> impl Iterator<Item = &Layout<'_>> {
        self.layouts.iter().filter(|it| axis.is_parallel(it.frame().towards))
    }

    /// Where a view shows a feature that lies about an axis.
    fn seen_along(&self, axis: &Axis, radius: f64) -> Option<Seen> {
        let seen = |layout: &Layout| {
            let center = layout.frame().project(axis.at(0.0));
            let spot = center + crate::geometry::heading(1.0) * radius;
            let is_drawn =
                layout.circles.iter().any(|it| (it.center - center).norm() <= 2.0 * self.tolerance);
            is_drawn.then_some(Seen { view: layout.index, center, spot })
        };
        self.end_views(axis)
            .filter_map(seen)
            .min_by_key(|seen| self.drawing.views[seen.view].section.is_some())
    }
}

fn ascending([a, b]: [f64; 2]) -> [f64; 2] {
    [a.min(b), a.max(b)]
}

/// The length that two ranges share, which is negative if they lie apart.
fn overlap([a, b]: [f64; 2], [c, d]: [f64; 2]) -> f64 {
    b.min(d) - a.max(c)
}

/// Sorts numbers, and keeps one of those that are within the tolerance of each other.
fn distinct(mut numbers: Vec<f64>, tolerance: f64) -> Vec<f64> {
    numbers.sort_by(f64::total_cmp);
    numbers.dedup_by(|next, kept| *next - *kept <= tolerance);
    numbers
}

/// A hole if it is round, and else a pocket.
fn kind_of(figure: &Figure, tolerance: f64) -> Kind {
    figure.as_disc(2.0 * tolerance).map_or(Kind::Pocket, |(_, radius)| Kind::Hole(2.0 * radius))
}
