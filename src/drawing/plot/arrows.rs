//! Arrowheads and the dots that stand for them, each with the lines that lead into it.

use std::collections::BTreeSet;

use super::ink::Fill;
use super::traces::Traces;
use crate::drawing::{Pattern, Role};
use crate::geometry::{Point2, PointPool, Vector2};
use crate::support::Sort;

/// Of an arrowhead, in millimetres on paper.
const LENGTHS: std::ops::Range<f64> = 0.6..10.0;
/// Between its barbs. A triangle with equal sides is a datum's foot, and points nowhere.
const ANGLES: std::ops::Range<f64> = 0.1..0.95;
/// Of a dot's diameter.
const DOTS: std::ops::Range<f64> = 0.4..2.2;

pub(super) struct Arrow {
    pub tip: Point2,
    /// The unit direction from the tip along its line.
    pub back: Vector2,
    /// 0 for a dot.
    pub length: f64,
    /// The curves that run into it from behind, the longest first. There is at least one.
    pub shafts: Vec<usize>,
}

/// Takes the arrowheads out of the blots, and sets aside the barbs of those that are only lines.
pub(super) fn find(blots: &mut Vec<Fill>, traces: &mut Traces) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    blots.retain(|blot| {
        let count = arrows.len();
        arrows.extend(filled(blot, traces));
        arrows.extend(dot(blot, traces));
        arrows.len() == count
    });
    for id in traces.ids() {
        if let Some((arrow, barbs)) = open(id, traces) {
            traces.assign(barbs, Role::Dimension);
            arrows.push(arrow);
        }
    }
    let mut tips = PointPool::new(traces.touch());
    let mut seen = BTreeSet::new();
    arrows.retain(|arrow| {
        seen.insert((
            tips.insert(arrow.tip),
            tips.insert(arrow.tip + arrow.back * 10.0 * traces.touch()),
        ))
    });
    for arrow in &arrows {
        traces.assign(arrow.rim(traces), Role::Dimension);
    }
    arrows
}

fn filled(blot: &Fill, traces: &Traces) -> Option<Arrow> {
    let [corners] = &blot.outlines[..] else { return None };
    let count = Some(corners.len()).filter(|&count| count <= 5)?;
    let pointed = |at: usize| {
        let barbs = [1, count - 1].map(|step| corners[(at + step) % count] - corners[at]);
        let reach = barbs[0].norm().max(barbs[1].norm()) * 1.15;
        let is_all = corners.iter().all(|corner| (corner - corners[at]).norm() <= reach);
        is_all.then(|| Arrow::of_barbs(corners[at], barbs, traces))?
    };
    (0..count).find_map(pointed)
}

/// Two lines from one point, and the third side if there is one. They are painted together, and
/// as thin as their shaft, which the corner of a part with a centre line along it is not.
fn open(id: usize, traces: &Traces) -> Option<(Arrow, Vec<usize>)> {
    let barb = &traces[id];
    let ends =
        barb.line().filter(|_| !barb.is_of_part() && LENGTHS.contains(&barb.curve.length()))?;
    [ends, [ends[1], ends[0]]].into_iter().find_map(|[tip, far]| {
        let mut others = traces.lines_from(tip).filter(|&(other, _)| {
            (id + 1..=id + 3).contains(&other) && traces[other].nib == barb.nib
        });
        others.find_map(|(other, other_far)| {
            let arrow = Arrow::of_barbs(tip, [far - tip, other_far - tip], traces)?;
            let base = traces
                .lines_from(far)
                .filter(|(_, end)| (end - other_far).norm() <= traces.touch());
            let barbs: Vec<usize> = base.map(|(base, _)| base).chain([id, other]).collect();
            let shaft = &traces[arrow.shafts[0]];

            let is_one = traces.are_as_wide(arrow.shafts[0], id);
            (is_one && shaft.curve.length() > 1.2 * arrow.length).then_some((arrow, barbs))
        })
    })
}

