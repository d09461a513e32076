//! A solid as the short history of features that a person might have modelled it with.
//!
//! `search` finds tools that build the solid, `design` makes features and parameters of them, and
//! `script` writes those. What is checked against the solid is the features, with their numbers
//! as the scripts have them.

mod design;
mod hole_table;
mod output;
mod parity;
#[cfg(feature = "window")]
mod replay;
mod script;
mod search;
mod target;
#[cfg(test)]
mod tests;
mod tool;
mod witnesses;

use std::fmt;
use std::path::Path;

pub(crate) use self::design::Stated;
pub use self::design::{Feature, Parameter};
pub(crate) use self::output::{Exported, Output};
pub use self::script::Script;
use self::target::Target;
use self::tool::Tool;
use self::witnesses::Witnesses;
use crate::drawing::{Reading, Sheet};
use crate::geometry::Point3;
use crate::solid::{FaceId, Solid};
use crate::support::{
    Budget, Exhausted, FileError, capitalised, counted, listed, number, write_atomically,
};

const MOST_FACES: usize = 3000;
/// How often a search is made again with what its check has shown.
const MOST_ROUNDS: u64 = 4;
/// Of the places where a check fails, this many are kept for the next search.
const MOST_COUNTEREXAMPLES: usize = 1000;

/// The features that build a solid, in order, and the parameters that size them.
#[derive(Clone, Debug)]
pub struct History {
    parameters: Vec<Parameter>,
    features: Vec<Feature>,
    tolerance: f64,
    /// It passed only under a tolerance that is wider than the solid's own.
    is_loose: bool,
}

/// Why a solid was given no [`History`].
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum HistoryError {
    /// No extrusion or revolution was found to make these faces.
    #[error("no history was found: no feature makes {}{}", counted(.0.len(), "face"), left_over(.0))]
    FacesLeft(Vec<LeftFace>),

    /// The solid has this many faces, which is more than a history is sought for.
    #[error("no history was sought: the solid has {0} faces, and the limit is {MOST_FACES}")]
    TooLarge(usize),
    /// The budget ran out first.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

/// A face that a history would have had to make. It displays in words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeftFace {
    /// `plane`, `cylinder`, `cone`, `sphere` or `torus`.
    pub surface: &'static str,
    /// The middle of its bounding box.
    pub center: Point3,
    pub(crate) pieces: Vec<FaceId>,
}

impl History {
    /// Finds a history, and checks it against the solid.
    ///
    /// # Errors
    /// If none that passes the check is found within the budget.
    pub fn of(solid: &Solid, budget: &Budget) -> Result<Self, HistoryError> {
        Self::with_sizes(solid, &Stated::default(), budget)
    }

    /// Like [`Self::of`], for a solid of a sheet. The sheet's dimensions become parameters.
    ///
    /// # Errors
    /// The same.
    pub fn as_drawn(
        solid: &Solid,
        sheet: &Sheet,
        reading: &Reading,
        budget: &Budget,
    ) -> Result<Self, HistoryError> {
        Self::with_sizes(solid, &Stated::of(sheet, reading), budget)
    }

    pub(crate) fn with_sizes(
        solid: &Solid,
        stated: &Stated,
        budget: &Budget,
    ) -> Result<Self, HistoryError> {
        budget.begin("Finding the history")?;
        let under = |slack| Self::building(&Target::new(solid, slack, budget)?, stated, budget);
        let [tight, loose] = target::slacks(solid);
        match under(tight) {
            Err(HistoryError::FacesLeft(_)) if loose > tight => {
                Ok(Self { is_loose: true, ..under(loose)? })
            }
            found => found,
        }
    }

    fn building(target: &Target, stated: &Stated, budget: &Budget) -> Result<Self, HistoryError> {
        if target.faces.len() > MOST_FACES {
            return Err(HistoryError::TooLarge(target.faces.len()));
        }
        let mut witnesses = Witnesses::on_faces(target, 0);
        let (mut wrong, mut effort) = (Vec::new(), 0);
        for round in 1..=MOST_ROUNDS {
            let tools = search::steps(target, &witnesses, &mut effort, budget)?
                .map_err(|faces| left(target, faces))?;

            let (parameters, features) = design::designed(tools, target, stated);
            let mut history =
                Self { parameters, features, tolerance: target.tolerance(), is_loose: false };
            let (tools, owners) = history.tools();
            budget.check()?;
            wrong = target.counterexamples(&tools, &Witnesses::on_faces(target, round));
            wrong.extend(witnesses.against(&tools));
            if wrong.is_empty() && !tools.is_empty() {
                for (faces, owner) in witnesses.faces_made(&tools).into_iter().zip(owners) {
                    let pieces = faces.iter().flat_map(|&face| &target.faces[face].pieces);
                    history.features[owner].faces.extend(pieces);
                }
                return Ok(history);
            }
            witnesses.all.extend(wrong.iter().step_by(wrong.len() / MOST_COUNTEREXAMPLES + 1));
        }
        Err(left(target, target.faces_by(wrong.iter().map(|it| it.point))))
    }

    /// First to last.
    pub fn features(&self) -> &[Feature] {
        &self.features
    }

    /// In the order in which the scripts have them.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// How far, in millimetres, its faces were allowed to lie from the solid's in the check.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// A sentence of warning, if the check had to be looser than the drawing is.
    pub fn caveat(&self) -> Option<String> {
        let reach = number(self.tolerance);
        self.is_loose.then(|| {
            format!("The check allowed {reach} mm, so smaller chamfers and steps may be missing.")
        })
    }

    /// Writes it as a script.
    ///
    /// # Errors
    /// If the file cannot be written. The old file is then untouched.
    pub fn export(&self, path: &Path, script: Script) -> Result<(), FileError> {
        write_atomically(path, self.script(script).as_bytes())
    }

    /// All that it adds and cuts, in order, and the feature that each is of.
    fn tools(&self) -> (Vec<Tool>, Vec<usize>) {
        let own = |(place, feature): (usize, &Feature)| {
            feature.tools(&self.parameters).into_iter().map(move |tool| (tool, place))
        };
        self.features.iter().enumerate().flat_map(own).unzip()
    }
}

impl HistoryError {
    /// The faces that stood in the way, if some did.
    pub fn faces_left(&self) -> &[LeftFace] {
        if let Self::FacesLeft(faces) = self { faces } else { &[] }
    }

    pub(crate) fn sentence(&self) -> String {
        match self {
            Self::Exhausted(limit) => format!("The history was {limit}."),
            _ => format!("{}.", capitalised(&self.to_string())),
        }
    }
}

fn left(target: &Target, faces: Vec<usize>) -> HistoryError {
    let left = |face: &target::TargetFace| LeftFace {
        surface: face.surface.name(),
        center: face.bounds.center(),
        pieces: face.pieces.clone(),
    };
    HistoryError::FacesLeft(faces.into_iter().map(|face| left(&target.faces[face])).collect())
}

fn left_over(faces: &[LeftFace]) -> String {
    format!(", {}", listed(faces.iter().map(ToString::to_string)))
}

impl fmt::Display for LeftFace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [x, y, z] = <[f64; 3]>::from(self.center).map(number);
        write!(f, "the {} at ({x}, {y}, {z})", self.surface)
    }
}
