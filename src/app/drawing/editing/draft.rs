//! A document's sheet taken apart for editing: the lines of the part, and all the rest.

use std::path::Path;

use crate::app::drawing::document::Document;
use crate::app::paper::Paper;
use crate::drawing::drafting::Mitre;
use crate::drawing::{Page, Role, Sheet, Stroke};
use crate::geometry::{Bounds2, Point2};
use crate::support::FileError;

/// What a blank sheet shows at first, in millimetres.
const BLANK: Bounds2 = Bounds2 { min: Point2::new(-10.0, -10.0), max: Point2::new(150.0, 120.0) };

/// All of a sheet but the part's lines, which the editor has.
pub(super) struct Draft {
    rest: Sheet,
    pub mitre: Option<Mitre>,
    /// The true length of one unit of the sheet.
    pub millimetres: f64,
    pub bounds: Bounds2,
}

impl Default for Draft {
    fn default() -> Self {
        Self { rest: Sheet::default(), mitre: None, millimetres: 1.0, bounds: BLANK }
    }
}

impl Draft {
    pub fn of(document: &Document) -> Result<(Self, Vec<Stroke>), FileError> {
        if document.files.is_empty() {
            return Ok(Default::default());
        }
        let (mut rest, settings) = (document.sheet()?, &document.settings);
        let (reading, bounds) = (rest.reading(settings).ok(), rest.bounds());
        let mitre = reading.as_ref().and_then(|reading| Mitre::of(&reading.drawing));
        let (mut roles, millimetres) = match reading {
            Some(reading) => (reading.roles, reading.millimetres),
            None => (rest.roles(settings), rest.millimetres(settings)),
        };
        // The reading sets a half-drawn view aside, but it must stay within reach of the tools.
        for (role, mark) in
            roles.iter_mut().zip(&rest.marks).filter(|_| document.own_sheet().is_some())
        {
            match &*mark.pen.layer {
                "VISIBLE" => *role = Role::Visible,
                "HIDDEN" => *role = Role::Hidden,
                _ => {}
            }
        }
        let (strokes, margin) = (rest.take_strokes(&roles), 0.05 * bounds.size().max());
        let least =
            Bounds2 { min: bounds.min, max: bounds.min + BLANK.size() / (2.0 * millimetres) };
        // Until it has views it is still being drawn, and needs the room for them.
        let bounds = if mitre.is_none() { Bounds2::around([bounds, least]) } else { bounds };
        Ok((Self { rest, mitre, millimetres, bounds: bounds.grown(margin) }, strokes))
    }

    /// The sheet with these lines, at true size.
    pub fn page(&self, strokes: &[Stroke]) -> Page {
        let sheet = self.rest.with_strokes(strokes);
        Page::of_sheet(&sheet, self.millimetres, |mark| Some(sheet.marks[mark].role.into()))
    }

    /// What a document becomes with these lines. It is then at true size with a layer for each
    /// role, so corrections of those are dropped.
    pub fn document(&self, strokes: &[Stroke], old: &Document) -> Result<Document, FileError> {
        if strokes.is_empty() && self.rest.marks.is_empty() {
            return Ok(Document::default());
        }
        let name = Some(old.name()).filter(|it| !it.is_empty()).unwrap_or("drawing");
        let name = Path::new(name).with_extension("dxf");
        let mut new =
            Document::of_bytes(&name.to_string_lossy(), self.page(strokes).to_bytes(&name)?);
        (new.options, new.settings.projection) = (old.options, old.settings.projection);
        new.settings.hidden_lines = old.settings.hidden_lines;
        new.settings.tolerance = old.settings.tolerance;
        (new.pick, new.answers) = (old.pick.clone(), old.answers.clone());
        Ok(new)
    }

    pub fn paint(&self, paper: &Paper) {
        self.rest.marks.iter().for_each(|mark| paper.curve(&mark.curve, 0.7, paper.inks.faint));
        self.rest.texts.iter().for_each(|text| paper.lettering(text, paper.inks.faint));
    }
}
