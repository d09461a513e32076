//! Gives every curve a role: by its pen, then by its looks, then by what the user says.

use super::{Hunch, Note};
use crate::drawing::{Pattern, Role, Settings, Sheet};
use crate::geometry::{BoxIndex, Curve2, fractions};

/// A saved correction still names a curve that has moved by this share of its size.
const SAME_CURVE: f64 = 1e-6;

/// The marks of a sheet, each with its role and the curve that it stands for.
#[derive(Clone)]
pub(super) struct Sorted {
    pub roles: Vec<Role>,
    /// A dash stands for the whole of its line.
    pub curves: Vec<Curve2>,
    /// The user gave the role, so nothing else may change it.
    pub is_given: Vec<bool>,
    pub healed: Vec<Note>,
    pub assumed: Vec<String>,
}

impl Sorted {
    pub fn new(sheet: &Sheet, settings: &Settings, hunch: Hunch) -> Self {
        let mut sorted = Self {
            roles: sheet.marks.iter().map(|mark| mark.role).collect(),
            curves: sheet.marks.iter().map(|mark| mark.curve.clone()).collect(),
            is_given: vec![false; sheet.marks.len()],
            healed: Vec::new(),
            assumed: Vec::new(),
        };
        sorted.apply_corrections(sheet, settings);
        if hunch == Hunch::FaintIsHidden {
            sorted.hide_faint_lines(sheet);
        }
        sorted
    }

    /// The marks that are lines of the part, so far as is known.
    pub fn of_part(&self) -> Vec<usize> {
        (0..self.roles.len()).filter(|&mark| self.roles[mark].style().is_some()).collect()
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
            let reach = SAME_CURVE * mark.curve.bounds().size().max();
            let near = index.near(mark.curve.at(0.5), reach).into_iter().map(|at| lines[at]);
            let own = near.rev().find(|(curve, _)| is_same(curve, &mark.curve, reach));
            if let Some(&role) = own.map(|(_, role)| role).or(settings.layers.get(&mark.pen.layer))
            {
                (self.roles[place], self.is_given[place]) = (role, true);
            }
        }
    }

    fn hide_faint_lines(&mut self, sheet: &Sheet) {
        let pen = |mark: usize| &sheet.marks[mark].pen;
        let dotted = (0..sheet.marks.len()).filter(|&mark| pen(mark).pattern == Pattern::Dotted);
        let lines = self.of_part();
        let heaviest = lines.iter().map(|&mark| pen(mark).weight).fold(0.0, f64::max);
        let thin = lines.into_iter().filter(|&mark| pen(mark).weight < heaviest);
        if self.assign(dotted, Role::Hidden) > 0 {
            self.assumed.push("Dotted lines are taken as hidden lines.".into());
        } else if self.assign(thin, Role::Hidden) > 0 {
            self.assumed.push("The thinner lines are taken as hidden lines.".into());
        }
    }
}

fn is_same(a: &Curve2, b: &Curve2, reach: f64) -> bool {
    let lies_on = |a: &Curve2, b: &Curve2| fractions(4).all(|t| b.distance(a.at(t)) <= reach);
    lies_on(a, b) && lies_on(b, a)
}
