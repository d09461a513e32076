//! From a sheet to the drawings that it may be, likeliest first.
//!
//! The steps: give every curve a role (`roles`), find and name the views (`views`), put them
//! in the part's coordinates (`placing`), make them tidy (`healing`), and read what is drawn by
//! convention (`conventions`).

mod choices;
mod conventions;
pub(super) mod curves;
mod healing;
mod notes;
mod placing;
mod roles;
mod scale;
mod survey;
#[cfg(test)]
mod tests;
mod views;

use std::rc::Rc;

use self::choices::Hunch;
pub(crate) use self::conventions::threads::are_thread_radii;
use self::conventions::{sections, threads};
use self::healing::{alignment, approximations, smoothing};
pub use self::notes::Note;
use self::notes::{counted, rounded};
use self::scale::Scale;
use self::survey::Survey;
use self::views::{Naming, labels};
use super::{Drawing, HiddenLines, Role, Section, Settings, Sheet, View, ViewBox};
use crate::geometry::Curve2;
use crate::support::FileError;

/// One way to read a sheet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The views, ready for the engines.
    pub drawing: Drawing,
    /// Where the principal views are on the sheet.
    pub views: Vec<ViewBox>,
    /// What was mended.
    pub healed: Vec<Note>,
    /// What was taken for granted, in sentences.
    pub assumed: Vec<String>,
    /// The true length, in millimetres, of one unit of the sheet.
    pub millimetres: f64,
    /// One for each of the sheet's marks.
    pub(crate) roles: Vec<Role>,
    /// Where dashes were separate strokes, the curves of the sheet that may be a single dash.
    pub(crate) short_lines: Vec<Curve2>,
    /// Near misses were made to meet, on no evidence but that there was no solid otherwise.
    pub(crate) is_forced: bool,
}

impl Sheet {
    /// The ways to read the sheet, likeliest first. There is at least one, no two are the same
    /// drawing, and each is worked out only when it is asked for.
    pub fn readings<'a>(
        &'a self,
        settings: &'a Settings,
    ) -> Result<impl Iterator<Item = Reading> + 'a, FileError> {
        scale::check(settings).map_err(|cause| FileError::new(&self.file, cause))?;
        let plain = Rc::new(Survey::new(self, settings, Hunch::None)?);
        let steps = plain.steps();
        let all = steps.into_iter().flat_map(move |(hunch, hidden_lines)| {
            let survey = match hunch {
                Hunch::None => Some(Rc::clone(&plain)),
                _ => Survey::new(self, settings, hunch).ok().map(Rc::new),
            };
            survey.into_iter().flat_map(move |survey| {
                let namings = survey.found.namings.clone();
                namings.into_iter().map(move |naming| survey.read(&naming, hidden_lines))
            })
        });
        let mut seen: Vec<Drawing> = Vec::new();
        Ok(all.filter(move |reading| {
            let is_new = !seen.contains(&reading.drawing);
            seen.extend(is_new.then(|| reading.drawing.clone()));
            is_new
        }))
    }

    /// The likeliest reading, which is not tested for a solid.
    pub fn reading(&self, settings: &Settings) -> Result<Reading, FileError> {
        self.readings(settings)?.next().ok_or_else(|| FileError::new(&self.file, "has no views"))
    }

    /// The role of each mark before views are looked for: all there is when none are found.
    pub(crate) fn roles(&self, settings: &Settings) -> Vec<Role> {
        roles::sort(self, settings, Hunch::None).final_roles()
    }

    /// The true length, in millimetres, of one unit of the sheet.
    pub(crate) fn millimetres(&self, settings: &Settings) -> f64 {
        Scale::of(self, settings).millimetres
    }

    pub(super) fn has_views(&self) -> bool {
        Survey::new(self, &Settings::default(), Hunch::None).is_ok()
    }
}

/// Makes arcs of the chains of short lines in views whose points are good to `precision`.
pub(crate) fn recover_arcs(views: &mut [View], precision: f64) {
    smoothing::smooth(views, precision, Hunch::None);
}

