//! Sets letters together into the lines of text that a reader sees.

use crate::drawing::Text;
use crate::drawing::plot::ink::Letter;
use crate::geometry::{Bounds2, BoxIndex, Point2, Vector2, angle_of};
use crate::support::{Partition, Sort};

/// Letters farther apart than this many heights have a space between them.
const SPACE: f64 = 0.28;
/// Farther than this, they are in two phrases.
const BREAK: f64 = 1.1;
/// The same beside a sign that is drawn with lines, for which programs leave ample room.
const BREAK_AT_SIGN: f64 = 1.9;

/// One line of text.
pub(in crate::drawing::plot) struct Phrase {
    pub text: String,
    /// The left end of the baseline.
    pub at: Point2,
    pub along: Vector2,
    pub height: f64,
    /// For each character, where it starts and ends along the baseline.
    pub spans: Vec<[f64; 2]>,
    /// Some of its digits were told by their shapes.
    pub is_guessed: bool,
}

/// In the order in which their first letters were painted.
pub(super) fn of(mut letters: Vec<Letter>, signs: Vec<Letter>) -> Vec<Phrase> {
    letters.retain(|letter| !letter.text.trim().is_empty());
    let first_sign = letters.len();
    letters.extend(signs);
    let index = BoxIndex::new(letters.iter().map(|letter| Bounds2::of([letter.at])));
    let mut rows = Partition::new(letters.len());
    for (at, letter) in letters.iter().enumerate() {
        let end = letter.at + letter.along * letter.width;
        for other in
            index.near(end, letter.width + BREAK_AT_SIGN * letter.height).into_iter().take(256)
        {
            let (next, height) = (&letters[other], letter.height.max(letters[other].height));
            let reach = if at.max(other) >= first_sign {
                BREAK_AT_SIGN
            } else if other == at + 1 {
                BREAK * 1.4
            } else {
                BREAK / 2.0
            };
            let is_in_row = letter.along.dot(&next.along) > 0.999
                && letter.along.perp(&(next.at - end)).abs() <= 0.25 * height
                && letter.height.min(next.height) >= 0.6 * height;
            if is_in_row
                && (-letter.width - 0.1 * height..=reach * height)
                    .contains(&letter.along.dot(&(next.at - end)))
            {
                rows.join(at, other);
            }
        }
    }
    rows.sets()
        .into_iter()
        .map(|row| Phrase::of(row.into_iter().map(|at| &letters[at]).collect()))
        .collect()
}

impl Phrase {
    fn of(mut letters: Vec<&Letter>) -> Self {
        let Letter { along, height, .. } = *letters[0];
        letters.sort_by_number(|it| along.dot(&it.at.coords));
        // Text is sometimes painted twice, to make it bold.
        letters.dedup_by(|a, b| a.text == b.text && (a.at - b.at).norm() < 0.1 * height);
        let is_guessed = letters
            .iter()
            .any(|letter| letter.is_guessed && letter.text.contains(|l: char| l.is_ascii_digit()));
        let mut phrase = Self {
            text: String::new(),
            at: letters[0].at,
            along,
            height,
            spans: Vec::new(),
            is_guessed,
        };
        for letter in letters {
            let (start, end) = (along.dot(&(letter.at - phrase.at)), phrase.width());
            if start - end > SPACE * height {
                phrase.push(' ', [end, start]);
            }
            for one in letter.text.chars() {
                phrase.push(
                    if "⌀∅øΦφ".contains(one) { 'Ø' } else { one },
                    [start, start + letter.width],
                );
            }
        }
        phrase
    }

    fn push(&mut self, letter: char, span: [f64; 2]) {
        self.text.push(letter);
        self.spans.push(span);
    }

    pub fn width(&self) -> f64 {
        self.spans.last().map_or(0.0, |span| span[1])
    }

    /// The point at half the height of a capital, so far along.
    pub fn point(&self, along: f64) -> Point2 {
        self.at + self.along * along + Vector2::new(-self.along.y, self.along.x) * self.height / 2.0
    }

    pub fn center(&self) -> Point2 {
        self.point(self.width() / 2.0)
    }

    pub fn bounds(&self) -> Bounds2 {
        Bounds2::of([self.point(0.0), self.point(self.width())]).grown(self.height / 2.0)
    }

    /// From a point to the nearest of its letters.
    pub fn distance(&self, point: Point2) -> f64 {
        let way = point - self.center();
        let beyond = Vector2::new(
            self.along.dot(&way).abs() - self.width() / 2.0,
            self.along.perp(&way).abs() - self.height / 2.0,
        );
        beyond.map(|x| x.max(0.0)).norm()
    }

    /// The letter that names a section or a view, if it is only that.
    pub fn is_label(&self) -> bool {
        matches!(self.text.as_bytes(), [b'A'..=b'Z'])
    }

    pub fn to_text(&self) -> Text {
        Text {
            text: self.text.clone(),
            at: self.at,
            height: self.height,
            angle: angle_of(self.along),
        }
    }
}
