//! All that a sheet states of its part, attached to it, and what of it could not be read.

use super::holes::ROUGHLY;
use super::landmarks::{ViewOnSheet, gap};
use super::shape::Shape;
use super::stated::{Stated, distinguish, marker};
use crate::drawing::{Dimension, DimensionKind, Inscription, Role, Sheet, Unit};
use crate::geometry::Point2;
use crate::support::{Budget, Exhausted, Sort, counted, listed};

/// Lettering is by a view within this many of its heights.
const BY_A_VIEW: f64 = 14.0;
/// Lettering this many of its heights from a line of the frame is in the title block.
const BY_THE_FRAME: f64 = 2.5;
/// A dimension that attaches to nothing is tried again with so many times the tolerance, since
/// healing and carving move a face by their own errors.
const LENIENCE: f64 = 4.0;
/// A longer text is no size.
const MOST_LETTERS: usize = 200;

#[derive(Default)]
pub(super) struct Evidence {
    /// Those of the file, and then one for each note that was understood.
    pub dimensions: Vec<Dimension>,
    pub stated: Vec<Stated>,
    /// Sentences on what surely gives a size, but was not read.
    pub unread: Vec<String>,
    /// Sentences on what may give one, and so matters only if some are missing.
    pub doubts: Vec<String>,
}

impl Evidence {
    pub fn of(
        sheet: &Sheet,
        roles: &[Role],
        shape: &Shape,
        windows: &[ViewOnSheet],
        mirrors: &[usize],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        budget.begin("Attaching the dimensions")?;
        let mut evidence = Self {
            dimensions: sheet.dimensions.clone(),
            doubts: sheet.warnings.clone(),
            ..Self::default()
        };
        let lenient = Shape { tolerance: LENIENCE * shape.tolerance, ..shape.clone() };
        for dimension in &sheet.dimensions {
            budget.check()?;
            let mut stated = Stated::new(dimension, shape, windows, mirrors);
            if stated.attachment.is_none() {
                stated = Stated::new(dimension, &lenient, windows, mirrors);
            }
            evidence.stated.push(stated);
        }
        distinguish(&mut evidence.stated, &sheet.dimensions);
        if sheet.plotted.is_some() {
            evidence.detach_misread();
        }
        evidence.attach_notes(sheet, roles, shape, windows, budget)?;
        if sheet.dimensions.is_empty()
            && sheet.leaders.is_empty()
            && roles.contains(&Role::Dimension)
        {
            evidence.unread.push("The dimensions are only lines and text, which are not read: export them as dimensions.".into());
        }
        Ok(evidence)
    }

    /// Attaches the notes that give sizes, and says what lettering and which arrowheads are left.
    fn attach_notes(
        &mut self,
        sheet: &Sheet,
        roles: &[Role],
        shape: &Shape,
        windows: &[ViewOnSheet],
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut strays = stray_arrowheads(sheet, shape, windows);
        let (units, notes, mut loose) = (self.units(sheet), sheet.inscriptions(), Vec::new());
        for note in notes.iter().filter(|note| gives_a_size_in_words(note)) {
            let words = Vec::from_iter(note.text.split_whitespace()).join(" ");
            self.doubts.push(format!("The note \"{words}\" may stand for a size."));
        }
        for note in notes.iter().filter(|note| may_give_a_size(&note.text)) {
            budget.check()?;
            let is_by_a_view = is_by_a_view(note, sheet, roles, shape, windows);
            let tips = note.tips.iter().copied().map(Some);
            for tip in tips.chain(note.tips.is_empty().then_some(None)) {
                let stated = Stated::of_note(note, tip, shape, windows, &units);
                match &stated.attachment {
                    // Away from the views, "R2" is as likely a revision as a radius.
                    Some(attachment) if tip.is_some() || is_by_a_view || attachment.is_for_all => {
                        if tip.is_none() && is_by_a_view {
                            claim_arrowheads(note, &mut strays);
                        }
                        self.add_note(stated, tip.unwrap_or(note.at), note.at);
                    }
                    _ if tip.is_some() => self.report_unattached(&stated),
                    _ if is_by_a_view && !is_prose(&stated) => {
                        loose.push(format!("\"{}\"", stated.text))
                    }
                    _ => {}
                }
            }
        }
        if !loose.is_empty() {
            let loose = listed(loose);
            self.doubts.push(format!("This lettering by the views may give sizes: {loose}."));
        }
        if !strays.is_empty() {
            let strays = counted(strays.len(), "arrowhead");
            self.doubts.push(format!("No dimension was read at {strays}."));
        }
        Ok(())
    }

    fn report_unattached(&mut self, Stated { callout, text, .. }: &Stated) {
        let is_size = callout.round || callout.radius || callout.chamfer;
        let list = if is_size { &mut self.unread } else { &mut self.doubts };
        list.push(format!("The note \"{text}\" could not be attached to the part."));
    }

