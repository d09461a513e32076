//! A part that one view settles: a plate with its thickness, or a turned part with its diameters.

use super::found::{Found, MAX_FRAMES, REACHES, candidates, upright};
use super::islands::{self, Island};
use super::search::Search;
use super::tiles::{self, Kind};
use crate::drawing::reading::callouts;
use crate::drawing::reading::curves::Contacts;
use crate::drawing::{Sheet, Side};
use crate::geometry::Curve2;

pub fn find(search: Search) -> Option<Found> {
    let Search { sheet, settings, sorted } = search;
    let is_plate = callouts::part_notes(sheet, 1.0).thickness.is_some();
    let axes = callouts::axes_of_diameters(sheet);
    if !is_plate && axes.is_empty() {
        return None;
    }
    let mut groups = islands::touching(&sorted.of_part(), sorted, REACHES[0]);
    let mut frame = Vec::new();
    for _ in 0..MAX_FRAMES {
        let mut rest = groups.clone();
        let peeled = islands::peel_frame(&mut rest, &sorted.curves);
        let Some(peeled) = peeled.filter(|outer| is_frame(outer, sheet, &sorted.curves)) else {
            break;
        };
        frame.extend(peeled.marks);
        groups = rest;
    }
    let islands = candidates(groups, &sorted.curves);
    let tiles = tiles::of(&islands, sheet, sorted);
    let views =
        (0..islands.len()).filter(|&at| matches!(tiles[at].kind, Kind::Plain | Kind::Section));
    let weighed = views.map(|at| (at, search.weight(&islands[at], &tiles[at])));
    let (view, weight) = weighed.min_by(|a, b| b.1.total_cmp(&a.1))?;
    let bounds = islands[view].bounds;
    let is_turned = axes.iter().any(|&(middle, across)| {
        let is_central = (middle - bounds.center()).dot(&across).abs()
            <= 0.02 * bounds.size().dot(&across).abs();
        is_central && tiles::is_on(bounds, [middle; 2])
    });
    let mut naming = upright(&[(view, Side::Front)], settings);
    let how = if is_turned {
        "turned, by its diameters"
    } else {
        "a plate, by the note on its thickness"
    };
    naming.assumed = Some(format!("There is one view, so the part is taken to be {how}."));
    (is_turned || is_plate).then(|| Found {
        islands,
        tiles,
        namings: vec![naming],
        frame,
        weight,
        ..Found::default()
    })
}

/// The outline of a plate looks like a frame, but has the dimensions on it and no notes in it.
fn is_frame(outer: &Island, sheet: &Sheet, curves: &[Curve2]) -> bool {
    let (lines, reach) = (Contacts::among(&outer.marks, curves), 0.02 * outer.bounds.size().max());
    let anchors = sheet.dimensions.iter().flat_map(|one| one.kind.anchors());
    let on_it = anchors.filter(|&at| lines.at(at, reach).next().is_some()).count();
    let notes = sheet.texts.iter().filter(|text| outer.bounds.contains(text.center())).count();
    2 * on_it <= sheet.dimensions.len() && 2 * notes > sheet.texts.len() && notes > 1
}
