//! The start page: ways to begin, the recent files, and the samples.

mod pictures;

use std::path::PathBuf;

use egui::{
    Align2, CentralPanel, FontId, Frame, Panel, Rect, Response, Role, ScrollArea, Sense,
    StrokeKind, TextStyle, Ui, Vec2, WidgetInfo, vec2,
};

use self::pictures::{CardSubject, Pictures};
use super::command::{Command, choose};
use super::global_commands::{LEARN, NEW, OPEN};
use super::samples::SAMPLES;
use super::theme::Inks;
use super::widgets::{glyph, strong};
use super::{Request, name_of};

const DROP_HERE: &str = "Or drop files on this window: a PDF, DXF, DWG or SVG sheet, one file a \
                         view, a sketch, or two programs.";
const WAYS_TO_BEGIN: [(Command, &str, &str); 5] = [
    (OPEN, "Open a file…", "A drawing, or work that you saved"),
    (NEW[0], "New drawing", "Draw views and watch the solid form"),
    (NEW[1], "New sketch", "See whether it is fully dimensioned"),
    (NEW[2], "Compare programs", "Prove that two build the same part"),
    (LEARN, "Lessons and exercises", "Projection, step by step"),
];
const SIDE_WIDTH: f32 = 330.0;
const NARROWEST_CARD: f32 = 168.0;
const CARD_GAP: f32 = 12.0;
/// The height of the two lines under a card's picture.
const CARD_WORDS: f32 = 48.0;

#[derive(Default)]
pub(super) struct StartPage {
    pictures: Pictures,
}

struct Card {
    subject: CardSubject,
    title: String,
    about: String,
}

impl StartPage {
    /// Call it when a file may have changed.
    pub fn forget(&mut self, file: PathBuf) {
        self.pictures.forget(&CardSubject::File(file));
    }

    /// Call it while the page is out of sight, so that its pictures take no time from real work.
    pub fn rest(&mut self) {
        self.pictures.rest();
    }

    pub fn show(&mut self, ui: &mut Ui, recent: &[PathBuf]) -> Option<Request> {
        let inks = Inks::of(ui);
        let side = Panel::left("ways to begin").resizable(false).exact_size(SIDE_WIDTH);
        side.frame(Frame::new().fill(inks.panel).inner_margin(22)).show(ui, welcome);

        let recent = Vec::from_iter(recent.iter().map(|file| Card {
            subject: CardSubject::File(file.clone()),
            title: name_of(file),
            about: file.parent().map(name_of).unwrap_or_default(),
        }));
        let samples = Vec::from_iter(SAMPLES.iter().enumerate().map(|(place, sample)| Card {
            subject: CardSubject::Sample(place),
            title: sample.title.into(),
            about: sample.about.into(),
        }));
        let mut chosen = None;
        CentralPanel::default().frame(Frame::new().fill(inks.backdrop)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                Frame::new().inner_margin(22).show(ui, |ui| {
                    ui.spacing_mut().item_spacing = Vec2::splat(CARD_GAP);
                    let groups = [("Recent", &recent), ("Samples", &samples)];
                    chosen = groups
                        .map(|(title, cards)| self.group(ui, title, cards))
                        .into_iter()
                        .flatten()
                        .next();
                });
            });
        });
        chosen.map(|subject| match subject {
            CardSubject::File(file) => Request::Open(vec![file]),
            CardSubject::Sample(place) => Request::Solve {
                name: SAMPLES[place].file.into(),
                bytes: SAMPLES[place].bytes.into(),
            },
        })
    }

    /// Rows of cards that fill the width. Gives the one that was clicked.
    fn group(&mut self, ui: &mut Ui, title: &str, cards: &[Card]) -> Option<CardSubject> {
        cards.first()?;
        ui.label(strong(title).size(15.0));
        let room = ui.available_width() + CARD_GAP;
        let columns = (room / (NARROWEST_CARD + CARD_GAP)).floor().max(1.0);
        let width = (room / columns - CARD_GAP).floor();
        let (size, mut chosen) = (vec2(width, 0.8 * width + CARD_WORDS), None);
        for row in cards.chunks(columns as usize) {
            ui.horizontal(|ui| {
                for card in row.iter().filter(|card| self.card(ui, size, card).clicked()) {
                    chosen = Some(card.subject.clone());
                }
            });
        }
        ui.add_space(4.0);
        chosen
    }

    fn card(&mut self, ui: &mut Ui, size: Vec2, card: &Card) -> Response {
        let (inks, (rect, response)) = (Inks::of(ui), ui.allocate_exact_size(size, Sense::click()));
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &card.title));
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(rect) {
            return response;
        }
        ui.painter().rect_filled(rect, 8.0, inks.paper);
        let (picture, words) = rect.split_top_bottom_at_y(rect.bottom() - CARD_WORDS);
        self.pictures.paint(ui, response.clone().with_new_rect(picture.shrink(5.0)), &card.subject);
        two_lines(ui, words.shrink2(vec2(12.0, 6.0)), &card.title, &card.about);
        let is_lit = response.hovered() || response.has_focus();
        let border = if is_lit { (2.0, inks.accent) } else { (1.0, inks.border) };
        ui.painter().rect_stroke(rect, 8.0, border, StrokeKind::Inside);
        match &card.subject {
            CardSubject::File(file) => response.on_hover_text(file.display().to_string()),
            CardSubject::Sample(_) => response,
        }
    }
}

