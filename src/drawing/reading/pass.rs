//! Makes a drawing of a surveyed sheet, under one set of choices.

use super::choices::{Choices, Roles};
use super::conventions::{details, hidden_lines, sections, threads};
use super::healing::stated::StatedSizes;
use super::healing::{self, SheetErrors, smoothing};
use super::outcome::Reading;
use super::scale::{self, Scale};
use super::sources::Sources;
use super::survey::Survey;
use super::views::oblique::Added;
use super::views::{Naming, is_on};
use super::{callouts, labels, placing, units};
use crate::drawing::{
    Dimension, Drawing, HiddenLines, PartNotes, Role, Section, Sheet, View, ViewBox,
};

/// `None` if the views cannot be named in the chosen way.
pub(super) fn read(survey: &Survey, choices: Choices, cost: u32) -> Option<Reading> {
    let Survey { sheet, settings, sorted, found, .. } = survey;
    let naming = found.namings.get(choices.naming)?;
    let scale = Scale::of(sheet, settings, |dimension| is_at_scale(dimension, survey));
    let written = units::written(sheet, settings, scale.millimetres);
    let (mut healed, mut roles) = (sorted.healed.clone(), sorted.final_roles());

    let mut views = placing::principal_views(survey, naming, scale.millimetres);
    let of_details = details::draw_in(survey, &mut views, choices.leaves_details_out);
    let errors = errors(survey, choices, scale.millimetres, written);
    let tolerance = healing::tidy(&mut views, errors, choices, &mut healed);
    views.iter_mut().for_each(|view| view.centre_lines = placing::centre_lines(survey, view));

    let size = View::largest_size(&views);
    let other_unit = units::other_unit(sheet, settings, size);
    let mut assumed = [&sheet.warnings[..], &scale.assumed].concat();
    assumed.extend(other_unit.iter().map(|(_, sentence)| sentence.clone()));
    assumed.extend(units::disagreements(sheet).filter(|_| sorted.breaks.is_empty()));
    assumed.extend(sorted.assumed.iter().chain(&naming.assumed).chain(&of_details).cloned());

    let sources = Sources::new(sheet, &roles);
    if choices.roles != Roles::AsFiled {
        assumed.extend(threads::set_aside(survey, &mut views, tolerance, &sources, &mut roles));
    }
    assumed.extend(sections::cut(survey, naming, &mut views, tolerance, &sources, &mut roles));
    assumed.extend(callouts::attach(&survey.remarks, &mut views, written));
    assumed.extend(confine_partial_views(survey, naming, &mut views));
    let auxiliaries = found.auxiliaries.iter();
    let auxiliaries: Vec<View> =
        auxiliaries.filter_map(|it| placing::auxiliary_view(survey, it, naming, &views)).collect();
    assumed.extend(
        auxiliaries
            .first()
            .map(|_| "A view at a slant to another is taken as an auxiliary view.".into()),
    );
    views.extend(auxiliaries);
    views.extend(added_views(survey, choices, scale.millimetres, tolerance));
    assumed.extend(choices.excuses());
    let stated = settings.hidden_lines.or(stated_hidden_lines(sheet, &roles, &views));
    let hidden_lines = hidden_lines::settle(&mut views, stated, choices.hidden, &mut assumed);

    let notes =
        PartNotes { pictures: placing::pictures(survey), ..callouts::part_notes(sheet, written) };
    let boxes = naming.seats.iter().map(|seat| {
        let bounds = found.islands[seat.island].bounds;
        ViewBox::new(seat.side, bounds.min, bounds.max)
    });
    Some(Reading {
        drawing: Drawing { views, tolerance, hidden_lines, projection: naming.projection, notes },
        views: boxes.collect(),
        parts: found.parts.len().max(1),
        healed,
        assumed,
        millimetres: scale.millimetres,
        other_unit: other_unit.map(|(unit, _)| unit),
        roles,
        short_lines: sorted.short_lines(),
        is_forced: choices.is_forced(),
        layout_faults: against_stated_projection(survey, naming).into_iter().collect(),
        choices,
        cost,
    })
}

