//! The true size of a plotted part: the scale that its dimensions agree on, and their unit.

use std::collections::BTreeSet;

use super::gauges::Pairing;
use super::lettering::Phrase;
use crate::drawing::Unit;

/// The scales that drawings are made at are these, and their inverses, times a power of ten.
const USUAL_SCALES: [f64; 10] = [1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0];
/// A rounded number may be off its length by half its last digit, but by no more than this share.
const ROUNDED: f64 = 0.012;
/// Printer drivers and converters shrink a page by up to this share without being asked to.
const PRINTER: f64 = 0.002;
/// A scale below this is no sign of inches, unless the page states it. A page in millimetres that
/// was shrunk to fit comes to one by chance.
const LEAST_UNSTATED: f64 = 1.0 / 8.0;
/// Of views at scales of their own.
const MOST_SCALES: usize = 4;
/// Of the pairings that vote, the best placed first.
const MOST_VOTES: usize = 1_500;

/// What the numbers of a page say.
pub(super) struct Size {
    pub unit: Unit,
    /// Drawn size over true size, by the title block.
    pub stated: Option<f64>,
    /// The pairings that hold, each with its scale. Those of the commonest scale come first.
    pub agreed: Vec<(usize, f64)>,
}

pub(super) fn find(pairings: &[Pairing], phrases: &[Phrase], grid: f64) -> Size {
    let (stated, worded) = (stated_scale(phrases), worded_unit(phrases));
    let mut size = Size { unit: worded.unwrap_or(Unit::Millimetre), stated, agreed: Vec::new() };
    let mut open: Vec<usize> = (0..pairings.len().min(MOST_VOTES)).collect();
    // On a page that was printed to fit other paper, no view is at a usual scale.
    let mut is_shrunk = false;
    for round in 0..MOST_SCALES {
        let vote = Vote { pairings, open: &open, grid };
        let units = match (round, worded) {
            (0, Some(Unit::Inch)) => vec![Unit::Inch, Unit::Millimetre],
            (0, _) => vec![Unit::Millimetre, Unit::Inch],
            _ => vec![size.unit],
        };
        let Some(verdict) = vote.best(&units, stated) else { break };
        // One number agrees with some length by chance, and shapes may have been misread.
        let [values, all] =
            [&verdict.agreeing, &open].map(|some| well_placed_values(pairings, some));
        let is_guessed = verdict.agreeing.iter().any(|&at| phrases[pairings[at].phrase].is_guessed);
        let is_beyond_chance = (values > 1 && 2 * values >= all)
            || values > usize::from(is_guessed) + usize::from(is_guessed || stated.is_some());
        let is_borne_out = match (round, verdict.is_usual) {
            (0, true) => !verdict.agreeing.is_empty(),
            (0, false) => is_beyond_chance,
            (_, true) => values > 1,
            (_, false) => is_shrunk && values > 1 && is_beyond_chance,
        };
        if !is_borne_out {
            break;
        }
        size.unit = verdict.unit;
        is_shrunk |= !verdict.is_usual;
        open.retain(|&at| {
            verdict.agreeing.iter().all(|&taken| !pairings[at].rivals(&pairings[taken]))
        });
        size.agreed.extend(verdict.agreeing.into_iter().map(|at| (at, verdict.scale)));
    }
    size
}

/// How many different numbers of some pairings stand where a dimension's would.
fn well_placed_values(pairings: &[Pairing], some: &[usize]) -> usize {
    let well_placed = some.iter().map(|&at| &pairings[at]).filter(|it| it.remoteness < 2.0);
    BTreeSet::from_iter(well_placed.map(|pairing| pairing.value.to_bits())).len()
}

impl Pairing {
    /// The number over the length on paper.
    fn ratio(&self) -> f64 {
        self.value / self.length
    }

    /// By what share the ratio may be off.
    fn doubt(&self, grid: f64) -> f64 {
        (2.0 * grid + 0.01) / self.length + (self.digit / 2.0 / self.value).min(ROUNDED)
    }

    /// Whether only one of the two can hold.
    pub fn rivals(&self, other: &Self) -> bool {
        self.gauge == other.gauge || (self.phrase, self.place) == (other.phrase, other.place)
    }
}

struct Vote<'a> {
    pairings: &'a [Pairing],
    open: &'a [usize],
    grid: f64,
}

