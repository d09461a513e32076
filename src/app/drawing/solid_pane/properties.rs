//! A part's size, volume, area, centre of mass, and mass in a material.

use egui::{ComboBox, DragValue, Grid, Ui};

use super::extent;
use crate::app::drawing::solved::Part;
use crate::app::job::Job;
use crate::app::viewport::DisplayMesh;
use crate::app::widgets::{figure, strong};
use crate::geometry::Point3;
use crate::solid::Fineness;

/// Typical densities, in grams to a cubic centimetre.
const MATERIALS: [(&str, f64); 11] = [
    ("Steel", 7.85),
    ("Stainless steel", 8.0),
    ("Cast iron", 7.2),
    ("Aluminium", 2.7),
    ("Brass", 8.5),
    ("Copper", 8.96),
    ("Titanium", 4.51),
    ("ABS", 1.04),
    ("PLA", 1.24),
    ("Nylon", 1.14),
    ("Acetal", 1.41),
];

pub(super) struct Properties {
    density: f64,
    /// The part whose centre of mass is known or being found. That takes a fine mesh.
    of: Option<DisplayMesh>,
    finding: Option<Job<Option<Point3>>>,
    centroid: Option<Point3>,
}

impl Default for Properties {
    fn default() -> Self {
        Self { density: MATERIALS[0].1, of: None, finding: None, centroid: None }
    }
}

impl Properties {
    pub fn show(&mut self, ui: &mut Ui, part: &Part) {
        let centre =
            self.centroid(ui, part).map(|at| Vec::from_iter(at.iter().map(|&x| figure(x, 1))));
        let rows = [
            ("Size", extent(part)),
            ("Volume", format!("{} mm³", figure(part.solid.volume(), 1))),
            ("Surface area", format!("{} mm²", figure(part.solid.area(), 1))),
            ("Faces", part.solid.face_count().to_string()),
            ("Centre of mass", centre.map_or("…".into(), |at| format!("{} mm", at.join(", ")))),
        ];
        Grid::new("properties").num_columns(2).min_row_height(20.0).show(ui, |ui| {
            for (name, value) in rows {
                ui.weak(name);
                ui.label(value);
                ui.end_row();
            }
            self.material(ui);
            ui.weak("Mass");
            ui.label(strong(mass(part.solid.volume() * self.density / 1e3)));
            ui.end_row();
        });
    }

    fn centroid(&mut self, ui: &Ui, part: &Part) -> Option<Point3> {
        if !self.of.as_ref().is_some_and(|known| known.is(&part.shape)) {
            let solid = part.solid.clone();
            (self.of, self.centroid) = (Some(part.shape.clone()), None);
            self.finding = Some(Job::start(ui.ctx(), move |budget| {
                Some(solid.mesh_within(Fineness::default(), budget).ok()?.centroid())
            }));
        }
        self.centroid = Job::finish(&mut self.finding).unwrap_or(self.centroid);
        self.centroid
    }

    fn material(&mut self, ui: &mut Ui) {
        let known = MATERIALS.iter().find(|(_, density)| *density == self.density);
        let label = ui.weak("Material");
        let list =
            ComboBox::from_id_salt("material").selected_text(known.map_or("Other", |it| it.0));
        let list = list.height(400.0).show_ui(ui, |ui| {
            for (name, density) in MATERIALS {
                ui.selectable_value(&mut self.density, density, name);
            }
        });
        list.response.labelled_by(label.id);
        ui.end_row();
        ui.weak("Density");
        let field = DragValue::new(&mut self.density).range(0.001..=25.0).speed(0.01);
        ui.add(field.max_decimals(3).suffix(" g/cm³"));
        ui.end_row();
    }
}

fn mass(grams: f64) -> String {
    match grams {
        1e3.. => format!("{} kg", figure(grams / 1e3, 3)),
        10.0.. => format!("{} g", figure(grams, 1)),
        _ => format!("{} g", figure(grams, 3)),
    }
}
