//! The program, on drawings of known parts that were made without it.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// The volumes that must be among the rows, and how many rows may be listed to find them.
fn wanted(expect: &Value) -> (Vec<&Value>, u64) {
    match expect["solids"].as_array() {
        Some(all) => (all.iter().map(|marks| &marks[0]).collect(), all.len() as u64),
        None => (vec![&expect["among"]["volume"]], expect["within"].as_u64().unwrap_or(1)),
    }
}

fn is_met(folder: &Path, case: &Value, rows: &str, exit: i32) -> bool {
    let (volumes, limit) = wanted(&case["expect"]);
    let output = Command::new(env!("CARGO_BIN_EXE_trivue"))
        .current_dir(folder)
        .args(case["args"].as_array().into_iter().flatten().filter_map(Value::as_str))
        .args(["--json", "--limit", &limit.to_string()])
        .output()
        .expect("the program runs");
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let is_listed = |due: &&Value| {
        let rows = report[rows].as_array().into_iter().flatten();
        let mut pairs = rows.filter_map(|row| row["volume"].as_f64().zip(due.as_f64()));
        pairs.any(|(found, due)| (found / due - 1.0).abs() < 1e-4)
    };
    output.status.code() == Some(exit)
        && case["expect"].get("count").is_none_or(|count| *count == report["count"])
        && volumes.iter().all(is_listed)
}

fn check(folder: impl AsRef<Path>, rows: &str, exit: i32) {
    let folder = Path::new("tests/cases").join(folder);
    let listed = std::fs::read(folder.join("cases.json")).expect("the folder lists its cases");
    let cases: Vec<Value> = serde_json::from_slice(&listed).expect("the list is JSON");
    let missed = cases.iter().filter(|case| !is_met(&folder, case, rows, exit));
    let missed: Vec<&Value> = missed.map(|case| &case["name"]).collect();
    assert!(!cases.is_empty() && missed.is_empty(), "{missed:?}");
}

#[test]
fn flat_parts_are_found() {
    check("flat", "solids", 0);
}

#[test]
fn round_parts_are_found() {
    check("round", "solids", 0);
}

#[test]
fn round_parts_are_found_with_their_coordinates_rounded_to_a_micron() {
    let folder = tempfile::tempdir().unwrap();
    for file in std::fs::read_dir("tests/cases/round").unwrap().map(Result::unwrap) {
        let text = std::fs::read_to_string(file.path()).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        let rounded = lines.chunks(2).map(|tag| match (tag[0].trim().parse(), tag.last()) {
            (Ok(code @ 10..=38), Some(x)) => {
                format!("{code}\n{:.3}", x.trim().parse::<f64>().unwrap())
            }
            _ => tag.join("\n"),
        });
        let text = Vec::from_iter(rounded).join("\n");
        std::fs::write(folder.path().join(file.file_name()), text).unwrap();
    }
    check(&folder, "solids", 0);
}

#[test]
fn the_housing_of_the_readme_is_found_in_its_pdf() {
    let mut program = Command::new(env!("CARGO_BIN_EXE_trivue"));
    let output = program.args(["solve", "samples/bearing-housing.pdf", "--json"]).output().unwrap();
    let solid = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["solids"][0];
    assert!((solid["volume"].as_f64().unwrap() - 165_962.692).abs() < 0.1, "{solid}");
    assert_eq!(solid["faces"], 41);
}

#[test]
fn spoiled_drawings_are_repaired() {
    check("faulty", "repairs", 1);
}

#[test]
fn a_slip_on_the_command_line_is_pointed_out() {
    let said = |command: &str| {
        let output = Command::new(env!("CARGO_BIN_EXE_trivue")).args(command.split(' ')).output();
        String::from_utf8(output.unwrap().stderr).unwrap()
    };
    assert!(said("slove samples/l-bracket.dxf").contains("slove is no command"));
    assert!(said("solve samples/motor-mount.dxf --depth 900,900=4").contains("900,900 is off"));
    assert_eq!(said("solve samples/motor-mount.dxf --depth 119,134=4"), "");
    let export = |to: &str| said(&format!("solve samples/l-bracket.dxf --limit 0 --export {to}"));
    assert!(export("part.step").contains("takes a folder, so part.step becomes one"));
    assert_eq!(export("parts"), "");
}

#[test]
#[cfg(unix)]
fn no_command_writes_over_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for name in ["a.dxf", "b.dxf"] {
        std::fs::copy("samples/octahedron.dxf", at(name)).unwrap();
    }
    std::fs::write(at("size.inc"), "size = 2;").unwrap();
    std::fs::write(at("a.scad"), "include <size.inc>\ncube(size); cube(1);").unwrap();
    std::fs::write(at("a.json"), r#"{"points": {"a": [0, 0]}, "constraints": []}"#).unwrap();
    std::fs::hard_link(at("a.dxf"), at("1.stl")).unwrap();
    std::os::unix::fs::symlink("a.dxf", at("link.svg")).unwrap();
    let inputs = ["a.dxf", "b.dxf", "size.inc", "a.scad", "a.json", "1.stl"];
    let contents = || inputs.map(|name| std::fs::read(at(name)).unwrap());
    let before = contents();
    for command in [
        "read a.dxf --out a.dxf",
        "read a.dxf --out link.svg",
        "read a.dxf --out new/../a.dxf",
        "solve a.dxf --opb ./a.dxf",
        "solve a.dxf --export . --limit 1",
        "batch --csv a.dxf b.dxf",
        "prove a.scad a.scad --markdown size.inc",
        "program shorten a.scad --out a.scad",
        "dims a.json --out a.json",
        "worksheet --count 1 --out sheet.pdf --key ./sheet.pdf",
    ] {
        let mut program = Command::new(env!("CARGO_BIN_EXE_trivue"));
        let output = program.current_dir(&folder).args(command.split(' ')).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && said.contains("name another"),
            "{command}: {said}"
        );
        assert!(contents() == before, "{command}");
    }
}
