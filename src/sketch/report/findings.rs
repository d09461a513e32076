//! What an analysis found, as sentences that the command and the window both show.

use std::collections::{BTreeMap, HashSet};

use serde::Serialize;

use crate::sketch::analysis::conflict::Conflict;
#[cfg(feature = "window")]
use crate::sketch::analysis::fix::Fix;
use crate::sketch::analysis::motion::Motion;
use crate::sketch::analysis::sensitivity::{LARGEST_GAIN, NEARLY_SPECIAL, TRIAL_ERROR};
use crate::sketch::analysis::{SketchAnalysis, union};
use crate::sketch::framework::Factor;
use crate::sketch::model::{ConstraintId, Kind, PointId};
use crate::sketch::solver::rank::Dependency;
use crate::sketch::solver::translate::Translator;
use crate::support::{Sort, capitalised, counted, listed, number};

/// What kind of thing was found, gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Topic {
    Conflict,
    Special,
    Redundant,
    /// Something that was left out, so that the verdict is of the rest.
    Unread,
    /// A dimension that measures nothing of the part.
    Loose,
    Free,
    NearlySpecial,
    Note,
}

/// One sentence about a sketch, and what it points at.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub topic: Topic,
    pub text: String,
    pub constraints: Vec<ConstraintId>,
    pub points: Vec<PointId>,
    /// Which of the analysis's motions shows it.
    pub motion: Option<usize>,
}

impl Topic {
    pub fn name(self) -> &'static str {
        match self {
            Self::Conflict => "Conflict",
            Self::Special => "Special position",
            Self::Redundant => "Redundant",
            Self::Free => "Free",
            Self::Unread => "Not read",
            Self::Loose => "Unattached",
            Self::NearlySpecial => "Nearly special",
            Self::Note => "Note",
        }
    }
}

impl Finding {
    fn new(topic: Topic, text: String, constraints: &[ConstraintId]) -> Self {
        Self { topic, text, constraints: constraints.to_vec(), points: Vec::new(), motion: None }
    }
}

/// The counts of a verdict as one sentence.
pub(in crate::sketch) fn headline(
    freedom: usize,
    (spare, spare_noun): (usize, &str),
    conflicts: usize,
    special: bool,
    partial: bool,
) -> String {
    let are = |count: usize| if count == 1 { "is" } else { "are" };
    let faults = [
        (conflicts == 1).then(|| "the values cannot all hold".to_owned()),
        (conflicts > 1).then(|| format!("the values cannot all hold ({conflicts} conflicts)")),
        (freedom > 0).then(|| match partial {
            true => format!(
                "{} {} not found",
                counted(freedom, "dimension"),
                if freedom == 1 { "was" } else { "were" }
            ),
            false => format!("{} {} missing", counted(freedom, "dimension"), are(freedom)),
        }),
        (spare > 0 && conflicts == 0)
            .then(|| format!("{} {} redundant", counted(spare, spare_noun), are(spare))),
        special.then(|| "the shape is in a special position".to_owned()),
    ];
    let faults = listed(faults.into_iter().flatten());
    let verdict =
        if faults.is_empty() { "fully dimensioned, with nothing to spare" } else { &faults };
    match partial {
        true => format!("Partial verdict, on what could be read: {verdict}."),
        false => format!("{}.", capitalised(verdict)),
    }
}

impl SketchAnalysis {
    /// Where things stand, in one sentence.
    pub fn headline(&self) -> String {
        if self.solved.points.is_empty() {
            return if self.is_partial() { "Not checked." } else { "The sketch is empty." }.into();
        }
        headline(
            self.freedom,
            (self.redundancy(), "constraint"),
            self.conflicts.len(),
            self.is_special(),
            self.is_partial(),
        )
    }

    /// Whether the sketch has faces and no constraints, so that lifting is the only question.
    #[cfg(feature = "window")]
    pub(crate) fn is_only_a_picture(&self) -> bool {
        self.lifting.is_some() && self.solved.constraints.is_empty()
    }

