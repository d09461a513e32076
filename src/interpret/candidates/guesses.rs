//! Curves that no view has, though others hint at them: what a view that is not drawn would show,
//! or what a faulty one has lost. They only bring candidates, which must still obey the rules.

use std::cmp::Reverse;

use super::overlay::{Overlay, is_slanted};
use crate::geometry::{
    Curve2, Curve3, Frame, Point2, Point3, PointPool, Tolerance, Vector2, angle_of,
};
use crate::support::Sort;

/// Each guess cuts the faces of the others, so only so many of each kind are tried.
const MOST_CIRCLES: usize = 16;
const MOST_SLOPES: usize = 8;
/// More ways to join loose ends than this are no sign of one or two lost lines.
const MOST_BRIDGES: usize = 20;
/// Past this many lines or corners, there are too many pairs of them to look through.
const MOST_PAIRED: usize = 300;

/// Two views, and the frame of the one that looks along the direction that they share.
pub(super) struct Witnesses<'a> {
    pub views: [&'a Overlay; 2],
    pub frame: Frame,
    pub tolerance: f64,
}

/// Two lines of one view that could be the outlines of a cylinder that the third sees end on.
#[derive(Clone, Copy)]
pub(super) struct Flanks {
    /// From the origin to the line midway between them.
    pub offset: Vector2,
    pub radius: f64,
    /// The heights between which both are drawn.
    pub range: [f64; 2],
}

impl Flanks {
    fn circle(self, other: Self) -> Curve2 {
        Curve2::circle((self.offset + other.offset).into(), self.radius)
    }
}

impl Witnesses<'_> {
    /// The circles whose outlines both views have, where they are `is_likely` to be outlines.
    pub fn circles(&self, is_likely: impl Fn([Flanks; 2]) -> bool) -> Vec<Curve2> {
        let [firsts, seconds] = self.views.map(|view| self.flanks(view));
        let mut circles = Vec::new();
        for first in firsts {
            let least = first.radius - self.tolerance;
            let alike = seconds[seconds.partition_point(|second| second.radius < least)..].iter();
            for &second in alike.take_while(|it| it.radius <= first.radius + self.tolerance) {
                let circle = first.circle(second);
                if self.overlap(first.range, second.range).is_some()
                    && !circles.contains(&circle)
                    && is_likely([first, second])
                {
                    circles.push(circle);
                }
            }
        }
        circles.truncate(MOST_CIRCLES);
        circles
    }

    /// What the third view may have lost, of the curves that are wanted.
    pub fn lost_by(&self, third: &Overlay, is_wanted: impl Fn(&Curve2) -> bool) -> Vec<Curve2> {
        let is_news = |flanks: Flanks, other: Flanks| {
            let way = flanks.offset.normalize() * flanks.radius;
            let center = Point2::from(flanks.offset + other.offset);
            [way, -way].iter().any(|way| !third.work.touches(center + way))
                && [way, -way]
                    .iter()
                    .any(|&way| !self.has_corner_level_with(third, center + way, way))
        };
        let loose = loose_ends(third, self.tolerance);
        let mut lost = bridges(&loose, self.tolerance);
        lost.retain(&is_wanted);
        if lost.len() > MOST_BRIDGES {
            lost.clear();
        }
        let circles =
            self.circles(|[a, b]| is_wanted(&a.circle(b)) && (is_news(a, b) || is_news(b, a)));
        lost.extend(circles);
        lost.extend(self.slopes(third, &loose).filter(is_wanted).take(MOST_SLOPES));
        lost
    }

    /// The round ends of keyways. One view has the width, and the other a single outline from the
    /// floor up to a free curve, which leads into the slot.
    pub fn slot_ends(&self) -> Vec<Curve2> {
        let mut circles = Vec::new();
        for [side, end] in [self.views, [self.views[1], self.views[0]]] {
            let (lines, widths) = (self.lines_along(side), self.flanks(end));
            for curve in side.free_curves().take(MOST_PAIRED) {
                let inner = self.frame.project(side.frame.lift(curve.at(0.5), 0.0)).coords;
                for &(place, range) in &lines {
                    let tips = range
                        .map(|height| side.frame.project(self.frame.lift(place.into(), height)));
                    let top = tips.iter().position(|&tip| {
                        curve.distance(tip) <= Tolerance(self.tolerance).crossing()
                    });
                    let Some((top, inwards)) =
                        top.zip((inner - place).try_normalize(self.tolerance))
                    else {
                        continue;
                    };
                    let has_floor =
                        |it: &&Flanks| (it.range[1 - top] - range[1 - top]).abs() <= self.tolerance;
                    for width in widths.iter().filter(has_floor) {
                        let center = place + inwards * width.radius + width.offset;
                        let circle = Curve2::circle(center.into(), width.radius);
                        circles.extend(Some(circle).filter(|circle| !circles.contains(circle)));
                    }
                }
            }
        }
        circles.truncate(MOST_CIRCLES);
        circles
    }

    /// The lines that the third view would see end on: the way to each, and its range of heights.
    fn lines_along(&self, view: &Overlay) -> Vec<(Vector2, [f64; 2])> {
        let along = view.lines().filter_map(|ends| {
            let ends = ends.map(|end| view.frame.lift(end, 0.0));
            let [place, other] = ends.map(|end| self.frame.project(end).coords);
            let [a, b] = ends.map(|end| self.frame.height(end));
            ((other - place).norm() <= self.tolerance).then_some((place, [a.min(b), a.max(b)]))
        });
        along.take(MOST_PAIRED).collect()
    }

    /// In ascending order of radius.
    fn flanks(&self, view: &Overlay) -> Vec<Flanks> {
        let (along, mut all) = (self.lines_along(view), Vec::new());
        for (index, &(a, first)) in along.iter().enumerate() {
            let pairs = along[..index].iter().filter_map(|&(b, second)| {
                let range = self.overlap(first, second)?;
                Some(Flanks { offset: (a + b) / 2.0, radius: (a - b).norm() / 2.0, range })
            });
            all.extend(pairs.filter(|flanks| flanks.radius > Tolerance(self.tolerance).clear()));
        }
        all.sort_by_number(|it| it.radius);
        all
    }

    fn overlap(&self, [a, b]: [f64; 2], [c, d]: [f64; 2]) -> Option<[f64; 2]> {
        Some([a.max(c), b.min(d)]).filter(|[low, high]| high - low > self.tolerance)
    }

    fn has_corner_level_with(&self, view: &Overlay, point: Point2, way: Vector2) -> bool {
        let corners = view.nodes.points().iter().copied();
        let mut corners = corners.chain(view.curves().flat_map(Curve2::extremes));
        corners.any(|corner| (corner - point).dot(&way).abs() <= self.tolerance * way.norm())
    }

    /// Slanted lines that both views show as square to the shared direction, and so cannot give.
    /// The likeliest end where the third view has a loose end, or lacks a corner that is due.
    fn slopes(&self, third: &Overlay, loose: &[(Point2, Vector2)]) -> impl Iterator<Item = Curve2> {
        let corners = self.corners_on(third);
        let need = |point: Point2| {
            let is_loose = loose.iter().any(|(end, _)| (end - point).norm() <= self.tolerance);
            let is_due = |way: &Vector2| !self.has_corner_level_with(third, point, *way);
            2 * usize::from(is_loose) + usize::from([Vector2::x(), Vector2::y()].iter().any(is_due))
        };
        let needs: Vec<usize> = corners.iter().map(|&(point, _)| need(point)).collect();
        let mut slopes = Vec::new();
        for (index, (from, heights)) in corners.iter().enumerate() {
            for (other, (to, levels)) in corners[..index].iter().enumerate() {
                let is_edge = |&&height: &&f64| {
                    let [from, to] = [*from, *to].map(|end| self.frame.lift(end, height));
                    levels.iter().any(|level| (level - height).abs() <= self.tolerance)
                        && self.views.iter().all(|view| view.covers(&Curve3::Line { from, to }))
                };
                let is_new = is_slanted([*from, *to], self.tolerance)
                    && !third.work.touches(nalgebra::center(from, to));
                let edges = heights.iter().filter(|_| is_new).filter(is_edge).count();
                let rank = Reverse((needs[index] + needs[other], edges.min(2)));
                slopes.extend((edges > 0).then_some((rank, Curve2::Line { from: *from, to: *to })));
            }
        }
        slopes.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.length().total_cmp(&b.1.length())));
        slopes.into_iter().map(|(_, slope)| slope)
    }

    /// The points on the third view's lines behind which both views have corners, with the heights.
    fn corners_on(&self, third: &Overlay) -> Vec<(Point2, Vec<f64>)> {
        let [firsts, seconds] = self.views.map(|view| -> Vec<Point3> {
            let nodes = view.nodes.points().iter().take(MOST_PAIRED);
            nodes.map(|&node| view.frame.lift(node, 0.0)).collect()
        });
        let (mut pool, mut heights) = (PointPool::new(self.tolerance), Vec::new());
        for (first, second) in firsts.iter().flat_map(|a| seconds.iter().map(move |b| (a, b))) {
            let (height, point) =
                (self.frame.height(*first), self.frame.project(first + second.coords));
            if (self.frame.height(*second) - height).abs() <= self.tolerance
                && third.work.touches(point)
            {
                let place = pool.insert(point);
                heights.resize(pool.points().len(), Vec::new());
                heights[place].push(height);
            }
        }
        pool.points().iter().copied().zip(heights).take(MOST_PAIRED).collect()
    }
}

