//! Real numbers that stay exact through turns, roots and named parameters.
//!
//! A number is a rational, or a sum of rational multiples of [`Monomial`]s. Products of cosines are
//! rewritten as sums, so a turn by 10° and one by 7° multiply to the very same numbers as a turn by
//! 17°. Equal spellings are equal numbers. The converse can fail, which costs a proof by the axioms
//! and never makes a false one.

mod functions;
mod monomial;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_base::{Abs, BitTest, Signed};
use dashu_float::{FBig, round::mode::HalfEven};
use dashu_int::IBig;
use dashu_ratio::RBig;

use monomial::{Atom, Kind, Monomial};

/// The value of a number to [`PRECISION`] bits.
pub(in crate::program) type Float = FBig<HalfEven, 2>;

/// Bits kept of an irrational value: well beyond those of the region kernel.
const PRECISION: usize = 256;
/// An irrational value below 2 to this power may be rounding noise, so it has no known sign.
const NOISE_EXPONENT: isize = -190;
/// Rounded values stay within 2 to this power, either way: a little wider than a double's range.
const WIDEST_EXPONENT: isize = 1100;
/// A rational longer than this, or a sum with more symbols, is rounded: both can double each step.
const LONGEST_BITS: usize = 4096;
const HEAVIEST_SUM: usize = 400;

/// A real number. The order is that of spellings; [`Real::sign`] compares values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::program) enum Real {
    Rational(RBig),
    /// Sorted by monomial, with no zero coefficient.
    Sum(Arc<[(Monomial, RBig)]>),
    /// Too long to keep exactly. Whatever is computed from it is rounded too.
    Rounded(Arc<Float>),
}

impl Real {
    pub const ZERO: Self = Self::Rational(RBig::ZERO);
    pub const ONE: Self = Self::Rational(RBig::ONE);

    pub fn ratio(numerator: i64, denominator: u64) -> Self {
        Self::Rational(RBig::from_parts(numerator.into(), denominator.into()))
    }

    /// Reads `12`, `0.1`, `.5` or `1e-3` as the decimal that it spells.
    pub fn from_decimal(text: &str) -> Option<Self> {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let exponent = isize::from(exponent.parse::<i16>().ok()?) - fraction.len() as isize;
        if digits.len() > 400 || exponent.abs() > 400 {
            return None;
        }
        let digits: IBig = [whole, fraction].concat().parse().ok()?;
        Some(Self::Rational(RBig::from(digits) * RBig::from(10).pow(exponent)))
    }

    /// A named parameter, which has `value` for now.
    pub fn parameter(name: &str, value: &Self) -> Self {
        Atom::new(Kind::Parameter(name.into()), value.precise()).into()
    }

    pub fn rounded(value: Float) -> Self {
        let value = value.with_precision(PRECISION).value();
        Self::Rounded(Arc::new(match magnitude(&value) {
            size if size < -WIDEST_EXPONENT => float(&RBig::ZERO),
            size if size > WIDEST_EXPONENT => value >> (size - WIDEST_EXPONENT),
            _ => value,
        }))
    }

    /// For a program's own arithmetic, which may go on from it for millions of steps. Long
    /// spellings never meet again there, and cost a thousand times as much as their values.
    pub fn kept_short(self) -> Self {
        const MOST_SYMBOLS: usize = 10;
        const MOST_BITS: usize = 4 * PRECISION;
        let is_long = match &self {
            Self::Rational(value) => value.denominator().bit_len() > MOST_BITS,
            Self::Sum(_) => self.weight() > MOST_SYMBOLS && !self.has_parameter(),
            Self::Rounded(_) => false,
        };
        if is_long { Self::rounded(self.precise()) } else { self }
    }

    fn from_rational(value: RBig) -> Self {
        if is_long(&value) { Self::rounded(float(&value)) } else { Self::Rational(value) }
    }

