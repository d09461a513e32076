//! A loop along carriers, and how to do with fewer sides.

use super::carrier::Carrier;
use crate::geometry::figure::{Figure, Segment};
use crate::geometry::{Bounds2, Curve2, Point2};

/// No more sides than this are taken out at once.
const LONGEST_SHORTCUT: usize = 12;

/// Counter-clockwise. One side alone is a whole circle.
#[derive(Clone, Debug)]
pub(super) struct Contour {
    pub sides: Vec<ContourSide>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ContourSide {
    pub carrier: Carrier,
    pub is_forward: bool,
    pub from: Point2,
    /// It parts what must be inside from what must not, so no shortcut can do without it.
    pub is_held: bool,
}

impl ContourSide {
    fn runs_on_as(&self, next: &Self) -> bool {
        self.carrier == next.carrier && self.is_forward == next.is_forward
    }
}

impl Contour {
    /// Joins the stretches that run on along one carrier.
    pub fn new(stretches: impl IntoIterator<Item = ContourSide>) -> Self {
        let mut sides: Vec<ContourSide> = Vec::new();
        for stretch in stretches {
            match sides.last_mut() {
                Some(last) if last.runs_on_as(&stretch) => last.is_held |= stretch.is_held,
                _ => sides.push(stretch),
            }
        }
        if let [first, .., last] = &mut sides[..]
            && last.runs_on_as(first)
        {
            (first.from, first.is_held) = (last.from, first.is_held || last.is_held);
            sides.pop();
        }
        Self { sides }
    }

    fn segment(&self, index: usize) -> Segment {
        let [side, next] = [index, index + 1].map(|at| self.sides[at % self.sides.len()]);
        side.carrier.segment(side.from, next.from, side.is_forward)
    }

    pub fn figure(&self) -> Figure {
        match self.sides[..] {
            [ContourSide { carrier: Carrier::Circle { center, radius }, .. }] => {
                Figure::disc(center, radius)
            }
            _ => Figure::new((0..self.sides.len()).map(|index| self.segment(index)).collect()),
        }
    }

    pub fn is_rectangle(&self) -> bool {
        self.sides.len() == 4 && self.sides.iter().all(|side| side.carrier.as_level().is_some())
    }

    /// Takes out runs of sides by carrying their neighbours on until they meet. `allows` is asked
    /// of each new figure, with a box round what has changed.
    #[must_use]
    pub fn simplified(mut self, slack: f64, allows: impl Fn(&Figure, Bounds2) -> bool) -> Self {
        let mut tried = 0;
        while tried < self.sides.len() {
            let loose = self.sides[1..].iter().take(LONGEST_SHORTCUT).take_while(|it| !it.is_held);
            let mut shortcuts = (1..=loose.count()).flat_map(|run| self.shortcuts(run, slack));
            let found = shortcuts.find(|(shorter, changed)| {
                let figure = shorter.figure();
                area_within(&figure.segments) > 0.0
                    && allows(&figure, *changed)
                    && shorter.is_simple(slack)
            });
            match found {
                Some((shorter, _)) => (self, tried) = (shorter, 0),
                None => {
                    self.sides.rotate_left(1);
                    tried += 1;
                }
            }
        }
        self
    }

    /// The ways to do without a run of sides that follows the first.
    fn shortcuts(&self, run: usize, slack: f64) -> Vec<(Self, Bounds2)> {
        let (first, rest) = (self.sides[0], &self.sides[run + 1..]);
        let next = rest.first().copied().unwrap_or(first);
        let meetings = match first.runs_on_as(&next) {
            true => [next.from].into_iter().collect(),
            false => first.carrier.crossings(&next.carrier, slack),
        };
        let shortcut = |from: Point2| {
            let sides = [first, ContourSide { from, ..next }]
                .into_iter()
                .chain(rest.iter().skip(1).copied());
            let shorter = Self::new(sides);
            let mut own = shorter.sides.iter().enumerate();
            let is_sound = own.all(|(index, side)| {
                let Segment { from, to, .. } = shorter.segment(index);
                let length = side.carrier.place(to) - side.carrier.place(from);
                match side.carrier.is_circle() {
                    true => shorter.sides.len() == 1 || (to - from).norm() > slack,
                    false => length * if side.is_forward { 1.0 } else { -1.0 } > slack,
                }
            });
            let gone = (1..=run).map(|index| self.segment(index).curve().bounds());
            let circles = [first, next].into_iter().filter_map(|side| match side.carrier {
                Carrier::Circle { center, radius } => Some(Bounds2::of([center]).grown(radius)),
                Carrier::Line { .. } => None,
            });
            is_sound.then(|| {
                (shorter, Bounds2::around(gone.chain(circles).chain([Bounds2::of([from])])))
            })
        };
        meetings.into_iter().filter_map(shortcut).collect()
    }

    /// Whether its sides meet only at their common corners.
    fn is_simple(&self, slack: f64) -> bool {
        let count = self.sides.len();
        let curves: Vec<Curve2> = (0..count).map(|index| self.segment(index).curve()).collect();
        let meet = |a: usize, b: usize| {
            let shared = [(a + 1 == b, b), (a == 0 && b + 1 == count, a)];
            let is_corner = |point: Point2| {
                shared.iter().any(|&(is_so, at)| {
                    is_so && (self.sides[at].from - point).norm() <= 2.0 * slack
                })
            };
            let crossings = self.sides[a].carrier.crossings(&self.sides[b].carrier, slack);
            let mut points = crossings.into_iter().chain([self.sides[a].from, self.sides[b].from]);
            points.any(|at| {
                !is_corner(at) && [a, b].iter().all(|&it| curves[it].distance(at) <= slack)
            })
        };
        (0..count).all(|b| (0..b).all(|a| !meet(a, b)))
    }
}

/// The area to the left of a loop.
pub(super) fn area_within(segments: &[Segment]) -> f64 {
    let share = |segment: &Segment| {
        let bulge = match (segment.curve(), segment.bend) {
            (Curve2::Arc { radius, sweep, .. }, Some(bend)) => {
                radius * radius * (sweep - sweep.sin()) * if bend.is_left { 1.0 } else { -1.0 }
            }
            _ => 0.0,
        };
        (segment.from.coords.perp(&segment.to.coords) + bulge) / 2.0
    };
    segments.iter().map(share).sum()
}
