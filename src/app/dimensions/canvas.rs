//! A sketch under the sketcher: what the pointer picks, and how it drags.

use egui::Rect;

use super::annotator::Annotator;
use super::editor::{Drag, SketchEditor};
use super::painter::SketchPainter;
use crate::app::paper::Paper;
use crate::app::sketcher::{Medium, Pointer, REACH};
use crate::drawing::drafting::{Alteration, curve_at};
use crate::geometry::{Curve2, Point2, Vector2};
use crate::sketch::{ConstraintId, Item, PointId, Projected};
use crate::support::Budget;

/// Radians of turn for a pixel of drag.
const TURN: f64 = 0.008;

pub(super) struct Canvas<'a> {
    pub editor: &'a mut SketchEditor,
    /// Where the labels were painted last, which is where the pointer finds them.
    pub labels: &'a mut Vec<(Rect, ConstraintId)>,
}

impl Canvas<'_> {
    fn seen(&self) -> Projected<'_> {
        Projected::new(&self.editor.sketch, &self.editor.frame())
    }

    /// A point, or else a label, or else a line or a circle.
    fn item_at(&self, paper: &Paper, at: Point2) -> Option<Item> {
        let (sketch, seen, reach) = (&self.editor.sketch, self.seen(), REACH * paper.pixel());
        let points = sketch.points.ids().map(|id| ((seen.at(id) - at).norm(), id));
        let point = points.filter(|it| it.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0));
        let label = self.labels.iter().rev().find(|(patch, id)| {
            patch.contains(paper.to_screen(at)) && usize::from(*id) < sketch.constraints.len()
        });
        let curve = || Some(sketch.curve_items()[curve_at(&self.curves(), at, reach)?]);
        let item = point.map(|it| Item::Point(it.1)).or(label.map(|it| Item::Constraint(it.1)));
        item.or_else(curve).filter(|_| !self.editor.lifted)
    }

    /// The sketch with what is in hand as near to a place as the constraints allow.
    fn drag_to(&mut self, drag: &Drag, place: Point2) {
        let (sketch, frame, budget) = (&self.editor.sketch, self.editor.frame(), Budget::default());
        let moved = match *drag {
            Drag::Points(ref points, from) => {
                let targets =
                    points.iter().map(|&(point, at)| (point, at + frame.raise(place - from)));
                sketch.dragged(&Vec::from_iter(targets), &budget)
            }
            Drag::Radius(circle) => {
                let center = frame.project(sketch.at(sketch.circles[circle].center));
                sketch.resized(circle, (place - center).norm(), &budget)
            }
            Drag::Label(id) => {
                let mut moved = sketch.clone();
                moved.constraints[id].label =
                    Some(place - self.seen().middle(&sketch.constraints[id]));
                Ok(Some(moved))
            }
        };
        if let Ok(Some(moved)) = moved {
            self.editor.reposition(moved);
        }
    }
}

impl Medium for Canvas<'_> {
    fn curves(&self) -> Vec<Curve2> {
        self.seen().curves()
    }

    fn points(&self) -> Vec<Point2> {
        self.editor.sketch.points.iter().map(|point| point.at.xy()).collect()
    }

    fn is_flat(&self) -> bool {
        !self.editor.is_in_space()
    }

    fn alter(&mut self, alteration: &Alteration) {
        self.editor.replace(self.editor.sketch.altered(alteration));
    }

    fn selection(&self) -> Vec<usize> {
        let items = self.editor.sketch.curve_items();
        self.editor.picked.iter().filter_map(|own| items.iter().position(|it| it == own)).collect()
    }

    fn select(&mut self, curves: Vec<usize>) {
        let items = self.editor.sketch.curve_items();
        self.editor.picked = curves.into_iter().map(|place| items[place]).collect();
    }

    fn delete_selection(&mut self) {
        self.editor.delete_picked();
    }

    /// Most constraints take several things, so every click adds.
    fn pick(&mut self, paper: &Paper, pointer: &Pointer, _: bool) {
        match self.item_at(paper, pointer.at) {
            Some(item) => self.editor.toggle(item),
            None => self.editor.picked.clear(),
        }
        self.editor.wants_value |= matches!(self.editor.picked[..], [Item::Constraint(_)]);
    }

    /// In space, a drag that takes hold of nothing turns the view.
    fn grab(&mut self, paper: &Paper, pointer: &Pointer) -> bool {
        let held = |points: &[PointId]| {
            Drag::Points(
                points.iter().map(|&p| (p, self.editor.sketch.at(p))).collect(),
                pointer.at,
            )
        };
        self.editor.drag = self.item_at(paper, pointer.at).map(|item| match item {
            Item::Point(point) => held(&[point]),
            Item::Line(ends) => held(&ends),
            Item::Circle(circle) => Drag::Radius(circle),
            Item::Constraint(id) => Drag::Label(id),
        });
        self.editor.drag.is_some() || self.editor.is_in_space()
    }

    fn drag(&mut self, paper: &Paper, pointer: &Pointer) {
        let moved = paper.response.drag_delta();
        match self.editor.drag.clone() {
            // A hand that holds still must not keep the solver busy.
            _ if moved == egui::Vec2::ZERO && !paper.response.drag_stopped() => {}
            Some(drag) => self.drag_to(&drag, pointer.at),
            None => self.editor.turn(Vector2::new(-f64::from(moved.x), f64::from(moved.y)) * TURN),
        }
    }

    /// The analysis that settles the sketch on its values is the one after the drag.
    fn release(&mut self) {
        self.editor.revision += u64::from(self.editor.drag.take().is_some());
    }

    fn paint(&mut self, paper: &Paper, hover: Option<Point2>) {
        let hovered = hover.and_then(|at| self.item_at(paper, at));
        let (editor, lifted) = (&*self.editor, self.editor.lifted_sketch());
        let sketch = lifted.as_ref().unwrap_or(&editor.sketch);
        let seen = Projected::new(sketch, &editor.frame());
        *self.labels = SketchPainter {
            editor,
            sketch,
            seen: &seen,
            paper,
            annotator: &Annotator { paper },
            hovered,
        }
        .paint();
        if let Some(Item::Constraint(id)) = hovered {
            paper.response.clone().on_hover_text_at_pointer(sketch.cite(&sketch.constraints[id]));
        }
    }
}
