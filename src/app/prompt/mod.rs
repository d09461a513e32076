//! Asks for a file to open or to save, and what is to become of unsaved changes.

mod browser;

use std::path::{Path, PathBuf};

use egui::{Context, Id, Key, TextEdit, Ui, vec2};

use self::browser::{Browser, Click, has_system_dialog};
use super::job::Job;
use super::theme::Inks;
use super::widgets::{dialog, leading, primary, row, trailing};
use super::{memory, name_of};
use crate::support::has_ending;

const WIDTH: f32 = 660.0;
const LABEL_WIDTH: f32 = 62.0;

type Naming = Box<dyn Fn(&Path) -> Vec<PathBuf>>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Purpose {
    #[default]
    Open,
    Save,
    Folder,
}

/// Asks for a file, in a browser of its own, since not every desktop has a file dialog.
#[derive(Default)]
pub(super) struct FilePrompt {
    /// `None` once it has its answer.
    title: Option<&'static str>,
    purpose: Purpose,
    endings: &'static [&'static str],
    /// Endings that are taken if typed, but not offered.
    aliases: &'static [&'static str],
    /// The files that a name stands for, where that is not just the one.
    written: Option<Naming>,
    /// Until it is first shown, where to start. A bare name is in the folder that was last used.
    suggested: Option<PathBuf>,
    browser: Browser,
    /// Within the browser's folder, unless it is a whole path.
    name: String,
    has_system_dialog: bool,
    system_dialog: Option<Job<Option<PathBuf>>>,
}

