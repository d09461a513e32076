//! Fills one face with triangles, by a constrained Delaunay triangulation in its chart.

use std::f64::consts::FRAC_PI_2;

use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Triangulation};

use super::{EdgeId, HalfEdge};
use crate::geometry::{BoxIndex, Curve2, Patch, Point2, Point3, Surface, Tolerance};
use crate::support::{Budget, Exhausted};

/// One side of a face as a chain of points, in its edge's own direction.
pub(super) struct MeshedSide {
    pub side: HalfEdge,
    pub points: Vec<Point3>,
    pub is_curved: bool,
}

#[derive(Default)]
pub(super) struct FaceMesh {
    pub points: Vec<Point3>,
    /// Counter-clockwise about the surface's normal.
    pub triangles: Vec<[usize; 3]>,
    /// Links of the rim that must be halved before the triangles are right.
    pub tangled: Vec<(EdgeId, usize)>,
}

struct MeshVertex {
    point: Point3,
    flat: Point2,
}

impl HasPosition for MeshVertex {
    type Scalar = f64;

    fn position(&self) -> spade::Point2<f64> {
        spade::mitigate_underflow(spade::Point2::new(self.flat.x, self.flat.y))
    }
}

/// Each round halves the inner links that are too long, so this many is never the limit.
const REFINEMENTS: usize = 16;

pub(super) fn triangulate(
    patch: &Patch,
    rims: &[MeshedSide],
    step: f64,
    budget: &Budget,
) -> Result<FaceMesh, Exhausted> {
    budget.check()?;
    // Corners that come one by one along a circle flip most of its links each time.
    let points = rims.iter().flat_map(|rim| &rim.points);
    let corners = points.map(|&point| MeshVertex { point, flat: flatten(patch, point) }).collect();
    let triangles = ConstrainedDelaunayTriangulation::bulk_load(corners).unwrap_or_default();
    let mut mesher = Mesher { patch, triangles, links: Vec::new() };
    let is_sound = mesher.add_rims(rims).is_some();
    let mut inside = mesher.inside();
    if is_sound && matches!(patch.surface, Surface::Turned(_)) {
        let most = most_corners(mesher.links.len(), step);
        for _ in 0..REFINEMENTS {
            budget.check()?;
            if mesher.triangles.num_vertices() > most || !mesher.refine(&inside, step) {
                break;
            }
            inside = mesher.inside();
        }
    }
    let kept = mesher.triangles.inner_faces().filter(|triangle| inside[triangle.index()]);
    Ok(FaceMesh {
        points: mesher.triangles.vertices().map(|corner| corner.data().point).collect(),
        triangles: kept.map(|triangle| triangle.vertices().map(|corner| corner.index())).collect(),
        tangled: if is_sound { Vec::new() } else { tangles(patch, rims) },
    })
}

/// A patch turns by a quarter at most each way, so a sound face needs far fewer corners than this.
/// One whose rim strays from its surface would be refined without end.
fn most_corners(links: usize, step: f64) -> usize {
    const MARGIN: usize = 8;
    MARGIN * (links + (FRAC_PI_2 / step).powi(2) as usize)
}

/// A cylinder is squashed along its axis, so that Delaunay's rule picks links that run that way.
fn flatten(patch: &Patch, point: Point3) -> Point2 {
    let is_cylinder =
        matches!(&patch.surface, Surface::Turned(turned) if turned.as_cylinder().is_some());
    let flat = patch.chart.project(point);
    Point2::new(flat.x, if is_cylinder { flat.y / 128.0 } else { flat.y })
}

struct Mesher<'a> {
    patch: &'a Patch,
    triangles: ConstrainedDelaunayTriangulation<MeshVertex>,
    /// The links of the rim, each with the face on its left.
    links: Vec<[FixedVertexHandle; 2]>,
}

