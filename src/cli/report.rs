//! The parts that several commands' reports share: how the sheet was read, and what was exported.

use std::fmt;

use serde::Serialize;

use crate::drawing::{HiddenLines, Note, Projection, Reading, Unit, ViewBox};
use crate::history::{Feature, History, HistoryError, Parameter};

/// How a sheet was read, as a command's report gives it under the key `reading`.
#[derive(Clone, Debug, Serialize)]
pub(super) struct ReadingReport {
    projection: Projection,
    hidden_lines: HiddenLines,
    tolerance: f64,
    millimetres_per_unit: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    other_unit: Option<Unit>,
    views: Vec<ViewBox>,
    parts: usize,
    healed: Vec<Note>,
    assumed: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    layout_faults: Vec<String>,
    #[serde(skip)]
    summary: String,
}

impl From<&Reading> for ReadingReport {
    fn from(reading: &Reading) -> Self {
        Self {
            projection: reading.drawing.projection,
            hidden_lines: reading.drawing.hidden_lines,
            tolerance: reading.drawing.tolerance,
            millimetres_per_unit: reading.millimetres,
            other_unit: reading.other_unit,
            views: reading.views.clone(),
            parts: reading.parts,
            healed: reading.healed.clone(),
            assumed: reading.assumed.clone(),
            layout_faults: reading.layout_faults.clone(),
            summary: reading.summary(),
        }
    }
}

impl fmt::Display for ReadingReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.layout_faults.iter().try_for_each(|sentence| writeln!(f, "{sentence}"))?;
        writeln!(f, "{}", self.summary)?;
        let mut sentences = self.assumed.iter().chain(self.healed.iter().map(|note| &note.text));
        sentences.try_for_each(|sentence| writeln!(f, "  {sentence}"))
    }
}

/// The export of one solid, as a part of its row in a report.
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<String>,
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
            caveat: history.caveat(),
        }
    }
}

impl Written {
    /// For a report that has no room to say why there is no file.
    pub fn file_or_warning(self) -> Option<String> {
        if let Some(why) = &self.no_history {
            eprintln!("trivue: {why}");
        }
        self.file
    }

    pub fn file(file: String, history: Option<&History>) -> Self {
        Self { file: Some(file), history: history.map(Into::into), ..Self::default() }
    }

    pub fn no_history(why: &HistoryError) -> Self {
        let left = why.faces_left().iter();
        let faces_left = left
            .map(|it| FaceRow { surface: it.surface, center: it.center.map(tidy).into() })
            .collect();
        Self { no_history: Some(why.sentence()), faces_left, ..Self::default() }
    }
}

/// To a millionth, which keeps rounding noise out of reports.
pub(super) fn tidy(value: f64) -> f64 {
    format!("{value:.6}").parse::<f64>().unwrap_or(value) + 0.0
}
