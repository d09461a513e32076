//! Leaders with no arrowhead, and other loose lines on the layer of the dimensions.

use std::collections::BTreeSet;

use super::sorted::Sorted;
use crate::drawing::reading::curves::{Contacts, open_ends};
use crate::drawing::{Role, Sheet};
use crate::geometry::Tolerance;
use crate::support::counted;

/// A leader has no more lines than this.
const MAX_LINKS: usize = 3;

/// Where the dimensions have a layer apart from most of the part, a line on it that ends in the
/// open is no edge.
pub(super) fn set_aside(sheet: &Sheet, sorted: &mut Sorted) {
    let layer = |mark: usize| sheet.marks[mark].pen.layer.as_str();
    let layers: BTreeSet<&str> = (0..sheet.marks.len())
        .filter(|&mark| sheet.marks[mark].role == Role::Dimension)
        .map(layer)
        .collect();
    let visible = sorted.with_role(|role| role == Role::Visible);
    let suspects: Vec<usize> =
        visible.iter().copied().filter(|&mark| layers.contains(layer(mark))).collect();
    if suspects.is_empty() || 4 * suspects.len() > visible.len() || sheet.plotted.is_some() {
        return;
    }
    let mut count = 0;
    for _ in 0..MAX_LINKS {
        let contacts = Contacts::among(&sorted.of_part(), &sorted.curves);
        let is_loose = |&mark: &usize| {
            let curve = &sorted.curves[mark];
            curve.as_conic().is_none()
                && open_ends(curve).iter().any(|&(end, _)| {
                    contacts.is_free(end, mark, Tolerance::DRAWN_TOUCH * curve.length())
                })
        };
        let loose: Vec<usize> = suspects.iter().copied().filter(is_loose).collect();
        count += sorted.assign(loose, Role::Dimension);
    }
    if count > 0 {
        sorted
            .assumed
            .push(format!("Set aside {} on a layer of dimensions.", counted(count, "loose line")));
    }
}
