//! The dimensions that follow from others, and whether their values agree.

use std::collections::BTreeSet;

use super::{Entry, Judge, NEAR_SCALE};
use crate::sketch::algebra::Elimination;
use crate::sketch::drawn::Remark;
use crate::sketch::drawn::feature::SAME_WAY;
use crate::sketch::report::findings::Topic;
use crate::support::{Exhausted, capitalised, listed};

/// One dimension's share in a dependency.
struct Share {
    entry: usize,
    dimension: usize,
    weight: f64,
    excess: f64,
}

impl Judge<'_> {
    pub(super) fn find_dependencies(&mut self) -> Result<(), Exhausted> {
        let elimination =
            Elimination::new(self.unit_rows(), self.shape.parameters, SAME_WAY, self.budget)?;
        for circuit in elimination.circuits(self.budget)? {
            let term = |&(at, weight): &(usize, f64)| {
                let Entry { row, owner, excess } = &self.entries[at];
                let length = row.iter().map(|(_, value)| value * value).sum::<f64>().sqrt();
                Some(Share {
                    entry: at,
                    dimension: (*owner)?,
                    weight: weight / length,
                    excess: *excess,
                })
            };
            let terms: Vec<Share> = circuit.iter().filter_map(term).collect();
            let Some(last) = terms.last() else { continue };
            let members: Vec<usize> = terms
                .iter()
                .map(|term| term.dimension)
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect();
            // The two ends of a slot have one radius, and "2X R5" is the way to give it.
            if members.len() == 1 && terms.len() > 1 {
                continue;
            }
            let (topic, text) = self.explain(&terms, last);
            self.analysis.redundancy += 1;
            if !self
                .analysis
                .remarks
                .iter()
                .any(|remark| remark.dimensions == members && remark.topic == topic)
            {
                let text = capitalised(&text) + ".";
                self.analysis.remarks.push(Remark {
                    topic,
                    text,
                    dimensions: members,
                    add: None,
                    spare: Some(last.dimension).filter(|&at| !self.stated[at].is_note),
                });
            }
        }
        Ok(())
    }

    fn explain(&self, terms: &[Share], last: &Share) -> (Topic, String) {
        let stated = |term: &Share| &self.stated[term.dimension];
        let curved =
            terms.iter().any(|term| stated(term).attachment.as_ref().is_some_and(|a| a.curved));
        // Where the equations bend, values that are not to scale can agree only to second order.
        let bend = |term: &Share| {
            if curved {
                term.excess.powi(2)
                    / (stated(term).drawn * stated(term).millimetres).max(self.shape.tolerance)
            } else {
                0.0
            }
        };
        let misfit: f64 = terms.iter().map(|term| term.weight * term.excess).sum();
        let slack: f64 = terms.iter().map(|term| term.weight.abs() * bend(term)).sum::<f64>()
            + last.weight.abs() * self.shape.tolerance;
        let agrees = misfit.abs() <= slack;
        // One dimension for like features can stand at both ends of a chain.
        let is_first = |&(place, term): &(usize, &_)| {
            !terms[..place].iter().any(|other| std::ptr::eq(stated(other), stated(term)))
        };
        let names =
            listed(terms.iter().enumerate().filter(is_first).map(|(_, term)| stated(term).name()));
        let off_scale = terms.iter().filter(|term| term.excess.abs() > self.shape.tolerance);
        if curved
            && off_scale.count() > 1
            && terms.iter().any(|term| stated(term).is_off_by(NEAR_SCALE))
        {
            return (Topic::Redundant, format!("any one of {names} follows from the others"));
        }
        let is_chain = terms.iter().all(|term| {
            (term.weight.abs() / last.weight.abs() - 1.0).abs() < SAME_WAY
                && stated(term).is_angle == stated(last).is_angle
        });
        let subject = terms.iter().find_map(|term| {
            let attachment = stated(term).attachment.as_ref()?;
            attachment
                .subject
                .clone()
                .filter(|_| attachment.rows.contains(&self.entries[term.entry].row))
        });
        let implied = stated(last).value - misfit / last.weight / stated(last).millimetres;
        let text = match (terms.len(), self.chain(terms).filter(|_| is_chain), agrees) {
            (1, ..) => format!("{names} repeats what the shape already shows"),
            (2, _, true) => {
                format!("{} is given twice: {names}", subject.as_deref().unwrap_or("one size"))
            }
            (2, _, false) => format!(
                "{} is given twice, and differently: {names}",
                subject.as_deref().unwrap_or("one size")
            ),
            (_, Some([parts, whole]), true) => {
                format!("{parts} = {whole} closes a chain, so one of {names} is spare")
            }
            (_, Some([parts, whole]), false) => {
                format!("{parts} is not {whole}: {names} cannot all hold")
            }
            (_, None, true) => format!("any one of {names} follows from the others"),
            (_, None, false) => format!(
                "{names} cannot all hold: the others make the last about {}",
                stated(last).unit(implied)
            ),
        };
        (if agrees { Topic::Redundant } else { Topic::Conflict }, text)
    }

    /// The two sides of a sum that holds as drawn, such as "12 + 48" and "60".
    fn chain(&self, terms: &[Share]) -> Option<[String; 2]> {
        let side = |sign: f64| {
            terms
                .iter()
                .filter(|t| t.weight.signum() == sign)
                .map(|t| &self.stated[t.dimension])
                .collect::<Vec<_>>()
        };
        let mut sides = [side(1.0), side(-1.0)];
        sides.sort_by_key(|side| std::cmp::Reverse(side.len()));
        let [first, second] = sides
            .each_ref()
            .map(|side| side.iter().map(|one| one.drawn * one.millimetres).sum::<f64>());
        let closes = (first - second).abs() <= terms.len() as f64 * self.shape.tolerance;
        closes.then(|| {
            sides.map(|side| {
                side.iter().map(|one| one.unit(one.value)).collect::<Vec<_>>().join(" + ")
            })
        })
    }
}
