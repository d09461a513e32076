//! Finds the view in each file of a drawing that came as one file a view.

use super::found::{
    FoundViews, MAX_FRAMES, REACHES, area_as_view, boxes_of, candidates, marks_within, upright,
};
use super::islands::{self, Island};
use super::layout::{self, Naming};
use super::tiles::{self, Tile};
use crate::drawing::reading::roles::Sorted;
use crate::drawing::{Panel, Projection, Settings, Sheet, Side, ViewName};
use crate::geometry::Tolerance;
use crate::support::FileError;

/// Peels frames off the files until their sizes agree.
pub fn find(sheet: &Sheet, settings: &Settings, sorted: &Sorted) -> Result<FoundViews, FileError> {
    let at_depth = |depth: usize| -> Result<FoundViews, FileError> {
        let mut found = FoundViews::default();
        for panel in &sheet.panels {
            found.islands.push(view_in(panel, sheet, sorted, depth, &mut found.frame)?);
        }
        found.tiles = tiles::of(&found.islands, sheet, sorted);
        found.namings = panel_namings(&sheet.panels, &found.tiles, settings);
        Ok(found)
    };
    let agrees = |found: &FoundViews| {
        let is_titled =
            |island: &Island| area_as_view(island, sheet, &sorted.curves) < island.area();
        let boxes = boxes_of(&found.islands);
        // The frames of two files agree in size as well as any views do.
        let are_frames = found.islands.iter().all(is_titled)
            && boxes.iter().all(|one| {
                (one.size() - boxes[0].size()).amax() < Tolerance::REWRITTEN * one.size().x
            });
        !are_frames
            && found.namings.iter().any(|naming| layout::sizes_agree(&naming.seats, &found.tiles))
    };
    (0..=MAX_FRAMES).flat_map(at_depth).find(agrees).map_or_else(|| at_depth(0), Ok)
}

/// The likeliest view in a file, once up to `depth` frames are off.
fn view_in(
    panel: &Panel,
    sheet: &Sheet,
    sorted: &Sorted,
    depth: usize,
    frame: &mut Vec<usize>,
) -> Result<Island, FileError> {
    let curves = &sorted.curves;
    let mut groups = islands::touching(&marks_within(panel.bounds, sorted), sorted, REACHES[0]);
    let peeled = std::iter::from_fn(|| islands::peel_frame(&mut groups, curves));
    frame.extend(peeled.take(depth).flat_map(|island| island.marks));
    let area = |island: &Island| area_as_view(island, sheet, curves);
    let view = candidates(groups, curves).into_iter().max_by(|a, b| area(a).total_cmp(&area(b)));
    view.ok_or_else(|| FileError::new(&panel.file, "has no outline of a part in it"))
}

fn panel_namings(panels: &[Panel], tiles: &[Tile], settings: &Settings) -> Vec<Naming> {
    let is_free = |side: &Side| panels.iter().all(|panel| panel.name != ViewName::Of(*side));
    let mut sides: Vec<Side> = [Side::Right, Side::Left].into_iter().filter(is_free).collect();
    if settings.projection == Some(Projection::First) {
        sides.reverse();
    }
    let has_either = panels.iter().any(|panel| panel.name == ViewName::EitherSide);
    let naming = |either: Side| {
        let side = |panel: &Panel| if let ViewName::Of(side) = panel.name { side } else { either };
        let names: Vec<(usize, Side)> = panels.iter().map(side).enumerate().collect();
        let assumed = has_either.then(|| format!("The side view is from the {}.", either.name()));
        Naming { assumed, ..upright(&names, settings) }
    };
    let sides = if has_either { sides } else { vec![Side::Right] };
    sides.into_iter().flat_map(|side| with_sides_turned(naming(side), tiles)).collect()
}

/// A side view that was cut from beside the top view lies on its side.
fn with_sides_turned(naming: Naming, tiles: &[Tile]) -> Vec<Naming> {
    let turned = |quarter_turns: i8| {
        let mut turned = naming.clone();
        let sides =
            turned.seats.iter_mut().filter(|seat| matches!(seat.side, Side::Right | Side::Left));
        sides.for_each(|seat| seat.quarter_turns = quarter_turns);
        turned
    };
    let agrees = |naming: &Naming| layout::sizes_agree(&naming.seats, tiles);
    if !agrees(&naming) && agrees(&turned(1)) { vec![turned(1), turned(-1)] } else { vec![naming] }
}
