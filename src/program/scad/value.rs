//! OpenSCAD's values, the arguments of a call, and the scopes that hold variables. A function is a
//! value that holds the scope it was made in, so neither can be defined without the other.

use std::cell::RefCell;
use std::rc::Rc;

use super::syntax::{Block, Function};
use crate::program::exact::affine::Vector;
use crate::program::exact::real::Real;
use crate::program::limits;
use crate::program::run::Run;
use crate::program::run::number::{Comparison, Number};
use crate::program::source::{Site, Stop};

#[derive(Clone, Default)]
pub(super) enum Value<'a> {
    #[default]
    Undefined,
    Boolean(bool),
    Number(Number),
    Text(Rc<str>),
    /// The items, and how many lists deep they go.
    List(Rc<[Value<'a>]>, usize),
    /// Start, step and end.
    Range(Rc<[Number; 3]>),
    Function(&'a Function, Rc<Scope<'a>>),
    /// Held by a variable or an argument in place of a value that cannot be modelled, with the
    /// place and the reason. It stops the run only if something that shapes the part reads it.
    Unknown(Rc<(Site, String)>),
}

impl From<Number> for Value<'_> {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Value<'_> {
    fn from(count: usize) -> Self {
        Self::Number((count as i64).into())
    }
}

impl FromIterator<Self> for Value<'_> {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        let items: Rc<[Self]> = items.into_iter().collect();
        let depth = 1 + items.iter().map(Self::depth).max().unwrap_or(0);
        Self::List(items, depth)
    }
}

impl<'a> Value<'a> {
    pub fn depth(&self) -> usize {
        if let Self::List(_, depth) = self { *depth } else { 0 }
    }

    pub fn known(&self) -> Result<&Self, Stop> {
        match self {
            Self::Unknown(why) => Err(Stop::Unsupported(why.0, why.1.clone())),
            _ => Ok(self),
        }
    }

    pub fn is_undefined(&self) -> bool {
        matches!(self, Self::Undefined)
    }

    pub fn number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn real(&self) -> Option<&Real> {
        self.number()?.exact()
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let Self::List(items, _) = self { Some(items) } else { None }
    }

    /// A list of two or three finite numbers, with `third` for a missing one.
    pub fn vector(&self, third: Real) -> Option<Vector> {
        match self.items()? {
            [x, y] => Some([x.real()?.clone(), y.real()?.clone(), third]),
            [x, y, z] => Some([x.real()?.clone(), y.real()?.clone(), z.real()?.clone()]),
            _ => None,
        }
    }

    pub fn is_true(&self, run: &mut Run) -> bool {
        match self {
            Self::Undefined => false,
            Self::Boolean(truth) => *truth,
            Self::Number(number) => run.compare(number, Comparison::Unequal, &0.into()),
            Self::Text(text) => !text.is_empty(),
            Self::List(items, _) => !items.is_empty(),
            Self::Range(_) | Self::Function(..) | Self::Unknown(_) => true,
        }
    }

    /// What `for` goes through.
    pub fn iterated(&self, run: &mut Run) -> Result<Rc<[Self]>, Stop> {
        let items: Rc<[Self]> = match self {
            Self::Undefined => Rc::new([]),
            Self::List(items, _) => items.clone(),
            Self::Text(text) => text.chars().map(|c| Self::Text(c.to_string().into())).collect(),
            Self::Range(range) => {
                let [start, step, end] = &**range;
                let steps = run.divide(&end.minus(start), step);
                if steps.is_nan() || run.is_negative(&steps) {
                    return Ok(Rc::new([]));
                }
                let last = run.whole_steps(&steps);
                if last >= limits::ITEMS as f64 {
                    return Err(run.site.too_many("values in a range", limits::ITEMS));
                }
                (0..=last as i64)
                    .map(|index| start.plus(&step.times(&index.into())).into())
                    .collect()
            }
            _ => Rc::new([self.clone()]),
        };
        run.spend(items.len()).map(|()| items)
    }

