//! Chamfers and fillets along the edges of the faces that a view looks straight at, in front or behind.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, TAU};

use rayon::prelude::*;

use super::Evidence;
use crate::drawing::{Stroke, Style, joined};
use crate::geometry::figure::{Bend, Figure, Segment, left_of};
use crate::geometry::{
    Axis, Curve2, Frame, OFF_MIDDLE, Point2, PointPool, Surface, Vector2, heading,
};
use crate::interpret::carving::feature::{Basis, Feature, Kind, Seen};
use crate::interpret::carving::layout::Layout;
use crate::interpret::carving::rays::{Hit, Ray, is_inside};
use crate::interpret::carving::surfaces::Surfaces;
use crate::interpret::carving::tool::{Sweep, Tool, line_of_sight};
use crate::interpret::carving::workpiece::Workpiece;
use crate::support::{Budget, Exhausted, Partition};

/// No edge is broken by more than this share of the part's size.
pub(in crate::interpret::carving) const WIDEST: f64 = 0.12;
/// Of the sizes that a view hints at, the commonest are tried.
const MOST_SIZES: usize = 10;
/// Edges that meet at less than this angle are broken together.
const SMOOTH: f64 = 0.1;

/// The shape of a broken edge: how far it reaches across the face, and down the wall.
#[derive(Clone, Copy)]
struct Size {
    width: f64,
    depth: f64,
    is_round: bool,
    basis: Basis,
}

/// A stretch of a view's line, with the material on its left, that is a corner of the workpiece.
#[derive(Clone, Copy)]
struct Corner {
    along: Segment,
    /// The height of the face, and how far the space over it is free.
    face: f64,
    clear: f64,
    /// The edge is the outer one of a strip at the foot of a wall, and the face lies beyond it.
    is_at_foot: bool,
    /// From the empty space beside it.
    air: Ray,
}

pub(super) fn proposals(
    evidence: &Evidence,
    workpiece: &mut Workpiece,
    budget: &Budget,
) -> Result<Vec<Feature>, Exhausted> {
    let sizes_in = |layout| sizes(evidence, layout).into_iter().map(move |size| (layout, size));
    let tries: Vec<(&Layout, Size)> = evidence.layouts.par_iter().flat_map_iter(sizes_in).collect();
    let found = tries.par_iter().map(|&(layout, size)| {
        budget.check().map(|()| breakable(evidence, layout, size, workpiece))
    });
    let found: Vec<_> = found.collect::<Result<_, _>>()?;
    let mut features = Vec::new();
    for ((layout, size), runs) in tries.into_iter().zip(found) {
        budget.check()?;
        features.extend(runs.iter().map(|run| broken(layout, run, size, &mut workpiece.surfaces)));
    }
    Ok(features)
}

/// The runs of a view's lines that are corners of the workpiece, with room for a break of some size.
fn breakable(
    evidence: &Evidence,
    layout: &Layout,
    size: Size,
    workpiece: &Workpiece,
) -> Vec<Vec<Corner>> {
    let edges = layout.edges.iter().flat_map(|&edge| [edge, edge.reversed()]);
    let mut by_face: BTreeMap<_, Vec<Corner>> = BTreeMap::new();
    for corner in edges.flat_map(|edge| corners(evidence, layout, edge, size, workpiece)) {
        let level = (corner.face / evidence.tolerance / 2.0).round() as i64;
        by_face
            .entry((level, corner.clear > corner.face, corner.is_at_foot))
            .or_default()
            .push(corner);
    }
    by_face.values().flat_map(|corners| runs(corners, evidence.tolerance)).collect()
}

