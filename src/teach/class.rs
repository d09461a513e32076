//! Marks the drawings that a class has handed in, and writes the table and the marked sheets.

use std::path::{Path, PathBuf};

use super::{Facets, Marker, Marks, SIDES};
use crate::drawing::{Drawing, EXTENSIONS, Page, Settings, Sheet, Source};
use crate::interpret::{Options, SolveError, solve_sheet};
use crate::support::{Budget, FileError, has_ending, spreadsheet_text, write_atomically};

/// The endings of a reference that is a model and no drawing.
const MODELS: [&str; 2] = ["stl", "obj"];
/// These cannot be marked, but whoever handed one in must not drop out of the table.
const UNREADABLE: [&str; 12] =
    ["png", "jpg", "jpeg", "heic", "tif", "tiff", "doc", "docx", "odt", "pptx", "zip", "7z"];
/// In the name of a marked-up sheet, which is never itself marked.
const MARKED: &str = ".marked.";

/// The right answer.
pub(crate) struct Reference {
    pub drawing: Drawing,
    /// A reason not to trust it.
    pub warning: Option<String>,
}

/// One student's file.
#[derive(Clone, Debug)]
pub(crate) struct Submission {
    pub file: PathBuf,
    /// Its marks and its marked-up sheet, or why it has none.
    pub marked: Result<(Marks, Page), String>,
}

impl Reference {
    pub fn open(file: &Path, budget: &Budget) -> Result<Self, SolveError> {
        if has_ending(file, &MODELS) {
            return Ok(Self { drawing: Facets::open(file)?.views(&SIDES), warning: None });
        }
        let sheet = Sheet::open(&Source::Sheet(file.to_owned()))?;
        let (reading, solids) =
            solve_sheet(&sheet, &Settings::default(), &Options::default(), budget)?;
        let warning = (solids.count() == 0)
            .then(|| format!("no solid fits {}; it may have a wrong line", file.display()));
        Ok(Self { drawing: reading.drawing, warning })
    }
}

impl Submission {
    /// The drawings in a folder but for the reference, by name.
    pub fn files(folder: &Path, reference: &Path) -> Result<Vec<PathBuf>, FileError> {
        if folder.is_file() {
            return Ok(vec![folder.to_owned()]);
        }
        let entries =
            std::fs::read_dir(folder).and_then(|all| all.map(|it| Ok(it?.path())).collect());
        let mut files: Vec<PathBuf> = entries.map_err(|why| FileError::new(folder, why))?;
        files.retain(|file| {
            (has_ending(file, &EXTENSIONS) || has_ending(file, &UNREADABLE))
                && !file.file_name().unwrap_or_default().to_string_lossy().contains(MARKED)
                && file.canonicalize().ok() != reference.canonicalize().ok()
        });
        files.sort();
        if files.is_empty() {
            return Err(FileError::new(folder, "has no PDF, DXF, DWG or SVG files in it"));
        }
        Ok(files)
    }

    pub fn mark(file: &Path, marker: &Marker, budget: &Budget) -> Self {
        let mark = || -> Result<_, SolveError> {
            let sheet = Sheet::open(&Source::Sheet(file.to_owned()))?;
            let marks = marker.mark(&sheet, budget)?;
            let page = marks.page(&sheet);
            Ok((marks, page))
        };
        Self { file: file.to_owned(), marked: mark().map_err(|why| why.to_string()) }
    }

    pub fn name(&self) -> String {
        self.file.file_name().unwrap_or_default().to_string_lossy().into()
    }

    pub fn marks(&self) -> Result<&Marks, &str> {
        self.marked.as_ref().map(|(marks, _)| marks).map_err(String::as_str)
    }

    /// The name in a folder of its marked-up sheet, if it has one.
    pub fn marked_file(&self, folder: &Path, ending: &str) -> Option<PathBuf> {
        self.marked.is_ok().then(|| folder.join(format!("{}{MARKED}{ending}", self.name())))
    }

    pub fn save(&self, folder: &Path, ending: &str) -> Result<(), FileError> {
        let mut sheet = self.marked.iter().zip(self.marked_file(folder, ending));
        sheet.try_for_each(|((_, page), file)| page.save(&file))
    }

    /// Writes the marks of all as CSV.
    pub fn save_table(all: &[Self], file: &Path) -> Result<(), FileError> {
        let rows = Vec::from_iter(all.iter().map(|it| (it.file.as_path(), it.marks())));
        write_atomically(file, &csv(&rows).map_err(|why| FileError::new(file, why))?)
    }
}

/// A table with a row for each file: its marks, or why it has none.
pub(super) fn csv(rows: &[(&Path, Result<&Marks, &str>)]) -> Result<Vec<u8>, csv::Error> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(["file", "score", "missing", "surplus", "wrong_style", "remarks"])?;
    for (file, marks) in rows {
        let name = spreadsheet_text(&file.file_name().unwrap_or_default().to_string_lossy());
        let (numbers, remarks) = match marks {
            Ok(marks) => {
                let [missing, surplus, restyled] = marks.counts();
                let numbers = [marks.score(), missing, surplus, restyled].map(|n| n.to_string());
                (numbers, marks.remarks().join(" "))
            }
            Err(why) => (Default::default(), format!("Not marked: {why}")),
        };
        table.write_record([name].into_iter().chain(numbers).chain([remarks]))?;
    }
    table.into_inner().map_err(|why| why.into_error().into())
}
