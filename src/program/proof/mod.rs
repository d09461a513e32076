//! Decides whether two programs build the same part, by the first of three levels that can.
//!
//! `report` puts the verdict into sentences, with any `motion` between the parts, and `writing`
//! lays those out.

pub(super) mod motion;
pub(super) mod report;
mod writing;

use std::collections::BTreeSet;

use serde::Serialize;

use super::axioms::{Derivation, replay};
use super::exact::affine::Affine;
use super::exact::proviso::{Proviso, Provisos};
use super::execution::{Program, culprit};
use super::region::{self, Congruence, Finding, SurfaceMesh, Trouble, Witness};
use super::run::Overrides;
use super::source::Site;
use super::term::Term;
use super::term::likeness::Likeness;
use crate::support::{Budget, Exhausted};

/// What two programs are to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProofVerdict {
    /// They build the same region of space.
    Equivalent,
    /// They build the same part in another place: turned and moved, not mirrored.
    Congruent,
    /// They build different parts.
    Different,
    /// It could not be decided, for the reason that the proof gives.
    Undecided,
}

/// The means by which a verdict was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProofLevel {
    /// The axioms rewrite both programs to one normal form.
    Axioms,
    /// The regions were compared in rational numbers.
    Exact,
    /// The regions were compared to a tolerance: the one given, or 1e-24 mm where some coordinates
    /// are irrational.
    Tolerance,
}

/// The answer of [`Program::compare`], with its evidence. It displays as a short report.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(super) programs: [Program; 2],
    /// Each has been replayed by the checker.
    pub(super) derivations: Option<[Derivation; 2]>,
    pub(super) level: ProofLevel,
    /// The tolerance that was given, if the verdict rests on it.
    pub(super) tolerance: Option<f64>,
    pub(super) conclusion: Conclusion,
    /// What the replays took for granted about parameters.
    pub(super) provisos: Provisos,
    pub(super) scope: Validity,
}

#[derive(Clone, Debug)]
pub(super) enum Conclusion {
    Equivalent,
    Different(Box<Difference>),
    /// With the reason, and the program and place that it concerns.
    Undecided(String, Option<(usize, Site)>),
}

#[derive(Clone, Debug)]
pub(super) struct Difference {
    pub only: [f64; 2],
    pub witness: Witness,
    pub motion: Option<Affine>,
    pub caveats: Vec<String>,
    /// What is only in the first, only in the second, and in both, if that was asked for.
    #[cfg_attr(not(feature = "window"), expect(dead_code, reason = "only the window reads it"))]
    pub surfaces: Option<[SurfaceMesh; 3]>,
}

/// For which values of the parameters the verdict is given.
#[derive(Clone, Debug)]
pub(super) enum Validity {
    AsWritten,
    ForAll(Vec<String>, Vec<Proviso>),
    At(Overrides),
}

impl Program {
    /// Proves that this program and another build the same part, or finds where they do not.
    /// A budget that runs out makes the verdict [`ProofVerdict::Undecided`].
    pub fn compare(&self, other: &Self, budget: &Budget) -> Proof {
        self.compare_within(other, 0.0, budget)
    }

    /// The same, where surfaces within `tolerance` millimetres of each other count as the same.
    pub fn compare_within(&self, other: &Self, tolerance: f64, budget: &Budget) -> Proof {
        Proof::new([self, other], tolerance, false, budget)
    }

    /// The same, with the surfaces of any difference.
    pub(crate) fn compare_to_show(&self, other: &Self, tolerance: f64, budget: &Budget) -> Proof {
        Proof::new([self, other], tolerance, true, budget)
    }

    /// Whether they are provably equivalent, without working out any difference.
    pub(super) fn is_equivalent(&self, other: &Self, budget: &Budget) -> Result<bool, Exhausted> {
        let proof = Proof::by_axioms([self, other], budget);
        let same = match (&proof.conclusion, proof.forms()) {
            (Conclusion::Equivalent, _) => Ok(true),
            (_, Some(forms)) => region::is_same_region(forms, budget),
            (_, None) => Ok(false),
        };
        budget.check().map(|()| same == Ok(true))
    }
}

impl Proof {
    fn new(programs: [&Program; 2], tolerance: f64, shows: bool, budget: &Budget) -> Self {
        let tolerance = if tolerance.is_finite() { tolerance.max(0.0) } else { 0.0 };
        let mut proof = Self::by_axioms(programs, budget);
        let (Conclusion::Undecided(..), Some(forms)) = (&proof.conclusion, proof.forms()) else {
            return proof;
        };
        if let Some(side) = programs.iter().position(|program| program.has_stopped()) {
            proof.conclusion = not_modelled(&programs[side].0.assertion, side);
            return proof;
        }
        let are_alike = || {
            let [first, second] = programs.map(|program| Likeness::of(&program.0.assertion));
            first.drift(&second, tolerance).is_some()
        };
        let (level, is_tolerant, conclusion) = match tolerance > 0.0 && are_alike() {
            true => (ProofLevel::Tolerance, true, Conclusion::Equivalent),
            false => by_regions(forms, tolerance, shows, budget).unwrap_or_else(|trouble| {
                let [first, second] = programs.map(Program::name);
                let reason = match trouble {
                    Trouble::Exhausted(why) => why.to_string(),
                    _ => format!("in {first} and {second}, {trouble}"),
                };
                (proof.level, false, Conclusion::Undecided(reason, None))
            }),
        };
        (proof.level, proof.tolerance, proof.conclusion) =
            (level, is_tolerant.then_some(tolerance), conclusion);
        proof
    }

