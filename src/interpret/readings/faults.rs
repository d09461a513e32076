//! When a sheet that has no solid is taken to be wrong, rather than wrongly read.

use super::Attempts;
use crate::drawing::{Reading, View};
use crate::geometry::Curve2;
use crate::interpret::Solutions;
use crate::interpret::mirrors::{self, Mirrored};
use crate::interpret::premise::{is_precise, is_small, seems_complete};
use crate::interpret::slips::Match;
use crate::support::Exhausted;

impl Attempts<'_> {
    /// A plot with dimensions was projected from a model.
    pub(super) fn may_have_slips(&self) -> bool {
        self.sheet.plotted.is_none() || self.sheet.dimensions.is_empty()
    }

    /// Whether a hand's slips stand in the way of the first reading, and of this one as well.
    pub(super) fn has_the_same_slips(&mut self, reading: &Reading) -> Result<bool, Exhausted> {
        // A shaky or rounded line can pass for a slip, which other healing then does away with.
        let is_comparable = |(first, _): &(Reading, _)| {
            let drawing = &first.drawing;
            is_small(drawing)
                && is_precise(drawing)
                && reading.drawing.tolerance <= drawing.tolerance
        };
        if reading.cost <= 1 || !self.tried.first().is_some_and(is_comparable) {
            return Ok(false);
        }
        self.mended()?;
        let mended = self.mended.iter().flatten().find(|it| it.is_plain());
        Ok(mended.is_some_and(|it| it.is_unmoved_by(&self.tried[0].0, reading)))
    }

    /// The solid that needs the fewest lines of the first reading changed, if that has none.
    pub(super) fn mended(&mut self) -> Result<Option<&Match>, Exhausted> {
        // With no dashed line, or in a section, those that are missing are left out on purpose.
        if let (None, Some((reading, Some(solutions)))) = (&self.mended, self.tried.first())
            && self.may_have_slips()
            && reading.drawing.has_dashes()
            && solutions.has_three_directions(View::is_plain)
        {
            self.mended = Some(solutions.fewest_slips(self.budget)?);
        }
        Ok(self.mended.as_ref().and_then(Option::as_ref))
    }

    /// A cut cone has no hidden edge, so a sheet with no dashes that nothing fits may have slips too.
    pub(super) fn mended_without_dashes(
        &self,
        exact: Option<&Solutions>,
    ) -> Result<Option<Match>, Exhausted> {
        let is_due = |exact: &&Solutions| {
            self.may_have_slips()
                && self.settings.given.is_empty()
                && !seems_complete(&exact.drawing)
                && is_small(&exact.drawing)
                && exact.has_three_directions(View::is_plain)
        };
        let Some(exact) = exact.filter(is_due) else { return Ok(None) };
        Ok(exact.fewest_slips(self.budget)?.filter(Match::needs_no_dashes))
    }

    pub(super) fn mirrored(&mut self) -> Result<Option<Mirrored>, Exhausted> {
        let has_many_slips = self.mended()?.is_some_and(|it| !it.has_few_slips());
        match &self.tried[0] {
            (reading, Some(solutions))
                if solutions.count() == 0
                    && seems_complete(&reading.drawing)
                    && self.may_have_slips() =>
            {
                mirrors::find(
                    &reading.drawing,
                    has_many_slips,
                    self.options,
                    &self.second_thoughts(),
                )
            }
            _ => Ok(None),
        }
    }

    /// Whether the exact method has the last word on the first reading: it is of lines and arcs,
    /// and shows every edge from three sides, by the user's word or by its tidy dashes. Its nearest
    /// solid is then carved only if it is asked for.
    pub(super) fn is_surely_faulty(&self) -> bool {
        let (reading, Some(solutions)) = &self.tried[0] else { return false };
        let drawing = &reading.drawing;
        let mut strokes = drawing.views.iter().flat_map(|view| &view.strokes);
        solutions.count() == 0
            && solutions.caveats().is_empty()
            && seems_complete(drawing)
            && (self.settings.hidden_lines.is_some()
                || (reading.healed.is_empty() && drawing.has_dashes()))
            && strokes.all(|it| matches!(it.curve, Curve2::Line { .. } | Curve2::Arc { .. }))
    }
}
