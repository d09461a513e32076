//! Where a point that is drawn by hand lands.

use crate::drawing::{Drawing, Side};
use crate::geometry::{Curve2, Point2, Vector2};

/// Points closer than this share of the snapping reach are one point, far below a pixel.
const SAME: f64 = 1e-6;

/// The line at 45 degrees that carries depths between the top view and a side view.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Mitre {
    pub through: Point2,
    pub rises: bool,
}

/// What a point was drawn to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Catch {
    End,
    Centre,
    Crossing,
    Origin,
    Middle,
    Projector,
    Curve,
    Grid,
    Nothing,
}

/// Where a point lands, and why.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Snap {
    pub point: Point2,
    pub catch: Catch,
    /// The projectors that lead to it, as paths.
    pub projectors: Vec<Vec<Point2>>,
}

/// All that a point can snap to.
pub(crate) struct Snapper<'a> {
    pub curves: Vec<&'a Curve2>,
    /// Points that need be on no curve.
    pub points: &'a [Point2],
    /// Construction lines, which catch only where they cross or run.
    pub guides: &'a [Curve2],
    pub mitre: Option<Mitre>,
    pub grid: Option<f64>,
    /// The point before, which has projectors too.
    pub anchor: Option<Point2>,
    /// How near the pointer must come.
    pub reach: f64,
}

impl Mitre {
    /// The one that a drawing's top and side views imply.
    pub fn of(drawing: &Drawing) -> Option<Self> {
        let depths = |sides: &[Side]| {
            let is_wanted = |side: Side| sides.contains(&side);
            let view = drawing.views.iter().find(|view| view.side().is_some_and(is_wanted))?;
            Some(
                [0.0, 1.0].map(|y| view.sheet_from_view * view.frame.project([0.0, y, 0.0].into())),
            )
        };
        let (top, side) =
            (depths(&[Side::Top, Side::Bottom])?, depths(&[Side::Right, Side::Left])?);
        let [from, to] = [0, 1].map(|k| Point2::new(side[k].x, top[k].y));
        Some(Self::between(from, to))
    }

    /// Through one point, along the diagonal that is nearest to another.
    pub fn between(through: Point2, towards: Point2) -> Self {
        Self { through, rises: (towards - through).product() >= 0.0 }
    }

    pub fn direction(&self) -> Vector2 {
        Vector2::new(1.0, if self.rises { 1.0 } else { -1.0 })
    }

    /// Its point that has the same coordinate as `point` on an axis.
    fn meet(&self, point: Point2, axis: usize) -> Point2 {
        let way = self.direction();
        self.through + way * (point - self.through)[axis] / way[axis]
    }
}

