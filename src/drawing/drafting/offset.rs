//! Curves at one distance from others, which meet at their corners as the originals do.

use super::{Alteration, Refusal, arc, is_closed};
use crate::geometry::{Curve2, Point2, Vector2};

/// A curve of a chain, and whether the chain runs along it from its start.
type Link = (usize, bool);

/// The curves that follow on from one, as far as a fork or an end.
pub(crate) fn chain_through(curves: &[Curve2], place: usize, tolerance: f64) -> Vec<usize> {
    let all: Vec<usize> = (0..curves.len()).collect();
    chain(curves, &all, place, tolerance).into_iter().map(|(place, _)| place).collect()
}

/// The same among some of the curves, in the order of walking them.
fn chain(curves: &[Curve2], among: &[usize], first: usize, tolerance: f64) -> Vec<Link> {
    let after = |&(place, forwards): &Link| {
        let head = curves[place].ends()[usize::from(forwards)];
        let links = among.iter().flat_map(|&other| [(other, true), (other, false)]);
        let mut leaving = links.filter(|&(other, forwards)| {
            let tail = curves[other].ends()[usize::from(!forwards)];
            other != place && (tail - head).norm() <= tolerance
        });
        leaving.next().filter(|_| leaving.next().is_none())
    };
    let mut links = vec![(first, true)];
    for _ in 0..2 {
        while let Some(next) = links.last().and_then(after)
            && links.iter().all(|link| link.0 != next.0)
            && !is_closed(&curves[first], tolerance)
        {
            links.push(next);
        }
        links = links.into_iter().rev().map(|(place, forwards)| (place, !forwards)).collect();
    }
    links
}

impl Alteration {
    /// Copies of some curves on the side of a point: at a distance, or else through that point.
    pub fn offset(
        curves: &[Curve2],
        chosen: &[usize],
        towards: Point2,
        distance: Option<f64>,
        tolerance: f64,
    ) -> Result<Self, Refusal> {
        let (mut left, mut copies, mut distance) = (chosen.to_vec(), Vec::new(), distance);
        // Round a corner two curves are equally near, and the one whose line is further tells the
        // side.
        let away = |&place: &usize| {
            curves[place].distance(towards) - 1e-6 * leftness(&curves[place], towards).abs()
        };
        while let Some(nearest) = left.iter().copied().min_by(|a, b| away(a).total_cmp(&away(b))) {
            let side = leftness(&curves[nearest], towards);
            let step = distance.get_or_insert(side.abs()).abs().copysign(side);
            if step.abs() <= tolerance {
                return Err(Refusal::Distance);
            }
            let links = chain(curves, &left, nearest, tolerance);
            left.retain(|place| links.iter().all(|link| link.0 != *place));
            copies.extend(beside_chain(curves, &links, step, tolerance)?);
        }
        Ok(Self::Offset(copies))
    }
}

/// How far a point is to the left of a curve's whole line or circle.
pub(super) fn leftness(curve: &Curve2, point: Point2) -> f64 {
    if matches!(curve, Curve2::Line { .. }) { curve.offset(point) } else { -curve.offset(point) }
}

/// The curve that runs this far to the left of another.
pub(super) fn beside(curve: &Curve2, step: f64) -> Result<Curve2, Refusal> {
    match *curve {
        Curve2::Line { .. } => {
            let way = curve.tangent(0.5);
            Ok(curve.moved(Vector2::new(-way.y, way.x) * step))
        }
        Curve2::Arc { radius, .. } if radius <= step => Err(Refusal::Distance),
        Curve2::Arc { center, radius, start, sweep } => {
            Ok(Curve2::Arc { center, radius: radius - step, start, sweep })
        }
        _ => Err(Refusal::Shape),
    }
}

/// Where the whole lines or circles of two curves cross, nearest to a point.
pub(super) fn meeting(pair: [&Curve2; 2], near: Point2, tolerance: f64) -> Option<Point2> {
    /// Lines that meet further off than this many of their lengths are as good as parallel.
    const FAR: f64 = 100.0;
    let reach = FAR * (pair[0].length() + pair[1].length());
    let [first, second] = pair.map(|curve| match *curve {
        Curve2::Arc { center, radius, .. } => Curve2::circle(center, radius),
        _ => curve.part(-reach / curve.length(), reach / curve.length()),
    });
    let crossings = first.crossings(&second, tolerance).into_iter();
    crossings.min_by(|a, b| (a - near).norm().total_cmp(&(b - near).norm()))
}

/// A line or an arc drawn on or cut back to other ends, unless that turns it round.
pub(super) fn with_ends(curve: &Curve2, ends: [Point2; 2], tolerance: f64) -> Option<Curve2> {
    let [from, to] = ends;
    match *curve {
        Curve2::Arc { center, sweep, .. } => {
            // Ends that have passed each other would make nearly a whole circle.
            let turn = |old: Point2, new: Point2| {
                (old - center).perp(&(new - center)).atan2((old - center).dot(&(new - center)))
            };
            let left = sweep - turn(curve.at(0.0), from) + turn(curve.at(1.0), to);
            Some(arc(center, ends)).filter(|it| left > 0.0 && it.length() > tolerance)
        }
        _ => {
            ((to - from).dot(&curve.tangent(0.5)) > tolerance).then_some(Curve2::Line { from, to })
        }
    }
}

fn beside_chain(
    curves: &[Curve2],
    links: &[Link],
    step: f64,
    tolerance: f64,
) -> Result<Vec<(usize, Curve2)>, Refusal> {
    let copy =
        |&(place, forwards): &Link| beside(&curves[place], if forwards { step } else { -step });
    let copies = links.iter().map(copy).collect::<Result<Vec<_>, _>>()?;
    if let ([(place, _)], [copy]) = (links, &copies[..]) {
        return Ok(vec![(*place, copy.clone())]);
    }
    let mut ends: Vec<[Point2; 2]> = copies.iter().map(Curve2::ends).collect();
    for this in 0..links.len() {
        let next = (this + 1) % links.len();
        let (head, tail) = (usize::from(links[this].1), usize::from(!links[next].1));
        let gap = curves[links[this].0].ends()[head] - curves[links[next].0].ends()[tail];
        if gap.norm() <= tolerance && (ends[this][head] - ends[next][tail]).norm() > tolerance {
            let near = nalgebra::center(&ends[this][head], &ends[next][tail]);
            let corner = meeting([&copies[this], &copies[next]], near, tolerance);
            ends[this][head] = corner.ok_or(Refusal::Distance)?;
            ends[next][tail] = ends[this][head];
        }
    }
    let joined = links.iter().zip(copies).zip(ends).map(|((&(place, _), copy), ends)| {
        Ok((place, with_ends(&copy, ends, tolerance).ok_or(Refusal::Distance)?))
    });
    joined.collect()
}
