//! OpenSCAD, as version 2021.01 runs it, from source or from its `.csg` export.
//!
//! The `loader` takes each file through the `lexer` and the `parser` to its `syntax` tree. The
//! `machine` runs that, on each `value` with the `operators` and `functions`, and makes a `part`.

mod functions;
mod lexer;
mod loader;
mod machine;
mod operators;
mod parser;
mod part;
mod random;
mod syntax;
mod value;

use super::run::Run;
use super::source::store::Store;
use super::source::{SourceFile, Stop};
use super::term::Term;
pub(super) use lexer::LEXICON;
use machine::Machine;

/// Runs the first of `sources`, to which every file that it reads is added.
pub(super) fn run(
    sources: &mut Vec<SourceFile>,
    store: &Store,
    run: &mut Run,
) -> Result<Term, Stop> {
    let files = loader::load(sources, store, run)?;
    files[0].block.list_removable(&mut run.removable);
    Machine::new(&files, store, run).run_main()
}

/// The tokens of all files, in a spelling that ignores layout and comments.
pub(super) fn fingerprint(sources: &[SourceFile]) -> String {
    let spelt = |source: &SourceFile| {
        let tokens = lexer::tokens(&source.text, 0).unwrap_or_default();
        tokens.iter().map(|token| &source.text[token.site.range()]).collect::<Vec<_>>().join("\n")
    };
    sources.iter().map(spelt).collect::<Vec<_>>().join("\0")
}
