//! Tells true arcs from approximations: the short arcs and lines that CAD programs fit to bits of a
//! meeting curve. Such a one is only near its curve, and its centre and radius mean nothing.

use super::alignment::direction_of;
use crate::drawing::reading::curves::{Contacts, miss, open_ends};
use crate::drawing::{Stroke, View};
use crate::geometry::{Curve2, FINE_STEP, Point2, PointPool, Vector2};
use crate::support::Sort;

/// How far an approximation may be from its curve, as a share of the part's size.
const SLACK: f64 = 1e-4;
/// Over a wider angle, no other curve stays that close to a circle.
const SWEEP: f64 = 0.7;
/// No line longer than this share of the part's size is an approximation.
const LENGTH: f64 = 0.01;
/// Two curves that meet at less than this angle run on from each other.
const SMOOTH: f64 = 0.03;

/// Where a program fits curves it has fitted its arcs too, to about this share of the part's size.
const FITTED: f64 = 3e-6;

/// Gives slack to whatever may be an approximation, and makes free curves of those that surely are.
/// Returns the tolerance that the drawing needs if its program fits curves.
pub fn loosen(views: &mut [View]) -> f64 {
    let size = View::largest_size(views);
    let slack = SLACK * size;
    for index in 0..views.len() {
        share_circles(&mut views[index], slack);
        let shared_places: Vec<SharedPlaces> =
            views.iter().filter_map(|other| SharedPlaces::new(&views[index], other)).collect();
        let strokes = &views[index].strokes;
        let contacts = Contacts::new(strokes.iter().map(|stroke| &stroke.curve).enumerate());
        let surroundings = Surroundings { shared_places, contacts, slack };
        let loosened = |stroke: &Stroke| {
            let loose =
                |curve| Stroke { curve, style: stroke.style, slack: stroke.slack.max(slack) };
            match &stroke.curve {
                arc @ Curve2::Arc { .. } if is_doubtful(arc) && !surroundings.is_true_arc(arc) => {
                    loose(Curve2::Free { points: arc.polyline(FINE_STEP) })
                }
                line @ Curve2::Line { .. }
                    if line.length() <= LENGTH * size && surroundings.is_in_a_curve(line) =>
                {
                    let is_approximate = surroundings.lies_on_a_curve(line);
                    loose(if is_approximate {
                        Curve2::Free { points: line.ends().into() }
                    } else {
                        line.clone()
                    })
                }
                curve if is_doubtful(curve) => loose(curve.clone()),
                _ => stroke.clone(),
            }
        };
        views[index].strokes = strokes.iter().map(loosened).collect();
    }
    FITTED * size
}

pub fn has_fits(views: &[View]) -> bool {
    let mut curves = views.iter().flat_map(|view| &view.strokes).map(|stroke| &stroke.curve);
    curves.any(|curve| matches!(curve, Curve2::Free { .. } | Curve2::Ellipse { .. }))
}

/// Moves each arc onto the centre, and the circle, of the widest arc that has nearly the same.
fn share_circles(view: &mut View, reach: f64) {
    let mut arcs: Vec<(f64, &mut Point2, &mut f64)> = (view.strokes.iter_mut())
        .filter_map(|stroke| match &mut stroke.curve {
            Curve2::Arc { center, radius, sweep, .. } => Some((*sweep, center, radius)),
            _ => None,
        })
        .collect();
    arcs.sort_by_number_descending(|it| it.0);
    let (mut centers, mut radii) = (PointPool::new(reach), Vec::<Vec<f64>>::new());
    for (_, center, radius) in arcs {
        let place = centers.insert(*center);
        radii.resize(centers.points().len(), Vec::new());
        *center = centers.points()[place];
        match radii[place].iter().find(|known| (*known - *radius).abs() <= reach) {
            Some(known) => *radius = *known,
            None => radii[place].push(*radius),
        }
    }
}

fn is_doubtful(curve: &Curve2) -> bool {
    match *curve {
        Curve2::Line { .. } => false,
        Curve2::Arc { sweep, .. } => sweep < SWEEP,
        Curve2::Ellipse { .. } | Curve2::Free { .. } => true,
    }
}

