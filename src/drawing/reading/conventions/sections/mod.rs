//! Hatched views: what is cut, and where.

mod marked;
mod plan;
mod regions;
mod unhatched;
mod unmarked;

use nalgebra::Matrix2;

use self::plan::{CuttingPlan, EdgeOnView, Elbow, MATCH};
use crate::drawing::area::{band, sides};
use crate::drawing::reading::curves::Contacts;
use crate::drawing::reading::sources::Sources;
use crate::drawing::reading::survey::Survey;
use crate::drawing::reading::views::Naming;
use crate::drawing::{Placing, Role, Section, Side, View};
use crate::geometry::{Bounds2, Curve2, Point2, Tolerance, fractions};

/// Fills in the section of each hatched view, and says where it is taken to be cut. The first views
/// are those of the naming, and the slanted leg of an aligned section is added after them.
pub fn cut(
    survey: &Survey,
    naming: &Naming,
    views: &mut Vec<View>,
    tolerance: f64,
    sources: &Sources,
    roles: &mut [Role],
) -> Vec<String> {
    let mut assumed = Vec::new();
    for (index, seat) in naming.seats.iter().enumerate() {
        let hatched = views[index].section.take().map(|_| hatched(survey, &views[index]));
        let Some(mut hatched) = hatched else { continue };
        let side = seat.side.name();
        if hatched.is_empty() {
            assumed.push(format!("The hatching of the {side} view is in no closed outline, so that view is taken as not cut."));
            continue;
        }
        let (view, tile) = (&views[index], &survey.found.tiles[seat.island]);
        let by_line = tile.cut.as_ref().and_then(|cut| {
            let parent = naming.seats.iter().position(|seat| seat.island == cut.parent)?;
            marked::plan(view, &views[parent], &cut.line.path)
        });
        let mut plan = by_line.unwrap_or_else(|| unmarked::plan(view, views, &hatched));
        plan.shows_only_cut |= is_removed(view, views, &hatched);
        let name =
            tile.letter.as_ref().map_or(String::new(), |letter| format!(" {letter}-{letter}"));
        assumed.push(format!(
            "The {side} view{name} is hatched, so it is taken as {} at {} = {}, {}.",
            plan.kind,
            ["x", "y", "z"][seat.side.towards().iamax()],
            (plan.plane().abs() * 1e3).round() / 1e3,
            plan.reason,
        ));
        for &stroke in &plan.break_lines {
            let reach = MATCH * view.bounds().size().max();
            sources.recast(view, &view.strokes[stroke].curve, reach, roles, Role::Cut);
        }

        let witnesses = views.iter().filter_map(|other| EdgeOnView::new(view, other)).collect();
        let cut =
            unhatched::PlaneSection { view, witnesses, height: plan.plane(), hatched: &hatched };
        let (filled, mut words): (Vec<_>, Vec<_>) = cut.unhatched().into_iter().unzip();
        words.dedup();
        assumed.extend(words.iter().map(|word| format!("In the {side} view, a {word} is taken to be cut, though by custom it is not hatched.")));
        let filled: Vec<_> = filled.into_iter().flat_map(|region| region.outlines).collect();
        hatched.extend(filled.iter().cloned());

        let bend = apply(plan, hatched.clone(), &mut views[index]);
        if !filled.is_empty() {
            unhatched::drop_lines_round(&filled, &hatched, &mut views[index], tolerance);
        }
        let leg = bend.map(|bend| take_turned_leg(&mut views[index], seat.side, &bend));
        views.extend(leg);
    }
    assumed
}

/// A section beside a view from the same side, with no line but round its hatching, shows only
/// what it cuts.
fn is_removed(section: &View, views: &[View], hatched: &[Vec<Point2>]) -> bool {
    let is_twin = |other: &View| {
        !std::ptr::eq(other, section)
            && other.section.is_none()
            && Tolerance::is_parallel(other.frame.towards, section.frame.towards)
    };
    let rim = hatched.iter().flat_map(|outline| sides(outline));
    let rim: Vec<Curve2> = rim.map(|[from, to]| Curve2::Line { from, to }).collect();
    let (rim, reach) =
        (Contacts::new(rim.iter().enumerate()), MATCH * section.bounds().size().max());
    let mut points = section.strokes.iter().flat_map(|it| fractions(8).map(|t| it.curve.at(t)));
    views.iter().any(is_twin) && points.all(|at| rim.at(at, reach).next().is_some())
}

fn apply(plan: CuttingPlan, hatched: Vec<Vec<Point2>>, view: &mut View) -> Option<Elbow> {
    let CuttingPlan { height, steps, shows_only_cut, bend, break_lines: broken, .. } = plan;
    let mut break_lines = Vec::new();
    for (at, stroke) in std::mem::take(&mut view.strokes).into_iter().enumerate() {
        if broken.contains(&at) {
            break_lines.push(stroke.curve)
        } else {
            view.strokes.push(stroke)
        }
    }
    view.section = Some(Section { height, hatched, steps, shows_only_cut, break_lines });
    bend
}

/// Leaves an aligned section its straight leg, and gives the other as the view that it is, once it
/// is turned back.
fn take_turned_leg(
    section: &mut View,
    side: Side,
    &Elbow { about, along, onwards }: &Elbow,
) -> View {
    let (pivot, way) = (section.frame.project(about), section.frame.flatten(along));
    let axis = way.iamax();
    let mut halves = [[f64::NEG_INFINITY, pivot[axis]], [pivot[axis], f64::INFINITY]];
    halves.rotate_left(usize::from(way[axis] < 0.0));
    let [straight, slanted] = halves.map(|span| band(section.bounds(), axis, span));

    let frame = section.frame.turned(along, onwards);
    let hatched = section.section.iter().flat_map(|it| it.hatched.clone()).collect();
    let mut leg = View {
        frame,
        section: Some(Section::full(frame.height(about), hatched)),
        placing: Placing::Turned { into: side, about },
        ..section.clone()
    };
    leg.confine_to(slanted);
    leg.transform(&Matrix2::identity(), frame.project(about) - pivot);
    section.confine_to(straight);
    leg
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
    regions::around(&lines.map(|line| to_view(&line.at(0.5))).collect::<Vec<_>>(), view)
}

fn on_sheet(view: &View) -> Bounds2 {
    Bounds2::of(view.bounds().corners().map(|corner| view.sheet_from_view * corner))
}
