//! Every colour of the window, and the look of its widgets, in the light and the dark theme.

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Shadow, Stroke,
    Style, TextStyle, Theme, Ui, vec2,
};

/// Material is the same in both themes, so that a picture of a part is too.
pub(super) const PLAIN: Color32 = Color32::from_rgb(176, 198, 226);
pub(super) const MARKED: Color32 = Color32::from_rgb(250, 190, 96);
pub(super) const GHOST: Color32 = Color32::from_rgb(214, 204, 226);
pub(super) const GUESSED: Color32 = Color32::from_rgb(190, 140, 250);
pub(super) const LIT: Color32 = Color32::from_rgb(104, 168, 255);
/// What is only in the first of two parts, and what is only in the second.
pub(super) const ONLY: [Color32; 2] =
    [Color32::from_rgb(240, 120, 96), Color32::from_rgb(96, 200, 140)];
/// A page that is to be printed.
pub(super) const PRINT: Color32 = Color32::WHITE;
/// A face that is being measured.
pub(super) const MEASURED: Color32 = Color32::from_rgb(120, 214, 160);
pub(super) const EDGE: Color32 = Color32::from_rgb(28, 34, 44);

#[derive(Clone, Copy)]
pub(super) struct Inks {
    pub paper: Color32,
    pub line: Color32,
    pub faint: Color32,
    pub accent: Color32,
    pub picked: Color32,
    pub hint: Color32,
    pub guessed: Color32,
    pub wrong: Color32,
    pub good: Color32,
    /// Behind the panes.
    pub backdrop: Color32,
    pub panel: Color32,
    pub border: Color32,
    button: Color32,
    hovered: Color32,
}

impl Inks {
    pub fn of(ui: &Ui) -> Self {
        Self::new(ui.visuals().dark_mode)
    }

    fn new(is_dark: bool) -> Self {
        let pick = |light: [u8; 3], dark: [u8; 3]| {
            let [red, green, blue] = if is_dark { dark } else { light };
            Color32::from_rgb(red, green, blue)
        };
        Self {
            paper: pick([255, 255, 255], [21, 23, 28]),
            line: pick([30, 34, 40], [226, 230, 236]),
            faint: pick([98, 106, 120], [146, 154, 166]),
            accent: pick([24, 100, 214], [104, 168, 255]),
            picked: pick([190, 40, 150], [244, 130, 214]),
            hint: pick([196, 108, 0], [255, 184, 72]),
            guessed: pick([118, 62, 200], [196, 156, 255]),
            wrong: pick([200, 40, 40], [255, 116, 108]),
            good: pick([20, 126, 70], [96, 208, 138]),
            backdrop: pick([229, 232, 238], [12, 13, 16]),
            panel: pick([246, 247, 250], [31, 34, 40]),
            border: pick([214, 218, 226], [51, 55, 64]),
            button: pick([230, 233, 239], [48, 52, 61]),
            hovered: pick([216, 221, 230], [63, 68, 80]),
        }
    }
}

/// The frame of a bar across the window.
pub(super) fn bar(ui: &Ui) -> egui::Frame {
    egui::Frame::new().fill(Inks::of(ui).panel).inner_margin(vec2(12.0, 3.0))
}

pub(super) fn install(context: &Context) {
    let heavy = install_fonts(context);
    for theme in [Theme::Light, Theme::Dark] {
        context.style_mut_of(theme, |style| {
            set_sizes(style, &heavy);
            set_colours(&mut style.visuals, Inks::new(theme == Theme::Dark));
        });
    }
}

/// Inter in two weights, over egui's own fonts for the signs that it lacks. Gives the heavier.
fn install_fonts(context: &Context) -> FontFamily {
    let (mut fonts, heavy) = (FontDefinitions::default(), FontFamily::Name("heavy".into()));
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    fonts.families.insert(heavy.clone(), fallbacks);
    context.set_fonts(fonts);
    for (family, weight) in [(FontFamily::Proportional, 420.0), (heavy.clone(), 600.0)] {
        let mut data = FontData::from_static(ttf_inter::REGULAR);
        data.tweak.coords.push(b"wght", weight);
        let first = InsertFontFamily { family, priority: FontPriority::Highest };
        context.add_font(FontInsert::new(&format!("Inter {weight}"), data, vec![first]));
    }
    egui_material_icons::initialize(context);
    heavy
}

fn set_sizes(style: &mut Style, heavy: &FontFamily) {
    style.text_styles.extend([
        (TextStyle::Body, FontId::proportional(13.0)),
        (TextStyle::Button, FontId::proportional(13.0)),
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Heading, FontId::new(17.0, heavy.clone())),
    ]);
    let spacing = &mut style.spacing;
    (spacing.button_padding, spacing.item_spacing) = (vec2(9.0, 4.0), vec2(7.0, 6.0));
    (spacing.interact_size.y, spacing.extra_text_line_spacing) = (25.0, 2.0);
    (spacing.tooltip_width, spacing.combo_height) = (340.0, 340.0);
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;
}

fn set_colours(visuals: &mut egui::Visuals, inks: Inks) {
    (visuals.panel_fill, visuals.window_fill) = (inks.panel, inks.panel);
    (visuals.extreme_bg_color, visuals.weak_text_color) = (inks.paper, Some(inks.faint));
    (visuals.error_fg_color, visuals.warn_fg_color) = (inks.wrong, inks.hint);
    // A blinking cursor would have the window painted anew while it is at rest.
    visuals.text_cursor.blink = false;
    visuals.hyperlink_color = inks.accent;
    visuals.faint_bg_color = inks.panel.lerp_to_gamma(inks.button, 0.5);
    visuals.selection.bg_fill = inks.panel.lerp_to_gamma(inks.accent, 0.18);
    visuals.selection.stroke = Stroke::new(1.0, inks.accent);
    visuals.window_stroke = Stroke::new(1.0, inks.border);
    let color = Color32::from_black_alpha(if visuals.dark_mode { 110 } else { 36 });
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 16, spread: 0, color };
    (visuals.menu_corner_radius, visuals.slider_trailing_fill) = (CornerRadius::same(8), true);

    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = inks.border;
    for (state, fill) in [
        (&mut widgets.noninteractive, inks.panel),
        (&mut widgets.inactive, inks.button),
        (&mut widgets.hovered, inks.hovered),
        (&mut widgets.active, inks.hovered),
        (&mut widgets.open, inks.hovered),
    ] {
        (state.corner_radius, state.fg_stroke.color) = (CornerRadius::same(6), inks.line);
        (state.bg_fill, state.weak_bg_fill, state.expansion) = (fill, fill, 0.0);
    }
    (widgets.hovered.bg_stroke.color, widgets.open.bg_stroke.color) = (inks.hovered, inks.hovered);
    // This is also how the widget that has the keyboard is marked.
    widgets.active.bg_stroke.color = inks.accent;
}
