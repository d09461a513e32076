//! Outside threads that are drawn turn by turn, because the model has them. They become plain bars.

use crate::drawing::reading::curves::miss;
use crate::drawing::{Stroke, Style, View};
use crate::geometry::{Bounds2, Curve2, Point2, Tolerance, Vector2};

/// A thread has at least this many lines across it, of which each turn draws two or more.
const LEAST_LINES: usize = 12;
/// And no turn draws more than this many.
const MOST_A_TURN: usize = 6;
/// No two of them are farther apart than this share of its diameter.
const WIDEST_GAP: f64 = 0.2;
/// Its root is at more than this share of its radius.
const ROOT: f64 = 0.65;
/// Its radius is sought in this many steps.
const STEPS: u8 = 64;

/// A threaded length of a bar in one view.
pub struct Turns {
    /// The axis of the view that it lies along.
    along: usize,
    pub bounds: Bounds2,
}

impl Turns {
    /// Those about the view's middle lines, and about its level and upright centre lines.
    pub fn of(view: &View, tolerance: f64) -> Vec<Self> {
        let whole = view.bounds();
        let drawn = view.centre_lines.iter().map(|[from, to]| ((to - from).iamax(), *from));
        let mut found: Vec<Self> = Vec::new();
        for (along, through) in [0, 1].map(|it| (it, whole.center())).into_iter().chain(drawn) {
            let axis = BarAxis { view, along, place: through[1 - along], tolerance };
            for turns in axis.turns() {
                let is_new = !found.iter().any(|it| it.bounds.contains(turns.bounds.center()));
                found.extend(is_new.then_some(turns));
            }
        }
        found
    }

    pub fn diameter(&self) -> f64 {
        self.bounds.size()[1 - self.along]
    }

    /// Draws the bar plain in its own view and in those that look along it, and gives what it
    /// took out of each.
    pub fn make_plain(
        &self,
        own: usize,
        views: &mut [View],
        tolerance: f64,
    ) -> Vec<(usize, Curve2)> {
        let (frame, radius) = (views[own].frame, self.diameter() / 2.0);
        let (way, mut erased) = (frame.raise(Vector2::ith(self.along, 1.0)), Vec::new());
        for (index, view) in views.iter_mut().enumerate() {
            let (gone, drawn) = if index == own {
                self.side_on(view, tolerance)
            } else if view.frame.towards.dot(&way).abs() > 0.999 {
                let middle = view.frame.project(frame.lift(self.bounds.center(), 0.0));
                let deep = view.frame.flatten(frame.towards);
                let center = middle + deep * (view.bounds().center() - middle).dot(&deep);
                end_on(view, center, radius, tolerance)
            } else {
                continue;
            };
            view.strokes.extend(drawn.into_iter().map(|curve| Stroke::new(curve, Style::Solid)));
            erased.extend(gone.into_iter().map(|stroke| (index, stroke.curve)));
        }
        erased
    }

    fn side_on(&self, view: &mut View, tolerance: f64) -> (Vec<Stroke>, Vec<Curve2>) {
        let (Bounds2 { min, max }, room) =
            (self.bounds, self.bounds.grown(Tolerance(tolerance).constructed()));
        let is_within = |it: &mut Stroke| it.curve.bounds().corners().all(|at| room.contains(at));
        let gone = view.strokes.extract_if(.., is_within).collect();
        let corners = [min, Point2::new(max.x, min.y), max, Point2::new(min.x, max.y)];
        let sides = (0..4).map(|at| [corners[at], corners[(at + 1) % 4]]);
        // Where the bar runs on at the same diameter, the thread ends at no edge.
        let is_an_edge = |&[from, to]: &[Point2; 2]| {
            let out = (from - self.bounds.center())[self.along].signum() * 0.1 * self.diameter();
            let beyond = from + Vector2::ith(self.along, out);
            from[self.along] != to[self.along]
                || view
                    .strokes
                    .iter()
                    .all(|it| it.curve.distance(beyond) > Tolerance(tolerance).constructed())
        };
        (gone, sides.filter(is_an_edge).map(|[from, to]| Curve2::Line { from, to }).collect())
    }
}

