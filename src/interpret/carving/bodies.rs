//! What the tools leave of the stock at any point, and the curves along which that changes.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::feature::Feature;
use super::rays::{Hit, Ray, less};
use super::surfaces::Surfaces;
use super::tool::Tool;
use crate::geometry::{Bounds3, BoxIndex, Curve3, OFF_MIDDLE, Point3, Surface, lerp, meet, seams};
use crate::solid::SurfaceId;
use crate::support::{Budget, Exhausted};

/// Surfaces that meet at less than this angle only touch, and cannot say where either ends.
const TOUCHING: f64 = 0.03;
/// Where two tangent surfaces are within the tolerance of each other, they part by less than this angle.
const NEAR_A_JOIN: f64 = 0.4;

/// The variants of a part, which can be asked about any point.
pub(super) struct Bodies<'a> {
    stock: &'a Tool,
    pub surfaces: &'a Surfaces,
    /// Each with the variants that have it.
    tools: Vec<(&'a Tool, Vec<bool>)>,
    near_tools: BoxIndex<3>,
    pub variants: usize,
    /// The boxes within which each surface may have a face.
    extents: BTreeMap<SurfaceId, Vec<Bounds3>>,
    faces: Vec<(SurfaceId, Bounds3)>,
    near_faces: BoxIndex<3>,
    /// Surfaces that are tangent only to within the drawing's error may miss each other, or cross
    /// twice. The figure that has them both says where one ends.
    joins: BTreeMap<[SurfaceId; 2], Vec<Curve3>>,
    tolerance: f64,
}

impl<'a> Bodies<'a> {
    pub fn new(
        stock: &'a Tool,
        variants: &'a [Vec<Arc<Feature>>],
        surfaces: &'a Surfaces,
        tolerance: f64,
    ) -> Self {
        let mut features: Vec<&Arc<Feature>> = Vec::new();
        for feature in variants.iter().flatten() {
            features.extend(
                (!features.iter().any(|known| Arc::ptr_eq(known, feature))).then_some(feature),
            );
        }
        let users = |feature| {
            variants
                .iter()
                .map(|all| all.iter().any(|it| Arc::ptr_eq(it, feature)))
                .collect::<Vec<_>>()
        };
        let tools: Vec<_> = features
            .iter()
            .flat_map(|&it| it.tools.iter().map(move |tool| (tool, users(it))))
            .collect();
        let margin = 10.0 * tolerance;
        let all = [stock]
            .into_iter()
            .chain(tools.iter().map(|it| it.0))
            .flat_map(|tool| tool.faces(margin));
        let faces: Vec<_> = all
            .map(|(id, bounds)| (id, bounds.common(&stock.bounds.grown(margin))))
            .filter(|it| !it.1.is_empty())
            .collect();
        let mut extents: BTreeMap<SurfaceId, Vec<Bounds3>> = BTreeMap::new();
        faces.iter().for_each(|&(id, bounds)| extents.entry(id).or_default().push(bounds));
        let mut joins: BTreeMap<[SurfaceId; 2], Vec<Curve3>> = BTreeMap::new();
        for (pair, curve) in tools.iter().flat_map(|it| it.0.smooth_joins()) {
            joins.entry(pair).or_default().push(curve);
        }
        Self {
            joins,
            stock,
            surfaces,
            near_tools: BoxIndex::new(tools.iter().map(|it| it.0.bounds.grown(margin))),
            tools,
            variants: variants.len(),
            extents,
            near_faces: BoxIndex::new(faces.iter().map(|it| it.1)),
            faces,
            tolerance,
        }
    }

    /// Those that may have a face.
    pub fn used_surfaces(&self) -> impl ExactSizeIterator<Item = (SurfaceId, &Surface)> {
        self.extents.keys().map(|&id| (id, &self.surfaces.all[id]))
    }

    /// For each variant, the face that it has at a point of a surface, and whether the surface's
    /// normal leaves the material there.
    fn faces_at(&self, surface: SurfaceId, point: Point3) -> Vec<Option<(SurfaceId, bool)>> {
        let surface = &self.surfaces.all[surface];
        let ray = Ray { origin: surface.foot(point), way: surface.normal(point) };
        let window = [-8.0, 8.0].map(|end| end * self.tolerance);
        let near = self.near_tools.near(point, 0.0).into_iter().map(|place| &self.tools[place]);
        let cuts: Vec<_> = near
            .map(|(tool, users)| (tool.hits(&ray, window), users))
            .filter(|it| !it.0.is_empty())
            .collect();
        let stock = self.stock.hits(&ray, window);
        let face = |variant: usize| {
            let own = cuts.iter().filter(|(_, users)| users[variant]);
            let hits = own.fold(stock.clone(), |left, (cut, _)| less(&left, cut, self.tolerance));
            let is_here = |(_, hit): &(usize, &Hit)| hit.distance.abs() <= 1.5 * self.tolerance;
            hits.iter().enumerate().find(is_here).map(|(place, hit)| (hit.surface, place % 2 == 1))
        };
        let is_common = cuts.iter().all(|(_, users)| !users.contains(&false));
        if is_common {
            vec![face(0); self.variants]
        } else {
            (0..self.variants).map(face).collect()
        }
    }

