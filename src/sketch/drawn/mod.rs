//! The dimensions of a drawing, checked on the part that it shows or on one profile.
//!
//! The unknowns are the offsets, slopes, axes and radii of the surfaces (`shape`). What the drawing
//! shows without a dimension ties some together (`relations`), each dimension and note ties
//! more (`evidence`), and the rank of it all at the drawn shape gives the verdict (`judge`).

mod attach;
mod evidence;
mod feature;
mod holes;
mod judge;
mod landmarks;
mod missing;
mod notes;
mod relations;
mod report;
mod shape;
mod sizes;
mod stated;
mod stretch;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use feature::SAME_WAY;
use nalgebra::{Matrix2, Similarity2};

use self::evidence::Evidence;
use self::landmarks::ViewOnSheet;
use self::shape::Shape;
use super::report::findings::{Topic, headline};
use crate::drawing::{
    Callout, Dimension, DimensionKind, Reading, Role, Settings, Sheet, Side, View,
};
use crate::geometry::{Curve2, Point2, Tolerance, Vector2};
use crate::interpret::{Count, Options, Solutions, SolveError, best_effort};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted, FileError, counted};

const AXES: [&str; 3] = ["x", "y", "z"];
/// A profile may have no more lines and arcs.
const MOST_CURVES: usize = 5_000;

/// Whether the dimensions of a drawing fix its part, each just once.
#[derive(Clone, Debug, Default)]
pub struct DrawingAnalysis {
    /// Those of the sheet, and then one for each of its notes that was understood.
    pub(crate) dimensions: Vec<Dimension>,
    /// The view that each dimension is in.
    views: Vec<&'static str>,
    /// As the sentences call each.
    names: Vec<String>,
    freedom: usize,
    redundancy: usize,
    unattached: Vec<usize>,
    /// No solid fits the views, and the check was made on the nearest.
    pub(crate) is_tentative: bool,
    /// Gravest first.
    pub(crate) remarks: Vec<Remark>,
    /// What was taken as meant without a dimension, in sentences.
    pub(crate) assumed: Vec<String>,
}

/// One sentence about a drawing, and what to do about it.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub topic: Topic,
    pub text: String,
    /// Places in the list of dimensions.
    pub dimensions: Vec<usize>,
    /// The dimension to add, on the sheet.
    pub add: Option<Dimension>,
    /// The dimension to remove or make a reference.
    pub spare: Option<usize>,
}

impl Sheet {
    /// Checks the sheet's dimensions on the solid of this number, or else on the simplest that
    /// fits. A sheet with no views is checked as one profile.
    pub fn check(
        &self,
        settings: &Settings,
        options: &Options,
        pick: Option<&Count>,
        budget: &Budget,
    ) -> Result<DrawingAnalysis, SolveError> {
        let solved = best_effort(self, settings, options, budget, None);
        let may_be_flat = self.panels.is_empty() && settings.views.is_empty() && pick.is_none();
        let is_flat = match &solved {
            Ok((reading, solutions)) => !self.shows_a_solid(reading, solutions),
            Err(why) => matches!(why, SolveError::File(_)),
        };
        if may_be_flat && is_flat {
            let mut analysis = self.check_profile(settings, budget)?;
            let why = "No views were found, so the sheet is one flat profile.";
            analysis.assumed.insert(0, why.into());
            return Ok(analysis);
        }
        let (reading, solutions) = solved?;
        let (count, number) = (solutions.count(), pick.cloned().unwrap_or_else(|| 1.into()));
        let budget = &budget.with_grace();
        if count == 0 {
            return self.check_on_nearest(&reading, &solutions, budget);
        }
        let solid = solutions.solid(&number).map_err(|why| FileError::new(&self.file, why))?;
        let mut analysis = self.check_dimensions(&reading, &solid, budget)?;
        if let Some(guess) = solutions
            .guessed(&number)
            .first()
            .filter(|_| solutions.is_carved() && analysis.freedom > 0)
        {
            analysis.unread(format!(
                "The views leave the part open, so it may lack less than this one does. {guess}"
            ));
        }
        let which = format!("{count} solids fit the views, and number {number} is the part.");
        analysis
            .assumed
            .splice(..0, (count != 1).then_some(which).into_iter().chain(reading.assumed));
        Ok(analysis)
    }

