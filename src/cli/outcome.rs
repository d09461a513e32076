//! What all commands share: limits, the two forms of output, and exit codes.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use serde::Serialize;

use crate::interpret::SolveError;
use crate::solid::ExportError;
use crate::support::{Budget, Exhausted, FileError};

pub(super) const EXIT_CODES: &str =
    "Exit 0: yes. 1: no. 2: bad input or usage. 3: undecided within a limit.";

/// The answer of a command that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Yes = 0,
    No = 1,
    Undecided = 3,
}

/// Why a command has no answer.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    /// The input is sound, but beyond what can be decided.
    #[error("{0}")]
    Undecided(String),
}

impl From<SolveError> for Failure {
    fn from(why: SolveError) -> Self {
        match why {
            SolveError::File(why) => why.into(),
            SolveError::Exhausted(why) => why.into(),
        }
    }
}

impl From<ExportError> for Failure {
    fn from(why: ExportError) -> Self {
        match why {
            ExportError::File(why) => why.into(),
            ExportError::Exhausted(why) => why.into(),
        }
    }
}

/// The flags that every engine command takes.
#[derive(clap::Args, Clone, Debug)]
pub(super) struct Common {
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
    /// Give up after this long
    #[arg(long, default_value = "120", value_parser = parse_seconds, help_heading = "Limits")]
    seconds: Duration,
    /// Give up when a decision diagram outgrows this many nodes
    #[arg(long, default_value_t = Budget::DEFAULT_NODES, help_heading = "Limits")]
    nodes: usize,
}

impl Common {
    /// A budget whose time starts now.
    pub fn budget(&self) -> Budget {
        Budget::default().with_time(self.seconds).with_nodes(self.nodes)
    }

    /// Prints a report as JSON or as the text that it displays, whichever was asked for.
    pub fn print(&self, report: &(impl Serialize + std::fmt::Display)) -> Result<(), Failure> {
        let text = if self.json {
            serde_json::to_string_pretty(report).map_err(|why| Failure::Usage(why.to_string()))?
        } else {
            report.to_string()
        };
        print(&text)
    }
}

/// Prints to standard output. A reader that has seen enough, like `head`, is no failure.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(why) if why.kind() != ErrorKind::BrokenPipe => {
            Err(FileError::new("standard output", why).into())
        }
        _ => Ok(()),
    }
}

pub(super) fn exit_code(outcome: Result<Verdict, Failure>) -> ExitCode {
    ExitCode::from(match outcome {
        Ok(verdict) => verdict as u8,
        Err(failure) => {
            eprintln!("trivue: {failure}");
            if matches!(failure, Failure::Exhausted(_) | Failure::Undecided(_)) {
                Verdict::Undecided as u8
            } else {
                2
            }
        }
    })
}

/// The name of a table or a report. One that leads to somebody's drawing or model is a slip, as
/// when `--csv *.dxf` hands the first drawing to the flag.
pub(super) fn report_file(name: &str) -> Result<PathBuf, String> {
    const WORK: [&str; 17] = [
        "dxf", "dwg", "svg", "pdf", "trivue", "json", "slvs", "fcstd", "scad", "csg", "vs", "vss",
        "stl", "obj", "3mf", "step", "stp",
    ];
    let existing = std::fs::canonicalize(name).unwrap_or_default();
    let ending = existing.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match WORK.contains(&ending.as_str()) {
        true => Err(format!("this would write a report over a .{ending} file; name another")),
        false => Ok(name.into()),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, 0 or more".into())
}
