//! A solid as a STEP file (ISO 10303-21, schema AP214), on its true surfaces.

use std::collections::BTreeMap;
use std::io;

use super::part21::{Exchange, Ref, boolean, list, real, text};
use crate::geometry::{
    Bounds3, Curve3, Frame, Point3, Profile, Surface, Tolerance, Turned, Vector3,
};
use crate::solid::boundary::{Body, Loop, Shells, WholeEdgeId, WholeFaceId};
use crate::solid::{Fineness, HalfEdge, Solid, VertexId, WholeFace, Wireframe};
use crate::support::Arena;

pub(super) fn step(solid: &Solid, name: &str) -> io::Result<Vec<u8>> {
    let shells = Shells::of(solid).ok_or_else(|| {
        io::Error::other("the solid touches itself along an edge, which STEP cannot hold")
    })?;
    let mut writer = Writer {
        file: Exchange::default(),
        solid,
        shells: &shells,
        vertices: BTreeMap::new(),
        edges: Arena::default(),
    };
    writer.edges = solid.boundary.edges.map(|walk| writer.edge(walk));
    let bodies: Vec<Ref> = shells.bodies.iter().map(|body| writer.body(body)).collect();
    writer.product(name, &bodies);
    Ok(writer.file.finish(name))
}

struct Writer<'a> {
    file: Exchange,
    solid: &'a Solid,
    shells: &'a Shells,
    vertices: BTreeMap<VertexId, Ref>,
    edges: Arena<WholeEdgeId, Ref>,
}

