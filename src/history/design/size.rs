//! Numbers as a script has them: a sum of parameters and a constant.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

/// A size that stands at the top of a script, where it can be changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Letters, digits and underscores. No text of the sheet gets into it.
    pub name: String,
    /// In millimetres, or degrees for an angle.
    pub value: f64,
    /// How the dimension that gives it reads on the sheet, if one does.
    pub stated: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::history) struct Size {
    /// The factor of each parameter, by its place.
    pub terms: BTreeMap<usize, f64>,
    pub constant: f64,
}

/// Scripts have no more decimals than this, and what is checked is what they have. With fewer,
/// Open CASCADE finds slivers where two tools should share a corner.
const DECIMALS: i32 = 9;

pub(super) fn written(value: f64) -> f64 {
    rounded(value, DECIMALS)
}

pub(super) fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0
}

/// Whether millimetres are a whole number of thousandths or sixteenths of an inch.
pub(super) fn is_in_inches(value: f64) -> bool {
    /// What dividing by 25.4 may leave over, in those parts of an inch.
    const ROUNDING: f64 = 1e-6;
    [1000.0, 16.0]
        .iter()
        .map(|parts| value / 25.4 * parts)
        .any(|it| (it - it.round()).abs() < ROUNDING)
}

/// The number with the fewest decimals that is `within` a distance of a value. It has at most
/// three, or four if it is a plain size in inches.
pub(super) fn plainest(value: f64, within: f64) -> Option<f64> {
    let inches = Some(rounded(value, 4)).filter(|&it| is_in_inches(it));
    let mut plain = (0..=3).map(|decimals| rounded(value, decimals)).chain(inches);
    // Any number is near one of three decimals, so that must be nearer still.
    plain
        .find(|&it| (it - value).abs() <= if it == rounded(it, 2) { within } else { within / 10.0 })
}

/// The plainest number within a distance, or else the number as it is written.
pub(super) fn tidied(value: f64, within: f64) -> f64 {
    plainest(value, within).unwrap_or_else(|| written(value))
}

impl Size {
    pub fn parameter(place: usize) -> Self {
        Self { terms: [(place, 1.0)].into(), constant: 0.0 }
    }

    pub fn value(&self, parameters: &[Parameter]) -> f64 {
        let terms = self.terms.iter().map(|(&place, factor)| parameters[place].value * factor);
        terms.sum::<f64>() + self.constant
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::default()
    }

    /// As both languages write it, such as `length / 2 - 10`.
    pub fn text(&self, parameters: &[Parameter]) -> String {
        let term = |(&place, &factor): (&usize, &f64)| {
            let name = &parameters[place].name;
            let text = match factor.abs() {
                1.0 => name.clone(),
                share if share.recip().fract() == 0.0 => format!("{name} / {}", share.recip()),
                factor => format!("{factor} * {name}"),
            };
            (factor < 0.0, text)
        };
        let mut terms: Vec<(bool, String)> = self.terms.iter().map(term).collect();
        if self.constant != 0.0 || terms.is_empty() {
            terms.push((self.constant < 0.0, self.constant.abs().to_string()));
        }
        let leading = terms.iter().position(|(is_negative, _)| !is_negative).unwrap_or(0);
        let (is_negative, first) = terms.remove(leading);
        let rest =
            terms.iter().map(|(less, it)| format!(" {} {it}", if *less { '-' } else { '+' }));
        [if is_negative { format!("-{first}") } else { first }].into_iter().chain(rest).collect()
    }
}

impl From<f64> for Size {
    fn from(constant: f64) -> Self {
        Self { terms: BTreeMap::new(), constant: written(constant) }
    }
}

impl Add for Size {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        for (place, factor) in other.terms {
            *self.terms.entry(place).or_default() += factor;
        }
        self.terms.retain(|_, factor| *factor != 0.0);
        Self { constant: written(self.constant + other.constant), ..self }
    }
}

impl Mul<f64> for Size {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.terms.values_mut().for_each(|own| *own *= factor);
        Self { constant: written(self.constant * factor), ..self }
    }
}

impl Neg for Size {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Sub for Size {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
