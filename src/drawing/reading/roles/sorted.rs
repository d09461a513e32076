//! The marks of a sheet, with what is known of each so far.

use crate::drawing::reading::curves::Contacts;
use crate::drawing::reading::notes::Note;
use crate::drawing::{Projection, Role, Settings, Sheet};
use crate::geometry::{Bounds2, BoxIndex, Curve2, Point2, Tolerance, Vector2, fractions};

/// Of pairs of lines that lie by each other. A gear of 2,000 lines has a hundredth of this.
const MAX_NEIGHBOURS: usize = 20_000_000;

/// The marks of a sheet, each with its role and the curve that it stands for.
#[derive(Clone)]
pub struct Sorted {
    pub roles: Vec<Role>,
    /// The first dash of a run has the curve of the whole line.
    pub curves: Vec<Curve2>,
    /// For each later dash of a run, the first.
    pub stands_for: Vec<Option<usize>>,
    /// Of the dashes that were joined, if any were.
    pub dashing: Option<Dashing>,
    /// The user gave the role, so nothing else may change it.
    pub is_given: Vec<bool>,
    /// It is in an added view.
    pub is_added: Vec<bool>,
    pub cutting_lines: Vec<CuttingLine>,
    pub breaks: Vec<Break>,
    /// By the symbol in the title block.
    pub projection: Option<Projection>,
    /// The step of a plotted page, by which curves that meet may miss each other. Otherwise 0.
    pub grid: f64,
    pub healed: Vec<Note>,
    pub assumed: Vec<String>,
}

impl Sorted {
    /// With the roles that the file and the user give.
    pub fn new(sheet: &Sheet, settings: &Settings) -> Self {
        let mut sorted = Self {
            roles: sheet.marks.iter().map(|mark| mark.role).collect(),
            curves: sheet.marks.iter().map(|mark| mark.curve.clone()).collect(),
            stands_for: vec![None; sheet.marks.len()],
            dashing: None,
            is_given: vec![false; sheet.marks.len()],
            is_added: vec![false; sheet.marks.len()],
            cutting_lines: Vec::new(),
            breaks: Vec::new(),
            projection: None,
            grid: sheet.plotted.as_ref().map_or(0.0, |plotted| plotted.grid),
            healed: Vec::new(),
            assumed: Vec::new(),
        };
        sorted.apply_corrections(sheet, settings);
        sorted
    }

    /// The marks that are lines of the principal views, so far as is known.
    pub fn of_part(&self) -> Vec<usize> {
        let is_line = |&mark: &usize| self.roles[mark].style().is_some() && !self.is_added[mark];
        (0..self.roles.len())
            .filter(is_line)
            .filter(|&mark| self.stands_for[mark].is_none())
            .collect()
    }

    /// The marks that stand for themselves and have a role of some kind.
    pub fn with_role(&self, wanted: impl Fn(Role) -> bool) -> Vec<usize> {
        let is_wanted = |&mark: &usize| self.stands_for[mark].is_none() && wanted(self.roles[mark]);
        (0..self.roles.len()).filter(is_wanted).collect()
    }

    /// The lines that look solid, but would look the same if they were hidden.
    pub fn short_lines(&self) -> Vec<Curve2> {
        let Some(dashing) = self.dashing else { return Vec::new() };
        let mut marks = self.of_part();
        marks.retain(|&mark| self.roles[mark] == Role::Visible && !self.is_given[mark]);
        let curves = marks.into_iter().map(|mark| &self.curves[mark]);
        curves.filter(|curve| dashing.may_be_whole(curve)).cloned().collect()
    }

    /// The role of every mark, with each dash in that of its line.
    pub fn final_roles(&self) -> Vec<Role> {
        (0..self.roles.len())
            .map(|mark| self.roles[self.stands_for[mark].unwrap_or(mark)])
            .collect()
    }

