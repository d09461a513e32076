//! Ordinate dimensions, which have no arrowheads: each number stands at the end of a line from
//! what it measures, and one of them is 0.

use super::lettering::Phrase;
use super::traces::Traces;
use crate::drawing::Pattern;
use crate::geometry::Point2;

/// The line ends within this many heights of its number.
const REACH: f64 = 1.6;
/// A line that dodges its neighbours has a slanted stretch between two straight ones.
const MOST_LINKS: usize = 3;

/// A number at the end of a level or upright line.
pub(super) struct Ordinate {
    pub phrase: usize,
    /// Along which it measures: 0 for x and 1 for y.
    pub axis: usize,
    /// The end of the line that is by the part.
    pub foot: Point2,
    pub lines: Vec<usize>,
    pub is_zero: bool,
}

/// None, unless there is a zero among them.
pub(super) fn find(phrases: &[Phrase], traces: &Traces) -> Vec<Ordinate> {
    let is_number = |phrase: &Phrase| {
        phrase.text.chars().all(|letter| letter.is_ascii_digit() || ".,".contains(letter))
    };
    let numbers = (0..phrases.len()).filter(|&at| is_number(&phrases[at]));
    let mut all: Vec<Ordinate> =
        numbers.filter_map(|at| ordinate(at, &phrases[at], traces)).collect();
    let has_zero = [0, 1].map(|axis| all.iter().any(|one| one.is_zero && one.axis == axis));
    all.retain(|one| has_zero[one.axis]);
    all
}

fn ordinate(at: usize, phrase: &Phrase, traces: &Traces) -> Option<Ordinate> {
    let (center, height) = (phrase.center(), phrase.height);
    let pointing = |id: usize| {
        let trace = &traces[id];
        let [near, far] = trace
            .line_from(center)
            .filter(|_| !trace.is_of_part() && trace.pattern == Pattern::Continuous)?;
        let axis = (far - near).iamin();
        let aside = (center - near)[axis].abs();
        let is_at_end = phrase.distance(near) <= REACH * height
            && aside <= REACH * height
            && traces.at(near).count() == 1;
        (is_at_end && (far - near).amin() <= traces.touch()).then_some((aside, id, axis, far))
    };
    let near = traces.within(phrase.bounds().grown(REACH * height)).into_iter();
    let (_, first, axis, mut foot) =
        near.filter_map(pointing).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (mut lines, onwards) = (vec![first], (foot - center)[1 - axis].signum());
    while lines.len() < MOST_LINKS {
        let goes_on = |&(id, end): &(usize, Point2)| {
            traces[id].nib == traces[first].nib && (end - foot)[1 - axis] * onwards > traces.touch()
        };
        let Some((id, end)) = traces.lines_from(foot).find(goes_on) else { break };
        lines.push(id);
        foot = end;
    }
    Some(Ordinate {
        phrase: at,
        axis,
        foot,
        lines,
        is_zero: phrase.text.chars().all(|letter| "0.,".contains(letter)),
    })
}
