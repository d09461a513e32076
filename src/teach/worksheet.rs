//! Exercises and their answers as pages of A4, with the views at true size on squared paper.

use std::path::{Path, PathBuf};

use super::{Aids, Board, Exercise, ExerciseKind, Level, faults, on_sheet};
use crate::drawing::{A4, Colour, Look, Page, Projection, Role, Style, Text, pdf};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, heading};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted, FileError, capitalised, has_ending, write_atomically};

/// A teacher's ink.
pub(super) const RED: Colour = [200, 30, 30];
const MARGIN: f64 = 12.0;
/// The middles of the views and of the pictorial views on the page.
const VIEWS_AT: Point2 = Point2::new(92.0, 92.0);
const SOLIDS_AT: Point2 = Point2::new(228.0, 92.0);

/// All that decides a worksheet: exercises under one heading, a page each.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Worksheet {
    pub title: String,
    /// Taken in turn.
    pub kinds: Vec<ExerciseKind>,
    pub level: Level,
    pub count: usize,
    /// That of the first exercise. The others count on from it.
    pub seed: u64,
    pub projection: Projection,
}

impl Worksheet {
    /// The heading, unless another is given.
    pub const TITLE: &'static str = "Orthographic projection";
    pub const TITLE_LETTERS: usize = 60;
    pub const MOST_PAGES: usize = 200;

    /// The exercise on one page, counted from 0.
    pub fn exercise(&self, place: usize, budget: &Budget) -> Result<Exercise, Exhausted> {
        let kind = self.kinds.iter().cycle().nth(place).copied().unwrap_or_default();
        Exercise::new(
            kind,
            self.level,
            self.seed.wrapping_add(place as u64),
            self.projection,
            budget,
        )
    }

    pub fn exercises(&self, budget: &Budget) -> Result<Vec<Exercise>, Exhausted> {
        (0..self.count).map(|place| self.exercise(place, budget)).collect()
    }

    /// Writes the tasks or their answers to the [`page_files`] of a name.
    pub fn save(
        &self,
        exercises: &[Exercise],
        file: &Path,
        is_key: bool,
    ) -> Result<Vec<PathBuf>, FileError> {
        let pages = exercises.iter().enumerate().map(|(at, it)| self.page(it, at, is_key));
        let pages: Vec<Page> = pages.collect();
        let files = page_files(file, pages.len());
        if has_ending(file, &["pdf"]) {
            write_atomically(file, &pdf(&pages).map_err(|why| FileError::new(file, why))?)?;
        } else {
            pages.iter().zip(&files).try_for_each(|(page, file)| page.save(file))?;
        }
        Ok(files)
    }

    pub fn page(&self, exercise: &Exercise, place: usize, is_key: bool) -> Page {
        let mut page = Page::paper(A4);
        self.draw_heading(&mut page, exercise, place, is_key);
        page.projection_symbol(
            Point2::new(A4.x - MARGIN - 10.0, MARGIN + 3.0),
            8.0,
            self.projection,
        );
        let shift = VIEWS_AT - exercise.board.bounds().center();
        page.place(&views(exercise, is_key), 1.0, shift);
        draw_solids(&mut page, exercise, is_key);
        let foot = format!(
            "{} angle projection. Full size; one square is 5 mm. Level {}, seed {}.",
            exercise.board.projection.name(),
            exercise.level.name(),
            exercise.seed,
        );

        page.text(
            &capitalised(&foot),
            Point2::new(MARGIN, MARGIN),
            2.2,
            Look::from(Role::Text).coloured([90; 3]),
        );
        page
    }

