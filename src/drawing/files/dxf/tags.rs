//! The tagged values that a DXF file is a list of, in text or binary, and the records they form.
//!
//! Read here and not by a library, so that every fault has its line and every size its limit.

use crate::drawing::files::Fault;
use crate::geometry::{Point2, Point3, Vector3};
use crate::support::Place;

const BINARY_SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// Bounds the memory that the tags take, at 32 bytes each.
const MAX_TAGS: usize = 8_000_000;

#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub code: i16,
    /// The line of the value, or in a binary file the offset of the tag.
    at: u32,
    is_binary: bool,
    pub bytes: &'a [u8],
    /// The value, if the code is one of a number.
    pub number: f64,
}

/// The tags from one of code 0, which names the kind, up to the next.
#[derive(Clone, Copy)]
pub(super) struct Record<'a>(pub &'a [Tag<'a>]);

/// How the value of a group code is stored.
#[derive(Clone, Copy, PartialEq)]
enum ValueType {
    Text,
    Real,
    Integer(usize),
    Chunk,
}

fn storage(code: i16) -> ValueType {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => ValueType::Real,
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            ValueType::Integer(2)
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => ValueType::Integer(4),
        160..=169 => ValueType::Integer(8),
        290..=299 => ValueType::Integer(1),
        310..=319 | 1004 => ValueType::Chunk,
        _ => ValueType::Text,
    }
}

/// The tags up to the end of the entities, after which nothing is drawn.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Tag<'_>>, Fault> {
    match bytes.strip_prefix(BINARY_SIGNATURE) {
        Some(body) => collect(binary_tags(body)),
        None => collect(text_tags(bytes)),
    }
}

fn collect<'a>(all: impl Iterator<Item = Result<Tag<'a>, Fault>>) -> Result<Vec<Tag<'a>>, Fault> {
    let mut tags: Vec<Tag> = Vec::new();
    for tag in all {
        let tag = tag?;
        if tag.code == 0 && tag.is("EOF") {
            return Ok(tags);
        } else if tags.len() == MAX_TAGS {
            return Err(Fault::new(format!("has more than the limit of {MAX_TAGS} values")));
        } else if tag.code != 999 {
            tags.push(tag);
        }
    }
    let fault = Fault::new("is cut short: it ends before its EOF mark");
    Err(if let Some(last) = tags.last() { fault.at(last.place()) } else { fault })
}

fn text_tags(bytes: &[u8]) -> impl Iterator<Item = Result<Tag<'_>, Fault>> {
    let line_end = if bytes.iter().take(256).any(|&byte| byte == b'\n') { b'\n' } else { b'\r' };
    let lines = (1..).zip(bytes.trim_ascii_end().split(move |&byte| byte == line_end));
    let mut lines = lines.map(|(at, line)| (at, line.trim_ascii()));
    let mut is_first = true;
    std::iter::from_fn(move || {
        let (at, code) = lines.find(|(_, line)| !line.is_empty())?;
        let parsed = str::from_utf8(code).ok().and_then(|code| code.parse().ok());
        let Some(code) = parsed else {
            let fault = Fault::new(format!("expected a group code, found {}", quoted(code)));
            let foreign = Fault::new("is not a PDF, DXF, DWG or SVG drawing");
            return Some(Err(if is_first { foreign } else { fault.at(Place::Line(at as usize)) }));
        };
        is_first = false;
        let (at, bytes) = lines.next()?;
        let is_number = matches!(storage(code), ValueType::Real | ValueType::Integer(_));
        let number = if is_number { parse_number(bytes) } else { 0.0 };
        Some(Ok(Tag { code, at, is_binary: false, bytes, number }))
    })
}

/// A comma can only be a decimal one, from a program that wrote in its user's locale.
fn parse_number(bytes: &[u8]) -> f64 {
    let text = str::from_utf8(bytes).unwrap_or_default();
    text.parse().or_else(|_| text.replacen(',', ".", 1).parse()).unwrap_or(f64::NAN)
}

