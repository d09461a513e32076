//! The search for a normal form: maps pushed down into shapes, Booleans flat and sorted.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Rule, Step, symmetry, trim};
use crate::program::term::{Op, Term};
use crate::support::{Budget, Exhausted};

/// The steps from an assertion to the form that it has reached.
#[derive(Clone, Debug)]
pub(in crate::program) struct Derivation {
    pub steps: Vec<Step>,
    pub form: Term,
}

impl Derivation {
    pub fn of(assertion: &Term, budget: &Budget) -> Result<Self, Exhausted> {
        Self { steps: Vec::new(), form: assertion.clone() }.continued(false, budget)
    }

    /// Goes on to cut every cutter down to its stock, which is slower and may need provisos.
    pub fn trimmed(self, budget: &Budget) -> Result<Self, Exhausted> {
        self.continued(true, budget)
    }

    fn continued(self, trims: bool, budget: &Budget) -> Result<Self, Exhausted> {
        let mut search = Search { steps: self.steps, path: Vec::new(), trims, budget };
        let mut form = self.form;
        search.normalise(&mut form)?;
        Ok(Self { steps: search.steps, form })
    }
}

struct Search<'a> {
    steps: Vec<Step>,
    path: Vec<usize>,
    trims: bool,
    budget: &'a Budget,
}

impl Search<'_> {
    fn normalise(&mut self, term: &mut Term) -> Result<(), Exhausted> {
        self.budget.check()?;
        while let Some((rule, after)) = open_picture(term).or_else(|| push_map(term)) {
            self.rewrite(term, rule, after);
        }
        // What we cannot model may depend on more than the regions of its parts.
        if !matches!(term.op(), Op::Unknown { .. }) {
            self.normalise_parts(term, 0)?;
        }
        self.tidy(term);
        if self.trims
            && let Some(after) = trim::trim_cutters(term, self.budget)?
        {
            self.rewrite(term, Rule::Trim, after);
            self.trims = false;
            self.normalise_parts(term, 1)?;
            self.trims = true;
            self.tidy(term);
        }
        Ok(())
    }

    fn normalise_parts(&mut self, term: &mut Term, from: usize) -> Result<(), Exhausted> {
        for index in from..term.parts().len() {
            self.path.push(index);
            self.normalise(&mut term.parts_mut()[index])?;
            self.path.pop();
        }
        Ok(())
    }

    fn tidy(&mut self, term: &mut Term) {
        // A prism may become a box, which then has symmetries of its own.
        for rule in [symmetry::tidy_outline, symmetry::face_forward, tidy_boolean] {
            if let Some((rule, after)) = rule(term).filter(|(_, after)| after != term) {
                self.rewrite(term, rule, after);
            }
        }
    }

    fn rewrite(&mut self, term: &mut Term, rule: Rule, after: Term) {
        let before = std::mem::replace(term, after.clone());
        self.steps.push(Step { rule, path: self.path.clone(), before, after });
    }
}

/// The paper's own derivation, from acts of display to a union of regions.
fn open_picture(term: &Term) -> Option<(Rule, Term)> {
    let Op::Picture { shown, patches } = term.op() else { return None };
    let picture = |shown, parts| Term::new(Op::Picture { shown, patches: true }, parts);
    if !patches {
        return Some((Rule::Patch, picture(shown.clone(), term.parts().to_vec())));
    }
    if shown.iter().all(|&shown| shown) {
        return Some((Rule::Gather, Term::union(term.parts().to_vec())));
    }
    let mut standing = BTreeMap::<&Term, Vec<usize>>::new();
    for (index, part) in term.parts().iter().enumerate() {
        let copies = standing.entry(part).or_default();
        if shown[index] { copies.push(index) } else { _ = copies.pop() }
    }
    let mut kept: Vec<usize> = standing.into_values().flatten().collect();
    kept.sort_unstable();
    let parts = kept.iter().map(|&index| term.parts()[index].clone()).collect();
    Some((Rule::Cancel, picture(vec![true; kept.len()], parts)))
}

fn push_map(term: &Term) -> Option<(Rule, Term)> {
    let (Op::Transform(map), [inner]) = (term.op(), term.parts()) else { return None };
    match inner.op() {
        Op::Transform(first) => {
            let product = Op::Transform(Arc::new(map.after(first)));
            Some((Rule::Compose, term.rewritten(product, inner.parts().to_vec())))
        }
        Op::Shape(shape, place) => {
            let placed = Op::Shape(shape.clone(), Arc::new(map.after(place)));
            Some((Rule::Place, inner.rewritten(placed, Vec::new())))
        }
        Op::Empty | Op::Union | Op::Intersection | Op::Difference | Op::Hull => {
            let mapped = |part: &Term| term.rewritten(term.op().clone(), vec![part.clone()]);
            let parts = inner.parts().iter().map(mapped).collect();
            Some((Rule::Distribute, inner.rewritten(inner.op().clone(), parts)))
        }
        _ if map.is_identity() => Some((Rule::Compose, inner.clone())),
        _ => None,
    }
}

/// The parts are in normal form already.
fn tidy_boolean(term: &Term) -> Option<(Rule, Term)> {
    let parts = term.parts();
    let joined = |op: Op, mut parts: Vec<Term>| match parts.len() {
        0 => Term::empty(),
        1 if op != Op::Hull => parts.remove(0),
        _ => term.rewritten(op, parts),
    };
    Some(match term.op() {
        Op::Union => (Rule::Union, joined(Op::Union, spread(parts, &[Op::Union, Op::Empty]))),
        Op::Hull => {
            (Rule::Hull, joined(Op::Hull, spread(parts, &[Op::Hull, Op::Union, Op::Empty])))
        }
        Op::Intersection if parts.iter().any(Term::is_empty) => (Rule::Intersection, Term::empty()),
        Op::Intersection => {
            (Rule::Intersection, joined(Op::Intersection, spread(parts, &[Op::Intersection])))
        }
        Op::Difference => (Rule::Difference, joined(Op::Difference, stock_and_cutters(parts))),
        Op::Minkowski { .. } => {
            let mut sorted = parts.to_vec();
            sorted.sort();
            (Rule::Reorder, term.rewritten(term.op().clone(), sorted))
        }
        _ => return None,
    })
}

/// The parts, sorted and without repeats, with those of these kinds replaced by their own parts.
fn spread(parts: &[Term], kinds: &[Op]) -> Vec<Term> {
    let mut spread = Vec::with_capacity(parts.len());
    for part in parts {
        if kinds.contains(part.op()) {
            spread.extend_from_slice(part.parts());
        } else {
            spread.push(part.clone());
        }
    }
    spread.sort();
    spread.dedup();
    spread
}

fn stock_and_cutters(parts: &[Term]) -> Vec<Term> {
    let united = |parts: &[Term]| spread(parts, &[Op::Union, Op::Empty]);
    let (mut stock, cutters) = (united(&parts[..1]), united(&parts[1..]));
    stock.retain(|piece| cutters.binary_search(piece).is_err());
    match stock.as_slice() {
        [] => Vec::new(),
        [inner] if *inner.op() == Op::Difference => {
            stock_and_cutters(&[inner.parts(), &cutters].concat())
        }
        _ => [vec![Term::union(stock)], cutters].concat(),
    }
}
