//! `trivue project`: the views of an STL or OBJ model.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::flags::{CommonFlags, LayoutFlags, word};
use super::outcome::{Failure, Verdict};
use crate::drawing::{HiddenLines, Layout, Side, Style, View};
use crate::geometry::{Tolerance, heading};
use crate::teach::{Cut, Facets};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A closed STL or OBJ model, in millimetres with z up
    model: PathBuf,
    /// The sheet to write: a .dxf, .svg or .pdf file
    #[arg(long, value_name = "SHEET")]
    out: PathBuf,
    /// Any of front, top, right, left, back and bottom
    #[arg(long, default_value = "front,top,right", value_delimiter = ',', value_parser = word::<Side>)]
    views: Vec<Side>,
    /// Draw a view as a section: SIDE, SIDE=full:AT, SIDE=half[:AT], SIDE=offset:AT,STEP,AT,…,
    /// SIDE=aligned:DEGREES, SIDE=broken-out:TO[,AT] or SIDE=removed[:AT]. AT is where the plane is
    /// on the axis of sight; STEP and TO are an x, or in a side view a z
    #[arg(long = "section", value_name = "SIDE[=KIND]", value_parser = section)]
    sections: Vec<(Side, Cut)>,
    /// Add an auxiliary view, projected from the view of SIDE. It looks square at the largest
    /// sloping face, or from DEGREES counter-clockwise from the right
    #[arg(long = "auxiliary", value_name = "SIDE[=DEGREES]", value_parser = auxiliary)]
    auxiliaries: Vec<(Side, Option<f64>)>,
    #[command(flatten)]
    layout: LayoutFlags,
    /// How to draw hidden edges: dashed, solid or omitted
    #[arg(long, value_name = "HOW", default_value = "dashed", value_parser = word::<HiddenLines>)]
    hidden_lines: HiddenLines,
    /// Draw no edge between facets that meet at less than this angle; 0 draws every facet
    #[arg(long, value_name = "DEGREES", default_value_t = Facets::DEFAULT_CREASE)]
    crease: f64,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(Serialize)]
struct Report {
    file: String,
    views: Vec<ViewReport>,
}

#[derive(Serialize)]
struct ViewReport {
    view: &'static str,
    solid: usize,
    dashed: usize,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    if !(0.0..=90.0).contains(&arguments.crease) {
        return Err(Failure::Usage("--crease must be from 0 to 90 degrees".into()));
    }
    let sides: Vec<Side> =
        Side::ALL.into_iter().filter(|it| arguments.views.contains(it)).collect();
    check_views(arguments, &sides).map_err(Failure::Usage)?;
    let mut drawing = model(arguments)?.views(&sides);
    let is_bare = |view: &&View| view.section.as_ref().is_some_and(|it| it.hatched.is_empty());
    if let Some(view) = drawing.views.iter().find(is_bare) {
        let (model, name) = (arguments.model.display(), view.name());
        return Err(Failure::Usage(format!(
            "{model}: the section of the {name} view cuts no material"
        )));
    }
    (drawing.projection, drawing.hidden_lines) =
        (arguments.layout.projection, arguments.hidden_lines);
    for view in &mut drawing.views {
        view.show_hidden_as(arguments.hidden_lines);
    }
    Layout::of(&drawing).page.save(&arguments.out)?;
    let views = drawing.views.iter().map(|view| {
        let count = |style| view.strokes.iter().filter(|stroke| stroke.style == style).count();
        ViewReport { view: view.name(), solid: count(Style::Solid), dashed: count(Style::Dashed) }
    });
    let file = arguments.out.display().to_string();
    arguments.common.print(&Report { file, views: views.collect() })?;
    Ok(Verdict::Yes)
}

