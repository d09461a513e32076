//! What clicks and drags do with each tool.

use egui::{PointerButton, Pos2, Ui};

use super::{Hand, Medium, REACH, Sketcher, Tool};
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
            let hand = self.hand_at(ui, paper, medium, &curves, origin);
            self.drag = self.begin_drag(paper, medium, &hand);
        }
        let hand = self.hand(ui, paper, medium, &curves);
        let has_stopped = response.drag_stopped_by(PointerButton::Primary);
        match (&hand, self.drag.take_if(|_| has_stopped)) {
            (Some(hand), Some(drag)) => self.end_drag(drag, paper, medium, &curves, hand),
            (None, Some(_)) => medium.release(),
            (Some(hand), _) if response.clicked() && self.is_selecting() => {
                medium.pick(paper, hand, ui.input(|input| input.modifiers.shift))
            }
            (Some(hand), _) if response.clicked() => self.click(medium, &curves, hand),
            _ if response.secondary_clicked() => self.stop(medium),
            (Some(hand), _) if matches!(self.drag, Some(Drag::Held(_))) => medium.drag(paper, hand),
            _ => {}
        }
        self.take_keys(ui, medium, hand);
    }

    pub(super) fn hand(
        &self,
        ui: &Ui,
        paper: &Paper,
        medium: &impl Medium,
        curves: &[Curve2],
    ) -> Option<Hand> {
        let pointer = paper.response.interact_pointer_pos().or(paper.response.hover_pos())?;
        Some(self.hand_at(ui, paper, medium, curves, pointer))
    }

    fn hand_at(
        &self,
        ui: &Ui,
        paper: &Paper,
        medium: &impl Medium,
        curves: &[Curve2],
        pointer: Pos2,
    ) -> Hand {
        let (at, pixel) = (paper.to_sheet(pointer), paper.pixel());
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
        Hand { at, snap, curve: curve_at(curves, at, REACH * pixel), pixel }
    }

    /// A click with any tool but Select: it either completes what the tool needs, or is a step to that.
    pub(super) fn click(&mut self, medium: &mut impl Medium, curves: &[Curve2], hand: &Hand) {
        match self.proposal(curves, hand) {
            Some(Ok(alteration)) => self.commit(medium, &alteration, hand.snap.point),
            Some(Err(_)) => {}
            None => self.gather(curves, hand),
        }
    }

    /// A line's end starts the next line, until the run is back where it began.
    fn commit(&mut self, medium: &mut impl Medium, alteration: &Alteration, end: Point2) {
        medium.alter(alteration);
        if self.tool == Tool::Fillet {
            self.radius = self.typed_length().unwrap_or(self.radius);
        }
        let run = self.run.or(self.points.first().copied());
        self.let_go();
        if self.tool == Tool::Draw(Figure::Line) && run != Some(end) {
            (self.points, self.run) = (vec![end], run);
        }
    }

    fn gather(&mut self, curves: &[Curve2], hand: &Hand) {
        let point = hand.snap.point;
        match (self.tool, hand.curve) {
            (Tool::Offset, Some(place)) => {
                self.chosen = chain_through(curves, place, hand.tolerance())
            }
            (Tool::Fillet, Some(place)) => {
                (self.chosen, self.points) = (vec![place], vec![hand.at])
            }
            (Tool::Mirror, place) if self.is_choosing => toggle(&mut self.chosen, place),
            (Tool::Draw(_) | Tool::Mitre, _) if self.points.last() == Some(&point) => self.let_go(),
            (Tool::Mitre, _) if !self.points.is_empty() => {
                (self.mitre, self.mitre_ends) = (Some(Mitre::between(self.points[0], point)), None);
                self.tool = Tool::Draw(Figure::Line);
                self.let_go();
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

    fn begin_drag(&mut self, paper: &Paper, medium: &mut impl Medium, hand: &Hand) -> Option<Drag> {
        Some(match self.tool {
            Tool::Select if medium.grab(paper, hand) => Drag::Held(hand.snap.point),
            Tool::Select | Tool::Erase => Drag::Box(hand.at),
            Tool::Mirror if self.is_choosing => Drag::Box(hand.at),
            Tool::Draw(_) | Tool::Mitre | Tool::Mirror => {
                self.points.extend(self.points.is_empty().then_some(hand.snap.point));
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
        hand: &Hand,
    ) {
        match drag {
            Drag::Held(_) => {
                medium.drag(paper, hand);
                medium.release();
            }
            Drag::Stroke => {
                self.click(medium, curves, hand);
                if self.tool == Tool::Draw(Figure::Line) {
                    self.let_go();
                }
            }
            Drag::Box(corner) => {
                let within = curves_within(curves, Bounds2::of([corner, hand.at]));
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