fn welcome(ui: &mut Ui) {
    let inks = Inks::of(ui);
    ui.label(strong("Trivue").size(28.0));
    ui.label(egui::RichText::new("Every solid that fits your drawing").size(15.0).weak());
    ui.add_space(16.0);
    for (command, title, about) in WAYS_TO_BEGIN {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), 52.0), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect, 8.0, ui.visuals().widgets.inactive.bg_fill);
        }
        let badge = Rect::from_min_size(rect.min, Vec2::splat(rect.height())).shrink(7.0);
        let (fill, ink) = match command.name == OPEN.name {
            true => (inks.accent, inks.paper),
            false => (ui.visuals().selection.bg_fill, inks.accent),
        };
        ui.painter().rect_filled(badge, 8.0, fill);
        let symbol = egui::WidgetText::from(glyph(ui.ctx(), command.symbol).size(22.0));
        let symbol = symbol.into_galley(ui, None, f32::INFINITY, TextStyle::Body);
        ui.painter().galley(
            Align2::CENTER_CENTER.anchor_size(badge.center(), symbol.size()).min,
            symbol,
            ink,
        );
        two_lines(ui, rect.shrink2(vec2(0.0, 8.0)).with_min_x(badge.right() + 11.0), title, about);
        if response.clicked() {
            choose(ui.ctx(), &command);
        }
    }
    ui.add_space(16.0);
    let is_dropping = ui.input(|input| !input.raw.hovered_files.is_empty());
    let border = if is_dropping { (2.0, inks.accent) } else { (1.0, inks.border) };
    Frame::new().stroke(border).corner_radius(8).inner_margin(14).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.weak(DROP_HERE);
    });
}

/// A title over a fainter line, each cut short to fit.
fn two_lines(ui: &Ui, place: Rect, title: &str, about: &str) {
    let inks = Inks::of(ui);
    let heavy = FontId { size: 13.0, ..TextStyle::Heading.resolve(ui.style()) };
    let lines = [(title, heavy, inks.line), (about, FontId::proportional(12.0), inks.faint)];
    for ((text, font, colour), drop) in lines.into_iter().zip([0.0, 19.0]) {
        let mut job = egui::text::LayoutJob::simple_singleline(text.into(), font, colour);
        job.wrap = egui::text::TextWrapping::truncate_at_width(place.width());
        ui.painter().galley(place.min + vec2(0.0, drop), ui.painter().layout_job(job), colour);
    }
}
