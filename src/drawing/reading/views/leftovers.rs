//! Sets aside what is not in a view, and says what each sizeable thing among it is taken for.

use super::found::{FoundViews, area_as_view};
use super::islands::Island;
use super::layout::Seat;
use super::search::ViewSearch;
use super::tiles::TileKind;
use crate::drawing::reading::roles::Sorted;
use crate::drawing::{Mark, Pattern, Role, Settings, Sheet};
use crate::geometry::{Bounds2, Curve2};
use crate::support::counted;

/// An island shorter than this share of the shortest view is not worth a sentence.
const SIZEABLE: f64 = 0.4;
const MAX_SENTENCES: usize = 6;

pub fn set_aside(found: &FoundViews, sheet: &Sheet, settings: &Settings, sorted: &mut Sorted) {
    let sentences = sentences(found, ViewSearch { sheet, settings, sorted });
    if sorted.assign(found.frame.iter().copied(), Role::Frame) > 0 {
        sorted.assumed.push("The lines round the views are taken as a frame.".into());
    }
    let mut is_used = vec![false; sorted.roles.len()];
    for island in (0..found.islands.len()).filter(|&island| found.is_used(island)) {
        found.islands[island].marks.iter().for_each(|&mark| is_used[mark] = true);
    }
    let rest: Vec<usize> = sorted.of_part().into_iter().filter(|&mark| !is_used[mark]).collect();
    rest.iter().for_each(|&mark| sorted.roles[mark] = Role::Other);
    if !rest.is_empty() {
        sorted
            .assumed
            .push(format!("Set aside {} outside the views.", counted(rest.len(), "line")));
    }
    sorted.assumed.extend(sentences);
}

fn sentences(found: &FoundViews, search: ViewSearch) -> Vec<String> {
    let length = |island: &Island| island.bounds.size().max();
    let shortest = found
        .seats()
        .iter()
        .map(|seat| length(&found.islands[seat.island]))
        .fold(f64::INFINITY, f64::min);
    let is_table =
        |island: &Island| area_as_view(island, search.sheet, &search.sorted.curves) < island.area();
    let left =
        found.islands.iter().zip(&found.tiles).enumerate().filter(|&(at, (island, tile))| {
            !found.is_used(at)
                && (tile.letter.is_some()
                    || (length(island) >= SIZEABLE * shortest && !is_table(island)))
        });
    let is_of_a_part =
        |island: &Island| found.parts.iter().flatten().any(|view| *view == island.bounds);
    let left: Vec<_> =
        left.map(|(_, pair)| pair).filter(|(island, _)| !is_of_a_part(island)).collect();
    let mut all = Vec::from_iter(circles_left_out(found, search));
    let others = found
        .parts
        .iter()
        .zip(1..)
        .filter(|&(_, number)| number != search.settings.part.unwrap_or(1));
    all.extend(others.map(|(views, number)| {
        let place = corners(Bounds2::around(views.iter().copied()));
        format!(
            "The box {place} seems to hold the views of another part, which --part {number} reads."
        )
    }));
    all.extend(left.iter().filter_map(|&(island, tile)| {
        let letter = tile.letter.as_ref().map_or(String::new(), |letter| format!(" {letter}"));
        let (what, why) = match tile.kind {
            TileKind::Detail => return None,
            TileKind::Pictorial => {
                let place = corners(island.bounds);
                return Some(format!("The picture in the box {place} looks like a pictorial view, so it only helps to choose between rivals."));
            }
            TileKind::Section => ("section", "it fits no cutting line and no other view"),
            TileKind::Plain => ("figure", "its size or its place does not suit the other views"),
        };
        Some(format!(
            "The {what}{letter} in the box {} is not used: {why}.",
            corners(island.bounds)
        ))
    }));
    all.truncate(MAX_SENTENCES);
    all
}

/// A hole that is drawn on the wrong layer would go missing unnoticed.
fn circles_left_out(
    found: &FoundViews,
    ViewSearch { sheet, sorted, .. }: ViewSearch,
) -> Option<String> {
    let is_left_out = |&(at, mark): &(usize, &Mark)| {
        let is_in = |seat: &Seat| {
            mark.curve.bounds().corners().all(|at| found.islands[seat.island].bounds.contains(at))
        };
        matches!(mark.role, Role::Construction | Role::Frame | Role::Text)
            && mark.pen.pattern == Pattern::Continuous
            && !sorted.is_given[at]
            && matches!(mark.curve, Curve2::Arc { sweep, .. } if sweep > 6.0)
            && found.seats().iter().any(is_in)
    };
    let (_, mark) =
        sheet.marks.iter().enumerate().find(is_left_out).filter(|_| sheet.plotted.is_none())?;
    let layer = &mark.pen.layer;
    Some(format!(
        "A circle in a view is left out for its layer; --layer \"{layer}=visible\" reads it."
    ))
}

/// As `--view` takes them, rounded outwards.
fn corners(bounds: Bounds2) -> String {
    let digits = (3.0 - bounds.size().max().log10()).clamp(0.0, 9.0) as usize;
    let Bounds2 { min, max } = bounds.grown(0.1f64.powi(digits as i32));
    [min.x, min.y, max.x, max.y].map(|x| format!("{x:.digits$}")).join(",")
}
