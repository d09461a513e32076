//! How a framework is built: its order of construction, pure condition and hierarchy.

use egui::{Align2, FontId, Rect, RichText, Sense, Stroke, Ui, Vec2, pos2, vec2};

use super::cards::{MOST_ENTRIES, hover_label};
use super::editor::{Focus, SketchEditor};
use crate::app::theme::Inks;
use crate::sketch::{
    ConstraintId, Factor, Fix, Item, Kind, MOST_NESTED_POINTS, Node, Sketch, Structure,
};
use crate::support::Sort;

/// The height of a level of the hierarchy, and the least width of a node with its gap.
const CELL: [f32; 2] = [58.0, 46.0];

pub(super) fn show(ui: &mut Ui, editor: &mut SketchEditor, inks: Inks) {
    let Some(analysis) = editor.analysis() else { return };
    let Some(structure) = &analysis.structure else {
        ui.label("This needs a framework: a sketch of distances and bodies alone, with none missing and none to spare.");
        return;
    };
    let (sketch, mut focus) = (&editor.sketch, Focus::default());
    let section = |name| egui::CollapsingHeader::new(name).default_open(true);
    section("Order of construction").show(ui, |ui| construction(ui, sketch, structure, &mut focus));
    section("Special positions")
        .show(ui, |ui| condition(ui, sketch, &structure.factors, inks, &mut focus));
    let mut swap = None;
    if structure.stepwise.is_some() {
        section("Hierarchy of rigid parts").show(ui, |ui| match &structure.hierarchy {
            Some(nodes) => hierarchy(ui, sketch, nodes, inks, &mut focus),
            None => _ = ui.weak(format!("It is drawn for up to {MOST_NESTED_POINTS} points.")),
        });
        section("An angle in place of a bar")
            .show(ui, |ui| swap = angle_swap(ui, editor, &mut focus));
    }
    editor.focus = focus;
    if let Some(fixes) = swap {
        editor.apply(&fixes);
    }
}

fn construction(ui: &mut Ui, sketch: &Sketch, structure: &Structure, focus: &mut Focus) {
    for (at, step) in structure.steps.iter().enumerate().take(MOST_ENTRIES) {
        if hover_label(ui, format!("{}. {}.", at + 1, sketch.step_in_words(step, at == 0))) {
            (focus.points, focus.constraints) = (step.points.clone(), step.dimensions.clone());
        }
    }
    if structure.steps.len() > MOST_ENTRIES {
        ui.weak(format!("And {} more steps.", structure.steps.len() - MOST_ENTRIES));
    }
}

/// The factors that are nearest to vanishing come first.
fn condition(ui: &mut Ui, sketch: &Sketch, factors: &[Factor], inks: Inks, focus: &mut Focus) {
    ui.weak(
        "The pure condition is the product of these. The position is special where one is zero.",
    );
    let mut factors: Vec<&Factor> = factors.iter().collect();
    factors.sort_by_number(|it| it.margin.unwrap_or(1.0));
    for factor in factors.into_iter().take(MOST_ENTRIES) {
        let entry = ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            hover_label(ui, RichText::new(sketch.formula(factor)).monospace());
            match factor.margin.is_some_and(|margin| margin < Factor::VANISHED) {
                true => hover_label(
                    ui,
                    RichText::new(format!("Zero here: {}.", sketch.meaning(factor)))
                        .color(inks.hint),
                ),
                false => hover_label(
                    ui,
                    RichText::new(format!("Zero where {}.", sketch.meaning(factor))).weak(),
                ),
            }
        });
        if entry.response.contains_pointer() {
            focus.points = factor.meaning.points();
        }
    }
}

