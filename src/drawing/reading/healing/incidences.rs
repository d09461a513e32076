//! Moves snapped coordinates as little as it can, until what lay on a slope or an arc does so
//! exactly. Snapping alone treats each coordinate by itself.

use super::alignment::direction_of;
use super::clusters::{Levels, WIDEST};
use crate::drawing::View;
use crate::drawing::reading::curves::{Contacts, open_ends};
use crate::geometry::{Curve2, Point2, Tolerance, Vector2};

/// Incidences that disagree never come to rest.
const MOST_SWEEPS: usize = 200;
/// A sweep that mends no more than this share of the noise is the last.
const AT_REST: f64 = 1e-12;

/// A coordinate: an axis of the part, and one of its levels.
type Coordinate = (usize, usize);
/// A point of a view.
type ViewPoint = [Coordinate; 2];

/// Something that the drawing shows to hold between coordinates.
enum Incidence {
    /// The first point is on the line through the other two.
    OnLine([ViewPoint; 3]),
    OnCircle {
        point: ViewPoint,
        center: ViewPoint,
        radius: f64,
    },
    /// Where an arc runs level, it is this far from its centre.
    Offset {
        from: Coordinate,
        to: Coordinate,
        length: f64,
    },
}

/// Kaczmarz's method: meets each incidence in turn, over and over. Incidences that would carry a
/// coordinate beyond the noise cannot all be meant, and then nothing is moved.
pub fn settle(views: &[View], radii: &Levels, axes: &mut [Levels; 3], noise: f64) {
    let incidences: Vec<Incidence> =
        views.iter().flat_map(|view| incidences(view, radii, axes, noise)).collect();
    incidences.iter().for_each(|incidence| incidence.unpin(axes, noise));
    let mut values = axes.each_ref().map(|axis| Vec::from_iter(axis.0.iter().map(|it| it.value)));
    let give = |(axis, level): Coordinate| axes[axis].0[level].give;
    for _ in 0..MOST_SWEEPS {
        let mut mended = 0.0;
        for incidence in &incidences {
            let (miss, slopes) = incidence.miss(|(axis, level)| values[axis][level]);
            let ease: f64 =
                slopes.iter().map(|&(coordinate, slope)| give(coordinate) * slope * slope).sum();
            for (coordinate, slope) in slopes.into_iter().filter(|_| ease > 0.0) {
                values[coordinate.0][coordinate.1] -= miss * give(coordinate) * slope / ease;
                mended = miss.abs().max(mended);
            }
        }
        if mended <= AT_REST * noise {
            break;
        }
    }
    let mut moves: Vec<_> =
        axes.iter_mut().flat_map(|axis| &mut axis.0).zip(values.concat()).collect();
    if moves.iter().all(|(level, value)| (level.value - value).abs() <= Tolerance(noise).mutual()) {
        moves.iter_mut().for_each(|(level, value)| level.value = *value);
    }
}

fn incidences(view: &View, radii: &Levels, axes: &[Levels; 3], noise: f64) -> Vec<Incidence> {
    let shown: Vec<_> = (0..3).filter_map(|axis| Some((axis, direction_of(axis, view)?))).collect();
    let coordinate = |(axis, along): (usize, Vector2), point: Point2| {
        Some((axis, axes[axis].holding(point.coords.dot(&along))?))
    };
    let spot = |point: Point2| Some([coordinate(shown[0], point)?, coordinate(shown[1], point)?]);
    let exact = || view.strokes.iter().filter(|one| one.slack == 0.0).map(|one| &one.curve);
    let contacts = Contacts::new(exact().enumerate());

    let on = |end: Point2, curve: &Curve2| match *curve {
        Curve2::Line { from, to } => {
            let spots = [spot(end)?, spot(from)?, spot(to)?];
            let coordinates = spots.as_flattened();
            let are_apart =
                (1..coordinates.len()).all(|at| !coordinates[..at].contains(&coordinates[at]));
            are_apart.then_some(Incidence::OnLine(spots))
        }
        Curve2::Arc { center, radius, .. } => {
            // Near a level place, an end may have been snapped to that place's coordinate.
            let is_slanted = radius - (end - center).amax() > WIDEST * noise;
            let (point, center, radius) = (spot(end)?, spot(center)?, radii.snapped(radius));
            is_slanted.then_some(Incidence::OnCircle { point, center, radius })
        }
        _ => None,
    };
    let mut incidences = Vec::new();
    for curve in exact() {
        for (end, _) in open_ends(curve) {
            incidences.extend(
                contacts.at(end, Tolerance(noise).mutual()).filter_map(|(_, other)| on(end, other)),
            );
        }
        let &Curve2::Arc { center, radius, .. } = curve else { continue };
        let offset = |(axis, sign): ((usize, Vector2), f64)| {
            let extreme = center + axis.1 * sign * radius;
            let (from, to) = (coordinate(axis, center)?, coordinate(axis, extreme)?);
            (from != to && curve.distance(extreme) <= Tolerance(noise).mutual())
                .then(|| Incidence::Offset { from, to, length: sign * radii.snapped(radius) })
        };
        incidences
            .extend(shown.iter().flat_map(|&axis| [(axis, -1.0), (axis, 1.0)]).filter_map(offset));
    }
    incidences
}

impl Incidence {
    /// Where only round numbers could mend it, one of them is round by chance: likeliest the one
    /// that was rounded most.
    fn unpin(&self, axes: &mut [Levels; 3], noise: f64) {
        let level = |(axis, level): Coordinate| &axes[axis].0[level];
        let (miss, mut slopes) = self.miss(|coordinate| level(coordinate).value);
        slopes.retain(|(_, slope)| miss.abs() <= noise * slope.abs());
        if miss.abs() > 1e-6 * noise
            && slopes.iter().all(|&(coordinate, _)| level(coordinate).give == 0.0)
        {
            let blame =
                |&(coordinate, slope): &(Coordinate, f64)| level(coordinate).rounding * slope.abs();
            if let Some(&((axis, at), _)) =
                slopes.iter().max_by(|a, b| blame(a).total_cmp(&blame(b)))
            {
                axes[axis].0[at].give = 1.0;
            }
        }
    }

    /// How far it is from holding, and how that changes with each of its coordinates.
    fn miss(&self, value: impl Fn(Coordinate) -> f64) -> (f64, Vec<(Coordinate, f64)>) {
        let at = |spot: ViewPoint| Point2::from(spot.map(&value));
        let along = |pulls: &[(ViewPoint, Vector2)]| {
            pulls.iter().flat_map(|&([x, y], pull)| [(x, pull.x), (y, pull.y)]).collect()
        };
        match *self {
            Self::OnLine([point, from, to]) => {
                let (way, reach) = (at(to) - at(from), at(point) - at(from));
                let (normal, share) =
                    (Vector2::new(-way.y, way.x).normalize(), reach.dot(&way) / way.norm_squared());
                let pulls =
                    [(point, normal), (from, normal * (share - 1.0)), (to, normal * -share)];
                (reach.dot(&normal), along(&pulls))
            }
            Self::OnCircle { point, center, radius } => {
                let out = at(point) - at(center);
                (out.norm() - radius, along(&[(point, out / radius), (center, -out / radius)]))
            }
            Self::Offset { from, to, length } => {
                (value(to) - value(from) - length, vec![(to, 1.0), (from, -1.0)])
            }
        }
    }
}
