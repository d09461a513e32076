//! From the strokes of a healed view back to the marks of the sheet that they came from.

use super::curves::Contacts;
use crate::drawing::{Role, Sheet, View};
use crate::geometry::{Curve2, fractions};

/// Where a stroke came from.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    pub marks: Vec<usize>,
    /// How far it is from the farthest of them, in millimetres, but for their ends.
    pub error: f64,
}

/// For each stroke of a view, the lines of the part whose middles are nearest to it.
pub(super) fn origins(sheet: &Sheet, roles: &[Role], view: &View) -> Vec<Origin> {
    /// Healing moves no line sideways by more than this share of the view.
    const FARTHEST: f64 = 0.02;
    let strokes = Contacts::new(view.strokes.iter().map(|stroke| &stroke.curve).enumerate());
    let reach = FARTHEST * view.bounds().size().max();
    let mut origins = vec![Origin::default(); view.strokes.len()];
    for mark in (0..roles.len()).filter(|&mark| roles[mark].style().is_some()) {
        let points = [0.3, 0.5, 0.7]
            .map(|t| view.sheet_from_view.inverse_transform_point(&sheet.marks[mark].curve.at(t)));
        let error =
            |stroke: &Curve2| points.iter().map(|&at| stroke.distance(at)).fold(0.0, f64::max);
        let near = strokes.at(points[1], reach).map(|(at, stroke)| (at, error(stroke)));
        if let Some((at, error)) =
            near.filter(|&(_, error)| error <= reach).min_by(|a, b| a.1.total_cmp(&b.1))
        {
            origins[at].marks.push(mark);
            origins[at].error = origins[at].error.max(error);
        }
    }
    origins
}

/// The sheet's own lines of the part. Healing joins, splits and moves them, so a stroke is matched
/// with them by where it lies.
pub(super) struct Sources<'a> {
    sheet: &'a Sheet,
    marks: Contacts<'a>,
    /// The width of the heaviest pen that draws much of the part.
    pub outline_weight: f64,
}

impl<'a> Sources<'a> {
    pub fn new(sheet: &'a Sheet, roles: &[Role]) -> Self {
        let of_part = (0..roles.len()).filter(|&mark| roles[mark].style().is_some());
        let mut weights: Vec<f64> = of_part
            .clone()
            .filter(|&mark| roles[mark] == Role::Visible)
            .map(|mark| sheet.marks[mark].pen.weight)
            .collect();
        weights.sort_by(f64::total_cmp);
        let outline_weight = weights.get(3 * weights.len() / 4).copied().unwrap_or(0.0);
        Self {
            sheet,
            marks: Contacts::new(of_part.map(|mark| (mark, &sheet.marks[mark].curve))),
            outline_weight,
        }
    }

    /// The marks that lie along a curve of a view, within `reach` millimetres.
    pub fn of(&self, view: &View, curve: &Curve2, reach: f64) -> Vec<usize> {
        let (curve, reach) = (view.on_sheet(curve), reach * view.sheet_from_view.scaling());
        let near = self.marks.within(curve.bounds().grown(reach));
        let along =
            near.filter(|(_, mark)| fractions(2).all(|t| curve.distance(mark.at(t)) <= reach));
        along.map(|(mark, _)| mark).collect()
    }

    /// The width of the heaviest pen that a curve is drawn with, if the file gives one.
    pub fn weight(&self, view: &View, curve: &Curve2, reach: f64) -> Option<f64> {
        let weights =
            self.of(view, curve, reach).into_iter().map(|mark| self.sheet.marks[mark].pen.weight);
        weights.reduce(f64::max).filter(|&weight| weight > 0.0)
    }

    /// Gives a role to the marks of a curve that has turned out to be no edge.
    pub fn recast(&self, view: &View, curve: &Curve2, reach: f64, roles: &mut [Role], role: Role) {
        self.of(view, curve, reach).into_iter().for_each(|mark| roles[mark] = role);
    }
}
