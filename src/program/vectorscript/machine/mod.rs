//! Runs VectorScript's statements and expressions: the Pascal in it.
//!
//! `calls` and `figures` add the built-in procedures to the [`Machine`]. Those evaluate their own
//! arguments, so they call back into this file, as the language nests.

mod calls;
mod figures;

use std::cell::RefCell;

use super::document::Document;
use super::syntax::{Action, Call, Designator, Expr, Operator, Routine, Statement, Type};
use super::variables::{Activation, Slot, Value};
use crate::program::run::Run;
use crate::program::run::number::{Arithmetic, Comparison, Number};
use crate::program::source::Stop;
use crate::program::term::Term;
use figures::Pen;

pub(super) struct Machine<'r> {
    pub run: &'r mut Run,
    pub document: Document,
    pen: Pen,
}

pub(super) fn run(script: &Routine, run: &mut Run) -> Result<Term, Stop> {
    let mut machine = Machine { run, document: Document::default(), pen: Pen::default() };
    machine.run_body(&Activation { routine: script, outer: None, slots: RefCell::default() })?;
    machine.document.finish(machine.run)
}

impl Machine<'_> {
    fn run_body(&mut self, activation: &Activation) -> Result<(), Stop> {
        for (name, value, site) in &activation.routine.constants {
            self.run.site = *site;
            let value = self.evaluate(value, activation)?;
            let slot = Slot::new(None);
            slot.set(self.as_parameter(name, value, activation), self.run)?;
            activation.declare(name, slot);
        }
        for variable in &activation.routine.variables {
            activation.declare(&variable.name, Slot::new(Some(variable.kind)));
        }
        self.run_all(&activation.routine.body, activation)
    }

    /// The parameters are the main routine's constants and what it first gives its variables.
    fn as_parameter(&mut self, name: &str, value: Value, activation: &Activation) -> Value {
        let is_new = self.run.parameters.iter().all(|parameter| parameter.name != name);
        match value {
            Value::Number(own)
                if is_new
                    && activation.outwards().count() <= 2
                    && activation.routine.parameters.is_empty() =>
            {
                Value::Number(self.run.parameter(name, own))
            }
            other => other,
        }
    }

    fn run_all(&mut self, body: &[Statement], activation: &Activation) -> Result<(), Stop> {
        let outer = self.run.site;
        self.run.enter(false)?;
        for statement in body {
            self.run.site = statement.site;
            self.run.executed.insert(statement.site);
            self.execute(&statement.action, activation)?;
        }
        self.run.leave(false);
        self.run.site = outer;
        Ok(())
    }

    fn execute(&mut self, action: &Action, activation: &Activation) -> Result<(), Stop> {
        match action {
            Action::Assign(designator, expr) => {
                let mut value = self.evaluate(expr, activation)?;
                if matches!(expr, Expr::Number(_) | Expr::Negate(_) | Expr::Angle(_))
                    && designator.indices.is_empty()
                {
                    value = self.as_parameter(&designator.name, value, activation);
                }
                self.slot_to_set(designator, activation)?.set(value, self.run)?;
            }
            Action::Call(call) => drop(self.call(call, activation)?),
            Action::If(condition, yes, no) => {
                let branch = if self.holds(condition, activation)? { yes } else { no };
                self.run_all(branch, activation)?;
            }
            Action::For { counter, from, to, step, body } => {
                let (mut count, last) =
                    (self.integer(from, activation)?, self.integer(to, activation)?);
                let counter = self.slot_to_set(counter, activation)?;
                while (last - count) * step >= 0 {
                    counter.set(Value::Number(count.into()), self.run)?;
                    self.run_all(body, activation)?;
                    count += step;
                }
            }
            Action::While(condition, body) => {
                while self.holds(condition, activation)? {
                    self.run_all(body, activation)?;
                }
            }
            Action::Repeat(body, condition) => loop {
                self.run_all(body, activation)?;
                if self.holds(condition, activation)? {
                    break;
                }
            },
            Action::Case(subject, arms, otherwise) => {
                let subject = self.evaluate(subject, activation)?;
                for (labels, body) in arms {
                    for (low, high) in labels {
                        let (low, high) = (
                            self.evaluate(low, activation)?,
                            self.evaluate(high.as_ref().unwrap_or(low), activation)?,
                        );
                        if self.compare(&low, Comparison::AtMost, &subject)?
                            && self.compare(&subject, Comparison::AtMost, &high)?
                        {
                            return self.run_all(body, activation);
                        }
                    }
                }
                self.run_all(otherwise, activation)?;
            }
        }
        Ok(())
    }

    fn slot(
        &mut self,
        designator: &Designator,
        activation: &Activation,
    ) -> Result<Option<Slot>, Stop> {
        let found = activation.outwards().find_map(|activation| {
            activation.slots.borrow().get(designator.name.as_str()).cloned()
        });
        let Some(mut slot) = found else { return Ok(None) };
        for index in &designator.indices {
            slot.indices.push(self.integer(index, activation)?);
        }
        Ok(Some(slot))
    }

    /// The paper's programs declare nothing, so a first assignment may make a variable.
    fn slot_to_set(
        &mut self,
        designator: &Designator,
        activation: &Activation,
    ) -> Result<Slot, Stop> {
        if activation
            .outwards()
            .all(|activation| !activation.slots.borrow().contains_key(&designator.name))
        {
            activation.declare(&designator.name, Slot::new(None));
        }
        self.slot(designator, activation)?.ok_or_else(|| self.run.site.error("expected a variable"))
    }

    /// Gives a value to a `VAR` argument.
    pub fn set(
        &mut self,
        argument: &Expr,
        value: Value,
        activation: &Activation,
    ) -> Result<(), Stop> {
        self.slot_of(argument, activation)?.set(value, self.run)
    }

    fn slot_of(&mut self, argument: &Expr, activation: &Activation) -> Result<Slot, Stop> {
        let Expr::Designator(designator, _) = argument else {
            return Err(self.run.site.error("expected a variable for the result"));
        };
        self.slot_to_set(designator, activation)
    }

    fn call(&mut self, call: &Call, activation: &Activation) -> Result<Option<Value>, Stop> {
        let (name, arguments) = match (call.name.as_str(), call.arguments.as_slice()) {
            ("run", [Expr::Designator(main, _)]) => (main.name.as_str(), &[][..]),
            given => given,
        };
        let declared = activation
            .outwards()
            .find_map(|home| Some((home.routine.routines.iter().find(|r| r.name == name)?, home)));
        let Some((routine, home)) = declared else {
            if call.name == "run" {
                return Err(self.run.site.error("there is no such procedure to run"));
            }
            return self.built_in(call, activation);
        };
        if routine.parameters.len() != arguments.len() {
            return Err(self.run.site.error(format!(
                "`{}` takes {} arguments",
                call.spelling,
                routine.parameters.len()
            )));
        }
        let inner = Activation { routine, outer: Some(home), slots: RefCell::default() };
        for (parameter, argument) in routine.parameters.iter().zip(arguments) {
            let slot = if parameter.is_reference {
                self.slot_of(argument, activation)?
            } else {
                self.copy(argument, parameter.kind, activation)?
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

    fn copy(&mut self, argument: &Expr, kind: Type, activation: &Activation) -> Result<Slot, Stop> {
        let copy = Slot::new(Some(kind));
        copy.set(self.evaluate(argument, activation)?, self.run).map(|()| copy)
    }

    pub fn evaluate(&mut self, expr: &Expr, activation: &Activation) -> Result<Value, Stop> {
        self.run.spend(1)?;
        self.run.enter(false)?;
        let value = match expr {
            Expr::Number(number) => Value::Number(number.clone()),
            Expr::Boolean(truth) => Value::Boolean(*truth),
            Expr::Text(text) => Value::Text(text.clone()),
            Expr::Nil => Value::Handle(None),
            Expr::Designator(designator, spelling) => match self.slot(designator, activation)? {
                Some(slot) if slot.is_whole_array() => {
                    return Err(self.run.unsupported("a whole array used as a value"));
                }
                Some(slot) => slot.get(),
                None => self.result_of(
                    &Call {
                        name: designator.name.clone(),
                        spelling: spelling.clone(),
                        arguments: Vec::new(),
                    },
                    activation,
                )?,
            },
            Expr::Call(call) => self.result_of(call, activation)?,
            Expr::Angle(inner) | Expr::Bracketed(inner) => self.evaluate(inner, activation)?,
            Expr::Not(operand) => Value::Boolean(!self.holds(operand, activation)?),
            Expr::Negate(operand) => Value::Number(self.number(operand, activation)?.negated()),
            Expr::Binary(operator, left, right) => {
                self.binary(*operator, left, right, activation)?
            }
        };
        self.run.leave(false);
        Ok(value)
    }

    fn result_of(&mut self, call: &Call, activation: &Activation) -> Result<Value, Stop> {
        self.call(call, activation)?
            .ok_or_else(|| self.run.unsupported(format!("the value of `{}`", call.name)))
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &Expr,
        right: &Expr,
        activation: &Activation,
    ) -> Result<Value, Stop> {
        Ok(match operator {
            Operator::Or(stops) | Operator::And(stops) => {
                let decisive = matches!(operator, Operator::Or(_));
                let is_settled = self.holds(left, activation)? == decisive;
                let second =
                    if is_settled && stops { decisive } else { self.holds(right, activation)? };
                Value::Boolean(if is_settled { decisive } else { second })
            }
            Operator::Compare(comparison) => {
                let (left, right) =
                    (self.evaluate(left, activation)?, self.evaluate(right, activation)?);
                Value::Boolean(self.compare(&left, comparison, &right)?)
            }
            Operator::Arithmetic(Arithmetic::Remainder) | Operator::Quotient => {
                let (left, right) =
                    (self.integer(left, activation)?, self.integer(right, activation)?);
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
                let (left, right) =
                    (self.number(left, activation)?, self.number(right, activation)?);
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

    pub fn holds(&mut self, expr: &Expr, activation: &Activation) -> Result<bool, Stop> {
        match self.evaluate(expr, activation)? {
            Value::Boolean(truth) => Ok(truth),
            _ => Err(self.run.site.error("expected TRUE or FALSE")),
        }
    }

    pub fn number(&mut self, expr: &Expr, activation: &Activation) -> Result<Number, Stop> {
        match self.evaluate(expr, activation)? {
            Value::Number(number) => self.finite(number),
            _ => Err(self.run.site.error("expected a number")),
        }
    }

    fn finite(&self, number: Number) -> Result<Number, Stop> {
        let fault = || self.run.site.error("a number here is infinite or undefined");
        Some(number).filter(|number| number.exact().is_some()).ok_or_else(fault)
    }

    fn integer(&mut self, expr: &Expr, activation: &Activation) -> Result<i64, Stop> {
        let number = self.number(expr, activation)?;
        match self.run.settle(&number) {
            whole if whole.fract() == 0.0 && whole.abs() <= f64::from(i32::MAX) => Ok(whole as i64),
            _ => Err(self.run.unsupported("a number that is not an integer, where one is needed")),
        }
    }
}
