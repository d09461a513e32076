//! Points and planes in homogeneous integers, with doubles beside them to settle the easy cases.

use std::array::from_fn;
use std::cmp::Ordering;
use std::rc::Rc;

use dashu_base::{BitTest, Gcd, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::geometry::{Point3, Vector3};
use crate::program::exact::affine::{Affine, Vector};
use crate::program::exact::real::{Float, Real};

/// Millimetres within which an irrational point lies on a plane: a little over 2^-[`GRID_BITS`].
pub(in crate::program) const TOLERANCE: f64 = 1e-24;
const GRID_BITS: usize = 80;
/// Bits kept of an irrational coordinate. The hundred beyond the grid absorb the loss where planes
/// meet at tiny angles.
const KEPT_BITS: usize = 184;
/// The doubles' relative error, with room to spare. Nearer than this, the integers decide.
pub(super) const DOUBLE_ERROR: f64 = 1e-14;

type Quad = [IBig; 4];

/// A point's coordinates in steps of the tolerance, for finding it again.
pub(super) type PointKey = [i128; 3];
/// The same for a plane, whichever way it faces.
pub(in crate::program) type PlaneKey = Vec<IBig>;

/// (x, y, z) over a positive w.
#[derive(Clone, Debug)]
pub(super) struct Point {
    whole: Rc<Quad>,
    pub is_exact: bool,
    pub near: Point3,
}

/// Where ax + by + cz + d is 0. It is positive in front.
#[derive(Clone, Debug)]
pub(super) struct Plane {
    whole: Rc<Quad>,
    is_exact: bool,
    pub normal: Vector3,
    offset: f64,
}

impl Point {
    fn new(mut whole: Quad, is_exact: bool) -> Self {
        if whole[3].is_negative() {
            whole = whole.map(|entry| -entry);
        }
        shorten(&mut whole, is_exact, 3..4);
        let near = Point3::from(from_fn::<_, 3, _>(|axis| ratio(&whole[axis], &whole[3])));
        Self { whole: Rc::new(whole), is_exact, near }
    }

    pub fn at(position: &Vector) -> Self {
        let (whole, denominator, is_exact) = over_one_denominator(position.each_ref());
        let [x, y, z] = whole;
        Self::new([x, y, z, denominator], is_exact)
    }

    pub fn position(&self) -> Vector {
        let float = |whole: &IBig| Float::from(whole.clone()).with_precision(2 * KEPT_BITS).value();
        from_fn(|axis| match (&self.whole[axis], &self.whole[3]) {
            (entry, w) if self.is_exact => {
                Real::Rational(RBig::from_parts_signed(entry.clone(), w.clone()))
            }
            (entry, w) => Real::rounded(float(entry) / float(w)),
        })
    }

    /// Where three planes meet, unless they share a direction.
    pub fn meet(planes: [&Plane; 3]) -> Option<Self> {
        let whole = cofactors(planes.map(|plane| &*plane.whole));
        (!whole[3].is_zero()).then(|| Self::new(whole, planes.iter().all(|plane| plane.is_exact)))
    }

    /// A point strictly within the hull of these. Its weights are so irregular that it lines up
    /// with nothing in a model.
    pub fn among(points: &[Self]) -> Self {
        let mut random = fastrand::Rng::with_seed(points.len() as u64);
        let longest = points.iter().map(|point| point.whole[3].bit_len()).max().unwrap_or(0);
        let mut sum: Quad = Default::default();
        for point in points {
            let weight = IBig::from(random.u64(1 << 62..)) << (longest - point.whole[3].bit_len());
            sum.iter_mut().zip(&*point.whole).for_each(|(sum, entry)| *sum += entry * &weight);
        }
        let near = Point3::from(from_fn::<_, 3, _>(|axis| ratio(&sum[axis], &sum[3])));
        Self { whole: Rc::new(sum), is_exact: true, near }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let (a, b) = (&self.whole, &other.whole);
        let entry = |i: usize| if i < 3 { &a[i] * &b[3] + &b[i] * &a[3] } else { &a[3] * &b[3] };
        Self::new(from_fn(entry), self.is_exact && other.is_exact)
    }

    /// Where the way from this point below z = 0 to one above it passes through.
    pub fn at_ground(&self, above: &Self) -> Self {
        let (a, b) = (&self.whole, &above.whole);
        Self::new(from_fn(|i| &a[i] * &b[2] - &b[i] * &a[2]), self.is_exact && above.is_exact)
    }

    /// The vector to another point, accurate however close it is.
    pub fn towards(&self, other: &Self) -> Vector3 {
        let (a, b) = (&self.whole, &other.whole);
        let w = &a[3] * &b[3];
        Vector3::from_fn(|axis, _| ratio(&(&b[axis] * &a[3] - &a[axis] * &b[3]), &w))
    }

    pub fn key(&self) -> PointKey {
        from_fn(|axis| on_grid(&self.whole[axis], &self.whole[3]).try_into().unwrap_or(i128::MAX))
    }

    /// Compares one coordinate, with no tolerance.
    pub fn compare(&self, other: &Self, axis: usize) -> Ordering {
        let (a, b) = (self.near[axis], other.near[axis]);
        if (a - b).abs() > DOUBLE_ERROR * (a.abs() + b.abs()) {
            return a.total_cmp(&b);
        }
        (&self.whole[axis] * &other.whole[3]).cmp(&(&other.whole[axis] * &self.whole[3]))
    }

    /// The line to another point as seen along an axis: its coefficients of u, v and w.
    fn line_to(&self, other: &Self, axis: usize) -> [IBig; 3] {
        let (a, b, at) = (&self.whole, &other.whole, [(axis + 1) % 3, (axis + 2) % 3, 3]);
        from_fn(|i| {
            let (j, k) = (at[(i + 1) % 3], at[(i + 2) % 3]);
            &a[j] * &b[k] - &a[k] * &b[j]
        })
    }

    /// Names the line to another point among those of a plane that is not parallel to the axis.
    pub fn line_key(&self, other: &Self, axis: usize) -> Vec<IBig> {
        projective_key(&self.line_to(other, axis))
    }

    /// Whether the way from `from` to `to` passes with this point on its left, seen from +x.
    pub fn is_left_of(&self, from: &Self, to: &Self) -> bool {
        let (along, across) = (to.near - from.near, self.near - from.near);
        let turn = along.y * across.z - along.z * across.y;
        let size: f64 = [self, from, to].iter().map(|at| at.near.y.abs() + at.near.z.abs()).sum();
        if turn.abs() > DOUBLE_ERROR * size * size {
            return turn > 0.0;
        }
        let [a, b, c] = from.line_to(to, 0);
        (a * &self.whole[1] + b * &self.whole[2] + c * &self.whole[3]).is_positive()
    }
}

impl Plane {
    fn new(mut whole: Quad, is_exact: bool) -> Self {
        shorten(&mut whole, is_exact, 0..3);
        let unit = IBig::ONE << longest(&whole[..3]);
        let [a, b, c, d] = whole.each_ref().map(|entry| ratio(entry, &unit));
        let length = Vector3::new(a, b, c).norm();
        let normal = Vector3::new(a, b, c) / length;
        Self { whole: Rc::new(whole), is_exact, normal, offset: d / length }
    }

    /// The plane from whose front the points run counter-clockwise, unless they are in line.
    pub fn through(points: [&Point; 3]) -> Option<Self> {
        /// A triangle of irrational points with an area below 2 to minus this is a line.
        const NO_AREA_BITS: usize = KEPT_BITS - 44;
        let whole = cofactors(points.map(|point| &*point.whole));
        let is_exact = points.iter().all(|point| point.is_exact);
        let scale: usize = points.iter().map(|point| point.whole[3].bit_len()).sum();
        let size = longest(&whole[..3]);
        (size > 0 && (is_exact || size + NO_AREA_BITS > scale)).then(|| Self::new(whole, is_exact))
    }

    /// The plane where a coordinate has this finite value, facing up the axis.
    pub fn square_to(axis: usize, value: f64) -> Self {
        let (numerator, denominator) = RBig::try_from(value).unwrap_or_default().into_parts();
        let mut whole: Quad = Default::default();
        (whole[axis], whole[3]) = (denominator.into(), -numerator);
        Self::new(whole, true)
    }

    /// About how far a point is in front.
    pub fn height(&self, point: &Point3) -> f64 {
        self.normal.dot(&point.coords) + self.offset
    }

    /// `Greater` in front and `Less` behind.
    pub fn side(&self, point: &Point) -> Ordering {
        let height = self.height(&point.near);
        let size = point.near.coords.abs().sum() + self.offset.abs();
        if height.abs() > DOUBLE_ERROR * size + 2.0 * TOLERANCE {
            return height.total_cmp(&0.0);
        }
        let height = self.whole_height(point);
        let scale = longest(&self.whole[..3]) + point.whole[3].bit_len();
        if !(self.is_exact && point.is_exact) && length(&height) + GRID_BITS + 2 <= scale {
            return Ordering::Equal;
        }
        height.cmp(&IBig::ZERO)
    }

    fn whole_height(&self, point: &Point) -> IBig {
        self.whole.iter().zip(&*point.whole).map(|(a, b)| a * b).sum()
    }

    /// Whether the ray from a point along +x meets the plane, with no tolerance.
    pub fn is_ahead_of(&self, point: &Point) -> bool {
        let side = match self.side(point) {
            Ordering::Equal => self.whole_height(point).cmp(&IBig::ZERO),
            side => side,
        };
        side.is_ne() && side.reverse() == self.whole[0].cmp(&IBig::ZERO)
    }

    pub fn key(&self) -> PlaneKey {
        projective_key(&*self.whole)
    }
}

/// An affine map in integers.
pub(super) struct Map {
    /// The three axes and the origin, over `denominator`.
    entries: [IBig; 12],
    denominator: IBig,
    is_exact: bool,
}

impl Map {
    pub fn new(map: &Affine) -> Self {
        let entry = |i: usize| if i < 9 { &map.axes[i / 3][i % 3] } else { &map.origin[i - 9] };
        let (entries, denominator, is_exact) = over_one_denominator(from_fn(entry));
        Self { entries, denominator, is_exact }
    }

    pub fn of(&self, point: &Point) -> Point {
        let entry = |row: usize| match row {
            3 => &self.denominator * &point.whole[3],
            _ => (0..4).map(|column| &self.entries[3 * column + row] * &point.whole[column]).sum(),
        };
        Point::new(from_fn(entry), self.is_exact && point.is_exact)
    }
}

/// The numerators, their denominator, and whether they are exact.
fn over_one_denominator<const N: usize>(numbers: [&Real; N]) -> ([IBig; N], IBig, bool) {
    let Some(rationals) = numbers.iter().map(|n| n.as_rational()).collect::<Option<Vec<_>>>()
    else {
        let fixed = |number: &Real| match number.as_rational() {
            Some(value) => (value.numerator() << KEPT_BITS) / value.denominator(),
            None => (number.precise() << KEPT_BITS as isize).to_int().value(),
        };
        return (numbers.map(fixed), IBig::ONE << KEPT_BITS, false);
    };
    let common = rationals.iter().fold(UBig::ONE, |common, value| {
        value.denominator() / (&common).gcd(value.denominator()) * common
    });
    let numerator = |i: usize| rationals[i].numerator() * (&common / rationals[i].denominator());
    (from_fn(numerator), common.into(), true)
}

/// The vector square to three others: their plane if they are points, their point if planes.
fn cofactors([a, b, c]: [&Quad; 3]) -> Quad {
    let minor = |i: usize, j: usize| &b[i] * &c[j] - &b[j] * &c[i];
    let [m01, m02, m03, m12, m13, m23] =
        [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].map(|(i, j)| minor(i, j));
    [
        &a[1] * &m23 - &a[2] * &m13 + &a[3] * &m12,
        &a[2] * &m03 - &a[0] * &m23 - &a[3] * &m02,
        &a[0] * &m13 - &a[1] * &m03 + &a[3] * &m01,
        &a[1] * &m02 - &a[0] * &m12 - &a[2] * &m01,
    ]
}

/// Keeps the integers from growing: by their common factor, or by dropping the lowest bits.
fn shorten(whole: &mut Quad, is_exact: bool, measured: std::ops::Range<usize>) {
    const WORTH_REDUCING_BITS: usize = 96;
    let bits = longest(&whole[measured]);
    if !is_exact && bits > KEPT_BITS {
        whole.iter_mut().for_each(|entry| *entry >>= bits - KEPT_BITS);
    } else if is_exact && bits > WORTH_REDUCING_BITS {
        let entries = whole.iter().filter(|entry| !entry.is_zero());
        let factor = entries.fold(UBig::ZERO, |factor, entry| factor.gcd(entry.unsigned_abs()));
        whole.iter_mut().for_each(|entry| *entry /= &factor);
    }
}

fn length(whole: &IBig) -> usize {
    match whole.as_sign_words().1 {
        [] => 0,
        [lower @ .., top] => lower.len() * 8 * size_of_val(top) + top.bit_len(),
    }
}

fn longest(entries: &[IBig]) -> usize {
    entries.iter().map(length).max().unwrap_or(0)
}

fn ratio(numerator: &IBig, denominator: &IBig) -> f64 {
    let top = |whole: &IBig| {
        let dropped = length(whole).saturating_sub(62);
        (i64::try_from(whole >> dropped).unwrap_or(0) as f64, dropped as i32)
    };
    let ((a, of_a), (b, of_b)) = (top(numerator), top(denominator));
    a / b * 2_f64.powi(of_a - of_b)
}

/// The nearest whole number of grid steps. The denominator is positive.
fn on_grid(numerator: &IBig, denominator: &IBig) -> IBig {
    let halves = (numerator << (GRID_BITS + 1)) / denominator;
    (halves.signum() + halves) / 2
}

/// The same for all multiples of a line's or plane's coefficients.
fn projective_key(coefficients: &[IBig]) -> Vec<IBig> {
    const IRREGULAR: [u64; 3] = [0x9e37_79b9_7f4a, 0x6a09_e667_f3bc, 0x3c6e_f372_fe94];
    let direction = coefficients[..coefficients.len() - 1].iter().zip(IRREGULAR);
    let scale: IBig = direction.map(|(entry, weight)| entry * weight).sum();
    let (sign, size) = (scale.signum() << 48, IBig::from(scale.unsigned_abs()).max(IBig::ONE));
    coefficients.iter().map(|entry| on_grid(&(entry * &sign), &size)).collect()
}
