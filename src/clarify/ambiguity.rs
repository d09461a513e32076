//! The places at which the solids of a drawing differ, each with the ways to make it.
//!
//! A place is a region of touching cells that some solids fill and others do not. To choose a way
//! at each place in turn reaches any solid, in as many choices as there are places.

use super::element::{Element, ElementId, Fact};
use super::feature::{FormFeature, Wall, whereabouts};
use super::paths::{Agreement, patterns};
use crate::geometry::{Bounds3, Tolerance};
use crate::interpret::{CellId, Diagram, Literal, Model, Solutions, Term};
use crate::solid::FaceId;
use crate::support::Partition;

/// More ways than this are no longer taken in at a glance, and questions serve better.
const MOST_WAYS: usize = 16;

/// A place that is not the same in all the solids of a drawing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ambiguity {
    /// Such as "the corner at the lower back left", or "pocket 12 at the front" among like ones.
    pub name: String,
    /// How it is made in one solid or another, with the least material first. Empty if there are
    /// more than 16 ways.
    pub ways: Vec<Way>,
    /// The place in the list of the first that has the same shape and the same ways.
    pub like: usize,
    pub(crate) feature: FormFeature,
    /// Those that are in doubt, in an order that like places share.
    pub(crate) faces: Vec<FaceId>,
    pub(crate) bounds: Bounds3,
    cells: Vec<CellId>,
}

/// One way to make an ambiguous place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Way {
    /// Such as "deep" or "cut out". Ways that are partly one and partly another share their words.
    pub words: &'static str,
    /// True of the solids that are made so, and of no others.
    pub facts: Vec<Fact>,
}

/// The places at which the solids differ, from the front left to the back right.
pub fn ambiguities(solutions: &Solutions) -> Vec<Ambiguity> {
    let Some(diagram) = solutions.diagram() else { return Vec::new() };
    let disagreement =
        Disagreement { model: &solutions.model, diagram, agreed: Agreement::of(diagram) };
    let mut all: Vec<Ambiguity> =
        disagreement.regions().into_iter().map(|it| disagreement.place(it)).collect();
    all.sort_by_key(|place| disagreement.steps(place.bounds));
    for at in 0..all.len() {
        let is_first = |other: &usize| all[*other].like == *other;
        let like = (0..at).filter(is_first).find(|&it| disagreement.are_alike(&all[it], &all[at]));
        all[at].like = like.unwrap_or(at);
    }
    let part = solutions.model.complex.bounds();
    let nouns: Vec<String> = all.iter().map(|place| place.feature.to_string()).collect();
    let count = |among: &[String], noun: &String| among.iter().filter(|it| *it == noun).count();
    for (at, noun) in nouns.iter().enumerate() {
        let (feature, place) = (all[at].feature, whereabouts(all[at].bounds, part));
        let number = count(&nouns[..=at], noun);
        all[at].name = match count(&nouns, noun) {
            1 if feature.is_body() => format!("the {feature}"),
            1 => format!("the {feature} {place}"),
            _ => format!("{feature} {number} {place}"),
        };
    }
    all
}

impl Ambiguity {
    /// Whether an edge or a face is in this place or on its border.
    pub(crate) fn holds(&self, element: Element, solutions: &Solutions) -> bool {
        let cells = solutions.model.cells_of(element.literal(&solutions.model).var);
        cells.iter().any(|cell| self.cells.binary_search(cell).is_ok())
    }

    /// How it is made in a solid, of which this tells what holds.
    pub(super) fn way_in(&self, model: &Model, holds: impl Fn(Literal) -> bool) -> &'static str {
        let filled = self.cells.iter().filter(|&&cell| holds(model.cell(cell))).count();
        self.feature.way(filled, self.cells.len())
    }
}

/// All the solids, with what they agree on. The rest is in doubt.
struct Disagreement<'a> {
    model: &'a Model,
    diagram: &'a Diagram,
    agreed: Agreement,
}

/// Cells, ascending, and every face of theirs.
#[derive(Clone, Default)]
struct Region {
    cells: Vec<CellId>,
    faces: Vec<FaceId>,
}

