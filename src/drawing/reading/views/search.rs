//! Looks for the views that stand in rows and columns, within whatever frames a sheet has.

use std::cmp::Reverse;

use super::found::{
    FoundViews, MAX_FRAMES, WIDE_REACHES, area_as_view, boxes_of, candidates, heaviest, upright,
};
use super::islands::{self, Island};
use super::layout::{self, Naming, Seat};
use super::tiles::{self, Tile, TileKind};
use crate::drawing::reading::curves::Contacts;
use crate::drawing::reading::labels;
use crate::drawing::reading::roles::Sorted;
use crate::drawing::{Settings, Sheet, Side};
use crate::geometry::{Curve2, Tolerance, Vector2};
use crate::support::Sort;

/// A sheet whose views are looked for.
#[derive(Clone, Copy)]
pub struct ViewSearch<'a> {
    pub sheet: &'a Sheet,
    pub settings: &'a Settings,
    pub sorted: &'a Sorted,
}

impl ViewSearch<'_> {
    /// Curves are of one view when they come within a share of their size, which is tried in turn.
    pub fn with_reaches(self, reaches: &[f64]) -> Option<FoundViews> {
        let marks = self.sorted.of_part();
        let groups = reaches.iter().map(|&reach| islands::touching(&marks, self.sorted, reach));
        let mut all = groups.filter_map(|groups| self.within_frames(groups));
        let first = all.next()?;
        if first.seats().len() >= 3 && first.is_seated(0) {
            Some(first)
        } else {
            heaviest([first].into_iter().chain(all))
        }
    }

    /// Lines that stop short may part a view in pieces, of which one can pass for the whole. Three
    /// views that agree in size are taken instead, if the two that were found lie within them.
    pub fn across_gaps(self, found: FoundViews) -> FoundViews {
        let holds = |wide: &FoundViews, seat: &Seat| {
            let mark = found.islands[seat.island].marks[0];
            wide.seats().iter().any(|it| wide.islands[it.island].marks.contains(&mark))
        };
        let is_whole = |wide: &FoundViews| {
            wide.seats().len() == 3
                && layout::sizes_agree(wide.seats(), &wide.tiles)
                && found.seats().iter().all(|seat| holds(wide, seat))
        };
        // A program that plots from a model leaves no gaps.
        let is_in_doubt = found.seats().len() == 2 && self.sheet.plotted.is_none();
        let wide = is_in_doubt.then(|| self.with_reaches(&WIDE_REACHES)).flatten();
        wide.filter(is_whole).unwrap_or(found)
    }

    /// Peels frames off until the largest thing that is left is a view.
    fn within_frames(self, mut groups: Vec<Island>) -> Option<FoundViews> {
        let curves = &self.sorted.curves;
        let (mut all, mut frame) = (Vec::new(), Vec::new());
        for _ in 0..=MAX_FRAMES {
            let found = self.among(candidates(groups.clone(), curves));
            let has_largest = found.as_ref().is_some_and(|found| found.is_seated(0));
            // Bare circles in a rectangle are the holes of a plate, not a ball in a frame.
            let is_bare = |found: &FoundViews, seat: &Seat| matches!(found.islands[seat.island].marks[..], [mark] if curves[mark].as_conic().is_some());
            let found = found.filter(|found| {
                frame.is_empty() || !found.seats().iter().all(|seat| is_bare(found, seat))
            });
            all.extend(found.map(|found| FoundViews { frame: frame.clone(), ..found }));
            match islands::peel_frame(&mut groups, curves).filter(|_| !has_largest) {
                Some(peeled) => frame.extend(peeled.marks),
                None => break,
            }
        }
        heaviest(all.into_iter())
    }

    /// The weightiest set of views among some islands.
    pub fn among(self, islands: Vec<Island>) -> Option<FoundViews> {
        let tiles = tiles::of(&islands, self.sheet, self.sorted);
        let captions = labels::captioned(self.sheet, &boxes_of(&islands));
        let mut namings = layout::namings(&tiles);
        let by_caption = upright(&captions, self.settings);
        if captions.len() > 1 && layout::sizes_agree(&by_caption.seats, &tiles) {
            namings.push(by_caption);
        }
        let weights: Vec<f64> =
            islands.iter().zip(&tiles).map(|(island, tile)| self.weight(island, tile)).collect();
        let weight_of = |naming: &Naming| {
            let sum: f64 = sorted_islands(naming).into_iter().map(|island| weights[island]).sum();
            sum * (naming.seats.len() as f64).powi(2)
        };
        let best = namings.iter().min_by(|a, b| weight_of(b).total_cmp(&weight_of(a)))?;
        let (weight, chosen) = (weight_of(best), sorted_islands(best));
        if are_specks(&chosen, &islands)
            || are_copies(
                &chosen.iter().map(|&at| &islands[at]).collect::<Vec<_>>(),
                &self.sorted.curves,
            )
        {
            return None;
        }
        namings.retain(|naming| sorted_islands(naming) == chosen);
        let namings = self.ranked(namings, &captions, &tiles);
        (!namings.is_empty()).then(|| FoundViews {
            islands,
            tiles,
            namings,
            weight,
            ..FoundViews::default()
        })
    }

    /// Its area, and more if it is hatched or dimensioned, as only a view is.
    pub fn weight(self, island: &Island, tile: &Tile) -> f64 {
        let is_measured =
            self.sheet.dimensions.iter().any(|one| tiles::is_on(island.bounds, one.kind.anchors()));
        let area = if is_measured {
            4.0 * island.area()
        } else {
            area_as_view(island, self.sheet, &self.sorted.curves)
        };
        area * if tile.kind == TileKind::Section { 4.0 } else { 1.0 }
    }

    /// The most usual naming in each projection that is allowed, the likelier first.
    fn ranked(
        self,
        mut namings: Vec<Naming>,
        captions: &[(usize, Side)],
        tiles: &[Tile],
    ) -> Vec<Naming> {
        let stated = labels::stated_projection(self.sheet).or(self.sorted.projection);
        let hinted = stated.or_else(|| layout::projection_by_arrows(tiles));
        namings.retain(|naming| {
            self.settings.projection.is_none_or(|asked| asked == naming.projection)
        });
        let front_x = |naming: &Naming| tiles[naming.seats[0].island].bounds.min.x;
        namings.sort_by_number(front_x);
        namings.sort_by_key(|naming| {
            Reverse((
                agreement(naming, captions),
                hinted == Some(naming.projection),
                Reverse(layout::misfits(&naming.seats, tiles)),
                naming.usualness(),
            ))
        });
        let other = namings.iter().position(|naming| naming.projection != namings[0].projection);
        let mut ranked: Vec<Naming> =
            [Some(0), other].into_iter().filter_map(|at| namings.get(at?).cloned()).collect();
        if let [first, second] = &mut ranked[..] {
            let (first, name) = (first.projection.name(), second.projection.name());
            second.assumed =
                Some(format!("Read in {name} angle, since {first} angle gives no solid."));
        }
        ranked
    }
}

