//! Where the three views of an exercise stand on its sheet, so that lines drawn there find their
//! view.

use nalgebra::Similarity2;

use super::auxiliary::Auxiliary;
#[cfg(feature = "window")]
use crate::drawing::drafting::Mitre;
use crate::drawing::{Drawing, Placing, Projection, Side, Stroke, View};
use crate::geometry::{Bounds2, Point2, Vector2, Vector3, fractions};

/// The views of an exercise, in the order of its drawings.
pub(crate) const SIDES: [Side; 3] = [Side::Front, Side::Top, Side::Right];
pub(super) const FRONT: usize = 0;
pub(super) const TOP: usize = 1;
/// The view that an auxiliary view or a section takes the place of.
pub(super) const THIRD: usize = 2;
/// Between views, in millimetres: a whole number of grid steps.
pub(super) const GAP: f64 = 20.0;

/// Drawn points closer than this many millimetres are one: far below the grid, above rounding.
pub(super) const TOLERANCE: f64 = 1e-4;

/// The layout of three views of a part of some size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Board {
    pub(super) size: Vector3,
    pub projection: Projection,
    /// If there is one, it stands in for the right view.
    pub(super) auxiliary: Option<Auxiliary>,
}

impl Board {
    /// The step of the squared paper, in millimetres.
    pub const GRID: f64 = 5.0;

    pub fn new(size: Vector3, projection: Projection) -> Self {
        Self { size: size.map(f64::round), projection, auxiliary: None }
    }

    fn slanted(&self, view: usize) -> Option<Auxiliary> {
        self.auxiliary.filter(|_| view == THIRD)
    }

    /// What to add to a view's coordinates to get the sheet's.
    pub(super) fn shift(&self, view: usize) -> Vector2 {
        let (third, before) = (self.projection == Projection::Third, -self.size.y - GAP);
        match (self.slanted(view), SIDES[view]) {
            (Some(auxiliary), _) => self.auxiliary_shift(auxiliary),
            (_, Side::Front) => Vector2::zeros(),
            (_, Side::Top) => Vector2::y() * if third { self.size.z + GAP } else { before },
            _ => Vector2::x() * if third { self.size.x + GAP } else { before },
        }
    }

    /// Slides an auxiliary view along its projectors until it and its fold line are clear of the
    /// other views. In first angle, that is away from its viewer.
    fn auxiliary_shift(&self, auxiliary: Auxiliary) -> Vector2 {
        /// Points of the rim that are tried, on each side.
        const STATIONS: usize = 8;
        let sign = if self.projection == Projection::Third { 1.0 } else { -1.0 };
        let (room, others) = (auxiliary.room(self.size.y), [self.room(FRONT), self.room(TOP)]);
        let rim = (0..4).flat_map(|side| {
            fractions(STATIONS).map(move |t| room[side].lerp(&room[(side + 1) % 4], t))
        });
        let is_clear = |shift: &Vector2| {
            rim.clone().all(|at| others.iter().all(|&it| distance_to(it, at + shift) >= 0.7 * GAP))
        };
        // From a place where its near edge is in the front view.
        let start = self.size.xz().dot(&auxiliary.away) / 2.0 - self.size.y / 2.0;
        let tries =
            (0..).map(|step| auxiliary.away * (start + sign * Self::GRID * f64::from(step)));
        tries.into_iter().find(is_clear).unwrap_or_default()
    }

    /// The corners of the room that a view has on the sheet, in order round it.
    pub fn room(&self, view: usize) -> [Point2; 4] {
        let size = SIDES[view].frame().flatten(self.size);
        let upright =
            [[0.0, 0.0], [size.x, 0.0], [size.x, size.y], [0.0, size.y]].map(Point2::from);
        let (corners, shift) =
            (self.slanted(view).map_or(upright, |it| it.room(self.size.y)), self.shift(view));
        corners.map(|corner| corner + shift)
    }

    /// The box round a view's room.
    pub fn place(&self, view: usize) -> Bounds2 {
        Bounds2::of(self.room(view))
    }

    pub fn bounds(&self) -> Bounds2 {
        Bounds2::around((0..SIDES.len()).map(|view| self.place(view)))
    }

    /// The line that carries depths to the right view, if there is such a view.
    #[cfg(feature = "window")]
    pub fn mitre(&self) -> Option<Mitre> {
        self.mitre_start().map(|through| Mitre { through, rises: true })
    }

    /// The ends of the stretch of the mitre line that depths can meet.
    pub fn mitre_ends(&self) -> Option<[Point2; 2]> {
        let through = self.mitre_start()?;
        Some([-Self::GRID, self.size.y + Self::GRID].map(|y| through + Vector2::repeat(y)))
    }

    /// The point of the mitre line for a depth of zero.
    fn mitre_start(&self) -> Option<Point2> {
        self.auxiliary.is_none().then(|| Point2::new(self.shift(THIRD).x, self.shift(TOP).y))
    }

    /// The drawing of these strokes of each view.
    pub fn drawing(&self, strokes: [Vec<Stroke>; 3], tolerance: f64) -> Drawing {
        let views = strokes.into_iter().enumerate().map(|(view, strokes)| {
            let (frame, placing) = match self.slanted(view) {
                Some(auxiliary) => (auxiliary.frame(), Placing::Auxiliary),
                None => (SIDES[view].frame(), Placing::Own),
            };
            View { placing, ..View::new(frame, strokes) }
        });
        let mut drawing = Drawing { tolerance, ..Drawing::exact(views.collect()) };
        self.lay_out(&mut drawing);
        drawing
    }

    /// Stands a drawing's views in their places.
    pub(super) fn lay_out(&self, drawing: &mut Drawing) {
        drawing.projection = self.projection;
        for (place, view) in drawing.views.iter_mut().enumerate() {
            view.sheet_from_view = Similarity2::new(self.shift(place), 0.0, 1.0);
        }
    }

    /// The drawing on a sheet. Each stroke is of the view that it is nearest to.
    #[cfg(feature = "window")]
    pub fn read(&self, sheet: &[Stroke], tolerance: f64) -> Drawing {
        let mut strokes = [const { Vec::new() }; 3];
        let (rooms, shifts) =
            ([0, 1, 2].map(|it| self.room(it)), [0, 1, 2].map(|it| self.shift(it)));
        for stroke in sheet {
            let away = |&view: &usize| distance_to(rooms[view], stroke.curve.bounds().center());
            let view = (0..SIDES.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0);
            let curve = stroke.curve.moved(-shifts[view]);
            strokes[view].push(Stroke { curve, ..stroke.clone() });
        }
        self.drawing(strokes, tolerance)
    }
}

/// How far a point is outside a rectangle, which may be slanted.
fn distance_to([corner, next, _, last]: [Point2; 4], point: Point2) -> f64 {
    let [across, up] = [next - corner, last - corner].map(|side| {
        let along = (point - corner).dot(&side) / side.norm();
        along - along.clamp(0.0, side.norm())
    });
    across.hypot(up)
}

/// All the strokes of a drawing, in sheet coordinates.
pub(crate) fn on_sheet(drawing: &Drawing) -> Vec<Stroke> {
    let placed = drawing.views.iter().flat_map(|view| {
        view.strokes.iter().map(|one| Stroke { curve: view.on_sheet(&one.curve), ..one.clone() })
    });
    placed.collect()
}
