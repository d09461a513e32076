//! Paints a scene with three-d, inside egui's own frame.

use std::cell::RefCell;

use egui::PaintCallbackInfo;
use three_d::core::{ClearState, RenderTarget, ScissorBox};
use three_d::{CoreError, Viewport, vec2};

use super::gpu::Gpu;
use super::passes::{Passes, Scene};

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
            draw(gpu, scene, info);
        }
    });
}

/// Frees what is on the graphics card while its context still exists.
pub(in crate::app) fn release() {
    GPU.take();
}

fn draw(gpu: &mut Gpu, scene: &Scene, info: &PaintCallbackInfo) {
    let (viewport, scissor) = (whole_area(info), visible_area(info));
    if scissor.width == 0 || scissor.height == 0 {
        return;
    }
    gpu.drop_unused();
    let places: Vec<usize> = scene.bodies.iter().map(|(data, ..)| gpu.upload(data)).collect();
    let ([width, height], size) = (info.screen_size_px, info.viewport.size());
    let pixel = vec2(2.0 / size.x, 2.0 / size.y);
    let passes = Passes { gpu, scene, places: &places, viewport, pixel };
    let screen = RenderTarget::screen(&passes.gpu.context, width, height);
    _ = screen.clear_partially(scissor, ClearState::depth(1.0)).write_partially(scissor, || {
        passes.draw();
        Ok::<(), CoreError>(())
    });
}

/// This sets the scale, so it includes any part that is off the screen.
fn whole_area(info: &PaintCallbackInfo) -> Viewport {
    let area = info.viewport;
    let [left, top, right, bottom] = [area.left(), area.top(), area.right(), area.bottom()]
        .map(|edge| (edge * info.pixels_per_point).round() as i32);
    pixels(left, info.screen_size_px[1] as i32 - bottom, right - left, bottom - top)
}

fn visible_area(info: &PaintCallbackInfo) -> ScissorBox {
    let [area, clip] = [info.viewport_in_pixels(), info.clip_rect_in_pixels()]
        .map(|it| pixels(it.left_px, it.from_bottom_px, it.width_px, it.height_px));
    ScissorBox::from(area).intersection(clip)
}

fn pixels(x: i32, y: i32, width: i32, height: i32) -> Viewport {
    Viewport { x, y, width: width.max(0) as u32, height: height.max(0) as u32 }
}
