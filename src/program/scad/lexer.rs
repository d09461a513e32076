//! OpenSCAD's tokens.

use crate::program::exact::real::Real;
use crate::program::source::lexeme::{
    Class, Lexicon, comment, decimal_length, leading, stray_character, symbol,
};
use crate::program::source::{Locator, Site, Stop};

const KEYWORDS: [&str; 10] =
    ["module", "function", "if", "else", "for", "let", "each", "true", "false", "undef"];

pub(in crate::program) const LEXICON: Lexicon =
    Lexicon { scan, keywords: &KEYWORDS, ignores_case: false };

const SYMBOLS: [&str; 28] = [
    "<=", ">=", "==", "!=", "&&", "||", "(", ")", "[", "]", "{", "}", ",", ";", "=", "+", "-", "*",
    "/", "%", "^", "<", ">", "!", "?", ":", ".", "#",
];

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub site: Site,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    Name(String),
    Number(Real),
    Text(String),
    /// A symbol or a keyword.
    Reserved(&'static str),
    Include(String),
    Use(String),
    End,
}

/// The class and length of the lexeme that starts a text.
fn scan(text: &str) -> (Class, usize) {
    let word = leading(text, |c| c.is_ascii_alphanumeric() || c == '_' || c == '$');
    match decimal_length(text) {
        _ if text.starts_with("//") => (Class::Comment, leading(text, |c| c != '\n')),
        _ if text.starts_with("/*") => comment(text, "/*", "*/"),
        _ if text.starts_with('"') => string(text),
        _ if matches!(&text[..word], "include" | "use")
            && text[word..].trim_start().starts_with('<') =>
        {
            match leading(text, |c| c != '>') {
                all if all == text.len() => {
                    (Class::Fault("this file name has no closing `>`"), word)
                }
                length => (Class::Text, length + 1),
            }
        }
        // A name may start with digits, as in `3d_part`.
        number if number > 0 && number >= word => (Class::Number, number),
        _ if word > 0 => (Class::Name, word),
        _ => symbol(text, &SYMBOLS)
            .map_or_else(|| stray_character(text), |s| (Class::Symbol, s.len())),
    }
}

fn string(text: &str) -> (Class, usize) {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return (Class::Text, at + 1),
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    (Class::Fault("this string is never closed"), text.len())
}

pub(super) fn tokens(text: &str, file: usize) -> Result<Vec<Token>, Stop> {
    let (mut tokens, mut marker) = (Vec::new(), Locator::new(text, file));
    for (class, range) in LEXICON.lexemes(text) {
        let (spelling, site) = (&text[range.clone()], marker.site(range));
        let kind = match class {
            Class::Space | Class::Comment => continue,
            Class::Fault(cause) => return Err(site.error(cause)),
            Class::Name => TokenKind::Name(spelling.into()),
            Class::Number => TokenKind::Number(
                Real::from_decimal(spelling)
                    .ok_or_else(|| site.error("this number is out of range"))?,
            ),
            Class::Text => quoted(spelling),
            Class::Keyword | Class::Symbol => TokenKind::Reserved(
                SYMBOLS.iter().chain(&KEYWORDS).find(|mark| **mark == spelling).unwrap_or(&""),
            ),
        };
        tokens.push(Token { kind, site });
    }
    let last = tokens.last().map_or_else(|| marker.site(text.len()..text.len()), |last| last.site);
    tokens.push(Token { kind: TokenKind::End, site: last });
    Ok(tokens)
}

fn quoted(spelling: &str) -> TokenKind {
    let inside = &spelling[..spelling.len() - 1];
    match inside.strip_prefix('"') {
        Some(text) => TokenKind::Text(unescaped(text)),
        None => {
            let name = inside.split_once('<').map_or("", |(_, name)| name).into();
            if inside.starts_with("use") { TokenKind::Use(name) } else { TokenKind::Include(name) }
        }
    }
}

fn unescaped(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, rest)) = text.split_once('\\') {
        let coded = |digits: usize| {
            let code = u32::from_str_radix(rest.get(1..=digits)?, 16).ok()?;
            Some((char::from_u32(code)?, 1 + digits))
        };
        let escape = rest.chars().next().and_then(|mark| match mark {
            'n' => Some(('\n', 1)),
            't' => Some(('\t', 1)),
            'r' => Some(('\r', 1)),
            '\\' | '"' => Some((mark, 1)),
            'x' => coded(2),
            'u' => coded(4),
            'U' => coded(6),
            _ => None,
        });
        plain.push_str(before);
        plain.extend(escape.map(|(character, _)| character));
        text = &rest[escape.map_or(0, |(_, length)| length)..];
    }
    plain + text
}
