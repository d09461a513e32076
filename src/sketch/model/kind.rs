//! The kinds of constraint, and what each one takes.

use serde::{Deserialize, Serialize};

/// What a constraint says. Those with a value are dimensions; the others are relations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Distance,
    Dx,
    Dy,
    Dz,
    Angle,
    /// The angle from the x axis to a line.
    Direction,
    LineDistance,
    Radius,
    Diameter,
    /// One length over another.
    Ratio,
    /// One length less another.
    Difference,
    Horizontal,
    Vertical,
    Coincident,
    Fixed,
    Parallel,
    Perpendicular,
    Equal,
    EqualAngle,
    OnLine,
    Midpoint,
    OnCircle,
    /// The first point is on the ellipse that has the next two as its foci and runs through the
    /// last.
    OnEllipse,
    Tangent,
    Concentric,
    Symmetric,
}

/// What a dimension's value measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// Millimetres, never negative.
    Length,
    /// Millimetres, with a sign.
    Offset,
    Degrees,
    Ratio,
}

impl Kind {
    /// Those that can be put on a sketch by hand.
    #[cfg(any(test, feature = "window"))]
    pub const ALL: [Self; 25] = [
        Self::Distance,
        Self::Dx,
        Self::Dy,
        Self::Dz,
        Self::Angle,
        Self::Direction,
        Self::LineDistance,
        Self::Radius,
        Self::Diameter,
        Self::Ratio,
        Self::Difference,
        Self::Horizontal,
        Self::Vertical,
        Self::Coincident,
        Self::Fixed,
        Self::Parallel,
        Self::Perpendicular,
        Self::Equal,
        Self::EqualAngle,
        Self::OnLine,
        Self::Midpoint,
        Self::OnCircle,
        Self::Tangent,
        Self::Concentric,
        Self::Symmetric,
    ];

    /// The numbers of points and of circles that this kind can take.
    pub fn operands(self) -> &'static [(usize, usize)] {
        match self {
            Self::Fixed => &[(1, 0)],
            Self::Distance | Self::Dx | Self::Dy | Self::Dz | Self::Direction => &[(2, 0)],
            Self::Horizontal | Self::Vertical | Self::Coincident => &[(2, 0)],
            Self::LineDistance | Self::OnLine | Self::Midpoint => &[(3, 0)],
            Self::Angle | Self::Parallel | Self::Perpendicular => &[(4, 0)],
            Self::Ratio | Self::Difference | Self::OnEllipse => &[(4, 0)],
            Self::EqualAngle => &[(8, 0)],
            Self::Radius | Self::Diameter => &[(0, 1)],
            Self::OnCircle => &[(1, 1)],
            Self::Concentric => &[(0, 2)],
            Self::Equal => &[(4, 0), (0, 2)],
            Self::Tangent => &[(2, 1), (0, 2)],
            Self::Symmetric => &[(4, 0), (3, 0)],
        }
    }

    /// What its value measures, if it has one.
    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::Distance | Self::LineDistance | Self::Radius | Self::Diameter => {
                Some(Quantity::Length)
            }
            Self::Dx | Self::Dy | Self::Dz | Self::Difference => Some(Quantity::Offset),
            Self::Angle | Self::Direction => Some(Quantity::Degrees),
            Self::Ratio => Some(Quantity::Ratio),
            _ => None,
        }
    }

    /// Whether it has a meaning for points with this many coordinates.
    pub fn suits(self, axes: usize) -> bool {
        match self {
            Self::Dz => axes == 3,
            Self::Direction | Self::EqualAngle | Self::OnEllipse => axes == 2,
            _ => true,
        }
    }

    /// Its name in a file.
    pub fn name(self) -> String {
        serde_json::to_value(self)
            .ok()
            .and_then(|v| v.as_str().map(String::from))
            .unwrap_or_default()
    }
}
