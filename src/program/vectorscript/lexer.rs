//! VectorScript's tokens, with its spellings of lengths and angles.

use crate::program::exact::real::Real;
use crate::program::source::lexeme::{
    Class, Lexicon, comment, decimal_length, leading, stray_character, symbol,
};
use crate::program::source::{Locator, Site, Stop};

const KEYWORDS: [&str; 30] = [
    "and",
    "array",
    "begin",
    "case",
    "const",
    "div",
    "do",
    "downto",
    "dynarray",
    "else",
    "end",
    "false",
    "for",
    "function",
    "if",
    "mod",
    "nil",
    "not",
    "of",
    "or",
    "otherwise",
    "procedure",
    "repeat",
    "then",
    "to",
    "true",
    "type",
    "until",
    "var",
    "while",
];

pub(in crate::program) const LEXICON: Lexicon =
    Lexicon { scan, keywords: &KEYWORDS, ignores_case: true };

const SYMBOLS: [&str; 25] = [
    ":=", "<=", ">=", "<>", "..", "**", "(", ")", "[", "]", ",", ";", ":", "=", "<", ">", "+", "-",
    "*", "/", "^", "&", "|", "#", ".",
];

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub site: Site,
    /// As it was written, for a name.
    pub spelling: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    /// In lower case.
    Name(String),
    Number(Real),
    Text(String),
    /// A symbol or a keyword.
    Reserved(&'static str),
    End,
}

/// The class and length of the lexeme that starts a text.
fn scan(text: &str) -> (Class, usize) {
    match text.as_bytes()[0] {
        b'{' => comment(text, "{", "}"),
        b'(' if text.starts_with("(*") => comment(text, "(*", "*)"),
        b'\'' => string(text),
        _ if decimal_length(text) > 0 => match quantity(text) {
            Some((_, rest)) if is_dashed_inches(text, rest) => (
                Class::Fault("this may be a sum or a difference; write 1'2\" or 1' - 2\""),
                text.len() - rest.len(),
            ),
            Some((_, rest)) => (Class::Number, text.len() - rest.len()),
            None => (Class::Fault("this number is out of range"), decimal_length(text)),
        },
        _ if word(text) > 0 => (Class::Name, name_length(text)),
        _ => symbol(text, &SYMBOLS)
            .map_or_else(|| stray_character(text), |s| (Class::Symbol, s.len())),
    }
}

fn word(text: &str) -> usize {
    leading(text, |c| c.is_ascii_alphanumeric() || c == '_')
}

fn spaced(text: &str) -> &str {
    text.trim_start_matches([' ', '\t', '\u{a0}'])
}

/// In print, `Rotate3D` is set as `Rotate 3 D`.
fn name_length(text: &str) -> usize {
    let (name, rest) = text.split_at(word(text));
    let suffix =
        spaced(rest).strip_prefix('3').and_then(|rest| spaced(rest).strip_prefix(['D', 'd']));
    match suffix {
        Some(rest) if ["rotate", "move"].contains(&name.to_lowercase().as_str()) => {
            text.len() - rest.len()
        }
        _ => name.len(),
    }
}

/// A quote is written twice within a string.
fn string(text: &str) -> (Class, usize) {
    let mut length = 0;
    while text[length..].starts_with('\'') {
        match text[length + 1..].find('\'') {
            Some(inside) => length += inside + 2,
            None => {
                return (Class::Fault("this string is never closed"), leading(text, |c| c != '\n'));
            }
        }
    }
    (Class::Text, length)
}

/// A value, and the text after it.
type Read<'a> = Option<(Real, &'a str)>;

fn decimal(text: &str) -> Read<'_> {
    let (digits, rest) = text.split_at(decimal_length(text));
    Some((Real::from_decimal(digits)?, rest))
}

/// A number with one of these units after it, times the unit's size.
fn measured<'a>(text: &'a str, units: &[&str], size: &Real) -> Read<'a> {
    let (value, rest) = decimal(spaced(text))?;
    let rest = spaced(rest);
    let letters = leading(rest, |c| c.is_ascii_alphabetic() || c == '_');
    let (unit, rest) =
        rest.split_at(if letters > 0 { letters } else { rest.ceil_char_boundary(1) });
    units.iter().any(|own| own.eq_ignore_ascii_case(unit)).then(|| (&value * size, rest))
}

const FEET: [&str; 3] = ["'", "′", "’"];
const INCHES: [&str; 3] = ["\"", "″", "”"];

/// `2"`, `1/2"` or `1 61/64"`.
fn inches(text: &str) -> Read<'_> {
    let inch = Real::ratio(254, 10);
    let fraction = |text| {
        let (numerator, rest) = decimal(spaced(text))?;
        let (denominator, rest) = measured(rest.strip_prefix('/')?, &INCHES, &Real::ONE)?;
        Some((&numerator.over(&denominator)? * &inch, rest))
    };
    let mixed = || {
        let (whole, rest) = decimal(spaced(text))?;
        fraction(rest).map(|(fraction, rest)| (&(&whole * &inch) + &fraction, rest))
    };
    measured(text, &INCHES, &inch).or_else(|| fraction(text)).or_else(mixed)
}

