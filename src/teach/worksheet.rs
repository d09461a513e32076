//! Exercises and their answers as pages of A4, with the views at true size on squared paper.

use std::path::{Path, PathBuf};

use super::faults;
use super::{Board, Exercise, ExerciseKind, SIDES, on_sheet};
use crate::drawing::{A4, Colour, Look, Page, Role, Style, Text, pdf};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};
use crate::solid::Solid;
use crate::support::{FileError, write_atomically};

/// A teacher's ink.
pub(super) const RED: Colour = [200, 30, 30];
const MARGIN: f64 = 12.0;
/// The middles of the views and of the pictorial views on the page.
const VIEWS_AT: Point2 = Point2::new(92.0, 92.0);
const SOLIDS_AT: Point2 = Point2::new(228.0, 92.0);

/// Exercises under one heading, a page each.
pub(crate) struct Worksheet<'a> {
    pub title: &'a str,
    pub exercises: &'a [Exercise],
}

impl Worksheet<'_> {
    /// The heading, unless another is given.
    pub const TITLE: &'static str = "Orthographic projection";

    /// Writes the tasks or their answers to the [`page_files`] of a name.
    pub fn save(&self, file: &Path, is_key: bool) -> Result<Vec<PathBuf>, FileError> {
        let pages: Vec<Page> = (0..self.exercises.len()).map(|at| self.page(at, is_key)).collect();
        let files = page_files(file, pages.len());
        if is_pdf(file) {
            write_atomically(file, &pdf(&pages).map_err(|why| FileError::new(file, why))?)?;
        } else {
            pages.iter().zip(&files).try_for_each(|(page, file)| page.save(file))?;
        }
        Ok(files)
    }

    fn page(&self, place: usize, is_key: bool) -> Page {
        let (exercise, mut page) = (&self.exercises[place], Page::paper(A4));
        self.draw_heading(&mut page, place, is_key);
        let shift = VIEWS_AT - exercise.board.bounds().center();
        page.place(&views(exercise, is_key), 1.0, shift);
        draw_solids(&mut page, exercise, is_key);
        let foot = format!(
            "{} angle projection. Full size; one square is 5 mm. Level {}, seed {}.",
            exercise.board.projection.name(),
            exercise.level.name(),
            exercise.seed,
        );
        let foot = foot[..1].to_uppercase() + &foot[1..];
        page.text(
            &foot,
            Point2::new(MARGIN, MARGIN),
            2.2,
            Look::from(Role::Text).coloured([90; 3]),
        );
        page
    }

    fn draw_heading(&self, page: &mut Page, place: usize, is_key: bool) {
        const TITLE_LETTERS: usize = 60;
        let (exercise, top) = (&self.exercises[place], A4.y - MARGIN);
        let at = |x: f64, down: f64| Point2::new(x, top - down);
        let title: String = self.title.chars().take(TITLE_LETTERS).collect();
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

fn is_pdf(file: &Path) -> bool {
    file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("pdf"))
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
    if pages == 1 || is_pdf(file) {
        return vec![file.to_owned()];
    }
    (1..=pages).map(|page| suffixed(file, page)).collect()
}

fn views(exercise: &Exercise, is_key: bool) -> Page {
    let (board, mut page) = (&exercise.board, Page::paper(Vector2::zeros()));
    draw_grid(&mut page, board.bounds().grown(2.0 * Board::GRID));
    let [from, to] = board.mitre_ends();
    page.line(from, to, Look::from(Role::Construction).coloured([120; 3]));
    for (view, side) in SIDES.into_iter().enumerate() {
        let place = board.place(view);
        let below = Point2::new(place.center().x, place.min.y - 1.5 * Board::GRID);
        page.label(&side.name().to_uppercase(), below, 2.5, Role::Text);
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
        }
    }
    page
}

fn draw_grid(page: &mut Page, Bounds2 { min, max }: Bounds2) {
    let look = Look::from(Role::Construction).coloured([205, 216, 228]).weighted(0.1);
    for axis in 0..2 {
        for step in 0..=((max - min)[axis] / Board::GRID).round() as usize {
            let from = min + Vector2::ith(axis, step as f64 * Board::GRID);
            page.line(from, from + Vector2::ith(1 - axis, (max - min)[1 - axis]), look.clone());
        }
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
        _ if is_key => captioned(&exercise.part, [0.0; 2], 1.0, "One right answer", &black),
        _ => {
            let room = Bounds2::of([-50.0, 50.0].map(|half| SOLIDS_AT + Vector2::repeat(half)));
            page.rectangle(room, Look::from(Role::Frame).coloured([170; 3]).weighted(0.18));
            page.label(
                "Sketch the part here",
                SOLIDS_AT - Vector2::y() * 45.0,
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
