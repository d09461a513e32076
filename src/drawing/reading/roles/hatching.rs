//! Hatching that was exploded to plain lines on the part's own layer.

use super::sorted::Sorted;
use crate::drawing::reading::curves::{Contacts, median, miss};
use crate::drawing::{Role, Sheet};
use crate::geometry::{Bounds2, Curve2, Point2, Tolerance, angle_of, heading};
use crate::support::{Sort, counted};

/// Hatching has at least this many evenly spaced lines in a row.
const HATCH_RUN: usize = 5;

/// Slanted, parallel, evenly spaced lines that end on the middles of others are hatching.
pub fn set_aside(sheet: &Sheet, sorted: &mut Sorted) {
    take_stragglers(sheet, sorted);
    let marks = sorted.of_part();
    // A plot that has a thin pen for its dimensions has used that for its hatching too.
    let thin =
        sheet.marks.iter().filter(|it| sheet.plotted.is_some() && it.role == Role::Dimension);
    let thin = median(thin.map(|it| it.pen.weight)).unwrap_or(f64::INFINITY);
    let contacts = Contacts::among(&marks, &sorted.curves);
    let slant = |&mark: &usize| {
        let Curve2::Line { from, to } = sorted.curves[mark] else { return None };
        let angle = angle_of(to - from).to_degrees().rem_euclid(180.0);
        let is_corner = |end: Point2| {
            let reach = Tolerance::DRAWN_TOUCH * (to - from).norm();
            let mut others = contacts.within(Bounds2::of([end]).grown(reach));
            others
                .any(|(at, one)| at != mark && one.ends().iter().any(|p| (p - end).norm() <= reach))
        };
        let is_slanted =
            (20.0..=70.0).contains(&(angle % 90.0)) && sorted.roles[mark] == Role::Visible;
        (is_slanted && !(is_corner(from) && is_corner(to))).then_some((angle, mark))
    };
    let marks: Vec<usize> =
        marks.iter().copied().filter(|&it| sheet.marks[it].pen.weight <= thin).collect();
    let mut slanted: Vec<(f64, usize)> = marks.iter().filter_map(slant).collect();
    slanted.sort_by_number(|it| it.0);
    let families = slanted.chunk_by(|a, b| b.0 - a.0 < 0.3).filter(|all| all.len() >= HATCH_RUN);
    let hatching: Vec<usize> =
        families.flat_map(|all| evenly_spaced(all, &sorted.curves)).collect();
    let count = sorted.assign(hatching, Role::Hatch);
    if count > 0 {
        sorted.assumed.push(format!("Took {} as hatching.", counted(count, "evenly spaced line")));
    }
}

/// Where hatching has a thin pen of its own, the other lines of that pen at its angle are hatching
/// too.
fn take_stragglers(sheet: &Sheet, sorted: &mut Sorted) {
    let known = sorted.with_role(|role| role == Role::Hatch);
    let pen = |mark: usize| &sheet.marks[mark].pen;
    let heaviest = sorted.of_part().into_iter().map(|mark| pen(mark).weight).fold(0.0, f64::max);
    let longest = known
        .iter()
        .max_by(|&&a, &&b| sorted.curves[a].length().total_cmp(&sorted.curves[b].length()));
    let Some(&sample) =
        longest.filter(|&&mark| known.len() >= HATCH_RUN && pen(mark).weight < heaviest)
    else {
        return;
    };
    let along = sorted.curves[sample].tangent(0.5);
    let mut alike = sorted.with_role(|role| matches!(role, Role::Visible | Role::Other));
    alike.retain(|&mark| {
        let is_parallel = |from: Point2, to: Point2| along.perp(&(to - from)).abs() <= 0.005 * (to - from).norm() + sorted.grid;
        pen(mark) == pen(sample) && matches!(sorted.curves[mark], Curve2::Line { from, to } if is_parallel(from, to) && (to - from).norm() > 8.0 * sorted.grid)
    });
    sorted.assign(alike, Role::Hatch);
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
    let is_drawn = |at: f64| miss(&offsets, at).abs() <= 0.03 * spacing;
    let row =
        |at: f64, way: f64| (1..HATCH_RUN).take_while(|&n| is_drawn(at + way * n as f64)).count();
    let marks = family.iter().map(|&(_, mark)| mark);
    marks
        .filter(|&mark| row(offset(mark), spacing) + row(offset(mark), -spacing) + 1 >= HATCH_RUN)
        .collect()
}