    /// Collects like terms.
    fn from_terms(mut terms: Vec<(Monomial, RBig)>) -> Self {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 += &later.1;
            }
            alike
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        match terms.as_slice() {
            [] => Self::ZERO,
            [(monomial, value)] if monomial.is_one() => Self::from_rational(value.clone()),
            _ => {
                let long = terms.iter().any(|(_, coefficient)| is_long(coefficient));
                let sum = Self::Sum(terms.into());
                if long || sum.weight() > HEAVIEST_SUM { Self::rounded(sum.precise()) } else { sum }
            }
        }
    }

    /// The terms of an exact number.
    fn terms(&self) -> Vec<(Monomial, RBig)> {
        match self {
            Self::Rational(value) => vec![(Monomial::default(), value.clone())],
            Self::Sum(terms) => terms.to_vec(),
            Self::Rounded(_) => unreachable!("rounded numbers are dealt with first"),
        }
    }

    fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        let terms: &[_] = if let Self::Sum(terms) = self { terms } else { &[] };
        terms.iter().map(|(monomial, _)| monomial)
    }

    fn weight(&self) -> usize {
        self.monomials().map(Monomial::weight).sum()
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Rational(value) if value.is_zero())
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Self::Rational(value) if value.is_one())
    }

    pub fn is_rounded(&self) -> bool {
        matches!(self, Self::Rounded(_))
    }

    pub fn as_rational(&self) -> Option<&RBig> {
        if let Self::Rational(value) = self { Some(value) } else { None }
    }

    pub fn has_parameter(&self) -> bool {
        self.monomials().any(Monomial::has_parameter)
    }

    /// The names of the parameters in it.
    pub fn parameters(&self) -> BTreeSet<&str> {
        self.monomials().flat_map(Monomial::parameters).collect()
    }

    /// The value, at the present values of the parameters.
    pub fn precise(&self) -> Float {
        match self {
            Self::Rational(value) => float(value),
            Self::Sum(terms) => terms.iter().map(|(m, c)| m.precise() * float(c)).sum(),
            Self::Rounded(value) => (**value).clone(),
        }
    }

    /// The value, good enough to show and to guide a search.
    pub fn near(&self) -> f64 {
        match self {
            Self::Rational(value) => value.to_f64().value(),
            Self::Sum(terms) => terms.iter().map(|(m, c)| m.near() * c.to_f64_fast()).sum(),
            Self::Rounded(value) => value.to_f64().value(),
        }
    }

    /// The nearest decimal with this many places.
    pub fn to_decimals(&self, places: usize) -> Self {
        let unit = RBig::from(10).pow(places as isize);
        let steps = match self {
            Self::Rational(value) => (value * &unit).round(),
            _ => (self.precise() * float(&unit)).to_int().value(),
        };
        Self::Rational(RBig::from(steps) / unit)
    }

    /// Every digit of a decimal that is too long for a double, as a point in a sliver may be.
    pub fn decimal(&self) -> String {
        match self {
            Self::Rational(value) if !is_short_decimal(value) => {
                value.to_float::<HalfEven, 10>(70).value().to_string()
            }
            _ => self.near().to_string(),
        }
    }

    /// How the value compares with zero, unless it is too close to tell.
    pub fn sign(&self) -> Option<Ordering> {
        if let Self::Rational(value) = self {
            return Some(value.numerator().cmp(&IBig::ZERO));
        }
        let value = self.precise();
        (magnitude(&value) > NOISE_EXPONENT).then(|| value.repr().significand().cmp(&IBig::ZERO))
    }

    /// The positive multiple whose last coefficient is 1 or -1, and the factor taken out.
    pub fn monic(&self) -> (Self, Self) {
        let Self::Sum(terms) = self else { return (self.clone(), Self::ONE) };
        let factor = terms.last().map_or(RBig::ONE, |(_, last)| last.clone().abs());
        (self * &Self::Rational(RBig::ONE / &factor), Self::Rational(factor))
    }

    /// Its rational term, and the rest.
    pub fn split_constant(&self) -> (Self, Self) {
        let constant = match self {
            Self::Sum(terms) if terms[0].0.is_one() => Self::Rational(terms[0].1.clone()),
            Self::Rational(_) => self.clone(),
            _ => Self::ZERO,
        };
        (constant.clone(), self - &constant)
    }

    /// How fast it grows with a parameter, counting only the term that is a multiple of it.
    pub fn slope(&self, name: &str) -> Self {
        let terms = if let Self::Sum(terms) = self { &terms[..] } else { &[] };
        let linear = terms.iter().find(|(monomial, _)| monomial.to_string() == name);
        linear.map_or(Self::ZERO, |(_, coefficient)| Self::Rational(coefficient.clone()))
    }

    /// Whether it is positive whenever the parameters in `positive` are.
    pub fn is_positive_given(&self, positive: &BTreeSet<&str>) -> bool {
        let holds = |(m, c): &(Monomial, RBig)| c.is_positive() && m.is_positive_given(positive);
        matches!(self, Self::Sum(terms) if terms.iter().all(holds))
    }
}

