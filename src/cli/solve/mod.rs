//! `trivue solve`: every solid that fits a drawing.

mod text;

use std::path::PathBuf;
use std::time::Instant;

use serde::Serialize;

use super::flags::{CommonFlags, ExportFlags, SolveFlags, report_file};
use super::outcome::{Failure, Verdict};
use super::report::{ReadingReport, Written, tidy};
use crate::drawing::{Drawing, Style};
use crate::geometry::{Curve2, Point2};
use crate::history::Stated;
use crate::interpret::{Count, Guess, Reason, Solutions, Statistics, Unexplained, best_effort};
use crate::solid::Solid;
use crate::support::{Budget, write_atomically};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// List and export at most this many solids, likeliest first
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: u64,
    /// Start the list at this number
    #[arg(long, value_name = "NUMBER", default_value = "1")]
    start: Count,
    /// Also print the size of the problem and the time of each stage
    #[arg(long)]
    stats: bool,
    /// Write the rules that a solid must obey as pseudo-Boolean constraints (OPB)
    #[arg(long, value_name = "FILE", value_parser = report_file)]
    opb: Option<PathBuf>,
    /// Write those rules in conjunctive normal form (DIMACS)
    #[arg(long, value_name = "FILE", value_parser = report_file)]
    dimacs: Option<PathBuf>,
    #[command(flatten)]
    common: CommonFlags,
    #[command(flatten)]
    export: ExportFlags,
    #[command(flatten)]
    problem: SolveFlags,
}

#[derive(Serialize)]
struct Report {
    count: Count,
    /// The limit that made `count` only a lower bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<String>,
    solids: Vec<SolidRow>,
    /// If no solid fits, the one that explains most.
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest: Option<NearestRow>,
    /// Solids that failed their check against the drawing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    withheld: Vec<String>,
    caveats: Vec<String>,
    #[serde(skip)]
    may_lack_some: bool,
    unexplained: Vec<UnexplainedRow>,
    reading: ReadingReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    statistics: Option<Statistics>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stages: Vec<Stage>,
}

#[derive(Serialize)]
struct SolidRow {
    /// A JSON number where every reader holds it exactly, and else a string.
    #[serde(serialize_with = "number_or_string")]
    number: Count,
    #[serde(flatten)]
    solid: Measures,
}

#[derive(Serialize)]
struct NearestRow {
    explained: f64,
    faceted: bool,
    #[serde(flatten)]
    solid: Measures,
}

#[derive(Serialize)]
struct Measures {
    volume: f64,
    area: f64,
    faces: usize,
    size: [f64; 3],
    guessed: Vec<GuessRow>,
    #[serde(flatten)]
    written: Written,
}

#[derive(Serialize)]
struct GuessRow {
    sentence: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<f64>,
    alternatives: Vec<String>,
    /// In sheet coordinates.
    places: Vec<Point2>,
}

#[derive(Serialize)]
struct UnexplainedRow {
    view: &'static str,
    style: Style,
    /// In sheet coordinates.
    curve: Curve2,
    reason: Reason,
}

#[derive(Serialize)]
struct Stage {
    name: &'static str,
    seconds: f64,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let budget = arguments.common.budget();
    budget.with_grace().begin("Parsing the file")?;
    let (sheet, settings) = arguments.problem.drawing.open()?;
    let (reading, solutions) =
        best_effort(&sheet, &settings, &arguments.problem.solid.options(), &budget, None)?;
    // Past a limit, what was found is still handed over.
    _ = budget.begin("Checking and writing solids");
    if let Some(path) = &arguments.opb {
        write_atomically(path, solutions.opb().as_bytes())?;
    }
    if let Some(path) = &arguments.dimacs {
        write_atomically(path, solutions.dimacs().as_bytes())?;
    }
    let stated = Stated::of(&sheet, &reading);
    let (solids, withheld) = list(&solutions, arguments, &stated, &budget)?;
    let report = Report {
        count: solutions.count(),
        stopped: solutions.stopped().map(|limit| limit.to_string()),
        solids,
        nearest: nearest(&solutions, arguments, &stated, &budget)?,
        withheld,
        caveats: solutions.caveats().iter().map(ToString::to_string).collect(),
        may_lack_some: solutions.may_lack_some(),
        unexplained: solutions
            .unexplained()
            .iter()
            .map(|line| UnexplainedRow::new(line, &reading.drawing))
            .collect(),
        reading: (&reading).into(),
        statistics: arguments.stats.then(|| solutions.statistics()),
        stages: if arguments.stats { stages(&budget) } else { Vec::new() },
    };
    arguments.common.print(&report)?;
    let lacks_a_history = report.solids.iter().any(|row| row.solid.written.no_history.is_some());
    Ok(if report.stopped.is_some() || !report.withheld.is_empty() || lacks_a_history {
        Verdict::Undecided
    } else if report.count == 0 {
        Verdict::No
    } else {
        Verdict::Yes
    })
}

