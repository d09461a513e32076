//! Moves a sketch by the pointer or along a free motion, as far as its constraints allow.

use super::equation::{Equation, Measure};
use super::system::System;
use crate::geometry::Point3;
#[cfg(feature = "window")]
use crate::sketch::model::CircleId;
use crate::sketch::model::{PointId, Sketch};
use crate::support::{Budget, Exhausted};

/// How hard the pointer pulls, against 1 for a constraint.
const PULL: f64 = 0.05;
/// The solver's steps towards the pointer in one frame, and then back on to the constraints.
const DRAG_STEPS: [usize; 2] = [6, 20];

impl Sketch {
    /// One frame of a drag: the sketch with the point of this name nearer to a place, as far as its
    /// constraints allow. None if there is no such point, or no position that holds is close by.
    pub fn drag(
        &self,
        point: &str,
        to: Point3,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let point = self.points.ids().find(|&id| self.name(id) == point);
        point.map_or(Ok(None), |point| self.dragged(&[(point, to)], budget))
    }

    /// The sketch with some points as near their targets as its constraints allow. None if no such
    /// position is found close by, as in a conflict.
    pub(crate) fn dragged(
        &self,
        targets: &[(PointId, Point3)],
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let coordinates = targets.iter().flat_map(|&(point, to)| {
            (0..self.axes).map(move |axis| (self.coordinate(point, axis), to[axis]))
        });
        self.pulled(coordinates, budget)
    }

    /// The same for the radius of a circle.
    #[cfg(feature = "window")]
    pub(crate) fn resized(
        &self,
        circle: CircleId,
        radius: f64,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        self.pulled([(self.radius(circle), radius)].into_iter(), budget)
    }

    fn pulled(
        &self,
        targets: impl Iterator<Item = (usize, f64)>,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let system = System::new(self);
        let pull = |(index, to)| Equation {
            scale: PULL,
            ..Equation::new([(1.0, Measure::Unknown(index))], to)
        };
        let mut pulled = system.clone();
        pulled.equations.extend(targets.map(pull));
        let near = pulled.descend(&self.unknowns(), DRAG_STEPS[0], budget)?;
        self.settled(&system, &near.unknowns, budget)
    }

    /// The sketch moved some millimetres along a free motion, and put back on its constraints.
    #[cfg(feature = "window")]
    pub(crate) fn flexed(
        &self,
        velocity: &[f64],
        amount: f64,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        self.settled(&System::new(self), &self.pushed(velocity, amount), budget)
    }

    /// The unknowns after a straight push along a motion.
    #[cfg(feature = "window")]
    pub(crate) fn pushed(&self, velocity: &[f64], amount: f64) -> Vec<f64> {
        self.unknowns().iter().zip(velocity).map(|(x, speed)| x + amount * speed).collect()
    }

    fn settled(
        &self,
        system: &System,
        near: &[f64],
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let attempt = system.descend(near, DRAG_STEPS[1], budget)?;
        let mut settled = self.placed(&attempt.unknowns);
        settled.measure_references();
        let sound = attempt.holds && settled.circles.iter().all(|circle| circle.radius > 0.0);
        Ok(sound.then_some(settled))
    }
}
