//! What a clipping path lets through.

use crate::geometry::{Bounds2, Point2, passes_right_of};

/// Plotters clip a view to its own box, so a line this near the edge, in millimetres, is inside.
const MARGIN: f64 = 0.05;

/// The area within which painting shows.
pub(super) struct Clip {
    edges: Vec<[Point2; 2]>,
    pub bounds: Bounds2,
    is_even_odd: bool,
    is_box: bool,
}

impl Clip {
    pub fn new(outlines: &[Vec<Point2>], is_even_odd: bool) -> Self {
        let sides = outlines.iter().flat_map(|all| all.iter().zip(all.iter().cycle().skip(1)));
        let edges: Vec<[Point2; 2]> =
            sides.filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]).collect();
        let is_box = edges.len() == 4 && edges.iter().all(|[a, b]| (b - a).amin() < 1e-6);
        let bounds = Bounds2::of(edges.iter().flatten().copied()).grown(MARGIN);
        Self { edges, bounds, is_even_odd, is_box }
    }

    /// The steps that it takes to clip one link.
    pub fn cost(&self) -> usize {
        self.edges.len()
    }

    /// Whether all of a box shows, as far as can be told at a glance.
    pub fn holds(&self, bounds: Bounds2) -> bool {
        self.is_box && self.bounds.contains(bounds.min) && self.bounds.contains(bounds.max)
    }

    pub fn contains(&self, point: Point2) -> bool {
        let crossed = self.edges.iter().filter(|&&[a, b]| passes_right_of(a, b, point));
        let winding = || crossed.map(|[a, b]| if b.y > a.y { 1 } else { -1 }).sum::<i32>();
        self.bounds.contains(point)
            && (self.is_box || if self.is_even_odd { winding() % 2 != 0 } else { winding() != 0 })
    }

    /// The stretches of a chain of points that show, or `None` if all of it does.
    pub fn cut(&self, points: &[Point2]) -> Option<Vec<Vec<Point2>>> {
        let mut stretches: Vec<Vec<Point2>> = Vec::new();
        for link in points.windows(2) {
            let at = |t: f64| if t == 1.0 { link[1] } else { link[0].lerp(&link[1], t) };
            for span in self.crossings(link[0], link[1]).windows(2) {
                if !self.contains(at(span[0].midpoint(span[1]))) {
                    continue;
                }
                match stretches.last_mut().filter(|last| last.last() == Some(&at(span[0]))) {
                    Some(last) => last.push(at(span[1])),
                    None => stretches.push(vec![at(span[0]), at(span[1])]),
                }
            }
        }
        let is_whole = matches!(&stretches[..], [only] if only.first() == points.first() && only.last() == points.last());
        (!is_whole).then_some(stretches)
    }

    /// 0, the places at which a link crosses the outline, and 1.
    fn crossings(&self, from: Point2, to: Point2) -> Vec<f64> {
        let crossing = |&[a, b]: &[Point2; 2]| {
            let across = (to - from).perp(&(b - a));
            let (t, s) =
                ((a - from).perp(&(b - a)) / across, (a - from).perp(&(to - from)) / across);
            (0.0 < t && t < 1.0 && (0.0..=1.0).contains(&s)).then_some(t)
        };
        let mut places: Vec<f64> =
            self.edges.iter().filter_map(crossing).chain([0.0, 1.0]).collect();
        places.sort_by(f64::total_cmp);
        places
    }
}
