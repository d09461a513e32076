//! Everything that a drawing file shows, before any of it is taken for a view.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Style, ViewName};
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

/// One line of lettering.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub text: String,
    /// The left end of the baseline; estimated, if the file aligns the text by another point.
    pub at: Point2,
    /// Of a capital.
    pub height: f64,
    pub angle: f64,
}

/// A hatched or filled area: the points that an odd number of the outlines enclose.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hatch {
    pub outlines: Vec<Vec<Point2>>,
    /// Filled with ink, as an arrowhead is.
    pub filled: bool,
}

/// A dimension that the file keeps as one. Its lines are among the marks too.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dimension {
    pub kind: DimensionKind,
    /// In the sheet's units, or degrees.
    pub measured: f64,
    /// What a length is multiplied by before it is shown.
    pub factor: f64,
    /// What is shown in place of the value, in which `<>` stands for the value.
    pub text: Option<String>,
    /// The middle of the text.
    pub text_at: Point2,
    pub handle: String,
}

/// A line that points from a note to what the note is about. Its lines are among the marks too.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Leader {
    /// From the arrow's tip to the end that is by the note: two points or more.
    pub path: Vec<Point2>,
    /// The note, if the file ties one to it. Otherwise it is the lettering by the path's end.
    pub text: Option<String>,
}

/// What a dimension measures, by its definition points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DimensionKind {
    /// Between two points in the direction `angle`, with its dimension line through `line_at`.
    Linear {
        points: [Point2; 2],
        angle: f64,
        line_at: Point2,
    },
    /// Straight between two points.
    Aligned {
        points: [Point2; 2],
        line_at: Point2,
    },
    /// Between two lines, in the sector that holds `arc_at`.
    Angle {
        lines: [[Point2; 2]; 2],
        arc_at: Point2,
    },
    /// Between opposite points of a circle.
    Diameter {
        points: [Point2; 2],
    },
    Radius {
        center: Point2,
        point: Point2,
    },
    /// From an origin along x (`axis` 0) or y (1).
    Ordinate {
        origin: Point2,
        point: Point2,
        axis: usize,
    },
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

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Unit {
    /// A thousandth of a millimetre.
    #[serde(rename = "um")]
    Micrometre,
    /// The unit of a file that names none.
    #[serde(rename = "mm")]
    Millimetre,
    /// 10 mm.
    #[serde(rename = "cm")]
    Centimetre,
    /// 100 mm.
    #[serde(rename = "dm")]
    Decimetre,
    /// 1,000 mm.
    #[serde(rename = "m")]
    Metre,
    /// A thousandth of an inch.
    Mil,
    /// 25.4 mm.
    #[serde(rename = "in")]
    Inch,
    /// 12 inches.
    #[serde(rename = "ft")]
    Foot,
    /// 36 inches.
    #[serde(rename = "yd")]
    Yard,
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

impl Role {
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

impl Text {
    /// The width of a typical letter, in heights.
    pub const LETTER_WIDTH: f64 = 0.825;

    /// An estimate, since the font is not known.
    pub fn width(&self) -> f64 {
        self.text.chars().count() as f64 * Self::LETTER_WIDTH * self.height
    }

    pub fn center(&self) -> Point2 {
        let half = nalgebra::Vector2::new(self.width(), self.height) / 2.0;
        self.at + nalgebra::Rotation2::new(self.angle) * half
    }
}

impl Hatch {
    pub fn bounds(&self) -> Bounds2 {
        Bounds2::of(self.outlines.iter().flatten().copied())
    }

    /// The lines, at 45 degrees and this far apart, that hatch it.
    pub fn lines(&self, spacing: f64) -> Vec<[Point2; 2]> {
        let spacing = spacing.max(self.bounds().size().norm() / 2000.0);
        let row = |point: &Point2| (point.y - point.x) * std::f64::consts::FRAC_1_SQRT_2 / spacing;
        let mut crossings: Vec<(i64, Point2)> = Vec::new();
        for outline in &self.outlines {
            for (from, to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
                let (a, b) = (row(from), row(to));
                let rows = a.min(b).ceil() as i64..a.max(b).ceil() as i64;
                crossings.extend(rows.map(|at| (at, from.lerp(to, (at as f64 - a) / (b - a)))));
            }
        }
        crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.x.total_cmp(&b.1.x)));
        crossings.chunks_exact(2).map(|pair| [pair[0].1, pair[1].1]).collect()
    }
}

impl DimensionKind {
    /// The same dimension with every point moved by a similarity.
    #[must_use]
    pub fn mapped(self, map: impl Fn(Point2) -> Point2) -> Self {
        use crate::geometry::{angle_of, heading};
        match self {
            Self::Linear { points, angle, line_at } => Self::Linear {
                points: points.map(&map),
                angle: angle_of(map((heading(angle)).into()) - map(Point2::origin())),
                line_at: map(line_at),
            },
            Self::Aligned { points, line_at } => {
                Self::Aligned { points: points.map(&map), line_at: map(line_at) }
            }
            Self::Angle { lines, arc_at } => {
                Self::Angle { lines: lines.map(|line| line.map(&map)), arc_at: map(arc_at) }
            }
            Self::Diameter { points } => Self::Diameter { points: points.map(map) },
            Self::Radius { center, point } => {
                Self::Radius { center: map(center), point: map(point) }
            }
            Self::Ordinate { origin, point, axis } => {
                Self::Ordinate { origin: map(origin), point: map(point), axis }
            }
        }
    }

    /// The points of the part that it is taken from.
    pub fn anchors(&self) -> [Point2; 2] {
        match *self {
            Self::Linear { points, .. }
            | Self::Aligned { points, .. }
            | Self::Diameter { points } => points,
            Self::Radius { point, .. } | Self::Ordinate { point, .. } => [point; 2],
            Self::Angle { lines, .. } => lines.map(|[_, end]| end),
        }
    }

    /// The length in the sheet's units, or the angle in degrees.
    pub fn measure(&self) -> f64 {
        match *self {
            Self::Linear { points: [a, b], angle, .. } => {
                (b - a).dot(&crate::geometry::heading(angle)).abs()
            }
            Self::Aligned { points: [a, b], .. }
            | Self::Diameter { points: [a, b] }
            | Self::Radius { center: a, point: b } => (b - a).norm(),
            Self::Ordinate { origin, point, axis } => (point - origin)[axis].abs(),
            Self::Angle { lines, arc_at } => {
                // Each line's arm of the sector runs to the side of the other that holds the arc.
                let arm = |[from, to]: [Point2; 2], [a, b]: [Point2; 2]| {
                    (to - from)
                        * ((b - a).perp(&(to - from)) * (b - a).perp(&(arc_at - a))).signum()
                };
                arm(lines[0], lines[1]).angle(&arm(lines[1], lines[0])).to_degrees()
            }
        }
    }
}

impl Unit {
    /// How many millimetres one of it is.
    pub fn millimetres(self) -> f64 {
        self.facts().0
    }

    /// `"millimetres"`, `"inches"` and so on.
    pub fn name(self) -> &'static str {
        self.facts().1
    }

    fn facts(self) -> (f64, &'static str) {
        match self {
            Self::Micrometre => (0.001, "micrometres"),
            Self::Millimetre => (1.0, "millimetres"),
            Self::Centimetre => (10.0, "centimetres"),
            Self::Decimetre => (100.0, "decimetres"),
            Self::Metre => (1000.0, "metres"),
            Self::Mil => (0.0254, "mils"),
            Self::Inch => (25.4, "inches"),
            Self::Foot => (304.8, "feet"),
            Self::Yard => (914.4, "yards"),
        }
    }
}
