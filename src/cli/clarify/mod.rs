//! `trivue clarify`: what to add to a drawing so that only the picked solid fits.

mod answers;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use self::answers::AnswerFlags;
use super::flags::{CommonFlags, PickFlag, SolveFlags};
use super::outcome::{Failure, Verdict};
use super::report::{ReadingReport, tidy};

use crate::clarify::{
    AddedView, Distinction, Element, Fact, Kinds, ambiguities, clarify, comparison_page,
    comparisons, critical_sets, distinctions, save_settled,
};
use crate::drawing::{Reading, Sheet};
use crate::interpret::{Count, Solutions};
use crate::support::Budget;

/// A comparison shows no more rivals than this.
const MOST_RIVALS: usize = 14;
/// A line of plain output names no more edges and faces than this. JSON has them all.
const MOST_NAMED: usize = 4;

#[derive(clap::Args)]
#[command(mut_arg("pick", |flag| flag.conflicts_with_all(["has", "lacks", "ask", "way"])))]
pub(super) struct Arguments {
    #[command(flatten)]
    pick: PickFlag,
    /// List at most this many critical sets: the fewest edges and faces that set the solid apart
    #[arg(long, value_name = "N", default_value_t = 3)]
    limit: usize,
    /// Use only edges, or only faces, in the critical sets
    #[arg(long, value_enum, default_value_t, value_name = "KIND")]
    only: Kinds,
    /// Write the drawing with the added views, as .dxf, .svg or .pdf
    #[arg(long, value_name = "SHEET")]
    out: Option<PathBuf>,
    /// Write the first added view of this solid and of the others, with the differences marked
    #[arg(long, value_name = "SHEET")]
    compare: Option<PathBuf>,
    /// In those files, draw sections instead of plain views where any are offered
    #[arg(long)]
    sections: bool,
    #[command(flatten)]
    answers: AnswerFlags,
    #[command(flatten)]
    common: CommonFlags,
    #[command(flatten)]
    problem: SolveFlags,
}

#[derive(Serialize)]
struct Report {
    count: Count,
    pick: Count,
    /// `None` if elements of the one kind that was asked for are not enough.
    critical_size: Option<usize>,
    critical_count: Count,
    critical_sets: Vec<Vec<FactRow>>,
    /// Each listed set by feature, in words.
    critical_features: Vec<Vec<DistinctionRow>>,
    views: Vec<ViewRow>,
    sections: Vec<ViewRow>,
    /// The solids that fit once `views` are added.
    left: Count,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    caveats: Vec<String>,
    reading: ReadingReport,
}

#[derive(Serialize)]
struct FactRow {
    #[serde(flatten)]
    fact: Fact,
    description: String,
}

#[derive(Serialize)]
struct DistinctionRow {
    feature: String,
    statement: String,
    elements: Vec<Element>,
}

