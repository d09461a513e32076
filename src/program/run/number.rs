//! The numbers of a running program, each computed twice.
//!
//! Geometry takes the exact value, so that 0.1 + 0.2 is 0.3. Decisions take the double, so that
//! every loop and condition goes the way that it goes in the modeller.

use std::cmp::Ordering;

use super::{Parameter, Run, degrees};
use crate::program::exact::proviso::Relation;
use crate::program::exact::real::Real;

#[derive(Clone, Debug)]
pub(in crate::program) struct Number {
    /// Read it through [`Run::settle`], which notes that the parameters then matter.
    double: f64,
    /// Absent for infinities and for what is undefined.
    exact: Option<Real>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::program) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::program) enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Comparison {
    pub fn holds(self, order: Option<Ordering>) -> bool {
        order.map_or(self == Self::Unequal, |order| match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        })
    }
}

impl From<Real> for Number {
    fn from(exact: Real) -> Self {
        Self::new(exact.near(), Some(exact))
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self { double: value as f64, exact: Some(value.into()) }
    }
}

impl Number {
    fn new(double: f64, exact: Option<Real>) -> Self {
        Self { double, exact: exact.filter(|_| double.is_finite()).map(Real::kept_short) }
    }

    /// Exactly this double.
    pub fn from_double(double: f64) -> Self {
        Self::new(double, double.try_into().ok().map(Real::Rational))
    }

    pub fn exact(&self) -> Option<&Real> {
        self.exact.as_ref()
    }

    pub fn is_nan(&self) -> bool {
        self.double.is_nan()
    }

    /// Only then can the exact values, which are dear to compare, stand otherwise than the doubles.
    fn is_near(&self, other: &Self) -> bool {
        const NEAR_TIE: f64 = 1e-9;
        (self.double - other.double).abs() < NEAR_TIE * (1.0 + self.double.abs())
    }

    /// Both ways, so that no rounding can decide anything about it.
    fn is_whole(&self) -> bool {
        let exact = self.exact().and_then(Real::as_rational).filter(|exact| exact.is_int());
        exact.is_some_and(|exact| exact.numerator().to_f64().value() == self.double)
    }

    pub fn negated(&self) -> Self {
        Self::new(-self.double, self.exact().map(|exact| -exact))
    }

    fn map(&self, double: fn(f64) -> f64, exact: impl Fn(&Real) -> Option<Real>) -> Self {
        Self::new(double(self.double), self.exact().and_then(exact))
    }

    fn with(&self, other: &Self, double: f64, exact: fn(&Real, &Real) -> Option<Real>) -> Self {
        let both = self.exact().zip(other.exact()).filter(|_| double.is_finite());
        match both {
            Some((a, b)) => Self::new(double, exact(a, b)),
            // Such as 1 / inf.
            None => Self::from_double(double),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.with(other, self.double + other.double, |a, b| Some(a + b))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.with(other, self.double - other.double, |a, b| Some(a - b))
    }

    pub fn times(&self, other: &Self) -> Self {
        self.with(other, self.double * other.double, |a, b| Some(a * b))
    }

    /// With the double that the modeller computes. Where that lies across a jump from the exact
    /// value, it is the one that the part is built from.
    fn computed_as(self, double: f64) -> Self {
        const JUMP: f64 = 1e-3;
        match self.exact() {
            Some(exact) if (exact.near() - double).abs() < JUMP => Self { double, ..self },
            _ => Self::from_double(double),
        }
    }

    pub fn cos(&self) -> Self {
        self.map(degrees::cos, |x| Some(x.cos()))
    }

    pub fn sin(&self) -> Self {
        self.map(degrees::sin, |x| Some(x.sin()))
    }

    pub fn exp(&self) -> Self {
        self.map(f64::exp, Real::exp)
    }
}

impl Run {
    /// Notes a named number, and gives the value that it is to have in this run.
    pub fn parameter(&mut self, name: &str, own: Number) -> Number {
        let Some(value) = own.exact().cloned() else { return own };
        self.parameters.push(Parameter { name: name.into(), value });
        self.overrides.get(name).map_or(own, |setting| setting.clone().into())
    }

