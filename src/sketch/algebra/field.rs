//! The two kinds of number that ranks are taken in: floating point, and exact modulo a prime.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// Numbers that elimination can work in.
pub(crate) trait Field:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;

    /// How good a pivot this is. Exact numbers are 0 or 1.
    fn size(self) -> f64;

    fn random(rng: &mut fastrand::Rng) -> Self;
}

impl Field for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    fn size(self) -> f64 {
        self.abs()
    }

    fn random(rng: &mut fastrand::Rng) -> Self {
        2.0 * rng.f64() - 1.0
    }
}

/// A whole number modulo 2^61 - 1. A polynomial of degree n that is not zero everywhere is zero at
/// a random point with a chance below n / 2^61, so a random point is a general one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modular(u64);

const PRIME: u64 = (1 << 61) - 1;

impl Modular {
    pub fn new(number: i64) -> Self {
        Self(number.rem_euclid(PRIME as i64) as u64)
    }

    fn reduced(below_twice: u64) -> Self {
        Self(if below_twice >= PRIME { below_twice - PRIME } else { below_twice })
    }

    /// By Fermat's little theorem. Zero gives zero.
    fn inverse(self) -> Self {
        (0..61).rev().fold(Self::ONE, |power, bit| {
            if (PRIME - 2) >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }
}

impl Field for Modular {
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1);

    fn size(self) -> f64 {
        f64::from(self.0 != 0)
    }

    fn random(rng: &mut fastrand::Rng) -> Self {
        Self(rng.u64(..PRIME))
    }
}

impl Add for Modular {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::reduced(self.0 + other.0)
    }
}

impl Sub for Modular {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::reduced(self.0 + PRIME - other.0)
    }
}

impl Neg for Modular {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul for Modular {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self::reduced((product as u64 & PRIME) + (product >> 61) as u64)
    }
}

impl Div for Modular {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.inverse())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_undoes_multiplication() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let [a, b] = [(); 2].map(|()| Modular::random(&mut rng));
            assert_eq!(a * b / b, a);
        }
        assert_eq!(Modular::new(-3) * Modular::new(-4), Modular::new(12));
    }
}