/// The Hasse diagram of K(x), with the smaller parts below.
fn hierarchy(ui: &mut Ui, sketch: &Sketch, nodes: &[Node], inks: Inks, focus: &mut Focus) {
    ui.weak("Each box, with all below it, is the least that a rigid part with one of its bars must hold.");
    let (size, places) = lay_out(nodes, ui.available_width());
    egui::ScrollArea::horizontal().show(ui, |ui| {
        let (response, painter) = ui.allocate_painter(size, Sense::hover());
        let boxes =
            Vec::from_iter(places.iter().map(|it| it.translate(response.rect.min.to_vec2())));
        let hovered = boxes
            .iter()
            .position(|patch| response.hover_pos().is_some_and(|at| patch.contains(at)));
        let mut lit = vec![false; nodes.len()];
        for (at, node) in nodes.iter().enumerate().rev() {
            lit[at] |= hovered == Some(at);
            let stroke =
                if lit[at] { Stroke::new(2.0, inks.picked) } else { Stroke::new(1.0, inks.faint) };
            for &below in &node.below {
                lit[below] |= lit[at];
                painter
                    .line_segment([boxes[at].center_bottom(), boxes[below].center_top()], stroke);
            }
            painter.rect(boxes[at], 4.0, inks.paper, stroke, egui::StrokeKind::Inside);
            let names: Vec<String> = node.bars.iter().map(|&bar| bar_name(sketch, bar)).collect();
            let fits = 6.5 * names.join(" ").len() as f32 <= boxes[at].width();
            let text = if fits || names.len() == 1 {
                names.join(" ")
            } else {
                format!("{} bars", names.len())
            };
            painter.text(
                boxes[at].center(),
                Align2::CENTER_CENTER,
                text,
                FontId::proportional(12.0),
                inks.line,
            );
            focus.constraints.extend(node.bars.iter().filter(|_| lit[at]));
        }
    });
}

/// The size of that diagram, which is at least this wide, and the box of each node in it.
fn lay_out(nodes: &[Node], least_width: f32) -> (Vec2, Vec<Rect>) {
    let top = nodes.iter().map(|node| node.level).max().unwrap_or(0);
    let on_level =
        |level: usize| nodes.iter().enumerate().filter(move |(_, node)| node.level == level);
    let widest = (0..=top).map(|level| on_level(level).count()).max().unwrap_or(1);
    let size = vec2((widest as f32 * CELL[0]).max(least_width), (top + 1) as f32 * CELL[1]);
    let mut boxes = vec![Rect::NOTHING; nodes.len()];
    for level in 0..=top {
        let pitch = size.x / on_level(level).count() as f32;
        for (place, (at, _)) in on_level(level).enumerate() {
            let middle = pos2((place as f32 + 0.5) * pitch, ((top - level) as f32 + 0.5) * CELL[1]);
            boxes[at] = Rect::from_center_size(middle, vec2((pitch - 6.0).min(150.0), 22.0));
        }
    }
    (size, boxes)
}

fn bar_name(sketch: &Sketch, bar: ConstraintId) -> String {
    sketch.constraints[bar].bar().map_or_else(String::new, |ends| sketch.line_name(ends))
}

/// Lists the bars that the angle between the two picked bars can replace (Theorem 4.2). Gives the
/// changes for the one that is clicked.
fn angle_swap(ui: &mut Ui, editor: &SketchEditor, focus: &mut Focus) -> Option<[Fix; 2]> {
    let sketch = &editor.sketch;
    let bar = |item: &Item| {
        let is_it = |[a, b]: [_; 2]| [Item::Line([a, b]), Item::Line([b, a])].contains(item);
        sketch
            .driving()
            .find(|(_, constraint)| constraint.bar().is_some_and(is_it))
            .map(|(id, _)| id)
    };
    let arms =
        <&[Item; 2]>::try_from(&editor.picked[..]).ok().and_then(|[a, b]| Some([bar(a)?, bar(b)?]));
    let found = arms
        .and_then(|arms| sketch.replaceable_by_angle(arms))
        .zip(sketch.constraint_on(Kind::Angle, &editor.picked));
    let Some((bars, angle)) = found else {
        ui.weak("Pick two bars to see which others the angle between them can replace.");
        return None;
    };
    ui.label(format!(
        "The {} can replace any one of these. Click the bar to give up.",
        sketch.subject(&angle)
    ));
    let mut swap = None;
    ui.horizontal_wrapped(|ui| {
        for &bar in bars.iter().take(MOST_ENTRIES) {
            let button = ui.button(bar_name(sketch, bar));
            if button.hovered() {
                (focus.constraints, focus.preview) = (vec![bar], Some(angle.clone()));
            }
            if button.clicked() {
                swap = Some([Fix::Add(angle.clone()), Fix::Drop(bar)]);
            }
        }
    });
    swap
}
