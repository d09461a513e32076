//! Reading within a limit, and writing all or nothing, never over an input.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::FileError;

/// The files that the running command must leave as they are, each with the name that it knows.
/// All reading and writing passes through this module, so no command can forget one. The window
/// and the library keep no such list: there, saving over a file that was opened is what is meant.
static KEPT: Mutex<Option<BTreeMap<Identity, PathBuf>>> = Mutex::new(None);

/// What all paths and links to one file have in common.
#[cfg(unix)]
type Identity = (u64, u64);
#[cfg(not(unix))]
type Identity = PathBuf;

#[cfg(unix)]
fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().map(|about| (about.dev(), about.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<Identity> {
    fs::canonicalize(path).ok()
}

fn kept() -> MutexGuard<'static, Option<BTreeMap<Identity, PathBuf>>> {
    KEPT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on this process writes over no file that it has read.
pub(crate) fn protect_inputs() {
    kept().get_or_insert_default();
}

/// Protects a file like one that has been read: a later input, or an earlier output.
pub(crate) fn keep(path: &Path) {
    if let Some(files) = kept().as_mut() {
        files.extend(identity(path).map(|identity| (identity, path.to_owned())));
    }
}

/// The bytes of a regular file of at most `megabytes`.
pub(crate) fn read_limited(path: &Path, megabytes: u64) -> Result<Vec<u8>, FileError> {
    let unreadable = |why: io::Error| FileError::new(path, format!("cannot be read: {why}"));
    // Asked before opening, since opening a pipe would wait for its writer.
    let about = fs::metadata(path).map_err(unreadable)?;
    if !about.is_file() {
        let what = if about.is_dir() { "a folder" } else { "a device or a pipe" };
        return Err(FileError::new(path, format!("is {what}, not a file")));
    }
    let limit = megabytes << 20;
    if about.len() > limit {
        return Err(FileError::new(path, format!("is larger than the limit of {megabytes} MB")));
    }
    keep(path);
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    Ok(bytes)
}

/// Replaces the file in one step, making its folder if need be. A failure leaves the old file
/// whole.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let unwritable = |why: io::Error| FileError::new(path, format!("cannot be written: {why}"));
    // First, since only then does a path such as `new/../a.dxf` lead anywhere.
    fs::create_dir_all(folder_of(path)).map_err(unwritable)?;
    if let Some(name) = kept().as_ref().and_then(|files| files.get(&identity(path)?)) {
        let what =
            if name == path { "a file".into() } else { format!("{}, a file", name.display()) };
        let cause = format!("is {what} that this command needs; name another file to write");
        return Err(FileError::new(path, cause));
    }
    // Through a link, the file to replace is the one that it points to.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    replace(&target, bytes).map_err(unwritable)
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    // Made like any new file, since a temporary one would be private to its owner.
    let mut draft =
        tempfile::Builder::new().make_in(folder_of(target), |name| File::create_new(name))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_data()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Whether a file's name has one of these endings, in any case. They are given without the dot.
pub(crate) fn has_ending(file: &Path, endings: &[&str]) -> bool {
    file.extension().is_some_and(|own| endings.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// Text for a cell of a CSV file. A spreadsheet would run a cell that starts like a formula.
pub(crate) fn spreadsheet_text(text: &str) -> String {
    let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writing_makes_the_folder_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/part.stl");
        write_atomically(&path, b"first").unwrap();
        write_atomically(&path, b"second").unwrap();
        assert_eq!(read_limited(&path, 1).unwrap(), b"second");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[test]
    fn a_file_past_the_limit_is_refused_by_name() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("big.dxf");
        File::create(&path).unwrap().set_len(2 << 20).unwrap();
        let message = read_limited(&path, 1).unwrap_err().to_string();
        assert!(message.ends_with("big.dxf: is larger than the limit of 1 MB"), "{message}");
    }
}
