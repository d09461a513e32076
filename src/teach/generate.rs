//! Makes exercises from a seed. The same kind, level and seed always give the same one.

use fastrand::Rng;

use super::board::{THIRD, TOLERANCE};
use super::parts::{Level, PartPlan, pick};
use super::problems::Prisms;
use super::{Board, Exercise, ExerciseKind, SIDES, faults};
use crate::drawing::{Drawing, Linework, Projection, Stroke, Style, joined};
use crate::geometry::{Curve2, Frame, Point2, Vector2};
use crate::interpret::{Options, solve};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// How many solids the views are to be matched against.
const CHOICES: usize = 4;
/// How often one part is tried before another is carved.
const TRIES: usize = 40;

impl Exercise {
    /// Makes an exercise.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn new(
        kind: ExerciseKind,
        level: Level,
        seed: u64,
        projection: Projection,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ kind as u64);
        loop {
            budget.begin("Carving a part")?;
            let blank = |part| Self::of(part, kind, level, seed, projection);
            if kind == ExerciseKind::Intersection {
                let prisms = Prisms::random(level, &mut rng);
                let Some(mut exercise) = prisms.solid().map(blank) else { continue };
                exercise.set_intersection(&prisms);
                return Ok(exercise);
            }
            let is_sloped = matches!(kind, ExerciseKind::TrueLength | ExerciseKind::TrueShape);
            let recipe = if is_sloped { level.ramp() } else { level.recipe() };
            let (plan, part) = PartPlan::random(recipe, &mut rng, budget)?;
            let mut exercise = blank(part);
            if exercise.set(&plan, &mut rng, budget)? {
                return Ok(exercise);
            }
        }
    }

    /// The whole views of a part, with nothing to do yet.
    fn of(
        part: Solid,
        kind: ExerciseKind,
        level: Level,
        seed: u64,
        projection: Projection,
    ) -> Self {
        let board = Board::new(part.bounds().size(), projection);
        let key = views_of(&part, &board);
        let (given, shown) = (key.clone(), Vec::new());
        Self { kind, level, seed, board, given, key, part, shown, open: None, problem: None }
    }

    /// Makes a task of a carved part's views, if they lend themselves to one.
    fn set(&mut self, plan: &PartPlan, rng: &mut Rng, budget: &Budget) -> Result<bool, Exhausted> {
        Ok(match self.kind {
            ExerciseKind::MissingLines => self.spoil(rng, budget, Self::drop_lines)?,
            ExerciseKind::FindError => self.spoil(rng, budget, Self::plant_error)?,
            ExerciseKind::MissingView => self.leave_open(rng.u8(1..3).into()),
            ExerciseKind::Match => self.add_lookalikes(plan, rng, budget)?,
            ExerciseKind::SecondSolid => self.find_second(budget)?,
            ExerciseKind::TrueLength => self.set_true_length(rng).is_some(),
            ExerciseKind::TrueShape => self.set_true_shape().is_some(),
            ExerciseKind::Section => self.set_section(rng).is_some(),
            ExerciseKind::Intersection => false,
        })
    }

    /// Changes the given views until no solid fits them, so that there is something to do.
    fn spoil(
        &mut self,
        rng: &mut Rng,
        budget: &Budget,
        change: fn(&mut Self, &mut Rng) -> Option<()>,
    ) -> Result<bool, Exhausted> {
        for _ in 0..TRIES {
            self.given = self.key.clone();
            if change(self, rng).is_some()
                && solve(&self.given, &Options::default(), budget)?.count() == 0
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn drop_lines(&mut self, rng: &mut Rng) -> Option<()> {
        for _ in 0..self.level as usize + 2 {
            let (view, line) = self.inner_line(rng)?;
            self.given.views[view].strokes.remove(line);
        }
        Some(())
    }

    fn plant_error(&mut self, rng: &mut Rng) -> Option<()> {
        let (view, line) = self.inner_line(rng)?;
        let strokes = &mut self.given.views[view].strokes;
        if rng.bool() {
            let is_solid = strokes[line].style == Style::Solid;
            strokes[line].style = if is_solid { Style::Dashed } else { Style::Solid };
        } else {
            let surplus = surplus_line(strokes, rng)?;
            strokes.push(surplus);
            // A dashed line that it covers must go, or erasing it would bring that one to light.
            let work = Linework::new(std::mem::take(strokes), TOLERANCE);
            *strokes = joined(work.pieces(&work.nodes()), TOLERANCE);
        }
        let found = faults::between(&self.given, &self.key);
        matches!(&found[..], [fault] if fault.curve.length() >= Board::GRID).then_some(())
    }

    /// A line of the given views that has the part on both sides, so that outlines stay whole.
    fn inner_line(&self, rng: &mut Rng) -> Option<(usize, usize)> {
        let lines = self.given.views.iter().enumerate().flat_map(|(index, view)| {
            let is_inner = move |&line: &usize| {
                let curve = &view.strokes[line].curve;
                curve.length() >= Board::GRID && is_within(&self.part, &view.frame, curve)
            };
            (0..view.strokes.len()).filter(is_inner).map(move |line| (index, line))
        });
        pick(&lines.collect::<Vec<_>>(), rng)
    }

    /// Parts that differ from the right one in a single cut, and visibly from each other.
    fn add_lookalikes(
        &mut self,
        plan: &PartPlan,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        let look = |solid: &Solid| {
            let mut view = solid.project(Self::pictorial()).into_view();
            view.strokes.retain(|stroke| stroke.style == Style::Solid);
            view
        };
        let mut looks = vec![look(&self.part)];
        for _ in 0..TRIES {
            let Some(other) = plan.varied(rng).carve(budget)? else { continue };
            let seen = faults::picture(&look(&other), TOLERANCE);
            let stands_out = looks.iter().all(|known| faults::faults(known, &seen).len() > 2);
            if stands_out && other.first_mismatch(&self.key).is_some() {
                looks.push(look(&other));
                self.shown.push(other);
            }
            if looks.len() == CHOICES {
                self.shown.insert(rng.u32(..CHOICES as u32) as usize, self.part.clone());
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Shows the part, and takes for the key another solid of its front and top views.
    fn find_second(&mut self, budget: &Budget) -> Result<bool, Exhausted> {
        let two = Drawing { views: self.key.views[..THIRD].to_vec(), ..self.key.clone() };
        let solutions = solve(&two, &Options::default(), budget)?;
        let mut solids =
            (1..=TRIES as u64).map_while(|number| solutions.solid(&number.into()).ok());
        let Some(second) = solids.find(|solid| solid.first_mismatch(&self.key).is_some()) else {
            return Ok(false);
        };
        self.key = views_of(&second, &self.board);
        self.shown = vec![std::mem::replace(&mut self.part, second)];
        Ok(self.leave_open(THIRD))
    }
}

fn views_of(part: &Solid, board: &Board) -> Drawing {
    board.drawing(SIDES.map(|side| part.project(side.frame()).lines), TOLERANCE)
}

/// Whether the part is seen on both sides of a curve, all along it.
fn is_within(part: &Solid, frame: &Frame, curve: &Curve2) -> bool {
    let (complex, room) = (part.complex(), part.bounds().grown(1.0));
    let is_covered = |point: Point2| {
        let hits = complex.hits(frame.lift(point, 0.0), frame.towards, &room);
        hits.iter().any(|&(_, face)| part.has_face(face))
    };
    let is_round = matches!(curve, Curve2::Arc { .. });
    is_round
        || [0.07, 0.29, 0.53, 0.71, 0.93].into_iter().all(|t| {
            let aside = curve.tangent(t).yx().component_mul(&Vector2::new(-0.1, 0.1));
            is_covered(curve.at(t) + aside) && is_covered(curve.at(t) - aside)
        })
}

/// A believable line: level or upright, from a corner to the next line that it meets.
fn surplus_line(strokes: &[Stroke], rng: &mut Rng) -> Option<Stroke> {
    let from = pick(&Linework::new(strokes.to_vec(), TOLERANCE).nodes(), rng)?;
    let way = pick(&[[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]], rng)?;
    let way = Vector2::from(way);
    let ray = Curve2::Line { from: from + way, to: from + way * 100.0 };
    let met = strokes.iter().flat_map(|stroke| stroke.curve.crossings(&ray, TOLERANCE));
    let to = met.min_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm()))?;
    Some(Stroke::new(Curve2::Line { from, to }, pick(&[Style::Solid, Style::Dashed], rng)?))
}
