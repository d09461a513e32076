//! The tools: their buttons, what each asks for next, and what it would do with it.

use egui::{Key, Ui};

use super::{Medium, Pointer, Sketcher};
use crate::app::command::{Command, Menu, gesture, icons};
use crate::drawing::drafting::{Alteration, Catch, Figure, Refusal, corner_at, typed_number};
use crate::geometry::Curve2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Tool {
    Select,
    Draw(Figure),
    Point,
    Mitre,
    Erase,
    Trim,
    Offset,
    Mirror,
    Fillet,
}

/// The owner of the paper knows what there is to fit.
pub(in crate::app) const FIT: Command =
    Command::new(Menu::View, "Fit", icons::ICON_FIT_SCREEN).key(Key::F).hint("Show everything");
const GRID: Command = Command::new(Menu::View, "Grid", icons::ICON_GRID_4X4)
    .key(Key::G)
    .hint("Show the grid and snap to it");

impl Tool {
    fn command(self) -> Command {
        let (name, icon, key, hint) = match self {
            Self::Select => {
                ("Select", icons::ICON_ARROW_SELECTOR_TOOL, Key::V, "Click, box or drag")
            }
            Self::Draw(Figure::Line) => {
                ("Line", icons::ICON_DIAGONAL_LINE, Key::L, "Click a run of lines, or drag one")
            }
            Self::Draw(Figure::Rectangle) => {
                ("Rectangle", icons::ICON_RECTANGLE, Key::R, "By two opposite corners")
            }
            Self::Draw(Figure::Circle) => ("Circle", icons::ICON_CIRCLE, Key::C, "From its centre"),
            Self::Draw(Figure::Arc) => {
                ("Arc", icons::ICON_LINE_CURVE, Key::A, "By its centre, start and end")
            }
            Self::Point => ("Point", icons::ICON_POINT_SCAN, Key::P, "A point on its own"),
            Self::Mitre => (
                "Mitre line",
                icons::ICON_SQUARE_FOOT,
                Key::M,
                "Carries depths between the top view and a side view",
            ),
            Self::Erase => ("Erase", icons::ICON_INK_ERASER, Key::E, "Remove whole lines"),
            Self::Trim => {
                ("Trim", icons::ICON_CONTENT_CUT, Key::T, "Cut a line back to where others cross")
            }
            Self::Offset => ("Offset", icons::ICON_FILTER_NONE, Key::O, "Copy at an even distance"),
            Self::Mirror => ("Mirror", icons::ICON_FLIP, Key::I, "Copy across a line"),
            Self::Fillet => ("Fillet", icons::ICON_ROUNDED_CORNER, Key::N, "Round a corner"),
        };
        Command::new(Menu::Tools, name, icon).key(key).hint(hint)
    }
}

impl Sketcher {
    /// The tools in a row. `own` is the one that only this kind of medium has.
    pub fn toolbar(&mut self, ui: &mut Ui, medium: &mut impl Medium, own: Tool) {
        let figures = [Figure::Line, Figure::Rectangle, Figure::Circle, Figure::Arc];
        let drawing = [&[Tool::Select], &figures.map(Tool::Draw)[..], &[own]].concat();
        let altering = vec![Tool::Erase, Tool::Trim, Tool::Offset, Tool::Mirror, Tool::Fillet];
        for group in [drawing, altering] {
            for tool in group {
                let is_of_use = medium.is_flat() || tool == Tool::Select;
                if tool.command().when(is_of_use).on(self.tool == tool).icon(ui) {
                    self.take_up(tool, medium);
                }
            }
            ui.separator();
        }
        self.has_grid ^= GRID.when(medium.is_flat()).on(self.has_grid).icon(ui);
        gesture(ui.ctx(), "25 or 25,10 or 25<30", "Type the next point");
        gesture(ui.ctx(), "Alt", "Snap to nothing");
        gesture(ui.ctx(), "Esc", "Stop, and then go back to Select");
    }