impl FilePrompt {
    pub fn open(title: &'static str, endings: &'static [&'static str]) -> Self {
        let suggested = Some(PathBuf::new());
        Self { title: Some(title), endings, suggested, ..Self::default() }
    }

    /// A name that has none of the endings is given the first.
    pub fn save(title: &'static str, endings: &'static [&'static str], suggested: &Path) -> Self {
        let suggested = Some(suggested.into());
        Self { purpose: Purpose::Save, suggested, ..Self::open(title, endings) }
    }

    pub fn folder(title: &'static str) -> Self {
        Self { purpose: Purpose::Folder, ..Self::open(title, &[]) }
    }

    /// With other spellings of its endings.
    pub fn or(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    /// For a save that writes several files. They are all named before any is written.
    pub fn writing(self, files: impl Fn(&Path) -> Vec<PathBuf> + 'static) -> Self {
        Self { written: Some(Box::new(files)), ..self }
    }

    pub fn is_asking(&self) -> bool {
        self.title.is_some()
    }

    /// The file, once it is chosen. One that exists is saved over only by a button that says so.
    pub fn show(&mut self, context: &Context) -> Option<PathBuf> {
        self.show_with(context, |_, _| {})
    }

    /// The same with more [`field`]s, which are told the file as it stands.
    pub fn show_with(
        &mut self,
        context: &Context,
        options: impl FnOnce(&mut Ui, &Path),
    ) -> Option<PathBuf> {
        let title = self.title?;
        let is_new = self.suggested.is_some();
        if let Some(suggested) = self.suggested.take() {
            self.start(context, &suggested);
        }
        let browsed = Job::finish(&mut self.system_dialog).flatten();
        if let Some(file) = &browsed {
            self.point_at(file);
        }
        // The desktop's dialog has had leave to replace only the very file that it gave.
        let mut is_chosen = browsed.is_some_and(|file| self.files() == [file]);
        let modal = dialog(context, Id::unique(title)).show(context, |ui| {
            ui.set_width(WIDTH);
            ui.heading(title);
            let height = (context.content_rect().height() - 380.0).clamp(120.0, 300.0);
            let click = self.browser.show(ui, height, self.endings, &self.file());
            if let Some(Click::Single(file) | Click::Double(file)) = &click {
                self.name = name_of(file);
            }
            let is_entered = self.name_field(ui, is_new) || matches!(click, Some(Click::Double(_)));
            self.formats(ui);
            options(ui, &self.file());
            is_chosen |= self.buttons(ui, is_entered);
        });
        if is_chosen || modal.should_close() {
            self.title = None;
        }
        is_chosen.then(|| self.file())
    }

    fn start(&mut self, context: &Context, suggested: &Path) {
        self.browser.go_to(&memory::last_folder(context));
        self.point_at(suggested);
        self.has_system_dialog = has_system_dialog();
    }

    fn point_at(&mut self, file: &Path) {
        let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
        if let Some(folder) = folder {
            self.browser.go_to(folder);
        }
        self.name = name_of(file);
    }

    fn typed(&self) -> PathBuf {
        let name = Path::new(self.name.trim());
        let at_home = name.strip_prefix("~").ok().zip(std::env::home_dir());
        at_home.map_or_else(|| self.browser.folder().join(name), |(rest, home)| home.join(rest))
    }

    /// A save never goes over a file of another kind, such as the drawing, whatever was typed.
    fn file(&self) -> PathBuf {
        let typed = self.typed();
        let is_whole = has_ending(&typed, self.endings) || has_ending(&typed, self.aliases);
        match self.endings.first().filter(|_| self.purpose == Purpose::Save && !is_whole) {
            Some(ending) => typed.with_added_extension(ending),
            None => typed,
        }
    }

    fn files(&self) -> Vec<PathBuf> {
        self.written.as_ref().map_or_else(|| vec![self.file()], |written| written(&self.file()))
    }

    /// Says whether Enter was pressed in it.
    fn name_field(&mut self, ui: &mut Ui, is_new: bool) -> bool {
        let (mut is_entered, kinds) = (false, self.endings.join(", ."));
        let hint = if kinds.is_empty() { kinds } else { format!(".{kinds}") };
        field(ui, "Name", |ui| {
            let length = self.name.chars().count();
            let edit = TextEdit::singleline(&mut self.name).hint_text(hint).margin(vec2(6.0, 4.0));
            let mut output = edit.desired_width(f32::INFINITY).show(ui);
            let response = output.response.response.accessible_name("File name");
            is_entered = response.lost_focus() && ui.input(|it| it.key_pressed(Key::Enter));
            if is_new {
                let [from, to] = [0, length].map(egui::text::CCursor::new);
                output.state.cursor.set_char_range(Some(egui::text::CCursorRange::two(from, to)));
                output.state.store(ui.ctx(), response.id);
            }
            if is_new || ui.memory(|memory| memory.focused().is_none()) {
                response.request_focus();
            }
        });
        is_entered
    }

    fn formats(&mut self, ui: &mut Ui) {
        if self.purpose != Purpose::Save || self.endings.len() < 2 {
            return;
        }
        field(ui, "Format", |ui| {
            for &ending in self.endings {
                let file = self.file();
                if ui
                    .selectable_label(has_ending(&file, &[ending]), ending.to_uppercase())
                    .clicked()
                {
                    self.point_at(&file.with_extension(ending));
                }
            }
        });
    }

    /// Says whether the file is chosen.
    fn buttons(&mut self, ui: &mut Ui, is_entered: bool) -> bool {
        let files = self.files();
        let existing = files.iter().filter(|file| self.purpose == Purpose::Save && file.exists());
        let (verb, replaces) = match (self.purpose, existing.count()) {
            (Purpose::Open, _) => ("Open", false),
            (Purpose::Folder, _) => ("Choose this folder", false),
            (Purpose::Save, 0) => ("Save", false),
            (Purpose::Save, 1) => ("Replace that file", true),
            (Purpose::Save, _) => ("Replace those files", true),
        };
        if self.written.is_some() {
            ui.label(format!("This writes {}.", listed(&files)));
        }
        let is_named = self.purpose == Purpose::Folder || !self.name.trim().is_empty();
        let mut is_pressed = is_entered && is_named && !replaces;
        row(ui, |ui| {
            leading(ui, |ui| {
                if self.has_system_dialog && ui.button("System dialog…").clicked() {
                    self.ask_the_desktop(ui.ctx());
                }
                if replaces && self.written.is_none() {
                    ui.colored_label(Inks::of(ui).hint, "A file of that name exists.");
                }
            });
            trailing(ui, |ui| {
                is_pressed |= ui.add_enabled_ui(is_named, |ui| primary(ui, verb)).inner.clicked();
                if ui.button("Cancel").clicked() {
                    self.title = None;
                }
            });
        });
        let is_a_step = self.purpose != Purpose::Folder && self.typed().is_dir();
        if is_a_step && is_named && (is_pressed || is_entered) {
            self.browser.go_to(&self.typed());
            self.name.clear();
        }
        is_pressed && !is_a_step
    }

    fn ask_the_desktop(&mut self, context: &Context) {
        let (purpose, endings, name) = (self.purpose, self.endings, self.name.clone());
        let folder = self.browser.folder().to_owned();
        self.system_dialog = Some(Job::wait(context, move |_| {
            let dialog = rfd::FileDialog::new().set_directory(folder);
            let filter = endings.join(", ");
            match purpose {
                Purpose::Open => dialog.add_filter(filter, endings).pick_file(),
                Purpose::Save => dialog.add_filter(filter, endings).set_file_name(name).save_file(),
                Purpose::Folder => dialog.pick_folder(),
            }
        }));
    }
}

/// A line of a dialog, with its label at the left.
pub(super) fn field(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let width = ui.weak(label).rect.width();
        ui.add_space(LABEL_WIDTH - width);
        contents(ui);
    });
}

fn listed(files: &[PathBuf]) -> String {
    let name = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().display();
        if file.exists() { format!("{name} (which exists)") } else { name.to_string() }
    };
    files.iter().map(name).collect::<Vec<_>>().join(", ")
}

