//! What a designer measures on a solid: the sizes of an edge or a face, and the gap between two.

use std::f64::consts::PI;

use super::{EdgeId, FaceId, HalfEdge, Solid, WholeFace};
use crate::geometry::{Bounds2, Curve3, Frame, Point3, Profile, Surface, Turned, Vector3};

/// A smaller angle would read 0.00°, so the distance is given in its place.
const LEAST_SHOWN_SINE: f64 = 8e-5;
/// The links by which a curve with no formula for its length is measured.
const LINKS: usize = 512;

/// A corner, a whole edge or a whole face of a solid, with its sizes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Measured {
    /// Such as "Circle" or "Flat face".
    pub name: &'static str,
    pub sizes: Vec<Measurement>,
    /// Its pieces.
    pub edges: Vec<EdgeId>,
    pub faces: Vec<FaceId>,
    /// What distances are taken from, if anything.
    pub datum: Option<Datum>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measurement {
    pub name: &'static str,
    pub value: f64,
    pub unit: &'static str,
}

/// A point, or the endless line or plane through it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Datum {
    pub point: Point3,
    /// None, one or two unit vectors at right angles.
    along: Vec<Vector3>,
    /// It is the centre or the axis of what was picked.
    is_centre: bool,
}

/// How two things stand to each other.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Gap {
    pub sizes: Vec<Measurement>,
    /// The ends of a line as long as the distance, if there is one.
    pub ends: Option<[Point3; 2]>,
}

fn length(name: &'static str, value: f64) -> Measurement {
    Measurement { name, value, unit: " mm" }
}

fn angle(name: &'static str, radians: f64) -> Measurement {
    Measurement { name, value: radians.to_degrees(), unit: "°" }
}

/// A drawing gives a diameter to what goes more than half way round, and a radius to the rest.
fn roundness(radius: f64, sweep: f64) -> Measurement {
    if sweep > 1.01 * PI { length("Diameter", 2.0 * radius) } else { length("Radius", radius) }
}

impl Measured {
    pub fn corner(point: Point3) -> Self {
        let sizes =
            [("x", point.x), ("y", point.y), ("z", point.z)].map(|(axis, at)| length(axis, at));
        let datum = Some(Datum { point, along: Vec::new(), is_centre: false });
        Self { name: "Corner", sizes: sizes.into(), edges: Vec::new(), faces: Vec::new(), datum }
    }

    /// The whole edge that a piece is part of, if the solid has it.
    pub fn edge(solid: &Solid, piece: EdgeId) -> Option<Self> {
        let (wireframe, walk) = (&solid.complex.wireframe, solid.walk_with(piece)?);
        let curves = || walk.iter().map(|half| &wireframe.edges[half.edge].curve);
        let total: f64 = curves().map(|curve| length_of(curve, wireframe.tolerance)).sum();
        let mut sizes = vec![length("Length", total)];
        let (from, to) = (wireframe.at(walk[0], 0.0), wireframe.at(walk[walk.len() - 1], 1.0));
        let curve = &wireframe.edges[piece].curve;
        let (name, datum) = match circle(curve, wireframe.tolerance) {
            Some((point, radius)) => {
                sizes.insert(0, roundness(radius, total / radius));
                let centre = Datum { point, along: Vec::new(), is_centre: true };
                (if from == to { "Circle" } else { "Arc" }, Some(centre))
            }
            None if curve.is_straight() => {
                let (point, along) = (from.lerp(&to, 0.5), vec![(to - from).normalize()]);
                ("Straight edge", Some(Datum { point, along, is_centre: false }))
            }
            None => ("Curved edge", None),
        };
        let edges = walk.iter().map(|half| half.edge).collect();
        Some(Self { name, sizes, edges, faces: Vec::new(), datum })
    }

    /// The whole face that a piece is part of, if the solid has it. `at` is a point on it.
    pub fn face(solid: &Solid, piece: FaceId, at: Point3) -> Option<Self> {
        let face = solid.boundary.face_with(piece)?;
        let (name, mut sizes, datum) = match face.surface {
            Surface::Plane(plane) => {
                let frame = Frame::facing(plane.normal);
                let (point, along) = (face.surface.foot(at), vec![frame.right, frame.up]);
                ("Flat face", Vec::new(), Datum { point, along, is_centre: false })
            }
            Surface::Turned(turned) => round_face(solid, face, turned, at),
        };
        sizes.push(Measurement { name: "Area", value: face.area, unit: " mm²" });
        Some(Self {
            name,
            sizes,
            edges: Vec::new(),
            faces: face.pieces.clone(),
            datum: Some(datum),
        })
    }

