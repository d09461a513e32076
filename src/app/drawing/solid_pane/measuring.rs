//! A click on the solid measures what it is on, and a second click the gap to that.

use egui::{Align2, FontId, Grid, Key, Rect, Ui};

use super::card;
use crate::app::command::icons;
use crate::app::drawing::highlights::Highlight;
use crate::app::drawing::solved::Part;
use crate::app::keyboard::pressed;
use crate::app::theme::Inks;
use crate::app::viewport::{DisplayMesh, GRAB, Space, Target};
use crate::app::widgets::{figure, icon_button, strong};
use crate::geometry::Point3;
use crate::solid::{Measured, Measurement};

#[derive(Default)]
pub(super) struct Measuring {
    /// The solid that was clicked. A measure does not hold for another.
    of: Option<DisplayMesh>,
    /// No more than two.
    picked: Vec<Measured>,
}

impl Measuring {
    /// What is being measured.
    pub fn highlight(&mut self, part: &Part, inks: Inks) -> Highlight {
        if self.of.take_if(|shape| !shape.is(&part.shape)).is_some() {
            self.picked.clear();
        }
        let faces = self.picked.iter().flat_map(|it| it.faces.clone()).collect();
        let edges = self.picked.iter().flat_map(|it| it.edges.clone()).collect();
        Highlight { faces, ..Highlight::of_edges(edges, inks.good) }
    }

    /// Takes clicks, and gives the figures in the lower right corner of what is `free` of the
    /// stage.
    pub fn show(&mut self, ui: &Ui, space: &Space, part: &Part, free: Rect) {
        let inks = Inks::of(ui);
        let pointed = space.target(&part.shape).filter(|_| !space.response.dragged());
        let corner = pointed.and_then(|(target, _)| corner_near(space, part, target));
        if let Some(corner) = corner {
            space.painter.circle_filled(space.to_screen(corner), 5.5, inks.accent);
        }
        if space.response.clicked() {
            let whole = pointed.and_then(|(target, at)| match target {
                Target::Edge(edge) => Measured::edge(&part.solid, edge),
                Target::Face(face) => Measured::face(&part.solid, face, at),
            });
            self.of = Some(part.shape.clone());
            self.pick(corner.map(Measured::corner).or(whole));
            ui.ctx().request_repaint();
        }
        if pressed(ui, Key::Escape) {
            self.picked.clear();
        }
        if self.picked.is_empty() {
            let font = FontId::proportional(12.0);
            let hint = "Click an edge or a face to measure";
            space.painter.text(free.right_bottom(), Align2::RIGHT_BOTTOM, hint, font, inks.faint);
        } else {
            self.paint(space, inks);
            card(ui, "measures", free, Align2::RIGHT_BOTTOM, |ui| self.figures(ui));
        }
    }

    /// A click on nothing lets go of all, one on what is picked of that, and a third starts anew.
    fn pick(&mut self, clicked: Option<Measured>) {
        let Some(clicked) = clicked else { return self.picked.clear() };
        let is_it = |it: &Measured| {
            (&it.edges, &it.faces, &it.sizes) == (&clicked.edges, &clicked.faces, &clicked.sizes)
        };
        match self.picked.iter().position(is_it) {
            Some(known) => _ = self.picked.remove(known),
            None if self.picked.len() == 2 => self.picked = vec![clicked],
            None => self.picked.push(clicked),
        }
    }

    /// The corners that are picked, and the line of the distance with its figure.
    fn paint(&self, space: &Space, inks: Inks) {
        let corners = self.picked.iter().filter(|it| it.edges.is_empty() && it.faces.is_empty());
        for datum in corners.flat_map(|corner| &corner.datum) {
            space.painter.circle_filled(space.to_screen(datum.point), 5.5, inks.good);
        }
        let [first, second] = &self.picked[..] else { return };
        let gap = first.gap_to(second);
        let Some((ends, size)) = gap.ends.zip(gap.sizes.first()) else { return };
        let ends = ends.map(|end| space.to_screen(end));
        space.painter.line_segment(ends, (4.0, inks.paper));
        space.painter.line_segment(ends, (1.6, inks.line));
        for end in ends {
            space.painter.circle(end, 3.0, inks.line, (1.0, inks.paper));
        }
        let words =
            space.painter.layout_no_wrap(spelled(size), FontId::proportional(13.0), inks.line);
        let place = Rect::from_center_size(ends[0].lerp(ends[1], 0.5), words.size());
        space.painter.rect_filled(place.expand(3.0), 4.0, inks.paper);
        space.painter.galley(place.min, words, inks.line);
    }

    fn figures(&mut self, ui: &mut Ui) {
        let (title, sizes, hint) = match &self.picked[..] {
            [first, second] => {
                let sizes = first.gap_to(second).sizes;
                let hint =
                    sizes.is_empty().then_some("A free curve has no centre to measure from.");
                (format!("{} to {}", first.name, second.name.to_lowercase()), sizes, hint)
            }
            [one] => (one.name.into(), one.sizes.clone(), Some("Click another for the distance.")),
            _ => return,
        };
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.horizontal(|ui| {
            ui.colored_label(Inks::of(ui).good, title);
            if icon_button(ui, icons::ICON_CLOSE, "Clear the measurement").clicked() {
                self.picked.clear();
            }
        });
        Grid::new("sizes").num_columns(2).min_row_height(18.0).show(ui, |ui| {
            for size in &sizes {
                ui.weak(size.name);
                ui.add(egui::Label::new(strong(spelled(size))).selectable(true));
                ui.end_row();
            }
        });
        if let Some(hint) = hint {
            ui.label(egui::RichText::new(hint).small().weak());
        }
    }
}

/// The end of an edge that the pointer is on.
fn corner_near(space: &Space, part: &Part, target: Target) -> Option<Point3> {
    let (Target::Edge(edge), Some(pointer)) = (target, space.response.hover_pos()) else {
        return None;
    };
    let is_near = |&end: &Point3| f64::from(space.to_screen(end).distance(pointer)) <= 1.5 * GRAB;
    part.solid.corners_of(edge)?.into_iter().find(is_near)
}

fn spelled(size: &Measurement) -> String {
    format!("{}{}", figure(size.value, if size.unit == " mm" { 3 } else { 2 }), size.unit)
}
