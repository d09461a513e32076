//! A program that has been read and run.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::region::Trouble;
use super::run::{Overrides, Run};
use super::source::lexeme::Class;
use super::source::store::Store;
use super::source::{Language, Site, SourceFile, Stop, error_at};
use super::term::{Op, Shape, Term};
use super::{limits, scad, vectorscript};
use crate::support::{Budget, Exhausted, FileError};

/// A modelling program in VectorScript or OpenSCAD, run to the part that it builds.
///
/// ```
/// use trivue::{Budget, Program, ProofVerdict};
///
/// let budget = Budget::default();
/// let whole = Program::from_text("whole.scad", "cube([0.3, 1, 1]);", &budget)?;
/// let pieces = "cube([0.1, 1, 1]); translate([0.1, 0, 0]) cube([0.2, 1, 1]);";
/// let proof = whole.compare(&Program::from_text("pieces.scad", pieces, &budget)?, &budget);
/// assert_eq!(proof.verdict(), ProofVerdict::Equivalent);
/// assert!(proof.is_exact());
/// # Ok::<(), trivue::ProgramError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program(pub(super) Arc<Execution>);

#[derive(Debug)]
pub(super) struct Execution {
    pub language: Language,
    pub sources: Vec<SourceFile>,
    pub store: Store,
    pub run: Run,
    pub assertion: Term,
    /// It stopped short, and may draw random numbers, so not even its own text fixes its part.
    pub is_random: bool,
}

/// Why a program could not be run, or a question about it answered.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// The program is wrong, or past a limit. The cause ends with the line and a caret.
    #[error(transparent)]
    File(#[from] FileError),
    /// The part uses something that is not modelled, or is too intricate. The error says what.
    #[error("{0}")]
    Undecided(FileError),
    /// The budget ran out.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

/// A statement, for a person to find.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Citation {
    pub file: String,
    pub line: usize,
    /// Where it is in the program's own text, unless it is in an included file.
    #[serde(skip)]
    pub bytes: Option<(usize, usize)>,
    pub text: String,
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}  {}", self.file, self.line, self.text)
    }
}

impl Program {
    /// Reads and runs a file. Its extension names the language.
    pub fn open(path: impl AsRef<Path>, budget: &Budget) -> Result<Self, ProgramError> {
        Language::of(path.as_ref())?;
        Self::run(SourceFile::open(path.as_ref())?, Store::Disk, &Overrides::new(), budget)
    }

    /// Reads and runs a file as it was at a revision of its git repository, with the files that it
    /// includes as they were then. A file that did not exist yet is a program that makes nothing.
    pub fn open_at(
        path: impl AsRef<Path>,
        revision: &str,
        budget: &Budget,
    ) -> Result<Self, ProgramError> {
        let path = path.as_ref();
        Language::of(path)?;
        let store = Store::at_revision(path, revision)?;
        let source = match store.locate(path) {
            Some(_) => SourceFile::read(path, &store)?,
            None => SourceFile { path: path.into(), text: String::new() },
        };
        Self::run(source, store, &Overrides::new(), budget)
    }

    /// Runs a text as if it were the file at `path`, beside which its includes are looked for.
    pub fn from_text(
        path: impl Into<PathBuf>,
        text: &str,
        budget: &Budget,
    ) -> Result<Self, ProgramError> {
        let source = SourceFile { path: path.into(), text: text.into() };
        if text.len() as u64 > limits::MEGABYTES << 20 {
            let cause = format!("is larger than the limit of {} MB", limits::MEGABYTES);
            return Err(FileError::new(source.path, cause).into());
        }
        Self::run(source, Store::Disk, &Overrides::new(), budget)
    }

    /// The same program with other values for some of its parameters.
    pub(super) fn with(
        &self,
        overrides: &Overrides,
        budget: &Budget,
    ) -> Result<Self, ProgramError> {
        Self::run(self.source().clone(), self.0.store.clone(), overrides, budget)
    }

