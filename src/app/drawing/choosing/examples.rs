//! Pictures of one place of the part, made in each of several ways, to choose between.

use std::sync::Arc;

use egui::{Ui, Vec2};

use super::ChoiceContext;
use super::tile::Tile;
use crate::app::drawing::narrowed::Narrowed;
use crate::app::job::Job;
use crate::app::theme::Inks;
use crate::app::viewport::{Rendering, Space, Stage};
use crate::clarify::{Fact, Narrowing, vantage};
use crate::geometry::{Bounds3, Vector3};
use crate::interpret::{Count, Solutions};
use crate::solid::FaceId;

/// A picture shows this many of the place's own sizes round it.
const SURROUNDINGS: f64 = 0.3;

/// A place of the part to show, and the facts that hold of it in each way to make it.
#[derive(Clone, PartialEq)]
pub(super) struct Subject {
    /// The faces that the camera is to see, and those that are tinted where the examples differ.
    pub focus: Vec<FaceId>,
    pub faces: Vec<FaceId>,
    pub bounds: Bounds3,
    pub ways: Vec<Vec<Fact>>,
    pub rendering: Rendering,
}

#[derive(Default)]
pub(super) struct Examples {
    /// What the examples were last asked for: the subject, the solid on show, and the answers.
    about: Option<(Subject, Count, Arc<Narrowed>)>,
    finding: Option<Job<Found>>,
    found: Option<Found>,
    /// The user has clicked the next subject, so the camera need not turn to it.
    pub keeps_camera: bool,
}

struct Found {
    /// For each way, the solid made so that is most like the one shown, unless none is left.
    numbers: Vec<Option<Count>>,
    /// The faces of the subject that not all of them have.
    tinted: Vec<FaceId>,
    /// Where to look from, if the subject is a new one.
    from: Option<Vector3>,
}

impl Found {
    fn of(
        subject: &Subject,
        shown: &Count,
        left: &Narrowing,
        solutions: &Solutions,
        turns: bool,
    ) -> Self {
        let model = &solutions.model;
        let numbers: Vec<_> =
            subject.ways.iter().map(|facts| left.most_like(shown, facts)).collect();
        let solids: Vec<_> =
            numbers.iter().flatten().filter_map(|it| solutions.assignment(it)).collect();
        let is_shared =
            |face| solids.len() > 1 && solids.iter().all(|it| model.face(face).holds(it));
        Self {
            tinted: subject.faces.iter().copied().filter(|&face| !is_shared(face)).collect(),
            from: solids
                .first()
                .filter(|_| turns)
                .map(|it| vantage(&model.solid(it), &subject.focus)),
            numbers,
        }
    }
}

impl Examples {
    /// Finds examples if the subject is new, and turns the camera to it when they come.
    pub fn follow(
        &mut self,
        ui: &Ui,
        subject: &Subject,
        narrowed: &Arc<Narrowed>,
        choice: &mut ChoiceContext,
    ) {
        let shown = choice.solved.shown();
        let is_same = self.about.as_ref().is_some_and(|(known, ..)| known == subject);
        let is_current =
            |(_, like, of): &(_, Count, _)| *like == shown && Arc::ptr_eq(of, narrowed);
        if !(is_same && self.about.as_ref().is_some_and(is_current)) {
            let turns =
                !(std::mem::take(&mut self.keeps_camera) || is_same && self.found.is_some());
            let (subject, shown, narrowed) =
                self.about.insert((subject.clone(), shown.clone(), narrowed.clone())).clone();
            let solutions = choice.solved.solutions.clone();
            self.found = None;
            let find = move |_: &_| Found::of(&subject, &shown, &narrowed.left, &solutions, turns);
            self.finding = Some(Job::start(ui.ctx(), find));
        }
        if let Some(found) = Job::finish(&mut self.finding) {
            if let Some(from) = found.from {
                choice.orbit.turn_to(from);
            }
            self.found = Some(found);
        }
        choice.orbit.advance(ui);
    }

    /// The picture of one way. Gives whether it was chosen, and its space.
    pub fn tile(
        &self,
        ui: &mut Ui,
        size: Vec2,
        (way, name, is_chosen): (usize, &str, bool),
        choice: &mut ChoiceContext,
    ) -> (bool, Option<Space>) {
        let tile = Tile::new(ui, size, name, is_chosen, choice);
        let number = self.found.as_ref().map(|found| found.numbers[way].as_ref());
        let part = if number == Some(None) {
            tile.notice(ui, "Ruled out", Inks::of(ui).faint);
            None
        } else {
            tile.part(ui, number.flatten(), choice)
        };
        let about = self.about.as_ref().zip(self.found.as_ref());
        let space = part.zip(about).map(|(part, ((subject, ..), found))| {
            let around = subject.bounds.grown(SURROUNDINGS * subject.bounds.size().norm());
            let room = around.common(&part.solid.complex().bounds());
            let stage =
                Stage { rendering: subject.rendering, shows_buried: true, cutting_plane: None };
            tile.paint(ui, choice, stage, room, (&part, &found.tinted))
        });
        tile.caption(ui, name, "");
        // A second click must not answer the next question before it has been seen.
        (tile.response.clicked() && number.flatten().is_some() && choice.is_current(), space)
    }
}
