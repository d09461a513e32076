//! What the principal views together say about where an edge can be.

use super::guesses::{Flanks, Witnesses};
use super::overlay::Overlay;
use crate::drawing::{Drawing, Side, Stroke, Style, View};
use crate::geometry::{Bounds3, Curve2, Curve3, Frame, Point3, Tolerance, Vector2, Vector3};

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
            if !overlay.covers(curve) {
                lacking += 1;
                if overlay.is_complete
                    || (self.lacks_single_lines && overlay.end_on(curve, self.tolerance).is_some())
                {
                    return None;
                }
            }
        }
        let is_corner = |overlay: &Overlay| overlay.end_on(curve, self.tolerance) == Some(true);
        let guessed = self.all.iter().filter(|it| it.only_guesses_at(curve)).count();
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
