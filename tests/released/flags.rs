//! Every command, flag and word of a flag is still accepted.
//!
//! `a|b` in a line stands for one run with each. A run ends in `--help`, which clap reaches only
//! after it has parsed all that comes before, so no file is opened and no work is done.

use std::process::Command;

const COMMON: &[&str] = &["--json", "--seconds 0.5", "--nodes 1000", "-h"];
const RULES: &[&str] = &["--allow-edge-contact", "--allow-pieces"];
const EXPORT: &[&str] =
    &["--export out", "--format stl|obj|3mf|step|py|scad|csv", "--fineness 2.5"];
const READING: &[&str] = &[
    "--front|--top|--right|--left|--back|--bottom|--side view.dxf",
    "--projection auto|first|third",
    "--hidden-lines auto|dashed|solid|omitted",
    "--tolerance auto|0.05",
    "--units auto|um|mm|cm|dm|m|mil|in|ft|yd",
    "--unit MM",
    "--scale auto|2:1|0.5",
    "--view front=0,0,90,60 --view top=0,-70,90,-10",
    "--view right=0,0,9,6|left=0,0,9,6|back=0,0,9,6|bottom=0,0,9,6",
    "--layer A=visible --layer B=hidden --layer C=centre --layer D=center --layer E=construction",
    "--layer A=frame --layer B=dimension --layer C=text --layer D=hatch --layer E=cut",
    "--layer A=other",
    "--line 40,12.5=hidden --line -4,1=visible",
    "--page|--part auto|2",
    "--depth 40,12.5=6",
];

const SOLVE: &[&str] = &["--limit|--start 3", "--stats", "--opb|--dimacs rules"];
const BATCH: &[&str] = &["--csv table.csv", "--jobs 2"];
const CLARIFY: &[&str] = &[
    "--pick|--limit 2",
    "--only both|edges|faces",
    "--out|--compare sheet.svg",
    "--sections|--ask",
    "--has|--lacks e12,f3",
    "--way 3=2,4+=1",
];
const DIAGNOSE: &[&str] = &["--limit 2", "--out sheet.dxf"];
const READ: &[&str] = &["--out|--roles sheet.svg"];
const DIMS: &[&str] = &[
    "--pick 2",
    "--profile|--details",
    "--sketch Sketch001",
    "--angle c1 c2",
    "--out solved.json --fix",
];
const PROVE: &[&str] = &[
    "--for-all length,width",
    "--steps",
    "--markdown proof.md",
    "--tolerance 0.001",
    "--revisions HEAD|v1..v2",
];
const PROJECT: &[&str] = &[
    "--out sheet.dxf",
    "--views front,top,right,left,back,bottom",
    "--projection first|third",
    "--hidden-lines dashed|solid|omitted",
    "--crease 12.5",
    "--section front|top=full:5|front=half|front=half:5|front=offset:12,40,30|front=aligned:30",
    "--section front=broken-out:20|front=broken-out:20,5|front=removed|front=removed:5",
    "--auxiliary top|front=30",
];
const MARK: &[&str] = &[
    "--out marked",
    "--format pdf|svg|dxf",
    "--open front,top,right,left,back,bottom",
    "--tolerance 0.5",
];
const WORKSHEET: &[&str] = &[
    "--out|--key week.pdf",
    "--kind missing-lines,missing-view,find-error,match,second-solid",
    "--kind true-length,true-shape,section,intersection",
    "--level easy|medium|hard",
    "--count|--seed 8",
    "--projection first|third",
    "--title Homework",
];

/// Each command with its operands, and the groups of flags that it takes.
const COMMANDS: &[(&str, &[&[&str]])] = &[
    ("solve part.dxf", &[SOLVE, COMMON, READING, RULES, EXPORT]),
    ("batch part.dxf folder", &[BATCH, COMMON, READING, RULES, EXPORT]),
    ("clarify part.dxf", &[CLARIFY, COMMON, READING, RULES]),
    ("diagnose part.dxf", &[DIAGNOSE, COMMON, READING, RULES, EXPORT]),
    ("read part.dxf", &[READ, COMMON, READING]),
    ("dims part.dxf", &[DIMS, COMMON, READING, RULES]),
    ("prove a.scad b.vs", &[PROVE, COMMON]),
    ("program shorten a.scad", &[&["--out b.scad"], COMMON]),
    ("program affects a.scad length width", &[COMMON]),
    ("program check a.scad part.dxf", &[&["--pick 2"], COMMON, READING, RULES]),
    ("program views a.scad", &[COMMON, RULES]),
    ("project part.stl", &[PROJECT, COMMON]),
    ("mark part.dxf folder", &[MARK, COMMON]),
    ("worksheet", &[WORKSHEET, COMMON]),
];

/// Lines that stand alone. The last opens files in the window.
const OTHERS: &[&str] =
    &["completions bash|elvish|fish|powershell|zsh", "manual", "--version|-V|-h", "a.scad b.scad"];

/// The command lines that a line stands for.
fn spelt_out(line: &str) -> Vec<Vec<&str>> {
    line.split(' ').fold(vec![Vec::new()], |starts, words| {
        let longer = |word| starts.iter().map(move |start| [start.as_slice(), &[word]].concat());
        words.split('|').flat_map(longer).collect()
    })
}

fn refused(line: &str) -> Vec<String> {
    let is_refused = |words: &Vec<&str>| {
        let output = Command::new(env!("CARGO_BIN_EXE_trivue")).args(words).arg("--help").output();
        !output.expect("the program runs").status.success()
    };
    spelt_out(line).into_iter().filter(is_refused).map(|words| words.join(" ")).collect()
}

#[test]
fn every_flag_is_still_accepted() {
    let mut broken = Vec::from_iter(OTHERS.iter().flat_map(|line| refused(line)));
    for (command, groups) in COMMANDS {
        for flags in groups.concat() {
            broken.extend(refused(&format!("{command} {flags}")));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_flag_or_a_word_that_is_gone_is_noticed() {
    assert_eq!(refused("solve --stats|--gone"), ["solve --gone"]);
    assert_eq!(refused("solve --units mm|gone"), ["solve --units gone"]);
    assert_eq!(refused("program views|gone"), ["program gone"]);
}
