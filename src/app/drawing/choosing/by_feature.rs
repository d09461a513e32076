//! By feature: each place at which the solids differ, with a picture of each way to make it.

use std::sync::Arc;

use egui::{Button, Label, ScrollArea, Ui, Vec2};

use super::ChoiceContext;
use super::examples::{Examples, Subject};
use super::tile::Tile;
use crate::app::command::icons;
use crate::app::drawing::highlights::Highlight;
use crate::app::drawing::narrowed::Narrowed;
use crate::app::job::Job;
use crate::app::theme::Inks;
use crate::app::viewport::Rendering;
use crate::app::widgets::icon_button;
use crate::clarify::{Ambiguity, Fact};
use crate::geometry::Point3;
use crate::support::capitalised;

/// The list of features scrolls past this height.
const LIST_HEIGHT: f32 = 120.0;

/// What makes like places one way, and how many of them the views do not allow.
type Spread = (Vec<Fact>, usize);

#[derive(Default)]
pub(super) struct ByFeature {
    /// The place whose ways are shown.
    current: usize,
    /// An answer was given, so the next open place is due once that has been heeded.
    moves_on: bool,
    examples: Examples,
    /// Work on making all like places one way, and how many the views did not allow last time.
    spreading: Option<Job<Option<Spread>>>,
    refused: Option<(usize, usize)>,
}

impl ByFeature {
    /// Goes to the place that a point of the solid is in or beside.
    pub fn point_at(&mut self, narrowed: &Narrowed, at: Point3) {
        let gap =
            |place: &Ambiguity| (at - at.sup(&place.bounds.min).inf(&place.bounds.max)).norm();
        let near =
            narrowed.places.iter().enumerate().filter(|(_, it)| gap(it) < it.bounds.size().max());
        if let Some((place, _)) = near.min_by(|(_, a), (_, b)| gap(a).total_cmp(&gap(b))) {
            self.examples.keeps_camera = place != self.current;
            self.current = place;
        }
    }

    pub fn show(&mut self, ui: &mut Ui, choice: &mut ChoiceContext, narrowed: &Arc<Narrowed>) {
        let count = narrowed.places.len();
        if let Some((facts, refused)) = Job::finish(&mut self.spreading).flatten() {
            choice.answer(&facts);
            (self.moves_on, self.refused) = (true, Some((choice.answers.len(), refused)));
        }
        if choice.is_current() && std::mem::take(&mut self.moves_on) {
            let mut onwards = (0..count).map(|step| (self.current + step) % count);
            self.current = onwards.find(|&at| narrowed.is_open[at]).unwrap_or(self.current);
        }
        ScrollArea::vertical()
            .id_salt("features")
            .max_height(LIST_HEIGHT)
            .show(ui, |ui| self.list(ui, narrowed));
        ui.separator();
        if narrowed.places.iter().enumerate().any(|(at, place)| place.like != at) {
            self.stepper(ui, narrowed);
        }
        let Some(place) = narrowed.places.get(self.current) else { return };
        if let Some(part) = choice.shown.filter(|_| !place.feature.is_body()) {
            let own = place.faces.iter().copied().filter(|&face| part.solid.has_face(face));
            choice
                .highlights
                .push(Highlight::of_faces(own.collect(), Inks::of(ui).picked).with_rims(part));
        }
        if place.ways.is_empty() {
            ui.label("It can be made in too many ways to show. Ask me narrows them down.");
            return;
        }
        let ways = place.ways.iter().map(|way| way.facts.clone()).collect();
        let (faces, bounds, rendering) = (place.faces.clone(), place.bounds, Rendering::Shaded);
        let subject = Subject { focus: faces.clone(), faces, bounds, ways, rendering };
        self.examples.follow(ui, &subject, narrowed, choice);
        ScrollArea::vertical().id_salt("ways").auto_shrink(false).show(ui, |ui| {
            let (columns, size) = Tile::grid(ui, place.ways.len());
            for row in Vec::from_iter(0..place.ways.len()).chunks(columns) {
                ui.horizontal_top(|ui| {
                    for &way in row {
                        ui.vertical(|ui| self.way(ui, size, way, choice, narrowed));
                    }
                });
            }
            if let Some((_, refused @ 1..)) = self.refused.filter(|it| it.0 == choice.answers.len()) {
                let note = format!("Taken in order, the views ruled that out for {refused} of them. If your exceptions are others, take this back and choose those first.");
                ui.colored_label(Inks::of(ui).hint, note);
            }
        });
    }

