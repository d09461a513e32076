//! The window: a start page and the workspaces, which show results and take input.

mod archive;
mod command;
mod dimensions;
mod drawing;
mod global_commands;
mod job;
mod keeper;
mod keyboard;
mod learn;
mod memory;
mod notice;
mod panes;
mod paper;
mod programs;
mod prompt;
mod samples;
mod shell;
mod sketcher;
mod start;
#[cfg(test)]
mod testing;
mod theme;
mod undo;
mod viewport;
mod widgets;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, Ui};

use self::keeper::Keeping;
use crate::drawing::{Settings, Sheet};
use crate::solid::Solid;

/// One of the tabs at the top of the window.
trait Workspace {
    fn name(&self) -> &'static str;

    /// The endings, in lower case and without the dot, of the files that it opens.
    fn endings(&self) -> &'static [&'static str] {
        &[]
    }

    /// Opens files that were given together, the first of which has one of its endings.
    fn open(&mut self, _context: &Context, _files: &[PathBuf]) {}

    /// Takes a sheet that has no file, if it is the workspace for sheets.
    fn adopt(&mut self, _context: &Context, _name: &str, _bytes: &[u8]) -> bool {
        false
    }

    /// Takes an OpenSCAD program that has no file, if it is the workspace for programs.
    fn adopt_program(&mut self, _name: &str, _text: &str) -> bool {
        false
    }

    /// Starts on a new, empty document.
    fn begin(&mut self, _context: &Context) {}

    /// Its documents, the one in use first.
    fn keepers(&mut self) -> Vec<&mut dyn Keeping> {
        Vec::new()
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk);

    /// Called every frame, whether or not it is shown, so that its documents are kept and closing
    /// can ask about unsaved work.
    fn tick(&mut self, _context: &Context) {}
}

/// The workspaces, in order. Unsaved work may be kept in `folder`.
fn workspaces(folder: Option<&Path>) -> Vec<Box<dyn Workspace>> {
    vec![
        Box::new(drawing::DrawingSpace::new(folder)),
        Box::new(dimensions::Dimensions::new(folder)),
        Box::new(programs::Programs::new(folder)),
        Box::new(learn::Learn::new(folder)),
    ]
}

/// What the workspaces pass to each other.
#[derive(Default)]
struct Desk {
    /// What the Drawing workspace has open.
    drawing: Option<OpenDrawing>,
    request: Option<Request>,
}

#[derive(Clone)]
struct OpenDrawing {
    sheet: Arc<Sheet>,
    settings: Settings,
    picked: Option<Solid>,
}

/// What a page asks of the window.
enum Request {
    /// Ask the user for a file.
    Browse,
    Open(Vec<PathBuf>),
    /// Set an OpenSCAD program beside a copy of it, to be changed.
    Edit {
        name: String,
        text: String,
    },
    /// Solve a sheet that has no file.
    Solve {
        name: String,
        bytes: Vec<u8>,
    },
}

/// Without its folder.
fn name_of(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Opens the window and returns when it is closed, or says why there can be none.
pub(crate) fn run(files: Vec<PathBuf>) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/trivue.png"));
    let icon = icon.unwrap_or_default();
    let start = |multisampling| {
        let viewport = egui::ViewportBuilder::default()
            .with_app_id("trivue")
            .with_icon(icon.clone())
            .with_inner_size([1280.0, 720.0])
            .with_min_inner_size([900.0, 560.0]);
        let options = eframe::NativeOptions {
            viewport,
            depth_buffer: 24,
            multisampling,
            ..Default::default()
        };
        let make = |made: &eframe::CreationContext| {
            let mut shell = shell::Shell::new(&made.egui_ctx, memory::folder());
            shell.desk.request = Some(Request::Open(files.clone()));
            Ok(Box::new(shell) as Box<dyn eframe::App>)
        };
        eframe::run_native("Trivue", options, Box::new(make))
    };
    // Some drivers have no multisampling. The first error is the one that says what is missing.
    // Its cause comes last, after a place in the windowing library's own source.
    let cause = |why: eframe::Error| why.to_string().rsplit(": ").next().unwrap_or_default().into();
    start(4).or_else(|first| start(0).map_err(|_| cause(first)))
}
