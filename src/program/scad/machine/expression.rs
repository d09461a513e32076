//! Evaluates OpenSCAD's expressions and list comprehensions.

use std::rc::Rc;

use super::Machine;
use crate::program::limits;
use crate::program::run::number::{Arithmetic, Comparison};
use crate::program::scad::operators;
use crate::program::scad::syntax::{Binding, Expr, Operator};
use crate::program::scad::value::{Arguments, Scope, Value};
use crate::program::source::Stop;

type Visitor<'a, 'v> = dyn FnMut(&mut Machine<'a>, &Rc<Scope<'a>>) -> Result<(), Stop> + 'v;
pub(super) type Evaluated<'a> = Result<Value<'a>, Stop>;

impl<'a> Machine<'a> {
    pub fn evaluate(&mut self, expr: &'a Expr, scope: &Rc<Scope<'a>>) -> Evaluated<'a> {
        let value = self.scoped(false, |machine| machine.value_of(expr, scope))?;
        if value.depth() > limits::NESTING {
            return Err(self.run.site.too_many("lists within one another", limits::NESTING));
        }
        Ok(value)
    }

    /// For a variable or an argument, which may never reach the part.
    pub fn evaluate_to_keep(&mut self, expr: &'a Expr, scope: &Rc<Scope<'a>>) -> Evaluated<'a> {
        match self.evaluate(expr, scope) {
            Err(Stop::Unsupported(site, what)) => Ok(Value::Unknown(Rc::new((site, what)))),
            outcome => outcome,
        }
    }

    pub fn holds(&mut self, condition: &'a Expr, scope: &Rc<Scope<'a>>) -> Result<bool, Stop> {
        Ok(self.evaluate(condition, scope)?.is_true(self.run))
    }

    fn value_of(&mut self, expr: &'a Expr, scope: &Rc<Scope<'a>>) -> Evaluated<'a> {
        Ok(match expr {
            Expr::Undefined => Value::Undefined,
            Expr::Boolean(truth) => Value::Boolean(*truth),
            Expr::Number(number) => number.clone().into(),
            Expr::Text(text) => Value::Text(text.as_str().into()),
            Expr::Variable(name) => self.read(name, scope)?,
            Expr::Range(start, step, end) => self.range(start, step.as_deref(), end, scope)?,
            Expr::Not(operand) => Value::Boolean(!self.holds(operand, scope)?),
            Expr::Negate(operand) => {
                let (minus_one, operand) =
                    (Value::Number((-1).into()), self.evaluate(operand, scope)?);
                operators::arithmetic(self.run, &minus_one, Arithmetic::Multiply, &operand)?
            }
            Expr::Binary(operator, left, right) => self.binary(*operator, left, right, scope)?,
            Expr::Index(list, index) => {
                let (list, index) = (self.evaluate(list, scope)?, self.evaluate(index, scope)?);
                operators::item(self.run, &list, &index)
            }
            Expr::Member(list, name) => {
                let list = self.evaluate(list, scope)?;
                let names: &[&str] = match list {
                    Value::List(..) => &["x", "y", "z"],
                    Value::Range(_) => &["begin", "step", "end"],
                    _ => &[],
                };
                let index = names.iter().position(|own| own == name).map(Value::from);
                operators::item(self.run, &list, &index.unwrap_or_default())
            }
            Expr::Call(..) | Expr::Choice(_) | Expr::Let(..) | Expr::Assert(..) => {
                self.unwind(expr, scope)?
            }
            Expr::Function(function) => {
                self.captured.push(scope.clone());
                Value::Function(function, scope.clone())
            }
            Expr::List(elements) => self.list(elements, scope)?,
            Expr::For(..) | Expr::Loop { .. } | Expr::If(..) | Expr::Each(_) => {
                self.list(std::slice::from_ref(expr), scope)?
            }
        })
    }

    fn read(&mut self, name: &str, scope: &Rc<Scope<'a>>) -> Evaluated<'a> {
        match self.variable(scope, name) {
            Some(value) => value.known().map(drop).map(|()| value),
            None if name.starts_with("$vp") => Err(self.run.unsupported(format!("`{name}`"))),
            None => {
                self.run.warn(format!("`{name}` has no value here, so it is undef"));
                Ok(Value::Undefined)
            }
        }
    }

    fn range(
        &mut self,
        start: &'a Expr,
        step: Option<&'a Expr>,
        end: &'a Expr,
        scope: &Rc<Scope<'a>>,
    ) -> Evaluated<'a> {
        let (start, end) = (self.evaluate(start, scope)?, self.evaluate(end, scope)?);
        let step = step.map(|step| self.evaluate(step, scope)).transpose()?;
        let (Value::Number(start), Value::Number(end)) = (start, end) else {
            return Ok(Value::Undefined);
        };
        Ok(Value::Range(Rc::new(match step {
            Some(Value::Number(step)) => [start, step, end],
            Some(_) => return Ok(Value::Undefined),
            None if self.run.compare(&start, Comparison::Greater, &end) => [end, 1.into(), start],
            None => [start, 1.into(), end],
        })))
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &'a Expr,
        right: &'a Expr,
        scope: &Rc<Scope<'a>>,
    ) -> Evaluated<'a> {
        match operator {
            Operator::Or => {
                Ok(Value::Boolean(self.holds(left, scope)? || self.holds(right, scope)?))
            }
            Operator::And => {
                Ok(Value::Boolean(self.holds(left, scope)? && self.holds(right, scope)?))
            }
            Operator::Compare(comparison) => {
                let (left, right) = (self.evaluate(left, scope)?, self.evaluate(right, scope)?);
                Ok(operators::compare(self.run, &left, comparison, &right)?
                    .map(Value::Boolean)
                    .unwrap_or_default())
            }
            Operator::Arithmetic(arithmetic) => {
                let (left, right) = (self.evaluate(left, scope)?, self.evaluate(right, scope)?);
                operators::arithmetic(self.run, &left, arithmetic, &right)
            }
        }
    }

    pub fn arguments(
        &mut self,
        bindings: &'a [Binding],
        scope: &Rc<Scope<'a>>,
    ) -> Result<Arguments<'a>, Stop> {
        let evaluated =
            bindings.iter().map(|b| Ok((b.name.as_str(), self.evaluate_to_keep(&b.value, scope)?)));
        evaluated.collect::<Result<_, _>>().map(Arguments)
    }

    /// The scope of a `let`, where each binding sees those before it and the first of a name wins.
    pub fn bind_in_turn(
        &mut self,
        bindings: &'a [Binding],
        scope: &Rc<Scope<'a>>,
    ) -> Result<Rc<Scope<'a>>, Stop> {
        let inner = Rc::new(Scope::within(scope));
        for Binding { name, value } in bindings {
            if inner.own(name).is_none() {
                let value = self.evaluate_to_keep(value, &inner)?;
                self.assign(&inner, name, value);
            }
        }
        Ok(inner)
    }

    pub fn assert(&mut self, arguments: Arguments<'a>) -> Result<(), Stop> {
        let arguments = arguments.named(["condition", "message"]);
        let condition = arguments.get("condition").map(Value::known).transpose()?;
        if condition.is_some_and(|condition| condition.is_true(self.run)) {
            return Ok(());
        }
        Err(self.run.site.error(match arguments.get("message") {
            Some(Value::Text(message)) => format!("an assertion fails: {message}"),
            _ => "an assertion fails".into(),
        }))
    }

    fn list(&mut self, elements: &'a [Expr], scope: &Rc<Scope<'a>>) -> Evaluated<'a> {
        let mut items = Vec::with_capacity(elements.len());
        elements.iter().try_for_each(|element| self.generate(element, scope, &mut items))?;
        Ok(items.into_iter().collect())
    }

    fn generate(
        &mut self,
        element: &'a Expr,
        scope: &Rc<Scope<'a>>,
        items: &mut Vec<Value<'a>>,
    ) -> Result<(), Stop> {
        self.scoped(false, |machine| match element {
            Expr::For(bindings, body) => {
                machine.for_each(bindings, scope, &mut |machine, scope| {
                    machine.generate(body, scope, items)
                })
            }
            Expr::Loop { start, condition, next, body } => {
                let mut state = machine.bind_in_turn(start, scope)?;
                while machine.holds(condition, &state)? {
                    machine.run.spend(1)?;
                    machine.generate(body, &state, items)?;
                    state = machine.advance(&state, next, scope)?;
                }
                Ok(())
            }
            Expr::If(condition, yes, no) => {
                let branch = if machine.holds(condition, scope)? { Some(yes) } else { no.as_ref() };
                branch.map_or(Ok(()), |branch| machine.generate(branch, scope, items))
            }
            Expr::Each(inner) => {
                let mut lists = Vec::new();
                machine.generate(inner, scope, &mut lists)?;
                lists.iter().try_for_each(|list| {
                    list.iterated(machine.run).map(|all| items.extend_from_slice(&all))
                })
            }
            Expr::Let(bindings, body) => {
                let scope = machine.bind_in_turn(bindings, scope)?;
                machine.generate(body, &scope, items)
            }
            _ => machine.evaluate(element, scope).map(|value| items.push(value)),
        })?;
        if items.len() > limits::ITEMS {
            return Err(self.run.site.too_many("values in a list", limits::ITEMS));
        }
        Ok(())
    }

    /// Visits a scope for each combination of the loop variables' values.
    pub fn for_each(
        &mut self,
        bindings: &'a [Binding],
        scope: &Rc<Scope<'a>>,
        visit: &mut Visitor<'a, '_>,
    ) -> Result<(), Stop> {
        let [Binding { name, value }, rest @ ..] = bindings else { return visit(self, scope) };
        for item in self.evaluate(value, scope)?.iterated(self.run)?.iter() {
            self.scoped(false, |machine| {
                let inner = Rc::new(Scope::within(scope));
                machine.assign(&inner, name, item.clone());
                machine.for_each(rest, &inner, visit)
            })?;
        }
        Ok(())
    }
}
