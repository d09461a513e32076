//! Auxiliary views, which are known by standing in line with another view at a slant.

use super::found::{Auxiliary, FoundViews};
use super::islands::Island;
use super::tiles::{SAME_SIZE, TileKind};
use crate::drawing::reading::curves::miss;
use crate::geometry::{Curve2, Point2, Vector2};
use crate::support::Sort;

/// Corners are in line within this share of the parent's size.
const IN_LINE: f64 = 2e-3;
/// Of a view's sloping lines, only the longest are tried.
const MAX_SLOPES: usize = 8;

/// Such a view is as deep as the part, and most of its corners are in line with its parent's.
pub fn find(found: &FoundViews, curves: &[Curve2]) -> Vec<Auxiliary> {
    let is_open = |&at: &usize| {
        !found.is_seated(at)
            && matches!(found.tiles[at].kind, TileKind::Plain | TileKind::Pictorial)
    };
    let auxiliary = |island: usize| {
        found.seats().iter().find_map(|seat| {
            let unseen = seat.side.towards().iamax();
            let mut others = found.seats().iter();
            let depth = others.find_map(|other| {
                Some(
                    found.tiles[other.island].bounds.size()
                        [other.axes().iter().position(|&axis| axis == unseen)?],
                )
            })?;
            let (own, parent) = (&found.islands[island], &found.islands[seat.island]);
            let way = own.bounds.center() - parent.bounds.center();
            // Its own lines run along its projectors and across them.
            let ways =
                slopes(own, curves).into_iter().flat_map(|it| [it, Vector2::new(-it.y, it.x)]);
            let normals = slopes(parent, curves)
                .into_iter()
                .map(|along| Vector2::new(-along.y, along.x))
                .chain(ways);
            let mut normals = normals.map(|normal| normal * normal.dot(&way).signum());
            let away = normals.find(|&away| is_projected(own, parent, away, depth, curves))?;
            Some(Auxiliary { island, parent: seat.island, away })
        })
    };
    (0..found.islands.len()).filter(is_open).filter_map(auxiliary).collect()
}

fn slopes(view: &Island, curves: &[Curve2]) -> Vec<Vector2> {
    let mut all: Vec<Vector2> = (view.marks.iter())
        .filter_map(|&mark| match curves[mark] {
            Curve2::Line { from, to } => {
                Some(to - from).filter(|way| way.amin() > 0.05 * way.amax())
            }
            _ => None,
        })
        .collect();
    all.sort_by_number_descending(|it| it.norm());
    all.into_iter().take(MAX_SLOPES).map(|way| way.normalize()).collect()
}

fn is_projected(
    own: &Island,
    parent: &Island,
    away: Vector2,
    depth: f64,
    curves: &[Curve2],
) -> bool {
    let places = |island: &Island, along: Vector2, points: fn(&Curve2) -> Vec<Point2>| {
        let mut all: Vec<f64> = island
            .marks
            .iter()
            .flat_map(|&mark| points(&curves[mark]))
            .map(|at| at.coords.dot(&along))
            .collect();
        all.sort_by(f64::total_cmp);
        all
    };
    let line_ends =
        |curve: &Curve2| if curve.as_conic().is_some() { Vec::new() } else { curve.ends().into() };
    let (deep, along) =
        (places(own, away, |curve| curve.polyline(0.05)), Vector2::new(away.y, -away.x));
    let (corners, known) =
        (places(own, along, line_ends), places(parent, along, |curve| curve.ends().into()));
    let reach = IN_LINE * parent.bounds.size().max();
    let in_line = corners.iter().filter(|&&corner| miss(&known, corner).abs() <= reach).count();
    let is_as_deep = (deep[deep.len() - 1] - deep[0] - depth).abs() <= SAME_SIZE * depth;
    is_as_deep && corners.len() >= 4 && 3 * in_line >= 2 * corners.len()
}
