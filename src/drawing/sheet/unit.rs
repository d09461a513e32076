//! The units of length that a file may be in.

use serde::{Deserialize, Serialize};

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Unit {
    /// A thousandth of a millimetre.
    #[serde(rename = "um")]
    Micrometre,
    /// The unit of a file that names none.
    #[serde(rename = "mm")]
    Millimetre,
    /// 10 mm.
    #[serde(rename = "cm")]
    Centimetre,
    /// 100 mm.
    #[serde(rename = "dm")]
    Decimetre,
    /// 1,000 mm.
    #[serde(rename = "m")]
    Metre,
    /// A thousandth of an inch.
    Mil,
    /// 25.4 mm.
    #[serde(rename = "in")]
    Inch,
    /// 12 inches.
    #[serde(rename = "ft")]
    Foot,
    /// 36 inches.
    #[serde(rename = "yd")]
    Yard,
}

impl Unit {
    /// How many millimetres one of it is.
    pub fn millimetres(self) -> f64 {
        self.facts().0
    }

    /// `"millimetres"`, `"inches"` and so on.
    pub fn name(self) -> &'static str {
        self.facts().1
    }

    fn facts(self) -> (f64, &'static str) {
        match self {
            Self::Micrometre => (0.001, "micrometres"),
            Self::Millimetre => (1.0, "millimetres"),
            Self::Centimetre => (10.0, "centimetres"),
            Self::Decimetre => (100.0, "decimetres"),
            Self::Metre => (1000.0, "metres"),
            Self::Mil => (0.0254, "mils"),
            Self::Inch => (25.4, "inches"),
            Self::Foot => (304.8, "feet"),
            Self::Yard => (914.4, "yards"),
        }
    }
}
