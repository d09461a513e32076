//! The solid that is shown large, with its named views and its section.

use egui::{Align2, FontId, Key, Ui, vec2};

use super::highlights::Highlight;
use super::solved::Part;
use crate::app::theme::{self, Inks};
use crate::app::viewport::{Body, Orbit, Shape, Space, Stage};
use crate::app::widgets::{pressed, zoom_by_keys};
use crate::drawing::Side;
use crate::geometry::{Plane, Vector3};
use crate::interpret::Count;
use crate::solid::FaceId;

#[derive(Default)]
pub(super) struct SolidPane {
    /// The gallery turns with it.
    pub orbit: Orbit,
    /// The axis that a section is square to, and how far along it the cut is.
    section: Option<usize>,
    share: f64,
    /// The tinted faces of the last frame, which seldom change.
    tinted: Vec<(Option<Count>, Vec<FaceId>, Shape)>,
}

impl SolidPane {
    /// Call it when the numbers of the solids come to mean others.
    pub fn forget(&mut self) {
        self.tinted.clear();
    }

    pub fn tools(&mut self, ui: &mut Ui) {
        let named = [
            ("Front", Key::Num1, Side::Front),
            ("Top", Key::Num2, Side::Top),
            ("Right", Key::Num3, Side::Right),
        ];
        let views = named.map(|(name, key, side)| (name, key, side.towards()));
        for (name, key, from) in
            views.into_iter().chain([("3D", Key::Num0, Orbit::default().frame().towards)])
        {
            if ui
                .button(name)
                .on_hover_text(format!("Key {}. It also fits the part.", key.name()))
                .clicked()
                || pressed(ui, key)
            {
                self.orbit.turn_to(from);
            }
        }
        ui.separator();
        ui.weak("Section");
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            if ui.selectable_label(self.section == Some(axis), name).clicked() {
                (self.section, self.share) = ((self.section != Some(axis)).then_some(axis), 0.5);
            }
        }
        if self.section.is_some() {
            ui.add(egui::Slider::new(&mut self.share, 0.0..=1.0).show_value(false));
        }
        self.orbit.zoom_by(zoom_by_keys(ui));
        let turns = [
            (Key::A, vec2(-1.0, 0.0)),
            (Key::D, vec2(1.0, 0.0)),
            (Key::W, vec2(0.0, -1.0)),
            (Key::S, vec2(0.0, 1.0)),
        ];
        turns
            .into_iter()
            .filter(|&(key, _)| pressed(ui, key))
            .for_each(|(_, way)| self.orbit.turn_by(way * 20.0));
    }

    pub fn show(&mut self, ui: &mut Ui, part: &Part, marks: &[Highlight]) -> Space {
        let (inks, bounds) = (Inks::of(ui), part.shape.bounds);
        let marks: Vec<&Highlight> = marks.iter().filter(|mark| !mark.faces.is_empty()).collect();
        let mut before = std::mem::take(&mut self.tinted);
        for mark in &marks {
            let known = before
                .iter()
                .position(|(number, faces, _)| *number == part.number && *faces == mark.faces);
            let fresh = || {
                (
                    part.number.clone(),
                    mark.faces.clone(),
                    part.shape.faces(|face| mark.faces.contains(&face)),
                )
            };
            self.tinted.push(known.map_or_else(fresh, |place| before.swap_remove(place)));
        }
        let tints = self.tinted.iter().zip(marks).map(|((.., shape), mark)| {
            let tint = match mark.colour {
                colour if colour == inks.accent => theme::LIT,
                colour if colour == inks.guessed => theme::GUESSED,
                _ => theme::MARKED,
            };
            Body::at_rest(shape, tint)
        });
        let bodies: Vec<Body> =
            [Body::at_rest(&part.shape, Body::PLAIN)].into_iter().chain(tints).collect();
        let cutting_plane = self.section.map(|axis| {
            let normal = Vector3::ith(axis, self.orbit.frame().towards[axis].signum());
            Plane::through(bounds.min.lerp(&bounds.max, self.share), normal)
        });
        let space =
            Stage { cutting_plane }.show(ui, ui.available_size(), &mut self.orbit, bounds, &bodies);
        space.axes(inks);
        let [x, y, z]: [f64; 3] = part.size.map(|length| (length * 100.0).round() / 100.0).into();
        let name = match &part.number {
            Some(number) => format!("Solid {}", number.grouped()),
            None => "The nearest solid found, not a fit".into(),
        };
        let is_tinted = part.guessed.iter().any(|guess| !guess.faces.is_empty());
        let key = if is_tinted { "\nViolet faces are guessed" } else { "" };
        let caption = format!("{name}\n{x} × {y} × {z} mm\n{:.1} mm³{key}", part.solid.volume());
        let corner = space.response.rect.left_top() + vec2(12.0, 10.0);
        space.painter.text(
            corner,
            Align2::LEFT_TOP,
            caption,
            FontId::proportional(13.0),
            inks.faint,
        );
        space
    }
}
