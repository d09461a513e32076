//! Marks a student's drawing against a reference, wherever its views stand on the sheet.

use std::collections::BTreeMap;

use std::time::Duration;

use nalgebra::Translation2;

use super::faults::{self, Fault};
use crate::drawing::{Drawing, HiddenLines, Reading, Settings, Sheet, Side, Stroke, View, joined};
use crate::geometry::{Vector2, Vector3};
use crate::interpret::{Options, SolveError, solve};
use crate::solid::{Picture, Solid};
use crate::support::{Budget, Exhausted, FileError};

/// Unless told otherwise, a line may be off by this share of the part's size.
const LENIENCE: f64 = 2e-3;
/// How long the reference's solid is sought. That of a coarse mesh can take long to find, and
/// marking works without it.
const PATIENCE: Duration = Duration::from_secs(10);
/// How many ways to read a student's sheet are tried. The kindest one counts.
const READINGS: usize = 4;
/// A view is mirrored if that leaves no more than this share of its faults.
const STILL_WRONG: f64 = 0.34;
/// How many lines of a view vote on where it stands.
const VOTERS: usize = 200;

/// A reference drawing, ready to mark others against.
#[derive(Clone, Debug)]
pub struct Marker {
    /// For each view, itself and then the one from the opposite side, which may stand in for it.
    due: Vec<Vec<(Side, Picture)>>,
    open: Vec<Side>,
    extents: Vector3,
    /// Its simplest solid, whose faces give the lines their names.
    solid: Option<Solid>,
}

/// How one drawing did.
#[derive(Clone, Debug)]
pub struct Marks {
    pub(crate) faults: Vec<Fault>,
    /// Views of the reference that the sheet lacks.
    pub(crate) absent: Vec<Side>,
    /// How many lines the reference has.
    lines_due: usize,
    /// How many of those are drawn without a fault.
    lines_right: usize,
    /// It differs from the reference only in an open view, and has a solid.
    is_alternative: bool,
    /// How many times as large as the reference it is drawn, if it is at another scale.
    scale: Option<f64>,
    pub(super) reading: Reading,
}

