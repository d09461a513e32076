//! Candidate edges and faces, and statements about them.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use crate::geometry::{Bounds3, Curve3, Point3, Surface};
use crate::interpret::{Diagram, Literal, Model, Solutions, Term};
use crate::solid::{EdgeId, FaceId, whole_edges, whole_faces};

/// An edge or a face that a solid of a drawing could have. It is written `e12` or `f3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(pub(crate) ElementId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ElementId {
    Edge(EdgeId),
    Face(FaceId),
}

/// That the part has an element, or lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Fact {
    /// What it is about.
    pub element: Element,
    /// Whether the part has it.
    pub present: bool,
}

/// Which elements a critical set may be made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Kinds {
    /// Edges and faces.
    #[default]
    Both,
    /// Edges alone.
    Edges,
    /// Faces alone.
    Faces,
}

impl Element {
    /// The statement that the part has this, or lacks it.
    pub fn is(self, present: bool) -> Fact {
        Fact { element: self, present }
    }

    /// Whether it is a face, and not an edge.
    pub fn is_face(self) -> bool {
        matches!(self.0, ElementId::Face(_))
    }

    /// Where it is, in words. `None` if the drawing has no such element.
    pub fn describe(self, solutions: &Solutions) -> Option<String> {
        let complex = &solutions.model.complex;
        self.is_in(&solutions.model).then(|| match self.0 {
            ElementId::Edge(edge) => match &complex.wireframe.edges[edge].curve {
                line if line.is_straight() => {
                    format!("the edge from {} to {}", spelled(line.at(0.0)), spelled(line.at(1.0)))
                }
                curve => match circle(curve) {
                    Some((center, size)) => format!("the Ø{size} edge about {}", spelled(center)),
                    None => format!("the curved edge through {}", spelled(curve.at(0.5))),
                },
            },
            ElementId::Face(face) => {
                let face = &complex.faces[face];
                let kind = match face.patch.surface {
                    Surface::Plane(_) => "flat face".into(),
                    Surface::Turned(_) => self.kind(solutions),
                };
                format!("the {kind} through {}", spelled(face.inner_point(&complex.wireframe)))
            }
        })
    }

    /// The edges, then the faces. Seams and the cuts between crossing faces are no elements.
    pub(crate) fn all(model: &Model) -> impl Iterator<Item = Self> {
        let edges = model.complex.wireframe.edges.ids().map(ElementId::Edge);
        let faces = model.complex.faces.ids().map(ElementId::Face);
        edges.chain(faces).map(Self).filter(|element| element.is_in(model))
    }

    /// It and the other pieces of its curve or its round surface that come and go with it.
    #[cfg(feature = "window")]
    pub(crate) fn with_other_pieces(self, solutions: &Solutions) -> Vec<Self> {
        let model = &solutions.model;
        let term =
            |one: Self| solutions.diagram().map(|diagram| diagram.terms[one.literal(model).var]);
        let alike: Vec<Self> = Self::all(model).filter(|&one| term(one) == term(self)).collect();
        let whole = wholes(model, &alike).into_iter().find(|whole| whole.contains(&self));
        whole.unwrap_or_else(|| vec![self])
    }

    pub(super) fn is_in(self, model: &Model) -> bool {
        match self.0 {
            ElementId::Edge(edge) => {
                model.penalty.get(usize::from(edge)).is_some_and(Option::is_some)
            }
            ElementId::Face(face) => usize::from(face) < model.complex.faces.len(),
        }
    }

    /// True of the solids that have it.
    pub(super) fn literal(self, model: &Model) -> Literal {
        match self.0 {
            ElementId::Edge(edge) => model.edge(edge),
            ElementId::Face(face) => model.face(face),
        }
    }

    pub(crate) fn bounds(self, model: &Model) -> Bounds3 {
        match self.0 {
            ElementId::Edge(edge) => model.complex.wireframe.edges[edge].bounds,
            ElementId::Face(face) => model.complex.faces[face].bounds,
        }
    }

