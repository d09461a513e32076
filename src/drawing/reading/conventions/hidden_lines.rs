//! Whether each view shows its hidden edges. A dashed line that is drawn counts in any case.

use crate::drawing::reading::choices::Hidden;
use crate::drawing::reading::curves::miss;
use crate::drawing::{HiddenLines, Style, View};
use crate::geometry::{Curve2, Vector3};

/// A hole's side is taken to be drawn if any line ends within this share of its radius of it.
const NEAR: f64 = 0.02;
/// Of the length of the lines in sight.
const NEXT_TO_NONE: f64 = 0.05;

/// Marks the views that leave hidden edges out, and gives the rule of the whole drawing.
pub fn settle(
    views: &mut [View],
    stated: Option<HiddenLines>,
    choice: Hidden,
    assumed: &mut Vec<String>,
) -> HiddenLines {
    let is_bare: Vec<bool> = views.iter().map(|view| !view.has_dashes()).collect();
    let lacks_a_hole =
        || views.iter().zip(&is_bare).any(|(view, &is_bare)| is_bare && lacks_a_hole(view, views));
    let rule = stated.unwrap_or_else(|| match choice {
        Hidden::Solid => HiddenLines::Solid,
        Hidden::Evident if !lacks_a_hole() => HiddenLines::Dashed,
        Hidden::Evident | Hidden::Omitted => HiddenLines::Omitted,
    });
    match rule {
        HiddenLines::Dashed => {}
        HiddenLines::Solid => {
            views.iter_mut().flat_map(|view| &mut view.strokes).for_each(|stroke| stroke.style = Style::Solid);
            assumed.push("Hidden edges are taken to be drawn like any line.".into());
        }
        HiddenLines::Omitted if stated.is_none() && is_bare.contains(&false) => {
            for view in views.iter_mut().filter(|view| !view.has_dashes() && view.section.is_none()) {
                view.omits_hidden = true;
                assumed.push(format!("The {} view is taken to leave hidden edges out.", view.name()));
            }
            return HiddenLines::Dashed;
        }
        HiddenLines::Omitted => assumed.push("Hidden edges are taken to be left out, so a hole goes through unless a view says otherwise.".into()),
    }
    rule
}

/// On a plot, a few dashed lines among very many others are threads or bits of centre lines, or
/// were added by hand for one feature.
pub fn has_next_to_none(views: &[View]) -> bool {
    let length = |style: Style| {
        let strokes = views.iter().flat_map(|view| &view.strokes).filter(|it| it.style == style);
        strokes.map(|it| it.curve.length()).sum::<f64>()
    };
    views.iter().any(View::has_dashes)
        && length(Style::Dashed) < NEXT_TO_NONE * length(Style::Solid)
}

/// Whether another view shows a circle, neither side of which is in line with any corner of
/// this one. With its hidden lines, it would have both.
fn lacks_a_hole(view: &View, views: &[View]) -> bool {
    let lacks = |other: &View, shared: Vector3| {
        let points = view
            .strokes
            .iter()
            .flat_map(|stroke| [stroke.curve.extremes(), stroke.curve.ends().into()].concat());
        let mut places: Vec<f64> =
            points.map(|at| view.frame.lift(at, 0.0).coords.dot(&shared)).collect();
        places.sort_by(f64::total_cmp);
        other.strokes.iter().any(|stroke| match stroke.curve {
            Curve2::Arc { center, radius, sweep, .. } if sweep > 3.0 => {
                let middle = other.frame.lift(center, 0.0).coords.dot(&shared);
                [-radius, radius].iter().all(|&side| {
                    let is_drawn =
                        stroke.curve.distance(center + other.frame.flatten(shared) * side)
                            <= NEAR * radius;
                    is_drawn && miss(&places, middle + side).abs() > NEAR * radius
                })
            }
            _ => false,
        })
    };
    let mut square =
        views.iter().filter(|other| other.frame.towards.dot(&view.frame.towards).abs() < 1e-6);
    view.section.is_none()
        && view.region.is_none()
        && view.side().is_some()
        && square.any(|other| lacks(other, other.frame.towards.cross(&view.frame.towards)))
}
