//! A DXF or SVG file that was made from a plot, or whose text was exploded, is only ink too.

use std::collections::BTreeMap;

use super::ink::{Fill, Letter, Nib, Path, Piece, Plot, thinned};
use crate::drawing::{Hatch, Mark, Sheet, Text};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, heading};

/// Papers from A5 to A0 are this many millimetres long. A sheet is tried as A3 too.
const PAPERS: std::ops::Range<f64> = 140.0..1200.0;
const A3: f64 = 420.0;
/// On paper, no letter is larger than this many millimetres.
const LETTER: f64 = 6.0;
/// Two dimensions have at least this many filled arrowheads, or this many strokes in all.
const LEAST_FILLS: usize = 4;
const LEAST_STROKES: usize = 16;
/// As many as a page of a PDF may have.
const MOST_MARKS: usize = 200_000;
/// Between the points that stand for an arc.
const ARC_STEP: f64 = 0.1;
/// The outlines of fills are kept to within this many millimetres.
const FINEST: f64 = 0.003;

impl Sheet {
    /// The sheet as a plot, in its own coordinates, if it has no text or was imported from a PDF,
    /// and its shapes make dimensions that agree with each other.
    pub(in crate::drawing) fn as_plot(&self) -> Option<Self> {
        let size = self.bounds().size().max();
        let millimetres = self.unit.map_or(1.0, |unit| unit.millimetres());
        let as_paper = PAPERS.contains(&(size * millimetres)).then_some(millimetres);
        as_paper.into_iter().chain([A3 / size]).find_map(|scale| self.as_plot_at(scale))
    }

    /// `scale` gives millimetres on paper.
    fn as_plot_at(&self, scale: f64) -> Option<Self> {
        if !self.may_be_lettered(LETTER / scale) {
            return None;
        }
        let mut sheet = self.plot(scale).into_sheet([1, 1]).ok()?;
        let back = sheet.unit?.millimetres() / scale;
        sheet.transform(back, Vector2::zeros());
        sheet.dimensions.iter_mut().for_each(|it| it.factor /= back);
        sheet.warnings.extend(self.warnings.iter().cloned());
        sheet.warnings.push(if self.texts.is_empty() {
            "Its lettering is only shapes, and is read by them.".into()
        } else {
            "Its dimensions are only lines, so it is read as a plotted page.".into()
        });
        let plotted = sheet.plotted.as_mut()?;
        plotted.stated_scale = None;
        (plotted.exact.len() > 1).then_some(sheet)
    }

    fn may_be_lettered(&self, letter: f64) -> bool {
        let is_a_barb = |pair: &[Mark]| {
            let [a, b] = [&pair[0].curve, &pair[1].curve];
            let slant = a.tangent(0.5).perp(&b.tangent(0.5)).abs();
            a.length() < letter
                && (a.length() / b.length() - 1.0).abs() < 0.05
                && (0.1..0.85).contains(&slant)
        };
        let small = self.marks.iter().filter(|it| it.curve.bounds().size().max() < letter);
        let has_strokes = || {
            small.count() >= LEAST_STROKES
                && self.marks.windows(2).filter(|it| is_a_barb(it)).count() >= LEAST_FILLS
        };
        // AutoCAD starts the names of the layers that it imports so.
        let is_imported = || self.marks.iter().any(|it| it.pen.layer.starts_with("PDF"));
        (self.texts.is_empty() || is_imported())
            && self.dimensions.is_empty()
            && self.plotted.is_none()
            && self.marks.len() <= MOST_MARKS
            && (self.hatches.iter().filter(|it| it.filled).count() >= LEAST_FILLS || has_strokes())
    }

    fn plot(&self, scale: f64) -> Plot {
        let (bounds, mut nibs) = (self.bounds(), BTreeMap::new());
        let mut plot = Plot::blank(Bounds2::of([bounds.min * scale, bounds.max * scale]));
        for Mark { curve, pen, .. } in &self.marks {
            let microns = 10 * (pen.weight * 1e2).round() as u32;
            let nib =
                Nib { layer: pen.layer.clone(), microns, colour: [0; 3], pattern: pen.pattern };
            let nib = *nibs.entry(nib).or_insert_with_key(|nib| {
                plot.nibs.push(nib.clone());
                plot.nibs.len() - 1
            });
            let points: Vec<Point2> =
                curve.polyline(ARC_STEP).into_iter().map(|at| at * scale).collect();
            // The pen stays down from one line to the next.
            match (
                plot.paths
                    .last_mut()
                    .filter(|last| last.nib == nib)
                    .and_then(|it| it.pieces.last_mut()),
                curve,
            ) {
                (Some(Piece::Lines(last)), Curve2::Line { .. } | Curve2::Free { .. })
                    if last.last() == points.first() =>
                {
                    last.extend(&points[1..]);
                }
                _ => plot.paths.push(Path { pieces: vec![Piece::Lines(points)], nib }),
            }
        }
        let letters = self.texts.iter().flat_map(|text| letters_of(text, scale));
        plot.letters = letters.map(|letter| (letter, None)).collect();
        for hatch in &self.hatches {
            let scaled = |outline: &Vec<Point2>| {
                let mut points: Vec<Point2> = outline.iter().map(|at| at * scale).collect();
                points.dedup();
                points.truncate(
                    points.len() - usize::from(points.len() > 1 && points.first() == points.last()),
                );
                if points.len() > 4 { thinned(&points, FINEST) } else { points }
            };
            let outlines: Vec<_> =
                hatch.outlines.iter().map(scaled).filter(|it| it.len() > 2).collect();
            match hatch.filled {
                _ if outlines.is_empty() => {}
                true => plot.fills.push(Fill { outlines }),
                false => plot.tiled.push(Hatch { outlines, filled: false }),
            }
        }
        plot
    }
}

fn letters_of(text: &Text, scale: f64) -> impl Iterator<Item = Letter> {
    let (along, height) = (heading(text.angle), text.height * scale);
    let width = Text::LETTER_WIDTH * height;
    text.text.chars().enumerate().map(move |(place, letter)| Letter {
        text: letter.into(),
        at: text.at * scale + along * width * place as f64,
        along,
        width,
        height,
        is_guessed: false,
    })
}
