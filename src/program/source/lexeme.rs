//! The kinds of stretch that both languages' texts divide into.

use std::ops::Range;

/// What a stretch of a program's text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Space,
    Comment,
    Keyword,
    Name,
    Number,
    Text,
    Symbol,
    /// No program can hold this, for the reason given.
    Fault(&'static str),
}

/// How one language spells its lexemes.
pub(in crate::program) struct Lexicon {
    /// The class and length of the lexeme that starts a text.
    pub scan: fn(&str) -> (Class, usize),
    pub keywords: &'static [&'static str],
    pub ignores_case: bool,
}

impl Lexicon {
    /// Divides any text whole, however wrong it is as a program.
    pub fn lexemes(self, text: &str) -> impl Iterator<Item = (Class, Range<usize>)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
            let (class, length) = match leading(rest, char::is_whitespace) {
                0 => (self.scan)(rest),
                spaces => (Class::Space, spaces),
            };
            let is_keyword = class == Class::Name && self.is_keyword(&rest[..length]);
            at += length;
            Some((if is_keyword { Class::Keyword } else { class }, at - length..at))
        })
    }

    fn is_keyword(&self, name: &str) -> bool {
        match self.ignores_case {
            true => self.keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(name)),
            false => self.keywords.contains(&name),
        }
    }
}

/// The length of the run of such characters that a text starts with.
pub(in crate::program) fn leading(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

/// The longest of these symbols that the text starts with; they are listed longest first.
pub(in crate::program) fn symbol(text: &str, symbols: &[&'static str]) -> Option<&'static str> {
    symbols.iter().copied().find(|symbol| text.starts_with(symbol))
}

pub(in crate::program) fn stray_character(text: &str) -> (Class, usize) {
    (Class::Fault("this character has no meaning here"), text.ceil_char_boundary(1))
}

/// A comment that starts the text and runs to `end`.
pub(in crate::program) fn comment(text: &str, start: &str, end: &str) -> (Class, usize) {
    match text[start.len()..].find(end) {
        Some(length) => (Class::Comment, start.len() + length + end.len()),
        None => (Class::Fault("this comment is never closed"), text.len()),
    }
}

/// The length of the decimal number at the start of a text, or 0.
pub(in crate::program) fn decimal_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mut length = digits(0);
    // Two dots are Pascal's range.
    if text[length..].starts_with('.') && !text[length..].starts_with("..") {
        match digits(length + 1) {
            0 if length == 0 => return 0,
            fraction => length += 1 + fraction,
        }
    }
    if length > 0 && text[length..].starts_with(['e', 'E']) {
        let exponent = length + 1 + usize::from(text[length + 1..].starts_with(['+', '-']));
        if digits(exponent) > 0 {
            length = exponent + digits(exponent);
        }
    }
    length
}