    /// What the next click will do.
    pub(super) fn prompt(&self) -> String {
        let sentence = match (self.tool, self.points.len()) {
            (Tool::Select, _) => "Click or box lines to select them. Drag to move.",
            (Tool::Erase, _) => "Click or box the lines to remove.",
            (Tool::Trim, _) => "Click the stretch to cut away.",
            (Tool::Point, _) => "Click to place a point.",
            (Tool::Mitre, 0) => "Click where the mitre line starts.",
            (Tool::Mitre, _) => "Click along its diagonal.",
            (Tool::Offset, _) if self.chosen.is_empty() => {
                "Click an outline. To offset only some lines, select them first."
            }
            (Tool::Offset, _) => {
                "Click where the copy goes, or point to its side and type a distance."
            }
            (Tool::Mirror, _) if self.is_choosing => {
                "Click or box the lines to mirror, then Enter."
            }
            (Tool::Mirror, 0) => "Click a line to mirror in, or the first point of an axis.",
            (Tool::Mirror, _) => "Click the second point of the axis.",
            (Tool::Fillet, 0) => {
                return format!(
                    "Click a corner or two lines. Radius {} mm: type another.",
                    self.radius
                );
            }
            (Tool::Fillet, _) => "Click the second line, on the part that is to stay.",
            (Tool::Draw(Figure::Line), 0) => "Click where the line starts.",
            (Tool::Draw(Figure::Line), _) => {
                "Click its end, or type 25 or 25,10 or 25<30. Esc stops."
            }
            (Tool::Draw(Figure::Rectangle), 0) => "Click a corner.",
            (Tool::Draw(Figure::Rectangle), _) => "Click the opposite corner, or type 40,25.",
            (Tool::Draw(_), 0) => "Click the centre.",
            (Tool::Draw(Figure::Circle), _) => "Click a point on it, or type the radius.",
            (Tool::Draw(Figure::Arc), 1) => "Click where it starts, or type the radius.",
            (Tool::Draw(Figure::Arc), _) => "Click where it ends, counter-clockwise.",
        };
        sentence.into()
    }

    /// The length that has been typed, in millimetres.
    pub(super) fn typed_length(&self) -> Option<f64> {
        typed_number(&self.typed).filter(|&length| length > 0.0)
    }

    /// What a click would do, if the tool has all else that it needs. It is shown beforehand too.
    pub(super) fn proposal(
        &self,
        curves: &[Curve2],
        pointer: &Pointer,
    ) -> Option<Result<Alteration, Refusal>> {
        let (point, tolerance) = (pointer.snap.point, pointer.tolerance());
        Some(match self.tool {
            Tool::Select | Tool::Mitre => return None,
            Tool::Draw(figure) => {
                Ok(Alteration::Draw(figure.through(&[&self.points[..], &[point]].concat())?))
            }
            Tool::Point => Ok(Alteration::Point(point)),
            Tool::Erase => Ok(Alteration::Erase(vec![pointer.curve?])),
            Tool::Trim => Ok(Alteration::trim(curves, pointer.curve?, pointer.at, tolerance)),
            Tool::Offset | Tool::Mirror if self.chosen.is_empty() || self.is_choosing => {
                return None;
            }
            Tool::Offset => {
                let distance = self.typed_length().map(|length| length / self.millimetres);
                let towards = if distance.is_some() { pointer.at } else { point };
                Alteration::offset(curves, &self.chosen, towards, distance, tolerance)
            }
            Tool::Mirror => {
                let is_along =
                    matches!(pointer.snap.catch, Catch::Projector | Catch::Curve | Catch::Grid);
                let axis = match (&self.points[..], pointer.curve.map(|place| &curves[place])) {
                    (&[first], _) if first != point => [first, point],
                    ([], Some(&Curve2::Line { from, to })) if is_along => [from, to],
                    _ => return None,
                };
                Alteration::mirror(curves, &self.chosen, axis, tolerance)
            }
            Tool::Fillet => {
                let legs = match (&self.chosen[..], &self.points[..]) {
                    (&[first], &[at]) => [(first, at), (pointer.curve?, pointer.at)],
                    _ => corner_at(curves, pointer.at, pointer.reach())?,
                };
                let radius = self.typed_length().unwrap_or(self.radius) / self.millimetres;
                Alteration::fillet(curves, legs, radius, tolerance)
            }
        })
    }
}
