//! From files to a sheet: tells the formats apart, and holds the limits that all of them share.

pub(super) mod dwg;
pub(super) mod dxf;
mod panels;
mod pdf;
mod spaces;
mod spline;
mod svg;
#[cfg(test)]
mod tests;
mod window;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use self::spaces::Space;
use super::{Mark, Pen, Role, Sheet, Source};
use crate::geometry::Curve2;
use crate::support::{FileError, Place, read_limited};

/// The file name extensions of drawings.
pub(crate) const EXTENSIONS: [&str; 4] = ["dxf", "dwg", "svg", "pdf"];

pub(crate) const MAX_MEGABYTES: u64 = 64;
/// Of entities or elements, counted each time that a block or a `use` repeats one.
const MAX_ENTITIES: usize = 500_000;
/// Of points and letters on a sheet, which bounds its memory.
const MAX_POINTS: usize = 8_000_000;
/// Of blocks within blocks.
const MAX_NESTING: usize = 32;
/// Past this, a double no longer tells microns apart.
const MAX_COORDINATE: f64 = 1e12;

impl Sheet {
    /// Reads a drawing's files.
    pub fn open(source: &Source) -> Result<Self, FileError> {
        let open = |file: &Path| Self::from_bytes(file, &read_limited(file, MAX_MEGABYTES)?);
        match source {
            Source::Sheet(file) => open(file),
            Source::Page(file, page) => {
                Self::from_page(file, &read_limited(file, MAX_MEGABYTES)?, *page)
            }
            Source::Views(views) => {
                let sheets = views.iter().map(|(name, file)| Ok((*name, open(file)?)));
                panels::join(sheets.collect::<Result<_, FileError>>()?)
            }
        }
    }

    /// Reads one page of a PDF from memory, counted from 1. Any other drawing has only a page 1.
    pub fn from_page(name: impl AsRef<Path>, bytes: &[u8], page: usize) -> Result<Self, FileError> {
        let file = name.as_ref();
        if pdf::is_pdf(bytes) {
            let sheet = pdf::read(bytes, Some(page)).map_err(|fault| fault.in_file(file))?;
            Ok(Self { file: file.to_owned(), ..sheet })
        } else if page == 1 {
            Self::from_bytes(file, bytes)
        } else {
            Err(FileError::new(file, format!("is no PDF, so it has no page {page}")))
        }
    }

    /// How many pages a file has, if it is a PDF that opens.
    pub(crate) fn count_pages(bytes: &[u8]) -> Option<usize> {
        pdf::is_pdf(bytes).then(|| pdf::count_pages(bytes).ok())?
    }

    /// Reads a DXF, DWG, SVG or PDF file from memory. The content tells which; `name` is for
    /// messages. Of a PDF it reads the first page that has views.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, FileError> {
        let file = name.as_ref();
        let mut spaces = spaces(bytes).map_err(|fault| fault.in_file(file))?;
        let warnings = spaces.iter().flat_map(|space| &space.sheet.warnings);
        let warnings: String = warnings.map(|warning| format!(". {warning}")).collect();
        spaces.retain(|space| !space.sheet.marks.is_empty());
        if spaces.is_empty() {
            let cause = format!("has no lines in it{}", warnings.trim_end_matches('.'));
            return Err(FileError::new(file, cause));
        }
        spaces.iter_mut().for_each(|space| file.clone_into(&mut space.sheet.file));
        let sheet = spaces::choose(spaces);
        Ok(Self { file: file.to_owned(), ..sheet.as_plot().unwrap_or(sheet) })
    }
}

/// Model space, and then each paper space.
fn spaces(bytes: &[u8]) -> Result<Vec<Space>, Fault> {
    if let Some(advice) = advice_on(bytes) {
        return Err(Fault::new(advice));
    }
    if pdf::is_pdf(bytes) {
        return Ok(vec![pdf::read(bytes, None)?.into()]);
    }
    if dwg::is_dwg(bytes) {
        return dwg::read(bytes);
    }
    let (bytes, is_unicode) = without_byte_order_mark(bytes);
    match bytes.trim_ascii_start().first() {
        None => Err(Fault::new("is empty")),
        Some(b'<') => Ok(vec![svg::read(&bytes, is_unicode)?.into()]),
        Some(_) => dxf::read(&bytes, is_unicode),
    }
}

