//! `trivue prove`: whether two modelling programs build the same part.

use std::path::PathBuf;

use super::outcome::{Common, Failure, Verdict, print, report_file};
use crate::program::{Program, ProgramError, ProofVerdict};
use crate::support::write_atomically;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A VectorScript (.vs, .vss, .txt) or OpenSCAD (.scad, .csg) program
    first: PathBuf,
    /// Another, in either language
    second: PathBuf,
    /// Prove it for all values of these parameters, which both programs name at their top
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    for_all: Vec<String>,
    /// Print the derivation too
    #[arg(long)]
    steps: bool,
    /// Write the proof as Markdown
    #[arg(long, value_name = "FILE", value_parser = report_file)]
    markdown: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let budget = arguments.common.budget();
    let (first, second) =
        (Program::open(&arguments.first, &budget)?, Program::open(&arguments.second, &budget)?);
    let proof = match arguments.for_all.as_slice() {
        [] => first.compare(&second, &budget),
        names => first.compare_for_all(&second, names, &budget)?,
    };
    if let Some(path) = &arguments.markdown {
        write_atomically(path, proof.to_markdown().as_bytes())?;
    }
    let report = proof.report();
    for warning in &report.warnings {
        eprintln!("warning: {}:{}: {}", warning.line.file, warning.line.line, warning.message);
    }
    arguments.common.print(&report)?;
    if arguments.steps && !arguments.common.json {
        print(&report.derivation())?;
    }
    Ok(match proof.verdict() {
        ProofVerdict::Equivalent => Verdict::Yes,
        ProofVerdict::Congruent | ProofVerdict::Different => Verdict::No,
        ProofVerdict::Undecided => Verdict::Undecided,
    })
}

impl From<ProgramError> for Failure {
    fn from(error: ProgramError) -> Self {
        match error {
            ProgramError::File(why) => why.into(),
            ProgramError::Exhausted(why) => why.into(),
            ProgramError::Undecided(why) => Self::Undecided(why.to_string()),
        }
    }
}
