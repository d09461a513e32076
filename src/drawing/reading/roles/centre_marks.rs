//! Centre marks and radial guides that are drawn with the part's own pen.

use super::sorted::Sorted;
use crate::drawing::reading::curves::Contacts;
use crate::drawing::{Role, Sheet};
use crate::geometry::{Bounds2, Curve2, Point2, PointPool};
use crate::support::{Sort, counted};

/// A line runs through a centre when it misses it by less than this share of the radius.
const THROUGH: f64 = 2e-3;
/// An end is in the open when nothing is within this share of its line's length.
const CLEAR: f64 = 0.02;

/// A cross that is not at the centre of an arc is at most this share of the sheet across.
const SMALL: f64 = 0.02;

/// No edge of a part starts at the centre of a hole, or crosses another there, and then ends in
/// the open.
pub(super) fn set_aside(sheet: &Sheet, sorted: &mut Sorted) {
    let marks = sorted.of_part();
    let contacts = Contacts::among(&marks, &sorted.curves);
    let mut arcs: Vec<(Point2, f64)> = (marks.iter())
        .filter_map(|&mark| match sorted.curves[mark] {
            Curve2::Arc { center, radius, sweep, .. } if sweep > 1.5 => Some((center, radius)),
            _ => None,
        })
        .collect();
    arcs.extend(small_crosses(
        &marks,
        &sorted.curves,
        SMALL * sheet.bounds().size().max(),
        &contacts,
    ));
    arcs.sort_by_number_descending(|it| it.1);
    let Some(&(_, least)) = arcs.last().filter(|arc| arc.1 > 0.0) else { return };
    let mut centers = PointPool::new(THROUGH * least);
    arcs.retain(|&(center, _)| centers.points().len() == centers.insert(center));
    let mut found: Vec<usize> =
        arcs.iter().flat_map(|&(center, radius)| lines_at(center, radius, &contacts)).collect();
    found.retain(|&mark| sheet.marks[mark].role == Role::Visible);
    let count = sorted.assign(found, Role::Centre);
    if count > 0 {
        sorted.assumed.push(format!("Took {} as centre marks.", counted(count, "loose line")));
    }
}

/// The middle and the length of each short line that one like it crosses squarely, middle on
/// middle. The centre that they mark may be of an arc that is not drawn.
fn small_crosses(
    marks: &[usize],
    curves: &[Curve2],
    longest: f64,
    contacts: &Contacts,
) -> Vec<(Point2, f64)> {
    let lines = marks
        .iter()
        .map(|&mark| &curves[mark])
        .filter(|curve| matches!(curve, Curve2::Line { .. }));
    let crosses = lines.map(|line| (line, line.length())).filter(|&(line, length)| {
        let is_mate = |other: &Curve2| {
            (other.at(0.5) - line.at(0.5)).norm() + (other.length() - length).abs()
                <= THROUGH * length
                && other.tangent(0.5).dot(&line.tangent(0.5)).abs() < CLEAR
        };
        length <= longest
            && contacts.at(line.at(0.5), THROUGH * length).any(|(_, other)| is_mate(other))
    });
    crosses.map(|(line, length)| (line.at(0.5), length)).collect()
}

fn lines_at(center: Point2, radius: f64, contacts: &Contacts) -> Vec<usize> {
    let reach = THROUGH * radius;
    let is_radial = |curve: &Curve2| matches!(curve, Curve2::Line { from, .. } if curve.tangent(0.5).perp(&(center - from)).abs() <= reach);
    let is_loose = |&(_, line): &(usize, &Curve2)| {
        let is_open = |end: Point2| match (end - center).norm() <= reach {
            true => contacts.at(end, reach).all(|(_, other)| is_radial(other)),
            // Each dimension of an arc may bring its own copy of the mark.
            false => contacts.at(end, CLEAR * line.length()).all(|(_, other)| {
                is_radial(other) && (other.at(0.5) - line.at(0.5)).norm() <= reach
            }),
        };
        is_radial(line) && line.ends().into_iter().all(is_open)
    };
    let cross: Vec<(usize, &Curve2)> = contacts.at(center, reach).filter(is_loose).collect();
    let is_along = |a: &Curve2, b: &Curve2| a.tangent(0.5).perp(&b.tangent(0.5)).abs() < CLEAR;
    let is_spoke = |line: &Curve2| line.ends().iter().any(|end| (end - center).norm() <= reach);
    if cross.iter().all(|(_, line)| is_along(line, cross[0].1) && !is_spoke(line)) {
        return Vec::new();
    }
    // The arms of a mark carry on from its cross after a gap.
    let arms = contacts.within(Bounds2::of([center]).grown(radius)).filter(|one| is_radial(one.1));
    let arms = arms.filter(|(_, arm)| cross.iter().any(|(_, line)| is_along(line, arm)));
    arms.filter(is_loose).chain(cross.iter().copied()).map(|(mark, _)| mark).collect()
}
