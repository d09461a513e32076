//! Every solid that is left, small and turning together. Only those in sight are ever made.

use dashu_int::UBig;
use egui::{Key, ScrollArea, Ui, Vec2};

use super::ChoiceContext;
use super::tile::Tile;
use crate::app::command::{Command, Menu, icons};
use crate::app::drawing::highlights::Highlight;
use crate::app::drawing::solved::{Part, Solved};
use crate::app::keyboard::pressed;
use crate::app::theme::Inks;
use crate::app::viewport::{Space, Stage};
use crate::app::widgets::figure;
use crate::interpret::Count;
use crate::solid::Fineness;

/// One scroll bar spans this many solids. Buttons and the number field go to the others.
const BLOCK: usize = 1000;
/// With no more solids than this, none needs looking up by its number.
const FEW: u64 = 20;

const NEXT: Command =
    Command::new(Menu::Tools, "Pick the next solid", icons::ICON_CHEVRON_RIGHT).key(Key::N);
const PREVIOUS: Command =
    Command::new(Menu::Tools, "Pick the previous solid", icons::ICON_CHEVRON_LEFT).key(Key::P);

#[derive(Default)]
pub(super) struct Gallery {
    /// How many solids come before the block that is shown.
    skipped: UBig,
    typed: String,
    /// The place in the block to bring into sight.
    wanted: Option<usize>,
}

impl Gallery {
    pub fn show(&mut self, ui: &mut Ui, choice: &mut ChoiceContext) {
        let Some(left) = choice.solved.narrowed.as_ref().map(|it| it.left.clone()) else { return };
        if self.skipped >= left.count().0 {
            self.skipped = UBig::ZERO;
        }
        let onwards = usize::try_from(&left.count().0 - &self.skipped).unwrap_or(usize::MAX);
        self.navigate(ui, choice.solved, onwards > BLOCK);
        if left.count() != 1 {
            ui.label(egui::RichText::new("Orange: not so in the large solid.").small().weak());
        }
        let listed = onwards.min(BLOCK);
        let (columns, size) = Tile::grid(ui, listed);
        let mut area = ScrollArea::vertical().id_salt("gallery").auto_shrink(false);
        if let Some(place) = self.wanted.take() {
            let above = (place / columns).saturating_sub(1) as f32;
            area = area.vertical_scroll_offset(above * (size.y + ui.spacing().item_spacing.y));
        }
        area.show_rows(ui, size.y, listed.div_ceil(columns), |ui, rows| {
            for row in rows {
                ui.horizontal(|ui| {
                    let places = row * columns..listed.min((row + 1) * columns);
                    let numbers =
                        places.filter_map(|at| left.number(&Count(&self.skipped + at + 1_usize)));
                    numbers.for_each(|number| thumbnail(ui, size, number, choice));
                });
            }
        });
    }

    fn navigate(&mut self, ui: &mut Ui, solved: &mut Solved, has_more: bool) {
        let Some(narrowed) = solved.narrowed.clone() else { return };
        let (left, mut wanted) = (&narrowed.left, None);
        if solved.solutions.count() > FEW.into() {
            ui.horizontal(|ui| {
                let field = egui::TextEdit::singleline(&mut self.typed).hint_text("Go to number");
                let field = ui.add(field.desired_width(110.0));
                if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                    wanted = self.typed.parse().ok().and_then(|number| left.place_of(&number));
                }
                if ui.add_enabled(self.skipped > UBig::ZERO, egui::Button::new("Earlier")).clicked()
                {
                    (self.skipped, self.wanted) = (&self.skipped - BLOCK, Some(0));
                }
                if ui.add_enabled(has_more, egui::Button::new("Later")).clicked() {
                    (self.skipped, self.wanted) = (&self.skipped + BLOCK, Some(0));
                }
            });
        }
        let shown = || left.place_of(&solved.shown());
        if NEXT.offer(ui.ctx()) || pressed(ui, Key::PageDown) {
            wanted = shown().map(|place| Count(place.0 + 1_u8));
        }
        if PREVIOUS.offer(ui.ctx()) || pressed(ui, Key::PageUp) {
            wanted = shown().map(|place| Count(place.0 - 1_u8));
        }
        if let Some((number, place)) = wanted.and_then(|place| Some((left.number(&place)?, place)))
        {
            let before = place.0 - 1_u8;
            let within: usize = &before % BLOCK;
            (self.skipped, self.wanted, solved.picked) =
                (before - within, Some(within), Some(number));
            ui.ctx().request_repaint();
        }
    }
}

/// A solid, with all in which it differs from the large one showing through it.
fn thumbnail(ui: &mut Ui, size: Vec2, number: Count, choice: &mut ChoiceContext) {
    let (inks, is_picked) = (Inks::of(ui), choice.solved.picked.as_ref() == Some(&number));
    let tile = Tile::new(ui, size, &format!("Solid {number}"), is_picked, choice);
    let mut remark = String::new();
    if let Some(part) = tile.part(ui, Some(&number), choice) {
        let shown = choice.shown.unwrap_or(&part);
        let [own, lacking] = Highlight::of_difference(&part, shown, inks.hint);
        let stage = Stage { shows_buried: true, ..Stage::default() };
        let space = tile.paint(ui, choice, stage, part.shape.bounds, (&part, &own.faces));
        [own, lacking].iter().for_each(|highlight| thinly(&space, highlight, &part));
        if tile.is_pointed_at() {
            choice.highlights.extend(Highlight::of_difference(shown, &part, inks.hint));
        }
        remark = if is_picked { "picked".into() } else { compared(&part, shown) };
    }
    tile.caption(ui, &number.grouped(), &remark);
    if tile.response.clicked() {
        choice.solved.picked = Some(number);
    }
}

fn thinly(space: &Space, highlight: &Highlight, part: &Part) {
    for &edge in &highlight.edges {
        let path = space
            .path(&Fineness::SCREEN.polyline(&part.solid.complex().wireframe.edges[edge].curve));
        match highlight.is_lacking {
            true => {
                space.painter.extend(egui::Shape::dotted_line(&path, highlight.colour, 3.5, 0.8))
            }
            false => _ = space.painter.line(path, (1.2, highlight.colour)),
        }
    }
}

/// How much more material a solid has than another.
fn compared(part: &Part, shown: &Part) -> String {
    let more = part.solid.volume() - shown.solid.volume();
    match figure(more.abs(), 1).as_str() {
        _ if part.number == shown.number => "shown".into(),
        "0" => "same volume".into(),
        amount => format!("{}{amount} mm³", if more > 0.0 { '+' } else { '−' }),
    }
}