/// Letters that are drawn as outlines stand in rows and agree in size too, but are far smaller than
/// the figures that they annotate.
fn are_specks(chosen: &[usize], islands: &[Island]) -> bool {
    const FAR_SMALLER: f64 = 10.0;
    let length = |island: &Island| island.bounds.size().max();
    let longest = chosen.iter().map(|&at| length(&islands[at])).fold(0.0, f64::max);
    islands.iter().filter(|island| length(island) > FAR_SMALLER * longest).count() > 1
}

/// Nobody draws one view three times in a row, so those are flat parts that are laid out to be cut.
fn are_copies(islands: &[&Island], curves: &[Curve2]) -> bool {
    let [first, rest @ ..] = islands else { return false };
    let (reach, lines) =
        (Tolerance::DRAWN_TOUCH * first.bounds.size().max(), Contacts::among(&first.marks, curves));
    let shift = |island: &Island| first.bounds.center() - island.bounds.center();
    let is_copy = |island: &&Island| {
        let is_drawn =
            |&mark: &usize| lines.at(curves[mark].at(0.3) + shift(island), reach).next().is_some();
        island.marks.len() == first.marks.len() && island.marks.iter().all(is_drawn)
    };
    let spread: Vector2 = rest.iter().map(|island| shift(island).abs()).sum();
    rest.len() >= 2 && spread.min() <= tiles::SAME_SIZE * spread.max() && rest.iter().all(is_copy)
}

pub fn agreement(naming: &Naming, names: &[(usize, Side)]) -> usize {
    naming.seats.iter().filter(|seat| names.contains(&(seat.island, seat.side))).count()
}

fn sorted_islands(naming: &Naming) -> Vec<usize> {
    let mut islands: Vec<usize> = naming.seats.iter().map(|seat| seat.island).collect();
    islands.sort_unstable();
    islands
}
