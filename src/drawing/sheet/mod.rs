//! Everything that a drawing file shows, before any of it is taken for a view.
//!
//! Each curve has a `pen`, whose `names` hint at its role. `annotations` are all the rest.

pub(super) mod annotations;
pub(super) mod names;
pub(super) mod pen;
pub(super) mod unit;

use std::path::PathBuf;
use std::sync::Arc;

use annotations::{Dimension, DimensionKind, Hatch, Leader, Text};
use pen::{Pen, Role};
use unit::Unit;

use super::ViewName;
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};

/// What a drawing file shows, in the file's own coordinates with y upwards. Blocks are expanded,
/// and files of one view each are set side by side.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// The file, or the first of them.
    pub(crate) file: PathBuf,
    pub(crate) marks: Vec<Mark>,
    pub(crate) texts: Vec<Text>,
    pub(crate) hatches: Vec<Hatch>,
    pub(crate) dimensions: Vec<Dimension>,
    pub(crate) leaders: Vec<Leader>,
    /// What the file says that its numbers are in.
    pub(crate) unit: Option<Unit>,
    /// Empty unless each view came in a file of its own.
    pub(crate) panels: Vec<Panel>,
    /// Where the file shows the part at another scale than elsewhere.
    pub(crate) insets: Vec<Inset>,
    /// Curves that could not be drawn. One matters only if it is in a view.
    pub(crate) flaws: Vec<Flaw>,
    /// What the file holds that could not be read, in sentences.
    pub(crate) warnings: Vec<String>,
    pub(crate) plotted: Option<Plotted>,
}

/// What is known of a sheet that was read from a plotted page. It is at the paper's size.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plotted {
    /// Counted from 1.
    pub page: usize,
    /// How many the file has.
    pub pages: usize,
    /// The step that its coordinates were rounded to.
    pub grid: f64,
    /// Drawn size over true size, by the title block.
    pub stated_scale: Option<f64>,
    /// The dimensions that are as long as they say, but for the grid. `measured` is what they say.
    pub exact: Vec<usize>,
    /// It has balloons and a list of parts.
    pub is_assembly: bool,
    /// The tips of all arrowheads but those of cutting planes, whether or not they were understood.
    pub arrowheads: Vec<Point2>,
}

/// One curve on a sheet.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub curve: Curve2,
    pub pen: Arc<Pen>,
    /// What the file alone says that it is. A reading may know better.
    pub role: Role,
}

/// A window of a sheet with a scale of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inset {
    pub bounds: Bounds2,
    /// How many times larger things are drawn in it than on the rest of the sheet.
    pub zoom: f64,
}

/// A curve that the file describes wrongly.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flaw {
    /// Round the points that it does give.
    pub bounds: Bounds2,
    /// With its place in the file.
    pub cause: String,
}

/// Where on a joined sheet the file of one view lies.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Panel {
    pub name: ViewName,
    pub file: PathBuf,
    pub bounds: Bounds2,
}

impl Sheet {
    /// Which page of a PDF it is, from 1, and how many pages that file has.
    pub fn page(&self) -> Option<(usize, usize)> {
        self.plotted.as_ref().map(|plotted| (plotted.page, plotted.pages))
    }

    /// Moves each point to `point * scale + shift`.
    pub(super) fn transform(&mut self, scale: f64, shift: Vector2) {
        let map = |point: Point2| point * scale + shift;
        for mark in &mut self.marks {
            mark.curve = mark.curve.mapped(&(nalgebra::Matrix2::identity() * scale), shift);
        }
        for text in &mut self.texts {
            (text.at, text.height) = (map(text.at), text.height * scale);
        }
        let outlines = self.hatches.iter_mut().flat_map(|hatch| &mut hatch.outlines);
        let paths = self.leaders.iter_mut().map(|leader| &mut leader.path);
        outlines.chain(paths).flatten().for_each(|point| *point = map(*point));
        for dimension in &mut self.dimensions {
            (dimension.kind, dimension.text_at) =
                (dimension.kind.mapped(map), map(dimension.text_at));
            if !matches!(dimension.kind, DimensionKind::Angle { .. }) {
                dimension.measured *= scale;
            }
        }
        if let Some(plotted) = &mut self.plotted {
            plotted.grid *= scale;
            plotted.arrowheads.iter_mut().for_each(|tip| *tip = map(*tip));
        }
    }

    pub(crate) fn bounds(&self) -> Bounds2 {
        Bounds2::around(self.marks.iter().map(|mark| mark.curve.bounds()))
    }

    /// The layers that have curves on them, sorted.
    pub(crate) fn layers(&self) -> Vec<&str> {
        let names = self.marks.iter().map(|mark| mark.pen.layer.as_str());
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}
