//! DIMENSION entities: what they measure, and the factor that they show it with.

use super::document::Document;
use super::lettering::without_formatting;
use super::tags::Record;
use crate::drawing::{Dimension, DimensionKind};

/// The group code of `DIMLFAC`, in a style and in an entity's overrides of it.
const LENGTH_FACTOR: i16 = 144;

pub(super) fn read(document: &Document, record: Record) -> Option<Dimension> {
    let kind = kind_of(record)?;
    let text = without_formatting(&document.decode(record.bytes(1)));
    Some(Dimension {
        kind,
        measured: kind.measure(),
        factor: factor_of(document, record),
        text: Some(text).filter(|text| !text.is_empty() && text != "<>"),
        text_at: record.point(11),
        handle: document.decode(record.bytes(5)),
    })
}

fn kind_of(record: Record) -> Option<DimensionKind> {
    let [main, first, second, third, fourth] = [10, 13, 14, 15, 16].map(|code| record.point(code));
    let (points, flags) = ([first, second], record.integer(70));
    Some(match flags & 15 {
        0 => DimensionKind::Linear { points, angle: record.real(50).to_radians(), line_at: main },
        1 => DimensionKind::Aligned { points, line_at: main },
        2 => DimensionKind::Angle { lines: [points, [third, main]], arc_at: fourth },
        3 => DimensionKind::Diameter { points: [main, third] },
        4 => DimensionKind::Radius { center: main, point: third },
        5 => DimensionKind::Angle { lines: [[third, first], [third, second]], arc_at: main },
        6 => DimensionKind::Ordinate { origin: main, point: first, axis: (flags & 64 == 0).into() },
        _ => return None,
    })
}

/// The header's `$DIMLFAC` is only what the next new dimension would get, so it is not used.
fn factor_of(document: &Document, record: Record) -> f64 {
    let overrides = record.0.iter().position(|tag| tag.code == 1000 && tag.is("DSTYLE"));
    let overrides = overrides.and_then(|start| record.0.get(start + 2..)).unwrap_or_default();
    let mut pairs = overrides.chunks_exact(2).take_while(|pair| pair[0].code == 1070);
    let own =
        pairs.find(|pair| pair[0].number == f64::from(LENGTH_FACTOR)).map(|pair| pair[1].number);
    let styled = || document.entry("DIMSTYLE", record.bytes(3))?.number(LENGTH_FACTOR);
    match own.or_else(styled).filter(|factor| factor.is_normal()) {
        // A negative factor applies in paper space alone.
        Some(factor) if factor > 0.0 || record.integer(67) == 1 => factor.abs(),
        _ => 1.0,
    }
}
