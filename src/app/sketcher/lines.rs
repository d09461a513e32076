//! The sketcher on plain lines, solid and dashed: those of a sheet or of an exercise.

use egui::{Key, Ui};

use super::overlay::handle;
use super::pointer::toggle;
use super::{Medium, Pointer, REACH, Sketcher, Tool};
use crate::app::command::{Command, Menu, icons};
use crate::app::paper::Paper;
use crate::drawing::drafting::{Alteration, curve_at, stretched};
use crate::drawing::{Stroke, Style};
use crate::geometry::{Curve2, Point2};

const DASHED: Command = Command::new(Menu::Tools, "Dashed", icons::ICON_LINE_STYLE)
    .key(Key::D)
    .hint("Hidden lines: for new lines and the selected ones");

/// Strokes in sheet coordinates, under the sketcher.
#[derive(Default)]
pub(in crate::app) struct LineEditor {
    pub sketcher: Sketcher,
    lines: Lines,
}

#[derive(Default)]
struct Lines {
    strokes: Vec<Stroke>,
    /// If there are any, strokes that lie on none of them stand out as new.
    given: Vec<Stroke>,
    selection: Vec<usize>,
    /// The style of new strokes.
    is_dashed: bool,
    grip: Option<Grip>,
    has_changed: bool,
}

/// A drag of the selected strokes, or of those of their ends that are where it began.
struct Grip {
    is_on_end: bool,
    from: Point2,
    to: Point2,
}

impl LineEditor {
    pub fn strokes(&self) -> &[Stroke] {
        &self.lines.strokes
    }

    /// Puts other strokes under the same tool.
    pub fn set_strokes(&mut self, strokes: Vec<Stroke>) {
        let lines = &mut self.lines;
        (lines.strokes, lines.selection, lines.grip) = (strokes, Vec::new(), None);
        self.sketcher.reset();
    }

    pub fn set_given(&mut self, given: Vec<Stroke>) {
        self.lines.given = given;
    }

    pub fn toolbar(&mut self, ui: &mut Ui) {
        self.sketcher.toolbar(ui, &mut self.lines, Tool::Mitre);
        if DASHED.on(self.lines.is_dashed).button(ui) {
            self.lines.restyle();
        }
    }

    /// Says whether the user has changed the strokes since the last call.
    pub fn show(&mut self, ui: &Ui, paper: &Paper) -> bool {
        self.sketcher.show(ui, paper, &mut self.lines);
        std::mem::take(&mut self.lines.has_changed)
    }
}

impl Lines {
    fn style(&self) -> Style {
        if self.is_dashed { Style::Dashed } else { Style::Solid }
    }

    fn replace(&mut self, strokes: Vec<Stroke>) {
        self.has_changed |= strokes != self.strokes;
        self.strokes = strokes;
    }

    fn restyle(&mut self) {
        self.is_dashed ^= true;
        let mut strokes = self.strokes.clone();
        self.selection.iter().for_each(|&place| strokes[place].style = self.style());
        self.replace(strokes);
    }

    /// The selected strokes as they would be if the drag ended now.
    fn dragged(&self) -> impl Iterator<Item = (usize, Stroke)> {
        self.selection.iter().filter_map(|&place| {
            let (stroke, &Grip { is_on_end, from, to }) =
                (&self.strokes[place], self.grip.as_ref()?);
            let curve = match is_on_end {
                true => stretched(&stroke.curve, from, to)?,
                false => stroke.curve.moved(to - from),
            };
            Some((place, Stroke { curve, ..stroke.clone() }))
        })
    }

    fn is_new(&self, stroke: &Stroke, tolerance: f64) -> bool {
        let points = [0.0, 0.4, 1.0].map(|t| stroke.curve.at(t));
        let carries = |given: &Stroke| {
            given.style == stroke.style
                && points.iter().all(|&at| given.curve.distance(at) <= tolerance)
        };
        !self.given.is_empty() && !self.given.iter().any(carries)
    }
}

impl Medium for Lines {
    fn curves(&self) -> Vec<Curve2> {
        self.strokes.iter().map(|stroke| stroke.curve.clone()).collect()
    }

    fn alter(&mut self, alteration: &Alteration) {
        self.selection.clear();
        self.replace(alteration.applied_to(&self.strokes, self.style()));
    }

    fn selection(&self) -> Vec<usize> {
        self.selection.clone()
    }

    /// The style that is shown becomes theirs, so that one press of Dashed always changes them.
    fn select(&mut self, curves: Vec<usize>) {
        if !curves.is_empty() {
            self.is_dashed = curves.iter().all(|&place| self.strokes[place].style == Style::Dashed);
        }
        self.selection = curves;
    }

    fn delete_selection(&mut self) {
        self.alter(&Alteration::Erase(self.selection()));
    }

    fn pick(&mut self, _: &Paper, pointer: &Pointer, adds: bool) {
        let mut selection = if adds { self.selection() } else { Vec::new() };
        toggle(&mut selection, pointer.curve);
        self.select(selection);
    }

    fn grab(&mut self, _: &Paper, pointer: &Pointer) -> bool {
        let selected = self.selection.iter().map(|&place| &self.strokes[place].curve);
        let mut ends = selected.filter(|it| it.as_conic().is_none()).flat_map(Curve2::ends);
        let end = ends.find(|end| (end - pointer.at).norm() <= pointer.reach());
        if let Some(place) =
            pointer.curve.filter(|it| end.is_none() && !self.selection.contains(it))
        {
            self.select(vec![place]);
        }
        let from = end.or(pointer.curve.map(|_| pointer.snap.point));
        self.grip = from.map(|from| Grip { is_on_end: end.is_some(), from, to: from });
        self.grip.is_some()
    }

    fn drag(&mut self, _: &Paper, pointer: &Pointer) {
        if let Some(grip) = &mut self.grip {
            grip.to = pointer.snap.point;
        }
    }

    fn release(&mut self) {
        let mut strokes = self.strokes.clone();
        self.dragged().for_each(|(place, stroke)| strokes[place] = stroke);
        self.grip = None;
        self.replace(strokes);
    }

    fn paint(&mut self, paper: &Paper, hover: Option<Point2>) {
        let inks = paper.inks;
        let hovered = hover.and_then(|at| curve_at(&self.curves(), at, REACH * paper.pixel()));
        for &place in self.selection.iter().chain(&hovered) {
            paper.glow(&self.strokes[place].curve, inks.accent);
        }
        for stroke in &self.strokes {
            let is_new = self.is_new(stroke, paper.pixel());
            paper.stroke(stroke, if is_new { inks.accent } else { inks.line });
        }
        self.dragged().for_each(|(_, stroke)| paper.stroke(&stroke, inks.accent));
        let ends = self.selection.iter().flat_map(|&place| self.strokes[place].curve.ends());
        ends.for_each(|end| handle(paper, end));
    }
}
