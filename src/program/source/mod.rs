//! The text of a program, places in it, and the ways that running it can stop.
//!
//! A `store` has the files. Both languages divide a text with `lexeme`, and limit their `nesting`
//! alike.

pub(super) mod lexeme;
pub(super) mod nesting;
pub(super) mod store;

use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1252};

use super::limits;
use crate::support::{Exhausted, FileError, Place};
use store::Store;

/// The language of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    VectorScript,
    OpenScad,
}

impl Language {
    #[cfg(feature = "window")]
    pub const EXTENSIONS: [&str; 5] = ["scad", "csg", "vs", "vss", "txt"];

    pub fn of(path: &Path) -> Result<Self, FileError> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "scad" | "csg" => Ok(Self::OpenScad),
            "vs" | "vss" | "txt" => Ok(Self::VectorScript),
            _ => Err(FileError::new(
                path,
                "is not named as VectorScript (.vs, .vss, .txt) or OpenSCAD (.scad, .csg)",
            )),
        }
    }
}

/// One file of a program.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    pub text: String,
}

impl SourceFile {
    /// Reads a file in any usual encoding, with its line ends made `\n`.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        Self::read(path, &Store::Disk)
    }

    pub(super) fn read(path: &Path, store: &Store) -> Result<Self, FileError> {
        let text = decode(&store.read(path, limits::MEGABYTES)?);
        if text.contains('\0') {
            return Err(FileError::new(path, "is not text; save the program as UTF-8"));
        }
        let text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
        Ok(Self { path: path.to_owned(), text })
    }
}

/// Outside comments and strings only the degree sign is not ASCII, so it settles the code page.
fn decode(bytes: &[u8]) -> String {
    const JAPANESE_DEGREE: [u8; 2] = [0x81, 0x8b];
    let encoding = match bytes {
        [_, 0, ..] if Encoding::for_bom(bytes).is_none() => encoding_rs::UTF_16LE,
        [0, ..] => encoding_rs::UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ if bytes.windows(2).any(|pair| pair == JAPANESE_DEGREE) => SHIFT_JIS,
        _ => WINDOWS_1252,
    };
    encoding.decode(bytes).0.into_owned()
}

/// A stretch of one of a program's files. File 0 is the program itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub file: u32,
    pub start: u32,
    pub end: u32,
    pub line: u32,
}

impl Site {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From here to the end of a later site in the same file.
    pub fn to(self, last: Self) -> Self {
        if self.file == last.file { Self { end: last.end.max(self.end), ..self } } else { self }
    }

    pub fn error(self, cause: impl Into<String>) -> Stop {
        Stop::Error(self, cause.into())
    }

    /// The refusal of something past one of the [`limits`].
    pub fn too_many(self, what: &str, limit: usize) -> Stop {
        self.error(format!("more than the limit of {limit} {what}"))
    }
}

/// Marks off the tokens of a text, counting lines as it goes.
pub(super) struct Locator<'a> {
    text: &'a str,
    last: Site,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str, file: usize) -> Self {
        Self { text, last: Site { file: file as u32, line: 1, ..Site::default() } }
    }

    /// Ranges must come in order.
    pub fn site(&mut self, range: Range<usize>) -> Site {
        let passed = &self.text.as_bytes()[self.last.start as usize..range.start];
        let line = self.last.line + passed.iter().filter(|&&byte| byte == b'\n').count() as u32;
        self.last = Site { start: range.start as u32, end: range.end as u32, line, ..self.last };
        self.last
    }
}

/// Why a program did not run to its end.
#[derive(Debug)]
pub(super) enum Stop {
    Error(Site, String),
    /// It uses this, which we do not model and whose effect has no bounds.
    Unsupported(Site, String),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Stop {
    fn from(why: Exhausted) -> Self {
        Self::Exhausted(why)
    }
}

/// The error at a site, followed by its line and a caret.
pub(super) fn error_at(sources: &[SourceFile], site: Site, cause: &str) -> FileError {
    const REACH: usize = 100;
    let SourceFile { path, text } = &sources[site.file as usize];
    let at = site.start as usize;
    let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line_end = text[at..].find('\n').map_or(text.len(), |end| at + end);
    let from = text.ceil_char_boundary(line_start.max(at.saturating_sub(REACH)));
    let to = text.floor_char_boundary(line_end.min(at + REACH));
    let marked = at - from..(site.end as usize).min(to) - from;
    let snippet = Snippet::source(&text[from..to])
        .line_start(site.line as usize)
        .annotation(AnnotationKind::Primary.span(marked));
    let excerpt = Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)]);
    let column = text[line_start..at].chars().count() + 1;
    FileError::new(path, format!("{cause}\n{excerpt}"))
        .at(Place::Column(site.line as usize, column))
}
