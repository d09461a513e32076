//! Proves that some views leave only the picked solid, and finds the fewest that do.
//!
//! A view's rules are written over the drawing's own candidates, and a SAT solver is asked for a
//! rival that obeys them. Each rival that it finds is kept, and rules out later choices cheaply.

use super::Picked;
use super::viewpoints::Viewpoint;
use crate::drawing::Drawing;
use crate::interpret::{Assignment, Clause, Count, Formula, Literal, Model, Sat, Term};
use crate::support::{Budget, Exhausted};

pub(super) struct Prover<'a> {
    picked: &'a Picked<'a>,
    budget: &'a Budget,
    /// Its models are the rivals.
    sat: Sat,
    /// Each view whose rules have been written.
    tried: Vec<Tried>,
    rivals: Vec<Assignment>,
}

struct Tried {
    viewpoint: Viewpoint,
    /// Without those that every solid obeys.
    clauses: Vec<Clause>,
    /// Assumed to put the clauses in force.
    switch: Literal,
}

impl<'a> Prover<'a> {
    pub fn new(picked: &'a Picked<'a>, budget: &'a Budget) -> Self {
        let model = &picked.solutions.model;
        let mut sat = Sat::new(model.variables.len(), budget);
        picked.solutions.formula.clauses().for_each(|clause| sat.add(clause));
        for (var, term) in picked.diagram.terms.entries() {
            if let Term::Fixed(value) = *term {
                sat.add(&[var.is(value)]);
            }
        }
        sat.add(&differs_from(&picked.assignment, model));
        Self { picked, budget, sat, tried: Vec::new(), rivals: Vec::new() }
    }

    /// The fewest of these views that leave no rival, the earlier ones for choice.
    pub fn fewest(
        &mut self,
        viewpoints: &[Viewpoint],
    ) -> Result<Option<Vec<Viewpoint>>, Exhausted> {
        // One view is nearly always enough, so each is drawn only when its turn comes.
        let mut all = Vec::new();
        for viewpoint in viewpoints {
            let view = self.prepare(viewpoint)?;
            if self.rival_despite(&[view])?.is_none() {
                return Ok(Some(vec![viewpoint.clone()]));
            }
            all.push(view);
        }
        if self.rival_despite(&all)?.is_some() {
            return Ok(None);
        }
        let mut chosen = Vec::new();
        for most in 2..=all.len() {
            if self.complete(&mut chosen, &all, most)? {
                break;
            }
        }
        Ok(Some(self.viewpoints(chosen)))
    }

    /// Where no choice leaves only the pick: views that rule out all that these can, none spare.
    pub fn helpful(&mut self, viewpoints: &[Viewpoint]) -> Result<Vec<Viewpoint>, Exhausted> {
        let mut kept: Vec<usize> =
            viewpoints.iter().map(|viewpoint| self.prepare(viewpoint)).collect::<Result<_, _>>()?;
        for place in (0..kept.len()).rev() {
            let view = kept.remove(place);
            if self.adds_to(view, &kept)? {
                kept.insert(place, view);
            }
        }
        Ok(self.viewpoints(kept))
    }

    /// How many of the solids fit these views, the pick included. Each is found in turn.
    pub fn count_left(mut self, viewpoints: &[Viewpoint]) -> Result<Count, Exhausted> {
        let views: Vec<usize> =
            viewpoints.iter().map(|viewpoint| self.prepare(viewpoint)).collect::<Result<_, _>>()?;
        let (switches, mut count) = (self.switches(&views), 1);
        while let Some(rival) = self.sat.solve(&switches)? {
            self.sat.add(&differs_from(&rival, &self.picked.solutions.model));
            count += 1;
        }
        Ok(count.into())
    }

