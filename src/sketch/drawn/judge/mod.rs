//! Ranks the equations of a drawing, and says in sentences what is missing, spare or wrong.

mod dependencies;

use std::collections::BTreeSet;

use super::attach::{Attachment, Extra};
use super::evidence::Evidence;
use super::feature::SAME_WAY;
use super::landmarks::ViewOnSheet;
use super::missing::Suggestion;
use super::relations::Relation;
use super::shape::Shape;
use super::stated::{Stated, suggested};
use super::{DrawingAnalysis, Remark};
use crate::sketch::algebra::{Row, Span, unit};
use crate::sketch::report::findings::Topic;
use crate::sketch::solver::rank::Ranks;
use crate::support::{Budget, Exhausted, capitalised, counted, listed, number};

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
    windows: &[ViewOnSheet],
    Evidence { dimensions, stated, unread, doubts }: Evidence,
    mirrors: &[usize],
    budget: &Budget,
) -> Result<DrawingAnalysis, Exhausted> {
    let analysis = DrawingAnalysis {
        dimensions,
        views: stated.iter().map(|one| one.view).collect(),
        names: stated.iter().map(Stated::name).collect(),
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

    fn find_missing(&mut self, windows: &[ViewOnSheet]) -> Result<(), Exhausted> {
        let (rows, whole) = (self.unit_rows(), self.shape.whole_motions());
        self.analysis.freedom =
            Ranks::of(&rows, &vec![None; rows.len()], &whole, SAME_WAY, self.budget)?.0.freedom;
        if self.analysis.freedom == 0 {
            return Ok(());
        }
        for Suggestion { row, lack, drawn } in self.shape.candidates(windows) {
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

    /// The ranks are those of the drawn shape. Values that are not to scale may have no shape at
    /// all.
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
