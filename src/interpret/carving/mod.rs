//! Finds a part the way a machinist would make it: a block of stock, and features cut from it.
//!
//! The papers' method needs every edge in every view, and fails whole where one is missing. This
//! one needs no hidden lines, and a feature that it cannot make out costs only itself. The views
//! become [`probes`], [`proposals`] lists the features that their lines and callouts hint at, the
//! [`search`] cuts those that explain most, [`choices`] finds what the sheet leaves open, and
//! [`boundary`] gives the faces.

mod arrangement;
mod bodies;
mod boundary;
mod choices;
mod depths;
mod doubt;
mod facets;
mod feature;
mod guesses;
mod layout;
mod leftovers;
mod likeness;
mod mending;
mod outcome;
mod picture;
mod pieces;
mod plans;
mod plausibility;
mod probes;
mod proposals;
mod rays;
mod regions;
mod scan;
mod score;
mod search;
mod slivers;
mod surfaces;
mod symmetry;
#[cfg(test)]
mod tests;
mod tool;
mod trials;
mod wariness;
mod workpiece;

use std::sync::{Arc, OnceLock};

pub(super) use outcome::{Carved, Considered};

use self::boundary::Faces;
use self::choices::Choice;
use self::feature::{Feature, Kind};
use self::layout::Layout;
use self::probes::Probes;
use self::proposals::{Evidence, GivenDepth, Pool};
use self::search::Search;
use self::surfaces::Surfaces;
use self::tool::{Sweep, Tool};
use self::workpiece::Workpiece;
use super::Unexplained;
use crate::drawing::{Answer, Drawing, Given, View};
use crate::geometry::figure::{self, Figure};
use crate::geometry::{Bounds3, Frame, Point2, Point3, Vector3};
use crate::support::{Budget, Exhausted};

/// Points closer than this share of the part's size are one, however exact the drawing is: the
/// curves that CAD programs fit are no better.
const LEAST_TOLERANCE: f64 = 2e-5;

/// The most rows, and columns, of probes in each of up to three views.
const ROWS: usize = 96;

/// A part as its stock and features, and how well it fits a drawing.
#[derive(Debug)]
pub(crate) struct Carving {
    stock: Tool,
    features: Vec<Arc<Feature>>,
    surfaces: Surfaces,
    choices: Vec<Choice>,
    /// Its exact faces without any alternative, once they have been sought.
    faces: OnceLock<Option<Faces>>,
    /// The length of line that is wrong or in doubt, as a share of all that is drawn.
    pub wrong: f64,
    /// The share of a pictorial view that it explains, if one has its outline.
    pub pictured: Option<f64>,
    /// The search took little of its allowance.
    pub was_quick: bool,
    /// At how many places it was compared with the views.
    pub claims: usize,
    pub explained: f64,
    pub leftovers: Vec<Unexplained>,
    /// It has no line left over, and no edge that lacks one.
    pub fits: bool,
    /// The limit that ended the search early.
    pub stopped: Option<Exhausted>,
}

/// The part that explains most of a drawing, unless the views do not give all three of its sizes.
/// `progress` is told of each better part on the way. If the budget runs out once there is a
/// part, that one is given.
pub(super) fn carve(
    drawing: &Drawing,
    given: &[Given],
    budget: &Budget,
    progress: Option<&dyn Fn(Carving)>,
) -> Result<Option<Carving>, Exhausted> {
    // However little time is left, there is to be a solid.
    with_rough_part(drawing, given, ROWS, &budget.with_grace(), |search| {
        search.budget = budget.clone();
        search.carve(given, progress)
    })
}

/// The share of a drawing that is still wrong once the features that are plain to see are cut.
pub(super) fn glance(drawing: &Drawing, budget: &Budget) -> Result<Option<f64>, Exhausted> {
    with_rough_part(drawing, &[], ROWS / 3, budget, |search| {
        search.glance().map(|()| search.wrong_share())
    })
}

fn with_rough_part<T>(
    drawing: &Drawing,
    given: &[Given],
    rows: usize,
    budget: &Budget,
    work: impl FnOnce(&mut Search) -> Result<T, Exhausted>,
) -> Result<Option<T>, Exhausted> {
    let Some(stock) = stock(drawing) else { return Ok(None) };
    let tolerance = drawing.tolerance.max(LEAST_TOLERANCE * stock.size().max());
    let layouts = drawing
        .views
        .iter()
        .enumerate()
        .map(|(index, view)| Layout::new(index, view, &stock, tolerance, budget));
    let layouts = layouts.collect::<Result<_, _>>()?;
    let evidence =
        Evidence { drawing, layouts, stock, tolerance, given: given_depths(drawing, given) };
    // Many views see each feature many times over, and need fewer probes each.
    let rows = (rows as f64 * (3.0 / drawing.views.len() as f64).min(1.0).sqrt()) as usize;
    let probes = Probes::new(drawing, rows, &stock, tolerance, budget)?;
    let mut search = Search {
        evidence: &evidence,
        workpiece: workpiece(&evidence, &probes),
        pool: Pool::default(),
        budget: budget.clone(),
        effort: 0,
        allowance: usize::MAX,
        loose: 0.0,
        proposed_for: None,
        is_wary: wariness::shows_hidden_lines(drawing),
    };
    search.rough_out()?;
    work(&mut search).map(Some)
}

