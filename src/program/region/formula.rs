//! A region as a Boolean formula over bodies, which shrinks as more is known about a cell.

/// Always simplified and sorted, so that formulas which say the same are mostly equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Formula {
    Constant(bool),
    Atom(Atom),
    Not(Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    Body(usize),
    /// The inside of a true ellipse, asked only between the polygons within and around it.
    Curved(usize),
    /// A region of which we know nothing but where it is used again.
    Unknown(usize),
}

impl Formula {
    pub const NOTHING: Self = Self::Constant(false);

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, true)
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, false)
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Not(inner) => *inner,
            _ => Self::Not(Box::new(self)),
        }
    }

    /// One part with the value `decisive` gives the whole that value.
    fn joined(parts: impl IntoIterator<Item = Self>, decisive: bool) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Constant(value) if value == decisive => return part,
                Self::Constant(_) => {}
                Self::Any(inner) if decisive => kept.extend(inner),
                Self::All(inner) if !decisive => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        kept.sort_unstable();
        kept.dedup();
        match kept.len() {
            0 => Self::Constant(!decisive),
            1 => kept.remove(0),
            _ if decisive => Self::Any(kept),
            _ => Self::All(kept),
        }
    }

    /// What is left to say once some atoms have values.
    pub fn given(&self, value: &mut impl FnMut(Atom) -> Option<bool>) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::Atom(atom) => value(*atom).map_or_else(|| self.clone(), Self::Constant),
            Self::Not(inner) => inner.given(value).negated(),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.given(value))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.given(value))),
        }
    }

    pub fn holds(&self, value: &impl Fn(Atom) -> bool) -> bool {
        match self {
            Self::Constant(truth) => *truth,
            Self::Atom(atom) => value(*atom),
            Self::Not(inner) => !inner.holds(value),
            Self::All(parts) => parts.iter().all(|part| part.holds(value)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(value)),
        }
    }

    /// Sorted, without repeats.
    pub fn atoms(&self) -> Vec<Atom> {
        let (mut atoms, mut waiting) = (Vec::new(), vec![self]);
        while let Some(formula) = waiting.pop() {
            match formula {
                Self::Constant(_) => {}
                Self::Atom(atom) => atoms.push(*atom),
                Self::Not(inner) => waiting.push(inner),
                Self::All(parts) | Self::Any(parts) => waiting.extend(parts),
            }
        }
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }
}
