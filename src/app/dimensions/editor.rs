//! A sketch that is being edited: what is picked, and its latest analysis.

use super::swing::Swing;
use crate::drawing::Side;
use crate::geometry::{Frame, Point2, Point3, Vector2, Vector3};
use crate::sketch::{
    CircleId, Constraint, ConstraintId, Finding, Fix, Item, Kind, PointId, Sketch, SketchAnalysis,
};

/// An analysis with its sentences, which are too slow to write in every frame.
pub(super) struct Analysed {
    pub analysis: SketchAnalysis,
    pub findings: Vec<Finding>,
}

/// What the panel points at in the sketch.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Focus {
    pub constraints: Vec<ConstraintId>,
    pub points: Vec<PointId>,
    pub motion: Option<usize>,
    /// A dimension that would be added.
    pub preview: Option<Constraint>,
}

/// What is being dragged.
#[derive(Clone, Debug)]
pub(super) enum Drag {
    /// Some points, each where it was, and where the pointer took hold.
    Points(Vec<(PointId, Point3)>, Point2),
    Radius(CircleId),
    Label(ConstraintId),
}

pub(super) struct SketchEditor {
    pub sketch: Sketch,
    /// It may lag behind a drag, but never behind a change of structure, so its ids stay valid.
    pub verdict: Option<Analysed>,
    /// Counts the changes, so that an analysis of an earlier state can be recognised.
    pub revision: u64,
    /// The revision at which points or constraints last came or went.
    restructured: u64,
    pub picked: Vec<Item>,
    pub focus: Focus,
    pub drag: Option<Drag>,
    /// The azimuth and elevation from which a sketch in space is seen.
    pub orbit: [f64; 2],
    /// Whether a picture of a polyhedron is shown lifted into space.
    pub lifted: bool,
    pub swing: Swing,
    /// Set when a value should take the keyboard.
    pub wants_value: bool,
}

impl Analysed {
    pub fn new(analysis: SketchAnalysis) -> Self {
        Self { findings: analysis.findings(), analysis }
    }
}

impl SketchEditor {
    pub fn new(sketch: Sketch) -> Self {
        Self {
            sketch,
            verdict: None,
            revision: 0,
            restructured: 0,
            picked: Vec::new(),
            focus: Focus::default(),
            drag: None,
            orbit: [-1.95, 0.5],
            lifted: false,
            swing: Swing::default(),
            wants_value: false,
        }
    }

    pub fn analysis(&self) -> Option<&SketchAnalysis> {
        self.verdict.as_ref().map(|verdict| &verdict.analysis)
    }

    pub fn is_in_space(&self) -> bool {
        self.sketch.axes == 3 || self.lifted
    }

    /// Whether the sketch is the picture of a polyhedron.
    pub fn can_be_lifted(&self) -> bool {
        let lifting = self.analysis().and_then(|analysis| analysis.lifting.as_ref());
        lifting.is_some_and(|lifting| lifting.heights.is_some())
    }

    /// That polyhedron, while it is shown in the picture's place.
    pub fn lifted_sketch(&self) -> Option<Sketch> {
        self.analysis()?.lifting.as_ref().filter(|_| self.lifted)?.lifted(&self.sketch)
    }

    pub fn frame(&self) -> Frame {
        let [azimuth, elevation] = self.orbit;
        let towards = Vector3::new(azimuth.cos(), azimuth.sin(), elevation.tan()).normalize();
        if self.is_in_space() { Frame::facing(towards) } else { Side::Top.frame() }
    }

    /// Turns the view of a sketch in space, stopping short of the poles.
    pub fn turn(&mut self, by: Vector2) {
        self.orbit = [self.orbit[0] + by.x, (self.orbit[1] + by.y).clamp(-1.5, 1.5)];
    }

    /// Takes the analysis of some revision. The sketch moves to its values unless it is in hand.
    pub fn receive(&mut self, revision: u64, verdict: Analysed) {
        if revision < self.restructured {
            return;
        }
        if revision == self.revision && self.drag.is_none() {
            self.sketch = verdict.analysis.solved().clone();
        }
        self.verdict = Some(verdict);
    }

    /// Replaces the sketch by one with the same parts in other places.
    pub fn reposition(&mut self, sketch: Sketch) {
        self.sketch = sketch;
        self.revision += 1;
    }

    /// One step of editing that keeps the ids of all that is there.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Sketch) -> T) -> T {
        self.forget_verdict();
        change(&mut self.sketch)
    }

    /// One step of editing after which ids may mean other things.
    pub fn replace(&mut self, sketch: Sketch) {
        self.edit(|own| *own = sketch);
        self.reset();
    }

    fn forget_verdict(&mut self) {
        self.revision += 1;
        (self.restructured, self.verdict, self.focus) = (self.revision, None, Focus::default());
    }

    pub fn reset(&mut self) {
        (self.picked, self.drag) = (Vec::new(), None);
    }

    /// Geometry is picked piece by piece, and a constraint on its own.
    pub fn toggle(&mut self, item: Item) {
        let is_constraint = |item: &Item| matches!(item, Item::Constraint(_));
        let was_picked = self.picked.contains(&item);
        self.picked
            .retain(|other| *other != item && !is_constraint(other) && !is_constraint(&item));
        self.picked.extend((!was_picked).then_some(item));
    }

    pub fn delete_picked(&mut self) {
        if !self.picked.is_empty() {
            self.replace(self.sketch.erased(&self.picked));
        }
    }

    pub fn apply(&mut self, fixes: &[Fix]) {
        self.replace(self.sketch.fixed(fixes));
    }

    /// The constraints that could be put on what is picked.
    pub fn offers(&self) -> Vec<Constraint> {
        Kind::ALL
            .into_iter()
            .filter_map(|kind| self.sketch.constraint_on(kind, &self.picked))
            .collect()
    }

    pub fn constrain(&mut self, constraint: Constraint) {
        self.wants_value = constraint.kind.quantity().is_some();
        let id = self.edit(|sketch| {
            sketch.keep_lines();
            sketch.add_constraint(constraint)
        });
        self.picked = Vec::from_iter(self.wants_value.then_some(Item::Constraint(id)));
    }
}
