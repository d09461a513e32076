//! What the pointer does in a sketch: picking, dragging and drawing.

use super::editor::Editor;
use crate::geometry::{Point2, Point3, Vector2};
use crate::sketch::{CircleId, Constraint, ConstraintId, Item, Kind, PointId, Projected};
use crate::support::Budget;

/// A new line within this slope of an axis is taken as meant to be on it.
const NEARLY_SQUARE: f64 = 0.035;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Select,
    Point,
    Line,
    Circle,
    Arc,
}

/// What is in hand.
#[derive(Clone, Debug)]
pub(super) enum Drag {
    /// Some points, each where it was, and where the pointer took hold.
    Points(Vec<(PointId, Point3)>, Point2),
    Radius(CircleId),
    Label(ConstraintId),
}

impl Tool {
    pub const ALL: [(Self, &str, egui::Key); 5] = [
        (Self::Select, "Select", egui::Key::V),
        (Self::Line, "Line", egui::Key::L),
        (Self::Circle, "Circle", egui::Key::C),
        (Self::Arc, "Arc", egui::Key::A),
        (Self::Point, "Point", egui::Key::P),
    ];

    /// What to do next, after so many clicks.
    pub fn hint(self, clicks: usize) -> &'static str {
        match (self, clicks) {
            (Self::Select, _) => {
                "Drag a point to try the sketch. Click points, lines and circles to constrain them."
            }
            (Self::Point, _) => "Click to place a point.",
            (Self::Line, 0) => "Click where the line starts.",
            (Self::Line, _) => "Click the next corner. Esc ends the run.",
            (Self::Circle | Self::Arc, 0) => "Click the centre.",
            (Self::Circle, _) => "Click a point of the circle.",
            (Self::Arc, 1) => "Click where the arc starts.",
            (Self::Arc, _) => "Click where it ends, counter-clockwise.",
        }
    }
}

/// The point, or else the line or circle, within `reach` of a place.
pub(super) fn item_at(
    editor: &Editor,
    seen: &Projected,
    place: Point2,
    reach: f64,
) -> Option<Item> {
    let nearest = |items: &mut dyn Iterator<Item = (f64, Item)>| {
        items
            .filter(|(distance, _)| *distance <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, item)| item)
    };
    let mut points =
        editor.sketch.points.ids().map(|id| ((seen.at(id) - place).norm(), Item::Point(id)));
    let lines =
        seen.segments.iter().map(|&ends| (seen.line(ends).distance(place), Item::Line(ends)));
    let circles =
        editor.sketch.circles.ids().map(|id| (seen.curve(id).distance(place), Item::Circle(id)));
    nearest(&mut points).or_else(|| nearest(&mut lines.chain(circles)))
}

impl Editor {
    pub fn choose_tool(&mut self, tool: Tool) {
        self.tool = tool;
        self.let_go();
    }

    pub fn click(&mut self, place: Point2, under: Option<Item>) {
        match (self.tool, under) {
            (Tool::Select, None) => self.picked.clear(),
            (Tool::Select, Some(item)) => self.toggle(item),
            _ => self.draw(Point3::new(place.x, place.y, 0.0), under),
        }
    }

    /// Geometry is picked piece by piece, and a constraint on its own.
    pub fn toggle(&mut self, item: Item) {
        let is_constraint = |item: &Item| matches!(item, Item::Constraint(_));
        let was_picked = self.picked.contains(&item);
        self.picked
            .retain(|other| *other != item && !is_constraint(other) && !is_constraint(&item));
        self.picked.extend((!was_picked).then_some(item));
    }

