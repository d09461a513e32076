//! Views that are drawn the wrong way round, or on the wrong side: the slips that put every line of
//! a view out at once.

use nalgebra::Matrix2;

use super::{Options, solve};
use crate::drawing::{Drawing, Side, View};
use crate::geometry::{Frame, Vector2, Vector3};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// Corners of two views are in line within this share of the part's size.
const IN_LINE: f64 = 2e-3;
/// A view is suspect if no more than this share of the corners that are out of line stay so when it
/// is turned round.
const STILL_OUT: f64 = 0.34;

/// The axis that the front view does not show, and that the two projections draw opposite ways.
const DEPTH: usize = 1;

/// A view that is the wrong way round.
pub(super) struct Mirrored {
    pub sentence: String,
    /// The solid that fits once it is put right, unless there are other slips too.
    pub solid: Option<Solid>,
}

/// For a drawing that has no solid. Corners can be in line by chance, so if it `has_many_slips` its
/// views are tried the other way round in depth even then.
pub(super) fn find(
    drawing: &Drawing,
    has_many_slips: bool,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Mirrored>, Exhausted> {
    let suspects = suspects(drawing);
    let shows_depth = |&place: &usize| {
        drawing.views[place].is_plain() && corners(&drawing.views[place], DEPTH).is_some()
    };
    let in_depth = (0..drawing.views.len())
        .rev()
        .filter(|_| has_many_slips && suspects.is_empty())
        .filter(shows_depth);
    for (place, axis) in suspects.iter().copied().chain(in_depth.map(|place| (place, DEPTH))) {
        for (view, sentence) in corrections(&drawing.views[place], axis) {
            let mut righted = drawing.clone();
            righted.views[place] = view;
            match solve(&righted, options, budget).map(|it| it.solid(&1.into())) {
                Ok(Ok(solid)) => return Ok(Some(Mirrored { sentence, solid: Some(solid) })),
                Err(Exhausted::Cancelled) => return Err(Exhausted::Cancelled),
                _ => {}
            }
        }
    }
    let [(a, axis), (b, other), ..] = suspects[..] else { return Ok(None) };
    let [a, b] = [b, a].map(|place| drawing.views[place].name());
    let sentence = format!(
        "The {a} and the {b} view seem to be mirrored: their corners are in line only if one is turned round."
    );
    Ok((axis == other).then_some(Mirrored { sentence, solid: None }))
}

/// The views, and the axes of the part, along which they run the other way than their neighbours.
/// The front view comes last, since the others are drawn from it.
fn suspects(drawing: &Drawing) -> Vec<(usize, usize)> {
    let mut suspects = Vec::new();
    for axis in 0..3 {
        let all = drawing
            .views
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, it)| it.is_plain() && it.side().is_some());
        let all: Vec<_> =
            all.filter_map(|(place, view)| Some((place, corners(view, axis)?))).collect();
        for (place, own) in &all {
            let (low, high) = (own[0], own[own.len() - 1]);
            let turned: Vec<f64> = own.iter().rev().map(|at| low + high - at).collect();
            let out = |own: &[f64]| -> usize {
                let others = all.iter().filter(|it| it.0 != *place).map(|it| &it.1);
                let reach = IN_LINE * (high - low);
                others
                    .map(|other| out_of_line(own, other, reach) + out_of_line(other, own, reach))
                    .sum()
            };
            let is_suspect = out(own) >= 2 && out(&turned) as f64 <= STILL_OUT * out(own) as f64;
            suspects.extend(is_suspect.then_some((*place, axis)));
        }
    }
    suspects
}

/// The places along an axis of the lines that are square to it and of the sides of arcs, ascending.
fn corners(view: &View, axis: usize) -> Option<Vec<f64>> {
    let way = view.frame.flatten(Vector3::ith(axis, 1.0)).try_normalize(0.5)?;
    let points = view.strokes.iter().flat_map(|stroke| match stroke.curve.as_conic() {
        Some(_) => stroke
            .curve
            .extremes()
            .into_iter()
            .filter(|&at| stroke.curve.tangent(stroke.curve.nearest(at)).dot(&way).abs() < 0.1)
            .collect(),
        None => stroke.curve.ends().to_vec(),
    });
    let mut places: Vec<f64> = points.map(|at| at.coords.dot(&way)).collect();
    places.sort_by(f64::total_cmp);
    let reach = IN_LINE * view.bounds().size().max();
    places.dedup_by(|a, b| *a - *b <= reach / 2.0);
    (!places.is_empty()).then_some(places)
}

fn out_of_line(own: &[f64], other: &[f64], reach: f64) -> usize {
    let has_like = |at: f64| {
        other.get(other.partition_point(|&it| it < at - reach)).is_some_and(|&it| it <= at + reach)
    };
    own.iter().filter(|&&at| !has_like(at)).count()
}

/// The view as one from the opposite side, if that turns it round along the axis, and mirrored.
fn corrections(view: &View, axis: usize) -> Vec<(View, String)> {
    let (name, own) = (view.name(), view.frame.flatten(Vector3::ith(axis, 1.0)).iamax());
    let middle = view.bounds().center()[own];
    let mut all = Vec::new();

    let (frame, mut opposite) = (Frame::facing(-view.frame.towards), view.clone());
    let is_turned =
        frame.raise(Vector2::ith(own, 1.0)).dot(&view.frame.raise(Vector2::ith(own, 1.0))) < 0.0;
    opposite.frame = frame;
    opposite.transform(&Matrix2::identity(), Vector2::ith(own, -2.0 * middle));
    if let Some(side) = opposite.side().filter(|&side| is_turned && side != Side::Back) {
        let side = side.name();
        all.push((opposite, format!("The {side} view is on the wrong side of the front view for this projection: it stands where the {name} view belongs.")));
    }

    let mut mirrored = view.clone();
    mirrored.mirror(own);
    let way = ["left to right", "top to bottom"][own];
    all.push((
        mirrored,
        format!("The {name} view is mirrored {way}. Turned round, it fits the others."),
    ));
    all
}
