//! The irrational factors of a number: powers of atoms, and at most one cosine.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::{Arc, LazyLock};

use dashu_ratio::RBig;

use super::{Float, PRECISION, Real, float};

pub(super) static PI: LazyLock<Float> = LazyLock::new(|| Float::pi(PRECISION));

/// A product of powers of atoms, sorted, times the cosine of an angle in degrees.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::program) struct Monomial {
    pub(super) powers: Vec<(Atom, i32)>,
    pub(super) cosine: Option<Real>,
}

/// A number that arithmetic does not look into, with its value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Atom(Arc<(Kind, Float)>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Pi,
    Parameter(String),
    /// A sum in brackets, which only ever has a negative power.
    Divisor(Real),
    Root(Real),
    /// `exp`, `ln` or `atan` of a number.
    Function(&'static str, Real),
}

impl Atom {
    pub fn new(kind: Kind, value: Float) -> Self {
        Self(Arc::new((kind, value)))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.0
    }

    fn argument(&self) -> Option<&Real> {
        match self.kind() {
            Kind::Pi | Kind::Parameter(_) => None,
            Kind::Divisor(inner) | Kind::Root(inner) | Kind::Function(_, inner) => Some(inner),
        }
    }

    /// The atom to a power, with brackets opened and roots squared away where that can be done.
    pub fn to_the(&self, power: i32) -> Real {
        match self.kind() {
            _ if power == 0 => Real::ONE,
            Kind::Divisor(inner) if power > 0 => inner * &self.to_the(power - 1),
            Kind::Root(inner) if power > 1 => inner * &self.to_the(power - 2),
            Kind::Root(Real::Rational(inner)) if power < 0 => {
                &Real::Rational(RBig::ONE / inner) * &self.to_the(power + 2)
            }
            _ => Monomial { powers: vec![(self.clone(), power)], cosine: None }.into(),
        }
    }
}

impl From<Atom> for Real {
    fn from(atom: Atom) -> Self {
        atom.to_the(1)
    }
}

impl From<Monomial> for Real {
    fn from(monomial: Monomial) -> Self {
        Self::from_terms(vec![(monomial, RBig::ONE)])
    }
}

impl Monomial {
    pub(super) fn is_one(&self) -> bool {
        self.powers.is_empty() && self.cosine.is_none()
    }

    fn arguments(&self) -> impl Iterator<Item = &Real> {
        self.powers.iter().filter_map(|(atom, _)| atom.argument()).chain(&self.cosine)
    }

    /// How many symbols it takes to write.
    pub(super) fn weight(&self) -> usize {
        let powers = self.powers.iter().map(|(_, power)| power.unsigned_abs() as usize);
        1 + powers.chain(self.arguments().map(Real::weight)).sum::<usize>()
    }

    pub(super) fn has_parameter(&self) -> bool {
        self.powers.iter().any(|(atom, _)| matches!(atom.kind(), Kind::Parameter(_)))
            || self.arguments().any(Real::has_parameter)
    }

    pub(super) fn parameters(&self) -> Vec<&str> {
        let own = self.powers.iter().filter_map(|(atom, _)| match atom.kind() {
            Kind::Parameter(name) => Some(name.as_str()),
            _ => None,
        });
        own.chain(self.arguments().flat_map(Real::parameters)).collect()
    }

    pub(super) fn is_positive_given(&self, positive: &BTreeSet<&str>) -> bool {
        let is_positive = |(atom, _): &(Atom, i32)| match atom.kind() {
            Kind::Parameter(name) => positive.contains(name.as_str()),
            kind => *kind == Kind::Pi,
        };
        // The cosine of a rational angle is kept in the first quadrant.
        self.powers.iter().all(is_positive)
            && self.cosine.iter().all(|angle| angle.as_rational().is_some())
    }

    pub(super) fn times(&self, other: &Self) -> Real {
        let mut powers = BTreeMap::new();
        for (atom, power) in self.powers.iter().chain(&other.powers) {
            *powers.entry(atom.clone()).or_insert(0) += power;
        }
        let (squares, powers): (Vec<_>, Vec<_>) = (powers.into_iter())
            .filter(|&(_, power)| power != 0)
            .partition(|(atom, power)| matches!(atom.kind(), Kind::Root(_)) && *power > 1);
        let product = match (&self.cosine, &other.cosine) {
            (Some(a), Some(b)) => {
                let sum = &(&(a - b).cos() + &(a + b).cos()) * &Real::ratio(1, 2);
                &sum * &Self { powers, cosine: None }.into()
            }
            (a, b) => Self { powers, cosine: a.clone().or(b.clone()) }.into(),
        };
        squares.iter().fold(product, |product, (root, power)| &product * &root.to_the(*power))
    }

    pub(super) fn precise(&self) -> Float {
        let start = self.cosine.as_ref().map_or_else(|| float(&RBig::ONE), precise_cosine);
        self.powers.iter().fold(start, |product, (atom, power)| match power {
            1 => product * &atom.0.1,
            _ => product * atom.0.1.powi((*power).into()),
        })
    }

    pub(super) fn near(&self) -> f64 {
        let cosine = self.cosine.as_ref().map_or(1.0, |angle| angle.near().to_radians().cos());
        let powers = self.powers.iter().map(|(atom, power)| atom.0.1.to_f64().value().powi(*power));
        cosine * powers.product::<f64>()
    }
}

/// Remembered, since a model asks for the same few angles thousands of times.
fn precise_cosine(degrees: &Real) -> Float {
    const MOST_REMEMBERED: usize = 1 << 14;
    thread_local!(static KNOWN: RefCell<BTreeMap<Real, Float>> = RefCell::default());
    if let Some(value) = KNOWN.with_borrow(|known| known.get(degrees).cloned()) {
        return value;
    }
    let value = (degrees.precise() * &*PI / float(&RBig::from(180))).cos();
    KNOWN.with_borrow_mut(|known| {
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        known.insert(degrees.clone(), value.clone());
    });
    value
}

impl fmt::Display for Monomial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let powers = self.powers.iter().map(|(atom, power)| {
            let base = match atom.kind() {
                Kind::Pi => "pi".into(),
                Kind::Parameter(name) => name.clone(),
                Kind::Divisor(inner) => format!("({inner})"),
                Kind::Root(inner) => format!("sqrt({inner})"),
                Kind::Function(name, inner) => format!("{name}({inner})"),
            };
            if *power == 1 { base } else { format!("{base}^{power}") }
        });
        let cosine = self.cosine.iter().map(|angle| format!("cos({angle})"));
        f.write_str(&powers.chain(cosine).collect::<Vec<_>>().join(" "))
    }
}