    fn draw_heading(&self, page: &mut Page, exercise: &Exercise, place: usize, is_key: bool) {
        let top = A4.y - MARGIN;
        let at = |x: f64, down: f64| Point2::new(x, top - down);
        let title: String = self.title.chars().take(Self::TITLE_LETTERS).collect();
        page.text(&title, at(MARGIN, 3.0), 3.0, Role::Text);
        if is_key {
            page.text(
                "ANSWER KEY",
                at(A4.x - MARGIN - 25.0, 3.0),
                3.0,
                Look::from(Role::Text).coloured(RED),
            );
        } else {
            page.text("Name", at(A4.x - 100.0, 3.0), 3.0, Role::Text);
            page.line(at(A4.x - 88.0, 3.5), at(A4.x - MARGIN, 3.5), Role::Dimension);
        }
        page.line(at(MARGIN, 7.0), at(A4.x - MARGIN, 7.0), Role::Frame);
        page.text(
            &format!("{}. {}", place + 1, exercise.kind.title()),
            at(MARGIN, 17.0),
            5.0,
            Role::Text,
        );
        let task = exercise.task();
        let fitting = (A4.x - 2.0 * MARGIN) / (task.len() as f64 * Text::LETTER_WIDTH);
        page.text(&task, at(MARGIN, 25.0), fitting.min(3.0), Role::Text);
    }
}

/// The usual name of a worksheet's answer key.
pub(crate) fn key_file(worksheet: &Path) -> PathBuf {
    suffixed(worksheet, "key")
}

fn suffixed(file: &Path, suffix: impl std::fmt::Display) -> PathBuf {
    let [stem, ending] = [file.file_stem(), file.extension()].map(Option::unwrap_or_default);
    file.with_file_name(format!("{}-{suffix}.{}", stem.display(), ending.display()))
}

/// One PDF holds all pages. In other formats each of several pages is a file, `name-1.svg` and on.
pub(crate) fn page_files(file: &Path, pages: usize) -> Vec<PathBuf> {
    if pages == 1 || has_ending(file, &["pdf"]) {
        return vec![file.to_owned()];
    }
    (1..=pages).map(|page| suffixed(file, page)).collect()
}

fn views(exercise: &Exercise, is_key: bool) -> Page {
    let (board, mut page) = (&exercise.board, Page::paper(Vector2::zeros()));
    let Bounds2 { min, max } = board.bounds().grown(2.0 * Board::GRID);
    let [min, max] = [min, max].map(|it| it.map(|x| (x / Board::GRID).round() * Board::GRID));
    for way in [Vector2::x(), Vector2::y()] {
        rule(&mut page, Bounds2 { min, max }, way, Board::GRID);
    }
    let mitre = board.mitre_ends().map(|[from, to]| Curve2::Line { from, to });
    let mut aids = exercise.aids();
    aids.guides.extend(mitre);
    draw_aids(&mut page, &aids);
    if is_key && exercise.kind == ExerciseKind::Section {
        page.hatch(exercise.hatched());
    }
    let is_corrected = is_key && exercise.kind == ExerciseKind::FindError;
    let drawing = if is_corrected { &exercise.key } else { &exercise.given };
    on_sheet(drawing).into_iter().for_each(|stroke| page.curve(stroke.curve, stroke.style));
    let answers = is_key.then(|| faults::between(&exercise.given, &exercise.key));
    for fault in answers.into_iter().flatten() {
        let ink = Look::from(Role::Other).coloured(RED);
        if let Some(style) = fault.due {
            page.curve(fault.curve.clone(), Look::from(style).coloured(RED).weighted(0.6));
        }
        if is_corrected {
            page.rectangle(fault.curve.bounds().grown(2.0), ink.clone());
            let corner = board.bounds().min - Vector2::new(2.0, 3.2) * Board::GRID;
            page.text(&fault.sentence(), corner, 2.8, ink);
        } else if exercise.kind == ExerciseKind::TrueLength {
            let length = format!("AB = {:.1} mm", fault.curve.length());
            page.text(&length, min - Vector2::y() * 5.0, 2.8, ink);
        }
    }
    page
}

fn draw_aids(page: &mut Page, aids: &Aids) {
    let lines = [
        (&aids.guides, Look::from(Role::Construction).coloured([120; 3])),
        (&aids.planes, Look::from(Role::Centre).weighted(0.3)),
        (&aids.subject, Look::from(Role::Other).weighted(0.9)),
    ];
    for (curves, look) in lines {
        curves.iter().for_each(|curve| page.curve(curve.clone(), look.clone()));
    }
    aids.arrows.iter().for_each(|&[tail, tip]| page.arrow(tail, tip, Role::Text));
    aids.labels.iter().for_each(|(text, at)| page.label(text, *at, 3.0, Role::Text));
    aids.captions
        .iter()
        .for_each(|(name, at)| page.label(&name.to_uppercase(), *at, 2.5, Role::Text));
}

