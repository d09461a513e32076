//! A part as its dimensions see it: surfaces, the numbers that place them, and where they meet.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::{DMatrix, DVector};

use super::feature::{FeatureParameter, GeometricFeature, SAME_WAY};
use crate::geometry::{
    Axis, Bounds3, BoxIndex, Curve2, Plane, Point2, Point3, Profile, Surface, Turned, Vector3,
};
use crate::sketch::algebra::{Row, tidy};
use crate::solid::Solid;
use crate::support::{Arena, id};

id!(
    /// A surface of a [`Shape`].
    FeatureId
);

/// A dimension may miss what it measures by this share of the part's size, if that is more than
/// the drawing's tolerance.
const NEAR_MISS: f64 = 5e-5;

/// The surfaces of a solid, or those that a profile sweeps along z.
#[derive(Clone)]
pub(super) struct Shape {
    pub features: Arena<FeatureId, GeometricFeature>,
    pub corners: Vec<Corner>,
    /// How many parameters the features have in all.
    pub parameters: usize,
    /// 2 for a profile, 3 for a solid.
    pub axes: usize,
    pub bounds: Bounds3,
    pub tolerance: f64,
}

/// A point that lies on some surfaces: a vertex, the middle of a bend, or the top of a circle.
#[derive(Clone)]
pub(super) struct Corner {
    pub at: Point3,
    pub features: Vec<FeatureId>,
}

impl Shape {
    pub fn of_solid(solid: &Solid) -> Self {
        let complex = solid.complex();
        let (mut features, mut feature_of) =
            (Arena::<FeatureId, GeometricFeature>::default(), BTreeMap::new());
        for whole in solid.boundary().faces.iter() {
            let (face, surface) = (&complex.faces[whole.pieces[0]], whole.surface);
            let id = *feature_of.entry(face.surface).or_insert_with(|| {
                let flush = features.ids().find(|&id| {
                    are_flush(features[id].surface, surface, complex.wireframe.tolerance)
                });
                flush.unwrap_or_else(|| {
                    features.add(GeometricFeature::new(surface, !whole.is_outward))
                })
            });
            features[id].faces.push(whole.bounds);
        }
        let (mut vertices, mut bends) =
            (BTreeMap::<_, BTreeSet<FeatureId>>::new(), BTreeMap::<_, BTreeSet<FeatureId>>::new());
        for (_, face) in solid.faces() {
            for side in face.sides() {
                vertices
                    .entry(complex.wireframe.tail(*side))
                    .or_default()
                    .insert(feature_of[&face.surface]);
                if !complex.wireframe.edges[side.edge].curve.is_straight() {
                    bends.entry(side.edge).or_default().insert(feature_of[&face.surface]);
                }
            }
        }
        let vertices =
            vertices.into_iter().map(|(vertex, on)| (complex.wireframe.vertices[vertex], on));
        let bends =
            bends.into_iter().map(|(edge, on)| (complex.wireframe.edges[edge].curve.at(0.5), on));
        let corners =
            vertices.chain(bends).map(|(at, on)| Corner { at, features: on.into_iter().collect() });
        Self::new(features, corners.collect(), 3, complex.wireframe.tolerance)
    }

    /// From lines and arcs. Other curves are passed over.
    pub fn of_profile(curves: &[Curve2], tolerance: f64) -> Self {
        let lift = |point: Point2| Point3::new(point.x, point.y, 0.0);
        let boxes: Vec<Bounds3> =
            curves.iter().map(|curve| Bounds3::of(curve.bounds().corners().map(lift))).collect();
        let tolerance =
            tolerance.max(NEAR_MISS * Bounds3::around(boxes.iter().copied()).size().norm());
        let mut features = Arena::<FeatureId, GeometricFeature>::default();
        let mut feature_of = Vec::new();
        for (curve, &bounds) in curves.iter().zip(&boxes) {
            let holds = |feature: &GeometricFeature| {
                (0..5).all(|step| {
                    feature.surface.distance(lift(curve.at(f64::from(step) / 5.0))).abs()
                        <= tolerance
                })
            };
            let id = swept(curve, tolerance).map(|surface| {
                let same_kind =
                    |feature: &GeometricFeature| feature.surface.name() == surface.name();
                let known =
                    features.ids().find(|&id| same_kind(&features[id]) && holds(&features[id]));
                known.unwrap_or_else(|| features.add(GeometricFeature::new(surface, false)))
            });
            id.into_iter().for_each(|id| features[id].faces.push(bounds));
            feature_of.push(id);
        }
        let index = BoxIndex::new(boxes);
        let corner = |point: Point2| {
            let through = index
                .near(lift(point), tolerance)
                .into_iter()
                .filter(|&at| curves[at].distance(point) <= tolerance);
            let on: BTreeSet<FeatureId> = through.filter_map(|at| feature_of[at]).collect();
            Corner { at: lift(point), features: on.into_iter().collect() }
        };
        let corners = curves
            .iter()
            .flat_map(|curve| curve.ends().into_iter().chain(curve.extremes()))
            .map(corner)
            .filter(|corner| !corner.features.is_empty());
        Self::new(features, corners.collect(), 2, tolerance)
    }

