//! What the lettering of a sheet says about its views.

use crate::drawing::area::gap_to;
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

/// The side that a text is the caption of.
pub fn side_named_in(text: &str) -> Option<Side> {
    let lower = text.to_lowercase();
    let words = lower.trim().trim_end_matches("view").trim_matches([' ', '_', '-']);
    CAPTIONS.iter().find(|(_, all)| all.split('|').any(|one| one == words)).map(|&(side, _)| side)
}

/// The island that each caption names, if no side or island is named twice.
pub fn captioned(sheet: &Sheet, islands: &[Bounds2]) -> Vec<(usize, Side)> {
    let named = |text: &Text| {
        let side = side_named_in(&text.text)?;
        Some((beside(text, islands)?, side))
    };
    let found: Vec<(usize, Side)> = sheet.texts.iter().filter_map(named).take(7).collect();
    let clashes = |a: &(usize, Side)| found.iter().filter(|b| a.0 == b.0 || a.1 == b.1).count() > 1;
    if found.iter().any(clashes) { Vec::new() } else { found }
}

/// The nearest island that the text stands just below or above.
pub fn beside(text: &Text, islands: &[Bounds2]) -> Option<usize> {
    let center = text.center();
    let gap = |bounds: &Bounds2| {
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

/// Whether the sheet says that it has its hidden lines, however few they are.
pub fn vouches_for_hidden_lines(sheet: &Sheet) -> bool {
    sheet.texts.iter().any(|text| text.text.to_lowercase().contains("hidden lines dashed"))
}

/// Whether a text is just the letter of a cutting plane, such as `A`, `B'` or `A2`.
pub fn is_letter(text: &str) -> bool {
    let mut letters = bare_letter(text).chars();
    let is_capital = letters.next().is_some_and(|first| first.is_uppercase() && first != 'Ø');
    // `M6`, `R5` and `C1` are sizes.
    let may_count = !text.trim().starts_with(['M', 'R', 'C']);
    is_capital
        && letters.next().is_none_or(|next| next.is_ascii_digit() && may_count)
        && letters.next().is_none()
}

pub fn bare_letter(text: &str) -> &str {
    text.trim().trim_end_matches(['\'', '′'])
}

/// The letter of a caption such as `SECTION A-A`.
pub fn section_letter(text: &str) -> Option<&str> {
    let (before, after) = text.split_once(['-', '–', '—'])?;
    let last_word =
        before.trim_end().rsplit(|it: char| it.is_whitespace() || it > '\u{2fff}').next()?;
    let rest = after.trim_start().strip_prefix(last_word)?;
    (is_letter(last_word) && !rest.starts_with(|next: char| next.is_ascii_alphanumeric()))
        .then_some(last_word)
}

/// The letter of a caption such as `DETAIL A` or `B (5:1)`.
pub fn detail_letter(text: &str) -> Option<String> {
    const WORDS: [&str; 5] = ["DETAIL", "EINZELHEIT", "DÉTAIL", "局部放大图", "詳細"];
    let upper = text.to_uppercase();
    let named = WORDS.iter().find_map(|word| upper.trim().strip_prefix(word));
    let mut words = named.unwrap_or(&upper).split([' ', '(', ',']).filter(|word| !word.is_empty());
    let letter = words.next().filter(|word| is_letter(word))?;
    let rest: String = words.collect();
    (named.is_some() || (scale_in(&rest).is_some() && rest.len() < 12)).then(|| letter.to_owned())
}

/// Drawn size over true size, if a text has a ratio such as `2:1` in it.
pub fn scale_in(text: &str) -> Option<f64> {
    let (before, after) = text.rsplit_once(':')?;
    let is_other = |letter: char| !letter.is_ascii_digit() && letter != '.';
    let drawn: f64 = before.trim_end().rsplit(is_other).next()?.parse().ok()?;
    let real: f64 = after.trim_start().split(is_other).next()?.parse().ok()?;
    Some(drawn / real).filter(|scale| scale.is_normal())
}

/// The nearest of some boxes that a caption is within reach of.
pub fn nearest(text: &Text, boxes: impl Iterator<Item = (usize, Bounds2)>) -> Option<usize> {
    let gaps = boxes.map(|(at, bounds)| (at, gap_to(bounds, text.center())));
    let near = gaps.filter(|&(_, gap)| gap <= CAPTION_REACH * text.height);
    near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| at)
}