/// From the notes, from the short slopes and arcs of the views beside this one, and from the lines
/// that run side by side in this one.
fn sizes(evidence: &Evidence, layout: &Layout) -> Vec<Size> {
    let (notes, tolerance) = (&evidence.drawing.notes, evidence.tolerance);
    let even = |width: f64, is_round, basis| Size { width, depth: width, is_round, basis };
    let mut all: Vec<Size> =
        notes.chamfers.iter().map(|&it| even(it, false, Basis::Drawn)).collect();
    all.extend(notes.fillets.iter().map(|&it| even(it, true, Basis::Drawn)));
    for other in &evidence.layouts {
        let Some(up) = other.showing(layout.frame().towards) else { continue };
        all.extend(other.drawn.strokes().iter().filter_map(|stroke| match stroke.curve {
            Curve2::Line { from, to } => {
                let (width, depth) = ((to - from).perp(&up).abs(), (to - from).dot(&up).abs());
                (width < 4.0 * depth && depth < 4.0 * width).then_some(Size {
                    width,
                    depth,
                    is_round: false,
                    basis: Basis::Drawn,
                })
            }
            Curve2::Arc { radius, sweep, .. } if (sweep - FRAC_PI_2).abs() < 0.1 => {
                Some(even(radius, true, Basis::Drawn))
            }
            _ => None,
        }));
    }
    for width in layout
        .edges
        .iter()
        .filter_map(|edge| strip_width(layout, edge, WIDEST * evidence.size(), tolerance))
    {
        let basis = if width <= 0.02 * evidence.size() || width <= 1.0 {
            Basis::Possible
        } else {
            Basis::Invented
        };
        all.extend([even(width, false, basis), even(width, true, basis)]);
    }
    all.retain(|it| {
        it.width.min(it.depth) > 4.0 * tolerance && it.width <= WIDEST * evidence.size()
    });
    let mut counted: Vec<(Size, usize)> = Vec::new();
    for size in all {
        let is_same = |(it, _): &&mut (Size, usize)| {
            it.is_round == size.is_round
                && (it.width - size.width).abs().max((it.depth - size.depth).abs())
                    <= 2.0 * tolerance
        };
        let votes = if size.basis == Basis::Drawn { 8 } else { 1 };
        match counted.iter_mut().find(is_same) {
            Some((_, count)) => *count += votes,
            None => counted.push((size, votes)),
        }
    }
    counted.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counted.into_iter().take(MOST_SIZES).map(|(size, _)| size).collect()
}

/// The distance to the nearest line that runs beside an edge.
fn strip_width(layout: &Layout, edge: &Segment, widest: f64, tolerance: f64) -> Option<f64> {
    let curve = edge.curve();
    let near = layout.drawn.near(crate::geometry::Bounds2::of([curve.at(0.5)]).grown(widest));
    let others = near
        .into_iter()
        .map(|place| &layout.drawn.strokes()[place])
        .filter(|it| it.style == Style::Solid);
    let widths = others.filter_map(|other| {
        let [a, b, c] = [0.2, 0.5, 0.8].map(|t| other.curve.distance(curve.at(t)));
        let is_parallel = std::mem::discriminant(&other.curve) == std::mem::discriminant(&curve)
            && (a - b).abs().max((c - b).abs()) <= tolerance;
        (is_parallel && b > 4.0 * tolerance).then_some(b)
    });
    widths.min_by(f64::total_cmp)
}

/// The flat faces that end at an edge, with nothing beyond it, and are wide enough to be broken.
fn corners(
    evidence: &Evidence,
    layout: &Layout,
    along: Segment,
    size: Size,
    workpiece: &Workpiece,
) -> Vec<Corner> {
    let (frame, step) = (layout.frame(), 3.0 * evidence.tolerance);
    if along.bend.is_some_and(|bend| bend.is_left && bend.radius < size.width - evidence.tolerance)
    {
        return Vec::new();
    }
    let middle = along.curve().at(OFF_MIDDLE);
    let sight =
        |inwards: f64| line_of_sight(frame, middle + left_of(along.tangent(middle)) * inwards);
    let rays @ [beside, ..] = [-step, step, size.width + step].map(sight);
    let [outer, wall, inner] = rays.map(|ray| workpiece.along(&ray));
    let [low, high] = evidence.beyond(frame.towards);
    let corner = |hits: &[Hit], place: usize, is_at_foot: bool| {
        let face = hits[place].distance;
        let is_flat = matches!(workpiece.surfaces.all[hits[place].surface], Surface::Plane(it) if it.normal.dot(&frame.towards).abs() > 1.0 - 1e-9);
        let (over, outside, inwards) = match place % 2 {
            0 => (place.checked_sub(1), high, 1.0),
            _ => (Some(place + 1), low, -1.0),
        };
        let clear = over.and_then(|it| hits.get(it)).map_or(outside, |it| -it.distance);
        let halfway = face + inwards * size.depth / if is_at_foot { -2.0 } else { 2.0 };
        // A view's outline may have broken this edge already.
        let has_wall = is_inside(&wall, halfway)
            || (!is_at_foot && is_inside(&wall, face + inwards * (size.depth + step)));
        let is_a_corner = !is_inside(&outer, halfway) && has_wall && is_inside(&inner, halfway);
        let air = Ray { origin: beside.at(halfway), ..beside };
        (is_flat && is_a_corner).then_some(Corner { along, face: -face, clear, is_at_foot, air })
    };
    let brows = (0..inner.len()).filter_map(|place| corner(&inner, place, false));
    // With nothing drawn beside it, a wall's foot could not be told from the wall.
    let is_a_strip =
        size.basis == Basis::Drawn && layout.drawn.touches(frame.project(sight(size.width).origin));
    brows
        .chain(
            (0..outer.len()).filter(|_| is_a_strip).filter_map(|place| corner(&outer, place, true)),
        )
        .collect()
}

