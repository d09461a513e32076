//! One surface of a part, and how it moves when each number that places it changes.

use crate::geometry::{Bounds3, Point3, Profile, Surface, Turned, Vector3};
use crate::sketch::algebra::{Row, tidy};

/// Directions within this many radians are one, and so is a row this near to following from
/// others. It is about a tenth of a degree: below any draft angle, above a drawing's rounding.
pub(super) const SAME_WAY: f64 = 2e-3;

/// One surface, with all the faces that lie in it.
#[derive(Clone)]
pub(super) struct GeometricFeature {
    pub surface: Surface,
    /// The box round each of its faces.
    pub faces: Vec<Bounds3>,
    /// Whether it is curved round empty space.
    pub hollow: bool,
    /// Whether it is curved and has points all round its axis.
    pub whole: bool,
    /// The point of its plane or axis that it tilts about.
    pub origin: Point3,
    pub parameters: Vec<(usize, FeatureParameter)>,
}

/// One way in which a surface can change. A unit of each moves it by about a millimetre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FeatureParameter {
    Shift(Vector3),
    /// A turn about the origin, at this angular velocity.
    Turn(Vector3),
    /// Of a cylinder, a sphere, or the tube of a torus.
    Radius,
    /// The distance of a torus's tube from its axis.
    Ring,
    /// The angle of a cone.
    Taper,
}

impl GeometricFeature {
    pub fn new(surface: Surface, hollow: bool) -> Self {
        Self {
            surface,
            faces: Vec::new(),
            hollow,
            whole: false,
            origin: Point3::origin(),
            parameters: Vec::new(),
        }
    }

    pub fn bounds(&self) -> Bounds3 {
        Bounds3::around(self.faces.iter().copied())
    }

    pub fn is_plane(&self) -> bool {
        matches!(self.surface, Surface::Plane(_))
    }

    /// Its normal or its axis. A sphere has neither.
    pub fn direction(&self) -> Option<Vector3> {
        match self.surface {
            Surface::Plane(plane) => Some(plane.normal),
            Surface::Turned(Turned { profile: Profile::Round { center, .. }, .. })
                if center.x == 0.0 =>
            {
                None
            }
            Surface::Turned(turned) => Some(turned.axis.direction()),
        }
    }

    /// The column and the value of its radius, if it has one.
    pub fn radius(&self) -> Option<(usize, f64)> {
        let &(column, _) =
            self.parameters.iter().find(|(_, parameter)| *parameter == FeatureParameter::Radius)?;
        let Surface::Turned(Turned { profile, .. }) = self.surface else { return None };
        let (Profile::Straight { radius, .. } | Profile::Round { radius, .. }) = profile;
        Some((column, radius))
    }

    /// A row for each way in which it can tilt or taper.
    pub fn slopes(&self) -> impl Iterator<Item = Row<f64>> {
        let slopes = self
            .parameters
            .iter()
            .filter(|(_, it)| matches!(it, FeatureParameter::Turn(_) | FeatureParameter::Taper));
        slopes.map(|&(column, _)| vec![(column, 1.0)])
    }

    /// Whether it has an axis or a centre whose place in this direction means something.
    pub fn is_centred_across(&self, direction: Vector3) -> bool {
        !self.is_plane()
            && self.direction().is_none_or(|axis| axis.dot(&direction).abs() < SAME_WAY)
    }

    /// How far the surface moves along its normal at a point, for a unit of each parameter.
    pub fn push(&self, at: Point3) -> Row<f64> {
        let normal = self.surface.normal(at);
        let outwards = match self.surface {
            Surface::Turned(Turned { axis, .. }) => {
                axis.frame.raise(axis.outwards(at)).dot(&normal)
            }
            Surface::Plane(_) => 0.0,
        };
        let height = self.direction().map_or(0.0, |axis| axis.dot(&(at - self.origin)));
        let sizes = self.parameters.iter().filter_map(|&(column, parameter)| match parameter {
            FeatureParameter::Radius => Some((column, 1.0)),
            FeatureParameter::Ring => Some((column, outwards)),
            FeatureParameter::Taper => Some((column, height / self.bounds().size().norm())),
            _ => None,
        });
        tidy(self.carry(at, normal).into_iter().chain(sizes).collect())
    }

    /// How far a point that rides on the surface's plane or axis moves in a direction.
    pub fn carry(&self, at: Point3, direction: Vector3) -> Row<f64> {
        let moves = self.parameters.iter().filter_map(|&(column, parameter)| match parameter {
            FeatureParameter::Shift(way) => Some((column, way.dot(&direction))),
            FeatureParameter::Turn(about) => {
                Some((column, about.cross(&(at - self.origin)).dot(&direction)))
            }
            _ => None,
        });
        moves.collect()
    }

    /// Where it is best tilted about.
    pub fn natural_origin(&self) -> Point3 {
        let middle = self.bounds().center();
        match self.surface {
            Surface::Plane(_) => self.surface.foot(middle),
            Surface::Turned(Turned { axis, profile: Profile::Round { center, .. } }) => {
                axis.at(center.y)
            }
            Surface::Turned(Turned { axis, .. }) => axis.at(axis.frame.height(middle)),
        }
    }

    pub fn ways_to_change(&self) -> Vec<FeatureParameter> {
        use FeatureParameter::{Radius, Ring, Shift, Taper, Turn};
        let mut ways = match self.surface {
            Surface::Plane(plane) => vec![Shift(plane.normal)],
            Surface::Turned(Turned { axis, profile }) => {
                let along = Shift(axis.direction());
                let own = match profile {
                    Profile::Straight { slope: 0.0, .. } => vec![Radius],
                    Profile::Straight { .. } => vec![along, Taper],
                    Profile::Round { center, .. } if center.x == 0.0 => vec![along, Radius],
                    Profile::Round { .. } => vec![along, Radius, Ring],
                };
                [vec![Shift(axis.frame.right), Shift(axis.frame.up)], own].concat()
            }
        };
        let reach = self.bounds().size().norm();
        ways.extend(
            self.direction().into_iter().flat_map(tilt_axes).map(|about| Turn(about / reach)),
        );
        ways
    }
}

/// The axes about which a direction can turn and stay square to what it is square to.
fn tilt_axes(direction: Vector3) -> Vec<Vector3> {
    let square: Vec<usize> = (0..3).filter(|&axis| direction[axis].abs() < SAME_WAY).collect();
    match square[..] {
        [] => {
            let first = direction.cross(&Vector3::z()).normalize();
            vec![first, direction.cross(&first)]
        }
        [axis] => vec![Vector3::ith(axis, 1.0)],
        _ => Vec::new(),
    }
}
