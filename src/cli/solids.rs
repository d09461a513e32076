//! The flags that say what counts as a solid and how solids are written out.

use std::path::PathBuf;

use serde::Serialize;

use super::outcome::Failure;
use crate::history::{Feature, History, HistoryError, Output, Parameter, Stated};
use crate::interpret::Options;
use crate::solid::{Fineness, Solid};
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
    format: Output,
    /// The most that a facet of a curved face spans, 0.5 to 30 [default: enough for the volume to
    /// be within 0.1 %]
    #[arg(long, value_name = "DEGREES", value_parser = fineness, requires = "export", help_heading = EXPORT)]
    fineness: Option<Fineness>,
}

/// What became of a solid, as a part of its row in a report.
#[derive(Default, Serialize)]
pub(super) struct Written {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub history: Option<HistoryRow>,
    /// Why there is no file, if a history was asked for and none was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_history: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    faces_left: Vec<FaceRow>,
}

#[derive(Serialize)]
pub(super) struct HistoryRow {
    pub features: Vec<FeatureRow>,
    parameters: Vec<ParameterRow>,
    tolerance: f64,
}

#[derive(Serialize)]
pub(super) struct FeatureRow {
    pub name: String,
    pub summary: String,
}

#[derive(Serialize)]
struct ParameterRow {
    name: String,
    value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    stated: Option<String>,
}

#[derive(Serialize)]
struct FaceRow {
    surface: &'static str,
    center: [f64; 3],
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
    /// out is still written, if that is quick. A history takes its parameters from `stated`.
    pub fn write(
        &self,
        solid: &Solid,
        number: impl std::fmt::Display,
        stated: &Stated,
        budget: &Budget,
    ) -> Result<Written, Failure> {
        let Some(folder) = &self.export else { return Ok(Written::default()) };
        let path = folder.join(format!("{number}.{}", self.format.extension()));
        let file = Some(path.display().to_string());
        Ok(match self.format.write(solid, &path, self.fineness, stated, &budget.with_grace())? {
            Some(Err(why)) => Written::no_history(&why),
            Some(Ok(history)) => {
                Written { file, history: Some((&history).into()), ..Written::default() }
            }
            None => Written { file, ..Written::default() },
        })
    }
}

impl From<&History> for HistoryRow {
    fn from(history: &History) -> Self {
        let feature =
            |it: &Feature| FeatureRow { name: it.name().into(), summary: it.summary().into() };
        let parameter =
            |it: Parameter| ParameterRow { name: it.name, value: it.value, stated: it.stated };
        Self {
            features: history.features().iter().map(feature).collect(),
            parameters: history.parameters().iter().cloned().map(parameter).collect(),
            tolerance: tidy(history.tolerance()),
        }
    }
}

impl Written {
    /// For a report that has no room to say why there is no file.
    pub fn file_or_warning(self) -> Option<String> {
        self.no_history.iter().for_each(|why| eprintln!("trivue: {why}"));
        self.file
    }

    fn no_history(why: &HistoryError) -> Self {
        let left = why.faces_left().iter();
        let faces_left = left
            .map(|it| FaceRow { surface: it.surface, center: it.center.map(tidy).into() })
            .collect();
        Self { no_history: Some(why.sentence()), faces_left, ..Self::default() }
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
