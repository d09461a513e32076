//! One program's text: its file, its highlighting, and the marks that a verdict puts on it.

use std::ops::Range;
use std::path::Path;

use egui::text::{CCursor, LayoutJob};
use egui::{
    Align, Align2, Color32, Context, FontId, Rect, ScrollArea, TextEdit, TextFormat, Ui, pos2, vec2,
};

use crate::app::keeper::{Change, Keeper, Keeping};
use crate::app::theme::Inks;
use crate::program::{Class, Language, SourceFile, lexemes};

const FONT_SIZE: f32 = 12.5;
const GUTTER: f32 = 40.0;

pub(super) struct ProgramEditor {
    pub source: SourceFile,
    pub keeper: Keeper<SourceFile>,
    /// How often the text has been swapped for another, which the field's own undo must not bring
    /// back.
    swaps: usize,
    /// A line to scroll to, counted from 1.
    pub wanted_line: Option<usize>,
}

/// A stretch of the text to point out.
#[derive(Clone)]
pub(super) struct Underline {
    pub bytes: Range<usize>,
    pub line: usize,
    pub colour: Color32,
}

impl ProgramEditor {
    /// It starts on `source`, unless a crash left unsaved text of this `kind` in `folder`.
    pub fn new(kind: &str, folder: Option<&Path>, mut source: SourceFile) -> Self {
        Self { keeper: Keeper::new(kind, folder, &mut source), source, swaps: 0, wanted_line: None }
    }

    pub fn update(&mut self, context: &Context) -> Option<Change> {
        let change = self.keeper.update(context, &mut self.source);
        self.swaps += usize::from(change == Some(Change::Replaced));
        if change == Some(Change::Saved) {
            // Undo takes back text, and not the name, which says where included files are.
            let path = self.source.path.clone();
            self.keeper.amend(&mut self.source, |state| state.path.clone_from(&path));
        }
        change
    }

    /// Whether it is more than an untouched sample.
    pub fn is_users_own(&self) -> bool {
        self.keeper.file().is_some() || self.keeper.is_unsaved()
    }

    pub fn name(&self) -> String {
        self.keeper.title()
    }

    fn language(&self) -> Language {
        Language::of(&self.source.path).unwrap_or(Language::OpenScad)
    }

    /// Gives the field.
    pub fn show(&mut self, ui: &mut Ui, underlines: &[Underline]) -> egui::Response {
        let (inks, language) = (Inks::of(ui), self.language());
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _| {
            ui.fonts_mut(|fonts| {
                fonts.layout_job(highlighted(language, text.as_str(), underlines, inks))
            })
        };
        let size = ui.available_size();
        ui.painter().rect_filled(Rect::from_min_size(ui.cursor().min, size), 4.0, inks.paper);
        let area = ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let field = TextEdit::multiline(&mut self.source.text)
                .id_salt(self.swaps)
                .code_editor()
                .hint_text("Type a program, or open one.")
                .frame(egui::Frame::NONE.inner_margin(egui::Margin {
                    left: GUTTER as i8,
                    top: 4,
                    ..Default::default()
                }))
                .min_size(size - vec2(2.0, 2.0))
                .desired_width(f32::INFINITY)
                .layouter(&mut layouter);
            let output = field.show(ui);
            let rows = output
                .galley
                .rows
                .iter()
                .map(|row| row.rect().translate(output.galley_pos.to_vec2()));
            rows.zip(1..).for_each(|(row, line)| gutter(ui, row, line, underlines));
            if let Some(line) = self.wanted_line.take() {
                let before = self.source.text.split_inclusive('\n').take(line.saturating_sub(1));
                let start = CCursor::new(before.map(|line| line.chars().count()).sum::<usize>());
                let row =
                    output.galley.pos_from_cursor(start).translate(output.galley_pos.to_vec2());
                ui.scroll_to_rect(row.expand2(vec2(GUTTER, 0.0)), Some(Align::Center));
            }
            output.response.response.accessible_name(self.name())
        });
        area.inner
    }
}

/// The line's number, and a bar if it is marked, so that colour is not the only sign.
fn gutter(ui: &Ui, row: Rect, line: usize, underlines: &[Underline]) {
    if ui.clip_rect().y_range().intersects(row.y_range()) {
        let (at, font) =
            (pos2(row.left() - 12.0, row.center().y), FontId::monospace(FONT_SIZE - 1.5));
        ui.painter().text(at, Align2::RIGHT_CENTER, line, font, Inks::of(ui).faint);
        if let Some(underline) = underlines.iter().find(|underline| underline.line == line) {
            ui.painter().vline(row.left() - 6.0, row.y_range(), (3.0, underline.colour));
        }
    }
}

fn highlighted(language: Language, text: &str, underlines: &[Underline], inks: Inks) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (class, range) in lexemes(language, text) {
        let color = match class {
            Class::Comment => inks.faint,
            Class::Keyword => inks.accent,
            Class::Number => inks.good,
            Class::Text => inks.hint,
            Class::Fault(_) => inks.wrong,
            Class::Name | Class::Symbol | Class::Space => inks.line,
        };
        let underline = underlines.iter().find(|underline| underline.bytes.contains(&range.start));
        let background = underline
            .map_or(Color32::TRANSPARENT, |underline| underline.colour.gamma_multiply(0.22));
        job.append(
            &text[range],
            0.0,
            TextFormat { background, ..TextFormat::simple(FontId::monospace(FONT_SIZE), color) },
        );
    }
    if job.sections.is_empty() {
        job.append("", 0.0, TextFormat::simple(FontId::monospace(FONT_SIZE), inks.line));
    }
    job
}
