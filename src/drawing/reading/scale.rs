//! What a sheet's numbers mean: their unit, their scale, and how many of their digits count.

use std::ops::RangeInclusive;

use super::choices::Healing;
use crate::drawing::{Dimension, DimensionKind, Plotted, Settings, Sheet, Unit};
use crate::geometry::{Bounds2, Curve2, Point2};
use crate::support::counted;

/// A step above this share of the sheet is more likely the designer's grid than a rounding.
const COARSEST: f64 = 2e-5;
/// The same where a finer reading has failed.
const COARSEST_DOUBTED: f64 = 1e-3;

/// Any other scale would take coordinates out of the range in which they can be worked with.
const SCALES: RangeInclusive<f64> = 1e-9..=1e9;

/// Factors that differ by less than this share are one factor, written with fewer digits.
const SAME_FACTOR: f64 = 1e-4;

const UNKNOWN_SIZE: &str = "The true size is unknown: no dimension or scale on the page gives it. \
    Lengths are as they are on paper; --scale sets the scale.";

pub(super) struct Scale {
    pub millimetres: f64,
    pub assumed: Vec<String>,
}

/// Settings may come from a saved file, which no flag has checked.
pub(super) fn check(settings: &Settings) -> Result<(), &'static str> {
    if settings.scale.is_some_and(|scale| !SCALES.contains(&scale)) {
        Err("the scale must be between 1e-9 and 1e9")
    } else if settings.tolerance.is_some_and(|length| !(0.0..=1e9).contains(&length)) {
        Err("the tolerance must be a length of 0 or more")
    } else {
        Ok(())
    }
}

impl Scale {
    /// Only the dimensions that it `counts` have a say.
    pub fn of(sheet: &Sheet, settings: &Settings, counts: impl Fn(&Dimension) -> bool) -> Self {
        if let Some(plotted) = &sheet.plotted {
            return Self::of_plot(sheet, plotted, settings, counts);
        }
        let mut assumed = Vec::new();
        let unit = settings.unit.or(sheet.unit).unwrap_or(Unit::Millimetre);
        if settings.unit.is_none() && sheet.unit.is_none() {
            assumed.push("The file names no unit, so it is taken to be in millimetres.".into());
        } else if unit != Unit::Millimetre {
            assumed.push(format!("The file is in {}.", unit.name()));
        }
        let factor = match settings.scale {
            Some(scale) => 1.0 / scale,
            None => factor_of_dimensions(sheet, counts, unit, &mut assumed),
        };
        Self { millimetres: unit.millimetres() * factor, assumed }
    }

    /// A plot is at the paper's size, so its lines alone say nothing of the part's.
    fn of_plot(
        sheet: &Sheet,
        plotted: &Plotted,
        settings: &Settings,
        counts: impl Fn(&Dimension) -> bool,
    ) -> Self {
        let on_paper = sheet.unit.unwrap_or(Unit::Millimetre);
        let unit = settings.unit.unwrap_or(on_paper);
        let stated = plotted.stated_scale;
        let mut assumed = Vec::new();
        let mut factors: Vec<f64> =
            sheet.dimensions.iter().filter(|one| counts(one)).map(|one| one.factor).collect();
        factors.sort_by(f64::total_cmp);
        let commonest = factors.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        let millimetres = match (settings.scale, commonest, stated) {
            (Some(scale), ..) => on_paper.millimetres() / scale,
            (None, Some(agreeing), _) => {
                let scale = on_paper.millimetres() / unit.millimetres() / agreeing[0];
                let other = stated.filter(|stated| (stated / scale - 1.0).abs() > 0.01);
                assumed.push(format!(
                    "By {} in {}, the scale is {}{}.",
                    counted(agreeing.len(), "dimension"),
                    unit.name(),
                    ratio(scale),
                    other
                        .map(|other| format!(", though the sheet says {}", ratio(other)))
                        .unwrap_or_default(),
                ));
                unit.millimetres() * agreeing[0]
            }
            (None, None, Some(scale)) => {
                assumed.push(format!(
                    "No dimension gives the size, so it rests on the sheet's word that the scale is {}.",
                    ratio(scale)
                ));
                on_paper.millimetres() / scale
            }
            (None, None, None) => {
                assumed.push(UNKNOWN_SIZE.into());
                on_paper.millimetres()
            }
        };
        if plotted.pages > 1 {
            assumed.push(format!(
                "This is page {} of {}; --page picks another.",
                plotted.page, plotted.pages
            ));
        }
        Self { millimetres, assumed }
    }
}

