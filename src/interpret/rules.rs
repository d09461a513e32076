//! Sasaki's rules as clauses over the cells, faces and edges, each tied to what it is about.

use rayon::prelude::*;

use super::Options;
use super::logic::Clause;
use super::model::{Model, Proposition, pairs};
use super::sightlines::{Sightline, Viewer};
use crate::drawing::{Drawing, HiddenLines, Style};
use crate::solid::{Coedge, Complex, EdgeId, Join};
use crate::support::{Arena, Budget, Exhausted, id};

id! {
    /// A piece of a view.
    SightlineId
}

/// Why some clauses hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rule {
    /// The outside is empty, and a face has material on exactly one side.
    Cells,
    /// Rule 1: an edge has two faces on different surfaces, and no other place has more than two.
    Closed(EdgeId),
    /// Rule 2: where faces cross, or meet where no view has a line, there is no edge.
    Uncrossed(EdgeId),
    /// Rule 3: a drawn piece has an edge or an outline.
    Explained(SightlineId),
    /// Rule 4: nothing is in front of a solid line's nearest edge.
    InSight(SightlineId),
    /// Rule 5: something is in front of every edge under a dashed line.
    Hidden(SightlineId),
    /// Where nothing is drawn there is no edge or outline.
    Blank(SightlineId),
    /// A section has material where it is hatched, and none elsewhere.
    Hatched(SightlineId),
    /// The material is not parted in this way.
    OnePiece,
    /// Defines the variables that only the ranking reads.
    Runs,
    /// Each feature is made in one of its ways, which says what faces there are.
    Features,
}

/// The rules of one drawing.
#[derive(Debug, Default)]
pub(crate) struct Formula {
    pub equations: Vec<(Rule, Vec<Clause>)>,
    pub sightlines: Arena<SightlineId, Sightline>,
}

impl Formula {
    pub fn of(
        model: &Model,
        drawing: &Drawing,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut formula = Self::of_any_solid(model, options);
        let seen = drawing.views.par_iter().enumerate().map(|(index, view)| {
            let may_omit = drawing.may_omit(view);
            let viewers = Viewer::all(model, view, index, budget)?.into_iter();
            viewers.map(|it| Ok((it.sightlines(may_omit, budget)?, it, may_omit))).collect()
        });
        let seen = seen.collect::<Result<Vec<Vec<_>>, Exhausted>>()?;
        for (lines, viewer, may_omit) in seen.into_iter().flatten() {
            for line in lines {
                let id = SightlineId::from(formula.sightlines.len());
                for (rule, clauses) in line.rules(drawing.hidden_lines, may_omit) {
                    formula.add(rule(id), clauses);
                }
                let hatching = line.style.iter().flat_map(|_| viewer.hatching(&line.curve));
                formula.add(Rule::Hatched(id), hatching.map(|cell| vec![cell]).collect());
                formula.sightlines.add(line);
            }
        }
        Ok(formula)
    }

    /// The rules that hold whatever is drawn.
    pub fn of_any_solid(model: &Model, options: &Options) -> Self {
        let mut formula = Self::default();
        formula.add(Rule::Cells, vec![vec![model.truth()]]);
        for (face, cells) in model.cells.beside.entries() {
            let (face, [a, b]) = (model.face(face), cells.map(|cell| model.cell(cell)));
            formula.add(
                Rule::Cells,
                vec![vec![!face, a, b], vec![!face, !a, !b], vec![face, !a, b], vec![face, a, !b]],
            );
        }
        for edge in model.complex.wireframe.edges.ids() {
            formula.add(Rule::Closed(edge), is_closed(model, edge, options));
            if model.penalty[edge].is_none() {
                formula.add(Rule::Uncrossed(edge), vec![vec![!model.edge(edge)]]);
            }
        }
        for (var, element) in model.variables.entries() {
            if let Proposition::Run(a, b) = *element {
                let (run, a, b) = (var.is(true), model.edge(a), model.edge(b));
                formula.add(Rule::Runs, vec![vec![!run, a], vec![!run, b], vec![run, !a, !b]]);
            }
        }
        formula
    }

    pub fn add(&mut self, rule: Rule, clauses: Vec<Clause>) {
        if !clauses.is_empty() {
            self.equations.push((rule, clauses));
        }
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.equations.iter().flat_map(|(_, clauses)| clauses)
    }
}

impl Rule {
    /// The piece of a view that the rule comes from.
    pub fn sightline(self) -> Option<SightlineId> {
        match self {
            Self::Explained(id)
            | Self::InSight(id)
            | Self::Hidden(id)
            | Self::Blank(id)
            | Self::Hatched(id) => Some(id),
            _ => None,
        }
    }
}