    /// On a plotted page, a number may be joined to arrows that are not its own. That shows as a
    /// unit which is not the sheet's.
    fn detach_misread(&mut self) {
        let is_length = |one: &Stated| !one.is_angle && one.attachment.is_some();
        let lengths = self.stated.iter().filter(|one| is_length(one));
        let mut units: Vec<f64> = lengths.map(|one| one.millimetres).collect();
        units.sort_by(f64::total_cmp);
        let Some(&usual) = units.get(units.len() / 2) else { return };
        for one in self.stated.iter_mut().filter(|one| is_length(one)) {
            let is_in = |unit: &f64| (one.millimetres / unit - 1.0).abs() <= ROUGHLY;
            if ![usual, 1.0, Unit::Inch.millimetres()].iter().any(is_in) {
                one.attachment = None;
            }
        }
    }

    fn add_note(&mut self, stated: Stated, point: Point2, text_at: Point2) {
        let (kind, text) = (marker(point), Some(stated.text.clone()));
        self.dimensions.push(Dimension {
            kind,
            measured: 0.0,
            factor: 1.0,
            text,
            text_at,
            handle: String::new(),
        });
        self.stated.push(stated);
    }

    /// The millimetres in a number of a note: as in the dimensions, unless only another unit fits.
    fn units(&self, sheet: &Sheet) -> Vec<f64> {
        let lengths = self.stated.iter().filter(|one| !one.is_angle && one.attachment.is_some());
        let own = lengths.map(|one| one.millimetres).next().or(sheet.unit.map(Unit::millimetres));
        own.into_iter().chain([1.0]).collect()
    }
}

/// A roughness, a tolerance, a scale or a view's name has a number too, but gives no size.
fn may_give_a_size(text: &str) -> bool {
    let text = text.to_uppercase();
    let is_other = ["RA", "RZ", "SCALE", "+", "-", "±"].iter().any(|start| {
        text.strip_prefix(start).is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphabetic()))
    });
    let is_ratio = text.split(':').nth(1).is_some_and(|after| {
        let before = text.split(':').next().unwrap_or_default();
        before.trim_end().ends_with(|c: char| c.is_ascii_digit())
            && after.trim_start().starts_with(|c: char| c.is_ascii_digit())
    });
    text.contains(|c: char| c.is_ascii_digit() || "½¼¾".contains(c))
        && text.chars().count() <= MOST_LETTERS
        && !is_other
        && !is_ratio
}

/// Such as "any diameter" or "to suit bearing", on a leader.
fn gives_a_size_in_words(note: &Inscription) -> bool {
    const STEMS: [&str; 9] =
        ["DIA", "RADI", "DEPTH", "WIDTH", "LENGTH", "SIZE", "SUIT", "FIT", "MATCH"];
    let text = note.text.to_uppercase();
    !note.tips.is_empty()
        && !text.contains(|c: char| c.is_ascii_digit())
        && text.split_whitespace().any(|word| STEMS.iter().any(|stem| word.starts_with(stem)))
}

/// A sentence with a number in it, such as its place in a list, and no sign of a size.
fn is_prose(Stated { text, callout, .. }: &Stated) -> bool {
    const FEWEST_LETTERS: usize = 8;
    let has_sign =
        callout.round || callout.radius || callout.chamfer || callout.hole.shapes_the_part();
    !has_sign && text.chars().filter(|c| c.is_alphabetic()).count() >= FEWEST_LETTERS
}

fn is_by_a_view(
    note: &Inscription,
    sheet: &Sheet,
    roles: &[Role],
    shape: &Shape,
    windows: &[ViewOnSheet],
) -> bool {
    let is_by = |window: &ViewOnSheet| {
        let apart = gap(
            &window.extent(shape.bounds),
            window.sheet_from_view.inverse_transform_point(&note.at),
        );
        apart * window.sheet_from_view.scaling() <= BY_A_VIEW * note.height
    };
    let mut frame = sheet.marks.iter().zip(roles).filter(|(_, role)| **role == Role::Frame);
    windows.iter().any(is_by)
        && frame.all(|(mark, _)| mark.curve.distance(note.at) > BY_THE_FRAME * note.height)
}

/// Those of a plotted page that belong to no dimension and no leader.
fn stray_arrowheads(sheet: &Sheet, shape: &Shape, windows: &[ViewOnSheet]) -> Vec<Point2> {
    let Some(plotted) = &sheet.plotted else { return Vec::new() };
    let reach = 4.0 * (plotted.grid + shape.tolerance * windows[0].sheet_from_view.scaling());
    let is_of = |kind: DimensionKind, tip: Point2| match kind {
        DimensionKind::Diameter { points } => {
            points.iter().any(|point| (point - tip).norm() <= reach)
        }
        DimensionKind::Radius { point, .. } => (point - tip).norm() <= reach,
        _ => kind.line_ends().iter().flatten().any(|end| (end - tip).norm() <= reach),
    };
    let is_stray = |tip: &Point2| {
        sheet.leaders.iter().all(|leader| (leader.path[0] - tip).norm() > reach)
            && sheet.dimensions.iter().all(|dimension| !is_of(dimension.kind, *tip))
    };
    plotted.arrowheads.iter().copied().filter(is_stray).collect()
}

/// A note whose leader was not read accounts for the nearest stray arrowhead, and an angle for two.
fn claim_arrowheads(note: &Inscription, strays: &mut Vec<Point2>) {
    let count = if note.text.contains('°') { 2 } else { 1 };
    strays.sort_by_number_descending(|it| (it - note.at).norm());
    strays.truncate(strays.len().saturating_sub(count));
}
