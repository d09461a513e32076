//! Random programs, run here and by OpenSCAD 2021.01. Being undecided is allowed, and being wrong
//! is not. `TRIVUE_ROUNDS` asks for more than the one round of each.

use std::io::Write;
use std::process::Command;

use super::generator::{Generator, PRELUDE};
use super::*;
use crate::geometry::Bounds3;
use crate::program::ProgramError;
use crate::solid::import;

fn seeds() -> std::ops::Range<u64> {
    let version = Command::new("openscad").arg("--version").output();
    if !version.is_ok_and(|said| String::from_utf8_lossy(&said.stderr).contains("2021.01")) {
        // Not by `eprintln!`, which a passing test keeps to itself.
        writeln!(std::io::stderr(), "skipped: OpenSCAD 2021.01 is not installed").unwrap();
        return 0..0;
    }
    0..std::env::var("TRIVUE_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// The file that OpenSCAD exports, which is empty if it makes none, and what it says meanwhile.
fn export(text: &str, ending: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part.scad"), format!("{PRELUDE}{text}")).unwrap();
    let out = format!("out.{ending}");
    let mut openscad = Command::new("openscad");
    let said = openscad.current_dir(&folder).args(["-o", &out, "part.scad"]).output().unwrap();
    let file = std::fs::read(folder.path().join(out)).unwrap_or_default();
    [file, said.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).into()
}

fn run(text: &str) -> Result<Program, ProgramError> {
    Program::from_text("part.scad", &format!("{PRELUDE}{text}"), &Budget::default())
}

/// Each outcome is `None` where nothing was decided, and else says what is wrong, if anything is.
#[track_caller]
fn judge(outcomes: Vec<Option<Result<(), String>>>, share_decided: f64) {
    let decided: Vec<_> = outcomes.iter().flatten().collect();
    let faults: Vec<&str> =
        decided.iter().filter_map(|it| it.as_ref().err().map(String::as_str)).collect();
    assert!(
        faults.is_empty(),
        "{} of {} differ:\n{}",
        faults.len(),
        decided.len(),
        faults.join("\n")
    );
    let (decided, all) = (decided.len(), outcomes.len());
    assert!(decided as f64 >= share_decided * all as f64, "only {decided} of {all} are decided");
}

#[test]
fn values_are_those_that_openscad_echoes() {
    let mut outcomes = Vec::new();
    for seed in seeds() {
        let mut generator = Generator::new(seed, 0.4);
        let all: Vec<String> =
            (0..1500).map(|count| generator.expression(1 + count % 3 / 2)).collect();
        let lines: Vec<String> = all.iter().map(|it| format!("echo(str([{it}]));")).collect();
        let (echoes, _) = export(&lines.join("\n"), "echo");
        let echoes: Vec<&str> = echoes
            .split("ECHO: \"")
            .skip(1)
            .filter_map(|echo| Some(echo.split_once("]\"\n")?.0))
            .collect();
        assert_eq!(echoes.len(), all.len());
        outcomes.extend(all.iter().zip(echoes).map(|(expression, echo)| {
            let said = run(&format!("said = str([{expression}]); assert(said == undef, said);"))
                .err()?
                .to_string();
            let own = said.split_once("an assertion fails: ")?.1.split_once("]\n")?.0;
            Some(if own == echo {
                Ok(())
            } else {
                Err(format!("{expression} is {echo}], not {own}]"))
            })
        }));
    }
    judge(outcomes, 0.9);
}

#[test]
fn statements_make_the_trees_that_openscad_exports() {
    let mut outcomes = Vec::new();
    for seed in seeds() {
        let mut generator = Generator::new(seed, 0.12);
        let all: Vec<String> = (0..300)
            .map(|count| generator.statement(count % 3 == 0, count % 4 / 2 + count % 2))
            .collect();
        let marked: Vec<String> = all.iter().map(|it| format!("{it} text(\"end\");")).collect();
        let (trees, said) = export(&marked.join("\n"), "csg");
        let lines: Vec<&str> = trees.lines().collect();
        let trees: Vec<_> =
            lines.split(|line| line.starts_with("text(")).map(|lines| lines.join(" ")).collect();
        assert_eq!(trees.len(), all.len() + 1, "{said}");
        outcomes.extend(all.iter().zip(trees).map(|(text, tree)| {
            let [own, exported] = [run(text).ok()?, run(&tree).ok()?];
            match own.compare_within(&exported, 1e-3, &Budget::default()).verdict() {
                ProofVerdict::Equivalent => Some(Ok(())),
                ProofVerdict::Undecided => {
                    (own.makes_nothing() && exported.makes_nothing()).then_some(Ok(()))
                }
                _ => Some(Err(format!("{text}\n    is {tree}"))),
            }
        }));
    }
    judge(outcomes, 0.6);
}

#[test]
fn parts_have_the_volumes_and_bounds_of_openscads_meshes() {
    let mut outcomes = Vec::new();
    for seed in seeds() {
        let mut generator = Generator::new(seed, 0.02);
        outcomes.extend((0..12).map(|count| {
            let text = match count % 2 {
                0 => generator.statement(false, 2),
                _ => format!("linear_extrude(1) {}", generator.statement(true, 2)),
            };
            let program = run(&text).ok().filter(|program| !program.0.run.is_flat)?;
            let own = program.boundary(&Budget::default()).ok()?;
            let (mesh, said) = export(&text, "stl");
            if said.contains("ERROR") {
                return None;
            }
            let triangles =
                import::triangles("out.stl".as_ref(), mesh.as_bytes()).unwrap_or_default();
            let volume: f64 = triangles
                .iter()
                .map(|[a, b, c]| a.coords.cross(&b.coords).dot(&c.coords) / 6.0)
                .sum();
            let bounds = [triangles.concat(), own.surface().positions].map(Bounds3::of);
            let apart =
                (bounds[0].min - bounds[1].min).amax().max((bounds[0].max - bounds[1].max).amax());
            let is_same = (volume.abs() - own.volume).abs() < 2e-3 + 1e-4 * own.volume
                && (own.volume < 2e-3 || apart < 2e-3);
            let fault = format!(
                "{text}\n    has volume {volume}, not {}, and bounds {apart} apart",
                own.volume
            );
            Some(if is_same { Ok(()) } else { Err(fault) })
        }));
    }
    judge(outcomes, 0.5);
}
