//! Runs VectorScript's statements and expressions: the Pascal in it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::calls::is_maker;
use super::document::{Document, ObjectId};
use super::figures::Pen;
use super::syntax::{Action, Call, Expr, Operator, Place, Routine, Statement, Type};
use crate::program::number::{Arithmetic, Comparison, Number};
use crate::program::run::Run;
use crate::program::source::Stop;
use crate::program::term::Term;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(Number),
    Boolean(bool),
    Text(String),
    Handle(Option<ObjectId>),
}

/// A variable's elements by their indices. A plain variable has one, with no indices.
struct Storage {
    /// `None` for one that was never declared, which takes any value.
    kind: Option<Type>,
    elements: RefCell<BTreeMap<Vec<i64>, Value>>,
}

/// A variable, or the element of one that a `VAR` parameter stands for.
#[derive(Clone)]
struct Slot(Rc<Storage>, Vec<i64>);

pub(super) struct Frame<'a> {
    routine: &'a Routine,
    /// The frame of the routine that this one is declared in.
    outer: Option<&'a Frame<'a>>,
    slots: RefCell<BTreeMap<String, Slot>>,
}

pub(super) struct Machine<'r> {
    pub run: &'r mut Run,
    pub document: Document,
    pub pen: Pen,
}

pub(super) fn run(script: &Routine, run: &mut Run) -> Result<Term, Stop> {
    let mut machine = Machine { run, document: Document::default(), pen: Pen::default() };
    machine.run_body(&Frame { routine: script, outer: None, slots: RefCell::default() })?;
    machine.document.finish(machine.run)
}

impl Slot {
    fn new(kind: Option<Type>) -> Self {
        Self(Rc::new(Storage { kind, elements: RefCell::default() }), Vec::new())
    }

    fn get(&self) -> Value {
        self.0.elements.borrow().get(&self.1).cloned().unwrap_or(match self.0.kind {
            Some(Type::Boolean) => Value::Boolean(false),
            Some(Type::Handle) => Value::Handle(None),
            Some(Type::Text) => Value::Text(String::new()),
            _ => Value::Number(0.into()),
        })
    }

    fn set(&self, value: Value, run: &mut Run) -> Result<(), Stop> {
        match (self.0.kind, &value) {
            (Some(Type::Integer), Value::Number(number)) if run.settle(number).fract() != 0.0 => {
                return Err(run.unsupported("a fraction put into an integer"));
            }
            (None, _)
            | (Some(Type::Integer | Type::Real), Value::Number(_))
            | (Some(Type::Boolean), Value::Boolean(_))
            | (Some(Type::Handle), Value::Handle(_))
            | (Some(Type::Text), Value::Text(_)) => {
                self.0.elements.borrow_mut().insert(self.1.clone(), value)
            }
            _ => return Err(run.site.error("the value is not of the variable's type")),
        };
        Ok(())
    }
}

impl<'a> Frame<'a> {
    fn outwards(&self) -> impl Iterator<Item = &Frame<'a>> {
        std::iter::successors(Some(self), |frame| frame.outer)
    }

    /// Whether evaluating it may run one of the script's routines, or make an object.
    pub fn may_act(&self, expr: &Expr) -> bool {
        let acts = |name: &str| {
            is_maker(name)
                || self
                    .outwards()
                    .any(|frame| frame.routine.routines.iter().any(|own| own.name == name))
        };
        match expr {
            Expr::Call(Call { name, arguments: inner, .. })
            | Expr::Place(Place { name, indices: inner }, _) => {
                acts(name) || inner.iter().any(|expr| self.may_act(expr))
            }
            Expr::Angle(inner)
            | Expr::Bracketed(inner)
            | Expr::Not(inner)
            | Expr::Negate(inner) => self.may_act(inner),
            Expr::Binary(_, left, right) => self.may_act(left) || self.may_act(right),
            _ => false,
        }
    }

    fn declare(&self, name: &str, slot: Slot) {
        self.slots.borrow_mut().insert(name.into(), slot);
    }
}

