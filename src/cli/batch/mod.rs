//! `trivue batch`: solves many drawings at once, and gives one row for each.

mod files;
mod table;

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use self::files::{drawings_in, export_names};
use self::table::{Report, Row, Status};
use super::flags::{CommonFlags, ExportFlags, ReadingFlags, SolidFlags, report_file};
use super::outcome::{Failure, Verdict};
use super::report::tidy;
use crate::drawing::{MAX_MEGABYTES, Reading, Sheet};
use crate::history::Stated;
use crate::interpret::{Count, Nearest, Solutions, best_effort};
use crate::support::{FileError, keep, read_limited, write_atomically};

#[derive(clap::Args)]
#[command(mut_arg("export", |flag| flag.help("Write the likeliest solid of each drawing into this folder")))]
#[command(mut_arg("seconds", |flag| flag.help("Give up on a drawing after this many seconds")))]
pub(super) struct Arguments {
    /// Sheets, and folders to search for PDF, DXF, DWG and SVG files. Each page of a PDF gets a row
    #[arg(value_name = "DRAWING", required = true)]
    paths: Vec<PathBuf>,
    /// Also write the table to this CSV file
    #[arg(long, value_name = "FILE", value_parser = report_file)]
    csv: Option<PathBuf>,
    /// Solve this many drawings at a time [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    jobs: Option<u8>,
    #[command(flatten)]
    common: CommonFlags,
    #[command(flatten)]
    export: ExportFlags,
    #[command(flatten)]
    solid: SolidFlags,
    #[command(flatten)]
    reading: ReadingFlags,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let files = drawings_in(&arguments.paths)?;
    files.iter().for_each(|file| keep(file));
    // A misuse of the flags is reported once, and not in every row.
    arguments.reading.source(files.first().cloned())?;
    let report = Report { drawings: solve_all(&files, arguments)? };
    arguments.common.print(&report)?;
    if let Some(file) = &arguments.csv {
        write_atomically(file, &report.csv().map_err(|why| FileError::new(file, why))?)?;
    }
    match report.drawings.iter().map(|row| row.status).max() {
        Some(Status::Solved) | None => Ok(Verdict::Yes),
        Some(Status::NoSolid) => Ok(Verdict::No),
        Some(Status::Undecided) => Ok(Verdict::Undecided),
        Some(Status::Error) => {
            let (bad, all) = (report.count(Status::Error), report.drawings.len());
            Err(Failure::Usage(format!("{bad} of {all} files had an error")))
        }
    }
}

fn solve_all(files: &[PathBuf], arguments: &Arguments) -> Result<Vec<Row>, Failure> {
    /// As much as the main thread has, which solves a single drawing.
    const STACK: usize = 8 << 20;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.jobs.map_or(0, usize::from));
    let pool = pool.stack_size(STACK).build().map_err(|why| Failure::Usage(why.to_string()))?;
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} drawings, {eta} left");
    let named = files.iter().zip(export_names(files));
    let jobs: Vec<_> = named
        .flat_map(|(file, name)| {
            pages_of(file, arguments).into_iter().map(move |page| (file, page, name.clone()))
        })
        .collect();
    let bar = ProgressBar::new(jobs.len() as u64)
        .with_style(style.unwrap_or(ProgressStyle::default_bar()));
    bar.tick();
    let row = |(file, page, name): (&PathBuf, Option<usize>, String)| {
        let name = page.map(|page| format!("{name}.page-{page}")).unwrap_or(name);
        let row = row_of(file, page, &name, arguments);
        bar.inc(1);
        row
    };
    let jobs = jobs.into_par_iter().with_max_len(1);
    let rows = pool.install(|| jobs.map(row).collect());
    bar.finish_and_clear();
    Ok(rows)
}

/// Every page of a PDF that has several, unless the user names one.
fn pages_of(file: &Path, arguments: &Arguments) -> Vec<Option<usize>> {
    let pages = read_limited(file, MAX_MEGABYTES).ok().and_then(|bytes| Sheet::count_pages(&bytes));
    match pages.filter(|&pages| pages > 1 && !arguments.reading.names_a_page()) {
        Some(pages) => (1..=pages).map(Some).collect(),
        None => vec![None],
    }
}

fn row_of(file: &Path, page: Option<usize>, name: &str, arguments: &Arguments) -> Row {
    // Not even a fault of ours in one drawing may cost the results of the rest.
    let solved = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        solve(file, page, name, arguments)
    }));
    let failed = |status, cause| Row { status, notes: vec![cause], ..Row::default() };
    let row = match solved {
        Ok(Ok(row)) => row,
        Ok(Err(Failure::Exhausted(limit))) => failed(Status::Undecided, limit.to_string()),
        Ok(Err(failure)) => failed(Status::Error, failure.to_string()),
        Err(_) => failed(Status::Error, "Trivue failed on this drawing, which is a bug".into()),
    };
    Row { file: file.display().to_string(), page, ..row }
}

