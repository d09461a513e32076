//! The order in which faces and lines are drawn for each rendering.

use std::sync::Arc;

use egui::Color32;
use three_d::core::{Blend, Cull, DepthTest, Program, RenderStates, WriteMask};
use three_d::{Vec2, Vec4, Viewport, vec4};

use super::gpu::{Gpu, Strips, Upload, single};
use super::mesh::MeshData;
use super::{Rendering, Stage};
use crate::app::theme::{EDGE, Inks};
use crate::geometry::{Frame, Plane, Point3, Vector3};

/// In points of the screen.
const EDGE_WIDTH: f32 = 1.4;
/// Lines are drawn this many points nearer than they are, to win against their own faces.
const LINE_LIFT: f64 = 2.5;
/// From one dash of a hidden line to the next, in points.
const DASH_PITCH: f64 = 8.0;
/// The opacity of each face of a ghost, of its far edges, and of a tint that shows through a body.
const GHOST_FACE: f32 = 0.13;
const GHOST_EDGE: f32 = 0.3;
const BURIED_TINT: f32 = 0.6;

/// All that one viewport paints.
pub(super) struct Scene {
    pub bodies: Vec<(Arc<MeshData>, Color32, Vector3)>,
    pub frame: Frame,
    pub center: Point3,
    /// Points of the screen to a millimetre.
    pub scale: f64,
    /// How far from the centre anything is, along the line of sight.
    pub depth: f64,
    pub stage: Stage,
    pub inks: Inks,
}

/// One scene, being drawn.
pub(super) struct Passes<'a> {
    pub gpu: &'a Gpu,
    pub scene: &'a Scene,
    /// Of each body in the uploads.
    pub places: &'a [usize],
    pub viewport: Viewport,
    pub pixel: Vec2,
}

/// A body, with what the graphics card has of it.
struct Staged<'a> {
    data: &'a MeshData,
    upload: &'a Upload,
    tint: Color32,
    shift: Vector3,
}

fn states(depth_test: DepthTest, write_mask: WriteMask) -> RenderStates {
    RenderStates { write_mask, depth_test, blend: Blend::TRANSPARENCY, cull: Cull::None }
}

fn rgba(colour: Color32, opacity: f32) -> Vec4 {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied().map(|it| f32::from(it) / 255.0);
    vec4(red, green, blue, alpha * opacity)
}

