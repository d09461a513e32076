//! Small widgets that every workspace uses.

use egui::{
    Align, Button, Color32, Context, Frame, Id, Layout, Modal, Response, RichText, Ui, UiBuilder,
    vec2,
};
use egui_material_icons::{MaterialIcon as Icon, icons};

use super::theme::Inks;

/// A row that keeps its height whatever is in it, so that the paper below does not jump.
pub(super) fn row(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let size = egui::vec2(ui.available_width(), 32.0);
    ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
        ui.set_min_height(size.y);
        contents(ui);
    });
}

/// The left part of a row, which leaves room for what is [`trailing`].
pub(super) fn leading(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let mut place = ui.available_rect_before_wrap();
    place.max.x = (place.max.x - trailing_width(ui) - 8.0).max(place.min.x);
    ui.scope_builder(UiBuilder::new().max_rect(place), contents);
}

/// The right end of a row. It is laid out from the left, which is the order that Tab takes.
pub(super) fn trailing(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let (mut place, known) = (ui.max_rect(), trailing_width(ui));
    // Its width is known only from the last frame. It has the whole row's, so that it is not
    // squeezed.
    place = place.translate(vec2(place.width() - known, 0.0));
    let builder = UiBuilder::new().id_salt("trailing").max_rect(place);
    let mut end = ui.new_child(builder.layout(Layout::left_to_right(Align::Center)));
    contents(&mut end);
    let (id, width) = (ui.unique_id().with("trailing"), end.min_rect().width());
    if (width - known).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, width));
        ui.ctx().request_repaint();
    }
}

fn trailing_width(ui: &Ui) -> f32 {
    let id = ui.unique_id().with("trailing");
    ui.data(|data| data.get_temp(id)).unwrap_or(0.0)
}

/// An icon as text. It is blank in the one frame that its font may take to load.
pub(super) fn glyph(context: &Context, icon: Icon) -> RichText {
    if context.fonts(|fonts| fonts.definitions().families.contains_key(&icon.font_family())) {
        return icon.rich_text().size(17.0);
    }
    egui_material_icons::initialize(context);
    context.request_repaint();
    RichText::default()
}

/// A square button with an icon, which the caller has yet to name.
pub(super) fn bare_icon(ui: &mut Ui, icon: Icon, is_on: Option<bool>) -> Response {
    let face = (egui::Atom::grow(), glyph(ui.ctx(), icon).size(19.0), egui::Atom::grow());
    let button = match is_on {
        Some(is_on) => Button::selectable(is_on, face),
        None => Button::new(face).frame_when_inactive(false),
    };
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(2.0, 1.0));
    let response = ui.add(button.gap(0.0).min_size(vec2(28.0, 26.0)));
    ui.spacing_mut().button_padding = padding;
    response
}

/// An icon with its name as a tooltip, for something that is no command.
pub(super) fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    bare_icon(ui, icon, None).accessible_name(name).on_hover_text(name)
}

/// A window over the rest, which has the pointer and the keyboard.
pub(super) fn dialog(context: &Context, id: Id) -> Modal {
    Modal::new(id).frame(Frame::popup(&context.global_style()).inner_margin(18).corner_radius(10))
}

/// Text in the heavier type of headings.
pub(super) fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).heading().size(13.0)
}

/// The one sentence that says where things stand. A long one is smaller and wraps, and is never
/// cut.
pub(super) fn headline(ui: &mut Ui, text: &str, colour: Color32) {
    let font = egui::FontId { size: 15.0, ..egui::TextStyle::Heading.resolve(ui.style()) };
    let width = ui.painter().layout_no_wrap(text.into(), font, colour).size().x;
    let size = if width <= ui.available_width() { 15.0 } else { 12.5 };
    ui.add(egui::Label::new(strong(text).size(size).color(colour)).wrap());
}

/// The button of the next thing to do.
pub(super) fn primary(ui: &mut Ui, label: &str) -> Response {
    let inks = Inks::of(ui);
    ui.add(Button::new(RichText::new(label).color(inks.paper)).fill(inks.accent))
}

/// The heading of a part of a panel.
pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(strong(title).size(13.5));
}

/// A number to type, shown with no more digits than it has.
pub(super) fn number_field(value: &mut f64) -> egui::DragValue<'_> {
    let short = |value: f64, _| ((value * 1e6).round() / 1e6).to_string();
    let parse = |text: &str| text.trim().replace(',', ".").parse().ok();
    egui::DragValue::new(value).speed(0.0).custom_formatter(short).custom_parser(parse)
}

/// A button that opens a list under it.
pub(super) fn drop_down(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui)) -> Response {
    let arrow = glyph(ui.ctx(), icons::ICON_EXPAND_MORE).weak();
    let list = |ui: &mut Ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        contents(ui);
    };
    ui.menu_button((label, arrow), list).response.accessible_name(label)
}

/// A ring of dots. Unlike egui's own it moves in steps, which leaves the processor to the work.
pub(super) fn spinner(ui: &mut Ui) {
    const DOTS: u8 = 8;
    const SECONDS_A_STEP: f64 = 0.2;
    let (rect, _) = ui.allocate_exact_size(vec2(18.0, 18.0), egui::Sense::hover());
    let head = (ui.input(|input| input.time) / SECONDS_A_STEP % f64::from(DOTS)) as u8;
    for age in 0..DOTS {
        let [turn, faded] = [head + DOTS - age, age].map(|dots| f32::from(dots) / f32::from(DOTS));
        let at = rect.center() + 6.5 * egui::Vec2::angled(turn * std::f32::consts::TAU);
        ui.painter().circle_filled(at, 1.7, Inks::of(ui).accent.gamma_multiply(1.0 - faded));
    }
    ui.ctx().request_repaint_after(std::time::Duration::from_secs_f64(SECONDS_A_STEP));
}

/// A measure to at most so many decimals, with no needless zeros.
pub(super) fn figure(value: f64, decimals: i32) -> String {
    let unit = 10_f64.powi(decimals);
    ((value * unit).round() / unit + 0.0).to_string()
}
