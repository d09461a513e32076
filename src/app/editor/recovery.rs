//! Keeps unsaved lines on disk after every change, so that they outlive a crash.

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::drawing::drafting::Mitre;
use crate::drawing::{Stroke, Style};
use crate::geometry::Curve2;
use crate::support::{FileError, read_limited, write_atomically};

const VERSION: u32 = 1;
const MAX_MEGABYTES: u64 = 256;
/// As many windows as may have work of their own kept at once.
const SLOTS: usize = 16;

/// The lines of a draft, and the file that has the rest of its sheet.
#[derive(Serialize, Deserialize)]
pub(super) struct Unsaved {
    version: u32,
    pub opened: Option<PathBuf>,
    pub mitre: Option<Mitre>,
    lines: Vec<(Curve2, Style)>,
}

/// One window's place for unsaved work. The system frees its lock however the program ends.
pub(super) struct Recovery {
    file: PathBuf,
    _lock: File,
}

impl Unsaved {
    pub fn new(opened: Option<PathBuf>, mitre: Option<Mitre>, strokes: &[Stroke]) -> Self {
        let lines = strokes.iter().map(|stroke| (stroke.curve.clone(), stroke.style)).collect();
        Self { version: VERSION, opened, mitre, lines }
    }

    pub fn strokes(&self) -> Vec<Stroke> {
        self.lines.iter().map(|(curve, style)| Stroke::new(curve.clone(), *style)).collect()
    }
}

impl Recovery {
    /// A slot that no running window has, and for choice one with work left in it.
    pub fn claim(folder: &Path) -> Option<Self> {
        std::fs::create_dir_all(folder).ok()?;
        let mut files: Vec<_> =
            (0..SLOTS).map(|n| folder.join(format!("unsaved-{n}.json"))).collect();
        files.sort_by_key(|file| !file.exists());
        files.into_iter().find_map(|file| {
            let lock = File::create(file.with_extension("lock")).ok()?;
            lock.try_lock().ok().map(|()| Self { file, _lock: lock })
        })
    }

    pub fn left_behind(&self) -> Option<Unsaved> {
        let unsaved = serde_json::from_slice(&read_limited(&self.file, MAX_MEGABYTES).ok()?).ok();
        unsaved.filter(|unsaved: &Unsaved| unsaved.version == VERSION)
    }

    pub fn keep(&self, unsaved: &Unsaved) -> Result<(), FileError> {
        let bytes = serde_json::to_vec(unsaved).map_err(|why| FileError::new(&self.file, why))?;
        write_atomically(&self.file, &bytes)
    }

    pub fn forget(&self) {
        // At worst, work that was saved is offered once more.
        _ = std::fs::remove_file(&self.file);
    }
}
