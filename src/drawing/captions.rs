//! The captions that are written under views, and read back.

use std::fmt;

use super::{HiddenLines, Projection};
use crate::geometry::{Tolerance, Vector3};

/// `VIEW A, from (1, 1, 0)`, and for a section `, cut at 12.5` after it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct AddedView {
    pub letter: String,
    /// From the part to the viewer.
    pub towards: Vector3,
    /// How far the cutting plane is from the origin, towards the viewer.
    pub cut: Option<f64>,
}

impl AddedView {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_uppercase();
        let (letter, rest) = text.trim().strip_prefix("VIEW")?.split_once("FROM")?;
        let (direction, rest) = rest.trim().strip_prefix('(')?.split_once(')')?;
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|x| x.abs() < 1e12);
        let numbers: Vec<f64> = direction.split(',').map(number).collect::<Option<_>>()?;
        let towards = Vector3::from(<[f64; 3]>::try_from(numbers).ok()?)
            .try_normalize(Tolerance::ROUNDING)?;
        let cut = rest.split_once("CUT AT").and_then(|(_, height)| number(height));
        Some(Self { letter: letter.trim_matches([' ', ',']).to_owned(), towards, cut })
    }
}

impl fmt::Display for AddedView {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let short = |x: f64| (x * 1e10).round() / 1e10 + 0.0;
        let multiples = (1..=99).map(|most| self.towards * f64::from(most) / self.towards.amax());
        let mut multiples = multiples.map(|multiple| multiple.map(short));
        let whole = multiples.find(|multiple| multiple.iter().all(|x| x.fract() == 0.0));
        let from = whole.unwrap_or_else(|| self.towards.map(short));
        write!(f, "VIEW {}, from ({}, {}, {})", self.letter, from.x, from.y, from.z)?;
        self.cut.map_or(Ok(()), |height| write!(f, ", cut at {}", short(height)))
    }
}

/// A to Z, then A2 to Z2, and so on.
pub(super) fn letter(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26 + 1) }
}

/// The layer of the small circle where an added view shows the origin of the part's box. Without
/// it, nothing would say how that view lines up with the others.
pub(super) fn origin_layer(letter: &str) -> String {
    format!("CONSTRUCTION-ORIGIN-{letter}")
}

/// The radius of that circle on paper, in millimetres.
pub(super) const ORIGIN_RADIUS: f64 = 0.8;

/// The footnote of a sheet.
pub(super) fn note(projection: Projection, hidden_lines: HiddenLines) -> String {
    let (angle, hidden) = (projection.name(), hidden_lines.name());
    format!("{angle} angle projection, millimetres, hidden lines {hidden}").to_uppercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_direction_is_written_in_whole_numbers_and_read_back() {
        let towards = Vector3::new(2.0, -3.0, 0.0).normalize();
        let view = AddedView { letter: "B".into(), towards, cut: Some(-12.5) };
        assert_eq!(view.to_string(), "VIEW B, from (2, -3, 0), cut at -12.5");
        assert_eq!(AddedView::parse(&view.to_string()), Some(view));
        assert_eq!(AddedView::parse("VIEW B, from (0, 0, 0)"), None);
    }
}
