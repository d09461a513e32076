//! The kinds of section that a model can be drawn with, as views that are yet to be drawn.

use std::f64::consts::TAU;

use crate::drawing::area::{band, beyond};
use crate::drawing::{Placing, Section, Side, Step, Stroke, View};
use crate::geometry::{
    Bounds2, Bounds3, Curve2, Point2, Point3, Vector2, Vector3, fractions, lerp,
};

/// A break line swings this share of its view to either side, and is drawn through this many
/// points.
const SWING: f64 = 0.012;
const BREAK_POINTS: usize = 40;

/// How a view is cut. Lengths are the part's own coordinates, from the corner of its box.
///
/// `at` is on the axis that the view looks along, and is the part's middle if it is `None`. A place
/// across the view is an x, or in a view from the right or the left a z.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cut {
    /// By one plane, right across.
    Full {
        /// Where the plane is.
        at: Option<f64>,
    },
    /// By one plane, from the middle of the view to its far end.
    Half {
        /// Where the plane is.
        at: Option<f64>,
    },
    /// By parallel planes, one after the other.
    Offset {
        /// Where the first is.
        at: f64,
        /// For each later one, the place across the view where it starts, and where it is.
        steps: Vec<(f64, f64)>,
    },
    /// By two planes that meet in the part's middle. The second is drawn turned into the first.
    Aligned {
        /// How far the second swings towards the viewer.
        degrees: f64,
    },
    /// From the near end of the view up to a break line.
    BrokenOut {
        /// Where the plane is.
        at: Option<f64>,
        /// The place of the break line across the view.
        to: f64,
    },
    /// In a figure of its own that shows only what is cut. The view stays as it is.
    Removed {
        /// Where the plane is.
        at: Option<f64>,
    },
}

impl Cut {
    /// The view from a side of a part in a box, and any other that the cut adds. None has lines
    /// yet.
    pub(super) fn views(&self, side: Side, part: &Bounds3) -> Vec<View> {
        let (frame, plain) = (side.frame(), View::new(side.frame(), Vec::new()));
        let shadow = Bounds2::of(part.corners().map(|corner| frame.project(corner)));
        let across =
            if matches!(side, Side::Right | Side::Left) { Vector3::z() } else { Vector3::x() };
        let (way, middle) = (frame.flatten(across), frame.height(part.center()));
        let (axis, half) = (way.iamax(), part.center().coords.dot(&across));
        let height = |at: Option<f64>| at.map_or(middle, |at| at * frame.towards.sum());
        let between = |from: f64, to: f64| {
            let [a, b] = [from, to].map(|place| place * way[axis]);
            band(shadow, axis, [a.min(b), a.max(b)])
        };
        let full = |height: f64| Section::full(height, Vec::new());
        let cut = |section: Section| View { section: Some(section), ..plain.clone() };
        match *self {
            Self::Full { at } => vec![cut(full(height(at)))],
            Self::Half { at } => {
                let uncut = Step { region: between(f64::NEG_INFINITY, half), height: None };
                let ends = shadow.grown(0.04 * shadow.size().max()).span(shadow.center(), way.yx());
                let centre_lines =
                    ends.map(|ends| ends.map(|far| shadow.center() + way.yx() * far));
                let section = Section { steps: vec![uncut], ..full(height(at)) };
                vec![View { centre_lines: centre_lines.into_iter().collect(), ..cut(section) }]
            }
            Self::Offset { at, ref steps } => {
                let ends = steps.iter().skip(1).map(|step| step.0).chain([f64::INFINITY]);
                let step = |(&(from, at), to)| Step {
                    region: between(from, to),
                    height: Some(height(Some(at))),
                };
                vec![cut(Section {
                    steps: steps.iter().zip(ends).map(step).collect(),
                    ..full(height(Some(at)))
                })]
            }
            Self::Aligned { degrees } => {
                let near =
                    View { region: Some(between(f64::NEG_INFINITY, half)), ..cut(full(middle)) };
                let far = between(half, f64::INFINITY);
                vec![near, turned_leg(side, across, part.center(), degrees, &far)]
            }
            Self::BrokenOut { at, to } => {
                let line = wavy(shadow, axis, to * way[axis]);
                let step = Step { region: beyond(&line, shadow, -way), height: Some(height(at)) };
                let (steps, break_lines) = (vec![step], vec![Curve2::Free { points: line }]);
                vec![cut(Section { steps, break_lines, ..full(middle + part.size().norm()) })]
            }
            Self::Removed { at } => {
                vec![plain.clone(), cut(Section { shows_only_cut: true, ..full(height(at)) })]
            }
        }
    }
}

/// The second plane of an aligned section. It swings `about` a point, from the direction `across`
/// towards the viewer, and is drawn in a `region` of the view from the side.
fn turned_leg(side: Side, across: Vector3, about: Point3, degrees: f64, region: &[Point2]) -> View {
    let (frame, (sine, cosine)) = (side.frame(), degrees.to_radians().sin_cos());
    let turned = frame.turned(across, across * cosine + frame.towards * sine);
    let shift = turned.project(about) - frame.project(about);
    View {
        frame: turned,
        region: Some(region.iter().map(|at| at + shift).collect()),
        placing: Placing::Turned { into: side, about },
        section: Some(Section::full(turned.height(about), Vec::new())),
        ..View::new(frame, Vec::new())
    }
}

/// A freehand line right across a box, about a place on one of its axes.
fn wavy(across: Bounds2, axis: usize, place: f64) -> Vec<Point2> {
    let swing = SWING * across.size().min();
    let point = |t: f64| {
        let along = lerp(across.min[1 - axis], across.max[1 - axis], t);
        (Vector2::ith(axis, place + swing * (2.0 * TAU * t).sin()) + Vector2::ith(1 - axis, along))
            .into()
    };
    fractions(BREAK_POINTS).map(point).collect()
}

/// A break line ends on the first and the last line that it crosses.
pub(super) fn trimmed(line: &Curve2, strokes: &[Stroke], tolerance: f64) -> Option<Curve2> {
    let crossings = strokes.iter().flat_map(|stroke| stroke.curve.crossings(line, tolerance));
    let places: Vec<f64> = crossings.map(|at| line.nearest(at)).collect();
    let [from, to] = [f64::min, f64::max].map(|pick| places.iter().copied().reduce(pick));
    from.zip(to).filter(|(from, to)| from < to).map(|(from, to)| line.part(from, to))
}
