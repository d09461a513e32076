//! The menus, the search and the sheet of keys: three ways to show what a frame offers.

use egui::{
    Align2, AtomExt, Button, Context, Grid, Id, Key, Modal, Modifiers, Response, RichText,
    ScrollArea, TextEdit, Ui, vec2,
};

use crate::app::command::{Command, Menu, Offers, choose, icons};
use crate::app::theme::Inks;
use crate::app::widgets::{dialog, glyph, section};

const MENU_WIDTH: f32 = 250.0;
const SEARCH_WIDTH: f32 = 520.0;
const MOST_FOUND: usize = 11;

/// `more` adds to the foot of a menu.
pub(super) fn menus(ui: &mut Ui, offers: &Offers, mut more: impl FnMut(&mut Ui, Menu)) {
    for menu in Menu::ALL {
        let title = Button::new(menu.name()).frame_when_inactive(false);
        egui::containers::menu::MenuButton::from_button(title).ui(ui, |ui| {
            ui.set_min_width(MENU_WIDTH);
            (ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.y) = (8.0, 1.0);
            let height = ui.ctx().content_rect().height() - 70.0;
            ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
                let own = Vec::from_iter(offers.commands.iter().filter(|it| it.menu == menu));
                if own.is_empty() {
                    ui.add_enabled(false, Button::new("Nothing on this page"));
                }
                for (place, family) in own.chunk_by(|a, b| a.family == b.family).enumerate() {
                    if place > 0 {
                        ui.separator();
                    }
                    for command in family {
                        entry(ui, command, false);
                    }
                }
                more(ui, menu);
            });
        });
    }
}

/// A row of a menu or of the search. A click chooses its command.
fn entry(ui: &mut Ui, command: &Command, is_lit: bool) -> Response {
    let symbol = match command.is_on {
        Some(true) => glyph(ui.ctx(), icons::ICON_CHECK).color(Inks::of(ui).accent),
        _ => glyph(ui.ctx(), command.symbol).weak(),
    };
    let row = Button::selectable(is_lit, (symbol.atom_size(vec2(22.0, 18.0)), command.name));
    let row = row.shortcut_text(command.keys_in_words(ui.ctx())).min_size(vec2(0.0, 27.0));
    let mut response = ui.add_enabled(command.is_enabled, row).accessible_name(command.name);
    if !command.hint.is_empty() {
        response = response.on_hover_text(command.hint);
    }
    if response.clicked() {
        choose(ui.ctx(), command);
    }
    response
}

/// The command search, while it is open.
#[derive(Default)]
pub(super) struct Search {
    words: String,
    lit: usize,
}

impl Search {
    /// Says whether it stays open.
    pub fn show(&mut self, context: &Context, offers: &Offers) -> bool {
        let id = Id::unique("command search");
        let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, vec2(0.0, 70.0));
        let modal = dialog(context, id).area(area).show(context, |ui| {
            ui.set_width(SEARCH_WIDTH);
            let take = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
            let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter].map(take);
            let field = TextEdit::singleline(&mut self.words).hint_text("What do you want to do?");
            let field = ui.add(field.desired_width(f32::INFINITY).margin(vec2(8.0, 7.0)));
            field.request_focus();
            let is_changed = field.accessible_name("Command").changed();

            let found = matches(&offers.commands, &self.words);
            let lit = if is_changed { 0 } else { self.lit + usize::from(down) };
            self.lit = lit.saturating_sub(up.into()).min(found.len().saturating_sub(1));
            if found.is_empty() {
                ui.weak("No command of this page has those words.");
            }
            let entered = found.get(self.lit).filter(|command| enter && command.is_enabled);
            if let Some(command) = &entered {
                choose(context, command);
            }
            ui.spacing_mut().item_spacing.y = 1.0;
            let first = (self.lit + 1).saturating_sub(MOST_FOUND);
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                let rows = found.iter().enumerate().skip(first).take(MOST_FOUND);
                rows.fold(entered.is_some(), |is_done, (place, command)| {
                    entry(ui, command, place == self.lit).clicked() || is_done
                })
            })
            .inner
        });
        !(modal.inner || modal.should_close())
    }
}

/// The commands that have all the words: first those that can be used, and have them in their
/// names.
fn matches<'a>(commands: &'a [Command], words: &str) -> Vec<&'a Command> {
    let words = words.trim().to_lowercase();
    let has_all = |text: &str| words.split_whitespace().all(|word| text.contains(word));
    let about = |it: &Command| format!("{} {} {}", it.menu.name(), it.name, it.hint).to_lowercase();
    let mut found: Vec<_> = commands.iter().filter(|command| has_all(&about(command))).collect();
    found.sort_by_cached_key(|command| {
        let name = command.name.to_lowercase();
        (!command.is_enabled, !has_all(&name), !name.starts_with(&words))
    });
    found
}

/// Every key and gesture of the page. Says whether it stays open.
pub(super) fn sheet_of_keys(context: &Context, offers: &Offers) -> bool {
    let keyed = |menu: Menu| {
        let own = offers.commands.iter().filter(|it| it.menu == menu && it.keys.is_some());
        (menu.name(), own.map(|it| (it.name, it.keys_in_words(context))).collect::<Vec<_>>())
    };
    let gestures = offers.gestures.iter().map(|&(action, effect)| (effect, action.to_owned()));
    let groups = Menu::ALL.map(keyed).into_iter().chain([("Pointer and keys", gestures.collect())]);
    let groups: Vec<_> = groups.filter(|(_, rows)| !rows.is_empty()).collect();
    let modal = dialog(context, Id::unique("sheet of keys")).show(context, |ui| {
        let room = context.content_rect().size() - vec2(100.0, 170.0);
        ui.set_width(room.x.min(1000.0));
        ui.heading("Keys on this page");
        ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).show(ui, |ui| {
            ui.columns(3, |columns| {
                for (title, rows) in &groups {
                    let heights = |a: &&mut Ui, b: &&mut Ui| {
                        a.min_rect().height().total_cmp(&b.min_rect().height())
                    };
                    if let Some(ui) = columns.iter_mut().min_by(heights) {
                        keys(ui, title, rows);
                    }
                }
            });
        });
        ui.button("Close").clicked() || ui.input(|input| input.key_pressed(Key::F1))
    });
    !(modal.inner || modal.should_close())
}

fn keys(ui: &mut Ui, title: &str, rows: &[(&str, String)]) {
    section(ui, title);
    let grid = Grid::new(title).min_row_height(20.0).spacing([10.0, 3.0]).min_col_width(104.0);
    grid.max_col_width(ui.available_width() - 124.0).show(ui, |ui| {
        for (effect, keys) in rows {
            ui.label(RichText::new(keys).color(Inks::of(ui).accent));
            ui.label(effect.trim_end_matches('…'));
            ui.end_row();
        }
    });
}
