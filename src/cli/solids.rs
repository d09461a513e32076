//! The flags that say what counts as a solid and how solids are written out.

use std::path::PathBuf;

use super::outcome::Failure;
use crate::interpret::Options;
use crate::solid::{Fineness, Format, Solid};
use crate::support::Budget;

const RULES: &str = "What counts as a solid";
const EXPORT: &str = "Writing solids";

#[derive(clap::Args, Clone, Copy, Debug)]
pub(super) struct SolidFlags {
    /// A solid may touch itself along an edge
    #[arg(long, help_heading = RULES)]
    allow_edge_contact: bool,
    /// A solid may be in several pieces
    #[arg(long, help_heading = RULES)]
    allow_pieces: bool,
}

#[derive(clap::Args, Clone, Debug)]
pub(super) struct ExportFlags {
    /// Write each listed solid into this folder, named by its number
    #[arg(long, value_name = "DIR", help_heading = EXPORT)]
    export: Option<PathBuf>,
    /// The format of those files
    #[arg(long, value_enum, default_value_t, requires = "export", help_heading = EXPORT)]
    format: Format,
    /// The most that a facet of a curved face spans, 0.5 to 30 [default: enough for the volume to
    /// be within 0.1 %]
    #[arg(long, value_name = "DEGREES", value_parser = fineness, requires = "export", help_heading = EXPORT)]
    fineness: Option<Fineness>,
}

impl SolidFlags {
    pub fn options(self) -> Options {
        Options {
            allow_edge_contact: self.allow_edge_contact,
            allow_pieces: self.allow_pieces,
            ..Options::default()
        }
    }
}

impl ExportFlags {
    /// Writes a solid, if a folder was given, and says where. What was found just as the time ran
    /// out is still written, if that is quick.
    pub fn write(
        &self,
        solid: &Solid,
        number: impl std::fmt::Display,
        budget: &Budget,
    ) -> Result<Option<String>, Failure> {
        let Some(folder) = &self.export else { return Ok(None) };
        let path = folder.join(format!("{number}.{}", self.format.extension()));
        solid.export_within(&path, self.format, self.fineness, &budget.with_grace())?;
        Ok(Some(path.display().to_string()))
    }
}

fn fineness(text: &str) -> Result<Fineness, String> {
    let degrees = text.parse().ok().filter(|degrees| (0.5..=30.0).contains(degrees));
    degrees.map(Fineness::degrees).ok_or_else(|| "expected degrees from 0.5 to 30".into())
}

/// To a millionth, which keeps rounding noise out of reports.
pub(super) fn tidy(value: f64) -> f64 {
    format!("{value:.6}").parse::<f64>().unwrap_or(value) + 0.0
}
