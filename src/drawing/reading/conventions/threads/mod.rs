//! Screw threads, whose lines are a convention and no edges: a circle beside the plain face's, a
//! line beside each of its outlines, and one across where they end.

mod beside;
mod finder;
mod modelled;
mod thread;

use self::beside::Beside;
use self::finder::ThreadFinder;
use self::modelled::Turns;
use self::thread::Thread;
use crate::drawing::reading::sources::Sources;
use crate::drawing::reading::survey::Survey;
use crate::drawing::{Role, Stroke, Style, View, joined};
use crate::geometry::{Curve2, Tolerance, fractions};

pub(crate) use self::thread::are_thread_radii;

/// Takes the lines of threads out of the views and out of the part's roles, and says so.
pub fn set_aside(
    survey: &Survey,
    views: &mut [View],
    tolerance: f64,
    sources: &Sources,
    roles: &mut [Role],
) -> Vec<String> {
    let screws = survey.remarks.iter().filter_map(|remark| remark.callout.hole.thread).collect();
    let finder = ThreadFinder { sources, screws, reach: Tolerance(tolerance).mutual() };
    let is_meant = |thread: &Thread, views: &[View]| {
        let marks = thread
            .arcs
            .iter()
            .flat_map(|arc| sources.of(&views[thread.view], &arc.curve, 2.0 * finder.reach));
        marks.into_iter().any(|mark| survey.sorted.is_given[mark])
    };
    let mut assumed = Vec::new();
    for own in 0..views.len() {
        let is_cut = views[own].section.is_some();
        for turns in Turns::of(&views[own], tolerance).into_iter().filter(|_| !is_cut) {
            for (view, curve) in turns.make_plain(own, views, tolerance) {
                sources.recast(&views[view], &curve, 2.0 * finder.reach, roles, Role::Other);
            }
            let size = (turns.diameter() * 100.0).round() / 100.0;
            let sentence =
                format!("A thread is drawn turn by turn, and is taken as plain at Ø{size}.");
            assumed.extend(Some(sentence).filter(|sentence| !assumed.contains(sentence)));
        }
    }
    let mut erase_all = |threads: Vec<Thread>, views: &mut [View]| {
        for view in views.iter_mut().filter(|_| !threads.is_empty()) {
            view.strokes = joined(std::mem::take(&mut view.strokes), tolerance);
        }
        for thread in &threads {
            for (view, curve) in erase(thread, views, &finder) {
                sources.recast(&views[view], &curve, 2.0 * finder.reach, roles, Role::Other);
            }
            assumed.extend(Some(thread.sentence()).filter(|sentence| !assumed.contains(sentence)));
        }
    };
    let end_on = (0..views.len()).flat_map(|index| finder.end_on(index, views));
    erase_all(end_on.filter(|thread| !is_meant(thread, views)).collect(), views);
    let side_on = views.iter().enumerate().flat_map(|(index, view)| finder.side_on(index, view));
    erase_all(side_on.collect(), views);
    assumed
}

/// Gives what it took out of each view.
fn erase(thread: &Thread, views: &mut [View], finder: &ThreadFinder) -> Vec<(usize, Curve2)> {
    let (end_on, reach) = (views[thread.view].frame, finder.reach);
    let has_dashes = views[thread.view].has_dashes();
    let mut erased: Vec<_> =
        thread.arcs.iter().map(|arc| (thread.view, arc.curve.clone())).collect();
    let is_on_arc = |curve: &Curve2| {
        thread.arcs.iter().any(|arc| fractions(2).all(|t| arc.curve.distance(curve.at(t)) <= reach))
    };
    views[thread.view].strokes.retain(|stroke| !is_on_arc(&stroke.curve));
    for index in (0..views.len()).filter(|&index| index == thread.view || !thread.arcs.is_empty()) {
        let Some(beside) = Beside::new(thread, &views[index], reach) else { continue };
        let is_thin =
            |curve: &Curve2| views[index].section.is_some() && finder.is_thin(&views[index], curve);
        let (chamfers, (kept, gone)) = (beside.chamfers(), beside.without_thread(is_thin));
        views[index].strokes = kept;
        erased.extend(gone.into_iter().map(|curve| (index, curve)));
        // A chamfer's circle is left out where it would hide the thread's.
        for (arc, [foot, lip]) in thread.arcs.first().into_iter().cycle().zip(chamfers) {
            let is_near = (lip.y - foot.y) * thread.axis.direction().dot(&end_on.towards) > 0.0;
            let circle = Curve2::circle(end_on.project(thread.axis.at(0.0)), lip.x.abs());
            let style = if is_near { arc.style } else { Style::Dashed };
            let is_drawn = style == Style::Solid || has_dashes;
            views[thread.view].strokes.extend(is_drawn.then(|| Stroke::new(circle, style)));
        }
    }
    erased
}