impl<'a> Writer<'a> {
    fn wireframe(&self) -> &'a Wireframe {
        &self.solid.complex.wireframe
    }

    fn product(&mut self, name: &str, bodies: &[Ref]) {
        let (name, uncertainty) =
            (text(name), real(Tolerance(self.wireframe().tolerance).mutual()));
        let file = &mut self.file;
        let application =
            file.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        file.add(format!("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"));
        let discipline = file.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let product = file.add(format!("PRODUCT({name},{name},'',({discipline}))"));
        file.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let version = file.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = file
            .add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let definition = file.add(format!("PRODUCT_DEFINITION('design','',{version},{stage})"));
        let shape = file.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));

        let length = file.add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))");
        let angle = file.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
        let solid_angle = file.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())");
        let accuracy = file.add(format!("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({uncertainty}),{length},'distance_accuracy_value','')"));
        let space = file.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy})) \
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle})) REPRESENTATION_CONTEXT('','3D'))"
        ));
        let origin = file.placement(Point3::origin(), Vector3::z(), Vector3::x());
        let items = list([origin].iter().chain(bodies));
        let model = file.add(format!("ADVANCED_BREP_SHAPE_REPRESENTATION({name},{items},{space})"));
        file.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{model})"));
    }

    fn body(&mut self, body: &Body) -> Ref {
        let outer = self.shell(&body.outer, true);
        // A cavity is written as the solid that would fill it, and then turned inside out.
        let mut cavity = |faces: &Vec<WholeFaceId>| {
            let filling = self.shell(faces, false);
            self.file.add(format!("ORIENTED_CLOSED_SHELL('',*,{filling},.F.)"))
        };
        let cavities: Vec<Ref> = body.cavities.iter().map(&mut cavity).collect();
        self.file.add(match cavities[..] {
            [] => format!("MANIFOLD_SOLID_BREP('',{outer})"),
            _ => format!("BREP_WITH_VOIDS('',{outer},{})", list(cavities)),
        })
    }

    fn shell(&mut self, faces: &[WholeFaceId], is_as_is: bool) -> Ref {
        let faces: Vec<Ref> = faces.iter().map(|&face| self.face(face, is_as_is)).collect();
        self.file.add(format!("CLOSED_SHELL('',{})", list(faces)))
    }

    fn face(&mut self, id: WholeFaceId, is_as_is: bool) -> Ref {
        let (face, loops) = (&self.solid.boundary.faces[id], &self.shells.loops[id]);
        let piece = &self.solid.complex.faces[face.pieces[0]];
        let surface = match &piece.patch.surface {
            plane @ Surface::Plane(_) => {
                let Frame { right, towards, .. } = piece.patch.chart;
                let placement =
                    self.file.placement(plane.foot(piece.bounds.center()), towards, right);
                self.file.add(format!("PLANE('',{placement})"))
            }
            Surface::Turned(turned) => self.turned(turned, face, loops),
        };
        let is_flat = matches!(piece.patch.surface, Surface::Plane(_));
        let widest = (0..loops.len())
            .max_by(|&a, &b| self.extent(&loops[a]).total_cmp(&self.extent(&loops[b])));
        let mut bounds = Vec::new();
        for (place, rim) in loops.iter().enumerate() {
            let mut oriented = |&(edge, forward): &(WholeEdgeId, bool)| {
                self.file.add(format!(
                    "ORIENTED_EDGE('',*,*,{},{})",
                    self.edges[edge],
                    boolean(forward)
                ))
            };
            let edges = list(rim.iter().map(&mut oriented));
            let rim = self.file.add(format!("EDGE_LOOP('',{edges})"));
            let kind =
                if is_flat && widest == Some(place) { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
            bounds.push(self.file.add(format!("{kind}('',{rim},{})", boolean(is_as_is))));
        }
        if bounds.is_empty() {
            // A whole ball or ring has no edge, and its topmost point stands in.
            let corners = piece.sides().map(|&side| self.wireframe().tail(side));
            let top = corners.max_by(|&a, &b| {
                self.wireframe().vertices[a].z.total_cmp(&self.wireframe().vertices[b].z)
            });
            bounds.extend(top.map(|top| {
                let vertex = self.vertex(top);
                let rim = self.file.add(format!("VERTEX_LOOP('',{vertex})"));
                self.file.add(format!("FACE_BOUND('',{rim},.T.)"))
            }));
        }
        let sense = boolean(face.is_outward == is_as_is);
        self.file.add(format!("ADVANCED_FACE('',{},{surface},{sense})", list(bounds)))
    }

    fn extent(&self, rim: &Loop) -> f64 {
        let halves = rim.iter().flat_map(|&(edge, _)| &self.solid.boundary.edges[edge]);
        Bounds3::around(halves.map(|half| self.wireframe().edges[half.edge].bounds)).size().norm()
    }

    fn turned(&mut self, turned: &Turned, face: &WholeFace, loops: &[Loop]) -> Ref {
        let (axis, piece) = (turned.axis, &self.solid.complex.faces[face.pieces[0]]);
        let (along, start) = (axis.direction(), self.seam_side(turned, face, loops));
        let entity = match turned.profile {
            Profile::Straight { radius, slope } => {
                let height = axis.frame.height(piece.bounds.center());
                let placement = self.file.placement(axis.at(height), along * slope.signum(), start);
                let radius = real(radius + slope * height);
                match slope {
                    0.0 => format!("CYLINDRICAL_SURFACE('',{placement},{radius})"),
                    _ => format!(
                        "CONICAL_SURFACE('',{placement},{radius},{})",
                        real(slope.abs().atan())
                    ),
                }
            }
            Profile::Round { center, radius } if center.x == 0.0 => {
                let Frame { towards, right, .. } =
                    self.poles(loops).unwrap_or(Frame { right: start, ..axis.frame });
                format!(
                    "SPHERICAL_SURFACE('',{},{})",
                    self.file.placement(axis.at(center.y), towards, right),
                    real(radius)
                )
            }
            Profile::Round { center, radius } if center.x > radius => {
                let placement = self.file.placement(axis.at(center.y), along, start);
                format!("TOROIDAL_SURFACE('',{placement},{},{})", real(center.x), real(radius))
            }
            // A torus that meets its own axis is one that few programs read, but all can turn an arc.
            Profile::Round { center, radius } => {
                let placement = self.file.placement(
                    axis.at(center.y) + start * center.x,
                    start.cross(&along),
                    start,
                );
                let circle = self.file.add(format!("CIRCLE('',{placement},{})", real(radius)));
                let half = (-center.x / radius).acos();
                let [from, to] = [std::f64::consts::TAU - half, half].map(real);
                let arc = format!(
                    "TRIMMED_CURVE('',{circle},(PARAMETER_VALUE({from})),(PARAMETER_VALUE({to})),.T.,.PARAMETER.)"
                );
                let (arc, origin, way) = (
                    self.file.add(arc),
                    self.file.point(axis.at(center.y)),
                    self.file.direction(along),
                );
                format!(
                    "SURFACE_OF_REVOLUTION('',{arc},{})",
                    self.file.add(format!("AXIS1_PLACEMENT('',{origin},{way})"))
                )
            }
        };
        self.file.add(entity)
    }

    /// Where a surface's angle should start: away from the face, or else at one of its vertices.
    fn seam_side(&self, turned: &Turned, face: &WholeFace, loops: &[Loop]) -> Vector3 {
        let pieces = face.pieces.iter().map(|&piece| &self.solid.complex.faces[piece]);
        let taken: Vec<_> = pieces.map(|piece| piece.patch.around).collect();
        let free = crate::geometry::QUARTERS.into_iter().find(|quarter| !taken.contains(quarter));
        let mut corners = loops
            .iter()
            .flatten()
            .map(|&(edge, _)| self.wireframe().at(self.solid.boundary.edges[edge][0], 0.0));
        let at_corner = corners
            .find_map(|corner| turned.axis.reach(corner).try_normalize(self.wireframe().tolerance));
        free.or(at_corner)
            .map_or(turned.axis.frame.right, |way| turned.axis.frame.raise(way.normalize()))
    }

    /// A sphere is best turned about the axis of a whole circle of its rim.
    fn poles(&self, loops: &[Loop]) -> Option<Frame> {
        loops.iter().filter(|rim| rim.len() == 1).find_map(|rim| {
            let first = self.solid.boundary.edges[rim[0].0][0];
            let Curve3::Conic { center, major, minor, .. } =
                self.wireframe().edges[first.edge].curve
            else {
                return None;
            };
            let (towards, right) = (
                major.cross(&minor).normalize(),
                (self.wireframe().at(first, 0.0) - center).normalize(),
            );
            Some(Frame { right, up: towards.cross(&right), towards })
        })
    }

    fn vertex(&mut self, vertex: VertexId) -> Ref {
        let point = self.wireframe().vertices[vertex];
        *self.vertices.entry(vertex).or_insert_with(|| {
            let point = self.file.point(point);
            self.file.add(format!("VERTEX_POINT('',{point})"))
        })
    }

    fn edge(&mut self, walk: &[HalfEdge]) -> Ref {
        let wireframe = self.wireframe();
        let ends = [wireframe.tail(walk[0]), wireframe.head(walk[walk.len() - 1])];
        let curve = match wireframe.edges[walk[0].edge].curve {
            Curve3::Line { .. } => {
                let [from, to] = ends.map(|end| wireframe.vertices[end]);
                let (origin, way) = (self.file.point(from), self.file.direction(to - from));
                format!("LINE('',{origin},{})", self.file.add(format!("VECTOR('',{way},1.)")))
            }
            Curve3::Conic { center, major, minor, .. } => {
                let normal = major.cross(&minor) * if walk[0].forward { 1.0 } else { -1.0 };
                let (long, short) =
                    if major.norm() >= minor.norm() { (major, minor) } else { (minor, major) };
                if long.norm() - short.norm() <= Tolerance::ROUNDING * long.norm() {
                    let placement =
                        self.file.placement(center, normal, wireframe.vertices[ends[0]] - center);
                    format!("CIRCLE('',{placement},{})", real(long.norm()))
                } else {
                    format!(
                        "ELLIPSE('',{},{},{})",
                        self.file.placement(center, normal, long),
                        real(long.norm()),
                        real(short.norm())
                    )
                }
            }
            Curve3::Traced { .. } => self.spline(walk),
        };
        let (curve, [from, to]) = (self.file.add(curve), ends.map(|end| self.vertex(end)));
        self.file.add(format!("EDGE_CURVE('',{from},{to},{curve},.T.)"))
    }

    /// The cubic through close points of a traced curve, with its true direction at each.
    fn spline(&mut self, walk: &[HalfEdge]) -> String {
        let wireframe = self.wireframe();
        let mut stations: Vec<(Point3, Vector3)> = Vec::new();
        for &half in walk {
            let places = Fineness::degrees(4.0).places(&wireframe.edges[half.edge].curve);
            let fresh = places.into_iter().skip(usize::from(!stations.is_empty()));
            stations.extend(fresh.map(|t| (wireframe.at(half, t), wireframe.tangent(half, t))));
        }
        let (mut controls, mut knots) = (vec![stations[0].0], vec![0.0]);
        for pair in stations.windows(2) {
            let ((from, leaving), (to, arriving)) = (pair[0], pair[1]);
            let length = (to - from).norm();
            controls.extend([from + leaving * length / 3.0, to - arriving * length / 3.0]);
            knots.push(knots[knots.len() - 1] + length);
        }
        controls.push(stations[stations.len() - 1].0);
        let controls = list(controls.into_iter().map(|point| self.file.point(point)));
        let repeats = list(
            (0..knots.len())
                .map(|place| if place == 0 || place + 1 == knots.len() { 4 } else { 2 }),
        );
        let knots = list(knots.into_iter().map(real));
        format!(
            "B_SPLINE_CURVE_WITH_KNOTS('',3,{controls},.UNSPECIFIED.,.U.,.F.,{repeats},{knots},.UNSPECIFIED.)"
        )
    }
}
