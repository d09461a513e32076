//! All the solids that fit a drawing.

use std::sync::OnceLock;
use std::time::Duration;

use dashu_int::UBig;
use serde::Serialize;

use super::carving::{Carved, Carving, Considered, carve};
use super::diagram::{Diagram, Term};
use super::logic::Assignment;
use super::model::Model;
use super::ranking::Ranking;
use super::rules::{Formula, Rule};
use super::slips::{self, Match};
use super::{Caveat, Count, Guess, Nearest, Options, Reason, Unexplained, all_solids};
use crate::drawing::{Drawing, Given, HiddenLines, View};
use crate::geometry::{Point2, Tolerance, Vector3};
use crate::solid::{FaceId, Solid};
use crate::support::{Budget, Exhausted};

/// Every solid that fits a drawing, numbered from 1, simplest first.
///
/// They are held in a decision diagram and made on demand, so billions cost no more than two.
#[derive(Debug)]
pub struct Solutions {
    pub(crate) drawing: Drawing,
    pub(crate) options: Options,
    pub(crate) model: Model,
    pub(crate) formula: Formula,
    /// `None` if there is no solid.
    pub(crate) ranking: Option<Ranking>,
    pub(super) unexplained: Vec<Unexplained>,
    pub(super) stopped: Option<Exhausted>,
    pub(super) time: Duration,
    /// If the solids were carved, what from.
    pub(super) carved: Option<Carved>,
    /// If none fits, the carving that came nearest, and its solid once that has been asked for.
    pub(super) unfitting: Option<Carving>,
    /// What the user has said, for a carving that is yet to be made.
    pub(super) given: Vec<Given>,
    /// If none fits, the solid that needs the fewest lines changed, once that has been sought.
    pub(super) mended: OnceLock<Option<Match>>,
    pub(super) nearest: OnceLock<Option<Nearest>>,
    /// Solid 1, once it has been made. It is wanted to choose a reading, and again to be shown.
    pub(super) first: OnceLock<Result<Solid, SolidError>>,
}

/// Why a solid was not handed out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolidError {
    /// No solid has this number.
    #[error("there is no solid {number}: the drawing has {count}, numbered from 1")]
    #[non_exhaustive]
    NoSuchNumber {
        /// What was asked for.
        number: Count,
        /// How many there are.
        count: Count,
    },
    /// The solid was projected anew and did not match the drawing, so it is withheld.
    #[error("solid {number} is withheld: drawn anew, it differs from the {view} view near ({:.3}, {:.3})", near.x, near.y)]
    #[non_exhaustive]
    Misfit {
        /// Which solid.
        number: Count,
        /// The name of the view that it does not match.
        view: &'static str,
        /// Where, in that view's coordinates.
        near: Point2,
    },
}

/// The size of a problem, as in table 2 of the TOVIN paper.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Candidate vertices.
    pub vertices: usize,
    /// Candidate edges, with the cuts between faces that cross and the seams of curved faces.
    pub edges: usize,
    /// Candidate faces, cut where they cross.
    pub faces: usize,
    /// The rooms between the faces, without the outside.
    pub cells: usize,
    /// Edges and faces: TOVIN's variables.
    pub variables: usize,
    /// Instances of the rules.
    pub equations: usize,
    /// The variables that are left once forced ones are set and equal ones merged.
    pub open_variables: usize,
    /// The solids that fit.
    pub solids: Count,
    /// The nodes of the BDDs.
    pub nodes: usize,
    /// From views to the ranked diagram.
    pub seconds: f64,
}

impl Solutions {
    /// No solid.
    pub(super) fn none(drawing: &Drawing, options: &Options, model: Model) -> Self {
        Self {
            drawing: drawing.clone(),
            options: *options,
            model,
            formula: Formula::default(),
            ranking: None,
            unexplained: Vec::new(),
            stopped: None,
            time: Duration::ZERO,
            carved: None,
            unfitting: None,
            given: Vec::new(),
            mended: OnceLock::new(),
            nearest: OnceLock::new(),
            first: OnceLock::new(),
        }
    }

    /// The solids of a carving, unless it does not fit or is no solid by the rules.
    pub(super) fn of_carving(
        carving: &Carving,
        drawing: &Drawing,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let solutions = |Considered { model, formula, ranking, carved, checked, options }| Self {
            formula,
            ranking: Some(ranking),
            carved: Some(carved),
            first: Ok(checked).into(),
            ..Self::none(drawing, &options, model)
        };
        Ok(carving.considered(drawing, options, budget)?.map(solutions))
    }

    /// The solid that needs the fewest lines changed. It is sought only if the views show the part
    /// from three directions, and the exact method has found no solid.
    pub(super) fn fewest_slips(&self, budget: &Budget) -> Result<Option<Match>, Exhausted> {
        let has_failed = self.count() == 0 && !self.formula.sightlines.is_empty();
        match has_failed && self.has_three_directions(|_| true) {
            true => slips::fewest(&self.drawing, &self.options, self.time, budget),
            false => Ok(None),
        }
    }

