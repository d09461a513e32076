//! Extrusions with a chamfer or a fillet right round an end, read off the face at that end.

use std::collections::BTreeMap;

use super::carrier::Carrier;
use super::contour::{Contour, ContourSide, area_within};
use crate::geometry::figure::{Figure, Segment};
use crate::geometry::{Bounds3, Point2, Surface};
use crate::history::target::Target;
use crate::history::tool::{Chart, Op, Rim, Tool};
use crate::solid::{HalfEdge, VertexId};
use crate::support::Sort;

/// A tool, and the walls and bevels that it would make.
pub(super) struct Rimmed {
    pub tool: Tool,
    pub faces: Vec<usize>,
}

/// One end of such a tool.
struct End {
    op: Op,
    chart: Chart,
    figure: Figure,
    level: f64,
    /// Whether the tool lies below it.
    is_top: bool,
    rim: Rim,
    walls: Vec<usize>,
    bevels: Vec<usize>,
}

/// Those with a rim at both ends come first.
pub(super) fn rimmed(target: &Target) -> Vec<Rimmed> {
    let ends: Vec<End> = (0..target.faces.len()).filter_map(|cap| End::at(cap, target)).collect();
    let mut found = Vec::new();
    for (top, bottom) in ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b))) {
        let is_same = |segment: &Segment| {
            bottom.figure.segments.iter().any(|it| (it.from - segment.from).norm() <= target.slack)
        };
        if top.is_top
            && !bottom.is_top
            && bottom.level < top.level
            && (top.op, top.chart) == (bottom.op, bottom.chart)
            && top.figure.segments.iter().all(is_same)
        {
            let mut both = top.down_to(bottom.level);
            both.tool.rims[0] = Some(bottom.rim);
            both.faces.extend(&bottom.bevels);
            found.push(both);
        }
    }
    for end in &ends {
        let extents =
            end.walls.iter().map(|&wall| target.faces[wall].extent(end.chart.frame.towards));
        let mut fars: Vec<f64> = extents.map(|extent| extent[usize::from(!end.is_top)]).collect();
        fars.sort_by_number_descending(|it| (it - end.level).abs());
        fars.dedup_by(|a, b| (*a - *b).abs() <= target.slack);
        found.extend(fars.into_iter().map(|far| end.down_to(far)));
    }
    found
}

impl End {
    fn at(cap: usize, target: &Target) -> Option<Self> {
        let (face, slack) = (&target.faces[cap], target.slack);
        let Surface::Plane(plane) = face.surface else { return None };
        let leading = plane.normal.iamax();
        let chart = Chart::along(
            plane.normal * plane.normal[leading].signum() * if leading == 1 { -1.0 } else { 1.0 },
        );
        let (direction, wireframe) = (chart.frame.towards, &target.solid.complex().wireframe);
        let level = face.level(direction, slack)?;
        let (mut sides, mut walls, mut bevels) = (Vec::new(), Vec::new(), Vec::new());
        let mut shape: Option<(Rim, bool)> = None;
        for (half, bevel) in outer_loop(cap, target)? {
            let [low, high] = target.faces[bevel].extent(direction);
            let is_round = matches!(target.faces[bevel].surface.name(), "cylinder" | "torus");
            let (rim, is_top) = *shape
                .get_or_insert((Rim { size: high - low, is_round }, high - level < level - low));
            let points = [0.0, 0.5, 1.0].map(|t| chart.split(wireframe.at(half, t)).0);
            let beside = |&wall: &usize| {
                let carrier = Carrier::of(&target.faces[wall], &chart, slack)?;
                let is_off = |&at: &Point2| (carrier.distance(at).abs() - rim.size).abs() <= slack;
                points.iter().all(is_off).then_some((wall, carrier))
            };
            if rim.is_round != is_round
                || (high - low - rim.size).abs() > slack
                || is_top != (high - level < level - low)
            {
                return None;
            }
            let (wall, carrier) = target.faces[bevel].neighbours.iter().find_map(beside)?;
            let is_forward = match carrier {
                Carrier::Line { .. } => carrier.place(points[2]) > carrier.place(points[0]),
                Carrier::Circle { center, .. } => {
                    (points[0] - center).perp(&(points[1] - center)) > 0.0
                }
            };
            sides.push(ContourSide { carrier, is_forward, from: points[0], is_held: true });
            walls.push(wall);
            bevels.push(bevel);
        }
        let ((rim, is_top), figure) = (shape?, met(Contour::new(sides), slack)?);
        let faces_up = face.normal(face.bounds.center()).dot(&direction) > 0.0;
        let op = if faces_up == is_top { Op::Add } else { Op::Cut };
        Some(Self { op, chart, figure, level, is_top, rim, walls, bevels })
    }

    /// The tool that goes from this end to a level.
    fn down_to(&self, far: f64) -> Rimmed {
        let range = [far.min(self.level), far.max(self.level)];
        let mut tool = Tool::new(self.op, self.chart, self.figure.clone(), range);
        tool.rims[usize::from(self.is_top)] = Some(self.rim);
        Rimmed { tool, faces: [&self.walls[..], &self.bevels].concat() }
    }
}

/// The edges round the outside of a face, each with the face across it.
fn outer_loop(face: usize, target: &Target) -> Option<Vec<(HalfEdge, usize)>> {
    let complex = target.solid.complex();
    let wireframe = &complex.wireframe;
    let sides = target.faces[face].pieces.iter().flat_map(|&piece| complex.faces[piece].sides());
    let mut open: BTreeMap<VertexId, (HalfEdge, usize)> = sides
        .filter_map(|&half| Some((wireframe.tail(half), (half, target.across(half.edge, face)?))))
        .collect();
    let mut loops = Vec::new();
    while let Some((_, first)) = open.pop_first() {
        let round = std::iter::successors(Some(first), |it| open.remove(&wireframe.head(it.0)));
        loops.push(round.collect::<Vec<_>>());
    }
    let size = |round: &Vec<(HalfEdge, usize)>| {
        Bounds3::around(round.iter().map(|it| wireframe.edges[it.0.edge].bounds)).size().norm()
    };
    loops.into_iter().max_by(|a, b| size(a).total_cmp(&size(b)))
}

/// The figure whose corners are where the sides' carriers meet. A circle is left to a revolution.
fn met(mut contour: Contour, slack: f64) -> Option<Figure> {
    let count = Some(contour.sides.len()).filter(|&count| count > 1)?;
    for index in 0..count {
        let (before, side) =
            (contour.sides[(index + count - 1) % count], &mut contour.sides[index]);
        let gap = |point: &Point2| (point - side.from).norm();
        let crossings = before.carrier.crossings(&side.carrier, slack);
        side.from = crossings.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    }
    let segments = contour.figure().segments;
    Some(Figure::new(match area_within(&segments) > 0.0 {
        true => segments,
        false => segments.into_iter().rev().map(Segment::reversed).collect(),
    }))
}
