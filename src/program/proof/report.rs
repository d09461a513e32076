//! A proof in words: the rows and sentences that every form of output shares.

use std::collections::BTreeMap;

use serde::Serialize;

use super::motion::{RigidMotion, brief, significant};
use super::{Conclusion, Proof, ProofLevel, ProofVerdict, Validity};
use crate::program::execution::{Citation, Program};
use crate::program::region::TOLERANCE;
use crate::program::source::Language;

pub(super) const SIDES: [&str; 2] = ["first", "second"];
/// Of each kind of step in one program, so many are written out. The checker has replayed all.
const MOST_STEPS: usize = 500;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Report {
    pub verdict: ProofVerdict,
    pub exact: bool,
    pub level: ProofLevel,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    pub only_first: Option<f64>,
    pub only_second: Option<f64>,
    pub summary: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<WitnessRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub motion: Option<RigidMotion>,
    /// The statements behind a difference, or the one that leaves the verdict open.
    pub responsible: Vec<Remark>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub provisos: Vec<String>,
    /// The values of the parameters at which the parts differ.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub values: BTreeMap<String, f64>,
    pub caveats: Vec<String>,
    pub warnings: Vec<Remark>,
    pub passed_over: Vec<String>,
    pub steps: Vec<StepRow>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct WitnessRow {
    pub point: [f64; 3],
    /// `first` or `second`.
    #[serde(rename = "in")]
    pub inside: &'static str,
    #[serde(skip)]
    pub sentence: String,
}

/// A statement of one of the programs, with anything that there is to say about it.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Remark {
    pub program: &'static str,
    #[serde(flatten)]
    pub line: Citation,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub message: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct StepRow {
    /// `first`, `second` or `both`.
    pub program: &'static str,
    pub rule: &'static str,
    pub says: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    pub before: String,
    pub after: String,
}

impl Remark {
    #[cfg(any(test, feature = "window"))]
    pub fn side(&self) -> usize {
        usize::from(self.program == SIDES[1])
    }
}

impl Proof {
    pub(crate) fn report(&self) -> Report {
        let volumes = self.volumes().map(|volumes| volumes.map(significant));
        let difference = self.difference();
        let (provisos, values) = match &self.scope {
            Validity::AsWritten => Default::default(),
            Validity::ForAll(_, provisos) => {
                (provisos.iter().map(ToString::to_string).collect(), BTreeMap::new())
            }
            Validity::At(values) => (
                Vec::new(),
                values.iter().map(|(name, value)| (name.clone(), value.near())).collect(),
            ),
        };
        let mut passed_over: Vec<_> =
            self.programs.iter().flat_map(|p| p.0.run.passed_over.keys().cloned()).collect();
        passed_over.sort();
        passed_over.dedup();
        Report {
            verdict: self.verdict(),
            exact: self.is_exact(),
            level: self.level,
            tolerance: (self.level == ProofLevel::Tolerance)
                .then(|| self.tolerance.unwrap_or(TOLERANCE)),
            only_first: volumes.map(|volumes| volumes[0]),
            only_second: volumes.map(|volumes| volumes[1]),
            summary: self.sentence(),
            witness: self.witness_row(),
            motion: difference
                .and_then(|difference| difference.motion.as_ref())
                .map(RigidMotion::of),
            responsible: self.responsible_remarks(),
            provisos,
            values,
            caveats: self.caveats(),
            warnings: (0..2).flat_map(|side| self.warnings(side)).collect(),
            passed_over,
            steps: (0..2).flat_map(|side| self.steps(side)).chain([self.last_step()]).collect(),
        }
    }

    fn sentence(&self) -> String {
        let scope = match &self.scope {
            Validity::AsWritten => match (&self.conclusion, self.tolerance) {
                (Conclusion::Equivalent, Some(tolerance)) => {
                    format!(", to within {} mm", brief(tolerance))
                }
                _ => String::new(),
            },
            Validity::ForAll(names, provisos) if provisos.is_empty() => {
                format!(" for all values of {}", names.join(", "))
            }
            Validity::ForAll(names, provisos) => {
                let provisos: Vec<_> = provisos.iter().map(ToString::to_string).collect();
                format!(" for all values of {} such that {}", names.join(", "), provisos.join(", "))
            }
            Validity::At(values) => {
                let values: Vec<_> =
                    values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
                format!(" at {}", values.join(", "))
            }
        };
        match &self.conclusion {
            Conclusion::Equivalent => {
                format!("Equivalent: both programs build the same part{scope}.")
            }
            Conclusion::Undecided(reason, _) => format!("Undecided: {reason}."),
            Conclusion::Different(difference) => {
                match (&difference.motion, difference.only.map(brief)) {
                    (Some(motion), _) => format!(
                        "Congruent{scope}: the second part is the first {}.",
                        RigidMotion::of(motion)
                    ),
                    (None, [first, second]) => {
                        format!(
                            "Different{scope}: {first} mm³ is only in the first part, and {second} mm³ only in the second."
                        )
                    }
                }
            }
        }
    }

    fn witness_row(&self) -> Option<WitnessRow> {
        let witness = &self.difference()?.witness;
        let [x, y, z] = witness.point.each_ref().map(|value| value.decimal());
        let (inside, outside) = (SIDES[witness.side], SIDES[1 - witness.side]);
        let sentence =
            format!("The point ({x}, {y}, {z}) is in the {inside} part and not in the {outside}.");
        Some(WitnessRow {
            point: witness.point.each_ref().map(|value| value.near()),
            inside,
            sentence,
        })
    }

    fn responsible_remarks(&self) -> Vec<Remark> {
        let sites = match self.conclusion {
            Conclusion::Undecided(_, place) => Vec::from_iter(place),
            // A motion moves every shape, so no statement stands out.
            _ if self.verdict() == ProofVerdict::Congruent => Vec::new(),
            _ => (0..2)
                .flat_map(|side| self.responsible(side).into_iter().map(move |site| (side, site)))
                .collect(),
        };
        let remark = |(side, site): (usize, _)| Remark {
            program: SIDES[side],
            line: self.programs[side].line(site),
            message: String::new(),
        };
        sites.into_iter().map(remark).collect()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats =
            self.difference().map(|difference| difference.caveats.clone()).unwrap_or_default();
        let is_export = |program: &Program| {
            program.source().path.extension().is_some_and(|e| e.eq_ignore_ascii_case("csg"))
        };
        if self.difference().is_some()
            && self.tolerance.is_none()
            && self.programs.iter().any(is_export)
        {
            caveats.push(
                "A .csg file keeps six digits of each number, which alone can make slivers; --tolerance passes over them.".into(),
            );
        }
        if self.programs.iter().all(|program| program.0.run.is_flat) {
            caveats.push("Both programs make flat figures, which are taken as 1 mm thick.".into());
        }
        for (program, side) in self.programs.iter().zip(SIDES) {
            if program.makes_nothing() && self.verdict() != ProofVerdict::Undecided {
                caveats.push(format!("The {side} program makes nothing."));
            }
        }
        caveats
    }

    fn warnings(&self, side: usize) -> impl Iterator<Item = Remark> {
        let program = &self.programs[side];
        let warnings = program.0.run.warnings.iter();
        warnings.map(move |(site, message)| Remark {
            program: SIDES[side],
            line: program.line(*site),
            message: message.clone(),
        })
    }

    /// From statements to the assertion, and from there to the normal form.
    fn steps(&self, side: usize) -> Vec<StepRow> {
        let (program, name) = (&self.programs[side], SIDES[side]);
        let row = |rule, says: &str, line, before, after| StepRow {
            program: name,
            rule,
            says: says.into(),
            line,
            before,
            after,
        };
        let omitted = |count: usize| {
            let says = format!(
                "{} more steps like those",
                count.checked_sub(MOST_STEPS).filter(|&more| more > 0)?
            );
            Some(row("…", &says, None, String::new(), String::new()))
        };
        let mut rows =
            vec![row("tp0", "The picture starts empty", None, String::new(), "nullpict".into())];
        rows.extend(program.0.run.moments.iter().take(MOST_STEPS).map(|moment| {
            let line = program.line(moment.site);
            row(
                moment.axiom,
                meaning(moment.axiom, program.0.language),
                Some(line.line),
                line.text,
                moment.object.to_string(),
            )
        }));
        rows.extend(omitted(program.0.run.moments.len()));
        rows.push(row(
            "assertion",
            "What the program states",
            None,
            String::new(),
            program.0.assertion.to_string(),
        ));
        let Some(derivation) = self.derivations.as_ref().map(|both| &both[side]) else {
            return rows;
        };
        rows.extend(derivation.steps.iter().take(MOST_STEPS).map(|step| {
            let ((rule, says), line) =
                (step.rule.wording(), step.before.site().map(|site| site.line as usize));
            row(rule, says, line, step.before.to_string(), step.after.to_string())
        }));
        rows.extend(omitted(derivation.steps.len()));
        rows.push(row(
            "normal form",
            "Where the rules stop",
            None,
            String::new(),
            derivation.form.to_string(),
        ));
        rows
    }

    fn last_step(&self) -> StepRow {
        let count: usize =
            self.derivations.iter().flatten().map(|derivation| derivation.steps.len()).sum();
        let checked =
            format!("The checker replayed {count} step{}", if count == 1 { "" } else { "s" });
        let (rule, says) = match self.level {
            _ if self.verdict() == ProofVerdict::Undecided => {
                ("open", "No level reached a verdict.".into())
            }
            ProofLevel::Axioms => {
                ("axioms", format!("Both rewrite to one normal form. {checked}."))
            }
            ProofLevel::Exact => (
                "exact",
                format!(
                    "The regions were compared exactly, in rational numbers. {checked} before that."
                ),
            ),
            ProofLevel::Tolerance if let Some(tolerance) = self.tolerance => (
                "tolerance",
                format!(
                    "Surfaces within {} mm of each other were taken as the same. {checked} before that.",
                    brief(tolerance)
                ),
            ),
            ProofLevel::Tolerance => (
                "tolerance",
                format!(
                    "The regions were compared to {TOLERANCE:e} mm, as some coordinates are irrational. {checked} before that."
                ),
            ),
        };
        StepRow {
            program: "both",
            rule,
            says,
            line: None,
            before: String::new(),
            after: String::new(),
        }
    }
}

/// What an axiom about statements says. Those after tp4 extend the paper's.
fn meaning(axiom: &str, language: Language) -> &'static str {
    match axiom {
        "tp1, tp2" => "The figure, between the two heights, is displayed",
        "tp2" if language == Language::OpenScad => {
            "The shape is made, for the operations around it"
        }
        "tp2" => "The object is displayed",
        "tp3" => "The object is erased, and displayed turned",
        "tp4" => "The object is erased, and displayed moved",
        "tp5" => "The object is erased",
        "tp6" => "A copy is displayed",
        _ => "Both solids are erased, and their Boolean is displayed",
    }
}
