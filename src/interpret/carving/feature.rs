//! One thing that is done to the stock, and how likely a designer is to have done it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::rays::{Hit, Hits, Ray, less};
use super::surfaces::Surfaces;
use super::tool::Tool;
use crate::geometry::{Bounds3, Point2, Vector3};

/// Material that is cut away in one go.
#[derive(Clone, Debug)]
pub(super) struct Feature {
    pub kind: Kind,
    pub basis: Basis,
    pub tools: Arc<[Tool]>,
    pub bounds: Bounds3,
    /// Where a view shows it, if it lies along that view's line of sight.
    pub seen: Option<Seen>,
    /// Its basis if it is drawn only by chance, since no view from the side bears it out.
    pub fallback: Basis,
    /// Rays that must start in the air: from just beyond a broken edge, which would else be a
    /// groove, or from the hole under a counterbore or a countersink.
    pub air: Vec<Ray>,
    /// Of a pocket whose depth is not stated.
    pub site: Option<Site>,
}

/// A feature's place in a view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Seen {
    pub view: usize,
    /// The middle of its outline. Features with one middle make up one hole or pocket.
    pub center: Point2,
    /// A point at which its floor would be in sight.
    pub spot: Point2,
}

/// What is asked of a pocket's surroundings.
#[derive(Clone, Debug)]
pub(super) struct Site {
    /// Down through its floor.
    pub plumb: Ray,
    /// The most material that it may take along that.
    pub deepest: f64,
    pub is_blind: bool,
    /// It has a floor that is square to the plumb.
    pub is_level: bool,
    pub walls: Vec<Wall>,
}

/// One side of a pocket.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub length: f64,
    /// From its face, and from as far into it as the thinnest wall is thick.
    pub rays: [Ray; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// What lies outside a view's outline.
    Outline,
    /// With its diameter.
    Hole(f64),
    Counterbore(f64),
    Countersink(f64),
    Pocket,
    /// What a lathe takes off.
    Turning,
    /// With its width.
    Chamfer(f64),
    /// With its radius.
    Fillet(f64),
}

/// What a feature's extent rests on, likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Basis {
    /// No line calls for it, but a centre line or the part's symmetry does.
    Implied,
    /// A callout, or the user, gives it.
    Stated,
    /// It goes right through.
    Through,
    /// Another view has a line for it.
    Drawn,
    /// It has the proportions that such features usually have.
    Usual,
    /// It has proportions that such features sometimes have.
    Possible,
    /// It ends at a height where the part has some other face.
    Level,
    /// Nothing speaks for it.
    Invented,
    /// Something speaks against it.
    Unlikely,
}

impl Feature {
    pub fn new(kind: Kind, basis: Basis, tools: Vec<Tool>, seen: Option<Seen>) -> Self {
        Self {
            kind,
            basis,
            bounds: Bounds3::around(tools.iter().map(|tool| tool.bounds)),
            tools: tools.into(),
            seen,
            fallback: if basis == Basis::Drawn { Basis::Unlikely } else { basis },
            air: Vec::new(),
            site: None,
        }
    }

    /// What it adds to the description of the part. Of features that explain the same lines, the
    /// cheaper is taken. Only the order of these numbers, and of their sums, matters.
    pub fn cost(&self) -> f64 {
        let extent = match self.basis {
            Basis::Implied => -1.0,
            Basis::Stated => 0.2,
            Basis::Through => 1.0,
            Basis::Drawn => 1.2,
            Basis::Usual => 1.5,
            Basis::Possible => 1.8,
            Basis::Level => 2.1,
            Basis::Invented => 2.4,
            Basis::Unlikely => 2.7,
        };
        let shape = match self.kind {
            Kind::Pocket | Kind::Fillet(_) => 0.1,
            Kind::Outline => 0.05,
            _ => 0.0,
        };
        let tool = &self.tools[0];
        // Of two runs of one chamfer, the longer is the more usual. A second pocket is not free.
        let number = match self.kind {
            Kind::Pocket | Kind::Hole(_) if self.basis != Basis::Stated => {
                0.04 + 0.5 * (self.tools.len() - 1) as f64
            }
            _ => 0.04 / self.tools.len() as f64,
        };
        extent + shape + tool.islands() as f64 + 0.01 * tool.sweeps.len() as f64 + number
    }

    /// A hole that is stated, or goes right through.
    pub fn is_a_plain_hole(&self) -> bool {
        matches!(self.kind, Kind::Hole(_)) && self.basis <= Basis::Through
    }

    pub fn breaks_an_edge(&self) -> bool {
        matches!(self.kind, Kind::Chamfer(_) | Kind::Fillet(_))
    }

    /// Whether the two cut with the very same tools.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.tools, &other.tools)
    }

    /// The material along a ray once this is cut, or `None` if nothing changes between two distances.
    pub fn cut(
        &self,
        ray: &Ray,
        material: &[Hit],
        within: [f64; 2],
        tolerance: f64,
    ) -> Option<Hits> {
        let mut left: Option<Hits> = None;
        for tool in self.tools.iter() {
            let Some([near, far]) = tool.bounds.grown(tolerance).span(ray.origin, ray.way) else {
                continue;
            };
            if near <= within[1] && within[0] <= far {
                let hits = tool.hits(ray, [near, far]);
                if !hits.is_empty() {
                    left = Some(less(left.as_deref().unwrap_or(material), &hits, tolerance));
                }
            }
        }
        left.filter(|left| left[..] != *material)
    }

    /// The same for features that are the same, however they were come by.
    pub fn fingerprint(&self, tolerance: f64) -> u64 {
        let mut hasher = DefaultHasher::new();
        for tool in self.tools.iter() {
            let mut faces: Vec<_> = tool.faces(0.0).map(|(surface, _)| surface).collect();
            faces.sort_unstable();
            faces.dedup();
            let corners = [tool.bounds.min, tool.bounds.max];
            (faces, corners.map(|corner| corner.map(|x| (x / tolerance / 4.0).round() as i64)))
                .hash(&mut hasher);
        }
        hasher.finish()
    }

    /// A copy elsewhere in its view.
    #[must_use]
    pub fn moved(&self, shift: Vector3, seen: Option<Seen>, surfaces: &mut Surfaces) -> Self {
        let tools = self.tools.iter().map(|tool| tool.moved(shift, surfaces)).collect();
        let air = self.air.iter().map(|ray| Ray { origin: ray.origin + shift, ..*ray }).collect();
        Self { air, ..Self::new(self.kind, self.basis, tools, seen) }
    }
}