    /// The distance between the two, unless they meet, and their angle, unless they are parallel.
    pub fn gap_to(&self, other: &Self) -> Gap {
        let Some((a, b)) = self.datum.as_ref().zip(other.datum.as_ref()) else {
            return Gap::default();
        };
        let (a, b) = if a.along.len() <= b.along.len() { (a, b) } else { (b, a) };
        let beyond = |all: &[Vector3], way: Vector3| {
            all.iter().fold(way, |rest, along| rest - along * along.dot(&rest))
        };
        let mut spanned = b.along.clone();
        for &way in &a.along {
            spanned.extend(beyond(&spanned, way).try_normalize(LEAST_SHOWN_SINE));
        }
        let is_parallel = spanned.len() == b.along.len();
        let across = beyond(&spanned, b.point - a.point);
        let mut gap = Gap::default();
        if is_parallel || across.norm() > LEAST_SHOWN_SINE * (b.point - a.point).norm() {
            let name = if a.is_centre || b.is_centre { "Centre distance" } else { "Distance" };
            gap.sizes.push(length(name, across.norm()));
            // Skew lines are nearest at just one place.
            let slide = a.along.first().filter(|_| !is_parallel).map(|&way| {
                let aside = beyond(&b.along, way);
                way * aside.dot(&(b.point - a.point)) / aside.norm_squared()
            });
            let start = a.point + slide.unwrap_or_default();
            gap.ends = Some([start, start + across]);
        }
        if b.along.is_empty() && across.amax() < (1.0 - LEAST_SHOWN_SINE) * across.norm() {
            let parts = ["Along x", "Along y", "Along z"].into_iter().zip(&across);
            gap.sizes.extend(parts.map(|(name, part)| length(name, part.abs())));
        }
        if !is_parallel {
            let sine = a.along.iter().map(|&way| beyond(&b.along, way).norm_squared()).sum::<f64>();
            gap.sizes.push(angle("Angle", sine.sqrt().min(1.0).asin()));
        }
        gap
    }
}

fn round_face(
    solid: &Solid,
    face: &WholeFace,
    turned: Turned,
    at: Point3,
) -> (&'static str, Vec<Measurement>, Datum) {
    let (complex, axis) = (solid.complex(), turned.axis);
    let sides = face.pieces.iter().flat_map(|&piece| complex.faces[piece].sides());
    let rim = sides.flat_map(|side| complex.wireframe.edges[side.edge].curve.points(32));
    let reach = Bounds2::of(rim.map(|point| axis.unroll(point)));
    let (point, along) = (axis.at(axis.unroll(at).y), vec![axis.direction()]);
    let (on_axis, high) = (Datum { point, along, is_centre: true }, reach.size().y);
    match (turned.profile, turned.as_cylinder(), turned.as_sphere()) {
        (_, Some(radius), _) => {
            let sizes =
                vec![roundness(radius, face.area / (radius * high)), length("Length", high)];
            ("Cylinder", sizes, on_axis)
        }
        (.., Some((point, radius))) => {
            let centre = Datum { point, along: Vec::new(), is_centre: true };
            ("Sphere", vec![length("Diameter", 2.0 * radius)], centre)
        }
        (Profile::Straight { slope, .. }, ..) => {
            let tip = angle("Included angle", 2.0 * slope.abs().atan());
            ("Cone", vec![tip, length("Largest diameter", 2.0 * reach.max.x)], on_axis)
        }
        (Profile::Round { radius, .. }, ..) => ("Torus", vec![length("Radius", radius)], on_axis),
    }
}

fn circle(curve: &Curve3, tolerance: f64) -> Option<(Point3, f64)> {
    let Curve3::Conic { center, major, minor, .. } = *curve else { return None };
    ((major.norm() - minor.norm()).abs() <= tolerance).then(|| (center, major.norm()))
}

fn length_of(curve: &Curve3, tolerance: f64) -> f64 {
    if let (Curve3::Conic { sweep, .. }, Some((_, radius))) = (curve, circle(curve, tolerance)) {
        return radius * sweep;
    }
    let points: Vec<Point3> = curve.points(if curve.is_straight() { 1 } else { LINKS }).collect();
    points.windows(2).map(|link| (link[1] - link[0]).norm()).sum()
}

impl Solid {
    /// The whole edge that a piece is part of.
    pub(crate) fn walk_with(&self, piece: EdgeId) -> Option<&Vec<HalfEdge>> {
        self.boundary.edges.iter().find(|walk| walk.iter().any(|half| half.edge == piece))
    }

