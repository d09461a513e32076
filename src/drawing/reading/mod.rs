//! From a sheet to the drawings that it may be, likeliest first.
//!
//! The steps: give every curve a role (`sorting`), find and name the views (`finding`), put them
//! in the part's coordinates (`placing`), and make them tidy (`smoothing`, `healing`).

mod added;
mod contacts;
mod dashes;
mod dimensions;
mod facets;
mod finding;
mod fitting;
mod gaps;
mod hatching;
mod healing;
mod islands;
mod labels;
mod layout;
mod levels;
mod panels;
mod placing;
mod regions;
mod scale;
mod scraps;
mod sections;
mod smoothing;
mod snapping;
mod sorting;
mod tangents;
#[cfg(test)]
mod tests;
mod threads;
mod ties;

use std::rc::Rc;

use self::finding::Found;
use self::layout::Naming;
use self::scale::Scale;
use self::sorting::Sorted;
pub(crate) use self::threads::are_thread_radii;
use super::{Drawing, HiddenLines, Role, Settings, Sheet, View, ViewBox};
use crate::geometry::{Curve2, Point2};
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

/// A sentence about some places of a sheet.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Note {
    /// The sentence.
    pub text: String,
    /// The places, in sheet coordinates.
    pub places: Vec<Point2>,
}

/// A second thought about a sheet, for when the plain reading has no solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Hunch {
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

/// A sheet with its views found.
struct Survey<'a> {
    sheet: &'a Sheet,
    settings: &'a Settings,
    sorted: Sorted,
    found: Found,
    added: Vec<added::Added>,
    hunch: Hunch,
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
        Sorted::new(self, settings, Hunch::None).final_roles()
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

impl<'a> Survey<'a> {
    fn new(sheet: &'a Sheet, settings: &'a Settings, hunch: Hunch) -> Result<Self, FileError> {
        let mut sorted = Sorted::new(sheet, settings, hunch);
        if sorted.is_too_dense() {
            return Err(FileError::new(
                &sheet.file,
                "has too many lines on top of each other to be read",
            ));
        }
        let added = added::take(sheet, &mut sorted);
        let found = finding::find(sheet, settings, &mut sorted)?;
        Ok(Self { sheet, settings, sorted, found, added, hunch })
    }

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
            let mut view = [added.view(self, scale.millimetres, hidden_lines)];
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
        let precision = millimetres
            * scale::precision(marks.map(|&mark| &self.sorted.curves[mark]), self.hunch);
        placing::align(views);
        let smoothed = smoothing::smooth(views, precision, self.hunch);
        if let Some(note) = smoothed.note() {
            healed.push(note);
            // An arc reaches farther than its chords did.
            placing::align(views);
        }
        let has_fits = smoothed.has_arcs() || scraps::has_fits(views);
        let least = (self.hunch != Hunch::Literal).then(|| scraps::loosen(views));
        let least = least.filter(|_| has_fits).unwrap_or(0.0);
        let coarse = healing::coarse_tolerance(views, precision, has_fits);
        let doubts = healing::Doubts {
            precision,
            fit_error: smoothed.error,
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

impl Hunch {
    /// What the user should know of a reading that rests on it.
    fn excuse(self) -> Option<&'static str> {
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

/// `1 gap`, `2 gaps`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// To two significant digits.
fn rounded(length: f64) -> f64 {
    format!("{length:.1e}").parse().unwrap_or(length)
}
