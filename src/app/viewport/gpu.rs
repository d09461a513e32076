//! Paints shapes with three-d, inside egui's own frame.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use egui::{Color32, PaintCallbackInfo};
use three_d::core::{ClearState, Context, Program, RenderTarget, ScissorBox, VertexBuffer};
use three_d::{CoreError, Vec3, Vec4, Viewport, vec2, vec3};

use super::Stage;
use super::passes::Canvas;
use super::shape::Parts;
use crate::app::theme::Inks;
use crate::geometry::{Frame, Point3, Vector3};

/// All that one viewport paints.
pub(super) struct Scene {
    pub bodies: Vec<(Arc<Parts>, Color32, Vector3)>,
    pub frame: Frame,
    pub center: Point3,
    /// Points of the screen to a millimetre.
    pub scale: f64,
    /// How far from the centre anything is, along the line of sight.
    pub depth: f64,
    pub stage: Stage,
    pub inks: Inks,
}

thread_local! {
    /// OpenGL objects belong to the thread that paints.
    static GPU: RefCell<Option<Result<Gpu, CoreError>>> = const { RefCell::new(None) };
}

pub(super) fn paint(scene: &Scene, info: &PaintCallbackInfo, painter: &eframe::egui_glow::Painter) {
    GPU.with_borrow_mut(|gpu| {
        let made = || {
            Gpu::new(painter).inspect_err(|why| eprintln!("trivue: solids cannot be shown: {why}"))
        };
        if let Ok(gpu) = gpu.get_or_insert_with(made) {
            gpu.paint(scene, info);
        }
    });
}

/// Frees what is on the graphics card while its context still exists.
pub(in crate::app) fn release() {
    GPU.take();
}

pub(super) struct Gpu {
    pub context: Context,
    pub faces: Program,
    pub lines: Program,
    pub uploads: Vec<Upload>,
}

pub(super) struct Upload {
    of: Weak<Parts>,
    pub positions: VertexBuffer<Vec3>,
    pub normals: VertexBuffer<Vec3>,
    pub edges: Strips,
}

pub(super) struct Strips {
    pub positions: VertexBuffer<Vec3>,
    pub others: VertexBuffer<Vec4>,
    pub runs: VertexBuffer<f32>,
}

pub(super) fn single(vector: Vector3) -> Vec3 {
    vec3(vector.x as f32, vector.y as f32, vector.z as f32)
}

impl Gpu {
    fn new(painter: &eframe::egui_glow::Painter) -> Result<Self, CoreError> {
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

    fn paint(&mut self, scene: &Scene, info: &PaintCallbackInfo) {
        let (area, clip) = (info.viewport_in_pixels(), info.clip_rect_in_pixels());
        let boxed = |x, y, width: i32, height: i32| Viewport {
            x,
            y,
            width: width.max(0) as u32,
            height: height.max(0) as u32,
        };
        // The area itself, not the part of it that is on the screen, sets the scale.
        let [left, top, right, bottom] = [
            info.viewport.left(),
            info.viewport.top(),
            info.viewport.right(),
            info.viewport.bottom(),
        ]
        .map(|edge| (edge * info.pixels_per_point).round() as i32);
        let viewport =
            boxed(left, info.screen_size_px[1] as i32 - bottom, right - left, bottom - top);
        let scissor = ScissorBox::from(boxed(
            area.left_px,
            area.from_bottom_px,
            area.width_px,
            area.height_px,
        ))
        .intersection(boxed(
            clip.left_px,
            clip.from_bottom_px,
            clip.width_px,
            clip.height_px,
        ));
        if scissor.width == 0 || scissor.height == 0 {
            return;
        }
        self.uploads.retain(|upload| upload.of.strong_count() > 0);
        let places: Vec<usize> =
            scene.bodies.iter().map(|(parts, ..)| self.upload(parts)).collect();
        let screen =
            RenderTarget::screen(&self.context, info.screen_size_px[0], info.screen_size_px[1]);
        _ = screen.clear_partially(scissor, ClearState::depth(1.0)).write_partially(
            scissor,
            || {
                let (size, places) = (info.viewport.size(), &places[..]);
                let pixel = vec2(2.0 / size.x, 2.0 / size.y);
                Canvas { gpu: self, scene, places, viewport, pixel }.draw();
                Ok::<(), CoreError>(())
            },
        );
    }

    /// Where in `uploads` these parts are, once they are there.
    fn upload(&mut self, parts: &Arc<Parts>) -> usize {
        let known = self
            .uploads
            .iter()
            .position(|upload| std::ptr::eq(upload.of.as_ptr(), Arc::as_ptr(parts)));
        known.unwrap_or_else(|| {
            let mesh = &parts.mesh;
            let corners = || mesh.triangles.iter().flatten().map(|&corner| corner as usize);
            let buffer = |vectors: Vec<Vec3>| VertexBuffer::new_with_data(&self.context, &vectors);
            let lines = parts.edges.iter().map(|(_, points)| &points[..]);
            self.uploads.push(Upload {
                of: Arc::downgrade(parts),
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
