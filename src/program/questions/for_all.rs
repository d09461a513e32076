//! Equivalence for all values of named parameters.
//!
//! Both programs run with symbols for the parameters. If the axioms then reach one normal form, it
//! holds wherever the provisos do. Values just outside them are searched for a counterexample.

use crate::program::exact::proviso::Proviso;
use crate::program::exact::real::Real;
use crate::program::execution::{Program, ProgramError};
use crate::program::proof::{Conclusion, Proof, Validity};
use crate::program::run::{Overrides, Parameter};
use crate::program::source::Language;
use crate::support::{Budget, FileError};

impl Program {
    /// Like [`Program::compare`], for all values of parameters that both programs name at their
    /// top. The proof states what it takes for granted, such as that a size is positive.
    pub fn compare_for_all(
        &self,
        other: &Self,
        names: &[impl AsRef<str>],
        budget: &Budget,
    ) -> Result<Proof, ProgramError> {
        let mut present = Overrides::new();
        for name in names.iter().map(AsRef::as_ref) {
            other.parameter(name)?;
            present.insert(name.into(), self.parameter(name)?.value.clone());
        }
        let symbols = present
            .iter()
            .map(|(name, value)| (name.clone(), Real::parameter(name, value)))
            .collect();
        let mut proof =
            Proof::by_axioms([&self.at(&symbols, budget)?, &other.at(&symbols, budget)?], budget);
        let mut provisos = proof.provisos.clone();
        proof.programs.iter().for_each(|program| provisos.extend(&program.0.run.provisos));
        let provisos = provisos.essential();
        let lost_track = proof.programs.iter().any(|program| program.0.run.lost_track);
        let is_proved = matches!(proof.conclusion, Conclusion::Equivalent) && !lost_track;
        for values in trials(&present, &provisos, !is_proved) {
            if let Some(counterexample) = self.counterexample(other, values, budget)? {
                return Ok(counterexample);
            }
        }
        let branches: Vec<_> =
            provisos.iter().filter(|proviso| proviso.is_branch).map(ToString::to_string).collect();
        if !is_proved || !branches.is_empty() {
            let reason = match is_proved {
                true => format!("it is proved only while {}", branches.join(", ")),
                false => {
                    "the axioms do not reach one normal form with the parameters left open".into()
                }
            };
            proof.conclusion = Conclusion::Undecided(
                format!("{reason}; no values tried tell the parts apart"),
                None,
            );
        }
        proof.scope = Validity::ForAll(present.into_keys().collect(), provisos);
        Ok(proof)
    }

    pub(in crate::program) fn parameter(&self, name: &str) -> Result<&Parameter, FileError> {
        let ignores_case = self.0.language == Language::VectorScript;
        let all = &self.0.run.parameters;
        all.iter()
            .find(|own| own.name == name || (ignores_case && own.name.eq_ignore_ascii_case(name)))
            .ok_or_else(|| {
                let names: Vec<&str> =
                    all.iter().map(|parameter| parameter.name.as_str()).collect();
                let names = if names.is_empty() { "none".into() } else { names.join(", ") };
                FileError::new(
                    &self.source().path,
                    format!("has no parameter `{name}`; it has {names}"),
                )
            })
    }

    /// [`Program::with`], for names as the user spells them.
    pub(in crate::program) fn at(
        &self,
        values: &Overrides,
        budget: &Budget,
    ) -> Result<Self, ProgramError> {
        let own = values
            .iter()
            .map(|(name, value)| Ok((self.parameter(name)?.name.clone(), value.clone())));
        self.with(&own.collect::<Result<_, FileError>>()?, budget)
    }

    /// Values at which a program fails, as by an assertion, are none that it is meant for.
    fn counterexample(
        &self,
        other: &Self,
        values: Overrides,
        budget: &Budget,
    ) -> Result<Option<Proof>, ProgramError> {
        budget.begin("Trying other values")?;
        let (Ok(first), Ok(second)) = (self.at(&values, budget), other.at(&values, budget)) else {
            return Ok(None);
        };
        if first.is_equivalent(&second, budget)? {
            return Ok(None);
        }
        let proof = first.compare_to_show(&second, 0.0, budget);
        Ok(proof.difference().is_some().then(|| Proof { scope: Validity::At(values), ..proof }))
    }
}

/// Values worth trying, each with one parameter changed but keeping its sign.
fn trials(present: &Overrides, provisos: &[Proviso], tries_widely: bool) -> Vec<Overrides> {
    const MOST_TRIALS: usize = 40;
    let mut trials = Vec::from_iter(tries_widely.then(|| present.clone()));
    for (name, value) in present {
        let edges = provisos.iter().filter_map(|proviso| {
            let to_edge =
                Real::rounded(proviso.quantity.precise()).over(&proviso.quantity.slope(name))?;
            Some((value - &to_edge).to_decimals(3))
        });
        let steps = [Real::ONE, Real::from(-1), Real::ratio(1, 10), Real::ratio(-1, 10)];
        let near_edges = edges
            .filter(|edge| !edge.is_zero())
            .flat_map(|edge| steps.each_ref().map(|step| &edge + step));
        let wide =
            [value + &Real::ONE, value * &2.into(), value * &Real::ratio(1, 2), value * &7.into()];
        let is_open = tries_widely || provisos.iter().any(|proviso| proviso.is_branch);
        for other in near_edges.chain(wide.into_iter().filter(|_| is_open)) {
            let mut values = present.clone();
            let keeps_sign = value.is_zero() || other.sign() == value.sign();
            values.insert(name.clone(), other);
            if keeps_sign && !trials.contains(&values) && trials.len() < MOST_TRIALS * present.len()
            {
                trials.push(values);
            }
        }
    }
    trials
}
