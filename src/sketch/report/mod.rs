//! An analysis as `trivue dims` prints it: one JSON object, or text.

pub(super) mod findings;

use std::collections::HashSet;
use std::fmt;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::analysis::SketchAnalysis;
use super::analysis::fix::Fix;
use super::analysis::sensitivity::TRIAL_ERROR;
use super::framework::{Bracket, Factor, Structure};
use super::model::{ConstraintId, PointId};
use crate::support::{counted, number};
use findings::Topic;

/// A list in the text is cut short after this many lines. The JSON has everything.
const MOST_LINES: usize = 20;

/// The report on one sketch.
pub(crate) struct Report<'a> {
    pub analysis: &'a SketchAnalysis,
    /// Whether the text also gives the construction, hierarchy, pure condition and sensitivities.
    pub details: bool,
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json().serialize(serializer)
    }
}

impl Report<'_> {
    pub fn json(&self) -> Value {
        let (analysis, sketch) = (self.analysis, &self.analysis.solved);
        let structure = analysis.structure.as_ref();
        let ids = |set: &[ConstraintId]| json!(analysis.ids(set));
        let id = |id: ConstraintId| &sketch.constraints[id].id;
        json!({
            "verdict": analysis.headline(),
            "freedom": analysis.freedom(),
            "redundancy": analysis.redundancy(),
            "dependent": analysis.dependent(),
            "conflicting": analysis.conflicting(),
            "special": analysis.is_special(),
            "nearly_special": analysis.nearly_special().is_some(),
            "partial": analysis.is_partial(),
            "unsupported": sketch.unsupported,
            "method": analysis.method,
            "findings": each(&analysis.findings(), |f| json!({"topic": f.topic, "text": f.text})),
            "fixes": each(&analysis.fixes, |fix| self.fix(fix)),
            "dependencies": each(&analysis.dependencies, |dependency| ids(&dependency.members)),
            "conflicts": each(&analysis.conflicts, |c| json!({"members": ids(&c.members), "minimal": c.minimal})),
            "motions": each(&analysis.motions, |motion| {
                json!({"changes": sketch.subject(&motion.stopped_by), "moving": self.names(&motion.moving)})
            }),
            "rigid_parts": each(&analysis.rigid_parts, |part| self.names(part)),
            "sensitivity": each(&analysis.sensitivities, |one| {
                json!({"id": id(one.dimension), "gain": one.gain, "error": TRIAL_ERROR, "moves": one.moves})
            }),
            "stepwise": structure.and_then(|structure| structure.stepwise),
            "condition": structure.and_then(|s| s.factors.iter().map(|f| self.terms(f)).collect::<Option<Value>>()),
            "condition_in_words": structure.map(|s| each(&s.factors, |factor| sketch.meaning(factor).into())),
            "construction": structure.map(|s| each(&s.steps, |step| {
                json!({"points": self.names(&step.points), "dimensions": ids(&step.dimensions)})
            })),
            "hierarchy": structure.and_then(|s| s.hierarchy.as_deref()).map(|nodes| {
                each(nodes, |node| json!({"bars": ids(&node.bars), "below": node.below}))
            }),
            "lifting": analysis.lifting.as_ref().map(|lifting| json!({
                "lifts": lifting.heights.is_some(),
                "lifts_in_general": lifting.in_general,
                "freedom": lifting.freedom,
                "heights": lifting.heights.as_ref().map(|all| self.by_point(|p| all[usize::from(p)].into())),
            })),
            "points": self.by_point(|point| sketch.at(point).coords.as_slice()[..sketch.axes].into()),
            "radii": sketch.circles.iter().map(|circle| (&circle.name, circle.radius)).collect::<Value>(),
        })
    }

    fn names(&self, points: &[PointId]) -> Value {
        each(points, |&point| self.analysis.solved.name(point).into())
    }

    fn by_point(&self, value: impl Fn(PointId) -> Value) -> Value {
        self.analysis.solved.points.entries().map(|(id, point)| (&point.name, value(id))).collect()
    }

    fn fix(&self, fix: &Fix) -> Value {
        let sketch = &self.analysis.solved;
        let (id, text) = (|&id: &ConstraintId| &sketch.constraints[id].id, sketch.advise(fix));
        match fix {
            Fix::Add(new) => {
                json!({"action": "add", "constraint": sketch.constraint_json(new), "text": text})
            }
            Fix::Drop(old) => json!({"action": "remove", "id": id(old), "text": text}),
            Fix::MakeReference(old) => json!({"action": "reference", "id": id(old), "text": text}),
            Fix::Set(old, value) => {
                json!({"action": "set", "id": id(old), "value": value, "text": text})
            }
        }
    }

    fn terms(&self, factor: &Factor) -> Option<Value> {
        let bracket = |bracket: &Bracket| match bracket {
            Bracket::Points(points) => self.names(points),
            Bracket::Lines(lines) => each(lines, |ends| self.names(ends)),
        };
        let term = |(coefficient, product)| json!({"coefficient": coefficient, "brackets": each(product, bracket)});
        Some(factor.polynomial.as_ref()?.terms().map(term).collect())
    }

    fn write_structure(&self, f: &mut fmt::Formatter, structure: &Structure) -> fmt::Result {
        let sketch = &self.analysis.solved;
        let steps = structure
            .steps
            .iter()
            .enumerate()
            .map(|(at, step)| sketch.step_in_words(step, at == 0));
        write_list(f, "Order of construction", steps)?;
        let factors = structure.factors.iter();
        let factors =
            factors.map(|factor| format!("{}: {}", sketch.formula(factor), sketch.meaning(factor)));
        write_list(
            f,
            "Pure condition, by factors (the position is special where one is zero)",
            factors,
        )?;
        let nodes = structure.hierarchy.iter().flatten().enumerate().map(|(at, node)| {
            let below: Vec<_> =
                node.below.iter().map(|below| format!(" + K{}", below + 1)).collect();
            format!(
                "K{} = {{{}}}{}",
                at + 1,
                self.analysis.ids(&node.bars).join(", "),
                below.concat()
            )
        });
        write_list(f, "Hierarchy of rigid parts", nodes)
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (analysis, sketch) = (self.analysis, &self.analysis.solved);
        writeln!(f, "{}", analysis.headline())?;
        let sizes = [
            counted(sketch.points.len(), "point"),
            counted(sketch.driving().count(), "constraint"),
        ];
        writeln!(
            f,
            "{}; freedom {}, redundancy {}.",
            sizes.join(", "),
            analysis.freedom(),
            analysis.redundancy()
        )?;
        write_list(f, Topic::Unread.name(), sketch.unsupported.iter().cloned())?;
        let findings =
            analysis.findings().into_iter().filter(|finding| finding.topic != Topic::Unread);
        write_list(
            f,
            "Found",
            findings.map(|finding| format!("{}: {}", finding.topic.name(), finding.text)),
        )?;
        write_list(f, "Suggested changes", analysis.fixes.iter().map(|fix| sketch.advise(fix)))?;
        if !self.details {
            return Ok(());
        }
        analysis.structure.iter().try_for_each(|structure| self.write_structure(f, structure))?;
        let moves = analysis.sensitivities.iter().map(|one| {
            let dimension = &sketch.constraints[one.dimension];
            let moves =
                one.moves.map_or("cannot be off".into(), |moves| format!("{} mm", number(moves)));
            format!("{}: {moves}", sketch.cite(dimension))
        });
        write_list(f, &format!("How far an error of {TRIAL_ERROR} moves the shape"), moves)
    }
}

pub(super) fn each<T>(items: &[T], value: impl FnMut(&T) -> Value) -> Value {
    items.iter().map(value).collect()
}

/// A heading and its lines, or nothing if there are none.
pub(super) fn write_list(
    f: &mut fmt::Formatter,
    heading: &str,
    lines: impl Iterator<Item = String>,
) -> fmt::Result {
    let mut said = HashSet::new();
    let lines: Vec<String> = lines.filter(|line| said.insert(line.clone())).collect();
    if !lines.is_empty() {
        writeln!(f, "\n{heading}")?;
    }
    lines.iter().take(MOST_LINES).try_for_each(|line| writeln!(f, "  {line}"))?;
    match lines.len().saturating_sub(MOST_LINES) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more, which --json lists"),
    }
}
