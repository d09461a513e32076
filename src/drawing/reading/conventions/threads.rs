//! Screw threads, whose lines are a convention (ISO 6410) and no edges: three quarters of a circle
//! beside the plain face's, a line beside each of its outlines, and one across where they end.

use std::f64::consts::{PI, TAU};

use crate::drawing::reading::choices::Hunch;
use crate::drawing::reading::survey::Survey;
use crate::drawing::{Linework, Role, Stroke, Style, View, joined};
use crate::geometry::{Axis, Curve2, Point2, Vector3, fractions};

/// A coarse thread's root is this share of its crest, give or take `SPREAD` for other sizes.
const ROOT: f64 = 0.83;
const SPREAD: f64 = 0.14;

struct Thread {
    /// The view that shows it end on.
    view: usize,
    arc: Stroke,
    axis: Axis,
    radius: f64,
    /// The radius of the face that is left when the thread is not drawn.
    plain: f64,
}

/// A line of a side view: x is the signed distance from a thread's axis, and y the height along
/// it. The lower end comes first.
type Ends = [Point2; 2];

/// One thread as one view shows it from the side.
struct Beside<'a> {
    thread: &'a Thread,
    view: &'a View,
    across: Vector3,
    reach: f64,
}

/// Whether two radii could be the crest and the root of one thread.
pub(crate) fn are_thread_radii(a: f64, b: f64) -> bool {
    unlikeness(a, b) <= SPREAD
}

fn unlikeness(a: f64, b: f64) -> f64 {
    (a.min(b) / a.max(b) - ROOT).abs()
}

/// Takes the lines of threads out of the views and out of the part's roles, and says so.
pub fn set_aside(
    survey: &Survey,
    views: &mut [View],
    tolerance: f64,
    roles: &mut [Role],
) -> Vec<String> {
    let marks_on = |view: &View, curve: &Curve2| {
        let (curve, reach) =
            (view.on_sheet(curve), 4.0 * tolerance * view.sheet_from_view.scaling());
        let marks = survey.sheet.marks.iter().enumerate();
        let on =
            marks.filter(|(_, it)| fractions(2).all(|t| curve.distance(it.curve.at(t)) <= reach));
        Vec::from_iter(on.map(|(mark, _)| mark))
    };
    let found = views.iter().enumerate().flat_map(|(index, view)| find(index, view, tolerance));
    let is_meant = |thread: &Thread| {
        let marks = marks_on(&views[thread.view], &thread.arc.curve);
        survey.hunch == Hunch::Literal || marks.iter().any(|&mark| survey.sorted.is_given[mark])
    };
    let threads: Vec<Thread> = found.filter(|thread| !is_meant(thread)).collect();
    for view in views.iter_mut().filter(|_| !threads.is_empty()) {
        view.strokes = joined(std::mem::take(&mut view.strokes), tolerance);
    }
    let mut assumed = Vec::new();
    for thread in &threads {
        for (view, curve) in thread.erase(views, 2.0 * tolerance) {
            for mark in marks_on(&views[view], &curve) {
                roles[mark] = roles[mark].style().map_or(roles[mark], |_| Role::Other);
            }
        }
        assumed.extend(Some(thread.sentence()).filter(|sentence| !assumed.contains(sentence)));
    }
    assumed
}

/// The arcs of about three quarters that end in the open, each beside a whole circle.
fn find(index: usize, view: &View, tolerance: f64) -> Vec<Thread> {
    let arcs = view.strokes.iter().filter(|stroke| matches!(stroke.curve, Curve2::Arc { .. }));
    let arcs = arcs.map(|stroke| Stroke::new(stroke.curve.clone(), Style::Solid));
    let arcs = joined(arcs.collect(), tolerance);
    let work = std::cell::LazyCell::new(|| Linework::new(view.strokes.clone(), tolerance));
    let thread = |arc: &Stroke| {
        let Curve2::Arc { center, radius, sweep, .. } = arc.curve else { return None };
        let is_alone = |end: Point2| {
            let mut others = work.through(end).into_iter().map(|at| &work.strokes()[at].curve);
            others.all(|other| arc.curve.distance(other.at(0.5)) <= 2.0 * tolerance)
        };
        if !(1.3 * PI..1.85 * PI).contains(&sweep) || !arc.curve.ends().into_iter().all(is_alone) {
            return None;
        }
        let circles = arcs.iter().filter_map(|other| match other.curve {
            Curve2::Arc { center: at, radius, sweep, .. } if sweep > 0.999 * TAU => {
                ((at - center).norm() <= 2.0 * tolerance).then_some(radius)
            }
            _ => None,
        });
        let plain =
            circles.min_by(|&a, &b| unlikeness(a, radius).total_cmp(&unlikeness(b, radius)));
        Some(Thread {
            view: index,
            arc: Stroke::new(
                arc.curve.clone(),
                work.strokes()[*work.through(arc.curve.at(0.5)).first()?].style,
            ),
            axis: Axis::through(view.frame.lift(center, 0.0), view.frame.towards),
            radius,
            plain: plain.filter(|&plain| are_thread_radii(plain, radius))?,
        })
    };
    arcs.iter().filter_map(thread).collect()
}

