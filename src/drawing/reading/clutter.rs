//! Dimensions and hatching that were exploded to plain lines on the part's own layer.

use super::contacts::{Contacts, median, open_ends};
use super::counted;
use super::sorting::Sorted;
use crate::drawing::{Role, Sheet};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, angle_of, heading};

/// Lines meet an arrowhead when they come within this share of its length.
const TOUCH: f64 = 0.03;
/// An arrowhead is no longer than this many heights of the sheet's lettering.
const LONGEST_ARROWHEAD: f64 = 2.5;
/// Hatching has at least this many evenly spaced lines in a row.
const HATCH_RUN: usize = 5;

/// An arrowhead, or the oblique tick that stands for one.
struct Arrow {
    tip: Point2,
    /// From the tip to the middle of the base.
    back: Vector2,
    /// The lines that it is drawn with.
    marks: Vec<usize>,
}

/// Follows each arrowhead to its dimension line, and that to its extension lines.
pub(super) fn set_dimensions_aside(sheet: &Sheet, sorted: &mut Sorted) {
    let marks = sorted.of_part();
    let contacts = Contacts::among(&marks, &sorted.curves);
    let known = (0..sorted.roles.len()).filter(|&mark| sorted.roles[mark].style().is_none());
    let known = known.filter(|&mark| sorted.roles[mark] != Role::Centre);
    let known = Contacts::among(&known.collect::<Vec<_>>(), &sorted.curves);
    let mut arrows = filled_arrows(sheet);
    arrows.extend(drawn_arrows(sheet, &marks, &sorted.curves, &contacts));
    arrows.retain(|arrow| arrow.shafts(&known).is_empty() && !arrow.shafts(&contacts).is_empty());
    let parts = arrows.iter().flat_map(|arrow| [arrow.shafts(&contacts), arrow.marks.clone()]);
    let parts: Vec<usize> = parts.flatten().collect();
    let mut count = sorted.assign(parts.iter().copied(), Role::Dimension);
    // Each round frees the ends of more: extension lines, the line between them, a leader's tail.
    let mut joints: Vec<(Point2, f64)> =
        arrows.iter().map(|one| (one.tip, one.back.norm())).collect();
    let size = median(joints.iter().map(|joint| joint.1)).unwrap_or(0.0);
    joints.extend(parts.iter().flat_map(|&mark| sorted.curves[mark].ends()).map(|end| (end, size)));
    for _ in 0..if arrows.is_empty() { 0 } else { 2 } {
        let loose = loose_at(&joints, sorted);
        count += sorted.assign(loose, Role::Dimension);
    }
    if count > 0 {
        sorted
            .assumed
            .push(format!("Took {} at arrowheads as dimensions.", counted(count, "line")));
    }
}

/// The lines through these points that end in the open close by.
fn loose_at(joints: &[(Point2, f64)], sorted: &Sorted) -> Vec<usize> {
    let contacts = Contacts::among(&sorted.of_part(), &sorted.curves);
    let loose = |&(joint, size): &(Point2, f64)| {
        let lines: Vec<_> = contacts.at(joint, TOUCH * size).collect();
        // Chained dimensions each bring their own copy of an extension line.
        let is_open = |end: Point2, own: &Curve2| {
            let is_parallel =
                |other: &Curve2| other.tangent(0.5).perp(&own.tangent(0.5)).abs() < 1e-3;
            let mut others = contacts.at(end, TOUCH * size);
            others.all(|(_, other)| is_parallel(other) && other.distance(joint) <= TOUCH * size)
        };
        let spans_joints = |curve: &Curve2| {
            let is_joint =
                |end: &Point2| joints.iter().any(|(at, _)| (at - end).norm() <= TOUCH * size);
            let overshoots = |&(_, other): &(usize, &Curve2)| {
                other.ends().iter().any(|&end| {
                    (end - joint).norm() > TOUCH * size
                        && (end - joint).norm() < size
                        && is_open(end, other)
                })
            };
            lines.iter().any(overshoots) && curve.ends().iter().all(is_joint)
        };
        let is_loose = |curve: &Curve2| {
            let mut ends = curve.ends().into_iter();
            ends.any(|end| (end - joint).norm() <= 2.0 * size && is_open(end, curve))
                || spans_joints(curve)
        };
        let straight = lines.iter().filter(|(_, curve)| matches!(curve, Curve2::Line { .. }));
        straight.filter(|(_, curve)| is_loose(curve)).map(|&(mark, _)| mark).collect::<Vec<_>>()
    };
    joints.iter().flat_map(loose).collect()
}

