//! Takes a thread's lines out of a view that shows it from the side.

use super::thread::Thread;
use crate::drawing::{Stroke, Style, View};
use crate::geometry::{Curve2, Point2, Vector3};

/// A line of a side view: x is the signed distance from a thread's axis, and y the height along
/// it. The lower end comes first.
type Ends = [Point2; 2];

/// One thread as one view shows it from the side.
pub struct Beside<'a> {
    thread: &'a Thread,
    view: &'a View,
    across: Vector3,
    reach: f64,
}

impl<'a> Beside<'a> {
    pub fn new(thread: &'a Thread, view: &'a View, reach: f64) -> Option<Self> {
        let across = thread.axis.direction().cross(&view.frame.towards).try_normalize(0.5)?;
        Some(Self { thread, view, across, reach })
    }

    fn ends(&self, curve: &Curve2) -> Option<Ends> {
        let &Curve2::Line { from, to } = curve else { return None };
        let [a, b] = [from, to].map(|end| {
            let (point, axis) = (self.view.frame.lift(end, 0.0), &self.thread.axis);
            Point2::new((point - axis.at(0.0)).dot(&self.across), axis.frame.height(point))
        });
        Some(if a.y <= b.y { [a, b] } else { [b, a] })
    }

    fn line(&self, ends: Ends) -> Curve2 {
        let [from, to] = ends
            .map(|end| self.view.frame.project(self.thread.axis.at(end.y) + self.across * end.x));
        Curve2::Line { from, to }
    }

    fn lines(&self) -> impl Iterator<Item = Ends> {
        self.view.strokes.iter().filter_map(|stroke| self.ends(&stroke.curve))
    }

    fn is_near(&self, a: f64, b: f64) -> bool {
        (a - b).abs() <= self.reach
    }

    fn runs_at(&self, [low, high]: Ends, radius: f64) -> bool {
        self.is_near(low.x, high.x) && self.is_near(low.x.abs(), radius)
    }

    /// The outlines of the plain face, and the thread's lines beside them.
    fn outlines_and_roots(&self) -> [Vec<Ends>; 2] {
        let along = |radius| self.lines().filter(move |&line| self.runs_at(line, radius));
        let outlines: Vec<Ends> = along(self.thread.plain).collect();
        let is_beside = |&[low, high]: &Ends| {
            let overlap = |[from, to]: &Ends| to.y.min(high.y) - from.y.max(low.y);
            outlines.iter().any(|it| it[0].x * low.x > 0.0 && overlap(it) > self.reach)
        };
        let roots = along(self.thread.radius).filter(is_beside).collect();
        [outlines, roots]
    }

    /// Whether the thread has a dashed line on both sides, each beside an outline of its face.
    pub fn has_dashed_roots(&self) -> bool {
        let [_, roots] = self.outlines_and_roots();
        let dashed = self.view.strokes.iter().filter(|stroke| stroke.style == Style::Dashed);
        let dashed: Vec<Ends> = dashed
            .filter_map(|stroke| self.ends(&stroke.curve))
            .filter(|it| roots.contains(it))
            .collect();
        [-1.0, 1.0].iter().all(|side| dashed.iter().any(|[low, _]| low.x * side > 0.0))
    }

    /// The slopes that the thread runs out on, each from the plain face to its lip.
    pub fn chamfers(&self) -> Vec<Ends> {
        let [outlines, roots] = self.outlines_and_roots();
        let is_chamfer = |&[foot, lip]: &Ends| {
            let slope = Curve2::Line { from: foot, to: lip };
            (lip - foot).amin() > self.reach
                && !self.is_run_out([foot, lip], &outlines)
                && self.is_near(foot.x.abs(), self.thread.plain)
                && roots.iter().flatten().any(|&end| slope.distance(end) <= self.reach)
        };
        self.lines().flat_map(|[a, b]| [[a, b], [b, a]]).filter(is_chamfer).collect()
    }