    /// The ends of the whole edge that a piece is part of, unless that goes right round.
    pub(crate) fn corners_of(&self, piece: EdgeId) -> Option<[Point3; 2]> {
        let (wireframe, walk) = (&self.complex.wireframe, self.walk_with(piece)?);
        Some([wireframe.at(walk[0], 0.0), wireframe.at(walk[walk.len() - 1], 1.0)])
            .filter(|[from, to]| from != to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Options, Settings, Sheet, solve_sheet};

    /// 60 by 40 by 12, with a corner cut off at 45° and holes of 16 and 6 through it.
    fn plate() -> Solid {
        let sheet = r#"<svg xmlns="http://www.w3.org/2000/svg" width="140mm" height="100mm" viewBox="0 0 140 100">
            <g fill="none" stroke="black" stroke-width="0.5">
            <path d="M10 10H60L70 20V50H10Z M10 70H70V82H10Z M90 70H130V82H90Z M120 70V82"/>
            <circle cx="30" cy="25" r="8"/><circle cx="50" cy="40" r="3"/>
            <path stroke-dasharray="2 1" d="M22 70V82M38 70V82M47 70V82M53 70V82M60 70V82M97 70V82M103 70V82M107 70V82M123 70V82"/>
            </g></svg>"#;
        let sheet = Sheet::from_bytes("plate.svg", sheet.as_bytes()).unwrap();
        let solved =
            solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default());
        solved.unwrap().1.solid(&1.into()).unwrap()
    }

    fn face(solid: &Solid, at: [f64; 3]) -> Measured {
        let (wireframe, at) = (&solid.complex.wireframe, Point3::from(at));
        let mut faces = solid.faces().filter(|(_, it)| it.patch.surface.distance(at).abs() < 1e-6);
        let found =
            faces.find(|(_, it)| it.contains(wireframe, at) || it.has_on_rim(wireframe, at));
        Measured::face(solid, found.unwrap().0, at).unwrap()
    }

    fn edge(solid: &Solid, at: [f64; 3]) -> Measured {
        let found = solid.edges().find(|(_, curve, _)| curve.distance(at.into()) < 1e-6);
        Measured::edge(solid, found.unwrap().0).unwrap()
    }

    #[track_caller]
    fn assert_reads(sizes: &[Measurement], expected: &[(&str, f64)]) {
        assert_eq!(sizes.len(), expected.len(), "{sizes:?}");
        for (size, &(name, value)) in sizes.iter().zip(expected) {
            assert!(size.name == name && (size.value - value).abs() < 1e-4, "{sizes:?}");
        }
    }

    #[test]
    fn whole_edges_and_faces_have_their_true_sizes() {
        let solid = plate();
        let (rim, bore) = (edge(&solid, [28.0, 25.0, 12.0]), face(&solid, [28.0, 25.0, 5.0]));
        assert_reads(&rim.sizes, &[("Diameter", 16.0), ("Length", 16.0 * PI)]);
        assert_reads(&bore.sizes, &[("Diameter", 16.0), ("Length", 12.0), ("Area", 192.0 * PI)]);
        assert_reads(&edge(&solid, [55.0, 35.0, 0.0]).sizes, &[("Length", 200_f64.sqrt())]);
        assert_reads(&face(&solid, [1.0, 1.0, 12.0]).sizes, &[("Area", 2350.0 - 73.0 * PI)]);
    }

    #[test]
    fn two_things_have_a_distance_or_an_angle() {
        let solid = plate();
        let [top, bottom, left, chamfer, bore, hole] = [
            [1.0, 1.0, 12.0],
            [7.0, 3.0, 0.0],
            [0.0, 9.0, 4.0],
            [55.0, 35.0, 6.0],
            [28.0, 25.0, 5.0],
            [43.0, 10.0, 9.0],
        ]
        .map(|at| face(&solid, at));
        assert_reads(&top.gap_to(&bottom).sizes, &[("Distance", 12.0)]);
        assert_reads(&left.gap_to(&chamfer).sizes, &[("Angle", 45.0)]);
        assert_reads(&bore.gap_to(&hole).sizes, &[("Centre distance", 25.0)]);
        assert_reads(&left.gap_to(&hole).sizes, &[("Centre distance", 40.0)]);
        let skew = edge(&solid, [9.0, 0.0, 0.0]).gap_to(&edge(&solid, [0.0, 9.0, 12.0]));
        assert_reads(&skew.sizes, &[("Distance", 12.0), ("Angle", 90.0)]);
        assert!(skew.ends.unwrap().iter().all(|end| end.coords.xy().norm() < 1e-6));
        let diagonal = Measured::corner(Point3::origin()).gap_to(&edge(&solid, [43.0, 10.0, 12.0]));
        let parts = [("Along x", 40.0), ("Along y", 10.0), ("Along z", 12.0)];
        assert_reads(
            &diagonal.sizes,
            &[&[("Centre distance", 1844_f64.sqrt())][..], &parts].concat(),
        );
    }

    #[test]
    fn the_centroid_is_that_of_the_block_less_what_is_cut() {
        let parts = [(2400.0, 30.0), (-50.0, 170.0 / 3.0), (-64.0 * PI, 20.0), (-9.0 * PI, 40.0)];
        let x = parts.iter().map(|(area, x)| area * x).sum::<f64>() / (2350.0 - 73.0 * PI);
        let found = plate().mesh(crate::Fineness::default()).centroid();
        assert!((found.x - x).abs() < 1e-3 && (found.z - 6.0).abs() < 1e-9, "{found}");
    }
}