/// The solids that were asked for, exported if that was asked too, and those that were withheld.
fn list(
    solutions: &Solutions,
    arguments: &Arguments,
    stated: &Stated,
    budget: &Budget,
) -> Result<(Vec<SolidRow>, Vec<String>), Failure> {
    let (count, start) = (solutions.count(), &arguments.start);
    if count != 0 && (*start == 0 || *start > count) {
        return Err(Failure::Usage(format!(
            "--start {start}: the solids are numbered from 1 to {count}"
        )));
    }
    let (mut rows, mut withheld) = (Vec::new(), Vec::new());
    for number in (0..arguments.limit)
        .map(|step| Count(&start.0 + step))
        .take_while(|number| *number <= count)
    {
        match solutions.solid(&number) {
            Ok(solid) => {
                let written = arguments.export.write(&solid, &number, stated, budget)?;
                rows.push(SolidRow {
                    solid: Measures::new(&solid, &solutions.guessed(&number), written),
                    number,
                });
            }
            Err(why) => withheld.push(why.to_string()),
        }
    }
    Ok((rows, withheld))
}

fn nearest(
    solutions: &Solutions,
    arguments: &Arguments,
    stated: &Stated,
    budget: &Budget,
) -> Result<Option<NearestRow>, Failure> {
    let Some(nearest) = solutions.nearest(budget)? else { return Ok(None) };
    let written = arguments.export.write(&nearest.solid, "nearest", stated, budget)?;
    Ok(Some(NearestRow {
        explained: nearest.explained_share(),
        faceted: nearest.is_faceted,
        solid: Measures::new(&nearest.solid, &nearest.guessed, written),
    }))
}

impl Measures {
    fn new(solid: &Solid, guessed: &[Guess], written: Written) -> Self {
        let row = |guess: &Guess| GuessRow {
            sentence: guess.to_string(),
            depth: guess.depth.map(tidy),
            alternatives: guess.alternatives.clone(),
            places: guess.places.iter().map(|place| place.map(tidy)).collect(),
        };
        Self {
            volume: tidy(solid.volume()),
            area: tidy(solid.area()),
            faces: solid.face_count(),
            size: solid.size().map(tidy).into(),
            guessed: guessed.iter().map(row).collect(),
            written,
        }
    }
}

/// The time of each stage, summed over the readings that were tried.
fn stages(budget: &Budget) -> Vec<Stage> {
    let starts = budget.stages();
    let ends = starts.iter().skip(1).map(|&(_, start)| start).chain([Instant::now()]);
    let mut stages: Vec<Stage> = Vec::new();
    for (&(name, start), end) in starts.iter().zip(ends) {
        let seconds = (end - start).as_secs_f64();
        match stages.iter_mut().find(|stage| stage.name == name) {
            Some(stage) => stage.seconds += seconds,
            None => stages.push(Stage { name, seconds }),
        }
    }
    stages
}

fn number_or_string<S: serde::Serializer>(
    number: &Count,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match number.to_u64().filter(|&small| small < 1 << f64::MANTISSA_DIGITS) {
        Some(small) => serializer.serialize_u64(small),
        None => number.serialize(serializer),
    }
}

impl UnexplainedRow {
    fn new(line: &Unexplained, drawing: &Drawing) -> Self {
        let view = &drawing.views[line.view];
        Self {
            view: view.name(),
            style: line.stroke.style,
            curve: view.on_sheet(&line.stroke.curve),
            reason: line.reason,
        }
    }
}
