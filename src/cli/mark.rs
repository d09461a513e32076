//! `trivue mark`: a folder of students' drawings against a reference.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::flags::{CommonFlags, distance, word};
use super::outcome::{Failure, Verdict};
use crate::drawing::Side;
use crate::support::keep;
use crate::teach::{Fault, Marker, Marks, Reference, Submission};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The right answer: a drawing, or an STL or OBJ model
    reference: PathBuf,
    /// A folder of students' PDF, DXF, DWG or SVG files, or one such file
    drawings: PathBuf,
    /// The folder for marks.csv and the marked-up sheets
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The format of the marked-up sheets
    #[arg(long, default_value = "pdf", value_parser = ["pdf", "svg", "dxf"])]
    format: String,
    /// A view that the students had to supply. Any version of it that makes a solid with the other
    /// views is marked right
    #[arg(long, value_name = "SIDE", value_delimiter = ',', value_parser = word::<Side>)]
    open: Vec<Side>,
    /// How far a line may be off [default: 0.2 % of the part's size]
    #[arg(long, value_name = "MM", value_parser = distance)]
    tolerance: Option<f64>,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(Serialize)]
struct Report {
    table: String,
    drawings: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    file: String,
    score: Option<usize>,
    faults: Vec<Fault>,
    /// With no score, why not.
    remarks: Vec<String>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let budget = || arguments.common.budget();
    let reference = Reference::open(&arguments.reference, &budget())?;
    if let Some(warning) = &reference.warning {
        eprintln!("trivue: warning: {warning}");
    }
    let marker = Marker::new(&reference.drawing, arguments.tolerance, &budget())?;
    let marker = marker.with_open(&arguments.open);
    let files = Submission::files(&arguments.drawings, &arguments.reference)?;
    files.iter().for_each(|file| keep(file));
    let mut class = Vec::new();
    for file in &files {
        // Each drawing has the whole time limit to itself.
        let submission = Submission::mark(file, &marker, &budget());
        submission.save(&arguments.out, &arguments.format)?;
        class.push(submission);
    }
    let table = arguments.out.join("marks.csv");
    Submission::save_table(&class, &table)?;
    let table = table.display().to_string();
    arguments.common.print(&Report { table, drawings: class.iter().map(row).collect() })?;
    let is_right = class.iter().all(|it| it.marks().is_ok_and(Marks::is_right));
    Ok(is_right.into())
}

fn row(submission: &Submission) -> Row {
    let file = submission.file.display().to_string();
    match submission.marks() {
        Ok(it) => {
            Row { file, score: Some(it.score()), remarks: it.remarks(), faults: it.faults.clone() }
        }
        Err(why) => Row { file, score: None, faults: Vec::new(), remarks: vec![why.into()] },
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for Row { file, score, remarks, .. } in &self.drawings {
            let score = score.map_or("-".into(), |score| score.to_string());
            match &remarks[..] {
                [] => writeln!(f, "{score:>3}  {file}")?,
                [remark] => writeln!(f, "{score:>3}  {file}  {remark}")?,
                all => writeln!(f, "{score:>3}  {file}  {} faults", all.len())?,
            }
        }
        writeln!(f, "Wrote {}, with the marked-up sheets beside it.", self.table)
    }
}
