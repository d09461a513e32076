//! What the user has open: a drawing's files, and all that has been said about them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::app::name_of;
use crate::drawing::{Amended, MAX_MEGABYTES, Reading, Settings, Sheet, Side, Source, ViewName};
use crate::interpret::{Options, Pick};
use crate::repair::Repair;
use crate::support::{Budget, FileError, has_ending, read_limited, write_atomically};

/// How often the open files are looked at.
const WATCH_PERIOD: Duration = Duration::from_millis(400);

/// A drawing and all that the user has said about it. Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Document {
    pub files: Vec<File>,
    /// Of a PDF, from 1, if the user has chosen one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    page: Option<usize>,
    pub settings: Settings,
    pub options: Options,
    /// The solid that the user chose. It outlives a state of the drawing that has no such solid.
    #[serde(default)]
    pub pick: Option<Pick>,
    /// What the user has said that the part has and lacks, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub answers: Vec<Pick>,
    #[serde(skip)]
    last_read: LastRead,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct File {
    pub name: String,
    /// Where it is on disk, unless it is a sample or was changed here.
    path: Option<PathBuf>,
    /// Which view it holds, if the drawing has one file a view.
    view: Option<ViewName>,
    #[serde(skip)]
    pub bytes: Arc<Vec<u8>>,
}

/// A cache of the sheet, shared by a document's clones, so that a correction does not read the file
/// again. It does not count when documents are compared.
#[derive(Clone, Debug, Default)]
struct LastRead(Arc<Mutex<Option<(Origin, Sheet)>>>);

/// The files and the page.
type Origin = (Vec<File>, Option<usize>);

impl PartialEq for LastRead {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Document {
    /// A sheet that has no file.
    pub fn of_bytes(name: &str, bytes: Vec<u8>) -> Self {
        Self {
            files: vec![File { name: name.into(), path: None, view: None, bytes: Arc::new(bytes) }],
            ..Self::default()
        }
    }

    /// One sheet, or files whose names end in those of their views.
    pub fn of_files(paths: &[PathBuf]) -> Result<Self, FileError> {
        let file = |path: &PathBuf| {
            Ok(File {
                name: name_of(path),
                view: if paths.len() > 1 { Some(view_named_by(path)?) } else { None },
                bytes: Arc::new(read_limited(path, MAX_MEGABYTES)?),
                path: std::path::absolute(path).ok(),
            })
        };
        Ok(Self { files: paths.iter().map(file).collect::<Result<_, _>>()?, ..Self::default() })
    }

    /// Whether the two have the same solids, whichever of them the user means.
    pub fn is_same_problem(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|it| it.files.iter().map(|it| (it.view, &it.bytes)));
        own.eq(others)
            && (self.page, &self.settings, self.options)
                == (other.page, &other.settings, other.options)
    }

    /// The DXF of a sheet that has no file, such as one that was drawn or repaired here.
    pub fn own_sheet(&self) -> Option<&[u8]> {
        let [File { name, path: None, view: None, bytes }] = &self.files[..] else { return None };
        has_ending(name.as_ref(), &["dxf"]).then_some(bytes)
    }

    /// Whether the user has made no correction, pick or answer.
    pub fn is_only_a_sheet(&self) -> bool {
        *self == Self { files: self.files.clone(), ..Self::default() }
    }

    pub fn name(&self) -> &str {
        self.files.first().map_or("", |file| &file.name)
    }

    /// A name for something made from the drawing, in the drawing's own folder if it has one.
    pub fn beside(&self, ending: &str) -> PathBuf {
        let path = self.files.first().and_then(|file| file.path.clone());
        path.unwrap_or_else(|| self.name().into()).with_extension(ending)
    }

    /// The file on disk, if one holds the whole sheet.
    pub fn path(&self) -> Option<PathBuf> {
        self.files.first().filter(|file| file.view.is_none())?.path.clone()
    }

    pub fn is_on_disk(&self) -> bool {
        self.files.iter().any(|file| file.path.is_some())
    }

    /// How many pages there are to choose from.
    pub fn count_pages(&self) -> usize {
        let [File { view: None, bytes, .. }] = &self.files[..] else { return 1 };
        Sheet::count_pages(bytes).unwrap_or(1)
    }

    pub fn page(&self) -> Option<usize> {
        self.page
    }

