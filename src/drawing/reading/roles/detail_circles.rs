//! The circle on a view that shows where a detail is taken from.

use super::sorted::Sorted;
use crate::drawing::reading::curves::Contacts;
use crate::drawing::reading::labels;
use crate::drawing::{Role, Sheet, Text};
use crate::geometry::{Bounds2, Curve2};

/// A detail's letter is within this many of its heights of its circle.
const LETTER_REACH: f64 = 4.0;

/// Such a circle has the detail's letter by it, and crosses lines of the part where they do not
/// end.
pub(super) fn set_aside(sheet: &Sheet, sorted: &mut Sorted) {
    let letters: Vec<String> =
        sheet.texts.iter().filter_map(|text| labels::detail_letter(&text.text)).collect();
    let labels: Vec<&Text> = sheet
        .texts
        .iter()
        .filter(|text| letters.iter().any(|it| it == text.text.trim()))
        .take(64)
        .collect();
    if labels.is_empty() {
        return;
    }
    let marks = sorted.of_part();
    let contacts = Contacts::among(&marks, &sorted.curves);
    let cuts_across = |circle: &Curve2| {
        let reach = 1e-2 * circle.bounds().size().x;
        let is_crossed = |other: &Curve2| {
            let crossings = circle.crossings(other, 1e-3 * reach);
            crossings.into_iter().any(|at| {
                let sine =
                    circle.tangent(circle.nearest(at)).perp(&other.tangent(other.nearest(at)));
                sine.abs() > 0.3 && other.ends().iter().all(|end| (end - at).norm() > reach)
            })
        };
        contacts.within(circle.bounds()).any(|(_, other)| is_crossed(other))
    };
    let circle_by = |label: &&Text| {
        let (at, reach) = (label.center(), LETTER_REACH * label.height);
        let near = contacts.within(Bounds2::of([at]).grown(reach));
        let circles =
            near.filter(|(_, curve)| matches!(curve, Curve2::Arc { sweep, .. } if *sweep > 5.0));
        let circles =
            circles.filter(|(_, circle)| circle.distance(at) <= reach && cuts_across(circle));
        circles.min_by(|a, b| a.1.distance(at).total_cmp(&b.1.distance(at))).map(|(mark, _)| mark)
    };
    let circles: Vec<usize> = labels.iter().filter_map(circle_by).collect();
    sorted.assign(circles, Role::Text);
}