    /// Undecided, but with its derivations, if the normal forms differ.
    pub(super) fn by_axioms(programs: [&Program; 2], budget: &Budget) -> Self {
        let mut provisos = Provisos::default();
        let (derivations, conclusion) = match checked_derivations(programs, &mut provisos, budget) {
            Ok([first, second])
                if first.form == second.form && !first.form.has_rounded_number() =>
            {
                (Some([first, second]), Conclusion::Equivalent)
            }
            Ok(derivations) => {
                (Some(derivations), Conclusion::Undecided("the normal forms differ".into(), None))
            }
            Err(undecided) => (None, undecided),
        };
        let (programs, level) = (programs.map(Program::clone), ProofLevel::Axioms);
        Self {
            programs,
            derivations,
            level,
            tolerance: None,
            conclusion,
            provisos,
            scope: Validity::AsWritten,
        }
    }

    fn forms(&self) -> Option<[&Term; 2]> {
        Some(self.derivations.as_ref()?.each_ref().map(|derivation| &derivation.form))
    }

    /// The verdict.
    pub fn verdict(&self) -> ProofVerdict {
        match &self.conclusion {
            Conclusion::Equivalent => ProofVerdict::Equivalent,
            Conclusion::Different(difference) if difference.motion.is_some() => {
                ProofVerdict::Congruent
            }
            Conclusion::Different(_) => ProofVerdict::Different,
            Conclusion::Undecided(..) => ProofVerdict::Undecided,
        }
    }

    /// The last level that was tried.
    pub fn level(&self) -> ProofLevel {
        self.level
    }

    /// Whether there is a verdict that rests on no tolerance.
    pub fn is_exact(&self) -> bool {
        self.level != ProofLevel::Tolerance && self.verdict() != ProofVerdict::Undecided
    }

    /// The cubic millimetres only in the first part and only in the second, as they stand.
    pub fn volumes(&self) -> Option<[f64; 2]> {
        match &self.conclusion {
            Conclusion::Equivalent => Some([0.0; 2]),
            Conclusion::Different(difference) => Some(difference.only),
            Conclusion::Undecided(..) => None,
        }
    }

    pub(super) fn difference(&self) -> Option<&Difference> {
        if let Conclusion::Different(difference) = &self.conclusion {
            Some(difference)
        } else {
            None
        }
    }

    #[cfg(feature = "window")]
    pub(crate) fn surfaces(&self) -> Option<&[SurfaceMesh; 3]> {
        self.difference()?.surfaces.as_ref()
    }

    /// The statements of one program that made or placed the shapes that bound the difference.
    pub(super) fn responsible(&self, side: usize) -> BTreeSet<Site> {
        fn collect(term: &Term, serials: &BTreeSet<usize>, sites: &mut BTreeSet<Site>) -> bool {
            let mut is_involved = term.serial().is_some_and(|serial| serials.contains(&serial));
            term.parts().iter().for_each(|part| is_involved |= collect(part, serials, sites));
            sites.extend(term.site().filter(|_| is_involved && !term.op().is_boolean()));
            is_involved
        }
        let shapes =
            self.difference().into_iter().flat_map(|difference| &difference.witness.shapes[side]);
        let (serials, mut sites) =
            (shapes.flat_map(Term::walk).filter_map(Term::serial).collect(), BTreeSet::new());
        let program = &self.programs[side].0;
        collect(&program.assertion, &serials, &mut sites);
        sites.extend(
            serials.iter().filter_map(|&serial| program.run.made_for.get(serial)).flatten(),
        );
        sites
    }
}

