//! A carving as solids: all its alternatives in one cell model if it fits, and else just the nearest.

use std::sync::Arc;
use std::time::Duration;

use super::Carving;
use super::boundary::{Faces, Facing, boundary};
use super::choices::Choice;
use super::facets::faceted;
use super::feature::Feature;
use super::surfaces::Surfaces;
use crate::drawing::Drawing;
use crate::interpret::logic::{Assignment, Clause, Literal};
use crate::interpret::rules::{Formula, Rule};
use crate::interpret::{Guess, Model, Nearest, Options, Ranking, all_solids, rank};
use crate::solid::{Complex, FaceId, Solid};
use crate::support::{Budget, Exhausted, Partition, Sort};

/// Each choice that the diagram holds adds its faces to the model, so only the largest are counted.
const MOST_COUNTED: usize = 8;
/// A part that does not fit is given as facets if its exact faces take longer than this.
const NEAREST_TIME: Duration = Duration::from_millis(1500);
/// With more features than this, some of them wrong, they seldom close and are not waited for.
const MOST_FEATURES: usize = 48;

/// What the solids of a carving were made from.
#[derive(Debug)]
pub(crate) struct Carved {
    surfaces: Surfaces,
    /// Each with the variables of its alternatives, if the diagram has them.
    choices: Vec<(Choice, Vec<Option<Literal>>)>,
}

/// The part and its alternatives, as the solids of one cell model.
pub(crate) struct Considered {
    pub model: Model,
    pub formula: Formula,
    pub ranking: Ranking,
    pub carved: Carved,
    /// The first solid, which has been meshed already.
    pub checked: Solid,
    /// Those under which the part is a solid.
    pub options: Options,
}

/// The part with one choice made otherwise, as the places of the choice and of its alternative.
type Variant = (usize, usize);

impl Carved {
    pub fn guessed(&self, assignment: &Assignment, solid: &Solid, drawing: &Drawing) -> Vec<Guess> {
        let guess = |(choice, literals): &(Choice, Vec<Option<Literal>>)| {
            let chosen = literals.iter().position(|it| it.is_some_and(|it| it.holds(assignment)));
            choice.guess(chosen.unwrap_or(0), solid, &self.surfaces, drawing)
        };
        self.choices.iter().map(guess).collect()
    }
}

