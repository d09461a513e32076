//! A rigid motion as a person would say it: one turn, and then one move.

use std::fmt;

use nalgebra::{Matrix3, Rotation3, UnitQuaternion};
use serde::Serialize;

use crate::geometry::Vector3;
use crate::program::exact::affine::Affine;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RigidMotion {
    /// Through the origin.
    pub axis: [f64; 3],
    /// Right-handed, in degrees.
    pub angle: f64,
    #[serde(rename = "move")]
    pub shift: [f64; 3],
}

impl RigidMotion {
    pub(in crate::program) fn of(map: &Affine) -> Self {
        let matrix = Matrix3::from_fn(|row, column| map.axes[column][row].near());
        let turn = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(matrix));
        let (axis, angle) = turn.axis_angle().unwrap_or((Vector3::z_axis(), 0.0));
        let sign = axis[axis.iamax()].signum();
        Self {
            axis: (*axis * sign).map(shown).into(),
            angle: shown(sign * angle.to_degrees()),
            shift: map.origin.each_ref().map(|entry| shown(entry.near())),
        }
    }
}

/// Without the noise of doubles, but never so short that a small motion reads as none.
fn shown(value: f64) -> f64 {
    const NOISE: f64 = 1e-15;
    if value.abs() < NOISE { 0.0 } else { significant(value) }
}

/// To twelve significant digits.
pub(in crate::program) fn significant(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

/// To about six significant digits, for a sentence.
pub(crate) fn brief(value: f64) -> String {
    match format!("{value:.5e}").parse().unwrap_or(value) {
        _ if value.abs() >= 1e6 => format!("{value:.0}"),
        short if short != 0.0 && short.abs() < 1e-5 => format!("{short:e}"),
        short => short.to_string(),
    }
}

impl fmt::Display for RigidMotion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let tuple = |numbers: [f64; 3]| format!("({})", numbers.map(brief).join(", "));
        let named =
            self.axis.iter().position(|&entry| entry == 1.0).map(|axis| ["x", "y", "z"][axis]);
        let axis = named.map_or_else(|| tuple(self.axis), String::from);
        let turn = format!("turned {}° about {axis}", brief(self.angle));
        match (self.angle != 0.0, self.shift != [0.0; 3]) {
            (true, true) => write!(f, "{turn} and then moved by {}", tuple(self.shift)),
            (true, false) => f.write_str(&turn),
            (false, _) => write!(f, "moved by {}", tuple(self.shift)),
        }
    }
}