    /// Adds views from `spare` until no rival is left, and says whether `most` in all were enough.
    fn complete(
        &mut self,
        chosen: &mut Vec<usize>,
        spare: &[usize],
        most: usize,
    ) -> Result<bool, Exhausted> {
        self.budget.check()?;
        let Some(rival) = self.rival_despite(chosen)? else { return Ok(true) };
        if chosen.len() == most {
            return Ok(false);
        }
        let (telling, others): (Vec<usize>, Vec<usize>) =
            spare.iter().partition(|&&view| !self.tried[view].admits(&self.rivals[rival]));
        for (place, &view) in telling.iter().enumerate() {
            chosen.push(view);
            let mut rest = [&telling[place + 1..], &others].concat();
            rest.sort_unstable();
            if self.complete(chosen, &rest, most)? {
                return Ok(true);
            }
            chosen.pop();
        }
        Ok(false)
    }

    /// The place in `rivals` of one that fits all these views, if any solid but the pick does.
    fn rival_despite(&mut self, views: &[usize]) -> Result<Option<usize>, Exhausted> {
        let fits = |rival: &Assignment| views.iter().all(|&view| self.tried[view].admits(rival));
        if let Some(known) = self.rivals.iter().position(fits) {
            return Ok(Some(known));
        }
        let Some(rival) = self.sat.solve(&self.switches(views))? else { return Ok(None) };
        self.rivals.push(rival);
        Ok(Some(self.rivals.len() - 1))
    }

    /// Whether a view rules out a rival that the others leave.
    fn adds_to(&mut self, view: usize, others: &[usize]) -> Result<bool, Exhausted> {
        let switches = self.switches(others);
        for clause in &self.tried[view].clauses {
            let broken = switches.iter().copied().chain(clause.iter().map(|&literal| !literal));
            if self.sat.solve(&broken.collect::<Vec<_>>())?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Writes a view's rules, once, and gives its place in `tried`.
    fn prepare(&mut self, viewpoint: &Viewpoint) -> Result<usize, Exhausted> {
        if let Some(known) = self.tried.iter().position(|tried| tried.viewpoint == *viewpoint) {
            return Ok(known);
        }
        let switch = self.sat.fresh();
        let mut tried =
            Tried { viewpoint: viewpoint.clone(), clauses: self.rules(viewpoint)?, switch };
        // The projector and the rules disagree on this view, so it proves nothing.
        if !tried.admits(&self.picked.assignment) {
            tried.clauses.clear();
        }
        tried.clauses.iter().for_each(|clause| self.sat.add(&[&clause[..], &[!switch]].concat()));
        self.tried.push(tried);
        Ok(self.tried.len() - 1)
    }

    fn rules(&self, viewpoint: &Viewpoint) -> Result<Vec<Clause>, Exhausted> {
        let (solutions, terms) = (self.picked.solutions, &self.picked.diagram.terms);
        let alone = Drawing {
            views: vec![viewpoint.draw(self.picked).view],
            notes: Default::default(),
            ..solutions.drawing
        };
        let formula = Formula::of(&solutions.model, &alone, &solutions.options, self.budget)?;
        let of_view = formula.equations.into_iter().filter(|(rule, _)| rule.sightline().is_some());
        let always = |literal: &Literal| terms[literal.var] == Term::Fixed(literal.value);
        let mut clauses: Vec<Clause> = of_view.flat_map(|(_, clauses)| clauses).collect();
        clauses.retain(|clause| !clause.iter().any(always));
        clauses.sort_unstable();
        clauses.dedup();
        Ok(clauses)
    }

    fn switches(&self, views: &[usize]) -> Vec<Literal> {
        views.iter().map(|&view| self.tried[view].switch).collect()
    }

    fn viewpoints(&self, mut views: Vec<usize>) -> Vec<Viewpoint> {
        views.sort_unstable();
        views.into_iter().map(|view| self.tried[view].viewpoint.clone()).collect()
    }
}

/// True of every solid but this one.
fn differs_from(solid: &Assignment, model: &Model) -> Clause {
    let faces = model.complex.faces.ids().map(|face| model.face(face).var);
    faces.map(|var| var.is(!solid[var])).collect()
}

impl Tried {
    fn admits(&self, solid: &Assignment) -> bool {
        self.clauses.iter().all(|clause| clause.iter().any(|literal| literal.holds(solid)))
    }
}
