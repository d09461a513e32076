//! An ellipse, stated by points: its centre, its foci and the ends of its axes.

use super::importer::Importer;
use crate::geometry::{Point2, Vector2};
use crate::sketch::kind::Kind;
use crate::sketch::model::{Constraint, PointId};

#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipse {
    pub center: PointId,
    pub foci: [PointId; 2],
    pub major: [PointId; 2],
    pub minor: [PointId; 2],
    /// For an arc, its ends in counter-clockwise order.
    pub ends: Option<[PointId; 2]>,
}

impl Ellipse {
    /// From its centre, its two semi-axes, and the ends of an arc. None if it is a circle, whose
    /// foci are one.
    pub fn new(
        importer: &mut Importer,
        name: &str,
        (at, [major, minor]): (Point2, [Vector2; 2]),
        ends: Option<[Point2; 2]>,
        given: bool,
    ) -> Option<Self> {
        const LEAST_ECCENTRICITY: f64 = 1e-3;
        let eccentricity = (1.0 - minor.norm_squared() / major.norm_squared()).sqrt();
        (eccentricity > LEAST_ECCENTRICITY && minor.norm() > 0.0).then_some(())?;
        let mut point = |part: &str, at| importer.placed(format!("{name}.{part}"), at, given);
        let center = point("center", at)?;
        let mut pair = |[first, second]: [&str; 2], [a, b]: [Point2; 2]| {
            Some([point(first, a)?, point(second, b)?])
        };
        let about = |arm: Vector2| [at + arm, at - arm];
        let ellipse = Self {
            center,
            foci: pair(["focus1", "focus2"], about(major * eccentricity))?,
            major: pair(["major1", "major2"], about(major))?,
            minor: pair(["minor1", "minor2"], about(minor))?,
            ends: ends.map_or(Some(None), |ends| pair(["start", "end"], ends).map(Some))?,
        };
        if !given {
            let named =
                |(number, part)| Constraint { id: format!("{name} shape {number}"), ..part };
            importer.shaping.extend((1..).zip(ellipse.shape()).map(named));
        }
        Some(ellipse)
    }

    /// What leaves its points the five freedoms of an ellipse, and one for each end.
    fn shape(&self) -> Vec<Constraint> {
        let (center, focus, major, minor) =
            (self.center, self.foci[0], self.major[0], self.minor[0]);
        let opposite = |[a, b]: [PointId; 2]| Constraint::new(Kind::Midpoint, &[center, a, b]);
        let axes = [
            Constraint::new(Kind::Perpendicular, &[center, major, center, minor]),
            Constraint::new(Kind::OnLine, &[focus, center, major]),
            Constraint::new(Kind::Equal, &[center, major, focus, minor]),
        ];
        let ends = self.ends.into_iter().flatten().map(|end| self.through(end));
        [self.foci, self.major, self.minor]
            .map(opposite)
            .into_iter()
            .chain(axes)
            .chain(ends)
            .collect()
    }

    pub fn through(&self, point: PointId) -> Constraint {
        Constraint::new(Kind::OnEllipse, &[point, self.foci[0], self.foci[1], self.minor[0]])
    }

    pub fn equal_to(&self, other: &Self) -> Vec<Constraint> {
        let equal =
            |own, others| Constraint::new(Kind::Equal, &[self.center, own, other.center, others]);
        vec![equal(self.major[0], other.major[0]), equal(self.minor[0], other.minor[0])]
    }

    /// A point inwards along the normal at one of its own, and what keeps it there: the normal
    /// halves the angle between the ways to the foci.
    pub fn normal_at(
        &self,
        importer: &mut Importer,
        at: PointId,
    ) -> Option<(PointId, [Constraint; 2])> {
        let ([f, g], place) = (self.foci, importer.at(at));
        let inwards: Vector2 =
            [f, g].iter().map(|&focus| (importer.at(focus) - place).normalize()).sum();
        let length = (importer.at(self.minor[0]) - importer.at(self.center)).norm();
        let name = format!("{}.normal", importer.sketch.name(at));
        let inner = importer.aid(name, place + inwards.normalize() * length)?;
        let halving = Constraint::new(Kind::EqualAngle, &[at, f, at, inner, at, inner, at, g]);
        Some((
            inner,
            [halving, Constraint::new(Kind::Equal, &[at, inner, self.center, self.minor[0]])],
        ))
    }

    /// The point at which it comes nearest to touching a line.
    pub fn contact(&self, importer: &mut Importer, [a, b]: [PointId; 2]) -> Option<PointId> {
        let (center, along) = (importer.at(self.center), importer.at(b) - importer.at(a));
        let across = Vector2::new(-along.y, along.x);
        let outwards = across * (importer.at(a) - center).dot(&across).signum();
        let [major, minor] = [self.major[0], self.minor[0]].map(|end| importer.at(end) - center);
        let shares = Vector2::new(major.dot(&outwards), minor.dot(&outwards)).try_normalize(0.0)?;
        let name =
            format!("{}.contact", importer.sketch.name(self.center).trim_end_matches(".center"));
        importer.aid(name, center + major * shares.x + minor * shares.y)
    }
}