    /// Whether a fix is for a finding.
    #[cfg(feature = "window")]
    pub(crate) fn answers(&self, fix: &Fix, finding: &Finding) -> bool {
        match fix {
            Fix::Add(new) => {
                let restores = |&id: &ConstraintId| {
                    self.fixes.iter().any(|fix| fix.gives_up(id))
                        && self.solved.constraints[id].parts().contains(new)
                };
                finding.motion.is_some_and(|at| self.motions[at].stopped_by == *new)
                    || finding.constraints.iter().any(restores)
            }
            Fix::Drop(id) | Fix::MakeReference(id) | Fix::Set(id, _) => {
                finding.topic <= Topic::Redundant && finding.constraints.contains(id)
            }
        }
    }

    /// Everything that is worth saying, gravest first.
    pub(crate) fn findings(&self) -> Vec<Finding> {
        let translator = Translator::new(&self.solved);
        let conflicting = self.conflicting_constraints();
        let harmless =
            |d: &&Dependency| d.members.iter().all(|id| conflicting.binary_search(id).is_err());
        let mut all: Vec<_> =
            self.conflicts.iter().map(|c| self.conflict(c, &translator)).collect();
        all.extend(self.special.as_deref().map(|members| self.special_position(members)));
        let mut by_spare = BTreeMap::<ConstraintId, Vec<&Dependency>>::new();
        for dependency in self.dependencies.iter().filter(harmless) {
            by_spare.entry(dependency.last).or_default().push(dependency);
        }
        all.extend(by_spare.iter().map(|(&spare, own)| self.dependency(spare, own, &translator)));
        all.extend(
            self.motions.iter().enumerate().take(self.freedom).map(|(at, m)| self.motion(at, m)),
        );
        let unlisted = self.freedom.saturating_sub(self.motions.len());
        let more = format!(
            "Not listed: {}. Add dimensions and check again.",
            counted(unlisted, "more motion")
        );
        all.extend((unlisted > 0).then(|| Finding::new(Topic::Free, more, &[])));
        all.extend(
            self.solved
                .unsupported
                .iter()
                .map(|what| Finding::new(Topic::Unread, format!("{what}."), &[])),
        );
        all.extend(self.nearly_special_position());
        all.extend(self.lifting_in_words().map(|text| Finding::new(Topic::Note, text, &[])));
        all.extend(
            self.solved.notes.iter().map(|note| Finding::new(Topic::Note, note.clone(), &[])),
        );
        all.sort_by_key(|finding| finding.topic);
        let mut said = HashSet::new();
        all.retain(|finding| said.insert(finding.text.clone()));
        all
    }

    fn conflict(&self, conflict: &Conflict, translator: &Translator) -> Finding {
        let (sketch, members) = (&self.solved, &conflict.members[..]);
        let mut text = match members {
            &[only] => format!("{} cannot hold", sketch.cite(&sketch.constraints[only])),
            _ => format!("{} cannot hold together", sketch.id_list(members)),
        };
        text.extend(self.why_not(members, translator).map(|why| format!(": {why}")));
        text += if conflict.minimal { "." } else { ". Fewer of them may be enough." };
        Finding::new(Topic::Conflict, text, members)
    }

    fn why_not(&self, members: &[ConstraintId], translator: &Translator) -> Option<String> {
        let mut constraints: Vec<_> =
            members.iter().map(|&id| &self.solved.constraints[id]).collect();
        constraints.sort_by_number(|it| it.value);
        if let [a, b, c] = constraints[..]
            && constraints.iter().all(|constraint| constraint.kind == Kind::Distance)
            && a.value + b.value < c.value
        {
            let [a, b, c] = [a, b, c].map(|side| number(side.value));
            return Some(format!("sides of {a} and {b} cannot span {c}"));
        }
        // The solved sketch keeps all but the spare members, so it shows what the others imply.
        let last = self.dependencies.iter().map(|d| d.last).find(|last| members.contains(last))?;
        let spare = &self.solved.constraints[last];
        let implied = translator.measure(spare);
        let (given, others) = (spare.shown(spare.value), spare.shown(implied));
        let known = self.rest_holds && spare.kind.quantity().is_some();
        known.then(|| match given == others {
            true => format!(
                "the others leave the {} off by {}",
                self.solved.subject(spare),
                spare.shown((implied - spare.value).abs())
            ),
            false => {
                format!("the others make the {} {others}, not {given}", self.solved.subject(spare))
            }
        })
    }