/// What another view shows along the direction that it shares with this one, in ascending order.
struct SharedPlaces {
    along: Vector2,
    /// Where it has a line that runs along this view's line of sight.
    lines: Vec<f64>,
    /// Where it has the centre of an arc that is beyond doubt.
    centers: Vec<f64>,
}

impl SharedPlaces {
    fn new(view: &View, other: &View) -> Option<Self> {
        let shared = view.frame.towards.cross(&other.frame.towards).try_normalize(0.5)?.iamax();
        let (along, there) = (direction_of(shared, view)?, direction_of(shared, other)?);
        let (mut lines, mut centers) = (Vec::new(), Vec::new());
        for curve in other.strokes.iter().map(|stroke| &stroke.curve) {
            match curve {
                Curve2::Line { from, .. } if curve.tangent(0.5).dot(&there).abs() < SMOOTH => {
                    lines.push(from.coords.dot(&there))
                }
                Curve2::Arc { center, .. } if !is_doubtful(curve) => {
                    centers.push(center.coords.dot(&there))
                }
                _ => {}
            }
        }
        lines.sort_by(f64::total_cmp);
        centers.sort_by(f64::total_cmp);
        Some(Self { along, lines, centers })
    }
}

struct Surroundings<'a> {
    shared_places: Vec<SharedPlaces>,
    contacts: Contacts<'a>,
    slack: f64,
}

impl Surroundings<'_> {
    /// An arc is true if it shares its centre, or each end is an edge or a smooth join.
    fn is_true_arc(&self, arc: &Curve2) -> bool {
        let Curve2::Arc { center, radius, .. } = *arc else { return false };
        let is_near = |places: &[f64], shared: &SharedPlaces, point: Point2, reach: f64| {
            miss(places, point.coords.dot(&shared.along)).abs() <= reach
        };
        let around = crate::geometry::Bounds2::of([center]).grown(2.0 * radius);
        let mut sure_arcs = self.contacts.within(around).filter(|(_, other)| !is_doubtful(other));
        let is_concentric = sure_arcs.any(|(_, other)| {
            other.as_conic().is_some_and(|(at, ..)| (at - center).norm() <= self.slack)
        });
        let is_a_ball = self
            .shared_places
            .iter()
            .any(|one| is_near(&one.centers, one, center, self.slack / 1e3));
        let is_explained = |(end, out): (Point2, Vector2)| {
            self.shared_places.iter().all(|one| is_near(&one.lines, one, end, self.slack))
                || self
                    .runs_into(end, out)
                    .any(|other| !is_doubtful(other) && other.length() > 100.0 * self.slack)
        };
        is_concentric || is_a_ball || open_ends(arc).into_iter().all(is_explained)
    }

    fn is_in_a_curve(&self, line: &Curve2) -> bool {
        open_ends(line).into_iter().any(|(end, out)| {
            self.runs_into(end, out).any(|other| !matches!(other, Curve2::Line { .. }))
        })
    }

    /// Or is slanted and so short that it can only be filling a gap in one.
    fn lies_on_a_curve(&self, line: &Curve2) -> bool {
        let [from, to] = line.ends();
        let is_under = |other: &Curve2| {
            !matches!(other, Curve2::Line { .. })
                && line.ends().iter().all(|&end| other.distance(end) <= self.slack)
        };
        ((to - from).amin() > self.slack / 100.0 && line.length() < 30.0 * self.slack)
            || self.runs_into(line.at(0.5), line.tangent(0.5)).any(is_under)
    }

    /// The curves that pass a point in nearly this direction.
    fn runs_into(&self, point: Point2, way: Vector2) -> impl Iterator<Item = &Curve2> {
        let near = self.contacts.at(point, self.slack).map(|(_, curve)| curve);
        near.filter(move |curve| curve.tangent(curve.nearest(point)).perp(&way).abs() < SMOOTH)
    }
}
