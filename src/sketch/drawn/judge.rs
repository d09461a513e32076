//! Ranks the equations of a drawing, and says in sentences what is missing, spare or wrong.

use std::collections::BTreeSet;

use super::attach::{Attachment, Extra};
use super::evidence::Evidence;
use super::landmarks::Window;
use super::missing::Candidate;
use super::relations::Relation;
use super::shape::{SAME_WAY, Shape};
use super::stated::{Stated, suggested};
use super::{DrawingAnalysis, Remark};
use crate::sketch::algebra::{Elimination, Row, Span, unit};
use crate::sketch::findings::Topic;
use crate::sketch::rank::Ranks;
use crate::sketch::words::{capitalised, counted, listed, number};
use crate::support::{Budget, Exhausted};

/// Equations that bend are solved to first order, which is trusted up to this share of a value.
const NEAR_SCALE: f64 = 0.05;

/// One row of the problem.
struct Entry {
    row: Row<f64>,
    /// The dimension that it comes from. None for a binding relation.
    owner: Option<usize>,
    /// By how many millimetres the stated value exceeds the drawn one.
    excess: f64,
}

struct Judge<'a> {
    shape: &'a Shape,
    stated: &'a [Stated],
    budget: &'a Budget,
    span: Span,
    entries: Vec<Entry>,
    analysis: DrawingAnalysis,
}

/// `mirrors` are the axes across which a centre line runs through the whole part.
pub(super) fn judge(
    shape: &Shape,
    windows: &[Window],
    Evidence { dimensions, stated, unread, doubts }: Evidence,
    mirrors: &[usize],
    budget: &Budget,
) -> Result<DrawingAnalysis, Exhausted> {
    let analysis = DrawingAnalysis {
        dimensions,
        views: stated.iter().map(|one| one.view).collect(),
        ..Default::default()
    };
    let mut judge = Judge {
        shape,
        stated: &stated,
        budget,
        span: Span::new(SAME_WAY),
        entries: Vec::new(),
        analysis,
    };

    budget.begin("Counting freedoms")?;
    judge.own_up_to_faces();
    judge.assume(&shape.binding_relations())?;
    judge.add_dimensions();
    judge.find_dependencies()?;
    judge.assume(judge.driving().flat_map(|(_, _, attachment)| &attachment.implied))?;
    judge.add_repeats();
    judge.assume(&shape.conventions(mirrors))?;
    judge.find_missing(windows)?;
    judge.try_the_values();
    stated.iter().enumerate().for_each(|(at, one)| judge.remark_on(at, one));
    let mut analysis = judge.analysis;
    analysis.remarks.sort_by_key(|remark| remark.topic);
    let loose = (!analysis.unattached.is_empty())
        .then(|| "What attaches to nothing may give what is not found.".into());
    let is_open = analysis.freedom > 0;
    unread
        .into_iter()
        .chain(doubts.into_iter().chain(loose).filter(|_| is_open))
        .for_each(|text| analysis.unread(text));
    let mut said = BTreeSet::new();
    analysis.remarks.retain(|remark| said.insert(remark.text.clone()) || remark.has_remedy());
    Ok(analysis)
}