    /// The diagonal of its box.
    pub(super) fn size(self, model: &Model) -> f64 {
        self.bounds(model).size().norm()
    }
}

impl Fact {
    pub(super) fn literal(self, model: &Model) -> Literal {
        self.element.literal(model).var.is(self.present)
    }
}

impl Kinds {
    fn admits(self, element: Element) -> bool {
        self == Self::Both || element.is_face() == (self == Self::Faces)
    }
}

/// For each level of a diagram, the elements that it decides. To state one is to state them all.
/// A circle or a round face is there once, as its first piece.
pub(super) fn by_level(model: &Model, diagram: &Diagram, kinds: Kinds) -> Vec<Vec<Element>> {
    let mut levels = vec![[Vec::new(), Vec::new()]; diagram.layers.len()];
    for element in Element::all(model).filter(|&element| kinds.admits(element)) {
        if let Term::Open { level, value } = diagram.terms[element.literal(model).var] {
            levels[level][usize::from(value)].push(element);
        }
    }
    let firsts = |sides: &[Vec<Element>; 2]| {
        let wholes = sides.iter().flat_map(|side| wholes(model, side));
        let mut firsts: Vec<Element> = wholes.filter_map(|whole| whole.into_iter().min()).collect();
        firsts.sort_unstable();
        firsts
    };
    levels.iter().map(firsts).collect()
}

/// Ascending elements, with those that are pieces of one curve or one round face put together.
/// What is straight or flat stays as the papers count it.
fn wholes(model: &Model, elements: &[Element]) -> Vec<Vec<Element>> {
    let complex = &model.complex;
    let (mut wholes, mut curved, mut round) = (Vec::new(), BTreeSet::new(), Vec::new());
    for &element in elements {
        match element.0 {
            ElementId::Edge(edge) if !complex.wireframe.edges[edge].curve.is_straight() => {
                curved.insert(edge);
            }
            ElementId::Face(face)
                if matches!(complex.faces[face].patch.surface, Surface::Turned(_)) =>
            {
                round.push(face);
            }
            _ => wholes.push(vec![element]),
        }
    }
    for walk in whole_edges(&complex.wireframe, curved) {
        wholes.push(walk.iter().map(|half| Element(ElementId::Edge(half.edge))).collect());
    }
    for pieces in whole_faces(complex, &round) {
        wholes.push(pieces.into_iter().map(ElementId::Face).map(Element).collect());
    }
    wholes
}

/// A length to a thousandth, with no needless digits.
pub(super) fn rounded(length: f64) -> f64 {
    (length * 1e3).round() / 1e3 + 0.0
}

/// The centre and the rounded diameter of an arc of a circle.
pub(super) fn circle(curve: &Curve3) -> Option<(Point3, f64)> {
    let Curve3::Conic { center, major, minor, .. } = *curve else { return None };
    (rounded(major.norm() - minor.norm()) == 0.0).then(|| (center, rounded(2.0 * major.norm())))
}

fn spelled(point: Point3) -> String {
    format!("({}, {}, {})", rounded(point.x), rounded(point.y), rounded(point.z))
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            ElementId::Edge(edge) => write!(f, "e{}", usize::from(edge) + 1),
            ElementId::Face(face) => write!(f, "f{}", usize::from(face) + 1),
        }
    }
}

impl FromStr for Element {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let index = |letter: char| {
            let number: u32 = text.strip_prefix(letter)?.parse().ok()?;
            Some(number.checked_sub(1)? as usize)
        };
        let edge = index('e').map(|index| ElementId::Edge(index.into()));
        let shape = edge.or_else(|| index('f').map(|index| ElementId::Face(index.into())));
        shape.map(Self).ok_or_else(|| "expected an edge or a face, such as e12 or f3".into())
    }
}

impl Serialize for Element {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
