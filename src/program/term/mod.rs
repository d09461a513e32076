//! What a program asserts about its part: a tree of shapes and operations, in neither language.
//!
//! A flat figure is the prism over it from z = 0 to z = 1, so that one set of rules serves both
//! dimensions and a plain extrusion is only a stretch along z.

pub(super) mod likeness;
mod notation;

use std::cmp::Ordering;
use std::sync::Arc;

use super::exact::affine::{Affine, Vector};
use super::exact::real::Real;
use super::source::Site;

/// A region of space. Terms compare by what they say, whichever statements made them.
#[derive(Clone, Debug)]
pub(super) struct Term(Arc<Node>);

#[derive(Clone, Debug)]
struct Node {
    op: Op,
    parts: Vec<Term>,
    site: Option<Site>,
    /// Which of the program's shapes this is, counted in the order that they were made.
    serial: Option<usize>,
    size: usize,
    depth: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Op {
    Empty,
    Shape(Shape, Arc<Affine>),
    /// An invertible map of the one part.
    Transform(Arc<Affine>),
    Union,
    Intersection,
    /// The first part, the stock, less all the others, the cutters.
    Difference,
    Hull,
    /// Of solids, those that are empty are left out.
    Minkowski {
        flat: bool,
    },
    Offset(Arc<Real>, CornerStyle),
    /// The figure stood up in the xz plane and turned about z in equal steps.
    Revolve {
        start: i64,
        angle: Arc<Real>,
        steps: usize,
    },
    Sweep(Arc<Sweep>),
    /// The figure that a solid casts on the xy plane, or that the plane cuts from it.
    Projection {
        cut: bool,
    },
    /// Something that we cannot model. The key and the parts say all that it depends on.
    Unknown {
        name: String,
        key: String,
        /// The corners of a box that is sure to hold it, if one is known.
        within: Option<Box<[[i64; 3]; 2]>>,
    },
    /// The paper's picture: each part was displayed (`true`) or taken off the display again.
    /// Axioms p1 and p2 turn those acts into patches.
    Picture {
        shown: Vec<bool>,
        patches: bool,
    },
}

/// A shape of unit size.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// From the origin to (1, 1, 1): the paper's `octv`.
    Cube,
    /// From a regular polygon at z = 0, with a corner at (1, 0), to one of radius `top` at z = 1.
    Cylinder {
        facets: usize,
        top: Arc<Real>,
    },
    /// OpenSCAD's stack of regular polygons, about the origin.
    Sphere {
        facets: usize,
    },
    /// The true unit circle, from z = 0 to 1.
    Oval,
    /// What lies inside an odd number of these rings, from z = 0 to 1.
    Prism(Arc<Vec<Vec<Vector>>>),
    Polyhedron(Arc<(Vec<Vector>, Vec<Vec<usize>>)>),
}

/// How an offset goes round a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CornerStyle {
    Mitre,
    Chamfer,
    Round {
        facets: usize,
        /// The corners are rounded to the modeller's grid only once, so it is known which way.
        is_plain: bool,
    },
}

/// An extrusion to z = 1 that twists clockwise and scales as it rises.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sweep {
    pub twist: Real,
    pub scale: [Real; 2],
    pub slices: usize,
}

impl Shape {
    pub fn cylinder(facets: usize) -> Self {
        Self::Cylinder { facets, top: Arc::new(Real::ONE) }
    }

    /// The axes along which all its sections are the same.
    pub fn straight_axes(&self) -> &'static [usize] {
        match self {
            Self::Cube => &[0, 1, 2],
            Self::Oval | Self::Prism(_) => &[2],
            Self::Cylinder { top, .. } if top.is_one() => &[2],
            _ => &[],
        }
    }
}

impl Op {
    pub fn is_boolean(&self) -> bool {
        matches!(self, Self::Union | Self::Intersection | Self::Difference)
    }

    pub fn numbers(&self) -> Vec<&Real> {
        match self {
            Self::Shape(shape, place) => {
                let own = match shape {
                    Shape::Cylinder { top, .. } => vec![&**top],
                    Shape::Prism(rings) => rings.iter().flatten().flatten().collect(),
                    Shape::Polyhedron(body) => body.0.iter().flatten().collect(),
                    Shape::Cube | Shape::Sphere { .. } | Shape::Oval => Vec::new(),
                };
                place.numbers().chain(own).collect()
            }
            Self::Transform(map) => map.numbers().collect(),
            Self::Offset(number, _) | Self::Revolve { angle: number, .. } => vec![number],
            Self::Sweep(sweep) => vec![&sweep.twist, &sweep.scale[0], &sweep.scale[1]],
            _ => Vec::new(),
        }
    }
}

impl Term {
    pub fn new(op: Op, parts: Vec<Self>) -> Self {
        let size = parts.iter().fold(1_usize, |size, part| size.saturating_add(part.size()));
        let depth = 1 + parts.iter().map(Self::depth).max().unwrap_or(0);
        Self(Arc::new(Node { op, parts, site: None, serial: None, size, depth }))
    }

    pub fn empty() -> Self {
        Self::new(Op::Empty, Vec::new())
    }

    pub fn shape(shape: Shape, place: Affine) -> Self {
        Self::new(Op::Shape(shape, Arc::new(place)), Vec::new())
    }

    pub fn unknown(name: impl Into<String>, key: String, parts: Vec<Self>) -> Self {
        Self::new(Op::Unknown { name: name.into(), key, within: None }, parts)
    }

    /// The union, written as shortly as it can be.
    pub fn union(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            0 => Self::empty(),
            1 => parts.remove(0),
            _ => Self::new(Op::Union, parts),
        }
    }

    pub fn mapped(self, map: Affine) -> Self {
        Self::new(Op::Transform(Arc::new(map)), vec![self])
    }

    /// Another term that comes from the same statement.
    pub fn rewritten(&self, op: Op, parts: Vec<Self>) -> Self {
        Self::new(op, parts).from(self.site(), self.serial())
    }

    pub fn from(mut self, site: Option<Site>, serial: Option<usize>) -> Self {
        let node = Arc::make_mut(&mut self.0);
        (node.site, node.serial) = (site, serial);
        self
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn parts(&self) -> &[Self] {
        &self.0.parts
    }

    /// For replacing parts in place. The size and depth stay those that the term was made with.
    pub fn parts_mut(&mut self) -> &mut [Self] {
        &mut Arc::make_mut(&mut self.0).parts
    }

    pub fn site(&self) -> Option<Site> {
        self.0.site
    }

    pub fn serial(&self) -> Option<usize> {
        self.0.serial
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.op(), Op::Empty)
    }

    /// The term and all those within it, outermost first.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let term = waiting.pop()?;
            waiting.extend(term.parts().iter().rev());
            Some(term)
        })
    }

    pub fn has_rounded_number(&self) -> bool {
        self.walk().any(|term| term.op().numbers().into_iter().any(Real::is_rounded))
    }
}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        self.op().cmp(other.op()).then_with(|| self.parts().cmp(other.parts()))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.op() == other.op() && self.parts() == other.parts())
    }
}

impl Eq for Term {}
