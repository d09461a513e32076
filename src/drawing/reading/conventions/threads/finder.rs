//! Tells the lines of threads from edges: by their shape, their pen, their size and the callouts.

use std::f64::consts::{PI, TAU};

use super::beside::Beside;
use super::thread::{Thread, are_thread_radii, unlikeness};
use crate::drawing::reading::curves::Contacts;
use crate::drawing::reading::sources::Sources;
use crate::drawing::{Screw, Stroke, Style, View, joined};
use crate::geometry::{Axis, Curve2, Point2, PointPool, Tolerance, Vector2};
use crate::support::Sort;

/// A thin pen is at most this share of a thick one.
const THIN: f64 = 0.8;
/// No thread is deeper than this many millimetres, nor wider than this many of its depths.
const DEEPEST: f64 = 3.5;
const WIDEST: f64 = 24.0;

/// A thread that no callout names is no longer than this many of its radii.
const LONGEST: f64 = 8.0;

pub struct ThreadFinder<'a> {
    pub sources: &'a Sources<'a>,
    /// The threads that callouts name.
    pub screws: Vec<Screw>,
    /// Points within this meet.
    pub reach: f64,
}

/// The arcs of one circle.
struct Ring {
    center: Point2,
    radius: f64,
    arcs: Vec<Curve2>,
    sweep: f64,
    /// The boldest of them.
    style: Style,
}