impl Disagreement<'_> {
    fn value(&self, literal: Literal) -> Option<bool> {
        self.agreed.value(self.diagram.terms[literal.var])
    }

    fn regions(&self) -> Vec<Region> {
        let cells = &self.model.cells;
        let is_open = |cell: &CellId| self.value(self.model.cell(*cell)).is_none();
        let mut touching = Partition::new(cells.bounds.len());
        for &[a, b] in cells.beside.iter().filter(|both| both.iter().all(is_open)) {
            touching.join(a, b);
        }
        let mut regions = vec![Region::default(); cells.bounds.len()];
        for cell in cells.bounds.ids().filter(is_open) {
            regions[touching.find(cell)].cells.push(cell);
        }
        for (face, both) in cells.beside.entries() {
            if let Some(cell) = both.iter().copied().find(is_open) {
                regions[touching.find(cell)].faces.push(face);
            }
        }
        regions.retain(|region| !region.cells.is_empty());
        regions
    }

    fn place(&self, Region { cells, mut faces }: Region) -> Ambiguity {
        let complex = &self.model.complex;
        let walls: Vec<Wall> = faces.iter().filter_map(|&face| self.wall(face)).collect();
        faces.retain(|&face| self.value(self.model.face(face)).is_none());
        faces.sort_by_key(|&face| self.steps(complex.faces[face].bounds));
        let mut place = Ambiguity {
            name: String::new(),
            ways: Vec::new(),
            like: 0,
            feature: FormFeature::of(&walls, complex),
            faces,
            bounds: Bounds3::around(cells.iter().map(|&cell| self.model.cells.bounds[cell])),
            cells,
        };
        place.ways = self.ways(&place).unwrap_or_default();
        place
    }

    fn wall(&self, face: FaceId) -> Option<Wall> {
        let (model, complex) = (self.model, &self.model.complex);
        let [behind, before] = model.cells.beside[face].map(|cell| self.value(model.cell(cell)));
        let mut neighbours = complex.faces[face].sides().flat_map(|it| &complex.coedges[it.edge]);
        let is_flush = neighbours.any(|other| {
            complex.faces[other.face].surface == complex.faces[face].surface
                && self.value(model.face(other.face)) == Some(true)
        });
        Some(Wall { face, is_outward: before.is_some(), is_closed: before.or(behind)?, is_flush })
    }

    fn ways(&self, place: &Ambiguity) -> Option<Vec<Way>> {
        let model = self.model;
        let cells = || place.cells.iter().map(|&cell| model.cell(cell));
        let literals = place.faces.iter().map(|&face| model.face(face)).chain(cells());
        let found = Patterns::of(self.diagram, literals)?;
        let way = |row: &Vec<bool>| {
            let holds = |literal: Literal| found.holds(row, literal);
            let state = |&face: &FaceId| Element(ElementId::Face(face)).is(holds(model.face(face)));
            let facts = place.faces.iter().map(state).collect();
            (
                cells().filter(|&it| holds(it)).count(),
                Way { words: place.way_in(model, holds), facts },
            )
        };
        let mut ways: Vec<(usize, Way)> = found.rows.iter().map(way).collect();
        ways.sort_by_cached_key(|(filled, way)| (*filled, way.presences()));
        Some(ways.into_iter().map(|(_, way)| way).collect())
    }

    /// Whether one is the other moved, with the same ways.
    fn are_alike(&self, a: &Ambiguity, b: &Ambiguity) -> bool {
        let (complex, shift) = (&self.model.complex, b.bounds.min - a.bounds.min);
        let is_moved = |(&from, &to): (&FaceId, &FaceId)| {
            let [from, to] = [from, to].map(|face| complex.faces[face].bounds);
            let miss = (from.min + shift - to.min).amax().max((from.max + shift - to.max).amax());
            miss <= self.resolution()
        };
        a.feature == b.feature
            && !a.ways.is_empty()
            && a.ways.iter().map(Way::presences).eq(b.ways.iter().map(Way::presences))
            && a.faces.iter().zip(&b.faces).all(is_moved)
    }

    /// A box in whole steps, so that rounding does not change an order: y, then x, then z.
    fn steps(&self, bounds: Bounds3) -> [[i64; 3]; 2] {
        [bounds.min, bounds.max]
            .map(|at| [at.y, at.x, at.z].map(|x| (x / self.resolution()).round() as i64))
    }

    fn resolution(&self) -> f64 {
        Tolerance(self.model.complex.wireframe.tolerance).clear()
    }
}

impl Way {
    fn presences(&self) -> Vec<bool> {
        self.facts.iter().map(|fact| fact.present).collect()
    }
}

/// The values that some variables take together in the solids of a diagram.
pub(super) struct Patterns<'a> {
    diagram: &'a Diagram,
    levels: Vec<usize>,
    pub rows: Vec<Vec<bool>>,
}

impl<'a> Patterns<'a> {
    /// `None` if there are more than [`MOST_WAYS`].
    pub fn of(diagram: &'a Diagram, literals: impl Iterator<Item = Literal>) -> Option<Self> {
        let level = |literal: Literal| match diagram.terms[literal.var] {
            Term::Open { level, .. } => Some(level),
            Term::Fixed(_) => None,
        };
        let mut levels: Vec<usize> = literals.filter_map(level).collect();
        levels.sort_unstable();
        levels.dedup();
        Some(Self { diagram, rows: patterns(&diagram.layers, &levels, MOST_WAYS)?, levels })
    }

    /// Whether a literal of one of those variables is true in a row.
    pub fn holds(&self, row: &[bool], literal: Literal) -> bool {
        literal.value
            == match self.diagram.terms[literal.var] {
                Term::Fixed(value) => value,
                Term::Open { level, value } => {
                    row[self.levels.partition_point(|&it| it < level)] == value
                }
            }
    }
}
