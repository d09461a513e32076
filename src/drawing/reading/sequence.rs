//! Goes through the choices about a sheet, and passes over those that change nothing on it.

use super::choices::{Choices, Roles, Signs};
use super::outcome::Reading;
use super::survey::Survey;
use super::{labels, pass};
use crate::drawing::{Drawing, HiddenLines};

/// The readings of a sheet, cheapest first.
pub(super) struct Readings<'a> {
    plain: Survey<'a>,
    /// With other roles, and `None` where that shows no views, or fewer.
    others: Vec<(Roles, Option<Survey<'a>>)>,
    /// What is left to try, once the plain reading has shown what is worth it.
    queue: std::vec::IntoIter<(Choices, u32)>,
    /// The departures that change nothing by themselves, and so are not combined with others.
    idle: Vec<Choices>,
    seen: Vec<Drawing>,
}

impl<'a> Readings<'a> {
    pub fn of(plain: Survey<'a>) -> Self {
        let queue = vec![(Choices::default(), 0)].into_iter();
        Self { plain, others: Vec::new(), queue, idle: Vec::new(), seen: Vec::new() }
    }

    fn survey(&mut self, roles: Roles) -> Option<&Survey<'a>> {
        if roles == Roles::Inferred {
            return Some(&self.plain);
        }
        if self.others.iter().all(|&(own, _)| own != roles) {
            let survey = Survey::new(self.plain.sheet, self.plain.settings, roles).ok();
            // Lines that are not set aside may hide a view, which is no reason to do without it.
            let is_whole =
                |survey: &Survey| survey.found.seats().len() >= self.plain.found.seats().len();
            self.others.push((roles, survey.filter(is_whole)));
        }
        self.others.iter().find(|&&(own, _)| own == roles)?.1.as_ref()
    }

    fn signs(&self, first: &Drawing) -> Signs {
        let Survey { sheet, settings, sorted, found, remarks, .. } = &self.plain;
        Signs {
            has_dashes: first.has_dashes(),
            is_annotated: !sheet.dimensions.is_empty() || !remarks.is_empty(),
            is_projection_stated: labels::stated_projection(sheet).or(sorted.projection).is_some(),
            namings: found.namings.len(),
            is_hidden_settled: settings.hidden_lines.is_some()
                || first.hidden_lines != HiddenLines::Dashed,
        }
    }
}

impl Iterator for Readings<'_> {
    type Item = Reading;

    fn next(&mut self) -> Option<Reading> {
        loop {
            let (choices, cost) = self.queue.next()?;
            if choices.departures().any(|one| self.idle.contains(&one)) {
                continue;
            }
            let reading =
                self.survey(choices.roles).and_then(|survey| pass::read(survey, choices, cost));
            match reading.filter(|reading| !self.seen.contains(&reading.drawing)) {
                Some(reading) => {
                    if self.seen.is_empty() {
                        self.queue =
                            Choices::ranked(&self.signs(&reading.drawing)).split_off(1).into_iter();
                    }
                    self.seen.push(reading.drawing.clone());
                    return Some(reading);
                }
                None => self.idle.push(choices),
            }
        }
    }
}
