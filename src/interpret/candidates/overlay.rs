//! What the principal views say about where an edge can be.

use super::guesses::{Flanks, Witnesses};
use crate::drawing::{Drawing, Linework, Side, Stroke, Style, View, joined};
use crate::geometry::{
    Bounds2, Bounds3, Curve2, Curve3, Frame, Point2, Point3, PointPool, Tolerance, Vector2, Vector3,
};

/// The lines of all views along one of x, y and z, whatever their style.
#[derive(Debug)]
pub(crate) struct Overlay {
    pub frame: Frame,
    pub work: Linework,
    pub nodes: PointPool<2>,
    /// Every edge is on a line here. Not so in a section, or where hidden lines are left out.
    pub is_complete: bool,
    /// The lines that are really drawn, where `work` also holds guesses.
    drawn: Option<Linework>,
}

/// The overlays of a drawing, one for each direction that it has a principal view in.
#[derive(Debug)]
pub(crate) struct Overlays {
    pub all: Vec<Overlay>,
    /// The part's bounding box.
    pub bounds: Bounds3,
    pub tolerance: f64,
    /// No overlay is complete, but an edge lacks its line in one at most, and never its corner.
    lacks_single_lines: bool,
}

impl Overlays {
    pub fn of(drawing: &Drawing) -> Self {
        let tolerance = drawing.tolerance;
        let is_whole = |view: &&View| !drawing.may_omit(view);
        let along = |side: Side| -> Vec<&View> {
            let is_along =
                |view: &&View| Tolerance::is_parallel(view.frame.towards, side.towards());
            drawing.views.iter().filter(is_along).collect()
        };
        let groups = [Side::Front, Side::Top, Side::Right].map(|side| (side.frame(), along(side)));
        let directions = groups.iter().filter(|(_, views)| !views.is_empty()).count();
        let overlay = |(frame, views): &(Frame, Vec<&View>)| {
            let strokes = views.iter().flat_map(|view| strokes_in(view, frame)).collect();
            let overlay = Overlay::new(*frame, strokes, views.iter().any(is_whole), tolerance);
            let is_cut = views.iter().all(|view| view.section.is_some());
            if is_cut && directions == 2 { overlay.with_grid(tolerance) } else { overlay }
        };
        let all: Vec<Overlay> =
            groups.iter().filter(|(_, views)| !views.is_empty()).map(overlay).collect();
        let mut overlays = Self { bounds: extent(&all), all, tolerance, lacks_single_lines: false };
        let undrawn = groups.iter().filter(|(_, views)| views.is_empty() && directions == 2);
        undrawn.for_each(|(frame, _)| overlays.guess_end_view(*frame, drawing));
        overlays
    }

    /// Two views cannot tell a round bar or hole from a square one, but a centre line can.
    fn guess_end_view(&mut self, frame: Frame, drawing: &Drawing) {
        let (views, tolerance) = ([&self.all[0], &self.all[1]], self.tolerance);
        let axes = drawing.views.iter().flat_map(|view| {
            view.centre_lines.iter().map(|ends| ends.map(|end| view.frame.lift(end, 0.0)))
        });
        // Only a round face meets another in a free curve, and most likely it is the part's own.
        let is_round = views.iter().any(|view| view.free_curves().next().is_some());
        let middle = frame.project(self.bounds.center());
        let has_axis = |flanks: &Flanks| {
            axes.clone().any(|ends| {
                let is_midway = |end: &Point3| {
                    (frame.project(*end).coords - flanks.offset).norm()
                        <= Tolerance(tolerance).constructed()
                };
                let [a, b] = ends.map(|end| frame.height(end));
                ends.iter().all(is_midway)
                    && a.min(b) < flanks.range[1]
                    && flanks.range[0] < a.max(b)
            })
        };
        let is_own = |[a, b]: [Flanks; 2]| {
            (a.offset + b.offset - middle.coords).norm() <= Tolerance(tolerance).constructed()
        };
        let witnesses = Witnesses { views, frame, tolerance };
        let mut circles =
            witnesses.circles(|both| both.iter().any(has_axis) || (is_round && is_own(both)));
        circles.extend(witnesses.slot_ends());
        if !circles.is_empty() {
            self.all
                .push(Overlay::new(frame, Vec::new(), false, tolerance).with(circles, tolerance));
        }
    }

