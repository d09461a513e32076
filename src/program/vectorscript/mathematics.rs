//! VectorScript's functions of numbers. Their angles are radians.

use crate::program::exact::real::Real;
use crate::program::run::Run;
use crate::program::run::number::Number;

type Function = fn(&mut Run, &[Number]) -> Number;

/// The function of this name, and how many arguments it takes.
pub(super) fn function(name: &str) -> Option<(usize, Function)> {
    Some(match name {
        "pi" => (0, |_, _| Real::pi().into()),
        "abs" => (1, |run, x| run.abs(&x[0])),
        "sqr" => (1, |_, x| x[0].times(&x[0])),
        "sqrt" => (1, |run, x| run.sqrt(&x[0])),
        "exp" => (1, |_, x| x[0].exp()),
        "ln" => (1, |run, x| run.ln(&x[0])),
        "round" => (1, |run, x| run.round(&x[0])),
        "trunc" => (1, |run, x| run.truncate(&x[0])),
        "min" => (2, |run, x| run.smaller(&x[0], &x[1])),
        "max" => (2, |run, x| run.larger(&x[0], &x[1])),
        "deg2rad" => (1, |run, x| radians(run, |_| x[0].clone())),
        "rad2deg" => (1, |run, x| degrees(run, &x[0])),
        "sin" => (1, |run, x| degrees(run, &x[0]).sin()),
        "cos" => (1, |run, x| degrees(run, &x[0]).cos()),
        "tan" => (1, |run, x| {
            let angle = degrees(run, &x[0]);
            run.tan(&angle)
        }),
        "arcsin" => (1, |run, x| radians(run, |run| run.asin(&x[0]))),
        "arccos" => (1, |run, x| radians(run, |run| run.acos(&x[0]))),
        "arctan" => (1, |run, x| radians(run, |run| run.atan(&x[0]))),
        "distance" => (4, |run, x| {
            let (across, up) = (x[2].minus(&x[0]), x[3].minus(&x[1]));
            run.sqrt(&across.times(&across).plus(&up.times(&up)))
        }),
        _ => return None,
    })
}

fn degrees(run: &mut Run, radians: &Number) -> Number {
    run.divide(&radians.times(&180.into()), &Real::pi().into())
}

fn radians(run: &mut Run, degrees: impl FnOnce(&mut Run) -> Number) -> Number {
    let half_turns = degrees(run).times(&Real::pi().into());
    run.divide(&half_turns, &180.into())
}
