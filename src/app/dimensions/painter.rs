//! Paints a sketch with its state: rigid parts shaded, faults marked, and free motions moving.

use egui::{Align2, Color32, FontId, Rect, Stroke, vec2};

use super::annotator::{Annotator, ink, suffix};
use super::editor::SketchEditor;
use crate::app::paper::Paper;
use crate::geometry::Curve2;
use crate::sketch::{Constraint, ConstraintId, Item, Projected, Sketch, Topic};
use crate::support::Budget;

/// In a sketch with more constraints or points than this, only those of interest are labelled.
const MOST_LABELS: usize = 120;
/// A motion swings by this share of the sketch's size.
const SWING: f64 = 0.06;
/// Beyond this many points a motion is drawn straight, without solving the sketch in each frame.
const MOST_SOLVED_POINTS: usize = 300;

pub(super) struct SketchPainter<'a> {
    pub editor: &'a SketchEditor,
    /// The sketch as it is shown, and as it is seen.
    pub sketch: &'a Sketch,
    pub seen: &'a Projected<'a>,
    pub paper: &'a Paper,
    pub annotator: &'a Annotator<'a>,
    pub hovered: Option<Item>,
}

impl SketchPainter<'_> {
    /// Paints everything, and says where the label of each constraint is.
    pub fn paint(&self) -> Vec<(Rect, ConstraintId)> {
        let (states, moving) = (self.states(), self.moving());
        self.shade();
        self.ghost();
        self.curves(&states, &moving);
        let labels = if self.editor.lifted { Vec::new() } else { self.constraints(&states) };
        self.points(&moving);
        labels
    }

    /// The gravest finding that each constraint is in.
    fn states(&self) -> Vec<Option<Topic>> {
        let mut states = vec![None; self.sketch.constraints.len()];
        let findings = self.editor.verdict.iter().flat_map(|verdict| verdict.findings.iter().rev());
        for finding in findings.filter(|finding| finding.topic <= Topic::Redundant) {
            finding
                .constraints
                .iter()
                .for_each(|&id| states[usize::from(id)] = Some(finding.topic));
        }
        states
    }

    fn moving(&self) -> Vec<bool> {
        let mut moving = vec![false; self.sketch.points.len()];
        let motions =
            self.editor.analysis().into_iter().flat_map(|a| a.motions.iter().take(a.freedom()));
        motions
            .flat_map(|motion| &motion.moving)
            .for_each(|&point| moving[usize::from(point)] = true);
        moving
    }

    fn is_lit(&self, item: Item) -> bool {
        let focus = &self.editor.focus;
        self.editor.picked.contains(&item)
            || self.hovered == Some(item)
            || match item {
                Item::Point(point) => focus.points.contains(&point),
                Item::Constraint(id) => focus.constraints.contains(&id),
                _ => false,
            }
    }

    /// Faces, bodies, and the rigid parts of a sketch that is not rigid as a whole.
    fn shade(&self) {
        let (inks, sketch) = (self.paper.inks, self.sketch);
        for group in sketch.bodies.iter().chain(&sketch.faces) {
            self.paper.shade(&self.seen.hull(&group.points), inks.faint.gamma_multiply(0.14));
        }
        let parts = self.editor.analysis().filter(|a| a.freedom() > 0 && sketch.faces.is_empty());
        for part in parts.into_iter().flat_map(|a| &a.rigid_parts).filter(|part| part.len() > 2) {
            self.paper.shade(&self.seen.hull(part), inks.good.gamma_multiply(0.12));
        }
    }

    /// The sketch swung along the motion that is being shown.
    fn ghost(&self) {
        let editor = self.editor;
        let Some((analysis, (shown, swing))) = editor.analysis().zip(editor.swing.pose) else {
            return;
        };
        let Some(motion) = analysis.motions.get(shown).filter(|_| !editor.lifted) else { return };
        let amount = SWING * self.sketch.size() * swing;
        // At a special position the motion only begins, so it cannot be put back on the
        // constraints.
        let solvable = !analysis.is_special() && self.sketch.points.len() <= MOST_SOLVED_POINTS;
        let solved = solvable.then(|| {
            self.sketch.flexed(&motion.velocity, amount, &Budget::default()).ok().flatten()
        });
        let swung = solved
            .flatten()
            .unwrap_or_else(|| self.sketch.placed(&self.sketch.pushed(&motion.velocity, amount)));
        let (seen, colour) =
            (Projected::new(&swung, &editor.frame()), self.paper.inks.accent.gamma_multiply(0.55));
        seen.curves().iter().for_each(|curve| self.annotator.dashed(curve, colour));
        for &point in &motion.moving {
            self.paper.painter.circle_filled(self.paper.to_screen(seen.at(point)), 2.5, colour);
        }
    }

    fn curves(&self, states: &[Option<Topic>], moving: &[bool]) {
        let (inks, sketch) = (self.paper.inks, self.sketch);
        let thin = if sketch.points.len() > MOST_LABELS { 0.8 } else { 2.0 };
        let draw = |curve: Curve2, item: Item, moves: bool| match self.is_lit(item) {
            true => self.paper.curve(&curve, 3.5, inks.picked),
            false => self.paper.curve(&curve, thin, if moves { inks.accent } else { inks.line }),
        };
        for &ends in &self.seen.segments {
            draw(
                self.seen.line(ends),
                Item::Line(ends),
                ends.iter().any(|&end| moving[usize::from(end)]),
            );
        }
        for (id, circle) in sketch.circles.entries() {
            let mut motions =
                self.editor.analysis().into_iter().flat_map(|analysis| &analysis.motions);
            let grows = motions.any(|motion| motion.velocity[sketch.radius(id)].abs() > 0.01);
            draw(
                self.seen.curve(id),
                Item::Circle(id),
                grows || moving[usize::from(circle.center)],
            );
        }
        // A bar is its own dimension, so it takes on that dimension's state.
        for (id, ends) in sketch
            .driving()
            .filter_map(|(id, c)| Some((id, c.bar()?)))
            .filter(|_| sketch.is_framework())
        {
            if self.is_lit(Item::Constraint(id)) {
                self.paper.curve(&self.seen.line(ends), 3.5, inks.picked);
            } else if let Some(topic) =
                states[usize::from(id)].filter(|_| !self.is_lit(Item::Line(ends)))
            {
                self.paper.curve(&self.seen.line(ends), thin, ink(inks, topic));
            }
        }
    }

    fn constraints(&self, states: &[Option<Topic>]) -> Vec<(Rect, ConstraintId)> {
        let inks = self.paper.inks;
        let crowded = self.sketch.constraints.len() > MOST_LABELS;
        let entries = self
            .sketch
            .constraints
            .entries()
            .filter(|&(id, _)| !crowded || self.is_lit(Item::Constraint(id)));
        let (mut texts, mut labels, mut signs) = (Vec::new(), Vec::new(), Vec::new());
        for (id, constraint) in entries.take(MOST_LABELS) {
            let (state, lit) = (states[usize::from(id)], self.is_lit(Item::Constraint(id)));
            let colour =
                if lit { inks.picked } else { state.map_or(inks.faint, |topic| ink(inks, topic)) };
            if constraint.kind.quantity().is_some() {
                let figure = self.seen.figure(constraint);
                self.annotator.figure(&figure, if lit { 1.6 } else { 1.0 }, colour);
                let lettering =
                    if lit || state.is_some() || constraint.reference { colour } else { inks.line };
                texts.push((
                    id,
                    figure.text_at,
                    constraint.lettering() + suffix(state),
                    lettering,
                    lit || state.is_some(),
                ));
            } else {
                for place in self.seen.signs(constraint) {
                    signs.push(self.annotator.sign(
                        place,
                        constraint.kind,
                        colour,
                        lit || state.is_some(),
                        &signs,
                    ));
                    labels.extend(signs.last().map(|&patch| (patch, id)));
                }
            }
        }
        labels.extend(
            texts
                .into_iter()
                .map(|(id, at, text, ink, boxed)| (self.annotator.label(at, text, ink, boxed), id)),
        );
        if let Some(preview) = &self.editor.focus.preview {
            self.preview(preview, inks.good);
        }
        labels
    }

    fn preview(&self, dimension: &Constraint, colour: Color32) {
        let figure = self.seen.figure(dimension);
        if figure.lines.is_empty() {
            dimension
                .segments()
                .into_iter()
                .for_each(|ends| self.annotator.dashed(&self.seen.line(ends), colour));
        }
        self.annotator.figure(&figure, 1.6, colour);
        self.annotator.label(figure.text_at, format!("+ {}", dimension.lettering()), colour, true);
    }

    /// A point that can move is a ring, and one that cannot is a dot.
    fn points(&self, moving: &[bool]) {
        let (inks, painter) = (self.paper.inks, &self.paper.painter);
        let crowded = self.sketch.points.len() > MOST_LABELS;
        for (id, point) in self.sketch.points.entries() {
            let (at, lit) = (self.paper.to_screen(self.seen.at(id)), self.is_lit(Item::Point(id)));
            let radius = if lit {
                5.5
            } else if crowded {
                2.0
            } else {
                3.8
            };
            match (moving[usize::from(id)], if lit { Some(inks.picked) } else { None }) {
                (true, colour) => painter.circle(
                    at,
                    radius,
                    inks.paper,
                    Stroke::new(1.6, colour.unwrap_or(inks.accent)),
                ),
                (false, colour) => painter.circle_filled(at, radius, colour.unwrap_or(inks.line)),
            };
            // The long names of imported points would hide the sketch.
            if self.hovered == Some(Item::Point(id)) || !crowded && (lit || point.name.len() <= 4) {
                let font = FontId::proportional(12.0);
                let outwards = (at - self.paper.to_screen(self.seen.bounds.center())).normalized();
                painter.text(
                    at + (outwards + vec2(-0.3, -0.3)).normalized() * 13.0,
                    Align2::CENTER_CENTER,
                    &point.name,
                    font,
                    inks.faint,
                );
            }
        }
    }
}
