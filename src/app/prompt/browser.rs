//! A folder's contents, to walk through and choose from.

use std::path::{Path, PathBuf};

use egui::{Align, Button, Frame, Label, Layout, ScrollArea, Ui, vec2};

use crate::app::command::{Icon, icons};
use crate::app::job::Job;
use crate::app::name_of;
use crate::app::theme::Inks;
use crate::app::widgets::{glyph, icon_button};
use crate::support::has_ending;

/// A folder with more entries than this is listed in part. Any name can still be typed.
const MOST_ENTRIES: usize = 20_000;
const ROW: f32 = 25.0;
const PLACES_WIDTH: f32 = 130.0;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    /// In lower case, for the order.
    key: String,
    path: PathBuf,
}

type Listing = Result<Vec<Entry>, String>;

#[derive(Default)]
pub(super) struct Browser {
    folder: PathBuf,
    listing: Option<Listing>,
    reading: Option<Job<Listing>>,
}

/// What the user did to a file.
pub(super) enum Click {
    Single(PathBuf),
    Double(PathBuf),
}

impl Browser {
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn go_to(&mut self, folder: &Path) {
        *self = Self { folder: std::path::absolute(folder).unwrap_or_default(), ..Self::default() };
    }

    /// Lists the folders, and the files that have one of the endings.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        height: f32,
        endings: &'static [&'static str],
        marked: &Path,
    ) -> Option<Click> {
        self.listing = Job::finish(&mut self.reading).or(self.listing.take());
        if self.listing.is_none() && self.reading.is_none() {
            let folder = self.folder.clone();
            self.reading = Some(Job::start(ui.ctx(), move |_| list(&folder, endings)));
        }
        let (mut next, mut click) = (None, None);
        ui.horizontal(|ui| {
            let parent = self.folder.parent();
            let up = |ui: &mut Ui| icon_button(ui, icons::ICON_ARROW_UPWARD, "Up one folder");
            if ui.add_enabled_ui(parent.is_some(), up).inner.clicked() {
                next = parent.map(Path::to_owned);
            }
            ui.add(Label::new(self.folder.display().to_string()).truncate());
        });
        ui.horizontal_top(|ui| {
            let justified = Layout::top_down_justified(Align::Min);
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.allocate_ui_with_layout(vec2(PLACES_WIDTH, height), justified, |ui| {
                for (name, symbol, folder) in places() {
                    if ui.add(row(ui, symbol, name, folder == self.folder)).clicked() {
                        next = Some(folder);
                    }
                }
            });
            let (size, inks) = (vec2(ui.available_width(), height), Inks::of(ui));
            ui.allocate_ui_with_layout(size, justified, |ui| {
                let frame = Frame::new().fill(inks.paper).stroke((1.0, inks.border));
                frame.corner_radius(6).inner_margin(4).show(ui, |ui| {
                    ui.set_min_size(ui.available_size());
                    match self.entries(ui, marked) {
                        Some((Entry { is_file: false, path, .. }, _)) => next = Some(path),
                        Some((entry, false)) => click = Some(Click::Single(entry.path)),
                        Some((entry, true)) => click = Some(Click::Double(entry.path)),
                        None => {}
                    }
                });
            });
        });
        if let Some(folder) = next {
            self.go_to(&folder);
        }
        click
    }

    /// The one that was clicked, and whether for the second time.
    fn entries(&self, ui: &mut Ui, marked: &Path) -> Option<(Entry, bool)> {
        let entries = match self.listing.as_ref()? {
            Ok(entries) if !entries.is_empty() => entries,
            other => {
                ui.weak(
                    other.as_ref().err().map_or("Nothing of that kind is in this folder.", |it| it),
                );
                return None;
            }
        };
        let (list, mut clicked) = (ScrollArea::vertical().id_salt(&self.folder), None);
        list.auto_shrink(false).show_rows(ui, ROW, entries.len(), |ui, rows| {
            for entry in &entries[rows] {
                let symbol = if entry.is_file { icons::ICON_DRAFT } else { icons::ICON_FOLDER };
                let is_marked = entry.path == marked;
                let response = ui.add(row(ui, symbol, &name_of(&entry.path), is_marked));
                let response = response.accessible_name(name_of(&entry.path));
                // A double click on a folder must not also take what comes under the pointer.
                if response.clicked() && (is_marked || !response.double_clicked()) {
                    clicked = Some((entry.clone(), response.double_clicked()));
                }
            }
        });
        clicked
    }
}

fn row(ui: &Ui, symbol: Icon, name: &str, is_marked: bool) -> Button<'static> {
    let face = (glyph(ui.ctx(), symbol).weak(), name.to_owned(), egui::Atom::grow());
    Button::selectable(is_marked, face).gap(7.0).truncate().min_size(vec2(0.0, ROW))
}

/// Folders to start from.
fn places() -> Vec<(&'static str, Icon, PathBuf)> {
    let home = std::env::home_dir();
    let within = |name| home.as_ref().map(|home| home.join(name));
    let all = [
        ("Home", icons::ICON_HOME, home.clone()),
        ("Desktop", icons::ICON_DESKTOP_WINDOWS, within("Desktop")),
        ("Documents", icons::ICON_DESCRIPTION, within("Documents")),
        ("Downloads", icons::ICON_DOWNLOAD, within("Downloads")),
        ("Started in", icons::ICON_TERMINAL, std::env::current_dir().ok()),
    ];
    let there = |(name, symbol, folder): (_, _, Option<PathBuf>)| {
        Some((name, symbol, folder.filter(|folder| folder.is_dir())?))
    };
    all.into_iter().filter_map(there).collect()
}

/// Folders first, and nothing that is hidden.
fn list(folder: &Path, endings: &[&str]) -> Listing {
    let all =
        std::fs::read_dir(folder).map_err(|why| format!("This folder cannot be read: {why}."))?;
    let entry =
        |path: PathBuf| Entry { is_file: !path.is_dir(), key: name_of(&path).to_lowercase(), path };
    let mut entries: Vec<_> = all.flatten().take(MOST_ENTRIES).map(|it| entry(it.path())).collect();
    entries.retain(|it| !it.key.starts_with('.') && (!it.is_file || has_ending(&it.path, endings)));
    entries.sort();
    Ok(entries)
}

/// Whether the desktop has a file dialog. Asking for one that is missing looks just like Cancel.
pub(super) fn has_system_dialog() -> bool {
    let is_in = |variable, otherwise: &str, file| {
        let folders = std::env::var_os(variable).unwrap_or_else(|| otherwise.into());
        std::env::split_paths(&folders).any(|folder| folder.join(file).exists())
    };
    let portal = "dbus-1/services/org.freedesktop.portal.Desktop.service";
    let has_bus = std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some();
    cfg!(any(windows, target_os = "macos"))
        || is_in("PATH", "", "zenity")
        || (has_bus && is_in("XDG_DATA_DIRS", "/usr/local/share:/usr/share", portal))
}