impl<'a> Judge<'a> {
    fn driving(&self) -> impl Iterator<Item = (usize, &'a Stated, &'a Attachment)> + use<'a> {
        let driving = self.stated.iter().enumerate().filter(|(_, one)| !one.callout.reference);
        driving.filter_map(|(at, one)| Some((at, one, one.attachment.as_ref()?)))
    }

    fn remark(&mut self, topic: Topic, text: String, dimensions: Vec<usize>) {
        self.analysis.remarks.push(Remark {
            topic,
            text: capitalised(&text) + ".",
            dimensions,
            add: None,
            spare: None,
        });
    }

    fn own_up_to_faces(&mut self) {
        let flat = if self.shape.axes == 2 { "Edges" } else { "Faces and axes" };
        self.analysis.assumed.push(format!("{flat} that are drawn square to the sheet are so."));
        for (id, feature) in
            self.shape.features.entries().filter(|(_, feature)| feature.faces.len() > 1)
        {
            let name = capitalised(&self.shape.name(id));
            self.analysis
                .assumed
                .push(format!("{name} is one surface in {} pieces.", feature.faces.len()));
        }
    }

    /// Takes the relations that say something new, and lists them.
    fn assume<'r>(
        &mut self,
        relations: impl IntoIterator<Item = &'r Relation>,
    ) -> Result<(), Exhausted> {
        for relation in relations {
            self.budget.check()?;
            if self.take(&relation.row) {
                let sentence = capitalised(&relation.words) + ".";
                let assumed = &mut self.analysis.assumed;
                assumed.extend(Some(sentence).filter(|sentence| !assumed.contains(sentence)));
            }
        }
        Ok(())
    }

    fn take(&mut self, row: &Row<f64>) -> bool {
        let is_new = self.span.add(row);
        self.entries.extend(is_new.then(|| Entry { row: row.clone(), owner: None, excess: 0.0 }));
        is_new
    }

    /// Those that agree with the drawn shape go first, so that the others are the ones to blame.
    fn add_dimensions(&mut self) {
        let mut entries = Vec::new();
        for (at, one, attachment) in self.driving() {
            let entry =
                |row: &Row<f64>, excess| Entry { row: row.clone(), owner: Some(at), excess };
            entries.extend(
                attachment
                    .rows
                    .iter()
                    .map(|row| entry(row, (one.value - one.drawn) * one.millimetres)),
            );
            let extra = |it: &Extra| Some(entry(&it.row, it.stated? * one.millimetres - it.drawn));
            entries.extend(attachment.extras.iter().filter_map(extra));
        }
        let count =
            |entry: &Entry| entry.owner.and_then(|at| self.stated[at].callout.count).unwrap_or(1);
        let is_plain = |entry: &Entry| entry.owner.is_some_and(|at| !self.stated[at].is_note);
        entries.sort_by_key(|entry| {
            (entry.excess.abs() > self.shape.tolerance, is_plain(entry), count(entry) == 1)
        });
        entries.iter().for_each(|entry| _ = self.span.add(&entry.row));
        self.entries.extend(entries);
    }

    fn add_repeats(&mut self) {
        for (_, one, attachment) in self.driving() {
            attachment.extras.iter().for_each(|extra| _ = self.take(&extra.row));
            let count = if attachment.is_for_all || one.callout.typical {
                None
            } else {
                one.callout.count.or(Some(1))
            };
            let wanted = count.map_or(usize::MAX, |count| count.saturating_sub(attachment.places));
            let take = |rows: &&Vec<Row<f64>>| rows.iter().filter(|row| self.take(row)).count() > 0;
            let taken = attachment.repeats.iter().filter(take).take(wanted).count();
            let sentence = format!(
                "{} stands for {} of that size.",
                one.name(),
                counted(attachment.places + taken, "place")
            );
            self.analysis.assumed.extend((taken > 0).then_some(sentence));
        }
    }

    fn unit_rows(&self) -> Vec<Row<f64>> {
        self.entries.iter().map(|entry| unit(entry.row.clone())).collect()
    }

    fn find_dependencies(&mut self) -> Result<(), Exhausted> {
        let elimination =
            Elimination::new(self.unit_rows(), self.shape.parameters, SAME_WAY, self.budget)?;
        for circuit in elimination.circuits(self.budget)? {
            let term = |&(at, weight): &(usize, f64)| {
                let Entry { row, owner, excess } = &self.entries[at];
                let length = row.iter().map(|(_, value)| value * value).sum::<f64>().sqrt();
                Some(Term {
                    entry: at,
                    dimension: (*owner)?,
                    weight: weight / length,
                    excess: *excess,
                })
            };
            let terms: Vec<Term> = circuit.iter().filter_map(term).collect();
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

    fn explain(&self, terms: &[Term], last: &Term) -> (Topic, String) {
        let stated = |term: &Term| &self.stated[term.dimension];
        let curved =
            terms.iter().any(|term| stated(term).attachment.as_ref().is_some_and(|a| a.curved));
        // Where the equations bend, values that are not to scale can agree only to second order.
        let bend = |term: &Term| {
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
        let names = listed(terms.iter().map(|term| stated(term).name()));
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
    fn chain(&self, terms: &[Term]) -> Option<[String; 2]> {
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

    fn find_missing(&mut self, windows: &[Window]) -> Result<(), Exhausted> {
        let (rows, whole) = (self.unit_rows(), self.shape.whole_motions());
        self.analysis.freedom =
            Ranks::of(&rows, &vec![None; rows.len()], &whole, SAME_WAY, self.budget)?.0.freedom;
        if self.analysis.freedom == 0 {
            return Ok(());
        }
        for Candidate { row, lack, drawn } in self.shape.candidates(windows) {
            self.budget.check()?;
            if self.span.add(&row) {
                let covers = |(.., attachment): &(usize, &Stated, &Attachment)| {
                    attachment.uncounted.contains(&row)
                };
                let hint = self
                    .driving()
                    .find(covers)
                    .map(|(_, one, _)| format!(" A count on {} would cover it.", one.name()));
                self.analysis.remarks.push(Remark {
                    topic: Topic::Free,
                    text: format!("{lack}.{}", hint.unwrap_or_default()),
                    dimensions: Vec::new(),
                    add: drawn.map(|kind| {
                        suggested(kind, self.shape, windows, &self.analysis.dimensions)
                    }),
                    spare: None,
                });
            }
        }
        Ok(())
    }

    /// The ranks are those of the drawn shape. Values that are not to scale may have no shape at all.
    fn try_the_values(&mut self) {
        let off = self.entries.iter().filter(|entry| entry.excess.abs() > self.shape.tolerance);
        let off = Vec::from_iter(off.filter_map(|entry| entry.owner).collect::<BTreeSet<_>>());
        if off.is_empty() || self.analysis.freedom > 0 || self.analysis.has_conflict() {
            return;
        }
        let names = listed(off.iter().map(|&at| self.stated[at].name()));
        let bends = self.driving().any(|(.., attachment)| attachment.curved)
            && off.iter().any(|&at| self.stated[at].is_off_by(NEAR_SCALE));
        let rows: Vec<_> = self.entries.iter().map(|entry| (&entry.row, entry.excess)).collect();
        match self.shape.stretched(&rows).filter(|_| !bends) {
            Some(change) => {
                if let Some(face) = self.shape.turned_inside_out(&change) {
                    let text = format!("{names} cannot hold: that leaves no room for {face}");
                    self.remark(Topic::Conflict, text, off);
                }
            }
            None => {
                let text = format!(
                    "whether {names} can hold was not checked: redraw the part closer to scale"
                );
                self.remark(Topic::Unread, text, off);
            }
        }
    }

    /// What is odd about one dimension on its own.
    fn remark_on(&mut self, at: usize, one: &Stated) {
        let Some(attachment) = &one.attachment else {
            if one.callout.reference {
                return;
            }
            self.analysis.unattached.push(at);
            let place = self.analysis.dimensions[at].text_at;
            let text = format!(
                "{}, at ({}, {}) on the sheet, attaches to nothing of the part and is not counted",
                one.name(),
                number(place.x),
                number(place.y)
            );
            return self.remark(Topic::Loose, text, vec![at]);
        };
        if attachment.says_more {
            self.remark(
                Topic::Unread,
                format!("only the first size of {} is read", one.name()),
                vec![at],
            );
        }
        for (stated, drawn) in
            attachment.extras.iter().filter_map(|it| Some((it.stated?, it.drawn)))
        {
            if (stated * one.millimetres - drawn).abs() > self.shape.tolerance {
                let (stated, drawn) = (number(stated), number(drawn / one.millimetres));
                let text =
                    format!("the {stated} of {} is not to scale: it is drawn {drawn}", one.name());
                self.remark(Topic::Note, text, vec![at]);
            }
        }
        let blamed = self
            .analysis
            .remarks
            .iter()
            .any(|remark| remark.topic == Topic::Conflict && remark.spare == Some(at));
        if (one.value - one.drawn).abs() * one.millimetres > self.shape.tolerance && !blamed {
            self.remark(
                Topic::Note,
                format!("{} is not to scale: it is drawn {}", one.name(), one.unit(one.drawn)),
                vec![at],
            );
        }
        if let Some((count, alike)) =
            one.callout.count.zip(attachment.alike).filter(|(count, alike)| count > alike)
        {
            self.remark(
                Topic::Note,
                format!("{} calls for {count}, but the part has {alike} of that size", one.name()),
                vec![at],
            );
        }
    }
}

/// One dimension's share in a dependency.
struct Term {
    entry: usize,
    dimension: usize,
    weight: f64,
    excess: f64,
}
