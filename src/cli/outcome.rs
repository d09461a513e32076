//! How a command ends: its verdict or its failure, what it prints, and its exit code.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use crate::clarify::ClarifyError;
use crate::interpret::{SolidError, SolveError};
use crate::program::ProgramError;
use crate::solid::ExportError;
use crate::support::{Exhausted, FileError};

pub(super) const EXIT_CODES: &str =
    "Exit 0: yes. 1: no. 2: bad input or usage. 3: undecided within a limit.";

const BAD_INPUT: u8 = 2;

/// The answer of a command that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Yes = 0,
    No = 1,
    Undecided = 3,
}

impl From<bool> for Verdict {
    fn from(is_yes: bool) -> Self {
        if is_yes { Self::Yes } else { Self::No }
    }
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

impl From<ClarifyError> for Failure {
    fn from(why: ClarifyError) -> Self {
        match why {
            ClarifyError::Exhausted(why) => why.into(),
            ClarifyError::Solid(why @ SolidError::NoSuchNumber { .. }) => {
                Self::Usage(format!("--pick: {why}"))
            }
            ClarifyError::Solid(why) => Self::Undecided(why.to_string()),
        }
    }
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
            match failure {
                Failure::Exhausted(_) | Failure::Undecided(_) => Verdict::Undecided as u8,
                Failure::File(_) | Failure::Usage(_) => BAD_INPUT,
            }
        }
    })
}