/// The box that the views span. One view gets its depth from a note, or else from its centre line.
fn stock(drawing: &Drawing) -> Option<Bounds3> {
    let mut stock = Bounds3::of([]);
    let principal =
        || drawing.views.iter().filter(|view| view.side().is_some() && !view.strokes.is_empty());
    for view in principal() {
        let corners = layout::extent(view, drawing.tolerance).corners();
        let own = Bounds3::of(corners.map(|corner| view.frame.lift(corner, 0.0)));
        for axis in (0..3).filter(|&axis| view.frame.towards[axis].abs() < 0.5) {
            (stock.min[axis], stock.max[axis]) =
                (stock.min[axis].min(own.min[axis]), stock.max[axis].max(own.max[axis]));
        }
    }
    if let Some(axis) = (0..3).find(|&axis| stock.min[axis] > stock.max[axis]) {
        (stock.min[axis], stock.max[axis]) =
            (0.0, drawing.notes.thickness.or_else(|| principal().find_map(diameter))?);
    }
    (stock.size().min() > 8.0 * drawing.tolerance && stock.size().max().is_finite())
        .then_some(stock)
}

/// The width of a view across a centre line that halves it.
fn diameter(view: &View) -> Option<f64> {
    let bounds = view.bounds();
    let halves = |axis: &usize| {
        let is_midway =
            |end: &Point2| (end - bounds.center())[*axis].abs() <= 0.01 * bounds.size()[*axis];
        view.centre_lines.iter().any(|ends| ends.iter().all(is_midway))
    };
    (0..2).filter(halves).map(|axis| bounds.size()[axis]).min_by(f64::total_cmp)
}

fn workpiece<'a>(evidence: &Evidence, probes: &'a Probes) -> Workpiece<'a> {
    let (Bounds3 { min, max }, mut surfaces) = (evidence.stock, Surfaces::new(evidence.tolerance));
    let plan =
        Figure::rectangle(crate::geometry::Bounds2::of([min, max].map(|it: Point3| it.xy())));
    let block = Sweep::of_figure(Frame::facing(Vector3::z()), plan, [min.z, max.z], &mut surfaces);
    let depth_shown = |view: &View| match &view.section {
        Some(section) if section.shows_only_cut => 4.0 * evidence.tolerance,
        _ => f64::INFINITY,
    };
    let depths: Vec<f64> = evidence.drawing.views.iter().map(depth_shown).collect();
    Workpiece::new(probes, block.into(), surfaces, &depths)
}

fn given_depths(drawing: &Drawing, given: &[Given]) -> Vec<GivenDepth> {
    let in_view = |given: &Given| {
        let Answer::Depth(depth) = given.answer else { return None };
        drawing.views.iter().enumerate().find_map(|(view, it)| {
            let spot = it.sheet_from_view.inverse_transform_point(&given.at);
            (depth > 0.0 && it.bounds().contains(spot)).then_some(GivenDepth { view, spot, depth })
        })
    };
    given.iter().filter_map(in_view).collect()
}

impl Search<'_> {
    fn carve(
        &mut self,
        given: &[Given],
        progress: Option<&dyn Fn(Carving)>,
    ) -> Result<Carving, Exhausted> {
        let tell = |search: &Search| {
            progress.iter().for_each(|tell| tell(search.carving(Vec::new(), None)))
        };
        tell(self);
        let mut finish = || {
            self.follow_plans(&tell)?;
            self.improve()?;
            self.try_guessing()?;
            self.measure_depths_anew()?;
            self.make_symmetric()?;
            self.break_edges_all_round()?;
            self.make_like_features_alike()?;
            let mut choices = self.choices()?;
            let pictured = self.consult_picture(&mut choices)?;
            Ok((choices, pictured))
        };
        match finish() {
            Ok((mut choices, pictured)) => {
                self.follow(given, &mut choices);
                Ok(Carving { pictured, ..self.carving(choices, None) })
            }
            Err(Exhausted::Cancelled) => Err(Exhausted::Cancelled),
            Err(limit) => Ok(self.carving(Vec::new(), Some(limit))),
        }
    }

    /// Whether the stock of a part that is turned, by its one view, has not been turned.
    fn is_left_square(&self) -> bool {
        let Drawing { views, notes, .. } = self.evidence.drawing;
        views.len() == 1
            && notes.thickness.is_none()
            && self.workpiece.features.iter().all(|it| it.kind != Kind::Turning)
    }

    fn carving(&self, choices: Vec<Choice>, stopped: Option<Exhausted>) -> Carving {
        let workpiece = &self.workpiece;
        let explained = workpiece.explained();
        Carving {
            stock: workpiece.stock.clone(),
            features: workpiece.features.clone(),
            surfaces: workpiece.surfaces.clone(),
            choices,
            faces: OnceLock::new(),
            wrong: self.wrong_share(),
            pictured: None,
            was_quick: self.was_quick(),
            claims: workpiece.probes.pairs.len(),
            explained,
            leftovers: workpiece.leftovers(),
            fits: explained == 1.0 && !workpiece.shows_more() && !self.is_left_square(),
            stopped,
        }
    }
}
