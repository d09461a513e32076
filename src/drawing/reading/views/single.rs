//! A part that one view settles: a plate with its thickness, or a turned part with its diameters.

use super::extent;
use super::found::{FoundViews, MAX_FRAMES, REACHES, candidates, upright};
use super::islands::{self, Island};
use super::search::ViewSearch;
use super::tiles::{self, TileKind};
use crate::drawing::reading::callouts;
use crate::drawing::reading::curves::Contacts;
use crate::drawing::{Sheet, Side};
use crate::geometry::{Curve2, OFF_MIDDLE, Point2, Vector2};

/// Of the length of the view.
const SAME_PLACE: f64 = 3e-3;

pub fn find(search: ViewSearch) -> Option<FoundViews> {
    let ViewSearch { sheet, settings, sorted } = search;
    let is_plate = callouts::part_notes(sheet, 1.0).thickness.is_some();
    let axes = callouts::axes_of_diameters(sheet);
    let is_threaded = callouts::names_a_thread(sheet);
    let centre_lines = extent::centre_lines(sorted);
    if !is_plate && !is_threaded && axes.is_empty() && centre_lines.is_empty() {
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
    let views = (0..islands.len())
        .filter(|&at| matches!(tiles[at].kind, TileKind::Plain | TileKind::Section));
    let weighed = views.map(|at| (at, search.weight(&islands[at], &tiles[at])));
    let (view, weight) = weighed.min_by(|a, b| b.1.total_cmp(&a.1))?;
    let bounds = islands[view].bounds;
    let is_turned = axes.iter().any(|&(middle, across)| {
        let is_central = (middle - bounds.center()).dot(&across).abs()
            <= 0.02 * bounds.size().dot(&across).abs();
        is_central && tiles::is_on(bounds, [middle; 2])
    });
    let halves = |[from, to]: [Point2; 2]| {
        let way = (to - from).normalize();
        centre_lines.iter().any(|line| {
            [line.min, line.max]
                .iter()
                .all(|end| way.perp(&(end - from)).abs() <= SAME_PLACE * bounds.size().max())
        })
    };
    let axis = axis_by_shape(&islands[view], &sorted.curves)
        .filter(|&axis| !is_turned && !is_plate && (is_threaded || halves(axis)));
    let mut naming = upright(&[(view, Side::Front)], settings);
    let how = if is_turned {
        "turned, by its diameters"
    } else if axis.is_some() {
        "turned, since it is symmetric and has shoulders"
    } else {
        "a plate, by the note on its thickness"
    };
    naming.assumed = Some(format!("There is one view, so the part is taken to be {how}."));
    (is_turned || is_plate || axis.is_some()).then(|| FoundViews {
        axis,
        islands,
        tiles,
        namings: vec![naming],
        frame,
        weight,
        ..FoundViews::default()
    })
}

/// The line about which a view is symmetric, if lines run across that at several diameters
/// between its ends, as the shoulders of a shaft do.
fn axis_by_shape(view: &Island, curves: &[Curve2]) -> Option<[Point2; 2]> {
    let (middle, size) = (view.bounds.center(), view.bounds.size());
    let (lines, reach) = (Contacts::among(&view.marks, curves), SAME_PLACE * size.max());
    let own = || view.marks.iter().map(|&mark| &curves[mark]);
    let is_an_axis = |&along: &usize| {
        let is_mirrored = |curve: &Curve2| {
            let mut image = curve.at(OFF_MIDDLE);
            image[1 - along] = 2.0 * middle[1 - along] - image[1 - along];
            lines.at(image, reach).next().is_some()
        };
        let crossing = own().map(Curve2::bounds).filter(|it| {
            it.min[1 - along] < middle[1 - along] - reach
                && middle[1 - along] + reach < it.max[1 - along]
        });
        let (square, other): (Vec<_>, Vec<_>) = crossing.partition(|it| it.size()[along] <= reach);
        let shoulders =
            square.iter().filter(|it| (it.min - middle)[along].abs() < size[along] / 2.0 - reach);
        let has_steps = square.iter().any(|it| it.size()[1 - along] < 0.95 * size[1 - along]);
        other.len() <= 2 && shoulders.count() > 0 && has_steps && own().all(is_mirrored)
    };
    let along = [size.imax(), size.imin()].into_iter().find(is_an_axis)?;
    Some([-0.5, 0.5].map(|end| middle + Vector2::ith(along, end * size[along])))
}

/// The outline of a plate looks like a frame, but has the dimensions on it and no notes in it.
fn is_frame(outer: &Island, sheet: &Sheet, curves: &[Curve2]) -> bool {
    let (lines, reach) = (Contacts::among(&outer.marks, curves), 0.02 * outer.bounds.size().max());
    let anchors = sheet.dimensions.iter().flat_map(|one| one.kind.anchors());
    let on_it = anchors.filter(|&at| lines.at(at, reach).next().is_some()).count();
    let notes = sheet.texts.iter().filter(|text| outer.bounds.contains(text.center())).count();
    2 * on_it <= sheet.dimensions.len() && 2 * notes > sheet.texts.len() && notes > 1
}