impl Thread {
    fn sentence(&self) -> String {
        let [thread, plain] = [self.radius, self.plain].map(|it| (it * 2e3).round() / 1e3);
        let face = if plain < thread { "hole" } else { "bar" };
        format!(
            "An open circle of Ø{thread} is taken as a thread, and its {face} as plain at Ø{plain}."
        )
    }

    /// Gives what it took out of each view.
    fn erase(&self, views: &mut [View], reach: f64) -> Vec<(usize, Curve2)> {
        let end_on = views[self.view].frame;
        let mut erased = vec![(self.view, self.arc.curve.clone())];
        let is_on_arc =
            |curve: &Curve2| fractions(2).all(|t| self.arc.curve.distance(curve.at(t)) <= reach);
        views[self.view].strokes.retain(|stroke| !is_on_arc(&stroke.curve));
        for index in 0..views.len() {
            let across = self.axis.direction().cross(&views[index].frame.towards);
            let Some(across) = across.try_normalize(0.5) else { continue };
            let beside = Beside { thread: self, view: &views[index], across, reach };
            let (chamfers, (kept, gone)) = (beside.chamfers(), beside.without_thread());
            views[index].strokes = kept;
            erased.extend(gone.into_iter().map(|curve| (index, curve)));
            // A chamfer's circle is left out where it would hide the thread's.
            for [foot, lip] in chamfers {
                let is_near = (lip.y - foot.y) * self.axis.direction().dot(&end_on.towards) > 0.0;
                let circle = Curve2::circle(end_on.project(self.axis.at(0.0)), lip.x.abs());
                let style = if is_near { self.arc.style } else { Style::Dashed };
                views[self.view].strokes.push(Stroke::new(circle, style));
            }
        }
        erased
    }
}

impl Beside<'_> {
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

    /// The slopes that the thread runs out on, each from the plain face to its lip.
    fn chamfers(&self) -> Vec<Ends> {
        let [_, roots] = self.outlines_and_roots();
        let is_chamfer = |&[foot, lip]: &Ends| {
            let slope = Curve2::Line { from: foot, to: lip };
            (lip - foot).amin() > self.reach
                && self.is_near(foot.x.abs(), self.thread.plain)
                && roots.iter().flatten().any(|&end| slope.distance(end) <= self.reach)
        };
        self.lines().flat_map(|[a, b]| [[a, b], [b, a]]).filter(is_chamfer).collect()
    }

    /// The strokes that stay, and the curves that go whole.
    fn without_thread(&self) -> (Vec<Stroke>, Vec<Curve2>) {
        let [outlines, roots] = self.outlines_and_roots();
        let (mut kept, mut gone) = (Vec::new(), Vec::new());
        for stroke in &self.view.strokes {
            let rest = self.ends(&stroke.curve).and_then(|line| match roots.contains(&line) {
                true => Some(self.beyond(line, &outlines)),
                false => self.ends_thread(line, &roots).then(|| self.floor(line[0].y, &outlines)),
            });
            match rest {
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
            parts.filter(|[low, high]| high.y - low.y > chamfer).collect()
        })
    }

    fn ends_thread(&self, [a, b]: Ends, roots: &[Ends]) -> bool {
        let crest = self.thread.radius.max(self.thread.plain);
        self.is_near(a.x.min(b.x), -crest)
            && self.is_near(a.x.max(b.x), crest)
            && roots
                .iter()
                .flatten()
                .any(|end| self.is_near(end.y, a.y) && self.is_near(end.y, b.y))
    }

    /// Where the plain face ends along with its thread, it has an edge of its own.
    fn floor(&self, height: f64, outlines: &[Ends]) -> Vec<Ends> {
        let runs_on =
            |[low, high]: &Ends| low.y + self.reach < height && height < high.y - self.reach;
        let edge = [-1.0, 1.0].map(|side| Point2::new(side * self.thread.plain, height));
        Vec::from_iter((!outlines.iter().any(runs_on)).then_some(edge))
    }
}
