//! Asks for the name of a file to open or to save, and what is to become of unsaved changes.

use std::path::{Path, PathBuf};

use egui::{Context, Id, Modal};

use super::job::Job;

type Naming = fn(&Path) -> Vec<PathBuf>;

/// Asks for a file's name. It can be typed, since not every desktop has a file dialog.
#[derive(Default)]
pub(super) struct FilePrompt {
    asking: Option<(&'static str, &'static [&'static str])>,
    is_saving: bool,
    /// The files that a name stands for, where that is not just the one.
    written: Option<Naming>,
    path: String,
    dialog: Option<Job<Option<PathBuf>>>,
}

impl FilePrompt {
    pub fn open(title: &'static str, endings: &'static [&'static str]) -> Self {
        Self { asking: Some((title, endings)), ..Self::default() }
    }

    pub fn save(title: &'static str, endings: &'static [&'static str], suggested: &Path) -> Self {
        let path = std::path::absolute(suggested).unwrap_or_default().display().to_string();
        Self { is_saving: true, path, ..Self::open(title, endings) }
    }

    /// For a save that writes several files. They are all named before any is written.
    pub fn writing(self, files: Naming) -> Self {
        Self { written: Some(files), ..self }
    }

    pub fn is_asking(&self) -> bool {
        self.asking.is_some()
    }

    /// The file, once it is chosen. One that exists is saved over only by a button that says so.
    pub fn show(&mut self, context: &Context) -> Option<PathBuf> {
        let (title, endings) = self.asking?;
        let mut chosen = Job::finish(&mut self.dialog).flatten();
        // The desktop's dialog knows of one file only, so the others have yet to be agreed to.
        if let Some(browsed) = chosen.take_if(|_| self.written.is_some()) {
            self.path = browsed.display().to_string();
        }
        let modal = Modal::new(Id::unique(title)).show(context, |ui| {
            ui.heading(title);
            let label = ui.weak(format!("A file that ends in .{}", endings.join(" or .")));
            let field = ui.add(egui::TextEdit::singleline(&mut self.path).desired_width(460.0));
            let field = field.labelled_by(label.id);
            let is_entered = field.lost_focus() && ui.input(|it| it.key_pressed(egui::Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            let path = PathBuf::from(self.path.trim());
            let files = self.written.map_or_else(|| vec![path.clone()], |written| written(&path));
            let existing = files.iter().filter(|file| self.is_saving && file.exists()).count();
            let replaces = existing > 0;
            if self.written.is_some() {
                ui.label(format!("This writes {}.", listed(&files)));
            }
            ui.horizontal(|ui| {
                let verb = match existing {
                    0 if self.is_saving => "Save",
                    0 => "Open",
                    1 => "Replace that file",
                    _ => "Replace those files",
                };
                if ui.button(verb).clicked() || (is_entered && !replaces) {
                    chosen = Some(path);
                }
                if ui.button("Browse…").clicked() {
                    self.browse(context, endings);
                }
                ui.button("Cancel").clicked()
            })
            .inner
        });
        if chosen.is_some() || modal.inner || modal.should_close() {
            self.asking = None;
        }
        chosen
    }

    fn browse(&mut self, context: &Context, endings: &'static [&'static str]) {
        let is_saving = self.is_saving;
        self.dialog = Some(Job::wait(context, move |_| {
            let dialog = rfd::FileDialog::new().add_filter(endings.join(", "), endings);
            if is_saving { dialog.save_file() } else { dialog.pick_file() }
        }));
    }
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
pub(super) enum Parting {
    Save,
    Discard,
    Stay,
}

/// The answer, once there is one. `remark` tells how the last try at saving went.
pub(super) fn ask_to_save(
    context: &Context,
    what: &str,
    remark: Option<String>,
) -> Option<Parting> {
    let modal = Modal::new(Id::unique(what)).show(context, |ui| {
        ui.heading(format!("Save {what}?"));
        ui.label("The latest changes are in no file yet.");
        remark.into_iter().for_each(|remark| _ = ui.weak(remark));
        let answers = [
            ("Save first", Parting::Save),
            ("Discard changes", Parting::Discard),
            ("Keep editing", Parting::Stay),
        ];
        ui.horizontal(|ui| answers.map(|(label, it)| ui.button(label).clicked().then_some(it)))
            .inner
    });
    modal.inner.into_iter().flatten().next().or(modal.should_close().then_some(Parting::Stay))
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