impl Marker {
    /// Where the reference has a solid, lines at its smooth joins may be drawn or left out.
    /// `tolerance` is how many millimetres a line may be off: by default 0.2 % of the part's size.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn new(
        reference: &Drawing,
        tolerance: Option<f64>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let size = View::largest_size(&reference.views);
        let tolerance = tolerance.unwrap_or(LENIENCE * size).max(reference.tolerance);
        let solutions = solve(reference, &Options::default(), &budget.clone().with_time(PATIENCE));
        budget.check()?;
        let is_settled = solutions.as_ref().is_ok_and(|solutions| solutions.count() == 1);
        let solid = solutions.ok().and_then(|solutions| solutions.solid(&1.into()).ok());
        let opposite = |view: &View| {
            let other = Side::ALL
                .into_iter()
                .find(|side| side.towards().dot(&view.frame.towards) < -0.5)?;
            let is_free = reference.views.iter().all(|view| view.side() != Some(other));
            let is_plain = view.section.is_none() && reference.hidden_lines == HiddenLines::Dashed;
            let solid = solid.as_ref().filter(|_| is_free && is_plain && is_settled)?;
            Some((other, Picture { tolerance, ..solid.project(other.frame()) }))
        };
        let due = reference.views.iter().filter_map(|view| {
            let mut picture = faults::picture(view, tolerance);
            picture.smooth = solid.iter().flat_map(|it| it.picture_for(view).smooth).collect();
            Some([(view.side()?, picture)].into_iter().chain(opposite(view)).collect())
        });
        let due = due.collect();
        Ok(Self { due, open: Vec::new(), extents: extents(reference), solid })
    }

    /// Leaves views to the student: any that make a solid with the others are right.
    #[must_use]
    pub fn with_open(self, open: &[Side]) -> Self {
        Self { open: open.to_vec(), ..self }
    }

    /// Marks a sheet.
    ///
    /// # Errors
    /// If no views are found on it, or the budget runs out.
    pub fn mark(&self, sheet: &Sheet, budget: &Budget) -> Result<Marks, SolveError> {
        let mut settings = Settings::default();
        let plain = sheet.reading(&settings)?;
        let scale = self.scale_of(&plain.drawing);
        let unit = sheet.millimetres(&Settings { scale: Some(1.0), ..Settings::default() });
        settings.scale = scale.map(|scale| scale * unit / plain.millimetres);
        let mut best: Option<Marks> = None;
        for reading in sheet.readings(&settings)?.take(READINGS) {
            budget.check()?;
            let marks = Marks { scale, ..self.compare(reading, budget)? };
            if marks.is_right() {
                return Ok(marks);
            }
            best = best.filter(|best| best.score() >= marks.score()).or(Some(marks));
        }
        Ok(best.ok_or_else(|| FileError::new(&sheet.file, "has no views"))?)
    }

    /// The one factor by which all of a drawing's extents differ from the reference's, if any.
    fn scale_of(&self, drawing: &Drawing) -> Option<f64> {
        let ratios = extents(drawing).component_div(&self.extents);
        let is_uniform = ratios.max() / ratios.min() - 1.0 < LENIENCE;
        Some(ratios.mean()).filter(|scale| is_uniform && scale.ln().abs() > 10.0 * LENIENCE)
    }

    fn compare(&self, mut reading: Reading, budget: &Budget) -> Result<Marks, Exhausted> {
        let (mut found, mut absent, mut mirrored) = (Vec::new(), Vec::new(), Vec::new());
        let (mut lines_right, mut lines_due) = (0, 0);
        for choices in &self.due {
            let drawn =
                |side: Side| reading.drawing.views.iter().find(|view| view.side() == Some(side));
            let (side, due) =
                choices.iter().find(|(side, _)| drawn(*side).is_some()).unwrap_or(&choices[0]);
            let whole = joined(due.lines.clone(), due.tolerance);
            lines_due += whole.len();
            let Some(view) = drawn(*side) else {
                absent.push(*side);
                continue;
            };
            let (view, mut faults) = aligned(view, due);
            mirrored.extend(mirroring(&view, due, faults.len()));
            if let Some(solid) = &self.solid {
                faults.iter_mut().for_each(|fault| fault.name_its_subject(solid, &view));
            }
            let is_spoilt = |line: &&Stroke| {
                let mut wanting = faults.iter().filter(|fault| fault.due.is_some());
                let middle = |fault: &Fault| view.sheet_from_view.inverse() * fault.curve.at(0.47);
                wanting.any(|fault| line.curve.distance(middle(fault)) <= due.tolerance)
            };
            lines_right += whole.len() - whole.iter().filter(is_spoilt).count();
            found.extend(faults);
        }
        let is_open = |fault: &Fault| self.open.iter().any(|side| side.name() == fault.view);
        let is_alternative = !found.is_empty()
            && absent.is_empty()
            && found.iter().all(is_open)
            && reading.drawing.hidden_lines == HiddenLines::Dashed
            && solve(&reading.drawing, &Options::default(), budget)?.count() != 0;
        if is_alternative {
            (found, lines_right) = (Vec::new(), lines_due);
        }
        reading.layout_faults.extend(mirrored.into_iter().filter(|_| !is_alternative));
        Ok(Marks {
            faults: found,
            absent,
            lines_due,
            lines_right,
            is_alternative,
            scale: None,
            reading,
        })
    }
}

/// The size of the part along x, y and z.
fn extents(drawing: &Drawing) -> Vector3 {
    let sizes = drawing.views.iter().filter(|view| view.side().is_some());
    let sizes = sizes.map(|view| view.frame.raise(view.bounds().size()).abs());
    sizes.fold(Vector3::zeros(), |most, size| most.sup(&size))
}

