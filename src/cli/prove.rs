//! `trivue prove`: whether two modelling programs build the same part.

use std::path::PathBuf;

use super::flags::{CommonFlags, distance, report_file};
use super::outcome::{Failure, Verdict, print};
use crate::program::{Program, ProofVerdict};
use crate::support::{Budget, write_atomically};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A VectorScript (.vs, .vss, .txt) or OpenSCAD (.scad, .csg) program
    first: PathBuf,
    /// Another, in either language
    #[arg(required_unless_present = "revisions")]
    second: Option<PathBuf>,
    /// Compare the one file at two git revisions, each with its own includes. Without NEW, the
    /// second is the file as it is now
    #[arg(long, value_name = "OLD[..NEW]", conflicts_with = "second")]
    revisions: Option<String>,
    /// Take surfaces that lie within this distance of each other as the same
    #[arg(long, value_name = "MM", value_parser = distance, conflicts_with = "for_all")]
    tolerance: Option<f64>,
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
    common: CommonFlags,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let budget = arguments.common.budget();
    let [first, second] = programs(arguments, &budget)?;
    let proof = match arguments.for_all.as_slice() {
        [] => first.compare_within(&second, arguments.tolerance.unwrap_or(0.0), &budget),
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

fn programs(arguments: &Arguments, budget: &Budget) -> Result<[Program; 2], Failure> {
    let file = &arguments.first;
    let Some(revisions) = &arguments.revisions else {
        let second = arguments.second.as_ref().unwrap_or(file);
        return Ok([Program::open(file, budget)?, Program::open(second, budget)?]);
    };
    let (old, new) = revisions.split_once("..").unwrap_or((revisions, ""));
    let old = Program::open_at(file, old, budget)?;
    let new = match new {
        "" if file.exists() || old.source().text.is_empty() => Program::open(file, budget)?,
        // It has been deleted.
        "" => Program::from_text(file, "", budget)?,
        _ => Program::open_at(file, new, budget)?,
    };
    Ok([old, new])
}
