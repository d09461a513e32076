//! The command line: parses arguments, calls an engine and prints. No geometry lives here.

mod batch;
mod clarify;
mod diagnose;
mod dims;
mod flags;
mod mark;
mod outcome;
mod program;
mod project;
mod prove;
mod read;
mod report;
mod shell;
mod solve;
mod worksheet;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use outcome::{EXIT_CODES, Failure, Verdict};

/// Finds every solid that fits an orthographic drawing.
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// What to open in the window: a drawing, one file a view, saved work, a sketch or two programs
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Find every solid that fits a drawing
    Solve(solve::Arguments),
    /// Solve many drawings, or a folder of them, and give a table of the results
    Batch(batch::Arguments),
    /// Find what to add to a drawing so that only one of its solids fits
    Clarify(clarify::Arguments),
    /// Find the wrong lines of a drawing that has no solid
    Diagnose(diagnose::Arguments),
    /// Show how a drawing is read: its views, and the roles of its lines
    Read(read::Arguments),
    /// Check the dimensions of a sketch or a drawing
    Dims(dims::Arguments),
    /// Prove whether two modelling programs build the same part
    Prove(prove::Arguments),
    /// Shorten a modelling program, trace its parameters, or set it beside a drawing
    #[command(subcommand)]
    Program(program::Subcommand),
    /// Draw the views of an STL or OBJ model
    Project(project::Arguments),
    /// Mark students' drawings against a reference
    Mark(mark::Arguments),
    /// Make a worksheet of exercises, and its answer key
    Worksheet(worksheet::Arguments),
    /// Print a script that completes commands and flags in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Manual,
}

/// Runs the `trivue` program on the arguments of this process.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments.command.is_some() {
        crate::support::protect_inputs();
    }
    let outcome = match arguments.command {
        Some(Command::Solve(arguments)) => solve::run(&arguments),
        Some(Command::Batch(arguments)) => batch::run(&arguments),
        Some(Command::Clarify(arguments)) => clarify::run(&arguments),
        Some(Command::Diagnose(arguments)) => diagnose::run(&arguments),
        Some(Command::Read(arguments)) => read::run(&arguments),
        Some(Command::Dims(arguments)) => dims::run(&arguments),
        Some(Command::Prove(arguments)) => prove::run(&arguments),
        Some(Command::Program(subcommand)) => program::run(&subcommand),
        Some(Command::Project(arguments)) => project::run(&arguments),
        Some(Command::Mark(arguments)) => mark::run(&arguments),
        Some(Command::Worksheet(arguments)) => worksheet::run(&arguments),
        Some(Command::Completions { shell }) => shell::completions(shell),
        Some(Command::Manual) => shell::manual(),
        None => mistyped(&arguments.files).map_or_else(|| open_window(arguments.files), Err),
    };
    outcome::exit_code(outcome)
}

#[cfg(feature = "window")]
fn open_window(files: Vec<PathBuf>) -> Result<Verdict, Failure> {
    crate::app::run(files).map(|()| Verdict::Yes).map_err(|why| no_window(&why))
}

#[cfg(not(feature = "window"))]
fn open_window(_files: Vec<PathBuf>) -> Result<Verdict, Failure> {
    Err(no_window("this build has none"))
}

fn no_window(why: &str) -> Failure {
    Failure::Usage(format!(
        "the window needs a display and OpenGL 3.3: {why}\nThese commands work without them: {}.",
        commands()
    ))
}

/// A bare word that names no file was meant as a command.
fn mistyped(files: &[PathBuf]) -> Option<Failure> {
    let is_word = |file: &&PathBuf| file.file_stem() == Some(file.as_os_str()) && !file.exists();
    let word = files.first().filter(is_word)?.display();
    Some(Failure::Usage(format!(
        "{word} is no command and no file. The commands are: {}.",
        commands()
    )))
}

fn commands() -> String {
    let program = <Arguments as clap::CommandFactory>::command();
    Vec::from_iter(program.get_subcommands().map(clap::Command::get_name)).join(", ")
}
