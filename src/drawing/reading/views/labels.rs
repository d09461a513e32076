//! What the lettering of a sheet says about its views.

use super::islands::Island;
use crate::drawing::{HiddenLines, Projection, Sheet, Side, Text};
use crate::geometry::Bounds2;

/// A caption is no farther from its view than this many of its own heights.
const CAPTION_REACH: f64 = 12.0;

/// Captions in lower case, without the word "view".
const CAPTIONS: [(Side, &str); 6] = [
    (
        Side::Front,
        "front|front elevation|elevation|vorderansicht|vue de face|alzado|正面図|主视图|정면도",
    ),
    (Side::Top, "top|plan|draufsicht|vue de dessus|planta|平面図|俯视图|평면도"),
    (
        Side::Right,
        "right|right side|seitenansicht von rechts|vue de droite|右側面図|右视图|우측면도",
    ),
    (Side::Left, "left|left side|seitenansicht von links|vue de gauche|左側面図|左视图|좌측면도"),
    (Side::Back, "back|rear|rückansicht|vue arrière|背面図|后视图|배면도"),
    (Side::Bottom, "bottom|untersicht|vue de dessous|下面図|仰视图|저면도"),
];

/// The island that each caption names, if no side or island is named twice.
pub fn captioned(sheet: &Sheet, islands: &[Island]) -> Vec<(usize, Side)> {
    let named = |text: &Text| {
        let lower = text.text.to_lowercase();
        let words = lower.trim().trim_end_matches("view").trim();
        let (side, _) = CAPTIONS.iter().find(|(_, all)| all.split('|').any(|one| one == words))?;
        Some((beside(text, islands)?, *side))
    };
    let found: Vec<(usize, Side)> = sheet.texts.iter().filter_map(named).take(7).collect();
    let clashes = |a: &(usize, Side)| found.iter().filter(|b| a.0 == b.0 || a.1 == b.1).count() > 1;
    if found.iter().any(clashes) { Vec::new() } else { found }
}

/// The nearest island that the text stands just below or above.
pub fn beside(text: &Text, islands: &[Island]) -> Option<usize> {
    let center = text.center();
    let gap = |island: &Island| {
        let bounds = island.bounds;
        let gap = (bounds.min.y - center.y).max(center.y - bounds.max.y);
        let is_level =
            (center.x - bounds.center().x).abs() <= (bounds.size().x + text.width()) / 2.0;
        (is_level && gap > 0.0 && gap <= CAPTION_REACH * text.height).then_some(gap)
    };
    let gaps = islands.iter().enumerate().filter_map(|(at, island)| Some((at, gap(island)?)));
    gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| at)
}

/// The projection that the sheet states, if it states just one.
pub fn stated_projection(sheet: &Sheet) -> Option<Projection> {
    let lower: Vec<String> = sheet.texts.iter().map(|text| text.text.to_lowercase()).collect();
    let says = |phrases: [&str; 4]| {
        lower
            .iter()
            .any(|text| phrases.iter().any(|phrase| text.replace('-', " ").contains(phrase)))
    };
    let first = says(["first angle", "1st angle", "第一角", "제1각"]);
    let third = says(["third angle", "3rd angle", "第三角", "제3각"]);
    (first != third).then_some(if first { Projection::First } else { Projection::Third })
}

/// How the sheet says that hidden lines are drawn, if not dashed.
pub fn stated_hidden_lines(sheet: &Sheet) -> Option<HiddenLines> {
    sheet.texts.iter().find_map(|text| {
        let lower = text.text.to_lowercase();
        let how = lower.split_once("hidden lines ")?.1.trim_start_matches("are ");
        let is_omitted =
            ["omitted", "removed", "not shown"].iter().any(|word| how.starts_with(word));
        is_omitted
            .then_some(HiddenLines::Omitted)
            .or((how == "solid").then_some(HiddenLines::Solid))
    })
}

/// Whether a text is just the letter of a cutting plane, such as `A` or `B'`.
pub fn is_letter(text: &str) -> bool {
    let mut letters = text.trim().trim_end_matches('\'').chars();
    letters.next().is_some_and(char::is_uppercase) && letters.next().is_none()
}

/// The letter of the caption, such as `SECTION A-A`, that is nearest to a view.
pub fn section_letter(sheet: &Sheet, view: Bounds2) -> Option<String> {
    let captions = sheet.texts.iter().filter_map(|text| {
        let (before, after) = text.text.split_once(['-', '–', '—'])?;
        let letter = before.split_whitespace().next_back()?;
        let gap = (text.center() - text.center().sup(&view.min).inf(&view.max)).norm();
        let is_caption = after.trim_start().starts_with(letter) && letter.len() <= 3;
        (is_caption && gap <= CAPTION_REACH * text.height).then_some((gap, letter))
    });
    captions.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, letter)| letter.to_owned())
}
