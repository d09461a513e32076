//! What the user has open, and the work file that keeps it.

use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};
use zip::write::SimpleFileOptions;

use crate::drawing::{Amended, MAX_MEGABYTES, Reading, Settings, Sheet, Side, Source, ViewName};
use crate::interpret::{Options, Pick};
use crate::repair::Repair;
use crate::support::{Budget, FileError, read_limited, write_atomically};

pub(super) const WORK_ENDING: &str = "trivue";
const VERSION: u32 = 1;
const INDEX: &str = "work.json";
/// How often the open files are looked at.
const WATCH_PERIOD: Duration = Duration::from_millis(400);

/// A drawing and all that the user has said about it. Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Document {
    files: Vec<File>,
    /// Of a PDF, from 1, if the user has chosen one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    page: Option<usize>,
    pub settings: Settings,
    pub options: Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct File {
    name: String,
    /// Where it is on disk, unless it is a sample or was changed here.
    path: Option<PathBuf>,
    /// Which view it holds, if the drawing has one file a view.
    view: Option<ViewName>,
    #[serde(skip)]
    bytes: Arc<Vec<u8>>,
}

/// The work file's index. The drawing's own files are beside it in one ZIP archive.
#[derive(Serialize, Deserialize)]
struct Index {
    version: u32,
    #[serde(flatten)]
    document: Document,
    pick: Option<Pick>,
}

impl Document {
    /// A sheet that has no file.
    pub fn of_bytes(name: &str, bytes: Vec<u8>) -> Self {
        Self {
            files: vec![File { name: name.into(), path: None, view: None, bytes: Arc::new(bytes) }],
            ..Self::default()
        }
    }

    /// A work file with its pick, one sheet, or files whose names end in those of their views.
    pub fn open(paths: &[PathBuf]) -> Result<(Self, Option<Pick>), FileError> {
        if let [path] = paths
            && path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(WORK_ENDING))
        {
            return Self::open_work(path);
        }
        let file = |path: &PathBuf| {
            Ok(File {
                name: path.file_name().unwrap_or_default().to_string_lossy().into(),
                view: if paths.len() > 1 { Some(view_named_by(path)?) } else { None },
                bytes: Arc::new(read_limited(path, MAX_MEGABYTES)?),
                path: std::path::absolute(path).ok(),
            })
        };
        Ok((
            Self { files: paths.iter().map(file).collect::<Result<_, _>>()?, ..Self::default() },
            None,
        ))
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

    /// What was said about the places and the scale of one page does not hold for another.
    pub fn turn_to(&mut self, page: usize) {
        self.page = Some(page);
        let settings = &mut self.settings;
        (settings.views, settings.lines, settings.scale, settings.part) = Default::default();
    }

    pub fn sheet(&self) -> Result<Sheet, FileError> {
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

    /// Work that ends, with true, when a file has changed and then been left alone for a moment.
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

    pub fn save(&self, path: &Path, pick: Option<Pick>) -> Result<(), FileError> {
        let pack = || -> io::Result<Vec<u8>> {
            let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
            let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
            archive.start_file(INDEX, options)?;
            serde_json::to_writer_pretty(
                &mut archive,
                &Index { version: VERSION, document: self.clone(), pick },
            )?;
            for (place, file) in self.files.iter().enumerate() {
                archive.start_file(format!("files/{place}"), options)?;
                archive.write_all(&file.bytes)?;
            }
            Ok(archive.finish()?.into_inner())
        };
        write_atomically(
            path,
            &pack().map_err(|why| FileError::new(path, format!("cannot be written: {why}")))?,
        )
    }

    fn open_work(path: &Path) -> Result<(Self, Option<Pick>), FileError> {
        let bytes = read_limited(path, MAX_MEGABYTES)?;
        let unpack = || -> io::Result<Index> {
            let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
            let mut room = MAX_MEGABYTES << 20;
            let mut member = |name: &str| -> io::Result<Vec<u8>> {
                let mut bytes = Vec::new();
                room -= archive.by_name(name)?.take(room).read_to_end(&mut bytes)? as u64;
                if room == 0 {
                    Err(io::Error::other(format!("it holds more than {MAX_MEGABYTES} MB")))
                } else {
                    Ok(bytes)
                }
            };
            let index: serde_json::Value = serde_json::from_slice(&member(INDEX)?)?;
            if index["version"] != VERSION {
                let version = &index["version"];
                return Err(io::Error::other(format!(
                    "it is of version {version}, and this Trivue reads version {VERSION}"
                )));
            }
            let mut index: Index = serde_json::from_value(index)?;
            for (place, file) in index.document.files.iter_mut().enumerate() {
                file.bytes = Arc::new(member(&format!("files/{place}"))?);
            }
            Ok(index)
        };
        let index = unpack().map_err(|why| {
            FileError::new(path, format!("cannot be opened as saved work: {why}"))
        })?;
        Ok((index.document, index.pick))
    }
}

fn view_named_by(path: &Path) -> Result<ViewName, FileError> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut names = Side::ALL.map(ViewName::Of).into_iter().chain([ViewName::EitherSide]);
    let cause = "came with other files, so its name must end in front, top, side, right, left, back or bottom";
    names.find(|view| stem.ends_with(view.name())).ok_or_else(|| FileError::new(path, cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saved_work_opens_whole_after_its_drawing_is_gone() {
        let folder = tempfile::tempdir().unwrap();
        let [drawing, work] = ["part.dxf", "part.trivue"].map(|name| folder.path().join(name));
        std::fs::write(&drawing, crate::app::samples::SAMPLES[0].dxf).unwrap();
        let (mut document, _) = Document::open(std::slice::from_ref(&drawing)).unwrap();
        (document.settings.scale, document.options.allow_pieces) = (Some(2.0), true);
        document.save(&work, Some(Pick::default())).unwrap();
        std::fs::remove_file(drawing).unwrap();
        assert_eq!(Document::open(&[work]).unwrap(), (document, Some(Pick::default())));
    }

    #[test]
    fn work_of_version_1_keeps_its_corrections_and_its_pick() {
        let (document, pick) = Document::open(&["tests/saved/version-1.trivue".into()]).unwrap();
        let Document { settings, options, .. } = &document;
        let numbers = (settings.tolerance, settings.scale, settings.unit);
        assert_eq!(numbers, (Some(0.001), Some(1.0), Some(crate::drawing::Unit::Millimetre)));
        assert!(settings.projection.is_some() && settings.hidden_lines.is_some());
        assert_eq!((settings.views.len(), settings.layers.len(), settings.lines.len()), (3, 1, 1));

        let sheet = document.sheet().unwrap();
        let (_, solutions) =
            crate::solve_sheet(&sheet, settings, options, &Budget::default()).unwrap();
        let picked = solutions.solid(&solutions.recall(&pick.unwrap()).unwrap()).unwrap();
        assert!(solutions.count() == 25 && (picked.volume() - 28_000.0 / 3.0).abs() < 1e-6);
    }

    #[test]
    fn work_of_a_later_version_is_refused_by_name() {
        let folder = tempfile::tempdir().unwrap();
        let work = folder.path().join("later.trivue");
        let mut archive = zip::ZipWriter::new(std::fs::File::create(&work).unwrap());
        archive.start_file(INDEX, SimpleFileOptions::default()).unwrap();
        archive.write_all(br#"{"version": 2}"#).unwrap();
        archive.finish().unwrap();
        let message = Document::open(&[work]).unwrap_err().to_string();
        assert!(message.contains("later.trivue") && message.contains("of version 2"), "{message}");
    }
}
