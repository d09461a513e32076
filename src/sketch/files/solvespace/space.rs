//! What a constraint says within the plane, when it speaks of things that are not in it.
//!
//! One that is made in the sketch's workplane is about their projections. One that is made in 3D
//! is about the things themselves.

use super::document::Record;
use super::{Entity, GroupReader, LINE, POINTS, WORKPLANE, orientation, place, placement};
use crate::geometry::{Point2, Point3, Vector2, Vector3, angle_of, heading};
use crate::sketch::model::{Constraint, Kind};

const NORMALS: std::ops::Range<u32> = 3000..4000;
/// Millimetres, or parts in one, that are nothing to SolveSpace.
const NOTHING: f64 = 1e-6;

impl GroupReader<'_> {
    /// The points of an entity, in the plane's coordinates.
    pub(super) fn places(&self, handle: u32) -> Vec<Point3> {
        let entities = &self.document.entities;
        let Some(entity) = entities.get(&handle) else { return Vec::new() };
        let points = (0..3).filter_map(|at| entities.get(&entity.whole(&format!("point[{at}].v"))));
        let points = points.chain(Some(entity).filter(|it| POINTS.contains(&it.whole("type"))));
        points.map(|point| self.world_from_plane.inverse_transform_point(&place(point))).collect()
    }

    /// The way that a normal points, in the plane's coordinates.
    pub(super) fn direction(&self, handle: u32) -> Option<Vector3> {
        let normal =
            self.document.entities.get(&handle).filter(|it| NORMALS.contains(&it.whole("type")))?;
        Some(self.world_from_plane.inverse_transform_vector(&(orientation(normal)? * Vector3::z())))
    }

    /// Whether it is parallel to the plane.
    pub(super) fn is_level(&self, handle: u32) -> bool {
        let (entity, places) = (self.document.entities.get(&handle), self.places(handle));
        let axis = entity.and_then(|entity| self.direction(entity.whole("normal.v")));
        axis.is_none_or(|axis| axis.xy().norm() < NOTHING)
            && places.iter().all(|at| (at.z - places[0].z).abs() < NOTHING)
    }

    /// Whether it measures in space. None if it is made in some other plane.
    fn is_in_space(&self, record: &Record) -> Option<bool> {
        let workplane = record.whole("workplane.v");
        if workplane == 0 {
            return Some(true);
        }
        let turn = self.world_from_plane.inv_mul(&placement(self.document, workplane)?);
        let speaks_of_axes = matches!(record.whole("type"), 61 | 62 | 80 | 81);
        let is_alike =
            turn.rotation.angle() < NOTHING && turn.translation.vector.xy().norm() < NOTHING;
        ((turn * Vector3::z()).xy().norm() < NOTHING && (is_alike || !speaks_of_axes))
            .then_some(false)
    }

    /// The operands and the value of a constraint in the plane that says the same.
    pub(super) fn in_plane(
        &mut self,
        record: &Record,
        handles: &[u32],
    ) -> Option<(Vec<Entity>, f64)> {
        let (kind, value) = (record.whole("type"), record.number("valA"));
        let is = |handle: u32, kind: u32| {
            self.document.entities.get(&handle).is_some_and(|it| it.whole("type") == kind)
        };
        let things: Vec<u32> =
            handles.iter().copied().filter(|&handle| !is(handle, WORKPLANE)).collect();
        let are_level = things.iter().all(|&handle| self.is_level(handle));
        let heights = things.iter().flat_map(|&handle| self.places(handle)).map(|at| at.z.abs());
        let (height, is_in_space) = (heights.fold(0.0, f64::max), self.is_in_space(record)?);
        let lines: Vec<bool> = handles.iter().map(|&handle| is(handle, LINE)).collect();
        let value = match kind {
            // Radii are the same from anywhere, and a point is on a circle if it is on its
            // cylinder.
            90 | 130 | 1000 => value,
            100 | 123 | 125 => are_level.then_some(value)?,
            _ if !is_in_space || height < NOTHING => value,
            30 | 32 if are_level && value.abs() > height + NOTHING => {
                (value * value - height * height).sqrt()
            }
            50 | 51 | 56 if lines.iter().all(|&is_line| is_line) => {
                return Some((
                    handles.iter().map(|&line| self.laid_flat(line)).collect::<Option<_>>()?,
                    value,
                ));
            }
            54 | 120 | 121 => are_level.then_some(value)?,
            122 => value,
            _ => return None,
        };
        Some((handles.iter().map(|&handle| self.element(handle)).collect::<Option<_>>()?, value))
    }

    /// A line of the plane that is as long as one in space.
    fn laid_flat(&mut self, line: u32) -> Option<Entity> {
        if self.is_level(line) {
            return self.element(line);
        }
        let [from, to] = *self.places(line).first_chunk()?;
        let ends: [Point2; 2] = [from.xy(), from.xy() + Vector2::x() * (to - from).norm()];
        let [a, b] = [1, 2].map(|end| {
            self.importer.given_point(format!("r{:03x}.flat{end}", line >> 16), ends[end - 1])
        });
        Some(Entity::Line([a?, b?]))
    }

    /// A line parallel, square or at an angle to the normal that is operand `at`.
    pub(super) fn beside_axis(
        &mut self,
        record: &Record,
        handles: &[u32],
        at: usize,
    ) -> Option<Constraint> {
        let (axis, kind) = (self.direction(handles[at])?, record.whole("type"));
        let Entity::Line(ends) = self.element(*handles.get(1_usize.checked_sub(at)?)?)? else {
            return None;
        };
        let is_projected = !self.is_in_space(record)? || kind == 122 || axis.z.abs() < NOTHING;
        let base =
            angle_of(axis.xy().try_normalize(NOTHING).filter(|_| is_projected)?).to_degrees();
        let turn = match kind {
            120 => record.number("valA"),
            121 => 0.0,
            122 => 90.0,
            _ => return None,
        };
        // Of the directions that would do, the drawn one is meant.
        let drawn = angle_of(self.importer.at(ends[1]) - self.importer.at(ends[0])).to_degrees();
        let off = |wanted: f64| wanted - drawn - 180.0 * ((wanted - drawn) / 180.0).round();
        let [left, right] = [base + turn, base - turn].map(off);
        let wanted = drawn + if left.abs() < right.abs() { left } else { right };
        let along = heading(wanted.to_radians());
        Some(match kind {
            121 | 122 if along.y.abs() < NOTHING => Constraint::new(Kind::Horizontal, &ends),
            121 | 122 if along.x.abs() < NOTHING => Constraint::new(Kind::Vertical, &ends),
            _ => Constraint::new(Kind::Direction, &ends).valued(wanted),
        })
    }
}
