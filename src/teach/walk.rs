//! The method, step by step, on one drawing: what each step finds and what to say about it.

use crate::drawing::{Drawing, Layout};
use crate::geometry::{Bounds3, Curve2, Curve3, Point2, Point3, PointPool, Vector3};
use crate::interpret::stages::{Law, Stage};
use crate::interpret::{Count, Solutions};
use crate::solid::{Face, Solid};
use crate::support::{Budget, Exhausted};

/// More cells than this are a cloud when pulled apart.
const MOST_CELLS: usize = 300;
const MOST_SOLIDS: u64 = 24;

/// One step of the method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MethodStep {
    Points,
    Edges,
    Faces,
    Cells,
    /// By its place among the stages.
    Rule(usize),
    Solids,
}

/// All that the steps show.
#[derive(Clone, Debug)]
pub(crate) struct Walkthrough {
    pub drawing: Drawing,
    pub bounds: Bounds3,
    pub points: Vec<Point3>,
    /// Each candidate edge, and whether it bounds a face.
    pub edges: Vec<(Curve3, bool)>,
    /// Each candidate face, as the curves round it.
    pub faces: Vec<Vec<Curve3>>,
    pub cells: Vec<Solid>,
    pub stages: Vec<Stage>,
    /// The first of the solids that fit.
    pub solids: Vec<Solid>,
    cell_count: usize,
    fillings: Count,
    count: Count,
    is_cut_short: bool,
}

impl Walkthrough {
    pub fn of(solutions: &Solutions, budget: &Budget) -> Result<Self, Exhausted> {
        let (complex, agreed) = (&solutions.model.complex, &solutions.model.agreed);
        let wireframe = &complex.wireframe;
        let mut points = PointPool::new(wireframe.tolerance);
        for end in agreed.iter().flat_map(Curve3::ends) {
            points.insert(end);
        }
        let bounds_a_face = |curve: &Curve3| {
            let middle = curve.at(0.5);
            let mut near = complex.faces_near(Bounds3::of([middle]));
            near.any(|face| complex.faces[face].has_on_rim(wireframe, middle))
        };
        let rim = |face: &Face| {
            face.sides().map(|side| wireframe.edges[side.edge].curve.clone()).collect()
        };
        Ok(Self {
            drawing: laid_out(solutions.drawing()),
            bounds: Bounds3::of(points.points().iter().copied().chain([Point3::origin()])),
            points: points.points().to_vec(),
            edges: agreed.iter().map(|curve| (curve.clone(), bounds_a_face(curve))).collect(),
            faces: complex.faces.iter().map(rim).collect(),
            cells: solutions.cells().take(MOST_CELLS).collect(),
            stages: solutions.stages(budget)?,
            solids: (1..=MOST_SOLIDS).map_while(|n| solutions.solid(&n.into()).ok()).collect(),
            cell_count: solutions.statistics().cells,
            fillings: solutions.fillings(),
            count: solutions.count(),
            is_cut_short: solutions.stopped().is_some(),
        })
    }

    /// Where each view shows a point, on the sheet.
    pub fn images(&self, point: Point3) -> Vec<Point2> {
        let views = self.drawing.views.iter();
        views.map(|view| view.sheet_from_view * view.frame.project(point)).collect()
    }

    /// The level and upright lines that join a point's images.
    pub fn projectors(&self, point: Point3) -> Vec<[Point2; 2]> {
        let images = &self.images(point);
        let pairs = (0..images.len()).flat_map(|i| (0..i).map(move |j| [images[i], images[j]]));
        pairs.filter(|[a, b]| (a - b).amin() <= self.drawing.tolerance).collect()
    }

    /// How the views show a curve on the sheet, but for those that see it end-on.
    pub fn traces(&self, curve: &Curve3) -> Vec<Curve2> {
        let views = self.drawing.views.iter();
        let seen = views.map(|view| (view, curve.seen(&view.frame, self.drawing.tolerance)));
        seen.filter_map(|(view, seen)| Some(view.on_sheet(&seen?.0))).collect()
    }

    /// How far a cell moves when they are pulled `apart` by a share of their distances.
    pub fn pull(&self, cell: usize, apart: f64) -> Vector3 {
        (self.cells[cell].bounds().center() - self.bounds.center()) * apart
    }

    pub fn steps(&self) -> Vec<MethodStep> {
        let rules = (0..self.stages.len()).map(MethodStep::Rule);
        let found = [MethodStep::Points, MethodStep::Edges, MethodStep::Faces, MethodStep::Cells];
        found.into_iter().chain(rules).chain([MethodStep::Solids]).collect()
    }

    /// How many solids are left after a step, where that is known.
    pub fn left(&self, step: MethodStep) -> Option<&Count> {
        match step {
            MethodStep::Points | MethodStep::Edges | MethodStep::Faces => None,
            MethodStep::Cells => Some(&self.fillings),
            MethodStep::Rule(stage) => self.stages[stage].left.as_ref(),
            MethodStep::Solids => (!self.is_cut_short).then_some(&self.count),
        }
    }

    /// How many things a step has to look at, one by one, and what one of them is called.
    pub fn items(&self, step: MethodStep) -> (usize, &'static str) {
        match step {
            MethodStep::Points => (self.points.len(), "Point"),
            MethodStep::Edges => (self.edges.len(), "Edge"),
            MethodStep::Faces => (self.faces.len(), "Face"),
            MethodStep::Cells => (self.cells.len(), "Cell"),
            MethodStep::Rule(stage) => (self.stages[stage].ghosts.len(), "Ghost"),
            MethodStep::Solids => (self.solids.len(), "Solid"),
        }
    }

