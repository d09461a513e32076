//! `trivue worksheet`: pages of exercises, and their answer key.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::flags::{CommonFlags, LayoutFlags};
use super::outcome::{Failure, Verdict};
use crate::support::keep;
use crate::teach::{Exercise, ExerciseKind, Level, Worksheet, key_file};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The worksheet: a .pdf file, or an .svg or .dxf file for each page
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The answer key [default: the worksheet's name with -key]
    #[arg(long, value_name = "FILE")]
    key: Option<PathBuf>,
    /// The kinds of exercise, taken in turn [default: all]
    #[arg(long = "kind", value_name = "KIND", value_delimiter = ',')]
    kinds: Vec<ExerciseKind>,
    /// How hard the parts are
    #[arg(long, default_value = "easy")]
    level: Level,
    /// How many exercises, one to a page
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..=Worksheet::MOST_PAGES as u64))]
    count: u64,
    /// The first exercise's seed; each later exercise takes the next number
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    layout: LayoutFlags,
    /// The heading of each page
    #[arg(long, default_value = Worksheet::TITLE)]
    title: String,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(Serialize)]
struct Report {
    exercises: Vec<Entry>,
    worksheet: Vec<String>,
    key: Vec<String>,
}

#[derive(Serialize)]
struct Entry {
    kind: ExerciseKind,
    level: Level,
    seed: u64,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let key = arguments.key.clone().unwrap_or_else(|| key_file(&arguments.out));
    if key == arguments.out {
        return Err(Failure::Usage("--key must name another file than --out".into()));
    }
    let all = || ExerciseKind::all().collect();
    let sheet = Worksheet {
        title: arguments.title.clone(),
        kinds: if arguments.kinds.is_empty() { all() } else { arguments.kinds.clone() },
        level: arguments.level,
        count: arguments.count as usize,
        seed: arguments.seed,
        projection: arguments.layout.projection,
    };
    let exercises = sheet.exercises(&arguments.common.budget())?;
    let entry = |it: &Exercise| Entry { kind: it.kind, level: it.level, seed: it.seed };
    let entries = exercises.iter().map(entry).collect();
    let names = |files: Vec<PathBuf>| files.iter().map(|it| it.display().to_string()).collect();
    let pages = sheet.save(&exercises, &arguments.out, false)?;
    pages.iter().for_each(|page| keep(page));
    let (worksheet, key) = (names(pages), names(sheet.save(&exercises, &key, true)?));
    arguments.common.print(&Report { exercises: entries, worksheet, key })?;
    Ok(Verdict::Yes)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (Entry { kind, level, seed }, number) in self.exercises.iter().zip(1..) {
            writeln!(f, "{number}. {} ({}, seed {seed})", kind.title(), level.name())?;
        }
        writeln!(f, "Worksheet: {}\nAnswer key: {}", self.worksheet.join(", "), self.key.join(", "))
    }
}
