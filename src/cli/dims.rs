//! `trivue dims`: whether a sketch or a drawing has too few dimensions, or too many.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::flags::{CommonFlags, PickFlag, ReadingFlags, SolidFlags};
use super::outcome::{Failure, Verdict};
use crate::sketch::{Report, Sketch, SketchAnalysis};
use crate::support::{Budget, has_ending};

const PICK: &str = "Check the dimensions on this solid, if several fit [default: the likeliest]";

#[derive(clap::Args)]
#[command(mut_arg("pick", |flag| flag.help(PICK).help_heading("Drawings")))]
pub(super) struct Arguments {
    /// A sketch (.json, .slvs, .FCStd) or a dimensioned drawing
    file: Option<PathBuf>,
    #[command(flatten)]
    pick: PickFlag,
    /// Take the sheet as one flat profile, and look for no views
    #[arg(long, conflicts_with = "pick", help_heading = "Drawings")]
    profile: bool,
    /// Also print the construction, pure condition, hierarchy and sensitivities of a sketch
    #[arg(long, help_heading = "Sketches")]
    details: bool,
    /// Check only the sketch of this name, in a file that has several
    #[arg(long, value_name = "NAME", help_heading = "Sketches")]
    sketch: Option<String>,
    /// List the bars that the angle between these two bars may replace
    #[arg(long, num_args = 2, value_names = ["ID", "ID"], help_heading = "Sketches")]
    angle: Vec<String>,
    /// Write the solved sketch to this JSON file
    #[arg(long, value_name = "FILE", help_heading = "Sketches")]
    out: Option<PathBuf>,
    /// Apply the suggested fixes to the sketch that --out writes
    #[arg(long, requires = "out", help_heading = "Sketches")]
    fix: bool,
    #[command(flatten)]
    common: CommonFlags,
    #[command(flatten)]
    solid: SolidFlags,
    #[command(flatten)]
    reading: ReadingFlags,
}

/// One sketch of a file, checked.
struct Checked {
    name: String,
    analysis: SketchAnalysis,
    /// The answer to `--angle`.
    replaceable: Option<Vec<String>>,
}

struct Sketches {
    checked: Vec<Checked>,
    details: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    match &arguments.file {
        Some(file) if Sketch::is_in(file) => check_sketches(arguments, file),
        _ => check_drawing(arguments),
    }
}

fn check_drawing(arguments: &Arguments) -> Result<Verdict, Failure> {
    if arguments.out.is_some() || arguments.sketch.is_some() || !arguments.angle.is_empty() {
        return Err(Failure::Usage(
            "--out, --sketch and --angle are for sketches, not drawings".into(),
        ));
    }
    let budget = arguments.common.budget();
    let (sheet, settings) = arguments.reading.open(arguments.file.clone())?;
    let analysis = match arguments.profile {
        true => sheet.check_profile(&settings, &budget)?,
        false => sheet.check(
            &settings,
            &arguments.solid.options(),
            arguments.pick.number.as_ref(),
            &budget,
        )?,
    };
    let too_many = (analysis.redundancy() > 0 || analysis.has_conflict()) && !analysis.is_tentative;
    let verdict = verdict(analysis.is_sound(), analysis.is_partial(), too_many);
    arguments.common.print(&analysis)?;
    Ok(verdict)
}

fn check_sketches(arguments: &Arguments, file: &Path) -> Result<Verdict, Failure> {
    let budget = arguments.common.budget();
    let mut checked = Vec::new();
    for (name, sketch) in chosen(arguments, Sketch::read_all(file)?)? {
        let replaceable =
            arguments.angle.first_chunk().map(|ids| replaceable(&sketch, ids)).transpose()?;
        checked.push(Checked { name, analysis: sketch.analyse(&budget)?, replaceable });
    }
    if let Some(out) = &arguments.out {
        write_solved(&checked[0].analysis, arguments.fix, out, &budget)?;
    }
    let verdicts: Vec<Verdict> = checked.iter().map(Checked::verdict).collect();
    arguments.common.print(&Sketches { checked, details: arguments.details })?;
    let gravest = [Verdict::No, Verdict::Undecided].into_iter().find(|one| verdicts.contains(one));
    Ok(gravest.unwrap_or(Verdict::Yes))
}