fn float(value: &RBig) -> Float {
    let exact = |integer: IBig| Float::from(integer).with_precision(PRECISION).value();
    let numerator = exact(value.numerator().clone());
    if value.is_int() { numerator } else { numerator / exact(value.denominator().clone().into()) }
}

/// About the base-2 logarithm of the size.
fn magnitude(value: &Float) -> isize {
    match value.repr().significand().bit_len() {
        _ if value.repr().significand().is_zero() => isize::MIN,
        bits => bits as isize + value.repr().exponent(),
    }
}

fn is_long(value: &RBig) -> bool {
    value.numerator().bit_len() + value.denominator().bit_len() > LONGEST_BITS
}

impl From<i64> for Real {
    fn from(value: i64) -> Self {
        Self::Rational(value.into())
    }
}

impl Add for &Real {
    type Output = Real;

    fn add(self, other: Self) -> Real {
        match (self, other) {
            (zero, value) | (value, zero) if zero.is_zero() => value.clone(),
            (Real::Rational(a), Real::Rational(b)) => Real::from_rational(a + b),
            (a, b) if a.is_rounded() || b.is_rounded() => Real::rounded(a.precise() + b.precise()),
            (a, b) => Real::from_terms([a.terms(), b.terms()].concat()),
        }
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        match self {
            Real::Rational(value) => Real::Rational(-value),
            Real::Sum(terms) => Real::Sum(terms.iter().map(|(m, c)| (m.clone(), -c)).collect()),
            Real::Rounded(value) => Real::rounded(-&**value),
        }
    }
}

impl Sub for &Real {
    type Output = Real;

    fn sub(self, other: Self) -> Real {
        self + &-other
    }
}

impl Mul for &Real {
    type Output = Real;

    fn mul(self, other: Self) -> Real {
        match (self, other) {
            (a, b) if a.is_zero() || b.is_zero() => Real::ZERO,
            (one, value) | (value, one) if one.is_one() => value.clone(),
            (Real::Rational(a), Real::Rational(b)) => Real::from_rational(a * b),
            (Real::Rational(factor), Real::Sum(terms))
            | (Real::Sum(terms), Real::Rational(factor)) => {
                Real::from_terms(terms.iter().map(|(m, c)| (m.clone(), c * factor)).collect())
            }
            (Real::Sum(a), Real::Sum(b)) if a.len() * b.len() <= HEAVIEST_SUM => {
                let mut terms = Vec::new();
                for ((m, c), (n, d)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
                    let product = &m.times(n) * &Real::Rational(c * d);
                    if product.is_rounded() {
                        return Real::rounded(self.precise() * other.precise());
                    }
                    terms.extend(product.terms());
                }
                Real::from_terms(terms)
            }
            (a, b) => Real::rounded(a.precise() * b.precise()),
        }
    }
}

/// Exact for parameters and short rationals, and otherwise to six decimals after a `~`.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rational(value) if is_short_decimal(value) => write!(f, "{}", self.near()),
            Self::Rational(value) if value.denominator().bit_len() < 12 => write!(f, "{value}"),
            Self::Sum(terms) if self.has_parameter() => {
                for (index, (monomial, coefficient)) in terms.iter().rev().enumerate() {
                    let signs = if index == 0 { ["", "-"] } else { [" + ", " - "] };
                    f.write_str(signs[usize::from(coefficient.is_negative())])?;
                    match Self::Rational(coefficient.clone().abs()) {
                        size if monomial.is_one() => write!(f, "{size}")?,
                        size if size.is_one() => write!(f, "{monomial}")?,
                        size => write!(f, "{size} {monomial}")?,
                    }
                }
                Ok(())
            }
            _ => write!(f, "~{:.6}", self.near()),
        }
    }
}

fn is_short_decimal(value: &RBig) -> bool {
    let text = value.to_f64().value().abs().to_string();
    Real::from_decimal(&text) == Some(Real::Rational(value.clone().abs()))
}
