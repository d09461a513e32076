//! A choice of solid that outlasts changes to the drawing.

use serde::{Deserialize, Serialize};

use super::{Count, Solutions};
use crate::geometry::{Bounds3, Point3, Tolerance};
use crate::solid::FaceId;

/// One solid of a drawing, told by its geometry, so that it is found again after the drawing is
/// changed elsewhere or the numbering is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pick {
    /// A point inside each face that the solid has and some rival lacks.
    on_surface: Vec<Point3>,
    /// A point inside each face that it lacks and some rival has.
    off_surface: Vec<Point3>,
}

impl Solutions {
    /// What sets one of these solids apart, in a form that can be saved.
    pub(crate) fn pick(&self, number: &Count) -> Option<Pick> {
        let assignment = self.assignment(number)?;
        let open = self.model.complex.faces.ids().filter(|&face| self.is_open(face));
        Some(self.pick_of(open.map(|face| (face, self.model.face(face).holds(&assignment)))))
    }

    /// Some faces, each present or absent, in a form that can be saved.
    pub(crate) fn pick_of(&self, faces: impl Iterator<Item = (FaceId, bool)>) -> Pick {
        let (complex, mut pick) = (&self.model.complex, Pick::default());
        for (face, is_present) in faces {
            let points = if is_present { &mut pick.on_surface } else { &mut pick.off_surface };
            points.push(complex.faces[face].inner_point(&complex.wireframe));
        }
        pick
    }

    /// The faces that a pick speaks of. `None` if it has one that is no candidate here.
    pub(crate) fn faces_of(&self, pick: &Pick) -> Option<Vec<(FaceId, bool)>> {
        let (complex, wireframe) = (&self.model.complex, &self.model.complex.wireframe);
        let face_at = |&point: &Point3| {
            complex.faces_near(Bounds3::of([point])).find(|&id| {
                let face = &complex.faces[id];
                face.patch.surface.distance(point).abs() <= Tolerance(wireframe.tolerance).mutual()
                    && face.contains(wireframe, point)
            })
        };
        let present = pick.on_surface.iter().map(|point| Some((face_at(point)?, true)));
        let absent = pick.off_surface.iter().filter_map(face_at).map(|face| Some((face, false)));
        present.chain(absent).collect()
    }

    /// The number of the one solid that agrees with a pick, if exactly one does.
    pub(crate) fn recall(&self, pick: &Pick) -> Option<Count> {
        let faces = self.faces_of(pick)?.into_iter();
        self.number_where(faces.map(|(face, is_present)| self.model.face(face).var.is(is_present)))
    }
}
