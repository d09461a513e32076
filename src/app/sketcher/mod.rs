//! The one sketcher: tools, snapping and typed lengths, on the lines of a sheet or on a sketch.

mod keys;
mod lines;
mod overlay;
mod pointer;
#[cfg(test)]
mod tests;
mod tools;

use egui::Ui;

pub(super) use self::lines::LineEditor;
pub(super) use self::tools::{FIT, Tool};
use super::paper::Paper;
use crate::drawing::drafting::{Alteration, Figure, Mitre, Snap};
use crate::geometry::{Curve2, Point2};

/// How near the pointer must come to a line or a point, in pixels.
pub(super) const REACH: f64 = 8.0;
/// Curves meet if they come within this many pixels: a gap that nobody can see is none.
const TOUCH: f64 = 0.05;
/// Of a fillet until another is typed, in millimetres.
const FIRST_RADIUS: f64 = 5.0;

/// What the sketcher works on: plain lines, or a sketch with constraints. Each has its own way to
/// be selected, dragged and painted.
pub(super) trait Medium {
    /// In the order that selections and alterations count them.
    fn curves(&self) -> Vec<Curve2>;

    /// Its points, if it has any apart from the ends of curves.
    fn points(&self) -> Vec<Point2> {
        Vec::new()
    }

    /// Whether it lies in the paper. What does not can only be selected and dragged.
    fn is_flat(&self) -> bool {
        true
    }

    fn alter(&mut self, alteration: &Alteration);

    fn selection(&self) -> Vec<usize>;

    fn select(&mut self, curves: Vec<usize>);

    fn delete_selection(&mut self);

    /// A click with the Select tool.
    fn pick(&mut self, paper: &Paper, pointer: &Pointer, adds: bool);

    /// Takes hold of what is under the pointer, and says whether there is anything.
    fn grab(&mut self, paper: &Paper, pointer: &Pointer) -> bool;

    fn drag(&mut self, paper: &Paper, pointer: &Pointer);

    fn release(&mut self);

    /// `hover` is where the pointer is, while a click would select.
    fn paint(&mut self, paper: &Paper, hover: Option<Point2>);
}

/// Where the pointer is on the paper.
pub(super) struct Pointer {
    pub at: Point2,
    pub snap: Snap,
    /// The curve under it.
    pub curve: Option<usize>,
    /// The length on the sheet of a pixel.
    pixel: f64,
}

/// The tool in use, and what it has been given so far.
pub(super) struct Sketcher {
    tool: Tool,
    /// Of the figure or the axis that is being drawn.
    points: Vec<Point2>,
    /// The curves to offset or mirror, or the first leg of a fillet, which `points` has a point of.
    chosen: Vec<usize>,
    /// Clicks still add to the curves to mirror.
    is_choosing: bool,
    /// Where the present run of lines began.
    run: Option<Point2>,
    typed: String,
    /// A text field had the keyboard in the last frame.
    field_has_keys: bool,
    drag: Option<pointer::Drag>,
    /// Of the next fillet, in millimetres.
    radius: f64,
    has_grid: bool,
    pub mitre: Option<Mitre>,
    /// Of the stretch of it that is painted, unless that is all of it.
    pub mitre_ends: Option<[Point2; 2]>,
    /// Construction lines that come with the sheet.
    pub guides: Vec<Curve2>,
    /// The true length of one unit of the sheet.
    pub millimetres: f64,
}

impl Default for Sketcher {
    fn default() -> Self {
        Self::holding(Tool::Draw(Figure::Line))
    }
}

impl Sketcher {
    pub fn holding(tool: Tool) -> Self {
        Self {
            tool,
            points: Vec::new(),
            chosen: Vec::new(),
            is_choosing: false,
            run: None,
            typed: String::new(),
            field_has_keys: false,
            drag: None,
            radius: FIRST_RADIUS,
            has_grid: true,
            mitre: None,
            mitre_ends: None,
            guides: Vec::new(),
            millimetres: 1.0,
        }
    }

    pub fn is_selecting(&self) -> bool {
        self.tool == Tool::Select
    }

    /// Drops whatever is half done. Call it when the medium has been changed from outside.
    pub fn reset(&mut self) {
        (self.points, self.chosen, self.typed, self.run, self.drag) = Default::default();
        self.is_choosing = self.tool == Tool::Mirror;
    }

    /// Offset and Mirror start on what is selected.
    fn take_up(&mut self, tool: Tool, medium: &mut impl Medium) {
        self.tool = tool;
        self.reset();
        if matches!(tool, Tool::Offset | Tool::Mirror) {
            self.chosen = medium.selection();
            self.is_choosing &= self.chosen.is_empty();
        }
        medium.release();
        medium.select(Vec::new());
    }

    /// Takes the input on a paper, and paints the medium with the work in hand over it.
    pub fn show(&mut self, ui: &Ui, paper: &Paper, medium: &mut impl Medium) {
        if medium.is_flat() {
            self.paint_ground(paper);
        } else if !self.is_selecting() {
            self.take_up(Tool::Select, medium);
        }
        self.follow(ui, paper, medium);
        let curves = medium.curves();
        let pointer = self.pointer(ui, paper, medium, &curves);
        let picks = self.is_selecting() && self.drag.is_none();
        medium.paint(paper, pointer.as_ref().filter(|_| picks).map(|pointer| pointer.at));
        if medium.is_flat() {
            self.paint_work(paper, &curves, pointer.as_ref());
        }
    }
}

impl Pointer {
    fn reach(&self) -> f64 {
        REACH * self.pixel
    }

    fn tolerance(&self) -> f64 {
        TOUCH * self.pixel
    }
}
