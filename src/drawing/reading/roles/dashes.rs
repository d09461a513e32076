//! Hidden and centre lines that were saved as separate short dashes.

use super::sorted::{Dashing, Sorted};
use crate::drawing::Role;
use crate::drawing::linework::through_dashes;
use crate::drawing::reading::choices::Roles;
use crate::drawing::reading::curves::{Chain, Contacts, chains, median, open_ends};
use crate::drawing::reading::notes::Note;
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};
use crate::support::{Sort, counted};

/// No dash is longer than this many gaps: ISO 128 has 24 to 3 for a centre line.
const LONGEST_DASH: f64 = 16.0;
/// An end within this share of its dash of another curve touches it.
const TOUCH: f64 = 0.02;

/// The gap between two ends that face each other. The ends of mark `n` are `2n` and `2n + 1`.
struct DashGap {
    ends: [usize; 2],
    width: f64,
    /// How many of them touch nothing. An edge of a part hardly ever ends so, and a missing line
    /// seldom leaves two such ends facing each other.
    free_ends: usize,
}

/// Makes each run of dashes one line, and tells how they were spaced if there are any.
pub fn join(sorted: &mut Sorted, roles: Roles) -> Option<Dashing> {
    let marks = sorted.of_part();
    let (gaps, loose) = gaps(&marks, sorted);
    let usual = median(gaps.iter().filter(|gap| gap.free_ends > 0).map(|gap| gap.width))?;
    let is_usual = |gap: &&DashGap| {
        let range = if gap.free_ends > 0 { 0.3..=3.0 } else { 0.9..=1.1 };
        range.contains(&(gap.width / usual))
    };
    let mut runs = chains(sorted.curves.len(), gaps.iter().filter(is_usual).map(|gap| gap.ends));
    runs.retain(|run| run.links.iter().any(|(mark, _)| loose.binary_search(mark).is_ok()));
    let length = |&(mark, _): &(usize, bool)| sorted.curves[mark].length();
    let even = || runs.iter().filter(|run| !is_centre_line(run, &sorted.curves));
    let dash = median(even().flat_map(|run| &run.links).map(length)).unwrap_or(0.0);
    let clear_gaps = gaps.iter().filter(is_usual).filter(|gap| gap.free_ends == 2).count();
    let are_pairs_enough =
        dash > usual && (runs.len() > 3 || !sorted.roles.contains(&Role::Hidden));
    let is_a_pattern = match clear_gaps {
        0 | 1 => are_pairs_enough && roles == Roles::SparseDashes,
        _ => are_pairs_enough || runs.iter().any(|run| run.links.len() > 2),
    };
    if !is_a_pattern {
        return None;
    }
    let places: Vec<Point2> =
        runs.into_iter().filter_map(|run| join_run(run, dash, sorted)).collect();
    // A hidden line that is too short for two dashes still stops short of its end.
    let is_lone = |&mark: &usize| {
        sorted.roles[mark] == Role::Visible && sorted.curves[mark].length() <= 1.05 * dash
    };
    let lone: Vec<usize> = loose.into_iter().filter(is_lone).collect();
    sorted.assign(lone, Role::Hidden);
    let text = format!("Joined separate dashes into {}.", counted(places.len(), "line"));
    sorted.healed.push(Note { text, places });
    Some(Dashing { dash, gap: usual })
}

