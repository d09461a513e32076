//! The work file, which keeps a drawing with all that the user has said about it.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::document::Document;
use crate::app::archive::{self, Archive};
use crate::app::keeper::Content;
use crate::app::name_of;
use crate::drawing::MAX_MEGABYTES;
use crate::support::{FileError, has_ending, read_limited, write_atomically};

pub(super) const WORK_ENDING: &str = "trivue";
/// Version 2 added the answers, which a reader of version 1 would silently drop.
const VERSION: u64 = 2;
const INDEX: &str = "work.json";

/// The drawing's own files are beside it in one ZIP archive.
#[derive(Serialize, Deserialize)]
struct Index {
    version: u64,
    #[serde(flatten)]
    document: Document,
}

impl Content for Document {
    fn name(&self) -> String {
        self.path().unwrap_or_else(|| self.name().into()).display().to_string()
    }

    fn endings(&self) -> &'static [&'static str] {
        match self.own_sheet() {
            _ if self.files.is_empty() => &[],
            Some(_) if self.is_only_a_sheet() => &["dxf", WORK_ENDING],
            _ => &[WORK_ENDING],
        }
    }

    /// A sheet that has no file of its own takes the name that it is saved under.
    fn save(&mut self, file: &Path) -> Result<(), FileError> {
        let mut named = self.clone();
        if self.own_sheet().is_some() {
            named.files[0].name = name_of(&file.with_extension("dxf"));
        }
        let unwritable = |why| FileError::new(file, format!("cannot be written: {why}"));
        match named.own_sheet().filter(|_| has_ending(file, &["dxf"])) {
            Some(dxf) => write_atomically(file, dxf)?,
            None => write_atomically(file, &to_bytes(&named).map_err(unwritable)?)?,
        }
        *self = named;
        Ok(())
    }

    fn pack(&self) -> Option<Vec<u8>> {
        to_bytes(self).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self> {
        from_bytes(bytes).ok()
    }
}

impl Document {
    /// A work file, or else the files of a drawing.
    pub fn open(paths: &[PathBuf]) -> Result<Self, FileError> {
        match paths {
            [path] if has_ending(path, &[WORK_ENDING]) => {
                from_bytes(&read_limited(path, MAX_MEGABYTES)?).map_err(|why| {
                    FileError::new(path, format!("cannot be opened as saved work: {why}"))
                })
            }
            _ => Self::of_files(paths),
        }
    }
}

fn to_bytes(document: &Document) -> io::Result<Vec<u8>> {
    let index = serde_json::to_vec_pretty(&Index { version: VERSION, document: document.clone() })?;
    let files = document.files.iter().enumerate();
    let files = files.map(|(place, file)| (format!("files/{place}"), &file.bytes[..]));
    archive::pack([(INDEX.to_owned(), &index[..])].into_iter().chain(files))
}

fn from_bytes(bytes: &[u8]) -> io::Result<Document> {
    let mut archive = Archive::open(bytes, MAX_MEGABYTES)?;
    let index: serde_json::Value = serde_json::from_slice(&archive.member(INDEX)?)?;
    let version = &index["version"];
    if !version.as_u64().is_some_and(|version| (1..=VERSION).contains(&version)) {
        let cause = format!("it is of version {version}, and this Trivue reads 1 to {VERSION}");
        return Err(io::Error::other(cause));
    }
    let Index { mut document, .. } = serde_json::from_value(index)?;
    for (place, file) in document.files.iter_mut().enumerate() {
        file.bytes = Arc::new(archive.member(&format!("files/{place}"))?);
    }
    Ok(document)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interpret::Pick;
    use crate::support::Budget;

    fn open(file: &Path) -> Result<Document, FileError> {
        Document::open(&[file.into()])
    }

    #[test]
    fn saved_work_opens_whole_after_its_drawing_is_gone() {
        let folder = tempfile::tempdir().unwrap();
        let [drawing, work] = ["part.dxf", "part.trivue"].map(|name| folder.path().join(name));
        std::fs::write(&drawing, crate::app::samples::SAMPLES[0].bytes).unwrap();
        let mut document = Document::open(std::slice::from_ref(&drawing)).unwrap();
        (document.settings.scale, document.options.allow_pieces) = (Some(2.0), true);
        (document.pick, document.answers) = (Some(Pick::default()), vec![Pick::default()]);
        document.save(&work).unwrap();
        std::fs::remove_file(drawing).unwrap();
        assert_eq!(open(&work).unwrap(), document);
    }

    #[test]
    fn work_of_version_1_keeps_its_corrections_and_its_pick() {
        let document = open("tests/saved/version-1.trivue".as_ref()).unwrap();
        let Document { settings, options, pick, .. } = &document;
        let numbers = (settings.tolerance, settings.scale, settings.unit);
        assert_eq!(numbers, (Some(0.001), Some(1.0), Some(crate::drawing::Unit::Millimetre)));
        assert!(settings.projection.is_some() && settings.hidden_lines.is_some());
        assert_eq!((settings.views.len(), settings.layers.len(), settings.lines.len()), (3, 1, 1));

        let sheet = document.sheet().unwrap();
        let (_, solutions) =
            crate::solve_sheet(&sheet, settings, options, &Budget::default()).unwrap();
        let picked = solutions.solid(&solutions.recall(pick.as_ref().unwrap()).unwrap()).unwrap();
        assert!(solutions.count() == 25 && (picked.volume() - 28_000.0 / 3.0).abs() < 1e-6);
    }

    #[test]
    fn work_of_a_later_version_is_refused_by_name() {
        let folder = tempfile::tempdir().unwrap();
        let work = folder.path().join("later.trivue");
        let bytes = archive::pack([(INDEX, &br#"{"version": 3}"#[..])]).unwrap();
        std::fs::write(&work, bytes).unwrap();
        let message = open(&work).unwrap_err().to_string();
        assert!(message.contains("later.trivue") && message.contains("of version 3"), "{message}");
    }
}
