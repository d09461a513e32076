//! What a proof for all values of some parameters takes for granted about them.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use super::real::Real;

/// How a quantity stands to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::program) enum Relation {
    Positive,
    NotNegative,
    Zero,
    NotZero,
}

/// A fact about the parameters that is true of their present values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::program) struct Proviso {
    pub quantity: Real,
    pub relation: Relation,
    /// The program would have run another way without it. Otherwise it only keeps the model
    /// meaningful: a size is positive, a divisor is not zero, a cutter reaches through.
    pub is_branch: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::program) struct Provisos(BTreeSet<Proviso>);

impl Provisos {
    pub fn add(&mut self, quantity: &Real, relation: Relation, is_branch: bool) {
        if quantity.has_parameter() {
            self.0.insert(Proviso { quantity: quantity.monic().0, relation, is_branch });
        }
    }

    pub fn extend(&mut self, others: &Self) {
        self.0.extend(others.0.iter().cloned());
    }

    /// Whether `low` is surely at most `high`. With parameters, that becomes a proviso.
    pub fn at_most(&mut self, low: &Real, high: &Real) -> bool {
        let gap = high - low;
        let holds = gap.sign().is_some_and(Ordering::is_ge);
        if holds {
            self.add(&gap, Relation::NotNegative, false);
        }
        holds
    }

    /// Those that do not plainly follow from the others.
    pub fn essential(&self) -> Vec<Proviso> {
        fn positive_parameter(proviso: &Proviso) -> Option<&str> {
            let name = proviso.quantity.parameters().pop_first()?;
            let is_bare = proviso.quantity.to_string() == name;
            (is_bare && proviso.relation == Relation::Positive && !proviso.is_branch)
                .then_some(name)
        }
        let positive: BTreeSet<&str> = self.0.iter().filter_map(positive_parameter).collect();
        let follows = |proviso: &Proviso| {
            let is_weaker = |other: &Proviso| {
                let margin = &proviso.quantity - &other.quantity;
                other != proviso
                    && (other.relation, other.is_branch) == (Relation::Positive, false)
                    && margin.as_rational().is_some()
                    && margin.sign().is_some_and(Ordering::is_ge)
            };
            proviso.relation != Relation::Zero
                && (proviso.quantity.is_positive_given(&positive)
                    || self.0.iter().take(100).any(is_weaker))
        };
        let needed =
            |proviso: &&Proviso| positive_parameter(proviso).is_some() || !follows(proviso);
        self.0.iter().filter(needed).cloned().collect()
    }
}

impl fmt::Display for Proviso {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (constant, rest) = self.quantity.split_constant();
        let is_falling = rest.to_string().starts_with('-');
        let sign = match (self.relation, is_falling) {
            (Relation::Positive, false) => ">",
            (Relation::Positive, true) => "<",
            (Relation::NotNegative, false) => ">=",
            (Relation::NotNegative, true) => "<=",
            (Relation::Zero, _) => "=",
            (Relation::NotZero, _) => "!=",
        };
        let (left, right) = if is_falling { (-&rest, constant) } else { (rest, -&constant) };
        write!(f, "{left} {sign} {right}")
    }
}
