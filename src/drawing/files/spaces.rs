//! Chooses which of a file's spaces is the drawing: its model space, or one of its layouts.

use super::panels;
use crate::drawing::reading::side_named_in;
use crate::drawing::{Sheet, Side, ViewName};
use crate::geometry::{Tolerance, Vector2};

/// Of spaces that are searched for views.
const MAX_SPACES: usize = 16;
/// The ways to give two or three layouts the front, the top and a side view, the usual order first.
const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [2, 0, 1], [1, 2, 0], [2, 1, 0]];

pub(super) struct Space {
    pub sheet: Sheet,
    /// It shows the model through viewports, whose edges cut no line of it. A layout that nobody
    /// has set up shows the model too, but at any place and size.
    pub shows_whole_lines: bool,
    /// The place of its tab, which is 0 for model space, and the name on that.
    pub tab: (i64, String),
}

impl From<Sheet> for Space {
    fn from(sheet: Sheet) -> Self {
        Self { sheet, shows_whole_lines: false, tab: (0, String::new()) }
    }
}

/// The space with most views, of one or more. On a tie, a layout that frames some of the model
/// tells which part of it is meant, and one that shows all of it may have dimensions of its own.
pub(super) fn choose(mut spaces: Vec<Space>) -> Sheet {
    if spaces.len() == 1 {
        return spaces.remove(0).sheet;
    }
    let views: Vec<Vec<Vector2>> =
        spaces.iter().take(MAX_SPACES).map(|it| it.sheet.view_sizes()).collect();
    if views.iter().all(Vec::is_empty)
        && let Some(joined) = with_a_view_on_each(&spaces)
    {
        return joined;
    }
    let are_alike = |a: usize, b: usize| {
        let is_same =
            |(a, b): (&Vector2, &Vector2)| (a - b).norm() <= Tolerance::REWRITTEN * a.norm();
        views[a].len() == views[b].len() && views[a].iter().zip(&views[b]).all(is_same)
    };
    let said = |at: usize| spaces[at].sheet.dimensions.len() + spaces[at].sheet.leaders.len();
    let merit = |&at: &usize| {
        let is_whole = spaces[at].shows_whole_lines;
        (views[at].len(), is_whole && !are_alike(at, 0), is_whole && said(at) > said(0))
    };
    let best = (0..views.len()).rev().max_by_key(merit).unwrap_or(0);
    let has_others = (0..views.len()).any(|at| !views[at].is_empty() && !are_alike(at, best));
    let says_more = (0..views.len()).any(|at| said(at) > said(best));
    let mut sheet = spaces.swap_remove(best).sheet;
    let unread = "Another layout has dimensions, which are not read.";
    sheet.warnings.extend((says_more && !has_others).then(|| unread.into()));
    sheet.warnings.extend(has_others.then(|| match best {
        0 => "A layout shows other views, which are not read.".into(),
        _ => "One layout is read. Model space or another layout shows other views.".into(),
    }));
    sheet
}

/// The layouts as one sheet, if each has one view. Their tabs or their captions name the views, or
/// else their sizes do.
fn with_a_view_on_each(spaces: &[Space]) -> Option<Sheet> {
    let mut layouts: Vec<&Space> =
        spaces.iter().take(MAX_SPACES).filter(|it| it.tab.0 > 0).collect();
    layouts.sort_by_key(|layout| layout.tab.0);
    let side = |layout: &&Space| {
        let mut captions = layout.sheet.texts.iter().map(|text| &text.text);
        side_named_in(&layout.tab.1)
            .or_else(|| captions.find_map(|it| side_named_in(it)))
            .map(ViewName::Of)
    };
    let named: Option<Vec<ViewName>> = layouts.iter().map(side).collect();
    let usual = [ViewName::Of(Side::Front), ViewName::Of(Side::Top), ViewName::EitherSide];
    let orders = ORDERS.iter().filter(|_| layouts.len() <= usual.len());
    let orders = orders.map(|order| order[..layouts.len()].iter().map(|&at| usual[at]).collect());
    named.into_iter().chain(orders).filter(|names: &Vec<_>| names.len() > 1).find_map(|names| {
        let sheets = names.iter().zip(&layouts).map(|(&name, layout)| (name, layout.sheet.clone()));
        let mut sheet = panels::join(sheets.collect()).ok().filter(Sheet::has_views_of_one_size)?;
        let each = names
            .iter()
            .zip(&layouts)
            .map(|(name, it)| format!("{:?} the {} view", it.tab.1, name.name()));
        sheet.warnings.push(format!(
            "Each layout is taken as one view: {}.",
            each.collect::<Vec<_>>().join(", ")
        ));
        Some(sheet)
    })
}