    /// The double, for a use that holds only at the present values of the parameters.
    pub fn settle(&mut self, number: &Number) -> f64 {
        if let Some(exact) = number.exact().filter(|exact| exact.has_parameter()) {
            let present = Real::from_decimal(&number.double.abs().to_string());
            let present = &present.unwrap_or(Real::ZERO) * &(number.double.signum() as i64).into();
            self.branch(&(exact - &present), Relation::Zero);
        }
        self.watch_rounding(number.exact());
        number.double
    }

    pub fn compare(&mut self, a: &Number, comparison: Comparison, b: &Number) -> bool {
        let holds = comparison.holds(a.double.partial_cmp(&b.double));
        if !self.has_symbols && (!a.is_near(b) || (a.double == b.double && a.exact == b.exact)) {
            return holds;
        }
        let Some(gap) = a.exact().zip(b.exact()).map(|(a, b)| a - b) else { return holds };
        match (comparison, holds) {
            _ if gap.as_rational().is_some() => {
                if comparison.holds(gap.sign()) != holds {
                    self.note_rounded_decision();
                }
            }
            (Comparison::Greater, true) | (Comparison::AtMost, false) => {
                self.branch(&gap, Relation::Positive);
            }
            (Comparison::AtLeast, true) | (Comparison::Less, false) => {
                self.branch(&gap, Relation::NotNegative);
            }
            (Comparison::Less, true) | (Comparison::AtLeast, false) => {
                self.branch(&-&gap, Relation::Positive);
            }
            (Comparison::AtMost, true) | (Comparison::Greater, false) => {
                self.branch(&-&gap, Relation::NotNegative);
            }
            (Comparison::Equal, true) | (Comparison::Unequal, false) => {
                self.branch(&gap, Relation::Zero);
            }
            _ => self.branch(&gap, Relation::NotZero),
        }
        holds
    }

    fn note_rounded_decision(&mut self) {
        self.warn("rounding decides this; it goes as in the modeller, not as with exact numbers");
    }

    pub fn is_negative(&mut self, number: &Number) -> bool {
        self.compare(number, Comparison::Less, &0.into())
    }

    pub fn arithmetic(&mut self, a: &Number, operator: Arithmetic, b: &Number) -> Number {
        match operator {
            Arithmetic::Add => a.plus(b),
            Arithmetic::Subtract => a.minus(b),
            Arithmetic::Multiply => a.times(b),
            Arithmetic::Divide => self.divide(a, b),
            Arithmetic::Remainder => {
                let double = a.double % b.double;
                let quotient = self.divide(a, b);
                if quotient.exact().is_some_and(Real::has_parameter) {
                    self.truncate(&quotient);
                }
                let times = Number::from_double(((a.double - double) / b.double).round());
                Number { double, ..a.minus(&b.times(&times)) }
            }
            Arithmetic::Power => {
                let is_natural = b.exact().and_then(Real::as_rational).is_some_and(|b| b.is_int());
                if !is_natural || b.double < 0.0 {
                    self.require(
                        a,
                        if a.double > 0.0 { Relation::Positive } else { Relation::NotZero },
                    );
                }
                a.with(b, a.double.powf(b.double), Real::pow)
            }
        }
    }

    pub fn divide(&mut self, a: &Number, b: &Number) -> Number {
        self.require(b, Relation::NotZero);
        a.with(b, a.double / b.double, Real::over)
    }

    /// Notes what an operation needs of its operand, or that it fails at these values.
    fn require(&mut self, number: &Number, relation: Relation) {
        let Some(exact) = number.exact() else { return };
        if number.double > 0.0 || (relation == Relation::NotZero && number.double < 0.0) {
            self.provisos.add(exact, relation, false);
        } else {
            self.settle(number);
        }
    }

    pub fn floor(&mut self, number: &Number) -> Number {
        let floor = Number::from_double(number.double.floor());
        if number.is_whole() {
            return floor;
        }
        self.compare(number, Comparison::AtLeast, &floor);
        self.compare(number, Comparison::Less, &floor.plus(&1.into()));
        floor
    }

