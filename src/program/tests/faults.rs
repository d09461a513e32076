//! Wrong programs, and programs past the limits.

use super::*;
use crate::program::{SourceFile, limits};

fn error(name: &str, text: &str) -> String {
    Program::from_text(name, text, &Budget::default()).expect_err(text).to_string()
}

#[test]
fn a_syntax_error_shows_its_line_with_a_caret() {
    let message = error("a.scad", "cube(1);\ncube([1, 2 3]);");
    let lines: Vec<&str> = message.lines().collect();
    assert_eq!(lines[0], "a.scad, line 2, column 12: expected `,` or `]` here");
    let at = lines.iter().position(|line| line.contains("cube([1, 2 3]);")).unwrap();
    assert_eq!(lines[at + 1].find('^'), lines[at].find('3'));
    assert!(
        error("a.vs", "BeginXtrd(0, 1);\nRect(0, 0, 1);")
            .starts_with("a.vs, line 2, column 1: `Rect` takes 4")
    );
    assert!(error("a.vs", "BeginXtrd(0, 1'-2\");").contains("sum or a difference"));
    assert!(error("a.vs", "x := 1 / 0;").contains("infinite or undefined"));
}

#[test]
fn each_limit_is_refused_by_name() {
    let cases = [
        ("a.scad", "function f(n) = 1 + f(n); cube(f(0));".into(), "calls within"),
        ("a.scad", "module m() translate([1, 0]) m(); m();".into(), "calls within"),
        (
            "a.scad",
            "module m(n) if (n > 0) rotate(1) m(n - 1); else cube(); m(900);".into(),
            "operations within",
        ),
        ("a.scad", "for (i = [0:1e12]) cube(i);".into(), "values in a range"),
        ("a.scad", "sphere(1, $fn = 1e9);".into(), "facets"),
        ("a.scad", "function f(s) = f(str(s, s)); x = f(\"a\");".into(), "steps"),
        ("a.scad", "x = [for (v = 0; true; v = [v]) 0];".into(), "lists within"),
        ("a.scad", format!("x = {}1;", "(".repeat(50_000)), "nesting"),
        ("a.scad", format!("x = 1{};", "+1".repeat(50_000)), "nesting"),
        ("a.scad", "union() ".repeat(50_000), "nesting"),
        ("a.vs", "BEGIN ".repeat(50_000), "nesting"),
        ("a.vs", "WHILE TRUE DO ;".into(), "steps"),
        ("a.vs", "PROCEDURE P; BEGIN P; END; RUN(P);".into(), "calls within"),
    ];
    for (name, text, limit) in cases {
        let message = error(name, &text);
        assert!(
            message.starts_with(name) && message.contains("limit of") && message.contains(limit),
            "{message}"
        );
        assert!(message.len() < 1000);
    }
}

#[test]
fn the_deepest_part_allowed_fits_an_ordinary_stack() {
    let nested = |size| {
        let levels = limits::TERM_DEPTH / 2 - 1;
        format!(
            "module m(n) if (n == 0) cube({size}); else intersection() {{ cube(9); union() {{ m(n - 1); cube(1); }} }} m({levels});"
        )
    };
    assert_eq!(proof(&nested(2), &nested(3)).volumes().map(|only| only[1].round()), Some(19.0));
}

#[test]
fn regions_past_their_limits_are_undecided() {
    for text in ["sphere(1, $fn = 3000);", "cube(1e12);"] {
        let proof = expect(text, "cube(1);", ProofVerdict::Undecided).to_string();
        assert!(proof.contains("part.scad") && proof.contains("limit"), "{proof}");
    }
}

#[test]
fn damaged_samples_never_panic() {
    let samples = [
        include_str!("../../../samples/programs/step-block.vs"),
        include_str!("../../../samples/programs/step-block.scad"),
    ];
    let (mut random, mut refused) = (fastrand::Rng::with_seed(8), 0);
    for sample in samples.repeat(150) {
        let mut text: Vec<char> = sample.chars().collect();
        for _ in 0..2 {
            let at = random.usize(..text.len());
            text.splice(
                at..=at,
                random
                    .choice("();,-0.#'\"{}[]é°/*e".chars().collect::<Vec<_>>())
                    .filter(|_| random.bool()),
            );
        }
        match Program::from_text(name_for(sample), &String::from_iter(text), &Budget::default()) {
            Ok(damaged) => {
                drop(damaged.compare(&program(sample), &Budget::default()).to_markdown())
            }
            Err(why) => refused += usize::from(why.to_string().contains("line")),
        }
    }
    assert!(refused > 100);
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let (text, folder) = ("{ 1 }\nRotate3D(#90°, #0, #0);\n", tempfile::tempdir().unwrap());
    let windows = text.replace('\n', "\r\n");
    let wide =
        [0xfeff].into_iter().chain(windows.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let legacy = [encoding_rs::WINDOWS_1252, encoding_rs::SHIFT_JIS]
        .map(|code| code.encode(&windows).0.into_owned());
    for bytes in legacy.into_iter().chain([wide, format!("\u{feff}{text}").into_bytes()]) {
        let path = folder.path().join("a.vs");
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(SourceFile::open(&path).unwrap().text, text);
    }
}
