//! What a note says of the whole part: "3 THK", "ALL FILLETS R2", "未注倒角C0.5".

use super::tokens::{TIMES, Token, is_at, tokens};
use super::unit_named;
use crate::drawing::{PartNotes, Unit};

/// Words that make the length before them a thickness, as in "3 mm plate".
const STOCK: &[&str] = &["PLATE", "SHEET", "BLECH"];

impl PartNotes {
    /// Adds what one note says. A length with no unit is in units of `millimetres`.
    pub fn read(&mut self, text: &str, millimetres: f64) {
        let tokens = tokens(text);
        let says = |words| tokens.iter().any(|token| token.is(words));
        for (at, token) in tokens.iter().enumerate() {
            let Some(value) = token.number().filter(|&value| value > 0.0) else { continue };
            let unit = tokens.get(at + 1).and_then(unit_named);
            let length = value * unit.map_or(millimetres, Unit::millimetres);
            let (before, after) = (&tokens[..at], &tokens[at + 1 + usize::from(unit.is_some())..]);
            let word = before.iter().rfind(|token| !token.is(&[":", "=", "："]));
            let follows = |words| word.is_some_and(|word| word.is(words));
            let is_assigned = before.last().is_some_and(|sign| sign.is(&["="]));
            let is_bevel = is_at(after, 0, TIMES)
                && after.get(1).and_then(Token::number) == Some(45.0)
                && is_at(after, 2, &["°"]);
            if is_at(after, 0, &["THK"])
                || follows(&["THK"])
                || (follows(&["T", "S", "Δ"]) && (is_assigned || tokens.len() == 2))
                || (unit.is_some() && is_at(after, 0, STOCK))
            {
                self.thickness.get_or_insert(length);
            } else if is_bevel
                || (follows(&["C"]) && (says(&["CHAMFER"]) || at + 1 == tokens.len() && at <= 3))
                || (follows(&["CHAMFER"]) && !is_at(after, 0, &["°"]))
            {
                add(&mut self.chamfers, length);
            } else if follows(&["R"]) && says(&["FILLET"]) {
                add(&mut self.fillets, length);
            }
        }
    }
}

fn add(lengths: &mut Vec<f64>, length: f64) {
    lengths.extend(Some(length).filter(|length| !lengths.contains(length)));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> PartNotes {
        let mut notes = PartNotes::default();
        notes.read(text, 1.0);
        notes
    }

    #[test]
    fn a_thickness_is_read_however_it_is_put() {
        for text in ["3 THK", "THICKNESS: 3", "t=3", "t3", "Blechdicke 3 mm", "板厚3", "3mm plate"]
        {
            assert_eq!(read(text).thickness, Some(3.0), "{text}");
        }
        assert_eq!(read("1/8\" THICK").thickness, Some(3.175));
        assert_eq!(read("SHEET 1 OF 3"), PartNotes::default());
        assert_eq!(read("6061-T6"), PartNotes::default());
    }

    #[test]
    fn chamfers_and_fillets_are_told_apart() {
        let both = read("未注圆角R2，未注倒角C0.5");
        assert_eq!((both.fillets, both.chamfers), (vec![2.0], vec![0.5]));
        for text in ["C1", "2X 1 X 45°", "CHAMFER 1", "Fasen 1x45°"] {
            assert_eq!(read(text).chamfers, [1.0], "{text}");
        }
        assert_eq!(read("ALL CHAMFERS 45 DEGREES"), PartNotes::default());
    }
}
