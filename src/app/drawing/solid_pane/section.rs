//! A cut through the solid, square to an axis, and where along it.

use egui::{DragValue, Slider, Ui};

use crate::app::theme::Inks;
use crate::app::viewport::Space;
use crate::geometry::{Bounds3, Plane, Point3, Vector3, lerp};

/// The plane stands this share of the part's size nearer to the viewer than it is said to.
const CLEARANCE: f64 = 1e-5;

#[derive(Clone, Copy)]
pub(super) struct SectionTool {
    axis: usize,
    /// How far through the part, from 0 to 1.
    share: f64,
}

impl SectionTool {
    /// Through the middle, and as square to the line of sight as can be.
    pub fn facing(towards: Vector3) -> Self {
        Self { axis: towards.iamax(), share: 0.5 }
    }

    fn position(self, part: Bounds3) -> f64 {
        lerp(part.min[self.axis], part.max[self.axis], self.share)
    }

    /// It cuts away the viewer's side. A face that lies in it is kept whole, not left to rounding.
    pub fn plane(self, part: Bounds3, towards: Vector3) -> Plane {
        let normal = Vector3::ith(self.axis, towards[self.axis].signum());
        let on = Point3::from(Vector3::ith(self.axis, self.position(part)));
        Plane::through(on + normal * CLEARANCE * part.size().norm(), normal)
    }

    pub fn outline(self, space: &Space, part: Bounds3, inks: Inks) {
        let mut sheet = part.grown(0.04 * part.size().norm());
        (sheet.min[self.axis], sheet.max[self.axis]) = (self.position(part), self.position(part));
        let corners: Vec<Point3> = sheet.corners().collect();
        let [first, second] = [1, 2].map(|step| 1 << ((self.axis + step) % 3));
        let rim = [0, first, first | second, second, 0].map(|bits: usize| corners[bits]);
        space.painter.line(space.path(&rim), (1.0, inks.accent.gamma_multiply(0.6)));
    }

    pub fn controls(&mut self, ui: &mut Ui, part: Bounds3) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
                ui.selectable_value(&mut self.axis, axis, name);
            }
            ui.add(Slider::new(&mut self.share, 0.0..=1.0).show_value(false))
                .accessible_name("Move the section");
            let (low, high, mut at) =
                (part.min[self.axis], part.max[self.axis], self.position(part));
            let field = DragValue::new(&mut at).range(low..=high).speed((high - low) / 200.0);
            let field = ui.add_sized([84.0, 24.0], field.max_decimals(2).suffix(" mm"));
            if field.accessible_name("Position of the section").changed() {
                self.share = (at - low) / (high - low);
            }
        });
    }
}