fn binary_tags(body: &[u8]) -> impl Iterator<Item = Result<Tag<'_>, Fault>> {
    // Until R13 a code is one byte. The first code is 0 and its value is not empty.
    let has_wide_codes = body.get(1) == Some(&0);
    let mut rest = body;
    std::iter::from_fn(move || {
        let at = (BINARY_SIGNATURE.len() + body.len() - rest.len()) as u32;
        let narrow = if has_wide_codes { 255 } else { *rest.split_off_first()? };
        let code = if narrow == 255 { integer(rest.split_off(..2)?) as i16 } else { narrow.into() };
        let (bytes, number) = match storage(code) {
            ValueType::Real => (&[][..], f64::from_le_bytes(rest.split_off(..8)?.try_into().ok()?)),
            ValueType::Integer(size) => (&[][..], integer(rest.split_off(..size)?) as f64),
            ValueType::Chunk => {
                let size = usize::from(*rest.split_off_first()?);
                (rest.split_off(..size)?, 0.0)
            }
            ValueType::Text => {
                let size = rest.iter().position(|&byte| byte == 0)?;
                (&rest.split_off(..=size)?[..size], 0.0)
            }
        };
        Some(Ok(Tag { code, at, is_binary: true, bytes, number }))
    })
}

/// A signed little-endian integer of up to eight bytes.
fn integer(bytes: &[u8]) -> i64 {
    let sign = if bytes.last().is_some_and(|&top| top >= 0x80) { -1 } else { 0 };
    bytes.iter().rev().fold(sign, |high, &byte| high << 8 | i64::from(byte))
}

fn quoted(bytes: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(&bytes[..bytes.len().min(40)]))
}

impl Tag<'_> {
    pub fn is(&self, word: &str) -> bool {
        self.bytes.eq_ignore_ascii_case(word.as_bytes())
    }

    pub fn place(&self) -> Place {
        if self.is_binary { Place::Byte(self.at as usize) } else { Place::Line(self.at as usize) }
    }
}

impl<'a> Record<'a> {
    pub fn split(tags: &'a [Tag<'a>]) -> impl Iterator<Item = Self> {
        tags.chunk_by(|_, next| next.code != 0).map(Self)
    }

    pub fn kind(self) -> &'a str {
        self.0.first().and_then(|tag| str::from_utf8(tag.bytes).ok()).unwrap_or_default()
    }

    /// The tags of one code, short of an embedded object, which repeats codes for its own ends.
    pub fn all(self, code: i16) -> impl Iterator<Item = &'a Tag<'a>> {
        self.0.iter().take_while(|tag| tag.code != 101).filter(move |tag| tag.code == code)
    }

    pub fn bytes(self, code: i16) -> &'a [u8] {
        self.all(code).next().map_or(&[], |tag| tag.bytes)
    }

    pub fn number(self, code: i16) -> Option<f64> {
        self.all(code).next().map(|tag| tag.number)
    }

    pub fn numbers(self, code: i16) -> Vec<f64> {
        self.all(code).map(|tag| tag.number).collect()
    }

    /// 0 if it is left out, as most are.
    pub fn real(self, code: i16) -> f64 {
        self.number(code).unwrap_or(0.0)
    }

    pub fn integer(self, code: i16) -> i64 {
        self.real(code) as i64
    }

    pub fn point(self, code: i16) -> Point2 {
        Point2::new(self.real(code), self.real(code + 10))
    }

    pub fn point3(self, code: i16) -> Point3 {
        Point3::new(self.real(code), self.real(code + 10), self.real(code + 20))
    }

    /// A unit vector. One that is left out, or is zero, points along z.
    pub fn direction(self, code: i16) -> Vector3 {
        const NO_LENGTH: f64 = 1e-12;
        self.point3(code).coords.try_normalize(NO_LENGTH).unwrap_or_else(Vector3::z)
    }

    pub fn points(self, code: i16) -> Vec<Point2> {
        let pairs = self.all(code).zip(self.all(code + 10));
        pairs.map(|(x, y)| Point2::new(x.number, y.number)).collect()
    }

    /// Refuses a coordinate, a size or an angle that is not a finite number.
    pub fn check_numbers(self) -> Result<(), Fault> {
        let mut reals = self.0.iter().filter(|tag| matches!(tag.code, 10..=59 | 210..=239));
        let Some(tag) = reals.find(|tag| !tag.number.is_finite()) else { return Ok(()) };
        let value = if tag.is_binary { tag.number.to_string() } else { quoted(tag.bytes) };
        let cause = format!("{value} is not a number (group {} of a {})", tag.code, self.kind());
        Err(Fault::new(cause).at(tag.place()))
    }
}