/// The corners of one face in the sets that may be broken together: whole loops, smooth stretches
/// of them, and single lines and arcs.
fn runs(corners: &[Corner], tolerance: f64) -> Vec<Vec<Corner>> {
    let mut ends = PointPool::new(2.0 * tolerance);
    let tails: Vec<usize> = corners.iter().map(|it| ends.insert(it.along.from)).collect();
    let mut groupings = [(); 3].map(|()| Partition::new(corners.len()));
    for (place, Corner { along, .. }) in corners.iter().enumerate() {
        let head = ends.find(along.to);
        for next in (0..corners.len()).filter(|&next| Some(tails[next]) == head) {
            let after = corners[next].along;
            let is_smooth = (along.tangent(along.to) - after.tangent(after.from)).norm() <= SMOOTH;
            let is_one = match (along.bend, after.bend) {
                (Some(a), Some(b)) => a.is_on(&b, tolerance),
                (a, b) => a == b,
            };
            let joins = groupings.iter_mut().zip([true, is_smooth, is_smooth && is_one]);
            joins
                .filter(|(_, is_joined)| *is_joined)
                .for_each(|(grouping, _)| grouping.join(place, next));
        }
    }
    let mut sets: Vec<Vec<usize>> = groupings.into_iter().flat_map(Partition::sets).collect();
    sets.sort();
    sets.dedup();
    sets.iter().map(|set| set.iter().map(|&place| corners[place]).collect()).collect()
}

fn broken(layout: &Layout, run: &[Corner], size: Size, surfaces: &mut Surfaces) -> Feature {
    let (frame, Corner { along: first, face, .. }) = (layout.frame(), run[0]);
    let clear = run
        .iter()
        .map(|it| it.clear)
        .min_by(|a, b| (a - face).abs().total_cmp(&(b - face).abs()))
        .unwrap_or(face);
    let section = cross_section(size, face, clear, run[0].is_at_foot);
    let strokes = run.iter().map(|it| Stroke::new(it.along.curve(), Style::Solid)).collect();
    let whole = joined(strokes, surfaces.tolerance);
    let mut tool = |curve: &Curve2| {
        let own = run.iter().map(|it| it.along).min_by(|a, b| {
            curve.distance(a.curve().at(0.5)).total_cmp(&curve.distance(b.curve().at(0.5)))
        });
        swept(frame, curve, &own.unwrap_or(first), &section, surfaces)
    };
    let mut tools: Vec<Tool> = whole.iter().map(|stroke| tool(&stroke.curve)).collect();
    for (before, after) in inside_corners(run, surfaces.tolerance) {
        let onwards =
            [before.beyond(2.0 * size.width), after.reversed().beyond(2.0 * size.width).reversed()];
        let sweeps =
            onwards.iter().flat_map(|it| swept(frame, &it.curve(), it, &section, surfaces).sweeps);
        tools.push(Tool::new(sweeps.collect()));
    }
    let middle = first.curve().at(OFF_MIDDLE);
    let center =
        crate::geometry::Bounds2::around(whole.iter().map(|it| it.curve.bounds())).center();
    let seen = Seen {
        view: layout.index,
        center,
        spot: middle + left_of(first.tangent(middle)) * size.width / 2.0,
    };
    let kind = if size.is_round { Kind::Fillet(size.width) } else { Kind::Chamfer(size.width) };
    // Its size is drawn or noted somewhere, and like edges are broken alike.
    Feature {
        fallback: size.basis,
        air: run.iter().map(|it| it.air).collect(),
        ..Feature::new(kind, size.basis, tools, Some(seen))
    }
}

