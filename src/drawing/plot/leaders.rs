//! Follows each arrow's line to the note at its other end.

use super::arrows::Arrow;
use super::lettering::Phrase;
use super::traces::Traces;
use crate::geometry::{Bounds2, BoxIndex, Curve2, Point2};

/// A leader has no more lines than this.
const MOST_LINKS: usize = 4;
/// A note is within this many of its heights of its leader.
const NOTE_REACH: f64 = 1.6;
/// The baselines of one note are within this many heights of each other.
const LINE_PITCH: f64 = 2.3;
const MOST_NOTE_LINES: usize = 6;

/// An arrow with a note.
pub(super) struct Pointer {
    pub arrow: usize,
    /// From the tip to the note.
    pub path: Vec<Point2>,
    pub lines: Vec<usize>,
    /// Its phrases, from top to bottom.
    pub note: Vec<usize>,
    /// The centre and radius of the arc that it points at squarely.
    pub circle: Option<(Point2, f64)>,
}

pub(super) fn follow(arrows: &[Arrow], phrases: &[Phrase], traces: &Traces) -> Vec<Pointer> {
    let index = BoxIndex::new(
        phrases.iter().map(|phrase| phrase.bounds().grown(LINE_PITCH * phrase.height)),
    );
    let pointer = |(at, arrow): (usize, &Arrow)| {
        let circle = circle_at(arrow, traces);
        // The line of a radius or a diameter may run on past the tip to its number.
        let sides = [1.0, -1.0].into_iter().take(1 + usize::from(circle.is_some()));
        sides.filter(|_| arrow.is_straight(traces)).find_map(|side| {
            let (path, lines) = path_from(arrow, side, traces);
            let note = vec![phrase_by(&path, phrases, &index)?];
            Some(Pointer { arrow: at, path, lines, note, circle })
        })
    };
    let mut pointers: Vec<Pointer> = arrows.iter().enumerate().filter_map(pointer).collect();
    let mut is_taken: Vec<bool> = phrases.iter().map(Phrase::is_deviation).collect();
    pointers.iter().for_each(|pointer| is_taken[pointer.note[0]] = true);
    for pointer in &mut pointers {
        pointer.note = note_around(pointer.note[0], phrases, &index, &is_taken);
    }
    pointers
}

fn circle_at(arrow: &Arrow, traces: &Traces) -> Option<(Point2, f64)> {
    let arcs = traces.near(arrow.tip, 2.0 * traces.touch()).filter(|id| !arrow.shafts.contains(id));
    let is_square = |&id: &usize| {
        traces[id].circle().is_some_and(|(center, radius)| {
            arrow.back.perp(&(center - arrow.tip)).abs() <= 0.1 * radius + traces.touch()
        })
    };
    // Of arcs that lie on each other, the longest has the surest radius.
    let rank = |&id: &usize| {
        let curve = &traces[id].curve;
        curve.distance(arrow.tip).max(traces.grid) - 1e-6 * curve.length()
    };
    traces[arcs.filter(is_square).min_by(|a, b| rank(a).total_cmp(&rank(b)))?].circle()
}

/// The corners of the lines that lead away from a tip, behind it or ahead, and those lines.
fn path_from(arrow: &Arrow, side: f64, traces: &Traces) -> (Vec<Point2>, Vec<usize>) {
    let (way, nib) = (arrow.back * side, arrow.nib(traces));
    let is_along = |id: &usize| {
        traces[*id].nib == nib
            && traces[*id].line().is_some_and(|ends| {
                ends.iter().all(|end| {
                    way.perp(&(end - arrow.tip)).abs()
                        <= traces.touch() + 0.02 * (end - arrow.tip).norm()
                })
            })
    };
    let mut lines: Vec<usize> =
        traces.at(arrow.tip).chain(arrow.shafts.iter().copied()).filter(is_along).collect();
    let ends = lines.iter().flat_map(|&id| traces[id].curve.ends());
    let far = ends.max_by(|a, b| way.dot(&a.coords).total_cmp(&way.dot(&b.coords)));
    let mut path = vec![arrow.tip];
    path.extend(far.filter(|far| way.dot(&(far - arrow.tip)) > traces.touch()));
    while let [.., before, last] = path[..]
        && path.len() <= MOST_LINKS
    {
        let onward =
            traces.lines_from(last).filter(|(id, _)| traces[*id].nib == nib && !lines.contains(id));
        let turn = |(_, end): &(usize, Point2)| (end - last).angle(&(last - before));
        let Some((id, end)) =
            onward.filter(|next| turn(next) < 2.6).min_by(|a, b| turn(a).total_cmp(&turn(b)))
        else {
            break;
        };
        lines.push(id);
        path.push(end);
    }
    (path, lines)
}

/// The phrase that stands on the path or just past its end.
fn phrase_by(path: &[Point2], phrases: &[Phrase], index: &BoxIndex<2>) -> Option<usize> {
    let [.., before, end] = *path else { return None };
    let last = Curve2::Line { from: before, to: end };
    let remoteness = |&at: &usize| {
        let phrase = &phrases[at];
        let is_along = phrase.along.perp(&last.tangent(0.5)).abs() < 0.05;
        let from_end = phrase.distance(end) / phrase.height;
        let from_line = phrase.distance(last.at(last.nearest(phrase.center()))) / phrase.height;
        let remoteness =
            if is_along { from_line + (0.1 * from_end).min(0.6) } else { from_end + 0.3 };
        (remoteness <= NOTE_REACH && !phrase.is_deviation()).then_some((remoteness, at))
    };
    let near = index.overlapping(Bounds2::of([before, end]));
    near.iter().filter_map(remoteness).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
}

/// A phrase with those that are stacked above and below it, or that go on beside it.
fn note_around(
    first: usize,
    phrases: &[Phrase],
    index: &BoxIndex<2>,
    is_taken: &[bool],
) -> Vec<usize> {
    let mut note = vec![first];
    for done in 0..MOST_NOTE_LINES {
        let Some(line) = note.get(done).map(|&at| &phrases[at]) else { break };
        let adjoins = |other: &Phrase| {
            let way = other.center() - line.center();
            let (down, apart) = (
                line.along.perp(&way).abs(),
                line.along.dot(&way).abs() - line.width().midpoint(other.width()),
            );
            line.along.dot(&other.along) > 0.999
                && (other.height / line.height - 1.0).abs() < 0.25
                && down <= LINE_PITCH * line.height
                && apart <= if down < 0.3 * line.height { 2.0 * line.height } else { 0.0 }
        };
        let near = index.overlapping(line.bounds()).into_iter();
        let more: Vec<usize> = near
            .filter(|at| !is_taken[*at] && !note.contains(at) && adjoins(&phrases[*at]))
            .collect();
        note.extend(more);
    }
    let Phrase { along, height, at, .. } = phrases[first];
    let place = |phrase: usize| {
        let way = phrases[phrase].at - at;
        ((-along.perp(&way) / height).round() as i64, along.dot(&way) as i64)
    };
    note.sort_by_key(|&phrase| place(phrase));
    note
}
