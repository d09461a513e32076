//! What a drawing shows without a dimension, as equations on the surfaces.
//!
//! A binding relation is part of the shape: a dimension that repeats it is redundant. A convention
//! only fills in where dimensions are silent, since it may as well be a coincidence.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use super::feature::{FeatureParameter, GeometricFeature, SAME_WAY};
use super::shape::{Corner, FeatureId, Shape, less, sum};
use crate::geometry::{Bounds3, Point3, Surface, Tolerance, Turned, Vector3, angle_of};
use crate::sketch::algebra::Row;
use crate::support::Sort;

/// One equation, and the sentence that owns up to it.
pub(super) struct Relation {
    pub row: Row<f64>,
    pub words: String,
}

/// One of a ring of holes or flats, and how it moves away from the ring's centre and round it.
#[derive(Clone)]
pub(super) struct Spoke {
    pub feature: FeatureId,
    pub angle: f64,
    pub outwards: Row<f64>,
    pub round: Row<f64>,
}

impl Shape {
    /// Surfaces that share an axis, touch, or meet in one point.
    pub fn binding_relations(&self) -> Vec<Relation> {
        let mut all: Vec<Relation> = self.features.ids().flat_map(|id| self.coaxial(id)).collect();
        let meant = self.corners.iter().filter(|corner| !self.may_be_chance(corner));
        all.extend(meant.flat_map(|corner| self.meeting(corner)));
        all
    }

    /// Symmetry about each of the `mirrors`, which are axes, and what lines up or runs parallel.
    pub fn conventions(&self, mirrors: &[usize]) -> Vec<Relation> {
        let mut all: Vec<Relation> =
            self.corners.iter().flat_map(|corner| self.centred_on_face(corner)).collect();
        let chance = self.corners.iter().filter(|corner| self.may_be_chance(corner));
        all.extend(chance.flat_map(|corner| self.meeting(corner)));
        all.extend(self.corners.iter().flat_map(|corner| self.grazing(corner)));
        for id in self.features.ids() {
            all.extend(self.regular_polygon(id));
            all.extend(self.drill_point(id));
            all.extend(self.in_line(id));
            all.extend(self.parallel_or_square(id));
        }
        all.extend(mirrors.iter().flat_map(|&axis| self.symmetric(axis)));
        all
    }

    /// A hole or a boss has a size of its own, whatever it happens to touch, unless a fillet joins
    /// it.
    fn may_be_chance(&self, corner: &Corner) -> bool {
        let features = || corner.features.iter().map(|&id| &self.features[id]);
        self.axes == 3
            && features().any(|it| it.whole && it.surface.name() == "cylinder")
            && features().all(|it| !matches!(it.surface.name(), "torus" | "sphere"))
    }

    /// Whether it is a whole circle or a half, as a hole is, or the end of a slot.
    fn is_located_by_its_axis(&self, feature: &GeometricFeature) -> bool {
        let Some(((_, radius), axis)) = feature.radius().zip(feature.direction()) else {
            return feature.whole;
        };
        let spans = |face: &Bounds3| {
            (0..3).any(|k| {
                axis[k].abs() < SAME_WAY && face.size()[k] >= 2.0 * radius - self.tolerance
            })
        };
        feature.whole || feature.faces.iter().any(spans)
    }

    fn relation(&self, row: Row<f64>, features: &[FeatureId], predicate: &str) -> Relation {
        Relation { row, words: format!("{} {predicate}", self.names(features)) }
    }

    fn earlier(&self, id: FeatureId) -> impl Iterator<Item = (FeatureId, &GeometricFeature)> {
        self.features.entries().take(id.into())
    }