    /// The strokes that stay, and the curves that go whole. No part of a thin line is an edge.
    pub fn without_thread(&self, is_thin: impl Fn(&Curve2) -> bool) -> (Vec<Stroke>, Vec<Curve2>) {
        let [outlines, roots] = self.outlines_and_roots();
        let (mut kept, mut gone) = (Vec::new(), Vec::new());
        for stroke in &self.view.strokes {
            let rest = self.ends(&stroke.curve).and_then(|line| match roots.contains(&line) {
                true => Some(self.beyond(line, &outlines)),
                false if self.is_run_out(line, &outlines) => Some(Vec::new()),
                false => self
                    .ends_thread(line, &roots, &outlines)
                    .then(|| self.floor(line[0].y, &outlines)),
            });
            match rest {
                Some(_) if is_thin(&stroke.curve) => gone.push(stroke.curve.clone()),
                None => kept.push(stroke.clone()),
                Some(rest) if rest.is_empty() => gone.push(stroke.curve.clone()),
                Some(rest) => {
                    kept.extend(rest.into_iter().map(|it| Stroke::new(self.line(it), stroke.style)))
                }
            }
        }
        (kept, gone)
    }

    /// The stretches of a thread's line that run on past the face, by more than into a chamfer.
    fn beyond(&self, root: Ends, outlines: &[Ends]) -> Vec<Ends> {
        let chamfer = 2.0 * (self.thread.radius - self.thread.plain).abs();
        outlines.iter().fold(vec![root], |pieces, [from, to]| {
            let at = |height: f64| Point2::new(root[0].x, height);
            let parts = pieces.into_iter().flat_map(|[low, high]| {
                [[low, at(high.y.min(from.y))], [at(low.y.max(to.y)), high]]
            });
            let is_edge = |&[low, high]: &Ends| {
                high.y - low.y > chamfer
                    || (high.y - low.y > self.reach && self.is_neck([low, high]))
            };
            parts.filter(is_edge).collect()
        })
    }

    /// Whether a stretch at the thread's root has a shoulder at each end, as a relief groove has.
    fn is_neck(&self, ends: Ends) -> bool {
        ends.iter().all(|&end| {
            let is_shoulder = |[a, b]: Ends| {
                self.is_near(a.y, b.y)
                    && Curve2::Line { from: a, to: b }.distance(end) <= self.reach
            };
            let is_on_slope = |[a, b]: Ends| {
                (b - a).amin() > self.reach
                    && Curve2::Line { from: a, to: b }.distance(end) <= self.reach
            };
            self.lines().any(is_shoulder) && !self.lines().any(is_on_slope)
        })
    }

    /// A short slope from the thread's depth to a face that runs on past it, as none does past a
    /// chamfer.
    fn is_run_out(&self, line: Ends, outlines: &[Ends]) -> bool {
        let fades = |[foot, lip]: Ends| {
            self.is_near(foot.x.abs(), self.thread.plain)
                && self.is_near(lip.x.abs(), self.thread.radius)
                && foot.x * lip.x > 0.0
                && self.runs_past(foot.y, outlines)
                && self.runs_past(lip.y, outlines)
        };
        (line[1] - line[0]).amin() > self.reach && (fades(line) || fades([line[1], line[0]]))
    }

    fn runs_past(&self, height: f64, outlines: &[Ends]) -> bool {
        outlines
            .iter()
            .any(|[low, high]| low.y + self.reach < height && height < high.y - self.reach)
    }

    fn ends_thread(&self, [a, b]: Ends, roots: &[Ends], outlines: &[Ends]) -> bool {
        let crest = self.thread.radius.max(self.thread.plain);
        let is_in_wall =
            roots.is_empty() && crest > self.thread.plain && self.runs_past(a.y, outlines);
        self.is_near(a.x.min(b.x), -crest)
            && self.is_near(a.x.max(b.x), crest)
            && self.is_near(a.y, b.y)
            && (is_in_wall || roots.iter().flatten().any(|end| self.is_near(end.y, a.y)))
    }

    /// Where the plain face ends along with its thread, it has an edge of its own.
    fn floor(&self, height: f64, outlines: &[Ends]) -> Vec<Ends> {
        let edge = [-1.0, 1.0].map(|side| Point2::new(side * self.thread.plain, height));
        Vec::from_iter((!self.runs_past(height, outlines)).then_some(edge))
    }
}
