//! The real window, with real OpenGL. It needs an X server of 1280x720, xdotool and ImageMagick:
//! `xvfb-run -a -s '-noreset -screen 0 1280x720x24' cargo test --test window -- --ignored`.
//!
//! Each step waits for what it needs to show on the screen, so a slow machine only takes longer.
#![cfg(feature = "window")]

use std::ops::Range;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};

use trivue::{Budget, Narrowing, Options, Settings, Sheet, Source, Vector3, solve_sheet};

const TRIVUE: &str = env!("CARGO_BIN_EXE_trivue");
const PATIENCE: Duration = Duration::from_secs(180);
const WIDTH: usize = 1280;

type Colour = [u8; 3];
type Area = [Range<usize>; 2];

/// Where the solid is shown large, without the view cube and the axes; and the side pane.
const STAGE: Area = [470..900, 215..600];
const SIDE: Area = [950..1270, 200..670];
const FOURTH_TILE: [usize; 2] = [1185, 440];
/// An empty stretch of the top bar, where the pointer lights nothing.
const NOWHERE: [usize; 2] = [1120, 20];

/// There is one screen, so the tests take turns.
static SCREEN: Mutex<()> = Mutex::new(());

struct Window {
    program: Child,
    id: String,
    _turn: MutexGuard<'static, ()>,
}

impl Window {
    fn open(file: &Path, state: &Path) -> Self {
        let turn = SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
        let mut program = Command::new(TRIVUE);
        program.arg(file).env("XDG_STATE_HOME", state).env_remove("WAYLAND_DISPLAY");
        let program = program.spawn().expect("the program starts");
        let mut window = Self { program, id: String::new(), _turn: turn };
        point(NOWHERE);
        Screen::once("the solid", Screen::has_solid);
        window.id = xdotool(&["search", "--sync", "--onlyvisible", "--name", "Trivue"]);
        xdotool(&["windowfocus", "--sync", &window.id]);
        window
    }

    fn title(&self) -> String {
        xdotool(&["getwindowname", &self.id])
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        _ = self.program.kill();
        _ = self.program.wait();
    }
}

#[derive(PartialEq)]
struct Screen(Vec<Colour>);

impl Screen {
    fn now() -> Self {
        Self(run("import", &["-window", "root", "-depth", "8", "rgb:-"]).as_chunks().0.into())
    }

    /// The screen, once it passes a test and has stopped moving.
    fn once(what: &str, passes: impl Fn(&Self) -> bool) -> Self {
        let mut last = Self(Vec::new());
        wait_for(what, || {
            let before = std::mem::replace(&mut last, Self::now());
            before == last && passes(&last)
        });
        last
    }

    /// The places in an area that have some kind of colour, column by column.
    fn find(&self, [across, down]: Area, is_wanted: fn(Colour) -> bool) -> Vec<[usize; 2]> {
        let places = across.flat_map(|x| down.clone().map(move |y| [x, y]));
        places.filter(|[x, y]| is_wanted(self.0[y * WIDTH + x])).collect()
    }

    fn has_solid(&self) -> bool {
        self.find(STAGE, is_material).len() > 15_000
    }

    fn changes(&self, before: &Self, [across, down]: Area) -> usize {
        let places = down.flat_map(|y| across.clone().map(move |x| y * WIDTH + x));
        places.filter(|&at| self.0[at] != before.0[at]).count()
    }
}

fn is_material([red, green, blue]: Colour) -> bool {
    (90..200).contains(&red) && red < green && (red + 15..red + 55).contains(&blue)
}

/// The magenta of the face that is asked about.
fn is_asked([red, green, blue]: Colour) -> bool {
    red > 180 && blue > 140 && green < blue - 70
}

fn is_measured([red, green, blue]: Colour) -> bool {
    green.saturating_sub(red) > 40 && green.saturating_sub(blue) > 25
}

fn run(program: &str, arguments: &[&str]) -> Vec<u8> {
    let output = Command::new(program).args(arguments).output().expect("the tool is installed");
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn xdotool(arguments: &[&str]) -> String {
    String::from_utf8_lossy(&run("xdotool", arguments)).trim().into()
}

fn wait_for(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "{what} never came");
        sleep(Duration::from_millis(400));
    }
}

fn point([x, y]: [usize; 2]) {
    xdotool(&["mousemove", &x.to_string(), &y.to_string()]);
}

