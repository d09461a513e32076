//! A dimension of the sheet, read and attached to the part.

use std::collections::{HashMap, HashSet};

use super::attach::{Attacher, Attachment};
use super::landmarks::{ViewOnSheet, gap};
use super::shape::Shape;
use crate::drawing::{Callout, Dimension, DimensionKind, Inscription, Unit};
use crate::geometry::{Bounds2, Point2, Tolerance, heading};
use crate::sketch::placement::text_place;
use crate::support::number;

/// What one dimension states, and of what.
pub(super) struct Stated {
    pub callout: Callout,
    /// None if it measures nothing of the part.
    pub attachment: Option<Attachment>,
    pub view: &'static str,
    /// As it reads on the sheet, such as "4X Ø8".
    pub text: String,
    /// The number that it states and the one that is drawn, in the unit that it shows.
    pub value: f64,
    pub drawn: f64,
    /// The millimetres in one of that unit. An angle is taken at the size of the part.
    pub millimetres: f64,
    pub is_angle: bool,
    /// It is words on a leader or loose, and no dimension of the file.
    pub is_note: bool,
    /// What tells it from others that read the same in its view.
    distinction: Option<String>,
}

impl Stated {
    /// `windows` is not empty.
    pub fn new(
        dimension: &Dimension,
        shape: &Shape,
        windows: &[ViewOnSheet],
        mirrors: &[usize],
    ) -> Self {
        let is_angle = matches!(dimension.kind, DimensionKind::Angle { .. });
        let mut callout = Callout::parse(dimension.text.as_deref().unwrap_or("<>"), is_angle);
        let window = nearest_window(dimension.kind, shape, windows);
        let in_view =
            dimension.kind.mapped(|point| window.sheet_from_view.inverse_transform_point(&point));
        let (drawn, millimetres) = match is_angle {
            true => (dimension.measured, shape.size().to_radians()),
            false => (
                dimension.measured * dimension.factor,
                1.0 / (window.sheet_from_view.scaling() * dimension.factor),
            ),
        };
        let is_length =
            matches!(in_view, DimensionKind::Linear { .. } | DimensionKind::Aligned { .. });
        let steps = is_length.then(|| callout.take_steps(drawn)).flatten().unwrap_or(1);
        let drawn = drawn / steps as f64;
        let attachment = Attacher { shape, window, mirrors, callout: &callout, steps, millimetres }
            .attach(in_view);
        let drawn =
            attachment.as_ref().and_then(|it| it.drawn).map_or(drawn, |drawn| drawn / millimetres);
        let is_written = dimension.text.as_ref().is_none_or(|text| !text.trim().is_empty());
        Self {
            value: value_of(&callout, drawn, millimetres, is_angle),
            attachment: attachment.filter(|_| is_written),
            view: window.name,
            text: dimension.shown(),
            callout,
            drawn,
            millimetres,
            is_angle,
            is_note: false,
            distinction: None,
        }
    }

    /// A note at one of its leaders' tips, or with none. `units` are the lengths that one of its
    /// numbers may stand for, the likeliest first.
    pub fn of_note(
        note: &Inscription,
        tip: Option<Point2>,
        shape: &Shape,
        windows: &[ViewOnSheet],
        units: &[f64],
    ) -> Self {
        let (callout, place) = (Callout::parse(&note.text, false), tip.unwrap_or(note.at));
        let window = nearest_window(marker(place), shape, windows);
        let point = window.sheet_from_view.inverse_transform_point(&place);
        // One that points into a detail, or any view that is not read, goes by its sizes alone.
        let is_pointed =
            tip.is_some() && gap(&window.extent(shape.bounds), point) <= 0.05 * shape.size();
        let attach = |&millimetres: &f64| {
            let attacher =
                Attacher { shape, window, mirrors: &[], callout: &callout, steps: 1, millimetres };
            Some((Some(attacher.note(&note.text, point, is_pointed)?), millimetres))
        };
        let stated_unit = callout.unit.map(Unit::millimetres);
        let (attachment, millimetres) =
            stated_unit.iter().chain(units).find_map(attach).unwrap_or((None, 1.0));
        let drawn = attachment.as_ref().and_then(|it| it.drawn).map(|drawn| drawn / millimetres);
        Self {
            value: drawn.map_or(0.0, |drawn| value_of(&callout, drawn, millimetres, false)),
            attachment,
            view: window.name,
            text: note.text.split_whitespace().collect::<Vec<_>>().join(" "),
            callout,
            drawn: drawn.unwrap_or(0.0),
            millimetres,
            is_angle: false,
            is_note: true,
            distinction: None,
        }
    }

