//! Union, difference and intersection of polyhedra and of polygons, by the Manifold library.
//!
//! Its results always close, whatever touches or coincides, and it is quick. But it knows only flat
//! facets in doubles, so it serves where any sound shape will do: a part whose exact faces did not
//! close, the stages of a history, a part for an exercise, and the hatched area of a section. This
//! is the only file that names it.

use manifold_rust::cross_section::CrossSection;
use manifold_rust::linalg::{Vec2, Vec3};
use manifold_rust::manifold::Manifold;

use super::{Point2, Point3, Vector3};

/// A region of space that is bounded by triangles. The default one is empty.
#[derive(Clone, Default)]
pub(crate) struct Polyhedron(Manifold);

impl Polyhedron {
    /// The box between two opposite corners.
    pub fn cuboid(low: Point3, high: Point3) -> Self {
        Self(Manifold::cube(vec3(high - low), false)).translate(low.coords)
    }

    /// A cylinder or a cone about z that stands on the origin, with its radii below and above.
    pub fn cylinder(height: f64, [below, above]: [f64; 2], facets: i32) -> Self {
        Self(Manifold::cylinder(height, below, above, facets))
    }

    /// A ball about the origin, with this many facets round its equator.
    #[cfg(feature = "window")]
    pub fn sphere(radius: f64, facets: i32) -> Self {
        Self(Manifold::sphere(radius, facets))
    }

    /// The convex hull of some points.
    pub fn hull(points: &[Point3]) -> Self {
        Self(Manifold::hull(&Vec::from_iter(points.iter().map(|point| vec3(point.coords)))))
    }

    /// A prism from z = 0 up to a height, in layers of equal thickness. Outer loops run
    /// counter-clockwise, and holes clockwise.
    pub fn extrusion(loops: &[Vec<Point2>], height: f64, layers: usize) -> Self {
        let unscaled = Vec2::new(1.0, 1.0);
        Self(Manifold::extrude(&polygons(loops), height, layers as i32 - 1, 0.0, unscaled))
    }

    /// What loops sweep as they turn about z. Their x is the distance from it, and y the height.
    pub fn revolution(loops: &[Vec<Point2>], degrees: f64, facets: usize) -> Self {
        Self(Manifold::revolve(&polygons(loops), facets as i32, degrees))
    }

    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self(self.0.union(&other.0))
    }

    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        Self(self.0.difference(&other.0))
    }

    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.0.intersection(&other.0))
    }

    /// What lies further than `offset` along a unit normal.
    #[must_use]
    pub fn beyond(&self, normal: Vector3, offset: f64) -> Self {
        Self(self.0.trim_by_plane(vec3(normal), offset))
    }

    #[must_use]
    pub fn translate(&self, shift: Vector3) -> Self {
        Self(self.0.translate(vec3(shift)))
    }

    /// Turns it about x, then y, then z, in degrees. Quarter turns are exact.
    #[must_use]
    pub fn rotate(&self, x: f64, y: f64, z: f64) -> Self {
        Self(self.0.rotate(x, y, z))
    }

    /// Its image in the plane through the origin that has this normal.
    #[cfg(feature = "window")]
    #[must_use]
    pub fn mirror(&self, normal: Vector3) -> Self {
        Self(self.0.mirror(vec3(normal)))
    }

    /// The same triangles on corners that have been moved. The map must not turn it inside out.
    #[must_use]
    pub fn warp(&self, map: impl Fn(Point3) -> Point3) -> Self {
        Self(self.0.warp(|at| *at = vec3(map(Point3::new(at.x, at.y, at.z)).coords)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn volume(&self) -> f64 {
        self.0.volume()
    }

    /// Its connected pieces.
    pub fn pieces(&self) -> Vec<Self> {
        self.0.decompose().into_iter().map(Self).collect()
    }

    /// The corners of each triangle, counter-clockwise from outside.
    pub fn triangles(&self) -> Vec<[Point3; 3]> {
        let mesh = self.0.get_mesh_gl64(-1);
        let stride = mesh.num_prop as usize;
        let corner =
            |index| Point3::from_slice(&mesh.vert_properties[index as usize * stride..][..3]);
        mesh.tri_verts.chunks(3).map(|corners| [0, 1, 2].map(|k| corner(corners[k]))).collect()
    }
}

/// What an odd number of outlines enclose inside a window, or else outside it.
pub(crate) fn trimmed(
    outlines: &[Vec<Point2>],
    window: &[Point2],
    keeps_inside: bool,
) -> Vec<Vec<Point2>> {
    const EVEN_ODD: i32 = 0;
    let filled =
        |outline: &[Point2]| CrossSection::from_polygon_with_fill_rule(polygon(outline), EVEN_ODD);
    let either = |a: CrossSection, b: CrossSection| a.difference(&b).union(&b.difference(&a));
    let Some(area) = outlines.iter().map(|it| filled(it)).reduce(either) else { return Vec::new() };
    let left = match keeps_inside {
        true => area.intersection(&filled(window)),
        false => area.difference(&filled(window)),
    };
    let outline = |corners: &Vec<Vec2>| corners.iter().map(|at| Point2::new(at.x, at.y)).collect();
    left.to_polygons().iter().map(outline).collect()
}

fn vec3(vector: Vector3) -> Vec3 {
    Vec3::new(vector.x, vector.y, vector.z)
}

fn polygon(corners: &[Point2]) -> Vec<Vec2> {
    corners.iter().map(|at| Vec2::new(at.x, at.y)).collect()
}

fn polygons(loops: &[Vec<Point2>]) -> Vec<Vec<Vec2>> {
    loops.iter().map(|corners| polygon(corners)).collect()
}
