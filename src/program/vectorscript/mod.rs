//! VectorScript, the Pascal of Vectorworks. Lengths are millimetres, and case is ignored.

mod document;
mod lexer;
mod machine;
mod mathematics;
mod names;
mod parser;
mod syntax;
mod variables;

use super::run::Run;
use super::source::{SourceFile, Stop};
use super::term::Term;
pub(super) use lexer::LEXICON;

/// The picture that the program asserts.
pub(super) fn run(source: &SourceFile, run: &mut Run) -> Result<Term, Stop> {
    let script = parser::parse(&lexer::tokens(&source.text)?)?;
    script.list_removable(&mut run.removable);
    machine::run(&script, run)
}

/// The tokens, in a spelling that ignores layout, case and comments other than directives.
pub(super) fn fingerprint(source: &SourceFile) -> String {
    let tokens = lexer::tokens(&source.text);
    tokens.map_or_else(
        |_| source.text.clone(),
        |all| all.iter().map(|t| format!("{:?}\n", t.kind)).collect(),
    )
}