/// The ends that touch no other curve, each with the direction in which its own curve runs out.
fn loose_ends(view: &Overlay, tolerance: f64) -> Vec<(Point2, Vector2)> {
    let mut ends = Vec::new();
    for curve in view.curves() {
        let [from, to] = curve.ends();
        let both = [(from, -curve.tangent(0.0)), (to, curve.tangent(1.0))].into_iter();
        let is_open = (to - from).norm() > tolerance;
        ends.extend(both.filter(|&(end, _)| is_open && view.work.through(end).len() == 1));
    }
    ends
}

/// A line between each two loose ends, and an arc if one runs smoothly into both.
fn bridges(loose: &[(Point2, Vector2)], tolerance: f64) -> Vec<Curve2> {
    let mut bridges = Vec::new();
    for (index, &(from, out)) in loose.iter().enumerate().take(MOST_PAIRED) {
        for &(to, back) in &loose[..index] {
            bridges.push(Curve2::Line { from, to });
            let (chord, left) = (to - from, Vector2::new(-out.y, out.x));
            let reach = chord.norm_squared() / (2.0 * chord.dot(&left));
            let center = from + left * reach;
            if chord.dot(&left).abs() > Tolerance(tolerance).clear()
                && (to - center).dot(&back).abs() <= Tolerance(tolerance).clear()
            {
                let [first, last] = if reach > 0.0 { [from, to] } else { [to, from] };
                let [start, end] = [first, last].map(|point| angle_of(point - center));
                let sweep = (end - start).rem_euclid(std::f64::consts::TAU);
                bridges.push(Curve2::Arc { center, radius: reach.abs(), start, sweep });
            }
        }
    }
    bridges
}