fn checked_derivations(
    programs: [&Program; 2],
    provisos: &mut Provisos,
    budget: &Budget,
) -> Result<[Derivation; 2], Conclusion> {
    let undecided = |why: Exhausted| Conclusion::Undecided(why.to_string(), None);
    let [first, second] = programs.map(|program| &*program.0);
    if let Some(side) = programs.iter().position(|program| program.0.is_random) {
        let (site, what) = culprit(&programs[side].0.assertion);
        let reason = format!("the part depends on {what}, which is not modelled");
        return Err(Conclusion::Undecided(reason, Some((side, site))));
    }
    if programs.iter().all(|program| program.makes_nothing()) {
        let reason = "neither program makes anything; compare those that use them";
        return Err(Conclusion::Undecided(reason.into(), None));
    }
    if first.run.is_flat != second.run.is_flat
        && !programs.iter().any(|program| program.makes_nothing())
    {
        let whole_unknown = programs.iter().position(|program| program.has_stopped());
        return Err(match whole_unknown {
            Some(side) => not_modelled(&programs[side].0.assertion, side),
            None => Conclusion::Undecided(
                "one program makes a flat figure and the other a solid".into(),
                None,
            ),
        });
    }
    budget.begin("Rewriting to normal forms").map_err(undecided)?;
    let derivations =
        normal_forms([&first.assertion, &second.assertion], budget).map_err(undecided)?;
    for (side, derivation) in derivations.iter().enumerate() {
        match replay(&programs[side].0.assertion, &derivation.steps, provisos) {
            Ok(form) if form == derivation.form => {}
            outcome => {
                let site = outcome.err().and_then(|step| derivation.steps[step].before.site());
                let reason = "the checker rejects a step of the derivation";
                return Err(Conclusion::Undecided(reason.into(), site.map(|site| (side, site))));
            }
        }
    }
    Ok(derivations)
}

fn normal_forms(assertions: [&Term; 2], budget: &Budget) -> Result<[Derivation; 2], Exhausted> {
    let (first, second) =
        (Derivation::of(assertions[0], budget)?, Derivation::of(assertions[1], budget)?);
    Ok(if first.form == second.form {
        [first, second]
    } else {
        [first.trimmed(budget)?, second.trimmed(budget)?]
    })
}

fn not_modelled(term: &Term, side: usize) -> Conclusion {
    let (site, what) = culprit(term);
    let reason = format!("{what} is not modelled, and the programs do not use it identically");
    Conclusion::Undecided(reason, Some((side, site)))
}

/// The level, whether the given tolerance was drawn on, and the conclusion.
fn by_regions(
    forms: [&Term; 2],
    tolerance: f64,
    shows: bool,
    budget: &Budget,
) -> Result<(ProofLevel, bool, Conclusion), Trouble> {
    /// Volumes that differ by less than this share may be one part, rounded in two ways.
    const SAME_VOLUME: f64 = 0.01;
    budget.begin("Comparing the regions")?;
    let comparison = region::compare(forms, tolerance, budget)?;
    let level = if comparison.is_exact && !comparison.is_tolerant {
        ProofLevel::Exact
    } else {
        ProofLevel::Tolerance
    };
    let conclusion = match &comparison.finding {
        Finding::Same => Conclusion::Equivalent,
        Finding::Unknown(term) => {
            let is_first = forms[0].walk().any(|own| own == term && own.site() == term.site());
            not_modelled(term, usize::from(!is_first))
        }
        Finding::CloseToOvals => Conclusion::Undecided(
            "the parts differ, if at all, by less than 0.0005 % of an oval's radius".into(),
            None,
        ),
        Finding::CloseToTolerance => Conclusion::Undecided(
            "the parts differ by about the tolerance; --tolerance sets another".into(),
            None,
        ),
        Finding::Different(witness) => {
            let surfaces = shows.then(|| comparison.surfaces(forms, budget)).transpose()?;
            let mut difference = Difference {
                only: comparison.only,
                witness: (**witness).clone(),
                motion: None,
                caveats: Vec::new(),
                surfaces,
            };
            match &comparison.unknown {
                Some(term) => difference.caveats.push(format!(
                    "The volumes leave out {}, which is not modelled, and no turn or move was looked for.",
                    culprit(term).1
                )),
                None => look_for_motion(&mut difference, forms, budget),
            }
            let [first, second] = difference.only;
            let may_have_moved = (first - second).abs() < SAME_VOLUME * (first + second);
            if tolerance > 0.0 && may_have_moved && difference.motion.is_none() {
                let caveat = "A turn and a move was looked for only without the tolerance.";
                difference.caveats.push(caveat.into());
            }
            Conclusion::Different(Box::new(difference))
        }
    };
    Ok((level, comparison.is_tolerant, conclusion))
}

/// The parts are known to differ as they stand, so a search that fails leaves only a caveat.
fn look_for_motion(difference: &mut Difference, forms: [&Term; 2], budget: &Budget) {
    let search = || {
        budget.begin("Looking for a turn and a move")?;
        region::congruence(forms, difference.only, budget)
    };
    let doubt = match search() {
        Ok(Congruence::Motion(motion)) => return difference.motion = Some(*motion),
        Ok(Congruence::None) => return,
        Ok(Congruence::Unsettled) => "ovals have no corners to match".into(),
        Err(trouble) => trouble.to_string(),
    };
    difference
        .caveats
        .push(format!("Whether a turn and a move would make them the same is open: {doubt}."));
}
