//! Paints shapes with three-d, inside egui's own frame.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use egui::{Color32, PaintCallbackInfo};
use three_d::core::{
    Blend, ClearState, Context, Cull, DepthTest, Program, RenderStates, RenderTarget, ScissorBox,
    VertexBuffer, WriteMask,
};
use three_d::{CoreError, Vec3, Vec4, Viewport, vec2, vec3, vec4};

use super::shape::Parts;
use crate::app::theme::EDGE;
use crate::geometry::{Frame, Plane, Point3, Vector3};

/// All that one viewport paints.
pub(super) struct Scene {
    pub bodies: Vec<(Arc<Parts>, Color32, Vector3)>,
    pub frame: Frame,
    pub center: Point3,
    /// Points of the screen to a millimetre.
    pub scale: f64,
    /// How far from the centre anything is, along the line of sight.
    pub depth: f64,
    pub cutting_plane: Option<Plane>,
}

/// In points of the screen.
const EDGE_WIDTH: f32 = 1.4;
/// Lines are drawn this many points nearer than they are, to win against their own faces.
const LINE_LIFT: f64 = 2.5;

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

struct Gpu {
    context: Context,
    faces: Program,
    lines: Program,
    uploads: Vec<Upload>,
}

struct Upload {
    of: Weak<Parts>,
    positions: VertexBuffer<Vec3>,
    normals: VertexBuffer<Vec3>,
    edges: Strips,
}

struct Strips {
    positions: VertexBuffer<Vec3>,
    others: VertexBuffer<Vec4>,
}

fn single(vector: Vector3) -> Vec3 {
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
                self.draw(scene, &places, viewport, info.viewport.size());
                Ok::<(), CoreError>(())
            },
        );
    }

    fn draw(&self, scene: &Scene, places: &[usize], viewport: Viewport, size: egui::Vec2) {
        let pixel = vec2(2.0 / size.x, 2.0 / size.y);
        let prepare = |program: &Program, tint: Color32, shift: &Vector3| {
            program.use_uniform("center", single(scene.center.coords - shift));
            program.use_uniform("right", single(scene.frame.right));
            program.use_uniform("up", single(scene.frame.up));
            program.use_uniform("towards", single(scene.frame.towards));
            program.use_uniform(
                "scale",
                (pixel * scene.scale as f32).extend(1.0 / scene.depth as f32),
            );
            program.use_uniform(
                "tint",
                Vec4::from(tint.to_srgba_unmultiplied().map(|channel| f32::from(channel) / 255.0)),
            );
            program.use_uniform(
                "cutting_plane",
                scene.cutting_plane.map_or(vec4(0.0, 0.0, 0.0, 1.0), |it| {
                    single(it.normal).extend(it.offset as f32)
                }),
            );
            let write_mask =
                if tint.is_opaque() { WriteMask::COLOR_AND_DEPTH } else { WriteMask::COLOR };
            RenderStates {
                write_mask,
                depth_test: DepthTest::LessOrEqual,
                blend: Blend::TRANSPARENCY,
                ..RenderStates::default()
            }
        };
        let bodies = || scene.bodies.iter().zip(places.iter().map(|&place| &self.uploads[place]));
        let draw_faces = |cull: Cull| {
            for ((_, tint, shift), upload) in
                bodies().filter(|(_, upload)| upload.positions.vertex_count() > 0)
            {
                let states = RenderStates { cull, ..prepare(&self.faces, *tint, shift) };
                self.faces.use_vertex_attribute("position", &upload.positions);
                self.faces.use_vertex_attribute("normal", &upload.normals);
                self.faces.draw_arrays(states, viewport, upload.positions.vertex_count());
            }
        };
        draw_faces(Cull::None);
        for ((parts, tint, shift), upload) in bodies() {
            let outlines =
                Strips::new(&self.context, parts.outlines(scene.frame.towards).into_iter());
            for strips in
                [&upload.edges, &outlines].into_iter().filter(|it| it.positions.vertex_count() > 0)
            {
                let states = prepare(&self.lines, EDGE.gamma_multiply_u8(tint.a()), shift);
                let states = RenderStates { write_mask: WriteMask::COLOR, ..states };
                self.lines.use_uniform("pixel", pixel);
                self.lines.use_uniform("width", EDGE_WIDTH);
                self.lines.use_uniform("lift", (LINE_LIFT / scene.scale / scene.depth) as f32);
                self.lines.use_vertex_attribute("position", &strips.positions);
                self.lines.use_vertex_attribute("other", &strips.others);
                self.lines.draw_arrays(states, viewport, strips.positions.vertex_count());
            }
        }
        // A cut is the inside of the far faces, hatched. Their edges must not show through it.
        if scene.cutting_plane.is_some() {
            draw_faces(Cull::Front);
        }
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
            let links = parts
                .edges
                .iter()
                .flat_map(|(_, points)| points.windows(2).map(|link| [link[0], link[1]]));
            self.uploads.push(Upload {
                of: Arc::downgrade(parts),
                positions: buffer(
                    corners().map(|corner| single(mesh.positions[corner].coords)).collect(),
                ),
                normals: buffer(corners().map(|corner| single(mesh.normals[corner])).collect()),
                edges: Strips::new(&self.context, links),
            });
            self.uploads.len() - 1
        })
    }
}

impl Strips {
    fn new(context: &Context, links: impl Iterator<Item = [Point3; 2]>) -> Self {
        let corners = links.flat_map(|link| {
            let [a, b] = link.map(|end| single(end.coords));
            [(a, b, 1.0), (a, b, -1.0), (b, a, 1.0), (b, a, 1.0), (b, a, -1.0), (a, b, 1.0)]
        });
        let (positions, others): (Vec<Vec3>, Vec<Vec4>) =
            corners.map(|(here, other, side)| (here, other.extend(side))).unzip();
        Self {
            positions: VertexBuffer::new_with_data(context, &positions),
            others: VertexBuffer::new_with_data(context, &others),
        }
    }
}
