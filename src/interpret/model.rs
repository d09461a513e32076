//! The candidates of a drawing, with a Boolean variable for each.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::candidates::{Candidates, Overlays};
use super::cells::{CellId, Cells};
use super::logic::{Assignment, Literal, Var};
use crate::geometry::{Bounds3, Curve3, Point3, Surface};
use crate::solid::{Coedge, Complex, EdgeId, FaceId, HalfEdge, Join, Solid, VertexId, Wireframe};
use crate::support::{Arena, Budget, Exhausted};

/// An edge outweighs the two half turns of a circle, so that no hole is added for their sake.
pub(super) const EDGE_WEIGHT: i64 = 4;

/// What a variable says of the solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Proposition {
    /// The cell is material.
    Cell(CellId),
    /// It has the face.
    Face(FaceId),
    /// It has a sharp edge here.
    Edge(EdgeId),
    /// Two different surfaces meet here, sharply or smoothly.
    Join(EdgeId),
    /// Both edges are sharp, and the second carries straight on from the first.
    Run(EdgeId, EdgeId),
    /// A carved feature is made in one way: the place of that among all, and among the feature's own.
    Alternative(usize, usize),
}

#[derive(Debug)]
pub(crate) struct Model {
    pub complex: Arc<Complex>,
    pub cells: Cells,
    /// For each edge that may be sharp, how far that rests on guesses.
    pub penalty: Arena<EdgeId, Option<u32>>,
    /// Ascending: the cells, the faces, the edges, then the few joins and runs.
    pub variables: Arena<Var, Proposition>,
    /// Every curve that the views agree on, including those that bound no face.
    pub agreed: Vec<Curve3>,
    pub has_every_slope: bool,
}

impl Default for Model {
    /// Empty space.
    fn default() -> Self {
        let complex = Arc::new(Complex::new(Wireframe::default(), Arena::default()));
        let cells =
            Cells { beside: Arena::default(), bounds: [Bounds3::of([])].into_iter().collect() };
        let variables = [Proposition::Cell(Cells::outside())].into_iter().collect();
        Self {
            complex,
            cells,
            penalty: Arena::default(),
            variables,
            agreed: Vec::new(),
            has_every_slope: true,
        }
    }
}

impl Model {
    pub fn build(overlays: &Overlays, budget: &Budget) -> Result<Self, Exhausted> {
        let Candidates { complex, penalty, agreed, has_every_slope } =
            Candidates::find(overlays, budget)?;
        Ok(Self { penalty, agreed, has_every_slope, ..Self::of(Arc::new(complex), budget)? })
    }

    /// The faces of a carving, with a variable for each alternative, given as its rank in its choice.
    pub fn of_alternatives(
        complex: Arc<Complex>,
        ranks: impl Iterator<Item = usize>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut model = Self::of(complex, budget)?;
        ranks.enumerate().for_each(|(place, rank)| {
            _ = model.variables.add(Proposition::Alternative(place, rank))
        });
        Ok(model)
    }

    /// With no edge ruled out.
    fn of(complex: Arc<Complex>, budget: &Budget) -> Result<Self, Exhausted> {
        budget.begin("Closing cells")?;
        let cells = Cells::of(&complex, budget)?;
        let edges = || complex.wireframe.edges.ids();
        let can_be_smooth = |&edge: &EdgeId| {
            pairs(&complex.coedges[edge]).any(|(a, b)| complex.join(a, b) == Join::Smooth)
        };
        let variables = (cells.bounds.ids().map(Proposition::Cell))
            .chain(complex.faces.ids().map(Proposition::Face))
            .chain(edges().map(Proposition::Edge))
            .chain(edges().filter(can_be_smooth).map(Proposition::Join))
            .chain(runs(&complex.wireframe))
            .collect();
        let penalty = complex.wireframe.edges.map(|_| Some(0));
        Ok(Self { complex, cells, penalty, variables, ..Self::default() })
    }

    pub fn cell(&self, cell: CellId) -> Literal {
        Var::from(usize::from(cell)).is(true)
    }

    pub fn face(&self, face: FaceId) -> Literal {
        Var::from(self.cells.bounds.len() + usize::from(face)).is(true)
    }

    pub fn edge(&self, edge: EdgeId) -> Literal {
        Var::from(self.cells.bounds.len() + self.complex.faces.len() + usize::from(edge)).is(true)
    }

    /// The same as [`Self::edge`] where no two faces could meet smoothly.
    pub fn join(&self, edge: EdgeId) -> Literal {
        self.variables
            .binary_search(&Proposition::Join(edge))
            .map_or(self.edge(edge), |var| Var::from(var).is(true))
    }

    pub fn alternative(&self, place: usize) -> Literal {
        Var::from(self.variables.partition_point(|it| *it < Proposition::Alternative(place, 0)))
            .is(true)
    }

