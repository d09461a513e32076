//! The candidates of a drawing, with a Boolean variable for each.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::candidates::{Candidates, Templates};
use super::cells::{CellId, Cells};
use super::logic::{Assignment, Literal, Var};
use crate::geometry::{Bounds3, Curve3, Point3};
use crate::solid::{EdgeId, FaceId, HalfEdge, Join, Scaffold, Solid, VertexId, Wing, Wire};
use crate::support::{Arena, Budget, Exhausted};

/// What a variable says of the solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Element {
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
}

#[derive(Debug)]
pub(crate) struct Model {
    pub scaffold: Arc<Scaffold>,
    pub cells: Cells,
    /// For each edge that may be sharp, how far that rests on guesses.
    pub doubt: Arena<EdgeId, Option<u32>>,
    /// Ascending: the cells, the faces, the edges, then the few joins and runs.
    pub variables: Arena<Var, Element>,
    /// Every curve that the views agree on, including those that bound no face.
    pub agreed: Vec<Curve3>,
    pub has_every_slope: bool,
}

impl Model {
    pub fn build(templates: &Templates, budget: &Budget) -> Result<Self, Exhausted> {
        let Candidates { scaffold, doubt, agreed, has_every_slope } =
            Candidates::find(templates, budget)?;
        budget.begin("Closing cells")?;
        let cells = Cells::of(&scaffold, budget)?;
        let edges = || scaffold.wire.edges.ids();
        let can_be_smooth = |&edge: &EdgeId| {
            pairs(&scaffold.wings[edge]).any(|(a, b)| scaffold.join(a, b) == Join::Smooth)
        };
        let variables = (cells.bounds.ids().map(Element::Cell))
            .chain(scaffold.faces.ids().map(Element::Face))
            .chain(edges().map(Element::Edge))
            .chain(edges().filter(can_be_smooth).map(Element::Join))
            .chain(runs(&scaffold.wire))
            .collect();
        Ok(Self { scaffold: Arc::new(scaffold), cells, doubt, variables, agreed, has_every_slope })
    }

    pub fn cell(&self, cell: CellId) -> Literal {
        Var::from(usize::from(cell)).is(true)
    }

    pub fn face(&self, face: FaceId) -> Literal {
        Var::from(self.cells.bounds.len() + usize::from(face)).is(true)
    }

    pub fn edge(&self, edge: EdgeId) -> Literal {
        Var::from(self.cells.bounds.len() + self.scaffold.faces.len() + usize::from(edge)).is(true)
    }

    /// The same as [`Self::edge`] where no two faces could meet smoothly.
    pub fn join(&self, edge: EdgeId) -> Literal {
        self.variables
            .binary_search(&Element::Join(edge))
            .map_or(self.edge(edge), |var| Var::from(var).is(true))
    }

    /// True of every solid: the outside is empty.
    pub fn truth(&self) -> Literal {
        !self.cell(Cells::outside())
    }

    /// The cells that settle a variable's value.
    pub fn cells_of(&self, var: Var) -> Vec<CellId> {
        let round = |edge: EdgeId| {
            self.scaffold.wings[edge].iter().flat_map(|wing| self.cells.beside[wing.face])
        };
        match self.variables[var] {
            Element::Cell(cell) => vec![cell],
            Element::Face(face) => self.cells.beside[face].into(),
            Element::Edge(edge) | Element::Join(edge) => round(edge).collect(),
            Element::Run(a, b) => round(a).chain(round(b)).collect(),
        }
    }

    /// Roughly where an element is.
    pub fn place(&self, var: Var) -> Point3 {
        let bounds: Bounds3 = match self.variables[var] {
            Element::Cell(cell) => self.cells.bounds[cell],
            Element::Face(face) => self.scaffold.faces[face].bounds,
            Element::Edge(edge) | Element::Join(edge) | Element::Run(edge, _) => {
                self.scaffold.wire.edges[edge].bounds
            }
        };
        bounds.center()
    }

    /// What a true variable adds to a solid's complexity, which is its number of sharp edges, with
    /// pieces that run on counted once and guessed edges counted more.
    pub fn weight(&self, var: Var) -> i64 {
        match self.variables[var] {
            Element::Cell(_) | Element::Face(_) | Element::Join(_) => 0,
            Element::Edge(edge) => 1 + i64::from(self.doubt[edge].unwrap_or(0)),
            Element::Run(..) => -1,
        }
    }

    /// The solid whose cells are those that are true.
    pub fn solid(&self, assignment: &Assignment) -> Solid {
        let outward = self.cells.beside.map(|cells| {
            let [behind, before] = cells.map(|cell| self.cell(cell).holds(assignment));
            (behind != before).then_some(behind)
        });
        Solid::new(self.scaffold.clone(), outward)
    }
}

/// Each two of the wings at an edge.
pub(super) fn pairs(wings: &[Wing]) -> impl Iterator<Item = (Wing, Wing)> {
    wings.iter().enumerate().flat_map(|(place, &a)| wings[..place].iter().map(move |&b| (a, b)))
}

/// The pairs of edges that are one line or curve, parted by a vertex.
fn runs(wire: &Wire) -> Vec<Element> {
    let mut leaving: Arena<VertexId, Vec<HalfEdge>> = wire.vertices.map(|_| Vec::new());
    let mut runs = BTreeSet::new();
    for half in
        wire.edges.ids().flat_map(|edge| [true, false].map(|forward| HalfEdge { edge, forward }))
    {
        // A whole circle is one edge and not none, so it is never joined up at its start.
        let is_start = matches!(wire.edges[half.edge].curve, Curve3::Conic { center, major, .. }
            if (center + major - wire.at(half, 0.0)).norm() <= wire.tolerance);
        let others = &mut leaving[wire.tail(half)];
        let before = others.iter().find(|&&other| !is_start && wire.runs_on(other, half));
        runs.extend(before.map(|other| Element::Run(other.edge, half.edge)));
        others.push(half);
    }
    runs.into_iter().collect()
}