/// Faint parallel lines across a box, this far apart, one of which would run through its corner.
fn rule(page: &mut Page, area: Bounds2, way: Vector2, spacing: f64) {
    let look = Look::from(Role::Construction).coloured([205, 216, 228]).weighted(0.1);
    let (step, most) =
        (Vector2::new(-way.y, way.x) * spacing, (area.size().norm() / spacing) as i32);
    for through in (-most..=most).map(|line| area.min + step * f64::from(line)) {
        if let Some([from, to]) = area.span(through, way).filter(|[from, to]| to - from > 1.0) {
            page.line(through + way * from, through + way * to, look.clone());
        }
    }
}

/// Triangles with sides of one square, along the three axes of an isometric view.
fn draw_isometric_grid(page: &mut Page, area: Bounds2) {
    let spacing = Board::GRID * 30f64.to_radians().cos();
    for way in [heading(30f64.to_radians()), Vector2::y(), heading(150f64.to_radians())] {
        rule(page, area, way, spacing);
    }
}

fn draw_solids(page: &mut Page, exercise: &Exercise, is_key: bool) {
    let (black, red) = (Look::from(Role::Text), Look::from(Role::Text).coloured(RED));
    let mut captioned = |solid: &Solid, step: [f64; 2], scale: f64, caption: &str, ink: &Look| {
        let below = draw_solid(page, solid, SOLIDS_AT + Vector2::from(step), scale);
        page.label(caption, below, 3.0, ink.clone());
    };
    match exercise.kind {
        ExerciseKind::Match => {
            let right = exercise.right_choice().filter(|_| is_key);
            let steps = [[-29.0, 36.0], [29.0, 36.0], [-29.0, -28.0], [29.0, -28.0]];
            for (choice, (solid, step)) in exercise.shown.iter().zip(steps).enumerate() {
                let letter = Exercise::letter(choice);
                match right == Some(choice) {
                    true => captioned(solid, step, 0.68, &format!("{letter} is right"), &red),
                    false => captioned(solid, step, 0.68, &letter.to_string(), &black),
                }
            }
        }
        ExerciseKind::SecondSolid if is_key => {
            captioned(&exercise.shown[0], [0.0, 40.0], 0.8, "The solid shown", &black);
            captioned(&exercise.part, [0.0, -32.0], 0.8, "One other solid", &red);
        }
        ExerciseKind::SecondSolid => {
            captioned(&exercise.shown[0], [0.0; 2], 1.0, "One solid", &black)
        }
        _ if exercise.problem.is_some() && (is_key || !exercise.shown.is_empty()) => {
            captioned(&exercise.part, [0.0; 2], 1.0, "The solid", &black)
        }
        _ if is_key => captioned(&exercise.part, [0.0; 2], 1.0, "One right answer", &black),
        _ => {
            let room = Bounds2::of([-50.0, 50.0].map(|half| SOLIDS_AT + Vector2::repeat(half)));
            draw_isometric_grid(page, room);
            page.rectangle(room, Look::from(Role::Frame).coloured([170; 3]).weighted(0.18));
            page.label(
                "Sketch the part here, in isometric",
                SOLIDS_AT - Vector2::y() * 55.0,
                2.5,
                black.coloured([120; 3]),
            );
        }
    }
}

/// Draws a pictorial view about a point, and gives the place for its caption.
fn draw_solid(page: &mut Page, solid: &Solid, middle: Point2, scale: f64) -> Point2 {
    let lines = solid.project(Exercise::pictorial()).lines.into_iter();
    let seen: Vec<Curve2> =
        lines.filter(|it| it.style == Style::Solid).map(|it| it.curve).collect();
    let bounds = Bounds2::around(seen.iter().map(Curve2::bounds));
    let mut picture = Page::paper(Vector2::zeros());
    seen.into_iter().for_each(|curve| picture.curve(curve, Look::from(Role::Other).weighted(0.4)));
    page.place(&picture, scale, middle - bounds.center() * scale);
    middle - Vector2::y() * (bounds.size().y * scale / 2.0 + 6.0)
}
