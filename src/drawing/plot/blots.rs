//! Fills as the eye sees them: one for each arrowhead, dot or letter, however it was painted.

use std::collections::BTreeMap;

use super::ink::Fill;
use crate::geometry::{Bounds2, Point2, passes_right_of};

/// Parts one fill of many shapes, and joins the triangles that one shape was cut into.
pub(super) fn of(fills: Vec<Fill>) -> Vec<Fill> {
    let mut blots = Vec::new();
    let mut mesh = Mesh::default();
    for shape in fills.into_iter().flat_map(shapes) {
        let is_facet = matches!(&shape.outlines[..], [only] if only.len() <= 4);
        if !(is_facet && mesh.adjoins(&shape)) {
            blots.extend(std::mem::take(&mut mesh).into_fill());
        }
        if is_facet { mesh.add(&shape) } else { blots.push(shape) }
    }
    blots.extend(mesh.into_fill());
    blots
}

/// Each outline, followed by those that lie within it.
fn shapes(fill: Fill) -> Vec<Fill> {
    let mut shapes: Vec<(Bounds2, Fill)> = Vec::new();
    for outline in fill.outlines {
        let (mut bounds, mut outlines) = (Bounds2::of(outline.iter().copied()), vec![outline]);
        while let Some((other, shape)) = shapes.pop_if(|(other, shape)| {
            encloses(&shape.outlines[0], *other, &outlines[0], bounds)
                || encloses(&outlines[0], bounds, &shape.outlines[0], *other)
        }) {
            bounds = Bounds2::around([other, bounds]);
            let inner = if bounds == other {
                std::mem::replace(&mut outlines, shape.outlines)
            } else {
                shape.outlines
            };
            outlines.extend(inner);
        }
        shapes.push((bounds, Fill { outlines }));
    }
    shapes.into_iter().map(|(_, shape)| shape).collect()
}

fn encloses(outer: &[Point2], around: Bounds2, inner: &[Point2], bounds: Bounds2) -> bool {
    let sides = outer.iter().zip(outer.iter().cycle().skip(1));
    let around = around.grown(-1e-3);
    around.contains(bounds.min)
        && around.contains(bounds.max)
        && sides.filter(|&(&a, &b)| passes_right_of(a, b, inner[0])).count() % 2 == 1
}

/// A corner, in microns.
type Corner = [i64; 2];

/// Facets that were painted in a row. A side that two of them share is inside the shape.
#[derive(Default)]
struct Mesh {
    corners: BTreeMap<Corner, (Point2, Vec<Corner>)>,
    first: Vec<Vec<Point2>>,
}

impl Mesh {
    fn corner(point: Point2) -> Corner {
        [point.x, point.y].map(|x| (x * 1e3).round() as i64)
    }

    /// Arrowheads meet tip to tip, so one shared corner is enough only once there are several facets.
    fn adjoins(&self, facet: &Fill) -> bool {
        let shared =
            facet.sides().filter(|[from, _]| self.corners.contains_key(&Self::corner(*from)));
        let is_painted_again = facet.outlines == self.first;
        !is_painted_again && shared.count() >= if self.corners.len() > 4 { 1 } else { 2 }
    }

    fn add(&mut self, facet: &Fill) {
        if self.first.is_empty() {
            self.first.clone_from(&facet.outlines);
        }
        for [from, to] in facet.sides().flat_map(|[a, b]| [[a, b], [b, a]]) {
            let (_, onward) = self.corners.entry(Self::corner(from)).or_insert((from, Vec::new()));
            match onward.iter().position(|&other| other == Self::corner(to)) {
                Some(twin) => _ = onward.remove(twin),
                None => onward.push(Self::corner(to)),
            }
        }
    }

    fn into_fill(mut self) -> Option<Fill> {
        let starts: Vec<Corner> = self.corners.keys().copied().collect();
        let mut outlines = Vec::new();
        for mut at in starts {
            let mut outline = Vec::new();
            while let Some((point, onward)) = self.corners.get_mut(&at)
                && let Some(next) = onward.pop()
            {
                outline.push(*point);
                self.corners.entry(next).and_modify(|(_, back)| back.retain(|&other| other != at));
                at = next;
            }
            outlines.extend((outline.len() > 2).then_some(outline));
        }
        (!outlines.is_empty()).then_some(Fill { outlines })
    }
}