/// If a file was read only in `partial`, the rest could fix a freedom or add a fault, so nothing is
/// decided. But it could not take away a dimension that is already one `too_many`.
fn verdict(sound: bool, partial: bool, too_many: bool) -> Verdict {
    match (partial && !too_many, sound) {
        (true, _) => Verdict::Undecided,
        (false, true) => Verdict::Yes,
        (false, false) => Verdict::No,
    }
}

fn chosen(
    arguments: &Arguments,
    mut sketches: Vec<(String, Sketch)>,
) -> Result<Vec<(String, Sketch)>, Failure> {
    let names = sketches.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ");
    sketches.retain(|(name, _)| arguments.sketch.as_ref().is_none_or(|wanted| wanted == name));
    let needs_one = arguments.out.is_some() || !arguments.angle.is_empty();
    if sketches.is_empty() || needs_one && sketches.len() > 1 {
        return Err(Failure::Usage(format!(
            "--sketch must name one of the file's sketches: {names}"
        )));
    }
    Ok(sketches)
}

fn replaceable(sketch: &Sketch, ids: &[String; 2]) -> Result<Vec<String>, Failure> {
    let [first, second] = ids
        .each_ref()
        .map(|id| sketch.constraints.ids().find(|&at| sketch.constraints[at].id == *id));
    let bars = first.zip(second).and_then(|arms| sketch.replaceable_by_angle(arms.into()));
    let bars = bars.ok_or_else(|| {
        Failure::Usage("--angle needs the ids of two bars of an isostatic plane framework".into())
    })?;
    Ok(bars.into_iter().map(|bar| sketch.constraints[bar].id.clone()).collect())
}

fn write_solved(
    analysis: &SketchAnalysis,
    fix: bool,
    out: &Path,
    budget: &Budget,
) -> Result<(), Failure> {
    if !has_ending(out, &["json"]) {
        return Err(Failure::Usage(format!(
            "--out writes JSON, so {} must end in .json",
            out.display()
        )));
    }
    match fix {
        true => Ok(analysis.corrected().analyse(budget)?.solved().save(out)?),
        false => Ok(analysis.solved().save(out)?),
    }
}

impl Checked {
    fn verdict(&self) -> Verdict {
        let too_many = self.analysis.redundancy() > 0 || !self.analysis.conflicts.is_empty();
        verdict(self.analysis.is_sound(), self.analysis.is_partial(), too_many)
    }
}

impl Sketches {
    fn json(&self, one: &Checked) -> Value {
        let mut value = Report { analysis: &one.analysis, details: self.details }.json();
        value["name"] = json!(one.name);
        if let Some(bars) = &one.replaceable {
            value["angle_replaces"] = json!(bars);
        }
        value
    }
}

impl Serialize for Sketches {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let [only] = &self.checked[..] {
            return self.json(only).serialize(serializer);
        }
        let all = || self.checked.iter().map(|one| &one.analysis);
        let ids = |of: fn(&SketchAnalysis) -> Vec<&str>| {
            let named = |one: &Checked| {
                of(&one.analysis).iter().map(|id| format!("{}/{id}", one.name)).collect::<Vec<_>>()
            };
            self.checked.iter().flat_map(named).collect::<Vec<_>>()
        };
        let totals = json!({
            "freedom": all().map(SketchAnalysis::freedom).sum::<usize>(),
            "redundancy": all().map(SketchAnalysis::redundancy).sum::<usize>(),
            "dependent": ids(SketchAnalysis::dependent),
            "conflicting": ids(SketchAnalysis::conflicting),
            "special": all().any(SketchAnalysis::is_special),
            "partial": all().any(SketchAnalysis::is_partial),
            "sketches": self.checked.iter().map(|one| self.json(one)).collect::<Value>(),
        });
        totals.serialize(serializer)
    }
}

impl fmt::Display for Sketches {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for one in &self.checked {
            if self.checked.len() > 1 {
                writeln!(f, "== {} ==", one.name)?;
            }
            writeln!(f, "{}", Report { analysis: &one.analysis, details: self.details })?;
            if let Some(bars) = &one.replaceable {
                writeln!(f, "The angle may replace any one of {}.", bars.join(", "))?;
            }
        }
        Ok(())
    }
}
