//! The camera.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use egui::{PointerButton, Response, Ui, Vec2};

use crate::geometry::{Bounds2, Bounds3, Frame, Vector3, lerp};

/// How long a move to a named direction or a fit takes, in seconds.
const MOVE_TIME: f32 = 0.35;
/// The share of the stage that a fitted part spans.
const FILL: f64 = 0.78;

/// Where the viewer stands. Stages that share one turn together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::app) struct Orbit {
    pub(super) pose: Pose,
    moving: Option<Move>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pose {
    /// Round z from the x axis, and up from level, in radians.
    angles: [f64; 2],
    pub zoom: f64,
    /// In shares of the stage's smaller side.
    pub pan: Vec2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Move {
    from: Pose,
    to: Pose,
    /// The time of its first frame.
    begun: Option<f64>,
}

impl Default for Pose {
    /// From the front right, and above.
    fn default() -> Self {
        Self { angles: [-0.96, 0.5], zoom: 1.0, pan: Vec2::ZERO }
    }
}

impl Pose {
    fn frame(&self) -> Frame {
        let [(sin_yaw, cos_yaw), (sin, cos)] = self.angles.map(f64::sin_cos);
        let (towards, right) =
            (Vector3::new(cos_yaw * cos, sin_yaw * cos, sin), Vector3::new(-sin_yaw, cos_yaw, 0.0));
        Frame { right, up: towards.cross(&right), towards }
    }

    fn towards(self, other: Self, share: f32) -> Self {
        let between = |from, to| lerp(from, to, share.into());
        Self {
            angles: [0, 1].map(|k| between(self.angles[k], other.angles[k])),
            zoom: between(self.zoom, other.zoom),
            pan: self.pan + (other.pan - self.pan) * share,
        }
    }
}

impl Orbit {
    pub fn frame(&self) -> Frame {
        self.pose.frame()
    }

    /// The same direction, with the whole part in sight.
    #[must_use]
    pub fn fitted(self) -> Self {
        Self { pose: Pose { angles: self.pose.angles, ..Pose::default() }, ..self }
    }

    /// Turns, over a moment and by the shorter way, to look from this direction.
    pub fn turn_to(&mut self, from: Vector3) {
        let (Frame { right, towards, .. }, now) = (Frame::facing(from), self.pose.angles[0]);
        let yaw = now + ((-right.x).atan2(right.y) - now + PI).rem_euclid(TAU) - PI;
        self.move_to(Pose { angles: [yaw, towards.z.asin()], ..Pose::default() });
    }

    /// Zooms, over a moment, until a box fills a stage of this size.
    pub fn fit(&mut self, room: Bounds3, stage: Vec2) {
        let goal = self.moving.map_or(self.pose, |moving| moving.to);
        let seen = Bounds2::of(room.corners().map(|corner| goal.frame().project(corner))).size();
        let scale = (f64::from(stage.x) / seen.x).min(f64::from(stage.y) / seen.y);
        let zoom = FILL * scale * room.size().norm() / f64::from(stage.min_elem());
        if zoom.is_normal() {
            self.move_to(Pose { zoom, pan: Vec2::ZERO, ..goal });
        }
    }

    fn move_to(&mut self, to: Pose) {
        self.moving = Some(Move { from: self.pose, to, begun: None });
    }

    pub fn zoom_by(&mut self, factor: f32) {
        self.zoom_about(Vec2::ZERO, factor);
    }

    /// What is at `held`, which is measured as the pan is, stays there.
    fn zoom_about(&mut self, held: Vec2, factor: f32) {
        if factor != 1.0 {
            let zoom = (self.pose.zoom * f64::from(factor)).clamp(0.3, 50.0);
            self.pose.pan = held + (self.pose.pan - held) * (zoom / self.pose.zoom) as f32;
            (self.pose.zoom, self.moving) = (zoom, None);
        }
    }

    /// Turns by a drag of this many points.
    pub fn turn_by(&mut self, drag: Vec2) {
        if drag != Vec2::ZERO {
            let (turn, [yaw, pitch]) = (drag / 120.0, self.pose.angles);
            let pitch = (pitch + f64::from(turn.y)).clamp(-FRAC_PI_2, FRAC_PI_2);
            (self.pose.angles, self.moving) = ([yaw - f64::from(turn.x), pitch], None);
        }
    }

    /// Dragging turns, the other buttons pan, the wheel zooms, and a double click goes back.
    pub(super) fn follow(&mut self, ui: &Ui, response: &Response) {
        let side = response.rect.size().min_elem();
        if response.dragged_by(PointerButton::Primary) {
            self.turn_by(response.drag_delta());
        } else {
            self.pose.pan += response.drag_delta() / side;
        }
        if let Some(pointer) = response.hover_pos() {
            let factor = ui.input(|it| it.zoom_delta() * (it.smooth_scroll_delta.y / 300.0).exp());
            self.zoom_about((pointer - response.rect.center()) / side, factor);
        }
        if response.double_clicked() {
            self.turn_to(Self::default().frame().towards);
        }
        self.advance(ui);
    }

    /// Goes on with a move. Only that asks for more frames, so a stage at rest costs nothing.
    pub fn advance(&mut self, ui: &Ui) {
        let Some(Move { from, to, begun }) = &mut self.moving else { return };
        let now = ui.input(|input| input.time);
        let share = ((now - *begun.get_or_insert(now)) as f32 / MOVE_TIME).min(1.0);
        self.pose = from.towards(*to, egui::emath::easing::cubic_in_out(share));
        self.moving = self.moving.filter(|_| share < 1.0);
        ui.ctx().request_repaint();
    }
}
