//! Exporting the solid: its format, how fine a mesh is, and where it goes.

use std::path::Path;
use std::sync::LazyLock;

use clap::ValueEnum;
use egui::{Context, Ui};

use crate::app::job::Job;
use crate::app::notice;
use crate::app::prompt::{FilePrompt, field};
use crate::history::{Exported, Output, Stated};
use crate::solid::{Fineness, Format, Solid};
use crate::support::{Budget, FileError};

/// Each with the degrees that a facet may span, unless the volume sets that.
const FINENESSES: [(&str, Option<f64>); 4] = [
    ("Volume within 0.1 %", None),
    ("Coarse, 10°", Some(10.0)),
    ("Medium, 5°", Some(5.0)),
    ("Fine, 1°", Some(1.0)),
];

/// STEP comes first, since only it keeps the true surfaces.
static ENDINGS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let mut formats = Output::value_variants().to_vec();
    formats.sort_by_key(|&format| format != Output::Solid(Format::Step));
    formats.into_iter().map(Output::extension).collect()
});

#[derive(Default)]
pub(super) struct Export {
    prompt: FilePrompt,
    /// The one that was shown when the user asked, and the sizes that its sheet states.
    solid: Option<(Solid, Stated)>,
    /// As they were last chosen.
    format: Option<Output>,
    degrees: Option<f64>,
    writing: Option<Job<Result<String, FileError>>>,
}

impl Export {
    /// The file is to be named like `drawing`, and is of the last format unless one is given.
    pub fn ask(&mut self, solid: &Solid, stated: Stated, drawing: &Path, format: Option<Output>) {
        let format = format.or(self.format).unwrap_or(Output::Solid(Format::Step));
        let suggested = drawing.with_extension(format.extension());
        self.prompt = FilePrompt::save("Export the solid", &ENDINGS, &suggested).or(&["stp"]);
        self.solid = Some((solid.clone(), stated));
    }

    /// Call it every frame, in sight or not.
    pub fn update(&mut self, context: &Context) {
        if let Some(news) = Job::finish(&mut self.writing) {
            notice::tell(context, news);
        }
        let file = self.prompt.show_with(context, |ui, file| options(ui, file, &mut self.degrees));
        let Some(file) = file else { return };
        let Some(((solid, stated), format)) = self.solid.take().zip(format_of(&file)) else {
            return;
        };
        let fineness = self.degrees.map(Fineness::degrees);
        let write = move |budget: &Budget| {
            _ = budget.begin("Writing the solid");
            match format.write(&solid, &file, fineness, &stated, budget) {
                Ok(Exported::NoHistory(why)) => {
                    Err(FileError::new(&file, format!("not written. {}", why.sentence())))
                }
                Ok(_) => Ok(format!("Wrote {}.", file.display())),
                Err(why) => Err(why.of_file(&file)),
            }
        };
        (self.format, self.writing) = (Some(format), Some(Job::start(context, write)));
    }

    /// Its progress, while it writes.
    pub fn show(&self, ui: &mut Ui) {
        if let Some(job) = &self.writing {
            job.show(ui);
        }
    }
}

fn format_of(file: &Path) -> Option<Output> {
    Output::from_str(file.extension()?.to_str()?, true).ok()
}

fn options(ui: &mut Ui, file: &Path, degrees: &mut Option<f64>) {
    let format = format_of(file);
    let about = format.and_then(|format| format.to_possible_value()?.get_help().cloned());
    field(ui, "", |ui| _ = ui.weak(about.unwrap_or_default().to_string()));
    let is_mesh = matches!(format, Some(Output::Solid(format)) if format != Format::Step);
    ui.add_enabled_ui(is_mesh, |ui| {
        field(ui, "Facets", |ui| {
            for (name, it) in FINENESSES {
                ui.radio_value(degrees, it, name);
            }
        });
    });
}
