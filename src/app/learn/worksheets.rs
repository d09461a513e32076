//! A worksheet's options, each page as it will print, and saving it with its key.

use std::path::Path;

use egui::{CentralPanel, Context, DragValue, Panel, ScrollArea, TextEdit, Ui};

use super::sheets::show_page;
use super::{SIDE_WIDTH, choose_angle, choose_level, pager};
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::notice;
use crate::app::paper::PanZoom;
use crate::app::prompt::FilePrompt;
use crate::app::widgets::{row, section, trailing};
use crate::drawing::Page;
use crate::support::{Budget, Exhausted, FileError};
use crate::teach::{ExerciseKind, Worksheet, key_file, page_files};

const SAVE: Command = Command::new(Menu::File, "Save worksheet…", icons::ICON_PRINT)
    .hint("With its answer key, as PDF, SVG or DXF");

pub(super) struct Worksheets {
    sheet: Worksheet,
    place: usize,
    shows_key: bool,
    /// The worksheet and the place that the preview is of, or is about to be.
    begun: Option<(Worksheet, usize)>,
    making: Option<Job<Result<[Page; 2], Exhausted>>>,
    /// The task, and its answer.
    preview: Option<[Page; 2]>,
    pan_zoom: PanZoom,
    saving: FilePrompt,
    printing: Option<Job<Result<String, FileError>>>,
}

impl Default for Worksheets {
    fn default() -> Self {
        let (level, projection, place, shows_key, begun) = Default::default();
        let (making, preview, pan_zoom, saving, printing) = Default::default();
        let (title, kinds) = (Worksheet::TITLE.into(), ExerciseKind::READING.into());
        let sheet = Worksheet { title, kinds, level, count: 5, seed: 1, projection };
        Self { sheet, place, shows_key, begun, making, preview, pan_zoom, saving, printing }
    }
}

impl Worksheets {
    pub fn show(&mut self, ui: &mut Ui) {
        let options = Panel::left("worksheet options").resizable(false).exact_size(SIDE_WIDTH);
        options.show(ui, |ui| ScrollArea::vertical().show(ui, |ui| self.options(ui)));
        CentralPanel::default().show(ui, |ui| {
            row(ui, |ui| self.actions(ui));
            self.update(ui.ctx());
            if let Some(pages) = &self.preview {
                show_page(ui, &mut self.pan_zoom, &pages[usize::from(self.shows_key)]);
            }
        });
    }

    fn options(&mut self, ui: &mut Ui) {
        let sheet = &mut self.sheet;
        section(ui, "Heading");
        ui.add(TextEdit::singleline(&mut sheet.title).char_limit(Worksheet::TITLE_LETTERS))
            .accessible_name("Title");
        section(ui, "Exercises, taken in turn");
        let is_last = sheet.kinds.len() == 1;
        let is_wanted = |kind: &ExerciseKind| {
            let mut is_in = sheet.kinds.contains(kind);
            ui.add_enabled(!(is_in && is_last), egui::Checkbox::new(&mut is_in, kind.title()));
            is_in
        };
        sheet.kinds = ExerciseKind::all().filter(is_wanted).collect();
        section(ui, "Level and layout");
        ui.horizontal(|ui| choose_level(ui, &mut sheet.level));
        ui.horizontal(|ui| choose_angle(ui, &mut sheet.projection));
        ui.horizontal(|ui| {
            ui.label("Pages");
            ui.add(DragValue::new(&mut sheet.count).range(1..=Worksheet::MOST_PAGES).speed(0.1))
                .accessible_name("Number of pages");
            ui.label("First seed").on_hover_text("The same seed always gives the same exercise");
            ui.add(DragValue::new(&mut sheet.seed).speed(0.1)).accessible_name("Seed");
        });
    }

    fn actions(&mut self, ui: &mut Ui) {
        ui.checkbox(&mut self.shows_key, "Answer key");
        ui.separator();
        pager(ui, "Page", &mut self.place, self.sheet.count);
        if let Some(job) = &self.printing {
            job.show(ui);
        }
        trailing(ui, |ui| {
            if SAVE.when(self.printing.is_none()).primary(ui) {
                let count = self.sheet.count;
                let files = move |file: &Path| {
                    [file, &key_file(file)].map(|it| page_files(it, count)).concat()
                };
                let prompt = FilePrompt::save(
                    "Save a worksheet",
                    &["pdf", "svg", "dxf"],
                    "worksheet.pdf".as_ref(),
                );
                self.saving = prompt.writing(files);
            }
        });
    }

    fn update(&mut self, context: &Context) {
        let wanted = (self.sheet.clone(), self.place);
        if self.begun.as_ref() != Some(&wanted) {
            let (sheet, place) = self.begun.insert(wanted).clone();
            self.making = Some(Job::start(context, move |budget| {
                let exercise = sheet.exercise(place, budget)?;
                Ok([false, true].map(|is_key| sheet.page(&exercise, place, is_key)))
            }));
        }
        if let Some(made) = Job::finish(&mut self.making) {
            self.preview = made.ok();
        }
        if let Some(file) = self.saving.show(context) {
            let sheet = self.sheet.clone();
            self.printing = Some(Job::start(context, move |budget| print(&sheet, &file, budget)));
        }
        if let Some(news) = Job::finish(&mut self.printing) {
            notice::tell(context, news);
        }
    }
}

fn print(sheet: &Worksheet, file: &Path, budget: &Budget) -> Result<String, FileError> {
    let unwritten = |why| FileError::new(file, format!("was not written: {why}"));
    let exercises = sheet.exercises(budget).map_err(unwritten)?;
    sheet.save(&exercises, file, false)?;
    sheet.save(&exercises, &key_file(file), true)?;
    Ok(format!("Wrote {} and its key.", file.display()))
}