impl Arrow {
    /// The curves that lead into it from behind.
    fn shafts(&self, contacts: &Contacts) -> Vec<usize> {
        let (base, length) = (self.tip + self.back, self.back.norm());
        let leads_in = |curve: &Curve2| {
            let is_along =
                curve.tangent(curve.nearest(base)).perp(&self.back).abs() < 0.25 * length;
            // An edge of the part would not stop at the arrowhead.
            is_along && curve.ends().iter().any(|end| (end - self.tip).norm() <= 2.5 * length)
        };
        let near = contacts.at(base, 3.0 * TOUCH * length);
        near.filter(|(mark, curve)| !self.marks.contains(mark) && leads_in(curve))
            .map(|(mark, _)| mark)
            .collect()
    }

    /// The arrowhead with two equal barbs from a tip, if they are at an arrowhead's angle.
    fn of_barbs(tip: Point2, [a, b]: [Vector2; 2], marks: Vec<usize>) -> Option<Self> {
        let is_even = (a.norm() - b.norm()).abs() <= TOUCH * a.norm();
        (is_even && (0.1..=0.8).contains(&a.angle(&b))).then(|| Self {
            tip,
            back: (a + b) / 2.0,
            marks,
        })
    }
}

fn filled_arrows(sheet: &Sheet) -> Vec<Arrow> {
    let outlines =
        sheet.hatches.iter().filter(|hatch| hatch.filled).flat_map(|hatch| &hatch.outlines);
    let arrow = |corners: &Vec<Point2>| {
        (0..3).find_map(|at| {
            let barbs = [1, 2].map(|step| corners[(at + step) % 3] - corners[at]);
            Arrow::of_barbs(corners[at], barbs, Vec::new())
        })
    };
    let is_triangle = |all: &&Vec<Point2>| all.len() == 3 || (all.len() == 4 && all[0] == all[3]);
    outlines.filter(is_triangle).filter_map(arrow).collect()
}

/// Arrowheads and ticks of plain lines. Parts have such shapes too, so they count only if they
/// are as small as the figures on the sheet.
fn drawn_arrows(
    sheet: &Sheet,
    marks: &[usize],
    curves: &[Curve2],
    contacts: &Contacts,
) -> Vec<Arrow> {
    let figures =
        sheet.texts.iter().filter(|text| text.text.contains(|l: char| l.is_ascii_digit()));
    let Some(height) = median(figures.map(|text| text.height)) else { return Vec::new() };
    let is_short = |curve: &Curve2| {
        matches!(curve, Curve2::Line { .. }) && curve.length() <= LONGEST_ARROWHEAD * height
    };
    let mut arrows = Vec::new();
    for &mark in marks.iter().filter(|&&mark| is_short(&curves[mark])) {
        let (curve, reach) = (&curves[mark], TOUCH * curves[mark].length());
        let [from, to] = curve.ends();
        for (tip, far) in [(from, to), (to, from)] {
            for (other, barb) in
                contacts.at(tip, reach).filter(|&(at, one)| at > mark && is_short(one))
            {
                let other_far = barb.at(if barb.nearest(tip) < 0.5 { 1.0 } else { 0.0 });
                let across = contacts.at(nalgebra::center(&far, &other_far), reach);
                let base =
                    across.filter(|(_, base)| base.length() <= (far - other_far).norm() + reach);
                let all = base.map(|(base, _)| base).chain([mark, other]).collect();
                arrows.extend(Arrow::of_barbs(tip, [far - tip, other_far - tip], all));
            }
        }
        if open_ends(curve).iter().all(|&(end, _)| contacts.is_free(end, mark, reach)) {
            arrows.extend(ticks(mark, curve));
        }
    }
    arrows
}

