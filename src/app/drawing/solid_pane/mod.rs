//! The solid that is shown large, and the tools to look at it: views, styles, a section, measures.

mod measuring;
mod properties;
mod section;
#[cfg(test)]
mod tests;

use egui::{Align2, Area, Color32, FontId, Frame, Key, Rect, Ui, vec2};

use self::measuring::Measuring;
use self::properties::Properties;
use self::section::SectionTool;
use super::highlights::Highlight;
use super::solved::Part;
use crate::app::command::{Command, Menu, gesture, icons};
use crate::app::keyboard::{pressed, zoom_by_keys};
use crate::app::theme::{self, Inks};
use crate::app::viewport::{Body, DisplayMesh, Orbit, Rendering, Space, Stage, view_cube};
use crate::app::widgets::{figure, section};
use crate::drawing::Side;

const FIT: Command = Command::new(Menu::View, "Fit the solid", icons::ICON_FIT_SCREEN).key(Key::F);
const PICTORIAL: Command =
    Command::new(Menu::View, "Pictorial view", icons::ICON_3D_ROTATION).key(Key::Num0);
const VIEWS: [(Side, &str, Key); 6] = [
    (Side::Front, "Front view", Key::Num1),
    (Side::Top, "Top view", Key::Num2),
    (Side::Right, "Right view", Key::Num3),
    (Side::Back, "Back view", Key::Num4),
    (Side::Bottom, "Bottom view", Key::Num5),
    (Side::Left, "Left view", Key::Num6),
];
const RENDERINGS: [(Rendering, Command); 3] = [
    (Rendering::Shaded, Command::new(Menu::View, "Shaded", icons::ICON_DEPLOYED_CODE)),
    (
        Rendering::HiddenLine,
        Command::new(Menu::View, "Hidden lines dashed", icons::ICON_LINE_STYLE),
    ),
    (
        Rendering::XRay,
        Command::new(Menu::View, "X-ray", icons::ICON_OPACITY).hint("See through the body"),
    ),
];
const SECTION: Command = Command::new(Menu::View, "Section view", icons::ICON_CONTENT_CUT)
    .key(Key::X)
    .hint("Cut the solid with a plane square to x, y or z");
const PROPERTIES: Command = Command::new(Menu::Tools, "Part properties", icons::ICON_WEIGHT)
    .key(Key::I)
    .hint("Size, volume, area, centre of mass, and mass for a material");

#[derive(Default)]
pub(super) struct SolidPane {
    /// The small pictures turn with it.
    pub orbit: Orbit,
    rendering: Rendering,
    /// While the body is ghosted for a question, the rendering to go back to.
    before_ghost: Option<Rendering>,
    section: Option<SectionTool>,
    measuring: Measuring,
    properties: Properties,
    shows_properties: bool,
    wants_fit: bool,
}

impl SolidPane {
    /// Turns X-ray on when a question comes, and back off when none is left.
    pub fn ghost(&mut self, is_asking: bool) {
        match (is_asking, self.before_ghost) {
            (true, None) => {
                self.before_ghost = Some(std::mem::replace(&mut self.rendering, Rendering::XRay))
            }
            (false, Some(before)) => (self.rendering, self.before_ghost) = (before, None),
            _ => {}
        }
    }

    pub fn tools(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 2.0;
        self.wants_fit |= FIT.icon(ui);
        if PICTORIAL.icon(ui) {
            self.orbit.turn_to(Orbit::default().frame().towards);
        }
        for (side, name, key) in VIEWS {
            if Command::new(Menu::View, name, icons::ICON_CROP_SQUARE).key(key).offer(ui.ctx()) {
                self.orbit.turn_to(side.towards());
            }
        }
        ui.separator();
        for (rendering, command) in RENDERINGS {
            if command.on(self.rendering == rendering).icon(ui) {
                self.rendering = rendering;
            }
        }
        ui.separator();
        if SECTION.on(self.section.is_some()).icon(ui) {
            self.section =
                self.section.is_none().then(|| SectionTool::facing(self.orbit.frame().towards));
        }
        self.shows_properties ^= PROPERTIES.on(self.shows_properties).icon(ui);
        self.keys(ui);
    }

    fn keys(&mut self, ui: &Ui) {
        self.orbit.zoom_by(zoom_by_keys(ui));
        let turns =
            [(Key::A, -1.0, 0.0), (Key::D, 1.0, 0.0), (Key::W, 0.0, -1.0), (Key::S, 0.0, 1.0)];
        for (_, x, y) in turns.into_iter().filter(|&(key, ..)| pressed(ui, key)) {
            self.orbit.turn_by(vec2(x, y) * 20.0);
        }
        if pressed(ui, Key::V) {
            self.rendering = RENDERINGS[(self.rendering as usize + 1) % RENDERINGS.len()].0;
        }
        let gestures = [
            ("Drag, or W A S D", "Turn the solid"),
            ("Right drag, wheel", "Pan and zoom the solid"),
            ("V", "Shaded, hidden lines or X-ray"),
            ("Click on the solid", "Measure, and then to a second thing"),
        ];
        gestures.into_iter().for_each(|(action, effect)| gesture(ui.ctx(), action, effect));
    }

