//! What came of the last thing that the user asked for, said in full at the foot of the window.

use std::time::Duration;

use egui::{Align2, Area, Context, Frame, Id, Label, Order, vec2};

use super::command::icons;
use super::theme::Inks;
use super::widgets::{glyph, icon_button};
use crate::support::FileError;

/// How many seconds good news stays. A fault stays until it is dismissed.
const LINGER: f64 = 6.0;
const WIDEST: f32 = 620.0;

#[derive(Clone)]
struct Notice {
    news: Result<String, String>,
    since: f64,
}

pub(super) fn tell(context: &Context, news: Result<String, FileError>) {
    let since = context.input(|input| input.time);
    let notice = Notice { news: news.map_err(|why| why.to_string()), since };
    context.data_mut(|data| data.insert_temp(Id::NULL, notice));
    context.request_repaint();
}

pub(super) fn dismiss(context: &Context) {
    context.data_mut(|data| data.remove::<Notice>(Id::NULL));
}

pub(super) fn show(context: &Context) {
    let Some(Notice { news, since }) = context.data(|data| data.get_temp(Id::NULL)) else { return };
    if news.is_ok() {
        match Duration::try_from_secs_f64(since + LINGER - context.input(|input| input.time)) {
            Ok(left) => context.request_repaint_after(left),
            Err(_) => return dismiss(context),
        }
    }
    // An area remembers its size, so each text has its own.
    let area = Area::new(Id::unique(("notice", &news))).order(Order::Tooltip);
    area.anchor(Align2::CENTER_BOTTOM, vec2(0.0, -44.0)).show(context, |ui| {
        let inks = Inks::of(ui);
        let (text, symbol, colour) = match &news {
            Ok(done) => (done, icons::ICON_CHECK_CIRCLE, inks.good),
            Err(why) => (why, icons::ICON_ERROR, inks.wrong),
        };
        Frame::popup(ui.style()).stroke((1.0, colour)).inner_margin(vec2(12.0, 6.0)).show(
            ui,
            |ui| {
                ui.horizontal(|ui| {
                    ui.label(glyph(context, symbol).color(colour));
                    ui.scope(|ui| {
                        ui.set_max_width(WIDEST);
                        ui.add(Label::new(text).wrap().selectable(true));
                    });
                    if icon_button(ui, icons::ICON_CLOSE, "Dismiss").clicked() {
                        dismiss(context);
                    }
                });
            },
        );
    });
}
