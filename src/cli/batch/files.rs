//! Finds the drawings of a batch, and names what is exported of each.

use std::path::{Path, PathBuf};

use crate::drawing::EXTENSIONS;
use crate::support::{FileError, has_ending};

/// The files as given, with each folder replaced by the drawings under it in order of name.
pub(super) fn drawings_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, FileError> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        if path.is_dir() {
            search(path, &mut files)
        } else {
            files.push(path.clone())
        }
        if files.len() == before {
            return Err(FileError::new(path, "has no PDF, DXF, DWG or SVG file in it"));
        }
    }
    Ok(files)
}

/// Links to folders are not followed, since they may loop. A folder that cannot be listed gets a
/// row of its own.
fn search(folder: &Path, files: &mut Vec<PathBuf>) {
    let Ok(entries) = folder.read_dir() else { return files.push(folder.to_owned()) };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
    });
    paths.sort();
    for path in paths {
        if path.is_dir() && !path.is_symlink() {
            search(&path, files);
        } else if has_ending(&path, &EXTENSIONS) {
            files.push(path);
        }
    }
}

/// Each file's stem, numbered where that would clash.
pub(super) fn export_names(files: &[PathBuf]) -> Vec<String> {
    let mut taken = std::collections::BTreeSet::new();
    let name = |file: &PathBuf| {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let mut names = std::iter::once(stem.to_string()).chain(numbered);
        names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    files.iter().map(name).collect()
}
