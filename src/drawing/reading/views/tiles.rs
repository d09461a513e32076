//! What kind of picture each island is: a plain view, a section of another, a detail or a
//! pictorial view.

use super::extent;
use super::islands::Island;
use crate::drawing::area::gap_to;
use crate::drawing::reading::curves::median;
use crate::drawing::reading::labels;
use crate::drawing::reading::roles::{Break, CuttingLine, Sorted};
use crate::drawing::{DimensionKind, Role, Sheet};
use crate::geometry::{Bounds2, Point2, Vector2};
use crate::support::Sort;

/// Sizes that differ by less than this share of the larger view are one size, drawn untidily.
pub const SAME_SIZE: f64 = 0.015;

/// Fewer lines than this are no hatching.
const LEAST_HATCHING: usize = 3;

/// An island as the layout sees it.
#[derive(Clone, Debug)]
pub struct Tile {
    /// As it would be if it were whole and at the sheet's scale.
    pub bounds: Bounds2,
    /// How many times larger it is drawn than the sheet's scale has it.
    pub zoom: f64,
    pub kind: TileKind,
    /// Of a section, where it is cut.
    pub cut: Option<CutOnTile>,
    /// Of a section or a detail, by its caption.
    pub letter: Option<String>,
    /// Drawn size over true size, by its caption.
    pub stated_scale: Option<f64>,
    /// Of half of a symmetric view, the axis of the sheet that it is mirrored across, and where.
    pub mirror: Option<(usize, f64)>,
    /// The lengths that are left out of it.
    pub breaks: Vec<Break>,
    /// The freehand marks that it may end in, if it is a partial view.
    pub break_lines: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TileKind {
    Plain,
    Section,
    Detail,
    /// Or so it looks: a part with only slanted edges looks the same.
    Pictorial,
}

/// A cutting line, and the tile that it is drawn on.
#[derive(Clone, Debug)]
pub struct CutOnTile {
    pub parent: usize,
    pub line: CuttingLine,
}

impl Tile {
    /// With what is left out at its breaks.
    pub fn size(&self) -> Vector2 {
        self.breaks
            .iter()
            .fold(self.bounds.size(), |size, it| size + Vector2::ith(it.axis, it.extra))
    }
}

impl CutOnTile {
    /// The axis of the sheet that the line runs along.
    pub fn along(&self) -> usize {
        (self.line.path[1] - self.line.path[0]).iamax()
    }
}

pub fn of(islands: &[Island], sheet: &Sheet, sorted: &Sorted) -> Vec<Tile> {
    let areas =
        sheet.hatches.iter().filter(|hatch| !hatch.filled).flat_map(|hatch| &hatch.outlines);
    let areas = areas.map(|outline| Bounds2::of(outline.iter().copied()));
    let lines = sorted.with_role(|role| role == Role::Hatch);
    let (areas, lines): (Vec<_>, Vec<_>) =
        (areas.collect(), lines.iter().map(|&mark| sorted.curves[mark].bounds()).collect());
    let is_hatched = |view: Bounds2| {
        let count = |all: &[Bounds2]| {
            all.iter().filter(|one| view.contains(one.min) && view.contains(one.max)).count()
        };
        count(&areas) > 0 || count(&lines) >= LEAST_HATCHING
    };
    let centre_lines = extent::centre_lines(sorted);
    let tile = |island: &Island| {
        let within = island.bounds.grown(0.01 * island.bounds.size().max());
        let kind = if island.looks_pictorial(&sorted.curves) {
            TileKind::Pictorial
        } else if is_hatched(within) {
            TileKind::Section
        } else {
            TileKind::Plain
        };
        let mirror = extent::mirror_of(island, sorted, &centre_lines);
        let mut bounds = island.bounds;
        if let Some((axis, place)) = mirror {
            let reach = bounds.size()[axis];
            (bounds.min[axis], bounds.max[axis]) = (place - reach, place + reach);
        }
        let breaks = sorted
            .breaks
            .iter()
            .copied()
            .filter(|it| {
                it.gap.overlaps(&bounds)
                    && bounds.min[it.axis] < it.at
                    && it.at < bounds.max[it.axis]
            })
            .collect();
        let break_lines = extent::break_lines(island, &sorted.curves);
        Tile {
            bounds,
            zoom: 1.0,
            kind,
            cut: None,
            letter: None,
            stated_scale: None,
            mirror,
            breaks,
            break_lines,
        }
    };
    let mut tiles: Vec<Tile> = islands.iter().map(tile).collect();
    read_captions(&mut tiles, sheet);
    join_sections(&mut tiles, &sorted.cutting_lines);
    set_zooms(&mut tiles, sheet);
    tiles
}

/// Gives sections and details their letters and their scales.
fn read_captions(tiles: &mut [Tile], sheet: &Sheet) {
    for text in &sheet.texts {
        let (letter, kind) =
            match (labels::section_letter(&text.text), labels::detail_letter(&text.text)) {
                (Some(letter), _) => (letter.to_owned(), TileKind::Section),
                (_, Some(letter)) => (letter, TileKind::Detail),
                _ => continue,
            };
        let open = tiles.iter().enumerate().filter(|(_, tile)| {
            let is_within = tile.bounds.contains(text.center());
            tile.letter.is_none()
                && if kind == TileKind::Section { tile.kind == kind } else { !is_within }
        });
        if let Some(at) = labels::nearest(text, open.map(|(at, tile)| (at, tile.bounds))) {
            (tiles[at].letter, tiles[at].kind) = (Some(letter), kind);
            tiles[at].stated_scale = labels::scale_in(&text.text);
        }
    }
}

/// Gives each cutting line to the section with its letter, or else to the one that suits it best.
fn join_sections(tiles: &mut [Tile], lines: &[CuttingLine]) {
    let mut pairs: Vec<(f64, usize, usize, CutOnTile)> = Vec::new();
    let both_ways = lines.iter().enumerate().flat_map(|(place, line)| {
        [Some(line.clone()), line.turned_round()]
            .into_iter()
            .flatten()
            .map(move |line| (place, line))
    });
    for (place, line) in both_ways {
        let parents = parents_of(&line, tiles);
        let sections = (0..tiles.len()).filter(|&at| tiles[at].kind == TileKind::Section);
        let couples = sections.flat_map(|at| parents.iter().map(move |&parent| (at, parent)));
        for (at, parent) in couples.filter(|&(at, parent)| at != parent) {
            let tile = &tiles[at];
            let cut = CutOnTile { parent, line: line.clone() };
            let (own, other, along) = (tile.bounds, tiles[parent].bounds, cut.along());
            let overhang = ((other.min - own.min)[along]).max((own.max - other.max)[along])
                / other.size()[along];
            let misfit = (own.size() - other.size())[along].abs() / other.size()[along];
            let cost = match (&tile.letter, &line.letter) {
                // With no arrows, only its place says which way a section is seen.
                _ if line.sight.is_none() && overhang > SAME_SIZE => continue,
                (Some(own), Some(other)) if own == other => -1.0 / (1.0 + overhang.max(0.0)),
                (Some(_), Some(_)) => continue,
                _ if overhang <= SAME_SIZE => misfit,
                _ => 1.0 + misfit,
            };
            pairs.push((cost, at, place, cut));
        }
    }
    pairs.sort_by_number(|it| it.0);
    let mut is_taken = vec![false; lines.len()];
    for (_, at, place, cut) in pairs {
        if tiles[at].cut.is_none() && !std::mem::replace(&mut is_taken[place], true) {
            tiles[at].cut = Some(cut);
        }
    }
}

/// The tiles that a cutting line runs across or ends by, or else the nearest that it points across.
fn parents_of(line: &CuttingLine, tiles: &[Tile]) -> Vec<usize> {
    let (first, path) = (line.path[0], Bounds2::of(line.path.iter().copied()));
    let (across, gap) =
        ((line.path[1] - first).iamin(), |at: usize| gap_to(tiles[at].bounds, path.center()));
    let mut all: Vec<usize> = (0..tiles.len()).collect();
    all.retain(|&at| {
        let bounds = tiles[at].bounds;
        bounds.min[across] < first[across]
            && first[across] < bounds.max[across]
            && gap(at) <= bounds.size().max() / 2.0
    });
    all.sort_by_number(|&it| gap(it));
    let nearest = all.first().copied();
    // One end of it may stand between two views.
    let is_by = |bounds: Bounds2| bounds.grown(0.1 * bounds.size().max()).overlaps(&path);
    all.retain(|&at| Some(at) == nearest || is_by(tiles[at].bounds));
    all
}

/// A tile has a scale of its own by its viewport, by its dimensions, or by its caption.
fn set_zooms(tiles: &mut [Tile], sheet: &Sheet) {
    let factors: Vec<Vec<f64>> = tiles.iter().map(|tile| factors_on(tile.bounds, sheet)).collect();
    let of_views = tiles
        .iter()
        .zip(&factors)
        .filter(|(tile, _)| tile.kind != TileKind::Detail && tile.letter.is_none());
    let usual = median(of_views.flat_map(|(_, factors)| factors).copied());
    for at in 0..tiles.len() {
        let (bounds, middle) = (tiles[at].bounds, tiles[at].bounds.center());
        let by_inset = sheet
            .insets
            .iter()
            .find(|inset| bounds.corners().all(|at| inset.bounds.contains(at)))
            .map(|inset| inset.zoom);
        let own =
            factors[at].first().filter(|&first| factors[at].iter().all(|other| other == first));
        let by_dimensions = usual.zip(own).map(|(usual, own)| usual / own);
        let is_scaled = tiles[at].stated_scale.is_some();
        let by_parent = tiles[at].cut.as_ref().filter(|_| is_scaled).and_then(|cut| {
            let ratio = bounds.size()[cut.along()] / tiles[cut.parent].bounds.size()[cut.along()];
            [2.0, 2.5, 3.0, 4.0, 5.0, 10.0]
                .into_iter()
                .find(|zoom| (ratio / zoom - 1.0).abs() <= SAME_SIZE)
        });
        let zoom = by_inset.or(by_dimensions).or(by_parent);
        if let Some(zoom) =
            zoom.filter(|zoom| (1e-3..1e3).contains(zoom) && (zoom - 1.0).abs() > SAME_SIZE)
        {
            let half: Vector2 = bounds.size() / zoom / 2.0;
            (tiles[at].zoom, tiles[at].bounds) =
                (zoom, Bounds2::of([middle - half, middle + half]));
        }
    }
}

fn factors_on(bounds: Bounds2, sheet: &Sheet) -> Vec<f64> {
    let lengths =
        sheet.dimensions.iter().filter(|one| !matches!(one.kind, DimensionKind::Angle { .. }));
    lengths.filter(|one| is_on(bounds, one.kind.anchors())).map(|one| one.factor).collect()
}

/// Whether a dimension that is taken from two points is on the view in a box. An extension line
/// stops a little short of it.
pub fn is_on(bounds: Bounds2, anchors: [Point2; 2]) -> bool {
    anchors.iter().all(|&at| gap_to(bounds, at) <= 0.05 * bounds.size().max())
}
