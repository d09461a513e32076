//! A sheet may have the views of several parts, of which one is read at a time.

use super::auxiliary;
use super::found::{FoundViews, area_as_view};
use super::islands::Island;
use super::search::ViewSearch;
use super::tiles::TileKind;

/// A figure that is shorter than this share of the first part's shortest view is no view.
const SMALLEST: f64 = 0.25;

/// The part that the settings ask for. `first` is the weightiest set of views on the sheet.
pub fn chosen(mut first: FoundViews, search: ViewSearch) -> Result<FoundViews, String> {
    first.auxiliaries = auxiliary::find(&first, &search.sorted.curves);
    let length = |island: &Island| island.bounds.size().max();
    let shortest = first
        .seats()
        .iter()
        .map(|seat| length(&first.islands[seat.island]))
        .fold(f64::INFINITY, f64::min);
    let may_be_a_view = |island: &Island| {
        length(island) >= SMALLEST * shortest
            && area_as_view(island, search.sheet, &search.sorted.curves) >= island.area()
    };
    let unused = |part: &FoundViews| -> Vec<Island> {
        let islands = part
            .islands
            .iter()
            .enumerate()
            .filter(|&(at, island)| !part.is_used(at) && may_be_a_view(island));
        islands.map(|(_, island)| island.clone()).collect()
    };
    let are_views = |part: &FoundViews| {
        part.seats().iter().all(|seat| part.tiles[seat.island].kind != TileKind::Pictorial)
    };
    let frame = first.frame.clone();
    let mut all: Vec<FoundViews> =
        std::iter::successors(Some(first), |last| search.among(unused(last)).filter(are_views))
            .collect();

    let boxes = |part: &FoundViews| {
        part.seats().iter().map(|seat| part.islands[seat.island].bounds).collect()
    };
    let parts = all.iter().filter(|_| all.len() > 1).map(boxes).collect();
    match search.settings.part.unwrap_or(1) {
        number if (1..=all.len()).contains(&number) => {
            Ok(FoundViews { frame, parts, ..all.swap_remove(number - 1) })
        }
        number => Err(format!("has no part {number}: its last is {}", all.len())),
    }
}
