//! Sentences about a sheet.

use crate::geometry::Point2;

/// A sentence about some places of a sheet.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Note {
    /// The sentence.
    pub text: String,
    /// The places, in sheet coordinates.
    pub places: Vec<Point2>,
}

/// To two significant digits.
pub(super) fn rounded(length: f64) -> f64 {
    format!("{length:.1e}").parse().unwrap_or(length)
}
