//! What a sheet has besides curves: lettering, hatching, leaders and dimensions.

use crate::geometry::{Bounds2, Point2, angle_of, heading};
use crate::support::number;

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

/// A hatched or filled area: the points that an odd number of the outlines enclose.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hatch {
    pub outlines: Vec<Vec<Point2>>,
    /// Filled with ink, as an arrowhead is.
    pub filled: bool,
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

/// A line that points from a note to what the note is about. Its lines are among the marks too.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Leader {
    /// From the arrow's tip to the end that is by the note: two points or more.
    pub path: Vec<Point2>,
    /// The note, if the file ties one to it. Otherwise it is the lettering by the path's end.
    pub text: Option<String>,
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

impl Dimension {
    /// Its text, with its value filled in.
    pub fn shown(&self) -> String {
        let length = number((self.measured * self.factor * 1e3).round() / 1e3);
        let value = match self.kind {
            DimensionKind::Angle { .. } => format!("{}°", number(self.measured)),
            DimensionKind::Diameter { .. } => format!("Ø{length}"),
            DimensionKind::Radius { .. } => format!("R{length}"),
            _ => length,
        };
        let text = self.text.as_deref().unwrap_or("<>").replace("<>", &value);
        text.replace("ØØ", "Ø").replace("RR", "R").split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl DimensionKind {
    /// The same dimension with every point moved by a similarity.
    #[must_use]
    pub fn mapped(self, map: impl Fn(Point2) -> Point2) -> Self {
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

    /// The ends of a linear dimension's line, where its arrowheads point.
    pub fn line_ends(&self) -> Option<[Point2; 2]> {
        let Self::Linear { points, angle, line_at } = *self else { return None };
        let along = heading(angle);
        Some(points.map(|point| line_at + along * along.dot(&(point - line_at))))
    }

    /// The length in the sheet's units, or the angle in degrees.
    pub fn measure(&self) -> f64 {
        match *self {
            Self::Linear { points: [a, b], angle, .. } => (b - a).dot(&heading(angle)).abs(),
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
