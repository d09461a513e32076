//! Axis-aligned boxes, and an index that finds the ones that overlap.

use nalgebra::{Point, SVector};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// A closed box. The box of no points overlaps nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds<const D: usize> {
    pub min: Point<f64, D>,
    pub max: Point<f64, D>,
}

pub(crate) type Bounds2 = Bounds<2>;
pub(crate) type Bounds3 = Bounds<3>;

impl<const D: usize> Bounds<D> {
    pub fn of(points: impl IntoIterator<Item = Point<f64, D>>) -> Self {
        Self::around(points.into_iter().map(|point| Self { min: point, max: point }))
    }

    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        let far = Point::from([f64::INFINITY; D]);
        boxes.into_iter().fold(Self { min: far, max: -far }, |all, next| Self {
            min: all.min.inf(&next.min),
            max: all.max.sup(&next.max),
        })
    }

    pub fn size(&self) -> SVector<f64, D> {
        self.max - self.min
    }

    pub fn center(&self) -> Point<f64, D> {
        nalgebra::center(&self.min, &self.max)
    }

    #[must_use]
    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min.map(|x| x - margin), max: self.max.map(|x| x + margin) }
    }

    /// What the two boxes share.
    #[must_use]
    pub fn common(&self, other: &Self) -> Self {
        Self { min: self.min.sup(&other.min), max: self.max.inf(&other.max) }
    }

    pub fn is_empty(&self) -> bool {
        (0..D).any(|k| self.min[k] > self.max[k])
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.common(other).is_empty()
    }

    pub fn contains(&self, point: Point<f64, D>) -> bool {
        (0..D).all(|k| self.min[k] <= point[k] && point[k] <= self.max[k])
    }

    pub fn corners(self) -> impl Iterator<Item = Point<f64, D>> {
        let pick = move |bits: usize, k| if bits >> k & 1 == 0 { self.min[k] } else { self.max[k] };
        (0..1 << D).map(move |bits| Point::from(std::array::from_fn(|k| pick(bits, k))))
    }

    /// The range of `t` for which `origin + t * direction` is in the box.
    pub fn span(&self, origin: Point<f64, D>, direction: SVector<f64, D>) -> Option<[f64; 2]> {
        let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
        for k in 0..D {
            let (low, high) = (self.min[k] - origin[k], self.max[k] - origin[k]);
            if direction[k] != 0.0 {
                let (a, b) = (low / direction[k], high / direction[k]);
                (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (from <= to).then_some([from, to])
    }
}

/// Boxes by their places in the list that they came in.
#[derive(Clone, Debug)]
pub(crate) struct BoxIndex<const D: usize>(RTree<GeomWithData<Rectangle<[f64; D]>, usize>>);

impl<const D: usize> BoxIndex<D> {
    pub fn new(boxes: impl IntoIterator<Item = Bounds<D>>) -> Self {
        let filled = boxes.into_iter().enumerate().filter(|(_, bounds)| !bounds.is_empty());
        let entries = filled.map(|(place, Bounds { min, max })| {
            GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), place)
        });
        Self(RTree::bulk_load(entries.collect()))
    }

    /// The boxes that overlap `query`, in ascending order.
    pub fn overlapping(&self, query: Bounds<D>) -> Vec<usize> {
        let query = AABB::from_corners(query.min.into(), query.max.into());
        let found = self.0.locate_in_envelope_intersecting(query);
        let mut places: Vec<usize> = found.map(|entry| entry.data).collect();
        places.sort_unstable();
        places
    }

    /// Whether any of the boxes that come within `reach` of a point passes a test.
    pub fn any_near(&self, point: Point<f64, D>, reach: f64, test: impl Fn(usize) -> bool) -> bool {
        let Bounds { min, max } = Bounds { min: point, max: point }.grown(reach);
        let query = AABB::from_corners(min.into(), max.into());
        self.0.locate_in_envelope_intersecting(query).any(|entry| test(entry.data))
    }

    /// The boxes that come within `reach` of a point, in ascending order.
    pub fn near(&self, point: Point<f64, D>, reach: f64) -> Vec<usize> {
        self.overlapping(Bounds { min: point, max: point }.grown(reach))
    }
}
