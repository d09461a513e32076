//! A solved document, and its solids as they are made for showing.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::Context;

use super::document::Document;
use crate::app::job::Job;
use crate::app::viewport::Shape;
use crate::drawing::{Reading, Role, Sheet};
use crate::geometry::Vector3;
use crate::interpret::{Count, Pick, SolidError, Solutions, solve_sheet};
use crate::solid::Solid;
use crate::support::Budget;

/// More solids than this are not kept ready.
const MOST_KEPT: usize = 200;

/// What came of a document. A sheet is shown even if its views were not found.
pub(super) struct Outcome {
    pub sheet: Arc<Sheet>,
    /// One for each of the sheet's marks.
    pub roles: Vec<Role>,
    pub solved: Result<Solved, String>,
    /// How many its file has.
    pub pages: usize,
}

pub(super) struct Solved {
    pub reading: Reading,
    pub solutions: Arc<Solutions>,
    pub parts: Parts,
    /// The solid that the user chose. Until then the simplest is shown.
    pub picked: Option<Count>,
    /// There was a pick before this solving, and no solid is like it now.
    pub lost_pick: bool,
}

/// One solid, checked and ready to paint.
pub(super) struct Part {
    pub number: Count,
    pub solid: Solid,
    pub size: Vector3,
    pub shape: Shape,
}

type Made = Result<Arc<Part>, SolidError>;

/// Solids by number, made one at a time off the window's thread.
pub(super) struct Parts {
    solutions: Arc<Solutions>,
    made: BTreeMap<Count, Made>,
    making: Option<Job<(Count, Made)>>,
}

impl Outcome {
    pub fn of(document: &Document, pick: Option<&Pick>, budget: &Budget) -> Self {
        _ = budget.begin("Reading the file");
        let sheet = match document.sheet() {
            Ok(sheet) => Arc::new(sheet),
            Err(why) => return Self { pages: document.count_pages(), ..Self::failed(why) },
        };
        let solved = solve_sheet(&sheet, &document.settings, &document.options, budget).map(
            |(reading, solutions)| {
                let (picked, solutions) =
                    (pick.and_then(|pick| solutions.recall(pick)), Arc::new(solutions));
                let parts =
                    Parts { solutions: solutions.clone(), made: BTreeMap::new(), making: None };
                Solved {
                    reading,
                    solutions,
                    parts,
                    lost_pick: pick.is_some() && picked.is_none(),
                    picked,
                }
            },
        );
        let roles = solved.as_ref().map_or_else(
            |_| sheet.roles(&document.settings),
            |solved| solved.reading.roles.clone(),
        );
        let pages = sheet.page().map_or(1, |(_, pages)| pages);
        Self { sheet, roles, pages, solved: solved.map_err(|why| why.to_string()) }
    }

    pub fn failed(why: impl ToString) -> Self {
        Self { sheet: Arc::default(), roles: Vec::new(), pages: 1, solved: Err(why.to_string()) }
    }
}

impl Solved {
    /// The number of the solid that is shown large.
    pub fn shown(&self) -> Count {
        self.picked.clone().unwrap_or_else(|| 1.into())
    }

    /// The user's choice by its geometry.
    pub fn pick(&self) -> Option<Pick> {
        self.solutions.pick(self.picked.as_ref()?)
    }
}

impl Parts {
    /// A solid, if it is ready. If it is not, and nothing else is being made, it is begun.
    pub fn get(&mut self, context: &Context, number: &Count) -> Option<Made> {
        if let Some((finished, made)) = Job::finish(&mut self.making) {
            if self.made.len() >= MOST_KEPT {
                // The one asked for first in a frame is the one shown large, which should not blink.
                self.made.retain(|kept, _| kept == number);
            }
            self.made.insert(finished, made);
        }
        if !self.made.contains_key(number) && self.making.is_none() {
            let (solutions, number) = (self.solutions.clone(), number.clone());
            self.making = Some(Job::start(context, move |_| {
                let part = |solid: Solid| {
                    let (size, shape) = (solid.size(), Shape::of(&solid));
                    Arc::new(Part { number: number.clone(), size, shape, solid })
                };
                (number.clone(), solutions.solid(&number).map(part))
            }));
        }
        self.made.get(number).cloned()
    }
}