    fn coaxial(&self, id: FeatureId) -> Vec<Relation> {
        let feature = &self.features[id];
        let common_axis = |other: &GeometricFeature| {
            let apart = other.origin - feature.origin;
            let axis = feature.direction().or(other.direction());
            let parallel =
                other.direction().zip(axis).is_none_or(|(a, b)| a.cross(&b).norm() < SAME_WAY);
            let off = axis.map_or(apart.norm(), |axis| apart.cross(&axis).norm());
            (!feature.is_plane() && !other.is_plane() && parallel && off <= self.tolerance)
                .then_some(axis)
        };
        let mut relations = Vec::new();
        for (other_id, other) in self.earlier(id) {
            let Some(axis) = common_axis(other) else { continue };
            // A sphere is held at its centre; two axes at two points.
            let mut places =
                vec![if other.direction().is_none() { other.origin } else { feature.origin }];
            places.extend(
                feature
                    .direction()
                    .and(other.direction())
                    .map(|along| feature.origin + along * self.size()),
            );
            for (at, unit) in
                places.into_iter().flat_map(|at| (0..3).map(move |k| (at, Vector3::ith(k, 1.0))))
            {
                let across = axis.map_or(unit, |axis| unit - axis * axis.dot(&unit));
                let row = less(feature.carry(at, across), other.carry(at, across));
                relations.push(self.relation(row, &[other_id, id], "share an axis"));
            }
            if other.direction().is_some() {
                break;
            }
        }
        relations
    }

