//! What the user says about a drawing: which files it is in, and how to read it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{HiddenLines, Projection, Role, Side, Unit};
use crate::geometry::{Bounds2, Curve2, Point2};

/// Where a drawing is kept.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Source {
    /// All views in one file.
    Sheet(PathBuf),
    /// All views on one page of a PDF, counted from 1.
    Page(PathBuf, usize),
    /// One file a view.
    Views(Vec<(ViewName, PathBuf)>),
}

/// What the user calls a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ViewName {
    /// The right or the left view, whichever has a solid.
    #[serde(rename = "side")]
    EitherSide,
    /// That principal view.
    #[serde(untagged)]
    Of(Side),
}

/// How to read a sheet. Whatever is `None` or empty is worked out from the sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// How the views are laid out.
    pub projection: Option<Projection>,
    /// How hidden edges are drawn.
    pub hidden_lines: Option<HiddenLines>,
    /// Points closer than this many millimetres are one point.
    pub tolerance: Option<f64>,
    /// What the file's numbers are in.
    pub unit: Option<Unit>,
    /// Drawn size over true size: 2 for a drawing at 2:1.
    pub scale: Option<f64>,
    /// Where the principal views are. If any is given, no others are looked for.
    pub views: Vec<ViewBox>,
    /// The role of every curve on a layer, by the layer's name.
    pub layers: BTreeMap<String, Role>,
    /// The roles of single curves, which outrank those of layers. Each is known by its shape in
    /// sheet coordinates, so that it survives edits to the rest of the file.
    pub lines: Vec<(Curve2, Role)>,
}

/// A rectangle of the sheet that holds one principal view.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ViewBox {
    /// Which view it holds.
    pub side: Side,
    /// The lower left corner.
    pub min: Point2,
    /// The upper right corner.
    pub max: Point2,
}

impl Source {
    /// Every file of the drawing.
    pub fn files(&self) -> Vec<&Path> {
        match self {
            Self::Sheet(file) | Self::Page(file, _) => vec![file],
            Self::Views(views) => views.iter().map(|(_, file)| file.as_path()).collect(),
        }
    }
}

impl ViewName {
    /// `"front"`, `"side"` and so on.
    pub fn name(self) -> &'static str {
        match self {
            Self::EitherSide => "side",
            Self::Of(side) => side.name(),
        }
    }
}

impl Settings {
    /// Gives a curve of the sheet a role, in place of any that it was given before.
    pub fn set_line_role(&mut self, curve: &Curve2, role: Role) {
        self.lines.retain(|(other, _)| other != curve);
        self.lines.push((curve.clone(), role));
    }
}

impl ViewBox {
    /// The box with these two opposite corners.
    pub fn new(side: Side, a: Point2, b: Point2) -> Self {
        Self { side, min: a.inf(&b), max: a.sup(&b) }
    }

    pub(crate) fn bounds(&self) -> Bounds2 {
        Bounds2 { min: self.min, max: self.max }
    }
}
