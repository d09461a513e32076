//! Views from any direction, known by a caption such as `VIEW A, from (1, 1, 0)`.

use super::found::{REACHES, boxes_of};
use super::islands::{self, Island};
use crate::drawing::area::gap_to;
use crate::drawing::captions::{AddedView, ORIGIN_RADIUS, origin_layer};
use crate::drawing::reading::labels;
use crate::drawing::reading::roles::Sorted;
use crate::drawing::{Mark, Role, Sheet, Text};
use crate::geometry::{Curve2, Point2};

const MAX_ADDED_VIEWS: usize = 64;
/// No line of a part is printed with a finer pen, in millimetres.
const THINNEST_LINE: f64 = 0.15;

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
    let captions: Vec<_> = captions.take(MAX_ADDED_VIEWS).collect();
    let printed_origins =
        if captions.is_empty() { Vec::new() } else { take_printed_origins(sheet, sorted) };
    let mut all = Vec::new();
    for (text, caption) in captions {
        let island = island_of(text, sorted);
        let printed = || nearest(&printed_origins, island.as_ref()?);
        let origin = origin_of(&caption, sheet).or_else(printed);
        match (island, origin) {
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
    let mut groups = islands::touching(&sorted.of_part(), sorted, REACHES[1]);
    groups.retain(|group| !group.bounds.contains(text.center()));
    let mut islands = islands::merged(groups);
    Some(islands.swap_remove(labels::beside(text, &boxes_of(&islands))?))
}

fn origin_of(caption: &AddedView, sheet: &Sheet) -> Option<Point2> {
    let layer = origin_layer(&caption.letter);
    let on_layer = sheet.marks.iter().filter(|mark| mark.pen.layer.eq_ignore_ascii_case(&layer));
    on_layer.filter_map(|mark| mark.curve.as_conic()).map(|(center, ..)| center).next()
}

/// A PDF has no layers, so there the circles that mark origins are known by their size and pen.
fn take_printed_origins(sheet: &Sheet, sorted: &mut Sorted) -> Vec<Point2> {
    let on_paper = sheet.unit.map_or(1.0, |unit| unit.millimetres());
    let origin = |(at, mark): (usize, &Mark)| match mark.curve {
        Curve2::Arc { center, radius, .. } if sheet.plotted.is_some() => {
            let is_its_size = (radius * on_paper / ORIGIN_RADIUS - 1.0).abs() < 0.05;
            (is_its_size && mark.pen.weight < THINNEST_LINE).then_some((at, center))
        }
        _ => None,
    };
    let (marks, centers): (Vec<usize>, _) =
        sheet.marks.iter().enumerate().filter_map(origin).unzip();
    sorted.assign(marks, Role::Construction);
    centers
}

fn nearest(origins: &[Point2], island: &Island) -> Option<Point2> {
    let gap = |origin: &Point2| gap_to(island.bounds, *origin);
    origins.iter().copied().min_by(|a, b| gap(a).total_cmp(&gap(b)))
}