struct Verdict {
    unit: Unit,
    scale: f64,
    is_usual: bool,
    agreeing: Vec<usize>,
    weight: f64,
}

impl Vote<'_> {
    /// `units` are those that are allowed, the likelier first.
    fn best(&self, units: &[Unit], stated: Option<f64>) -> Option<Verdict> {
        let mut tried = BTreeSet::new();
        let ratios = self.open.iter().map(|&at| self.pairings[at].ratio());
        let ratios = ratios.filter(|ratio| tried.insert((ratio.ln() * 500.0) as i64));
        let verdicts = ratios.map(|ratio| self.verdict(ratio, units, stated));
        verdicts.reduce(|best, next| if next.weight > best.weight { next } else { best })
    }

    fn verdict(&self, ratio: f64, units: &[Unit], stated: Option<f64>) -> Verdict {
        let near = self.agreeing(ratio);
        let (ratio, doubt) = self.mean(&near);
        let scale_in = |unit: Unit| (ratio * unit.millimetres()).recip();
        let usual = units.iter().find_map(|&unit| {
            let scale = scale_in(unit);
            let is_likely = |usual: &f64| unit == units[0] || *usual >= LEAST_UNSTATED;
            let mut usual = stated.into_iter().chain(usual_scales(scale).filter(is_likely));
            usual
                .find(|usual| (usual / scale - 1.0).abs() <= doubt + PRINTER)
                .map(|scale| (unit, scale))
        });
        let unit = usual.map_or(units[0], |(unit, _)| unit);
        let exact = |scale: f64| {
            let miss = |&at: &usize| {
                self.pairings[at].value * unit.millimetres() * scale - self.pairings[at].length
            };
            near.iter().map(miss).filter(|miss| miss.abs() <= 1.2 * self.grid + 0.01).count()
        };
        let is_kept = |&(_, usual): &(Unit, f64)| {
            let holds_all =
                || self.agreeing((usual * unit.millimetres()).recip()).len() >= near.len();
            10 * exact(usual) >= 8 * exact(scale_in(unit)) || (near.len() < 3 && holds_all())
        };
        let scale = usual.filter(is_kept).map_or(scale_in(unit), |(_, scale)| scale);
        let agreeing = self.agreeing((scale * unit.millimetres()).recip());
        let votes: f64 =
            agreeing.iter().map(|&at| 1.0 / (1.0 + 0.2 * self.pairings[at].remoteness)).sum();
        let bonus = if usual.is_some_and(|(_, scale)| stated == Some(scale)) {
            0.9
        } else if usual.is_some() {
            0.5
        } else {
            0.0
        };
        Verdict {
            unit,
            scale,
            is_usual: usual.is_some(),
            weight: votes + bonus * votes.min(1.0),
            agreeing,
        }
    }

    /// The pairings that have this ratio, with each number and each gauge once.
    fn agreeing(&self, ratio: f64) -> Vec<usize> {
        let mut agreeing: Vec<usize> = Vec::new();
        for &at in self.open {
            let pairing = &self.pairings[at];
            if (pairing.ratio() / ratio - 1.0).abs() <= pairing.doubt(self.grid)
                && !agreeing.iter().any(|&taken| pairing.rivals(&self.pairings[taken]))
            {
                agreeing.push(at);
            }
        }
        agreeing
    }

    /// Their ratio, in which long lengths count most, and by what share it may be off.
    fn mean(&self, agreeing: &[usize]) -> (f64, f64) {
        let all = || agreeing.iter().map(|&at| &self.pairings[at]);
        let weight: f64 = all().map(|pairing| pairing.length.powi(2)).sum();
        let ratio = all().map(|pairing| pairing.value * pairing.length).sum::<f64>() / weight;
        (ratio, all().map(|pairing| pairing.doubt(self.grid)).fold(0.05, f64::min))
    }
}

/// Those of about this size.
fn usual_scales(near: f64) -> impl Iterator<Item = f64> {
    let times = near.max(near.recip());
    let power = 10f64.powf((times * 1.05).log10().floor());
    let usual = USUAL_SCALES.into_iter().map(move |usual| usual * power);
    // A 25:1 in millimetres is all but a 1:1 in inches, and far rarer.
    let usual =
        usual.filter(move |&times| near < 1.0 || times < 10.0 || (times / 10.0).fract() == 0.0);
    usual.map(move |times| if near < 1.0 { times.recip() } else { times })
}

