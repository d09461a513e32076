//! Reads a row of shapes as a word, in whichever direction and slant it reads best.

use super::matching::{Skeleton, UNLIKE};
use crate::drawing::plot::ink::Letter;
use crate::geometry::{Bounds2, Point2, Vector2};
use crate::support::Sort;

/// Upright, and the 15 degrees of sloping letters.
const SLANTS: [f64; 2] = [0.0, 0.27];
/// Of capitals, in millimetres on paper.
const HEIGHTS: std::ops::Range<f64> = 0.9..9.0;
/// A word is read if its letters cost less than this on average. Below the second, nothing else
/// is tried.
pub(super) const LEGIBLE: f64 = 0.1;
const PLAIN: f64 = 0.055;
/// The width of a digit in the alphabet, in heights. A narrower font is widened to it.
const DIGIT_WIDTH: f64 = 0.55;
/// What stands for a shape that is no known letter.
pub(super) const UNKNOWN: char = '\u{fffd}';

/// A stroke or a blot that may be a letter or a part of one.
pub(super) struct Shape {
    pub skeleton: Skeleton,
    /// On the page, ink and all.
    pub bounds: Bounds2,
    pub is_filled: bool,
}

/// The letters, if most of the shapes are some. `hints` are the directions of lines nearby.
pub(super) fn read(shapes: &[Shape], hints: &[Vector2]) -> Option<Vec<Letter>> {
    let size = shapes.iter().map(|shape| shape.bounds.size().max()).fold(0.0, f64::max);
    let farthest = |from: Point2| {
        let centers = shapes.iter().map(|shape| shape.bounds.center());
        centers.max_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm()))
    };
    let end = farthest(shapes.first()?.bounds.center())?;
    let run = farthest(end)? - end;
    let is_row = run.norm() > if shapes[0].is_filled { 0.4 } else { 1.2 } * size;
    let slanted = hints.iter().copied().chain(run.try_normalize(0.0).filter(|_| is_row));
    let mut ways: Vec<Vector2> = Vec::new();
    for axis in [Vector2::x(), Vector2::y()].into_iter().chain(slanted) {
        // Lettering is read from the foot of the sheet or from its right, or a 6 would be a 9.
        let way = if axis.x + 0.2 * axis.y < 0.0 { -axis } else { axis };
        let is_along = !is_row || way.perp(&run).abs() <= (0.6 * size).min(0.65 * run.norm());
        if is_along && ways.iter().all(|known| known.angle(&way) > 0.03) {
            ways.push(way);
            // Steep lettering is sometimes turned the other way.
            ways.extend((is_row && way.x.abs() < 0.5).then_some(-way));
        }
    }
    let mut best: Option<(f64, Vec<Letter>)> = None;
    for (slant, &along) in
        SLANTS.into_iter().flat_map(|slant| ways.iter().map(move |way| (slant, way)))
    {
        // The plainer way to read it comes first, and yields only to a clearly better one.
        let least = best.as_ref().map_or(LEGIBLE, |(cost, _)| 0.9 * cost);
        if least < PLAIN {
            break;
        }
        best = read_along(shapes, along, slant).filter(|(cost, _)| *cost < least).or(best);
    }
    // Any bar reads as an I, such as the thick end of a cutting line.
    best.map(|(_, letters)| letters).filter(|word| !matches!(&word[..], [only] if only.text == "I"))
}

/// The mean cost of a letter, and the letters.
fn read_along(shapes: &[Shape], along: Vector2, slant: f64) -> Option<(f64, Vec<Letter>)> {
    let up = Vector2::new(-along.y, along.x);
    let upright =
        |point: Point2| Point2::new(point.coords.dot(&(along - up * slant)), point.coords.dot(&up));
    let glyphs = glyphs(
        shapes.iter().map(|shape| shape.skeleton.mapped(upright)).collect(),
        shapes[0].is_filled,
    );
    let [foot, height] = band(&glyphs).filter(|[_, height]| HEIGHTS.contains(height))?;
    let widest = glyphs.iter().map(|glyph| glyph.bounds().size().x / height).fold(0.3, f64::max);
    let stretch = (DIGIT_WIDTH / widest).max(1.0);
    let (mut total, mut judged, mut read) = (0.0, 0.0, Vec::new());
    for glyph in &glyphs {
        let in_band = glyph.mapped(|point| Point2::new(point.x * stretch, point.y - foot) / height);
        let letter = stop_of(&in_band).unwrap_or_else(|| {
            let (letter, cost) = in_band.nearest(|_| true).unwrap_or((UNKNOWN, 1.2 * UNLIKE));
            (total, judged) = (total + cost, judged + 1.0);
            letter
        });
        read.push(letter);
        if total > LEGIBLE * judged + UNLIKE {
            return None;
        }
    }
    // Upside down, "Ø6" reads as "9Ø".
    if read.len() > 1 && read.last() == Some(&'Ø') {
        return None;
    }
    let letters = glyphs.iter().zip(in_context(&read)).map(|(glyph, letter)| {
        // The side bearings, without which each 1 would seem to have a space beside it.
        let bearing = height / stretch * if matches!(letter, '1' | '.' | ',') { 0.3 } else { 0.12 };
        Letter {
            text: letter.to_string(),
            at: (along * (glyph.bounds().min.x + slant * foot - bearing) + up * foot).into(),
            along,
            width: glyph.bounds().size().x + 2.0 * bearing,
            height,
            is_guessed: true,
        }
    });
    Some((total / judged, letters.collect()))
}