    /// Goes to another page, and drops the corrections and choices that were made for the last one.
    pub fn turn_to(&mut self, page: usize) {
        (self.page, self.pick, self.answers) = (Some(page), None, Vec::new());
        let settings = &mut self.settings;
        (settings.views, settings.lines, settings.scale, settings.part) = Default::default();
        settings.given.clear();
    }

    pub fn sheet(&self) -> Result<Sheet, FileError> {
        let (origin, last) = ((self.files.clone(), self.page), &self.last_read.0);
        let known = last.lock().ok().and_then(|last| last.clone()).filter(|it| it.0 == origin);
        if let Some((_, sheet)) = known {
            return Ok(sheet);
        }
        let sheet = self.read()?;
        _ = last.lock().map(|mut last| *last = Some((origin, sheet.clone())));
        Ok(sheet)
    }

    fn read(&self) -> Result<Sheet, FileError> {
        if let [File { name, view: None, bytes, .. }] = &self.files[..] {
            return match self.page {
                Some(page) => Sheet::from_page(name, bytes, page),
                None => Sheet::from_bytes(name, bytes),
            };
        }
        let folder = tempfile::tempdir().map_err(|why| FileError::new(self.name(), why))?;
        let copy = |file: &File| {
            let path = folder.path().join(Path::new(&file.name).file_name().unwrap_or_default());
            write_atomically(&path, &file.bytes)?;
            Ok((file.view.unwrap_or(ViewName::EitherSide), path))
        };
        let views = self.files.iter().map(copy).collect::<Result<_, FileError>>()?;
        Sheet::open(&Source::Views(views)).map_err(|why| FileError {
            file: why.file.file_name().unwrap_or_default().into(),
            ..why
        })
    }

    /// The same sheet with a repair made. `sheet` and `reading` are this document's.
    pub fn repaired(
        &self,
        repair: &Repair,
        sheet: &Sheet,
        reading: &Reading,
    ) -> Result<Self, FileError> {
        let name = Path::new(self.name()).with_extension("repaired.dxf");
        let original = self.files.first().map_or(&[][..], |file| &file.bytes);
        let Amended { bytes, is_own_file } = repair.made_in(sheet, reading, original, &name)?;
        let Settings { projection, hidden_lines, tolerance, .. } = self.settings;
        let settings = match is_own_file {
            true => self.settings.clone(),
            false => Settings { projection, hidden_lines, tolerance, ..Settings::default() },
        };
        Ok(Self {
            settings,
            options: self.options,
            ..Self::of_bytes(&name.to_string_lossy(), bytes)
        })
    }

    /// The same, with what its files hold now.
    pub fn reloaded(&self) -> Result<Self, FileError> {
        let mut fresh = self.clone();
        for file in &mut fresh.files {
            if let Some(path) = &file.path {
                file.bytes = Arc::new(read_limited(path, MAX_MEGABYTES)?);
            }
        }
        Ok(fresh)
    }

    /// Takes the contents of those of another's files that are also its own.
    pub fn refresh(&mut self, fresh: &Self) {
        for file in self.files.iter_mut().filter(|file| file.path.is_some()) {
            let same = fresh.files.iter().find(|other| other.path == file.path);
            file.bytes = same.map_or(&file.bytes, |other| &other.bytes).clone();
        }
    }

    /// A job that ends, with true, when one of its files has changed and then been left alone for a
    /// moment.
    pub fn watch(&self) -> impl FnOnce(&Budget) -> bool + use<> {
        let paths: Vec<PathBuf> = self.files.iter().filter_map(|file| file.path.clone()).collect();
        let stamps = move || -> Option<Vec<(SystemTime, u64)>> {
            let stamp = |path| {
                std::fs::metadata(path).and_then(|about| Ok((about.modified()?, about.len()))).ok()
            };
            paths.iter().map(stamp).collect()
        };
        let first = stamps();
        move |budget| {
            let mut last = first.clone();
            while budget.check().is_ok() {
                std::thread::sleep(WATCH_PERIOD);
                let now = stamps();
                if now.is_some() && now != first && now == last {
                    return true;
                }
                last = now;
            }
            false
        }
    }
}

pub(super) fn view_named_by(path: &Path) -> Result<ViewName, FileError> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut names = Side::ALL.map(ViewName::Of).into_iter().chain([ViewName::EitherSide]);
    let cause = "came with other files, so its name must end in front, top, side, right, left, back or bottom";
    names.find(|view| stem.ends_with(view.name())).ok_or_else(|| FileError::new(path, cause))
}
