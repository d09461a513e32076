//! All the lettering of a page, whether it is text, filled outlines or the strokes of a pen.

mod alphabet;
mod matching;
mod numbers;
mod phrases;
mod words;

use std::ops::Range;

use rayon::prelude::*;

use self::alphabet::SIGNS;
use self::matching::Skeleton;
pub(super) use self::numbers::Number;
pub(super) use self::phrases::Phrase;
use self::words::{Shape, UNKNOWN};
use super::ink::{Fill, Letter, Path};
use super::traces::Traces;
use crate::drawing::{Pattern, Role};
use crate::geometry::{Bounds2, BoxIndex, Point2, Vector2};
use crate::support::Sort;

/// No letter is larger than this many millimetres, or has more sides.
const LARGEST: f64 = 11.0;
const MOST_SIDES: usize = 1_500;
/// Of the shapes that are read on one page. A full sheet of notes has a fifth of this.
const MOST_SHAPES: usize = 20_000;

/// Takes the letters out of the blots, and sets aside the traces that are letters.
pub(super) fn read(
    typed: Vec<(Letter, Option<Fill>)>,
    blots: &mut Vec<Fill>,
    paths: &[Path],
    traces: &mut Traces,
) -> Vec<Phrase> {
    let mut letters: Vec<Letter> = typed.into_par_iter().with_min_len(64).map(named).collect();
    letters.extend(of_blots(blots, traces));
    let signs = signs_among(&letters, paths, traces);
    letters.extend(of_strokes(paths, traces));
    phrases::of(letters, signs)
}

/// A letter that its font does not name is told by its shape.
fn named((letter, shape): (Letter, Option<Fill>)) -> Letter {
    let Some(shape) = shape.filter(|shape| (1..=MOST_SIDES).contains(&shape.sides().count()))
    else {
        return if letter.text.is_empty() { Letter { text: " ".into(), ..letter } } else { letter };
    };
    let skeleton = in_band_of(&letter, &Skeleton::of_fill(&shape));
    let read = words::stop_of(&skeleton).or_else(|| {
        let as_sign = filling_band(&skeleton).nearest(|sign| SIGNS.contains(&sign));
        Some(
            skeleton
                .nearest(|_| true)
                .into_iter()
                .chain(as_sign)
                .min_by(|a, b| a.1.total_cmp(&b.1))?
                .0,
        )
    });
    Letter { text: read.unwrap_or(UNKNOWN).to_string(), is_guessed: true, ..letter }
}

fn in_band_of(letter: &Letter, skeleton: &Skeleton) -> Skeleton {
    let (at, along) = (letter.at, letter.along);
    skeleton.mapped(|point| {
        Point2::new(along.dot(&(point - at)), along.perp(&(point - at))) / letter.height
    })
}

/// Signs come in any size beside their letters.
fn filling_band(skeleton: &Skeleton) -> Skeleton {
    let bounds = skeleton.bounds();
    skeleton.mapped(|point| ((point - bounds.min) / bounds.size().y).into())
}

fn of_blots(blots: &mut Vec<Fill>, traces: &Traces) -> Vec<Letter> {
    let is_small =
        |blot: &Fill| blot.bounds().size().max() <= LARGEST && blot.sides().count() <= MOST_SIDES;
    let small: Vec<usize> =
        (0..blots.len()).filter(|&at| is_small(&blots[at])).take(MOST_SHAPES).collect();
    let shape = |&at: &usize| Shape {
        skeleton: Skeleton::of_fill(&blots[at]),
        bounds: blots[at].bounds(),
        is_filled: true,
    };
    let shapes: Vec<Shape> = small.par_iter().map(shape).collect();
    let (mut letters, mut is_read) = (Vec::new(), vec![false; blots.len()]);
    for (row, word) in legible(rows(&shapes, 0.9, |_| true), &shapes, traces) {
        letters.extend(word);
        small[row].iter().for_each(|&at| is_read[at] = true);
    }
    let mut is_read = is_read.into_iter();
    blots.retain(|_| is_read.next() == Some(false));
    letters
}

/// The small paths that may be letters, as shapes, and the number of each.
fn strokes(paths: &[Path], traces: &Traces) -> (Vec<Shape>, Vec<usize>) {
    // The arms of a centre mark would pass for an X or a countersink.
    let centers = BoxIndex::new(
        traces
            .all
            .iter()
            .filter(|trace| trace.curve.length() > LARGEST / 2.0)
            .filter_map(|trace| Some(Bounds2::of([trace.circle()?.0]))),
    );
    let is_arm =
        |ends: [Point2; 2]| ends.iter().any(|&end| !centers.near(end, traces.touch()).is_empty());
    let stroke = |(at, path): (usize, &Path)| {
        let first = &traces[traces.of_path(at).next()?];
        let is_free = !first.is_of_part()
            && first.role != Some(Role::Centre)
            && first.role != Some(Role::Hatch)
            && !first.line().is_some_and(is_arm);
        let bounds = path.bounds();
        (is_free && first.pattern == Pattern::Continuous && bounds.size().max() <= LARGEST)
            .then(|| (Shape { skeleton: Skeleton::of_path(path), bounds, is_filled: false }, at))
    };
    paths.iter().enumerate().filter_map(stroke).take(MOST_SHAPES).unzip()
}

