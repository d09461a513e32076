//! The marks of cutting planes: a stroke at each end, with a letter or an arrow or both, and the
//! corners between them.

use std::collections::HashSet;

use super::arrowheads::{self, Arrow};
use super::sorted::{CuttingLine, Sorted};
use crate::drawing::reading::curves::Contacts;
use crate::drawing::reading::labels;
use crate::drawing::{Role, Sheet, Text};
use crate::geometry::{Bounds2, Curve2, Point2, Tolerance, Vector2};
use crate::support::Sort;

/// A stroke, or its arrow, is no farther from its letter than this many of the letter's heights.
const LETTER_REACH: f64 = 5.0;
/// An arrow with its shaft is no longer than this many of its heads.
const LONGEST_ARROW: f64 = 6.0;
/// Points meet within this share of the sheet's size.
const MEET: f64 = 3e-4;
const MAX_CORNERS: usize = 6;
/// Of letters, and of ends, that are tried in pairs.
const MAX_ENDS: usize = 96;

/// What may be one end of a cutting line.
struct CutEnd<'a> {
    stroke: usize,
    at: Point2,
    inwards: Vector2,
    /// With the lines of its shaft.
    arrow: Option<(&'a Arrow, Vec<usize>)>,
    /// With how far off it is, in its own heights.
    letter: Option<(&'a Text, f64)>,
    /// Its layer says that it is a cutting line.
    is_filed: bool,
}

/// A cutting line that two ends may make, or one alone.
struct CutCandidate<'a> {
    ends: Vec<&'a CutEnd<'a>>,
    path: Vec<Point2>,
    /// The strokes at its corners.
    bends: Vec<usize>,
}

struct CutFinder<'a> {
    sheet: &'a Sheet,
    sorted: &'a Sorted,
    lines: Contacts<'a>,
    part: Contacts<'a>,
    letters: Vec<&'a Text>,
    reach: f64,
}

pub(super) fn set_aside(sheet: &Sheet, sorted: &mut Sorted) {
    let mut marks = sorted.with_role(|role| !matches!(role, Role::Frame | Role::Hatch));
    marks.retain(|&mark| matches!(sorted.curves[mark], Curve2::Line { .. }));
    let finder = CutFinder {
        sheet,
        sorted,
        lines: Contacts::among(&marks, &sorted.curves),
        part: Contacts::among(&sorted.of_part(), &sorted.curves),
        letters: sheet
            .texts
            .iter()
            .filter(|text| labels::is_letter(&text.text))
            .take(MAX_ENDS)
            .collect(),
        reach: MEET * sheet.bounds().size().max(),
    };
    let arrows = arrowheads::find(sheet, &marks, &sorted.curves, &finder.lines);
    let ends = finder.ends(&marks, &arrows);
    let chosen = cheapest(finder.candidates(&ends));
    let lines = chosen.iter().map(CutCandidate::line).collect();
    let mut used: Vec<usize> =
        chosen.iter().filter(|one| one.ends.len() == 2).flat_map(CutCandidate::marks).collect();
    used.retain(|&mark| sorted.roles[mark] != Role::Centre);
    sorted.cutting_lines = lines;
    sorted.assign(used, Role::Cut);
}

/// The likeliest candidates that share no letter, stroke or arrow.
fn cheapest(mut all: Vec<CutCandidate>) -> Vec<CutCandidate> {
    all.sort_by_number(|it| it.cost());
    let mut chosen: Vec<CutCandidate> = Vec::new();
    for one in all {
        let clashes = |other: &CutCandidate| {
            let shares_letter = one.letter().is_some() && one.letter() == other.letter();
            let shaft = one.ends[0].arrow.iter().flat_map(|(_, shaft)| shaft);
            let mut own = one.ends.iter().map(|end| &end.stroke).chain(shaft);
            shares_letter || own.any(|mark| other.marks().contains(mark))
        };
        if !chosen.iter().any(clashes) {
            chosen.push(one);
        }
    }
    chosen
}