    /// If no solid fits, the one that explains most of the drawing. There is none if the views
    /// do not give all three of the part's sizes.
    ///
    /// # Errors
    /// If the budget runs out while it is worked out, which happens once.
    pub fn nearest(&self, budget: &Budget) -> Result<Option<&Nearest>, Exhausted> {
        if self.nearest.get().is_none() && self.ranking.is_none() {
            _ = self.nearest.set(self.find_nearest(budget)?);
        }
        Ok(self.nearest.get().and_then(Option::as_ref))
    }

    /// Of the solid that needs the fewest lines changed and the one that is carved, the better.
    fn find_nearest(&self, budget: &Budget) -> Result<Option<Nearest>, Exhausted> {
        if self.mended.get().is_none() {
            _ = self.mended.set(self.fewest_slips(budget)?);
        }
        // What the user has said of features is heeded only by carving.
        let (drawing, mended) = (
            &self.drawing,
            self.mended.get().and_then(Option::as_ref).filter(|_| self.given.is_empty()),
        );
        if let Some(mended) = mended.filter(|it| it.is_plain()) {
            return Ok(Some(mended.nearest.clone()));
        }
        let fresh = match self.unfitting {
            None => carve(drawing, &self.given, budget, None)?,
            Some(_) => None,
        };
        let carving = self.unfitting.as_ref().or(fresh.as_ref());
        let carved = carving.map_or(Ok(None), |it| it.nearest(drawing, budget))?;
        Ok(match (mended, carved) {
            (Some(mended), Some(carved)) if !mended.beats(&carved, drawing, budget) => Some(carved),
            (mended, carved) => mended.map(|it| it.nearest.clone()).or(carved),
        })
    }

    /// Whether there is a view of some kind along each of x, y and z.
    pub(super) fn has_three_directions(&self, is_of_kind: impl Fn(&View) -> bool) -> bool {
        (0..3).all(|axis| {
            let is_along =
                |view: &View| Tolerance::is_parallel(view.frame.towards, Vector3::ith(axis, 1.0));
            self.drawing.views.iter().filter(|view| is_of_kind(view)).any(is_along)
        })
    }

    /// The things about the solid of this number that the sheet does not settle.
    pub fn guessed(&self, number: &Count) -> Vec<Guess> {
        let Some(assignment) = self.assignment(number) else { return Vec::new() };
        if let Some(carved) = &self.carved {
            return carved.guessed(&assignment, &self.model.solid(&assignment), &self.drawing);
        }
        let faces = self
            .model
            .complex
            .faces
            .ids()
            .filter(|&face| self.is_open(face) && self.model.face(face).holds(&assignment));
        let guess = Guess {
            sentence: "Some of its faces differ in the other solids that fit.".into(),
            depth: None,
            takes_depth: false,
            alternatives: Vec::new(),
            chosen: 0,
            places: Vec::new(),
            faces: faces.collect(),
        };
        Vec::from_iter((self.count() != 1).then_some(guess))
    }

    /// Whether some of the solids have a face and others lack it.
    pub(super) fn is_open(&self, face: FaceId) -> bool {
        self.diagram()
            .is_some_and(|it| matches!(it.terms[self.model.face(face).var], Term::Open { .. }))
    }

    /// How many of these solids fit some more views too.
    pub(crate) fn count_with(&self, views: Vec<View>, budget: &Budget) -> Result<Count, Exhausted> {
        let added = Drawing { views, notes: Default::default(), ..self.drawing };
        let mut formula = Formula::of(&self.model, &added, &self.options, budget)?;
        formula.add(Rule::Features, self.formula.clauses().cloned().collect());
        match all_solids(&self.model, &mut formula, &self.options, budget)? {
            (_, Some(limit)) => Err(limit),
            (diagram, None) => Ok(Count(diagram.as_ref().map(Diagram::count).unwrap_or_default())),
        }
    }

    /// Whether the first solid, projected anew, has just the drawing's lines.
    pub(super) fn is_confirmed(&self) -> bool {
        self.solid(&1.into()).is_ok_and(|solid| solid.first_mismatch(&self.drawing).is_none())
    }

    /// Whether the solids were carved, so that the rules hold no lines of sight.
    pub(crate) fn is_carved(&self) -> bool {
        self.carved.is_some()
    }

    /// How many solids fit. It is exact unless the search [`stopped`](Self::stopped).
    pub fn count(&self) -> Count {
        Count(self.ranking.as_ref().map(Ranking::count).unwrap_or_default())
    }

    /// The limit that was reached, if these are only the solids found so far.
    pub fn stopped(&self) -> Option<Exhausted> {
        self.stopped
    }

    /// The solid of this number. It is projected anew and compared with the drawing first.
    ///
    /// # Errors
    /// If there is no such number, or the comparison fails.
    pub fn solid(&self, number: &Count) -> Result<Solid, SolidError> {
        match *number == 1 {
            true => self.first.get_or_init(|| self.checked_solid(number)).clone(),
            false => self.checked_solid(number),
        }
    }

