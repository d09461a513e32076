//! Chamfers and rounds where they show no outline.
//!
//! One that follows a rim is outlined only where the rim runs along a line of sight. A designer
//! carries it on for as long as the rim has no corner, so its section is carried on here too.

use std::f64::consts::PI;

use nalgebra::Matrix2;

use super::overlay::{Overlay, is_slanted};
use super::overlays::Overlays;
use crate::geometry::{
    Axis, Curve2, OFF_MIDDLE, Plane, Point2, Point3, Profile, Tolerance, Turned, Vector2, Vector3,
};

#[derive(Default)]
pub(super) struct Blends {
    /// Each with points that tell it from others.
    pub planes: Vec<(Plane, Vec<Point3>)>,
    pub turned: Vec<Turned>,
}

/// A line or an arc of one view, taken as a stretch of a rim.
///
/// A section across it is a curve whose x is the [offset](Curve2::offset) from it, and whose y is
/// the height towards that view.
struct Rim<'a> {
    curve: &'a Curve2,
    view: &'a Overlay,
    tolerance: f64,
}

impl Blends {
    pub fn of(overlays: &Overlays) -> Self {
        let mut blends = Self::default();
        for view in overlays.drawn() {
            let rim = |curve| Rim { curve, view, tolerance: overlays.tolerance };
            let rims: Vec<Rim> = view.curves().map(rim).collect();
            let sides: Vec<_> = overlays.pairs().filter(|it| std::ptr::eq(it.0, view)).collect();
            let is_outlined =
                |rim: &Rim| sides.iter().any(|&(.., across)| !rim.outlined(across).is_empty());
            let is_blind: Vec<bool> =
                rims.iter().map(|it| it.is_plain() && !is_outlined(it)).collect();
            for (place, rim) in rims.iter().enumerate().filter(|(_, rim)| rim.is_plain()) {
                if is_blind[place] || !rim.neighbours(&rims).any(|(next, _)| is_blind[next]) {
                    continue;
                }
                for section in sides.iter().flat_map(|&(_, side, way)| rim.sections(side, way)) {
                    blends.carry(&rims, is_blind.clone(), place, section);
                }
            }
        }
        blends
    }

    /// Carries a section from one rim along all that are open and run on from it.
    fn carry(&mut self, rims: &[Rim], mut is_open: Vec<bool>, from: usize, section: Curve2) {
        let mut reached = vec![(from, section)];
        while let Some((place, section)) = reached.pop() {
            for (next, hand) in rims[place].neighbours(rims) {
                let section = section.mapped(&Matrix2::new(hand, 0.0, 0.0, 1.0), Vector2::zeros());
                if std::mem::take(&mut is_open[next]) && rims[next].admits(&section) {
                    self.sweep(&rims[next], &section);
                    reached.push((next, section));
                }
            }
        }
    }

    fn sweep(&mut self, rim: &Rim, section: &Curve2) {
        let frame = rim.view.frame;
        let place = |t: f64, at: Point2| frame.lift(rim.beside(t, at.x), at.y);
        match (rim.curve, section) {
            (&Curve2::Arc { center, radius, .. }, _) => {
                let axis = Axis::through(frame.lift(center, 0.0), frame.towards);
                let up = axis.direction().dot(&frame.towards);
                let profile =
                    section.mapped(&Matrix2::new(1.0, 0.0, 0.0, up), Vector2::x() * radius);
                self.turned.push(turned_about(axis, &profile, rim.tolerance));
            }
            (_, &Curve2::Arc { center, radius, .. }) => {
                let [from, to] = [0.0, 1.0].map(|t| place(t, center));
                self.turned.push(Turned::cylinder(Axis::through(from, to - from), radius));
            }
            _ => {
                let [[a, b], [c, d]] = [0.0, 1.0].map(|t| section.ends().map(|end| place(t, end)));
                self.planes.push((Plane::through(a, (b - a).cross(&(c - a))), vec![a, b, c, d]));
            }
        }
    }
}

