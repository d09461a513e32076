//! Names views by where they stand. The part is rolled from one box to the next, as the
//! projection prescribes, which covers every layout from two views to six. A section is rolled to
//! from the view that it is cut in, wherever it stands.

use std::f64::consts::FRAC_PI_2;

use super::tiles::{CutOnTile, SAME_SIZE, Tile, TileKind};
use crate::drawing::{Projection, Side};
use crate::geometry::{Bounds2, Frame, Vector2, Vector3, angle_of};

/// A view that a wrong line sticks out of is still no more than this many times its true size.
const OVERGROWN: f64 = 1.6;

/// Figures that are closer than this share of their size are one view with a crack in it.
const CRACK: f64 = 3e-3;

/// A name for each of some islands.
#[derive(Clone, Debug, PartialEq)]
pub struct Naming {
    pub projection: Projection,
    /// In the order of their sides. Only a section shares its side with another view.
    pub seats: Vec<Seat>,
    pub assumed: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seat {
    pub island: usize,
    pub side: Side,
    /// How far the view is turned on the sheet, counter-clockwise.
    pub quarter_turns: i8,
}

/// How well the boxes of neighbouring views must agree.
#[derive(Clone, Copy, PartialEq)]
enum Agreement {
    /// In size, though they may be out of line.
    Size,
    /// Or along one edge only, as when a wrong line sticks out or a right one is missing.
    Edge,
}

impl Seat {
    pub fn upright(island: usize, side: Side) -> Self {
        Self { island, side, quarter_turns: 0 }
    }

    pub fn angle(&self) -> f64 {
        f64::from(self.quarter_turns) * FRAC_PI_2
    }

    /// The axes of the part that run across and up the sheet.
    pub fn axes(&self) -> [usize; 2] {
        let frame = self.side.frame();
        let [across, up] = [frame.right.iamax(), frame.up.iamax()];
        if self.quarter_turns % 2 == 0 { [across, up] } else { [up, across] }
    }
}

impl Naming {
    pub fn has(&self, side: Side) -> bool {
        self.seats.iter().any(|seat| seat.side == side)
    }

