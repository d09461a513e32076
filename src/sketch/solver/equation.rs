//! Equations as weighted sums of a few measures, each with its derivative.

use std::f64::consts::{PI, TAU};

use crate::geometry::Vector3;
use crate::sketch::algebra::{Row, tidy};
use crate::sketch::model::{ConstraintId, PointId};

/// The vector from one point to another.
pub(super) type Arm = [PointId; 2];

/// A number that can be read off a position of the sketch.
#[derive(Clone, Copy, Debug)]
pub(in crate::sketch) enum Measure {
    /// A coordinate or a radius.
    Unknown(usize),
    Length(Arm),
    /// The angle from the x axis, in the plane. Unlike its cosine, it is regular at 0° and 180°.
    Heading(Arm),
    /// The angle between two arms in space.
    Spread(Arm, Arm),
    /// How far the first arm reaches along the second.
    Along(Arm, Arm),
    /// How far the first arm reaches across the second.
    Across(Arm, Arm, Sideways),
    /// One coordinate of a cross product.
    Cross(Arm, Arm, usize),
}

/// A direction at right angles to a line.
#[derive(Clone, Copy, Debug)]
pub(in crate::sketch) enum Sideways {
    /// To its left in the plane; in space, one that depends on the line alone.
    First,
    /// At right angles to that one too.
    Second,
    /// Whichever makes the measure largest.
    Outwards,
}

/// `scale * (sum of weight * measure - target) = 0`, in millimetres.
#[derive(Clone, Debug)]
pub(in crate::sketch) struct Equation {
    pub terms: Vec<(f64, Measure)>,
    pub target: f64,
    /// For angles, the turn after which the equation holds again.
    pub period: Option<f64>,
    pub scale: f64,
    /// None for what holds by itself: a body's shape, or an arc's ends on its circle.
    pub owner: Option<ConstraintId>,
    /// Whether general position keeps it.
    pub relation: bool,
}

/// Values for all the unknowns of a sketch.
#[derive(Clone, Copy)]
pub(in crate::sketch) struct Position<'a> {
    pub unknowns: &'a [f64],
    pub axes: usize,
}

impl Position<'_> {
    pub fn point(self, point: PointId) -> Vector3 {
        let at = &self.unknowns[self.axes * usize::from(point)..];
        Vector3::new(at[0], at[1], if self.axes == 3 { at[2] } else { 0.0 })
    }

    pub fn arm(self, [from, to]: Arm) -> Vector3 {
        self.point(to) - self.point(from)
    }
}

impl Equation {
    pub fn new(terms: impl Into<Vec<(f64, Measure)>>, target: f64) -> Self {
        Self { terms: terms.into(), target, period: None, scale: 1.0, owner: None, relation: true }
    }

    /// An equation between angles that tells a line's two directions apart.
    pub fn turn(terms: impl Into<Vec<(f64, Measure)>>, target: f64) -> Self {
        Self { period: Some(TAU), ..Self::new(terms, target) }
    }

    /// An equation between angles that does not.
    pub fn half_turn(terms: impl Into<Vec<(f64, Measure)>>, target: f64) -> Self {
        Self { period: Some(PI), ..Self::new(terms, target) }
    }

    pub fn residual(&self, at: Position) -> f64 {
        let sum: f64 = self.terms.iter().map(|(weight, measure)| weight * measure.value(at)).sum();
        let off = sum - self.target;
        self.scale * self.period.map_or(off, |period| off - period * (off / period).round())
    }

    /// The derivative of the residual. Its pattern is the same at every position.
    pub fn gradient(&self, at: Position) -> Row<f64> {
        let mut row = Vec::with_capacity(2 * at.axes * self.terms.len());
        for &(weight, measure) in &self.terms {
            let weight = weight * self.scale;
            if let Measure::Unknown(index) = measure {
                row.push((index, weight));
            }
            for ([from, to], slope) in measure.slopes(at).into_iter().flatten() {
                for axis in 0..at.axes {
                    row.push((at.axes * usize::from(to) + axis, weight * slope[axis]));
                    row.push((at.axes * usize::from(from) + axis, -weight * slope[axis]));
                }
            }
        }
        tidy(row)
    }

    /// The arms whose direction it uses, and which therefore must not shrink to nothing.
    pub fn directed_arms(&self) -> impl Iterator<Item = Arm> {
        let arms = self.terms.iter().flat_map(|&(_, measure)| match measure {
            Measure::Heading(arm) | Measure::Along(_, arm) | Measure::Across(_, arm, _) => {
                [Some(arm), None]
            }
            Measure::Spread(first, second) => [Some(first), Some(second)],
            _ => [None, None],
        });
        arms.flatten()
    }
}

