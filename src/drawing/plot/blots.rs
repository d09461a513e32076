//! Fills as the eye sees them: one for each arrowhead, dot or letter, however it was painted.

use std::collections::BTreeMap;

use super::ink::Fill;
use crate::geometry::{Bounds2, Point2};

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

/// Each outline with those that lie within it.
fn shapes(fill: Fill) -> Vec<Fill> {
    let mut shapes: Vec<(Bounds2, Fill)> = Vec::new();
    for outline in fill.outlines {
        let bounds = Bounds2::of(outline.iter().copied());
        let nests = |other: &Bounds2| [bounds, *other].contains(&bounds.common(other));
        match shapes.last_mut().filter(|(other, _)| outline.len() > 3 && nests(other)) {
            Some((other, shape)) => {
                *other = Bounds2::around([*other, bounds]);
                shape.outlines.push(outline);
            }
            None => shapes.push((bounds, Fill { outlines: vec![outline] })),
        }
    }
    shapes.into_iter().map(|(_, shape)| shape).collect()
}

/// A corner, in microns.
type Corner = [i64; 2];

/// Facets that were painted in a row. A side that two of them share is inside the shape.
#[derive(Default)]
struct Mesh {
    corners: BTreeMap<Corner, (Point2, Vec<Corner>)>,
}

impl Mesh {
    fn corner(point: Point2) -> Corner {
        [point.x, point.y].map(|x| (x * 1e3).round() as i64)
    }

    /// Arrowheads meet tip to tip, so one shared corner is enough only once there are several facets.
    fn adjoins(&self, facet: &Fill) -> bool {
        let shared =
            facet.sides().filter(|[from, _]| self.corners.contains_key(&Self::corner(*from)));
        shared.count() >= if self.corners.len() > 4 { 1 } else { 2 }
    }

    fn add(&mut self, facet: &Fill) {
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
