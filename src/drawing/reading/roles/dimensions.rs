//! Dimensions that were exploded to plain lines on the part's own layer.

use super::arrowheads::{self, Arrow, TOUCH};
use super::sorted::Sorted;
use crate::drawing::reading::curves::{Contacts, median, open_ends};
use crate::drawing::{Role, Sheet};
use crate::geometry::{Curve2, Point2, Tolerance, Vector2};
use crate::support::counted;

/// Follows each arrowhead to its dimension line, and that to its extension lines.
pub fn set_aside(sheet: &Sheet, sorted: &mut Sorted) {
    let mut marks = sorted.of_part();
    marks.retain(|&mark| sorted.roles[mark] == Role::Visible);
    let contacts = Contacts::among(&marks, &sorted.curves);
    let known = (0..sorted.roles.len()).filter(|&mark| sorted.roles[mark].style().is_none());
    let known = known.filter(|&mark| sorted.roles[mark] != Role::Centre);
    let known = Contacts::among(&known.collect::<Vec<_>>(), &sorted.curves);
    let mut arrows = arrowheads::find(sheet, &marks, &sorted.curves, &contacts);
    arrows.retain(|arrow| arrow.shafts(&known).is_empty() && !arrow.shafts(&contacts).is_empty());
    let parts = arrows.iter().flat_map(|arrow| [arrow.shafts(&contacts), arrow.marks.clone()]);
    let parts: Vec<usize> = parts.flatten().collect();
    let mut count = sorted.assign(parts.iter().copied(), Role::Dimension);
    let rest = sorted.of_part();
    let contacts = Contacts::among(&rest, &sorted.curves);
    let tips: Vec<Curve2> =
        arrows.iter().map(|arrow| Curve2::Line { from: arrow.tip, to: arrow.tip }).collect();
    let tips = Contacts::new(tips.iter().enumerate());
    let loose = arrows.iter().flat_map(|arrow| arrow.loose_lines(&contacts, &tips));
    let size = median(arrows.iter().map(|arrow| arrow.back.norm())).unwrap_or(0.0);
    let joints = parts.iter().flat_map(|&mark| sorted.curves[mark].ends());
    let loose: Vec<usize> =
        loose.chain(joints.flat_map(|joint| shoulders(joint, size, &contacts))).collect();
    let loose = loose.into_iter().filter(|mark| marks.binary_search(mark).is_ok());
    count += sorted.assign(loose, Role::Dimension);
    if count > 0 {
        sorted
            .assumed
            .push(format!("Took {} at arrowheads as dimensions.", counted(count, "line")));
    }
}

/// Whether a line ends in the open. Chained dimensions each bring their own copy of an extension
/// line, so lines along it do not count, unless they carry on.
fn is_open(line: &Curve2, end: Point2, reach: f64, contacts: &Contacts) -> bool {
    let is_copy = |other: &Curve2| {
        other.tangent(0.5).perp(&line.tangent(0.5)).abs() < Tolerance::DRAWN_PARALLEL
            && other.ends().iter().any(|at| {
                (at - end).norm() <= reach && line.distance(other.at(0.5)) <= other.length() / 2.0
            })
    };
    contacts.at(end, reach).all(|(_, other)| is_copy(other))
}

/// The short lines that lead from the end of a leader to its text.
fn shoulders(joint: Point2, size: f64, contacts: &Contacts) -> Vec<usize> {
    let is_shoulder = |line: &Curve2| {
        let is_loose = |&end: &Point2| is_open(line, end, TOUCH * size, contacts);
        matches!(line, Curve2::Line { .. })
            && line.length() <= 12.0 * size
            && line.ends().iter().all(is_loose)
    };
    contacts
        .at(joint, TOUCH * size)
        .filter(|(_, line)| is_shoulder(line))
        .map(|(mark, _)| mark)
        .collect()
}

impl Arrow {
    /// The curves that lead into it from behind.
    fn shafts(&self, contacts: &Contacts) -> Vec<usize> {
        let (base, length) = (self.tip + self.back, self.back.norm());
        let leads_in = |mark: usize, curve: &Curve2| {
            let is_along =
                curve.tangent(curve.nearest(base)).perp(&self.back).abs() < 0.25 * length;
            // An edge of the part would stop neither at the arrowhead nor in the open.
            let stops = |&(end, _): &(Point2, Vector2)| {
                (end - self.tip).norm() <= 2.5 * length
                    || contacts.is_free(end, mark, TOUCH * length)
            };
            is_along && !self.marks.contains(&mark) && open_ends(curve).iter().any(stops)
        };
        let near = contacts.at(base, 3.0 * TOUCH * length);
        near.filter(|&(mark, curve)| leads_in(mark, curve)).map(|(mark, _)| mark).collect()
    }

    /// Its extension line, and a line that runs on from its tip to a centre or another tip.
    fn loose_lines(&self, contacts: &Contacts, tips: &Contacts) -> Vec<usize> {
        let (length, reach) = (self.back.norm(), TOUCH * self.back.norm());
        let is_loose = |line: &Curve2| {
            let is_open = |end: Point2| is_open(line, end, reach, contacts);
            let is_near = |end: Point2| (end - self.tip).norm() <= 2.0 * length;
            let is_tip = |&end: &Point2| tips.at(end, reach).next().is_some();
            match line.tangent(0.5).perp(&self.back).abs() < Tolerance::ROUGHLY_PARALLEL * length {
                true => line.ends().into_iter().any(is_open) || line.ends().iter().all(is_tip),
                false => line.ends().into_iter().any(|end| is_near(end) && is_open(end)),
            }
        };
        let lines =
            contacts.at(self.tip, reach).filter(|(_, one)| matches!(one, Curve2::Line { .. }));
        lines.filter(|(_, line)| is_loose(line)).map(|(mark, _)| mark).collect()
    }
}