    /// One view does if its notes give it a third dimension. The like holes of one flat shape pass
    /// for several views, but its dimensions are not on them.
    fn shows_a_solid(&self, reading: &Reading, solutions: &Solutions) -> bool {
        let is_turned = |dimension: &Dimension| {
            let text = dimension.text.as_deref().unwrap_or("");
            matches!(dimension.kind, DimensionKind::Linear { .. })
                && Callout::parse(text, false).round
        };
        let has_depth = solutions.count() != 0 && self.dimensions.iter().any(is_turned);
        (reading.views.len() > 1 || has_depth)
            && (self.plotted.is_some() || self.is_dimensioned_in(reading))
    }

    fn check_on_nearest(
        &self,
        reading: &Reading,
        solutions: &Solutions,
        budget: &Budget,
    ) -> Result<DrawingAnalysis, SolveError> {
        let Some(nearest) = solutions.nearest(budget)?.filter(|nearest| !nearest.is_faceted) else {
            let cause = "no solid fits its views, so there is no part to check the dimensions on; \
                         `trivue diagnose` finds wrong lines, and --profile checks the sheet as one flat shape";
            return Err(solutions
                .stopped()
                .map_or_else(|| FileError::new(&self.file, cause).into(), Into::into));
        };
        let mut analysis = self.check_dimensions(reading, &nearest.solid, budget)?;
        analysis.is_tentative = true;
        analysis.unread(format!(
            "No solid was found to fit the views. The check is on the nearest, which explains {:.0} % of their lines.",
            (100.0 * nearest.explained).floor()
        ));
        Ok(analysis)
    }

    /// False if some length is measured on lines that were taken for a frame.
    fn is_dimensioned_in(&self, reading: &Reading) -> bool {
        let is_on = |role: Role, point: Point2| {
            let marks = self.marks.iter().zip(&reading.roles).filter(|&(_, &own)| own == role);
            let mut drawn = marks.filter(|(mark, _)| mark.role.style().is_some());
            drawn.any(|(mark, _)| {
                mark.curve.distance(point) <= Tolerance::DRAWN_TOUCH * mark.curve.length()
            })
        };
        !self.dimensions.iter().any(|dimension| match dimension.kind {
            DimensionKind::Linear { points, .. } | DimensionKind::Aligned { points, .. } => {
                points.iter().any(|&point| is_on(Role::Frame, point))
            }
            _ => false,
        })
    }

    /// Checks the sheet's dimensions, across all its views, on a solid that fits a reading of it.
    pub fn check_dimensions(
        &self,
        reading: &Reading,
        solid: &Solid,
        budget: &Budget,
    ) -> Result<DrawingAnalysis, Exhausted> {
        let window = |view: &View| ViewOnSheet {
            name: view_name(view.side()),
            frame: view.frame,
            sheet_from_view: view.sheet_from_view,
        };
        let windows: Vec<ViewOnSheet> = reading.drawing.views.iter().map(window).collect();
        let mut shape = Shape::of_solid(solid);
        // Both the views and the dimensions of a plotted page are rounded to its grid.
        let grid = self.plotted.as_ref().map_or(0.0, |plotted| plotted.grid * reading.millimetres);
        shape.tolerance = shape.tolerance.max(2.0 * grid);
        self.check_on(&shape, &windows, &reading.roles, budget)
    }

