//! Every colour of the window, and the look of its widgets, in the light and the dark theme.

use egui::{Color32, Context, CornerRadius, FontId, Stroke, TextStyle, Theme, Ui, vec2};

/// Material is the same in both themes, so that a picture of a part is too.
pub(super) const PLAIN: Color32 = Color32::from_rgb(176, 198, 226);
pub(super) const MARKED: Color32 = Color32::from_rgb(250, 190, 96);
pub(super) const GHOST: Color32 = Color32::from_rgb(214, 204, 226);
pub(super) const GUESSED: Color32 = Color32::from_rgb(190, 140, 250);
pub(super) const LIT: Color32 = Color32::from_rgb(104, 168, 255);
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
    panel: Color32,
    button: Color32,
    border: Color32,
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
            paper: pick([255, 255, 253], [20, 22, 26]),
            line: pick([30, 34, 40], [226, 230, 236]),
            faint: pick([104, 112, 124], [146, 154, 166]),
            accent: pick([24, 100, 214], [104, 168, 255]),
            picked: pick([190, 40, 150], [244, 130, 214]),
            hint: pick([196, 108, 0], [255, 184, 72]),
            guessed: pick([118, 62, 200], [196, 156, 255]),
            wrong: pick([200, 40, 40], [255, 116, 108]),
            good: pick([20, 126, 70], [96, 208, 138]),
            panel: pick([241, 243, 246], [33, 36, 42]),
            button: pick([225, 229, 235], [52, 57, 66]),
            border: pick([212, 217, 224], [58, 63, 73]),
        }
    }
}

pub(super) fn install(context: &Context) {
    for theme in [Theme::Light, Theme::Dark] {
        let inks = Inks::new(theme == Theme::Dark);
        context.style_mut_of(theme, |style| {
            let sizes = [
                (TextStyle::Body, 14.0),
                (TextStyle::Button, 14.0),
                (TextStyle::Small, 11.5),
                (TextStyle::Heading, 19.0),
            ];
            style.text_styles.extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
            style.spacing.button_padding = vec2(9.0, 4.0);
            style.spacing.item_spacing = vec2(7.0, 6.0);
            style.spacing.interact_size.y = 24.0;
            style.interaction.selectable_labels = false;

            let visuals = &mut style.visuals;
            (visuals.panel_fill, visuals.window_fill) = (inks.panel, inks.panel);
            (visuals.extreme_bg_color, visuals.weak_text_color) = (inks.paper, Some(inks.faint));
            (visuals.error_fg_color, visuals.warn_fg_color) = (inks.wrong, inks.hint);
            visuals.selection.bg_fill = inks.panel.lerp_to_gamma(inks.accent, 0.22);
            visuals.selection.stroke = Stroke::new(1.0, inks.accent);
            let widgets = &mut visuals.widgets;
            widgets.noninteractive.bg_stroke.color = inks.border;
            (widgets.inactive.weak_bg_fill, widgets.inactive.bg_fill) = (inks.button, inks.button);
            for state in [
                &mut widgets.noninteractive,
                &mut widgets.inactive,
                &mut widgets.hovered,
                &mut widgets.active,
                &mut widgets.open,
            ] {
                (state.corner_radius, state.fg_stroke.color) = (CornerRadius::same(5), inks.line);
            }
        });
    }
}
