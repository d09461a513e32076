//! The frame round the workspaces: the menu bar, the title, opening files, and the theme.

mod menus;
#[cfg(test)]
mod tests;
mod type_ahead;

use std::path::PathBuf;

use egui::{Button, Context, Panel, RichText, Theme, Ui, ViewportCommand};

use self::menus::{Search, menus, sheet_of_keys};
use self::type_ahead::TypeAhead;
use super::command::{self, Command, Menu, Offers, icons};
use super::global_commands::{DARK, KEYS, NEW, OPEN, PAGES, QUIT, SEARCH};
use super::keyboard::is_modal;
use super::memory::Memory;
use super::prompt::FilePrompt;
use super::start::StartPage;
use super::theme::{self, Inks};
use super::widgets::{glyph, leading, row, trailing};
use super::{Desk, Request, Workspace, keeper, name_of, notice, viewport, workspaces};
use crate::support::has_ending;

/// With less room than this, the tabs are icons alone.
const TABS_WIDTH: f32 = 560.0;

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
    search: Option<Search>,
    shows_keys: bool,
    type_ahead: TypeAhead,
    /// As the desktop was last told it.
    pub title: String,
}

impl Shell {
    /// What it remembers is kept in `folder`.
    pub fn new(context: &Context, folder: Option<PathBuf>) -> Self {
        theme::install(context);
        let memory = Memory::load(folder.as_deref());
        if let Some(is_dark) = memory.is_dark {
            context.set_theme(Theme::from_dark_mode(is_dark));
        }
        let mut workspaces = workspaces(folder.as_deref());
        let endings =
            workspaces.iter().flat_map(|it| it.endings()).copied().collect::<Vec<_>>().leak();
        Self {
            shown: workspaces.iter_mut().position(|it| is_unsaved(&mut **it)),
            workspaces,
            start: StartPage::default(),
            desk: Desk::default(),
            memory,
            folder,
            endings,
            prompt: FilePrompt::default(),
            search: None,
            shows_keys: false,
            type_ahead: TypeAhead::default(),
            title: String::new(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        let offers = command::begin_frame(&context);
        self.take_requests(&context);
        self.workspaces.iter_mut().for_each(|workspace| workspace.tick(&context));
        for file in self.memory.take_notes(&context) {
            self.start.forget(file);
            self.memory.store(self.folder.as_deref());
        }
        self.shows_keys = self.shows_keys && sheet_of_keys(&context, &offers);
        self.search.take_if(|search| !search.show(&context, &offers));

        let bar = Panel::top("menu bar").frame(theme::bar(ui));
        bar.show(ui, |ui| row(ui, |ui| self.bar(ui, &offers)));
        match self.shown {
            Some(shown) => {
                self.start.rest();
                self.workspaces[shown].show(ui, &mut self.desk);
            }
            None => {
                self.desk.request =
                    self.start.show(ui, &self.memory.recent).or(self.desk.request.take())
            }
        }
        if QUIT.offer(&context) {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
        notice::show(&context);
        self.retitle(&context);
        // A keeper sees a change in the frame after the one that made it.
        if self.desk.request.is_some() || ui.input(|input| !input.events.is_empty()) {
            context.request_repaint();
        }
    }

    fn take_requests(&mut self, context: &Context) {
        let dropped: Vec<PathBuf> = context.input(|input| {
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect()
        });
        self.open(context, &dropped);
        let chosen = self.prompt.show(context);
        self.open(context, chosen.as_slice());
        match self.desk.request.take() {
            Some(Request::Browse) => self.prompt = FilePrompt::open("Open a file", self.endings),
            Some(Request::Open(files)) => self.open(context, &files),
            Some(Request::Edit { name, text }) => {
                self.shown =
                    self.workspaces.iter_mut().position(|it| it.adopt_program(&name, &text));
            }
            Some(Request::Solve { name, bytes }) => {
                self.shown =
                    self.workspaces.iter_mut().position(|it| it.adopt(context, &name, &bytes));
            }
            None => {}
        }
    }

    fn bar(&mut self, ui: &mut Ui, offers: &Offers) {
        ui.spacing_mut().item_spacing.x = 2.0;
        leading(ui, |ui| {
            menus(ui, offers, |ui, menu| self.recent_files(ui, menu));
            ui.separator();
            self.file_buttons(ui);
            ui.separator();
            self.tabs(ui);
        });
        trailing(ui, |ui| {
            if SEARCH.icon(ui) {
                self.search = Some(Search::default());
            }
            let is_dark = ui.visuals().dark_mode;
            let light = Command { name: "Light theme", symbol: icons::ICON_LIGHT_MODE, ..DARK };
            let other_theme = if is_dark { light } else { DARK };
            if other_theme.icon(ui) {
                ui.ctx().set_theme(Theme::from_dark_mode(!is_dark));
                self.memory.is_dark = Some(!is_dark);
                self.memory.store(self.folder.as_deref());
            }
            self.shows_keys |= KEYS.icon(ui);
        });
    }

    fn file_buttons(&mut self, ui: &mut Ui) {
        for (place, command) in NEW.into_iter().enumerate() {
            if command.offer(ui.ctx()) {
                self.workspaces[place].begin(ui.ctx());
                self.shown = Some(place);
            }
        }
        if OPEN.icon(ui) {
            self.desk.request = Some(Request::Browse);
        }
        let keepers = self.shown.map(|shown| self.workspaces[shown].keepers());
        match keepers.into_iter().flatten().next() {
            Some(keeper) => keeper.buttons(ui),
            None => keeper::idle_buttons(ui),
        }
    }

    fn recent_files(&mut self, ui: &mut Ui, menu: Menu) {
        if menu != Menu::File || self.memory.recent.is_empty() {
            return;
        }
        ui.separator();
        for file in &self.memory.recent {
            let entry = Button::new((glyph(ui.ctx(), icons::ICON_HISTORY).weak(), name_of(file)));
            if ui.add(entry.gap(9.0).truncate()).on_hover_text(file.display().to_string()).clicked()
            {
                self.desk.request = Some(Request::Open(vec![file.clone()]));
            }
        }
    }

    /// A dot marks a workspace that has unsaved work.
    fn tabs(&mut self, ui: &mut Ui) {
        let is_roomy = ui.available_width() > TABS_WIDTH;
        for (place, command) in PAGES.into_iter().enumerate() {
            let page = place.checked_sub(1);
            let name = page.map_or(command.name, |page| self.workspaces[page].name());
            let tab = Command { name, ..command }.on(self.shown == page);
            let tab = ui.scope(|ui| if is_roomy { tab.button(ui) } else { tab.icon(ui) });
            if tab.inner {
                self.shown = page;
            }
            if page.is_some_and(|page| is_unsaved(&mut *self.workspaces[page])) {
                let corner = tab.response.rect.right_top() + egui::vec2(-5.0, 6.0);
                ui.painter().circle_filled(corner, 3.0, Inks::of(ui).hint);
            }
        }
        let name = self.document_name().unwrap_or_default();
        ui.add_space(14.0);
        ui.add(egui::Label::new(RichText::new(name).weak()).truncate());
    }

    /// With a star while it has unsaved changes.
    fn document_name(&mut self) -> Option<String> {
        let keeper = self.workspaces[self.shown?].keepers().into_iter().next()?;
        let star = if keeper.is_unsaved() { "*" } else { "" };
        Some(keeper.title()).filter(|name| !name.is_empty()).map(|name| name + star)
    }

    fn retitle(&mut self, context: &Context) {
        let title = self.document_name().map_or("Trivue".into(), |name| name + " - Trivue");
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    /// In the workspace that is shown if that takes such files, or else the first that does. A
    /// file that none knows goes to the first, which says what is wrong with it.
    fn open(&mut self, context: &Context, files: &[PathBuf]) {
        let Some(first) = files.first() else { return };
        let mut places = self.shown.into_iter().chain(0..self.workspaces.len());
        let place = places.find(|&place| has_ending(first, self.workspaces[place].endings()));
        notice::dismiss(context);
        self.workspaces[place.unwrap_or(0)].open(context, files);
        self.shown = place.or(Some(0));
    }
}

fn is_unsaved(workspace: &mut dyn Workspace) -> bool {
    workspace.keepers().iter().any(|keeper| keeper.is_unsaved())
}

impl eframe::App for Shell {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn raw_input_hook(&mut self, context: &Context, input: &mut egui::RawInput) {
        if self.type_ahead.pass(&mut input.events, is_modal(context)) {
            context.request_repaint();
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        viewport::release();
    }
}
