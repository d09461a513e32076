//! The frame round the workspaces: their tabs, opening files, and the theme.

use std::path::PathBuf;

use egui::{Align, Context, Key, Layout, Modifiers, Panel, RichText, Theme, Ui};

use super::memory::Memory;
use super::prompt::FilePrompt;
use super::start::StartPage;
use super::theme::{self, Inks};
use super::widgets::{command, row};
use super::{Desk, Request, Workspace, viewport, workspaces};

pub(super) struct Shell {
    workspaces: Vec<Box<dyn Workspace>>,
    /// `None` on the start page.
    shown: Option<usize>,
    start: StartPage,
    pub desk: Desk,
    memory: Memory,
    folder: Option<PathBuf>,
    endings: &'static [&'static str],
    prompt: FilePrompt,
}

impl Shell {
    /// What it remembers is kept in `folder`.
    pub fn new(context: &Context, folder: Option<PathBuf>) -> Self {
        theme::install(context);
        let memory = Memory::load(folder.as_deref());
        memory.is_dark.inspect(|&is_dark| context.set_theme(Theme::from_dark_mode(is_dark)));
        let workspaces = workspaces(folder.as_deref());
        let endings =
            workspaces.iter().flat_map(|it| it.endings()).copied().collect::<Vec<_>>().leak();
        Self {
            shown: workspaces.iter().position(|it| it.has_recovered()),
            workspaces,
            start: StartPage::default(),
            desk: Desk::default(),
            memory,
            folder,
            endings,
            prompt: FilePrompt::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        let dropped: Vec<PathBuf> = ui.input(|input| {
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect()
        });
        self.open(&context, &dropped);
        let chosen = self.prompt.show(&context);
        self.open(&context, chosen.as_slice());
        match self.desk.request.take() {
            Some(Request::Browse) => self.prompt = FilePrompt::open("Open", self.endings),
            Some(Request::Open(files)) => self.open(&context, &files),
            Some(Request::Solve { name, dxf }) => {
                self.shown =
                    self.workspaces.iter_mut().position(|it| it.adopt(&context, &name, &dxf));
            }
            None => {}
        }
        self.workspaces.iter_mut().for_each(|workspace| workspace.guard(&context));

        Panel::top("workspaces").show(ui, |ui| row(ui, |ui| self.tabs(ui)));
        match self.shown {
            Some(shown) => self.workspaces[shown].show(ui, &mut self.desk),
            None => {
                self.desk.request =
                    self.start.show(ui, &self.memory.recent).or(self.desk.request.take())
            }
        }
        if self.desk.request.is_some() {
            context.request_repaint();
        }
    }

    fn tabs(&mut self, ui: &mut Ui) {
        let keys = [Key::Num0, Key::Num1, Key::Num2, Key::Num3, Key::Num4];
        let names = self
            .workspaces
            .iter()
            .enumerate()
            .map(|(place, it)| (Some(place), RichText::new(it.name())));
        let home = (None, RichText::new("Trivue").color(Inks::of(ui).accent).strong());
        for ((page, name), key) in [home].into_iter().chain(names).zip(keys) {
            let tab = ui
                .selectable_label(self.shown == page, name.size(15.0))
                .on_hover_text(format!("Alt+{}", key.name()));
            if tab.clicked() || ui.input_mut(|input| input.consume_key(Modifiers::ALT, key)) {
                self.shown = page;
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let is_dark = ui.visuals().dark_mode;
            if command(ui, if is_dark { "Light" } else { "Dark" }, Key::T) {
                ui.ctx().set_theme(Theme::from_dark_mode(!is_dark));
                self.memory.is_dark = Some(!is_dark);
                self.memory.store(self.folder.as_deref());
            }
            if command(ui, "Open…", Key::O) {
                self.desk.request = Some(Request::Browse);
            }
        });
    }

    /// In the workspace that is shown if that takes such files, or else the first that does. A
    /// file that none knows goes to the first, which says what is wrong with it.
    fn open(&mut self, context: &Context, files: &[PathBuf]) {
        let Some(first) = files.first() else { return };
        let ending = first.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut places = self.shown.into_iter().chain(0..self.workspaces.len());
        let place = places
            .find(|&place| self.workspaces[place].endings().contains(&ending.as_str()))
            .unwrap_or(0);
        self.workspaces[place].open(context, files);
        self.shown = Some(place);
        if files.len() == 1 && first.is_file() {
            self.memory.opened(first);
            self.memory.store(self.folder.as_deref());
        }
    }
}

impl eframe::App for Shell {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        viewport::release();
    }
}
