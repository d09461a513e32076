//! `trivue diagnose`: which lines of a drawing are wrong.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::flags::{CommonFlags, ExportFlags, SolveFlags};
use super::outcome::{Failure, Verdict};
use super::report::{ReadingReport, tidy};
use crate::drawing::{Drawing, Layout, Style};
use crate::geometry::Curve2;
use crate::history::Stated;

use crate::repair::{Action, Edit, diagnose};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// List and export at most this many repairs, likeliest first
    #[arg(long, value_name = "N", default_value_t = 3)]
    limit: usize,
    /// Write the sheet with the first repair made, as DXF, SVG or PDF
    #[arg(long, value_name = "SHEET")]
    out: Option<PathBuf>,
    #[command(flatten)]
    common: CommonFlags,
    #[command(flatten)]
    export: ExportFlags,
    #[command(flatten)]
    problem: SolveFlags,
}

#[derive(Serialize)]
struct Report {
    /// A solid fits the drawing as it is.
    sound: bool,
    repairs: Vec<RepairRow>,
    reading: ReadingReport,
}

#[derive(Serialize)]
struct RepairRow {
    edits: Vec<EditRow>,
    volume: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

#[derive(Serialize)]
struct EditRow {
    action: Action,
    view: &'static str,
    style: Style,
    /// In sheet coordinates.
    curve: Curve2,
    sentence: String,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let budget = arguments.common.budget();
    let (sheet, reading, solutions) = arguments.problem.solve(&budget)?;
    let repairs = diagnose(&solutions, arguments.limit, &budget)?;
    let sound = solutions.count() != 0;
    if sound && let Err(why) = solutions.solid(&1.into()) {
        let file = sheet.file.display();
        return Err(Failure::Undecided(format!("{file}: may or may not be sound, since {why}")));
    }
    match (&arguments.out, repairs.first()) {
        (Some(path), Some(repair)) => repair.save(&sheet, &reading, path)?,
        (Some(path), None) if sound => Layout::of(&reading.drawing).page.save(path)?,
        _ => {}
    }
    let mut rows = Vec::new();
    for (repair, number) in repairs.iter().zip(1..) {
        rows.push(RepairRow {
            edits: repair.edits.iter().map(|edit| EditRow::new(edit, &reading.drawing)).collect(),
            volume: tidy(repair.solid.volume()),
            file: arguments
                .export
                .write(&repair.solid, number, &Stated::default(), &budget)?
                .file_or_warning(),
        });
    }
    arguments.common.print(&Report { sound, repairs: rows, reading: (&reading).into() })?;
    Ok(sound.into())
}

impl EditRow {
    fn new(edit: &Edit, drawing: &Drawing) -> Self {
        let (view, sentence) = (&drawing.views[edit.view], edit.sentence(drawing));
        Self {
            action: edit.action,
            view: view.name(),
            style: edit.stroke.style,
            curve: view.on_sheet(&edit.stroke.curve),
            sentence,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.sound, self.repairs.is_empty()) {
            (true, _) => writeln!(f, "A solid fits these views, so there is nothing to repair.")?,
            (_, false) => writeln!(f, "No solid fits these views. The likeliest repair is first.")?,
            _ => writeln!(
                f,
                "No solid fits these views, and no repair was found. \
                 `trivue solve` lists the lines that nothing explains."
            )?,
        }
        for (repair, number) in self.repairs.iter().zip(1..) {
            let file = repair.file.as_ref().map(|file| format!(", in {file}")).unwrap_or_default();
            writeln!(f, "\nRepair {number} gives a solid of {:.3} mm³{file}.", repair.volume)?;
            repair.edits.iter().try_for_each(|edit| writeln!(f, "  {}", edit.sentence))?;
        }
        write!(f, "\n{}", self.reading)
    }
}
