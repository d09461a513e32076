//! The paper that a sketch is edited on, and the tools above it.

use egui::{Rect, Ui};

use super::canvas::Canvas;
use super::editor::SketchEditor;
use crate::app::paper::PanZoom;
use crate::app::sketcher::{FIT, Sketcher, Tool};
use crate::geometry::{Bounds2, Point2};
use crate::sketch::{ConstraintId, Projected, Sketch};

/// The share of a sketch's size that is left round it and its dimensions.
const MARGIN: f64 = 0.07;
/// What a blank sketch shows, in millimetres.
const BLANK: Bounds2 = Bounds2 { min: Point2::new(-20.0, -20.0), max: Point2::new(120.0, 80.0) };

pub(super) struct SketchView {
    pub sketcher: Sketcher,
    pan_zoom: PanZoom,
    /// What the view fits. It stays as it is while the sketch is edited, so the paper holds still.
    fit: Option<Bounds2>,
    labels: Vec<(Rect, ConstraintId)>,
}

impl SketchView {
    /// A blank sketch is for drawing on, and any other for trying.
    pub fn new(sketch: &Sketch) -> Self {
        let is_blank = sketch.points.is_empty();
        let sketcher = if is_blank { Sketcher::default() } else { Sketcher::holding(Tool::Select) };
        Self { sketcher, pan_zoom: PanZoom::default(), fit: None, labels: Vec::new() }
    }

    pub fn toolbar(&mut self, ui: &mut Ui, editor: &mut SketchEditor) {
        self.sketcher.toolbar(ui, &mut Canvas { editor, labels: &mut self.labels }, Tool::Point);
        if FIT.icon(ui) {
            (self.fit, self.pan_zoom) = Default::default();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &mut SketchEditor) {
        let lifted = editor.lifted_sketch();
        let sketch = lifted.as_ref().unwrap_or(&editor.sketch);
        let whole = extent(sketch, &Projected::new(sketch, &editor.frame()));
        let is_turning = editor.is_in_space() && editor.drag.is_none();
        // A new value can throw the sketch off the paper.
        let holds = |fit: &Bounds2| {
            let room = fit.grown(0.25 * fit.size().max());
            editor.drag.is_some() || whole.corners().all(|at| room.contains(at))
        };
        let kept =
            self.fit.filter(|fit| !is_turning && (!self.sketcher.is_selecting() || holds(fit)));
        let paper = self.pan_zoom.show(ui, *self.fit.insert(kept.unwrap_or(whole)));
        self.sketcher.show(ui, &paper, &mut Canvas { editor, labels: &mut self.labels });
    }
}

/// The box round a sketch and the text of its dimensions, or a blank page.
fn extent(sketch: &Sketch, seen: &Projected) -> Bounds2 {
    if sketch.points.len() + sketch.circles.len() < 2 {
        return BLANK;
    }
    let dimensions =
        sketch.constraints.iter().filter(|constraint| constraint.kind.quantity().is_some());
    let texts = dimensions.map(|dimension| seen.figure(dimension).text_at);
    Bounds2::of(texts.chain(seen.bounds.corners())).grown(MARGIN * sketch.size())
}