impl Carving {
    /// The solids that were considered, unless the carving does not fit or is no solid by the rules.
    pub fn considered(
        &self,
        drawing: &Drawing,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Considered>, Exhausted> {
        if !self.fits || self.stopped.is_some() {
            return Ok(None);
        }
        budget.begin("Finding faces")?;
        let variants = self.variants();
        let found = self.considered_with(&variants, drawing, options, budget)?;
        match found {
            None if !variants.is_empty() => self.considered_with(&[], drawing, options, budget),
            found => Ok(found),
        }
    }

    /// Those of the choices that lie clear of each other, and so can be made one by one.
    fn variants(&self) -> Vec<Variant> {
        let mut counted: Vec<usize> = Vec::new();
        for (place, choice) in
            self.choices.iter().enumerate().filter(|(_, it)| it.alternatives.len() > 1)
        {
            let taken = counted.iter().flat_map(|&other| &self.choices[other].places);
            let is_clear = !taken.into_iter().any(|a| {
                choice.places.iter().any(|b| a.grown(4.0 * self.surfaces.tolerance).overlaps(b))
            });
            counted.extend((is_clear && counted.len() < MOST_COUNTED).then_some(place));
        }
        counted
            .into_iter()
            .flat_map(|place| {
                (1..self.choices[place].alternatives.len()).map(move |other| (place, other))
            })
            .collect()
    }

    fn features_of(&self, (choice, alternative): Variant) -> Vec<Arc<Feature>> {
        let alternatives = &self.choices[choice].alternatives;
        let kept = self
            .features
            .iter()
            .filter(|it| !alternatives[0].features.iter().any(|old| Arc::ptr_eq(old, it)));
        kept.chain(&alternatives[alternative].features).cloned().collect()
    }

    fn faces(&self, variants: &[Variant], budget: &Budget) -> Result<Option<Faces>, Exhausted> {
        if let (Some(known), []) = (self.faces.get(), variants) {
            return Ok(known.clone());
        }
        let others = variants.iter().map(|&it| self.features_of(it));
        let parts: Vec<_> = [self.features.clone()].into_iter().chain(others).collect();
        let faces = boundary(&self.stock, &parts, &self.surfaces, budget)?;
        Ok(if variants.is_empty() { self.faces.get_or_init(|| faces).clone() } else { faces })
    }

    fn considered_with(
        &self,
        variants: &[Variant],
        drawing: &Drawing,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Considered>, Exhausted> {
        let Some(Faces { complex, facings, first: checked }) = self.faces(variants, budget)? else {
            return Ok(None);
        };
        let Some(likeliest) = &facings[0] else { return Ok(None) };
        let mut listed: Vec<(Variant, &Facing)> = Vec::new();
        for (&(choice, alternative), facing) in variants.iter().zip(&facings[1..]) {
            if listed.last().is_none_or(|((last, _), _)| *last != choice) {
                listed.push(((choice, 0), likeliest));
            }
            let is_new = |facing: &&Facing| {
                listed.iter().all(|((own, _), known)| *own != choice || known != facing)
            };
            listed.extend(
                facing.as_ref().filter(is_new).map(|facing| ((choice, alternative), facing)),
            );
        }
        let model =
            Model::of_alternatives(complex, listed.iter().map(|((_, rank), _)| *rank), budget)?;
        for allow_tangent_contact in [false, true] {
            let options = Options { allow_tangent_contact, ..*options };
            let mut formula = Formula::of_any_solid(&model, &options);
            formula.add(Rule::Features, clauses(&model, likeliest, &listed));
            let (Some(diagram), None) = all_solids(&model, &mut formula, &options, budget)? else {
                continue;
            };
            let ranking = rank(diagram, &model, drawing);
            let first = ranking
                .path(0_u8.into())
                .map(|path| model.solid(&ranking.diagram().assignment(&path)));
            // The cells are found anew from the faces, and must agree with the tools on what is material.
            if first.is_none_or(|solid| {
                likeliest
                    .entries()
                    .any(|(face, it)| *it != solid.has_face(face).then(|| solid.is_outward(face)))
            }) {
                return Ok(None);
            }
            let literal = |variant: Variant| {
                listed.iter().position(|it| it.0 == variant).map(|place| model.alternative(place))
            };
            let literals = |(place, it): (usize, &Choice)| {
                (
                    it.clone(),
                    (0..it.alternatives.len()).map(|other| literal((place, other))).collect(),
                )
            };
            let carved = Carved {
                surfaces: self.surfaces.clone(),
                choices: self.choices.iter().enumerate().map(literals).collect(),
            };
            return Ok(Some(Considered { model, formula, ranking, carved, checked, options }));
        }
        Ok(None)
    }

    /// The part, whether or not it fits, and the lines that it leaves over.
    pub fn nearest(
        &self,
        drawing: &Drawing,
        budget: &Budget,
    ) -> Result<Option<Nearest>, Exhausted> {
        let is_simple = self.fits || self.features.len() <= MOST_FEATURES;
        let time = if is_simple { NEAREST_TIME } else { Duration::ZERO };
        let solid = match self.faces(&[], &budget.with_grace().for_at_most(time)) {
            Ok(Some(Faces { complex, facings, .. })) => {
                facings.into_iter().flatten().next().map(|it| largest_piece(complex, &it))
            }
            Err(Exhausted::Cancelled) => return Err(Exhausted::Cancelled),
            _ => None,
        };
        let solid = match solid {
            Some(solid) => Some((solid, false)),
            None => faceted(
                &self.stock,
                &self.features,
                &self.surfaces,
                &budget.with_grace().with_grace(),
            )?
            .map(|it| (it, true)),
        };
        Ok(solid.map(|(solid, is_faceted)| Nearest {
            guessed: self
                .choices
                .iter()
                .map(|it| it.guess(0, &solid, &self.surfaces, drawing))
                .collect(),
            explained: self.explained,
            leftovers: self.leftovers.clone(),
            is_faceted,
            solid,
        }))
    }
}

/// One alternative of each choice holds, and says which faces there are where they differ.
fn clauses(model: &Model, likeliest: &Facing, listed: &[(Variant, &Facing)]) -> Vec<Clause> {
    let has = |face: FaceId, facing: &Facing| model.face(face).var.is(facing[face].is_some());
    let (mut clauses, mut is_open) = (Vec::new(), likeliest.map(|_| false));
    let places: Vec<usize> = (0..listed.len()).collect();
    for choice in places.chunk_by(|&a, &b| listed[a].0.0 == listed[b].0.0) {
        clauses.push(choice.iter().map(|&it| model.alternative(it)).collect());
        for face in likeliest.ids().filter(|&face| {
            choice.iter().any(|&it| has(face, listed[it].1) != has(face, likeliest))
        }) {
            is_open[face] = true;
            clauses.extend(
                choice.iter().map(|&it| vec![!model.alternative(it), has(face, listed[it].1)]),
            );
        }
    }
    clauses.extend(
        likeliest.ids().filter(|&face| !is_open[face]).map(|face| vec![has(face, likeliest)]),
    );
    clauses
}

/// Without the scraps that cuts have set loose, and with its cavities.
fn largest_piece(complex: Arc<Complex>, facing: &Facing) -> Solid {
    let mut shells = Partition::new(facing.len());
    for coedges in complex.coedges.iter() {
        let faces: Vec<FaceId> =
            coedges.iter().map(|it| it.face).filter(|&face| facing[face].is_some()).collect();
        faces.windows(2).for_each(|pair| shells.join(pair[0], pair[1]));
    }
    let solid_of = |faces: &[usize]| {
        let mut own = facing.map(|_| None);
        faces.iter().map(|&face| FaceId::from(face)).for_each(|face| own[face] = facing[face]);
        Solid::new(complex.clone(), own)
    };
    let shells = shells.sets().into_iter().filter(|shell| facing[FaceId::from(shell[0])].is_some());
    let mut shells: Vec<(Solid, Vec<usize>)> =
        shells.map(|shell| (solid_of(&shell), shell)).collect();
    shells.sort_by_number_descending(|it| it.0.volume());
    let kept =
        shells.iter().enumerate().filter(|(place, (shell, _))| *place == 0 || shell.volume() < 0.0);
    solid_of(&kept.flat_map(|(_, (_, faces))| faces).copied().collect::<Vec<_>>())
}
