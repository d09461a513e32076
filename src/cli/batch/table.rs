//! The table that `trivue batch` gives, as text, JSON and CSV.

use std::fmt;

use serde::Serialize;

use crate::interpret::Count;
use crate::support::spreadsheet_text;

#[derive(Serialize)]
pub(super) struct Report {
    pub drawings: Vec<Row>,
}

/// Flat, so that it is a CSV record too.
#[derive(Clone, Default, Serialize)]
pub(super) struct Row {
    pub file: String,
    pub status: Status,
    pub count: Option<Count>,
    /// Of the likeliest solid.
    pub volume: Option<f64>,
    pub area: Option<f64>,
    pub projection: Option<&'static str>,
    pub hidden_lines: Option<&'static str>,
    pub tolerance: Option<f64>,
    pub exported: Option<String>,
    /// The cause of a failure first, and then what was guessed, assumed and healed.
    #[serde(serialize_with = "as_one_text")]
    pub notes: Vec<String>,
    /// Of a PDF that has several.
    pub page: Option<usize>,
    /// If no solid fits, the share of the lines that the nearest accounts for.
    pub explained: Option<f64>,
}

/// The worst of a run decides its exit code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    Solved,
    NoSolid,
    Undecided,
    #[default]
    Error,
}

impl Report {
    pub fn count(&self, status: Status) -> usize {
        self.drawings.iter().filter(|row| row.status == status).count()
    }

    pub fn csv(&self) -> Result<Vec<u8>, csv::Error> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in &self.drawings {
            let file = spreadsheet_text(&row.file);
            let notes = vec![spreadsheet_text(&row.notes.join(" "))];
            let exported = row.exported.as_deref().map(spreadsheet_text);
            writer.serialize(Row { file, notes, exported, ..row.clone() })?;
        }
        Ok(writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
    }
}

impl Row {
    fn name(&self) -> String {
        self.page.map_or_else(|| self.file.clone(), |page| format!("{}, page {page}", self.file))
    }

    /// Why it has no answer, if it has none, and the rest of its notes.
    fn cause_and_remarks(&self) -> (&str, &[String]) {
        match (self.status, &self.notes[..]) {
            (Status::Undecided | Status::Error, [cause, remarks @ ..]) => (cause, remarks),
            (_, remarks) => ("", remarks),
        }
    }
}

fn as_one_text<S: serde::Serializer>(notes: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&notes.join(" "))
}

impl Status {
    fn words(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::NoSolid => "no solid",
            Self::Undecided => "undecided",
            Self::Error => "error",
        }
    }
}

/// The table comes last, so that it is what stays on the screen.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for row in &self.drawings {
            if let (_, remarks @ [_, ..]) = row.cause_and_remarks() {
                writeln!(f, "{}\n  {}\n", row.name(), remarks.join("\n  "))?;
            }
        }
        let width = self.drawings.iter().map(|row| row.name().chars().count()).fold(7, usize::max);
        writeln!(
            f,
            "{:width$}  {:9}  {:>8}  {:>14}",
            "drawing", "result", "solids", "volume, mm³"
        )?;
        for row @ Row { status, count, volume, .. } in &self.drawings {
            let (name, (cause, _)) = (row.name(), row.cause_and_remarks());
            let count = count.as_ref().map(ToString::to_string).unwrap_or_default();
            let volume = volume.map(|volume| format!("{volume:.3}")).unwrap_or_default();
            let line =
                format!("{name:width$}  {:9}  {count:>8}  {volume:>14}  {cause}", status.words());
            writeln!(f, "{}", line.trim_end())?;
        }
        let all = [Status::Solved, Status::NoSolid, Status::Undecided, Status::Error];
        let met = all.into_iter().filter(|&status| self.count(status) > 0);
        let totals: Vec<String> =
            met.map(|one| format!("{}: {}", one.words(), self.count(one))).collect();
        writeln!(f, "\n{}", totals.join("; "))
    }
}
