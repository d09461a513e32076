//! The planes that a face could lie in.

use super::imprint::imprint;
use super::overlay::is_slanted;
use super::overlays::Overlays;
use crate::geometry::{Curve2, Curve3, Frame, Plane, Point3, Tolerance, Vector3};
use crate::support::{Budget, Exhausted, Sort};

/// Those that a view shows as a line, those of two lines that meet, those of an ellipse, and
/// those of `chamfers`.
pub(super) fn planes(
    overlays: &Overlays,
    lines: &[Curve3],
    chamfers: Vec<(Plane, Vec<Point3>)>,
    budget: &Budget,
) -> Result<Vec<Plane>, Exhausted> {
    let mut found = Planes {
        all: Vec::new(),
        through: vec![Vec::new(); lines.len()],
        lines,
        tolerance: overlays.tolerance,
    };
    for (plane, witnesses) in
        edge_on(overlays).into_iter().chain(of_ellipses(overlays)).chain(chamfers)
    {
        budget.check()?;
        if !found.all.iter().any(|known| witnesses.iter().all(|&point| found.is_on(known, point))) {
            found.add(plane);
        }
    }
    let imprinted = imprint(lines, &[], overlays.tolerance, budget)?;
    let mut meeting = imprinted.wireframe.vertices.map(|_| Vec::new());
    for (id, edge) in imprinted.wireframe.edges.entries() {
        edge.ends.iter().for_each(|&end| meeting[end].push(imprinted.origins[id].curves[0]));
    }
    let mut corners = Vec::new();
    for (vertex, at_vertex) in meeting.entries() {
        budget.check()?;
        for (place, &a) in at_vertex.iter().enumerate() {
            let unexplained = at_vertex[..place].iter().filter(|&&b| !found.share_a_plane(a, b));
            corners.extend(unexplained.filter_map(|&b| {
                Some((found.normal(a, b)?, imprinted.wireframe.vertices[vertex], a, b))
            }));
        }
    }
    // The widest corner fixes its plane best, so it goes first and stands for the others.
    corners.sort_by_number_descending(|it| it.0.norm());
    for (normal, point, a, b) in corners {
        budget.check()?;
        if !found.share_a_plane(a, b) {
            found.add(found.fitted(Plane::through(point, normal)));
        }
    }
    Ok(found.all)
}

struct Planes<'a> {
    all: Vec<Plane>,
    /// For each line, the planes that it lies in.
    through: Vec<Vec<usize>>,
    lines: &'a [Curve3],
    tolerance: f64,
}

impl Planes<'_> {
    fn is_on(&self, plane: &Plane, point: Point3) -> bool {
        plane.distance(point).abs() <= self.tolerance
    }

    fn add(&mut self, plane: Plane) {
        for (place, line) in self.lines.iter().enumerate() {
            if self.is_on(&plane, line.at(0.0)) && self.is_on(&plane, line.at(1.0)) {
                self.through[place].push(self.all.len());
            }
        }
        self.all.push(plane);
    }

    fn share_a_plane(&self, a: usize, b: usize) -> bool {
        self.through[a].iter().any(|plane| self.through[b].binary_search(plane).is_ok())
    }

    /// As long as the parallelogram of two lines is large, or `None` if they are parallel.
    fn normal(&self, a: usize, b: usize) -> Option<Vector3> {
        let [a, b] = [a, b].map(|line| self.lines[line].at(1.0) - self.lines[line].at(0.0));
        Some(a.cross(&b)).filter(|normal| {
            normal.norm() > Tolerance(self.tolerance).mutual() * a.norm().max(b.norm())
        })
    }

    /// The plane through one corner of a roughly drawn face misses its far side. The best fit to
    /// the lines near it is taken instead, if that holds them all.
    fn fitted(&self, plane: Plane) -> Plane {
        let is_near = |ends: &[Point3; 2]| {
            ends.iter()
                .all(|&end| plane.distance(end).abs() <= Tolerance(self.tolerance).constructed())
        };
        let points: Vec<Point3> =
            self.lines.iter().map(Curve3::ends).filter(is_near).flatten().collect();
        if points.iter().all(|&point| self.is_on(&plane, point)) {
            return plane;
        }
        let middle = Point3::from(
            points.iter().map(|point| point.coords).sum::<Vector3>() / points.len() as f64,
        );
        let spread: nalgebra::Matrix3<f64> =
            points.iter().map(|p| (p - middle) * (p - middle).transpose()).sum();
        let axes = spread.symmetric_eigen();
        let best = Plane::through(middle, axes.eigenvectors.column(axes.eigenvalues.imin()).into());
        if points.iter().all(|&point| self.is_on(&best, point)) { best } else { plane }
    }
}