fn solve(
    file: &Path,
    page: Option<usize>,
    name: &str,
    arguments: &Arguments,
) -> Result<Row, Failure> {
    let budget = arguments.common.budget();
    let (sheet, settings) = arguments.reading.on_page(page).open(Some(file.to_owned()))?;
    let (reading, solutions) =
        best_effort(&sheet, &settings, &arguments.solid.options(), &budget, None)?;
    let likeliest = (solutions.count() != 0).then(|| solutions.solid(&Count::from(1))).transpose();
    let obstacle = solutions.stopped().map(|limit| limit.to_string());
    let obstacle = obstacle.or(likeliest.as_ref().err().map(ToString::to_string));
    let likeliest = likeliest.ok().flatten();

    let nearest = solutions.nearest(&budget).ok().flatten();
    let named = likeliest.as_ref().map(|solid| (solid, name.to_owned()));
    let named = named.or(nearest.map(|it| (&it.solid, format!("{name}.nearest"))));
    let stated = Stated::of(&sheet, &reading);
    let written = named.map(|(solid, name)| arguments.export.write(solid, name, &stated, &budget));
    let written = written.transpose()?.unwrap_or_default();
    let obstacles: Vec<String> = obstacle.into_iter().chain(written.no_history).collect();
    let status = match &likeliest {
        _ if !obstacles.is_empty() => Status::Undecided,
        Some(_) => Status::Solved,
        None => Status::NoSolid,
    };
    Ok(Row {
        status,
        count: Some(solutions.count()),
        volume: likeliest.as_ref().map(|solid| tidy(solid.volume())),
        area: likeliest.as_ref().map(|solid| tidy(solid.area())),
        projection: Some(reading.drawing.projection.name()),
        hidden_lines: Some(reading.drawing.hidden_lines.name()),
        tolerance: Some(reading.drawing.tolerance),
        exported: written.file,
        notes: notes(obstacles, &solutions, &reading),
        explained: nearest.map(Nearest::explained_share),
        ..Row::default()
    })
}

/// What left a drawing undecided, and then all else that the user should know of its result.
fn notes(mut notes: Vec<String>, solutions: &Solutions, reading: &Reading) -> Vec<String> {
    notes.extend(solutions.guessed(&1.into()).iter().map(ToString::to_string));
    notes.extend(solutions.caveats().iter().map(ToString::to_string));
    notes.extend_from_slice(&reading.assumed);
    notes.extend(reading.healed.iter().map(|note| note.text.clone()));
    notes
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::drawing::Layout;
    use crate::drawing::fixtures::drilled_block;

    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        arguments: Arguments,
    }

    #[test]
    fn a_bad_file_gets_its_row_and_does_not_stop_the_rest() {
        let folder = tempfile::tempdir().unwrap();
        let mut wrong = drilled_block();
        wrong.views[1].strokes.pop();
        Layout::of(&wrong).page.save(&folder.path().join("inner/b.svg")).unwrap();
        Layout::of(&drilled_block()).page.save(&folder.path().join("z.DXF")).unwrap();
        write_atomically(&folder.path().join("a.dxf"), b"").unwrap();
        write_atomically(&folder.path().join("notes.txt"), b"").unwrap();
        let Line { arguments } = Line::parse_from(["batch".as_ref(), folder.path()]);
        let rows = solve_all(&drawings_in(&arguments.paths).unwrap(), &arguments).unwrap();
        let statuses: Vec<Status> = rows.iter().map(|row| row.status).collect();
        assert_eq!(statuses, [Status::Error, Status::NoSolid, Status::Solved]);
        assert!(rows[0].notes[0].ends_with("a.dxf: is empty"));
        let volume = 40.0 * (60.0 * 30.0 - 96.0 - 64.0 * std::f64::consts::PI);
        assert!((rows[2].volume.unwrap() - volume).abs() < 1e-3);
    }

    #[test]
    fn each_page_of_a_pdf_gets_a_row() {
        use crate::drawing::fixtures::pdf::file;
        use crate::drawing::fixtures::plotter::{CHORDS, PLATE_VOLUME, plate_page};
        let folder = tempfile::tempdir().unwrap();
        write_atomically(&folder.path().join("set.pdf"), &file(&["", &plate_page(CHORDS)], ""))
            .unwrap();
        let Line { arguments } = Line::parse_from(["batch".as_ref(), folder.path()]);
        let rows = solve_all(&drawings_in(&arguments.paths).unwrap(), &arguments).unwrap();
        let pages: Vec<_> = rows.iter().map(|row| (row.page, row.status)).collect();
        assert_eq!(pages, [(Some(1), Status::Error), (Some(2), Status::Solved)]);
        assert!((rows[1].volume.unwrap() - PLATE_VOLUME).abs() < 1e-2);
    }

    #[test]
    fn the_table_has_only_causes_and_json_has_all_notes_as_one_text() {
        let row = |file: &str, status| {
            let notes = vec!["First.".into(), "Second.".into()];
            Row { file: file.into(), status, notes, ..Row::default() }
        };
        let report =
            Report { drawings: vec![row("a", Status::NoSolid), row("b", Status::Undecided)] };
        let text = report.to_string();
        let (remarks, table) = text.split_once("drawing").unwrap();
        assert_eq!(remarks, "a\n  First.\n  Second.\n\nb\n  Second.\n\n");
        assert_eq!([table.matches("First.").count(), table.matches("Second.").count()], [1, 0]);
        assert_eq!(serde_json::json!(report)["drawings"][1]["notes"], "First. Second.");
    }

    #[test]
    fn a_file_name_is_no_formula_and_no_export_overwrites_another() {
        let report = Report { drawings: vec![Row { file: "=1+1,a".into(), ..Row::default() }] };
        let csv = String::from_utf8(report.csv().unwrap()).unwrap();
        assert!(
            csv.starts_with("file,status,count,") && csv.contains("\n\"'=1+1,a\",error,"),
            "{csv}"
        );
        let files = ["a/x.dxf", "b/X.svg", "x-2.dxf"].map(PathBuf::from);
        assert_eq!(export_names(&files), ["x", "X-2", "x-2-2"]);
    }
}
