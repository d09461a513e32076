//! The unit that a sheet's numbers are written in, and what on it contradicts the size that is
//! read.

use super::curves::median;
use crate::drawing::{Callout, Dimension, DimensionKind, Settings, Sheet, Unit};

/// A part that is longer than this many inches, and is dimensioned in whole numbers, is more likely
/// in millimetres: the templates of some programs are in inches unless they are changed.
const LONGEST_IN_INCHES: f64 = 40.0;
/// Nobody letters a drawing less than this many millimetres high.
const LEAST_LETTERING: f64 = 0.5;

/// The length in millimetres of one of the units that dimensions and notes are written in.
/// `millimetres` is the true length of a unit of the sheet.
pub(super) fn written(sheet: &Sheet, settings: &Settings, millimetres: f64) -> f64 {
    let per_number = |one: &Dimension| {
        one.measured * millimetres
            / stated(one).map_or(one.measured * one.factor, |(value, _)| value)
    };
    let usual = median(lengths(sheet).map(per_number)).unwrap_or(f64::NAN);
    let units = [Unit::Millimetre, Unit::Inch, Unit::Centimetre, Unit::Metre];
    let shown = units.into_iter().find(|unit| (usual / unit.millimetres() - 1.0).abs() < 0.05);
    shown.or(settings.unit).or(sheet.unit).map_or(1.0, Unit::millimetres)
}

/// The unit that the sheet may be in instead, and a sentence on it. `size` is the part's, as read.
pub(super) fn other_unit(sheet: &Sheet, settings: &Settings, size: f64) -> Option<(Unit, String)> {
    let says_inches = sheet
        .texts
        .iter()
        .any(|text| text.text.to_lowercase().contains("inch") || text.text.contains('"'));
    let lettering = median(sheet.texts.iter().map(|text| text.height));
    let inches = size / Unit::Inch.millimetres();
    match sheet.unit {
        _ if settings.unit.is_some() => None,
        Some(Unit::Inch) if inches > LONGEST_IN_INCHES && !says_inches => Some((
            Unit::Millimetre,
            format!(
                "That makes the part {size:.0} mm long. If it is drawn in millimetres it is {inches:.0} mm long; --units mm reads it so."
            ),
        )),
        None if says_inches || lettering.is_some_and(|height| height < LEAST_LETTERING) => Some((
            Unit::Inch,
            format!(
                "That makes the part {size:.1} mm long, but the sheet looks drawn in inches; --units in reads it so."
            ),
        )),
        _ => None,
    }
}

/// A sentence on the dimensions whose text is not what they measure.
pub(super) fn disagreements(sheet: &Sheet) -> Option<String> {
    let mut all = lengths(sheet).filter_map(|one| {
        let ((value, digit), drawn) = (stated(one)?, one.measured * one.factor);
        ((value - drawn).abs() > digit.max(0.01 * drawn))
            .then_some((value, (drawn * 1e3).round() / 1e3))
    });
    let (value, drawn) = all.next()?;
    let more = match all.count() {
        0 => String::new(),
        count => format!(", and {count} more disagree"),
    };
    Some(format!(
        "A dimension says {value} where {drawn} is drawn{more}. The lines are read as they are drawn."
    ))
}

fn lengths(sheet: &Sheet) -> impl Iterator<Item = &Dimension> {
    sheet.dimensions.iter().filter(|one| {
        matches!(one.kind, DimensionKind::Linear { .. } | DimensionKind::Aligned { .. })
    })
}

/// The number that is written in place of the measured one, and a unit of its last digit.
pub(super) fn stated(dimension: &Dimension) -> Option<(f64, f64)> {
    let callout = Callout::parse(dimension.text.as_ref()?, false);
    callout.value.filter(|_| callout.count.is_none() && callout.unit.is_none())
}
