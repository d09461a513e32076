//! A solved document, and its solids as they are made for showing.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use egui::Context;

use super::document::Document;
use super::narrowed::Narrowed;
use crate::app::job::Job;
use crate::app::viewport::DisplayMesh;
use crate::clarify::Narrowing;
use crate::drawing::{Reading, Role, Sheet};
use crate::geometry::{Curve2, Vector3};
use crate::interpret::{
    Count, Guess, Nearest, Pick, SolidError, Solutions, SolveError, best_effort,
};
use crate::solid::{FaceId, Solid};
use crate::support::Budget;

/// More solids than this are not kept ready.
const MOST_KEPT: usize = 200;
/// A solid keeps this many sets of tinted faces, which is more than one frame shows.
const MOST_PATCHES: usize = 8;

const UNFINISHED: &str = "The sheet is still being solved.";

/// What came of a document. A sheet is shown even if its views were not found.
pub(super) struct Outcome {
    pub sheet: Arc<Sheet>,
    /// One for each of the sheet's marks.
    pub roles: Vec<Role>,
    /// Or why there are no solutions, which may be that they are still being sought.
    pub solved: Result<Solved, String>,
    /// If none is known to fit, the solid that explains most.
    pub nearest: Option<Arc<Part>>,
    /// How many its file has.
    pub pages: usize,
}

pub(super) struct Solved {
    pub reading: Reading,
    pub solutions: Arc<Solutions>,
    pub parts: PartCache,
    /// The solid that the user chose. Until then the simplest is shown.
    pub picked: Option<Count>,
    /// There was a pick before this solving, and no solid is like it now.
    pub lost_pick: bool,
    /// What the user's answers leave of the solids, once that has been worked out.
    pub narrowed: Option<Arc<Narrowed>>,
}

/// One solid, ready to paint.
pub(super) struct Part {
    /// `None` unless it is known to fit.
    pub number: Option<Count>,
    /// The share of the lines that it accounts for.
    explained: f64,
    pub is_faceted: bool,
    /// Those of its features that the sheet does not settle.
    pub guessed: Vec<Guess>,
    /// The lines that it does not account for, in sheet coordinates.
    pub leftovers: Vec<Curve2>,
    pub solid: Solid,
    pub size: Vector3,
    pub shape: DisplayMesh,
    /// The sets of faces that were last tinted, the latest last.
    patches: Mutex<Vec<(Vec<FaceId>, DisplayMesh)>>,
}

type Made = Result<Arc<Part>, SolidError>;

/// Solids by number, made one at a time off the window's thread.
pub(super) struct PartCache {
    solutions: Arc<Solutions>,
    made: BTreeMap<Count, Made>,
    making: Option<Job<(Count, Made)>>,
}

impl Outcome {
    /// Solves a document. `tell` is given its sheet at once, and then each better solid on the way.
    pub fn of(
        document: &Document,
        pick: Option<&Pick>,
        budget: &Budget,
        tell: &(dyn Fn(Self) + Sync),
    ) -> Self {
        _ = budget.begin("Reading the file");
        let sheet = match document.sheet() {
            Ok(sheet) => Arc::new(sheet),
            Err(why) => return Self { pages: document.count_pages(), ..Self::failed(why) },
        };
        let pages = sheet.page().map_or(1, |(_, pages)| pages);
        let best = Mutex::new((sheet.roles(&document.settings), None));
        let unsolved = |why: String| {
            let (roles, nearest) = best.lock().map(|best| best.clone()).unwrap_or_default();
            Self { sheet: sheet.clone(), roles, solved: Err(why), nearest, pages }
        };
        let watcher = |reading: &Reading, nearest: Nearest| {
            let part = Part::nearest(&nearest, reading);
            _ = best.lock().map(|mut best| *best = (reading.roles.clone(), Some(part)));
            tell(unsolved(UNFINISHED.into()));
        };
        tell(unsolved(UNFINISHED.into()));
        let solve = || {
            let Document { settings, options, .. } = document;
            let (reading, solutions) =
                best_effort(&sheet, settings, options, budget, Some(&watcher))?;
            let nearest = solutions.nearest(budget)?.map(|it| Part::nearest(it, &reading));
            let (sheet, roles) = (sheet.clone(), reading.roles.clone());
            Ok(Self {
                sheet,
                roles,
                solved: Ok(Solved::new(reading, solutions, pick)),
                nearest,
                pages,
            })
        };
        solve().unwrap_or_else(|why| match why {
            SolveError::Exhausted(why) => unsolved(format!("The search was {why}.")),
            SolveError::File(why) => unsolved(why.to_string()),
        })
    }

