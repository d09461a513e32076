//! Hatched views: what is cut, and where the cutting plane is.

use super::hatched_regions;
use crate::drawing::reading::survey::Survey;
use crate::drawing::reading::views::labels;
use crate::drawing::{Mark, Role, Section, Text, View};
use crate::geometry::{Bounds2, Curve2, Point2};

/// A cutting-plane mark is no farther from its letter than this many of the letter's heights.
const LETTER_REACH: f64 = 5.0;

/// Makes each hatched principal view a full section, and says where it is taken to be cut.
pub fn cut(survey: &Survey, views: &mut [View]) -> Vec<String> {
    let mut assumed = Vec::new();
    for index in 0..views.len() {
        let hatched = hatched(survey, &views[index]);
        let Some(side) = views[index].side().filter(|_| !hatched.is_empty()) else { continue };
        let Some([low, high]) = depth_range(&views[index], views) else { continue };
        let marked = marked_height(survey, &views[index], views);
        let height = marked.unwrap_or((low + high) / 2.0);
        let axis = ["x", "y", "z"][side.towards().iamax()];
        assumed.push(format!(
            "The {} view is hatched, so it is taken as a full section at {axis} = {}, {}.",
            side.name(),
            (height.abs() * 1e3).round() / 1e3,
            if marked.is_some() { "where it is marked" } else { "the middle: no mark says where" },
        ));
        views[index].section = Some(Section::full(height, hatched));
    }
    assumed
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
    let lines = marks_of(survey, |role| role == Role::Hatch).map(|(mark, _)| &mark.curve);
    let lines = lines.filter(|curve| is_within(curve.bounds()));
    hatched_regions::around(&lines.map(|line| to_view(&line.at(0.5))).collect::<Vec<_>>(), view)
}

fn on_sheet(view: &View) -> Bounds2 {
    Bounds2::of(view.bounds().corners().map(|corner| view.sheet_from_view * corner))
}

fn marks_of<'a>(
    survey: &'a Survey,
    wanted: impl Fn(Role) -> bool + 'a,
) -> impl Iterator<Item = (&'a Mark, Role)> {
    let roles = survey.sorted.roles.iter().copied();
    survey.sheet.marks.iter().zip(roles).filter(move |&(_, role)| wanted(role))
}

/// The least and the greatest height of the part, towards a view's viewer.
fn depth_range(section: &View, views: &[View]) -> Option<[f64; 2]> {
    let ways = views.iter().map(|view| (view, view.frame.flatten(section.frame.towards)));
    let (view, way) = ways.into_iter().find(|(_, way)| way.norm() > 0.5)?;
    let [a, b] = [view.bounds().min, view.bounds().max].map(|corner| corner.coords.dot(&way));
    Some([a.min(b), a.max(b)])
}

/// The height of a line across another view that is on a cutting-plane layer, or has a letter at
/// an end: the section's own letter, if its caption gives one.
fn marked_height(survey: &Survey, section: &View, views: &[View]) -> Option<f64> {
    let own = labels::section_letter(survey.sheet, on_sheet(section));
    let is_letter = |text: &&Text| match &own {
        Some(own) => text.text.trim() == own,
        None => labels::is_letter(&text.text),
    };
    let letters: Vec<&Text> = survey.sheet.texts.iter().filter(is_letter).take(64).collect();
    let [low, high] = depth_range(section, views)?;
    let mut best: Option<(f64, f64)> = None;
    let may_mark = |role| !matches!(role, Role::Visible | Role::Hidden | Role::Frame | Role::Hatch);
    // A mark with an arrow on it may have been taken for a dimension, but the file says otherwise.
    for (mark, role) in marks_of(survey, may_mark).filter(|(mark, _)| mark.role != Role::Dimension)
    {
        let to_letter = |end: Point2| {
            let gaps = letters.iter().map(|text| (text.center() - end).norm() / text.height);
            gaps.fold(f64::INFINITY, f64::min)
        };
        let nearest = to_letter(mark.curve.at(0.0)).min(to_letter(mark.curve.at(1.0)));
        let doubt = if role == Role::Cut { nearest.min(LETTER_REACH) } else { nearest };
        let height = views.iter().find_map(|view| height_in(view, section, &mark.curve));
        if let Some(height) = height.filter(|&height| low < height && height < high)
            && doubt <= LETTER_REACH
            && best.is_none_or(|(least, _)| doubt < least)
        {
            best = Some((doubt, height));
        }
    }
    best.map(|(_, height)| height)
}

/// The height of the plane that a line shows edge on, if it is by that view and square to it.
fn height_in(view: &View, section: &View, curve: &Curve2) -> Option<f64> {
    let way = view.frame.flatten(section.frame.towards);
    let Curve2::Line { from, to } = curve else { return None };
    let [from, to] = [from, to].map(|end| view.sheet_from_view.inverse_transform_point(end));
    let near = view.bounds().grown(0.5 * view.bounds().size().max());
    let is_square = (to - from).normalize().dot(&way).abs() < 1e-3;
    let is_near = near.overlaps(&Bounds2::of([from, to]));
    (way.norm() > 0.5 && is_square && is_near).then(|| from.coords.dot(&way))
}
