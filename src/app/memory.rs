//! What the window remembers between runs: its theme and the recent files.

use std::path::{Path, PathBuf};

use egui::{Context, Id};
use serde::{Deserialize, Serialize};

use crate::support::{read_limited, write_atomically};

const MOST_RECENT: usize = 8;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Memory {
    /// `None` follows the desktop.
    pub is_dark: Option<bool>,
    pub recent: Vec<PathBuf>,
}

/// Where this user's state is kept, by the custom of the system.
pub(super) fn folder() -> Option<PathBuf> {
    let named = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let usual =
        if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/state" };
    let base = named("XDG_STATE_HOME").or_else(|| named("LOCALAPPDATA"));
    Some(base.or_else(|| Some(std::env::home_dir()?.join(usual)))?.join("trivue"))
}

impl Memory {
    pub fn load(folder: Option<&Path>) -> Self {
        let bytes = folder.and_then(|folder| read_limited(&folder.join("window.json"), 1).ok());
        bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    /// Nothing here is worth an error: at worst the window starts as it first did.
    pub fn store(&self, folder: Option<&Path>) {
        if let (Some(folder), Ok(bytes)) = (folder, serde_json::to_vec_pretty(self)) {
            _ = write_atomically(&folder.join("window.json"), &bytes);
        }
    }

    /// Takes in the files that were noted since the last frame, and gives them.
    pub fn take_notes(&mut self, context: &Context) -> Vec<PathBuf> {
        let noted = notes(context, |notes| std::mem::take(&mut notes.files));
        for file in &noted {
            self.recent.retain(|known| known != file);
            self.recent.insert(0, file.clone());
        }
        self.recent.truncate(MOST_RECENT);
        notes(context, |notes| notes.latest = self.recent.first().cloned());
        noted
    }
}

#[derive(Clone, Default)]
struct Notes {
    files: Vec<PathBuf>,
    latest: Option<PathBuf>,
}

fn notes<R>(context: &Context, work: impl FnOnce(&mut Notes) -> R) -> R {
    context.data_mut(|data| work(data.get_temp_mut_or_default(Id::NULL)))
}

/// Puts a file among the recent ones. Call it once the file has proved good.
pub(super) fn note(context: &Context, file: &Path) {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    notes(context, |notes| notes.files.push(file));
    context.request_repaint();
}

/// That of the most recent file, or else the one that the program was started in.
pub(super) fn last_folder(context: &Context) -> PathBuf {
    let latest = notes(context, |notes| notes.latest.clone());
    let folder = latest.and_then(|file| Some(file.parent()?.to_owned()));
    folder.filter(|folder| folder.is_dir()).unwrap_or_else(|| ".".into())
}
