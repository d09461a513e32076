//! What clicks and drags do with each tool.

use egui::{PointerButton, Pos2, Ui};

use super::{Medium, Pointer, REACH, Sketcher, Tool};
use crate::app::paper::Paper;
use crate::drawing::drafting::{
    Alteration, Catch, Figure, Mitre, Snap, Snapper, chain_through, curve_at, curves_within,
};
use crate::geometry::{Bounds2, Curve2, Point2};

/// A drag, by where it began.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Drag {
    Box(Point2),
    /// The medium has hold of something.
    Held(Point2),
    /// It stands for a click at either end, and draws one line where clicks would draw a run.
    Stroke,
}

impl Sketcher {
    /// Acts on the keys, clicks and drags of this frame.
    pub(super) fn follow(&mut self, ui: &Ui, paper: &Paper, medium: &mut impl Medium) {
        let (response, curves) = (&paper.response, medium.curves());
        if response.drag_started_by(PointerButton::Primary)
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
        {
            let pointer = self.pointer_at(ui, paper, medium, &curves, origin);
            self.drag = self.begin_drag(paper, medium, &pointer);
        }
        let pointer = self.pointer(ui, paper, medium, &curves);
        let has_stopped = response.drag_stopped_by(PointerButton::Primary);
        match (&pointer, self.drag.take_if(|_| has_stopped)) {
            (Some(pointer), Some(drag)) => self.end_drag(drag, paper, medium, &curves, pointer),
            (None, Some(_)) => medium.release(),
            (Some(pointer), _) if response.clicked() && self.is_selecting() => {
                medium.pick(paper, pointer, ui.input(|input| input.modifiers.shift))
            }
            (Some(pointer), _) if response.clicked() => self.click(medium, &curves, pointer),
            _ if response.secondary_clicked() => self.stop(medium),
            (Some(pointer), _) if matches!(self.drag, Some(Drag::Held(_))) => {
                medium.drag(paper, pointer)
            }
            _ => {}
        }
        self.take_keys(ui, medium, pointer);
    }

    pub(super) fn pointer(
        &self,
        ui: &Ui,
        paper: &Paper,
        medium: &impl Medium,
        curves: &[Curve2],
    ) -> Option<Pointer> {
        let on_screen = paper.response.interact_pointer_pos().or(paper.response.hover_pos())?;
        Some(self.pointer_at(ui, paper, medium, curves, on_screen))
    }

    fn pointer_at(
        &self,
        ui: &Ui,
        paper: &Paper,
        medium: &impl Medium,
        curves: &[Curve2],
        on_screen: Pos2,
    ) -> Pointer {
        let (at, pixel) = (paper.to_sheet(on_screen), paper.pixel());
        let (anchor, moving) = match self.drag {
            Some(Drag::Held(from)) => (Some(from), medium.selection()),
            _ => (self.points.last().copied(), Vec::new()),
        };
        let still = curves.iter().enumerate().filter(|(place, _)| !moving.contains(place));
        let snapper = Snapper {
            curves: still.map(|(_, curve)| curve).collect(),
            points: &medium.points(),
            guides: &self.guides,
            mitre: self.mitre,
            grid: self.has_grid.then(|| paper.grid()),
            anchor,
            reach: REACH * pixel,
        };
        let snap = match ui.input(|input| input.modifiers.alt) {
            true => Snap { point: at, catch: Catch::Nothing, projectors: Vec::new() },
            false => snapper.snap(at),
        };
        Pointer { at, snap, curve: curve_at(curves, at, REACH * pixel), pixel }
    }

    /// A click with any tool but Select: it either completes what the tool needs, or is a step to
    /// that.
    pub(super) fn click(&mut self, medium: &mut impl Medium, curves: &[Curve2], pointer: &Pointer) {
        match self.proposal(curves, pointer) {
            Some(Ok(alteration)) => self.commit(medium, &alteration, pointer.snap.point),
            Some(Err(_)) => {}
            None => self.gather(curves, pointer),
        }
    }