    /// Checks the sheet's dimensions on its lines and arcs, taken as one flat profile.
    pub fn check_profile(
        &self,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<DrawingAnalysis, SolveError> {
        let (roles, millimetres) = (self.roles(settings), self.millimetres(settings));
        let drawn = self.marks.iter().zip(&roles).filter(|(_, role)| role.style().is_some());
        let curves: Vec<Curve2> = drawn
            .map(|(mark, _)| {
                mark.curve.mapped(&(Matrix2::identity() * millimetres), Vector2::zeros())
            })
            .collect();
        let (plain, others): (Vec<_>, Vec<_>) = curves
            .into_iter()
            .partition(|curve| matches!(curve, Curve2::Line { .. } | Curve2::Arc { .. }));
        if plain.len() > MOST_CURVES {
            return Err(FileError::new(
                &self.file,
                format!("has more than the {MOST_CURVES} lines and arcs that a profile may have"),
            )
            .into());
        }
        let shape = Shape::of_profile(&plain, settings.tolerance.unwrap_or(0.0));
        if shape.features.is_empty() {
            return Err(
                FileError::new(&self.file, "has no lines or arcs to check dimensions on").into()
            );
        }
        let window = ViewOnSheet {
            name: "profile",
            frame: Side::Top.frame(),
            sheet_from_view: Similarity2::from_scaling(1.0 / millimetres),
        };
        let mut analysis = self.check_on(&shape, &[window], &roles, budget)?;
        if !others.is_empty() {
            analysis.unread(format!(
                "The profile has {} other than lines and arcs, which the check leaves out.",
                counted(others.len(), "curve")
            ));
        }
        Ok(analysis)
    }

    fn check_on(
        &self,
        shape: &Shape,
        windows: &[ViewOnSheet],
        roles: &[Role],
        budget: &Budget,
    ) -> Result<DrawingAnalysis, Exhausted> {
        let centre_lines = self.marks.iter().zip(roles).filter(|(_, role)| **role == Role::Centre);
        let mirrors: BTreeSet<usize> = centre_lines
            .flat_map(|(mark, _)| {
                windows.iter().filter_map(|window| mirror(&mark.curve, window, shape))
            })
            .collect();
        let mirrors = Vec::from_iter(mirrors);
        let evidence = Evidence::of(self, roles, shape, windows, &mirrors, budget)?;
        judge::judge(shape, windows, evidence, &mirrors, budget)
    }
}

/// The axis across which a centre line halves the part, if it runs right through the view.
fn mirror(curve: &Curve2, window: &ViewOnSheet, shape: &Shape) -> Option<usize> {
    let &Curve2::Line { from, to } = curve else { return None };
    let [from, to] = [from, to].map(|end| window.sheet_from_view.inverse_transform_point(&end));
    let (extent, along) = (window.extent(shape.bounds), (to - from).iamax());
    let across = 1 - along;
    let halves = [from, to]
        .iter()
        .all(|end| (end[across] - extent.center()[across]).abs() <= shape.tolerance);
    let spans = from[along].min(to[along]) <= extent.min[along]
        && from[along].max(to[along]) >= extent.max[along];
    let way = window.frame.raise(Vector2::ith(across, 1.0));
    (halves && spans && way.amax() > 1.0 - SAME_WAY).then(|| way.iamax())
}

fn view_name(side: Option<Side>) -> &'static str {
    match side {
        Some(Side::Front) => "front view",
        Some(Side::Top) => "top view",
        Some(Side::Right) => "right view",
        Some(Side::Left) => "left view",
        Some(Side::Back) => "back view",
        Some(Side::Bottom) => "bottom view",
        None => "added view",
    }
}

impl DrawingAnalysis {
    /// How many dimensions are missing. In a partial verdict, some may be among what was not read.
    pub fn freedom(&self) -> usize {
        self.freedom
    }

    /// How many dimensions follow from the others, whether or not their values agree.
    pub fn redundancy(&self) -> usize {
        self.redundancy
    }

    /// Whether some stated values cannot hold together.
    pub fn has_conflict(&self) -> bool {
        self.about(Topic::Conflict).next().is_some()
    }

    /// Whether no dimension is missing, spare or in conflict.
    pub fn is_sound(&self) -> bool {
        self.freedom + self.redundancy == 0 && !self.has_conflict()
    }

    /// Whether something on the sheet could not be read, so that the verdict is of the rest.
    pub fn is_partial(&self) -> bool {
        self.about(Topic::Unread).next().is_some()
    }

    /// Where things stand, in one sentence.
    pub fn headline(&self) -> String {
        let conflicts = self.about(Topic::Conflict).count();
        if self.is_tentative {
            return "Partial verdict: no solid was found to fit the views, so the findings are only hints.".into();
        }
        let verdict = headline(
            self.freedom,
            (self.redundancy, "dimension"),
            conflicts,
            false,
            self.is_partial(),
        );
        match self.unattached.len() {
            0 => verdict,
            1 => format!("{verdict} 1 dimension attaches to nothing."),
            count => format!("{verdict} {count} dimensions attach to nothing."),
        }
    }

    /// Everything that was found, gravest first.
    pub fn sentences(&self) -> impl Iterator<Item = &str> {
        self.remarks.iter().map(|remark| remark.text.as_str())
    }

    fn about(&self, topic: Topic) -> impl Iterator<Item = &Remark> {
        self.remarks.iter().filter(move |remark| remark.topic == topic)
    }

    fn unread(&mut self, text: String) {
        self.remarks.push(Remark {
            topic: Topic::Unread,
            text,
            dimensions: Vec::new(),
            add: None,
            spare: None,
        });
        self.remarks.sort_by_key(|remark| remark.topic);
    }
}

impl Remark {
    /// Does what it suggests to a list of dimensions. Those that are there keep their places.
    #[cfg(any(test, feature = "window"))]
    pub fn apply(&self, dimensions: &mut Vec<Dimension>) {
        if let Some(spare) = self.spare.and_then(|at| dimensions.get_mut(at)) {
            spare.text = Some("(<>)".into());
        }
        dimensions.extend(self.add.clone());
    }

    pub fn has_remedy(&self) -> bool {
        self.add.is_some() || self.spare.is_some()
    }
}
