//! What one reading of a sheet gives.

use super::choices::Choices;
use super::notes::{Note, rounded};
use super::sources::{self, Origin};
use crate::drawing::{Drawing, Placing, Role, Sheet, Unit, View, ViewBox};
use crate::geometry::Curve2;
use crate::support::counted;

/// One way to read a sheet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The views, ready for the engines.
    pub drawing: Drawing,
    /// Where the principal views are on the sheet.
    pub views: Vec<ViewBox>,
    /// How many parts the sheet has views of. [`Settings::part`](crate::Settings::part) picks one.
    pub parts: usize,
    /// What was mended.
    pub healed: Vec<Note>,
    /// What was taken for granted, in sentences.
    pub assumed: Vec<String>,
    /// What is wrong with the views as wholes, in sentences: one is mirrored or on the wrong side,
    /// or they go against the projection that the sheet states.
    pub layout_faults: Vec<String>,
    /// The true length, in millimetres, of one unit of the sheet.
    pub millimetres: f64,
    /// The unit that the sheet may well be in instead, where its evidence conflicts.
    pub other_unit: Option<Unit>,
    /// One for each of the sheet's marks.
    pub(crate) roles: Vec<Role>,
    /// Where dashes were separate strokes, the curves of the sheet that may be a single dash.
    pub(crate) short_lines: Vec<Curve2>,
    /// Near misses were made to meet, on no evidence but that there was no solid otherwise.
    pub(crate) is_forced: bool,
    /// How unlikely it is: 0 for the plain reading, 1 for the other projection, or 8 if the sheet
    /// states one, and 10 to 26 for each doubt about its lines.
    pub(crate) cost: u32,
    pub(super) choices: Choices,
}

impl Reading {
    /// For each stroke of each view, the marks of the sheet that it came from.
    pub(crate) fn origins(&self, sheet: &Sheet) -> Vec<Vec<Origin>> {
        self.drawing.views.iter().map(|view| sources::origins(sheet, &self.roles, view)).collect()
    }

    /// One line that says which views were read, and how.
    pub fn summary(&self) -> String {
        let names: Vec<&str> = self.views.iter().map(|view| view.side.name()).collect();
        let is_a_leg = |view: &View| matches!(view.placing, Placing::Turned { .. });
        let added = match self.drawing.views[self.views.len()..]
            .iter()
            .filter(|view| !is_a_leg(view))
            .count()
        {
            0 => String::new(),
            count => format!(" and {}", counted(count, "added view")),
        };
        let (projection, hidden) = (self.drawing.projection, self.drawing.hidden_lines);
        format!(
            "Views: {}{added}; {} angle; hidden lines {}; tolerance {} mm.",
            names.join(", "),
            projection.name(),
            hidden.name(),
            rounded(self.drawing.tolerance),
        )
    }
}