    /// Lets an overlay lack the lines of edges that the others vouch for.
    pub fn excuse(&mut self, place: usize) {
        self.all.iter_mut().skip(place).take(1).for_each(|overlay| overlay.is_complete = false);
    }

    /// Lets each edge lack one of its lines, in any overlay.
    pub fn excuse_single_lines(&mut self) {
        self.all.iter_mut().for_each(|overlay| overlay.is_complete = false);
        self.lacks_single_lines = true;
    }

    /// The curves that an overlay seems to have lost, of those that are wanted.
    pub fn lost_by(&self, place: usize, is_wanted: impl Fn(&Curve2) -> bool) -> Vec<Curve2> {
        if self.all.len() < 3 {
            return Vec::new();
        }
        let (third, tolerance) = (&self.all[place], self.tolerance);
        let views = [1, 2].map(|step| &self.all[(place + step) % 3]);
        Witnesses { views, frame: third.frame, tolerance }.lost_by(third, is_wanted)
    }

    /// Gives an overlay some curves that are not drawn.
    pub fn restore(&mut self, place: usize, lost: Vec<Curve2>) {
        let mended = self.all.remove(place).with(lost, self.tolerance);
        self.all.insert(place, mended);
    }

    /// The overlays that are not wholly guessed.
    pub fn drawn(&self) -> impl Iterator<Item = &Overlay> {
        self.all.iter().filter(|overlay| !overlay.drawn().is_empty())
    }

    /// The part's box with a margin, so that nothing of interest happens at a curve's very end.
    pub fn room(&self) -> Bounds3 {
        self.bounds.grown(0.01 * self.bounds.size().norm() + Tolerance(self.tolerance).clear())
    }

    /// Each two overlays, both ways round, with the direction that they share.
    pub fn pairs(&self) -> impl Iterator<Item = (&Overlay, &Overlay, Vector3)> {
        let pairs = self.all.iter().flat_map(|a| self.all.iter().map(move |b| (a, b)));
        pairs.filter_map(|(a, b)| {
            Some((a, b, a.frame.towards.cross(&b.frame.towards).try_normalize(0.5)?))
        })
    }

    /// If a curve can be a sharp edge, in how many directions no drawn line vouches for it.
    ///
    /// Where a view may lack lines, an edge needs two others, or a corner that it runs back from.
    pub fn penalty(&self, curve: &Curve3) -> Option<u32> {
        let mut lacking = 0;
        for overlay in &self.all {
            if !covers(&overlay.work, &overlay.frame, curve) {
                lacking += 1;
                if overlay.is_complete
                    || (self.lacks_single_lines && overlay.end_on(curve, self.tolerance).is_some())
                {
                    return None;
                }
            }
        }
        let is_corner = |overlay: &Overlay| overlay.end_on(curve, self.tolerance) == Some(true);
        let is_guessed =
            |t: &&Overlay| t.drawn.as_ref().is_some_and(|drawn| !covers(drawn, &t.frame, curve));
        let guessed = self.all.iter().filter(is_guessed).count();
        let (vouching, is_at_corner) = (self.all.len() - lacking, self.all.iter().any(is_corner));
        let is_vouched = match self.lacks_single_lines {
            // A point that merely lies on a line vouches for nothing.
            true => {
                let is_point = |it: &Overlay| it.end_on(curve, self.tolerance) == Some(false);
                vouching >= 2 + usize::from(self.all.iter().any(is_point))
            }
            false => vouching >= 2 || is_at_corner,
        };
        is_vouched.then_some((lacking + guessed) as u32)
    }
}

impl Overlay {
    fn new(frame: Frame, strokes: Vec<Stroke>, is_complete: bool, tolerance: f64) -> Self {
        let work = Linework::new(joined(strokes, tolerance), tolerance);
        let mut nodes = PointPool::new(tolerance);
        work.nodes().into_iter().for_each(|node| _ = nodes.insert(node));
        Self { frame, work, nodes, is_complete, drawn: None }
    }

