//! The ways in which a list of solids may fall short, in words.

use std::fmt;

use serde::Serialize;

/// Something to know before trusting a list of solids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Caveat {
    /// A face that only the missing view would show edge-on can have any profile.
    TwoViews,
    /// With two views, there were too many slopes that neither shows to try them.
    UnseenSlopes,
    /// Anything may hide behind what is drawn.
    HiddenLinesOmitted,
    /// Nothing fits unless a round face may just touch another, with no thickness between them.
    NoThickness,
    /// The solids were built from the features that the sheet hints at, not found among all.
    LikeliestOnly,
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::TwoViews => {
                "Two views cannot show every profile: of the curves that only the third view \
                 would show, just the circles that these two hint at were tried."
            }
            Self::UnseenSlopes => {
                "Slopes that only the third view would show were too many to try, so some solids \
                 with them are not listed."
            }
            Self::HiddenLinesOmitted => {
                "Without hidden lines the list cannot be complete. Holes are taken to go through \
                 unless a view says otherwise."
            }
            Self::LikeliestOnly => {
                "The sheet does not show everything, so not every solid was considered: only the \
                 likeliest part, and other ways to make any feature that is guessed."
            }
            Self::NoThickness => {
                "A round face just touches another along a line, so the part has no thickness \
                 there. No solid fits without that."
            }
        })
    }
}