impl Snapper<'_> {
    /// Ends and centres come first, then crossings, the origin, middles, projectors and the grid.
    pub fn snap(&self, pointer: Point2) -> Snap {
        let is_near = |curve: &&Curve2| curve.distance(pointer) <= self.reach;
        let drawn: Vec<&Curve2> = self.curves.iter().copied().filter(is_near).collect();
        let near = [drawn.clone(), self.guides.iter().filter(is_near).collect()].concat();
        let ends = drawn.iter().flat_map(|it| key_points(it)).chain(self.points.iter().copied());
        let centres = self.curves.iter().filter_map(|c| Some((c.as_conic()?.0, Catch::Centre)));
        let crossings = || self.crossings(&near).into_iter().map(|at| (at, Catch::Crossing));
        let lines = drawn.iter().filter(|curve| matches!(curve, Curve2::Line { .. }));
        let caught = self
            .nearest(pointer, centres.chain(ends.map(|at| (at, Catch::End))))
            .or_else(|| self.nearest(pointer, crossings()))
            .or_else(|| self.nearest(pointer, [(Point2::origin(), Catch::Origin)].into_iter()))
            .or_else(|| self.nearest(pointer, lines.map(|line| (line.at(0.5), Catch::Middle))));
        match caught {
            Some((point, catch)) => Snap { point, catch, projectors: Vec::new() },
            None => self.align(pointer, &near),
        }
    }

    fn nearest<T>(
        &self,
        pointer: Point2,
        offers: impl Iterator<Item = (Point2, T)>,
    ) -> Option<(Point2, T)> {
        let away = |offer: &(Point2, T)| (offer.0 - pointer).norm();
        offers.filter(|offer| away(offer) <= self.reach).min_by(|a, b| away(a).total_cmp(&away(b)))
    }

    fn crossings(&self, near: &[&Curve2]) -> Vec<Point2> {
        // Zoomed far out, a whole view is within reach, and its crossings cannot be told apart.
        const MOST: usize = 32;
        let pairs = (0..near.len().min(MOST)).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs.flat_map(|(i, j)| near[i].crossings(near[j], SAME * self.reach)).collect()
    }

    /// Takes each coordinate from a projector, or else from the grid. A lone projector that
    /// crosses a curve close by leads to that crossing.
    fn align(&self, pointer: Point2, near: &[&Curve2]) -> Snap {
        let mut snap = Snap { point: pointer, catch: Catch::Nothing, projectors: Vec::new() };
        if let Some(step) = self.grid {
            (snap.point, snap.catch) = (pointer.map(|x| (x / step).round() * step), Catch::Grid);
        }
        let projectors = [0, 1].map(|axis| Some((axis, self.projector(pointer, axis)?)));
        let projectors: Vec<_> = projectors.into_iter().flatten().collect();
        for (axis, path) in &projectors {
            (snap.point[*axis], snap.catch) = (path[1][*axis], Catch::Projector);
        }
        if let [(axis, _)] = projectors[..] {
            let along = Vector2::ith(1 - axis, 2.0 * self.reach + self.grid.unwrap_or(0.0));
            let ray = Curve2::Line { from: snap.point - along, to: snap.point + along };
            let met = near.iter().flat_map(|curve| curve.crossings(&ray, SAME * self.reach));
            snap.point = self.nearest(pointer, met.map(|at| (at, ()))).map_or(snap.point, |m| m.0);
        }
        let feet = near.iter().map(|curve| (curve.at(curve.nearest(pointer)), Catch::Curve));
        // A point of the grid beside a curve must stay within reach of the hand.
        let is_closer = |(foot, _): &(Point2, Catch)| {
            self.grid.is_none() || 2.0 * (foot - pointer).norm() < (snap.point - pointer).norm()
        };
        if let Some(foot) = self.nearest(pointer, feet).filter(is_closer)
            && projectors.is_empty()
        {
            (snap.point, snap.catch) = foot;
        }
        snap.projectors = projectors.iter().map(|(_, [a, b])| vec![*a, *b, snap.point]).collect();
        snap
    }

    /// The projector that sets a coordinate: where it starts, and where it last turns.
    fn projector(&self, pointer: Point2, axis: usize) -> Option<[Point2; 2]> {
        let sources = self.curves.iter().flat_map(|curve| {
            key_points(curve).into_iter().chain(curve.as_conic().map(|conic| conic.0))
        });
        let paths =
            sources.chain(self.points.iter().copied()).chain(self.anchor).flat_map(|source| {
                let turned = self.mitre.map(|mitre| [source, mitre.meet(source, 1 - axis)]);
                [Some([source, source]), turned].into_iter().flatten()
            });
        let miss = |path: &[Point2; 2]| (path[1] - pointer)[axis].abs();
        let rank = |path: &[Point2; 2]| {
            miss(path) + SAME * ((path[1] - path[0]).norm() + (path[1] - pointer).norm())
        };
        paths.filter(|path| miss(path) <= self.reach).min_by(|a, b| rank(a).total_cmp(&rank(b)))
    }
}

/// A curve's ends, and where it runs level or upright.
fn key_points(curve: &Curve2) -> Vec<Point2> {
    curve.ends().into_iter().chain(curve.extremes()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn snapped(curves: &[Curve2], mitre: Option<Mitre>, pointer: [f64; 2]) -> ([f64; 2], Catch) {
        let curves = curves.iter().collect();
        let (points, guides, grid) = (&[], &[], Some(5.0));
        let snapper = Snapper { curves, points, guides, mitre, grid, anchor: None, reach: 1.0 };
        let snap = snapper.snap(pointer.into());
        (snap.point.coords.map(|x| (x * 1e6).round() / 1e6).into(), snap.catch)
    }

    fn line(from: [f64; 2], to: [f64; 2]) -> Curve2 {
        Curve2::Line { from: from.into(), to: to.into() }
    }

    #[test]
    fn ends_and_crossings_outrank_the_grid() {
        let curves = [line([1.0, 1.0], [13.0, 13.0]), line([1.0, 13.0], [13.0, 1.0])];
        assert_eq!(snapped(&curves, None, [12.6, 13.3]), ([13.0, 13.0], Catch::End));
        assert_eq!(snapped(&curves, None, [6.6, 7.3]), ([7.0, 7.0], Catch::Crossing));
        assert_eq!(snapped(&curves, None, [31.0, 43.0]), ([30.0, 45.0], Catch::Grid));
    }

    #[test]
    fn a_depth_turns_at_the_mitre_line_into_the_side_view() {
        let curves = [line([0.0, 17.0], [40.0, 17.0]), line([0.0, 62.0], [40.0, 62.0])];
        let mitre = Mitre { through: [60.0, 50.0].into(), rises: true };
        assert_eq!(snapped(&curves, Some(mitre), [72.6, 16.5]), ([72.0, 17.0], Catch::Projector));
        assert_eq!(snapped(&curves, None, [72.6, 16.5]).0, [75.0, 17.0]);
    }

    #[test]
    fn the_origin_a_middle_and_a_slanted_line_catch_a_point() {
        let curves = [line([21.0, 21.0], [33.0, 45.0])];
        assert_eq!(snapped(&curves, None, [0.4, -0.3]), ([0.0, 0.0], Catch::Origin));
        assert_eq!(snapped(&curves, None, [27.4, 33.2]), ([27.0, 33.0], Catch::Middle));
        assert_eq!(snapped(&curves, None, [28.9, 37.05]), ([29.0, 37.0], Catch::Curve));
    }
}
