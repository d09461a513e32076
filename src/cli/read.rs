//! `trivue read`: how a sheet is read, without looking for solids.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::flags::{CommonFlags, DrawingArguments};
use super::outcome::{Failure, Verdict};
use super::report::ReadingReport;
use crate::drawing::{Colour, Drawing, HiddenLines, Layout, Look, Page, Role, ViewBox};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    drawing: DrawingArguments,
    /// Write the views as they were read, with small gaps closed, to a .dxf, .svg or .pdf file
    #[arg(long, value_name = "SHEET")]
    out: Option<PathBuf>,
    /// Write the whole sheet with each line in the colour of its role, to a .dxf, .svg or .pdf file
    #[arg(long, value_name = "SHEET")]
    roles: Option<PathBuf>,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(Serialize)]
struct Report {
    reading: ReadingReport,
    /// How many curves of each role each layer has.
    layers: BTreeMap<String, BTreeMap<Role, usize>>,
    /// What the callouts and the notes say, in sentences.
    callouts: Vec<String>,
    /// How far the healed views are from the sheet's own lines at most, in millimetres.
    error: f64,
    #[serde(skip)]
    boxes: Vec<ViewBox>,
    /// Nothing on the sheet says whether it has no hidden edges or leaves them out.
    #[serde(skip)]
    may_omit_hidden: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let (sheet, settings) = arguments.drawing.open()?;
    let reading = sheet.reading(&settings);
    // The picture of the roles is most needed where no views are found.
    if let Some(file) = &arguments.roles {
        let (roles, millimetres) = match &reading {
            Ok(reading) => (reading.roles.clone(), reading.millimetres),
            Err(_) => (sheet.roles(&settings), sheet.millimetres(&settings)),
        };
        let look = |mark: usize| Some(Look::from(roles[mark]).coloured(colour_of(roles[mark])));
        Page::of_sheet(&sheet, millimetres, look).save(file)?;
    }
    let reading = reading?;
    if let Some(file) = &arguments.out {
        Layout::of(&reading.drawing).page.save(file)?;
    }
    let mut layers: BTreeMap<String, BTreeMap<Role, usize>> = BTreeMap::new();
    for (mark, &role) in sheet.marks.iter().zip(&reading.roles) {
        *layers.entry(mark.pen.layer.clone()).or_default().entry(role).or_default() += 1;
    }
    arguments.common.print(&Report {
        reading: (&reading).into(),
        layers,
        callouts: callouts(&reading.drawing),
        error: reading
            .origins(&sheet)
            .iter()
            .flatten()
            .map(|origin| origin.error)
            .fold(0.0, f64::max),
        may_omit_hidden: settings.hidden_lines.is_none()
            && reading.drawing.hidden_lines == HiddenLines::Dashed
            && !reading.drawing.has_dashes(),
        boxes: reading.views,
    })?;
    Ok(Verdict::Yes)
}

fn colour_of(role: Role) -> Colour {
    match role {
        Role::Visible => [0, 0, 0],
        Role::Hidden => [0, 70, 220],
        Role::Centre => [0, 150, 70],
        Role::Cut => [220, 0, 0],
        Role::Other => [230, 130, 0],
        _ => [170; 3],
    }
}

/// Like holes of a view share a sentence.
fn callouts(drawing: &Drawing) -> Vec<String> {
    let mut all = Vec::new();
    for view in &drawing.views {
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        view.holes.iter().for_each(|hole| *counts.entry(hole.to_string()).or_default() += 1);
        all.extend(
            counts
                .iter()
                .map(|(hole, count)| format!("In the {} view: {count} × {hole}.", view.name())),
        );
    }
    let notes = &drawing.notes;
    let lengths = [
        ("Thickness", notes.thickness.as_slice()),
        ("Chamfers", &notes.chamfers),
        ("Fillets", &notes.fillets),
    ];
    for (name, lengths) in lengths.into_iter().filter(|(_, lengths)| !lengths.is_empty()) {
        let lengths: Vec<String> =
            lengths.iter().map(|length| ((length * 1e3).round() / 1e3).to_string()).collect();
        all.push(format!("{name}: {} mm.", lengths.join(", ")));
    }
    all
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.reading)?;
        if self.may_omit_hidden {
            writeln!(f, "No line is dashed. If no solid fits, hidden lines are taken as omitted.")?;
        }
        for view in &self.boxes {
            let (min, max) = (view.min, view.max);
            let corners = format!("({:.3}, {:.3}) to ({:.3}, {:.3})", min.x, min.y, max.x, max.y);
            writeln!(f, "The {} view is from {corners}.", view.side.name())?;
        }
        writeln!(f, "The views are within {:.3} mm of the sheet's own lines.", self.error)?;
        self.callouts.iter().try_for_each(|sentence| writeln!(f, "{sentence}"))?;
        for (layer, roles) in &self.layers {
            let counts = roles.iter().map(|(role, count)| format!("{count} {}", role.name()));
            writeln!(f, "Layer {layer}: {}.", counts.collect::<Vec<_>>().join(", "))?;
        }
        Ok(())
    }
}
