//! The kinds of stretch that both languages' texts divide into.

use std::ops::Range;

use super::source::Language;
use super::{scad, vectorscript};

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

/// Divides any text whole, however wrong it is as a program.
pub(crate) fn lexemes(
    language: Language,
    text: &str,
) -> impl Iterator<Item = (Class, Range<usize>)> {
    type Scanner = fn(&str) -> (Class, usize);
    let (scan, keywords): (Scanner, &[&str]) = match language {
        Language::OpenScad => (scad::scan, &scad::KEYWORDS),
        Language::VectorScript => (vectorscript::scan, &vectorscript::KEYWORDS),
    };
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        let (class, length) = match leading(rest, char::is_whitespace) {
            0 => scan(rest),
            spaces => (Class::Space, spaces),
        };
        let is_spelt = |keyword: &&str| match language {
            Language::OpenScad => **keyword == rest[..length],
            Language::VectorScript => keyword.eq_ignore_ascii_case(&rest[..length]),
        };
        let is_keyword = class == Class::Name && keywords.iter().any(is_spelt);
        at += length;
        Some((if is_keyword { Class::Keyword } else { class }, at - length..at))
    })
}

/// The length of the run of such characters that a text starts with.
pub(super) fn leading(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

/// The longest of these symbols that the text starts with; they are listed longest first.
pub(super) fn symbol(text: &str, symbols: &[&'static str]) -> Option<&'static str> {
    symbols.iter().copied().find(|symbol| text.starts_with(symbol))
}

pub(super) fn stray_character(text: &str) -> (Class, usize) {
    (Class::Fault("this character has no meaning here"), text.ceil_char_boundary(1))
}

/// A comment that starts the text and runs to `end`.
pub(super) fn comment(text: &str, start: &str, end: &str) -> (Class, usize) {
    match text[start.len()..].find(end) {
        Some(length) => (Class::Comment, start.len() + length + end.len()),
        None => (Class::Fault("this comment is never closed"), text.len()),
    }
}
