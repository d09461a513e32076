//! What the search for views gives, and the steps that its methods share.

use super::islands::{self, Island};
use super::layout::{Naming, Seat};
use super::tiles::Tile;
use crate::drawing::reading::roles::Sorted;
use crate::drawing::{Settings, Sheet, Side};
use crate::geometry::{Bounds2, Curve2, Point2, Tolerance, Vector2};
use crate::support::Sort;

/// Curves touch when their boxes come within these shares of their sizes: first so as to bridge
/// gaps at corners, and then so as to part views that stand very close.
pub const REACHES: [f64; 2] = [0.01, 1e-4];
/// For a part in separate pieces, or a view whose outline has gaps.
pub const WIDE_REACHES: [f64; 3] = [0.05, 0.15, 0.3];

/// An island that is thinner than this share of its length is a stray line.
const SLIVER: f64 = 1e-3;

/// A border, a margin and a trimming line.
pub const MAX_FRAMES: usize = 3;

/// Views are among the largest things on a sheet.
const MAX_CANDIDATES: usize = 24;

/// A pictorial view has at least the nine edges of a box.
const LEAST_PICTURE: usize = 9;

/// The views of a sheet.
#[derive(Default)]
pub struct FoundViews {
    pub islands: Vec<Island>,
    /// One for each island.
    pub tiles: Vec<Tile>,
    /// Likeliest first, and all of the same islands.
    pub namings: Vec<Naming>,
    pub auxiliaries: Vec<Auxiliary>,
    pub frame: Vec<usize>,
    /// Of a turned part in one view, where only its shape shows that.
    pub axis: Option<[Point2; 2]>,
    /// The boxes of the views of each part, if the sheet has several.
    pub parts: Vec<Vec<Bounds2>>,
    /// Of two findings on one sheet, the one with more is better.
    pub weight: f64,
}

/// A view that is projected from another at a slant, to show a sloping face in its true shape.
#[derive(Clone, Copy)]
pub struct Auxiliary {
    pub island: usize,
    pub parent: usize,
    /// The direction on the sheet from the parent to it.
    pub away: Vector2,
}

impl FoundViews {
    pub fn seats(&self) -> &[Seat] {
        &self.namings[0].seats
    }

    pub fn is_used(&self, island: usize) -> bool {
        self.is_seated(island) || self.auxiliaries.iter().any(|view| view.island == island)
    }

    pub fn is_seated(&self, island: usize) -> bool {
        self.seats().iter().any(|seat| seat.island == island)
    }
}

/// The first of the best.
pub fn heaviest(all: impl Iterator<Item = FoundViews>) -> Option<FoundViews> {
    all.reduce(|best, next| if next.weight > best.weight { next } else { best })
}

/// The islands that could be views, largest first.
pub fn candidates(mut groups: Vec<Island>, curves: &[Curve2]) -> Vec<Island> {
    // The box of a pictorial view may reach over the corner of a view that it does not touch.
    groups.sort_by_number_descending(|it| it.area());
    let stands_apart = |picture: &&Island| {
        let is_beside = |other: &Island| {
            std::ptr::eq(other, *picture)
                || !other.bounds.contains(picture.bounds.center())
                || other.area() < picture.area()
        };
        picture.marks.len() >= LEAST_PICTURE
            && picture.looks_pictorial(curves)
            && groups.iter().take(MAX_CANDIDATES).all(is_beside)
    };
    let pictures: Vec<Bounds2> =
        groups.iter().take(MAX_CANDIDATES).filter(stands_apart).map(|it| it.bounds).collect();
    let (within, rest) = groups
        .into_iter()
        .partition(|group| pictures.iter().any(|it| it.contains(group.bounds.center())));
    let mut islands = [islands::merged(within), islands::merged(rest)].concat();
    islands.retain(|island| island.bounds.size().min() > SLIVER * island.bounds.size().max());
    islands.sort_by_number_descending(|it| it.area());
    islands.truncate(MAX_CANDIDATES);
    islands
}

/// A ruled island with lettering in it is more likely a table than a view.
pub fn area_as_view(island: &Island, sheet: &Sheet, curves: &[Curve2]) -> f64 {
    let texts = sheet.texts.iter().filter(|text| island.bounds.contains(text.center())).count();
    island.area() * if texts > 1 && island.is_ruled(curves) { 0.1 } else { 1.0 }
}

pub fn upright(names: &[(usize, Side)], settings: &Settings) -> Naming {
    let mut seats: Vec<Seat> = names.iter().map(|&(at, side)| Seat::upright(at, side)).collect();
    seats.sort_by_key(|seat| seat.side);
    Naming { projection: settings.projection.unwrap_or_default(), seats, assumed: None }
}

pub fn boxes_of(islands: &[Island]) -> Vec<Bounds2> {
    islands.iter().map(|island| island.bounds).collect()
}

/// The lines of the part that lie wholly in a box, give or take a rounding.
pub fn marks_within(bounds: Bounds2, sorted: &Sorted) -> Vec<usize> {
    let bounds = bounds.grown(Tolerance::REWRITTEN * bounds.size().max());
    let mut marks = sorted.of_part();
    marks.retain(|&mark| sorted.curves[mark].bounds().corners().all(|at| bounds.contains(at)));
    marks
}