impl ThreadFinder<'_> {
    /// Whether a curve is drawn with a thinner pen than the outlines of its view.
    pub fn is_thin(&self, view: &View, curve: &Curve2) -> bool {
        let weight = self.sources.weight(view, curve, 2.0 * self.reach);
        weight.is_some_and(|weight| weight <= THIN * self.sources.outline_weight)
    }

    fn is_named(&self, a: f64, b: f64) -> bool {
        let (major, minor) = (2.0 * a.max(b), 2.0 * a.min(b));
        self.screws
            .iter()
            .any(|screw| (major / screw.major - 1.0).abs() < 0.055 && screw.has_minor(minor))
    }

    fn is_standard(&self, a: f64, b: f64) -> bool {
        self.is_named(a, b) || Screw::is_standard(2.0 * a.max(b), 2.0 * a.min(b))
    }

    /// The threads that a view shows end on.
    pub fn end_on(&self, index: usize, views: &[View]) -> Vec<Thread> {
        let view = &views[index];

        let strokes = std::cell::LazyCell::new(|| {
            Contacts::new(view.strokes.iter().map(|it| &it.curve).enumerate())
        });
        let thread = |ring: &Ring, rings: &[Ring]| {
            let is_around = |other: &&Ring| {
                other.sweep > PI
                    && !std::ptr::eq(*other, ring)
                    && are_thread_radii(other.radius, ring.radius)
            };
            let mut plains: Vec<&Ring> = rings.iter().filter(is_around).collect();
            plains.sort_by_number(|it| unlikeness(it.radius, ring.radius));
            plains.sort_by_key(|plain| !self.is_standard(plain.radius, ring.radius));
            let thread = Thread {
                view: index,
                arcs: ring.arcs.iter().map(|arc| Stroke::new(arc.clone(), ring.style)).collect(),
                axis: Axis::through(view.frame.lift(ring.center, 0.0), view.frame.towards),
                radius: ring.radius,
                plain: plains.first()?.radius,
            };
            self.is_thread(&thread, [ring, plains[0]], views, &strokes).then_some(thread)
        };
        let nests = self.rings(view);
        let rings = nests.iter().flat_map(|nest| nest.iter().map(move |ring| (ring, nest)));
        rings
            .filter(|(ring, _)| ring.sweep > PI)
            .filter_map(|(ring, nest)| thread(ring, nest))
            .collect()
    }

    fn is_thread(
        &self,
        thread: &Thread,
        [ring, plain]: [&Ring; 2],
        views: &[View],
        strokes: &Contacts,
    ) -> bool {
        let is_alone = |end: &Point2| {
            let is_own = |other: &Curve2| {
                ring.arcs.iter().any(|arc| arc.distance(other.at(0.5)) <= self.reach)
            };
            strokes.at(*end, self.reach / 2.0).all(|(_, other)| is_own(other))
        };
        let is_open = (1.3 * PI..1.85 * PI).contains(&ring.sweep) && plain.sweep > ring.sweep;
        let free_ends = ring.arcs.iter().flat_map(Curve2::ends).filter(is_alone).count();
        // ISO 6410: three quarters of a circle beside a whole one.
        if is_open && plain.sweep > 0.999 * TAU && ring.arcs.len() == 1 && free_ends == 2 {
            return true;
        }
        let (view, is_named) = (&views[thread.view], self.is_named(ring.radius, plain.radius));
        let is_thinner = || {
            ring.style == Style::Solid
                && self.is_thin(view, &ring.arcs[0])
                && !self.is_thin(view, &plain.arcs[0])
        };
        // ASME Y14.6: a dashed circle. A counterbore's lines would not run beside the hole's.
        let runs_beside = || {
            let mut beside = views.iter().filter_map(|view| Beside::new(thread, view, self.reach));
            beside.any(|beside| beside.has_dashed_roots())
        };
        let is_dashed = ring.style == Style::Dashed
            && (ring.radius > plain.radius || plain.style == Style::Solid && is_named);
        self.is_standard(ring.radius, plain.radius)
            && ((is_open && (is_named || free_ends > 0))
                || is_thinner()
                || (is_dashed && plain.sweep >= ring.sweep - 0.01 && (is_named || runs_beside())))
    }

    /// For each centre, the rings about it.
    fn rings(&self, view: &View) -> Vec<Vec<Ring>> {
        let arcs =
            || view.strokes.iter().filter(|stroke| matches!(stroke.curve, Curve2::Arc { .. }));
        let solid = Contacts::new(
            arcs().filter(|arc| arc.style == Style::Solid).map(|arc| (0, &arc.curve)),
        );
        let whole = joined(
            arcs().map(|arc| Stroke::new(arc.curve.clone(), Style::Solid)).collect(),
            self.reach / 2.0,
        );
        let (mut centers, mut nests) = (PointPool::new(self.reach), Vec::<Vec<Ring>>::new());
        for Stroke { curve, .. } in whole {
            let Curve2::Arc { center, radius, sweep, .. } = curve else { continue };
            let style =
                solid.at(curve.at(0.5), self.reach).next().map_or(Style::Dashed, |_| Style::Solid);
            let place = centers.insert(center);
            nests.resize_with(centers.points().len(), Vec::new);
            let rings = &mut nests[place];
            match rings.iter_mut().find(|ring| (ring.radius - radius).abs() <= self.reach) {
                Some(ring) => {
                    (ring.sweep, ring.style) = (ring.sweep + sweep, ring.style.max(style));
                    ring.arcs.push(curve);
                }
                None => rings.push(Ring { center, radius, arcs: vec![curve], sweep, style }),
            }
        }
        nests
    }

    /// The threads that a view shows from the side: two lines that are thin or named by
    /// a callout, each beside an outline at a standard size.
    pub fn side_on(&self, index: usize, view: &View) -> Vec<Thread> {
        let lines = view
            .strokes
            .iter()
            .enumerate()
            .filter(|(_, it)| matches!(it.curve, Curve2::Line { .. }));
        let contacts = Contacts::new(lines.clone().map(|(at, stroke)| (at, &stroke.curve)));
        let thread = |(_, root): (usize, &Stroke)| {
            let is_thin = root.style == Style::Solid && self.is_thin(view, &root.curve);
            if !is_thin && self.screws.is_empty() {
                return None;
            }
            let (middle, along) = (root.curve.at(0.5), root.curve.tangent(0.5));
            let across = Vector2::new(-along.y, along.x);
            // Each line that runs beside it, by its offset.
            let beside = |within: f64| {
                let near = contacts.at(middle, within).filter(|(_, line)| {
                    line.tangent(0.5).perp(&along).abs() < Tolerance::ROUGHLY_PARALLEL
                });
                let near = near
                    .map(|(at, line)| (line.at(line.nearest(middle)) - middle, &view.strokes[at]));
                let abreast =
                    near.filter(|(way, _)| way.dot(&along).abs() <= root.curve.length() / 4.0);
                abreast
                    .map(|(way, line)| (way.dot(&across), line))
                    .filter(|(off, _)| off.abs() > self.reach)
                    .collect::<Vec<_>>()
            };
            let may_be = |&(depth, _): &(f64, &Stroke)| {
                is_thin
                    || self
                        .screws
                        .iter()
                        .any(|screw| screw.has_minor(screw.major - 2.0 * depth.abs()))
            };
            beside(DEEPEST).into_iter().filter(may_be).find_map(|(depth, outline)| {
                let others = beside(WIDEST * depth.abs());
                let mut twins = others.iter().filter(|(_, twin)| twin.style == root.style);
                let &(width, _) = twins.find(|&&(width, twin)| {
                    let (radius, plain) = (width.abs() / 2.0, (width / 2.0 - depth).abs());
                    self.are_roots(view, [root, twin], outline, [radius, plain], is_thin)
                        && root.curve.length() > radius / 2.0
                        && depth / width < 0.5
                        && others.iter().any(|(off, _)| (off - (width - depth)).abs() <= self.reach)
                })?;
                let on_axis = view.frame.lift(middle + across * width / 2.0, 0.0);
                let axis = Axis::through(on_axis, view.frame.raise(along));
                Some(Thread {
                    view: index,
                    arcs: Vec::new(),
                    axis,
                    radius: width.abs() / 2.0,
                    plain: (width / 2.0 - depth).abs(),
                })
            })
        };
        let by_limit = lines
            .clone()
            .filter_map(|(_, limit)| self.ending_at(&limit.curve, index, view, &contacts));
        lines.filter_map(thread).chain(by_limit).collect()
    }

    /// Whether two lines beside an outline are drawn as a thread's are, given its radius and the
    /// plain face's, and whether the first of them is thin.
    fn are_roots(
        &self,
        view: &View,
        [root, twin]: [&Stroke; 2],
        outline: &Stroke,
        [radius, plain]: [f64; 2],
        is_thin: bool,
    ) -> bool {
        match (root.style, outline.style) {
            _ if is_thin => {
                // The tangent edges of a long flat bar look the same.
                (self.is_named(radius, plain)
                    || root.curve.length().max(twin.curve.length()) < LONGEST * radius)
                    && self.is_standard(radius, plain)
                    && self.is_thin(view, &twin.curve)
                    && !self.is_thin(view, &outline.curve)
            }
            _ if !self.is_named(radius, plain) => false,
            (Style::Dashed, Style::Dashed) => radius > plain,
            (Style::Dashed, Style::Solid) => true,
            // In sight and not cut, it is on a bar.
            (Style::Solid, _) => {
                radius < plain && outline.style == Style::Solid && view.section.is_none()
            }
        }
    }

    /// The thread of a hole that ends at a line, which sticks out into the wall on both sides as no
    /// edge would. Its other lines may be lost under those of its dimension.
    fn ending_at(
        &self,
        limit: &Curve2,
        index: usize,
        view: &View,
        lines: &Contacts,
    ) -> Option<Thread> {
        let (middle, across, radius) = (limit.at(0.5), limit.tangent(0.5), limit.length() / 2.0);
        let along = Vector2::new(-across.y, across.x);
        let square = || {
            lines
                .at(middle, radius + self.reach)
                .map(|(_, line)| line)
                .filter(|it| it.tangent(0.5).dot(&across).abs() < Tolerance::ROUGHLY_PARALLEL)
        };
        let runs_through = |line: &&Curve2| {
            line.ends().iter().all(|end| (end - middle).dot(&along).abs() > self.reach)
                && line.distance(middle) <= line.offset(middle).abs() + self.reach / 2.0
        };
        let offsets: Vec<f64> =
            square().filter(runs_through).map(|it| (it.at(0.5) - middle).dot(&across)).collect();
        let &[a, b] = &offsets[..] else { return None };
        let is_thread = view.section.is_some()
            && (a + b).abs() <= self.reach
            && are_thread_radii(a.abs(), radius)
            && self
                .screws
                .iter()
                .any(|screw| (screw.major / 2.0 - radius).abs() <= self.reach + 0.01 * radius)
            && square().all(|it| limit.ends().iter().all(|&end| it.distance(end) > self.reach));
        let axis = Axis::through(view.frame.lift(middle, 0.0), view.frame.raise(along));
        is_thread.then(|| Thread { view: index, arcs: Vec::new(), axis, radius, plain: a.abs() })
    }
}
