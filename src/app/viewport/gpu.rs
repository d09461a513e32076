//! What is kept on the graphics card: the shaders, and the faces and lines of each mesh.

use std::sync::{Arc, Weak};

use three_d::core::{Context, Program, VertexBuffer};
use three_d::{CoreError, Vec3, Vec4, vec3};

use super::mesh::MeshData;
use crate::geometry::{Point3, Vector3};

pub(super) struct Gpu {
    pub context: Context,
    pub faces: Program,
    pub lines: Program,
    pub uploads: Vec<Upload>,
}

pub(super) struct Upload {
    of: Weak<MeshData>,
    pub positions: VertexBuffer<Vec3>,
    pub normals: VertexBuffer<Vec3>,
    pub edges: Strips,
}

pub(super) struct Strips {
    pub positions: VertexBuffer<Vec3>,
    pub others: VertexBuffer<Vec4>,
    pub runs: VertexBuffer<f32>,
}

/// In single precision.
pub(super) fn single(vector: Vector3) -> Vec3 {
    vec3(vector.x as f32, vector.y as f32, vector.z as f32)
}

impl Gpu {
    pub fn new(painter: &eframe::egui_glow::Painter) -> Result<Self, CoreError> {
        let context = Context::from_gl_context(painter.gl().clone())?;
        let program = |vertex: &str, fragment: &str| {
            let place = include_str!("../../../assets/shaders/place.glsl");
            Program::from_source(&context, &format!("{place}{vertex}"), fragment)
        };
        let faces = program(
            include_str!("../../../assets/shaders/face.vert"),
            include_str!("../../../assets/shaders/face.frag"),
        )?;
        let lines = program(
            include_str!("../../../assets/shaders/line.vert"),
            include_str!("../../../assets/shaders/line.frag"),
        )?;
        Ok(Self { context, faces, lines, uploads: Vec::new() })
    }

    /// Frees the uploads of meshes that no longer exist.
    pub fn drop_unused(&mut self) {
        self.uploads.retain(|upload| upload.of.strong_count() > 0);
    }

    /// Uploads a mesh, unless that has been done, and gives its place in `uploads`.
    pub fn upload(&mut self, data: &Arc<MeshData>) -> usize {
        let known = self
            .uploads
            .iter()
            .position(|upload| std::ptr::eq(upload.of.as_ptr(), Arc::as_ptr(data)));
        known.unwrap_or_else(|| {
            let mesh = &data.mesh;
            let corners = || mesh.triangles.iter().flatten().map(|&corner| corner as usize);
            let buffer = |vectors: Vec<Vec3>| VertexBuffer::new_with_data(&self.context, &vectors);
            let lines = data.edges.iter().map(|(_, points)| &points[..]);
            self.uploads.push(Upload {
                of: Arc::downgrade(data),
                positions: buffer(
                    corners().map(|corner| single(mesh.positions[corner].coords)).collect(),
                ),
                normals: buffer(corners().map(|corner| single(mesh.normals[corner])).collect()),
                edges: Strips::new(&self.context, lines),
            });
            self.uploads.len() - 1
        })
    }
}

impl Strips {
    pub fn of_links(context: &Context, links: &[[Point3; 2]]) -> Self {
        Self::new(context, links.iter().map(|link| &link[..]))
    }

    fn new<'a>(context: &Context, lines: impl Iterator<Item = &'a [Point3]>) -> Self {
        let (mut positions, mut others, mut runs) = (Vec::new(), Vec::new(), Vec::new());
        for line in lines {
            // A straight line's dashes go by where they are, so that its pieces keep one rhythm.
            let mut run = match line {
                [from, to] => {
                    (to - from).try_normalize(0.0).map_or(0.0, |way| way.dot(&from.coords)) as f32
                }
                _ => 0.0,
            };
            for link in line.windows(2) {
                let next = run + (link[1] - link[0]).norm() as f32;
                let [a, b] = [(single(link[0].coords), run), (single(link[1].coords), next)];
                for (here, other, side) in
                    [(a, b, 1.0), (a, b, -1.0), (b, a, 1.0), (b, a, 1.0), (b, a, -1.0), (a, b, 1.0)]
                {
                    positions.push(here.0);
                    others.push(other.0.extend(side));
                    runs.push(here.1);
                }
                run = next;
            }
        }
        Self {
            positions: VertexBuffer::new_with_data(context, &positions),
            others: VertexBuffer::new_with_data(context, &others),
            runs: VertexBuffer::new_with_data(context, &runs),
        }
    }
}
