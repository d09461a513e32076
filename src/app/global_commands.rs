//! The commands that every page has: to open, to begin anew, and to go to another page.

use egui::Key;

use super::command::{Command, Menu, icons};

/// The start page, and then the workspaces in their order.
pub(super) const PAGES: [Command; 5] = [
    Command::new(Menu::View, "Start", icons::ICON_HOME).alt(Key::Num0),
    Command::new(Menu::View, "Drawing", icons::ICON_DEPLOYED_CODE).alt(Key::Num1),
    Command::new(Menu::View, "Dimensions", icons::ICON_SQUARE_FOOT).alt(Key::Num2),
    Command::new(Menu::View, "Programs", icons::ICON_CODE).alt(Key::Num3),
    LEARN,
];

pub(super) const LEARN: Command =
    Command::new(Menu::View, "Learn", icons::ICON_SCHOOL).alt(Key::Num4);

/// A new document for each of the first three workspaces, in their order.
pub(super) const NEW: [Command; 3] = [
    Command::new(Menu::File, "New drawing", icons::ICON_DRAW).ctrl(Key::N),
    Command::new(Menu::File, "New sketch", icons::ICON_SQUARE_FOOT).ctrl_shift(Key::N),
    Command::new(Menu::File, "New programs", icons::ICON_CODE),
];

pub(super) const OPEN: Command = Command::new(Menu::File, "Open…", icons::ICON_FOLDER_OPEN)
    .ctrl(Key::O)
    .hint("A drawing, a sketch, a program or saved work");

pub(super) const QUIT: Command = Command::new(Menu::File, "Quit", icons::ICON_LOGOUT).ctrl(Key::Q);

pub(super) const DARK: Command =
    Command::new(Menu::View, "Dark theme", icons::ICON_DARK_MODE).ctrl(Key::T);

pub(super) const SEARCH: Command =
    Command::new(Menu::Help, "Search commands", icons::ICON_SEARCH).ctrl(Key::K);

pub(super) const KEYS: Command =
    Command::new(Menu::Help, "Keyboard shortcuts", icons::ICON_KEYBOARD).key(Key::F1);
