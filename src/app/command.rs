//! Commands: all that the user can ask for by name.
//!
//! Each page offers its commands anew in every frame. The menus, the shortcuts, the sheet of keys
//! and the search are all made from what the last frame offered.

use egui::{Button, Context, Id, Key, KeyboardShortcut, Modifiers, Response, Ui};
pub(super) use egui_material_icons::{MaterialIcon as Icon, icons};

use super::keyboard::is_typed;
use super::theme::Inks;
use super::widgets::{bare_icon, glyph};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Menu {
    File,
    Edit,
    View,
    Tools,
    Help,
}

/// Something that the user can ask for. Each method that shows or offers it returns whether it was
/// asked for: by a click, by its keys, from a menu or from the search.
#[derive(Clone, Copy)]
pub(super) struct Command {
    pub menu: Menu,
    /// No two on one screen have the same.
    pub name: &'static str,
    pub symbol: Icon,
    pub keys: Option<KeyboardShortcut>,
    pub hint: &'static str,
    pub is_enabled: bool,
    /// Whether it is switched on, if it is a switch or one of several tools.
    pub is_on: Option<bool>,
    /// The file that declares it. A menu draws a line between the commands of different ones.
    pub family: &'static str,
}

/// All that one frame offered, in order.
#[derive(Clone, Default)]
pub(super) struct Offers {
    pub commands: Vec<Command>,
    /// What to do with the pointer or the keys, and what comes of it.
    pub gestures: Vec<(&'static str, &'static str)>,
}

#[derive(Clone, Default)]
struct Registry {
    offers: Offers,
    /// What a menu chose in this frame, and in the last. A choice is acted on a frame later, since
    /// its command may have been offered already.
    chosen: Option<&'static str>,
    due: Option<&'static str>,
}

impl Menu {
    pub const ALL: [Self; 5] = [Self::File, Self::Edit, Self::View, Self::Tools, Self::Help];

    pub fn name(self) -> &'static str {
        ["File", "Edit", "View", "Tools", "Help"][self as usize]
    }
}

impl Command {
    #[track_caller]
    pub const fn new(menu: Menu, name: &'static str, symbol: Icon) -> Self {
        let family = std::panic::Location::caller().file();
        Self { menu, name, symbol, keys: None, hint: "", is_enabled: true, is_on: None, family }
    }

    pub const fn key(self, key: Key) -> Self {
        self.keyed(Modifiers::NONE, key)
    }

    pub const fn ctrl(self, key: Key) -> Self {
        self.keyed(Modifiers::COMMAND, key)
    }

    pub const fn ctrl_shift(self, key: Key) -> Self {
        self.keyed(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
    }

    pub const fn alt(self, key: Key) -> Self {
        self.keyed(Modifiers::ALT, key)
    }

    const fn keyed(self, modifiers: Modifiers, key: Key) -> Self {
        Self { keys: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    /// A sentence for its tooltip, whose words the search also finds.
    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub const fn when(self, is_enabled: bool) -> Self {
        Self { is_enabled: self.is_enabled && is_enabled, ..self }
    }

    pub const fn on(self, is_on: bool) -> Self {
        Self { is_on: Some(is_on), ..self }
    }

    /// Offers it in the menus and by its keys, with no button of its own.
    pub fn offer(self, context: &Context) -> bool {
        let is_due = registry(context, |registry| {
            let commands = &mut registry.offers.commands;
            match commands.iter_mut().find(|known| known.name == self.name) {
                Some(known) => *known = self,
                None => commands.push(self),
            }
            registry.due.take_if(|due| *due == self.name).is_some()
        });
        self.is_enabled && (is_due || self.keys.is_some_and(|keys| is_typed(context, keys)))
    }

    /// As its icon alone.
    pub fn icon(self, ui: &mut Ui) -> bool {
        let add = |ui: &mut Ui| bare_icon(ui, self.symbol, self.is_on);
        let response = ui.add_enabled_ui(self.is_enabled, add).inner;
        self.answer(ui, response)
    }

    /// As its icon and its name.
    pub fn button(self, ui: &mut Ui) -> bool {
        let face = (glyph(ui.ctx(), self.symbol), self.name);
        let button = match self.is_on {
            Some(is_on) => Button::selectable(is_on, face),
            None => Button::new(face),
        };
        let response = ui.add_enabled(self.is_enabled, button);
        self.answer(ui, response)
    }

    /// As its name alone, like a tab.
    pub fn words(self, ui: &mut Ui) -> bool {
        let button = Button::selectable(self.is_on == Some(true), self.name);
        let response = ui.add_enabled(self.is_enabled, button);
        self.answer(ui, response)
    }

    /// As the next thing to do.
    pub fn primary(self, ui: &mut Ui) -> bool {
        let inks = Inks::of(ui);
        let words = egui::RichText::new(self.name).color(inks.paper);
        let button = Button::new((glyph(ui.ctx(), self.symbol).color(inks.paper), words));
        let response = ui.add_enabled(self.is_enabled, button.fill(inks.accent));
        self.answer(ui, response)
    }

    /// Such as "Ctrl+S", or nothing.
    pub fn keys_in_words(&self, context: &Context) -> String {
        self.keys.map(|keys| context.format_shortcut(&keys)).unwrap_or_default()
    }

    fn answer(self, ui: &Ui, response: Response) -> bool {
        let tooltip = |ui: &mut Ui| {
            ui.horizontal(|ui| {
                ui.strong(self.name.trim_end_matches('…'));
                ui.weak(self.keys_in_words(ui.ctx()));
            });
            if !self.hint.is_empty() {
                ui.label(self.hint);
            }
        };
        let response = response.accessible_name(self.name);
        let is_clicked = response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip).clicked();
        self.when(ui.is_enabled()).offer(ui.ctx()) || is_clicked
    }
}

/// Adds a line to the sheet of keys, for something that is no command.
pub(super) fn gesture(context: &Context, action: &'static str, effect: &'static str) {
    registry(context, |registry| {
        if !registry.offers.gestures.contains(&(action, effect)) {
            registry.offers.gestures.push((action, effect));
        }
    });
}

/// Starts a frame, and gives what the last one offered.
pub(super) fn begin_frame(context: &Context) -> Offers {
    registry(context, |registry| {
        registry.due = registry.chosen.take();
        std::mem::take(&mut registry.offers)
    })
}

/// Asks for a command from a menu or the search. It takes effect when it is next offered.
pub(super) fn choose(context: &Context, command: &Command) {
    registry(context, |registry| registry.chosen = Some(command.name));
    context.request_repaint();
}

fn registry<R>(context: &Context, work: impl FnOnce(&mut Registry) -> R) -> R {
    context.data_mut(|data| work(data.get_temp_mut_or_default(Id::NULL)))
}
