//! Marks a folder of drawings against a reference, and shows each student's marked sheet.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use egui::{CentralPanel, ComboBox, Context, Key, Panel, ScrollArea, Ui};

use super::sheets::show_page;
use super::{SIDE_WIDTH, entry, sentence};
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::keyboard::pressed;
use crate::app::paper::PanZoom;
use crate::app::prompt::FilePrompt;
use crate::app::theme::Inks;
use crate::app::widgets::{headline, leading, number_field, row, section, trailing};
use crate::app::{name_of, notice};
use crate::drawing::Side;
use crate::interpret::SolveError;
use crate::support::{Budget, FileError};
use crate::teach::{Marker, Reference, Submission};

const REFERENCE: Command = Command::new(Menu::File, "Choose the reference…", icons::ICON_TASK)
    .hint("The right answer: a drawing, or an STL or OBJ model");
const FOLDER: Command = Command::new(Menu::File, "Choose the folder…", icons::ICON_FOLDER_OPEN)
    .hint("With the students' PDF, DXF, DWG or SVG files");
const AGAIN: Command = Command::new(Menu::Tools, "Mark again", icons::ICON_REFRESH)
    .hint("After more drawings have been handed in");
const SAVE: Command = Command::new(Menu::File, "Save marks…", icons::ICON_DOWNLOAD)
    .hint("A table, and each student's marked sheet as a PDF");
/// For each drawing, so that one which cannot be read does not hold up the class.
const PATIENCE: Duration = Duration::from_secs(120);
const REFERENCES: [&str; 6] = ["dxf", "dwg", "svg", "pdf", "stl", "obj"];

/// The teacher's choices.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Terms {
    pub reference: Option<PathBuf>,
    pub folder: Option<PathBuf>,
    /// A view in which any that makes a solid is right.
    open: Option<Side>,
    /// In millimetres, unless it goes by the part's size.
    tolerance: Option<f64>,
}

/// What the marking finds, as it goes.
enum News {
    Warning(String),
    Marked(Box<Submission>),
}

#[derive(Default)]
pub(super) struct Marking {
    pub terms: Terms,
    /// The terms that the present marks were made with.
    begun: Terms,
    job: Option<Job<Result<(), SolveError>>>,
    news: Option<Receiver<News>>,
    class: Vec<Submission>,
    warning: Option<String>,
    /// Once the marking has ended, whether it got through the folder.
    ending: Option<Result<(), String>>,
    shown: usize,
    pan_zoom: PanZoom,
    reference_prompt: FilePrompt,
    folder_prompt: FilePrompt,
    table_prompt: FilePrompt,
    saving: Option<Job<Result<String, FileError>>>,
}

impl Terms {
    fn mark(&self, budget: &Budget, tell: impl Fn(News)) -> Result<(), SolveError> {
        let Some((file, folder)) = self.reference.as_ref().zip(self.folder.as_ref()) else {
            return Ok(());
        };
        let (files, reference) = (
            Submission::files(folder, file)?,
            Reference::open(file, &budget.for_at_most(PATIENCE))?,
        );
        if let Some(warning) = reference.warning {
            tell(News::Warning(warning));
        }
        let marker = Marker::new(&reference.drawing, self.tolerance, budget)?
            .with_open(self.open.as_slice());
        for file in files {
            let submission = Submission::mark(&file, &marker, &budget.for_at_most(PATIENCE));
            budget.check()?;
            tell(News::Marked(submission.into()));
        }
        Ok(())
    }

    fn are_complete(&self) -> bool {
        self.reference.is_some() && self.folder.is_some()
    }
}

impl Marking {
    pub fn show(&mut self, ui: &mut Ui) {
        self.update(ui.ctx());
        Panel::left("class").resizable(false).exact_size(SIDE_WIDTH).show(ui, |ui| {
            self.terms(ui);
            self.list(ui);
        });
        CentralPanel::default().show(ui, |ui| {
            row(ui, |ui| {
                leading(ui, |ui| self.headline(ui));
                trailing(ui, |ui| self.actions(ui));
            });
            if let Some(it) = &self.warning {
                ui.colored_label(Inks::of(ui).hint, format!("Take care: {it}."));
            }
            match self.class.get(self.shown).map(|submission| &submission.marked) {
                Some(Ok((_, page))) => show_page(ui, &mut self.pan_zoom, page),
                Some(Err(why)) => sentence(ui, &format!("Not marked: {why}"), Inks::of(ui).wrong),
                None => {}
            }
        });
    }

    fn update(&mut self, context: &Context) {
        let [reference, folder, table] =
            [&mut self.reference_prompt, &mut self.folder_prompt, &mut self.table_prompt]
                .map(|prompt| prompt.show(context));
        self.terms.reference = reference.or(self.terms.reference.take());
        self.terms.folder = folder.or(self.terms.folder.take());
        if self.terms != self.begun && self.terms.are_complete() {
            self.start(context);
        }
        // First, so that all which an ended job has told is taken in this frame.
        let ending = Job::finish(&mut self.job);
        for news in self.news.iter().flat_map(Receiver::try_iter) {
            match news {
                News::Warning(warning) => self.warning = Some(warning),
                News::Marked(submission) => self.class.push(*submission),
            }
        }
        self.ending = ending.map(|it| it.map_err(|why| why.to_string())).or(self.ending.take());
        if let Some(table) = table {
            let class = self.class.clone();
            self.saving = Some(Job::start(context, move |_| save(&class, &table)));
        }
        if let Some(news) = Job::finish(&mut self.saving) {
            notice::tell(context, news);
        }
    }

