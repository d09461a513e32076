//! Finds the views among a sheet's curves, and sets the rest aside.

mod auxiliary;
mod extent;
mod found;
mod islands;
mod layout;
mod leftovers;
pub(super) mod oblique;
mod panels;
mod parts;
mod search;
mod single;
mod tiles;

pub(super) use self::found::{Auxiliary, FoundViews};
use self::found::{REACHES, WIDE_REACHES, heaviest, marks_within, upright};
use self::islands::Island;
pub(super) use self::layout::{Naming, Seat, sizes_agree};
use self::search::{ViewSearch, agreement};
pub(super) use self::tiles::{Tile, TileKind, is_on};
use super::curves::Contacts;
use super::roles::Sorted;
use crate::drawing::{Pattern, Role, Settings, Sheet};
use crate::geometry::Curve2;
use crate::support::{FileError, counted};

/// Of layers that are tried in another role.
const MAX_LAYERS: usize = 16;

pub(super) fn find(
    sheet: &Sheet,
    settings: &Settings,
    sorted: &mut Sorted,
) -> Result<FoundViews, FileError> {
    let mut found = if !settings.views.is_empty() {
        in_boxes(sheet, settings, sorted).map_err(|cause| FileError::new(&sheet.file, cause))?
    } else if sheet.plotted.as_ref().is_some_and(|it| it.is_assembly) {
        let cause = "shows an assembly, by its balloons and its list of parts. Give the drawing of \
                     one part, or box that part's views with --view";
        return Err(FileError::new(&sheet.file, cause));
    } else if !sheet.panels.is_empty() {
        panels::find(sheet, settings, sorted)?
    } else {
        let first = on_sheet(sheet, settings, sorted).ok_or_else(|| no_views(sheet))?;
        parts::chosen(first, ViewSearch { sheet, settings, sorted })
            .map_err(|cause| FileError::new(&sheet.file, cause))?
    };
    let looks_one_way = |naming: &Naming| {
        let first = naming.seats[0].side.towards();
        naming.seats.iter().all(|seat| seat.side.towards().dot(&first).abs() > 0.5)
    };
    let is_settled_by_one = || single::find(ViewSearch { sheet, settings, sorted }).is_some();
    if found.namings.iter().all(looks_one_way) && !is_settled_by_one() {
        return Err(FileError::new(&sheet.file, "needs two views at right angles to each other"));
    }
    let views = || found.seats().iter().map(|seat| found.islands[seat.island].bounds);
    if let Some(flaw) =
        sheet.flaws.iter().find(|flaw| views().any(|view| view.overlaps(&flaw.bounds)))
    {
        return Err(FileError::new(&sheet.file, flaw.cause.clone()));
    }
    found.auxiliaries = auxiliary::find(&found, &sorted.curves);
    leftovers::set_aside(&found, sheet, settings, sorted);
    Ok(found)
}

/// Views in rows and columns, or one view if that outweighs them. Failing that, some lines must
/// have other roles.
fn on_sheet(sheet: &Sheet, settings: &Settings, sorted: &mut Sorted) -> Option<FoundViews> {
    let search = ViewSearch { sheet, settings, sorted };
    let (laid_out, single) = (search.with_reaches(&REACHES), single::find(search));
    if let Some(laid_out) = laid_out {
        return heaviest([search.across_gaps(laid_out)].into_iter().chain(single));
    }
    let recast =
        by_recasting_a_layer(sheet, settings, sorted).or_else(|| without_guide_lines(search));
    match recast
        .filter(|(found, _)| single.as_ref().is_none_or(|single| found.weight > single.weight))
    {
        Some((found, recast)) => {
            *sorted = recast;
            Some(found)
        }
        None => single.or_else(|| search.with_reaches(&WIDE_REACHES)),
    }
}