/// The drafting signs that are drawn with lines in a row of letters.
fn signs_among(letters: &[Letter], paths: &[Path], traces: &mut Traces) -> Vec<Letter> {
    let (shapes, places) = strokes(paths, traces);
    let index = BoxIndex::new(
        letters.iter().map(|letter| Bounds2::of([letter.at]).grown(4.0 * letter.height)),
    );
    let is_next = |at: usize| {
        places[at - 1] + 1 == places[at] && paths[places[at - 1]].nib == paths[places[at]].nib
    };
    let mut signs = Vec::new();
    let mut start = 0;
    while start < shapes.len() {
        // The most strokes that make a sign. Those of the dimension itself may come before or after.
        let most = 1 + (start + 1..shapes.len()).take(4).take_while(|&at| is_next(at)).count();
        let near = index.near(shapes[start].bounds.center(), 0.0);
        let found = (1..=most).rev().filter(|_| !near.is_empty()).find_map(|count| {
            let strokes = shapes[start..start + count].iter().flat_map(|shape| &shape.skeleton.0);
            Some((
                count,
                sign_of(
                    &Skeleton(strokes.copied().collect()),
                    near.iter().map(|&at| &letters[at]),
                )?,
            ))
        });
        let count = found.as_ref().map_or(1, |(count, _)| *count);
        if let Some((_, sign)) = found {
            let ids: Vec<usize> = places[start..start + count]
                .iter()
                .flat_map(|&path| traces.of_path(path))
                .collect();
            traces.assign(ids, Role::Text);
            signs.push(sign);
        }
        start += count;
    }
    signs
}

fn sign_of<'a>(skeleton: &Skeleton, near: impl Iterator<Item = &'a Letter>) -> Option<Letter> {
    let middle = skeleton.bounds().center();
    let in_row = near.filter(|letter| {
        (letter.along.perp(&(middle - letter.at)) / letter.height - 0.5).abs() < 0.45
    });
    let letter = in_row.min_by(|a, b| (a.at - middle).norm().total_cmp(&(b.at - middle).norm()))?;
    let in_band = in_band_of(letter, skeleton);
    let bounds = Some(in_band.bounds()).filter(|bounds| (0.5..1.9).contains(&bounds.size().y))?;
    let (sign, _) = filling_band(&in_band)
        .nearest(|sign| SIGNS.contains(&sign))
        .filter(|&(_, cost)| cost < words::LEGIBLE)?;
    Some(Letter {
        text: sign.to_string(),
        at: letter.at + letter.along * bounds.min.x * letter.height,
        width: bounds.size().x * letter.height,
        ..letter.clone()
    })
}

/// Words of pen strokes. Parts have small lines too, so a word must stand free and say something.
fn of_strokes(paths: &[Path], traces: &mut Traces) -> Vec<Letter> {
    let (shapes, places) = strokes(paths, traces);
    let is_loose = |at: usize| {
        let is_held = |end: &Point2| {
            traces
                .near(*end, traces.grid)
                .any(|id| traces[id].curve.bounds().size().max() > LARGEST)
        };
        let links = &shapes[at].skeleton.0;
        ![links[0][0], links[links.len() - 1][1]].iter().any(is_held)
    };
    let loose: Vec<bool> = (0..shapes.len()).map(is_loose).collect();
    let is_next = |at: usize| {
        places[at - 1] + 1 == places[at]
            && paths[places[at - 1]].nib == paths[places[at]].nib
            && loose[at - 1]
            && loose[at]
    };
    let mut letters = Vec::new();
    let rows = rows(&shapes, 1.1, is_next).into_iter().filter(|row| loose[row.start]);
    for (row, word) in legible(rows.collect(), &shapes, traces) {
        let count = |of: &str| word.iter().filter(|letter| of.contains(&letter.text)).count();
        let is_number = count("123456789") > 0;
        if is_number || count("ABCDEFGHKMNPRSWY") > usize::from(word.len() > 1) {
            let ids: Vec<usize> =
                places[row].iter().flat_map(|&path| traces.of_path(path)).collect();
            traces.assign(ids, Role::Text);
            letters.extend(word);
        }
    }
    letters
}

/// Those of some rows of shapes that read as a word, each with its letters.
fn legible(
    rows: Vec<Range<usize>>,
    shapes: &[Shape],
    traces: &Traces,
) -> Vec<(Range<usize>, Vec<Letter>)> {
    let read = |row: Range<usize>| {
        let shapes = &shapes[row.clone()];
        Some((row, words::read(shapes, &hints(shapes, traces))?))
    };
    rows.into_par_iter().filter_map(read).collect()
}

/// The runs of shapes that were painted in a row, each within so many of their sizes of the last few.
fn rows(shapes: &[Shape], reach: f64, is_next: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut rows: Vec<Range<usize>> = Vec::new();
    for (at, shape) in shapes.iter().enumerate() {
        let runs_on = |row: &&mut Range<usize>| {
            let last = &shapes[row.start.max(at.saturating_sub(4))..at];
            let size =
                last.iter().chain([shape]).map(|one| one.bounds.size().max()).fold(0.0, f64::max);
            is_next(at)
                && last.iter().any(|one| one.bounds.grown(reach * size).overlaps(&shape.bounds))
        };
        match rows.last_mut().filter(runs_on) {
            Some(row) => row.end += 1,
            None => rows.push(at..at + 1),
        }
    }
    rows
}

/// The directions of the nearest long lines, along one of which a dimension's number runs.
fn hints(shapes: &[Shape], traces: &Traces) -> Vec<Vector2> {
    let size = shapes.iter().map(|shape| shape.bounds.size().max()).fold(0.0, f64::max);
    let middle = shapes[shapes.len() / 2].bounds.center();
    let lines = traces.near(middle, 2.0 * size).map(|id| &traces[id]);
    let mut lines: Vec<_> =
        lines.filter(|trace| trace.line().is_some() && trace.curve.length() > 2.0 * size).collect();
    lines.sort_by_number(|it| it.curve.distance(middle));
    lines.iter().take(2).map(|trace| trace.curve.tangent(0.5)).collect()
}
