//! `trivue program`: questions about one modelling program.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::flags::{CommonFlags, PickFlag, SolidFlags, SolveFlags};
use super::outcome::{Failure, Verdict};
use crate::interpret::{Count, solve};
use crate::program::{Citation, Fit, Influence, Program, ProofVerdict, Report, Shortening};
use crate::support::{Budget, write_atomically};

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    /// Remove dead and cancelling statements, and prove the shorter program equal
    Shorten {
        #[command(flatten)]
        input: ProgramFile,
        /// Write the shorter program
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Show which statements and faces each parameter affects
    Affects {
        #[command(flatten)]
        input: ProgramFile,
        /// The parameters; all of them if none is named
        #[arg(value_name = "NAME")]
        names: Vec<String>,
    },
    /// Check the part against a drawing, or against one of its solids
    Check {
        #[command(flatten)]
        input: ProgramFile,
        #[command(flatten)]
        pick: PickFlag,
        #[command(flatten)]
        problem: Box<SolveFlags>,
    },
    /// Tell whether the part's three views fit any other solid
    Views {
        #[command(flatten)]
        input: ProgramFile,
        #[command(flatten)]
        solid: SolidFlags,
    },
}

#[derive(clap::Args)]
pub(super) struct ProgramFile {
    /// A VectorScript (.vs, .vss, .txt) or OpenSCAD (.scad, .csg) program
    program: PathBuf,
    #[command(flatten)]
    common: CommonFlags,
}

impl ProgramFile {
    fn open(&self) -> Result<(Program, Budget), Failure> {
        let budget = self.common.budget();
        Ok((Program::open(&self.program, &budget)?, budget))
    }
}

pub(super) fn run(subcommand: &Subcommand) -> Result<Verdict, Failure> {
    match subcommand {
        Subcommand::Shorten { input, out } => shorten(input, out.as_ref()),
        Subcommand::Affects { input, names } => affects(input, names),
        Subcommand::Check { input, pick, problem } => check(input, pick.number.as_ref(), problem),
        Subcommand::Views { input, solid } => views(input, *solid),
    }
}

#[derive(Serialize)]
struct ShortenReport {
    summary: String,
    removed: Vec<Citation>,
    text: String,
    proof: Report,
}

fn shorten(input: &ProgramFile, out: Option<&PathBuf>) -> Result<Verdict, Failure> {
    let (program, budget) = input.open()?;
    let shortening = program.shortened(&budget)?;
    let summary = shortening.sentence();
    let Shortening { text, removed, proof } = shortening;
    if proof.verdict() != ProofVerdict::Equivalent {
        return Err(Failure::Undecided(proof.report().summary));
    }
    if let Some(path) = out {
        write_atomically(path, text.as_bytes())?;
    }
    input.common.print(&ShortenReport { summary, removed, text, proof: proof.report() })?;
    Ok(Verdict::Yes)
}

impl fmt::Display for ShortenReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", self.summary)?;
        self.removed.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
        if self.removed.is_empty() { Ok(()) } else { writeln!(f, "{}", self.proof.method()) }
    }
}

#[derive(Serialize)]
struct AffectsReport {
    parameters: Vec<Influence>,
}

fn affects(input: &ProgramFile, names: &[String]) -> Result<Verdict, Failure> {
    let (program, budget) = input.open()?;
    let all = program.parameters();
    let names = if names.is_empty() { &all } else { names };
    let parameters = names.iter().map(|name| program.influence(name, &budget));
    input.common.print(&AffectsReport { parameters: parameters.collect::<Result<_, _>>()? })?;
    Ok(Verdict::Yes)
}

impl fmt::Display for AffectsReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST_FACES: usize = 6;
        if self.parameters.is_empty() {
            writeln!(f, "The program names no numbers at its top.")?;
        }
        for influence in &self.parameters {
            writeln!(f, "{}", influence.sentence())?;
            influence.statements.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
            influence.faces.iter().take(MOST_FACES).try_for_each(|face| writeln!(f, "  {face}"))?;
            if influence.faces.len() > MOST_FACES {
                writeln!(
                    f,
                    "  and {} more faces, which --json lists",
                    influence.faces.len() - MOST_FACES
                )?;
            }
        }
        Ok(())
    }
}

fn check(
    input: &ProgramFile,
    pick: Option<&Count>,
    problem: &SolveFlags,
) -> Result<Verdict, Failure> {
    let (program, budget) = input.open()?;
    let (.., solutions) = problem.solve(&budget)?;
    let fit: Fit = match pick {
        None => program.fit_to_drawing(&solutions, &budget)?,
        Some(number) => {
            let picked = solutions.solid(number).map_err(|why| Failure::Usage(why.to_string()))?;
            program.fit_to_solid(&picked, &budget)?
        }
    };
    input.common.print(&fit)?;
    Ok(fit.fits.map_or(Verdict::Undecided, Verdict::from))
}

#[derive(Serialize)]
struct ViewsReport {
    count: Count,
}

fn views(input: &ProgramFile, solid: SolidFlags) -> Result<Verdict, Failure> {
    let (program, budget) = input.open()?;
    let solutions = solve(&program.solid(&budget)?.three_views(), &solid.options(), &budget)?;
    if let Some(limit) = solutions.stopped() {
        return Err(limit.into());
    }
    input.common.print(&ViewsReport { count: solutions.count() })?;
    Ok(Verdict::from(solutions.count() == 1))
}

impl fmt::Display for ViewsReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.count.to_u64() {
            Some(0) => f.write_str(
                "No solid fits the part's three views. If it is in pieces or touches itself along \
                 an edge, add --allow-pieces or --allow-edge-contact.",
            ),
            Some(1) => f.write_str("Only one solid fits the part's three views."),
            _ => write!(
                f,
                "The part's three views are ambiguous: {} solids fit them.",
                self.count.grouped()
            ),
        }
    }
}
