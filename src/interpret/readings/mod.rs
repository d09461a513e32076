//! Chooses between the readings of a sheet, and between the two ways to solve them.
//!
//! A reading that shows every edge goes to the papers' exact method, which lists all its solids.
//! Any other sheet, and one that the exact method cannot make out, is carved.

mod faults;
mod rivals;

use std::sync::OnceLock;
use std::time::Duration;

use self::rivals::MOST_NAMINGS;
use super::mirrors::Mirrored;
use super::premise::{for_carving, leans_on_a_section, seems_complete, shows_every_edge};
use super::preview::{Watcher, with_preview};
use super::slips::Match;
use super::{Model, Options, Solutions, short_lines, solve};
use crate::drawing::{Projection, Reading, Role, Settings, Sheet, Side};
use crate::support::{Budget, Exhausted, FileError};

/// The exact method may spend this share of the time on the likeliest reading of a sheet that
/// seems to show every edge, so that some is left to carve a solid.
const FIRST_SHARE: f64 = 0.25;
/// On all other readings together, and on a plot, whose rounded lines it seldom makes out, it may
/// spend this long, or this share of a longer limit.
const SECOND_THOUGHTS: (Duration, f64) = (Duration::from_secs(2), 0.02);

/// Why a sheet was not solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// No views were found on it.
    #[error(transparent)]
    File(#[from] FileError),
    /// The budget ran out.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

/// The likeliest reading that has a solid, and its solids. If none has, the reading with the
/// [nearest](Solutions::nearest) solid.
///
/// # Errors
/// If the sheet has no views, or the budget runs out before any solid is found to fit.
pub fn solve_sheet(
    sheet: &Sheet,
    settings: &Settings,
    options: &Options,
    budget: &Budget,
) -> Result<(Reading, Solutions), SolveError> {
    let (reading, solutions) = best_effort(sheet, settings, options, budget, None)?;
    match solutions.stopped() {
        Some(limit) if solutions.count() == 0 => Err(limit.into()),
        _ => Ok((reading, solutions)),
    }
}

/// Like [`solve_sheet`], but a search that has [stopped](Solutions::stopped) with only a nearest
/// solid is a result too.
pub(crate) fn best_effort(
    sheet: &Sheet,
    settings: &Settings,
    options: &Options,
    budget: &Budget,
    watcher: Option<Watcher>,
) -> Result<(Reading, Solutions), SolveError> {
    budget.with_grace().begin("Reading the sheet")?;
    let mut readings = sheet.readings(settings)?.peekable();
    let first = readings.peek().ok_or_else(|| FileError::new(&sheet.file, "has no views"))?.clone();
    let mut attempts = Attempts {
        sheet,
        settings,
        options,
        budget,
        tried: Vec::new(),
        stopped: None,
        mended: None,
    };
    let exact = with_preview(&first, settings, watcher, || attempts.exactly(readings))?;
    if let Some(solved) = exact {
        return Ok(solved);
    }
    let mirrored = attempts.mirrored()?;
    if let Some(Mirrored { sentence, solid: Some(solid) }) = &mirrored
        && let (mut reading, Some(solutions)) = attempts.tried.swap_remove(0)
    {
        let nearest = Match::new(solid.clone(), &reading.drawing, &budget.with_grace())?.nearest;
        reading.layout_faults.push(sentence.clone());
        return Ok((reading, Solutions { nearest: Some(nearest).into(), ..solutions }));
    }
    let (mut reading, solutions) = attempts.by_carving(watcher)?;
    reading.layout_faults.extend(mirrored.filter(|_| solutions.count() == 0).map(|it| it.sentence));
    Ok((reading, solutions))
}

struct Attempts<'a> {
    sheet: &'a Sheet,
    settings: &'a Settings,
    options: &'a Options,
    budget: &'a Budget,
    /// The readings so far, likeliest first, with what the exact method made of them.
    tried: Vec<(Reading, Option<Solutions>)>,
    /// The limit at which the exact method gave up on a reading that shows every edge.
    stopped: Option<Exhausted>,
    /// Once it has been sought, the solid that needs the fewest lines of the first reading changed.
    mended: Option<Option<Match>>,
}

