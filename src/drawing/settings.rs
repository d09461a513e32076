//! What the user says about a drawing: which files it is in, and how to read it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::views::ViewName;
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
    /// On a sheet with the views of several parts, which to read, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<usize>,
    /// The role of every curve on a layer, by the layer's name.
    pub layers: BTreeMap<String, Role>,
    /// The roles of single curves, which outrank those of layers. Each is known by its shape in
    /// sheet coordinates, so that it survives edits to the rest of the file.
    pub lines: Vec<(Curve2, Role)>,
    /// What the user says of features that the sheet does not settle.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) given: Vec<Given>,
}

/// What the user says of the feature that a view shows at a point of the sheet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Given {
    pub at: Point2,
    pub answer: Answer,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Answer {
    /// In millimetres, from the face that the feature starts in.
    Depth(f64),
    /// One of the ways to make it, by its words.
    Alternative(String),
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

impl Settings {
    /// Gives the depth, in millimetres, of the hole or pocket whose floor a view would show at a
    /// point of the sheet.
    pub fn set_depth(&mut self, at: Point2, depth: f64) {
        self.give(at, Answer::Depth(depth));
    }

    /// In place of any earlier answer for that point.
    pub(crate) fn give(&mut self, at: Point2, answer: Answer) {
        self.given.retain(|given| given.at != at);
        self.given.push(Given { at, answer });
    }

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
