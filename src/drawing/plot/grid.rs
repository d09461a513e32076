//! The step that a plotter has rounded its coordinates to.

use super::ink::{Path, Piece};

/// No page counts as finer than this many millimetres: PDF numbers have about six digits.
const FINEST: f64 = 0.004;
/// A step of a plotter with 250 dots to the inch. Anything coarser is the designer's own grid.
const COARSEST: f64 = 0.102;
/// Only neighbours this near are compared, so that the error of a step does not add up.
const NEAR: f64 = 1.5;
/// A few differences are multiples of something by chance.
const LEAST_DIFFERENCES: usize = 8;

/// The longest step that nearly all neighbouring coordinates are a whole number of apart.
pub(super) fn step_of(paths: &[Path]) -> f64 {
    let mut differences: Vec<f64> = (0..2).flat_map(|axis| differences(paths, axis)).collect();
    differences.sort_by(f64::total_cmp);
    if differences.len() < LEAST_DIFFERENCES {
        return FINEST;
    }
    let mut alike: Vec<&[f64]> = differences.chunk_by(|a, b| b - a < 1e-4).collect();
    alike.sort_by_key(|run| std::cmp::Reverse(run.len()));
    let commonest = alike.iter().take(8).map(|run| run[run.len() / 2]);
    let steps = commonest.flat_map(|length| (1..=40).map(move |parts| length / f64::from(parts)));
    let is_step = |&step: &f64| {
        let is_multiple = |length: &&f64| (*length / step - (*length / step).round()).abs() < 0.06;
        (FINEST..=COARSEST).contains(&step)
            && 4 * differences.iter().filter(is_multiple).count() >= 3 * differences.len()
    };
    steps.filter(is_step).fold(FINEST, f64::max)
}

fn differences(paths: &[Path], axis: usize) -> Vec<f64> {
    let corners = paths.iter().flat_map(|path| &path.pieces).flat_map(|piece| match piece {
        Piece::Lines(points) => &points[..],
        Piece::Bezier(_) => &[],
    });
    let mut places: Vec<f64> = corners.map(|corner| corner[axis]).collect();
    places.sort_by(f64::total_cmp);
    let differences = places.windows(2).map(|pair| pair[1] - pair[0]);
    differences.filter(|difference| (FINEST / 4.0..NEAR).contains(difference)).collect()
}