/// One for each line through the dot, since any of them may be the dimension line.
fn dot(blot: &Fill, traces: &Traces) -> Vec<Arrow> {
    let (tip, size) = (blot.bounds().center(), blot.bounds().size());
    let is_on_rim =
        |[corner, _]: [Point2; 2]| ((corner - tip).norm() / size.max() - 0.5).abs() < 0.12;
    if !(DOTS.contains(&size.max()) && blot.sides().count() > 5 && blot.sides().all(is_on_rim)) {
        return Vec::new();
    }
    let lines = traces.near(tip, 0.7 * size.max()).filter(|&id| !traces[id].is_of_part());
    let arrow = |id: usize| {
        let [near, far] = traces[id].line_from(tip)?;
        let back = (far - near).normalize();
        let is_through = back.perp(&(tip - near)).abs() <= traces.touch();
        is_through.then(|| Arrow { tip, back, length: 0.0, shafts: vec![id] })
    };
    lines.filter_map(arrow).collect()
}

impl Arrow {
    fn of_barbs(tip: Point2, [a, b]: [Vector2; 2], traces: &Traces) -> Option<Self> {
        let (axis, touch) = ((a + b) / 2.0, traces.touch());
        let is_even = (a.norm() - b.norm()).abs() <= 0.03 * a.norm() + 2.0 * traces.grid;
        if !(is_even && ANGLES.contains(&a.angle(&b)) && LENGTHS.contains(&axis.norm())) {
            return None;
        }
        let leads_in = |&id: &usize| {
            let curve = &traces[id].curve;
            let slant = curve.tangent(curve.nearest(tip + axis)).perp(&axis).abs();
            match traces[id].line() {
                Some(_) => {
                    let is_barb = [a, b].iter().any(|barb| {
                        curve.ends().iter().any(|end| (end - tip - barb).norm() <= traces.grid)
                    });
                    !is_barb && slant <= 2.0 * touch && curve.offset(tip).abs() <= 2.0 * touch
                }
                None => slant <= 0.3 * axis.norm() && curve.offset(tip).abs() <= 0.15 * axis.norm(),
            }
        };
        let near = traces.near(tip + axis, touch + 0.1 * axis.norm());
        let mut shafts: Vec<usize> = near
            .filter(|&id| !traces[id].is_of_part() && traces[id].pattern == Pattern::Continuous)
            .filter(leads_in)
            .collect();
        // An edge of the part may pass under an arrowhead, but it would not stop there.
        let stops = |&id: &usize| {
            traces[id]
                .curve
                .ends()
                .iter()
                .any(|end| (end - tip).norm() <= 1.2 * axis.norm() + touch)
        };
        if let Some(nib) = shafts
            .iter()
            .filter(|id| stops(id))
            .map(|&id| traces[id].nib)
            .min_by_key(|&nib| traces.nibs[nib].microns)
        {
            shafts.retain(|&id| traces[id].nib == nib);
        }
        shafts.sort_by_number_descending(|&it| traces[it].curve.length());
        // The line gives the direction far better than the short barbs do.
        let way = traces[*shafts.first()?].line().map_or(axis, |[from, to]| to - from);
        Some(Self {
            tip,
            back: way.normalize() * way.dot(&axis).signum(),
            length: axis.norm(),
            shafts,
        })
    }

    /// The lines with which a filled head is drawn round.
    fn rim(&self, traces: &Traces) -> Vec<usize> {
        let is_in_head = |end: &Point2| {
            let (way, touch) = (end - self.tip, traces.touch());
            way.dot(&self.back) <= self.length + touch
                && self.back.perp(&way).abs() <= 0.5 * way.dot(&self.back) + touch
        };
        let near = traces.near(self.tip + self.back * self.length / 2.0, 0.6 * self.length);
        near.filter(|&id| {
            traces.are_as_wide(id, self.shafts[0])
                && traces[id].line().is_some_and(|ends| ends.iter().all(is_in_head))
        })
        .collect()
    }

    pub fn is_straight(&self, traces: &Traces) -> bool {
        traces[self.shafts[0]].line().is_some()
    }

    pub fn nib(&self, traces: &Traces) -> usize {
        traces[self.shafts[0]].nib
    }

    /// As a filled triangle, if it is no dot.
    pub fn outline(&self) -> Option<Vec<Point2>> {
        let (base, side) = (
            self.tip + self.back * self.length,
            Vector2::new(-self.back.y, self.back.x) * self.length / 6.0,
        );
        (self.length > 0.0).then(|| vec![self.tip, base + side, base - side])
    }
}
