//! The bodies that are cut from the stock: extruded and revolved figures, and what they share.

use std::sync::Arc;

use super::figure::{Figure, Segment, left_of};
use super::rays::{Hit, Hits, Ray, common};
use super::surfaces::Surfaces;
use crate::geometry::{
    Axis, Bounds2, Bounds3, Curve3, Frame, OFF_MIDDLE, Plane, Point2, Point3, Profile, Surface,
    Turned, Vector2, Vector3, lerp, roots,
};
use crate::solid::SurfaceId;

/// A ray that is askew to a torus is searched for its meetings in this many steps.
const ASKEW_STEPS: usize = 12;

/// Segments that meet at less than this angle are meant to be tangent.
const SMOOTH: f64 = 0.2;

/// The space that lies in all of some sweeps.
#[derive(Clone, Debug)]
pub(super) struct Tool {
    pub sweeps: Vec<Sweep>,
    pub bounds: Bounds3,
}

#[derive(Clone, Debug)]
pub(super) enum Sweep {
    /// Along `frame.towards`, between two heights, each with its plane.
    Extrusion { frame: Frame, walls: Arc<Walls>, ends: [(f64, SurfaceId); 2] },
    /// The figure's x is the distance from the axis, and its y the height along it.
    Revolution { axis: Axis, walls: Arc<Walls> },
}

/// A figure, and the surface that each of its segments sweeps.
#[derive(Debug)]
pub(super) struct Walls {
    pub figure: Figure,
    pub surfaces: Vec<SurfaceId>,
}

impl Tool {
    pub fn new(sweeps: Vec<Sweep>) -> Self {
        let bounds = sweeps.iter().map(Sweep::bounds).reduce(|a, b| a.common(&b));
        Self { bounds: bounds.unwrap_or_else(|| Bounds3::of([])), sweeps }
    }

    /// Where a ray is in the tool. That need only be right between two distances.
    pub fn hits(&self, ray: &Ray, within: [f64; 2]) -> Hits {
        let mut hits = self.sweeps[0].hits(ray, within);
        for sweep in &self.sweeps[1..] {
            if !hits.is_empty() {
                hits = common(&hits, &sweep.hits(ray, within));
            }
        }
        hits
    }

    /// How many islands its figure has.
    pub fn islands(&self) -> usize {
        let (Sweep::Extrusion { walls, .. } | Sweep::Revolution { walls, .. }) = &self.sweeps[0];
        walls.figure.loops().count() - 1
    }

    /// The surface of each face, and a box round that face.
    pub fn faces(&self, margin: f64) -> impl Iterator<Item = (SurfaceId, Bounds3)> {
        let room = self.bounds.grown(margin);
        let faces = self.sweeps.iter().flat_map(Sweep::faces);
        let faces = faces.map(move |(id, bounds)| (id, bounds.grown(margin).common(&room)));
        faces.filter(|(id, bounds)| *id != Surfaces::none() && !bounds.is_empty())
    }

    /// The curves along which one of its faces runs smoothly into the next, with their surfaces.
    pub fn smooth_joins(&self) -> Vec<([SurfaceId; 2], Curve3)> {
        self.sweeps.iter().flat_map(Sweep::smooth_joins).collect()
    }

    #[must_use]
    pub fn moved(&self, shift: Vector3, surfaces: &mut Surfaces) -> Self {
        Self::new(self.sweeps.iter().map(|sweep| sweep.moved(shift, surfaces)).collect())
    }
}

impl From<Sweep> for Tool {
    fn from(sweep: Sweep) -> Self {
        Self::new(vec![sweep])
    }
}

impl Walls {
    /// Each segment with its surface, and the next in its loop with that one's.
    pub fn joints(&self) -> impl Iterator<Item = [(SurfaceId, &Segment); 2]> {
        let mut surfaces = self.surfaces.iter().copied();
        self.figure.loops().flat_map(move |chain| {
            let walls: Vec<_> = surfaces.by_ref().take(chain.len()).zip(chain).collect();
            (0..walls.len()).map(move |place| [walls[place], walls[(place + 1) % walls.len()]])
        })
    }

