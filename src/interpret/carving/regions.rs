//! A closed region of a view, and how it stands to the lines about it.

use std::f64::consts::PI;

use super::figure::Figure;
use crate::geometry::Point2;

/// An arc of more than this angle may be what shows of a whole circle.
pub(super) const TELLING_SWEEP: f64 = 0.45 * PI;

pub(super) struct Region {
    /// With its islands filled.
    pub filled: Figure,
    /// Without them, if it has any.
    pub pierced: Option<Figure>,
    /// A point well inside it, and how wide it is there.
    pub spot: Point2,
    pub width: f64,
    pub place: Place,
    pub rim: Rim,
}

/// How a region's outline stands to the other lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rim {
    /// None touches it.
    Free,
    /// Some end on it.
    Joined,
    /// Its sides run on past its corners, so it is one face among others.
    Hemmed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// Between the view's outline and the stock's.
    Outside,
    /// Only lines in sight bound it.
    InSight,
    /// Those, and lines that had to be drawn on or mirrored.
    Inferred,
    Hidden,
}