impl Rim<'_> {
    fn is_plain(&self) -> bool {
        matches!(self.curve, Curve2::Line { .. } | Curve2::Arc { .. })
    }

    /// The direction in which the offset grows.
    fn normal(&self, t: f64) -> Vector2 {
        let way = self.curve.tangent(t);
        let left = Vector2::new(-way.y, way.x);
        if matches!(self.curve, Curve2::Line { .. }) { left } else { -left }
    }

    fn beside(&self, t: f64, offset: f64) -> Point2 {
        self.curve.at(t) + self.normal(t) * offset
    }

    /// The places at which it is square to a direction, so that a view across that has its outline.
    fn outlined(&self, across: Vector3) -> Vec<f64> {
        let way = self.view.frame.flatten(across);
        match *self.curve {
            Curve2::Arc { center, radius, .. } => {
                let tips = [center + way * radius, center - way * radius].into_iter();
                let reached = tips.filter(|&tip| self.curve.distance(tip) <= self.tolerance);
                reached.map(|tip| self.curve.nearest(tip)).collect()
            }
            _ => {
                let [from, to] = self.curve.ends();
                Vec::from_iter(((to - from).dot(&way).abs() <= self.tolerance).then_some(0.5))
            }
        }
    }

    /// The slopes and the quarter rounds that a side view shows starting from it.
    fn sections(&self, side: &Overlay, across: Vector3) -> Vec<Curve2> {
        let (frame, reach) = (self.view.frame, Tolerance(self.tolerance).mutual());
        let is_blend = |section: &Curve2| match *section {
            Curve2::Line { from, to } => {
                is_slanted([from, to], self.tolerance) && from.x.abs().min(to.x.abs()) <= reach
            }
            Curve2::Arc { center, sweep, .. } => {
                sweep < 1.5 * PI && section.distance(Point2::new(0.0, center.y)) <= reach
            }
            _ => false,
        };
        let at = |t: f64| {
            let outwards = across * frame.raise(self.normal(t)).dot(&across).signum();
            let rows = [outwards, frame.towards].map(|way| side.frame.flatten(way).transpose());
            let shift = -Vector2::x() * frame.lift(self.curve.at(t), 0.0).coords.dot(&outwards);
            let exact = side.drawn().iter().filter(|it| !matches!(it.curve, Curve2::Free { .. }));
            exact.map(move |stroke| stroke.curve.mapped(&Matrix2::from_rows(&rows), shift))
        };
        self.outlined(across).into_iter().flat_map(at).filter(is_blend).collect()
    }

    /// Both edges of a chamfer are sharp, so the view that looks down on it has both.
    fn admits(&self, section: &Curve2) -> bool {
        let is_drawn = |end: &Point2| self.view.work.touches(self.beside(OFF_MIDDLE, end.x));
        section.as_conic().is_some() || section.ends().iter().all(is_drawn)
    }

    /// The rims that run on smoothly from its ends, each with -1 if its offsets grow the other way.
    fn neighbours(&self, rims: &[Rim]) -> impl Iterator<Item = (usize, f64)> {
        let ends = [0.0, 1.0].into_iter();
        let meeting = ends.flat_map(|t| {
            self.view.work.through(self.curve.at(t)).into_iter().map(move |other| (t, other))
        });
        meeting.filter_map(move |(t, other)| {
            let next = Some(&rims[other]).filter(|it| it.is_plain() && it.curve != self.curve)?;
            let (own, its) = (self.normal(t), next.normal(next.curve.nearest(self.curve.at(t))));
            (own.perp(&its).abs() <= Tolerance::DRAWN_SMOOTH)
                .then(|| (other, own.dot(&its).signum()))
        })
    }
}

/// The surface that a line or an arc sweeps, where x is its distance from the axis and y its height.
pub(super) fn turned_about(axis: Axis, profile: &Curve2, tolerance: f64) -> Turned {
    let profile = match *profile {
        Curve2::Arc { center, radius, .. } if center.x.abs() <= tolerance => {
            return Turned::sphere(axis.at(center.y), radius);
        }
        Curve2::Arc { center, radius, .. } => Profile::Round { center, radius },
        _ => {
            let [from, to] = profile.ends();
            let slope = (to.x - from.x) / (to.y - from.y);
            Profile::Straight { radius: from.x - slope * from.y, slope }
        }
    };
    Turned { axis, profile }
}

/// The centre and radius of the fillet that a roughly drawn curve stands for, if it runs smoothly
/// into a line or an arc at both ends. Programs often fit a spline or an ellipse to such an arc,
/// when it is the image of an edge that is not flat.
pub(super) fn rough_fillet(view: &Overlay, place: usize, tolerance: f64) -> Option<(Point2, f64)> {
    let strokes = view.work.strokes();
    let rough = &strokes[place].curve;
    let inside = nalgebra::center(&rough.at(0.0), &rough.at(1.0));
    let foot = |t: f64| {
        let others = view.work.through(rough.at(t)).into_iter().map(|it| &strokes[it].curve);
        let rims = others.map(|curve| Rim { curve, view, tolerance }).filter(Rim::is_plain);
        let feet = rims.map(|rim| {
            let at = rim.curve.nearest(rough.at(t));
            (rim.curve.at(at), rim.normal(at))
        });
        let (point, normal) = feet
            .into_iter()
            .find(|(_, normal)| normal.dot(&rough.tangent(t)).abs() <= Tolerance::DRAWN_SMOOTH)?;
        Some((point, normal * normal.dot(&(inside - point)).signum()))
    };
    let ((a, m), (b, n)) = (foot(0.0)?, foot(1.0)?);
    let radius = (a - b).norm() / (m - n).norm();
    let center = nalgebra::center(&(a + m * radius), &(b + n * radius));
    let reach = strokes[place].reach(tolerance);
    let is_near = |point: &Point2| ((point - center).norm() - radius).abs() <= reach;
    let is_bent = (rough.at(0.5) - inside).norm() > 2.0 * reach;
    (is_bent && rough.polyline(0.2).iter().all(is_near)).then_some((center, radius))
}