    /// Those of a figure that is extruded along `frame.towards`, about the given height.
    pub fn extruded(
        figure: Figure,
        frame: &Frame,
        height: f64,
        surfaces: &mut Surfaces,
    ) -> Arc<Self> {
        let tolerance = surfaces.tolerance;
        let wall = |segment: &Segment| {
            let [from, to] = [segment.from, segment.to].map(|end| frame.lift(end, height));
            let surface = match segment.bend {
                Some(bend) => {
                    let axis = Axis::through(frame.lift(bend.center, 0.0), frame.towards);
                    Surface::Turned(Turned::cylinder(axis, bend.radius))
                }
                None => {
                    let normal =
                        frame.raise(left_of(squared(segment.to - segment.from, tolerance)));
                    Surface::Plane(Plane::through(nalgebra::center(&from, &to), normal))
                }
            };
            let span = [from, to].map(|end| surface.foot(end));
            surfaces.add(surface, &span)
        };
        Arc::new(Self { surfaces: figure.segments.iter().map(wall).collect(), figure })
    }
}

impl Sweep {
    pub fn extrusion(
        frame: Frame,
        walls: Arc<Walls>,
        range: [f64; 2],
        surfaces: &mut Surfaces,
    ) -> Self {
        let end = |height: f64| {
            let point = frame.lift(walls.figure.bounds.center(), height);
            (height, surfaces.add(Surface::Plane(Plane::through(point, frame.towards)), &[point]))
        };
        Self::Extrusion { frame, ends: range.map(end), walls }
    }

    pub fn of_figure(
        frame: Frame,
        figure: Figure,
        range: [f64; 2],
        surfaces: &mut Surfaces,
    ) -> Self {
        let walls = Walls::extruded(figure, &frame, f64::midpoint(range[0], range[1]), surfaces);
        Self::extrusion(frame, walls, range, surfaces)
    }

    pub fn revolution(axis: Axis, figure: Figure, surfaces: &mut Surfaces) -> Self {
        let tolerance = surfaces.tolerance;
        let wall = |segment: &Segment| {
            let Some(surface) = revolved(&axis, segment, tolerance) else {
                return Surfaces::none();
            };
            let place = |end: Point2| axis.at(0.0) + axis.roll(end.coords, Vector2::x());
            surfaces.add(surface, &[segment.from, segment.to].map(|end| surface.foot(place(end))))
        };
        let surfaces = figure.segments.iter().map(wall).collect();
        Self::Revolution { axis, walls: Arc::new(Walls { figure, surfaces }) }
    }

    fn moved(&self, shift: Vector3, surfaces: &mut Surfaces) -> Self {
        match self {
            Self::Extrusion { frame, walls, ends } => {
                let range = ends.map(|(height, _)| height + shift.dot(&frame.towards));
                Self::of_figure(*frame, walls.figure.moved(frame.flatten(shift)), range, surfaces)
            }
            Self::Revolution { axis, walls } => {
                let figure = walls.figure.moved(Vector2::y() * shift.dot(&axis.direction()));
                let center = axis.center + axis.frame.flatten(shift);
                Self::revolution(Axis { center, ..*axis }, figure, surfaces)
            }
        }
    }

    fn bounds(&self) -> Bounds3 {
        let (Self::Extrusion { walls, .. } | Self::Revolution { walls, .. }) = self;
        self.swept(walls.figure.bounds)
    }

    /// A box round what a box of the figure's plane sweeps.
    fn swept(&self, flat: Bounds2) -> Bounds3 {
        match self {
            Self::Extrusion { frame, ends, .. } => {
                Bounds3::of(flat.corners().flat_map(|at| ends.map(|end| frame.lift(at, end.0))))
            }
            Self::Revolution { axis, .. } => {
                let rims = [flat.min.y, flat.max.y].map(|height| Point2::new(flat.max.x, height));
                Bounds3::around(rims.map(|rim| axis.circle(rim).bounds()))
            }
        }
    }

    fn smooth_joins(&self) -> Vec<([SurfaceId; 2], Curve3)> {
        let (Self::Extrusion { walls, .. } | Self::Revolution { walls, .. }) = self;
        let swept = |point: Point2| match self {
            Self::Extrusion { frame, ends, .. } => Curve3::Line {
                from: frame.lift(point, ends[0].0),
                to: frame.lift(point, ends[1].0),
            },
            Self::Revolution { axis, .. } => axis.circle(point),
        };
        let join = |[(a, before), (b, after)]: [(SurfaceId, &Segment); 2]| {
            let is_smooth =
                (before.tangent(before.to) - after.tangent(after.from)).norm() <= SMOOTH;
            (is_smooth && a != b && a.min(b) != Surfaces::none())
                .then(|| ([a.min(b), a.max(b)], swept(before.to)))
        };
        walls.joints().filter_map(join).collect()
    }

