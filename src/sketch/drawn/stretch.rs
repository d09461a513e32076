//! What becomes of the drawn shape when it takes values that are not to scale.

use nalgebra::{DMatrix, DVector};

use super::feature::SAME_WAY;
use super::shape::{Corner, Shape};
use crate::geometry::Vector3;
use crate::sketch::algebra::Row;

/// The equations are solved densely, which takes about a second for this many unknowns.
const MOST_PARAMETERS: usize = 600;

impl Shape {
    /// The change of each parameter that gives each row its excess, to first order. `None` if the
    /// part is too large to work it out.
    pub fn stretched(&self, rows: &[(&Row<f64>, f64)]) -> Option<DVector<f64>> {
        if self.parameters > MOST_PARAMETERS {
            return None;
        }
        let mut matrix = DMatrix::zeros(rows.len(), self.parameters);
        for (at, (row, _)) in rows.iter().enumerate() {
            row.iter().for_each(|&(column, value)| matrix[(at, column)] += value);
        }
        let excess = DVector::from_iterator(rows.len(), rows.iter().map(|&(_, excess)| excess));
        matrix.svd(true, true).solve(&excess, SAME_WAY).ok()
    }

    /// The name of a face that a change leaves with an edge of less than no length.
    pub fn turned_inside_out(&self, change: &DVector<f64>) -> Option<String> {
        let mut planes = self.features.entries().filter(|(_, feature)| feature.is_plane());
        let (id, _) = planes.find(|(id, _)| {
            let own: Vec<&Corner> =
                self.corners.iter().filter(|it| it.features.contains(id)).collect();
            let mut pairs =
                own.iter().enumerate().flat_map(|(at, a)| own[..at].iter().map(move |b| [*a, *b]));
            pairs.any(|ends| self.is_reversed(ends, change))
        })?;
        Some(self.name(id))
    }

    fn is_reversed(&self, [a, b]: [&Corner; 2], change: &DVector<f64>) -> bool {
        let shared = a.features.iter().filter(|id| b.features.contains(id));
        let is_edge = shared.filter(|&&id| self.features[id].is_plane()).count() + 1 >= self.axes;
        let Some(way) = (b.at - a.at).try_normalize(self.tolerance).filter(|_| is_edge) else {
            return false;
        };
        let moved = |corner| {
            Some(self.slide(corner, way)?.iter().map(|&(at, x)| x * change[at]).sum::<f64>())
        };
        moved(a)
            .zip(moved(b))
            .is_some_and(|(from, to)| (b.at - a.at).norm() + to - from < -self.tolerance)
    }

    /// Where a round runs into a face, the corner goes with the round's axis.
    fn slide(&self, corner: &Corner, way: Vector3) -> Option<Row<f64>> {
        let mut rounds = corner.features.iter().map(|&id| &self.features[id]);
        (self.travel(corner, way))
            .or_else(|| Some(rounds.find(|it| it.is_centred_across(way))?.carry(corner.at, way)))
    }
}
