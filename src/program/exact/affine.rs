//! Exact vectors and affine maps. Turns are right-handed, in degrees, about the origin.

use std::array::from_fn;

use super::real::Real;

pub(in crate::program) type Vector = [Real; 3];

pub(in crate::program) const ORIGIN: Vector = [Real::ZERO; 3];

pub(in crate::program) fn unit(axis: usize) -> Vector {
    from_fn(|i| if i == axis { Real::ONE } else { Real::ZERO })
}

pub(in crate::program) fn add(a: &Vector, b: &Vector) -> Vector {
    from_fn(|i| &a[i] + &b[i])
}

pub(in crate::program) fn sub(a: &Vector, b: &Vector) -> Vector {
    from_fn(|i| &a[i] - &b[i])
}

pub(in crate::program) fn scale(a: &Vector, factor: &Real) -> Vector {
    from_fn(|i| &a[i] * factor)
}

pub(in crate::program) fn dot(a: &Vector, b: &Vector) -> Real {
    &(&(&a[0] * &b[0]) + &(&a[1] * &b[1])) + &(&a[2] * &b[2])
}

pub(in crate::program) fn cross(a: &Vector, b: &Vector) -> Vector {
    from_fn(|i| &(&a[(i + 1) % 3] * &b[(i + 2) % 3]) - &(&a[(i + 2) % 3] * &b[(i + 1) % 3]))
}

/// The angle of corner `index` of a regular polygon.
pub(in crate::program) fn corner_angle(index: usize, corners: usize) -> Real {
    Real::ratio(360 * index as i64, corners as u64)
}

/// A map of space, given by where it sends the three unit vectors and the origin.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::program) struct Affine {
    pub axes: [Vector; 3],
    pub origin: Vector,
}

impl Affine {
    pub fn identity() -> Self {
        Self::shift(ORIGIN)
    }

    pub fn is_identity(&self) -> bool {
        *self == Self::identity()
    }

    pub fn shift(origin: Vector) -> Self {
        Self { axes: from_fn(unit), origin }
    }

    /// Sends the unit cube to the box of this size and corner.
    pub fn onto_box(origin: Vector, size: &Vector) -> Self {
        Self { axes: from_fn(|axis| scale(&unit(axis), &size[axis])), origin }
    }

    pub fn turn(axis: usize, angle: &Real) -> Self {
        let mut turn = Self::identity();
        if !angle.is_zero() {
            let (u, v, cos, sin) = ((axis + 1) % 3, (axis + 2) % 3, angle.cos(), angle.sin());
            (turn.axes[u][u], turn.axes[v][u]) = (cos.clone(), -&sin);
            (turn.axes[u][v], turn.axes[v][v]) = (sin, cos);
        }
        turn
    }

    /// A turn about a unit vector, by Rodrigues' formula.
    pub fn turn_about(axis: &Vector, angle: &Real) -> Self {
        let (cos, sin) = (angle.cos(), angle.sin());
        let image = |i| {
            let along = scale(axis, &(&axis[i] * &(&Real::ONE - &cos)));
            add(&add(&scale(&unit(i), &cos), &scale(&cross(axis, &unit(i)), &sin)), &along)
        };
        Self { axes: from_fn(image), origin: ORIGIN }
    }

    /// The same map, taken about another centre.
    pub fn about(&self, centre: &Vector) -> Self {
        Self::shift(centre.clone()).after(self).after(&Self::shift(sub(&ORIGIN, centre)))
    }

    pub fn of_vector(&self, vector: &Vector) -> Vector {
        let mut image = ORIGIN;
        for (axis, amount) in self.axes.iter().zip(vector).filter(|(_, amount)| !amount.is_zero()) {
            for (sum, entry) in image.iter_mut().zip(axis).filter(|(_, entry)| !entry.is_zero()) {
                *sum = &*sum + &(entry * amount);
            }
        }
        image
    }

    pub fn of_point(&self, point: &Vector) -> Vector {
        add(&self.of_vector(point), &self.origin)
    }

    /// First `inner`, then this.
    pub fn after(&self, inner: &Self) -> Self {
        let axes = inner.axes.each_ref().map(|axis| self.of_vector(axis));
        Self { axes, origin: self.of_point(&inner.origin) }
    }

    pub fn determinant(&self) -> Real {
        dot(&cross(&self.axes[0], &self.axes[1]), &self.axes[2])
    }

    pub fn inverse(&self) -> Option<Self> {
        let factor = self.determinant().recip()?;
        let rows: [Vector; 3] =
            from_fn(|i| scale(&cross(&self.axes[(i + 1) % 3], &self.axes[(i + 2) % 3]), &factor));
        let axes = from_fn(|column| from_fn(|row| rows[row][column].clone()));
        Some(Self { axes, origin: from_fn(|row| -&dot(&rows[row], &self.origin)) })
    }

    /// What the map does within the xy plane, with z left alone.
    pub fn flattened(&self) -> Self {
        let flat = |vector: &Vector| [vector[0].clone(), vector[1].clone(), Real::ZERO];
        let axes = [flat(&self.axes[0]), flat(&self.axes[1]), unit(2)];
        Self { axes, origin: flat(&self.origin) }
    }

    pub fn numbers(&self) -> impl Iterator<Item = &Real> {
        self.axes.iter().flatten().chain(&self.origin)
    }
}
