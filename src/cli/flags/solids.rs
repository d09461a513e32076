//! The flags that say what counts as a solid and how solids are written out.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};

use super::values::{export_folder, fineness};
use crate::cli::outcome::Failure;
use crate::cli::report::Written;
use crate::history::{Exported, Output, Stated};
use crate::interpret::Options;
use crate::solid::{Fineness, Solid};
use crate::support::Budget;

const RULES: &str = "What counts as a solid";
const EXPORT: &str = "Writing solids";

#[derive(clap::Args, Clone, Copy, Debug)]
pub(in crate::cli) struct SolidFlags {
    /// Allow solids that touch themselves along an edge
    #[arg(long, help_heading = RULES)]
    allow_edge_contact: bool,
    /// Allow solids that are in several pieces
    #[arg(long, help_heading = RULES)]
    allow_pieces: bool,
}

#[derive(clap::Args, Clone, Debug)]
pub(in crate::cli) struct ExportFlags {
    /// Write each listed solid into this folder, named by its number
    #[arg(long, value_name = "DIR", value_parser = PathBufValueParser::new().map(export_folder), help_heading = EXPORT)]
    export: Option<PathBuf>,
    /// The format of those files
    #[arg(long, value_enum, default_value_t, requires = "export", help_heading = EXPORT)]
    format: Output,
    /// The largest angle that one facet of a curved face may span, 0.5 to 30 [default: small enough
    /// for the volume to be within 0.1 %]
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
    /// Writes a solid, if a folder was given. The budget gets a little grace, so that a solid that
    /// was found as the time ran out is still written.
    pub fn write(
        &self,
        solid: &Solid,
        number: impl std::fmt::Display,
        stated: &Stated,
        budget: &Budget,
    ) -> Result<Written, Failure> {
        let Some(folder) = &self.export else { return Ok(Written::default()) };
        let path = folder.join(format!("{number}.{}", self.format.extension()));
        let file = path.display().to_string();
        Ok(match self.format.write(solid, &path, self.fineness, stated, &budget.with_grace())? {
            Exported::Solid => Written::file(file, None),
            Exported::History(history) => Written::file(file, Some(&history)),
            Exported::NoHistory(why) => Written::no_history(&why),
        })
    }
}
