//! The callouts of a sheet, each with where it points.

use super::paragraphs::{self, Paragraph};
use crate::drawing::reading::curves::Contacts;
use crate::drawing::reading::roles::Sorted;
use crate::drawing::{Callout, Dimension, DimensionKind, Role, Sheet};
use crate::geometry::{Curve2, Point2};

/// A note is within this many of its heights of its leader's end.
const NOTE_REACH: f64 = 2.0;
/// A leader has no more lines than this.
const MAX_LINKS: usize = 3;
/// A longer note is no callout.
const MAX_LETTERS: usize = 200;

/// A callout that says more of a hole than its diameter.
pub struct PointedCallout {
    pub text: String,
    pub callout: Callout,
    /// The places that it may point at, on the sheet.
    pub tips: Vec<Point2>,
}

/// From dimensions, then from leaders, then from the lettering that neither has claimed.
pub fn remarks(sheet: &Sheet, sorted: &Sorted) -> Vec<PointedCallout> {
    let mut loose = paragraphs::of(&sheet.texts);
    loose
        .retain(|note| note.words.len() < MAX_LETTERS && remark(note.text(), Vec::new()).is_some());
    let mut is_claimed = vec![false; loose.len()];
    let mut claim = |point: Point2, reach: f64| {
        let near = loose.iter().map(|note| note.remoteness(point)).enumerate();
        let (at, _) = near.filter(|&(_, far)| far <= reach).min_by(|a, b| a.1.total_cmp(&b.1))?;
        is_claimed[at] = true;
        Some(loose[at].text())
    };
    let mut all = Vec::new();
    for dimension in &sheet.dimensions {
        let tips = match dimension.kind {
            DimensionKind::Angle { .. } | DimensionKind::Ordinate { .. } => continue,
            DimensionKind::Diameter { points: [a, b] } => vec![a, b],
            kind => kind.anchors().into(),
        };
        if let Some(own) = text_of(dimension).and_then(|text| remark(text, tips)) {
            claim(dimension.text_at, NOTE_REACH);
            all.push(own);
        }
    }
    for leader in &sheet.leaders {
        let [tip, .., before_end, end] = [&leader.path[..1], &leader.path].concat()[..] else {
            continue;
        };
        let beside =
            claim(end, NOTE_REACH).or_else(|| claim(nalgebra::center(&before_end, &end), 1.0));
        all.extend(leader.text.clone().or(beside).and_then(|text| remark(text, vec![tip])));
    }
    let lines = Contacts::among(
        &sorted.with_role(|role| matches!(role, Role::Dimension | Role::Text | Role::Other)),
        &sorted.curves,
    );
    let bare = |text: &str| text.split_whitespace().collect::<String>();
    let known: Vec<String> = all.iter().map(|remark| bare(&remark.text)).collect();
    let is_known = |note: &Paragraph| known.iter().any(|text| text.contains(&bare(&note.text())));
    let unclaimed =
        loose.iter().zip(is_claimed).filter(|(note, is_claimed)| !is_claimed && !is_known(note));
    all.extend(unclaimed.filter_map(|(note, _)| remark(note.text(), tips_of(note, &lines))));
    all
}

/// With the measured value written out.
pub fn text_of(dimension: &Dimension) -> Option<String> {
    let sign = match dimension.kind {
        DimensionKind::Diameter { .. } => "Ø",
        DimensionKind::Radius { .. } => "R",
        _ => "",
    };
    let value = format!("{sign}{:.4}", dimension.measured * dimension.factor);
    dimension.text.as_ref().map(|text| text.replace("<>", &value))
}

fn remark(text: String, tips: Vec<Point2>) -> Option<PointedCallout> {
    let callout = (text.chars().count() <= MAX_LETTERS).then(|| Callout::parse(&text, false))?;
    (callout.hole.is_detailed() && !callout.chamfer).then_some(PointedCallout {
        text,
        callout,
        tips,
    })
}

/// The far ends of the lines that lead away from a note, where no leader is saved as such.
fn tips_of(note: &Paragraph, lines: &Contacts) -> Vec<Point2> {
    let near = lines.within(note.bounds().grown(NOTE_REACH * note.height()));
    let starts =
        near.filter(|(_, line)| matches!(line, Curve2::Line { .. })).flat_map(|(mark, line)| {
            let [a, b] = line.ends();
            [(mark, a, b), (mark, b, a)]
        });
    let starts = starts.filter(|&(_, start, _)| note.remoteness(start) <= NOTE_REACH);
    let follow = |(mark, _, end): (usize, Point2, Point2)| {
        let onward = |&(mark, end): &(usize, Point2)| {
            lines.at(end, 0.02 * note.height()).filter(|&(next, _)| next != mark).find_map(
                |(next, line)| {
                    let [a, b] = line.ends();
                    [(a, b), (b, a)]
                        .into_iter()
                        .find(|(near, _)| (near - end).norm() <= 0.02 * note.height())
                        .map(|(_, far)| (next, far))
                },
            )
        };
        std::iter::successors(Some((mark, end)), onward)
            .take(MAX_LINKS)
            .map(|(_, end)| end)
            .collect::<Vec<_>>()
    };
    starts.take(16).flat_map(follow).filter(|&end| note.remoteness(end) > 1.0).collect()
}