    fn faces(&self) -> Vec<(SurfaceId, Bounds3)> {
        let (Self::Extrusion { walls, .. } | Self::Revolution { walls, .. }) = self;
        let boxes = walls.figure.segments.iter().map(|it| self.swept(it.curve().bounds()));
        let mut faces: Vec<_> = walls.surfaces.iter().copied().zip(boxes).collect();
        if let Self::Extrusion { frame, ends, .. } = self {
            let corners =
                |height| walls.figure.bounds.corners().map(move |at| frame.lift(at, height));
            faces.extend(ends.map(|(height, id)| (id, Bounds3::of(corners(height)))));
        }
        faces
    }

    fn hits(&self, ray: &Ray, within: [f64; 2]) -> Hits {
        match self {
            Self::Extrusion { frame, walls, ends } => through_extrusion(frame, walls, ends, ray),
            Self::Revolution { axis, walls } => through_revolution(axis, walls, ray, within),
        }
    }
}

/// A line that is level or upright to within the tolerance is exactly so.
fn squared(mut way: Vector2, tolerance: f64) -> Vector2 {
    let lesser = way.iamin();
    if way[lesser].abs() <= tolerance.min(0.05 * way.amax()) {
        way[lesser] = 0.0;
    }
    way
}

/// `None` for a segment that lies along the axis.
fn revolved(axis: &Axis, segment: &Segment, tolerance: f64) -> Option<Surface> {
    let (middle, way) = (nalgebra::center(&segment.from, &segment.to), segment.to - segment.from);
    let profile = match (segment.bend, squared(way, tolerance)) {
        (Some(bend), _) if bend.center.x.abs() <= tolerance => {
            return Some(Surface::Turned(Turned::sphere(axis.at(bend.center.y), bend.radius)));
        }
        (Some(bend), _) => Profile::Round { center: bend.center, radius: bend.radius },
        (None, way) if way.y == 0.0 => {
            return Some(Surface::Plane(Plane::through(axis.at(middle.y), axis.direction())));
        }
        (None, way) if way.x == 0.0 && middle.x <= tolerance => return None,
        (None, way) => {
            let slope = way.x / way.y + 0.0;
            Profile::Straight { radius: middle.x - slope * middle.y, slope }
        }
    };
    Some(Surface::Turned(Turned { axis: *axis, profile }))
}

/// A unit direction with less than this along another is square to it.
const SQUARE: f64 = 1e-9;

fn through_extrusion(
    frame: &Frame,
    walls: &Walls,
    ends: &[(f64, SurfaceId); 2],
    ray: &Ray,
) -> Hits {
    let (height, climb) = (frame.height(ray.origin), ray.way.dot(&frame.towards));
    let (origin, across) = (frame.project(ray.origin), frame.flatten(ray.way));
    let between_walls = || -> Hits {
        let pace = across.norm();
        let crossings = walls.figure.crossings(origin, across / pace).into_iter();
        crossings
            .map(|(at, wall)| Hit { distance: at / pace, surface: walls.surfaces[wall] })
            .collect()
    };
    if climb.abs() < SQUARE {
        return if ends[0].0 < height && height < ends[1].0 {
            between_walls()
        } else {
            Hits::new()
        };
    }
    let mut between_ends =
        ends.map(|(end, surface)| Hit { distance: (end - height) / climb, surface });
    if climb < 0.0 {
        between_ends.reverse();
    }
    if across.amax() >= SQUARE {
        common(&between_ends, &between_walls())
    } else if walls.figure.contains(origin) {
        Hits::from_slice(&between_ends)
    } else {
        Hits::new()
    }
}