/// A plane behind each line of a view, longest line first, with points that tell it from others.
fn edge_on(overlays: &Overlays) -> Vec<(Plane, Vec<Point3>)> {
    let mut lines: Vec<_> =
        overlays.all.iter().flat_map(|t| t.lines().map(|ends| (t.frame, ends))).collect();
    lines.sort_by(|(_, a), (_, b)| (b[1] - b[0]).norm().total_cmp(&(a[1] - a[0]).norm()));
    let plane = |(frame, [from, to]): (Frame, [_; 2])| {
        let mut way: crate::geometry::Vector2 = to - from;
        if !is_slanted([from, to], overlays.tolerance) {
            let flat = way.iamin();
            way[flat] = 0.0;
        }
        let plane = Plane::through(
            frame.lift(nalgebra::center(&from, &to), 0.0),
            frame.raise(way).cross(&frame.towards),
        );
        let heights = [overlays.bounds.min, overlays.bounds.max].map(|corner| frame.height(corner));
        (
            plane,
            heights
                .iter()
                .flat_map(|&height| [from, to].map(|end| frame.lift(end, height)))
                .collect(),
        )
    };
    lines.into_iter().map(plane).collect()
}

/// An ellipse in one view and a conic of the same width in another are the images of two
/// ellipses in space. Their planes may have no straight edge to be found by.
fn of_ellipses(overlays: &Overlays) -> Vec<(Plane, Vec<Point3>)> {
    let mut planes = Vec::new();
    for (a, b, shared) in overlays.pairs() {
        let ellipses = a.curves().filter(|curve| matches!(curve, Curve2::Ellipse { .. }));
        for (center, [wide, tall]) in
            ellipses.filter_map(|curve| widest_across(curve, &a.frame, shared))
        {
            for (second, [as_wide, deep]) in
                b.curves().filter_map(|curve| widest_across(curve, &b.frame, shared))
            {
                let apart =
                    (center - second).dot(&shared).abs() + (wide - as_wide).dot(&shared).abs();
                if apart <= Tolerance(overlays.tolerance).mutual() {
                    let depth = |vector: Vector3| vector - shared * vector.dot(&shared);
                    let (center, major) = (center + depth(second.coords), wide + depth(as_wide));
                    let plane = |minor: Vector3| {
                        (
                            Plane::through(center, major.cross(&minor)),
                            vec![center + major, center - major, center + minor],
                        )
                    };
                    planes.extend([tall + deep, tall - deep].map(plane));
                }
            }
        }
    }
    planes
}

/// A conic at height 0: its centre, the radius that reaches furthest along `way`, and the
/// conjugate radius, which is square to `way`.
pub(super) fn widest_across(
    curve: &Curve2,
    frame: &Frame,
    way: Vector3,
) -> Option<(Point3, [Vector3; 2])> {
    let (center, axes, _) = curve.as_conic()?;
    let [a, b] = axes.map(|axis| frame.raise(axis));
    let (sin, cos) = b.dot(&way).atan2(a.dot(&way)).sin_cos();
    Some((frame.lift(center, 0.0), [a * cos + b * sin, b * cos - a * sin]))
}