/// A stray or missing line at the rim shifts a view's origin, so the view is also tried where most
/// of its lines say that it belongs. Gives the better of the two, and its faults.
pub(super) fn aligned(view: &View, due: &Picture) -> (View, Vec<Fault>) {
    let step = commonest_step(&view.strokes, &due.lines, due.tolerance);
    let mut shifted = view.clone();
    shifted.strokes.iter_mut().for_each(|stroke| stroke.curve = stroke.curve.moved(step));
    shifted.sheet_from_view *= Translation2::from(-step);
    let (plain, other) = (faults::faults(view, due), faults::faults(&shifted, due));
    if other.len() < plain.len() { (shifted, other) } else { (view.clone(), plain) }
}

/// A sentence for a view that would have far fewer faults if it were turned round.
fn mirroring(view: &View, due: &Picture, faults: usize) -> Option<String> {
    let is_better = |axis: &usize| {
        let mut turned = view.clone();
        turned.mirror(*axis);
        faults > 1 && aligned(&turned, due).1.len() as f64 <= STILL_WRONG * faults as f64
    };
    let way = ["left to right", "top to bottom"][(0..2).find(is_better)?];
    Some(format!("The {} view is mirrored {way}.", view.name()))
}

/// The step that takes the most drawn lines onto due lines of the same extent.
fn commonest_step(drawn: &[Stroke], due: &[Stroke], tolerance: f64) -> Vector2 {
    let boxes = |strokes: &[Stroke]| -> Vec<_> {
        let whole = joined(strokes.to_vec(), tolerance);
        whole.iter().take(VOTERS).map(|stroke| stroke.curve.bounds()).collect()
    };
    let (mut votes, due) = (BTreeMap::new(), boxes(due));
    for from in boxes(drawn) {
        for to in due.iter().filter(|to| (to.size() - from.size()).amax() <= tolerance) {
            let step = to.min - from.min;
            let cell = [step.x, step.y].map(|x| (x / tolerance).round() as i64);
            votes.entry(cell).or_insert((0, step)).0 += 1;
        }
    }
    votes.into_values().max_by_key(|&(count, _)| count).map_or(Vector2::zeros(), |(_, step)| step)
}

impl Marks {
    /// Whether it has every view and no fault, at the size of the reference.
    pub fn is_right(&self) -> bool {
        self.faults.is_empty()
            && self.absent.is_empty()
            && self.scale.is_none()
            && self.reading.layout_faults.is_empty()
    }

    /// Out of 100: the lines that are right, over the lines that are due and those too many.
    pub fn score(&self) -> usize {
        let [_, surplus, _] = self.counts();
        let score = 100 * self.lines_right / (self.lines_due + surplus).max(1);
        if self.is_right() { 100 } else { score.min(99) }
    }

    /// A sentence for each fault, and then for each view that is absent, mirrored or out of its
    /// place.
    pub fn remarks(&self) -> Vec<String> {
        let absent = self.absent.iter().map(|side| format!("There is no {} view.", side.name()));
        let alternative = "It shows another solid than the reference, and is right.";
        let placed = |fault: &Fault| {
            format!("{}: the {}.", fault.sentence().trim_end_matches('.'), fault.curve)
        };
        let faults = self.faults.iter().map(placed);
        let scaled = self.scale.map(|scale| {
            let scale = (scale * 1e3).round() / 1e3;
            format!(
                "It is drawn {scale} times as large as the reference, and is marked at that scale."
            )
        });
        let alternative = self.is_alternative.then(|| alternative.into());
        let layout = self.reading.layout_faults.iter().cloned();
        faults.chain(absent).chain(layout).chain(scaled).chain(alternative).collect()
    }

    /// How many lines are missing, surplus and in the wrong style.
    pub(crate) fn counts(&self) -> [usize; 3] {
        [(false, true), (true, false), (true, true)].map(|kind| {
            self.faults.iter().filter(|it| (it.drawn.is_some(), it.due.is_some()) == kind).count()
        })
    }
}
