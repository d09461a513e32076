//! What the views of a faulty drawing are let lack, so that their part is among the candidates.
//! The more they may lack the more candidates there are, so each kind is as narrow as it can be.

use std::cmp::Reverse;

use super::candidates::{Overlays, curve_in};
use super::{Reason, Unexplained};
use crate::drawing::Drawing;
use crate::geometry::{Curve2, Frame, Point2, Tolerance};

/// A curve is thought lost if it would account for this many slips.
const LEAST_SIGNS: usize = 2;
/// Of those, so many are tried in each direction.
const MOST_SUSPECTS: usize = 3;

/// The directions that are drawn are counted from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Lack {
    /// In one direction, the lines of edges that the other two vouch for.
    Lines(usize),
    /// In one direction, the circles and slopes that only it would have shown.
    Curves(usize),
    /// In any direction, one of the lines of an edge.
    Anywhere,
    /// In any direction, all but the corner that an edge runs back from.
    Everywhere,
}

impl Lack {
    /// `None` if there is no sign of it. The `slips` against a solid that is nearly right say
    /// what is surely lacking besides.
    pub(super) fn overlays(self, drawing: &Drawing, slips: &[Unexplained]) -> Option<Overlays> {
        let mut overlays = Overlays::of(drawing);
        let signs = Signs { drawing, slips };
        let hinted: Vec<Vec<Curve2>> = (0..overlays.all.len())
            .filter(|_| !slips.is_empty())
            .map(|place| signs.lacking_in(&overlays, place))
            .collect();
        hinted.into_iter().enumerate().for_each(|(place, curves)| overlays.restore(place, curves));
        match self {
            Self::Lines(direction) => overlays.excuse(direction),
            Self::Anywhere => overlays.excuse_single_lines(),
            Self::Everywhere => (0..3).for_each(|direction| overlays.excuse(direction)),
            Self::Curves(direction) => {
                let lost = overlays.lost_by(direction, |_| true);
                (!lost.is_empty()).then(|| overlays.restore(direction, lost))?;
            }
        }
        Some(overlays)
    }
}

struct Signs<'a> {
    drawing: &'a Drawing,
    slips: &'a [Unexplained],
}

impl Signs<'_> {
    /// The lines that the solid has and a direction lacks, and the curves that the slips hint at.
    fn lacking_in(&self, overlays: &Overlays, place: usize) -> Vec<Curve2> {
        let frame = &overlays.all[place].frame;
        let mut lost = overlays.lost_by(place, |curve| self.count(curve, frame) >= LEAST_SIGNS);
        lost.sort_by_cached_key(|curve| Reverse(self.count(curve, frame)));
        lost.truncate(MOST_SUSPECTS);
        self.missing_in(frame).chain(lost).collect()
    }

    fn missing_in(&self, frame: &Frame) -> impl Iterator<Item = Curve2> {
        let missing = self.slips.iter().filter(|slip| slip.reason == Reason::Missing);
        missing.filter_map(|slip| {
            let own = &self.drawing.views[slip.view].frame;
            Tolerance::is_parallel(own.towards, frame.towards)
                .then(|| curve_in(&slip.stroke.curve, own, frame))
        })
    }

    /// Without a curve, the solid has square corners there whose lines are missing, or else lacks a
    /// face whose lines are left over in the other views.
    fn count(&self, curve: &Curve2, frame: &Frame) -> usize {
        let reach = Tolerance(self.drawing.tolerance).constructed();
        let tips: Vec<Point2> = match curve {
            Curve2::Line { .. } => curve.ends().into(),
            _ => curve.extremes(),
        };
        let touches = |line: &Curve2| tips.iter().any(|&tip| line.distance(tip) <= reach);
        let is_in_line = |slip: &&Unexplained| {
            let own = &self.drawing.views[slip.view].frame;
            let Some(shared) = own.towards.cross(&frame.towards).try_normalize(0.5) else {
                return false;
            };
            let level = |frame: &Frame, point| frame.lift(point, 0.0).coords.dot(&shared);
            let ends = slip.stroke.curve.ends().map(|end| level(own, end));
            let is_level = |tip| ends.iter().all(|end| (end - level(frame, tip)).abs() <= reach);
            slip.reason == Reason::LeftOver && tips.iter().copied().any(is_level)
        };
        self.missing_in(frame).filter(touches).count()
            + self.slips.iter().filter(is_in_line).count()
    }
}
