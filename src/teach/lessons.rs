//! An exercise in descriptive geometry, worked step by step.

use super::auxiliary::Auxiliary;
use super::board::{FRONT, THIRD, TOP};
use super::exercise::Problem;
use super::{Aids, Exercise, ExerciseKind, Level, faults};
use crate::drawing::area::sides;
use crate::drawing::{Projection, Side, Stroke, Style};
use crate::geometry::{Curve2, Plane, Point2, Point3, Vector3};
use crate::support::{Budget, Exhausted};

/// One step of a lesson: what is said, and all that is to be seen by then.
#[derive(Clone, Debug, Default)]
pub(crate) struct LessonStep {
    pub title: &'static str,
    pub text: String,
    pub aids: Aids,
    /// The construction of this very step, on the sheet.
    pub working: Vec<Curve2>,
    pub points: Vec<Point2>,
    /// As much of the answer as is known.
    pub answer: Vec<Stroke>,
    pub is_hatched: bool,
    /// The lines to light on the solid.
    pub edges: Vec<[Point3; 2]>,
    /// Where to see the solid from, unless it is the usual way.
    pub from: Option<Vector3>,
    pub cutting_plane: Option<Plane>,
}

impl LessonStep {
    /// The next step, which starts from all that this one has found.
    fn then(&self, title: &'static str, text: impl Into<String>) -> Self {
        Self { title, text: text.into(), working: Vec::new(), ..self.clone() }
    }
}

impl Exercise {
    /// The exercise that the lesson on a kind is worked on.
    pub(crate) fn example(
        kind: ExerciseKind,
        projection: Projection,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        // Seed 0 is left to the lessons: the window and the worksheets start at 1.
        let level = if kind == ExerciseKind::TrueLength { Level::Easy } else { Level::Medium };
        Self::new(kind, level, 0, projection, budget)
    }

    /// None for an exercise in reading views, which has no one method.
    pub(crate) fn lesson(&self) -> Vec<LessonStep> {
        match (&self.problem, self.board.auxiliary) {
            (Some(Problem::Line(ends)), Some(auxiliary)) => self.on_true_length(*ends, auxiliary),
            (Some(Problem::Face(edges)), Some(auxiliary)) => self.on_true_shape(edges, auxiliary),
            (Some(Problem::Section(x)), _) => self.on_sections(*x),
            (Some(Problem::Intersection(edges, level)), _) => self.on_intersections(edges, level),
            _ => Vec::new(),
        }
    }

    /// The lines that the key has and the task lacks.
    fn answer(&self) -> Vec<Stroke> {
        let lacking = faults::between(&self.given, &self.key).into_iter();
        lacking.filter_map(|fault| Some(Stroke::new(fault.curve, fault.due?))).collect()
    }

    /// The sheet as it is set, with no construction on it yet.
    fn opening(&self, title: &'static str, text: String) -> LessonStep {
        let aids = Aids { guides: Vec::new(), ..self.aids() };
        LessonStep { title, text, aids, ..LessonStep::default() }
    }

    fn on_true_length(&self, [a, b]: [Point3; 2], auxiliary: Auxiliary) -> Vec<LessonStep> {
        let (way, front) = (b - a, (b - a).xz().norm());
        let text = format!(
            "AB runs across the sloping face. It measures {front:.1} mm in the front view and {:.1} mm \
             in the top view. Both are too short: a view shows a true length only if it looks square \
             at the line.",
            way.xy().norm()
        );
        let first =
            LessonStep { edges: vec![[a, b]], ..self.opening("Both views shorten it", text) };
        let last = format!(
            "Join the two points. AB is {:.1} mm long. As a check, that is the long side of a right \
             triangle whose others are its length in the front view, {front:.1}, and the difference \
             in depth, {:.0}.",
            way.norm(),
            way.y.abs()
        );
        let mut steps = self.by_auxiliary_view(first, auxiliary, "AB", ("The true length", last));
        if let Some(it) = steps.last_mut() {
            self.show_line(&mut it.aids, [a, b], THIRD);
        }
        steps
    }

    fn on_true_shape(&self, edges: &[[Point3; 2]], auxiliary: Auxiliary) -> Vec<LessonStep> {
        let text = "The sloping face is a single line in the front view, and the top view squeezes it. \
                    A face shows its true shape only to a viewer who looks square at it.";
        let mut first = self.opening("Find the face edge on", text.into());
        first.edges = edges.to_vec();
        first.working = (0..THIRD).flat_map(|view| self.images(view, edges)).collect();
        let last = "Join the points in the order that they have in the top view. Every length and \
                    angle of the face can now be measured. The rest of the part would be distorted \
                    here, so it is left out.";
        self.by_auxiliary_view(first, auxiliary, "the face", ("The true shape", last.into()))
    }