    /// Surfaces whose normals are dependent at a common point would part if they moved freely.
    fn meeting(&self, corner: &Corner) -> Vec<Relation> {
        let normals = self.normals(corner);
        let eigen = normals.tr_mul(&normals).symmetric_eigen();
        let touch = |pair: &[usize; 2]| {
            1.0 - normals.column(pair[0]).dot(&normals.column(pair[1])).abs() < SAME_WAY * SAME_WAY
        };
        let pairs =
            (0..normals.ncols()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let tangencies = pairs.filter(touch).map(|pair| {
            let side = normals.column(pair[0]).dot(&normals.column(pair[1])).signum();
            let [first, second] = pair.map(|at| corner.features[at]);
            let row = sum([
                (1.0, self.features[first].push(corner.at)),
                (-side, self.features[second].push(corner.at)),
            ]);
            self.relation(row, &[first, second], "are tangent")
        });
        let dependent =
            (0..normals.ncols()).filter(|&at| eigen.eigenvalues[at] < SAME_WAY * SAME_WAY);
        let others = dependent.map(|at| {
            let row = self.pushes(corner, eigen.eigenvectors.column(at).as_slice());
            self.relation(row, &corner.features, "meet in one point")
        });
        tangencies.chain(others).collect()
    }

    /// A round face that is cut off by a flat one through its axis, like a half-round notch.
    fn centred_on_face(&self, corner: &Corner) -> Vec<Relation> {
        let pairs =
            corner.features.iter().flat_map(|&a| corner.features.iter().map(move |&b| [a, b]));
        let relation = |ids: [FeatureId; 2]| {
            let [flat, round] = ids.map(|id| &self.features[id]);
            let normal = flat
                .direction()
                .filter(|&normal| flat.is_plane() && round.is_centred_across(normal))?;
            (flat.surface.distance(round.origin).abs() <= self.tolerance).then(|| {
                let row = less(flat.push(round.origin), round.carry(round.origin, normal));
                self.relation(row, &ids[1..], &format!("is centred on {}", self.name(ids[0])))
            })
        };
        pairs.filter_map(relation).collect()
    }

    /// A flat face that would be tangent to a round one but for the drawing's errors.
    fn grazing(&self, corner: &Corner) -> Vec<Relation> {
        let pairs =
            corner.features.iter().flat_map(|&a| corner.features.iter().map(move |&b| [a, b]));
        let relation = |ids: [FeatureId; 2]| {
            let [flat, round] = ids.map(|id| &self.features[id]);
            let (column, radius) =
                round.radius().filter(|_| flat.is_plane() && round.surface.name() == "cylinder")?;
            let foot = flat.surface.foot(round.origin);
            let outwards = (foot - round.origin)
                .try_normalize(self.tolerance)
                .filter(|&way| round.is_centred_across(way))?;
            (((foot - round.origin).norm() - radius).abs() <= self.tolerance).then(|| {
                let reach = less(flat.carry(foot, outwards), round.carry(foot, outwards));
                self.relation(less(reach, vec![(column, 1.0)]), &ids, "are tangent")
            })
        };
        pairs.filter_map(relation).collect()
    }

    /// Five or more flats that are evenly spaced about an axis, like those of a nut.
    fn regular_polygon(&self, id: FeatureId) -> Vec<Relation> {
        let hub = &self.features[id];
        let Surface::Turned(Turned { axis, .. }) = hub.surface else { return Vec::new() };
        let side = |(feature, flat): (FeatureId, &GeometricFeature)| {
            let foot = flat.is_plane().then(|| flat.surface.foot(hub.origin))?;
            let way = (foot - hub.origin)
                .try_normalize(self.tolerance)
                .filter(|&way| hub.is_centred_across(way))?;
            let ahead = foot + axis.direction().cross(&way) * self.size();
            let outwards = less(flat.carry(foot, way), hub.carry(foot, way));
            let round = less(flat.carry(ahead, way), flat.carry(foot, way));
            Some((
                (foot - hub.origin).norm(),
                Spoke { feature, angle: angle_of(axis.frame.flatten(way)), outwards, round },
            ))
        };
        let mut sides: Vec<(f64, Spoke)> =
            self.features.entries().filter(|_| hub.whole).filter_map(side).collect();
        sides.sort_by_number(|it| it.0);
        let rings =
            sides.chunk_by(|a, b| b.0 - a.0 <= self.tolerance).filter(|ring| ring.len() >= 5);
        let rings =
            rings.map(|ring| ring.iter().map(|(_, spoke)| spoke.clone()).collect::<Vec<_>>());
        rings
            .filter(|ring| are_evenly_spaced(ring))
            .flat_map(|ring| self.in_a_ring(&ring))
            .collect()
    }

    /// Parallel axes that stand in one row or column. Two rounds may do so only by their like
    /// radii.
    fn in_line(&self, id: FeatureId) -> Vec<Relation> {
        let feature = &self.features[id];
        let relation = |axis: usize| {
            let way =
                Some(Vector3::ith(axis, 1.0)).filter(|&way| feature.is_centred_across(way))?;
            let (other_id, other) = self.earlier(id).find(|(_, other)| {
                (self.is_located_by_its_axis(feature) || self.is_located_by_its_axis(other))
                    && other.is_centred_across(way)
                    && (other.origin - feature.origin)[axis].abs() <= self.tolerance
            })?;
            let row = less(feature.carry(feature.origin, way), other.carry(other.origin, way));
            Some(self.relation(
                row,
                &[other_id, id],
                &format!("have the same {}", super::AXES[axis]),
            ))
        };
        (0..self.axes).filter_map(relation).collect()
    }

    /// Slopes and slanting axes that are parallel or at right angles.
    fn parallel_or_square(&self, id: FeatureId) -> Vec<Relation> {
        let tilts = |feature: &GeometricFeature| {
            feature.parameters.iter().any(|(_, p)| matches!(p, FeatureParameter::Turn(_)))
        };
        let feature = &self.features[id];
        let Some(way) = feature.direction().filter(|_| tilts(feature)) else { return Vec::new() };
        // How far the tip of an arm that turns with a feature swings in some direction.
        let swing = |feature: &GeometricFeature, arm: Vector3, towards: Vector3| {
            less(
                feature.carry(feature.origin + arm * self.size(), towards),
                feature.carry(feature.origin, towards),
            )
        };
        let mut relations = Vec::new();
        for (other_id, other) in self.earlier(id).filter(|(_, other)| tilts(other)) {
            let Some(other_way) = other.direction() else { continue };
            let both = |towards| less(swing(feature, way, towards), swing(other, way, towards));
            let mixed = feature.is_plane() != other.is_plane();
            let [parallel, square] =
                if mixed { ["are square", "are parallel"] } else { ["are parallel", "are square"] };
            if way.cross(&other_way).norm() < SAME_WAY {
                relations.extend(
                    (0..3).map(|k| {
                        self.relation(both(Vector3::ith(k, 1.0)), &[other_id, id], parallel)
                    }),
                );
                break;
            } else if way.dot(&other_way).abs() < SAME_WAY {
                relations.push(self.relation(both(other_way), &[other_id, id], square));
            }
        }
        relations
    }

    /// How far the plane moves that stays midway between the part's ends along an axis.
    pub fn middle(&self, axis: usize) -> Option<Row<f64>> {
        let end = |side: Point3| {
            let is_there = |corner: &&Corner| (corner.at - side)[axis].abs() <= self.tolerance;
            let mut ends = self.corners.iter().filter(is_there);
            ends.find_map(|corner| self.travel(corner, Vector3::ith(axis, 1.0)))
        };
        Some(sum([(0.5, end(self.bounds.min)?), (0.5, end(self.bounds.max)?)]))
    }

    /// Each corner moves as the mirror image of its twin, about a plane that stays midway.
    fn symmetric(&self, axis: usize) -> Vec<Relation> {
        let (way, middle) = (Vector3::ith(axis, 1.0), self.bounds.center()[axis]);
        let flip = |vector: Vector3| vector - way * 2.0 * vector[axis];
        let mirrored = |at: Point3| at + way * 2.0 * (middle - at[axis]);
        let Some(midway) = self.middle(axis) else { return Vec::new() };
        let words = format!(
            "what is drawn alike on both sides of the centre line across {} is symmetric",
            super::AXES[axis]
        );
        let mut relations = Vec::new();
        for (id, feature) in self.features.entries() {
            let image = mirrored(feature.bounds().center());
            let is_twin = |other: &&GeometricFeature| {
                other.surface.name() == feature.surface.name()
                    && (other.bounds().center() - image).norm()
                        + (other.bounds().size() - feature.bounds().size()).norm()
                        <= Tolerance(self.tolerance).mutual()
            };
            let Some(twin) = self.features.iter().find(is_twin) else { continue };
            for corner in self.corners.iter().filter(|corner| corner.features.contains(&id)) {
                let (at, normal) = (mirrored(corner.at), flip(feature.surface.normal(corner.at)));
                let side = twin.surface.normal(at).dot(&normal).signum();
                let row = sum([
                    (side, twin.push(at)),
                    (-1.0, feature.push(corner.at)),
                    (-2.0 * normal[axis], midway.clone()),
                ]);
                let lies_on_twin = twin.surface.distance(at).abs() <= self.tolerance;
                relations.extend(lies_on_twin.then(|| Relation { row, words: words.clone() }));
            }
        }
        relations
    }

    /// Features at one distance from a centre stay so, and stay evenly spaced if they are.
    pub fn in_a_ring(&self, ring: &[Spoke]) -> Vec<Relation> {
        let ids: Vec<FeatureId> = ring.iter().map(|spoke| spoke.feature).collect();
        let even = are_evenly_spaced(ring);
        let words = if even { "are evenly spaced on one circle" } else { "are on one circle" };
        let mut rows = Vec::new();
        for spoke in ring.iter().skip(1) {
            rows.push(less(spoke.outwards.clone(), ring[0].outwards.clone()));
            rows.extend(even.then(|| less(spoke.round.clone(), ring[0].round.clone())));
        }
        rows.into_iter().map(|row| self.relation(row, &ids, words)).collect()
    }
}

fn are_evenly_spaced(ring: &[Spoke]) -> bool {
    let step = |spoke: &Spoke| {
        let steps = (spoke.angle - ring[0].angle) / TAU * ring.len() as f64;
        ((steps - steps.round()).abs() < SAME_WAY)
            .then(|| (steps.round() as i64).rem_euclid(ring.len() as i64))
    };
    ring.iter().filter_map(step).collect::<BTreeSet<_>>().len() == ring.len()
}