/// `2:1` for 2, and `1:2` for a half.
fn ratio(scale: f64) -> String {
    let short = |number: f64| (number * 1e3).round() / 1e3;
    if scale > 1.0 { format!("{}:1", short(scale)) } else { format!("1:{}", short(1.0 / scale)) }
}

fn factor_of_dimensions(
    sheet: &Sheet,
    counts: impl Fn(&Dimension) -> bool,
    unit: Unit,
    assumed: &mut Vec<String>,
) -> f64 {
    let lengths =
        sheet.dimensions.iter().filter(|one| !matches!(one.kind, DimensionKind::Angle { .. }));
    let lengths = lengths.filter(|one| counts(one));
    assumed.extend(written_scale(lengths.clone()));
    let mut factors: Vec<f64> = lengths.map(|dimension| dimension.factor).collect();
    factors.sort_by(f64::total_cmp);
    let same = |a: f64, b: f64| (a / b - 1.0).abs() < SAME_FACTOR;
    let Some(commonest) = factors.chunk_by(|&a, &b| same(a, b)).max_by_key(|run| run.len()) else {
        assumed.extend(stated_scale(sheet));
        return 1.0;
    };
    let factor = commonest[0];
    let inch = Unit::Inch.millimetres();
    let converts = match unit {
        Unit::Inch | Unit::Centimetre | Unit::Metre => same(factor, unit.millimetres()),
        _ => unit == Unit::Millimetre && same(factor, 1.0 / inch),
    };
    if converts {
        assumed.push("The dimensions' factor is taken as a change of unit, not a scale.".into());
    }
    if converts || same(factor, 1.0) || !SCALES.contains(&factor) {
        return 1.0;
    }
    let which = if commonest.len() == factors.len() { "The" } else { "Most" };
    assumed.push(format!("{which} dimensions say that the scale is {}.", ratio(1.0 / factor)));
    factor
}

/// Numbers that were typed over the dimensions are not applied, since one may just be off scale.
fn written_scale<'a>(lengths: impl Iterator<Item = &'a Dimension>) -> Option<String> {
    let ratio = |dimension: &Dimension| {
        let written = dimension.text.as_ref()?.trim_matches(['Ø', 'R', ' ']).parse::<f64>().ok()?;
        Some(written / (dimension.measured * dimension.factor))
    };
    let ratios: Vec<f64> = lengths.map(ratio).collect::<Option<_>>()?;
    let ratio = (ratios.first()? * 100.0).round() / 100.0;
    (ratio != 1.0 && ratios.iter().all(|other| (other / ratio - 1.0).abs() < 0.02)).then(|| {
        format!(
            "Every dimension says {ratio} times what is drawn, but the lines are read as they are; \
             --scale 1:{ratio} applies it."
        )
    })
}

/// A title block's scale is that of the print, and the lines are most often at full size anyway.
fn stated_scale(sheet: &Sheet) -> Option<String> {
    sheet.texts.iter().find_map(|text| {
        let lower = text.text.to_lowercase();
        let ratio = lower.split_once("scale")?.1.trim_matches([' ', ':', '=']).replace(' ', "");
        let (drawn, real) = ratio.split_once(':')?;
        (drawn.parse::<f64>().ok()? != real.parse::<f64>().ok()?).then(|| {
            format!(
                "The sheet says {:?}, but no dimension bears that out, so it is read at full \
                 size; --scale {ratio} applies it.",
                text.text.trim()
            )
        })
    })
}

/// The step of the last decimal that the lines' coordinates were rounded to, or 0.
pub(super) fn precision<'a>(curves: impl Iterator<Item = &'a Curve2>, healing: Healing) -> f64 {
    let lines = curves.filter(|curve| matches!(curve, Curve2::Line { .. }));
    let ends: Vec<Point2> = lines.flat_map(Curve2::ends).collect();
    let bounds = Bounds2::of(ends.iter().copied());
    let is_multiple = |x: f64, step: f64| (x / step - (x / step).round()).abs() < 1e-3;
    let is_step = |&step: &f64| {
        ends.iter().all(|end| (end - bounds.min).iter().all(|&x| is_multiple(x, step)))
    };
    let is_doubted = matches!(healing, Healing::Coarse | Healing::Forced);
    let coarsest = bounds.size().max() * if is_doubted { COARSEST_DOUBTED } else { COARSEST };
    let step = (0..8).map(|digits| 0.1f64.powi(digits)).find(is_step);
    step.filter(|&step| step <= coarsest).unwrap_or(0.0)
}