/// What the user wants done before changes are lost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SaveChoice {
    Save,
    Discard,
    Stay,
}

/// The answer, once there is one.
pub(super) fn ask_to_save(context: &Context, name: &str) -> Option<SaveChoice> {
    let modal = dialog(context, Id::unique(("ask to save", name))).show(context, |ui| {
        ui.set_width(400.0);
        ui.heading(format!("Save your work on {name}?"));
        ui.label("The latest changes are in no file yet.");
        ui.add_space(8.0);
        let answers = |ui: &mut Ui| {
            [
                primary(ui, "Save first").clicked().then_some(SaveChoice::Save),
                ui.button("Discard changes").clicked().then_some(SaveChoice::Discard),
                ui.button("Keep editing").clicked().then_some(SaveChoice::Stay),
            ]
        };
        ui.horizontal(answers).inner
    });
    modal.inner.into_iter().flatten().next().or(modal.should_close().then_some(SaveChoice::Stay))
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;

    #[test]
    fn a_side_file_is_named_and_replaced_only_by_the_button() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("sheet.pdf");
        std::fs::write(file.with_extension("key"), "answers").unwrap();
        let prompt = FilePrompt::save("Save", &["pdf"], &file)
            .writing(|file| vec![file.into(), file.with_extension("key")]);
        let mut harness = Harness::new_ui_state(
            |ui, (prompt, chosen): &mut (FilePrompt, Vec<PathBuf>)| {
                chosen.extend(prompt.show(ui.ctx()))
            },
            (prompt, Vec::new()),
        );
        harness.run_steps(3);
        harness.key_press(egui::Key::Enter);
        harness.run_steps(3);
        harness.get_by_label("This writes sheet.pdf, sheet.key (which exists).");
        assert!(harness.state().1.is_empty());
        harness.get_by_label("Replace that file").click();
        harness.run_steps(3);
        assert_eq!(harness.state().1, [file]);
    }
}