impl CutCandidate<'_> {
    fn letter(&self) -> Option<&str> {
        self.ends[0].letter.map(|(text, _)| labels::bare_letter(&text.text))
    }

    fn cost(&self) -> f64 {
        let of_end = |end: &&CutEnd| {
            end.letter.map_or(LETTER_REACH, |(_, far)| far)
                + if end.arrow.is_some() || end.is_filed { 0.0 } else { LETTER_REACH }
        };
        let missing = 3.0 * LETTER_REACH * (2 - self.ends.len()) as f64;
        self.ends.iter().map(of_end).sum::<f64>() + missing + (self.path.len() - 2) as f64
    }

    fn marks(&self) -> Vec<usize> {
        let arrows = self.ends.iter().flat_map(|end| &end.arrow);
        let arrows = arrows.flat_map(|(head, shaft)| head.marks.iter().chain(shaft)).copied();
        self.ends
            .iter()
            .map(|end| end.stroke)
            .chain(arrows)
            .chain(self.bends.iter().copied())
            .collect()
    }

    fn line(&self) -> CuttingLine {
        let squared = |way: Vector2| Vector2::ith(way.iamax(), way[way.iamax()].signum());
        let [sight, last_sight] = [0, self.ends.len() - 1]
            .map(|end| self.ends[end].arrow.as_ref().map(|(arrow, _)| squared(-arrow.back)));
        CuttingLine {
            letter: self.letter().map(String::from),
            path: self.path.clone(),
            sight,
            last_sight,
        }
    }
}

