//! Plots of how far an error in each dimension moves the shape.

use egui::Ui;
use egui_plot::{Bar, BarChart, Line, Plot};

use super::editor::SketchEditor;
use crate::app::theme::Inks;
use crate::sketch::{ConstraintId, Item, NEARLY_SPECIAL, Sensitivity, TRIAL_ERROR};
use crate::support::{Budget, Sort, number};

const MOST_BARS: usize = 14;
/// The response is drawn for sketches of up to this many points, since each sample is a solve.
const MOST_POINTS: usize = 100;

#[derive(Default)]
pub(super) struct Plots {
    /// The revision and the dimension that the runs are of.
    of: Option<(u64, ConstraintId)>,
    runs: Vec<Vec<[f64; 2]>>,
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut SketchEditor, inks: Inks) {
        let Some(analysis) = editor.analysis() else { return };
        let mut worst: Vec<Sensitivity> =
            analysis.sensitivities.iter().take(MOST_BARS).cloned().collect();
        worst.sort_by_number_descending(|it| it.moves.unwrap_or(0.0));
        let Some(first) = worst.first() else {
            ui.label("This needs a sketch with dimensions whose values hold.");
            return;
        };
        ui.label(format!(
            "How far an error of {TRIAL_ERROR} in each dimension moves the shape, in mm"
        ));
        let (hovered, clicked) = bars(ui, editor, &worst, inks);
        editor.focus.constraints.extend(hovered);
        if let Some(id) = hovered.filter(|_| clicked) {
            editor.toggle(Item::Constraint(id));
        }
        let id = match editor.picked[..] {
            [Item::Constraint(id)] if editor.sketch.constraints[id].kind.quantity().is_some() => id,
            _ => first.dimension,
        };
        if editor.sketch.points.len() <= MOST_POINTS {
            self.response(ui, editor, id, inks);
        }
    }

    fn response(&mut self, ui: &mut Ui, editor: &SketchEditor, id: ConstraintId, inks: Inks) {
        if self.of != Some((editor.revision, id)) && editor.drag.is_none() {
            self.runs = editor.sketch.responses(id, &Budget::default()).unwrap_or_default();
            self.of = Some((editor.revision, id));
        }
        let dimension = &editor.sketch.constraints[id];
        let ends =
            |at: usize| self.runs.get(at).and_then(|run| run.last()).map_or(0.0, |end| end[0]);
        let [least, most] = [0, 1].map(|at| dimension.shown(ends(at)));
        ui.separator();
        ui.label(format!("As the {} changes", editor.sketch.subject(dimension)));
        still(Plot::new("response"), 190.0)
            .x_axis_label(format!("change of value, from {least} to {most}"))
            .y_axis_label("largest move, mm")
            .include_x(0.0)
            .include_y(0.0)
            .show(ui, |plot| {
                self.runs.iter().for_each(|run| {
                    plot.line(Line::new("move", run.clone()).color(inks.accent).width(2.0))
                });
            });
        ui.weak("Towards a special position the curve turns upright, and beyond one it stops.");
        ui.weak("Click a bar to see another dimension.");
    }
}

fn still(plot: Plot<'_>, height: f32) -> Plot<'_> {
    plot.height(height)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
}

/// The dimension under the pointer, and whether it was clicked.
fn bars(
    ui: &mut Ui,
    editor: &SketchEditor,
    worst: &[Sensitivity],
    inks: Inks,
) -> (Option<ConstraintId>, bool) {
    let at_place = |place: f64| worst.get((-place).round() as usize).filter(|_| place < 0.5);
    let bar = |(at, one): (usize, &Sensitivity)| {
        let colour =
            if one.gain.is_none_or(|gain| gain > NEARLY_SPECIAL) { inks.hint } else { inks.accent };
        let name = editor.sketch.describe(&editor.sketch.constraints[one.dimension]);
        Bar::new(-(at as f64), one.moves.unwrap_or(0.0))
            .name(name)
            .fill(colour)
            .stroke(egui::Stroke::NONE)
            .width(0.65)
    };
    let chart = BarChart::new("move", worst.iter().enumerate().map(bar).collect()).horizontal();
    let plot = still(Plot::new("gains"), 14.0 + 20.0 * worst.len() as f32)
        .show_axes([false, true])
        .y_axis_min_width(130.0)
        .show_grid([true, false])
        .y_grid_spacer(|_| {
            (0..worst.len())
                .map(|at| egui_plot::GridMark { value: -(at as f64), step_size: 100.0 })
                .collect()
        })
        .y_axis_formatter(|mark, _| {
            at_place(mark.value).map_or(String::new(), |one| {
                let dimension = &editor.sketch.constraints[one.dimension];
                let (name, value) = (dimension.kind.name(), dimension.shown(dimension.value));
                format!("{name} {value}: {}", one.moves.map_or("none".into(), number))
            })
        });
    let shown = plot.show(ui, |plot| {
        plot.bar_chart(chart);
        plot.pointer_coordinate()
    });
    let hovered =
        shown.inner.filter(|_| shown.response.hovered()).and_then(|pointer| at_place(pointer.y));
    (hovered.map(|one| one.dimension), shown.response.clicked())
}