/// A tick crosses its dimension line at 45 degrees, and that line may leave it in any of four ways.
fn ticks(mark: usize, curve: &Curve2) -> impl Iterator<Item = Arrow> {
    let angle = angle_of(curve.tangent(0.5)) + std::f64::consts::FRAC_PI_4;
    let back = move |turns: u8| heading(angle + f64::from(turns) * std::f64::consts::FRAC_PI_2);
    (0..4).map(move |turns| Arrow {
        tip: curve.at(0.5),
        back: back(turns) * curve.length(),
        marks: vec![mark],
    })
}

/// Slanted, parallel, evenly spaced lines that end on the middles of others are hatching.
pub(super) fn set_hatching_aside(sorted: &mut Sorted) {
    let marks = sorted.of_part();
    let contacts = Contacts::among(&marks, &sorted.curves);
    let slant = |&mark: &usize| {
        let Curve2::Line { from, to } = sorted.curves[mark] else { return None };
        let angle = angle_of(to - from).to_degrees().rem_euclid(180.0);
        let is_corner = |end: Point2| {
            let reach = 1e-3 * (to - from).norm();
            let mut others = contacts.within(Bounds2::of([end]).grown(reach));
            others
                .any(|(at, one)| at != mark && one.ends().iter().any(|p| (p - end).norm() <= reach))
        };
        let is_slanted =
            (20.0..=70.0).contains(&(angle % 90.0)) && sorted.roles[mark] == Role::Visible;
        (is_slanted && !(is_corner(from) && is_corner(to))).then_some((angle, mark))
    };
    let mut slanted: Vec<(f64, usize)> = marks.iter().filter_map(slant).collect();
    slanted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let families = slanted.chunk_by(|a, b| b.0 - a.0 < 0.3).filter(|all| all.len() >= HATCH_RUN);
    let hatching: Vec<usize> =
        families.flat_map(|all| evenly_spaced(all, &sorted.curves)).collect();
    let count = sorted.assign(hatching, Role::Hatch);
    if count > 0 {
        sorted.assumed.push(format!("Took {} as hatching.", counted(count, "evenly spaced line")));
    }
}

/// Those of a family of parallel lines that are in a long enough row at its usual spacing.
fn evenly_spaced(family: &[(f64, usize)], curves: &[Curve2]) -> Vec<usize> {
    let along = heading(family[family.len() / 2].0.to_radians());
    let origin = curves[family[0].1].at(0.5);
    let offset = |mark: usize| along.perp(&(curves[mark].at(0.5) - origin));
    let mut offsets: Vec<f64> = family.iter().map(|&(_, mark)| offset(mark)).collect();
    offsets.sort_by(f64::total_cmp);
    let least = 1e-4 * (offsets[offsets.len() - 1] - offsets[0]);
    let steps = offsets.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > least);
    let Some(spacing) = median(steps) else { return Vec::new() };
    let is_drawn = |at: f64| super::placing::miss(&offsets, at).abs() <= 0.03 * spacing;
    let row =
        |at: f64, way: f64| (1..HATCH_RUN).take_while(|&n| is_drawn(at + way * n as f64)).count();
    let marks = family.iter().map(|&(_, mark)| mark);
    marks
        .filter(|&mark| row(offset(mark), spacing) + row(offset(mark), -spacing) + 1 >= HATCH_RUN)
        .collect()
}
