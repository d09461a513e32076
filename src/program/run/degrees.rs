//! Trigonometry in degrees, in doubles that match OpenSCAD's to the last bit and the sign of zero.
//!
//! A program's conditions see those bits: `atan2(sin(180), -1)` is -180.

use std::f64::consts::FRAC_1_SQRT_2;

/// Past this, a double no longer tells where in a turn an angle is.
const LARGEST: f64 = (1_u64 << 52) as f64 * 360.0;

/// The angle within a half turn, and whether it lay in the second half of a whole one.
fn within_half_turn(angle: f64) -> (f64, bool) {
    let angle = match angle {
        0.0..360.0 => angle,
        _ if angle.abs() < LARGEST => angle - 360.0 * (angle / 360.0).floor(),
        _ => f64::NAN,
    };
    if angle >= 180.0 { (angle - 180.0, true) } else { (angle, false) }
}

fn acute(angle: f64) -> f64 {
    if angle > 90.0 { 180.0 - angle } else { angle }
}

/// The sine of the first of two angles that add up to 90, from the smaller of them.
fn sine_in_right_triangle(angle: f64, other: f64) -> f64 {
    match angle {
        30.0 => 0.5,
        45.0 => FRAC_1_SQRT_2,
        60.0 => 0.75_f64.sqrt(),
        ..45.0 => angle.to_radians().sin(),
        _ => other.to_radians().cos(),
    }
}

pub(in crate::program) fn sin(angle: f64) -> f64 {
    let (angle, is_negative) = within_half_turn(angle);
    let size = sine_in_right_triangle(acute(angle), 90.0 - acute(angle));
    if is_negative { -size } else { size }
}

pub(in crate::program) fn cos(angle: f64) -> f64 {
    let (angle, is_opposite) = within_half_turn(angle);
    let size = sine_in_right_triangle(90.0 - acute(angle), acute(angle));
    if is_opposite == (angle > 90.0) { size } else { -size }
}

pub(in crate::program) fn tan(angle: f64) -> f64 {
    let half_turns = (angle / 180.0).floor();
    let rest = if angle.abs() < LARGEST { angle - 180.0 * half_turns } else { f64::NAN };
    let sign = if half_turns % 2.0 == 0.0 { 1.0 } else { -1.0 };
    let size = match acute(rest) {
        0.0 => 0.0 * sign,
        30.0 => (1.0_f64 / 3.0).sqrt(),
        45.0 => 1.0,
        60.0 => 3.0_f64.sqrt(),
        90.0 => f64::INFINITY * sign,
        other => other.to_radians().tan(),
    };
    if rest > 90.0 { -size } else { size }
}

/// The result of an inverse function, as a whole angle if that gives the value back.
pub(in crate::program) fn inverse(radians: f64, function: fn(f64) -> f64, value: f64) -> f64 {
    let angle = radians.to_degrees();
    if function(angle.round()) == value { angle.round() } else { angle }
}

pub(in crate::program) fn atan2(y: f64, x: f64) -> f64 {
    const LAST_BIT: f64 = 3e-14;
    let angle = y.atan2(x).to_degrees();
    if (angle - angle.round()).abs() < LAST_BIT { angle.round() } else { angle }
}