/// What a sheet says of its hidden lines: in words, or as a plot by having next to none.
fn stated_hidden_lines(sheet: &Sheet, roles: &[Role], views: &[View]) -> Option<HiddenLines> {
    let in_words = labels::stated_hidden_lines(sheet).filter(|_| !roles.contains(&Role::Hidden));
    let is_bare = sheet.plotted.is_some()
        && hidden_lines::has_next_to_none(views)
        && !labels::vouches_for_hidden_lines(sheet);
    in_words.or(is_bare.then_some(HiddenLines::Omitted))
}

fn against_stated_projection(
    Survey { sheet, sorted, .. }: &Survey,
    naming: &Naming,
) -> Option<String> {
    let by_words = labels::stated_projection(sheet).map(|it| (it, "the sheet says"));
    let (stated, source) =
        by_words.or(sorted.projection.map(|it| (it, "its projection symbol says")))?;
    let (read, is_laid_out) =
        (naming.projection, naming.seats.len() > 1 && sheet.panels.is_empty());
    (is_laid_out && read != stated).then(|| {
        format!(
            "The views are laid out in {} angle, though {source} {} angle.",
            read.name(),
            stated.name()
        )
    })
}

fn confine_partial_views(survey: &Survey, naming: &Naming, views: &mut [View]) -> Vec<String> {
    let mut assumed = Vec::new();
    for (seat, view) in naming.seats.iter().zip(views) {
        let name = seat.side.name();
        if view.region.as_ref().is_some_and(Vec::is_empty) {
            view.confine_to(placing::region(survey, seat, view));
            assumed.push(format!("The {name} view ends in a break line, so it is a partial view."));
        }
        if survey.found.tiles[seat.island].mirror.is_some() {
            assumed
                .push(format!("The {name} view ends on a centre line, so it is mirrored in it."));
        }
    }
    assumed
}

/// False for a dimension of a detail, or of anything else that has a scale of its own.
fn is_at_scale(dimension: &Dimension, Survey { found, .. }: &Survey) -> bool {
    let is_of = |&at: &usize| is_on(found.islands[at].bounds, dimension.kind.anchors());
    let is_usual = |at: usize| found.is_seated(at) && found.tiles[at].zoom == 1.0;
    let mut owners = (0..found.islands.len()).filter(is_of).peekable();
    owners.peek().is_none() || owners.any(is_usual)
}

/// A unit of the sheet is so many `millimetres`, and one of its callouts is `written` long.
fn errors(survey: &Survey, choices: Choices, millimetres: f64, written: f64) -> SheetErrors {
    let Survey { sheet, settings, sorted, found, .. } = survey;
    let marks = found.seats().iter().flat_map(|seat| &found.islands[seat.island].marks);
    let rounding = || scale::precision(marks.map(|&mark| &sorted.curves[mark]), choices.healing);
    let diameters = survey.remarks.iter().flat_map(|it| it.callout.hole.diameters());
    let diameters = diameters.map(|diameter| diameter * written);
    SheetErrors {
        precision: millimetres * sheet.plotted.as_ref().map_or_else(rounding, |plot| plot.grid),
        dash_gap: sorted.dashing.map_or(0.0, |dashing| dashing.gap * millimetres),
        asked: settings.tolerance,
        stated: StatedSizes::of(sheet, millimetres).map(|it| it.with_diameters(diameters)),
    }
}

fn added_views(survey: &Survey, choices: Choices, millimetres: f64, tolerance: f64) -> Vec<View> {
    let view = |added: &Added| {
        let mut view = placing::added_view(survey, added, millimetres);
        view.section =
            added.caption.cut.map(|height| Section::full(height, sections::hatched(survey, &view)));
        smoothing::smooth(std::slice::from_mut(&mut view), tolerance, choices.arcs);
        view
    };
    survey.added.iter().map(view).collect()
}
