//! The numbers in a phrase that may be sizes.

use super::Phrase;
use super::words::UNKNOWN;
use crate::geometry::Point2;

pub(in crate::drawing::plot) struct Number {
    pub value: f64,
    /// A unit of its last digit.
    pub digit: f64,
    /// The sign or letter before it, such as Ø, R or M.
    pub prefix: Option<char>,
    pub is_angle: bool,
    /// As it is written, with its prefix.
    pub text: String,
    pub center: Point2,
    pub width: f64,
}

impl Phrase {
    /// All but zeros and tolerances.
    pub fn numbers(&self) -> Vec<Number> {
        let letters: Vec<char> = self.text.chars().collect();
        let (mut numbers, mut at) = (Vec::new(), 0);
        while at < letters.len() {
            let Some((value, digit, count)) =
                fraction(&letters[at..]).or_else(|| decimal(&letters[at..]))
            else {
                at += 1;
                continue;
            };
            let before = letters[..at].iter().rposition(|&letter| letter != ' ');
            let sign = before.filter(|&sign| "ØRM".contains(letters[sign]));
            // In "4-Ø6" and "2-10", the dash follows a count.
            let is_tolerance = before.is_some_and(|sign| {
                "±+".contains(letters[sign])
                    || (letters[sign] == '-'
                        && !letters[..sign].last().is_some_and(char::is_ascii_digit))
            });
            let (first, end) = (sign.unwrap_or(at), at + count);
            let [from, to] = [self.spans[first][0], self.spans[end - 1][1]];
            let is_cut_short =
                letters[end..].iter().find(|next| !".,".contains(**next)) == Some(&UNKNOWN);
            if value > 0.0 && value < 1e6 && !is_tolerance && !is_cut_short {
                numbers.push(Number {
                    value,
                    digit,
                    prefix: sign.map(|sign| letters[sign]),
                    is_angle: letters.get(end).is_some_and(|&next| "°º".contains(next)),
                    text: letters[first..end].iter().collect(),
                    center: self.point(from.midpoint(to)),
                    width: to - from,
                });
            }
            at = end;
        }
        numbers
    }

    /// Whether it is only one of the two deviations that are stacked beside a size.
    pub fn is_deviation(&self) -> bool {
        self.text.chars().all(|letter| letter.is_ascii_digit() || " +-±.,".contains(letter))
            && self.text.starts_with(['+', '-', '±', '0'])
    }
}

fn digits(letters: &[char]) -> usize {
    letters.iter().take_while(|letter| letter.is_ascii_digit()).count()
}

fn value_of(letters: &[char]) -> Option<f64> {
    letters
        .iter()
        .map(|&letter| if letter == ',' { '.' } else { letter })
        .collect::<String>()
        .parse()
        .ok()
}

/// `12`, `12.5`, `12,5` or `.125`: the value, a unit of the last digit, and how many letters it is.
fn decimal(letters: &[char]) -> Option<(f64, f64, usize)> {
    let whole = digits(letters);
    let is_point =
        letters.get(whole).is_some_and(|&next| next == '.' || (next == ',' && whole > 0));
    let places = if is_point { digits(&letters[whole + 1..]) } else { 0 };
    let count = whole + places + places.min(1);
    Some((value_of(&letters[..count])?, 0.1f64.powi(places.min(9) as i32), count))
}

/// The same for inches such as `3/8` or `1 1/2`.
fn fraction(letters: &[char]) -> Option<(f64, f64, usize)> {
    let above = digits(letters);
    let (first, rest) = (value_of(&letters[..above])?, letters.get(above + 1..)?);
    match letters[above] {
        ' ' | '-' if rest.get(digits(rest)) == Some(&'/') => {
            fraction(rest).map(|(part, digit, count)| (first + part, digit, above + 1 + count))
        }
        '/' => {
            let below = value_of(&rest[..digits(rest)])?;
            let is_inches = first < below && [2.0, 4.0, 8.0, 16.0, 32.0, 64.0].contains(&below);
            is_inches.then(|| (first / below, 1.0 / 64.0, above + 1 + digits(rest)))
        }
        _ => None,
    }
}
