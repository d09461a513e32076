//! Finds the views among a sheet's curves, and sets the rest aside.

mod found;
mod islands;
pub(super) mod labels;
mod layout;
pub(super) mod oblique;
mod panels;

use std::cmp::Reverse;

pub(super) use self::found::Found;
use self::found::{MAX_FRAMES, REACHES, area_as_view, boxes_of, candidates, marks_within, upright};
use self::islands::Island;
pub(super) use self::layout::{Naming, Seat};
use super::notes::counted;
use super::roles::Sorted;
use crate::drawing::{Pattern, Projection, Role, Settings, Sheet, Side};
use crate::geometry::{Bounds2, Curve2};
use crate::support::FileError;

/// A last resort, for a part in separate pieces.
const WIDE_REACHES: [f64; 3] = [0.05, 0.15, 0.3];

/// Of layers that are tried in another role.
const MAX_LAYERS: usize = 16;

pub(super) fn find(
    sheet: &Sheet,
    settings: &Settings,
    sorted: &mut Sorted,
) -> Result<Found, FileError> {
    let found = if !settings.views.is_empty() {
        in_boxes(settings, sorted).map_err(|cause| FileError::new(&sheet.file, cause))?
    } else if !sheet.panels.is_empty() {
        panels::find(sheet, settings, sorted)?
    } else {
        let found = on_sheet(sheet, settings, sorted, &REACHES);
        let found = found.or_else(|| by_recasting_a_layer(sheet, settings, sorted));
        found
            .or_else(|| on_sheet(sheet, settings, sorted, &WIDE_REACHES))
            .ok_or_else(|| no_views(sheet))?
    };
    let looks_one_way = |naming: &Naming| {
        let first = naming.seats[0].side.towards();
        naming.seats.iter().all(|seat| seat.side.towards().dot(&first).abs() > 0.5)
    };
    if found.namings.iter().all(looks_one_way) {
        return Err(FileError::new(&sheet.file, "needs two views at right angles to each other"));
    }
    set_the_rest_aside(&found, sorted);
    Ok(found)
}

fn no_views(sheet: &Sheet) -> FileError {
    let cause = "has no two views that stand side by side or one above the other and agree in \
                 size. Box the views with --view, set a layer aside with --layer, or give one \
                 file a view with --front and --top";
    let warnings = sheet.warnings.iter().map(|warning| warning.trim_end_matches('.'));
    FileError::new(&sheet.file, [cause].into_iter().chain(warnings).collect::<Vec<_>>().join(". "))
}

fn set_the_rest_aside(found: &Found, sorted: &mut Sorted) {
    if sorted.assign(found.frame.iter().copied(), Role::Frame) > 0 {
        sorted.assumed.push("The lines round the views are taken as a frame.".into());
    }
    let mut is_used = vec![false; sorted.roles.len()];
    for seat in &found.namings[0].seats {
        found.islands[seat.island].marks.iter().for_each(|&mark| is_used[mark] = true);
    }
    let rest: Vec<usize> = sorted.of_part().into_iter().filter(|&mark| !is_used[mark]).collect();
    rest.iter().for_each(|&mark| sorted.roles[mark] = Role::Other);
    if !rest.is_empty() {
        sorted
            .assumed
            .push(format!("Set aside {} outside the views.", counted(rest.len(), "line")));
    }
}

fn on_sheet(sheet: &Sheet, settings: &Settings, sorted: &Sorted, reaches: &[f64]) -> Option<Found> {
    let marks = sorted.of_part();
    let groups = reaches.iter().map(|&reach| islands::touching(&marks, &sorted.curves, reach));
    let mut all =
        groups.filter_map(|groups| within_frames(sheet, settings, &sorted.curves, groups));
    let first = all.next()?;
    if first.namings[0].seats.len() >= 3 {
        Some(first)
    } else {
        heaviest([first].into_iter().chain(all))
    }
}

/// When no views show, one layer may have guide lines that tie them together, or hold the part
/// though its name says otherwise.
fn by_recasting_a_layer(sheet: &Sheet, settings: &Settings, sorted: &mut Sorted) -> Option<Found> {
    let attempt = |layer: &str| {
        let marks: Vec<usize> =
            (0..sheet.marks.len()).filter(|&mark| sheet.marks[mark].pen.layer == layer).collect();
        let mut recast = sorted.clone();
        let role = if marks.iter().any(|&mark| sorted.roles[mark].style().is_some()) {
            recast.assign(marks, Role::Construction);
            "construction lines"
        } else {
            for (pattern, role) in
                [(Pattern::Continuous, Role::Visible), (Pattern::Dashed, Role::Hidden)]
            {
                let is_drawn_so = |&&mark: &&usize| {
                    sheet.marks[mark].pen.pattern == pattern
                        && matches!(sorted.roles[mark], Role::Frame | Role::Text)
                };
                recast.assign(marks.iter().filter(is_drawn_so).copied(), role);
            }
            "the part"
        };
        recast.assumed.push(format!("The layer {layer:?} is taken as {role}, or no views show."));
        Some((on_sheet(sheet, settings, &recast, &REACHES)?, recast))
    };
    let attempts = sheet.layers().into_iter().take(MAX_LAYERS).filter_map(attempt);
    let (found, recast) = attempts.min_by(|a, b| b.0.weight.total_cmp(&a.0.weight))?;
    *sorted = recast;
    Some(found)
}