    /// On a thread of its own, since the caller's stack may be too small for the limits.
    fn run(
        source: SourceFile,
        store: Store,
        overrides: &Overrides,
        budget: &Budget,
    ) -> Result<Self, ProgramError> {
        let path = source.path.clone();
        std::thread::scope(|scope| {
            let builder = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
            let thread =
                builder.spawn_scoped(scope, || Self::run_here(source, store, overrides, budget));
            let thread =
                thread.map_err(|why| FileError::new(path, format!("cannot be run: {why}")))?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn run_here(
        source: SourceFile,
        store: Store,
        overrides: &Overrides,
        budget: &Budget,
    ) -> Result<Self, ProgramError> {
        let language = Language::of(&source.path)?;
        let (mut sources, mut run, mut is_random) =
            (vec![source], Run::new(overrides, budget), false);
        let outcome = match language {
            Language::OpenScad => scad::run(&mut sources, &store, &mut run),
            Language::VectorScript => vectorscript::run(&sources[0], &mut run),
        };
        let assertion = match outcome {
            Ok(assertion) => assertion,
            Err(Stop::Error(site, cause)) => {
                let error = error_at(&sources, site, &cause);
                return Err(FileError { file: store.name(&error.file).into(), ..error }.into());
            }
            Err(Stop::Exhausted(why)) => return Err(why.into()),
            Err(Stop::Unsupported(site, name)) => {
                is_random =
                    sources.iter().any(|source| draws_random_numbers(language, &source.text));
                run.moments.clear();
                let key = fingerprint(language, &sources, &store, run.reads_unseen_files);
                Term::unknown(name, key, Vec::new()).from(Some(site), None)
            }
        };
        Ok(Self(Arc::new(Execution { language, sources, store, run, assertion, is_random })))
    }

    pub(crate) fn source(&self) -> &SourceFile {
        &self.0.sources[0]
    }

    /// Its file's name, for a person.
    pub(super) fn name(&self) -> String {
        self.0.store.name(&self.source().path)
    }

    /// Whether its run stopped at something that could affect the whole part.
    pub(super) fn has_stopped(&self) -> bool {
        self.0.run.moments.is_empty() && matches!(self.0.assertion.op(), Op::Unknown { .. })
    }

    /// Whether it has no shape at all, as with a library or a file of parameters.
    pub(super) fn makes_nothing(&self) -> bool {
        !self.0.assertion.walk().any(|term| matches!(term.op(), Op::Shape(..) | Op::Unknown { .. }))
    }

    /// The names of its parameters.
    pub(crate) fn parameters(&self) -> Vec<String> {
        self.0.run.parameters.iter().map(|parameter| parameter.name.clone()).collect()
    }

    pub(super) fn line(&self, site: Site) -> Citation {
        const LONGEST: usize = 90;
        let SourceFile { path, text } = &self.0.sources[site.file as usize];
        let words = text[site.range()].split_whitespace().take(LONGEST);
        let mut text = words.collect::<Vec<_>>().join(" ");
        if text.len() > LONGEST {
            text = format!("{}…", &text[..text.floor_char_boundary(LONGEST)]);
        }
        let bytes = (site.file == 0).then(|| (site.range().start, site.range().end));
        Citation { file: self.0.store.name(path), line: site.line as usize, bytes, text }
    }

    /// The error for a question that this term of the program leaves open.
    pub(super) fn not_modelled(&self, term: &Term) -> ProgramError {
        let (site, what) = culprit(term);
        ProgramError::Undecided(error_at(&self.0.sources, site, &format!("{what} is not modelled")))
    }

    pub(super) fn trouble(&self, trouble: Trouble) -> ProgramError {
        match trouble {
            Trouble::Exhausted(why) => why.into(),
            _ => ProgramError::Undecided(FileError::new(&self.source().path, trouble)),
        }
    }
}

/// Divides any text of a language whole, however wrong it is as a program.
pub(crate) fn lexemes(
    language: Language,
    text: &str,
) -> impl Iterator<Item = (Class, Range<usize>)> {
    match language {
        Language::OpenScad => scad::LEXICON.lexemes(text),
        Language::VectorScript => vectorscript::LEXICON.lexemes(text),
    }
}

/// Where, and what, the reason is that a term cannot be modelled.
pub(super) fn culprit(term: &Term) -> (Site, String) {
    let unknown = term.walk().find_map(|inner| match inner.op() {
        Op::Unknown { name, .. } => Some((inner.site()?, name.clone())),
        _ => None,
    });
    unknown.unwrap_or_else(|| {
        let has = |is: fn(&Op) -> bool| term.walk().any(|inner| is(inner.op()));
        let what = match term.op() {
            _ if has(|op| matches!(op, Op::Shape(Shape::Polyhedron(_), _))) => {
                "a polyhedron with a face that is not flat"
            }
            Op::Revolve { .. } if !has(|op| matches!(op, Op::Offset(..))) => {
                "a figure that lies across the axis of `rotate_extrude`"
            }
            _ if has(|op| matches!(op, Op::Offset(..))) => {
                "an offset of a figure that touches itself, or whose facets at a corner come to a half,"
            }
            _ => "this operation on these shapes",
        };
        (term.site().unwrap_or_default(), what.into())
    })
}

/// All that a program's part can depend on: its tokens and, if it may read files, its folder.
fn fingerprint(
    language: Language,
    sources: &[SourceFile],
    store: &Store,
    reads_others: bool,
) -> String {
    let tokens = match language {
        Language::OpenScad => scad::fingerprint(sources),
        Language::VectorScript => vectorscript::fingerprint(&sources[0]),
    };
    let lower = tokens.to_lowercase();
    let reads_files = ["import", "surface", "dxf_", "file", "$include", "\"open\""]
        .iter()
        .any(|word| lower.contains(word));
    let folder = (reads_files || reads_others).then(|| store.surroundings(&sources[0].path));
    format!("{language:?} {folder:?} {tokens}")
}

/// Whether it calls `Random`, or `rands` without its fourth argument, the seed.
fn draws_random_numbers(language: Language, text: &str) -> bool {
    let tokens = lexemes(language, text)
        .filter(|(class, _)| !matches!(class, Class::Space | Class::Comment));
    let mut tokens = tokens.map(|(_, range)| &text[range]);
    while let Some(name) = tokens.next() {
        if language == Language::VectorScript && name.eq_ignore_ascii_case("random") {
            return true;
        }
        let (mut depth, mut commas) = (0, 0);
        while let Some(token) = (name == "rands").then(|| tokens.next()).flatten() {
            depth += i32::from(matches!(token, "(" | "[")) - i32::from(matches!(token, ")" | "]"));
            commas += usize::from(token == "," && depth == 1);
            if token == "rands" || (depth <= 0 && commas < 3) {
                return true;
            } else if depth <= 0 {
                break;
            }
        }
    }
    false
}