/// All that is clicked here lights up under the pointer, which shows that the window has seen it.
fn click(place: [usize; 2]) {
    let before = Screen::once("rest", |_| true);
    point(place);
    Screen::once("a sign of the pointer", |now| *now != before);
    xdotool(&["click", "1"]);
    Screen::once("rest", |_| true);
    point(NOWHERE);
}

/// Opens a dialog by its keys, types over what is in its field, and presses Enter.
fn fill_in(keys: &str, text: &str) {
    let before = Screen::once("rest", |_| true);
    xdotool(&["key", keys]);
    let is_dimmed = |now: &Screen| now.changes(&before, STAGE) > 100_000;
    let dialog = Screen::once("the dialog", is_dimmed);
    xdotool(&["key", "ctrl+a", "type", text]);
    Screen::once("the text", |now| now.changes(&dialog, [0..WIDTH, 0..720]) > 100);
    xdotool(&["key", "Return"]);
    Screen::once("the dialog's end", |now| now.0[0] == before.0[0]);
}

/// That of the likeliest solid, after and before a yes to the first question.
fn volumes_by_the_library(drawing: &Path) -> [f64; 2] {
    let sheet = Sheet::open(&Source::Sheet(drawing.into())).expect("the drawing opens");
    let solved = solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default());
    let solutions = Arc::new(solved.expect("it is solved").1);
    let all = Narrowing::new(solutions.clone()).expect("it has solids");
    let yes = all.question().expect("it has several").element.is(true);
    [all.answer(yes).expect("yes is possible"), all].map(|left| {
        let first = left.number(&1.into()).expect("one is left");
        solutions.solid(&first).expect("it fits").volume()
    })
}

fn volume_of_stl(bytes: &[u8]) -> f64 {
    let cone = |facet: &[u8; 50]| {
        let numbers =
            facet[12..48].as_chunks().0.iter().map(|&it| f64::from(f32::from_le_bytes(it)));
        let numbers: Vec<f64> = numbers.collect();
        let [a, b, c] = [0, 3, 6].map(|at| Vector3::from_column_slice(&numbers[at..at + 3]));
        a.dot(&b.cross(&c)) / 6.0
    };
    bytes[84..].as_chunks().0.iter().map(cone).sum()
}

#[test]
#[ignore = "needs a display"]
fn a_drawing_is_opened_and_the_picked_solid_is_drawn() {
    let state = tempfile::tempdir().unwrap();
    let _window = Window::open(Path::new("samples/octahedron.dxf"), state.path());
    let first = Screen::once("the gallery", |now| now.find(SIDE, is_material).len() > 2_000);
    click(FOURTH_TILE);
    let is_another = |now: &Screen| now.has_solid() && now.changes(&first, STAGE) > 2_000;
    Screen::once("the picked solid", is_another);
}

#[test]
#[ignore = "needs a display"]
fn a_pdf_is_opened_a_question_answered_and_the_solid_measured_and_exported() {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, solid] = ["wedges.pdf", "answered.stl"].map(|name| folder.path().join(name));
    run(TRIVUE, &["read", "samples/wedges.dxf", "--out", drawing.to_str().unwrap()]);
    let [answered, unanswered] = volumes_by_the_library(&drawing);
    assert!((answered - unanswered).abs() > 100.0, "the answer must change the solid");
    let window = Window::open(&drawing, &folder.path().join("state"));

    fill_in("ctrl+k", "Ask me");
    let asked = Screen::once("the question", |now| now.find(SIDE, is_asked).len() > 100);
    assert!(!window.title().contains('*'));
    // Yes is the picture on the left.
    click(asked.find(SIDE, is_asked)[0]);
    wait_for("the mark of an unsaved answer", || window.title().contains('*'));

    fill_in("ctrl+k", "Gallery");
    let shaded = Screen::once("the solid that is left", |now| {
        now.has_solid() && now.find(STAGE, is_asked).is_empty()
    });
    assert!(shaded.find(STAGE, is_measured).is_empty());
    let material = shaded.find(STAGE, is_material);
    click(material[material.len() * 3 / 4]);
    Screen::once("the measured face", |now| now.find(STAGE, is_measured).len() > 100);

    fill_in("ctrl+e", solid.to_str().unwrap());
    wait_for("the exported file", || solid.exists());
    let exported = volume_of_stl(&std::fs::read(solid).unwrap());
    assert!((exported - answered).abs() < 1.0, "{exported} mm³, and not {answered}");
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_it_names_the_commands_that_work() {
    let mut program = Command::new(TRIVUE);
    let output = program.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(message.contains("needs a display") && message.contains("solve"), "{message}");
}