impl Survey<'_> {
    /// What to try, in order, each with every naming of the views.
    fn steps(&self) -> Vec<(Hunch, HiddenLines)> {
        let asked = self.settings.hidden_lines;

        let has_dashes = self.sorted.roles.contains(&Role::Hidden);
        let stated = labels::stated_hidden_lines(self.sheet).filter(|_| !has_dashes);
        let first = asked.or(stated).unwrap_or_default();
        let mut steps = vec![(Hunch::None, first)];
        if !has_dashes && first == HiddenLines::Dashed {
            steps.push((Hunch::FaintIsHidden, first));
        }
        let hunches = [
            Hunch::Snapped,
            Hunch::Fine,
            Hunch::Literal,
            Hunch::Coarse,
            Hunch::Curves,
            Hunch::Untidy,
        ];
        steps.extend(hunches.map(|hunch| (hunch, first)));
        if !has_dashes && asked.is_none() {
            steps.extend([HiddenLines::Solid, HiddenLines::Omitted].map(|way| (Hunch::None, way)));
        }
        steps
    }

    fn read(&self, naming: &Naming, hidden_lines: HiddenLines) -> Reading {
        let scale = Scale::of(self.sheet, self.settings);
        let mut healed = self.sorted.healed.clone();
        let mut views = placing::principal_views(self, naming, scale.millimetres, hidden_lines);
        let tolerance = self.tidy(&mut views, scale.millimetres, &mut healed);
        let mut roles = self.sorted.final_roles();
        let threads = threads::set_aside(self, &mut views, tolerance, &mut roles);
        let cuts = sections::cut(self, &mut views);
        views.iter_mut().for_each(|view| view.centre_lines = placing::centre_lines(self, view));
        for added in &self.added {
            let mut view = [placing::added_view(self, added, scale.millimetres, hidden_lines)];
            let cut = |height| Section::full(height, sections::hatched(self, &view[0]));
            view[0].section = added.caption.cut.map(cut);
            smoothing::smooth(&mut view, tolerance, self.hunch);
            views.extend(view);
        }
        let drawing = Drawing {
            views,
            tolerance,
            hidden_lines,
            projection: naming.projection,
            notes: Default::default(),
        };
        let boxes = naming.seats.iter().map(|seat| {
            let bounds = self.found.islands[seat.island].bounds;
            ViewBox::new(seat.side, bounds.min, bounds.max)
        });
        let mut assumed = [&self.sheet.warnings[..], &scale.assumed, &self.sorted.assumed].concat();
        assumed.extend(naming.assumed.iter().cloned().chain(threads).chain(cuts));
        assumed.extend(self.hunch.excuse().map(String::from));
        assumed.extend(Self::about_hidden_lines(hidden_lines).map(String::from));
        Reading {
            drawing,
            views: boxes.collect(),
            healed,
            assumed,
            millimetres: scale.millimetres,
            roles,
            short_lines: self.sorted.short_lines(),
            is_forced: self.hunch == Hunch::Untidy,
        }
    }

    /// Lines the principal views up and heals them, and gives the tolerance that they then need.
    fn tidy(&self, views: &mut [View], millimetres: f64, healed: &mut Vec<Note>) -> f64 {
        let marks = self.found.namings[0]
            .seats
            .iter()
            .flat_map(|seat| &self.found.islands[seat.island].marks);
        let rounding =
            || scale::precision(marks.map(|&mark| &self.sorted.curves[mark]), self.hunch);
        let precision =
            millimetres * self.sheet.plotted.as_ref().map_or_else(rounding, |plot| plot.grid);
        alignment::align(views);
        let smoothed = smoothing::smooth(views, precision, self.hunch);
        if let Some(note) = smoothed.note() {
            healed.push(note);
            // An arc reaches farther than its chords did.
            alignment::align(views);
        }
        let has_fits = smoothed.has_arcs() || approximations::has_fits(views);
        let least = (self.hunch != Hunch::Literal).then(|| approximations::loosen(views));
        let least = least.filter(|_| has_fits).unwrap_or(0.0);
        let coarse = healing::coarse_tolerance(views, precision, has_fits);
        let doubts = healing::Doubts {
            precision,
            fit_error: smoothed.error,
            stated: healing::stated::Stated::of(self.sheet, millimetres),
            dash_gap: self.sorted.dashing.map_or(0.0, |dashing| dashing.gap * millimetres),
            asked: self.settings.tolerance.or(coarse.filter(|_| self.hunch == Hunch::Coarse)),
            hunch: if self.hunch == Hunch::Fine { Hunch::Literal } else { self.hunch },
        };
        healing::heal(views, &doubts, healed)
            .max(if doubts.asked.is_some() || self.hunch == Hunch::Fine { 0.0 } else { least })
    }

    fn about_hidden_lines(hidden_lines: HiddenLines) -> Option<&'static str> {
        match hidden_lines {
            HiddenLines::Dashed => None,
            HiddenLines::Solid => Some("Hidden edges are taken to be drawn like any line."),
            HiddenLines::Omitted => Some(
                "Hidden edges are taken to be left out, so a hole goes through unless a view \
                 says otherwise.",
            ),
        }
    }
}

impl Reading {
    /// One line that says which views were read, and how.
    pub fn summary(&self) -> String {
        let names: Vec<&str> = self.views.iter().map(|view| view.side.name()).collect();
        let added = match self.drawing.views.len() - self.views.len() {
            0 => String::new(),
            count => format!(" and {}", counted(count, "added view")),
        };
        let (projection, hidden) = (self.drawing.projection, self.drawing.hidden_lines);
        format!(
            "Views: {}{added}; {} angle; hidden lines {}; tolerance {} mm.",
            names.join(", "),
            projection.name(),
            hidden.name(),
            rounded(self.drawing.tolerance),
        )
    }
}