    /// "12 in the front view", or "12 (vertical) in the front view".
    pub fn name(&self) -> String {
        let distinction = self.distinction.as_ref().map(|words| format!(" ({words})"));
        format!("{}{} in the {}", self.text, distinction.unwrap_or_default(), self.view)
    }

    pub fn is_off_by(&self, share: f64) -> bool {
        (self.value - self.drawn).abs() > share * self.drawn
    }

    pub fn unit(&self, value: f64) -> String {
        number(value) + if self.is_angle { "°" } else { "" }
    }
}

/// Tells namesakes apart by the way that they run, or else by where they are written.
pub(super) fn distinguish(stated: &mut [Stated], dimensions: &[Dimension]) {
    let mut namesakes: HashMap<String, Vec<usize>> = HashMap::new();
    for (at, one) in stated.iter().enumerate() {
        namesakes.entry(one.name()).or_default().push(at);
    }
    for namesakes in namesakes.into_values().filter(|all| all.len() > 1) {
        let ways: HashSet<_> = namesakes.iter().filter_map(|&at| way_of(&dimensions[at])).collect();
        let ways_differ = ways.len() == namesakes.len();
        for at in namesakes {
            let place = dimensions[at].text_at;
            stated[at].distinction = Some(match way_of(&dimensions[at]) {
                Some(way) if ways_differ => way.into(),
                _ => format!("at {}, {}", number(place.x), number(place.y)),
            });
        }
    }
}

fn way_of(dimension: &Dimension) -> Option<&'static str> {
    let DimensionKind::Linear { angle, .. } = dimension.kind else { return None };
    let way = heading(angle);
    (way.amin() < Tolerance::DRAWN_PARALLEL).then(|| ["horizontal", "vertical"][way.iamax()])
}

/// What stands for a note among the dimensions: one of no length, at a point.
pub(super) fn marker(point: Point2) -> DimensionKind {
    DimensionKind::Ordinate { origin: point, point, axis: 0 }
}

/// A new dimension, in the unit of the others, with its text outside its view.
pub(super) fn suggested(
    kind: DimensionKind,
    shape: &Shape,
    windows: &[ViewOnSheet],
    others: &[Dimension],
) -> Dimension {
    let window = nearest_window(kind, shape, windows);
    let view = Bounds2::of(shape.bounds.corners().map(|corner| window.on_sheet(corner)));
    let length = others.iter().find(|other| !matches!(other.kind, DimensionKind::Angle { .. }));
    let (factor, text_at) =
        (length.map_or(1.0, |other| other.factor), text_place(kind, &view, view.size().norm()));
    Dimension { kind, measured: kind.measure(), factor, text: None, text_at, handle: String::new() }
}

/// What a text states, in the unit of the dimension.
fn value_of(callout: &Callout, drawn: f64, millimetres: f64, is_angle: bool) -> f64 {
    let Some((value, digit)) = callout.value else { return drawn };
    let scale = callout.unit.map_or(1.0, |unit| unit.millimetres() / millimetres);
    let (value, limit) = (value * scale, callout.other_limit.unwrap_or(value) * scale);
    let is_within = (value.min(limit)..=value.max(limit)).contains(&drawn);
    if is_within || is_rounding((value, digit * scale), drawn, is_angle) {
        drawn
    } else {
        f64::midpoint(value, limit)
    }
}

/// Whether a written number is only the drawn one, to fewer digits than that needs. The other
/// side of an angle is the same angle.
fn is_rounding((written, digit): (f64, f64), drawn: f64, is_angle: bool) -> bool {
    let tenths = 10.0 * drawn / digit;
    let could_be_written = (tenths - tenths.round()).abs() < 0.01;
    let near =
        |value: f64| (value - drawn).abs() <= if could_be_written { 0.001 } else { 0.5 } * digit;
    near(written) || is_angle && near(360.0 - written)
}

fn nearest_window<'a>(
    kind: DimensionKind,
    shape: &Shape,
    windows: &'a [ViewOnSheet],
) -> &'a ViewOnSheet {
    let points: Vec<Point2> = match kind {
        DimensionKind::Linear { points, .. }
        | DimensionKind::Aligned { points, .. }
        | DimensionKind::Diameter { points } => points.into(),
        DimensionKind::Angle { lines, .. } => lines.concat(),
        DimensionKind::Radius { point, .. } | DimensionKind::Ordinate { point, .. } => vec![point],
    };
    let distance = |window: &ViewOnSheet| {
        let extent = window.extent(shape.bounds);
        points
            .iter()
            .map(|point| gap(&extent, window.sheet_from_view.inverse_transform_point(point)))
            .sum::<f64>()
    };
    windows.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&windows[0])
}
