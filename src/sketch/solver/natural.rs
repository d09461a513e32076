//! The dimensions that a draughtsman would think of, most natural first.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::translate::Translator;
use crate::geometry::finest_tolerance;
use crate::sketch::model::{Constraint, Kind, PointId, Sketch};

/// How many of its nearest neighbours a point may be measured to, and how many of its lines may
/// have angles between them.
const NEIGHBOURS: usize = 6;

/// Candidates with no values yet. Together they fix any shape.
pub(in crate::sketch) fn dimensions(sketch: &Sketch) -> Vec<Constraint> {
    let tolerance = finest_tolerance(sketch.size());
    let apart = |&[a, b]: &[PointId; 2]| (sketch.at(a) - sketch.at(b)).norm() > tolerance;
    let length = |ends: [PointId; 2]| Constraint::new(Kind::Distance, &ends);
    let lines: Vec<[PointId; 2]> = sketch.segments().into_iter().filter(apart).collect();
    let mut all: Vec<Constraint> = sizes_of_circles(sketch).collect();
    all.extend(lines.iter().copied().map(length));
    if is_oriented(sketch) {
        all.extend(from_datum(sketch));
    }
    all.extend(corner_angles(sketch, &lines));
    all.extend(near_pairs(sketch).into_iter().filter(apart).map(length));
    if let Some(&[a, b]) = lines.first() {
        let others = sketch.points.ids().filter(|&point| point != a && point != b);
        all.extend(others.map(|point| Constraint::new(Kind::LineDistance, &[point, a, b])));
    }
    all
}

/// The dimension at its drawn value, with its operands in the order that makes that positive.
pub(in crate::sketch) fn measured(
    translator: &Translator,
    mut dimension: Constraint,
) -> Constraint {
    let value = translator.measure(&dimension);
    if value < 0.0 && matches!(dimension.kind, Kind::Dx | Kind::Dy | Kind::Dz | Kind::Angle) {
        let half = dimension.points.len() / 2;
        dimension.points.rotate_left(half);
        return dimension.valued(-value);
    }
    dimension.valued(value)
}

fn sizes_of_circles(sketch: &Sketch) -> impl Iterator<Item = Constraint> {
    sketch.circles.entries().map(|(id, circle)| {
        let kind = if circle.ends.is_some() { Kind::Radius } else { Kind::Diameter };
        Constraint::new(kind, &[]).on(&[id])
    })
}

/// Whether the constraints speak of the axes. If not, an offset along one would change as the
/// whole turns, and so would fix nothing.
fn is_oriented(sketch: &Sketch) -> bool {
    use Kind::{Direction, Dx, Dy, Dz, Fixed, Horizontal, Vertical};
    let kinds = || sketch.driving().map(|(_, constraint)| constraint.kind);
    kinds().any(|kind| matches!(kind, Horizontal | Vertical | Dx | Dy | Dz | Direction))
        || kinds().filter(|&kind| kind == Fixed).count() > 1
}

/// Offsets along the axes from a fixed point, or else from the first. Centres come first.
fn from_datum(sketch: &Sketch) -> Vec<Constraint> {
    let fixed = sketch.driving().find(|(_, constraint)| constraint.kind == Kind::Fixed);
    let Some(datum) = fixed.map(|(_, c)| c.points[0]).or(sketch.points.ids().next()) else {
        return Vec::new();
    };
    let points = sketch.circles.iter().map(|circle| circle.center).chain(sketch.points.ids());
    let kinds = &[Kind::Dx, Kind::Dy, Kind::Dz][..sketch.axes];
    let offsets = |point| kinds.iter().map(move |&kind| Constraint::new(kind, &[datum, point]));
    points.filter(|&point| point != datum).flat_map(offsets).collect()
}

fn corner_angles(sketch: &Sketch, lines: &[[PointId; 2]]) -> Vec<Constraint> {
    let mut ends: Vec<Vec<PointId>> = vec![Vec::new(); sketch.points.len()];
    for &[a, b] in lines {
        ends[usize::from(a)].push(b);
        ends[usize::from(b)].push(a);
    }
    let mut angles = Vec::new();
    for (corner, ends) in sketch.points.ids().zip(&ends) {
        for pair in ends.windows(2).take(NEIGHBOURS).filter(|pair| pair[0] != pair[1]) {
            angles.push(Constraint::new(Kind::Angle, &[corner, pair[0], corner, pair[1]]));
        }
    }
    angles
}

/// Each point with its nearest neighbours, and then with the first few points, which joins up
/// clusters that lie far apart.
fn near_pairs(sketch: &Sketch) -> Vec<[PointId; 2]> {
    let place = |point: PointId| <[f64; 3]>::from(sketch.at(point));
    let tree =
        RTree::bulk_load(sketch.points.ids().map(|p| GeomWithData::new(place(p), p)).collect());
    let mut pairs = Vec::new();
    for point in sketch.points.ids() {
        let near = tree.nearest_neighbor_iter(place(point)).take(NEIGHBOURS + 1);
        pairs.extend(near.map(|other| [point.min(other.data), point.max(other.data)]));
    }
    let length = |&[a, b]: &[PointId; 2]| (sketch.at(a) - sketch.at(b)).norm();
    pairs.sort_by(|p, q| length(p).total_cmp(&length(q)).then(p.cmp(q)));
    pairs.dedup();
    for first in sketch.points.ids().take(sketch.axes + 1) {
        pairs.extend(sketch.points.ids().map(|point| [first, point]));
    }
    pairs
}