impl Mesher<'_> {
    fn insert(&mut self, point: Point3) -> Option<FixedVertexHandle> {
        self.triangles.insert(MeshVertex { point, flat: flatten(self.patch, point) }).ok()
    }

    /// `None` if a link crosses another or runs through a corner.
    fn add_rims(&mut self, rims: &[MeshedSide]) -> Option<()> {
        for rim in rims {
            let corners: Vec<_> =
                rim.points.iter().map(|&point| self.insert(point)).collect::<Option<_>>()?;
            let links = corners.windows(2).filter(|pair| pair[0] != pair[1]);
            self.links.extend(links.map(|pair| {
                if rim.side.forward { [pair[0], pair[1]] } else { [pair[1], pair[0]] }
            }));
        }
        let added = self
            .links
            .iter()
            .filter(|&&[from, to]| self.triangles.try_add_constraint(from, to).len() == 1);
        (added.count() == self.links.len()).then_some(())
    }

    /// For each triangle, whether it is in the face: those left of the rim, and their neighbours.
    fn inside(&self) -> Vec<bool> {
        let mut inside = vec![false; self.triangles.num_all_faces()];
        let rim = self
            .links
            .iter()
            .filter_map(|&[from, to]| self.triangles.get_edge_from_neighbors(from, to));
        let mut open: Vec<_> = rim.filter_map(|link| link.face().as_inner()).collect();
        while let Some(triangle) = open.pop() {
            if !std::mem::replace(&mut inside[triangle.index()], true) {
                let gates =
                    triangle.adjacent_edges().into_iter().filter(|link| !link.is_constraint_edge());
                open.extend(gates.filter_map(|link| link.rev().face().as_inner()));
            }
        }
        inside
    }

    /// Adds a corner over the longest link of each triangle that cuts too deep under the surface.
    fn refine(&mut self, inside: &[bool], step: f64) -> bool {
        let surface = self.patch.surface;
        let mut deep = Vec::new();
        for triangle in self.triangles.inner_faces().filter(|triangle| inside[triangle.index()]) {
            let inner =
                triangle.adjacent_edges().into_iter().filter(|link| !link.is_constraint_edge());
            let depths = inner.map(|link| {
                let middle = nalgebra::center(&link.from().data().point, &link.to().data().point);
                // Twice what a link of the rim may cut, or the rim's own neighbours would never do.
                let allowed = surface.radius(middle) * step * step / 4.0;
                (surface.distance(middle).abs() / allowed, link.as_undirected().index(), middle)
            });
            deep.extend(depths.filter(|link| link.0 > 1.0).max_by(|a, b| a.0.total_cmp(&b.0)));
        }
        deep.sort_by_key(|&(_, link, _)| link);
        deep.dedup_by_key(|&mut (_, link, _)| link);
        let before = self.triangles.num_vertices();
        for (_, _, middle) in deep {
            let point = surface.foot(middle);
            if self.is_free(point) {
                self.insert(point);
            }
        }
        self.triangles.num_vertices() > before
    }

    /// A corner on a link of the rim would be one that the face beyond it does not have.
    fn is_free(&self, point: Point3) -> bool {
        match self
            .triangles
            .locate(MeshVertex { point, flat: flatten(self.patch, point) }.position())
        {
            spade::PositionInTriangulation::OnFace(_) => true,
            spade::PositionInTriangulation::OnEdge(link) => {
                !self.triangles.is_constraint_edge(link.as_undirected())
            }
            _ => false,
        }
    }
}

/// Of each two links that meet elsewhere than at a shared end, the longer curved one.
fn tangles(patch: &Patch, rims: &[MeshedSide]) -> Vec<(EdgeId, usize)> {
    let links = rims.iter().flat_map(|rim| {
        rim.points.windows(2).enumerate().map(move |(place, pair)| {
            let line = Curve2::Line {
                from: patch.chart.project(pair[0]),
                to: patch.chart.project(pair[1]),
            };
            (if rim.is_curved { line.length() } else { 0.0 }, (rim.side.edge, place), line)
        })
    });
    let links: Vec<_> = links.collect();
    let index = BoxIndex::new(links.iter().map(|link| link.2.bounds()));
    let is_tangled = |a: &Curve2, b: &Curve2| {
        let hair = Tolerance::ROUNDING * a.length();
        let is_shared = |point: &Point2| {
            [a, b].iter().all(|line| line.ends().iter().any(|end| (end - point).norm() <= hair))
        };
        let touching = b.ends().into_iter().filter(|&end| a.distance(end) <= hair);
        touching.chain(a.crossings(b, hair)).any(|point| !is_shared(&point))
    };
    let longer = links.iter().filter(|(length, name, line)| {
        let mut others = index.overlapping(line.bounds()).into_iter().map(|other| &links[other]);
        *length > 0.0
            && others
                .any(|other| other.1 != *name && other.0 <= *length && is_tangled(line, &other.2))
    });
    longer.map(|link| link.1).collect()
}
