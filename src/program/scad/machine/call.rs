//! Calls of functions. One in tail position takes its caller's place, as in OpenSCAD, whose
//! libraries loop that way.

use std::rc::Rc;

use super::Machine;
use super::expression::Evaluated;
use crate::program::scad::functions;
use crate::program::scad::operators::whole;
use crate::program::scad::syntax::{Binding, Expr, Function};
use crate::program::scad::value::{Scope, Value};
use crate::program::source::Stop;

/// A function, and the scope that it was defined in.
type Closure<'a> = (&'a Function, Rc<Scope<'a>>);

impl<'a> Machine<'a> {
    /// The value of a call, or of another expression that ends by handing on that of its tail.
    pub fn unwind(&mut self, mut expr: &'a Expr, scope: &Rc<Scope<'a>>) -> Evaluated<'a> {
        let mut scope = scope.clone();
        self.scoped(matches!(expr, Expr::Call(..)), |machine| {
            loop {
                expr = match expr {
                    Expr::Choice(parts) => {
                        &parts[if machine.holds(&parts[0], &scope)? { 1 } else { 2 }]
                    }
                    Expr::Let(bindings, body) => {
                        scope = machine.bind_in_turn(bindings, &scope)?;
                        body
                    }
                    Expr::Assert(arguments, rest) => {
                        let arguments = machine.arguments(arguments, &scope)?;
                        machine.assert(arguments).map(|()| rest)?
                    }
                    Expr::Call(callee, arguments) => {
                        let Some((function, home)) = machine.function(callee, &scope)? else {
                            return machine.built_in(callee, arguments, &scope);
                        };
                        machine.run.spend(1)?;
                        let arguments = machine.arguments(arguments, &scope)?;
                        scope = Rc::new(machine.bind(&function.parameters, arguments, &home)?);
                        &function.body
                    }
                    _ => return machine.evaluate(expr, &scope),
                };
            }
        })
    }

    fn built_in(
        &mut self,
        callee: &Expr,
        arguments: &'a [Binding],
        scope: &Rc<Scope<'a>>,
    ) -> Evaluated<'a> {
        let Expr::Variable(name) = callee else { return Ok(Value::Undefined) };
        // Asking this of a variable that has no value is not warned of.
        if let ("is_undef", [Binding { value: Expr::Variable(asked), .. }]) = (&**name, arguments)
            && !asked.starts_with("$vp")
        {
            let value = self.variable(scope, asked).unwrap_or_default();
            return Ok(Value::Boolean(value.known()?.is_undefined()));
        }
        let values = arguments.iter().map(|argument| self.evaluate(&argument.value, scope));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        if name != "parent_module" {
            return functions::call(self.run, name, &values);
        }
        let level = values.first().map_or(Some(1), |level| whole(self.run, level));
        let module = level.and_then(|level| self.modules.iter().rev().nth(level));
        Ok(module.map(|name| Value::Text((*name).into())).unwrap_or_default())
    }

    /// The nearest scope with a function of that name, or a variable that holds one, decides.
    fn function(
        &mut self,
        callee: &'a Expr,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Option<Closure<'a>>, Stop> {
        let held = |value| {
            if let Value::Function(function, home) = value { Some((function, home)) } else { None }
        };
        let name = match callee {
            Expr::Variable(name) if !name.starts_with('$') => name,
            _ => return Ok(held(self.evaluate(callee, scope)?)),
        };
        let defines =
            |scope: &Scope| scope.block.is_some_and(|block| block.functions.contains_key(name));
        let mut nearer = scope.outwards().take_while(|scope| !defines(scope));
        match nearer.find_map(|scope| scope.own(name).and_then(held)) {
            Some(found) => Ok(Some(found)),
            None => self.definition(scope, |block| block.functions.get(name)),
        }
    }
}