    /// All the dependencies in which one constraint is the one to give up.
    fn dependency(
        &self,
        spare: ConstraintId,
        own: &[&Dependency],
        translator: &Translator,
    ) -> Finding {
        let (sketch, last) = (&self.solved, &self.solved.constraints[spare]);
        let members = union(own.iter().map(|dependency| &dependency.members));
        let others: Vec<_> = members.iter().copied().filter(|&id| id != spare).collect();
        let part = if own.len() < translator.constraint(last).len() { "Part of " } else { "" };
        let named = format!("{part}{}", sketch.cite(last));
        let text = match others[..] {
            [] => format!("{named} holds without being stated."),
            _ => format!("{named} follows from {}, and agrees.", sketch.id_list(&others)),
        };
        Finding::new(Topic::Redundant, text, &members)
    }

    fn motion(&self, at: usize, motion: &Motion) -> Finding {
        let mut text = format!("Nothing fixes the {}", self.solved.subject(&motion.stopped_by));
        if !motion.moving.is_empty() {
            text += &format!(", so {} can move", self.solved.point_list(&motion.moving));
        }
        let finding = Finding::new(Topic::Free, text + ".", &[]);
        Finding { points: motion.moving.clone(), motion: Some(at), ..finding }
    }

    /// The factor of the pure condition that is nearest to vanishing, if it is near.
    fn weakest_factor(&self, below: f64) -> Option<&Factor> {
        let margins = self.structure.as_ref()?.factors.iter().filter_map(|f| Some((f.margin?, f)));
        margins
            .filter(|&(margin, _)| margin < below)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, f)| f)
    }

    fn special_position(&self, members: &[ConstraintId]) -> Finding {
        let cause = match self.weakest_factor(Factor::VANISHED) {
            Some(factor) => format!("Here {}", self.solved.meaning(factor)),
            None => format!(
                "Here, though not in general, {} work against each other",
                self.solved.id_list(members)
            ),
        };
        let mut text =
            format!("{cause}, so the shape can begin to move with no dimension changing.");
        if self.dependencies.is_empty() {
            text += " Nothing is redundant: without any one of them it would be free.";
        }
        let unbounded = self.sensitivities.iter().filter(|one| one.gain.is_none());
        if let Some(moves) = unbounded.filter_map(|one| one.moves).reduce(f64::max) {
            text += &format!(" An error of {TRIAL_ERROR} moves it by {} mm.", number(moves));
        }
        let motion = self.motions.len().checked_sub(1).filter(|&last| last >= self.freedom);
        Finding { motion, ..Finding::new(Topic::Special, text, members) }
    }

    fn nearly_special_position(&self) -> Option<Finding> {
        let worst = self.nearly_special()?;
        let (dimension, gain) = (&self.solved.constraints[worst.dimension], worst.gain?);
        let gain =
            if gain < LARGEST_GAIN { format!("{gain:.0}") } else { format!("over {LARGEST_GAIN}") };
        let mut text = format!(
            "An error in {} moves the shape {gain} times as far.",
            self.solved.cite(dimension)
        );
        if let Some(factor) = self.weakest_factor(2.0 / NEARLY_SPECIAL) {
            text += &format!(" It is close to where {}.", self.solved.meaning(factor));
        }
        Some(Finding::new(Topic::NearlySpecial, text, &[worst.dimension]))
    }

    /// Whether the picture is that of a polyhedron, if it has faces.
    pub(crate) fn lifting_in_words(&self) -> Option<String> {
        let lifting = self.lifting.as_ref()?;
        let faces =
            |group: &Vec<usize>| listed(group.iter().map(|&face| &self.solved.faces[face].name));
        let flat = lifting.flat.iter().map(faces).collect::<Vec<_>>().join("; and ");
        Some(match (lifting.heights.is_some(), lifting.in_general) {
            (true, true) => {
                "This is the picture of a polyhedron, wherever its corners are drawn.".into()
            }
            (true, false) => "This is the picture of a polyhedron, but only because its corners \
                              are specially placed: move one and its faces cannot all be flat."
                .into(),
            (false, _) => {
                format!("This is not the picture of a polyhedron: {flat} would lie in one plane.")
            }
        })
    }
}