    pub fn title(&self, step: MethodStep) -> &'static str {
        match step {
            MethodStep::Points => "Matching points",
            MethodStep::Edges => "Candidate edges",
            MethodStep::Faces => "Candidate faces",
            MethodStep::Cells => "Cells",
            MethodStep::Rule(stage) => wording(self.stages[stage].law).title,
            MethodStep::Solids => "The solids",
        }
    }

    /// What a step does, and what it comes to on this drawing.
    pub fn account(&self, step: MethodStep) -> String {
        let loose = self.edges.iter().filter(|(_, is_kept)| !is_kept).count();
        match step {
            MethodStep::Points => format!(
                "A corner of the part shows in every view, on the same projectors. Points in space \
                 that do: {}.",
                self.points.len()
            ),
            MethodStep::Edges => format!(
                "An edge falls on a drawn line in every view, or is seen end-on. Edges that do: {}. \
                 Those that bound no face are dashed here, and dropped: {loose}.",
                self.edges.len()
            ),
            MethodStep::Faces => format!(
                "Edges that close a loop on one surface bound a face, and faces that cross are cut \
                 where they do. Candidate faces: {}.",
                self.faces.len()
            ),
            MethodStep::Cells => format!(
                "The faces part space into cells, and a solid is a choice of cells to fill. Cells: \
                 {}. Ways to fill them: {}. Those that do not fit the views are ghosts.",
                self.cell_count,
                short_count(&self.fillings)
            ),
            MethodStep::Rule(stage) => {
                format!("{} {}", wording(self.stages[stage].law).rule, self.effect_of(stage))
            }
            MethodStep::Solids if self.count == 0 => {
                "No solid passes every rule: a line is wrong.".into()
            }
            MethodStep::Solids => format!(
                "What passes every rule has exactly these views. Solids that do: {}{}.",
                if self.is_cut_short { "at least " } else { "" },
                short_count(&self.count)
            ),
        }
    }

    /// How many solids the rule of a stage removes, in a sentence.
    fn effect_of(&self, stage: usize) -> String {
        let before = self.left(stage.checked_sub(1).map_or(MethodStep::Cells, MethodStep::Rule));
        match (before, self.left(MethodStep::Rule(stage))) {
            (_, None) => "Too many solids are left to count yet.".into(),
            (Some(before), Some(left)) if before == left => "It removes nothing here.".into(),
            (Some(before), Some(left)) => {
                format!("It leaves {} of {}.", short_count(left), short_count(before))
            }
            (None, Some(left)) => format!("It leaves {}.", short_count(left)),
        }
    }

    /// Why the ghosts of a stage are no answer.
    pub fn objection(&self, stage: usize) -> &'static str {
        wording(self.stages[stage].law).objection
    }

    /// The power of ten of a count, for plotting. There is none for 0.
    pub fn magnitude(count: &Count) -> Option<f64> {
        let digits = count.to_string();
        let lead: f64 = format!("0.{digits:.15}").parse().ok()?;
        (lead > 0.0).then(|| lead.log10() + digits.len() as f64)
    }
}

/// The drawing with its views in line, wherever its own sheet has them.
fn laid_out(drawing: &Drawing) -> Drawing {
    let mut laid_out = drawing.clone();
    for (view, shift) in laid_out.views.iter_mut().zip(Layout::of(drawing).shifts) {
        view.sheet_from_view = nalgebra::Similarity2::new(shift, 0.0, 1.0);
    }
    laid_out
}

/// A count in few letters.
pub(crate) fn short_count(count: &Count) -> String {
    let digits = count.to_string();
    match digits.len() {
        ..=9 => count.grouped(),
        length => format!("{}.{}e{}", &digits[..1], &digits[1..2], length - 1),
    }
}

/// What the steps say of one rule.
struct Wording {
    title: &'static str,
    rule: &'static str,
    /// What is wrong with a ghost that breaks it.
    objection: &'static str,
}

fn wording(law: Law) -> Wording {
    match law {
        Law::Closed => Wording {
            title: "Two faces an edge",
            rule: "Exactly two faces meet at each edge of a real part.",
            objection: "Four faces meet at the marked edge, where the part would be infinitely thin.",
        },
        Law::Uncrossed => Wording {
            title: "No crossing faces",
            rule: "Where candidate faces cross, the views have no line, so there can be no edge.",
            objection: "It has a corner along the marked edge, which not every view shows.",
        },
        Law::Explained => Wording {
            title: "Every line is used",
            rule: "Each drawn line needs an edge or an outline behind it.",
            objection: "It has no edge behind the marked line.",
        },
        Law::InSight => Wording {
            title: "Solid lines show",
            rule: "Nothing may stand in front of the nearest edge of a solid line.",
            objection: "It hides the edge behind the marked line, which would then be dashed.",
        },
        Law::Hidden => Wording {
            title: "Dashed lines hide",
            rule: "A face must stand in front of every edge of a dashed line.",
            objection: "Its edge at the marked line is in sight, so the line would be solid.",
        },
        Law::Blank => Wording {
            title: "No line is lacking",
            rule: "Where nothing is drawn there is no outline, and a section is hatched only in material.",
            objection: "Its view would differ at the marked place.",
        },
        Law::OnePiece => Wording {
            title: "One piece",
            rule: "A part holds together through its faces.",
            objection: "It falls into separate pieces.",
        },
    }
}
