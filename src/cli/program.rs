//! `trivue program`: questions about one modelling program.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::outcome::{Common, Failure, Verdict};
use super::reading::DrawingArguments;
use super::solids::SolidFlags;
use crate::interpret::{Count, solve, solve_sheet};
use crate::program::{Fit, Influence, Line, Program, ProofVerdict, Report, Shortening};
use crate::support::{Budget, write_atomically};

#[derive(clap::Subcommand)]
pub(super) enum Question {
    /// Remove dead and cancelling statements, and prove the shorter program equal
    Shorten {
        #[command(flatten)]
        subject: Subject,
        /// Write the shorter program
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Show which statements and faces each parameter affects
    Affects {
        #[command(flatten)]
        subject: Subject,
        /// The parameters; all of them if none is named
        #[arg(value_name = "NAME")]
        names: Vec<String>,
    },
    /// Check the part against a drawing, or against one of its solids
    Check {
        #[command(flatten)]
        subject: Subject,
        /// The solid's number, as `solve` lists it
        #[arg(long, value_name = "NUMBER")]
        pick: Option<Count>,
        #[command(flatten)]
        solid: SolidFlags,
        #[command(flatten)]
        drawing: Box<DrawingArguments>,
    },
    /// Tell whether the part's three views fit any other solid
    Views {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        solid: SolidFlags,
    },
}

#[derive(clap::Args)]
pub(super) struct Subject {
    /// A VectorScript (.vs, .vss, .txt) or OpenSCAD (.scad, .csg) program
    program: PathBuf,
    #[command(flatten)]
    common: Common,
}

impl Subject {
    fn open(&self) -> Result<(Program, Budget), Failure> {
        let budget = self.common.budget();
        Ok((Program::open(&self.program, &budget)?, budget))
    }
}

pub(super) fn run(question: &Question) -> Result<Verdict, Failure> {
    match question {
        Question::Shorten { subject, out } => shorten(subject, out.as_ref()),
        Question::Affects { subject, names } => affects(subject, names),
        Question::Check { subject, pick, solid, drawing } => {
            check(subject, pick.as_ref(), *solid, drawing)
        }
        Question::Views { subject, solid } => views(subject, *solid),
    }
}

#[derive(Serialize)]
struct Shorter {
    summary: String,
    removed: Vec<Line>,
    text: String,
    proof: Report,
}

fn shorten(subject: &Subject, out: Option<&PathBuf>) -> Result<Verdict, Failure> {
    let (program, budget) = subject.open()?;
    let shortening = program.shortened(&budget)?;
    let summary = shortening.sentence();
    let Shortening { text, removed, proof } = shortening;
    if proof.verdict() != ProofVerdict::Equivalent {
        return Err(Failure::Undecided(proof.report().summary));
    }
    out.map(|path| write_atomically(path, text.as_bytes())).transpose()?;
    subject.common.print(&Shorter { summary, removed, text, proof: proof.report() })?;
    Ok(Verdict::Yes)
}

impl fmt::Display for Shorter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", self.summary)?;
        self.removed.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
        if self.removed.is_empty() { Ok(()) } else { writeln!(f, "{}", self.proof.method()) }
    }
}

#[derive(Serialize)]
struct Influences {
    parameters: Vec<Influence>,
}

fn affects(subject: &Subject, names: &[String]) -> Result<Verdict, Failure> {
    let (program, budget) = subject.open()?;
    let all = program.parameters();
    let names = if names.is_empty() { &all } else { names };
    let parameters = names.iter().map(|name| program.influence(name, &budget));
    subject.common.print(&Influences { parameters: parameters.collect::<Result<_, _>>()? })?;
    Ok(Verdict::Yes)
}

impl fmt::Display for Influences {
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
    subject: &Subject,
    pick: Option<&Count>,
    solid: SolidFlags,
    drawing: &DrawingArguments,
) -> Result<Verdict, Failure> {
    let (program, budget) = subject.open()?;
    let (sheet, settings) = drawing.open()?;
    let (_, solutions) = solve_sheet(&sheet, &settings, &solid.options(), &budget)?;
    let fit: Fit = match pick {
        None => program.fit_to_drawing(&solutions, &budget)?,
        Some(number) => {
            let picked = solutions.solid(number).map_err(|why| Failure::Usage(why.to_string()))?;
            program.fit_to_solid(&picked, &budget)?
        }
    };
    subject.common.print(&fit)?;
    Ok(fit.fits.map_or(Verdict::Undecided, |fits| if fits { Verdict::Yes } else { Verdict::No }))
}

#[derive(Serialize)]
struct Ambiguity {
    count: Count,
}

fn views(subject: &Subject, solid: SolidFlags) -> Result<Verdict, Failure> {
    let (program, budget) = subject.open()?;
    let solutions = solve(&program.solid(&budget)?.three_views(), &solid.options(), &budget)?;
    solutions.stopped().map_or(Ok(()), Err)?;
    subject.common.print(&Ambiguity { count: solutions.count() })?;
    Ok(if solutions.count() == 1 { Verdict::Yes } else { Verdict::No })
}

impl fmt::Display for Ambiguity {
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
