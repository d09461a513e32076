//! A feature in a few words.

use super::bevels::as_bevel;
use super::feature::{Feature, Profile, Shape};
use super::holes::Hole;
use super::size::Parameter;
use super::steps::{Kind, Step};
use crate::geometry::{Bounds3, Vector2};
use crate::history::tool::Rim;
use crate::support::{capitalised, number};

/// The sizes are the step's own, without what a cut reaches beyond the part.
pub(super) fn summary(
    feature: &Feature,
    step: &Step,
    parameters: &[Parameter],
    part: &Bounds3,
    slack: f64,
) -> String {
    let (tool, count) = (&step.tool, feature.placings(parameters).len());
    let is_base = feature.name == "base";
    let flat = tool.figure.bounds.size().map(|it| it.min(part.size().norm()));
    let bevel = as_bevel(&tool.figure, slack).filter(|_| step.kind >= Kind::Chamfer);
    let (word, sizes) = match (&feature.shape, bevel) {
        (_, Some((_, rim))) => (step.kind.word(), size_of(rim)),
        (Shape::Hole(hole), _) => ("hole", hole_sizes(&hole.map(|it| it.value(parameters)))),
        (Shape::Extrusion { profile: Profile::Circle(_), .. } | Shape::Revolution { .. }, _) => {
            let diameter = number(2.0 * tool.figure.bounds.max.x);
            let turned =
                if matches!(feature.shape, Shape::Revolution { .. }) { ", revolved" } else { "" };
            (step.kind.word(), format!("Ø{diameter} × {}{turned}", number(flat.y)))
        }
        (Shape::Extrusion { profile, .. }, _) => extrusion(profile, flat, step, parameters),
    };
    match count {
        _ if is_base && count == 1 => format!("Base {sizes}"),
        1 => format!("{} {sizes}", capitalised(word)),
        _ => format!("{count} {word}{} {sizes}", if word.ends_with('s') { "es" } else { "s" }),
    }
}

/// The word for an extrusion whose figure spans `flat`, and its sizes.
fn extrusion(
    profile: &Profile,
    flat: Vector2,
    step: &Step,
    parameters: &[Parameter],
) -> (&'static str, String) {
    let tool = &step.tool;
    let (across, depth) =
        (format!("{} × {}", number(flat.x), number(flat.y)), tool.range[1] - tool.range[0]);
    let extent = match step.kind {
        Kind::Cutout => "through".to_owned(),
        Kind::Boss | Kind::Rib => format!("extruded {}", number(depth)),
        _ => format!("{} deep", number(depth)),
    };
    let (word, figure) = match profile {
        Profile::Slot { .. } if !tool.op.fills() => ("slot", across),
        Profile::Polygon { sides, across_flats, .. } => {
            let flats = number(across_flats.value(parameters));
            (step.kind.word(), format!("with {sides} sides, {flats} across flats"))
        }
        Profile::Outline(corners) => {
            (step.kind.word(), format!("{across} with {} sides", corners.len()))
        }
        _ => (step.kind.word(), across),
    };
    let rim = tool.rims.iter().flatten().next().map(|&rim| {
        format!(", edges {} {}", if rim.is_round { "filleted" } else { "chamfered" }, size_of(rim))
    });
    (word, format!("{figure}, {extent}{}", rim.unwrap_or_default()))
}

fn size_of(rim: Rim) -> String {
    if rim.is_round {
        format!("R{}", number(rim.size))
    } else {
        format!("{} × 45°", number(rim.size))
    }
}

fn hole_sizes(hole: &Hole<f64>) -> String {
    let mut words = Vec::new();
    for (place, stage) in hole.stages.iter().enumerate() {
        let (diameter, depth) = (number(stage.diameter), number(stage.depth));
        let side = if stage.is_far { " at the far end" } else { "" };
        words.push(match stage.point {
            _ if place == 0 && hole.is_through => format!("Ø{diameter}, through"),
            _ if place == 0 => format!("Ø{diameter}, {depth} deep"),
            Some(angle) if stage.is_countersink() => {
                format!("countersink Ø{diameter} × {}°{side}", number(angle))
            }
            _ => format!("counterbore Ø{diameter} × {depth}{side}"),
        });
    }
    words.join(", ")
}