/// The first of the best.
fn heaviest(all: impl Iterator<Item = Found>) -> Option<Found> {
    all.reduce(|best, next| if next.weight > best.weight { next } else { best })
}

/// Peels frames off until the largest thing that is left is a view.
fn within_frames(
    sheet: &Sheet,
    settings: &Settings,
    curves: &[Curve2],
    mut groups: Vec<Island>,
) -> Option<Found> {
    let (mut all, mut frame) = (Vec::new(), Vec::new());
    for _ in 0..=MAX_FRAMES {
        let found = among(sheet, settings, curves, candidates(groups.clone()));
        let seats = found.iter().flat_map(|found| &found.namings[0].seats);
        let has_largest = seats.into_iter().any(|seat| seat.island == 0);
        // Bare circles in a rectangle are the holes of a plate, not a ball in a frame.
        let is_bare = |found: &Found, seat: &Seat| matches!(found.islands[seat.island].marks[..], [mark] if curves[mark].as_conic().is_some());
        let found = found.filter(|found| {
            frame.is_empty() || !found.namings[0].seats.iter().all(|seat| is_bare(found, seat))
        });
        all.extend(found.map(|found| Found { frame: frame.clone(), ..found }));
        match islands::peel_frame(&mut groups, curves).filter(|_| !has_largest) {
            Some(peeled) => frame.extend(peeled.marks),
            None => break,
        }
    }
    heaviest(all.into_iter())
}

fn among(
    sheet: &Sheet,
    settings: &Settings,
    curves: &[Curve2],
    islands: Vec<Island>,
) -> Option<Found> {
    let boxes = boxes_of(&islands);
    let captions = labels::captioned(sheet, &islands);
    let mut namings = layout::namings(&boxes);
    let by_caption = upright(&captions, settings);
    if captions.len() > 1 && layout::sizes_agree(&by_caption.seats, &boxes) {
        namings.push(by_caption);
    }
    let areas: Vec<f64> =
        islands.iter().map(|island| area_as_view(island, sheet, curves)).collect();
    let weight_of = |naming: &Naming| {
        let area: f64 = sorted_islands(naming).into_iter().map(|island| areas[island]).sum();
        area * (naming.seats.len() as f64).powi(2)
    };
    let best = namings.iter().min_by(|a, b| weight_of(b).total_cmp(&weight_of(a)))?;
    let (weight, chosen) = (weight_of(best), sorted_islands(best));
    namings.retain(|naming| sorted_islands(naming) == chosen);
    let namings = ranked(namings, &captions, settings.projection, &boxes, sheet);
    (!namings.is_empty()).then(|| Found { islands, namings, frame: Vec::new(), weight })
}

/// The most usual naming in each projection that is allowed, the likelier first.
fn ranked(
    mut namings: Vec<Naming>,
    captions: &[(usize, Side)],
    asked: Option<Projection>,
    boxes: &[Bounds2],
    sheet: &Sheet,
) -> Vec<Naming> {
    let stated = labels::stated_projection(sheet);
    namings.retain(|naming| asked.is_none_or(|asked| asked == naming.projection));
    let front_x = |naming: &Naming| boxes[naming.seats[0].island].min.x;
    namings.sort_by(|a, b| front_x(a).total_cmp(&front_x(b)));
    namings.sort_by_key(|naming| {
        let is_stated = stated == Some(naming.projection);
        Reverse((agreement(naming, captions), is_stated, naming.usualness()))
    });
    let other = namings.iter().position(|naming| naming.projection != namings[0].projection);
    let mut ranked: Vec<Naming> =
        [Some(0), other].into_iter().filter_map(|at| namings.get(at?).cloned()).collect();
    if let [first, second] = &mut ranked[..] {
        let (first, name) = (first.projection.name(), second.projection.name());
        second.assumed = Some(format!("Read in {name} angle, since {first} angle gives no solid."));
    }
    ranked
}

fn agreement(naming: &Naming, names: &[(usize, Side)]) -> usize {
    naming.seats.iter().filter(|seat| names.contains(&(seat.island, seat.side))).count()
}

fn sorted_islands(naming: &Naming) -> Vec<usize> {
    let mut islands: Vec<usize> = naming.seats.iter().map(|seat| seat.island).collect();
    islands.sort_unstable();
    islands
}

/// The user's boxes. Their places on the sheet still tell which of them are turned.
fn in_boxes(settings: &Settings, sorted: &Sorted) -> Result<Found, String> {
    let (mut islands, mut names) = (Vec::new(), Vec::new());
    for view in &settings.views {
        let marks = marks_within(view.bounds(), sorted);
        if marks.is_empty() {
            return Err(format!("the box of the {} view holds no whole line", view.side.name()));
        } else if names.iter().any(|&(_, side)| side == view.side) {
            return Err(format!("two boxes are named {}", view.side.name()));
        }
        names.push((islands.len(), view.side));
        islands.push(Island::of(marks, &sorted.curves));
    }
    let mut laid_out = layout::namings(&boxes_of(&islands));
    laid_out.retain(|naming| agreement(naming, &names) == names.len());
    let naming = laid_out.into_iter().next().unwrap_or_else(|| upright(&names, settings));
    Ok(Found { islands, namings: vec![naming], ..Found::default() })
}