    /// Appends it as `str` writes it, or with `exactly` so that unlike values never read alike.
    pub fn write(&self, into: &mut String, exactly: bool, run: &mut Run) -> Result<(), Stop> {
        run.spend(1)?;
        let mut all = |items: &[Self], between: &str| {
            into.push('[');
            for (index, item) in items.iter().enumerate() {
                into.push_str(if index == 0 { "" } else { between });
                item.write(into, exactly, run)?;
            }
            into.push(']');
            Ok(())
        };
        let text = match self {
            Self::List(items, _) => return all(items, ", "),
            Self::Range(range) => return all(&(**range).clone().map(Self::Number), " : "),
            Self::Undefined => "undef".into(),
            Self::Boolean(truth) => truth.to_string(),
            Self::Number(number) => {
                match number.exact().filter(|exact| exactly && !exact.is_rounded()) {
                    Some(exact) => format!("{exact:?}"),
                    None if exactly => run.settle(number).to_string(),
                    None => six_digits(run.settle(number)),
                }
            }
            Self::Text(text) if exactly => format!("{text:?}"),
            Self::Text(text) => format!("\"{text}\""),
            Self::Unknown(_) => return self.known().map(drop),
            Self::Function(..) => return Err(run.unsupported("a function written as text")),
        };
        into.push_str(&text);
        run.spend(text.len() / 8)
    }
}

pub(super) fn six_digits(value: f64) -> String {
    // An exact half goes away from zero, where Rust would round it to the even digit.
    let is_half = format!("{:.40e}", value.abs())
        .get(7..42)
        .is_some_and(|rest| rest.trim_end_matches('0') == "5");
    let scientific = format!("{:.5e}", if is_half { value * (1.0 + 1e-9) } else { value });
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return scientific.to_lowercase();
    };
    match exponent.parse::<i32>().unwrap_or(0) {
        -5..=5 => (scientific.parse::<f64>().unwrap_or(value) + 0.0).to_string(),
        exponent => format!("{}e{exponent:+}", digits.trim_end_matches('0').trim_end_matches('.')),
    }
}

/// Evaluated arguments. A positional one has an empty name until it is given its parameter's.
#[derive(Clone, Default)]
pub(super) struct Arguments<'a>(pub Vec<(&'a str, Value<'a>)>);

impl<'a> Arguments<'a> {
    pub fn named(mut self, parameters: impl IntoIterator<Item = &'a str>) -> Self {
        let positional = self.0.iter_mut().filter(|(name, _)| name.is_empty());
        positional.zip(parameters).for_each(|((name, _), parameter)| *name = parameter);
        self
    }

    pub fn known(self) -> Result<Self, Stop> {
        self.0.iter().try_for_each(|(_, value)| value.known().map(drop)).map(|()| self)
    }

    /// The last value given to a name, unless that is undefined.
    pub fn get(&self, name: &str) -> Option<&Value<'a>> {
        let found = self.0.iter().rfind(|(own, _)| *own == name);
        found.map(|(_, value)| value).filter(|value| !value.is_undefined())
    }

    pub fn number(&self, name: &str) -> Option<&Number> {
        self.get(name)?.number()
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        if let Value::Text(text) = self.get(name)? { Some(text) } else { None }
    }

    /// Only a Boolean counts: `center = 1` does not centre.
    pub fn flag(&self, name: &str) -> bool {
        matches!(self.get(name), Some(Value::Boolean(true)))
    }
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub parent: Option<Rc<Scope<'a>>>,
    pub variables: RefCell<Vec<(&'a str, Value<'a>)>>,
    /// Where modules and functions are defined.
    pub block: Option<&'a Block>,
    /// For a module's body: the children that it was given.
    pub children: Option<Children<'a>>,
    /// For the outermost scope of a file: which file.
    pub file: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Children<'a> {
    pub block: &'a Block,
    pub scope: Rc<Scope<'a>>,
}

impl<'a> Scope<'a> {
    pub fn within(parent: &Rc<Self>) -> Self {
        Self { parent: Some(parent.clone()), ..Self::default() }
    }

    /// This scope and those around it.
    pub fn outwards(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Self>> {
        std::iter::successors(Some(self), |scope| scope.parent.as_ref())
    }

    pub fn own(&self, name: &str) -> Option<Value<'a>> {
        self.variables
            .borrow()
            .iter()
            .rfind(|(own, _)| *own == name)
            .map(|(_, value)| value.clone())
    }
}