/// Rule 1. The cells already make the number of faces at an edge even.
fn is_closed(model: &Model, edge: EdgeId, options: &Options) -> Vec<Clause> {
    let coedges = &model.complex.coedges[edge];
    let face = |coedge: &Coedge| model.face(coedge.face);
    let touching = options
        .allow_tangent_contact
        .then(|| tangent_contact(&model.complex, edge))
        .flatten()
        .unwrap_or_default();
    let is_touching = |some: &[Coedge]| some.iter().all(|coedge| touching.contains(coedge));
    let mut meanings = vec![(model.edge(edge), Join::Sharp), (model.join(edge), Join::Smooth)];
    meanings.dedup_by_key(|&mut (literal, _)| literal);

    let mut clauses = Vec::new();
    for (meets, least) in meanings {
        clauses.push(coedges.iter().map(face).chain([!meets]).collect());
        for (a, b) in pairs(coedges) {
            let others = coedges.iter().filter(|&&coedge| coedge != a && coedge != b).map(face);
            let is_counted = model.complex.join(a, b) >= least;
            let can_be_outvoted = !is_counted || (least == Join::Sharp && is_touching(&[a, b]));
            let alone = [!face(&a), !face(&b), meets.var.is(is_counted)].into_iter();
            clauses.push(alone.chain(others.filter(|_| can_be_outvoted)).collect());
        }
    }
    let contact = options.allow_edge_contact.then(|| model.edge(edge));
    for (place, &third) in coedges.iter().enumerate() {
        let triples = pairs(&coedges[..place])
            .map(|(a, b)| [a, b, third])
            .filter(|three| !is_touching(three));
        clauses.extend(
            triples.map(|three| three.iter().map(|coedge| !face(coedge)).chain(contact).collect()),
        );
    }
    if !touching.is_empty() {
        let others = coedges.iter().filter(|coedge| !touching.contains(coedge)).map(face);
        clauses.push(
            touching
                .iter()
                .map(|coedge| !face(coedge))
                .chain(others)
                .chain([!model.edge(edge)])
                .collect(),
        );
    }
    clauses
}

/// The faces at an edge that could lie back to back there.
pub(super) fn tangent_contact(complex: &Complex, edge: EdgeId) -> Option<Vec<Coedge>> {
    let coedges = &complex.coedges[edge];
    let opposite = |a: Coedge| {
        coedges.iter().copied().filter(move |&b| a != b && complex.join(a, b) != Join::Sharp)
    };
    let four = |&coedge: &Coedge| {
        Some(opposite(coedge).chain(opposite(opposite(coedge).next()?)).collect::<Vec<_>>())
    };
    coedges
        .iter()
        .filter(|_| coedges.len() >= 4)
        .filter_map(four)
        .find(|four| complex.is_tangent_contact(four))
}

/// A rule that is yet to be told its piece.
type PieceRule = fn(SightlineId) -> Rule;

impl Sightline {
    /// The rules for what is drawn here. With `may_omit`, a hidden edge needs no line.
    pub fn rules(
        &self,
        hidden_lines: HiddenLines,
        may_omit: bool,
    ) -> Vec<(PieceRule, Vec<Clause>)> {
        let explained = || (Rule::Explained as PieceRule, self.is_explained());
        match self.style {
            Some(_) if hidden_lines == HiddenLines::Solid => vec![explained()],
            Some(Style::Solid) => vec![explained(), (Rule::InSight, self.is_in_sight())],
            Some(Style::Dashed) => vec![explained(), (Rule::Hidden, self.is_dashed())],
            None if may_omit => vec![(Rule::Hidden, self.is_hidden())],
            None => vec![(Rule::Blank, self.is_blank())],
        }
    }

    /// Rule 3.
    pub fn is_explained(&self) -> Vec<Clause> {
        vec![self.events.iter().flat_map(|event| &event.allowed).copied().collect()]
    }

    /// Rule 4: the first thing that the line of sight meets is an edge or an outline.
    pub fn is_in_sight(&self) -> Vec<Clause> {
        let (mut so_far, mut clauses) = (Clause::new(), Vec::new());
        for event in &self.events {
            so_far.extend(&event.allowed);
            let covering = event.faces.iter().filter(|face| !event.allowed.contains(face));
            clauses.extend(covering.map(|&face| [&so_far[..], &[!face]].concat()));
        }
        clauses
    }

    /// Rule 5: the first thing that the line of sight meets needs no line.
    pub fn is_hidden(&self) -> Vec<Clause> {
        let (mut in_front, mut clauses) = (Clause::new(), Vec::new());
        for event in &self.events {
            clauses.extend(event.required.iter().map(|&edge| [&in_front[..], &[!edge]].concat()));
            in_front.extend(&event.faces);
        }
        clauses
    }

    /// Rule 5, and that a smooth join in plain sight is not all that the dashes stand for.
    pub fn is_dashed(&self) -> Vec<Clause> {
        let mut clauses = self.is_hidden();
        for (place, event) in self.events.iter().enumerate() {
            let in_front = self.events[..place].iter().flat_map(|event| &event.faces);
            let excuses =
                in_front.chain(self.events[place + 1..].iter().flat_map(|event| &event.allowed));
            let smooth = event.allowed.iter().filter(|join| !event.required.contains(join));
            clauses.extend(smooth.map(|&join| excuses.clone().copied().chain([!join]).collect()));
        }
        clauses
    }

    /// Nothing along the line of sight needs a line.
    pub fn is_blank(&self) -> Vec<Clause> {
        self.events.iter().flat_map(|event| &event.required).map(|&edge| vec![!edge]).collect()
    }
}
