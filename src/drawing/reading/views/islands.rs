//! Groups of curves that stand apart on a sheet, and the frame that may surround them.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::drawing::reading::roles::Sorted;
use crate::geometry::{Bounds2, Curve2};

/// Curves that touch, with all that lies within their box.
#[derive(Clone, Debug)]
pub struct Island {
    /// Ascending.
    pub marks: Vec<usize>,
    pub bounds: Bounds2,
}

impl Island {
    pub fn of(mut marks: Vec<usize>, curves: &[Curve2]) -> Self {
        marks.sort_unstable();
        Self { bounds: Bounds2::around(marks.iter().map(|&mark| curves[mark].bounds())), marks }
    }

    pub fn area(&self) -> f64 {
        self.bounds.size().product()
    }

    /// Whether it is a rectangle, but for small things that may stick out of that.
    fn is_boxed(&self, curves: &[Curve2]) -> bool {
        let boxes = self.marks.iter().map(|&mark| curves[mark].bounds());
        let long =
            Bounds2::around(boxes.filter(|one| one.size().max() > 0.5 * self.bounds.size().min()));
        self.runs_round(self.bounds, curves)
            || (long.size().min() > 0.7 * self.bounds.size().min() && self.runs_round(long, curves))
    }

    /// Whether lines run most of the way along all four sides of a box.
    fn runs_round(&self, bounds: Bounds2, curves: &[Curve2]) -> bool {
        let size = bounds.size();
        let is_drawn = |axis: usize, edge: f64| {
            let boxes = self.marks.iter().map(|&mark| curves[mark].bounds());
            let along = boxes.filter(|one| {
                [one.min, one.max].iter().all(|end| (end[axis] - edge).abs() <= 0.04 * size[axis])
            });
            along.map(|one| one.size()[1 - axis]).sum::<f64>() >= 0.85 * size[1 - axis]
        };
        (0..2).all(|axis| is_drawn(axis, bounds.min[axis]) && is_drawn(axis, bounds.max[axis]))
    }

    /// An isometric view has sloping lines or ellipses, and neither level lines nor circles.
    pub fn looks_pictorial(&self, curves: &[Curve2]) -> bool {
        let (mut square, mut sloping) = (0.0, 0.0);
        for curve in self.marks.iter().map(|&mark| &curves[mark]) {
            let size = curve.bounds().size();
            match curve {
                Curve2::Line { .. } if size.x <= 0.01 * size.y => {}
                Curve2::Line { .. } if size.y <= 0.01 * size.x => square += size.x,
                Curve2::Arc { sweep, .. } if *sweep > 3.0 => square += curve.length(),
                _ => sloping += size.norm(),
            }
        }
        square < 0.04 * sloping
    }

    /// Whether nearly all of it is level and upright lines, as a frame or a table is.
    pub fn is_ruled(&self, curves: &[Curve2]) -> bool {
        let is_rule = |&&mark: &&usize| {
            let size = curves[mark].bounds().size();
            size.min() <= 0.01 * size.max()
        };
        5 * self.marks.iter().filter(is_rule).count() >= 4 * self.marks.len()
    }
}

/// The curves whose boxes touch, when each is grown by a share of its own size.
pub fn touching(marks: &[usize], sorted: &Sorted, reach: f64) -> Vec<Island> {
    let curves = &sorted.curves;
    let grown = |bounds: Bounds2| bounds.grown(reach * bounds.size().max() + sorted.grid);
    let boxes: Vec<Bounds2> = marks.iter().map(|&mark| grown(curves[mark].bounds())).collect();
    let island =
        |set: Vec<usize>| Island::of(set.into_iter().map(|at| marks[at]).collect(), curves);
    overlapping_sets(&boxes).into_iter().map(island).collect()
}

/// Joins the groups until no two of their boxes overlap.
pub fn merged(mut islands: Vec<Island>) -> Vec<Island> {
    /// A real sheet settles in two rounds; a contrived staircase could take one an island.
    const MAX_ROUNDS: usize = 16;
    for _ in 0..MAX_ROUNDS {
        let boxes: Vec<Bounds2> = islands.iter().map(|island| island.bounds).collect();
        let sets = overlapping_sets(&boxes);
        if sets.len() == islands.len() {
            break;
        }
        let join = |set: Vec<usize>| {
            let mut marks: Vec<usize> =
                set.iter().flat_map(|&at| &islands[at].marks).copied().collect();
            marks.sort_unstable();
            Island { marks, bounds: Bounds2::around(set.iter().map(|&at| boxes[at])) }
        };
        islands = sets.into_iter().map(join).collect();
    }
    islands
}

/// Takes out the outermost group, if it could be a frame round others.
pub fn peel_frame(groups: &mut Vec<Island>, curves: &[Curve2]) -> Option<Island> {
    let outer = (0..groups.len()).max_by(|&a, &b| groups[a].area().total_cmp(&groups[b].area()))?;
    let frame = &groups[outer];
    let (inside, outside): (Vec<_>, Vec<_>) =
        groups.iter().partition(|group| frame.bounds.contains(group.bounds.center()));
    // A plate with holes looks like a frame too, but then its other views lie outside it.
    let rivals =
        outside.iter().any(|other| other.bounds.size().max() > 0.6 * frame.bounds.size().min());
    (inside.len() > 1 && !rivals && frame.is_boxed(curves)).then(|| groups.remove(outer))
}

/// Each box is drained from the tree when it is first reached, so that a dense grid of lines does
/// not cost a step for every crossing.
fn overlapping_sets(boxes: &[Bounds2]) -> Vec<Vec<usize>> {
    let entry = |(place, bounds): (usize, &Bounds2)| {
        GeomWithData::new(
            Rectangle::<[f64; 2]>::from_corners(bounds.min.into(), bounds.max.into()),
            place,
        )
    };
    let mut tree = RTree::bulk_load(boxes.iter().enumerate().map(entry).collect());
    let mut is_reached = vec![false; boxes.len()];
    let mut sets = Vec::new();
    for seed in 0..boxes.len() {
        let (mut set, mut open) = (Vec::new(), Vec::from_iter((!is_reached[seed]).then_some(seed)));
        while let Some(next) = open.pop() {
            let query = AABB::from_corners(boxes[next].min.into(), boxes[next].max.into());
            for found in tree.drain_in_envelope_intersecting(query) {
                is_reached[found.data] = true;
                set.push(found.data);
                open.push(found.data);
            }
        }
        sets.extend((!set.is_empty()).then_some(set));
    }
    sets
}
