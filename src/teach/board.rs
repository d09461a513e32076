//! Where the three views of an exercise stand on its sheet, so that lines drawn there find their view.

use nalgebra::Similarity2;

use crate::drawing::drafting::{Mitre, moved};
use crate::drawing::{Drawing, Projection, Side, Stroke, View};
use crate::geometry::{Bounds2, Point2, Vector2, Vector3};

/// The views of an exercise, in the order of its drawings.
pub(crate) const SIDES: [Side; 3] = [Side::Front, Side::Top, Side::Right];
/// Between views, in millimetres: a whole number of grid steps.
const GAP: f64 = 20.0;

/// The layout of three views of a part of some size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Board {
    size: Vector3,
    pub projection: Projection,
}

impl Board {
    /// The step of the squared paper, in millimetres.
    pub const GRID: f64 = 5.0;

    pub fn new(size: Vector3, projection: Projection) -> Self {
        Self { size: size.map(f64::round), projection }
    }

    /// The box that a view fills on the sheet.
    pub fn place(&self, view: usize) -> Bounds2 {
        let (third, before) = (self.projection == Projection::Third, -self.size.y - GAP);
        let min = match SIDES[view] {
            Side::Front => Point2::origin(),
            Side::Top => Point2::new(0.0, if third { self.size.z + GAP } else { before }),
            _ => Point2::new(if third { self.size.x + GAP } else { before }, 0.0),
        };
        Bounds2 { min, max: min + SIDES[view].frame().flatten(self.size) }
    }

    pub fn bounds(&self) -> Bounds2 {
        Bounds2::around((0..SIDES.len()).map(|view| self.place(view)))
    }

    pub fn mitre(&self) -> Mitre {
        Mitre { through: Point2::new(self.place(2).min.x, self.place(1).min.y), rises: true }
    }

    /// The ends of the stretch of the mitre line that depths can meet.
    pub fn mitre_ends(&self) -> [Point2; 2] {
        [-Self::GRID, self.size.y + Self::GRID].map(|y| self.mitre().through + Vector2::repeat(y))
    }

    /// The drawing of these strokes of each view.
    pub fn drawing(&self, strokes: [Vec<Stroke>; 3], tolerance: f64) -> Drawing {
        let views = strokes.into_iter().enumerate().map(|(view, strokes)| View {
            sheet_from_view: Similarity2::new(self.place(view).min.coords, 0.0, 1.0),
            ..View::new(SIDES[view].frame(), strokes)
        });
        Drawing { tolerance, projection: self.projection, ..Drawing::exact(views.collect()) }
    }

    /// The drawing on a sheet. Each stroke is of the view that it is nearest to.
    pub fn read(&self, sheet: &[Stroke], tolerance: f64) -> Drawing {
        let mut strokes = [const { Vec::new() }; 3];
        for stroke in sheet {
            let middle = stroke.curve.bounds().center();
            let away = |&view: &usize| {
                let Bounds2 { min, max } = self.place(view);
                (middle - middle.sup(&min).inf(&max)).norm()
            };
            let view = (0..SIDES.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0);
            let curve = moved(&stroke.curve, -self.place(view).min.coords);
            strokes[view].push(Stroke { curve, ..stroke.clone() });
        }
        self.drawing(strokes, tolerance)
    }
}

/// All the strokes of a drawing, in sheet coordinates.
pub(crate) fn on_sheet(drawing: &Drawing) -> Vec<Stroke> {
    let placed = drawing.views.iter().flat_map(|view| {
        view.strokes.iter().map(|one| Stroke { curve: view.on_sheet(&one.curve), ..one.clone() })
    });
    placed.collect()
}