/// The ratio that is written lowest on the page: title blocks are there, and captions above them.
fn stated_scale(phrases: &[Phrase]) -> Option<f64> {
    let ratio = |phrase: &Phrase| {
        let text = phrase.text.replace(' ', "").replace(',', ".").replace('：', ":");
        let is_number = |letter: char| letter.is_ascii_digit() || letter == '.';
        let (before, after) = text.trim_end_matches(')').rsplit_once(':')?;
        let drawn = &before[before.trim_end_matches(is_number).len()..];
        let is_caption = text.ends_with(')') || text.to_lowercase().contains("detail");
        let is_clock = after.starts_with('0') || after.len() == 2 && drawn != "1";
        let scale = drawn.parse::<f64>().ok()? / after.parse::<f64>().ok()?;
        let is_misread = phrase.is_guessed && usual_scales(scale).all(|usual| usual != scale);
        (!is_clock && !is_caption && !is_misread && (1e-3..=1e3).contains(&scale))
            .then_some((phrase.at.y, scale))
    };
    phrases.iter().filter_map(ratio).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, scale)| scale)
}

/// The unit that the notes name, if they name only one, or that numbers such as .250 betray.
fn worded_unit(phrases: &[Phrase]) -> Option<Unit> {
    let says = |words: &[&str]| {
        phrases.iter().any(|phrase| {
            phrase
                .text
                .to_lowercase()
                .split(|letter: char| !letter.is_alphabetic())
                .any(|word| words.contains(&word))
        })
    };
    let numbers = phrases.iter().filter(|phrase| !phrase.is_deviation()).flat_map(Phrase::numbers);
    let bare = numbers.filter(|number| {
        number.text.trim_start_matches(['Ø', 'R', ' ']).starts_with('.') && number.digit < 0.05
    });
    match (
        says(&["inch", "inches", "zoll"]),
        says(&["mm", "millimeters", "millimetres", "millimeter"]),
    ) {
        (true, false) => Some(Unit::Inch),
        (false, true) => Some(Unit::Millimetre),
        _ => (bare.count() > 1).then_some(Unit::Inch),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::plot::gauges::Gauge;
    use crate::geometry::{Point2, Vector2};

    /// The scale that each number is given, or 0, if they were drawn at these scales and told by
    /// their shapes, on a page that says 1:2.
    fn scales_of<const N: usize>(drawn: [(f64, f64); N]) -> [f64; N] {
        let phrase = |text: String| Phrase {
            spans: vec![[0.0, 1.0]; text.len()],
            text,
            at: Point2::origin(),
            along: Vector2::x(),
            height: 3.0,
            is_guessed: true,
        };
        let texts = drawn.iter().map(|(value, _)| value.to_string()).chain(["1:2".into()]);
        let pairing = |(at, (value, scale))| Pairing {
            gauge: Gauge::Diameter(at),
            length: value * scale,
            phrase: at,
            place: 0,
            value,
            digit: 0.1,
            remoteness: 0.6,
        };
        let pairings = Vec::from_iter(drawn.into_iter().enumerate().map(pairing));
        let mut scales = [0.0; N];
        for (at, scale) in find(&pairings, &Vec::from_iter(texts.map(phrase)), 0.008).agreed {
            scales[at] = (scale * 1e4).round() / 1e4;
        }
        scales
    }

    #[test]
    fn a_shrunk_page_has_a_scale_for_its_views_and_another_for_its_detail() {
        let drawn = [(6.0, 1.68), (9.0, 1.68), (320.0, 0.42), (15.0, 0.42)];
        assert_eq!(scales_of(drawn), drawn.map(|(_, scale)| scale));
    }

    #[test]
    fn a_shrunk_page_that_comes_near_a_usual_scale_keeps_its_own_and_its_unit() {
        // Nearly 1:3, and exactly 1:40 in inches.
        for scale in [0.3327, 0.635] {
            assert_eq!(scales_of([(320.0, scale), (15.0, scale)]), [scale; 2]);
        }
    }

    #[test]
    fn two_numbers_of_many_agree_on_an_odd_scale_by_chance() {
        let drawn = [(20.0, 0.77), (30.0, 0.77), (12.0, 0.9), (45.0, 1.16), (70.0, 0.58)];
        assert_eq!(scales_of(drawn), [0.0; 5]);
    }
}
