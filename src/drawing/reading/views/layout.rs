//! Names views by where they stand. The part is rolled from one box to the next, as the
//! projection prescribes, which covers every layout from two views to six.

use std::f64::consts::FRAC_PI_2;

use crate::drawing::{Projection, Side};
use crate::geometry::{Bounds2, Frame, Vector2, Vector3, angle_of};

/// Sizes that differ by less than this share of the larger view are one size, drawn untidily.
const SAME_SIZE: f64 = 0.015;

/// A name for each of some islands.
#[derive(Clone, Debug, PartialEq)]
pub struct Naming {
    pub projection: Projection,
    /// In the order of their sides.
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
enum Fit {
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
    fn axes(&self) -> [usize; 2] {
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
pub fn namings(boxes: &[Bounds2]) -> Vec<Naming> {
    let all = |fit: Fit| -> Vec<Naming> {
        let starts = [Projection::Third, Projection::First].into_iter();
        let starts = starts.flat_map(|way| (0..boxes.len()).map(move |front| (way, front)));
        let rolled = starts.map(|(projection, front)| roll(boxes, front, projection, fit));
        rolled.filter(|naming| naming.seats.len() > 1).collect()
    };
    let most = |namings: &[Naming]| namings.iter().map(|naming| naming.seats.len()).max();
    let by_size = all(Fit::Size);
    if most(&by_size) >= Some(3) {
        return by_size;
    }
    let mut by_edge = all(Fit::Edge);
    by_edge.retain(|naming| naming.seats.len() <= 3);
    if most(&by_edge) > most(&by_size) { by_edge } else { by_size }
}

/// Whether the views agree on the part's width, depth and height.
pub fn sizes_agree(seats: &[Seat], boxes: &[Bounds2]) -> bool {
    let largest = seats.iter().map(|seat| boxes[seat.island].size().max()).fold(0.0, f64::max);
    let sizes = seats.iter().flat_map(|seat| {
        let size = boxes[seat.island].size();
        seat.axes().into_iter().zip([size.x, size.y])
    });
    let agree =
        |a: (usize, f64), b: (usize, f64)| a.0 != b.0 || (a.1 - b.1).abs() <= SAME_SIZE * largest;
    sizes.clone().all(|a| sizes.clone().all(|b| agree(a, b)))
}

fn roll(boxes: &[Bounds2], front: usize, projection: Projection, fit: Fit) -> Naming {
    let mut seats = vec![Seat::upright(front, Side::Front)];
    let mut frames = vec![Side::Front.frame()];
    let mut next = 0;
    while let Some(&frame) = frames.get(next) {
        let from = boxes[seats[next].island];
        for step in [Vector2::y(), -Vector2::y(), Vector2::x(), -Vector2::x()] {
            let frame = rolled(frame, step, projection);
            let fits = |&island: &usize| {
                let seat = seat_of(island, frame);
                seats.iter().all(|taken| taken.island != island && taken.side != seat.side)
                    && (fit == Fit::Edge || sizes_agree(&[&seats[..], &[seat]].concat(), boxes))
            };
            if let Some(island) = neighbours(boxes, from, step, fit).into_iter().find(fits) {
                seats.push(seat_of(island, frame));
                frames.push(frame);
            }
        }
        next += 1;
    }
    seats.sort_by_key(|seat| seat.side);
    Naming { projection, seats, assumed: None }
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

/// The boxes that lie a step from one and could be a view of the same part, best placed first.
fn neighbours(boxes: &[Bounds2], from: Bounds2, step: Vector2, fit: Fit) -> Vec<usize> {
    let (along, across) = (step.iamax(), 1 - step.iamax());
    let cost = |to: &Bounds2| {
        let way = to.center() - from.center();
        let gap = way.dot(&step) - (to.size()[along] + from.size()[along]) / 2.0;
        let margin = SAME_SIZE * to.size().max().max(from.size().max());
        let [low, high] = [to.min - from.min, to.max - from.max].map(|shift| shift[across]);
        let widths = [to.size()[across], from.size()[across]];
        let same_size = (low - high).abs() <= margin && way[across].abs() < 0.6 * way.dot(&step);
        let same_edge = low.abs().min(high.abs()) <= margin / 10.0
            && widths[0].min(widths[1]) > 0.5 * widths[0].max(widths[1]);
        let near_edges = low.abs().max(high.abs()) <= 2.0 * margin;
        let fits = gap > 0.0 && (same_size || (fit == Fit::Edge && (same_edge || near_edges)));
        fits.then(|| gap + 10.0 * way[across].abs())
    };
    let mut near: Vec<(usize, f64)> =
        boxes.iter().enumerate().filter_map(|(at, to)| Some((at, cost(to)?))).collect();
    near.sort_by(|a, b| a.1.total_cmp(&b.1));
    near.into_iter().map(|(at, _)| at).collect()
}