/// A thread's end shows as a spiral between its root and its crest.
fn end_on(
    view: &mut View,
    center: Point2,
    radius: f64,
    tolerance: f64,
) -> (Vec<Stroke>, Vec<Curve2>) {
    let is_spiral = |it: &mut Stroke| {
        let band = ROOT * radius..radius + Tolerance(tolerance).constructed();
        let is_whole = matches!(it.curve, Curve2::Arc { sweep, .. } if sweep > 6.0);
        !is_whole
            && [0.0, 0.5, 1.0].iter().all(|&t| band.contains(&(it.curve.at(t) - center).norm()))
    };
    let gone: Vec<Stroke> = view.strokes.extract_if(.., is_spiral).collect();
    let circle = (!gone.is_empty()).then(|| Curve2::circle(center, radius));
    (gone, circle.into_iter().collect())
}

/// A level or upright line of a view.
struct BarAxis<'a> {
    view: &'a View,
    along: usize,
    place: f64,
    tolerance: f64,
}

impl BarAxis<'_> {
    fn turns(&self) -> Vec<Turns> {
        let widest = WIDEST_GAP * self.view.bounds().size()[1 - self.along];
        let lines = self.crossings(0.0);
        let runs = lines.chunk_by(|a, b| b - a <= widest).filter(|run| run.len() >= LEAST_LINES);
        runs.filter_map(|run| self.bar([run[0], run[run.len() - 1]], run)).collect()
    }

    /// The bar under a run of lines across the axis, if those slant as a helix does.
    fn bar(&self, span: [f64; 2], run: &[f64]) -> Option<Turns> {
        let step = self.view.bounds().size()[1 - self.along] / f64::from(2 * STEPS);
        let within = |offset: f64| {
            Vec::from_iter(
                self.crossings(offset).into_iter().filter(|it| (span[0]..=span[1]).contains(it)),
            )
        };
        let offsets = (1..=STEPS).map(|count| f64::from(count) * step);
        let reach = offsets.take_while(|&it| 4 * within(it).len() >= run.len()).last()?;
        let [above, below] = [0.4, -0.4].map(|share| within(share * reach));
        let is_level = |at: &&f64| {
            below.iter().any(|it| (it - **at).abs() <= Tolerance(self.tolerance).mutual())
        };
        let is_a_helix = 2 * above.iter().filter(is_level).count() < above.len()
            && run.windows(2).all(|pair| pair[1] - pair[0] <= WIDEST_GAP * 2.0 * reach)
            && [run, &above, &below].iter().all(|lines| self.repeat(lines));
        let room = Bounds2::of([self.point(span[0], -reach), self.point(span[1], reach)]);
        let room = room.grown(step.max(WIDEST_GAP * reach));
        let boxes = self.view.strokes.iter().map(|it| it.curve.bounds());
        let own = Bounds2::around(boxes.filter(|it| it.corners().all(|at| room.contains(at))));
        let radius = (own.size()[1 - self.along] / 2.0).min(reach + step);
        let ends =
            [self.point(own.min[self.along], -radius), self.point(own.max[self.along], radius)];
        (is_a_helix && !own.is_empty())
            .then(|| Turns { along: self.along, bounds: Bounds2::of(ends) })
    }

    /// Whether some lines, but for those of the last turn or two, each have a fellow one pitch on.
    fn repeat(&self, lines: &[f64]) -> bool {
        let middle = &lines[lines.len() / 2..];
        let mut pitches = middle.iter().skip(1).take(MOST_A_TURN).map(|it| it - middle[0]);
        lines.len() >= LEAST_LINES
            && pitches.any(|pitch| {
                let has_fellow = |at: &&f64| {
                    miss(lines, **at + pitch).abs() <= Tolerance(self.tolerance).constructed()
                };
                4 * lines.iter().filter(has_fellow).count() >= 3 * lines.len()
            })
    }

    fn point(&self, at: f64, offset: f64) -> Point2 {
        Point2::from(
            Vector2::ith(self.along, at) + Vector2::ith(1 - self.along, self.place + offset),
        )
    }

    /// Where lines in sight cross a parallel to it, ascending.
    fn crossings(&self, offset: f64) -> Vec<f64> {
        let whole = self.view.bounds().grown(self.tolerance);
        let [from, to] = [whole.min, whole.max].map(|end| self.point(end[self.along], offset));
        let line = Curve2::Line { from, to };
        let solid = self.view.strokes.iter().filter(|it| it.style == Style::Solid);
        let near =
            solid.filter(|it| it.curve.bounds().grown(self.tolerance).overlaps(&line.bounds()));
        let points = near.flat_map(|it| it.curve.crossings(&line, self.tolerance));
        let mut places: Vec<f64> = points.map(|point| point[self.along]).collect();
        places.sort_by(f64::total_cmp);
        places.dedup_by(|next, kept| *next - *kept <= Tolerance(self.tolerance).mutual());
        places
    }
}