/// Whether the views that are drawn can carry the sections and auxiliary views that are asked for.
fn check_views(arguments: &Arguments, sides: &[Side]) -> Result<(), String> {
    let parents = arguments.auxiliaries.iter().map(|it| it.0);
    if let Some(side) =
        arguments.sections.iter().map(|it| it.0).chain(parents).find(|it| !sides.contains(it))
    {
        return Err(format!("--views must have {}", side.name()));
    }
    let is_in_place = |it: &&(Side, Cut)| !matches!(it.1, Cut::Removed { .. });
    for &(side, _) in &arguments.sections {
        let hosts: &[Side] =
            if side == Side::Front { &[Side::Top, Side::Bottom] } else { &[Side::Front] };
        if side == Side::Back {
            return Err("the back view cannot be a section; cut the front view".into());
        } else if !hosts.iter().any(|host| sides.contains(host)) {
            return Err(format!(
                "--views must have {}, for the cutting line of the {} view",
                hosts[0].name(),
                side.name()
            ));
        } else if arguments.sections.iter().filter(is_in_place).filter(|it| it.0 == side).count()
            > 1
        {
            return Err(format!(
                "the {} view can be cut only once; further sections must be removed ones",
                side.name()
            ));
        }
    }
    Ok(())
}

fn model(arguments: &Arguments) -> Result<Facets, Failure> {
    let mut model = Facets::open(&arguments.model)?.with_crease(arguments.crease);
    for (side, cut) in &arguments.sections {
        model = model.with_section(*side, cut.clone());
    }
    for &(side, degrees) in &arguments.auxiliaries {
        let degrees = degrees.or_else(|| model.slope(side)).ok_or_else(|| {
            let (model, name) = (arguments.model.display(), side.name());
            Failure::Usage(format!("{model}: the {name} view shows no sloping face edge on; give a direction, as in {name}=30"))
        })?;
        model = model.with_auxiliary(side, degrees);
    }
    Ok(model)
}

fn section(text: &str) -> Result<(Side, Cut), String> {
    let (side, how) = text.split_once('=').unwrap_or((text, "full"));
    let (kind, numbers) = how.split_once(':').unwrap_or((how, ""));
    let numbers = numbers.split_terminator(',').map(number).collect::<Result<Vec<_>, _>>()?;
    let cut = match (kind, &numbers[..]) {
        ("full", [] | [_]) => Cut::Full { at: numbers.first().copied() },
        ("half", [] | [_]) => Cut::Half { at: numbers.first().copied() },
        ("removed", [] | [_]) => Cut::Removed { at: numbers.first().copied() },
        ("broken-out", &[to] | &[to, _]) => Cut::BrokenOut { at: numbers.get(1).copied(), to },
        ("aligned", &[degrees]) if (5.0..=85.0).contains(&degrees.abs()) => Cut::Aligned { degrees },
        ("aligned", _) => return Err("expected 5 to 85 degrees either way, as in front=aligned:30".into()),
        ("offset", &[at, ref rest @ ..]) if !rest.is_empty() && rest.len() % 2 == 0 => {
            let steps: Vec<_> = rest.chunks(2).map(|step| (step[0], step[1])).collect();
            if !steps.is_sorted_by(|a, b| a.0 < b.0) {
                return Err("each step must be farther along than the one before".into());
            }
            Cut::Offset { at, steps }
        }
        _ => return Err("expected full[:AT], half[:AT], offset:AT,STEP,AT, aligned:DEGREES, broken-out:TO[,AT] or removed[:AT]".into()),
    };
    Ok((word(side)?, cut))
}

fn auxiliary(text: &str) -> Result<(Side, Option<f64>), String> {
    let Some((side, degrees)) = text.split_once('=') else { return Ok((word(text)?, None)) };
    let degrees = number(degrees)?;
    match Tolerance::is_principal(heading(degrees.to_radians()).push(0.0)) {
        true => Err("that is a principal view, which --views draws".into()),
        false => Ok((word(side)?, Some(degrees))),
    }
}

fn number(text: &str) -> Result<f64, String> {
    /// Beyond any part, and far from overflowing.
    const LARGEST: f64 = 1e9;
    text.trim()
        .parse()
        .ok()
        .filter(|x: &f64| x.abs() < LARGEST)
        .ok_or_else(|| format!("{text:?} is no number"))
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for ViewReport { view, solid, dashed } in &self.views {
            writeln!(f, "{view:<10}{solid:>5} solid{dashed:>5} dashed")?;
        }
        writeln!(f, "Wrote {}.", self.file)
    }
}
