//! The geometry of drawing by hand: where a point snaps to, and the curve that some points make.

use std::f64::consts::TAU;

use nalgebra::Matrix2;

use super::{Drawing, Mark, Pattern, Pen, Role, Sheet, Side, Stroke, Style};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, angle_of};

/// Points closer than this share of the snapping reach are one point, far below a pixel.
const SAME: f64 = 1e-6;
/// No typed length is longer, so that nothing overflows later.
const MAX_TYPED: f64 = 1e7;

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
    Projector,
    Grid,
    Nothing,
}

/// Where a point lands, and why.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Snap {
    pub point: Point2,
    pub catch: Catch,
    /// The projectors that lead to it, as paths.
    pub guides: Vec<Vec<Point2>>,
}

/// All that a point can snap to.
pub(crate) struct Snapper<'a> {
    pub curves: Vec<&'a Curve2>,
    pub mitre: Option<Mitre>,
    pub grid: Option<f64>,
    /// The point before, which has projectors too.
    pub anchor: Option<Point2>,
    /// How near the pointer must come.
    pub reach: f64,
}

/// What can be drawn, by the points that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Figure {
    /// Its ends.
    Line,
    /// The centre and a point on it.
    Circle,
    /// The centre, the start, and the direction in which it ends, counter-clockwise.
    Arc,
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
    /// Ends and centres come first, then crossings, then projectors, then the grid.
    pub fn snap(&self, pointer: Point2) -> Snap {
        let is_near = |curve: &&&Curve2| curve.distance(pointer) <= self.reach;
        let near: Vec<&Curve2> = self.curves.iter().filter(is_near).copied().collect();
        let ends = near.iter().flat_map(|curve| key_points(curve)).map(|at| (at, Catch::End));
        let centres = self.curves.iter().filter_map(|c| Some((c.as_conic()?.0, Catch::Centre)));
        let crossings = || self.crossings(&near).into_iter().map(|at| (at, Catch::Crossing));
        let caught = self.nearest(pointer, ends.chain(centres));
        match caught.or_else(|| self.nearest(pointer, crossings())) {
            Some((point, catch)) => Snap { point, catch, guides: Vec::new() },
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
        let mut snap = Snap { point: pointer, catch: Catch::Nothing, guides: Vec::new() };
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
        snap.guides = projectors.iter().map(|(_, [a, b])| vec![*a, *b, snap.point]).collect();
        snap
    }

    /// The projector that sets a coordinate: where it starts, and where it last turns.
    fn projector(&self, pointer: Point2, axis: usize) -> Option<[Point2; 2]> {
        let sources = self.curves.iter().flat_map(|curve| {
            key_points(curve).into_iter().chain(curve.as_conic().map(|conic| conic.0))
        });
        let paths = sources.chain(self.anchor).flat_map(|source| {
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

impl Figure {
    /// The curve that these points make, if they are enough and it has any size.
    pub fn through(self, points: &[Point2]) -> Option<Curve2> {
        let curve = match (self, points) {
            (Self::Line, &[from, to]) => Curve2::Line { from, to },
            (Self::Circle, &[center, on]) => Curve2::circle(center, (on - center).norm()),
            (Self::Arc, &[center, first, last]) => {
                let (radius, start) = ((first - center).norm(), angle_of(first - center));
                let sweep = (angle_of(last - center) - start).rem_euclid(TAU);
                Curve2::Arc { center, radius, start, sweep }
            }
            _ => return None,
        };
        (curve.length() > 0.0).then_some(curve)
    }
}

/// The point that typed text names: `25` towards the pointer, `25,10` across and up, or `25<30`
/// at an angle. `millimetres` is the length of one unit of the sheet.
pub(crate) fn typed_point(
    text: &str,
    from: Point2,
    pointer: Point2,
    millimetres: f64,
) -> Option<Point2> {
    let number = |text: &str| text.trim().parse().ok().filter(|x: &f64| x.abs() <= MAX_TYPED);
    let step = if let Some((x, y)) = text.split_once(',') {
        Vector2::new(number(x)?, number(y)?)
    } else if let Some((length, degrees)) = text.split_once('<') {
        crate::geometry::heading(number(degrees)?.to_radians()) * number(length)?
    } else {
        (pointer - from).try_normalize(0.0).unwrap_or(Vector2::x()) * number(text)?
    };
    Some(from + step / millimetres)
}

/// The place of the stroke that is nearest to a point, within a reach. The later wins a tie.
pub(crate) fn stroke_at(strokes: &[Stroke], point: Point2, reach: f64) -> Option<usize> {
    let away = strokes.iter().map(|stroke| stroke.curve.distance(point)).enumerate().rev();
    away.filter(|&(_, away)| away <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
}

/// The places of the strokes that lie wholly in the box with these corners.
pub(crate) fn strokes_within(strokes: &[Stroke], corners: [Point2; 2]) -> Vec<usize> {
    let area = Bounds2::of(corners);
    let is_in = |&at: &usize| strokes[at].curve.bounds().corners().all(|c| area.contains(c));
    (0..strokes.len()).filter(is_in).collect()
}

/// A curve moved by a step.
pub(crate) fn moved(curve: &Curve2, step: Vector2) -> Curve2 {
    match *curve {
        Curve2::Arc { center, radius, start, sweep } => {
            Curve2::Arc { center: center + step, radius, start, sweep }
        }
        _ => curve.mapped(&Matrix2::identity(), step),
    }
}

/// A line with its end at `end` taken to another point, if it has an end there.
pub(crate) fn stretched(curve: &Curve2, end: Point2, target: Point2) -> Option<Curve2> {
    match *curve {
        Curve2::Line { from, to } if from == end => Figure::Line.through(&[target, to]),
        Curve2::Line { from, to } if to == end => Figure::Line.through(&[from, target]),
        _ => None,
    }
}

impl Sheet {
    /// Takes the lines of the part off the sheet, given each mark's role, and leaves the rest.
    pub(crate) fn take_strokes(&mut self, roles: &[Role]) -> Vec<Stroke> {
        let mut strokes = Vec::new();
        for (mark, &role) in std::mem::take(&mut self.marks).into_iter().zip(roles) {
            match role.style() {
                Some(style) => strokes.push(Stroke::new(mark.curve, style)),
                None => self.marks.push(Mark { role, ..mark }),
            }
        }
        strokes
    }

    /// The sheet with these lines of the part added.
    pub(crate) fn with_strokes(&self, strokes: &[Stroke]) -> Self {
        let [solid, dashed] = [("VISIBLE", Pattern::Continuous), ("HIDDEN", Pattern::Dashed)]
            .map(|(layer, pattern)| Pen { layer: layer.into(), pattern, ..Pen::default() })
            .map(std::sync::Arc::new);
        let mark = |stroke: &Stroke| match stroke.style {
            Style::Solid => {
                Mark { curve: stroke.curve.clone(), pen: solid.clone(), role: Role::Visible }
            }
            Style::Dashed => {
                Mark { curve: stroke.curve.clone(), pen: dashed.clone(), role: Role::Hidden }
            }
        };
        let mut sheet = self.clone();
        sheet.marks.extend(strokes.iter().map(mark));
        sheet
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn snapped(curves: &[Curve2], mitre: Option<Mitre>, pointer: [f64; 2]) -> ([f64; 2], Catch) {
        let curves = curves.iter().collect();
        let snapper = Snapper { curves, mitre, grid: Some(5.0), anchor: None, reach: 1.0 };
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
    fn typed_lengths_are_true_millimetres() {
        let typed = |text| typed_point(text, [1.0, 1.0].into(), [1.0, 9.0].into(), 2.0);
        assert_eq!(typed("10"), Some([1.0, 6.0].into()));
        assert_eq!(typed("-4, 6"), Some([-1.0, 4.0].into()));
        assert_eq!(typed("8<0"), Some([5.0, 1.0].into()));
        assert_eq!([typed("1e99"), typed("nan"), typed("1,")], [None; 3]);
    }
}
