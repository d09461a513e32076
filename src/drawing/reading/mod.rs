//! From a sheet to the drawings that it may be, likeliest first.
//!
//! A `survey` gives every curve a role (`roles`), and finds and names the views (`views`). A `pass`
//! then puts them in the part's coordinates (`placing`), makes them tidy (`healing`), and reads
//! what is drawn by convention (`conventions`) or said in words (`callouts`). Where a stage is in
//! doubt it has `choices`, and `sequence` goes through them.

mod callouts;
mod choices;
mod conventions;
pub(super) mod curves;
mod healing;
mod labels;
mod notes;
mod outcome;
mod pass;
mod placing;
mod roles;
mod scale;
mod sequence;
mod sources;
mod survey;
#[cfg(test)]
mod tests;
mod units;
mod views;

pub(crate) use self::callouts::Inscription;
use self::choices::{Arcs, Choices, Healing, Roles};
pub(crate) use self::conventions::threads::are_thread_radii;
use self::healing::smoothing;
pub(super) use self::labels::side_named_in;
pub use self::notes::Note;
pub use self::outcome::Reading;
use self::scale::Scale;
use self::sequence::Readings;
use self::survey::Survey;
use super::{Role, Settings, Sheet, View};
use crate::geometry::Vector2;
use crate::support::FileError;

impl Sheet {
    /// The ways to read the sheet, likeliest first. There is at least one, no two are the same
    /// drawing, and each is worked out only when it is asked for.
    pub fn readings<'a>(
        &'a self,
        settings: &'a Settings,
    ) -> Result<impl Iterator<Item = Reading> + 'a, FileError> {
        scale::check(settings).map_err(|cause| FileError::new(&self.file, cause))?;
        Ok(Readings::of(Survey::new(self, settings, Roles::Inferred)?))
    }

    /// The likeliest reading, which is not tested for a solid.
    pub fn reading(&self, settings: &Settings) -> Result<Reading, FileError> {
        self.readings(settings)?.next().ok_or_else(|| FileError::new(&self.file, "has no views"))
    }

    /// A reading again, with near misses taken as slips and details left out, if that changes any
    /// line.
    pub(crate) fn forgiving(&self, settings: &Settings, reading: &Reading) -> Option<Reading> {
        let choices =
            Choices { healing: Healing::Forced, leaves_details_out: true, ..reading.choices };
        let survey = Survey::new(self, settings, choices.roles).ok()?;
        let other = pass::read(&survey, choices, reading.cost)?;
        let are_alike = other.drawing.views.iter().map(View::strokes).eq(reading
            .drawing
            .views
            .iter()
            .map(View::strokes));
        (!are_alike).then_some(other)
    }

    /// The role of each mark before views are looked for: all there is when none are found.
    pub(crate) fn roles(&self, settings: &Settings) -> Vec<Role> {
        roles::sort(self, settings, Roles::Inferred).final_roles()
    }

    /// The true length, in millimetres, of one unit of the sheet.
    pub(crate) fn millimetres(&self, settings: &Settings) -> f64 {
        Scale::of(self, settings, |_| true).millimetres
    }

    pub(super) fn has_views(&self) -> bool {
        !self.view_sizes().is_empty()
    }

    /// Whether it has views, and they agree on the part's width, depth and height.
    pub(super) fn has_views_of_one_size(&self) -> bool {
        let agree = |Survey { found, .. }| {
            found.namings.iter().any(|it| views::sizes_agree(&it.seats, &found.tiles))
        };
        Survey::new(self, &Settings::default(), Roles::Inferred).is_ok_and(agree)
    }

    /// Of the views of its plain reading, in the sheet's units. None if it has no views.
    pub(super) fn view_sizes(&self) -> Vec<Vector2> {
        let sizes = |Survey { found, .. }| {
            found.seats().iter().map(|seat| found.islands[seat.island].bounds.size()).collect()
        };
        Survey::new(self, &Settings::default(), Roles::Inferred).map(sizes).unwrap_or_default()
    }
}

/// Makes arcs of the chains of short lines in views whose points are good to `precision`.
pub(crate) fn recover_arcs(views: &mut [View], precision: f64) {
    smoothing::smooth(views, precision, Arcs::Likely);
}