    /// Greater is more usual: a top view, views upright, no back view.
    pub fn usualness(&self) -> impl Ord + use<> {
        let turned = self.seats.iter().filter(|seat| seat.quarter_turns != 0).count();
        let is_third = self.projection == Projection::Third;
        (self.has(Side::Top), std::cmp::Reverse(turned), !self.has(Side::Back), is_third)
    }
}

/// Every naming with two views or more: each box in turn as the front view, in each projection.
pub fn namings(tiles: &[Tile]) -> Vec<Naming> {
    let all = |fit: Agreement| -> Vec<Naming> {
        let starts = [Projection::Third, Projection::First].into_iter();
        let starts = starts.flat_map(|way| {
            (0..tiles.len())
                .filter(|&at| tiles[at].kind != TileKind::Detail)
                .map(move |front| (way, front))
        });
        let rolled = starts.map(|(projection, front)| roll(tiles, front, projection, fit));
        rolled.filter(|naming| naming.seats.len() > 1).collect()
    };
    let most = |namings: &[Naming]| namings.iter().map(|naming| naming.seats.len()).max();
    let by_size = all(Agreement::Size);
    if most(&by_size) >= Some(3) {
        return by_size;
    }
    let mut by_edge = all(Agreement::Edge);
    by_edge.retain(|naming| naming.seats.len() <= 3);
    if most(&by_edge) > most(&by_size) { by_edge } else { by_size }
}

/// Whether the views agree on the part's width, depth and height.
pub fn sizes_agree(seats: &[Seat], tiles: &[Tile]) -> bool {
    agree(seats, tiles, Agreement::Size)
}

/// How many pairs of views differ on a size, as a section or a partial view may.
pub fn misfits(seats: &[Seat], tiles: &[Tile]) -> usize {
    let sizes = seats
        .iter()
        .flat_map(|seat| [0, 1].map(|way| (seat.axes()[way], tiles[seat.island].size()[way])));
    let pairs = sizes.clone().flat_map(|a| sizes.clone().map(move |b| (a, b)));
    pairs.filter(|(a, b)| a.0 == b.0 && a.1 > (1.0 + 4.0 * SAME_SIZE) * b.1).count()
}

/// A section that is cut where a line says may show less of the part than the other views do, and
/// so may a view that ends in a break line.
fn agree(seats: &[Seat], tiles: &[Tile], fit: Agreement) -> bool {
    let largest =
        seats.iter().map(|seat| tiles[seat.island].bounds.size().max()).fold(0.0, f64::max);
    let sizes = seats.iter().flat_map(|seat| {
        let tile @ Tile { cut, break_lines, .. } = &tiles[seat.island];
        let may_be_short = cut.is_some() || (fit == Agreement::Edge && !break_lines.is_empty());
        // An aligned section is as long as its two legs, whatever the part is.
        let is_true = move |&way: &usize| {
            cut.as_ref().is_none_or(|it| !it.line.is_bent() || it.along() != way)
        };
        (0..2).filter(is_true).map(move |way| (seat.axes()[way], tile.size()[way], may_be_short))
    });
    let is_too_short = |(axis, short, may_be_short): (usize, f64, bool), (other, long, _)| {
        let most = if fit == Agreement::Edge { OVERGROWN * short } else { short };
        axis == other && !may_be_short && long > most + SAME_SIZE * largest
    };
    sizes.clone().all(|a| sizes.clone().all(|b| !is_too_short(a, b)))
}

/// A way to seat one more tile.
struct Seating {
    island: usize,
    frame: Frame,
    cost: f64,
}

/// Seats the best placed tile next, until none fits.
fn roll(tiles: &[Tile], front: usize, projection: Projection, fit: Agreement) -> Naming {
    let mut seats = vec![Seat::upright(front, Side::Front)];
    let mut open = moves(tiles, front, Side::Front.frame(), projection, fit);
    loop {
        open.retain(|next| {
            let seat = seat_of(next.island, next.frame);
            let is_plain = |seat: &Seat| tiles[seat.island].kind != TileKind::Section;
            let clashes = |taken: &Seat| {
                taken.island == seat.island
                    || (taken.side == seat.side && is_plain(taken) && is_plain(&seat))
            };
            !seats.iter().any(clashes) && agree(&[&seats[..], &[seat]].concat(), tiles, fit)
        });
        let Some(&Seating { island, frame, .. }) =
            open.iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
        else {
            break;
        };
        seats.push(seat_of(island, frame));
        open.extend(moves(tiles, island, frame, projection, fit));
    }
    seats.sort_by_key(|seat| (seat.side, tiles[seat.island].kind == TileKind::Section));
    Naming { projection, seats, assumed: None }
}

/// The tiles that could be seated from one that is seen in a frame.
fn moves(
    tiles: &[Tile],
    from: usize,
    frame: Frame,
    projection: Projection,
    fit: Agreement,
) -> Vec<Seating> {
    let mut all = Vec::new();
    for (island, to) in tiles.iter().enumerate().filter(|(_, to)| to.kind != TileKind::Detail) {
        let out = to
            .cut
            .as_ref()
            .filter(|cut| cut.parent == from)
            .map(|cut| viewer_of(to, cut, tiles, projection));
        let back = tiles[from]
            .cut
            .as_ref()
            .filter(|cut| cut.parent == island)
            .map(|cut| -viewer_of(&tiles[from], cut, tiles, projection));
        all.extend(out.or(back).map(|step| Seating {
            island,
            frame: rolled(frame, step, Projection::Third),
            cost: 0.0,
        }));
        for step in [Vector2::y(), -Vector2::y(), Vector2::x(), -Vector2::x()] {
            let Some(remoteness) = remoteness(&tiles[from], to, step, fit) else { continue };
            let frame = rolled(frame, step, projection);
            // A section's own cutting line outranks where it happens to stand.
            let doubts = [
                (to.cut.is_some(), 1e3),
                (passes_over_a_section(tiles, [from, island]), 2e3),
                (seat_of(island, frame).quarter_turns != 0, 1.0),
            ];
            let cost = remoteness
                + doubts.iter().filter(|doubt| doubt.0).map(|doubt| doubt.1).sum::<f64>();
            all.push(Seating { island, frame, cost });
        }
    }
    all
}

/// A section that stands between two views is a step from one to the other, unless it was cut from
/// one of them and merely put there.
fn passes_over_a_section(tiles: &[Tile], ends: [usize; 2]) -> bool {
    let between = Bounds2::around(ends.map(|at| tiles[at].bounds));
    tiles.iter().enumerate().any(|(at, tile)| {
        let is_foreign = tile.cut.as_ref().is_some_and(|cut| !ends.contains(&cut.parent));
        is_foreign && !ends.contains(&at) && between.contains(tile.bounds.center())
    })
}

/// The side of its cutting line from which a section is seen: by the arrows, or else by its place.
fn viewer_of(section: &Tile, cut: &CutOnTile, tiles: &[Tile], projection: Projection) -> Vector2 {
    let across = 1 - cut.along();
    let way = (section.bounds.center() - tiles[cut.parent].bounds.center())[across].signum();
    let by_place = Vector2::ith(across, if projection == Projection::Third { way } else { -way });
    cut.line.sight.map_or(by_place, |sight| -sight)
}

/// The projection in which a section stands where its arrows put it.
pub fn projection_by_arrows(tiles: &[Tile]) -> Option<Projection> {
    tiles.iter().find_map(|tile| {
        let cut = tile.cut.as_ref()?;
        let way = tile.bounds.center() - tiles[cut.parent].bounds.center();
        let ahead = way.dot(&cut.line.sight?);
        (ahead.abs() > 0.9 * way.norm()).then_some(if ahead > 0.0 {
            Projection::First
        } else {
            Projection::Third
        })
    })
}

/// The frame of the next view in a direction of the sheet. In third angle it looks from that side.
fn rolled(frame: Frame, step: Vector2, projection: Projection) -> Frame {
    let sign = if projection == Projection::Third { step.sum() } else { -step.sum() };
    if step.x == 0.0 {
        Frame { towards: frame.up * sign, up: -frame.towards * sign, ..frame }
    } else {
        Frame { towards: frame.right * sign, right: -frame.towards * sign, ..frame }
    }
}

fn seat_of(island: usize, frame: Frame) -> Seat {
    let faces = |towards: Vector3| towards.dot(&frame.towards) > 0.5;
    let side = Side::ALL.into_iter().find(|side| faces(side.towards())).unwrap_or(Side::Front);
    let turn = angle_of(frame.flatten(side.frame().right));
    Seat { island, side, quarter_turns: (turn / FRAC_PI_2).round() as i8 }
}

/// How badly a tile is placed to be the view a step from another, if it could be that at all. Any
/// view that is in line is better than one that is not.
fn remoteness(from: &Tile, to: &Tile, step: Vector2, fit: Agreement) -> Option<f64> {
    let may_stray = from.kind != TileKind::Pictorial && to.kind != TileKind::Pictorial;
    let (from, to) = (from.bounds, to.bounds);
    let (along, across) = (step.iamax(), 1 - step.iamax());
    let (way, size) = (to.center() - from.center(), to.size().max().max(from.size().max()));
    let gap = way.dot(&step) - (to.size()[along] + from.size()[along]) / 2.0;
    let margin = SAME_SIZE * size;
    let [low, high] = [to.min - from.min, to.max - from.max].map(|shift| shift[across]);
    let is_in_line = low.abs().max(high.abs()) <= 2.0 * margin;
    let same_size = (low - high).abs() <= margin
        && (is_in_line || (may_stray && way[across].abs() < 0.6 * way.dot(&step)));
    let same_edge = low.abs().min(high.abs()) <= margin / 10.0;
    let fits =
        gap > CRACK * size && (same_size || (fit == Agreement::Edge && (same_edge || is_in_line)));
    let astray = if is_in_line { 0.0 } else { 100.0 };
    fits.then(|| (gap + 10.0 * way[across].abs()) / size + astray)
}
