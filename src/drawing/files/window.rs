//! Shows part of a sheet through a window: an SVG clip path or a viewport.

use super::{Fault, SheetBuilder};
use crate::drawing::Mark;
use crate::drawing::area::{clipped, encloses};
use crate::geometry::Point2;

/// How much of each kind a sheet held at one time.
#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    marks: usize,
    texts: usize,
    hatches: usize,
    dimensions: usize,
    leaders: usize,
}

impl SheetBuilder {
    pub(super) fn bookmark(&self) -> Bookmark {
        let sheet = &self.sheet;
        Bookmark {
            marks: sheet.marks.len(),
            texts: sheet.texts.len(),
            hatches: sheet.hatches.len(),
            dimensions: sheet.dimensions.len(),
            leaders: sheet.leaders.len(),
        }
    }

    /// Drops all that was drawn since a bookmark.
    pub(super) fn go_back(&mut self, to: Bookmark) {
        let sheet = &mut self.sheet;
        sheet.marks.truncate(to.marks);
        sheet.texts.truncate(to.texts);
        sheet.hatches.truncate(to.hatches);
        sheet.dimensions.truncate(to.dimensions);
        sheet.leaders.truncate(to.leaders);
    }

    /// Keeps what shows in an area of all that was drawn since a bookmark, and tells how many
    /// lines of the part its edge cuts through.
    pub(super) fn clip(&mut self, since: Bookmark, area: &[Vec<Point2>]) -> Result<usize, Fault> {
        let corners: usize = area.iter().map(Vec::len).sum();
        self.count_points((self.sheet.marks.len() - since.marks) * (corners / 32))?;
        let (sheet, mut cut) = (&mut self.sheet, 0);
        for mark in sheet.marks.split_off(since.marks) {
            let pieces = clipped(&mark.curve, area);
            let is_cut = pieces.first().is_some_and(|first| *first != mark.curve);
            cut += usize::from(is_cut && mark.role.style().is_some());
            sheet.marks.extend(pieces.into_iter().map(|curve| Mark { curve, ..mark.clone() }));
        }
        let shows = |point: Point2| encloses(area, point);
        retain_from(&mut sheet.texts, since.texts, |text| shows(text.center()));
        retain_from(&mut sheet.hatches, since.hatches, |hatch| shows(hatch.bounds().center()));
        retain_from(&mut sheet.dimensions, since.dimensions, |one| shows(one.text_at));
        retain_from(&mut sheet.leaders, since.leaders, |leader| shows(leader.path[0]));
        Ok(cut)
    }
}

fn retain_from<T>(all: &mut Vec<T>, start: usize, keeps: impl FnMut(&T) -> bool) {
    let later = all.split_off(start);
    all.extend(later.into_iter().filter(keeps));
}
