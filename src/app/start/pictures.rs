//! Pictures of the samples and of the recent files, made one at a time as they come into sight.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{Align2, FontId, Response, Ui};

use crate::app::drawing::read_for_picture;
use crate::app::job::Job;
use crate::app::paper::Paper;
use crate::app::samples::SAMPLES;
use crate::app::theme::Inks;
use crate::app::viewport::{Body, DisplayMesh, Orbit, Stage};
use crate::drawing::{Settings, Sheet, Side, Stroke, Style};
use crate::geometry::Bounds2;
use crate::interpret::{Options, Pick, solve_sheet};
use crate::program::{Language, Program};
use crate::sketch::{Projected, Sketch};
use crate::support::{Budget, has_ending};

/// A recent file whose solid takes longer than this is shown by its lines.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CardSubject {
    Sample(usize),
    File(PathBuf),
}

enum Picture {
    Solid(DisplayMesh),
    Lines(Vec<Stroke>),
    Words(&'static str),
}

#[derive(Default)]
pub(super) struct Pictures {
    made: BTreeMap<CardSubject, Picture>,
    making: Option<Job<Picture>>,
    /// What is being made.
    subject: Option<CardSubject>,
}

impl Pictures {
    pub fn forget(&mut self, subject: &CardSubject) {
        self.made.remove(subject);
    }

    pub fn rest(&mut self) {
        (self.making, self.subject) = (None, None);
    }

    /// If it is not ready, and nothing else is being made, it is begun.
    pub fn paint(&mut self, ui: &Ui, place: Response, subject: &CardSubject) {
        let finished = Job::finish(&mut self.making);
        if let Some(subject) = self.subject.take_if(|_| self.making.is_none()) {
            self.made.insert(subject, finished.unwrap_or(Picture::NONE));
            ui.ctx().request_repaint();
        }
        match self.made.get(subject) {
            Some(picture) => picture.paint(ui, place),
            None if self.making.is_none() => {
                // A picture moves nothing, so the window counts as at rest without it.
                let subject = self.subject.insert(subject.clone()).clone();
                self.making =
                    Some(Job::wait(ui.ctx(), move |budget| Picture::of(&subject, budget)));
            }
            None => {}
        }
    }
}

impl Picture {
    const NONE: Self = Self::Words("No picture");

    fn of(subject: &CardSubject, budget: &Budget) -> Self {
        let picture = match subject {
            CardSubject::Sample(place) => {
                let sheet = Sheet::from_bytes(SAMPLES[*place].file, SAMPLES[*place].bytes).ok();
                let (settings, options) = Default::default();
                sheet.map(|sheet| Self::of_sheet(&sheet, &settings, &options, None, budget))
            }
            CardSubject::File(file) if !file.exists() => Some(Self::Words("Moved or deleted")),
            CardSubject::File(file) => Self::of_file(file, &budget.for_at_most(PATIENCE)),
        };
        picture.filter(|picture| !picture.is_blank()).unwrap_or(Self::NONE)
    }

    fn of_file(file: &Path, budget: &Budget) -> Option<Self> {
        if has_ending(file, &Language::EXTENSIONS) {
            let surface = Program::open(file, budget).ok()?.surface(None, budget).ok()?;
            Some(Self::Solid(DisplayMesh::of_mesh(surface.mesh(), surface.lines())))
        } else if has_ending(file, &Sketch::EXTENSIONS) {
            Some(Self::of_sketch(&Sketch::read_all(file).ok()?.first()?.1))
        } else {
            let (sheet, settings, options, pick) = read_for_picture(file)?;
            Some(Self::of_sheet(&sheet, &settings, &options, pick.as_ref(), budget))
        }
    }

    /// The picked solid or the likeliest, or else the part's lines.
    fn of_sheet(
        sheet: &Sheet,
        settings: &Settings,
        options: &Options,
        pick: Option<&Pick>,
        budget: &Budget,
    ) -> Self {
        let solid =
            solve_sheet(sheet, settings, options, budget).ok().and_then(|(_, solutions)| {
                let number = pick.and_then(|pick| solutions.recall(pick));
                solutions.solid(&number.unwrap_or_else(|| 1.into())).ok()
            });
        let lines = || {
            let marks = sheet.marks.iter().zip(sheet.roles(settings));
            let own = marks
                .filter_map(|(mark, role)| Some(Stroke::new(mark.curve.clone(), role.style()?)));
            Self::Lines(own.collect())
        };
        solid.map_or_else(lines, |solid| Self::Solid(DisplayMesh::of(&solid)))
    }

    fn of_sketch(sketch: &Sketch) -> Self {
        let seen = Projected::new(sketch, &Side::Top.frame());
        let lines = seen.segments.iter().map(|&ends| seen.line(ends));
        let circles = sketch.circles.ids().map(|circle| seen.curve(circle));
        Self::Lines(lines.chain(circles).map(|curve| Stroke::new(curve, Style::Solid)).collect())
    }

    fn is_blank(&self) -> bool {
        match self {
            Self::Solid(shape) => shape.bounds.is_empty(),
            Self::Lines(strokes) => strokes.is_empty(),
            Self::Words(_) => false,
        }
    }

    fn paint(&self, ui: &Ui, place: Response) {
        let inks = Inks::of(ui);
        match self {
            Self::Solid(shape) => {
                let bodies = [Body::at_rest(shape, Body::PLAIN)];
                Stage::default().paint(ui, place, &Orbit::default(), shape.bounds, &bodies);
            }
            Self::Lines(strokes) => {
                let bounds = Bounds2::around(strokes.iter().map(|stroke| stroke.curve.bounds()));
                let paper = Paper::fitted(ui, place, bounds.grown(0.04 * bounds.size().max()));
                for Stroke { curve, style, .. } in strokes {
                    paper.curve(
                        curve,
                        1.0,
                        if *style == Style::Solid { inks.line } else { inks.faint },
                    );
                }
            }
            Self::Words(words) => {
                let (middle, font) = (place.rect.center(), FontId::proportional(12.0));
                ui.painter().text(middle, Align2::CENTER_CENTER, words, font, inks.faint);
            }
        }
    }
}
