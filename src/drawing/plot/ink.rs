//! What a plotter leaves on a page: paths, fills and letters, in the order of painting.

use kurbo::{BezPath, PathEl};

use crate::drawing::{Hatch, Pattern};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, fractions};

/// The links that stand for one Bézier curve.
const BEZIER_LINKS: usize = 8;

/// A page, in millimetres with y upwards.
pub(in crate::drawing) struct Plot {
    pub paper: Bounds2,
    pub nibs: Vec<Nib>,
    pub paths: Vec<Path>,
    pub fills: Vec<Fill>,
    /// Each with its shape, if its font does not say which letter it is.
    pub letters: Vec<(Letter, Option<Fill>)>,
    /// The areas that are filled with a repeating pattern.
    pub tiled: Vec<Hatch>,
    /// The area that pictures cover.
    pub pictured: f64,
}

/// All that tells one kind of line from another on a page.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::drawing) struct Nib {
    /// Empty if it is on none.
    pub layer: String,
    /// The width of its line.
    pub microns: u32,
    pub colour: [u8; 3],
    pub pattern: Pattern,
}

/// One stroke of a nib, from setting it down to lifting it.
pub(in crate::drawing) struct Path {
    pub pieces: Vec<Piece>,
    pub nib: usize,
}

pub(in crate::drawing) enum Piece {
    /// Straight from each point to the next.
    Lines(Vec<Point2>),
    Bezier([Point2; 4]),
}

/// An inked area: the points that an odd number of the outlines enclose.
#[derive(Clone)]
pub(in crate::drawing) struct Fill {
    /// Each is closed without repeating its first point.
    pub outlines: Vec<Vec<Point2>>,
}

#[derive(Clone, Debug)]
pub(in crate::drawing) struct Letter {
    pub text: String,
    /// The left end of its baseline.
    pub at: Point2,
    /// The unit direction of its baseline.
    pub along: Vector2,
    pub width: f64,
    /// Of a capital.
    pub height: f64,
    /// It was told by its shape.
    pub is_guessed: bool,
}

impl Plot {
    pub fn blank(paper: Bounds2) -> Self {
        Self {
            paper,
            nibs: Vec::new(),
            paths: Vec::new(),
            fills: Vec::new(),
            letters: Vec::new(),
            tiled: Vec::new(),
            pictured: 0.0,
        }
    }
}

/// Some programs paint a whole view twice.
pub(super) fn without_repeats(mut paths: Vec<Path>) -> Vec<Path> {
    let mut seen = std::collections::HashSet::new();
    let micron = |point: Point2| [point.x, point.y].map(|x| (x * 1e3).round() as i64);
    paths.retain(|path| {
        seen.insert((path.nib, Vec::from_iter(path.points().into_iter().map(micron))))
    });
    paths
}

impl Path {
    /// Close points along it, no two in a row alike.
    pub fn points(&self) -> Vec<Point2> {
        joined(&self.pieces)
    }

    pub fn bounds(&self) -> Bounds2 {
        Bounds2::of(self.points())
    }
}

impl Piece {
    pub fn points(&self) -> Vec<Point2> {
        match self {
            Self::Lines(points) => points.clone(),
            Self::Bezier([a, b, c, d]) => {
                let at = |t: f64| {
                    let [ab, bc, cd] = [a.lerp(b, t), b.lerp(c, t), c.lerp(d, t)];
                    ab.lerp(&bc, t).lerp(&bc.lerp(&cd, t), t)
                };
                fractions(BEZIER_LINKS).map(at).collect()
            }
        }
    }
}

impl Fill {
    pub fn bounds(&self) -> Bounds2 {
        Bounds2::of(self.outlines.iter().flatten().copied())
    }

    /// Every side of every outline.
    pub fn sides(&self) -> impl Iterator<Item = [Point2; 2]> {
        let sides = self.outlines.iter().flat_map(|all| all.iter().zip(all.iter().cycle().skip(1)));
        sides.map(|(&from, &to)| [from, to])
    }
}

/// The pieces of each subpath that has a length, and no coordinate beyond any paper.
pub(in crate::drawing) fn pieces_of(path: &BezPath) -> Vec<Vec<Piece>> {
    let point = |at: kurbo::Point| Point2::new(at.x, at.y);
    let mut all: Vec<Vec<Piece>> = vec![Vec::new()];
    let (mut start, mut pen) = (Point2::origin(), Point2::origin());
    for element in path.iter() {
        let to = element.end_point().map_or(start, point);
        let Some(pieces) = all.last_mut() else { break };
        match (element, pieces.last_mut()) {
            (PathEl::MoveTo(_), _) => {
                start = to;
                all.push(Vec::new());
            }
            (PathEl::CurveTo(a, b, _), _) => {
                pieces.push(Piece::Bezier([pen, point(a), point(b), to]))
            }
            (PathEl::QuadTo(control, _), _) => {
                let [a, b] = [pen, to].map(|end| end.lerp(&point(control), 2.0 / 3.0));
                pieces.push(Piece::Bezier([pen, a, b, to]));
            }
            _ if to == pen => {}
            (_, Some(Piece::Lines(points))) => points.push(to),
            _ => pieces.push(Piece::Lines(vec![pen, to])),
        }
        pen = to;
    }
    all.retain(|pieces| {
        let points = joined(pieces);
        points.len() > 1 && points.iter().all(|point| point.iter().all(|x| x.abs() < 1e6))
    });
    all
}

/// The outlines that filling a path would give.
pub(in crate::drawing) fn outlines_of(path: &BezPath) -> Vec<Vec<Point2>> {
    let outline = |pieces: Vec<Piece>| {
        let mut points = joined(&pieces);
        points.truncate(points.len() - usize::from(points.first() == points.last()));
        (points.len() > 2).then_some(points)
    };
    pieces_of(path).into_iter().filter_map(outline).collect()
}

/// Without the corners that are within `reach` of the side that would replace them.
pub(super) fn thinned(outline: &[Point2], reach: f64) -> Vec<Point2> {
    /// Keeps the work in proportion to the corners.
    const MOST_SKIPPED: usize = 64;
    let mut kept = vec![0];
    for next in 2..=outline.len() {
        let last = kept[kept.len() - 1];
        let side = Curve2::Line { from: outline[last], to: outline[next % outline.len()] };
        let skipped = &outline[last + 1..next];
        if skipped.len() > MOST_SKIPPED
            || skipped.iter().any(|&corner| side.distance(corner) > reach)
        {
            kept.push(next - 1);
        }
    }
    kept.into_iter().map(|at| outline[at]).collect()
}

fn joined(pieces: &[Piece]) -> Vec<Point2> {
    let mut points: Vec<Point2> = pieces.iter().flat_map(Piece::points).collect();
    points.dedup_by(|a, b| (*a - *b).norm() < 1e-9);
    points
}
