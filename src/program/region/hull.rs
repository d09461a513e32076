//! The convex hull of points, by Quickhull on the kernel's own tests.

use std::collections::{BTreeMap, HashMap};

use super::Trouble;
use super::body::Shell;
use super::cell::sides;
use super::point::{Plane, Point};
use crate::support::{Budget, Sort};

struct Triangle {
    corners: [usize; 3],
    plane: Plane,
    /// Points in front of it that no other triangle has claimed.
    outside: Vec<usize>,
}

struct Hull<'a> {
    points: &'a [Point],
    /// `None` once a later point has covered it.
    triangles: Vec<Option<Triangle>>,
    left_of: HashMap<(usize, usize), usize>,
}

/// Empty if the points lie in one plane.
pub(super) fn hull(points: &[Point], budget: &Budget) -> Result<Shell, Trouble> {
    let Some([a, b, c, d]) = first_tetrahedron(points) else { return Ok(Shell::default()) };
    let mut hull = Hull { points, triangles: Vec::new(), left_of: HashMap::new() };
    hull.add(&[[a, b, c], [b, a, d], [c, b, d], [a, c, d]], (0..points.len()).collect())?;
    let mut next = 0;
    while next < hull.triangles.len() {
        budget.check()?;
        hull.grow(next)?;
        next += 1;
    }
    Ok(hull.into_shell())
}

/// The corners of what the plane z = 0 has in common with the hull of some points.
pub(super) fn section(points: &[Point], budget: &Budget) -> Result<Vec<Point>, Trouble> {
    let plane = Plane::square_to(2, 0.0);
    let mut corners: Vec<Point> =
        points.iter().filter(|at| plane.side(at).is_eq()).cloned().collect();
    if points.iter().any(|at| plane.side(at).is_lt())
        && points.iter().any(|at| plane.side(at).is_gt())
    {
        let shell = hull(points, budget)?;
        let edges = shell.rings.iter().flat_map(|ring| sides(ring));
        let edges = edges.map(|(&a, &b)| (&shell.corners[a], &shell.corners[b]));
        let rising = edges.filter(|(a, b)| plane.side(a).is_lt() && plane.side(b).is_gt());
        corners.extend(rising.map(|(below, above)| below.at_ground(above)));
    }
    Ok(corners)
}

/// Four points, the last of them behind the other three.
fn first_tetrahedron(points: &[Point]) -> Option<[usize; 4]> {
    // Far points are tried first, since they make the best-conditioned planes.
    let by_falling = |measure: &dyn Fn(&Point) -> f64| {
        let mut order: Vec<(f64, usize)> = points.iter().map(measure).zip(0..).collect();
        order.sort_by_number_descending(|it| it.0);
        order.into_iter().map(|(_, index)| index)
    };
    let a = by_falling(&|point| point.near.x).next()?;
    let b = by_falling(&|point| points[a].towards(point).norm()).next()?;
    let along = points[a].towards(&points[b]);
    let (c, plane) = by_falling(&|point| (point.near - points[a].near).cross(&along).norm())
        .find_map(|c| Some((c, Plane::through([a, b, c].map(|index| &points[index]))?)))?;
    let d = by_falling(&|point| plane.height(&point.near).abs())
        .find(|&d| plane.side(&points[d]).is_ne())?;
    Some(if plane.side(&points[d]).is_lt() { [a, b, c, d] } else { [b, a, c, d] })
}

impl Hull<'_> {
    fn add(&mut self, triangles: &[[usize; 3]], mut unclaimed: Vec<usize>) -> Result<(), Trouble> {
        for &corners in triangles {
            let plane =
                Plane::through(corners.map(|at| &self.points[at])).ok_or(Trouble::TooFine)?;
            let outside =
                unclaimed.extract_if(.., |at| plane.side(&self.points[*at]).is_gt()).collect();
            self.left_of.extend(sides(&corners).map(|(&a, &b)| ((a, b), self.triangles.len())));
            self.triangles.push(Some(Triangle { corners, plane, outside }));
        }
        Ok(())
    }

    /// Takes in the farthest point in front of a triangle, if there is one.
    fn grow(&mut self, seen: usize) -> Result<(), Trouble> {
        let Some(Triangle { plane, outside, .. }) = &self.triangles[seen] else { return Ok(()) };
        let height = |at: &usize| plane.height(&self.points[*at].near);
        let Some(&apex) = outside.iter().max_by(|a, b| height(a).total_cmp(&height(b))) else {
            return Ok(());
        };
        let (mut covered, mut unclaimed, mut cone) = (Vec::new(), Vec::new(), Vec::new());
        covered.extend(self.triangles[seen].take());
        while let Some(triangle) = covered.pop() {
            unclaimed.extend(triangle.outside.into_iter().filter(|&at| at != apex));
            for (&a, &b) in sides(&triangle.corners) {
                let beyond =
                    &mut self.triangles[*self.left_of.get(&(b, a)).ok_or(Trouble::TooFine)?];
                covered
                    .extend(beyond.take_if(|beyond| beyond.plane.side(&self.points[apex]).is_gt()));
                if beyond.is_some() {
                    cone.push([a, b, apex]);
                }
            }
        }
        self.add(&cone, unclaimed)
    }

    fn into_shell(self) -> Shell {
        let (mut corners, mut renumbered) = (Vec::new(), BTreeMap::new());
        let mut keep = |at: usize| {
            *renumbered.entry(at).or_insert_with(|| {
                corners.push(self.points[at].clone());
                corners.len() - 1
            })
        };
        let rings =
            self.triangles.iter().flatten().map(|t| t.corners.map(&mut keep).into()).collect();
        Shell { corners, rings }
    }
}
