//! What a sheet says of its part in words, and which holes the words are about.

mod holes;
mod inscriptions;
mod paragraphs;
mod pointers;

use crate::drawing::{Callout, DimensionKind, PartNotes, Sheet};
use crate::geometry::{Point2, Vector2, heading};

pub(super) use self::holes::attach;
pub(crate) use self::inscriptions::Inscription;
pub(super) use self::pointers::{PointedCallout, remarks};

/// A length with no unit is in units of `millimetres`.
pub(super) fn part_notes(sheet: &Sheet, millimetres: f64) -> PartNotes {
    let mut notes = PartNotes::default();
    let loose = sheet.texts.iter().map(|text| text.text.clone());
    let led = sheet.leaders.iter().filter_map(|leader| leader.text.clone());
    let measured = sheet.dimensions.iter().filter_map(pointers::text_of);
    measured.chain(led).chain(loose).for_each(|text| notes.read(&text, millimetres));
    notes
}

pub(super) fn names_a_thread(sheet: &Sheet) -> bool {
    let led = sheet.leaders.iter().filter_map(|leader| leader.text.as_ref());
    let mut texts = led.chain(sheet.dimensions.iter().filter_map(|it| it.text.as_ref()));
    texts.any(|text| Callout::parse(text, false).hole.thread.is_some())
}

/// For each length that is dimensioned as a diameter, its middle and its direction.
pub(super) fn axes_of_diameters(sheet: &Sheet) -> Vec<(Point2, Vector2)> {
    let axes = sheet.dimensions.iter().filter_map(|dimension| {
        let ([a, b], across) = match dimension.kind {
            DimensionKind::Linear { points, angle, .. } => (points, heading(angle)),
            DimensionKind::Aligned { points: [a, b], .. } => ([a, b], (b - a).try_normalize(0.0)?),
            _ => return None,
        };
        Callout::parse(dimension.text.as_ref()?, false)
            .round
            .then(|| (nalgebra::center(&a, &b), across))
    });
    axes.collect()
}
