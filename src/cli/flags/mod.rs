//! The groups of flags that commands share. A command flattens those that it takes.

mod reading;
mod solids;
mod values;

use std::time::Duration;

use serde::Serialize;

pub(super) use self::reading::{DrawingArguments, ReadingFlags};
pub(super) use self::solids::{ExportFlags, SolidFlags};
pub(super) use self::values::{distance, report_file, word};
use super::outcome::{Failure, print};
use crate::drawing::{Projection, Reading, Sheet};
use crate::interpret::{Count, Solutions, solve_sheet};
use crate::support::Budget;

/// The form of the report, and the limits. Every command that does any work takes these.
#[derive(clap::Args, Clone, Debug)]
pub(super) struct CommonFlags {
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
    /// Give up after this many seconds
    #[arg(long, default_value = "120", value_parser = values::seconds, help_heading = "Limits")]
    seconds: Duration,
    /// Limit memory: give up when a decision diagram has more than this many nodes
    #[arg(long, default_value_t = Budget::DEFAULT_NODES, help_heading = "Limits")]
    nodes: usize,
}

impl CommonFlags {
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

/// A drawing, how to read it, and what counts as a solid of it.
#[derive(clap::Args)]
pub(super) struct SolveFlags {
    #[command(flatten)]
    pub solid: SolidFlags,
    #[command(flatten)]
    pub drawing: DrawingArguments,
}

impl SolveFlags {
    /// Opens the sheet, reads it and finds its solids.
    pub fn solve(&self, budget: &Budget) -> Result<(Sheet, Reading, Solutions), Failure> {
        let (sheet, settings) = self.drawing.open()?;
        let (reading, solutions) = solve_sheet(&sheet, &settings, &self.solid.options(), budget)?;
        Ok((sheet, reading, solutions))
    }
}

/// One of a drawing's solids.
#[derive(clap::Args)]
pub(super) struct PickFlag {
    /// The solid that you mean, by its number in `trivue solve`
    #[arg(id = "pick", long = "pick", value_name = "NUMBER")]
    pub number: Option<Count>,
}

/// How a command that draws views lays them out.
#[derive(clap::Args)]
pub(super) struct LayoutFlags {
    /// How to lay the views out: first or third (angle)
    #[arg(long, default_value = "third", value_parser = word::<Projection>)]
    pub projection: Projection,
}
