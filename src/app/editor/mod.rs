//! The line editor: tools that draw, move, restyle and delete the strokes of a sheet.

mod draft;
mod keys;
mod overlay;
mod pointer;
mod recovery;

use egui::Ui;

pub(super) use self::draft::Draft;
use super::history::History;
use crate::drawing::drafting::{Figure, Mitre};
use crate::drawing::{Stroke, Style};
use crate::geometry::Point2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tool {
    Select,
    Draw(Figure),
    Erase,
    Mitre,
}

/// With their labels and keys.
const TOOLS: [(Tool, &str, egui::Key); 6] = [
    (Tool::Select, "Select", egui::Key::V),
    (Tool::Draw(Figure::Line), "Line", egui::Key::L),
    (Tool::Draw(Figure::Circle), "Circle", egui::Key::C),
    (Tool::Draw(Figure::Arc), "Arc", egui::Key::A),
    (Tool::Erase, "Erase", egui::Key::E),
    (Tool::Mitre, "Mitre", egui::Key::M),
];

/// Strokes in sheet coordinates, and the state of the hand that edits them.
pub(super) struct Editor {
    strokes: Vec<Stroke>,
    history: History<Vec<Stroke>>,
    /// Counts every change to the strokes.
    revision: u64,
    tool: Tool,
    style: Style,
    /// Of the figure that is being drawn.
    points: Vec<Point2>,
    typed: String,
    selection: Vec<usize>,
    drag: Option<pointer::Drag>,
    snaps_to_grid: bool,
    pub mitre: Option<Mitre>,
    /// The true length of one unit of the sheet.
    pub millimetres: f64,
}

impl Editor {
    pub fn new(strokes: Vec<Stroke>) -> Self {
        Self {
            strokes,
            history: History::default(),
            revision: 0,
            tool: Tool::Draw(Figure::Line),
            style: Style::Solid,
            points: Vec::new(),
            typed: String::new(),
            selection: Vec::new(),
            drag: None,
            snaps_to_grid: true,
            mitre: None,
            millimetres: 1.0,
        }
    }

    pub fn strokes(&self) -> &[Stroke] {
        &self.strokes
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Changes the strokes as one step that Undo takes back.
    pub fn change(&mut self, change: impl FnOnce(&mut Vec<Stroke>)) {
        let before = self.strokes.clone();
        change(&mut self.strokes);
        if self.strokes == before {
            return;
        }
        if self.strokes.len() != before.len() {
            self.selection.clear();
        }
        self.history.record(before);
        self.revision += 1;
    }

    /// Drops whatever is half done.
    fn let_go(&mut self) {
        self.points.clear();
        self.typed.clear();
        self.selection.clear();
        self.drag = None;
    }

    fn take_up(&mut self, tool: Tool) {
        self.let_go();
        self.tool = tool;
    }

    /// Sets the style of new strokes and of the selected ones.
    fn restyle(&mut self, style: Style) {
        let selection = self.selection.clone();
        self.style = style;
        self.change(|strokes| selection.iter().for_each(|&place| strokes[place].style = style));
    }

    fn delete_selection(&mut self) {
        let mut selection = std::mem::take(&mut self.selection);
        selection.sort_unstable();
        self.change(|strokes| selection.iter().rev().for_each(|&place| _ = strokes.remove(place)));
    }

    /// The tools, as buttons in a row.
    pub fn toolbar(&mut self, ui: &mut Ui) {
        for (tool, label, key) in TOOLS {
            if ui.selectable_label(self.tool == tool, label).on_hover_text(key.name()).clicked() {
                self.take_up(tool);
            }
        }
        ui.separator();
        for (style, label) in [(Style::Solid, "Solid"), (Style::Dashed, "Dashed")] {
            let button = ui.selectable_label(self.style == style, label);
            if button.on_hover_text("D: for new lines and the selected ones").clicked() {
                self.restyle(style);
            }
        }
        ui.separator();
        ui.checkbox(&mut self.snaps_to_grid, "Grid").on_hover_text("Hold Alt to snap to nothing");
        if self.history.buttons(ui, &mut self.strokes) {
            self.revision += 1;
            self.let_go();
        }
    }

    /// What the next click will do.
    fn prompt(&self) -> &'static str {
        match (self.tool, self.points.len()) {
            (Tool::Select, _) => "Click or box lines. Drag to move, D restyles, Delete removes.",
            (Tool::Erase, _) => "Click a line to remove it.",
            (Tool::Mitre, 0) => "Click where the mitre line starts.",
            (Tool::Mitre, _) => "Click along its diagonal.",
            (Tool::Draw(Figure::Line), 0) => "Click where the line starts.",
            (Tool::Draw(Figure::Line), _) => {
                "Click its end, or type 25 or 25,10 or 25<30. Esc stops."
            }
            (Tool::Draw(_), 0) => "Click the centre.",
            (Tool::Draw(Figure::Circle), _) => "Click a point on it, or type the radius.",
            (Tool::Draw(Figure::Arc), 1) => "Click where it starts, or type the radius.",
            (Tool::Draw(Figure::Arc), _) => "Click where it ends, counter-clockwise.",
        }
    }
}
