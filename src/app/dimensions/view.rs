//! The paper that a sketch is edited on.

use egui::{PointerButton, Pos2, Rect, Ui};

use super::editor::Editor;
use super::pen::Pen;
use super::pointer::{Tool, item_at};
use super::scene::Scene;
use crate::app::paper::{Outlook, Paper};
use crate::app::widgets::pressed;
use crate::geometry::{Bounds2, Point2, Vector2};
use crate::sketch::{ConstraintId, Item, Projected, Sketch};

/// How near the pointer must be to pick something, in pixels.
const REACH: f64 = 8.0;
/// The share of a sketch's size that is left round it and its dimensions.
const MARGIN: f64 = 0.07;
/// Radians of turn for a pixel of drag.
const TURN: f64 = 0.008;

#[derive(Default)]
pub(super) struct SketchView {
    outlook: Outlook,
    /// What the view fits. It stays as it is while the sketch is edited, so the paper holds still.
    fit: Option<Bounds2>,
    /// Where the labels were painted last, which is where the pointer finds them.
    labels: Vec<(Rect, ConstraintId)>,
}

impl SketchView {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let lifting = editor.analysis().and_then(|analysis| analysis.lifting.as_ref());
        let lifted =
            lifting.filter(|_| editor.lifted).and_then(|lifting| lifting.lifted(&editor.sketch));
        let sketch = lifted.as_ref().unwrap_or(&editor.sketch);
        let seen = Projected::new(sketch, &editor.frame());
        let is_turning = editor.is_in_space() && editor.drag.is_none();
        let whole = extent(sketch, &seen);
        // A new value can throw the sketch off the paper.
        let holds = |fit: &Bounds2| {
            editor.drag.is_some()
                || whole.corners().all(|at| fit.grown(0.25 * fit.size().max()).contains(at))
        };
        let kept = self.fit.filter(|fit| {
            !is_turning && !pressed(ui, egui::Key::F) && (editor.tool != Tool::Select || holds(fit))
        });
        let paper = self.outlook.show(ui, *self.fit.insert(kept.unwrap_or(whole)));

        let find = |pointer: Pos2| {
            let label = self
                .labels
                .iter()
                .rev()
                .find(|(patch, _)| patch.contains(pointer))
                .map(|&(_, id)| id);
            let label = label.filter(|&id| {
                editor.tool == Tool::Select && usize::from(id) < sketch.constraints.len()
            });
            let shape = item_at(editor, &seen, paper.to_sheet(pointer), REACH * paper.pixel());
            let point = shape.filter(|item| matches!(item, Item::Point(_)));
            point.or(label.map(Item::Constraint)).or(shape).filter(|_| !editor.lifted)
        };
        let hovered = paper.response.hover_pos().filter(|_| editor.drag.is_none()).and_then(find);
        let starts =
            editor.tool == Tool::Select && paper.response.drag_started_by(PointerButton::Primary);
        let origin = ui.input(|input| input.pointer.press_origin()).filter(|_| starts);
        let grabbed = origin.and_then(|origin| Some((find(origin)?, paper.to_sheet(origin))));

        let scene = Scene { editor, sketch, seen: &seen, pen: &Pen { paper: &paper }, hovered };
        self.labels = scene.paint(ui.input(|input| input.time));
        if let Some(pointer) = paper.response.hover_pos() {
            scene.rubber_band(paper.to_sheet(pointer));
        }
        if let Some(Item::Constraint(id)) = hovered {
            let constraint = &sketch.constraints[id];
            paper.response.clone().on_hover_text_at_pointer(format!(
                "{}: {}",
                constraint.id,
                sketch.describe(constraint)
            ));
        }
        if let Some((item, place)) = grabbed {
            editor.take_hold(item, place);
        }
        if editor.drag.is_none() && !editor.is_in_space() {
            self.outlook.drag(&paper);
        }
        react(&paper, editor, hovered);
    }
}

/// The box round a sketch and the text of its dimensions, or a blank page.
fn extent(sketch: &Sketch, seen: &Projected) -> Bounds2 {
    if sketch.points.len() + sketch.circles.len() < 2 {
        return Bounds2::of([Point2::origin(), Point2::new(120.0, 80.0)]);
    }
    let dimensions =
        sketch.constraints.iter().filter(|constraint| constraint.kind.quantity().is_some());
    let texts = dimensions.map(|dimension| seen.figure(dimension).text_at);
    Bounds2::of(texts.chain(seen.bounds.corners())).grown(MARGIN * sketch.size())
}

fn react(paper: &Paper, editor: &mut Editor, hovered: Option<Item>) {
    let response = &paper.response;
    let place = response.interact_pointer_pos().map(|pointer| paper.to_sheet(pointer));
    match place.filter(|_| !response.drag_stopped()) {
        // The analysis that settles the sketch on its values is the one after the drag.
        None => editor.revision += u64::from(editor.drag.take().is_some()),
        Some(place) if response.clicked() => {
            editor.click(place, hovered);
            editor.wants_value |= matches!(editor.picked[..], [Item::Constraint(_)]);
        }
        Some(place) if editor.drag.is_some() => editor.drag_to(place),
        Some(_) if editor.is_in_space() && response.dragged_by(PointerButton::Primary) => {
            let moved = response.drag_delta();
            editor.turn(Vector2::new(-f64::from(moved.x), f64::from(moved.y)) * TURN);
        }
        Some(_) => (),
    }
}