impl Measure {
    pub fn value(self, at: Position) -> f64 {
        match self {
            Self::Unknown(index) => at.unknowns[index],
            Self::Length(arm) => at.arm(arm).norm(),
            Self::Heading(arm) => at.arm(arm).y.atan2(at.arm(arm).x),
            Self::Spread(u, v) => {
                let (u, v) = (at.arm(u), at.arm(v));
                u.cross(&v).norm().atan2(u.dot(&v))
            }
            Self::Along(w, u) => at.arm(w).dot(&direction(at.arm(u))),
            Self::Across(w, u, way) => at.arm(w).dot(&way.across(at.arm(u), at.arm(w))),
            Self::Cross(u, v, axis) => at.arm(u).cross(&at.arm(v))[axis],
        }
    }

    /// The derivative by each arm.
    fn slopes(self, at: Position) -> [Option<(Arm, Vector3)>; 2] {
        let both = |first, second| [Some(first), Some(second)];
        match self {
            Self::Unknown(_) => [None, None],
            Self::Length(arm) => [Some((arm, direction(at.arm(arm)))), None],
            Self::Heading(arm) => {
                let u = at.arm(arm);
                [Some((arm, Sideways::First.across(u, u) * per_length(u))), None]
            }
            Self::Spread(first, second) => {
                let (u, v) = (at.arm(first), at.arm(second));
                let normal = direction(u).cross(&Sideways::Outwards.across(u, v));
                let opening = |arm: Vector3| normal.cross(&direction(arm)) * per_length(arm);
                both((first, -opening(u)), (second, opening(v)))
            }
            Self::Along(first, second) => {
                let (w, u) = (at.arm(first), at.arm(second));
                let along = direction(u);
                both((first, along), (second, (w - along * w.dot(&along)) * per_length(u)))
            }
            Self::Across(first, second, way) => {
                let (w, u) = (at.arm(first), at.arm(second));
                let across = way.across(u, w);
                both((first, across), (second, -across * w.dot(&direction(u)) * per_length(u)))
            }
            Self::Cross(first, second, axis) => {
                let unit = Vector3::ith(axis, 1.0);
                both((first, at.arm(second).cross(&unit)), (second, unit.cross(&at.arm(first))))
            }
        }
    }
}

impl Sideways {
    fn across(self, line: Vector3, reach: Vector3) -> Vector3 {
        let along = direction(line);
        let first = || direction(Vector3::z().cross(&along));
        match self {
            Self::First => first(),
            Self::Second => along.cross(&first()),
            Self::Outwards => {
                let outwards = along.cross(&reach).cross(&along);
                outwards.try_normalize(f64::EPSILON * reach.norm()).unwrap_or_else(first)
            }
        }
    }
}

/// An arm of no length points along x, so that a solver can part its ends.
fn direction(arm: Vector3) -> Vector3 {
    arm.try_normalize(0.0).unwrap_or_else(Vector3::x)
}

fn per_length(arm: Vector3) -> f64 {
    Some(arm.norm().recip()).filter(|inverse| inverse.is_finite()).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn derivatives_agree_with_differences() {
        let mut rng = fastrand::Rng::with_seed(4);
        let [u, v] = [[0, 1], [2, 3]].map(|arm| arm.map(PointId::from));
        let measures = [
            (2, Measure::Heading(u)),
            (2, Measure::Across(u, v, Sideways::First)),
            (3, Measure::Length(u)),
            (3, Measure::Spread(u, v)),
            (3, Measure::Along(u, v)),
            (3, Measure::Across(u, v, Sideways::Outwards)),
            (3, Measure::Cross(u, v, 1)),
        ];
        for (axes, measure) in measures {
            let unknowns: Vec<f64> = (0..4 * axes).map(|_| 10.0 * rng.f64()).collect();
            let here = Position { unknowns: &unknowns, axes };
            for (index, slope) in Equation::new([(1.0, measure)], 0.0).gradient(here) {
                let mut moved = unknowns.clone();
                moved[index] += 1e-6;
                let change =
                    measure.value(Position { unknowns: &moved, axes }) - measure.value(here);
                assert!((change / 1e-6 - slope).abs() < 1e-4, "{measure:?}");
            }
        }
    }
}