    pub fn ceil(&mut self, number: &Number) -> Number {
        self.floor(&number.negated()).negated()
    }

    pub fn truncate(&mut self, number: &Number) -> Number {
        if !number.is_whole() && self.is_negative(number) {
            self.ceil(number)
        } else {
            self.floor(number)
        }
    }

    /// Halves go away from zero.
    pub fn round(&mut self, number: &Number) -> Number {
        let half = Real::ratio(if self.is_negative(number) { -1 } else { 1 }, 2);
        let rounded = self.truncate(&number.plus(&half.into()));
        rounded.computed_as(number.double.round())
    }

    /// How many whole steps fit, forgiving the last bit as OpenSCAD's ranges do.
    pub fn whole_steps(&mut self, steps: &Number) -> f64 {
        self.floor(&Number { double: steps.double.next_up(), ..steps.clone() }).double
    }

    pub fn abs(&mut self, number: &Number) -> Number {
        Number { double: number.double.abs(), ..self.larger(number, &number.negated()) }
    }

    /// The larger by exact value, since no decision of the program rests on it.
    pub fn larger(&mut self, a: &Number, b: &Number) -> Number {
        let is_clear = !self.has_symbols && !a.is_near(b);
        let gap = a.exact().zip(b.exact()).filter(|_| !is_clear).map(|(a, b)| a - b);
        let is_first =
            gap.as_ref().and_then(Real::sign).map_or(a.double >= b.double, Ordering::is_ge);
        if let Some(gap) = gap {
            self.branch(&if is_first { gap } else { -&gap }, Relation::NotNegative);
        }
        Number { double: a.double.max(b.double), ..if is_first { a } else { b }.clone() }
    }

    pub fn smaller(&mut self, a: &Number, b: &Number) -> Number {
        self.larger(&a.negated(), &b.negated()).negated()
    }

    pub fn sqrt(&mut self, number: &Number) -> Number {
        self.require(number, Relation::NotNegative);
        number.map(f64::sqrt, Real::sqrt)
    }

    pub fn ln(&mut self, number: &Number) -> Number {
        self.require(number, Relation::Positive);
        number.map(f64::ln, Real::ln)
    }

    pub fn log10(&mut self, number: &Number) -> Number {
        let (of_number, of_ten) = (self.ln(number), self.ln(&10.into()));
        let quotient = self.divide(&of_number, &of_ten);
        let whole = Number::from_double(quotient.double.round());
        let power = Number::from(10).with(&whole, number.double, Real::pow);
        match power.exact.is_some() && power.exact == number.exact {
            true => whole.computed_as(quotient.double),
            false => quotient,
        }
    }

    pub fn tan(&mut self, angle: &Number) -> Number {
        self.divide(&angle.sin(), &angle.cos()).computed_as(degrees::tan(angle.double))
    }

    pub fn atan2(&mut self, y: &Number, x: &Number) -> Number {
        if !self.compare(x, Comparison::Greater, &0.into()) {
            self.settle(x);
            self.settle(y);
        }
        let double = degrees::atan2(y.double, x.double);
        y.with(x, double, Real::atan2).computed_as(double)
    }

    pub fn atan(&mut self, tangent: &Number) -> Number {
        let double = degrees::inverse(tangent.double.atan(), degrees::tan, tangent.double);
        self.atan2(tangent, &1.into()).computed_as(double)
    }

    pub fn asin(&mut self, sine: &Number) -> Number {
        let cosine = self.sqrt(&Number::from(1).minus(&sine.times(sine)));
        let double = degrees::inverse(sine.double.asin(), degrees::sin, sine.double);
        self.atan2(sine, &cosine).computed_as(double)
    }

    pub fn acos(&mut self, cosine: &Number) -> Number {
        let double = degrees::inverse(cosine.double.acos(), degrees::cos, cosine.double);
        Number::from(90).minus(&self.asin(cosine)).computed_as(double)
    }
}