    fn checked_solid(&self, number: &Count) -> Result<Solid, SolidError> {
        let missing = || SolidError::NoSuchNumber { number: number.clone(), count: self.count() };
        let solid = self.model.solid(&self.assignment(number).ok_or_else(missing)?);
        // Carving has compared each of its alternatives with the views, to their own errors.
        match self.carved.is_none().then(|| solid.first_mismatch(&self.drawing)).flatten() {
            None => Ok(solid),
            Some((view, mismatch)) => Err(SolidError::Misfit {
                number: number.clone(),
                view: self.drawing.views[view].name(),
                near: mismatch.curve.at(0.5),
            }),
        }
    }

    /// How long the exact method took.
    pub(crate) fn time(&self) -> Duration {
        self.time
    }

    /// The drawing that was solved.
    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// If no solid fits, the lines that nothing explains. One slip can leave many right lines
    /// without a face, so once the [nearest](Self::nearest) solid is known they are the slips against it.
    pub fn unexplained(&self) -> &[Unexplained] {
        let mended = self.mended.get().and_then(Option::as_ref);
        let nearest = self.nearest.get().and_then(Option::as_ref);
        let is_freeform = self.unexplained.iter().any(|it| it.reason == Reason::NoSurface);
        match (mended, nearest, &self.unfitting) {
            (Some(mended), ..) if mended.is_plain() && self.given.is_empty() => &mended.slips,
            (_, Some(nearest), _) if !nearest.leftovers.is_empty() && !is_freeform => {
                &nearest.leftovers
            }
            (.., Some(carving)) if self.unexplained.is_empty() => &carving.leftovers,
            _ => &self.unexplained,
        }
    }

    /// The ways in which the list may fall short of all that fits, or bends a rule.
    pub fn caveats(&self) -> Vec<Caveat> {
        // A section may well settle the solids that were found, but it can hide a slope that one needs.
        let is_complete =
            self.has_three_directions(|view| view.is_plain() || self.ranking.is_some());
        let caveats = [
            (Caveat::LikeliestOnly, self.is_carved()),
            (Caveat::TwoViews, !self.is_carved() && self.unfitting.is_none() && !is_complete),
            (Caveat::UnseenSlopes, !self.model.has_every_slope),
            (Caveat::HiddenLinesOmitted, self.drawing.hidden_lines == HiddenLines::Omitted),
            (Caveat::NoThickness, self.options.allow_tangent_contact && self.ranking.is_some()),
        ];
        caveats.into_iter().filter_map(|(caveat, applies)| applies.then_some(caveat)).collect()
    }

    /// Whether solids that are not among these may fit too.
    pub(crate) fn may_lack_some(&self) -> bool {
        self.stopped.is_some() || self.caveats().iter().any(|&it| it != Caveat::NoThickness)
    }

    /// The size of the problem.
    pub fn statistics(&self) -> Statistics {
        let (complex, diagram) = (&self.model.complex, self.diagram());
        let (edges, faces) = (complex.wireframe.edges.len(), complex.faces.len());
        Statistics {
            vertices: complex.wireframe.vertices.len(),
            edges,
            faces,
            cells: self.model.cells.bounds.len() - 1,
            variables: edges + faces,
            equations: self
                .formula
                .equations
                .iter()
                .filter(|(rule, _)| !matches!(rule, Rule::Cells | Rule::Runs))
                .count(),
            open_variables: diagram.map_or(0, |diagram| diagram.layers.len()),
            solids: self.count(),
            nodes: diagram.map_or(0, |diagram| diagram.nodes),
            seconds: self.time.as_secs_f64(),
        }
    }

    pub(crate) fn diagram(&self) -> Option<&Diagram> {
        self.ranking.as_ref().map(Ranking::diagram)
    }

    /// The values of all variables in the solid of this number.
    pub(crate) fn assignment(&self, number: &Count) -> Option<Assignment> {
        let ranking = self.ranking.as_ref().filter(|_| *number != 0)?;
        Some(ranking.diagram().assignment(&ranking.path(&number.0 - UBig::ONE)?))
    }

    /// The number of one of these solids.
    #[cfg(test)]
    pub(crate) fn number_of(&self, solid: &Solid) -> Option<Count> {
        self.number_where(
            self.model
                .complex
                .faces
                .ids()
                .map(|face| self.model.face(face).var.is(solid.has_face(face))),
        )
    }

    /// The number of the one solid of which these facts hold, if there is exactly one.
    #[cfg(any(test, feature = "window"))]
    pub(crate) fn number_where(
        &self,
        facts: impl IntoIterator<Item = super::Literal>,
    ) -> Option<Count> {
        let ranking = self.ranking.as_ref()?;
        Some(Count(ranking.before(&ranking.diagram().restricted(facts)?.only_path()?)? + UBig::ONE))
    }
}
