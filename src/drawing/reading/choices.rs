//! What may be doubted about a sheet.

/// A second thought about a sheet, for when the plain reading has no solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hunch {
    None,
    /// With no dashed line on the sheet, the dotted or the thinner lines are the hidden ones.
    FaintIsHidden,
    /// Slight slopes and near misses are slips of the hand, and wide gaps are to be closed.
    Untidy,
    /// Polygons and splines that are nearly arcs are arcs.
    Curves,
    /// Its numbers were rounded, and that shows most where curves meet.
    Coarse,
    /// Every line is meant just as it is drawn.
    Literal,
    /// Its arcs are exact although it has fitted curves, and its finest details are meant.
    Fine,
    /// Snapping has made it exact, so details smaller than its shake can be told apart.
    Snapped,
}

impl Hunch {
    /// What the user should know of a reading that rests on it.
    pub fn excuse(self) -> Option<&'static str> {
        match self {
            Self::None | Self::Fine | Self::Snapped | Self::FaintIsHidden => None,
            Self::Untidy => Some("As drawn it has no solid, so near misses are taken as slips."),
            Self::Curves => Some(
                "As drawn it has no solid, so polygons and splines that are nearly arcs are taken as arcs.",
            ),
            Self::Coarse => Some("Its numbers seem rounded, so the tolerance is widened."),
            Self::Literal => {
                Some("Tidied up it has no solid, so every line is taken just as it is drawn.")
            }
        }
    }
}