    /// True of every solid: the outside is empty.
    pub fn truth(&self) -> Literal {
        !self.cell(Cells::outside())
    }

    /// The cells that settle a variable's value.
    pub fn cells_of(&self, var: Var) -> Vec<CellId> {
        let round = |edge: EdgeId| {
            self.complex.coedges[edge].iter().flat_map(|coedge| self.cells.beside[coedge.face])
        };
        match self.variables[var] {
            Proposition::Cell(cell) => vec![cell],
            Proposition::Face(face) => self.cells.beside[face].into(),
            Proposition::Edge(edge) | Proposition::Join(edge) => round(edge).collect(),
            Proposition::Run(a, b) => round(a).chain(round(b)).collect(),
            Proposition::Alternative(..) => Vec::new(),
        }
    }

    /// Roughly where an element is.
    pub fn place(&self, var: Var) -> Point3 {
        let bounds: Bounds3 = match self.variables[var] {
            Proposition::Cell(cell) => self.cells.bounds[cell],
            Proposition::Face(face) => self.complex.faces[face].bounds,
            Proposition::Edge(edge) | Proposition::Join(edge) | Proposition::Run(edge, _) => {
                self.complex.wireframe.edges[edge].bounds
            }
            Proposition::Alternative(..) => return Point3::origin(),
        };
        bounds.center()
    }

    /// What a true variable adds to a solid's complexity. That is chiefly its number of sharp edges,
    /// with pieces that run on counted once and guessed edges counted more. Carved solids go by their
    /// alternatives alone.
    pub fn weight(&self, var: Var) -> i64 {
        match self.variables[var] {
            Proposition::Alternative(_, rank) => rank as i64,
            _ if matches!(self.variables.last(), Some(Proposition::Alternative(..))) => 0,
            Proposition::Cell(_) | Proposition::Join(_) => 0,
            Proposition::Face(face) => half_turns(&self.complex, face),
            Proposition::Edge(edge) => {
                EDGE_WEIGHT * (1 + i64::from(self.penalty[edge].unwrap_or(0)))
            }
            Proposition::Run(..) => -EDGE_WEIGHT,
        }
    }

    /// The solid whose cells are those that are true.
    pub fn solid(&self, assignment: &Assignment) -> Solid {
        let outward = self.cells.beside.map(|cells| {
            let [behind, before] = cells.map(|cell| self.cell(cell).holds(assignment));
            (behind != before).then_some(behind)
        });
        Solid::new(self.complex.clone(), outward)
    }
}

/// Each two of the coedges at an edge.
pub(super) fn pairs(coedges: &[Coedge]) -> impl Iterator<Item = (Coedge, Coedge)> {
    coedges.iter().enumerate().flat_map(|(place, &a)| coedges[..place].iter().map(move |&b| (a, b)))
}

/// How far the rim of a flat face turns towards it along conics, in half turns: 2 for a disc and
/// -2 for the mouth of a hole. Between pieces of one face the turns cancel.
///
/// A blind hole has no more edges than one that goes through, but it has a floor. This counts it.
fn half_turns(complex: &Complex, face: FaceId) -> i64 {
    let (face, wireframe) = (&complex.faces[face], &complex.wireframe);
    let Surface::Plane(plane) = face.patch.surface else { return 0 };
    let turn = |side: &HalfEdge| {
        let curve = &wireframe.edges[side.edge].curve;
        let Curve3::Conic { center, major, minor, .. } = *curve else { return 0 };
        let starts_at = |tip: Point3| (tip - curve.at(0.0)).norm() <= wireframe.tolerance;
        let is_convex = (major.cross(&minor).dot(&plane.normal) > 0.0) == side.forward;
        let sign = if is_convex { 1 } else { -1 };
        sign * i64::from(starts_at(center + major) || starts_at(center - major))
    };
    face.sides().map(turn).sum()
}

/// The pairs of edges that are one line or curve, parted by a vertex.
fn runs(wireframe: &Wireframe) -> Vec<Proposition> {
    let mut leaving: Arena<VertexId, Vec<HalfEdge>> = wireframe.vertices.map(|_| Vec::new());
    let mut runs = BTreeSet::new();
    for half in wireframe
        .edges
        .ids()
        .flat_map(|edge| [true, false].map(|forward| HalfEdge { edge, forward }))
    {
        // A whole circle is one edge and not none, so it is never joined up at its start.
        let is_start = matches!(wireframe.edges[half.edge].curve, Curve3::Conic { center, major, .. }
            if (center + major - wireframe.at(half, 0.0)).norm() <= wireframe.tolerance);
        let others = &mut leaving[wireframe.tail(half)];
        let before = others.iter().find(|&&other| !is_start && wireframe.runs_on(other, half));
        runs.extend(before.map(|other| Proposition::Run(other.edge, half.edge)));
        others.push(half);
    }
    runs.into_iter().collect()
}