    pub fn facings(&self, surface: SurfaceId, point: Point3) -> Vec<Option<bool>> {
        let own =
            |face: Option<(SurfaceId, bool)>| face.filter(|it| it.0 == surface).map(|it| it.1);
        self.faces_at(surface, point).into_iter().map(own).collect()
    }

    /// The curves that bound faces, and the seams of round ones. A thorough search also gives those
    /// at which the surfaces only meet.
    pub fn edges(&self, is_thorough: bool, budget: &Budget) -> Result<Vec<Curve3>, Exhausted> {
        let mut meetings: BTreeMap<[SurfaceId; 2], Vec<Bounds3>> = BTreeMap::new();
        for &(id, bounds) in &self.faces {
            let others =
                self.near_faces.overlapping(bounds).into_iter().map(|place| self.faces[place]);
            for (other, common) in
                others.filter(|it| it.0 > id).map(|it| (it.0, it.1.common(&bounds)))
            {
                meetings.entry([id, other]).or_default().push(common);
            }
        }
        meetings.extend(self.extents.iter().map(|(&id, boxes)| ([id, id], boxes.clone())));
        let found = meetings.par_iter().map(|(&pair, boxes)| {
            budget.check()?;
            let (room, [a, b]) =
                (Bounds3::around(boxes.iter().copied()), pair.map(|id| &self.surfaces.all[id]));
            let curves = match a {
                _ if self.joins.contains_key(&pair) => self.joins[&pair].clone(),
                _ if pair[0] != pair[1] => meet(a, b, &room, self.tolerance),
                Surface::Turned(turned) => seams(turned, &room, self.tolerance),
                Surface::Plane(_) => Vec::new(),
            };
            Ok(curves
                .iter()
                .flat_map(|curve| self.edges_along(curve, pair, boxes, is_thorough))
                .collect())
        });
        let mut curves = found.collect::<Result<Vec<Vec<Curve3>>, Exhausted>>()?.concat();
        // Of curves that run together the first is kept, and it should be the simplest.
        curves.sort_by_key(|curve| (matches!(curve, Curve3::Traced { .. }), !curve.is_straight()));
        Ok(curves)
    }

    fn edges_along(
        &self,
        curve: &Curve3,
        pair: [SurfaceId; 2],
        boxes: &[Bounds3],
        is_thorough: bool,
    ) -> Vec<Curve3> {
        let reach = curve.bounds().grown(self.tolerance);
        let within = boxes.iter().map(|bounds| bounds.common(&reach)).filter(|it| !it.is_empty());
        let mut others: Vec<SurfaceId> = within
            .flat_map(|it| self.near_faces.overlapping(it))
            .map(|place| self.faces[place].0)
            .collect();
        others.sort_unstable();
        others.dedup();
        let mut places = vec![0.0, 1.0];
        for other in others.into_iter().filter(|other| !pair.contains(other)) {
            let joins =
                pair.iter().filter_map(|&own| self.joins.get(&[own.min(other), own.max(other)]));
            if joins.clone().next().is_some() {
                let ends = joins.flatten().flat_map(|join| curve.crossings(join, self.tolerance));
                places.extend(ends.map(|end| curve.nearest(end)));
                continue;
            }
            let pierced =
                self.surfaces.all[other].pierced_by(curve, self.tolerance).into_iter().flatten();
            places.extend(
                pierced.filter(|&t| self.extents[&other].iter().any(|it| it.contains(curve.at(t)))),
            );
        }
        places.sort_by(f64::total_cmp);
        let mut kept: Vec<[f64; 2]> = Vec::new();
        let mut runs_on = false;
        for part in places.windows(2) {
            let t = lerp(part[0], part[1], OFF_MIDDLE);
            if (curve.at(t) - curve.at(part[0])).norm() <= self.tolerance {
                continue;
            }
            let is_edge = boxes.iter().any(|it| it.contains(curve.at(t)))
                && (is_thorough || self.is_edge(curve, t, pair));
            match kept.last_mut() {
                Some(last) if is_edge && runs_on => last[1] = part[1],
                _ => kept.extend(is_edge.then_some([part[0], part[1]])),
            }
            runs_on = is_edge;
        }
        kept.into_iter().map(|[from, to]| curve.part(from, to)).collect()
    }

    /// Whether both surfaces have a face beside a point of their meeting. A seam or a smooth join
    /// need only lie in the part's surface.
    fn is_edge(&self, curve: &Curve3, t: f64, pair: [SurfaceId; 2]) -> bool {
        let (point, tangent) = (curve.at(t), curve.tangent(t));
        let normals = pair.map(|id| self.surfaces.all[id].normal(point));
        let sine =
            if self.joins.contains_key(&pair) { 0.0 } else { normals[0].cross(&normals[1]).norm() };
        let has_face = |side: usize| {
            let step = tangent.cross(&normals[side]) * 3.0 * self.tolerance
                / if sine < TOUCHING { 1.0 } else { sine };
            let mut faces = [step, -step]
                .into_iter()
                .flat_map(|step| self.faces_at(pair[side], point + step))
                .flatten();
            // By a smooth join, either surface may be the one that is met.
            let is_as_good = |other: SurfaceId| {
                self.surfaces.all[other].normal(point).cross(&normals[side]).norm()
                    < sine.min(NEAR_A_JOIN) / 2.0
            };
            faces
                .any(|(surface, _)| sine < TOUCHING || surface == pair[side] || is_as_good(surface))
        };
        has_face(0) && has_face(1)
    }
}
