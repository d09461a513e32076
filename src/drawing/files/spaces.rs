//! Chooses which of a file's spaces is the drawing: its model space, or one of its layouts.

use crate::drawing::Sheet;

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

/// The space with most views, of one or more. On a tie, a layout that frames the model tells
/// which part of the model is meant.
pub(super) fn choose(mut spaces: Vec<Space>) -> Sheet {
    if spaces.len() == 1 {
        return spaces.remove(0).sheet;
    }
    let counts: Vec<usize> =
        spaces.iter().take(MAX_SPACES).map(|it| it.sheet.view_count()).collect();
    let merit = |&at: &usize| (counts[at], counts[at] > 0 && spaces[at].shows_whole_lines);
    let best = (0..counts.len()).rev().max_by_key(merit).unwrap_or(0);
    let is_own = |at: &usize| *at != best && counts[*at] > 0 && *at > 0;
    let others = (0..counts.len()).filter(is_own).count();
    let mut sheet = spaces.swap_remove(best).sheet;
    if best > 0 && counts[0] > 0 {
        sheet.warnings.push("A layout is read, and not the whole of model space.".into());
    }
    if others > 0 {
        sheet.warnings.push(format!("Layouts that have views too but are not read: {others}."));
    }
    sheet
}
