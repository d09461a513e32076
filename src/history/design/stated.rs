//! The sizes that a sheet states, in the part's coordinates.

use crate::drawing::{Dimension, DimensionKind, Reading, Sheet, View};
use crate::geometry::{Point2, Vector2, heading};
use crate::support::Sort;

/// A dimension's text is cut short after this many letters.
const MOST_LETTERS: usize = 72;

/// A dimension runs along x, y or z if its cosine with that is above this: under 0.1 degrees.
const ALONG_AN_AXIS: f64 = 1.0 - 1e-6;

/// The lengths and diameters that a history may take its parameters from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stated {
    pub(super) lengths: Vec<Length>,
    /// Diameters, each with its text. A radius counts twice.
    pub(super) diameters: Vec<(f64, String)>,
    /// How far the end of a dimension may be from what it measures.
    pub(super) tolerance: f64,
}

/// Between two places along x, y or z.
#[derive(Clone, Debug)]
pub(super) struct Length {
    pub axis: usize,
    /// Ascending.
    pub ends: [f64; 2],
    pub text: String,
}

impl Stated {
    pub fn of(sheet: &Sheet, reading: &Reading) -> Self {
        let grid = sheet.plotted.as_ref().map_or(0.0, |plotted| plotted.grid * reading.millimetres);
        let mut stated =
            Self { tolerance: 2.0 * reading.drawing.tolerance.max(grid), ..Self::default() };
        for dimension in &sheet.dimensions {
            let gap = |view: &&View| {
                let at = view.sheet_from_view.inverse_transform_point(&dimension.text_at);
                let bounds = view.bounds();
                (at - at.sup(&bounds.min).inf(&bounds.max)).norm()
            };
            let mut views: Vec<&View> = reading.drawing.views.iter().collect();
            views.sort_by_number(gap);
            // Text between two views may be nearer to the wrong one, whose places will not match.
            views.iter().take(2).for_each(|view| stated.add(dimension, view));
        }
        let holes = reading.drawing.views.iter().flat_map(|view| &view.holes);
        stated.diameters.extend(
            holes.filter_map(|note| Some((note.diameter?, one_plain_line(&note.to_string())))),
        );
        stated
    }

    fn add(&mut self, dimension: &Dimension, view: &View) {
        let text = one_plain_line(&dimension.shown());
        let kind = dimension.kind.mapped(|at| view.sheet_from_view.inverse_transform_point(&at));
        let (points, way): ([Point2; 2], Vector2) = match kind {
            DimensionKind::Linear { points, angle, .. } => (points, heading(angle)),
            DimensionKind::Aligned { points: [a, b], .. } => ([a, b], (b - a).normalize()),
            DimensionKind::Ordinate { origin, point, axis } => {
                ([origin, point], Vector2::ith(axis, 1.0))
            }
            DimensionKind::Diameter { points: [a, b] } => {
                return self.diameters.push(((b - a).norm(), text));
            }
            DimensionKind::Radius { center, point } => {
                return self.diameters.push((2.0 * (point - center).norm(), text));
            }
            DimensionKind::Angle { .. } => return,
        };
        if text.contains('Ø') {
            self.diameters.push(((points[1] - points[0]).dot(&way).abs(), text.clone()));
        }
        let way = view.frame.raise(way);
        // A dimension in brackets follows from the others.
        if way.amax() > ALONG_AN_AXIS && !text.starts_with('(') {
            let [a, b] = points.map(|point| view.frame.lift(point, 0.0)[way.iamax()]);
            self.lengths.push(Length { axis: way.iamax(), ends: [a.min(b), a.max(b)], text });
        }
    }
}

/// Text that is safe in a script's comment: it has no line break, and nothing that changes the
/// direction of writing.
fn one_plain_line(text: &str) -> String {
    let is_plain = |letter: char| {
        letter.is_alphanumeric() || letter.is_ascii_graphic() || "°±×⌀⌴⌵↧".contains(letter)
    };
    let letters = text.chars().take(MOST_LETTERS).map(|it| if is_plain(it) { it } else { ' ' });
    letters.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}