/// What to do about a file of a kind that holds no drawing to read.
fn advice_on(bytes: &[u8]) -> Option<&'static str> {
    const PICTURES: [&[u8]; 7] =
        [b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*", b"BM", b"RIFF"];
    let starts = |signatures: &[&[u8]]| signatures.iter().any(|start| bytes.starts_with(start));
    if starts(&[b"%!PS"]) {
        Some("is a PostScript file. Convert it to PDF, or export the drawing as PDF, DXF or DWG")
    } else if starts(&PICTURES) {
        Some(
            "is a picture, which has pixels and no lines. Export the drawing from its CAD \
             program as PDF, DXF, DWG or SVG, or trace the scan in one",
        )
    } else if starts(&[b"PK"]) && bytes.get(30..39) == Some(b"work.json") {
        Some("is saved work, which only the window opens. Give the drawing itself")
    } else if starts(&[b"PK\x03\x04", b"\x1f\x8b"]) {
        Some("is compressed. Unpack it, or export the drawing as PDF, DXF, DWG or plain SVG")
    } else if starts(&[b"ISO-10303", b"solid "]) {
        Some("is a 3D model. Export a drawing of it as PDF, DXF, DWG or SVG")
    } else {
        None
    }
}

/// The text in UTF-8 and `true`, if it is in UTF-16 or marked as Unicode.
fn without_byte_order_mark(bytes: &[u8]) -> (Cow<'_, [u8]>, bool) {
    let (encoding, mark) = match (encoding_rs::Encoding::for_bom(bytes), bytes) {
        (Some(marked), _) => marked,
        (None, [1..=127, 0, 1..=127, 0, ..]) => (encoding_rs::UTF_16LE, 0),
        (None, [0, 1..=127, 0, 1..=127, ..]) => (encoding_rs::UTF_16BE, 0),
        _ => return (bytes.into(), false),
    };
    (encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes().into(), true)
}

/// A [`FileError`] that does not know its file yet.
#[derive(Debug)]
struct Fault {
    cause: String,
    place: Option<Place>,
}

impl Fault {
    fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), place: None }
    }

    /// Keeps the place that it has, which is the more exact.
    fn at(self, place: Place) -> Self {
        Self { place: self.place.or(Some(place)), ..self }
    }

    fn in_file(self, file: &Path) -> FileError {
        FileError { file: file.to_owned(), place: self.place, cause: self.cause }
    }
}

/// A sheet being filled, within the limits.
#[derive(Default)]
struct SheetBuilder {
    sheet: Sheet,
    entities: usize,
    points: usize,
}

impl SheetBuilder {
    fn count_entity(&mut self) -> Result<(), Fault> {
        self.entities += 1;
        if self.entities > MAX_ENTITIES {
            let cause = format!("has more than the limit of {MAX_ENTITIES} entities, with repeats");
            return Err(Fault::new(cause));
        }
        Ok(())
    }

    fn count_points(&mut self, points: usize) -> Result<(), Fault> {
        self.points += points;
        if self.points > MAX_POINTS {
            let cause = format!("has more than the limit of {MAX_POINTS} points, with repeats");
            return Err(Fault::new(cause));
        }
        Ok(())
    }

    /// Adds a curve, unless it has no length.
    fn mark(&mut self, curve: Curve2, pen: &Arc<Pen>, role: Role) -> Result<(), Fault> {
        self.count_entity()?;
        self.count_points(if let Curve2::Free { points } = &curve { points.len() } else { 2 })?;
        let bounds = curve.bounds();
        let points = curve.ends().into_iter().chain([bounds.min, bounds.max]);
        if !points.flat_map(|point| [point.x, point.y]).all(|x| x.abs() <= MAX_COORDINATE) {
            let cause = format!("a coordinate is not a number, or is beyond {MAX_COORDINATE:e}");
            return Err(Fault::new(cause));
        }
        if bounds.size().max() > 0.0 {
            self.sheet.marks.push(Mark { curve, pen: Arc::clone(pen), role });
        }
        Ok(())
    }

    fn warn(&mut self, warning: &str) {
        if !self.sheet.warnings.iter().any(|known| known == warning) {
            self.sheet.warnings.push(warning.to_owned());
        }
    }
}
