//! The orders in which a search takes features. No cut can put material back, so the order
//! matters: many a plate with holes has the same lines as a tray with pins.

use super::feature::{Basis, Feature, Kind};

/// Features are cut under one pass until none does any good, and then under the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    /// The least likely basis that is allowed.
    basis: Basis,
    shapes: Shapes,
    /// How many times a line made wrong counts against one put right.
    pub caution: f64,
    smallest_first: bool,
    /// Only features that this view looks along are allowed.
    seen_in: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shapes {
    Outlines,
    /// Openings, holes, turned faces and broken edges.
    NoPockets,
    NoIslands,
    Any,
}

/// Next to nothing may go wrong, a little may, or any cut is made that does more good than harm.
const SURE: f64 = 50.0;
const CAREFUL: f64 = 4.0;
const BOLD: f64 = 1.0;

/// A section's outline may not be the whole part's, so it is cut only if it does good.
pub(super) const OUTLINES: Pass = Pass::new(Basis::Through, Shapes::Outlines, 2.0 * BOLD);
/// Views that are wrongly named can be explained too, but only by guesses.
pub(super) const GLANCING: Pass = Pass::new(Basis::Drawn, Shapes::NoIslands, CAREFUL);

/// The first nearly always does. Each of the others gets some parts that it does not.
pub(super) const PLANS: [&[Pass]; 3] = [
    &[
        Pass::new(Basis::Drawn, Shapes::NoPockets, SURE),
        Pass::new(Basis::Drawn, Shapes::NoIslands, SURE),
        Pass::new(Basis::Drawn, Shapes::Any, SURE),
        Pass::new(Basis::Drawn, Shapes::Any, CAREFUL),
    ],
    &[
        Pass::new(Basis::Drawn, Shapes::NoIslands, SURE).smallest_first(),
        Pass::new(Basis::Drawn, Shapes::NoIslands, CAREFUL).smallest_first(),
        Pass::new(Basis::Drawn, Shapes::Any, CAREFUL).smallest_first(),
    ],
    &[Pass::new(Basis::Level, Shapes::Any, 2.0 * BOLD)],
];

/// Slips can make the wrong cut look best. A plan that starts from one view, as the part's designer
/// did, is not led astray by the others.
pub(super) fn from_view(view: usize) -> Vec<Pass> {
    let own = Pass { seen_in: Some(view), ..Pass::new(Basis::Drawn, Shapes::Any, BOLD) };
    vec![Pass { caution: CAREFUL, ..own }, own, Pass::new(Basis::Drawn, Shapes::Any, CAREFUL)]
}

/// Every plan ends with these, which allow ever less likely features.
pub(super) const FINISH: [Pass; 6] = [
    Pass::new(Basis::Drawn, Shapes::NoIslands, BOLD),
    Pass::new(Basis::Possible, Shapes::Any, CAREFUL),
    Pass::new(Basis::Possible, Shapes::Any, BOLD),
    Pass::new(Basis::Level, Shapes::Any, CAREFUL),
    Pass::new(Basis::Unlikely, Shapes::Any, CAREFUL),
    Pass::new(Basis::Unlikely, Shapes::Any, BOLD),
];

/// For the place that one feature has left.
pub(super) const REFILL: [Pass; 2] = [Pass::new(Basis::Possible, Shapes::Any, CAREFUL), FINISH[5]];

impl Pass {
    const fn new(basis: Basis, shapes: Shapes, caution: f64) -> Self {
        Self { basis, shapes, caution, smallest_first: false, seen_in: None }
    }

    const fn smallest_first(self) -> Self {
        Self { smallest_first: true, ..self }
    }

    #[must_use]
    pub fn no_less_likely_than(self, basis: Basis) -> Self {
        Self { basis: self.basis.min(basis), ..self }
    }

    pub fn allows(&self, feature: &Feature) -> bool {
        let shapes = match feature.kind {
            Kind::Outline if feature.basis == Basis::Through => Shapes::Outlines,
            Kind::Outline => Shapes::NoIslands,
            Kind::Pocket if feature.tools[0].islands() > 0 => Shapes::Any,
            Kind::Pocket if feature.basis > Basis::Through => Shapes::NoIslands,
            _ => Shapes::NoPockets,
        };
        feature.basis <= self.basis
            && shapes <= self.shapes
            && self.seen_in.is_none_or(|view| feature.seen.is_some_and(|it| it.view == view))
    }

    /// Whether a feature that did no good under an earlier pass can do none under this one.
    pub fn adds_nothing(&self, earlier: &Self, feature: &Feature) -> bool {
        earlier.allows(feature)
            && earlier.caution <= self.caution
            && (feature.fallback <= earlier.basis || feature.fallback > self.basis)
    }

    /// Of the features that do some good, the one with the greatest of this is cut first.
    pub fn urgency(&self, feature: &Feature, good: f64) -> f64 {
        if self.smallest_first { good / feature.bounds.size().norm_squared() } else { good }
    }
}