    /// One line for each set of like places.
    fn list(&mut self, ui: &mut Ui, narrowed: &Narrowed) {
        let places = &narrowed.places;
        for (first, place) in places.iter().enumerate().filter(|(at, it)| it.like == *at) {
            let like = like_places(narrowed, first);
            let open: Vec<usize> =
                like.iter().copied().filter(|&at| narrowed.is_open[at]).collect();
            let words = match (like.len(), open.len()) {
                (1, _) => summary(narrowed, first),
                (all, 0) => format!("{}: all chosen", place.feature.counted(all)),
                (all, open) => format!(
                    "{}: {} ways each, {open} to choose",
                    place.feature.counted(all),
                    place.ways.len()
                ),
            };
            let is_current = places.get(self.current).is_some_and(|it| it.like == first);
            if ui.add(Button::selectable(is_current, words).truncate()).clicked() {
                self.current = open.first().copied().unwrap_or(first);
            }
        }
    }

    /// The name of the current place, between buttons that go to the others.
    fn stepper(&mut self, ui: &mut Ui, narrowed: &Narrowed) {
        let count = narrowed.places.len();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let steps = [
                (icons::ICON_CHEVRON_LEFT, "Previous feature", count - 1),
                (icons::ICON_CHEVRON_RIGHT, "Next feature", 1),
            ];
            for (icon, name, step) in steps {
                if icon_button(ui, icon, name).clicked() {
                    self.current = (self.current + step) % count;
                }
            }
            ui.add(Label::new(summary(narrowed, self.current)).truncate());
        });
    }

    fn way(
        &mut self,
        ui: &mut Ui,
        size: Vec2,
        way: usize,
        choice: &mut ChoiceContext,
        narrowed: &Arc<Narrowed>,
    ) {
        let (at, place) = (self.current, &narrowed.places[self.current]);
        let (words, is_left) = (place.ways[way].words, narrowed.allowed[at][way]);
        let name = match place.ways.iter().filter(|other| other.words == words).count() {
            1 => capitalised(words),
            _ => format!("{}, way {}", capitalised(words), way + 1),
        };
        let is_settled = !narrowed.is_open[at];
        let (is_chosen, _) =
            self.examples.tile(ui, size, (way, &name, is_left && is_settled), choice);
        if is_chosen && !is_settled {
            choice.answer(&place.ways[way].facts);
            self.moves_on = true;
        }
        if like_places(narrowed, place.like).len() > 1 {
            let button = Button::new(format!("The rest {}", name.to_lowercase())).truncate();
            let can = is_left && !is_settled;
            let rest = ui.add_enabled_ui(can, |ui| ui.add_sized([size.x, 24.0], button)).inner;
            let hint = "Make it so, and each like feature that is not chosen yet, as far as the views allow";
            if rest.on_hover_text(hint).clicked() && choice.is_current() {
                let narrowed = narrowed.clone();
                self.spreading = Some(Job::start(ui.ctx(), move |budget| {
                    let Narrowed { left, places, .. } = &*narrowed;
                    left.apply_to_like_places(&places[at], way, places, budget).ok()
                }));
            }
        }
    }
}

fn like_places(narrowed: &Narrowed, first: usize) -> Vec<usize> {
    (0..narrowed.places.len()).filter(|&at| narrowed.places[at].like == first).collect()
}

/// Such as "Pocket 3 at the front: 2 ways", or the way once there is only one.
fn summary(narrowed: &Narrowed, at: usize) -> String {
    let place = &narrowed.places[at];
    let left = place.ways.iter().zip(&narrowed.allowed[at]).filter(|(_, is_left)| **is_left);
    let state = match left.collect::<Vec<_>>()[..] {
        [] if narrowed.is_open[at] => "many ways".into(),
        [] => "chosen".into(),
        [(only, _)] => only.words.into(),
        ref ways => format!("{} ways", ways.len()),
    };
    format!("{}: {state}", capitalised(place.name.trim_start_matches("the ")))
}