#[derive(Serialize)]
struct ViewRow {
    from: [i8; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_at: Option<f64>,
    description: String,
    in_sight: Option<Vec<Fact>>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let mut budget = arguments.common.budget();
    let (sheet, reading, solutions) = arguments.problem.solve(&budget)?;
    let solutions = Arc::new(solutions);
    if let Some(limit) = solutions.stopped() {
        return Err(limit.into());
    }
    let pick = match arguments.pick.number.clone().filter(|_| solutions.count() != 0) {
        Some(pick) => pick,
        None => {
            let left = arguments.answers.narrow(&solutions, &budget)?;
            let Some(pick) = left.only() else {
                arguments.common.print(&left)?;
                return Ok(Verdict::No);
            };
            // The time that the user took to answer does not count against the limit.
            budget = arguments.common.budget();
            pick
        }
    };
    let report = settle(&solutions, pick, (&sheet, &reading), arguments, &budget)?;
    arguments.common.print(&report)?;
    Ok(Verdict::from(report.left == 1))
}

fn settle(
    solutions: &Solutions,
    pick: Count,
    (sheet, reading): (&Sheet, &Reading),
    arguments: &Arguments,
    budget: &Budget,
) -> Result<Report, Failure> {
    let found = clarify(solutions, &pick, budget)?;
    let critical = match arguments.only {
        Kinds::Both => found.critical,
        kinds => critical_sets(solutions, &pick, kinds, budget)?,
    };
    let is_cut = arguments.sections && !found.sections.is_empty();
    let added = if is_cut { &found.sections } else { &found.views };
    let mut caveats: Vec<String> = solutions.caveats().iter().map(ToString::to_string).collect();
    if let Some(file) = &arguments.out {
        caveats.extend(save_settled(file, (sheet, reading), added, &solutions.options, budget)?);
    }
    if let Some(file) = &arguments.compare {
        save_comparison(file, solutions, &pick, added, budget)?;
    }
    let row = |fact: Fact| FactRow {
        fact,
        description: fact.element.describe(solutions).unwrap_or_default(),
    };
    let listed: Vec<_> =
        critical.iter().filter(|set| !set.is_empty()).take(arguments.limit).collect();
    let places = ambiguities(solutions);
    let by_feature = |set: &Vec<Fact>| {
        distinctions(set, &pick, solutions, &places).into_iter().map(DistinctionRow::from).collect()
    };
    Ok(Report {
        count: solutions.count(),
        critical_features: listed.iter().map(by_feature).collect(),
        pick,
        critical_size: critical.size(),
        critical_count: critical.count(),
        critical_sets: listed.into_iter().map(|set| set.into_iter().map(row).collect()).collect(),
        views: found.views.iter().map(ViewRow::from).collect(),
        sections: found.sections.iter().map(ViewRow::from).collect(),
        left: found.left,
        file: arguments.out.as_ref().map(|file| file.display().to_string()),
        caveats,
        reading: reading.into(),
    })
}

/// Writes the first added view of the picked solid beside those of its rivals.
fn save_comparison(
    file: &Path,
    solutions: &Solutions,
    pick: &Count,
    added: &[AddedView],
    budget: &Budget,
) -> Result<(), Failure> {
    let unwanted = || Failure::Usage("--compare: no view is added, so none differs".into());
    let view = added.first().ok_or_else(unwanted)?;
    let all = comparisons(solutions, pick, view, MOST_RIVALS, budget)?;
    Ok(comparison_page(&format!("Solid {pick} and its rivals in {view}"), &all).save(file)?)
}

impl From<Distinction> for DistinctionRow {
    fn from(Distinction { subject, statement, facts }: Distinction) -> Self {
        Self { feature: subject, statement, elements: facts.iter().map(|it| it.element).collect() }
    }
}

impl From<&AddedView> for ViewRow {
    fn from(view: &AddedView) -> Self {
        let (description, in_sight) = (view.to_string(), view.in_sight.clone());
        Self { from: view.from, cut_at: view.cut_at.map(tidy), description, in_sight }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.count == 1 && self.views.is_empty() {
            writeln!(f, "Only one solid fits these views, so nothing needs adding.")?;
        } else if self.count == 1 {
            self.write_views(f)?;
        } else {
            writeln!(f, "Solid {} is one of {} that fit.", self.pick, self.count.grouped())?;
            self.write_views(f)?;
            self.write_sets(f)?;
        }
        writeln!(f)?;
        if let Some(file) = &self.file {
            writeln!(f, "Wrote {file}.")?;
        }
        self.caveats.iter().try_for_each(|sentence| writeln!(f, "{sentence}"))?;
        write!(f, "{}", self.reading)
    }
}

impl Report {
    fn write_views(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let names = |rows: &[ViewRow]| {
            rows.iter().map(|row| row.description.as_str()).collect::<Vec<_>>().join(" and ")
        };
        let (views, left) = (names(&self.views), self.left.grouped());
        match (self.left == 1, views.is_empty()) {
            (true, _) => writeln!(f, "Add {views}, and no other solid fits.")?,
            (false, true) => writeln!(f, "None of the views that were tried rules out a rival.")?,
            (false, false) => writeln!(f, "No views settle it. With {views}, {left} solids fit.")?,
        }
        if !self.sections.is_empty() {
            let sections = names(&self.sections);
            writeln!(f, "Not all that sets it apart is in sight. Instead you can add {sections}.")?;
        }
        Ok(())
    }

    fn write_sets(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(size) = self.critical_size else {
            return writeln!(f, "\nElements of that kind alone cannot set it apart.");
        };
        let count = self.critical_count.roughly();
        writeln!(f, "\nThe fewest edges and faces that set it apart: {size}. Such sets: {count}.")?;
        for (number, set) in (1..).zip(&self.critical_features) {
            writeln!(f, "Set {number}")?;
            for DistinctionRow { feature, statement, elements } in set {
                let named = elements.iter().take(MOST_NAMED).map(ToString::to_string);
                let more = (elements.len() > MOST_NAMED).then(|| "...".to_owned());
                let named = Vec::from_iter(named.chain(more)).join(", ");
                writeln!(f, "  {feature}. {statement} ({named})")?;
            }
        }
        Ok(())
    }
}
