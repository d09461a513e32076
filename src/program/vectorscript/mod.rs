//! VectorScript, the Pascal of Vectorworks. Lengths are millimetres, and case is ignored.

mod calls;
mod document;
mod figures;
mod lexer;
mod machine;
mod mathematics;
mod parser;
mod syntax;

use super::run::Run;
use super::source::{Source, Stop};
use super::term::Term;
pub(super) use lexer::{KEYWORDS, scan};

/// The picture that the program asserts.
pub(super) fn run(source: &Source, run: &mut Run) -> Result<Term, Stop> {
    let script = parser::parse(&lexer::tokens(&source.text)?)?;
    script.list_removable(&mut run.removable);
    machine::run(&script, run)
}

/// The tokens, in a spelling that ignores layout, case and comments other than directives.
pub(super) fn fingerprint(source: &Source) -> String {
    let tokens = lexer::tokens(&source.text);
    tokens.map_or_else(
        |_| source.text.clone(),
        |all| all.iter().map(|t| format!("{:?}\n", t.kind)).collect(),
    )
}
