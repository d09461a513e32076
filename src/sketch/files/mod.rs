//! Sketches in files: Trivue's own JSON, and the plane sketches of SolveSpace and FreeCAD.

mod ellipse;
mod freecad;
mod importer;
mod json;
mod solvespace;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::model::Sketch;
use crate::support::{FileError, read_limited, write_atomically};

/// No file, and no document within an archive, may be larger.
const MOST_MEGABYTES: u64 = 64;
const MOST_POINTS: usize = 20_000;
const MOST_CONSTRAINTS: usize = 60_000;

impl Sketch {
    /// The endings of the files that hold sketches, in lower case.
    pub(crate) const EXTENSIONS: [&str; 3] = ["json", "slvs", "fcstd"];

    /// Whether a file is named as one that holds sketches.
    pub(crate) fn is_in(path: &Path) -> bool {
        path.extension().is_some_and(|own| {
            Self::EXTENSIONS.iter().any(|ending| own.eq_ignore_ascii_case(ending))
        })
    }

    /// Every sketch in a JSON, SolveSpace or FreeCAD file, with its name. There is at least one.
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<(String, Self)>, FileError> {
        Self::parse_all(path.as_ref(), &read_limited(path.as_ref(), MOST_MEGABYTES)?)
    }

    /// A sketch from the text of a JSON file.
    pub fn from_json(text: &str) -> Result<Self, FileError> {
        json::read(Path::new("sketch"), text.as_bytes())
    }

    /// Writes the sketch as JSON.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        write_atomically(path.as_ref(), self.to_json().as_bytes())
    }

    /// Like [`Self::read_all`], for bytes at hand. Their beginning tells the format.
    pub(crate) fn parse_all(path: &Path, bytes: &[u8]) -> Result<Vec<(String, Self)>, FileError> {
        let named = |ending: &str| path.extension().is_some_and(|e| e.eq_ignore_ascii_case(ending));
        let sketches = if bytes.starts_with(b"PK") || named("fcstd") {
            freecad::read(path, bytes)?
        } else if solvespace::recognises(bytes) || named("slvs") {
            solvespace::read(path, bytes)?
        } else {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            vec![(name, json::read(path, bytes)?)]
        };
        if sketches.is_empty() {
            return Err(FileError::new(path, "holds no plane sketch"));
        }
        sketches
            .iter()
            .try_for_each(|(_, s)| within_limits(path, s.points.len(), s.constraints.len()))?;
        Ok(sketches)
    }
}

fn within_limits(path: &Path, points: usize, constraints: usize) -> Result<(), FileError> {
    for (count, most, what) in
        [(points, MOST_POINTS, "points"), (constraints, MOST_CONSTRAINTS, "constraints")]
    {
        if count > most {
            return Err(FileError::new(
                path,
                format!("has {count} {what}, beyond the limit of {most}"),
            ));
        }
    }
    Ok(())
}

/// The text of a file in UTF-8, or in whatever its byte-order mark says.
fn decode(bytes: &[u8]) -> (std::borrow::Cow<'_, str>, bool) {
    let (text, _, malformed) = encoding_rs::UTF_8.decode(bytes);
    (text, malformed)
}
