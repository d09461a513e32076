//! What a curve is drawn with, and what it is there for.

use serde::{Deserialize, Serialize};

use crate::drawing::Style;

/// What a curve is drawn with.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Pen {
    pub layer: String,
    pub linetype: String,
    pub pattern: Pattern,
    /// The width in millimetres on paper, or 0 if the file gives none.
    pub weight: f64,
}

/// The families of dash pattern that mean different things.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pattern {
    #[default]
    Continuous,
    Dashed,
    /// Long and short dashes by turns.
    Chain,
    Dotted,
}

/// What a curve on a sheet is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// An edge or outline in sight.
    Visible,
    /// An edge or outline out of sight.
    Hidden,
    /// An axis or a plane of symmetry.
    Centre,
    /// A guide, or anything on a layer that is frozen or off.
    Construction,
    /// The border or the title block.
    Frame,
    /// Part of a dimension or a leader.
    Dimension,
    /// Lettering or a symbol.
    Text,
    /// The hatching of cut material.
    Hatch,
    /// The mark of a cutting plane.
    Cut,
    /// Anything else outside the views, such as a pictorial view.
    Other,
}

impl Role {
    #[cfg(feature = "window")]
    pub(crate) const ALL: [Self; 10] = [
        Self::Visible,
        Self::Hidden,
        Self::Centre,
        Self::Construction,
        Self::Frame,
        Self::Dimension,
        Self::Text,
        Self::Hatch,
        Self::Cut,
        Self::Other,
    ];

    /// How a line of the part is drawn, or `None` for what is set aside.
    pub fn style(self) -> Option<Style> {
        match self {
            Self::Visible => Some(Style::Solid),
            Self::Hidden => Some(Style::Dashed),
            _ => None,
        }
    }

    /// `"visible"`, `"hidden"` and so on.
    pub fn name(self) -> &'static str {
        match self {
            Self::Visible => "visible",
            Self::Hidden => "hidden",
            Self::Centre => "centre",
            Self::Construction => "construction",
            Self::Frame => "frame",
            Self::Dimension => "dimension",
            Self::Text => "text",
            Self::Hatch => "hatch",
            Self::Cut => "cut",
            Self::Other => "other",
        }
    }
}
