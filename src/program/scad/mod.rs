//! OpenSCAD, as version 2021.01 runs it, from source or from its `.csg` export.

mod call;
mod expression;
mod extrusions;
mod functions;
mod imports;
mod lexer;
mod loader;
mod measured;
mod operations;
mod operators;
mod parser;
mod random;
mod scope;
mod shapes;
mod statement;
mod syntax;
mod text;
mod value;

use super::run::Run;
use super::source::{Source, Stop};
use super::store::Store;
use super::term::Term;
pub(super) use lexer::{KEYWORDS, scan};
use scope::Machine;

/// Runs the first of `sources`, to which every file that it reads is added.
pub(super) fn run(sources: &mut Vec<Source>, store: &Store, run: &mut Run) -> Result<Term, Stop> {
    let files = loader::load(sources, store, run)?;
    files[0].block.list_removable(&mut run.removable);
    Machine::new(&files, store, run).run_main()
}

/// The tokens of all files, in a spelling that ignores layout and comments.
pub(super) fn fingerprint(sources: &[Source]) -> String {
    let spelt = |source: &Source| {
        let tokens = lexer::tokens(&source.text, 0).unwrap_or_default();
        tokens.iter().map(|token| &source.text[token.site.range()]).collect::<Vec<_>>().join("\n")
    };
    sources.iter().map(spelt).collect::<Vec<_>>().join("\0")
}