    /// The part's sizes and its mass, as a table.
    pub fn properties(&mut self, ui: &mut Ui, part: &Part) {
        section(ui, PROPERTIES.name);
        self.properties.show(ui, part);
    }

    /// Paints the solid and its marks, with the tools' own panels over them.
    pub fn show(&mut self, ui: &mut Ui, part: &Part, highlights: &[Highlight]) -> Space {
        let (inks, bounds, size) = (Inks::of(ui), part.shape.bounds, ui.available_size());
        if std::mem::take(&mut self.wants_fit) {
            self.orbit.fit(bounds, size);
        }
        let measured = self.measuring.highlight(part, inks);
        let highlights: Vec<&Highlight> = highlights.iter().chain([&measured]).collect();
        let patches = patches(part, &highlights, inks);
        let tinted = patches.iter().map(|(patch, tint)| Body::at_rest(patch, *tint));
        let bodies: Vec<Body> =
            [Body::at_rest(&part.shape, Body::PLAIN)].into_iter().chain(tinted).collect();
        let cutting_plane = self.section.map(|it| it.plane(bounds, self.orbit.frame().towards));
        let mut stage = Stage { cutting_plane, rendering: self.rendering, shows_buried: false };
        let space = stage.show(ui, size, &mut self.orbit, bounds, &bodies);

        let place = space.response.rect;
        highlights.iter().for_each(|highlight| highlight.paint_in(&space, part.solid.complex()));
        space.axes(inks);
        view_cube(ui, place, &mut self.orbit);
        let corner = place.left_top() + vec2(12.0, 10.0);
        let font = FontId::proportional(13.0);
        let caption = space.painter.text(corner, Align2::LEFT_TOP, caption(part), font, inks.faint);
        let mut free = place.shrink(8.0).with_min_y(caption.max.y + 8.0);
        if let Some(section) = &mut self.section {
            section.outline(&space, bounds, inks);
            let taken =
                card(ui, "section", free, Align2::RIGHT_BOTTOM, |ui| section.controls(ui, bounds));
            free.max.y = taken.min.y - 6.0;
        }
        if self.shows_properties {
            card(ui, "properties", free, Align2::LEFT_TOP, |ui| self.properties.show(ui, part));
        }
        self.measuring.show(ui, &space, part, free);
        space
    }
}

/// The marked faces, as one patch for each tint. Each covers those before it.
fn patches(part: &Part, highlights: &[&Highlight], inks: Inks) -> Vec<(DisplayMesh, Color32)> {
    let tint_of = |highlight: &Highlight| match highlight.colour {
        colour if colour == inks.accent => theme::LIT,
        colour if colour == inks.guessed => theme::GUESSED,
        colour if colour == inks.good => theme::MEASURED,
        _ => theme::MARKED,
    };
    let patch = |tint: Color32| {
        let own = highlights.iter().filter(|highlight| tint_of(highlight) == tint);
        let faces: Vec<_> = own.flat_map(|highlight| highlight.faces.iter().copied()).collect();
        (!faces.is_empty()).then(|| (part.patch(&faces), tint))
    };
    [theme::GUESSED, theme::MARKED, theme::LIT, theme::MEASURED]
        .into_iter()
        .filter_map(patch)
        .collect()
}

fn caption(part: &Part) -> String {
    let name = match &part.number {
        Some(number) => format!("Solid {}", number.grouped()),
        None => "The nearest solid found, not a fit".into(),
    };
    let is_tinted = part.guessed.iter().any(|guess| !guess.faces.is_empty());
    let key = if is_tinted { "\nViolet faces are guessed" } else { "" };
    format!("{name}\n{}{key}", extent(part))
}

fn extent(part: &Part) -> String {
    format!("{} mm", Vec::from_iter(part.size.iter().map(|&length| figure(length, 2))).join(" × "))
}

/// A small panel that floats in one corner of a place. Gives the room that it took.
fn card(ui: &Ui, name: &str, within: Rect, corner: Align2, contents: impl FnOnce(&mut Ui)) -> Rect {
    let area =
        Area::new(ui.scope_id().with(name)).pivot(corner).fixed_pos(corner.pos_in_rect(&within));
    let frame = Frame::popup(ui.style()).inner_margin(8).shadow(egui::Shadow::NONE);
    area.fade_in(false).show(ui.ctx(), |ui| frame.show(ui, contents)).response.rect
}
