//! The real window, with real OpenGL. It needs an X server of 1280x720, xdotool and ImageMagick:
//! `xvfb-run -a -s '-noreset -screen 0 1280x720x24' cargo test --test window -- --ignored`.
#![cfg(feature = "window")]

use std::process::{Child, Command};
use std::thread::sleep;
use std::time::Duration;

/// Where the solid is shown large, and the middle of the gallery's fourth tile.
const STAGE: &str = "480x500+470+180";
const FOURTH_TILE: [&str; 2] = ["1200", "380"];

struct Window(Child);

impl Drop for Window {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn run(program: &str, arguments: &[&str]) -> Vec<u8> {
    let output = Command::new(program).args(arguments).output().expect("the tool is installed");
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// The stage's pixels, with those that are not shaded material made black.
fn material() -> Vec<[u8; 3]> {
    let pixels = run("import", &["-window", "root", "-crop", STAGE, "-depth", "8", "rgb:-"]);
    let is_material =
        |[red, green, blue]: [u8; 3]| red > 60 && red < green && blue > red.saturating_add(15);
    pixels
        .as_chunks()
        .0
        .iter()
        .map(|&pixel| if is_material(pixel) { pixel } else { [0; 3] })
        .collect()
}

fn wait_until(what: &str, holds: impl Fn(&[[u8; 3]]) -> bool) -> Vec<[u8; 3]> {
    let mut tries = (0..240).map(|_| {
        sleep(Duration::from_millis(250));
        material()
    });
    tries.find(|pixels| holds(pixels)).unwrap_or_else(|| panic!("{what} never showed"))
}

fn is_drawn(pixels: &[[u8; 3]]) -> bool {
    pixels.iter().filter(|&&pixel| pixel != [0; 3]).count() > 15_000
}

#[test]
#[ignore = "needs a display"]
fn a_drawing_is_opened_and_the_picked_solid_is_drawn() {
    let state = tempfile::tempdir().unwrap();
    let mut program = Command::new(env!("CARGO_BIN_EXE_trivue"));
    program
        .arg("samples/octahedron.dxf")
        .env("XDG_STATE_HOME", state.path())
        .env_remove("WAYLAND_DISPLAY");
    let _window = Window(program.spawn().unwrap());
    let first = wait_until("the first solid", is_drawn);

    run("xdotool", &["search", "--sync", "--name", "Trivue", "windowfocus"]);
    run("xdotool", &["mousemove", FOURTH_TILE[0], FOURTH_TILE[1], "sleep", "1", "click", "1"]);
    // Off the gallery, so that only the pick can change the stage.
    run("xdotool", &["sleep", "1", "mousemove", "600", "15", "sleep", "1"]);
    wait_until("the picked solid", |pixels| {
        is_drawn(pixels)
            && pixels.iter().zip(&first).filter(|(now, before)| now != before).count() > 2_000
    });
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_it_names_the_commands_that_work() {
    let mut program = Command::new(env!("CARGO_BIN_EXE_trivue"));
    let output = program.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(message.contains("needs a display") && message.contains("solve"), "{message}");
}