/// Architects write 1'-2" for fourteen inches, which Pascal would read as ten.
fn is_dashed_inches(text: &str, rest: &str) -> bool {
    let is_feet = FEET.iter().any(|mark| text[..text.len() - rest.len()].ends_with(mark));
    is_feet
        && rest
            .strip_prefix('-')
            .is_some_and(|rest| decimal_length(rest) > 0 && inches(rest).is_some())
}

/// Any number, in millimetres or degrees.
fn quantity(text: &str) -> Read<'_> {
    fn then<'a>(
        (sum, rest): (Real, &'a str),
        more: impl Fn(&'a str) -> Read<'a>,
    ) -> (Real, &'a str) {
        more(rest).map_or((sum.clone(), rest), |(value, rest)| (&sum + &value, rest))
    }
    let plain = decimal(text)?;
    if spaced(plain.1).starts_with([',', ')', ';']) {
        return Some(plain);
    }
    let simple = [("mm", 1, 1), ("cm", 10, 1), ("m", 1000, 1), ("km", 1_000_000, 1), ("g", 9, 10)];
    let simple = simple
        .iter()
        .find_map(|&(unit, size, per)| measured(text, &[unit], &Real::ratio(size, per)));
    let radians = || {
        measured(text, &["r"], &180.into())
            .and_then(|(value, rest)| Some((value.over(&Real::pi())?, rest)))
    };
    let degrees = || {
        let minutes = then(measured(text, &["d", "°", "º"], &Real::ONE)?, |rest| {
            measured(rest, &FEET, &Real::ratio(1, 60))
        });
        Some(then(minutes, |rest| measured(rest, &INCHES, &Real::ratio(1, 3600))))
    };
    let feet = || Some(then(measured(text, &FEET, &Real::ratio(3048, 10))?, inches));
    simple.or_else(radians).or_else(degrees).or_else(feet).or_else(|| inches(text)).or(Some(plain))
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token>, Stop> {
    let (mut tokens, mut marker) = (Vec::<Token>::new(), Locator::new(text, 0));
    for (class, range) in LEXICON.lexemes(text) {
        let (spelling, site) = (&text[range.clone()], marker.site(range));
        let kind = match class {
            Class::Comment if let Some(name) = directive(spelling) => {
                return Err(Stop::Unsupported(site, format!("`${name}`")));
            }
            Class::Fault(_) if ["•", "≤", "≥", "≠", "@"].contains(&spelling) => {
                return Err(Stop::Unsupported(site, format!("the operator `{spelling}`")));
            }
            Class::Space | Class::Comment => continue,
            Class::Fault(cause) => return Err(site.error(cause)),
            Class::Name => {
                TokenKind::Name(spelling.split_whitespace().collect::<String>().to_lowercase())
            }
            Class::Number => {
                let is_angle =
                    tokens.last().is_some_and(|last| last.kind == TokenKind::Reserved("#"));
                TokenKind::Number(number(spelling, is_angle).map_err(|cause| site.error(cause))?)
            }
            Class::Text => TokenKind::Text(spelling[1..spelling.len() - 1].replace("''", "'")),
            Class::Keyword | Class::Symbol => {
                let mut marks = SYMBOLS.iter().chain(&KEYWORDS);
                TokenKind::Reserved(
                    marks.find(|mark| mark.eq_ignore_ascii_case(spelling)).unwrap_or(&""),
                )
            }
        };
        tokens.push(Token {
            kind,
            site,
            spelling: if class == Class::Name { spelling.into() } else { String::new() },
        });
    }
    let last = tokens.last().map_or_else(|| marker.site(text.len()..text.len()), |last| last.site);
    tokens.push(Token { kind: TokenKind::End, site: last, spelling: String::new() });
    Ok(tokens)
}

/// The name of a compiler directive that can change which text is compiled.
fn directive(comment: &str) -> Option<String> {
    let rest = comment.strip_prefix("{$")?;
    let name = rest[..word(rest)].to_uppercase();
    (!["", "DEBUG", "NAMES", "STRICT", "VER"].contains(&name.as_str())).then_some(name)
}

fn number(spelling: &str, is_angle: bool) -> Result<Real, &'static str> {
    let (value, _) = quantity(spelling).ok_or("this number is out of range")?;
    if is_angle && !value.is_zero() && measured(spelling, &FEET, &Real::ONE).is_some() {
        return Err("an angle starts with its degrees, as in #90d15'12\"");
    }
    Ok(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_length_or_an_angle_has_its_value() {
        let cases = [
            ("14cm", "140"),
            ("30 mm", "30"),
            ("1.5M", "1500"),
            ("1'2\"", "355.6"),
            ("1' 2 1/2\"", "368.3"),
            ("1 61/64\"", "49.609375"),
            ("1/2\"", "12.7"),
            ("90d15'36\"", "90.26"),
            ("270.0°0\"", "270"),
            ("100g", "90"),
        ];
        for (spelling, value) in cases {
            assert_eq!(
                quantity(spelling),
                Some((Real::from_decimal(value).unwrap(), "")),
                "{spelling}"
            );
        }
        assert!((quantity("1.57r").unwrap().0.near() - 1.57_f64.to_degrees()).abs() < 1e-12);
        assert_eq!(quantity("7 mod 2"), Some((7.into(), " mod 2")));
        assert_eq!(quantity("1/2"), Some((1.into(), "/2")));
    }
}
