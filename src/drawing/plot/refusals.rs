//! The signs that a page is no drawing of one part, or is too crowded to be read.

use std::collections::BTreeSet;

use super::lettering::Phrase;
use super::traces::Traces;
use crate::geometry::{Bounds2, BoxIndex};

/// Each stage looks about this many millimetres round each line and letter.
const SURROUNDINGS: f64 = 4.0;
/// Of pairs that are as near as that. More would take minutes.
const MOST_NEIGHBOURS: usize = 100_000_000;
const SAMPLES: usize = 64;

pub(super) const CROWDED: &str = "has too many lines or letters on top of each other to be read";

/// Judged by a sample of the boxes.
pub(super) fn is_crowded(boxes: &[Bounds2]) -> bool {
    let (index, stride) = (BoxIndex::new(boxes.iter().copied()), boxes.len() / SAMPLES + 1);
    let neighbours =
        boxes.iter().step_by(stride).map(|one| index.near(one.center(), SURROUNDINGS).len());
    neighbours.sum::<usize>() * stride > MOST_NEIGHBOURS
}

/// How many different numbers stand in balloons, each at the end of a leader.
pub(super) fn items(phrases: &[Phrase], traces: &Traces) -> usize {
    let is_in_balloon = |phrase: &&Phrase| {
        let mut rings = traces.near(phrase.center(), 2.5 * phrase.height);
        rings.any(|id| {
            traces[id].circle().is_some_and(|(center, radius)| {
                let ends_on_ring = |other: usize| {
                    let ends = traces[other].line_from(center);
                    ends.is_some_and(|[near, far]| {
                        ((near - center).norm() - radius).abs() <= traces.touch()
                            && (far - center).norm() > 2.0 * radius
                    })
                };
                !traces[id].is_of_part()
                    && (center - phrase.center()).norm() <= phrase.height / 2.0
                    && traces.near(center, radius + traces.touch()).any(ends_on_ring)
            })
        })
    };
    let numbers = phrases.iter().filter(|phrase| phrase.text.parse::<u8>().is_ok());
    let items: BTreeSet<&str> =
        numbers.filter(is_in_balloon).map(|phrase| phrase.text.as_str()).collect();
    items.len()
}

/// Whether the page has the headings of a list of parts.
pub(super) fn has_parts_list(phrases: &[Phrase]) -> bool {
    const HEADINGS: [[&str; 5]; 2] =
        [["ITEM", "POS", "序号", "番号", "NO."], ["QTY", "QUANTITY", "MENGE", "ANZAHL", "数量"]];
    HEADINGS.iter().all(|words| {
        let mut texts = phrases.iter().map(|phrase| phrase.text.to_uppercase());
        texts.any(|text| words.iter().any(|word| text.starts_with(word)))
    })
}
