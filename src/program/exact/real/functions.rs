//! Division, roots and the transcendental functions. Angles are degrees; `None` is "undefined".

use std::cmp::Ordering::{Equal, Greater, Less};

use dashu_base::{Signed, SquareRoot};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::monomial::{Atom, Kind, Monomial, PI};
use super::{Float, Real, float};

impl Real {
    pub fn pi() -> Self {
        Atom::new(Kind::Pi, PI.clone()).into()
    }

    pub fn recip(&self) -> Option<Self> {
        self.sign().filter(|sign| sign.is_ne())?;
        let terms = match self {
            Self::Rational(value) => return Some(Self::Rational(RBig::ONE / value)),
            Self::Rounded(value) => return Some(Self::rounded(float(&RBig::ONE) / &**value)),
            Self::Sum(terms) => terms,
        };
        let [(Monomial { powers, cosine }, coefficient)] = &terms[..] else {
            let (monic, factor) = self.monic();
            return Some(&monic.as_divisor() * &factor.recip()?);
        };
        let mut inverse = Self::Rational(RBig::ONE / coefficient);
        if let Some(cosine) = cosine.as_ref().map(Self::cos) {
            inverse = match &cosine * &cosine {
                square @ Self::Rational(_) => &inverse * &cosine.over(&square)?,
                _ => &inverse * &cosine.as_divisor(),
            };
        }
        Some(powers.iter().fold(inverse, |inverse, (atom, power)| &inverse * &atom.to_the(-power)))
    }

