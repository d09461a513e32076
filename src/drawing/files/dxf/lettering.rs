//! TEXT and MTEXT entities as plain lines, without their escapes and formatting codes.

use nalgebra::Rotation2;

use super::document::Document;
use super::tags::Record;
use crate::drawing::Text;
use crate::geometry::{Vector2, angle_of};

/// AutoCAD's distance between baselines, in text heights.
const LINE_SPACING: f64 = 5.0 / 3.0;

/// Whether an entity's text style has a font whose letters are the signs of drafting.
fn has_symbol_font(document: &Document, record: Record) -> bool {
    let style = document.entry("STYLE", record.bytes(7));
    style.is_some_and(|style| is_symbol_font(&document.decode(style.bytes(3))))
}

fn is_symbol_font(name: &str) -> bool {
    name.to_lowercase().contains("gdt")
}

pub(super) fn single_line(document: &Document, record: Record) -> Text {
    let across = record.integer(72);
    let up = record.integer(if record.kind() == "TEXT" { 73 } else { 74 });
    let is_aligned = (across, up) != (0, 0) && !matches!(across, 3 | 5);
    let plain = with_symbols(&document.decode(record.bytes(1)).replace("^ ", "^"));
    let is_signs = has_symbol_font(document, record);
    let text = Text {
        text: if is_signs { plain.chars().map(symbol).collect() } else { plain },
        at: record.point(if is_aligned && record.number(11).is_some() { 11 } else { 10 }),
        height: record.real(40),
        angle: record.real(50).to_radians(),
    };
    let share = match across {
        1 | 4 => 0.5,
        2 => 1.0,
        _ => 0.0,
    };
    let drop = match (across, up) {
        (4, _) | (_, 2) => 0.5,
        (_, 3) => 1.0,
        _ => 0.0,
    };
    aligned(text, share, drop)
}

pub(super) fn paragraph(document: &Document, record: Record) -> Vec<Text> {
    let chunks = record.all(3).chain(record.all(1));
    let bytes: Vec<u8> = chunks.flat_map(|tag| tag.bytes).copied().collect();
    let font = if has_symbol_font(document, record) { r"\Fgdt;" } else { "" };
    let plain = without_formatting(&(font.to_owned() + &document.decode(&bytes)));
    let angle = match record.number(11) {
        Some(_) => angle_of(record.point(11).coords),
        None => record.real(50).to_radians(),
    };
    let place = Text { text: String::new(), at: record.point(10), height: record.real(40), angle };
    lines_of(&plain, place, record.integer(71).clamp(1, 9) - 1)
}

/// The lines of a paragraph, which is held at one of nine points, counted in rows from top left.
pub(super) fn lines_of(
    plain: &str,
    Text { at, height, angle, .. }: Text,
    corner: i64,
) -> Vec<Text> {
    let depth = 1.0 + LINE_SPACING * (plain.lines().count() as f64 - 1.0);
    let line = |(row, line): (usize, &str)| {
        let drop = 1.0 + LINE_SPACING * row as f64 - depth * (corner / 3) as f64 / 2.0;
        aligned(Text { text: line.to_owned(), at, height, angle }, (corner % 3) as f64 / 2.0, drop)
    };
    plain.lines().enumerate().map(line).collect()
}

/// Moves a text back by a share of its width, and down by a number of heights.
fn aligned(text: Text, share: f64, drop: f64) -> Text {
    let back = Vector2::new(share * text.width(), drop * text.height);
    Text { at: text.at - Rotation2::new(text.angle) * back, ..text }
}

pub(super) fn without_formatting(text: &str) -> String {
    let mut plain = String::new();
    let (mut letters, mut is_signs) = (text.chars(), false);
    while let Some(letter) = letters.next() {
        if letter != '\\' {
            is_signs &= letter != '}';
            let letter = if is_signs { symbol(letter) } else { letter };
            plain.extend(Some(letter).filter(|letter| !matches!(letter, '{' | '}')));
            continue;
        }
        let code = letters.next();
        let argument = letters.by_ref().take_while(|&letter| letter != ';');
        match code {
            Some('P' | 'X' | 'N') => plain.push('\n'),
            Some('~') => plain.push(' '),
            Some('S') => {
                // Or else one and a half would read as eleven halves.
                plain.extend(plain.ends_with(|last: char| last.is_ascii_digit()).then_some(' '));
                plain.extend(argument.map(|l| if "^#".contains(l) { '/' } else { l }));
            }
            Some('F' | 'f') => is_signs = is_symbol_font(&argument.collect::<String>()),
            Some('A' | 'C' | 'c' | 'H' | 'Q' | 'T' | 'W' | 'p') => {
                argument.for_each(drop);
            }
            Some(literal @ ('\\' | '{' | '}')) => plain.push(literal),
            _ => {}
        }
    }
    with_symbols(&plain)
}

/// What a letter shows in the fonts for tolerances: AutoCAD's, SolidWorks' and Inventor's.
fn symbol(letter: char) -> char {
    match letter {
        'n' => 'Ø',
        'v' => '⌴',
        'w' => '⌵',
        'x' => '↧',
        other => other,
    }
}

fn with_symbols(text: &str) -> String {
    const SYMBOLS: [(&str, &str); 6] =
        [("%%c", "Ø"), ("%%d", "°"), ("%%p", "±"), ("%%u", ""), ("%%o", ""), ("%%%", "%")];
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(letter) = rest.chars().next() {
        let starts = |code: &str| rest.get(..3).is_some_and(|head| head.eq_ignore_ascii_case(code));
        let (code, symbol) =
            SYMBOLS.into_iter().find(|(code, _)| starts(code)).unwrap_or_else(|| {
                let letter = &rest[..letter.len_utf8()];
                (letter, letter)
            });
        plain += symbol;
        rest = &rest[code.len()..];
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::files::dxf::escapes::unescape;

    #[test]
    fn formatting_goes_and_symbols_stay() {
        let text = unescape(r"\A1;{\fArial|b0;%%C12 \U+00E4}\P\S1#2; \\U+");
        assert_eq!(without_formatting(&text), "Ø12 ä\n1/2 \\U+");
        assert_eq!(without_formatting(r"1{\H0.7x;\S1/2;}"), "1 1/2");
        assert_eq!(unescape(r"\M+5C9EE5 \M+9"), "深5 \\M+9");
        assert_eq!(without_formatting(r"2x {\Fgdt;x}18 x"), "2x ↧18 x");
    }
}
