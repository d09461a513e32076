//! What is given short of a certain answer: the nearest solid, and what about a solid is guessed.

use std::fmt;

use super::Unexplained;
use crate::geometry::Point2;
use crate::solid::{FaceId, Solid};

/// The solid that explains most of a drawing. It is not known to fit it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nearest {
    /// It can be measured and exported like any other.
    pub solid: Solid,
    /// The share, by length, of the views' lines that it accounts for.
    pub explained: f64,
    /// The things about it that the sheet does not settle.
    pub guessed: Vec<Guess>,
    /// The lines that it does not account for.
    pub leftovers: Vec<Unexplained>,
    /// Its exact faces did not close, so its round faces are made of flat facets.
    pub is_faceted: bool,
}

/// Something about a solid that its sheet does not settle. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Guess {
    pub(crate) sentence: String,
    /// The depth that it was given, unless it goes through or has none.
    pub(crate) depth: Option<f64>,
    /// Whether [`Answer::Depth`](crate::drawing::Answer::Depth) can settle it.
    pub(crate) takes_depth: bool,
    /// The ways to make it, in words, and the place among them of the one that was taken.
    pub(crate) alternatives: Vec<String>,
    pub(crate) chosen: usize,
    /// A point of the sheet on each of the like features that it is about. An answer is
    /// [`Given`](crate::drawing::Given) for each.
    pub(crate) places: Vec<Point2>,
    pub(crate) faces: Vec<FaceId>,
}

impl Nearest {
    /// To a thousandth, and rounded down, so that only all of the lines make 1.
    pub(crate) fn explained_share(&self) -> f64 {
        (self.explained * 1e3).floor() / 1e3
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.sentence)
    }
}
