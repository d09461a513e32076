//! Gathers loose lettering into the notes that it makes up. Programs save each line of a note
//! apart, and often each word.

use nalgebra::Rotation2;

use crate::drawing::Text;
use crate::drawing::area::gap_to;
use crate::geometry::{Bounds2, BoxIndex, Point2, Vector2};
use crate::support::{Partition, Sort};

/// Words of one line are within this many heights of each other, with room for a drawn sign.
const WORD_GAP: f64 = 2.5;
/// The baselines of one note are within this many heights of each other.
const LINE_PITCH: f64 = 2.0;

pub struct Paragraph<'a> {
    /// In the order of reading.
    pub words: Vec<&'a Text>,
}

impl Paragraph<'_> {
    pub fn text(&self) -> String {
        self.words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn height(&self) -> f64 {
        self.words[0].height
    }

    pub fn bounds(&self) -> Bounds2 {
        Bounds2::around(self.words.iter().map(|word| bounds_of(word)))
    }

    /// How far a point is from it, in heights of its letters.
    pub fn remoteness(&self, point: Point2) -> f64 {
        let gaps = self.words.iter().map(|word| gap_to(own_box(word), within(word, point).into()));
        gaps.fold(f64::INFINITY, f64::min) / self.height()
    }
}

pub fn of(texts: &[Text]) -> Vec<Paragraph<'_>> {
    let index = BoxIndex::new(texts.iter().map(bounds_of));
    let mut notes = Partition::new(texts.len());
    for (at, text) in texts.iter().enumerate() {
        let near = index.overlapping(bounds_of(text).grown(WORD_GAP * text.height));
        for other in near.into_iter().take(32).filter(|&other| goes_on(text, &texts[other])) {
            notes.join(at, other);
        }
    }
    let paragraph = |set: Vec<usize>| {
        let first = &texts[set[0]];
        let mut words: Vec<&Text> = set.iter().map(|&at| &texts[at]).collect();
        let place = |word: &Text| within(first, word.at) / first.height;
        words.sort_by_number_descending(|it| place(it).y);
        for line in words.chunk_by_mut(|a, b| place(a).y - place(b).y < 0.6) {
            line.sort_by_number(|it| place(it).x);
        }
        Paragraph { words }
    };
    notes.sets().into_iter().map(paragraph).collect()
}

/// Whether one text follows another on its line, or on the next.
fn goes_on(first: &Text, next: &Text) -> bool {
    let start = within(first, next.at);
    let gap = (start.x - first.width()).max(-start.x - next.width());
    // A bare number above or below a note is a dimension.
    let is_bare = |text: &Text| text.text.trim().replace(',', ".").parse::<f64>().is_ok();
    let is_beside = start.y.abs() < 0.6 * first.height && gap <= WORD_GAP * first.height;
    let is_below = start.y.abs() <= LINE_PITCH * first.height
        && gap <= 0.0
        && !is_bare(first)
        && !is_bare(next);
    (first.angle - next.angle).abs() < 0.05
        && (next.height / first.height - 1.0).abs() < 0.25
        && (is_beside || is_below)
}

/// A point in a text's own coordinates.
fn within(text: &Text, point: Point2) -> Vector2 {
    Rotation2::new(-text.angle) * (point - text.at)
}

fn own_box(text: &Text) -> Bounds2 {
    Bounds2::of([Point2::origin(), Point2::new(text.width(), text.height)])
}

fn bounds_of(text: &Text) -> Bounds2 {
    Bounds2::of(own_box(text).corners().map(|at| text.at + Rotation2::new(text.angle) * at.coords))
}
