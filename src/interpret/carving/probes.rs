//! A drawing as questions to ask of a solid: lines of sight in rows and columns, and for each two
//! neighbours what the view draws between them.
//!
//! Two neighbours that meet the same faces have no edge between them. So a solid is compared with
//! the views without its edges ever being worked out, and no near miss can upset the comparison.

use smallvec::SmallVec;

use super::rays::{Hit, Ray};
use super::surfaces::Surfaces;
use super::tool::shadow;
use crate::drawing::Linework;
use crate::geometry::{Bounds2, Bounds3, Curve2, Frame, Point2, Surface};

/// What a line in the wrong style, or a missing hidden one, counts beside a wrong line.
const LESSER_FAULT: f64 = 0.5;
/// What a dashed line along the axis of a hole counts: too little to pay for any feature.
const MISDRAWN_AXIS: f64 = 0.02;
/// What a line or hatching counts that has no material left behind it, which no cut can mend.
const PAST_MENDING: f64 = 4.0;

#[derive(Debug, Default)]
pub(super) struct Probes {
    pub rays: Vec<Probe>,
    pub pairs: Vec<Pair>,
    /// Each two that are next to each other, whether or not they are a pair.
    pub neighbours: Vec<[usize; 2]>,
    pub views: Vec<Grid>,
}

#[derive(Debug)]
pub(super) struct Probe {
    pub ray: Ray,
    pub view: usize,
    pub at: Point2,
    /// In a section, the distance at which it is cut.
    pub cut: Option<f64>,
    /// Whether any of its pairs cares for what lies behind the first face.
    pub looks_deep: bool,
    pub pairs: SmallVec<[usize; 5]>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub probes: [usize; 2],
    pub claim: Claim,
    /// The length of line that it answers for.
    pub weight: f64,
    /// The stroke between the two, by its place in the view's linework.
    pub stroke: Option<usize>,
}

/// What a view says of the place between two probes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    EdgeInSight,
    HiddenEdge,
    /// A hidden edge, or more likely a centre line that is drawn with the wrong dashes.
    HiddenEdgeOrAxis,
    AnyEdge,
    /// Lines too close to be told apart, such as those of a very fine chamfer or a very thin wall.
    FineEdge,
    NoEdgeInSight,
    NoEdge,
    /// Of one probe: whether there is material at the cut.
    Hatched(bool),
}

/// The probes of one view.
#[derive(Debug)]
pub(super) struct Grid {
    pub frame: Frame,
    pub drawn: Linework,
    /// The probes in bands from the bottom up, each with its top, and from left to right.
    pub bands: Vec<(f64, Band)>,
}

/// Probes, each with its place across the view.
pub(super) type Band = Vec<(f64, usize)>;

impl Probes {
    /// The probes that may pass through a box, and a few beside it.
    pub fn through(&self, bounds: &Bounds3) -> impl Iterator<Item = usize> {
        self.views.iter().flat_map(move |grid| {
            let Bounds2 { min, max } = shadow(bounds, &grid.frame);
            let [first, last] =
                [min.y, max.y].map(|y| grid.bands.partition_point(|band| band.0 < y));
            grid.bands[first..=last].iter().flat_map(move |(_, band)| {
                let [from, to] = [min.x, max.x].map(|x| band.partition_point(|it| it.0 < x));
                band[from..to].iter().map(|it| it.1)
            })
        })
    }

    /// The length of line that is wrong at a pair, if its probes meet these faces.
    pub fn misfit(&self, pair: &Pair, hits: [&[Hit]; 2], surfaces: &Surfaces) -> f64 {
        let first = hits.map(|hits| hits.first().map(|hit| hit.surface));
        let differ = || {
            hits[0].len() != hits[1].len()
                || hits[0].iter().zip(hits[1]).any(|(a, b)| a.surface != b.surface)
        };
        let is_corner = |depth: usize| match hits.map(|hits| hits.get(depth)) {
            [Some(a), Some(b)] if a.surface != b.surface => {
                let at = |side: usize, hit: &Hit| {
                    (hit.surface, self.rays[pair.probes[side]].ray.at(hit.distance))
                };
                [a, b].iter().any(|hit| hit.surface == Surfaces::none())
                    || !surfaces.join_smoothly([at(0, a), at(1, b)])
            }
            [a, b] => a.is_some() != b.is_some(),
        };
        let share = match pair.claim {
            Claim::Hatched(is_hatched) if is_hatched == (first[0] == Some(Surfaces::none())) => 0.0,
            Claim::Hatched(true) => PAST_MENDING,
            Claim::Hatched(false) => 1.0,
            Claim::EdgeInSight | Claim::HiddenEdge | Claim::AnyEdge if first == [None, None] => {
                PAST_MENDING
            }
            Claim::EdgeInSight if first[0] != first[1] || self.is_a_seam(pair, hits, surfaces) => {
                0.0
            }
            Claim::EdgeInSight
                if pair.probes.iter().all(|&it| self.rays[it].looks_deep) && differ() =>
            {
                LESSER_FAULT
            }
            Claim::EdgeInSight => 1.0,
            Claim::HiddenEdgeOrAxis if is_corner(0) => LESSER_FAULT,
            Claim::HiddenEdgeOrAxis => MISDRAWN_AXIS * f64::from(!differ()),
            Claim::FineEdge => f64::from(first[0] == first[1] && first[0].is_some()),
            Claim::AnyEdge => f64::from(!differ()),
            Claim::HiddenEdge if is_corner(0) => LESSER_FAULT,
            Claim::HiddenEdge => f64::from(!differ()),
            Claim::NoEdgeInSight => f64::from(is_corner(0)),
            Claim::NoEdge if is_corner(0) => 1.0,
            Claim::NoEdge => {
                LESSER_FAULT
                    * f64::from(hits[0].len() != hits[1].len() || (1..hits[0].len()).any(is_corner))
            }
        };
        share * pair.weight
    }

    /// Whether the line at a pair runs down the very middle of a round face, where some programs
    /// part it in two and draw the join.
    fn is_a_seam(&self, pair: &Pair, hits: [&[Hit]; 2], surfaces: &Surfaces) -> bool {
        let Some(Surface::Turned(turned)) = hits[0].first().map(|hit| &surfaces.all[hit.surface])
        else {
            return false;
        };
        let [a, b] = [0, 1].map(|end| {
            turned.axis.reach(self.rays[pair.probes[end]].ray.at(hits[end][0].distance))
        });
        let Some(stroke) = pair.stroke.filter(|_| a.x * b.x < 0.0 || a.y * b.y < 0.0) else {
            return false;
        };
        let grid = &self.views[self.rays[pair.probes[0]].view];
        let curve = &grid.drawn.strokes()[stroke].curve;
        matches!(curve, Curve2::Line { .. })
            && [0.0, 1.0].iter().all(|&height| {
                curve.offset(grid.frame.project(turned.axis.at(height))).abs()
                    <= 2.0 * surfaces.tolerance
            })
    }
}