/// Joins the shapes that stand over each other, from left to right.
fn glyphs(mut shapes: Vec<Skeleton>, are_filled: bool) -> Vec<Skeleton> {
    shapes.sort_by_number(|it| it.bounds().min.x);
    let mut glyphs: Vec<Skeleton> = Vec::new();
    for shape in shapes {
        let is_over = |glyph: &&mut Skeleton| {
            let (a, b) = (glyph.bounds(), shape.bounds());
            let least = if are_filled {
                0.5 * a.size().x.min(b.size().x)
            } else {
                -0.04 * a.size().max().max(b.size().max())
            };
            a.max.x.min(b.max.x) - b.min.x >= least
        };
        match glyphs.last_mut().filter(is_over) {
            Some(glyph) => glyph.0.extend(shape.0),
            None => glyphs.push(shape),
        }
    }
    glyphs
}

/// The baseline and the height of capitals: those of the usual one among the tall glyphs.
fn band(glyphs: &[Skeleton]) -> Option<[f64; 2]> {
    let mut boxes: Vec<Bounds2> = glyphs.iter().map(Skeleton::bounds).collect();
    boxes.sort_by_number(|it| it.size().y);
    let tallest = boxes.last()?.size().y;
    let tall = &boxes[boxes.partition_point(|one| one.size().y < 0.76 * tallest)..];
    // Brackets and the diameter sign are taller than digits, and no more than two to a number.
    let usual = tall[(tall.len() - 1) / 3];
    Some([usual.min.y, usual.size().y])
}

/// The signs that have a place and a size, but hardly a shape.
pub(super) fn stop_of(glyph: &Skeleton) -> Option<char> {
    let (bounds, size) = (glyph.bounds(), glyph.bounds().size());
    let spans = |height: f64| glyph.0.iter().any(|[a, b]| (a.y - height) * (b.y - height) <= 0.0);
    if size.x < 0.45 && bounds.max.y < 0.35 {
        Some(if bounds.min.y < -0.12 { ',' } else { '.' })
    } else if size.y < 0.15 && (0.2..0.7).contains(&bounds.center().y) {
        Some('-')
    } else {
        (size.x < 0.25 && bounds.max.y < 0.85 && !spans(bounds.center().y)).then_some(':')
    }
}

/// Tells 0 from O and 1 from I by their neighbours.
fn in_context(read: &[char]) -> Vec<char> {
    let is_either = |letter: &char| "0OI".contains(*letter);
    let told = |at: usize| {
        let sides =
            [read[..at].iter().rfind(|l| !is_either(l)), read[at..].iter().find(|l| !is_either(l))];
        let is_any = |test: fn(char) -> bool| sides.iter().flatten().any(|&&letter| test(letter));
        let is_in_word = is_any(|l| l.is_ascii_alphabetic() && !"MRCXxm".contains(l))
            && !is_any(|l| l.is_ascii_digit() || l == '.');
        match read[at] {
            '0' if is_in_word => 'O',
            'O' if !is_in_word && read.len() > 1 => '0',
            'I' if !is_in_word && read.iter().any(char::is_ascii_digit) => '1',
            letter => letter,
        }
    };
    (0..read.len()).map(told).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_broad_comma_is_a_stop() {
        let comma = Skeleton(vec![[Point2::new(0.0, -0.25), Point2::new(0.36, 0.2)]]);
        assert_eq!(stop_of(&comma), Some(','));
    }

    #[test]
    fn a_bar_is_a_letter_only_beside_others() {
        let bar = |x: f64| {
            let ends = [Point2::new(x, 0.0), Point2::new(x, 4.0)];
            Shape { skeleton: Skeleton(vec![ends]), bounds: Bounds2::of(ends), is_filled: true }
        };
        assert!(read(&[bar(0.0)], &[]).is_none());
        assert_eq!(read(&[bar(0.0), bar(2.0)], &[]).map(|word| word.len()), Some(2));
    }
}
