//! Every kind of file that the command line and the window can write of a solid.

use std::path::Path;
use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::{History, HistoryError, Script, Stated};
use crate::solid::{ExportError, Fineness, Format, Solid};
use crate::support::{Budget, write_atomically};

/// A kind of file. All but the first are written from the solid's history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Output {
    Solid(Format),
    Script(Script),
    HoleTable,
}

/// What an export came to.
pub(crate) enum Exported {
    /// The solid itself was written.
    Solid,
    /// The file was written from this history.
    History(History),
    /// No history was found, so no file was written.
    NoHistory(HistoryError),
}

impl Default for Output {
    fn default() -> Self {
        Self::Solid(Format::default())
    }
}

impl Output {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Solid(format) => format.extension(),
            Self::Script(script) => script.extension(),
            Self::HoleTable => "csv",
        }
    }

    /// `fineness` is for a mesh. A history takes its parameters from `stated`.
    pub fn write(
        self,
        solid: &Solid,
        path: &Path,
        fineness: Option<Fineness>,
        stated: &Stated,
        budget: &Budget,
    ) -> Result<Exported, ExportError> {
        if let Self::Solid(format) = self {
            return solid.export_within(path, format, fineness, budget).map(|()| Exported::Solid);
        }
        let history = match History::with_sizes(solid, stated, budget) {
            Ok(history) => history,
            Err(why) => return Ok(Exported::NoHistory(why)),
        };
        let text = match self {
            Self::Script(script) => history.script(script),
            _ => history.hole_table(),
        };
        write_atomically(path, text.as_bytes())?;
        Ok(Exported::History(history))
    }
}

impl ValueEnum for Output {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Output>> = LazyLock::new(|| {
            let solids = Format::value_variants().iter().copied().map(Output::Solid);
            let scripts = [Script::Build123d, Script::OpenScad].map(Output::Script);
            solids.chain(scripts).chain([Output::HoleTable]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let help = match self {
            Self::Solid(format) => return format.to_possible_value(),
            Self::Script(Script::Build123d) => {
                "A history of features with named sizes, as a build123d script"
            }
            Self::Script(Script::OpenScad) => {
                "A history of features with named sizes, as an OpenSCAD script"
            }
            Self::HoleTable => "A table of the holes, for a spreadsheet",
        };
        Some(PossibleValue::new(self.extension()).help(help))
    }
}
