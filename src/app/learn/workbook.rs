//! What a student has done, which is there again in the next run: answers, and the score.

use serde::{Deserialize, Serialize};

use crate::app::keeper::Content;
use crate::drawing::{Drawing, Projection, Stroke, Style};
use crate::geometry::Curve2;
use crate::teach::{Exercise, ExerciseKind, Level, Record, on_sheet};

/// All that makes an exercise, in whichever angle it is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Task {
    pub kind: ExerciseKind,
    pub level: Level,
    pub seed: u64,
}

/// The lines of each view in its own coordinates, so that they follow it from angle to angle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct StudentAnswer([Vec<(Curve2, Style)>; 3]);

/// A student's answers. The current exercise is part of it, so that Undo never changes an answer
/// that is out of sight.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Workbook {
    pub task: Task,
    pub projection: Projection,
    answers: Vec<(Task, StudentAnswer)>,
}

/// It is kept apart from the workbook, so that Undo takes back no hint and no wrong answer.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Score(Vec<(Task, Record)>);

impl Default for Task {
    fn default() -> Self {
        Self { kind: ExerciseKind::default(), level: Level::default(), seed: 1 }
    }
}

impl StudentAnswer {
    pub fn of(drawing: &Drawing) -> Self {
        let lines =
            |view: usize| drawing.views[view].strokes.iter().map(|it| (it.curve.clone(), it.style));
        Self([0, 1, 2].map(|view| lines(view).collect()))
    }

    pub fn on_sheet(&self, exercise: &Exercise) -> Vec<Stroke> {
        let strokes = self.0.clone().map(|lines| {
            Vec::from_iter(lines.into_iter().map(|(curve, style)| Stroke::new(curve, style)))
        });
        on_sheet(&exercise.board.drawing(strokes, exercise.key.tolerance))
    }
}

impl Workbook {
    pub fn answer(&self, task: Task) -> Option<&StudentAnswer> {
        self.answers.iter().find(|(own, _)| *own == task).map(|(_, answer)| answer)
    }

    /// With no answer, the exercise is as it was given.
    pub fn write(&mut self, task: Task, answer: Option<StudentAnswer>) {
        self.answers.retain(|(own, _)| *own != task);
        self.answers.extend(answer.map(|answer| (task, answer)));
    }

    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        self.answers.iter().map(|(task, _)| *task)
    }
}

impl Score {
    pub fn record(&self, task: Task) -> Record {
        self.records().find(|(own, _)| *own == task).map(|(_, record)| record).unwrap_or_default()
    }

    pub fn note(&mut self, task: Task, what: crate::teach::Move) {
        let mut record = self.record(task);
        record.note(what);
        self.0.retain(|(own, _)| *own != task);
        self.0.push((task, record));
    }

    pub fn records(&self) -> impl Iterator<Item = (Task, Record)> + Clone {
        self.0.iter().copied()
    }
}

impl Content for Workbook {
    fn name(&self) -> String {
        format!("{} ({}, seed {})", self.task.kind.title(), self.task.level.name(), self.task.seed)
    }

    fn pack(&self) -> Option<Vec<u8>> {
        serde_json::to_vec(self).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice(bytes).ok()
    }
}

impl Content for Score {
    fn name(&self) -> String {
        "score".into()
    }

    fn pack(&self) -> Option<Vec<u8>> {
        serde_json::to_vec(self).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice(bytes).ok()
    }
}