    /// A line's end starts the next line, until the run is back where it began.
    fn commit(&mut self, medium: &mut impl Medium, alteration: &Alteration, end: Point2) {
        medium.alter(alteration);
        if self.tool == Tool::Fillet {
            self.radius = self.typed_length().unwrap_or(self.radius);
        }
        let run = self.run.or(self.points.first().copied());
        self.reset();
        if self.tool == Tool::Draw(Figure::Line) && run != Some(end) {
            (self.points, self.run) = (vec![end], run);
        }
    }

    fn gather(&mut self, curves: &[Curve2], pointer: &Pointer) {
        let point = pointer.snap.point;
        match (self.tool, pointer.curve) {
            (Tool::Offset, Some(place)) => {
                self.chosen = chain_through(curves, place, pointer.tolerance())
            }
            (Tool::Fillet, Some(place)) => {
                (self.chosen, self.points) = (vec![place], vec![pointer.at])
            }
            (Tool::Mirror, place) if self.is_choosing => toggle(&mut self.chosen, place),
            (Tool::Draw(_) | Tool::Mitre, _) if self.points.last() == Some(&point) => self.reset(),
            (Tool::Mitre, _) if !self.points.is_empty() => {
                (self.mitre, self.mitre_ends) = (Some(Mitre::between(self.points[0], point)), None);
                self.tool = Tool::Draw(Figure::Line);
                self.reset();
            }
            // Any further point would have made the figure, had it any size.
            (Tool::Draw(_) | Tool::Mitre | Tool::Mirror, _) => {
                let most = if self.tool == Tool::Draw(Figure::Arc) { 2 } else { 1 };
                self.points.extend((self.points.len() < most).then_some(point));
                self.typed.clear();
            }
            _ => {}
        }
    }

    fn begin_drag(
        &mut self,
        paper: &Paper,
        medium: &mut impl Medium,
        pointer: &Pointer,
    ) -> Option<Drag> {
        Some(match self.tool {
            Tool::Select if medium.grab(paper, pointer) => Drag::Held(pointer.snap.point),
            Tool::Select | Tool::Erase => Drag::Box(pointer.at),
            Tool::Mirror if self.is_choosing => Drag::Box(pointer.at),
            Tool::Draw(_) | Tool::Mitre | Tool::Mirror => {
                self.points.extend(self.points.is_empty().then_some(pointer.snap.point));
                Drag::Stroke
            }
            _ => return None,
        })
    }

    fn end_drag(
        &mut self,
        drag: Drag,
        paper: &Paper,
        medium: &mut impl Medium,
        curves: &[Curve2],
        pointer: &Pointer,
    ) {
        match drag {
            Drag::Held(_) => {
                medium.drag(paper, pointer);
                medium.release();
            }
            Drag::Stroke => {
                self.click(medium, curves, pointer);
                if self.tool == Tool::Draw(Figure::Line) {
                    self.reset();
                }
            }
            Drag::Box(corner) => {
                let within = curves_within(curves, Bounds2::of([corner, pointer.at]));
                match self.tool {
                    Tool::Erase => medium.alter(&Alteration::Erase(within)),
                    Tool::Mirror => self.chosen = within,
                    _ => medium.select(within),
                }
            }
        }
    }

    /// Gives up what is half done, or else the tool.
    pub(super) fn stop(&mut self, medium: &mut impl Medium) {
        let is_idle = self.points.is_empty() && self.chosen.is_empty() && self.typed.is_empty();
        self.take_up(if is_idle { Tool::Select } else { self.tool }, medium);
    }
}

/// Adds a curve to some, or takes it out if it is among them.
pub(super) fn toggle(chosen: &mut Vec<usize>, curve: Option<usize>) {
    let was_in = curve.is_some_and(|place| chosen.contains(&place));
    chosen.retain(|&place| Some(place) != curve);
    chosen.extend(curve.filter(|_| !was_in));
}
