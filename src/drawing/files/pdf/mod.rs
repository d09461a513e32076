//! Vector PDF. The interpreter paints a page into a [`Plot`], which is then read as a sheet.
//! Scripts, links, attachments and comments are never looked at.

mod clip;
mod recorder;
mod streams;
#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};

use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, interpret_page,
};
use kurbo::{Affine, Rect};

use self::recorder::Recorder;
use super::{Fault, SheetBuilder};
use crate::drawing::Sheet;
use crate::drawing::plot::Plot;
use crate::support::Place;

const MAX_PAGES: usize = 200;
const MILLIMETRES_A_POINT: f64 = 25.4 / 72.0;
/// Readers look this far into a file for its signature.
const SIGNATURE_REACH: usize = 1024;
/// A page whose pictures cover this share of it, and that has no views, is a scan.
const SCAN_COVER: f64 = 0.4;

pub(super) fn is_pdf(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(SIGNATURE_REACH)];
    let starts_a_line = |at: usize| at == 0 || !start[at - 1].is_ascii_graphic();
    let mut places = (0..start.len()).filter(|&at| starts_a_line(at));
    bytes.starts_with(b"%PDF") || places.any(|at| start[at..].starts_with(b"%PDF-1."))
}

/// The page of that number, from 1, or else the first that has views.
pub(super) fn read(bytes: &[u8], page: Option<usize>) -> Result<Sheet, Fault> {
    let pdf = load(bytes)?;
    let pages = pdf.pages().len();
    match page {
        Some(number) if (1..=pages).contains(&number) => sheet_of(&pdf, number),
        Some(number) => Err(Fault::new(format!("has no page {number}: its last is {pages}"))),
        None if pages == 1 => sheet_of(&pdf, 1),
        None => first_with_views(&pdf),
    }
}

pub(super) fn count_pages(bytes: &[u8]) -> Result<usize, Fault> {
    Ok(load(bytes)?.pages().len())
}

/// With views on no page, the fullest one is what the user will want to correct.
fn first_with_views(pdf: &Pdf) -> Result<Sheet, Fault> {
    let mut best = Err(Fault::new("has no pages"));
    for number in 1..=pdf.pages().len() {
        match (sheet_of(pdf, number), &best) {
            (Ok(sheet), _) if sheet.has_views() => return Ok(sheet),
            (Ok(sheet), Ok(Sheet { marks, .. })) if sheet.marks.len() <= marks.len() => {}
            (Err(_), _) if number > 1 => {}
            (next, _) => best = next,
        }
    }
    best
}

fn load(bytes: &[u8]) -> Result<Pdf, Fault> {
    streams::check_indexes(bytes)?;
    let pdf = guarded(|| Pdf::new(bytes.to_vec()))?.map_err(|why| match why {
        LoadPdfError::Decryption(_) => {
            Fault::new("is encrypted. Open it with its password, and save a copy that has none")
        }
        LoadPdfError::Invalid => damaged(),
    })?;
    match pdf.pages().len() {
        0 => return Err(damaged()),
        1..=MAX_PAGES => guarded(|| streams::check_contents(&pdf))??,
        _ => return Err(Fault::new(format!("has more than the limit of {MAX_PAGES} pages"))),
    }
    Ok(pdf)
}

fn sheet_of(pdf: &Pdf, number: usize) -> Result<Sheet, Fault> {
    let pages = pdf.pages().len();
    let placed = |fault: Fault| match pages {
        1 => fault,
        _ => fault.at(Place::Item(format!("page {number}"))),
    };
    let plot = guarded(|| plot_of(pdf, number)).map_err(placed)?;
    let is_covered = plot.pictured >= SCAN_COVER * plot.paper.size().product();
    let sheet = plot.into_sheet([number, pages]).map_err(|cause| placed(Fault::new(cause)))?;
    let mut builder = SheetBuilder { sheet, ..SheetBuilder::default() };
    for mark in std::mem::take(&mut builder.sheet.marks) {
        builder.mark(mark.curve, &mark.pen, mark.role).map_err(placed)?;
    }
    if is_covered && !builder.sheet.has_views() {
        Err(placed(Fault::new(
            "is a scan or a picture, which has pixels and no lines. Export the drawing from its \
             CAD program as a vector PDF, DXF or DWG, or trace the scan in one",
        )))
    } else if builder.sheet.marks.is_empty() {
        Err(placed(Fault::new("has no lines in it")))
    } else {
        Ok(builder.sheet)
    }
}

/// What a page paints, upright as a viewer shows it, in millimetres from its lower left corner.
fn plot_of(pdf: &Pdf, number: usize) -> Plot {
    let page = &pdf.pages()[number - 1];
    let (width, height) = page.render_dimensions();
    let unit = page.raw().get::<f64>(b"UserUnit").filter(|unit| (1.0..=1e3).contains(unit));
    let scale = MILLIMETRES_A_POINT * unit.unwrap_or(1.0);
    let paper = Rect::new(0.0, 0.0, f64::from(width), f64::from(height)).scale_from_origin(scale);
    let upright = Affine::scale(scale) * Affine::new(page.initial_transform(false).as_coeffs());
    let settings =
        InterpreterSettings { render_content: RenderContent::PAGE, ..Default::default() };
    let cache = InterpreterCache::new();
    let mut recorder = Recorder::new(paper);
    interpret_page(
        page,
        &mut Context::new(upright, paper, &cache, pdf.xref(), settings),
        &mut recorder,
    );
    recorder.finish()
}

/// The interpreter cannot be told to stop, so the recorder unwinds out of it with a [`Fault`].
/// Any other unwinding is the interpreter's own, on a file that it cannot make sense of.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|payload| payload.downcast::<Fault>().map_or_else(|_| damaged(), |fault| *fault))
}

fn damaged() -> Fault {
    Fault::new("is a damaged PDF, or only the start of one. Export or download it again")
}
