//! What one use of a drafting tool does to some curves, whatever they are the curves of.

use nalgebra::Matrix2;

use super::is_closed;
use crate::drawing::{Stroke, Style};
use crate::geometry::{BoxIndex, Curve2, Point2};

/// Where curves touch, their crossing is placed only to within this many tolerances.
const GRAZE: f64 = 20.0;

/// One step of drafting. Curves that were there are known by their places in a list.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Alteration {
    Draw(Vec<Curve2>),
    Point(Point2),
    Erase(Vec<usize>),
    /// A curve loses a stretch, and none, one or two are kept.
    Trim {
        place: usize,
        lost: Curve2,
        kept: Vec<Curve2>,
    },
    /// Each copy with its original.
    Offset(Vec<(usize, Curve2)>),
    Mirror {
        axis: [Point2; 2],
        copies: Vec<(usize, Curve2)>,
    },
    /// Two curves are cut back, or drawn on, to an arc that touches both.
    Fillet {
        legs: [(usize, Curve2); 2],
        arc: Curve2,
    },
}

/// Why a tool can do nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("This works on lines, arcs and circles only.")]
    Shape,
    #[error("That distance leaves nothing of some line or arc.")]
    Distance,
    #[error("These two make no corner.")]
    NoCorner,
    #[error("That radius does not fit this corner.")]
    Radius,
    #[error("All of these lines have their mirror images already.")]
    Symmetric,
}

impl Alteration {
    /// Takes away the stretch of a curve round a point, up to where others cross it.
    pub fn trim(curves: &[Curve2], place: usize, at: Point2, tolerance: f64) -> Self {
        let curve = &curves[place];
        let (mut cuts, here) = (cuts(curves, place, tolerance), curve.nearest(at));
        let is_ring = curve.as_conic().is_some() && is_closed(curve, tolerance);
        let margin = tolerance / curve.length();
        if is_ring {
            let rounds = [-1.0, 0.0, 1.0].into_iter();
            cuts = rounds.flat_map(|round| cuts.iter().map(move |cut| cut + round)).collect();
        } else {
            cuts.retain(|cut| (margin..1.0 - margin).contains(cut));
        }
        let from = cuts.iter().copied().filter(|&cut| cut <= here).reduce(f64::max).unwrap_or(0.0);
        let to = cuts.iter().copied().filter(|&cut| cut > here).reduce(f64::min).unwrap_or(1.0);
        let kept = if is_ring { vec![[to, from + 1.0]] } else { vec![[0.0, from], [to, 1.0]] };
        let kept = kept.into_iter().filter(|[from, to]| to - from > margin);
        let kept = kept.map(|[from, to]| curve.part(from, to)).collect();
        Self::Trim { place, lost: curve.part(from, to), kept }
    }

    /// The images of some curves in the line through two points. None is drawn a second time.
    pub fn mirror(
        curves: &[Curve2],
        chosen: &[usize],
        axis: [Point2; 2],
        tolerance: f64,
    ) -> Result<Self, Refusal> {
        let way = (axis[1] - axis[0]).try_normalize(0.0).ok_or(Refusal::Symmetric)?;
        let flip = way * way.transpose() * 2.0 - Matrix2::identity();
        let shift = axis[0].coords - flip * axis[0].coords;
        let index = BoxIndex::new(curves.iter().map(Curve2::bounds));
        let is_there = |image: &Curve2| {
            let points = [0.0, 0.3, 0.6, 1.0].map(|t| image.at(t));
            let mut near = index.near(points[1], tolerance).into_iter();
            near.any(|place| points.iter().all(|&at| curves[place].distance(at) <= tolerance))
        };
        let images = chosen.iter().map(|&place| (place, curves[place].mapped(&flip, shift)));
        let copies: Vec<_> = images.filter(|(_, image)| !is_there(image)).collect();
        if copies.is_empty() { Err(Refusal::Symmetric) } else { Ok(Self::Mirror { axis, copies }) }
    }

    /// The curves that it adds, each with the one that it takes after.
    pub fn additions(&self) -> Vec<(Option<usize>, &Curve2)> {
        match self {
            Self::Draw(curves) => curves.iter().map(|curve| (None, curve)).collect(),
            Self::Point(_) | Self::Erase(_) => Vec::new(),
            Self::Trim { place, kept, .. } => kept.iter().map(|it| (Some(*place), it)).collect(),
            Self::Offset(copies) | Self::Mirror { copies, .. } => {
                copies.iter().map(|(place, copy)| (Some(*place), copy)).collect()
            }
            Self::Fillet { legs: [(a, first), (b, second)], arc } => {
                vec![(Some(*a), first), (Some(*b), second), (Some(*a), arc)]
            }
        }
    }

    /// The curves that go, or that additions stand in for.
    fn removals(&self) -> Vec<usize> {
        match self {
            Self::Erase(places) => places.clone(),
            Self::Trim { place, .. } => vec![*place],
            Self::Fillet { legs, .. } => legs.iter().map(|(place, _)| *place).collect(),
            _ => Vec::new(),
        }
    }

    /// The strokes afterwards. Those that take after no other have this style.
    pub fn applied_to(&self, strokes: &[Stroke], style: Style) -> Vec<Stroke> {
        let removals = self.removals();
        let kept = strokes.iter().enumerate().filter(|(place, _)| !removals.contains(place));
        let added = self.additions().into_iter().map(|(original, curve)| {
            Stroke::new(curve.clone(), original.map_or(style, |place| strokes[place].style))
        });
        kept.map(|(_, stroke)| stroke.clone()).chain(added).collect()
    }
}

/// The places along one curve at which others cross it or end on it.
fn cuts(curves: &[Curve2], place: usize, tolerance: f64) -> Vec<f64> {
    let (curve, reach) = (&curves[place], curves[place].bounds().grown(tolerance));
    let others = curves.iter().enumerate();
    let near = others.filter(|(other, it)| *other != place && it.bounds().overlaps(&reach));
    let points = near.flat_map(|(_, other)| {
        let is_an_end =
            |at: &Point2| curve.distance(*at) <= tolerance && !is_closed(other, tolerance);
        let ends: Vec<Point2> = other.ends().into_iter().filter(is_an_end).collect();
        let mut points = curve.crossings(other, tolerance);
        points.retain(|at| ends.iter().all(|end| (end - at).norm() > GRAZE * tolerance));
        [points, ends].concat()
    });
    points.map(|at| curve.nearest(at)).collect()
}
