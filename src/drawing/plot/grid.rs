//! The step that a plotter has rounded its coordinates to.

use super::ink::{Nib, Path, Piece};
use crate::drawing::Pattern;
use crate::drawing::reading::curves::{fitting, median};
use crate::geometry::Point2;

/// No page counts as finer than this many millimetres: PDF numbers have about six digits.
const FINEST: f64 = 0.004;
/// A step of a plotter with 250 dots to the inch. Anything coarser is the designer's own grid.
const COARSEST: f64 = 0.102;
/// The worst of many rounded points is off by two thirds of a step.
const STEP_BY_ERROR: f64 = 1.5;
/// Only neighbours this near are compared, so that the error of a step does not add up.
const NEAR: f64 = 1.5;
/// A length within this share of a step from a multiple of it counts as one.
const ON_STEP: f64 = 0.06;
/// So one length in eight does by chance, and hundreds of steps are tried. For one of those to
/// pass on only one page in a thousand, its multiples must outnumber the other lengths by this many.
const LEAST_LEAD: usize = 7;

/// Neighbours across the page tell where lines are long. Neighbours along a path tell where some
/// of the page, such as its frame, is on another grid.
pub(super) fn step_of(paths: &[Path], nibs: &[Nib]) -> f64 {
    // Some programs round all but their broken lines.
    let chains = || {
        paths
            .iter()
            .filter(|path| nibs[path.nib].pattern == Pattern::Continuous)
            .flat_map(|path| &path.pieces)
            .filter_map(|piece| match piece {
                Piece::Lines(points) => Some(points),
                Piece::Bezier(_) => None,
            })
    };
    let across = (0..2).flat_map(|axis| {
        let mut places: Vec<f64> = chains().flatten().map(|corner| corner[axis]).collect();
        places.sort_by(f64::total_cmp);
        Vec::from_iter(places.windows(2).map(|pair| pair[1] - pair[0]))
    });
    let links = chains().flat_map(|points| points.windows(2)).map(|link| link[1] - link[0]);
    let step =
        common_step(across).max(common_step(links.flat_map(|link| [link.x.abs(), link.y.abs()])));
    by_circles(chains()).filter(|&shown| shown > 2.0 * step).unwrap_or(step)
}

/// Where the grid itself does not show, as on a page that was turned or pieced together, the
/// roughness of its circles does.
fn by_circles<'a>(chains: impl Iterator<Item = &'a Vec<Point2>>) -> Option<f64> {
    let rings = chains.filter(|points| points.len() > 12);
    let fits = rings.filter_map(|points| fitting::circle(points, points));
    let round = fits.filter(|fit| {
        fit.sweep > 3.0 && fit.error < (COARSEST / STEP_BY_ERROR).min(0.01 * fit.radius)
    });
    median(round.map(|fit| STEP_BY_ERROR * fit.error))
}

/// The step that holds for centres and radii too. Some plotters round the box of an arc, and
/// not its points, which adds up to this many millimetres.
pub(super) fn with_arcs(step: f64) -> f64 {
    step + step.min(0.012)
}

/// The longest step that nearly all of some differences are multiples of.
fn common_step(differences: impl Iterator<Item = f64>) -> f64 {
    let mut differences: Vec<f64> =
        differences.filter(|one| (FINEST / 4.0..NEAR).contains(one)).collect();
    differences.sort_by(f64::total_cmp);

    let mut alike: Vec<&[f64]> = differences.chunk_by(|a, b| b - a < 1e-4).collect();
    alike.sort_by_key(|run| std::cmp::Reverse(run.len()));
    let commonest = alike.iter().take(8).map(|run| run[run.len() / 2]);
    let steps = commonest.flat_map(|length| (1..=40).map(move |parts| length / f64::from(parts)));
    let is_step = |&step: &f64| {
        let is_multiple =
            |length: &&f64| (*length / step - (*length / step).round()).abs() < ON_STEP;
        let multiples = alike.iter().map(|run| &run[0]).filter(is_multiple).count();
        let others = alike.len() - multiples;
        (FINEST..=COARSEST).contains(&step)
            && 4 * differences.iter().filter(is_multiple).count() >= 3 * differences.len()
            && multiples > 2 * others
            && multiples >= others + LEAST_LEAD
    };
    steps.filter(is_step).fold(FINEST, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_exact_lengths_are_on_no_grid() {
        let mut random = fastrand::Rng::with_seed(1);
        let is_taken_for_a_plot =
            |page: &usize| common_step((0..5 + page % 12).map(|_| NEAR * random.f64())) > FINEST;
        assert!((0..1000).filter(is_taken_for_a_plot).count() <= 3);
        // Four of these five are near multiples of 0.0527.
        let lengths = [0.63, 1.0, 1.0, 1.0, 1.13, 1.262, 1.262, 1.37];
        assert_eq!(common_step(lengths.into_iter()), FINEST);
    }

    #[test]
    fn seven_rounded_lengths_show_their_step() {
        let dot = 25.4 / 600.0;
        let lengths = [3, 4, 9, 12, 17, 24, 31].map(|dots| f64::from(dots) * dot);
        assert!((common_step(lengths.into_iter()) - dot).abs() < 1e-9);
    }
}