    fn as_divisor(&self) -> Self {
        Atom::new(Kind::Divisor(self.clone()), self.precise()).to_the(-1)
    }

    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let inverse = divisor.recip()?;
        if let (Self::Sum(_), Self::Sum(_)) = (self, divisor) {
            let ((a, of_a), (b, of_b)) = (self.monic(), divisor.monic());
            if a == b || a == -&b {
                let ratio = of_a.over(&of_b)?;
                return Some(if a == b { ratio } else { -&ratio });
            }
        }
        Some(self * &inverse)
    }

    pub fn sqrt(&self) -> Option<Self> {
        match (self, self.sign()) {
            (_, Some(Less)) => None,
            (_, Some(Equal)) => Some(Self::ZERO),
            (_, None) => Some(Self::rounded(Float::ZERO)),
            (Self::Rational(value), _) => Some(rational_root(value)),
            (Self::Rounded(value), _) => Some(Self::rounded(value.sqrt())),
            _ => Some(Atom::new(Kind::Root(self.clone()), self.precise().sqrt()).into()),
        }
    }

    pub fn sin(&self) -> Self {
        (self - &90.into()).cos()
    }

    /// Spelt with the angle's rational part below 120, and below 60 if that is all of it.
    pub fn cos(&self) -> Self {
        if self.is_rounded() {
            let cosine = Monomial { powers: Vec::new(), cosine: Some(self.clone()) };
            return Self::rounded(cosine.precise());
        }
        let mut terms = self.terms();
        if terms.last().is_some_and(|(_, last)| last.is_negative()) {
            terms = (-self).terms();
        }
        let constant = if terms[0].0.is_one() { terms.remove(0).1 } else { RBig::ZERO };
        let half_turns = (&constant / RBig::from(180)).floor();
        let mut negative = !(&half_turns % IBig::from(2)).is_zero();
        let mut angle = constant - RBig::from(half_turns * 180);
        if terms.is_empty() && angle > RBig::from(90) {
            (angle, negative) = (RBig::from(180) - angle, !negative);
        }
        let is_wide = angle >= RBig::from(if terms.is_empty() { 60 } else { 120 });
        let angle = &Self::from_terms(terms) + &Self::Rational(angle);
        let cosine = match angle {
            _ if angle.is_zero() => Self::ONE,
            _ if angle == 60.into() => Self::ratio(1, 2),
            _ if angle == 90.into() => Self::ZERO,
            Self::Rounded(_) => angle.cos(),
            // Without this, cos 60 = 1/2 would make products depend on their order.
            _ if is_wide => &(&angle - &60.into()).cos() - &(&angle - &120.into()).cos(),
            _ => Monomial { powers: Vec::new(), cosine: Some(angle) }.into(),
        };
        if negative { -&cosine } else { cosine }
    }

    /// The direction of (x, y). With parameters it holds while x and y keep their signs.
    pub fn atan2(y: &Self, x: &Self) -> Option<Self> {
        let half_turn = Self::from(if y.sign() == Some(Less) { -180 } else { 180 });
        match x.sign().unwrap_or(Equal) {
            Greater => Some(y.over(x)?.atan()),
            Less => Some(&y.over(x)?.atan() + &half_turn),
            Equal => Some(Self::from(90 * y.sign()? as i64)),
        }
    }

    pub fn atan(&self) -> Self {
        let whole = Self::from(self.near().atan().to_degrees().round() as i64);
        if self * &whole.cos() == whole.sin() {
            return whole;
        }
        self.apply("atan", self.precise().atan() * float(&RBig::from(180)) / &*PI)
    }

    pub fn exp(&self) -> Option<Self> {
        match self {
            _ if self.is_zero() => Some(Self::ONE),
            _ => (self.near().abs() < 750.0).then(|| self.apply("exp", self.precise().exp())),
        }
    }

    pub fn ln(&self) -> Option<Self> {
        match self {
            _ if self.is_one() => Some(Self::ZERO),
            _ => (self.sign()? == Greater).then(|| self.apply("ln", self.precise().ln())),
        }
    }

    pub fn pow(&self, exponent: &Self) -> Option<Self> {
        let halves = exponent * &2.into();
        let halves = halves.as_rational().filter(|halves| halves.is_int());
        match halves.and_then(|halves| i32::try_from(halves.numerator()).ok()) {
            Some(halves) if halves % 2 == 0 => self.powi(halves / 2),
            Some(halves) => self.sqrt()?.powi(halves),
            None if self.is_zero() => (exponent.sign()? == Greater).then_some(Self::ZERO),
            None => (exponent * &self.ln()?).exp(),
        }
    }

    fn powi(&self, exponent: i32) -> Option<Self> {
        let base = if exponent < 0 { self.recip()? } else { self.clone() };
        let bits = exponent.unsigned_abs();
        Some((0..u32::BITS - bits.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let square = &power * &power;
            if bits >> bit & 1 == 1 { &square * &base } else { square }
        }))
    }

    fn apply(&self, name: &'static str, value: Float) -> Self {
        if self.is_rounded() || value.repr().significand().is_zero() {
            return Self::rounded(value);
        }
        Atom::new(Kind::Function(name, self.clone()), value).into()
    }
}

/// The root of a positive rational, with small squares taken out. Those of 2 and 3 are cosines.
fn rational_root(value: &RBig) -> Real {
    let mut inside = value.clone().into_parts().0.into_parts().1 * value.denominator();
    let mut outside = RBig::from_parts(IBig::ONE, value.denominator().clone());
    for prime in [2_u32, 3, 5, 7, 11, 13] {
        while &inside % (prime * prime) == 0 {
            inside /= prime * prime;
            outside *= RBig::from(prime);
        }
    }
    let whole: UBig = inside.sqrt();
    let root = match u8::try_from(&inside) {
        _ if whole.sqr() == inside => Real::Rational(whole.into()),
        Ok(2) => &Real::from(45).cos() * &2.into(),
        Ok(3) => &Real::from(30).cos() * &2.into(),
        _ => {
            let inside = Real::Rational(inside.into());
            Atom::new(Kind::Root(inside.clone()), inside.precise().sqrt()).into()
        }
    };
    &root * &Real::Rational(outside)
}
