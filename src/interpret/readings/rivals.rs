//! Which reading is carved, where the views can be named in two ways or healed further.

use rayon::prelude::*;

use super::{Attempts, FIRST_SHARE, naming};
use crate::drawing::{Reading, Side};
use crate::interpret::carving::{Carving, glance};
use crate::interpret::premise::for_carving;
use crate::interpret::preview::{Watcher, carved};
use crate::support::{Exhausted, Sort};

/// The views are carved under no more namings than this.
pub(super) const MOST_NAMINGS: usize = 2;
/// A less likely naming is taken only if it leaves no more than this share of what the first does.
const CLEARLY_BETTER: f64 = 0.7;
/// Or if it explains this much more of all that is drawn.
const MUCH_BETTER: f64 = 0.02;
/// Or this much more of a pictorial view.
const BETTER_PICTURE: f64 = 0.08;
/// Near misses are taken as slips only if the views keep this share of what they say.
const KEPT_DETAIL: f64 = 0.7;
/// A naming is not carved if at a glance it leaves twice what the best does, and this much more.
const HOPELESS: f64 = 0.1;
/// A naming that leaves less than this share wrong has no rival.
const NEXT_TO_NOTHING: f64 = 0.002;

impl Attempts<'_> {
    /// The carving of the naming that leaves least wrong, and its place among the readings tried.
    /// A glance can mislead, so where carving is quick and does not fit, the next is carved too.
    pub(super) fn best_carving(
        &self,
        watcher: Option<Watcher>,
    ) -> Result<(usize, Option<Carving>), Exhausted> {
        let carve = |place: usize, watcher| {
            carved(
                &for_carving(&self.tried[place].0, self.settings),
                self.settings,
                self.budget,
                watcher,
            )
        };
        let places = self.namings()?;
        let first = carve(places[0], watcher)?;
        let is_in_doubt = |it: &&Carving| {
            let is_belied = it.pictured.is_some_and(|share| share < 1.0 - BETTER_PICTURE);
            (it.wrong > NEXT_TO_NOTHING || is_belied) && it.was_quick && it.stopped.is_none()
        };
        if let Some((first, &next)) = first.as_ref().filter(is_in_doubt).zip(places.get(1))
            && let Ok(Some(second)) = carve(next, None)
            && by_picture(first, &second).unwrap_or_else(|| {
                self.weighed(next, second.wrong) < self.weighed(places[0], first.wrong)
            })
        {
            return Ok((next, Some(second)));
        }
        Ok((places[0], first))
    }

    /// A reading with its near misses taken as slips, and its carving, if that is clearly better than
    /// the one at a place. A near miss may be why that one was preferred to the first.
    pub(super) fn forgiving(
        &self,
        place: usize,
        carving: Option<&Carving>,
    ) -> Result<Option<(Reading, Carving)>, Exhausted> {
        let Some(plain) = carving
            .filter(|it| !it.fits && it.was_quick && it.stopped.is_none() && self.may_have_slips())
        else {
            return Ok(None);
        };
        // A tolerance that swallows the sheet's fine detail leaves nothing to be wrong about.
        let is_better = |other: &Carving| {
            other.stopped.is_none()
                && other.wrong < CLEARLY_BETTER * plain.wrong
                && other.claims as f64 >= KEPT_DETAIL * plain.claims as f64
        };
        for place in [place].into_iter().chain((place != 0).then_some(0)) {
            let Some(reading) = self.sheet.forgiving(self.settings, &self.tried[place].0) else {
                break;
            };
            match carved(&for_carving(&reading, self.settings), self.settings, self.budget, None) {
                Err(Exhausted::Cancelled) => return Err(Exhausted::Cancelled),
                Ok(Some(other)) if is_better(&other) => {
                    return Ok(Some((reading, other)));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// What a naming leaves wrong, counted for more if it is less likely than the first. Two views
    /// side by side are as likely in either projection, unless the sheet states one.
    fn weighed(&self, place: usize, wrong: f64) -> f64 {
        let [first, own] = [0, place].map(|at| &self.tried[at].0);
        let is_as_likely = own.cost <= 1 && first.views.iter().all(|view| view.side != Side::Top);
        let handicapped = ((wrong + NEXT_TO_NOTHING) / CLEARLY_BETTER).min(wrong + MUCH_BETTER);
        if place == 0 || is_as_likely { wrong } else { handicapped }
    }

    /// The places of the readings that name the views differently, the best at a glance first.
    fn namings(&self) -> Result<Vec<usize>, Exhausted> {
        let is_new = |&place: &usize| {
            let own = &self.tried[place].0;
            let is_same =
                |it: &Reading| naming(it) == naming(own) || it.drawing.views == own.drawing.views;
            !self.tried[..place].iter().any(|(it, _)| is_same(it))
        };
        let mut places: Vec<(usize, f64)> = (0..self.tried.len())
            .filter(is_new)
            .take(MOST_NAMINGS)
            .map(|place| (place, f64::INFINITY))
            .collect();
        let (budget, has_rivals) = (self.budget.share(2.0 * FIRST_SHARE), places.len() > 1);
        let drawings = places.iter().filter(|_| has_rivals);
        let drawings = drawings.map(|it| for_carving(&self.tried[it.0].0, self.settings).drawing);
        let glances: Vec<_> =
            Vec::from_iter(drawings).par_iter().map(|it| glance(it, &budget)).collect();
        for ((place, wrong), glanced) in places.iter_mut().zip(glances) {
            match glanced {
                Ok(share) => *wrong = share.map_or(*wrong, |share| self.weighed(*place, share)),
                Err(Exhausted::Cancelled) => return Err(Exhausted::Cancelled),
                Err(_) => break,
            }
            if *wrong < NEXT_TO_NOTHING {
                break;
            }
        }
        places.sort_by_number(|it| it.1);
        let hopeless = 2.0 * places[0].1 + HOPELESS;
        Ok(places
            .into_iter()
            .filter(|it| it.1 <= hopeless || it.1.is_infinite())
            .map(|(place, _)| place)
            .collect())
    }
}

/// Whether a pictorial view speaks for the second of two carvings that fit about as well, if it
/// speaks for either. The two projections often give mirror images, which only a picture tells apart.
fn by_picture(first: &Carving, second: &Carving) -> Option<bool> {
    let lead = second.pictured? - first.pictured?;
    (lead.abs() > BETTER_PICTURE && (second.wrong - first.wrong).abs() < MUCH_BETTER)
        .then_some(lead > 0.0)
}
