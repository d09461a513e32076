//! The sizes of standard screw threads: ISO 261 and ASME B1.1.

use super::tokens::{TIMES, Token, is_at};

const INCH: f64 = 25.4;

/// Major diameters with their coarse pitches, in millimetres.
const METRIC: [(f64, f64); 25] = [
    (1.0, 0.25),
    (1.2, 0.25),
    (1.4, 0.3),
    (1.6, 0.35),
    (2.0, 0.4),
    (2.5, 0.45),
    (3.0, 0.5),
    (3.5, 0.6),
    (4.0, 0.7),
    (5.0, 0.8),
    (6.0, 1.0),
    (8.0, 1.25),
    (10.0, 1.5),
    (12.0, 1.75),
    (14.0, 2.0),
    (16.0, 2.0),
    (18.0, 2.5),
    (20.0, 2.5),
    (22.0, 2.5),
    (24.0, 3.0),
    (27.0, 3.0),
    (30.0, 3.5),
    (36.0, 4.0),
    (42.0, 4.5),
    (48.0, 5.0),
];

/// Major diameters in inches, with their coarse counts of threads to the inch.
const UNIFIED: [(f64, f64); 13] = [
    (0.086, 56.0),
    (0.112, 40.0),
    (0.138, 32.0),
    (0.164, 32.0),
    (0.19, 24.0),
    (0.25, 20.0),
    (0.3125, 18.0),
    (0.375, 16.0),
    (0.4375, 14.0),
    (0.5, 13.0),
    (0.625, 11.0),
    (0.75, 10.0),
    (1.0, 8.0),
];

const SERIES: &[&str] = &["UNC", "UNF", "UNEF", "UN", "UNS"];

/// A screw thread, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Screw {
    pub major: f64,
    pub pitch: f64,
}

impl Screw {
    /// Whether two diameters are those of a standard coarse thread.
    pub fn is_standard(major: f64, minor: f64) -> bool {
        let unified = UNIFIED.map(|(major, count)| (major * INCH, INCH / count));
        METRIC.into_iter().chain(unified).any(|(own, pitch)| {
            (major / own - 1.0).abs() < 0.015 && Self { major: own, pitch }.has_minor(minor)
        })
    }

    /// Programs draw the minor diameter anywhere from the tap drill's to the root of the bolt's.
    pub fn has_minor(self, diameter: f64) -> bool {
        (0.8..=1.4).contains(&((self.major - diameter) / self.pitch))
    }

    /// The thread that the tokens start with, and how many of them name it.
    pub(super) fn named(tokens: &[Token]) -> Option<(Self, usize)> {
        let (screw, length) = Self::metric(tokens).or_else(|| Self::unified(tokens))?;
        // A class of fit: "- 6H", "6g", "-2B".
        let at = length + usize::from(is_at(tokens, length, &["-"]));
        let has_class = tokens.get(at).and_then(Token::number).is_some()
            && is_at(tokens, at + 1, &["H", "G", "E", "A", "B"]);
        Some((screw, if has_class { at + 2 } else { length }))
    }

    fn metric(tokens: &[Token]) -> Option<(Self, usize)> {
        let major = tokens.get(1)?.number().filter(|&major| major > 0.0 && tokens[0].is(&["M"]))?;
        let coarse = METRIC.iter().rfind(|size| size.0 <= major).unwrap_or(&METRIC[0]).1;
        let after = tokens.get(3).and_then(Token::number).filter(|_| is_at(tokens, 2, TIMES));
        // In "M6x12", the second number is too great for a pitch, and is a depth.
        Some(match after.filter(|&pitch| pitch > 0.0 && pitch <= 1.25 * coarse) {
            Some(pitch) => (Self { major, pitch }, 4),
            None => (Self { major, pitch: coarse }, 2),
        })
    }

    /// "1/4-20 UNC", "#10-32" or "4-40 UNC".
    fn unified(tokens: &[Token]) -> Option<(Self, usize)> {
        let start = usize::from(is_at(tokens, 0, &["#"]));
        let [Token::Number(size, digit), dash, Token::Number(count, 1.0), ..] = &tokens[start..]
        else {
            return None;
        };
        let has_series = is_at(tokens, start + 3, SERIES);
        let is_numbered = *digit == 1.0 && *size <= 12.0 && *count >= 24.0;
        let inches = if is_numbered { 0.06 + 0.013 * size } else { *size };
        let is_listed = UNIFIED.iter().any(|it| (it.0 - inches).abs() < 1e-3 && it.1 == *count);
        let screw = Self { major: inches * INCH, pitch: INCH / count };
        (dash.is(&["-"]) && *count >= 4.0 && (has_series || start == 1 || is_listed))
            .then_some((screw, start + 3 + usize::from(has_series)))
    }
}
