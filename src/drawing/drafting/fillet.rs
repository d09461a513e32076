//! Rounds the corner between two lines or arcs.

use std::f64::consts::PI;

use super::offset::{beside, leftness, meeting, with_ends};
use super::{Alteration, Refusal, arc, is_closed};
use crate::geometry::{Curve2, Point2};

/// The two curves that end near a point, if just two do, each with a point close to that end.
pub(crate) fn corner_at(curves: &[Curve2], at: Point2, reach: f64) -> Option<[(usize, Point2); 2]> {
    let legs = curves.iter().enumerate().filter_map(|(place, curve)| {
        let end = curve.ends().iter().position(|end| (end - at).norm() <= reach)?;
        Some((place, curve.at([0.1, 0.9][end])))
    });
    legs.collect::<Vec<_>>().try_into().ok()
}

impl Alteration {
    /// Each curve comes with a point on the part of it that is to stay.
    pub fn fillet(
        curves: &[Curve2],
        picks: [(usize, Point2); 2],
        radius: f64,
        tolerance: f64,
    ) -> Result<Self, Refusal> {
        let legs = picks.map(|(place, _)| &curves[place]);
        if !legs.iter().all(|leg| matches!(leg, Curve2::Line { .. } | Curve2::Arc { .. })) {
            return Err(Refusal::Shape);
        }
        let held = [0, 1].map(|leg| legs[leg].at(legs[leg].nearest(picks[leg].1)));
        let corner = meeting(legs, nalgebra::center(&held[0], &held[1]), tolerance);
        let corner = corner.filter(|_| picks[0].0 != picks[1].0).ok_or(Refusal::NoCorner)?;
        // The centre is on that side of each leg where the other leg was picked.
        let track = |leg: usize| {
            let step = radius.copysign(leftness(legs[leg], held[1 - leg]));
            beside(legs[leg], step).map_err(|_| Refusal::Radius)
        };
        let center = meeting([&track(0)?, &track(1)?], corner, tolerance).ok_or(Refusal::Radius)?;
        let [a, b] = legs.map(|leg| foot(leg, center));
        if (a - b).norm() <= tolerance {
            return Err(Refusal::NoCorner);
        }
        let cut_back = |leg: usize, contact: Point2| {
            let curve = cut_back(legs[leg], corner, contact, tolerance).ok_or(Refusal::Radius)?;
            Ok((picks[leg].0, curve))
        };
        let short = Some(arc(center, [a, b])).filter(|it| it.length() <= PI * radius);
        let arc = short.unwrap_or_else(|| arc(center, [b, a]));
        Ok(Self::Fillet { legs: [cut_back(0, a)?, cut_back(1, b)?], arc })
    }
}

/// The point of a curve's whole line or circle that is nearest to another.
fn foot(curve: &Curve2, point: Point2) -> Point2 {
    match *curve {
        Curve2::Arc { center, radius, .. } => center + (point - center).normalize() * radius,
        _ => curve.at(0.0) + curve.tangent(0.5) * (point - curve.at(0.0)).dot(&curve.tangent(0.5)),
    }
}

/// What is left of a leg from its contact with the fillet on, away from the corner.
fn cut_back(leg: &Curve2, corner: Point2, contact: Point2, tolerance: f64) -> Option<Curve2> {
    if is_closed(leg, tolerance) {
        return Some(leg.clone());
    }
    let leads_away = (contact - corner).dot(&leg.tangent(leg.nearest(contact))) > 0.0;
    let ends = if leads_away { [contact, leg.at(1.0)] } else { [leg.at(0.0), contact] };
    with_ends(leg, ends, tolerance)
}
