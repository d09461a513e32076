//! What is held against a feature whose extent no view shows, as a length of line.

use super::feature::{Basis, Feature, Kind};
use super::proposals::Evidence;
use crate::geometry::Vector2;

/// The share of its girth that a pocket must explain for nothing, if its depth is only a level of
/// the part. One on a worse basis owes half as much again, or twice as much.
const DOUBT: f64 = 0.2;
/// It owes this share of the side of a cube as large as it, too.
const BULK: f64 = 0.6;
/// Of its girth.
const HANDICAP: f64 = 0.015;

impl Evidence<'_> {
    /// The length of line that is held against a feature for having no depth that a view shows.
    pub fn doubt(&self, feature: &Feature) -> f64 {
        let share = match feature.basis {
            _ if matches!(feature.kind, Kind::Counterbore(_) | Kind::Countersink(_))
                && feature.seen.is_some()
                && feature.basis < Basis::Unlikely =>
            {
                0.0
            }
            // No view has a circle or a centre line for its axis.
            Basis::Usual if feature.seen.is_none() => 0.5,
            Basis::Level => 1.0,
            Basis::Invented => 1.5,
            Basis::Unlikely => 2.0,
            _ => 0.0,
        };
        // Of two guesses at the same lines, the one that takes less material is the safer.
        let bulk = feature.bounds.common(&self.stock).size().product().max(0.0).cbrt();
        share * DOUBT * self.girth(feature) + if share > 0.0 { BULK * bulk } else { 0.0 }
    }

    /// The length of line by which a feature must better a finished part to be added to it. Among
    /// very many large cuts, some mend a line or two by chance.
    pub fn handicap(&self, feature: &Feature) -> f64 {
        let is_sure = feature.breaks_an_edge() || feature.basis <= Basis::Through;
        if is_sure { 0.0 } else { HANDICAP * self.girth(feature) }
    }

    /// The length round its box.
    fn girth(&self, feature: &Feature) -> f64 {
        2.0 * self.extent(feature).sum()
    }

    /// The sides of its box within the stock, as its own view shows that, or else at its broadest.
    pub fn extent(&self, feature: &Feature) -> Vector2 {
        let size = feature.bounds.common(&self.stock).size();
        let seen = feature.seen.map(|seen| self.layouts[seen.view].frame().flatten(size).abs());
        seen.unwrap_or_else(|| size.remove_row(size.imin()))
    }
}
