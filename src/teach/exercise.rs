//! An exercise: its kind, the views that are given, and one right answer.

use serde::{Deserialize, Serialize};

use super::board::THIRD;
use super::{Board, Level, SIDES};
use crate::drawing::Drawing;
#[cfg(feature = "window")]
use crate::drawing::Projection;
use crate::geometry::{Frame, Point2, Point3, Vector3};
use crate::solid::Solid;

/// What an exercise asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ExerciseKind {
    /// Supply the lines that three views lack
    #[default]
    MissingLines,
    /// Draw the third view from two
    MissingView,
    /// Find and correct the one wrong line
    FindError,
    /// Pick the solid that three views show
    Match,
    /// Find another solid with the same two views
    SecondSolid,
    /// Find the true length of an oblique line
    TrueLength,
    /// Draw the true shape of a sloping face in an auxiliary view
    TrueShape,
    /// Draw a view as a full section
    Section,
    /// Draw the lines in which two prisms meet
    Intersection,
}

/// A task, and one of its right answers.
#[derive(Clone, Debug)]
pub struct Exercise {
    pub(crate) kind: ExerciseKind,
    pub(crate) level: Level,
    pub(crate) seed: u64,
    pub(crate) board: Board,
    pub(crate) given: Drawing,
    pub(crate) key: Drawing,
    /// The solid of the key.
    pub(crate) part: Solid,
    /// The solids that are shown with the task: those to choose from, or the first of two.
    pub(crate) shown: Vec<Solid>,
    /// The view that is left to be drawn.
    pub(crate) open: Option<usize>,
    pub(super) problem: Option<Problem>,
}

/// What an exercise in descriptive geometry is about, in the part's coordinates.
#[derive(Clone, Debug)]
pub(crate) enum Problem {
    /// The ends A and B.
    Line([Point3; 2]),
    /// The edges of a sloping face.
    Face(Vec<[Point3; 2]>),
    /// The x of the cutting plane.
    Section(f64),
    /// The edges in which two prisms meet, and the corners of the level one in the right view.
    Intersection(
        Vec<[Point3; 2]>,
        #[cfg_attr(
            not(feature = "window"),
            expect(dead_code, reason = "only the window reads it")
        )]
        Vec<Point2>,
    ),
}

impl ExerciseKind {
    /// Those that practise reading views.
    pub(crate) const READING: [Self; 5] =
        [Self::MissingLines, Self::MissingView, Self::FindError, Self::Match, Self::SecondSolid];

    /// Those in descriptive geometry, each of which has a lesson.
    pub(crate) const GEOMETRY: [Self; 4] =
        [Self::TrueLength, Self::TrueShape, Self::Section, Self::Intersection];

    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        Self::READING.into_iter().chain(Self::GEOMETRY)
    }

    /// A heading, such as `"Find the error"`.
    pub fn title(self) -> &'static str {
        match self {
            Self::MissingLines => "Missing lines",
            Self::MissingView => "Missing view",
            Self::FindError => "Find the error",
            Self::Match => "Match the solid",
            Self::SecondSolid => "A second solid",
            Self::TrueLength => "True length",
            Self::TrueShape => "True shape",
            Self::Section => "Section",
            Self::Intersection => "Intersection",
        }
    }
}

impl Exercise {
    /// Moves the views to where an angle of projection puts them.
    #[cfg(feature = "window")]
    pub(crate) fn lay_out(&mut self, projection: Projection) {
        self.board.projection = projection;
        self.board.lay_out(&mut self.given);
        self.board.lay_out(&mut self.key);
    }

    /// What to do, in a sentence or two.
    pub fn task(&self) -> String {
        let open = self.open.map_or("", |view| SIDES[view].name());
        match self.kind {
            ExerciseKind::MissingLines => {
                "Lines are missing from these views. Add them, solid or dashed.".into()
            }
            ExerciseKind::MissingView => format!("Draw the {open} view, with its hidden lines."),
            ExerciseKind::FindError => {
                "One line is wrong: it should not be there, or has the wrong style. Correct it."
                    .into()
            }
            ExerciseKind::Match => "Which of the solids do these views show?".into(),
            ExerciseKind::SecondSolid => format!(
                "The solid shown has these two views, and so has another. Draw a {open} view of \
                 another, unlike this one's."
            ),
            ExerciseKind::TrueLength => {
                "Draw AB at its true length, as one solid line. Dash any lines of construction.".into()
            }
            ExerciseKind::TrueShape => {
                "Draw the true shape of the sloping face in the auxiliary view, and nothing else."
                    .into()
            }
            ExerciseKind::Section => {
                "Draw the right view of the solid shown as section A-A, without hidden lines.".into()
            }
            ExerciseKind::Intersection => {
                "A level prism runs through an upright one. Complete the front view, with its hidden \
                 lines."
                    .into()
            }
        }
    }

    /// The views as they are handed out.
    pub fn given(&self) -> &Drawing {
        &self.given
    }

    /// The views of one right answer. There may be others.
    pub fn key(&self) -> &Drawing {
        &self.key
    }

    /// The direction of pictorial views. It is not isometric, where a grid's corners would overlap.
    pub(crate) fn pictorial() -> Frame {
        Frame::facing(Vector3::new(0.62, -1.0, 0.66))
    }

    /// The letter of one of the solids to choose from.
    pub(crate) fn letter(choice: usize) -> char {
        ('A'..='Z').nth(choice).unwrap_or('?')
    }

    /// Which of the solids that are shown is the right one.
    pub(crate) fn right_choice(&self) -> Option<usize> {
        self.shown.iter().position(|solid| solid.first_mismatch(&self.given).is_none())
    }

    /// The outlines of what a section's plane cuts, on the sheet.
    pub(crate) fn hatched(&self) -> Vec<Vec<Point2>> {
        let rings = self.key.views[THIRD].section.iter().flat_map(|section| &section.hatched);
        rings.map(|ring| ring.iter().map(|at| at + self.board.shift(THIRD)).collect()).collect()
    }

    pub(super) fn leave_open(&mut self, view: usize) -> bool {
        self.given.views[view].strokes.clear();
        self.open = Some(view);
        true
    }
}
