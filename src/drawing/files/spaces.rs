//! Chooses which of a file's spaces is the drawing: its model space, or one of its layouts.

use crate::drawing::Sheet;
use crate::geometry::Vector2;

/// Of spaces that are searched for views.
const MAX_SPACES: usize = 16;

pub(super) struct Space {
    pub sheet: Sheet,
    /// It shows the model through viewports, whose edges cut no line of it. A layout that nobody
    /// has set up shows the model too, but at any place and size.
    pub shows_whole_lines: bool,
}

impl From<Sheet> for Space {
    fn from(sheet: Sheet) -> Self {
        Self { sheet, shows_whole_lines: false }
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
    let are_alike = |a: usize, b: usize| {
        let is_same = |(a, b): (&Vector2, &Vector2)| (a - b).norm() <= 1e-6 * a.norm();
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