    fn by_auxiliary_view(
        &self,
        mut first: LessonStep,
        auxiliary: Auxiliary,
        subject: &str,
        (title, conclusion): (&'static str, String),
    ) -> Vec<LessonStep> {
        let folds = std::mem::take(&mut first.aids.planes);
        let text = format!(
            "Draw a fold line parallel to {subject} in the front view, and projectors square to it. \
             The new view looks along them, as the solid now shows. A second fold line lies between \
             the front and the top view."
        );
        let mut square = first.then("Look square at it", text);
        (square.aids.planes, square.working) = (folds, self.projectors(auxiliary));
        square.from = Some(auxiliary.frame().towards);

        let text = "All views that are projected from the front view show the same depths. Measure \
                    each point from the fold line in the top view, and set that off from the new fold \
                    line, along its projector.";
        let mut depths = square.then("Carry the depths over", text);
        let (corners, fold) = (self.corners(), self.board.fold_depth());
        let measures =
            Vec::from_iter(corners.iter().map(|&at| [Point3::new(at.x, fold, at.z), at]));
        depths.aids.guides = self.projectors(auxiliary);
        depths.working =
            [TOP, THIRD].into_iter().flat_map(|it| self.images(it, &measures)).collect();
        depths.points =
            corners.iter().flat_map(|&at| [TOP, THIRD].map(|it| self.image(it, at))).collect();

        let last = LessonStep { answer: self.answer(), ..depths.then(title, conclusion) };
        vec![first, square, depths, last]
    }

    fn on_sections(&self, x: f64) -> Vec<LessonStep> {
        let text = "A section shows the inside of a part without hidden lines. The chain line A-A is \
                    the cutting plane, seen edge on, and its arrows point the way that you look.";
        let first = self.opening("The cutting plane", text.into());

        let text = "Think away all that is between you and the plane. Wherever the chain line crosses \
                    a line of the front view, the cut has a corner: carry those heights across.";
        let mut cut = first.then("Take the near part away", text);
        let rings = self.hatched();
        let corners = rings.iter().flatten();
        cut.working = corners.map(|&to| Curve2::Line { from: Point2::new(x, to.y), to }).collect();
        cut.cutting_plane = Some(Plane { normal: Vector3::x(), offset: x });

        let text = "Take the depths from the top view, and outline the material that the plane passes \
                    through. Hatch that at 45°, and nothing else: a hole or a slot stays blank.";
        let rim = rings.iter().flat_map(|ring| sides(ring));
        let answer = rim.map(|[from, to]| Stroke::new(Curve2::Line { from, to }, Style::Solid));
        let hatched = LessonStep {
            answer: answer.collect(),
            is_hatched: true,
            ..cut.then("Hatch what is cut", text)
        };

        let text = "Add the edges that can be seen beyond the plane, such as the rims of a hole. No \
                    solid line crosses the hatching, and hidden lines are left out.";
        let mut last = hatched.then("Draw what lies beyond", text);
        (last.answer, last.from) = (self.answer(), Some(Side::Right.towards()));
        vec![first, cut, hatched, last]
    }

    fn on_intersections(&self, edges: &[[Point3; 2]], level: &[Point2]) -> Vec<LessonStep> {
        let text = "Flat faces meet in straight lines, so it is enough to find where the edges of each \
                    prism pierce the other. The top view shows the upright prism's faces edge on, and \
                    the right view those of the level one.";
        let first = self.opening("Find the faces edge on", text.into());
        let is_level =
            |at: &Point3| level.iter().any(|it| (it - at.yz()).norm() <= self.key.tolerance);
        let (of_level, of_upright): (Vec<_>, Vec<_>) =
            self.corners().into_iter().partition(is_level);
        let pierce = |before: &LessonStep, title, text: &str, points: &[Point3]| {
            let mut step = before.then(title, text);
            for (&point, view) in points.iter().flat_map(|point| [(point, TOP), (point, THIRD)]) {
                let [from, to] = [view, FRONT].map(|view| self.image(view, point));
                step.working.push(Curve2::Line { from, to });
                step.points.extend([from, to]);
            }
            step
        };
        let text = "In the top view, each edge of the level prism ends where it reaches the upright \
                    one. Project that point to the front view, and take its height from the right view.";
        let second = pierce(&first, "The level prism's edges", text, &of_level);
        let text = "In the right view, an edge of the upright prism ends where it reaches the level \
                    one. Project those points across too. Without them the line would cut a corner.";
        let third = pierce(&second, "The upright prism's edges", text, &of_upright);
        let text = "Join two points only if they share a face of each prism. A stretch is solid if both \
                    of those faces are in sight, and else dashed. Then draw each edge up to its point.";
        let mut last = third.then("Join the points", text);
        (last.answer, last.edges) = (self.answer(), edges.to_vec());
        vec![first, second, third, last]
    }

    /// Some lines of the part as a view shows them, but for those that it sees end on.
    fn images(&self, view: usize, lines: &[[Point3; 2]]) -> Vec<Curve2> {
        let ends = lines.iter().map(|ends| ends.map(|end| self.image(view, end)));
        ends.filter(|[from, to]| from != to).map(|[from, to]| Curve2::Line { from, to }).collect()
    }
}
