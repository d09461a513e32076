//! The views and sections that could be added to a drawing, in the order in which to try them.

use std::fmt;

use super::element::rounded;
use super::feature::bearing;
use super::sight::Eye;
use super::{CriticalSets, Fact, Picked};
use crate::drawing::{HiddenLines, Side, View};
use crate::geometry::{Bounds3, Frame, Tolerance, Vector3};
use crate::interpret::Term;
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// More cutting planes than this are not tried.
const MOST_SECTIONS: usize = 24;

/// A view of the picked solid to add to its drawing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AddedView {
    /// From the part to the viewer. Each component is -1, 0 or 1.
    pub from: [i8; 3],
    /// For a section, the coordinate of the cutting plane on the axis of `from`.
    pub cut_at: Option<f64>,
    /// A smallest critical set that is wholly in sight from there, if one is.
    pub in_sight: Option<Vec<Fact>>,
    /// What is to be drawn.
    pub view: View,
}

/// A view that has not been drawn yet.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Viewpoint {
    pub from: [i8; 3],
    /// As a [`Frame::height`].
    pub cut: Option<f64>,
    pub in_sight: Option<Vec<Fact>>,
}

impl Viewpoint {
    pub fn is_along_undrawn_axis(&self, picked: &Picked) -> bool {
        let towards = frame_of(self.from).towards;
        let is_square = |view: &View| Tolerance::is_square(view.frame.towards, towards);
        self.cut.is_none() && picked.solutions.drawing.views.iter().all(is_square)
    }

    pub fn draw(&self, picked: &Picked) -> AddedView {
        let (frame, hidden_lines) = (frame_of(self.from), picked.solutions.drawing.hidden_lines);
        AddedView {
            from: self.from,
            cut_at: self.cut.map(|height| height * frame.towards.sum() + 0.0),
            in_sight: self.in_sight.clone(),
            view: drawn(&picked.solid, frame, self.cut, hidden_lines),
        }
    }
}

/// A view of a solid that treats hidden lines as its drawing does.
pub(super) fn drawn(solid: &Solid, frame: Frame, cut: Option<f64>, hidden: HiddenLines) -> View {
    let picture = cut.map_or_else(|| solid.project(frame), |at| solid.project_section(frame, at));
    let mut view = picture.into_view();
    view.show_hidden_as(hidden);
    view
}

/// The directions that are not drawn yet: first those with a critical set in sight, and within
/// that the principal ones, the 12 edge diagonals and the 8 corner diagonals.
pub(super) fn directions(
    picked: &Picked,
    critical: &CriticalSets,
    budget: &Budget,
) -> Result<Vec<Viewpoint>, Exhausted> {
    let views = &picked.solutions.drawing.views;
    let is_drawn = |from: [i8; 3]| {
        let mut whole = views.iter().filter(|view| view.section.is_none());
        whole.any(|view| (view.frame.towards - frame_of(from).towards).norm() < Tolerance::ANGLE)
    };
    let mut all: Vec<[i8; 3]> = (0..27)
        .map(|code| [[1, -1, 0][code / 3 % 3], [-1, 1, 0][code % 3], [1, -1, 0][code / 9]])
        .collect();
    all.retain(|&from| from != [0; 3] && !is_drawn(from));
    // An axis along which nothing is drawn comes before the far side of a view that is.
    all.sort_by_key(|&from| {
        let slanting = from.iter().filter(|&&step| step != 0).count();
        let axis = (slanting == 1).then(|| from.iter().position(|&step| step != 0));
        (slanting, is_drawn(from.map(|step| -step)), axis)
    });
    let (mut viewpoints, room) = (Vec::new(), picked.solid.complex().bounds());
    for from in all {
        budget.check()?;
        let eye = Eye { solid: &picked.solid, towards: frame_of(from).towards, room };
        let in_sight = critical.find(|fact| eye.sees(fact.element));
        viewpoints.push(Viewpoint { from, cut: None, in_sight });
    }
    viewpoints.sort_by_key(|viewpoint| viewpoint.in_sight.is_none());
    Ok(viewpoints)
}

/// Cuts through the middle of the cells that are in doubt, those through the most cells first.
pub(super) fn sections(picked: &Picked) -> Vec<Viewpoint> {
    let model = &picked.solutions.model;
    let tolerance = model.complex.wireframe.tolerance;
    let open: Vec<Bounds3> = (model.cells.bounds.entries())
        .filter(|&(cell, _)| {
            matches!(picked.diagram.terms[model.cell(cell).var], Term::Open { .. })
        })
        .map(|(_, &bounds)| bounds)
        .collect();
    let mut cuts = Vec::new();
    for (axis, from) in [(1, [0, -1, 0]), (0, [1, 0, 0]), (2, [0, 0, 1])] {
        let mut places: Vec<f64> = open.iter().map(|cell| cell.center()[axis]).collect();
        places.sort_by(f64::total_cmp);
        places.dedup_by(|a, b| (*a - *b).abs() <= tolerance);
        for place in places {
            let is_cut = |cell: &&Bounds3| {
                cell.min[axis] + tolerance < place && place < cell.max[axis] - tolerance
            };
            let cut = Some(place * f64::from(from[axis]));
            cuts.push((
                open.iter().filter(is_cut).count(),
                Viewpoint { from, cut, in_sight: None },
            ));
        }
    }
    cuts.sort_by_key(|&(cells, _)| std::cmp::Reverse(cells));
    cuts.into_iter().take(MOST_SECTIONS).map(|(_, viewpoint)| viewpoint).collect()
}

fn frame_of(from: [i8; 3]) -> Frame {
    Frame::facing(Vector3::from(from.map(f64::from)))
}

impl fmt::Display for AddedView {
    /// As in "the bottom view" or "the section at y = 15, seen from the front".
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [x, y, z] = self.from;
        match (self.view.side().map(Side::name), self.cut_at) {
            (Some(side), Some(place)) => {
                let axis = ['x', 'y', 'z'][self.from.iter().position(|&s| s != 0).unwrap_or(0)];
                write!(f, "the section at {axis} = {}, seen from the {side}", rounded(place))
            }
            (Some(side), None) => write!(f, "the {side} view"),
            (None, _) => write!(f, "the view from the {} ({x}, {y}, {z})", bearing(self.from)),
        }
    }
}
