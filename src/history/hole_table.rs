//! Every hole of a history, one to a row.

use super::History;
use super::design::{Hole, HoleStage, Shape, TabledHole};
use crate::drawing::Side;
use crate::geometry::{Point3, Tolerance, Vector3};
use crate::support::number;

const COLUMNS: [&str; 17] = [
    "hole",
    "feature",
    "x",
    "y",
    "z",
    "from",
    "diameter",
    "depth",
    "point_angle",
    "counterbore_diameter",
    "counterbore_depth",
    "countersink_diameter",
    "countersink_angle",
    "far_counterbore_diameter",
    "far_counterbore_depth",
    "far_countersink_diameter",
    "far_countersink_angle",
];

impl History {
    /// Its holes as CSV, with the centre of each one's mouth. All are in millimetres and degrees.
    pub fn hole_table(&self) -> String {
        // No cell has a comma, a quote or any text of the sheet in it.
        let rows = self.holes().into_iter().map(|row| row.join(","));
        [COLUMNS.join(",")].into_iter().chain(rows).map(|row| row + "\n").collect()
    }

    #[cfg(feature = "window")]
    pub(crate) fn has_holes(&self) -> bool {
        self.features
            .iter()
            .any(|feature| matches!(feature.shape, Shape::Hole(_)) || feature.bore.is_some())
    }

    fn holes(&self) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for feature in &self.features {
            let TabledHole { hole, height, faces_up } = match (&feature.shape, &feature.bore) {
                (Shape::Hole(hole), _) => {
                    let hole = hole.map(|size| size.value(&self.parameters));
                    TabledHole { hole, height: 0.0, faces_up: true }
                }
                (_, Some(bore)) => bore.clone(),
                _ => continue,
            };
            let (out, sizes) = (Vector3::z() * if faces_up { 1.0 } else { -1.0 }, sizes(&hole));
            for placing in feature.placings(&self.parameters) {
                let mouth = <[f64; 3]>::from(placing * Point3::new(0.0, 0.0, height)).map(number);
                let names = [(rows.len() + 1).to_string(), feature.name.clone()];
                rows.push([&names[..], &mouth, &[side(placing * out)], &sizes].concat());
            }
        }
        rows
    }
}

/// The cells from `diameter` on.
fn sizes(hole: &Hole<f64>) -> Vec<String> {
    let (main, others) = (&hole.stages[0], &hole.stages[1..]);
    let mut sizes = vec![
        number(main.diameter),
        if hole.is_through { "through".into() } else { number(main.depth) },
        main.point.map(number).unwrap_or_default(),
    ];
    for (is_far, is_sink) in [(false, false), (false, true), (true, false), (true, true)] {
        let own = others.iter().filter(|it| it.is_far == is_far && it.is_countersink() == is_sink);
        let cell = |size: fn(&HoleStage<f64>) -> f64| {
            own.clone().map(size).map(number).collect::<Vec<_>>().join(" and ")
        };
        sizes.push(cell(|stage| stage.diameter));
        sizes.push(if is_sink {
            cell(|stage| stage.point.unwrap_or(180.0))
        } else {
            cell(|stage| stage.depth)
        });
    }
    sizes
}

/// The view in which a hole's mouth is seen, or else the direction out of it.
fn side(out: Vector3) -> String {
    let [x, y, z] = <[f64; 3]>::from(out).map(number);
    let side =
        Side::ALL.into_iter().find(|side| side.towards().dot(&out) > 1.0 - Tolerance::ROUNDING);
    side.map_or_else(|| format!("({x} {y} {z})"), |side| side.name().into())
}