    /// Beside just one other view, a section must vouch for the edges that its hatching covers.
    /// They can only be level with, or straight above, something that it shows.
    fn with_grid(self, tolerance: f64) -> Self {
        let Bounds2 { min, max } = Bounds2::of(self.nodes.points().iter().copied());
        let grid = self.nodes.points().iter().flat_map(|node| {
            let level = [Point2::new(min.x, node.y), Point2::new(max.x, node.y)];
            [level, [Point2::new(node.x, min.y), Point2::new(node.x, max.y)]]
        });
        let grid = grid.map(|[from, to]| Curve2::Line { from, to }).collect();
        self.with(grid, tolerance)
    }

    /// The strokes that are no guesses.
    pub fn drawn(&self) -> &[Stroke] {
        self.drawn.as_ref().unwrap_or(&self.work).strokes()
    }

    fn with(self, guesses: Vec<Curve2>, tolerance: f64) -> Self {
        let guesses = guesses.into_iter().map(|curve| Stroke::new(curve, Style::Solid));
        let strokes = self.work.strokes().iter().cloned().chain(guesses).collect();
        let drawn = self.drawn.or(Some(self.work));
        Self { drawn, ..Self::new(self.frame, strokes, self.is_complete, tolerance) }
    }

    pub fn curves(&self) -> impl Iterator<Item = &Curve2> {
        self.work.strokes().iter().map(|stroke| &stroke.curve)
    }

    pub fn free_curves(&self) -> impl Iterator<Item = &Curve2> {
        self.curves().filter(|curve| matches!(curve, Curve2::Free { .. }))
    }

    /// The ends of each straight line.
    pub fn lines(&self) -> impl Iterator<Item = [Point2; 2]> {
        self.curves().filter(|curve| matches!(curve, Curve2::Line { .. })).map(Curve2::ends)
    }

    pub fn covers(&self, curve: &Curve3) -> bool {
        covers(&self.work, &self.frame, curve)
    }

    /// For a line that runs along the direction of view, whether it is seen at a node.
    pub fn end_on(&self, curve: &Curve3, tolerance: f64) -> Option<bool> {
        let [from, to] = curve.ends().map(|end| self.frame.project(end));
        (curve.is_straight() && (to - from).norm() <= tolerance)
            .then(|| self.nodes.find(from).is_some())
    }
}

pub(crate) fn covers(work: &Linework, frame: &Frame, curve: &Curve3) -> bool {
    work.covers(&|t| frame.project(curve.at(t)), curve.steps())
}

/// Whether a line is neither level nor upright.
pub(super) fn is_slanted([from, to]: [Point2; 2], tolerance: f64) -> bool {
    (to - from).amin() > tolerance
}

/// A view's strokes as they lie in the frame of that view or of the opposite one.
fn strokes_in(view: &View, frame: &Frame) -> impl Iterator<Item = Stroke> {
    view.strokes.iter().map(move |stroke| Stroke {
        curve: curve_in(&stroke.curve, &view.frame, frame),
        style: Style::Solid,
        slack: stroke.slack,
    })
}

/// A curve of one frame as it lies in a parallel one.
pub(crate) fn curve_in(curve: &Curve2, own: &Frame, frame: &Frame) -> Curve2 {
    let turn = [Vector2::x(), Vector2::y()].map(|way| frame.flatten(own.raise(way)));
    curve.mapped(&nalgebra::Matrix2::from_columns(&turn), Vector2::zeros())
}

/// Each overlay gives two of the three extents, and no part reaches below the origin.
fn extent(overlays: &[Overlay]) -> Bounds3 {
    let corners = overlays.iter().flat_map(|overlay| {
        let corners = overlay.curves().flat_map(|curve| curve.bounds().corners());
        corners.map(|corner| overlay.frame.lift(corner, 0.0))
    });
    Bounds3::of(corners.chain([Point3::origin()]))
}
