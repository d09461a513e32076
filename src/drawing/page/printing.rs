//! A page as plain ink, for whatever shows it that is no file.

use super::{Colour, HATCH_SPACING, Item, Page};
use crate::drawing::Text;
use crate::geometry::Point2;

/// Between the points of an arc, in radians.
const ARC_STEP: f64 = 0.05;

/// One touch of the pen, in the page's coordinates.
pub(crate) enum Ink<'a> {
    /// With its width, and its dashes and gaps by turns.
    Path {
        points: Vec<Point2>,
        width: f64,
        dashes: Vec<f64>,
    },
    Fill(&'a [Point2]),
    Text(&'a Text),
}

impl Page {
    /// All that is on it, in the order of printing.
    pub fn inks(&self) -> impl Iterator<Item = (Ink<'_>, Colour)> {
        self.items.iter().flat_map(|(item, look)| {
            let path = |points| Ink::Path {
                points,
                width: look.weight * self.grain,
                dashes: look.dashes.lengths().iter().map(|length| length * self.grain).collect(),
            };
            let inks = match item {
                Item::Curve(curve) => vec![path(curve.polyline(ARC_STEP))],
                Item::Text(text) => vec![Ink::Text(text)],
                Item::Area(area) if area.filled => {
                    area.outlines.iter().map(|it| Ink::Fill(it)).collect()
                }
                Item::Area(area) => area
                    .lines(HATCH_SPACING * self.grain)
                    .into_iter()
                    .map(|it| path(it.into()))
                    .collect(),
            };
            inks.into_iter().map(|ink| (ink, look.colour))
        })
    }
}
