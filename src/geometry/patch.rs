//! Surfaces cut along their outlines into patches that can be treated like planes.
//!
//! A turned surface is cut at every quarter turn about its axis and about its tube. Those seams
//! are its outlines in the principal views, and each patch projects one to one along its middle
//! normal. So no face has a pole or wraps round, and one method serves all five kinds of surface.

use super::{Bounds3, Curve3, Frame, Point2, Point3, Profile, Surface, Tolerance, Turned, Vector2};

/// A whole plane, or the part of a turned surface between neighbouring seams.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Patch {
    pub surface: Surface,
    /// The patch seen from the side that its normal points to.
    pub chart: Frame,
    /// The signs of the quarter about the axis.
    pub around: Vector2,
    /// The signs of the quarter about the centre of a round profile.
    along: Vector2,
}

/// The signs of x and y in each quarter turn.
pub(crate) const QUARTERS: [Vector2; 4] = [
    Vector2::new(1.0, 1.0),
    Vector2::new(-1.0, 1.0),
    Vector2::new(-1.0, -1.0),
    Vector2::new(1.0, -1.0),
];

impl Patch {
    pub fn all_of(surface: &Surface) -> Vec<Self> {
        let Turned { axis, profile } = match *surface {
            Surface::Turned(turned) => turned,
            Surface::Plane(plane) => {
                let whole = Vector2::zeros();
                return vec![Self {
                    surface: *surface,
                    chart: Frame::facing(plane.normal),
                    around: whole,
                    along: whole,
                }];
            }
        };
        let bands: Vec<(Vector2, Vector2)> = match profile {
            Profile::Straight { .. } => vec![(Vector2::zeros(), profile.normal(Point2::origin()))],
            Profile::Round { center, .. } => {
                let reached = QUARTERS.into_iter().filter(|signs| signs.x > 0.0 || center.x > 0.0);
                reached.map(|signs| (signs, signs.normalize())).collect()
            }
        };
        let patch = |around: Vector2, (along, normal): (Vector2, Vector2)| {
            let towards = axis.roll(normal, around.normalize());
            let right = axis.frame.raise(Vector2::new(-around.y, around.x).normalize());
            let chart = Frame { right, up: towards.cross(&right), towards };
            Self { surface: *surface, chart, around, along }
        };
        QUARTERS
            .iter()
            .flat_map(|&around| bands.iter().map(move |&band| patch(around, band)))
            .collect()
    }

    /// Whether a point of the surface is on this patch of it, seams included.
    pub fn covers(&self, point: Point3, tolerance: f64) -> bool {
        let Surface::Turned(Turned { axis, profile }) = &self.surface else { return true };
        let is_within =
            |offset: Vector2, signs: &Vector2| offset.component_mul(signs).min() >= -tolerance;
        is_within(axis.reach(point), &self.around)
            && match profile {
                Profile::Round { center, .. } => {
                    is_within(axis.unroll(point) - center, &self.along)
                }
                Profile::Straight { .. } => true,
            }
    }
}

/// The curves that part a turned surface's patches.
pub(crate) fn seams(turned: &Turned, bounds: &Bounds3, tolerance: f64) -> Vec<Curve3> {
    let ways = [Vector2::x(), Vector2::y(), -Vector2::x(), -Vector2::y()];
    let mut seams: Vec<Curve3> =
        ways.iter().filter_map(|&way| turned.meridian(way, bounds)).collect();
    if let Profile::Round { center, radius } = turned.profile {
        let rims = ways.iter().map(|way| center + way * radius).filter(|rim| rim.x > tolerance);
        seams.extend(rims.map(|rim| turned.axis.circle(rim)));
    }
    seams
}

/// The curves along which a turned surface faces neither towards a viewer nor away.
/// A cylinder that is seen along its axis has none: its ends draw it.
pub(crate) fn outlines(turned: &Turned, view: &Frame, bounds: &Bounds3) -> Vec<Curve3> {
    let Turned { axis, profile } = *turned;
    let (across, along) = (axis.frame.flatten(view.towards), view.towards.dot(&axis.direction()));
    if let Some((center, radius)) = turned.as_sphere() {
        let (major, minor) = (view.right * radius, view.up * radius);
        return vec![Curve3::Conic {
            center,
            major,
            minor,
            start: 0.0,
            sweep: std::f64::consts::TAU,
        }];
    }
    let Some(nearest) = across.try_normalize(Tolerance::ANGLE) else { return Vec::new() };
    let aside = Vector2::new(-nearest.y, nearest.x);
    match profile {
        Profile::Straight { slope, .. } => {
            let cos = slope * along / across.norm();
            let ways =
                [1.0, -1.0].map(|side| nearest * cos + aside * side * (1.0 - cos * cos).sqrt());
            ways.iter()
                .filter(|_| cos.abs() < 1.0)
                .filter_map(|&way| turned.meridian(way, bounds))
                .collect()
        }
        // From square on, a torus is outlined by its seams or by two meridians.
        Profile::Round { .. } if along.abs() < Tolerance::ANGLE => {
            [aside, -aside].iter().filter_map(|&way| turned.meridian(way, bounds)).collect()
        }
        Profile::Round { center, radius } => {
            let point = |turn: f64, side: f64| {
                let outwards = super::heading(turn * std::f64::consts::TAU);
                let normal = Vector2::new(along, -across.dot(&outwards)).normalize() * side;
                axis.at(0.0) + axis.roll(center.coords + normal * radius, outwards)
            };
            let on = [Surface::Turned(*turned); 2];
            let quarter = |start: f64, side| {
                super::fractions(180).map(|t| point(start + t / 4.0, side)).collect()
            };
            let starts = [0.0, 0.25, 0.5, 0.75].into_iter();
            starts
                .flat_map(|start| [1.0, -1.0].map(|side| Curve3::traced(on, quarter(start, side))))
                .collect()
        }
    }
}