impl Passes<'_> {
    pub fn draw(&self) {
        let all = self.scene.bodies.iter().zip(self.places).map(|((data, tint, shift), &place)| {
            Staged { data, upload: &self.gpu.uploads[place], tint: *tint, shift: *shift }
        });
        let (patches, bodies): (Vec<_>, Vec<_>) = all.partition(|it| it.data.is_patch);
        match self.scene.stage.rendering {
            Rendering::XRay => self.ghosts(&bodies, &patches),
            Rendering::Shaded | Rendering::HiddenLine => self.opaque(&bodies, &patches),
        }
    }

    fn opaque(&self, bodies: &[Staged], patches: &[Staged]) {
        let Scene { stage, inks, .. } = self.scene;
        let is_shaded = stage.rendering == Rendering::Shaded;
        let surfaces = |cull: Cull| {
            for body in bodies.iter().chain(patches.iter().filter(|_| cull == Cull::None)) {
                let mask = if body.tint.is_opaque() {
                    WriteMask::COLOR_AND_DEPTH
                } else {
                    WriteMask::COLOR
                };
                self.faces(
                    body,
                    1.0,
                    RenderStates { cull, ..states(DepthTest::LessOrEqual, mask) },
                );
            }
        };
        surfaces(Cull::None);
        let ink = if is_shaded { EDGE } else { inks.line };
        self.lines(bodies, rgba(ink, 1.0), DepthTest::LessOrEqual, 0.0);
        // A cut is the inside of the far faces, hatched. Their edges must not show through it.
        if stage.cutting_plane.is_some() {
            surfaces(Cull::Front);
            self.rims(bodies, rgba(ink, 1.0));
        } else if !is_shaded {
            self.lines(
                bodies,
                rgba(inks.faint, 0.9),
                DepthTest::Greater,
                self.scene.scale / DASH_PITCH,
            );
        }
        for patch in patches.iter().filter(|_| stage.shows_buried) {
            self.faces(patch, BURIED_TINT, states(DepthTest::Greater, WriteMask::COLOR));
        }
    }

    /// Patches stay opaque inside bodies of glass, whose near edges are stronger than the far ones.
    fn ghosts(&self, bodies: &[Staged], patches: &[Staged]) {
        let passes = [
            (bodies, GHOST_FACE, states(DepthTest::Always, WriteMask::COLOR)),
            (patches, 1.0, states(DepthTest::LessOrEqual, WriteMask::COLOR_AND_DEPTH)),
            (bodies, 1.0, states(DepthTest::LessOrEqual, WriteMask::DEPTH)),
        ];
        for (all, opacity, states) in passes {
            all.iter().for_each(|one| self.faces(one, opacity, states));
        }
        self.lines(bodies, rgba(self.scene.inks.line, GHOST_EDGE), DepthTest::Greater, 0.0);
        self.lines(bodies, rgba(self.scene.inks.line, 0.8), DepthTest::LessOrEqual, 0.0);
        self.rims(bodies, rgba(self.scene.inks.line, 0.8));
    }

    fn faces(&self, body: &Staged, opacity: f32, states: RenderStates) {
        let (program, Upload { positions, normals, .. }) = (&self.gpu.faces, body.upload);
        if positions.vertex_count() == 0 {
            return;
        }
        let Scene { stage, inks, .. } = self.scene;
        let is_paper = stage.rendering == Rendering::HiddenLine && !body.data.is_patch;
        let (tint, hatching) = if is_paper { (inks.paper, inks.line) } else { (body.tint, EDGE) };
        self.place(program, body, rgba(tint, opacity));
        program.use_uniform("shading", f32::from(!is_paper));
        program.use_uniform("hatching", rgba(hatching, 1.0).truncate());
        program.use_vertex_attribute("position", positions);
        program.use_vertex_attribute("normal", normals);
        program.draw_arrays(states, self.viewport, positions.vertex_count());
    }

    /// Edges and outlines: those in sight with `LessOrEqual`, and the hidden ones with `Greater`.
    fn lines(&self, bodies: &[Staged], ink: Vec4, depth_test: DepthTest, dashes: f64) {
        for body in bodies {
            let outlines =
                Strips::of_links(&self.gpu.context, &body.data.outlines(self.scene.frame.towards));
            for strips in [&body.upload.edges, &outlines] {
                self.strips(body, strips, ink, depth_test, dashes);
            }
        }
    }

    /// The rim of the cut, if there is one.
    fn rims(&self, bodies: &[Staged], ink: Vec4) {
        let Some(plane) = self.scene.stage.cutting_plane else { return };
        // Just behind the plane, or rounding would cut half of it away.
        let behind = Plane { offset: plane.offset - 0.02 / self.scene.scale, ..plane };
        for body in bodies {
            let rim = Strips::of_links(&self.gpu.context, &body.data.cut_by(behind));
            self.strips(body, &rim, ink, DepthTest::LessOrEqual, 0.0);
        }
    }

    /// With so many dashes to a millimetre.
    fn strips(
        &self,
        body: &Staged,
        strips: &Strips,
        ink: Vec4,
        depth_test: DepthTest,
        dashes: f64,
    ) {
        let (program, scene, count) =
            (&self.gpu.lines, self.scene, strips.positions.vertex_count());
        if count == 0 {
            return;
        }
        self.place(program, body, ink.truncate().extend(ink.w * f32::from(body.tint.a()) / 255.0));
        program.use_uniform("pixel", self.pixel);
        program
            .use_uniform("width", if depth_test == DepthTest::Greater { 1.0 } else { EDGE_WIDTH });
        program.use_uniform("lift", (LINE_LIFT / scene.scale / scene.depth) as f32);
        program.use_uniform("dashes", dashes as f32);
        program.use_vertex_attribute("position", &strips.positions);
        program.use_vertex_attribute("other", &strips.others);
        program.use_vertex_attribute("run", &strips.runs);
        program.draw_arrays(states(depth_test, WriteMask::COLOR), self.viewport, count);
    }

    /// Sets what both programs take.
    fn place(&self, program: &Program, body: &Staged, tint: Vec4) {
        let scene = self.scene;
        let plane = scene.stage.cutting_plane.map(|it| single(it.normal).extend(it.offset as f32));
        program.use_uniform("center", single(scene.center.coords - body.shift));
        program.use_uniform("right", single(scene.frame.right));
        program.use_uniform("up", single(scene.frame.up));
        program.use_uniform("towards", single(scene.frame.towards));
        program.use_uniform(
            "scale",
            (self.pixel * scene.scale as f32).extend(1.0 / scene.depth as f32),
        );
        program.use_uniform("tint", tint);
        program.use_uniform("cutting_plane", plane.unwrap_or(Vec4::unit_w()));
    }
}