/// All gaps, narrowest first, and the marks that have an end which touches nothing.
fn gaps(marks: &[usize], sorted: &Sorted) -> (Vec<DashGap>, Vec<usize>) {
    let (curves, contacts) = (&sorted.curves, Contacts::among(marks, &sorted.curves));
    let is_free = |mark: usize, end: Point2| {
        contacts.is_free(end, mark, TOUCH * curves[mark].bounds().size().max())
    };
    let mut loose = marks.to_vec();
    loose.retain(|&mark| open_ends(&curves[mark]).iter().any(|&(end, _)| is_free(mark, end)));
    let Some(reach) = median(loose.iter().map(|&mark| 2.0 * curves[mark].length())) else {
        return (Vec::new(), loose);
    };
    let mut gaps = Vec::new();
    for &mark in marks {
        for (side, (end, out)) in open_ends(&curves[mark]).into_iter().enumerate() {
            let ahead = Bounds2::of([end, end + out * reach]).grown(0.3 * reach);
            let alike = |&(other, _): &(usize, _)| {
                other > mark && sorted.roles[other] == sorted.roles[mark]
            };
            for (other, curve) in contacts.within(ahead).filter(alike) {
                for (other_side, (start, back)) in open_ends(curve).into_iter().enumerate() {
                    let width = (start - end).norm();
                    let longer = || curve.length().max(curves[mark].length());
                    if continues(out, start - end, -back) && longer() <= LONGEST_DASH * width {
                        let free_ends =
                            usize::from(is_free(mark, end)) + usize::from(is_free(other, start));
                        gaps.push(DashGap {
                            ends: [2 * mark + side, 2 * other + other_side],
                            width,
                            free_ends,
                        });
                    }
                }
            }
        }
    }
    gaps.sort_by_number(|it| it.width);
    let mut is_taken = vec![false; 2 * curves.len()];
    gaps.retain(|gap| {
        let is_nearest = gap.ends.iter().all(|&end| !is_taken[end]);
        gap.ends.iter().for_each(|&end| is_taken[end] |= is_nearest);
        is_nearest
    });
    (gaps, loose)
}

/// Along a line or an even curve, the turn into a gap is much like the turn out of it.
fn continues(before: Vector2, gap: Vector2, after: Vector2) -> bool {
    let turn = |a: Vector2, b: Vector2| a.perp(&b).atan2(a.dot(&b));
    let (into, out_of) = (turn(before, gap), turn(gap, after));
    gap != Vector2::zeros() && into.abs() < 0.6 && (into - out_of).abs() < 0.03 + 0.3 * into.abs()
}

/// Long and short by turns. The first and last dashes may be cut to any length.
fn is_centre_line(run: &Chain, curves: &[Curve2]) -> bool {
    let lengths: Vec<f64> = run.links.iter().map(|&(mark, _)| curves[mark].length()).collect();
    let dips = lengths.windows(3).filter(|three| three[1] < 0.55 * three[0].max(three[2]));
    let is_short = |three: &[f64]| three[1] < 0.9 * three[0].min(three[2]);
    let dips = dips.filter(|three| is_short(three)).count();
    dips > 0 && 4 * dips >= lengths.len() - 2
}

/// Gives every dash of a run the whole line's curve and role, and tells where that line is.
fn join_run(mut run: Chain, dash: f64, sorted: &mut Sorted) -> Option<Point2> {
    let role = if is_centre_line(&run, &sorted.curves) { Role::Centre } else { Role::Hidden };
    if role == Role::Hidden && !run.is_closed {
        // A solid line that the run leads up to is no dash of it.
        let is_dash = |&(mark, _): &(usize, bool)| {
            sorted.roles[mark] == Role::Hidden || sorted.curves[mark].length() <= 1.6 * dash
        };
        let first = run.links.iter().position(is_dash)?;
        run.links = run.links[first..=run.links.iter().rposition(is_dash)?].to_vec();
    }
    let mut points = run.pieces(|mark| &sorted.curves[mark]).concat();
    points.extend(run.is_closed.then_some(points[0]));
    let whole = through_dashes(points);
    let marks = run.links.iter().map(|&(mark, _)| mark);
    let marks: Vec<usize> =
        marks.filter(|&mark| !sorted.is_given[mark] || sorted.roles[mark] == role).collect();
    let place = whole.at(0.5);
    sorted.curves[*marks.first()?] = whole;
    marks[1..].iter().for_each(|&mark| sorted.stands_for[mark] = Some(marks[0]));
    sorted.assign(marks, role);
    Some(place)
}