    pub fn failed(why: impl ToString) -> Self {
        Self {
            sheet: Arc::default(),
            roles: Vec::new(),
            solved: Err(why.to_string()),
            nearest: None,
            pages: 1,
        }
    }
}

impl Part {
    pub fn new(number: Option<Count>, solid: Solid, mut guessed: Vec<Guess>) -> Self {
        // That rivals differ is no feature's doing, and the gallery shows it.
        guessed.retain(|guess| !guess.alternatives.is_empty());
        let (size, shape) = (solid.size(), DisplayMesh::of(&solid));
        Self {
            number,
            explained: 1.0,
            is_faceted: false,
            guessed,
            leftovers: Vec::new(),
            solid,
            size,
            shape,
            patches: Mutex::default(),
        }
    }

    /// Those of some faces that it has, to be painted over it in another tint.
    pub fn patch(&self, faces: &[FaceId]) -> DisplayMesh {
        let mut patches = self.patches.lock().unwrap_or_else(PoisonError::into_inner);
        let known = patches.iter().position(|(known, _)| known == faces);
        let patch = known.map(|place| patches.remove(place)).unwrap_or_else(|| {
            let kept = BTreeSet::from_iter(faces);
            (faces.into(), self.shape.faces(|face| kept.contains(&face)))
        });
        if patches.len() == MOST_PATCHES {
            patches.remove(0);
        }
        patches.push(patch.clone());
        patch.1
    }

    fn nearest(nearest: &Nearest, reading: &Reading) -> Arc<Self> {
        let (views, lines) = (reading.drawing.views(), nearest.leftovers.iter());
        Arc::new(Self {
            explained: nearest.explained,
            is_faceted: nearest.is_faceted,
            leftovers: lines.map(|line| views[line.view].on_sheet(&line.stroke.curve)).collect(),
            ..Self::new(None, nearest.solid.clone(), nearest.guessed.clone())
        })
    }

    /// Such as "97.2 %". It is rounded down, so that only all of the lines make 100.
    pub fn share_explained(&self) -> String {
        format!("{} %", (self.explained * 1e3).floor() / 10.0)
    }
}

impl Solved {
    fn new(reading: Reading, solutions: Solutions, pick: Option<&Pick>) -> Self {
        let (picked, solutions) =
            (pick.and_then(|pick| solutions.recall(pick)), Arc::new(solutions));
        let parts = PartCache { solutions: solutions.clone(), made: BTreeMap::new(), making: None };
        Self {
            reading,
            solutions,
            parts,
            lost_pick: pick.is_some() && picked.is_none(),
            picked,
            narrowed: None,
        }
    }

    /// The number of the solid that is shown large.
    pub fn shown(&self) -> Count {
        let likeliest = || self.narrowed.as_ref().map(|narrowed| narrowed.first.clone());
        self.picked.clone().or_else(likeliest).unwrap_or_else(|| 1.into())
    }

    /// The solids that are left, once there is an answer.
    pub fn left(&self) -> Option<&Narrowing> {
        self.narrowed.as_ref().map(|it| &it.left).filter(|left| !left.answers().is_empty())
    }

    /// The user's choice by its geometry.
    pub fn pick(&self) -> Option<Pick> {
        self.solutions.pick(self.picked.as_ref()?)
    }
}

impl PartCache {
    /// A solid, if it is ready. If it is not, and nothing else is being made, it is begun.
    pub fn get(&mut self, context: &Context, number: &Count) -> Option<Made> {
        if let Some((finished, made)) = Job::finish(&mut self.making) {
            if self.made.len() >= MOST_KEPT {
                // The one asked for first in a frame is the one shown large, which should not
                // blink.
                self.made.retain(|kept, _| kept == number);
            }
            self.made.insert(finished, made);
        }
        if !self.made.contains_key(number) && self.making.is_none() {
            let (solutions, number) = (self.solutions.clone(), number.clone());
            self.making = Some(Job::start(context, move |_| {
                let part = |solid| {
                    Arc::new(Part::new(Some(number.clone()), solid, solutions.guessed(&number)))
                };
                (number.clone(), solutions.solid(&number).map(part))
            }));
        }
        self.made.get(number).cloned()
    }
}
