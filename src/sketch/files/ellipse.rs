//! An ellipse, stated by points: its centre, its foci and the ends of its axes.

use crate::sketch::model::{Constraint, Kind, PointId};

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
    /// What leaves its points the five freedoms of an ellipse, and one for each end.
    pub fn shape(&self) -> Vec<Constraint> {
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
}
