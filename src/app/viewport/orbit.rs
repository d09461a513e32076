//! The camera.

use egui::{PointerButton, Response, Ui, Vec2};

use crate::geometry::{Frame, Vector3};

/// How long a turn to a named direction takes, in seconds.
const TURN_TIME: f32 = 0.25;

/// Where the viewer stands. Stages that share one turn together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) struct Orbit {
    /// Round z from the x axis, and up from level, in radians.
    angles: [f64; 2],
    pub(super) zoom: f64,
    /// In shares of the stage's smaller side.
    pub(super) pan: Vec2,
    /// The angles that it is turning to, and the seconds left.
    turning: Option<([f64; 2], f32)>,
}

impl Default for Orbit {
    /// From the front right, and above.
    fn default() -> Self {
        Self { angles: [-0.96, 0.5], zoom: 1.0, pan: Vec2::ZERO, turning: None }
    }
}

impl Orbit {
    pub fn frame(&self) -> Frame {
        let [(sin_yaw, cos_yaw), (sin, cos)] = self.angles.map(f64::sin_cos);
        let (towards, right) =
            (Vector3::new(cos_yaw * cos, sin_yaw * cos, sin), Vector3::new(-sin_yaw, cos_yaw, 0.0));
        Frame { right, up: towards.cross(&right), towards }
    }

    /// The same direction, with the whole part in sight.
    #[must_use]
    pub fn fitted(self) -> Self {
        Self { zoom: 1.0, pan: Vec2::ZERO, ..self }
    }

    /// Turns, over a moment, to look from this direction.
    pub fn turn_to(&mut self, from: Vector3) {
        use std::f64::consts::{PI, TAU};
        let Frame { right, towards, .. } = Frame::facing(from);
        let yaw =
            self.angles[0] + ((-right.x).atan2(right.y) - self.angles[0] + PI).rem_euclid(TAU) - PI;
        *self = Self { turning: Some(([yaw, towards.z.asin()], TURN_TIME)), ..self.fitted() };
    }

    pub fn zoom_by(&mut self, factor: f32) {
        self.zoom = (self.zoom * f64::from(factor)).clamp(0.3, 50.0);
    }

    /// Turns by a drag of this many points.
    pub fn turn_by(&mut self, drag: Vec2) {
        use std::f64::consts::FRAC_PI_2;
        let turn = drag / 120.0;
        self.angles = [
            self.angles[0] - f64::from(turn.x),
            (self.angles[1] + f64::from(turn.y)).clamp(-FRAC_PI_2, FRAC_PI_2),
        ];
    }

    /// Dragging turns, the other buttons pan, the wheel zooms, and a double click goes back.
    pub(super) fn follow(&mut self, ui: &Ui, response: &Response) {
        if response.dragged_by(PointerButton::Primary) {
            self.turn_by(response.drag_delta());
        } else {
            self.pan += response.drag_delta() / response.rect.size().min_elem();
        }
        if response.hovered() {
            self.zoom_by(ui.input(|it| it.zoom_delta() * (it.smooth_scroll_delta.y / 300.0).exp()));
        }
        if response.double_clicked() {
            self.turn_to(Self::default().frame().towards);
        }
        if let Some((target, left)) = self.turning {
            let step = ui.input(|input| input.stable_dt).min(left);
            self.angles = [0, 1]
                .map(|k| crate::geometry::lerp(self.angles[k], target[k], f64::from(step / left)));
            self.turning = (step < left).then_some((target, left - step));
            ui.ctx().request_repaint();
        }
    }
}