impl<'a> CutFinder<'a> {
    fn ends(&self, marks: &[usize], arrows: &'a [Arrow]) -> Vec<CutEnd<'a>> {
        let near = |bounds: Bounds2| self.lines.within(bounds).map(|(mark, _)| mark);
        let room =
            |arrow: &Arrow| Bounds2::of([arrow.tip]).grown(LONGEST_ARROW * arrow.back.norm());
        // The base of a head may be on the layer of cutting lines. A tick may be a stroke itself.
        let heads = arrows.iter().filter(|arrow| arrow.marks.len() > 1);
        let of_heads: HashSet<usize> = heads.flat_map(|arrow| &arrow.marks).copied().collect();
        // The arrows of a dimension face each other or stand back to back.
        let arrows: Vec<&Arrow> = arrows
            .iter()
            .take(16 * MAX_ENDS)
            .filter(|arrow| !self.is_measuring(arrow))
            .filter(|arrow| {
                self.is_by_letter(arrow) || !is_opposed(arrow, arrows, self.sorted.grid)
            })
            .collect();
        let by_letters = self
            .letters
            .iter()
            .flat_map(|text| near(Bounds2::of([text.center()]).grown(LETTER_REACH * text.height)));
        let mut strokes: Vec<usize> =
            arrows.iter().flat_map(|arrow| near(room(arrow))).chain(by_letters).collect();
        strokes.extend(marks.iter().filter(|&&mark| self.sorted.roles[mark] == Role::Cut));
        strokes.retain(|stroke| !of_heads.contains(stroke));
        strokes.sort_unstable();
        strokes.dedup();
        let ends = strokes.into_iter().flat_map(|stroke| [0, 1].map(|side| (stroke, side)));
        let mut ends: Vec<CutEnd> =
            ends.filter_map(|(stroke, side)| self.end(stroke, side, &arrows)).collect();
        ends.sort_by_key(|end| (end.letter.is_none(), end.arrow.is_none()));
        ends.truncate(4 * MAX_ENDS);
        ends
    }

    /// Whether it is at an end of a dimension's line, where a letter may stand by chance.
    fn is_measuring(&self, arrow: &Arrow) -> bool {
        let mut ends = self.sheet.dimensions.iter().filter_map(|it| it.kind.line_ends()).flatten();
        ends.any(|end| (end - arrow.tip).norm() <= 0.2 * arrow.back.norm())
    }

    fn is_by_letter(&self, arrow: &Arrow) -> bool {
        let is_near = |text: &&Text| {
            (text.center() - arrow.tip).norm()
                <= LETTER_REACH * text.height + 2.0 * arrow.back.norm()
        };
        self.letters.iter().any(is_near)
    }

    fn end(&self, stroke: usize, side: usize, arrows: &[&'a Arrow]) -> Option<CutEnd<'a>> {
        let (curve, role) = (&self.sorted.curves[stroke], self.sorted.roles[stroke]);
        let (at, other) = (curve.ends()[side], curve.ends()[1 - side]);
        let inwards = (other - at).normalize();
        let mut on_it = arrows
            .iter()
            .filter_map(|&arrow| Some((arrow, self.shaft(arrow, at, inwards, curve)?)));
        let arrow = on_it.next();
        let is_arrow = |mark: usize| {
            arrow.iter().any(|(head, shaft)| head.marks.contains(&mark) || shaft.contains(&mark))
        };
        let has_head = |line: &Curve2| {
            let is_on = |arrow: &&Arrow| {
                line.distance(arrow.tip + arrow.back) <= self.reach
                    && line.tangent(0.5).perp(&arrow.back.normalize()).abs()
                        < Tolerance::ROUGHLY_PARALLEL
            };
            arrows.iter().any(is_on)
        };
        let is_open = role.style().is_none()
            || self.part.at(at, self.reach).all(|(mark, line)| {
                // Another cutting line may end at the same place.
                let is_along = line.tangent(0.5).perp(&inwards).abs() < Tolerance::ROUGHLY_PARALLEL;
                let is_mark = self.sorted.roles[mark] == Role::Hidden || has_head(line);
                mark == stroke || is_arrow(mark) || (is_along && is_mark)
            });
        // A short stroke may have its letter at either end.
        let remoteness = |text: &Text| {
            let inner = at + inwards * curve.length().min(3.0 * text.height);
            let spots = [at, inner].into_iter().chain(arrow.iter().map(|(head, _)| head.tip));
            spots
                .map(|spot| (text.center() - spot).norm() / text.height)
                .fold(f64::INFINITY, f64::min)
        };
        let letters = self.letters.iter().map(|&text| (text, remoteness(text)));
        let letter =
            letters.filter(|&(_, far)| far <= LETTER_REACH).min_by(|a, b| a.1.total_cmp(&b.1));
        let is_marked = arrow.is_some() || letter.is_some() || role == Role::Cut;
        let is_dimension = self.sheet.marks[stroke].role == Role::Dimension
            && (arrow.is_none() || self.sheet.plotted.is_none());
        (is_open && is_marked && !is_dimension && !has_head(curve)).then_some(CutEnd {
            stroke,
            at,
            inwards,
            arrow,
            letter,
            is_filed: role == Role::Cut,
        })
    }

    /// The shaft of an arrow that stands square on a stroke near its end, by its tip or its tail.
    fn shaft(
        &self,
        arrow: &Arrow,
        at: Point2,
        inwards: Vector2,
        stroke: &Curve2,
    ) -> Option<Vec<usize>> {
        let (head, back) = (arrow.back.norm(), arrow.back.normalize());
        let along = (arrow.tip - at).dot(&inwards);
        let foot = at + inwards * along;
        // The tip may stop at the side of a thick stroke.
        let short = self.reach.max(0.25 * head);
        // The base of an arrowhead is square to it too.
        let is_placed = stroke.length() > 0.5 * head
            && back.dot(&inwards).abs() < Tolerance::ROUGHLY_PARALLEL
            && (-self.reach..=(4.0 * head).min(stroke.length() / 2.0)).contains(&along)
            && (-short..=LONGEST_ARROW * head).contains(&(foot - arrow.tip).dot(&back));
        let is_shaft = |line: &Curve2| {
            line.tangent(0.5).perp(&back).abs() < Tolerance::ROUGHLY_PARALLEL
                && line.length() <= LONGEST_ARROW * head
                && line.distance(foot) <= head + self.reach
        };
        let near = is_placed.then(|| self.lines.at(arrow.tip + arrow.back, self.reach))?;
        let shaft: Vec<usize> =
            near.filter(|(_, line)| is_shaft(line)).map(|(mark, _)| mark).collect();
        (!shaft.is_empty()).then_some(shaft)
    }

    fn candidates(&self, ends: &'a [CutEnd<'a>]) -> Vec<CutCandidate<'a>> {
        let mut all = Vec::new();
        for first in ends.iter().filter(|end| end.inwards.amin() < Tolerance::ROUGHLY_PARALLEL) {
            for last in ends.iter().filter(|last| self.may_pair(first, last)) {
                let route = self.route(first.at, first.inwards, last, MAX_CORNERS);
                let route = route.or_else(|| Some((vec![corner(first, last)?], Vec::new())));
                all.extend(route.map(|(corners, bends)| {
                    let path = [vec![first.at], corners, vec![last.at]].concat();
                    CutCandidate { ends: vec![first, last], path, bends }
                }));
            }
            let (curve, role) =
                (&self.sorted.curves[first.stroke], self.sorted.roles[first.stroke]);
            let is_loose =
                || curve.ends().iter().all(|&end| self.part.is_free(end, first.stroke, self.reach));
            if role == Role::Cut
                || (first.letter.is_some() && role != Role::Dimension && is_loose())
            {
                all.push(CutCandidate {
                    ends: vec![first],
                    path: curve.ends().into(),
                    bends: Vec::new(),
                });
            }
        }
        all
    }

    fn may_pair(&self, first: &CutEnd, last: &CutEnd) -> bool {
        let are_cuts = [first, last].iter().all(|end| self.sorted.roles[end.stroke] == Role::Cut);
        let arrows =
            first.arrow.as_ref().zip(last.arrow.as_ref()).map(|(a, b)| [a.0.back, b.0.back]);
        let point_alike = arrows.is_some_and(|[a, b]| (a - b).norm() <= 0.1 * a.norm());
        let is_parallel = first.inwards.dot(&last.inwards) < Tolerance::ROUGHLY_PARALLEL - 1.0;
        let is_named = match (first.letter, last.letter) {
            (Some((a, _)), Some((b, _))) => {
                let letter = labels::bare_letter(&a.text);
                let has_caption = || {
                    self.sheet
                        .texts
                        .iter()
                        .any(|text| labels::section_letter(&text.text) == Some(letter))
                };
                !std::ptr::eq(a, b)
                    && letter == labels::bare_letter(&b.text)
                    && (are_cuts || arrows.is_some() || has_caption())
            }
            (None, None) => (are_cuts || point_alike) && is_parallel,
            _ => false,
        };
        is_named
            && first.inwards.dot(&last.inwards) < Tolerance::ROUGHLY_PARALLEL
            && (!is_parallel || arrows.is_none() || point_alike)
    }

    /// The corners on the way from a point to an end, and the strokes that show them.
    fn route(
        &self,
        from: Point2,
        way: Vector2,
        last: &CutEnd,
        corners: usize,
    ) -> Option<(Vec<Point2>, Vec<usize>)> {
        let is_ahead = |at: Point2| {
            way.perp(&(at - from)).abs() <= self.reach && way.dot(&(at - from)) > self.reach
        };
        if is_ahead(last.at) && way.dot(&last.inwards) < Tolerance::ROUGHLY_PARALLEL - 1.0 {
            return Some((Vec::new(), Vec::new()));
        }
        // Lines of the part turn corners too, but never with both ends in the open.
        let may_mark = |mark: usize| match self.sorted.roles[mark] {
            role if role.style().is_none() => role != Role::Dimension,
            _ => {
                mark == last.stroke
                    || self.sorted.curves[mark]
                        .ends()
                        .iter()
                        .any(|&end| self.part.is_free(end, mark, self.reach))
            }
        };
        let ray = Bounds2::of([from, from + way * way.dot(&(last.at - from))]).grown(self.reach);
        let turns = self.lines.within(ray).flat_map(|(mark, line)| {
            let [a, b] = line.ends();
            [(mark, a, (b - a).normalize()), (mark, b, (a - b).normalize())]
        });
        let turns = turns.filter(|&(mark, at, onward)| {
            corners > 0
                && is_ahead(at)
                && onward.dot(&way).abs() < Tolerance::ROUGHLY_PARALLEL
                && onward.dot(&(last.at - at)) > self.reach
                && may_mark(mark)
        });
        turns.take(3).find_map(|(mark, at, onward)| {
            let leads_in = |(_, line): &(usize, &Curve2)| {
                line.tangent(0.5).perp(&way).abs() < Tolerance::ROUGHLY_PARALLEL
                    && line.ends().iter().any(|end| (end - at).norm() <= self.reach)
            };
            let (before, _) =
                self.lines.at(at, self.reach).filter(leads_in).find(|&(mark, _)| may_mark(mark))?;
            let (later, bends) = self.route(at, onward, last, corners - 1)?;
            Some(([vec![at], later].concat(), [vec![before, mark], bends].concat()))
        })
    }
}

/// Where two lettered ends that are not parallel lead to, as in a half or an aligned section.
fn corner(first: &CutEnd, last: &CutEnd) -> Option<Point2> {
    let (between, sine) = (last.at - first.at, first.inwards.perp(&last.inwards));
    let [out, back] = [between.perp(&last.inwards) / sine, between.perp(&first.inwards) / sine];
    let is_marked = first.arrow.is_some() && last.arrow.is_some();
    (sine.abs() > Tolerance::ROUGHLY_PARALLEL && out > 0.0 && back > 0.0 && is_marked)
        .then(|| first.at + first.inwards * out)
}

/// A head that was rounded to a `grid` points a little askew, which tells along a long dimension.
fn is_opposed(arrow: &Arrow, all: &[Arrow], grid: f64) -> bool {
    let length = arrow.back.norm();
    all.iter().any(|other| {
        let way = other.tip - arrow.tip;
        (arrow.back + other.back).norm() <= 0.1 * length
            && arrow.back.perp(&way).abs() <= 0.1 * length * length + grid * way.norm()
    })
}

#[cfg(test)]
mod tests;