    fn new(
        mut features: Arena<FeatureId, GeometricFeature>,
        corners: Vec<Corner>,
        axes: usize,
        tolerance: f64,
    ) -> Self {
        let bounds = Bounds3::around(features.iter().map(GeometricFeature::bounds));
        let mut sides = features.map(|_| [false; 4]);
        for corner in &corners {
            for &id in &corner.features {
                let Surface::Turned(turned) = features[id].surface else { continue };
                let way = turned.axis.outwards(corner.at);
                let reached = [way.x, way.y, -way.x, -way.y].map(|part| part > 0.9);
                sides[id] = std::array::from_fn(|side| sides[id][side] || reached[side]);
            }
        }
        let mut parameters = 0;
        for id in features.ids() {
            let feature = &mut features[id];
            feature.whole = sides[id] == [true; 4];
            feature.origin = feature.natural_origin();
            feature.parameters = (parameters..).zip(feature.ways_to_change()).collect();
            parameters += feature.parameters.len();
        }
        let tolerance = tolerance.max(NEAR_MISS * bounds.size().norm());
        Self { features, corners, parameters, axes, bounds, tolerance }
    }

    pub fn size(&self) -> f64 {
        self.bounds.size().norm()
    }

    /// The normals of a corner's surfaces, one a column.
    pub fn normals(&self, corner: &Corner) -> DMatrix<f64> {
        let normals: Vec<Vector3> =
            corner.features.iter().map(|&id| self.features[id].surface.normal(corner.at)).collect();
        DMatrix::from_fn(3, normals.len(), |axis, at| normals[at][axis])
    }

    /// A weighted sum of how far a corner's surfaces move there.
    pub fn pushes(&self, corner: &Corner, weights: &[f64]) -> Row<f64> {
        sum(corner
            .features
            .iter()
            .zip(weights)
            .map(|(&id, &weight)| (weight, self.features[id].push(corner.at))))
    }

    /// How far a corner moves in a direction. None if it could slide that way along its surfaces.
    pub fn travel(&self, corner: &Corner, direction: Vector3) -> Option<Row<f64>> {
        let (normals, direction) =
            (self.normals(corner), DVector::from_column_slice(direction.as_slice()));
        let weights = normals.clone().svd(true, true).solve(&direction, SAME_WAY).ok()?;
        ((normals * &weights - direction).norm() < SAME_WAY)
            .then(|| self.pushes(corner, weights.as_slice()))
    }

    /// The changes of the parameters that only move or turn the whole part.
    pub fn whole_motions(&self) -> Vec<Vec<f64>> {
        let units = [0, 1, 2].map(|axis| Vector3::ith(axis, 1.0));
        let shifts = units.map(|unit| (unit, Vector3::zeros()));
        let turns = units.map(|unit| (Vector3::zeros(), unit / self.size()));
        let motion = |(shift, turn): (Vector3, Vector3)| {
            let mut motion = vec![0.0; self.parameters];
            for feature in self.features.iter() {
                let velocity = shift + turn.cross(&(feature.origin - self.bounds.center()));
                let mut left = turn;
                for &(column, parameter) in &feature.parameters {
                    match parameter {
                        FeatureParameter::Shift(way) => motion[column] = way.dot(&velocity),
                        FeatureParameter::Turn(about) => {
                            motion[column] = about.dot(&turn) / about.norm_squared();
                            left -= about * motion[column];
                        }
                        _ => (),
                    }
                }
                // A surface that is square to the axes has no parameter with which to follow.
                if feature
                    .direction()
                    .is_some_and(|way| left.cross(&way).norm() * self.size() > SAME_WAY)
                {
                    return None;
                }
            }
            Some(motion)
        };
        shifts.into_iter().chain(turns).filter_map(motion).collect()
    }
}

/// Whether two surfaces are one plane, whichever way each faces.
fn are_flush(first: Surface, second: Surface, tolerance: f64) -> bool {
    let (Surface::Plane(a), Surface::Plane(b)) = (first, second) else { return false };
    a.normal.cross(&b.normal).norm() < SAME_WAY
        && b.distance((a.normal * a.offset).into()).abs() <= tolerance
}

/// The surface that a line or an arc sweeps along z.
fn swept(curve: &Curve2, tolerance: f64) -> Option<Surface> {
    match *curve {
        Curve2::Line { from, to } => {
            let along = (to - from).map(|part| if part.abs() <= tolerance { 0.0 } else { part });
            let normal = Vector3::new(-along.y, along.x, 0.0).try_normalize(0.0)?;
            Some(Surface::Plane(Plane::through(from.coords.push(0.0).into(), normal)))
        }
        Curve2::Arc { center, radius, .. } if radius > tolerance => {
            let axis = Axis::through(center.coords.push(0.0).into(), Vector3::z());
            Some(Surface::Turned(Turned {
                axis,
                profile: Profile::Straight { radius, slope: 0.0 },
            }))
        }
        _ => None,
    }
}

/// A weighted sum of rows, without the entries that cancel.
pub(super) fn sum(rows: impl IntoIterator<Item = (f64, Row<f64>)>) -> Row<f64> {
    let scaled = rows
        .into_iter()
        .flat_map(|(weight, row)| row.into_iter().map(move |(at, value)| (at, weight * value)));
    let mut row = tidy(scaled.collect());
    row.retain(|(_, value)| value.abs() > SAME_WAY);
    row
}

/// `first - second`.
pub(super) fn less(first: Row<f64>, second: Row<f64>) -> Row<f64> {
    sum([(1.0, first), (-1.0, second)])
}
