//! The symbol that states the projection (ISO 5456-2): a cone from the side and from its small end.

use super::sorted::Sorted;
use crate::drawing::reading::curves::Contacts;
use crate::drawing::{Projection, Role, Sheet};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};

/// The cone is at most this share of the sheet across. A larger one is a part.
const LARGEST: f64 = 0.07;
/// The two views of it agree to this share of its radius. Many are drawn by eye.
const BY_EYE: f64 = 0.25;

/// Notes the projection, and keeps the symbol from being taken for two views.
pub(super) fn set_aside(sheet: &Sheet, sorted: &mut Sorted) {
    let marks = sorted.with_role(|role| !matches!(role, Role::Hidden | Role::Hatch));
    let contacts = Contacts::among(&marks, &sorted.curves);
    let largest = LARGEST * sheet.bounds().size().max() / 2.0;
    let is_measured = |bounds: &Bounds2| {
        sheet.dimensions.iter().flat_map(|it| it.kind.anchors()).any(|at| bounds.contains(at))
    };
    let circles = marks.iter().filter_map(|&mark| circle(&sorted.curves[mark]));
    let mut symbols = circles
        .filter(|&(_, radius)| radius <= largest)
        .filter_map(|(center, radius)| symbol_at(center, radius, &contacts));
    let Some((projection, bounds)) = symbols.find(|(_, bounds)| !is_measured(bounds)) else {
        return;
    };
    let within = contacts
        .within(bounds)
        .filter(|(_, curve)| curve.bounds().corners().all(|at| bounds.contains(at)));
    let within: Vec<usize> = within.map(|(mark, _)| mark).collect();
    sorted.assign(within, Role::Text);
    sorted.projection = Some(projection);
}

fn circle(curve: &Curve2) -> Option<(Point2, f64)> {
    match *curve {
        Curve2::Arc { center, radius, sweep, .. } if sweep > 1.5 => Some((center, radius)),
        _ => None,
    }
}

/// The symbol whose outer circle this is, and its box.
fn symbol_at(center: Point2, radius: f64, contacts: &Contacts) -> Option<(Projection, Bounds2)> {
    let reach = BY_EYE * radius;
    let around = |across: f64| {
        let half = Vector2::new(across, 1.6) * radius;
        Bounds2::of([center - half, center + half])
    };
    let mut circles = contacts.within(around(1.0)).filter_map(|(_, curve)| circle(curve));
    let (_, inner) = circles.find(|&(at, inner)| {
        (at - center).norm() <= reach / 2.0 && (0.3..0.75).contains(&(inner / radius))
    })?;
    // Each from the small end to the large one, about the circles' centre.
    let flank = |curve: &Curve2| {
        let Curve2::Line { from, to } = *curve else { return None };
        let [a, b] = [from - center, to - center];
        let [small, large] = if a.y.abs() < b.y.abs() { [a, b] } else { [b, a] };
        let fits =
            (small.y.abs() - inner).abs() <= reach && (large.y.abs() - radius).abs() <= reach;
        let is_beside = small.x * large.x > 0.0 && small.x.abs().min(large.x.abs()) > radius;
        let is_cone = (1.0..3.5).contains(&((large.x - small.x).abs() / radius))
            && (large - small).y.abs() > reach / 2.0;
        (fits && is_beside && is_cone).then_some([small, large])
    };
    let flanks: Vec<_> =
        contacts.within(around(5.0)).filter_map(|(_, curve)| flank(curve)).take(16).collect();
    let is_mirrored = |[_, large]: &&[Vector2; 2]| {
        flanks.iter().any(|[_, other]| (other - Vector2::new(large.x, -large.y)).norm() <= reach)
    };
    let &[small, large] = flanks.iter().find(is_mirrored)?;
    // In third angle a view stands on the side that it is seen from.
    let projection =
        if small.x.abs() < large.x.abs() { Projection::Third } else { Projection::First };
    let cone = Bounds2::of([center + small, center + large]).grown(reach);
    Some((projection, Bounds2::around([around(1.6), cone])))
}