impl Attempts<'_> {
    /// The first reading that shows every edge and has a solid which passes its check.
    fn exactly(
        &mut self,
        readings: impl Iterator<Item = Reading>,
    ) -> Result<Option<(Reading, Solutions)>, SolveError> {
        let mut second_thoughts = None::<Budget>;
        for reading in readings {
            let was_mended = self.mended.is_some();
            let is_hopeless = self.has_the_same_slips(&reading)?;
            // The search for slips has its own time.
            second_thoughts = second_thoughts.filter(|_| was_mended == self.mended.is_some());
            let is_first = self.tried.is_empty()
                && seems_complete(&reading.drawing)
                && !leans_on_a_section(&reading.drawing)
                && self.sheet.plotted.is_none();
            let allowance = match is_first {
                true => self.budget.share(FIRST_SHARE),
                false => second_thoughts.get_or_insert_with(|| self.second_thoughts()).clone(),
            };
            // A withheld solid still shows that the views were named rightly.
            let is_misnamed = self
                .withheld()
                .is_some_and(|first| naming(&self.tried[first].0) != naming(&reading));
            let is_due = shows_every_edge(&reading.drawing)
                && !is_misnamed
                && !self.prefers_carving()
                && !is_hopeless;
            let solutions = match is_due.then(|| solve(&reading.drawing, self.options, &allowance))
            {
                Some(Ok(solutions)) if solutions.count() != 0 && is_sure(&reading, &solutions) => {
                    return Ok(Some((reading, solutions)));
                }
                Some(Ok(solutions)) => {
                    Some(solutions).filter(|it| it.count() == 0 || !reading.is_forced)
                }
                Some(Err(Exhausted::Cancelled)) => return Err(Exhausted::Cancelled.into()),
                Some(Err(limit)) => {
                    // The user has set the whole limit, and knows nothing of its shares.
                    let whole = self.budget.time().filter(|_| matches!(limit, Exhausted::Time(_)));
                    let limit = whole.map_or(limit, Exhausted::Time);
                    self.stopped = self.stopped.or(is_first.then_some(limit));
                    None
                }
                None => None,
            };
            self.tried.push((reading, solutions));
            let is_over = allowance.check().is_err() || self.prefers_carving();
            let has_rival = self.tried.iter().any(|(it, _)| naming(it) != naming(&self.tried[0].0));
            if self.stopped.is_some() || (is_over && (has_rival || self.tried.len() > MOST_NAMINGS))
            {
                break;
            }
        }
        self.with_short_lines_hidden()
    }

    fn second_thoughts(&self) -> Budget {
        let (usual, share) = SECOND_THOUGHTS;
        let time = self
            .budget
            .time()
            .map_or(usual, |all| usual.clamp(all.mul_f64(share), all.mul_f64(FIRST_SHARE)));
        self.budget.for_at_most(time)
    }

    /// Whether a reading has come up that leaves lines out, and so is likelier than all later ones.
    fn prefers_carving(&self) -> bool {
        self.tried.iter().any(|(reading, _)| !shows_every_edge(&reading.drawing))
    }

    /// The place of the first reading whose simplest solid failed its check.
    fn withheld(&self) -> Option<usize> {
        self.tried
            .iter()
            .position(|(_, solutions)| solutions.as_ref().is_some_and(|it| it.count() != 0))
    }

    fn with_short_lines_hidden(&self) -> Result<Option<(Reading, Solutions)>, SolveError> {
        let (Some((reading, Some(solutions))), None) = (self.tried.first(), self.withheld()) else {
            return Ok(None);
        };
        let hidden =
            short_lines::hidden(reading, solutions, &self.second_thoughts()).unwrap_or_default();
        if hidden.is_empty() {
            return Ok(None);
        }
        let mut settings = self.settings.clone();
        hidden.iter().for_each(|curve| settings.set_line_role(curve, Role::Hidden));
        let mut amended =
            Attempts { settings: &settings, tried: Vec::new(), mended: None, ..*self };
        let mut solved = amended.exactly(self.sheet.readings(&settings)?)?;
        let excuse =
            "Some lines too short for two dashes are taken as hidden: no solid has them in sight.";
        solved.iter_mut().for_each(|(reading, _)| reading.assumed.push(excuse.into()));
        Ok(solved)
    }

    fn by_carving(mut self, watcher: Option<Watcher>) -> Result<(Reading, Solutions), SolveError> {
        if (self.is_surely_faulty() || self.mended()?.is_some_and(Match::is_plain))
            && let (reading, Some(solutions)) = self.tried.swap_remove(0)
        {
            let (given, mended) =
                (self.settings.given.clone(), self.mended.map(OnceLock::from).unwrap_or_default());
            return Ok((reading, Solutions { given, mended, ..solutions }));
        }
        self.budget.with_grace().begin("Cutting features from the stock")?;
        let (place, mut carving) = self.best_carving(watcher)?;
        let forgiving = self.forgiving(place, carving.as_ref())?;
        let (mut read, mut exact) = self.tried.swap_remove(place);
        if let Some((forgiving, better)) = forgiving {
            (read, exact, carving, self.mended) = (forgiving, None, Some(better), None);
        }
        let (reading, is_complete) =
            (for_carving(&read, self.settings), seems_complete(&read.drawing));
        if let Some(carving) = &carving {
            match Solutions::of_carving(carving, &reading.drawing, self.options, self.budget) {
                // Where the exact method has found no solid, one that is claimed is checked twice.
                Ok(Some(solutions)) if !is_complete || solutions.is_confirmed() => {
                    return Ok((reading, solutions));
                }
                Err(Exhausted::Cancelled) => return Err(Exhausted::Cancelled.into()),
                outcome => self.stopped = self.stopped.or(carving.stopped).or(outcome.err()),
            }
        }
        if let Some(mended) = self.mended_without_dashes(exact.as_ref())?
            && let Some(exact) = exact
        {
            return Ok((read, Solutions { mended: Some(mended).into(), ..exact }));
        }
        // Repairs are sought against the drawing as it was read, with its hidden lines due.
        let reading = if is_complete { read } else { reading };
        let none = || Solutions::none(&reading.drawing, self.options, Model::default());
        let solutions = exact
            .filter(|it| is_complete && (it.count() == 0 || carving.is_none()))
            .unwrap_or_else(none);
        let mended = match self.may_have_slips() {
            true => self.mended.filter(|_| place == 0 && is_complete),
            false => Some(None),
        };
        let mended = mended.map(OnceLock::from).unwrap_or_default();
        Ok((reading, Solutions { stopped: self.stopped, unfitting: carving, mended, ..solutions }))
    }
}

fn naming(reading: &Reading) -> (Projection, Vec<Side>) {
    (reading.drawing.projection, reading.views.iter().map(|view| view.side).collect())
}

/// Where healing moved points, the rules may hold of a solid that then fails its check.
fn is_sure(reading: &Reading, solutions: &Solutions) -> bool {
    reading.healed.is_empty() || solutions.solid(&1.into()).is_ok()
}
