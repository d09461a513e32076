//! What clicks and drags do with each tool.

use egui::{PointerButton, Ui};

use super::{Editor, Tool};
use crate::app::paper::Paper;
use crate::drawing::Stroke;
use crate::drawing::drafting::{self, Catch, Figure, Mitre, Snap, Snapper};
use crate::geometry::Point2;

/// How near the pointer must come to a line or a point, in pixels.
const REACH: f64 = 8.0;

/// A drag, by where it began.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Drag {
    Box(Point2),
    Move(Point2),
    /// Of the ends of the selected lines that are there.
    End(Point2),
    /// Draws one figure, where clicks would draw a chain.
    Figure,
}

impl Editor {
    /// Takes input on a paper and paints the strokes. Those not among `given` stand out as new.
    pub fn edit(&mut self, ui: &Ui, paper: &Paper, given: Option<&[Stroke]>) {
        let response = &paper.response;
        let pointer = response.interact_pointer_pos().or(response.hover_pos());
        let pointer = pointer.map(|at| paper.to_sheet(at));
        if response.drag_started_by(PointerButton::Primary)
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
        {
            self.grab(ui, paper, paper.to_sheet(origin));
        }
        let snap = pointer.map(|at| self.snap(ui, paper, at));
        self.take_keys(ui, snap.as_ref().map(|snap| snap.point));
        if let Some((at, snap)) = pointer.zip(snap.as_ref()) {
            if response.clicked() {
                self.click(ui, self.stroke_at(paper, at), snap.point);
            } else if response.drag_stopped_by(PointerButton::Primary) {
                self.release(at, snap.point);
            } else if response.secondary_clicked() {
                self.let_go();
            }
        }
        self.paint(paper, given, pointer.zip(snap));
    }

    pub(super) fn stroke_at(&self, paper: &Paper, at: Point2) -> Option<usize> {
        drafting::stroke_at(&self.strokes, at, REACH * paper.pixel())
    }

    fn snap(&self, ui: &Ui, paper: &Paper, at: Point2) -> Snap {
        if ui.input(|input| input.modifiers.alt) {
            return Snap { point: at, catch: Catch::Nothing, guides: Vec::new() };
        }
        let (anchor, moving) = match self.drag {
            Some(Drag::Move(from) | Drag::End(from)) => (Some(from), &self.selection[..]),
            _ => (self.points.last().copied(), &[][..]),
        };
        let still = self.strokes.iter().enumerate().filter(|(place, _)| !moving.contains(place));
        let snapper = Snapper {
            curves: still.map(|(_, stroke)| &stroke.curve).collect(),
            mitre: self.mitre,
            grid: self.snaps_to_grid.then(|| paper.grid()),
            anchor,
            reach: REACH * paper.pixel(),
        };
        snapper.snap(at)
    }

    fn click(&mut self, ui: &Ui, stroke: Option<usize>, point: Point2) {
        match self.tool {
            Tool::Draw(_) | Tool::Mitre => self.place(point),
            Tool::Erase => {
                self.selection = stroke.into_iter().collect();
                self.delete_selection();
            }
            Tool::Select => {
                let adds = ui.input(|input| input.modifiers.shift);
                let was_in = adds && stroke.is_some_and(|place| self.selection.contains(&place));
                self.selection.retain(|&place| adds && Some(place) != stroke);
                self.selection.extend(stroke.filter(|_| !was_in));
                self.style = stroke.map_or(self.style, |place| self.strokes[place].style);
            }
        }
    }

    /// Gives the figure in hand its next point. A line's end starts the next line.
    pub(super) fn place(&mut self, point: Point2) {
        self.typed.clear();
        if self.points.last() == Some(&point) {
            return self.let_go();
        }
        self.points.push(point);
        match (self.tool, &self.points[..]) {
            (Tool::Mitre, &[from, to]) => {
                self.mitre = Some(Mitre::between(from, to));
                self.take_up(Tool::Draw(Figure::Line));
            }
            (Tool::Draw(figure), points) => match figure.through(points) {
                Some(curve) => {
                    let stroke = Stroke::new(curve, self.style);
                    self.change(|strokes| strokes.push(stroke));
                    self.points = if figure == Figure::Line { vec![point] } else { Vec::new() };
                }
                None => self.points.truncate(2),
            },
            _ => {}
        }
    }

    fn grab(&mut self, ui: &Ui, paper: &Paper, at: Point2) {
        let point = self.snap(ui, paper, at).point;
        let selected = self.selection.iter().map(|&place| &self.strokes[place].curve);
        let mut ends = selected.filter(|it| it.as_conic().is_none()).flat_map(|it| it.ends());
        let end = ends.find(|end| (end - at).norm() <= REACH * paper.pixel());
        self.drag = Some(match (self.tool, end, self.stroke_at(paper, at)) {
            (Tool::Draw(_) | Tool::Mitre, ..) => {
                self.points.extend(self.points.is_empty().then_some(point));
                Drag::Figure
            }
            (Tool::Select, Some(end), _) => Drag::End(end),
            (Tool::Select, None, Some(place)) => {
                if !self.selection.contains(&place) {
                    self.selection = vec![place];
                }
                Drag::Move(point)
            }
            _ => Drag::Box(at),
        });
    }

    fn release(&mut self, at: Point2, point: Point2) {
        let dragged = self.dragged(point);
        match self.drag.take() {
            Some(Drag::Figure) => {
                self.place(point);
                if self.tool == Tool::Draw(Figure::Line) {
                    self.let_go();
                }
            }
            Some(Drag::Box(corner)) => {
                self.selection = drafting::strokes_within(&self.strokes, [corner, at]);
                if self.tool == Tool::Erase {
                    self.delete_selection();
                }
            }
            _ => self.change(|all| dragged.into_iter().for_each(|(place, new)| all[place] = new)),
        }
    }

    /// The selected strokes as they would be if the drag ended at a point.
    pub(super) fn dragged(&self, to: Point2) -> Vec<(usize, Stroke)> {
        let dragged = |&place: &usize| {
            let stroke = &self.strokes[place];
            let curve = match self.drag? {
                Drag::Move(from) => drafting::moved(&stroke.curve, to - from),
                Drag::End(end) => drafting::stretched(&stroke.curve, end, to)?,
                Drag::Box(_) | Drag::Figure => return None,
            };
            Some((place, Stroke { curve, ..stroke.clone() }))
        };
        self.selection.iter().filter_map(dragged).collect()
    }
}
