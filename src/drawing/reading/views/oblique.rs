//! Views from any direction, known by a caption such as `VIEW A, from (1, 1, 0)`.

use super::found::boxes_of;
use super::islands::{self, Island};
use crate::drawing::captions::{AddedView, origin_layer};
use crate::drawing::reading::labels;
use crate::drawing::reading::roles::Sorted;
use crate::drawing::{Sheet, Text};
use crate::geometry::Point2;

const MAX_ADDED_VIEWS: usize = 64;

/// An added view on a sheet.
pub struct Added {
    pub caption: AddedView,
    pub island: Island,
    /// Where it shows the origin of the part's box.
    pub origin: Point2,
}

/// Finds the added views, and keeps their lines from being taken for principal ones.
pub fn take(sheet: &Sheet, sorted: &mut Sorted) -> Vec<Added> {
    let captions =
        sheet.texts.iter().filter_map(|text| Some((text, AddedView::parse(&text.text)?)));
    let mut all = Vec::new();
    for (text, caption) in captions.take(MAX_ADDED_VIEWS) {
        match (island_of(text, sorted), origin_of(&caption, sheet)) {
            (Some(island), Some(origin)) => {
                island.marks.iter().for_each(|&mark| sorted.is_added[mark] = true);
                all.push(Added { caption, island, origin });
            }
            (Some(_), None) => sorted.assumed.push(format!(
                "View {} is not used, since no circle on the layer {} marks its origin.",
                caption.letter,
                origin_layer(&caption.letter),
            )),
            (None, _) => {}
        }
    }
    all
}

fn island_of(text: &Text, sorted: &Sorted) -> Option<Island> {
    let mut groups = islands::touching(&sorted.of_part(), sorted, 1e-4);
    groups.retain(|group| !group.bounds.contains(text.center()));
    let mut islands = islands::merged(groups);
    Some(islands.swap_remove(labels::beside(text, &boxes_of(&islands))?))
}

fn origin_of(caption: &AddedView, sheet: &Sheet) -> Option<Point2> {
    let layer = origin_layer(&caption.letter);
    let on_layer = sheet.marks.iter().filter(|mark| mark.pen.layer.eq_ignore_ascii_case(&layer));
    on_layer.filter_map(|mark| mark.curve.as_conic()).map(|(center, ..)| center).next()
}
