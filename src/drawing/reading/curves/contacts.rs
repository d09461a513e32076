//! Which curves pass by a point.

use crate::geometry::{Bounds2, BoxIndex, Curve2, FINE_STEP, Point2, Tolerance, Vector2};

/// Some curves, each under a number of the caller's, indexed by place.
pub struct Contacts<'a> {
    curves: Vec<(usize, &'a Curve2)>,
    index: BoxIndex<2>,
}

impl<'a> Contacts<'a> {
    pub fn new(curves: impl IntoIterator<Item = (usize, &'a Curve2)>) -> Self {
        let curves: Vec<_> = curves.into_iter().collect();
        Self { index: BoxIndex::new(curves.iter().map(|(_, curve)| curve.bounds())), curves }
    }

    pub fn among(marks: &[usize], curves: &'a [Curve2]) -> Self {
        Self::new(marks.iter().map(|&mark| (mark, &curves[mark])))
    }

    /// The curves whose boxes overlap a box.
    pub fn within(&self, bounds: Bounds2) -> impl Iterator<Item = (usize, &'a Curve2)> {
        self.index.overlapping(bounds).into_iter().map(|place| self.curves[place])
    }

    /// The curves that come within `reach` of a point.
    pub fn at(&self, point: Point2, reach: f64) -> impl Iterator<Item = (usize, &'a Curve2)> {
        let near = self.within(Bounds2::of([point]).grown(reach));
        near.filter(move |(_, curve)| curve.distance(point) <= reach)
    }

    /// Whether a point of a curve touches no other.
    pub fn is_free(&self, point: Point2, own: usize, reach: f64) -> bool {
        self.at(point, reach).all(|(other, _)| other == own)
    }
}

/// Each end of a curve with the direction that leads out of it; none if the curve is closed.
pub fn open_ends(curve: &Curve2) -> Vec<(Point2, Vector2)> {
    let [first, last] = curve.ends();
    let is_closed = (first - last).norm() <= Tolerance::ROUNDING * (curve.at(0.5) - first).norm();
    if is_closed {
        Vec::new()
    } else {
        vec![(first, -curve.tangent(0.0)), (last, curve.tangent(1.0))]
    }
}

/// Curves joined end to end: each with whether it is run backwards.
pub struct Chain {
    pub links: Vec<(usize, bool)>,
    pub is_closed: bool,
}

/// Joins ends in the order given, each end at most once. The ends of curve `n` are `2n` and
/// `2n + 1`. Curves that are joined to nothing are left out.
pub fn chains(count: usize, joins: impl IntoIterator<Item = [usize; 2]>) -> Vec<Chain> {
    let mut mate: Vec<Option<usize>> = vec![None; 2 * count];
    for [a, b] in joins {
        if mate[a].is_none() && mate[b].is_none() {
            (mate[a], mate[b]) = (Some(b), Some(a));
        }
    }
    let open_starts = (0..2 * count).filter(|&end| mate[end].is_none() && mate[end ^ 1].is_some());
    let loop_starts = (0..2 * count).filter(|&end| mate[end].is_some());
    let mut is_taken = vec![false; count];
    let mut all = Vec::new();
    for start in open_starts.chain(loop_starts) {
        let entries = std::iter::successors(Some(start), |&entry| mate[entry ^ 1]);
        let fresh = entries.take_while(|entry| !std::mem::replace(&mut is_taken[entry / 2], true));
        let links: Vec<(usize, bool)> = fresh.map(|entry| (entry / 2, entry % 2 == 1)).collect();
        all.extend((!links.is_empty()).then(|| Chain { links, is_closed: mate[start].is_some() }));
    }
    all
}

impl Chain {
    /// The points of each link, in the chain's direction.
    pub fn pieces<'a>(&self, curve: impl Fn(usize) -> &'a Curve2) -> Vec<Vec<Point2>> {
        let piece = |&(link, is_backwards): &(usize, bool)| {
            let mut points = curve(link).polyline(FINE_STEP);
            if is_backwards {
                points.reverse();
            }
            points
        };
        self.links.iter().map(piece).collect()
    }
}
