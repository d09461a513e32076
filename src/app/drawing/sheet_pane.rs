//! The sheet as it was read: lines by their roles, views by their names, and what is amiss.

use egui::{PointerButton, Ui};

use super::captions::caption;
use super::sizing::Sizing;
use super::solved::Outcome;
use crate::app::command::{Command, Menu, gesture, icons};
use crate::app::paper::{GRAB, PanZoom, Paper};
use crate::drawing::{Role, Settings, Side, Stroke, Text, ViewBox};
use crate::geometry::{Bounds2, Curve2, Point2};
use crate::interpret::Solutions;

const FIT: Command = Command::new(Menu::View, "Fit the sheet", icons::ICON_FIT_SCREEN)
    .hint("F fits the sheet and the solid");

#[derive(Default)]
pub(super) struct SheetPane {
    pan_zoom: PanZoom,
    /// The view whose box the next drag draws.
    pub boxing: Option<Side>,
    pub sizing: Sizing,
    drag_start: Option<Point2>,
    /// The line that the open menu is about.
    asked_about: Option<usize>,
}

impl SheetPane {
    pub fn tools(&mut self, ui: &mut Ui) {
        gesture(ui.ctx(), "Right-click a line", "Say what kind of line it is");
        if FIT.icon(ui) {
            self.pan_zoom = PanZoom::default();
        }
    }

    /// With `is_correcting`, it also shows the boxes of the views and what was healed.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        outcome: &Outcome,
        settings: &mut Settings,
        is_correcting: bool,
    ) -> Paper {
        let boxes = outcome
            .solved
            .as_ref()
            .map_or_else(|_| settings.views.clone(), |solved| solved.reading.views.clone());
        let fit = to_fit(outcome, is_correcting);
        let paper = self.pan_zoom.show(ui, fit);
        if self.boxing.is_none() {
            self.pan_zoom.drag(&paper);
        }
        paint_lines(&paper, outcome);
        for view in &boxes {
            let area = view.bounds().grown(if is_correcting { 4.0 * paper.pixel() } else { 0.0 });
            let names_it = |text: &Text| text.text.to_lowercase().contains(view.side.name());
            if is_correcting || !outcome.sheet.texts.iter().any(names_it) {
                caption(&paper, &outcome.sheet, view.side.name(), area);
            }
            if is_correcting {
                paper.area(area, paper.inks.accent);
            }
        }
        if let Ok(solved) = &outcome.solved {
            for &place in
                solved.reading.healed.iter().filter(|_| is_correcting).flat_map(|note| &note.places)
            {
                paper.painter.circle_stroke(paper.to_screen(place), 5.0, (1.5, paper.inks.hint));
            }
        }
        self.draw_box(&paper, boxes, settings);
        self.sizing.follow(&paper, &outcome.sheet);
        self.offer_roles(&paper, outcome, settings);
        paper
    }

    fn draw_box(&mut self, paper: &Paper, mut boxes: Vec<ViewBox>, settings: &mut Settings) {
        let (Some(side), Some(pointer)) = (self.boxing, paper.response.interact_pointer_pos())
        else {
            return;
        };
        let origin = paper.response.ctx.input(|input| input.pointer.press_origin());
        self.drag_start = origin.map(|at| paper.to_sheet(at)).or(self.drag_start);
        let Some(start) = self.drag_start else { return };
        let drawn = ViewBox::new(side, start, paper.to_sheet(pointer));
        paper.area(drawn.bounds(), paper.inks.picked);
        if paper.response.drag_stopped_by(PointerButton::Primary) {
            boxes.retain(|view| view.side != side && !view.bounds().overlaps(&drawn.bounds()));
            boxes.push(drawn);
            (settings.views, self.boxing, self.drag_start) = (boxes, None, None);
        }
    }

    /// The other button on a line opens a menu of roles for it.
    fn offer_roles(&mut self, paper: &Paper, outcome: &Outcome, settings: &mut Settings) {
        let marks = &outcome.sheet.marks;
        if let Some(at) =
            paper.response.interact_pointer_pos().filter(|_| paper.response.secondary_clicked())
        {
            let gaps = marks.iter().map(|mark| mark.curve.distance(paper.to_sheet(at))).enumerate();
            let near = gaps.filter(|&(_, gap)| gap <= GRAB * paper.pixel());
            self.asked_about = near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(mark, _)| mark);
        }
        let Some((mark, role)) =
            self.asked_about.and_then(|place| Some((marks.get(place)?, outcome.roles[place])))
        else {
            return;
        };
        paper.response.context_menu(|ui| {
            paper.glow(&mark.curve, paper.inks.picked);
            ui.weak(format!("This line, on layer {}, is", mark.pen.layer));
            for other in Role::ALL {
                if ui.selectable_label(other == role, other.name()).clicked() {
                    settings.set_line_role(&mark.curve, other);
                }
            }
        });
    }
}

/// A frame would leave the views small, so it is fitted only while it may be corrected. Otherwise
/// the views are, with the dimensions that are near them.
fn to_fit(outcome: &Outcome, is_correcting: bool) -> Bounds2 {
    let around = |is_wanted: &dyn Fn(Role) -> bool| {
        let marks = outcome.sheet.marks.iter().zip(&outcome.roles);
        Bounds2::around(
            marks.filter(|(_, role)| is_wanted(**role)).map(|(it, _)| it.curve.bounds()),
        )
    };
    let views = around(&|role| role.style().is_some());
    let all = if is_correcting || views.is_empty() {
        around(&|_| true)
    } else {
        let is_aside =
            |role| matches!(role, Role::Frame | Role::Text | Role::Construction | Role::Other);
        around(&|role| !is_aside(role)).common(&views.grown(0.15 * views.size().max()))
    };
    if all.is_empty() {
        Bounds2::of([Point2::origin()]).grown(1.0)
    } else {
        all.grown(0.04 * all.size().max())
    }
}

pub(super) fn paint_unexplained(paper: &Paper, solutions: &Solutions) {
    for line in solutions.unexplained() {
        paper.glow(
            &solutions.drawing().views[line.view].on_sheet(&line.stroke.curve),
            paper.inks.wrong,
        );
    }
}

/// What is set aside is faint, and the part's own lines go over it.
fn paint_lines(paper: &Paper, outcome: &Outcome) {
    let (sheet, in_sight, faint) =
        (&outcome.sheet, paper.bounds(), paper.inks.faint.gamma_multiply(0.75));
    let marks = sheet
        .marks
        .iter()
        .zip(&outcome.roles)
        .filter(|(mark, _)| mark.curve.bounds().overlaps(&in_sight));
    let (own, aside): (Vec<_>, Vec<_>) = marks.partition(|(_, role)| role.style().is_some());
    aside.iter().for_each(|(mark, _)| paper.curve(&mark.curve, 0.8, faint));
    for hatch in sheet.hatches.iter().filter(|hatch| hatch.bounds().overlaps(&in_sight)) {
        let spacing = if hatch.filled { 1.0 } else { 7.0 } * paper.pixel();
        hatch
            .lines(spacing)
            .into_iter()
            .for_each(|[from, to]| paper.curve(&Curve2::Line { from, to }, 0.8, faint));
    }
    sheet
        .texts
        .iter()
        .filter(|text| in_sight.overlaps(&super::captions::extent(text)))
        .for_each(|text| paper.lettering(text, paper.inks.faint));
    for (mark, style) in own.into_iter().filter_map(|(mark, role)| Some((mark, role.style()?))) {
        paper.stroke(&Stroke::new(mark.curve.clone(), style), paper.inks.line);
    }
}
