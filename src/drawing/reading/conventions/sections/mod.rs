//! Hatched views: what is cut, and where.

mod hatched_regions;
mod marked;
mod plan;
mod unmarked;

use self::plan::Plan;
use crate::drawing::reading::sources::Sources;
use crate::drawing::reading::survey::Survey;
use crate::drawing::reading::views::Naming;
use crate::drawing::{Role, Section, View};
use crate::geometry::{Bounds2, Point2};

/// Fills in the section of each hatched view, and says where it is taken to be cut. The first views
/// are those of the naming.
pub fn cut(
    survey: &Survey,
    naming: &Naming,
    views: &mut [View],
    sources: &Sources,
    roles: &mut [Role],
) -> Vec<String> {
    let mut assumed = Vec::new();
    for (index, seat) in naming.seats.iter().enumerate() {
        let hatched = views[index].section.take().map(|_| hatched(survey, &views[index]));
        let Some(hatched) = hatched else { continue };
        if hatched.is_empty() {
            assumed.push(format!("The hatching of the {} view is in no closed outline, so that view is taken as not cut.", seat.side.name()));
            continue;
        }
        let (view, tile) = (&views[index], &survey.found.tiles[seat.island]);
        let by_line = tile.cut.as_ref().and_then(|cut| {
            let parent = naming.seats.iter().position(|seat| seat.island == cut.parent)?;
            marked::plan(view, &views[parent], &cut.line.path)
        });
        let plan = by_line.unwrap_or_else(|| unmarked::plan(view, views, &hatched));
        let name =
            tile.letter.as_ref().map_or(String::new(), |letter| format!(" {letter}-{letter}"));
        assumed.push(format!(
            "The {} view{name} is hatched, so it is taken as {} at {} = {}, {}.",
            seat.side.name(),
            plan.kind,
            ["x", "y", "z"][seat.side.towards().iamax()],
            (plan.plane().abs() * 1e3).round() / 1e3,
            plan.reason,
        ));
        for &stroke in &plan.break_lines {
            let reach = plan::MATCH * view.bounds().size().max();
            sources.recast(view, &view.strokes[stroke].curve, reach, roles, Role::Cut);
        }
        apply(plan, hatched, &mut views[index]);
    }
    assumed
}

fn apply(plan: Plan, hatched: Vec<Vec<Point2>>, view: &mut View) {
    let Plan { height, steps, shows_only_cut, region, break_lines, .. } = plan;
    let strokes = std::mem::take(&mut view.strokes).into_iter().enumerate();
    view.strokes =
        strokes.filter(|(at, _)| !break_lines.contains(at)).map(|(_, stroke)| stroke).collect();
    view.section = Some(Section { height, hatched, steps, shows_only_cut });
    region.into_iter().for_each(|region| view.confine_to(region));
}

/// The hatched outlines within a view, in its coordinates.
pub fn hatched(survey: &Survey, view: &View) -> Vec<Vec<Point2>> {
    let within = on_sheet(view);
    let within = within.grown(0.01 * within.size().max());
    let is_within = |bounds: Bounds2| bounds.corners().all(|corner| within.contains(corner));
    let to_view = |point: &Point2| view.sheet_from_view.inverse_transform_point(point);
    let hatches = survey.sheet.hatches.iter().filter(|hatch| !hatch.filled);
    let outlines = hatches.flat_map(|hatch| &hatch.outlines);
    let outlines = outlines.filter(|outline| is_within(Bounds2::of(outline.iter().copied())));
    let outlines: Vec<Vec<Point2>> =
        outlines.map(|all| all.iter().map(to_view).collect()).collect();
    if !outlines.is_empty() {
        return outlines;
    }
    let lines = survey
        .sorted
        .with_role(|role| role == Role::Hatch)
        .into_iter()
        .map(|mark| &survey.sorted.curves[mark]);
    let lines = lines.filter(|curve| is_within(curve.bounds()));
    hatched_regions::around(&lines.map(|line| to_view(&line.at(0.5))).collect::<Vec<_>>(), view)
}

fn on_sheet(view: &View) -> Bounds2 {
    Bounds2::of(view.bounds().corners().map(|corner| view.sheet_from_view * corner))
}
