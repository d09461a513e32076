//! Makes found steps more like those that a person would write, without changing what they build.

use std::f64::consts::TAU;

use crate::geometry::figure::Figure;
use crate::geometry::{Bounds2, Bounds3, Point2, Vector3};
use crate::history::target::Target;
use crate::history::tool::{Chart, Tool, builds};
use crate::history::witnesses::Witnesses;

pub(super) fn tidied(mut tools: Vec<Tool>, target: &Target, witnesses: &Witnesses) -> Vec<Tool> {
    let agrees = |tools: &[Tool], changed: Bounds3| {
        let near: Vec<Tool> =
            tools.iter().filter(|it| it.bounds.overlaps(&changed)).cloned().collect();
        let mut there = witnesses.all.iter().filter(|it| changed.contains(it.point));
        there.all(|witness| builds(&near, witness.point) == witness.is_inside)
    };
    for index in (0..tools.len()).rev() {
        let tool = tools.remove(index);
        if !agrees(&tools, tool.bounds) {
            tools.insert(index, tool);
        }
    }
    for (index, faces) in witnesses.faces_made(&tools).into_iter().enumerate() {
        for end in 0..2 {
            if let Some(shorter) = shortened(&tools[index], end, &faces, target) {
                let longer = std::mem::replace(&mut tools[index], shorter);
                if !agrees(&tools, longer.bounds) {
                    tools[index] = longer;
                }
            }
        }
    }
    tools.into_iter().map(|tool| as_revolution(&tool, target.slack).unwrap_or(tool)).collect()
}

/// An extrusion that ends on the flat face where its walls do: a boss starts on its plate, and a
/// pocket at the face that it is sunk in.
fn shortened(tool: &Tool, end: usize, faces: &[usize], target: &Target) -> Option<Tool> {
    let (direction, slack) = (tool.chart.frame.towards, target.slack);
    let faces = faces.iter().map(|&face| &target.faces[face]);
    let walls = faces.filter(|face| face.level(direction, slack).is_none());
    let level = walls.map(|face| face.extent(direction)[end]).reduce([f64::min, f64::max][end])?;
    let is_inside = tool.range[0] + slack < level && level < tool.range[1] - slack;
    let is_plain = !tool.chart.is_turned && tool.rims[end].is_none();
    let mut range = tool.range;
    range[end] = level;
    (is_plain && is_inside && target.has_level(direction, level)).then(|| tool.over(range))
}

/// An extruded disc, so that every cylinder is of one kind.
fn as_revolution(tool: &Tool, slack: f64) -> Option<Tool> {
    let (center, radius) = tool.figure.as_disc(slack).filter(|_| !tool.chart.is_turned)?;
    let towards: Vector3 = tool.chart.frame.towards;
    let axis = crate::geometry::Axis::through(tool.chart.join(center, 0.0), towards);
    let heights = tool.range.map(|end| end * axis.direction().dot(&towards));
    let section = Bounds2::of([Point2::new(0.0, heights[0]), Point2::new(radius, heights[1])]);
    let chart = Chart { frame: axis.frame, origin: axis.at(0.0), is_turned: true };
    Some(Tool::new(tool.op, chart, Figure::rectangle(section), [0.0, TAU]))
}
