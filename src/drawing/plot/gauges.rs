//! What the arrowheads of a page measure, and which numbers stand by each measure.

use super::arrows::Arrow;
use super::leaders::Pointer;
use super::lettering::{Number, Phrase};
use super::ordinates::Ordinate;
use super::traces::Traces;
use crate::geometry::{Bounds2, BoxIndex, Point2, Vector2};
use crate::support::Sort;

/// A number stands no farther from its dimension line than this many of its heights,
const ASIDE: f64 = 2.2;
/// and no farther beyond its ends than this many.
const BEYOND: f64 = 7.0;
/// Of the arrowheads that are paired on one page. A crowded sheet has a tenth of this.
const MOST_ARROWS: usize = 4_000;
/// Of the origins of ordinates: two for each view.
const MOST_ZEROS: usize = 16;

/// A length that the page marks out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gauge {
    /// Between the tips of two arrows.
    Span([usize; 2]),
    /// Of the arc that a pointer touches.
    Radius(usize),
    Diameter(usize),
    /// From an ordinate that is zero to another.
    Ordinate([usize; 2]),
}

/// The claim that a number states a gauge.
pub(super) struct Pairing {
    pub gauge: Gauge,
    /// In millimetres on paper.
    pub length: f64,
    pub phrase: usize,
    /// Which of the phrase's numbers it is.
    pub place: usize,
    pub value: f64,
    pub digit: f64,
    /// How far the number is from where it would usually stand, in its heights.
    pub remoteness: f64,
}

/// Every number with every gauge that it stands by, the best placed first.
pub(super) fn pairings(
    arrows: &[Arrow],
    pointers: &[Pointer],
    ordinates: &[Ordinate],
    phrases: &[Phrase],
    traces: &Traces,
) -> Vec<Pairing> {
    let numbers: Vec<Vec<Number>> = phrases.iter().map(Phrase::numbers).collect();
    let index =
        BoxIndex::new(phrases.iter().map(|phrase| phrase.bounds().grown(BEYOND * phrase.height)));
    let mut all = Vec::new();
    let mut add = |gauge, length, phrase: usize, place: usize, remoteness| {
        let Number { value, digit, is_angle, .. } = numbers[phrase][place];
        all.extend((!is_angle).then_some(Pairing {
            gauge,
            length,
            phrase,
            place,
            value,
            digit,
            remoteness,
        }));
    };
    for span in spans(arrows, traces) {
        let (tips, along) = (span.map(|end| arrows[end].tip), arrows[span[0]].back);
        for phrase in index.overlapping(Bounds2::of(tips)) {
            for (place, number) in numbers[phrase].iter().enumerate() {
                if let Some(remoteness) = remoteness(number, &phrases[phrase], tips, along) {
                    add(
                        Gauge::Span(span),
                        along.dot(&(tips[1] - tips[0])).abs(),
                        phrase,
                        place,
                        remoteness,
                    );
                }
            }
        }
    }
    for (at, pointer) in pointers.iter().enumerate() {
        let Some((_, radius)) = pointer.circle else { continue };
        for &phrase in &pointer.note {
            for (place, number) in numbers[phrase].iter().enumerate() {
                match number.prefix {
                    Some('R') => add(Gauge::Radius(at), radius, phrase, place, 0.0),
                    Some('Ø') => add(Gauge::Diameter(at), 2.0 * radius, phrase, place, 0.0),
                    None if numbers[phrase].len() == 1 => {
                        add(Gauge::Diameter(at), 2.0 * radius, phrase, place, 2.0)
                    }
                    _ => {}
                }
            }
        }
    }
    for (from, zero) in ordinates.iter().enumerate().filter(|(_, one)| one.is_zero).take(MOST_ZEROS)
    {
        for (to, other) in ordinates.iter().enumerate().filter(|(_, one)| one.axis == zero.axis) {
            let length = (other.foot - zero.foot)[zero.axis].abs();
            if length > traces.touch() && numbers[other.phrase].len() == 1 {
                add(Gauge::Ordinate([from, to]), length, other.phrase, 0, 1.6);
            }
        }
    }
    all.sort_by_number(|it| it.remoteness);
    all
}

/// Each arrow with the next along its line on either side. In a chain of dimensions, one
/// arrowhead may serve two, so the way that they point is no guide.
fn spans(arrows: &[Arrow], traces: &Traces) -> Vec<[usize; 2]> {
    let straight: Vec<usize> =
        (0..arrows.len()).filter(|&at| arrows[at].is_straight(traces)).take(MOST_ARROWS).collect();
    let mut spans = Vec::new();
    for (&from, side) in straight.iter().flat_map(|from| [(from, 1.0), (from, -1.0)]) {
        let Arrow { tip, back, .. } = arrows[from];
        let shake = 2.0 * traces.grid / traces[arrows[from].shafts[0]].curve.length();
        let ahead = |&to: &usize| {
            let way = arrows[to].tip - tip;
            let is_in_line = back.perp(&way).abs() <= traces.touch() + shake * way.norm()
                && back.perp(&arrows[to].back).abs() < 0.05;
            (is_in_line && side * back.dot(&way) > traces.touch()).then(|| (way.norm(), to))
        };
        let ahead: Vec<(f64, usize)> = straight.iter().filter_map(ahead).collect();
        let nearest = |facing: bool| {
            let allowed =
                ahead.iter().filter(|&&(_, to)| !facing || back.dot(&arrows[to].back) < 0.0);
            allowed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|&(_, to)| [from.min(to), from.max(to)])
        };
        spans.extend([true, false].into_iter().filter_map(nearest));
    }
    spans.sort_unstable();
    spans.dedup();
    spans
}

/// `None` if the number does not stand by the line. It runs along the line, or else is level.
fn remoteness(
    number: &Number,
    phrase: &Phrase,
    [from, to]: [Point2; 2],
    along: Vector2,
) -> Option<f64> {
    let way = number.center - from.lerp(&to, 0.5);
    let slant = along.perp(&phrase.along).abs();
    let aside = (along.perp(&way).abs() - slant * number.width / 2.0).max(0.0) / phrase.height;
    let (off_middle, half) = (along.dot(&way).abs(), (to - from).norm() / 2.0);
    let beyond = (off_middle - half - number.width / 2.0).max(0.0) / phrase.height;
    let is_by = (slant < 0.05 || phrase.along.x > 0.999) && aside <= ASIDE && beyond <= BEYOND;
    is_by.then(|| 0.1 + aside / 2.0 + beyond / 2.0 + (off_middle / half).min(1.0))
}