    /// Whether looking round every end would take more than seconds, as a sample of them tells.
    pub fn is_too_dense(&self) -> bool {
        const SAMPLES: usize = 64;
        let marks = self.of_part();
        let contacts = Contacts::among(&marks, &self.curves);
        let neighbours = |&mark: &usize| {
            let curve = &self.curves[mark];
            let around = Bounds2::of([curve.at(0.0)]).grown(0.02 * curve.bounds().size().max());
            contacts.within(around).map(|(_, other)| other.steps(1.0)).sum::<usize>()
        };
        let stride = marks.len() / SAMPLES + 1;
        marks.iter().step_by(stride).map(neighbours).sum::<usize>() * stride > MAX_NEIGHBOURS
    }

    /// Sets the roles that the user has not, and tells how many that changed.
    pub fn assign(&mut self, marks: impl IntoIterator<Item = usize>, role: Role) -> usize {
        let free = marks.into_iter().filter(|&mark| !self.is_given[mark]);
        free.filter(|&mark| std::mem::replace(&mut self.roles[mark], role) != role).count()
    }

    fn apply_corrections(&mut self, sheet: &Sheet, settings: &Settings) {
        let is_sound =
            |curve: &Curve2| !matches!(curve, Curve2::Free { points } if points.len() < 2);
        let lines: Vec<_> = settings.lines.iter().filter(|(curve, _)| is_sound(curve)).collect();
        let index = BoxIndex::new(lines.iter().map(|(curve, _)| curve.bounds()));
        for (place, mark) in sheet.marks.iter().enumerate() {
            let reach = Tolerance::REWRITTEN * mark.curve.bounds().size().max();
            let near = index.near(mark.curve.at(0.5), reach).into_iter().map(|at| lines[at]);
            let own = near.rev().find(|(curve, _)| is_same(curve, &mark.curve, reach));
            if let Some(&role) = own.map(|(_, role)| role).or(settings.layers.get(&mark.pen.layer))
            {
                (self.roles[place], self.is_given[place]) = (role, true);
            }
        }
    }
}

fn is_same(a: &Curve2, b: &Curve2, reach: f64) -> bool {
    let lies_on = |a: &Curve2, b: &Curve2| fractions(4).all(|t| b.distance(a.at(t)) <= reach);
    lies_on(a, b) && lies_on(b, a)
}

/// The usual lengths in the runs that were joined.
#[derive(Clone, Copy)]
pub struct Dashing {
    pub dash: f64,
    pub gap: f64,
}

impl Dashing {
    /// A hidden line that is too short for two dashes is drawn in one stroke, like a solid line.
    pub fn may_be_whole(self, curve: &Curve2) -> bool {
        curve.length() < 2.0 * self.dash + self.gap
    }
}

/// The trace of a cutting plane on a view.
#[derive(Clone, Debug)]
pub struct CuttingLine {
    pub letter: Option<String>,
    /// Its ends and its corners. The first leg is level or upright.
    pub path: Vec<Point2>,
    /// The way that its arrows point, which is the way that the section is looked at.
    pub sight: Option<Vector2>,
    /// The same by the arrow at its last end, which differs if the line turns a corner.
    pub last_sight: Option<Vector2>,
}

impl CuttingLine {
    /// Whether it ends in a slanted leg, as that of an aligned section does.
    pub fn is_bent(&self) -> bool {
        matches!(self.path[..], [.., corner, end] if (end - corner).normalize().amin() > 0.02)
    }

    /// From its other end, if it has turned through a right angle, so that either leg may be the
    /// one that is seen.
    pub fn turned_round(&self) -> Option<Self> {
        let path: Vec<Point2> = self.path.iter().rev().copied().collect();
        let is_square =
            (path[1] - path[0]).normalize().dot(&(self.path[1] - self.path[0]).normalize()).abs()
                < 0.02;
        is_square.then(|| Self {
            letter: self.letter.clone(),
            path,
            sight: self.last_sight,
            last_sight: self.sight,
        })
    }
}

/// Where a length is left out of the views that are drawn across it.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    pub gap: Bounds2,
    /// The axis of the sheet that the length runs along, and the place on it.
    pub axis: usize,
    pub at: f64,
    /// How much longer the part is than it is drawn, in the sheet's units.
    pub extra: f64,
}
