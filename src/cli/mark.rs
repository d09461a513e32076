//! `trivue mark`: a folder of students' drawings against a reference.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::outcome::{Common, Failure, Verdict};
use super::reading::{length, word};
use crate::drawing::{Drawing, EXTENSIONS, Settings, Sheet, Side, Source};
use crate::interpret::{Options, solve_sheet};
use crate::support::{FileError, keep, write_atomically};
use crate::teach::{Facets, Fault, Marker, Marks, SIDES, csv};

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
    /// A view that the students had to supply: any that makes a solid with the others is right
    #[arg(long, value_name = "SIDE", value_delimiter = ',', value_parser = word::<Side>)]
    open: Vec<Side>,
    /// How far a line may be off [default: 0.2 % of the part's size]
    #[arg(long, value_name = "MM", value_parser = length)]
    tolerance: Option<f64>,
    #[command(flatten)]
    common: Common,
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
    let (reference, budget) = (reference(arguments)?, arguments.common.budget());
    let marker = Marker::new(&reference, arguments.tolerance, &budget)?.with_open(&arguments.open);
    let files = drawings(&arguments.drawings, &arguments.reference)?;
    files.iter().for_each(|file| keep(file));
    let mut results = Vec::new();
    for file in &files {
        let marked = mark(&marker, file, arguments);
        if let Ok((sheet, marks)) = &marked {
            let name = file.file_name().unwrap_or_default().display();
            let target = arguments.out.join(format!("{name}{MARKED}{}", arguments.format));
            marks.page(sheet).save(&target)?;
        }
        results.push((file.as_path(), marked.map(|(_, marks)| marks).map_err(|it| it.to_string())));
    }
    let table = arguments.out.join("marks.csv");
    write_atomically(&table, &csv(&results).map_err(|why| FileError::new(&table, why))?)?;
    let is_right = results.iter().all(|(_, marks)| marks.as_ref().is_ok_and(Marks::is_right));
    let drawings = results.into_iter().map(row).collect();
    arguments.common.print(&Report { table: table.display().to_string(), drawings })?;
    Ok(if is_right { Verdict::Yes } else { Verdict::No })
}

/// These cannot be marked, but whoever handed one in must not drop out of the table.
const PICTURES: [&str; 3] = ["png", "jpg", "jpeg"];
/// In the name of a marked-up sheet, which is never itself marked.
const MARKED: &str = ".marked.";

fn has_ending(file: &Path, endings: &[&str]) -> bool {
    endings.iter().any(|ending| file.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending)))
}

fn reference(arguments: &Arguments) -> Result<Drawing, Failure> {
    let file = &arguments.reference;
    if has_ending(file, &["stl", "obj"]) {
        return Ok(Facets::open(file)?.views(&SIDES));
    }
    let (sheet, budget) = (Sheet::open(&Source::Sheet(file.clone()))?, arguments.common.budget());
    let (reading, solids) =
        solve_sheet(&sheet, &Settings::default(), &Options::default(), &budget)?;
    if solids.count() == 0 {
        eprintln!("trivue: warning: no solid fits {}; it may have a wrong line", file.display());
    }
    Ok(reading.drawing)
}

/// The drawings in a folder but for the reference, by name.
fn drawings(folder: &Path, reference: &Path) -> Result<Vec<PathBuf>, FileError> {
    if folder.is_file() {
        return Ok(vec![folder.to_owned()]);
    }
    let entries = std::fs::read_dir(folder).and_then(|all| all.map(|it| Ok(it?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|why| FileError::new(folder, why))?;
    files.retain(|file| {
        (has_ending(file, &EXTENSIONS) || has_ending(file, &PICTURES))
            && !file.file_name().unwrap_or_default().to_string_lossy().contains(MARKED)
            && file.canonicalize().ok() != reference.canonicalize().ok()
    });
    files.sort();
    if files.is_empty() {
        return Err(FileError::new(folder, "has no PDF, DXF, DWG or SVG files in it"));
    }
    Ok(files)
}

/// Each drawing has the whole time limit to itself.
fn mark(marker: &Marker, file: &Path, arguments: &Arguments) -> Result<(Sheet, Marks), Failure> {
    let sheet = Sheet::open(&Source::Sheet(file.to_owned()))?;
    let marks = marker.mark(&sheet, &arguments.common.budget())?;
    Ok((sheet, marks))
}

fn row((file, marks): (&Path, Result<Marks, String>)) -> Row {
    let file = file.display().to_string();
    match marks {
        Ok(it) => Row { file, score: Some(it.score()), remarks: it.remarks(), faults: it.faults },
        Err(why) => Row { file, score: None, faults: Vec::new(), remarks: vec![why] },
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