/// Where a run turns sharply away from the material, so that its two faces run on into a mitre.
fn inside_corners(run: &[Corner], tolerance: f64) -> Vec<(Segment, Segment)> {
    let pairs = run.iter().flat_map(|a| run.iter().map(move |b| (a.along, b.along)));
    let is_inside = |(a, b): &(Segment, Segment)| {
        (b.from - a.to).norm() <= 2.0 * tolerance
            && a.tangent(a.to).perp(&b.tangent(b.from)) < -SMOOTH
    };
    pairs.filter(is_inside).collect()
}

/// What is cut, as distances into the material and heights. It reaches up to whatever is over the
/// face, since a pocket that was sunk to the face has left that strip standing.
fn cross_section(size: Size, face: f64, clear: f64, is_at_foot: bool) -> Figure {
    let outwards = (clear - face).signum();
    let [low, high] = if is_at_foot {
        [face, face + outwards * size.depth]
    } else {
        [face - outwards * size.depth, face]
    };
    let (from, to) = (Point2::new(0.0, low), Point2::new(size.width, high));
    let center = if is_at_foot { Point2::new(0.0, high) } else { Point2::new(size.width, low) };
    let bend = size.is_round.then_some(Bend {
        center,
        radius: size.width,
        is_left: (outwards < 0.0) != is_at_foot,
    });
    Figure::closing(
        vec![Segment { from, to, bend }],
        &[Point2::new(size.width, clear), Point2::new(0.0, clear)],
    )
}

/// A cross-section run along a line or an arc, of which `own` is a part.
fn swept(
    view: &Frame,
    curve: &Curve2,
    own: &Segment,
    section: &Figure,
    surfaces: &mut Surfaces,
) -> Tool {
    let placed = |map: &dyn Fn(Point2) -> Point2| {
        Figure::new(section.segments.iter().map(|it| it.mapped(map)).collect())
    };
    let (&Curve2::Arc { center, radius, start, sweep }, Some(bend)) = (curve, own.bend) else {
        let [from, to] = curve.ends();
        let way = (to - from).normalize() * (to - from).dot(&(own.to - own.from)).signum();
        let frame =
            Frame { right: view.raise(left_of(way)), up: view.towards, towards: view.raise(way) };
        let shift = Vector2::x() * from.coords.dot(&left_of(way));
        let range = super::ascending([from, to].map(|end| end.coords.dot(&way)));
        return Sweep::of_figure(frame, placed(&|point| point + shift), range, surfaces).into();
    };
    let axis = Axis::through(view.lift(center, 0.0), view.towards);
    let (inwards, upwards) =
        (if bend.is_left { -1.0 } else { 1.0 }, axis.direction().dot(&view.towards).signum());
    let profile = placed(&|point| Point2::new(radius + inwards * point.x, upwards * point.y));
    let reach = 1.2 * profile.bounds.max.x;
    let mut sweeps = vec![Sweep::revolution(axis, profile, surfaces)];
    if (TAU - sweep) * radius > 2.0 * surfaces.tolerance {
        let steps = (sweep / 0.9).ceil();
        let fan = (0..=steps as usize)
            .map(|step| center + heading(start + sweep * step as f64 / steps) * reach);
        let sector = Figure::polygon(&[center].into_iter().chain(fan).collect::<Vec<_>>());
        sweeps.push(Sweep::of_figure(
            *view,
            sector,
            [section.bounds.min.y, section.bounds.max.y],
            surfaces,
        ));
    }
    Tool::new(sweeps)
}
