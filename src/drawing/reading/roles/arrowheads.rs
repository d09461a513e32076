//! Arrowheads, whether they are filled or drawn with lines.

use crate::drawing::Sheet;
use crate::drawing::reading::curves::{Contacts, median};
use crate::geometry::{Curve2, Point2, Vector2, angle_of, heading};

/// Lines meet an arrowhead when they come within this share of its length.
pub const TOUCH: f64 = 0.03;

/// An arrowhead is no longer than this many heights of the sheet's lettering.
const LONGEST_ARROWHEAD: f64 = 2.5;

/// An arrowhead, or the oblique tick that stands for one.
pub struct Arrow {
    pub tip: Point2,
    /// From the tip to the middle of the base.
    pub back: Vector2,
    /// The lines that it is drawn with.
    pub marks: Vec<usize>,
}

/// The filled ones, and those that are drawn with some marks.
pub fn find(sheet: &Sheet, marks: &[usize], curves: &[Curve2], contacts: &Contacts) -> Vec<Arrow> {
    let mut arrows = filled_arrows(sheet);
    arrows.extend(drawn_arrows(sheet, marks, curves, contacts));
    arrows
}

impl Arrow {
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
        // A tick sits where a dimension line meets its extension line.
        let is_crossed =
            || contacts.at(curve.at(0.5), reach).filter(|&(at, _)| at != mark).count() > 1;
        if curve.ends().iter().all(|&end| contacts.is_free(end, mark, reach)) && is_crossed() {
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