fn through_revolution(axis: &Axis, walls: &Walls, ray: &Ray, within: [f64; 2]) -> Hits {
    let (climb, across) = (ray.way.dot(&axis.direction()), axis.frame.flatten(ray.way));
    let hit = |distance: f64, wall: usize| Hit { distance, surface: walls.surfaces[wall] };
    if across.amax() < SQUARE {
        let crossings =
            walls.figure.crossings(axis.unroll(ray.origin), Vector2::y() * climb.signum());
        return crossings.into_iter().map(|(distance, wall)| hit(distance, wall)).collect();
    }
    if climb.abs() >= SQUARE {
        return askew_through_revolution(axis, walls, ray, within);
    }
    let reach = axis.reach(ray.origin);
    let (nearest, miss) = (-reach.dot(&across), reach.perp(&across).abs());
    let mut rims =
        walls.figure.crossings(Point2::new(0.0, axis.frame.height(ray.origin)), Vector2::x());
    rims.retain(|&mut (radius, wall)| radius > miss && walls.surfaces[wall] != Surfaces::none());
    let half_chord = |radius: f64| (radius * radius - miss * miss).sqrt();
    let coming = rims.iter().rev().map(|&(radius, wall)| hit(nearest - half_chord(radius), wall));
    let going = rims.iter().map(|&(radius, wall)| hit(nearest + half_chord(radius), wall));
    coming.chain(going).collect()
}

/// The ray meets the whole surface of each segment, and the figure says which meetings count.
fn askew_through_revolution(axis: &Axis, walls: &Walls, ray: &Ray, [near, far]: [f64; 2]) -> Hits {
    let (start, way) = (axis.reach(ray.origin), axis.frame.flatten(ray.way));
    let (height, climb) = (axis.frame.height(ray.origin), ray.way.dot(&axis.direction()));
    let mut meetings = Hits::new();
    for (segment, &surface) in walls.figure.segments.iter().zip(&walls.surfaces) {
        let (from, along) = (segment.from, segment.to - segment.from);
        let mut meet = |distance: f64| {
            meetings
                .extend((near < distance && distance < far).then_some(Hit { distance, surface }))
        };
        if let Some(bend) = segment.bend {
            let gap = |t: f64| {
                (axis.unroll(ray.at(lerp(near, far, t))) - bend.center).norm() - bend.radius
            };
            roots(gap, ASKEW_STEPS, 0.0)
                .into_iter()
                .flatten()
                .for_each(|t| meet(lerp(near, far, t)));
        } else if along.y.abs() <= SQUARE * along.x.abs() {
            meet((from.y - height) / climb);
        } else if surface != Surfaces::none() {
            let slope = along.x / along.y;
            let (radius, growth) = (from.x + slope * (height - from.y), slope * climb);
            let [a, b, c] = [
                way.norm_squared() - growth * growth,
                start.dot(&way) - radius * growth,
                start.norm_squared() - radius * radius,
            ];
            let sum = -b - (b * b - a * c).sqrt().copysign(b);
            [sum / a, c / sum].into_iter().for_each(meet);
        }
    }
    meetings.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance));
    let end = |distance| Hit { distance, surface: Surfaces::none() };
    let stations: Hits = [end(near)].into_iter().chain(meetings).chain([end(far)]).collect();
    let mut hits = Hits::new();
    for pair in stations.windows(2).filter(|pair| pair[0].distance < pair[1].distance) {
        let middle = axis.unroll(ray.at(lerp(pair[0].distance, pair[1].distance, OFF_MIDDLE)));
        hits.extend((walls.figure.contains(middle) != (hits.len() % 2 == 1)).then_some(pair[0]));
    }
    hits.extend((hits.len() % 2 == 1).then(|| end(far)));
    hits
}

/// The least and the greatest height of a box along a frame's direction.
pub(super) fn heights(bounds: &Bounds3, towards: Vector3) -> [f64; 2] {
    let (middle, half) =
        (bounds.center().coords.dot(&towards), bounds.size().dot(&towards.abs()) / 2.0);
    [middle - half, middle + half]
}

/// The box round the image of a box in a view.
pub(super) fn shadow(bounds: &Bounds3, frame: &Frame) -> Bounds2 {
    let ([left, right], [low, high]) = (heights(bounds, frame.right), heights(bounds, frame.up));
    Bounds2 { min: Point2::new(left, low), max: Point2::new(right, high) }
}

/// The ray from a viewer through a point of the view. A distance along it is minus a height.
pub(super) fn line_of_sight(frame: &Frame, point: Point2) -> Ray {
    let origin: Point3 = frame.lift(point, 0.0);
    Ray { origin, way: -frame.towards }
}
