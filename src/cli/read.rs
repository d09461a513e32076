//! `trivue read`: how a sheet is read, without looking for solids.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::outcome::{Common, Failure, Verdict};
use super::reading::{DrawingArguments, ReadingReport};
use crate::drawing::{Layout, Role, ViewBox};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    drawing: DrawingArguments,
    /// Write the views as they were read and healed, to a .dxf, .svg or .pdf file
    #[arg(long, value_name = "SHEET")]
    out: Option<std::path::PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Serialize)]
struct Report {
    reading: ReadingReport,
    /// How many curves of each role each layer has.
    layers: BTreeMap<String, BTreeMap<Role, usize>>,
    #[serde(skip)]
    boxes: Vec<ViewBox>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let (sheet, settings) = arguments.drawing.open()?;
    let reading = sheet.reading(&settings)?;
    if let Some(file) = &arguments.out {
        Layout::of(&reading.drawing).page.save(file)?;
    }
    let mut layers: BTreeMap<String, BTreeMap<Role, usize>> = BTreeMap::new();
    for (mark, &role) in sheet.marks.iter().zip(&reading.roles) {
        *layers.entry(mark.pen.layer.clone()).or_default().entry(role).or_default() += 1;
    }
    arguments.common.print(&Report { reading: (&reading).into(), layers, boxes: reading.views })?;
    Ok(Verdict::Yes)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.reading)?;
        for view in &self.boxes {
            let (min, max) = (view.min, view.max);
            let corners = format!("({:.3}, {:.3}) to ({:.3}, {:.3})", min.x, min.y, max.x, max.y);
            writeln!(f, "The {} view is from {corners}.", view.side.name())?;
        }
        for (layer, roles) in &self.layers {
            let counts = roles.iter().map(|(role, count)| format!("{count} {}", role.name()));
            writeln!(f, "Layer {layer}: {}.", counts.collect::<Vec<_>>().join(", "))?;
        }
        Ok(())
    }
}
