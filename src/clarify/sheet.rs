//! Draws the result: the drawing with its added views, and an added view beside the rivals'.

use std::path::Path;

use super::viewpoints::drawn;
use super::{AddedView, ClarifyError};
use crate::drawing::{
    A4, Colour, Dashes, Drawing, LETTERING, Layout, Look, Page, Reading, Role, Settings, Sheet,
    Style, View, grain_to_fit,
};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};
use crate::interpret::{Count, Options, Solutions, SolveError, solve_sheet};
use crate::support::{Budget, FileError};

const EXTRA: Colour = [200, 40, 40];
const MISSING: Colour = [30, 100, 210];
const COLUMNS: usize = 3;
/// Between the pictures of a comparison on paper, in millimetres.
const GAP: f64 = 20.0;

/// What one solid looks like in an added view.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub number: Count,
    pub view: View,
    /// Lines that the picked solid lacks, or has in the other style.
    pub extra: Vec<(Curve2, Style)>,
    /// Lines of the picked solid that this one lacks.
    pub missing: Vec<Curve2>,
}

impl Drawing {
    /// Writes the views as a `.dxf`, `.svg` or `.pdf` sheet in the drawing's own projection, with
    /// a border and a title block. An oblique view or a section has its arrow and its label.
    ///
    /// # Errors
    /// If the name has another ending, or the file cannot be written.
    pub fn save_sheet(&self, file: &Path) -> Result<(), FileError> {
        Layout::framed(self, self.views.len(), &title_of(file)).save(file)
    }
}

/// Writes a sheet with views added beside all that is on it. If that does not read back as one
/// solid, the views are laid out afresh. Gives what the user should know of the result.
pub(crate) fn save_settled(
    file: &Path,
    (sheet, reading): (&Sheet, &Reading),
    added: &[AddedView],
    options: &Options,
    budget: &Budget,
) -> Result<Vec<String>, SolveError> {
    let solids_of = |page: &Page| {
        let sheet = Sheet::from_bytes(file, &page.to_bytes(file)?)?;
        match solve_sheet(&sheet, &Settings::default(), options, budget) {
            Err(SolveError::File(_)) => Ok(Count::default()),
            solved => solved.map(|(_, solutions)| solutions.count()),
        }
    };
    let (drawing, title) = (reading.drawing.with_added(added), title_of(&sheet.file));
    let has_more = reading.roles.iter().any(|role| role.style().is_none());
    if let Some(page) = Layout::beside((sheet, reading), &drawing, &title).filter(|_| has_more)
        && solids_of(&page)? == 1
    {
        page.save(file)?;
        return Ok(vec!["The sheet is at true size, with its dimensions as plain lines.".into()]);
    }
    let page = Layout::framed(&drawing, reading.drawing.views.len(), &title);
    page.save(file)?;
    let count = solids_of(&page)?;
    let bare = has_more.then(|| "The sheet holds only the views, laid out afresh.".to_owned());
    let unsettled = (count != 1).then(|| format!("Read back, it has {} solids.", count.grouped()));
    Ok(bare.into_iter().chain(unsettled).collect())
}

fn title_of(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// The picked solid in an added view, then the first few of its rivals (TOVIN's figure 9).
pub(crate) fn comparisons(
    solutions: &Solutions,
    picked: &Count,
    added: &AddedView,
    most_rivals: usize,
    budget: &Budget,
) -> Result<Vec<Comparison>, ClarifyError> {
    budget.begin("Drawing the rivals")?;
    let (own, drawing, count) = (&added.view, &solutions.drawing, solutions.count());
    let plain = |number, view| Comparison { number, view, extra: Vec::new(), missing: Vec::new() };
    let mut all = vec![plain(picked.clone(), own.clone())];
    let numbers = (1..).map(Count::from).take_while(|number| *number <= count);
    for number in numbers.filter(|number| number != picked).take(most_rivals) {
        budget.check()?;
        let (solid, cut) = (solutions.solid(&number)?, own.section.as_ref().map(|cut| cut.height));
        let mut rival = plain(number, drawn(&solid, own.frame, cut, drawing.hidden_lines));
        for differing in
            solid.picture_for(own).mismatches(own, drawing.hidden_lines, drawing.tolerance)
        {
            match differing.due {
                Some(style) => rival.extra.push((differing.curve, style)),
                None => rival.missing.push(differing.curve),
            }
        }
        all.push(rival);
    }
    Ok(all)
}

/// Pictures in rows, with their differences from the first marked.
pub(crate) fn comparison_page(title: &str, comparisons: &[Comparison]) -> Page {
    let each = Bounds2::around(comparisons.iter().map(|comparison| comparison.view.bounds()));
    let grid = Vector2::new(COLUMNS as f64, comparisons.len().div_ceil(COLUMNS) as f64);
    let grain = grain_to_fit(each.size().component_mul(&grid), A4.add_scalar(-4.0 * GAP));
    let pitch = each.size().add_scalar(GAP * grain);
    let mut page = Page::paper(Vector2::zeros());
    page.grain = grain;
    for (place, comparison) in comparisons.iter().enumerate() {
        let step = Vector2::new((place % COLUMNS) as f64, -((place / COLUMNS) as f64));
        let shift = pitch.component_mul(&step);
        page.place(&comparison.page(), 1.0, shift);
        let caption = format!("{}{}", comparison.number, if place == 0 { ", picked" } else { "" });
        let under = Point2::new(each.center().x, each.min.y - 0.3 * GAP * grain) + shift;
        page.label(&caption, under, LETTERING, Role::Text);
    }
    let above = |gaps: f64| Point2::new(each.min.x, each.max.y + gaps * GAP * grain);
    page.text(title, above(0.9), LETTERING, Role::Text);
    let key = "Thick red: not so in the picked solid. Blue chain line: only in the picked solid.";
    page.text(key, above(0.5), 0.7 * LETTERING, Role::Text);
    page.fit_bounds();
    page
}

impl Comparison {
    fn page(&self) -> Page {
        const THICK: f64 = 1.0;
        let mut page = Page::paper(Vector2::zeros());
        if let Some(section) = &self.view.section {
            page.hatch(section.hatched.clone());
        }
        self.view.strokes.iter().for_each(|stroke| page.curve(stroke.curve.clone(), stroke.style));
        for (curve, style) in &self.extra {
            page.curve(curve.clone(), Look::from(*style).coloured(EXTRA).weighted(THICK));
        }
        let missing = Look::from(Role::Construction).coloured(MISSING).weighted(THICK);
        let missing = missing.dashed(Dashes::Chain);
        self.missing.iter().for_each(|curve| page.curve(curve.clone(), missing.clone()));
        page
    }
}