/// Projectors on the part's own layer tie the views together. Unlike an edge, each ends in the
/// open.
fn without_guide_lines(search: ViewSearch) -> Option<(FoundViews, Sorted)> {
    let (marks, curves) = (search.sorted.of_part(), &search.sorted.curves);
    let contacts = Contacts::among(&marks, curves);
    let is_guide = |&mark: &usize| {
        let is_free = |&end| contacts.is_free(end, mark, REACHES[1] * curves[mark].length());
        matches!(curves[mark], Curve2::Line { .. }) && curves[mark].ends().iter().any(is_free)
    };
    let mut recast = search.sorted.clone();
    let count = recast.assign(marks.iter().copied().filter(is_guide), Role::Construction);
    recast.assumed.push(format!(
        "Took {} with a loose end as guides, or no views show.",
        counted(count, "line")
    ));
    let found =
        (count > 0).then(|| ViewSearch { sorted: &recast, ..search }.with_reaches(&REACHES))??;
    found.is_seated(0).then_some((found, recast))
}

fn no_views(sheet: &Sheet) -> FileError {
    let cause = "has no two views that stand side by side or one above the other and agree in \
                 size. Box the views with --view, set a layer aside with --layer, or give one \
                 file a view with --front and --top";
    let warnings = sheet.warnings.iter().map(|warning| warning.trim_end_matches('.'));
    FileError::new(&sheet.file, [cause].into_iter().chain(warnings).collect::<Vec<_>>().join(". "))
}

/// When no views show, one layer may have guide lines that tie them together, or hold the part
/// though its name says otherwise.
fn by_recasting_a_layer(
    sheet: &Sheet,
    settings: &Settings,
    sorted: &Sorted,
) -> Option<(FoundViews, Sorted)> {
    // On a plot, the dimensions have shown which lines are the part.
    if sheet.plotted.is_some() && !sheet.dimensions.is_empty() {
        return None;
    }
    let attempt = |layer: &str| {
        let marks: Vec<usize> =
            (0..sheet.marks.len()).filter(|&mark| sheet.marks[mark].pen.layer == layer).collect();
        let mut recast = sorted.clone();
        let role = if marks.iter().any(|&mark| sorted.roles[mark].style().is_some()) {
            recast.assign(marks, Role::Construction);
            "construction lines"
        } else {
            for (pattern, role) in
                [(Pattern::Continuous, Role::Visible), (Pattern::Dashed, Role::Hidden)]
            {
                let is_drawn_so = |&&mark: &&usize| {
                    sheet.marks[mark].pen.pattern == pattern
                        && matches!(sorted.roles[mark], Role::Frame | Role::Text)
                };
                recast.assign(marks.iter().filter(is_drawn_so).copied(), role);
            }
            "the part"
        };
        recast.assumed.push(format!("The layer {layer:?} is taken as {role}, or no views show."));
        Some((ViewSearch { sheet, settings, sorted: &recast }.with_reaches(&REACHES)?, recast))
    };
    let attempts = sheet.layers().into_iter().take(MAX_LAYERS).filter_map(attempt);
    attempts.min_by(|a, b| b.0.weight.total_cmp(&a.0.weight))
}

/// The user's boxes. Their places on the sheet still tell which of them are turned.
fn in_boxes(sheet: &Sheet, settings: &Settings, sorted: &Sorted) -> Result<FoundViews, String> {
    let (mut islands, mut names) = (Vec::new(), Vec::new());
    for view in &settings.views {
        let marks = marks_within(view.bounds(), sorted);
        if marks.is_empty() {
            return Err(format!("the box of the {} view holds no whole line", view.side.name()));
        }
        names.push((islands.len(), view.side));
        islands.push(Island::of(marks, &sorted.curves));
    }
    let tiles = tiles::of(&islands, sheet, sorted);
    let plain = || names.iter().filter(|&&(at, _)| tiles[at].kind != TileKind::Section);
    if let Some((_, side)) =
        plain().find(|one| plain().filter(|other| other.1 == one.1).count() > 1)
    {
        return Err(format!("two boxes are named {}, and neither is hatched", side.name()));
    }
    let mut laid_out = layout::namings(&tiles);
    laid_out.retain(|naming| agreement(naming, &names) == names.len());
    let naming = laid_out.into_iter().next().unwrap_or_else(|| upright(&names, settings));
    Ok(FoundViews { islands, tiles, namings: vec![naming], ..FoundViews::default() })
}