    fn start(&mut self, context: &Context) {
        let ((sender, news), terms, window) = (channel(), self.terms.clone(), context.clone());
        let tell = move |news| {
            _ = sender.send(news);
            window.request_repaint();
        };
        (self.class, self.warning, self.ending, self.shown, self.pan_zoom) = Default::default();
        (self.begun, self.news) = (terms.clone(), Some(news));
        self.job = Some(Job::start(context, move |budget| terms.mark(budget, tell)));
    }

    fn terms(&mut self, ui: &mut Ui) {
        let named = |ui: &mut Ui, file: &Option<PathBuf>| {
            let name = file.as_deref().map_or("None yet".into(), name_of);
            ui.add(egui::Label::new(egui::RichText::new(name).weak()).truncate());
        };
        ui.add_space(8.0);
        if REFERENCE.button(ui) {
            self.reference_prompt = FilePrompt::open("Choose the reference", &REFERENCES);
        }
        named(ui, &self.terms.reference);
        if FOLDER.button(ui) {
            self.folder_prompt = FilePrompt::folder("Choose the folder of drawings");
        }
        named(ui, &self.terms.folder);
        let (Terms { open, tolerance, .. }, name) =
            (&mut self.terms, |it: Option<Side>| it.map_or("none", Side::name));
        ui.horizontal(|ui| {
            ui.label("View left open")
                .on_hover_text("Any that makes a solid with the others is right");
            ComboBox::from_id_salt("open view").selected_text(name(*open)).show_ui(ui, |ui| {
                for side in [None].into_iter().chain(Side::ALL.map(Some)) {
                    ui.selectable_value(open, side, name(side));
                }
            });
        });
        ui.horizontal(|ui| {
            let mut is_set = tolerance.is_some();
            let choice = ui.checkbox(&mut is_set, "Tolerance");
            choice.on_hover_text("How far a line may be off");
            *tolerance = is_set.then_some(tolerance.unwrap_or(0.5));
            match tolerance {
                Some(it) => ui.add(
                    number_field(it).range(0.001..=100.0).suffix(" mm").update_while_editing(false),
                ),
                None => ui.weak("0.2 % of the part's size"),
            };
        });
    }

    fn list(&mut self, ui: &mut Ui) {
        let (before, Some(last)) = (self.shown, self.class.len().checked_sub(1)) else { return };
        section(ui, "Marks, of 100");
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for (place, submission) in self.class.iter().enumerate() {
                let score =
                    submission.marks().map_or("not marked".into(), |it| it.score().to_string());
                if entry(ui, self.shown == place, &submission.name(), &score) {
                    self.shown = place;
                }
            }
        });
        self.shown = (self.shown + usize::from(pressed(ui, Key::ArrowDown))).min(last);
        self.shown = self.shown.saturating_sub(pressed(ui, Key::ArrowUp).into());
        if self.shown != before {
            self.pan_zoom = PanZoom::default();
        }
    }

    fn headline(&self, ui: &mut Ui) {
        let inks = Inks::of(ui);
        match (&self.job, &self.ending) {
            (Some(job), _) => job.show(ui),
            (_, Some(Ok(()))) => headline(ui, &summary(&self.class), inks.line),
            (_, Some(Err(why))) => headline(ui, &format!("The marking stopped: {why}"), inks.wrong),
            _ => headline(
                ui,
                "Choose the right answer, and the folder of drawings to mark.",
                inks.faint,
            ),
        }
    }

    /// Only a whole class is saved, so that no student drops out of the table unnoticed.
    fn actions(&mut self, ui: &mut Ui) {
        if AGAIN.when(self.terms.are_complete() && self.job.is_none()).icon(ui) {
            self.start(ui.ctx());
        }
        if SAVE.when(self.ending == Some(Ok(())) && self.saving.is_none()).primary(ui) {
            let sheets = Vec::from_iter(
                self.class.iter().filter_map(|it| it.marked_file("".as_ref(), "pdf")),
            );
            let files = move |table: &Path| {
                [table.to_owned()]
                    .into_iter()
                    .chain(sheets.iter().map(|it| table.with_file_name(it)))
                    .collect()
            };
            let suggested = self.begun.folder.clone().unwrap_or_default().join("marks.csv");
            self.table_prompt =
                FilePrompt::save("Save the marks", &["csv"], &suggested).writing(files);
        }
    }
}

fn summary(class: &[Submission]) -> String {
    let scores = Vec::from_iter(class.iter().filter_map(|it| Some(it.marks().ok()?.score())));
    let right = scores.iter().filter(|&&score| score == 100).count();
    let marked = format!("{} of {} marked", scores.len(), class.len());
    match scores.len() {
        0 => format!("{marked}."),
        count => {
            let mean = scores.iter().sum::<usize>() as f64 / count as f64;
            format!("{marked}: {right} without a fault, and a mean of {mean:.0}.")
        }
    }
}

fn save(class: &[Submission], table: &Path) -> Result<String, FileError> {
    class.iter().try_for_each(|it| it.save(table.parent().unwrap_or(table), "pdf"))?;
    Submission::save_table(class, table)?;
    Ok(format!("Wrote {}, with the marked sheets beside it.", table.display()))
}