    fn draw(&mut self, place: Point3, under: Option<Item>) {
        let (tool, taken) = (self.tool, std::mem::take(&mut self.taken));
        let known =
            under.and_then(|item| if let Item::Point(point) = item { Some(point) } else { None });
        if known.is_some_and(|known| taken.contains(&known)) {
            return;
        }
        self.taken = self.edit(|sketch| {
            sketch.keep_lines();
            if let (Tool::Circle, &[center]) = (tool, &taken[..]) {
                let circle = sketch.add_circle(center, (place - sketch.at(center)).norm(), None);
                known.map(|point| {
                    sketch.add_constraint(Constraint::new(Kind::OnCircle, &[point]).on(&[circle]))
                });
                return Vec::new();
            }
            let point = known.unwrap_or_else(|| sketch.add_point(place));
            let on = [Kind::OnLine, Kind::OnCircle]
                .into_iter()
                .find_map(|kind| sketch.constraint_on(kind, &[Item::Point(point), under?]));
            on.map(|on| sketch.add_constraint(on));
            match (tool, &taken[..]) {
                (Tool::Line, &[from]) => {
                    sketch.add_line([from, point]);
                    let run = (sketch.at(point) - sketch.at(from)).abs();
                    let square =
                        [(Kind::Horizontal, run.y / run.x), (Kind::Vertical, run.x / run.y)];
                    let square = square.into_iter().find(|(_, slope)| *slope < NEARLY_SQUARE);
                    square.map(|(kind, _)| {
                        sketch.add_constraint(Constraint::new(kind, &[from, point]))
                    });
                    Vec::from_iter(known.is_none().then_some(point))
                }
                (Tool::Arc, &[center, start]) => {
                    sketch.add_circle(
                        center,
                        (sketch.at(start) - sketch.at(center)).norm(),
                        Some([start, point]),
                    );
                    Vec::new()
                }
                (Tool::Point, _) => Vec::new(),
                _ => [&taken[..], &[point]].concat(),
            }
        });
    }

    pub fn take_hold(&mut self, item: Item, place: Point2) {
        let held = |points: &[PointId]| {
            Drag::Points(points.iter().map(|&p| (p, self.sketch.at(p))).collect(), place)
        };
        self.drag = Some(match item {
            Item::Point(point) => held(&[point]),
            Item::Line(ends) => held(&ends),
            Item::Circle(circle) => Drag::Radius(circle),
            Item::Constraint(id) => Drag::Label(id),
        });
        self.remember();
    }

    /// Moves what is in hand as near to a place as the constraints allow.
    pub fn drag_to(&mut self, place: Point2) {
        let (frame, budget) = (self.frame(), Budget::default());
        let moved = match &self.drag {
            Some(Drag::Points(points, from)) => {
                let targets: Vec<_> = points
                    .iter()
                    .map(|&(point, at)| (point, at + frame.raise(place - from)))
                    .collect();
                self.sketch.dragged(&targets, &budget)
            }
            Some(Drag::Radius(circle)) => {
                let center = frame.project(self.sketch.at(self.sketch.circles[*circle].center));
                self.sketch.resized(*circle, (place - center).norm(), &budget)
            }
            &Some(Drag::Label(id)) => {
                let label: Vector2 = place
                    - Projected::new(&self.sketch, &frame).middle(&self.sketch.constraints[id]);
                let mut sketch = self.sketch.clone();
                sketch.constraints[id].label = Some(label);
                Ok(Some(sketch))
            }
            None => Ok(None),
        };
        if let Ok(Some(moved)) = moved {
            self.reposition(moved);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::editor::Verdict;
    use super::*;
    use crate::sketch::Sketch;

    fn settle(editor: &mut Editor) -> usize {
        let analysis = editor.sketch.analyse(&Budget::default()).unwrap();
        let freedom = analysis.freedom();
        editor.receive(editor.revision, Verdict::new(analysis));
        freedom
    }

    #[test]
    fn a_rough_rectangle_is_squared_dragged_fixed_and_undone() {
        let mut editor = Editor::new(Sketch::default());
        for [x, y] in [[0.0, 0.0], [60.0, 1.0], [61.0, 40.0], [1.0, 41.0]] {
            editor.click(Point2::new(x, y), None);
        }
        editor.click(Point2::origin(), Some(Item::Point(0.into())));
        assert_eq!(settle(&mut editor), 2);

        let corner = PointId::from(2);
        editor.take_hold(Item::Point(corner), editor.sketch.at(corner).xy());
        editor.drag_to(Point2::new(80.0, 50.0));
        assert!((editor.sketch.at(1.into()).x - 80.0).abs() < 0.1);
        editor.let_go();

        settle(&mut editor);
        editor.apply(&editor.analysis().unwrap().fixes.clone());
        assert_eq!(settle(&mut editor), 0);
        assert!(editor.history.undo(&mut editor.sketch) && editor.history.undo(&mut editor.sketch));
        assert_eq!(settle(&mut editor), 2);
        assert!((editor.sketch.at(corner).x - 60.5).abs() < 0.1);
    }
}