impl Machine<'_> {
    fn run_body(&mut self, frame: &Frame) -> Result<(), Stop> {
        for (name, value, site) in &frame.routine.constants {
            self.run.site = *site;
            let value = self.evaluate(value, frame)?;
            let slot = Slot::new(None);
            slot.set(self.as_parameter(name, value, frame), self.run)?;
            frame.declare(name, slot);
        }
        for variable in &frame.routine.variables {
            frame.declare(&variable.name, Slot::new(Some(variable.kind)));
        }
        self.run_all(&frame.routine.body, frame)
    }

    /// The parameters are the main routine's constants and what it first gives its variables.
    fn as_parameter(&mut self, name: &str, value: Value, frame: &Frame) -> Value {
        let is_new = self.run.parameters.iter().all(|parameter| parameter.name != name);
        match value {
            Value::Number(own)
                if is_new
                    && frame.outwards().count() <= 2
                    && frame.routine.parameters.is_empty() =>
            {
                Value::Number(self.run.parameter(name, own))
            }
            other => other,
        }
    }

    fn run_all(&mut self, body: &[Statement], frame: &Frame) -> Result<(), Stop> {
        let outer = self.run.site;
        self.run.enter(false)?;
        for statement in body {
            self.run.site = statement.site;
            self.run.executed.insert(statement.site);
            self.execute(&statement.action, frame)?;
        }
        self.run.leave(false);
        self.run.site = outer;
        Ok(())
    }

    fn execute(&mut self, action: &Action, frame: &Frame) -> Result<(), Stop> {
        match action {
            Action::Assign(place, expr) => {
                let mut value = self.evaluate(expr, frame)?;
                if matches!(expr, Expr::Number(_) | Expr::Negate(_) | Expr::Angle(_))
                    && place.indices.is_empty()
                {
                    value = self.as_parameter(&place.name, value, frame);
                }
                self.slot_to_set(place, frame)?.set(value, self.run)?;
            }
            Action::Call(call) => drop(self.call(call, frame)?),
            Action::If(condition, yes, no) => {
                let branch = if self.holds(condition, frame)? { yes } else { no };
                self.run_all(branch, frame)?;
            }
            Action::For { counter, from, to, step, body } => {
                let (mut count, last) = (self.integer(from, frame)?, self.integer(to, frame)?);
                let counter = self.slot_to_set(counter, frame)?;
                while (last - count) * step >= 0 {
                    counter.set(Value::Number(count.into()), self.run)?;
                    self.run_all(body, frame)?;
                    count += step;
                }
            }
            Action::While(condition, body) => {
                while self.holds(condition, frame)? {
                    self.run_all(body, frame)?;
                }
            }
            Action::Repeat(body, condition) => loop {
                self.run_all(body, frame)?;
                if self.holds(condition, frame)? {
                    break;
                }
            },
            Action::Case(subject, arms, otherwise) => {
                let subject = self.evaluate(subject, frame)?;
                for (labels, body) in arms {
                    for (low, high) in labels {
                        let (low, high) = (
                            self.evaluate(low, frame)?,
                            self.evaluate(high.as_ref().unwrap_or(low), frame)?,
                        );
                        if self.compare(&low, Comparison::AtMost, &subject)?
                            && self.compare(&subject, Comparison::AtMost, &high)?
                        {
                            return self.run_all(body, frame);
                        }
                    }
                }
                self.run_all(otherwise, frame)?;
            }
        }
        Ok(())
    }

    fn slot(&mut self, place: &Place, frame: &Frame) -> Result<Option<Slot>, Stop> {
        let found = frame
            .outwards()
            .find_map(|frame| frame.slots.borrow().get(place.name.as_str()).cloned());
        let Some(mut slot) = found else { return Ok(None) };
        for index in &place.indices {
            slot.1.push(self.integer(index, frame)?);
        }
        Ok(Some(slot))
    }

    /// The paper's programs declare nothing, so a first assignment may make a variable.
    fn slot_to_set(&mut self, place: &Place, frame: &Frame) -> Result<Slot, Stop> {
        if frame.outwards().all(|frame| !frame.slots.borrow().contains_key(&place.name)) {
            frame.declare(&place.name, Slot::new(None));
        }
        self.slot(place, frame)?.ok_or_else(|| self.run.site.error("expected a variable"))
    }

    /// Gives a value to a `VAR` argument.
    pub fn set(&mut self, argument: &Expr, value: Value, frame: &Frame) -> Result<(), Stop> {
        self.slot_of(argument, frame)?.set(value, self.run)
    }

    fn slot_of(&mut self, argument: &Expr, frame: &Frame) -> Result<Slot, Stop> {
        let Expr::Place(place, _) = argument else {
            return Err(self.run.site.error("expected a variable for the result"));
        };
        self.slot_to_set(place, frame)
    }

    fn call(&mut self, call: &Call, frame: &Frame) -> Result<Option<Value>, Stop> {
        let (name, arguments) = match (call.name.as_str(), call.arguments.as_slice()) {
            ("run", [Expr::Place(main, _)]) => (main.name.as_str(), &[][..]),
            given => given,
        };
        let declared = frame
            .outwards()
            .find_map(|home| Some((home.routine.routines.iter().find(|r| r.name == name)?, home)));
        let Some((routine, home)) = declared else {
            if call.name == "run" {
                return Err(self.run.site.error("there is no such procedure to run"));
            }
            return self.built_in(call, frame);
        };
        if routine.parameters.len() != arguments.len() {
            return Err(self.run.site.error(format!(
                "`{}` takes {} arguments",
                call.spelling,
                routine.parameters.len()
            )));
        }
        let inner = Frame { routine, outer: Some(home), slots: RefCell::default() };
        for (parameter, argument) in routine.parameters.iter().zip(arguments) {
            let slot = if parameter.is_reference {
                self.slot_of(argument, frame)?
            } else {
                self.copy(argument, parameter.kind, frame)?
            };
            inner.declare(&parameter.name, slot);
        }
        let site = self.run.site;
        self.run.enter(true)?;
        let callers = self.run.callers.len();
        self.run.callers.extend((call.name != "run").then_some(site));
        self.run_body(&inner)?;
        self.run.callers.truncate(callers);
        self.run.leave(true);
        self.run.site = site;
        Ok(inner.slots.take().get(name).filter(|_| routine.is_function).map(Slot::get))
    }

    fn copy(&mut self, argument: &Expr, kind: Type, frame: &Frame) -> Result<Slot, Stop> {
        let copy = Slot::new(Some(kind));
        copy.set(self.evaluate(argument, frame)?, self.run).map(|()| copy)
    }

    pub fn evaluate(&mut self, expr: &Expr, frame: &Frame) -> Result<Value, Stop> {
        self.run.spend(1)?;
        self.run.enter(false)?;
        let value = match expr {
            Expr::Number(number) => Value::Number(number.clone()),
            Expr::Boolean(truth) => Value::Boolean(*truth),
            Expr::Text(text) => Value::Text(text.clone()),
            Expr::Nil => Value::Handle(None),
            Expr::Place(place, spelling) => match self.slot(place, frame)? {
                Some(slot)
                    if slot.1.is_empty()
                        && slot.0.elements.borrow().keys().any(|at| !at.is_empty()) =>
                {
                    return Err(self.run.unsupported("a whole array used as a value"));
                }
                Some(slot) => slot.get(),
                None => self.result_of(
                    &Call {
                        name: place.name.clone(),
                        spelling: spelling.clone(),
                        arguments: Vec::new(),
                    },
                    frame,
                )?,
            },
            Expr::Call(call) => self.result_of(call, frame)?,
            Expr::Angle(inner) | Expr::Bracketed(inner) => self.evaluate(inner, frame)?,
            Expr::Not(operand) => Value::Boolean(!self.holds(operand, frame)?),
            Expr::Negate(operand) => Value::Number(self.number(operand, frame)?.negated()),
            Expr::Binary(operator, left, right) => self.binary(*operator, left, right, frame)?,
        };
        self.run.leave(false);
        Ok(value)
    }

    fn result_of(&mut self, call: &Call, frame: &Frame) -> Result<Value, Stop> {
        self.call(call, frame)?
            .ok_or_else(|| self.run.unsupported(format!("the value of `{}`", call.name)))
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &Expr,
        right: &Expr,
        frame: &Frame,
    ) -> Result<Value, Stop> {
        Ok(match operator {
            Operator::Or(stops) | Operator::And(stops) => {
                let decisive = matches!(operator, Operator::Or(_));
                let is_settled = self.holds(left, frame)? == decisive;
                let second = if is_settled && stops { decisive } else { self.holds(right, frame)? };
                Value::Boolean(if is_settled { decisive } else { second })
            }
            Operator::Compare(comparison) => {
                let (left, right) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
                Value::Boolean(self.compare(&left, comparison, &right)?)
            }
            Operator::Arithmetic(Arithmetic::Remainder) | Operator::Quotient => {
                let (left, right) = (self.integer(left, frame)?, self.integer(right, frame)?);
                let result = if operator == Operator::Quotient {
                    left.checked_div(right)
                } else {
                    left.checked_rem(right)
                };
                Value::Number(
                    result.ok_or_else(|| self.run.site.error("this divides by zero"))?.into(),
                )
            }
            Operator::Arithmetic(arithmetic) => {
                let (left, right) = (self.number(left, frame)?, self.number(right, frame)?);
                let result = self.run.arithmetic(&left, arithmetic, &right);
                Value::Number(self.finite(result)?)
            }
        })
    }

    fn compare(&mut self, a: &Value, comparison: Comparison, b: &Value) -> Result<bool, Stop> {
        Ok(comparison.holds(match (a, b) {
            (Value::Number(a), Value::Number(b)) => return Ok(self.run.compare(a, comparison, b)),
            (Value::Boolean(a), Value::Boolean(b)) => a.partial_cmp(b),
            (Value::Handle(a), Value::Handle(b)) => a.partial_cmp(b),
            (Value::Text(a), Value::Text(b)) if a == b || !a.eq_ignore_ascii_case(b) => {
                a.partial_cmp(b)
            }
            (Value::Text(_), Value::Text(_)) => {
                return Err(self.run.unsupported("texts that differ only in case"));
            }
            _ => return Err(self.run.site.error("values of different types are compared")),
        }))
    }

    pub fn holds(&mut self, expr: &Expr, frame: &Frame) -> Result<bool, Stop> {
        match self.evaluate(expr, frame)? {
            Value::Boolean(truth) => Ok(truth),
            _ => Err(self.run.site.error("expected TRUE or FALSE")),
        }
    }

    pub fn number(&mut self, expr: &Expr, frame: &Frame) -> Result<Number, Stop> {
        match self.evaluate(expr, frame)? {
            Value::Number(number) => self.finite(number),
            _ => Err(self.run.site.error("expected a number")),
        }
    }

    fn finite(&self, number: Number) -> Result<Number, Stop> {
        let fault = || self.run.site.error("a number here is infinite or undefined");
        Some(number).filter(|number| number.exact().is_some()).ok_or_else(fault)
    }

    fn integer(&mut self, expr: &Expr, frame: &Frame) -> Result<i64, Stop> {
        let number = self.number(expr, frame)?;
        match self.run.settle(&number) {
            whole if whole.fract() == 0.0 && whole.abs() <= f64::from(i32::MAX) => Ok(whole as i64),
            _ => Err(self.run.unsupported("a number that is not an integer, where one is needed")),
        }
    }
}
