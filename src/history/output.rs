//! Every kind of file that the command line and the window can write of a solid.

use std::path::Path;

use super::{History, HistoryError, Script, Stated};
use crate::solid::{ExportError, Fineness, Format, Solid};
use crate::support::{Budget, write_atomically};

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Output {
    /// Binary STL
    #[default]
    Stl,
    /// Wavefront OBJ, with normals
    Obj,
    /// 3D Manufacturing Format
    #[value(name = "3mf")]
    ThreeMf,
    /// STEP AP214, with the true surfaces, for editing in a CAD program
    #[value(alias = "stp")]
    Step,
    /// A history of features with named sizes, as a build123d script
    Py,
    /// A history of features with named sizes, as an OpenSCAD script
    Scad,
    /// A table of the holes, for a spreadsheet
    Csv,
}

/// What a file was to be made from, if that was a history. There is no file if none was found.
pub(crate) type Sought = Option<Result<History, HistoryError>>;

impl Output {
    fn format(self) -> Option<Format> {
        match self {
            Self::Stl => Some(Format::Stl),
            Self::Obj => Some(Format::Obj),
            Self::ThreeMf => Some(Format::ThreeMf),
            Self::Step => Some(Format::Step),
            Self::Py | Self::Scad | Self::Csv => None,
        }
    }

    fn script(self) -> Option<Script> {
        match self {
            Self::Py => Some(Script::Build123d),
            Self::Scad => Some(Script::OpenScad),
            _ => None,
        }
    }

    pub fn extension(self) -> &'static str {
        self.format()
            .map(Format::extension)
            .or(self.script().map(Script::extension))
            .unwrap_or("csv")
    }

    /// A mesh takes the fineness, and a history takes its parameters from what the sheet states.
    pub fn write(
        self,
        solid: &Solid,
        path: &Path,
        fineness: Option<Fineness>,
        stated: &Stated,
        budget: &Budget,
    ) -> Result<Sought, ExportError> {
        if let Some(format) = self.format() {
            return solid.export_within(path, format, fineness, budget).map(|()| None);
        }
        let history = History::with_sizes(solid, stated, budget);
        if let Ok(history) = &history {
            let text = self.script().map_or_else(|| history.hole_table(), |it| history.script(it));
            write_atomically(path, text.as_bytes())?;
        }
        Ok(Some(history))
    }
}
